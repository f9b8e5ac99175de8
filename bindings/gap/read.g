ReadPackage("zsnf", "lib/compute.gi");
ReadPackage("zsnf", "lib/matrices.gi");
ReadPackage("zsnf", "lib/groups.gi");
ReadPackage("zsnf", "lib/quotient.gi");
ReadPackage("zsnf", "lib/methods.gi");
