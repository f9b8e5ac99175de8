# Defines zsnf::zsnf (shared) and zsnf::static, for an installed copy and for a source tree alike.
function(_zsnf_import_targets include_dir shared_library static_library)
  add_library(zsnf::zsnf SHARED IMPORTED ${ARGN})
  set_target_properties(zsnf::zsnf PROPERTIES
    IMPORTED_LOCATION "${shared_library}"
    IMPORTED_SONAME libzsnf.so.1
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}")
  add_library(zsnf::static STATIC IMPORTED ${ARGN})
  set_target_properties(zsnf::static PROPERTIES
    IMPORTED_LOCATION "${static_library}"
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}"
    INTERFACE_LINK_LIBRARIES "pthread;dl;m")
endfunction()
