# Builds the examples against an installed zsnf, or against its sources with -DZSNF_SOURCE=FOLDER.
cmake_minimum_required(VERSION 3.19)
project(zsnf_examples LANGUAGES C CXX)

if(ZSNF_SOURCE)
  include(FetchContent)
  FetchContent_Declare(zsnf SOURCE_DIR "${ZSNF_SOURCE}")
  FetchContent_MakeAvailable(zsnf)
else()
  find_package(zsnf 0.1 REQUIRED)
endif()

add_executable(fibonacci fibonacci.c)
target_link_libraries(fibonacci PRIVATE zsnf::static)

add_executable(sandpile sandpile.cpp)
target_compile_features(sandpile PRIVATE cxx_std_17)
target_link_libraries(sandpile PRIVATE zsnf::zsnf)
