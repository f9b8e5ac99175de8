# Builds the manual in doc/, and writes its examples to tst/ as tests.
if LoadPackage("AutoDoc") = fail then
    Error("the manual needs the AutoDoc package");
fi;
AutoDoc(rec(
    scaffold := true,
    autodoc := rec(files := ["lib/matrices.gd", "lib/groups.gd", "lib/methods.gd", "lib/compute.gd"], scan_dirs := []),
    extract_examples := true,
));
QuitGap(0);
