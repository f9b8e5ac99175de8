if not LoadKernelExtension("zsnf") then
    Error("zsnf: the kernel module could not be loaded");
fi;

# The files of lib/ with this ending: those that the others build on, then the rest in alphabetical order.
BindGlobal("_ZSNF_LibraryFiles", function(ending)
    local first, all;
    all := Filtered(DirectoryContents(DirectoriesPackageLibrary("zsnf", "lib")[1]), name -> EndsWith(name, ending));
    first := ["compute", "methods", "matrices", "rows", "lattices", "gram", "shortvectors"];
    first := Filtered(List(first, name -> Concatenation(name, ending)), name -> name in all);
    return List(Concatenation(first, Difference(all, first)), name -> Concatenation("lib/", name));
end);

Perform(_ZSNF_LibraryFiles(".gd"), function(file) ReadPackage("zsnf", file); end);
