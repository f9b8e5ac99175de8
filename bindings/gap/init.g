if not LoadKernelExtension("zsnf") then
    Error("zsnf: the kernel module could not be loaded");
fi;

ReadPackage("zsnf", "lib/compute.gd");
ReadPackage("zsnf", "lib/matrices.gd");
ReadPackage("zsnf", "lib/groups.gd");
ReadPackage("zsnf", "lib/methods.gd");
