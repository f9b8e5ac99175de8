LoadPackage("zsnf");
TestDirectory(DirectoriesPackageLibrary("zsnf", "tst"),
    rec(exitGAP := true, testOptions := rec(compareFunction := "uptowhitespace")));
FORCE_QUIT_GAP(1);
