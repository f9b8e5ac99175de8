LoadPackage("zsnf");
TestDirectory(DirectoriesPackageLibrary("zsnf", "tst"),
    rec(exitGAP := true, testOptions := rec(compareFunction := "uptowhitespace")));
ForceQuitGap(1);
