gap> START_TEST("groups.tst");
gap> ReadPackage("zsnf", "tst/support.g");;
gap> LoadPackage("fga", false);;  # GAP needs it to check a homomorphism from a subgroup of a free group

# Seeded groups with their subgroups of low index. Each line lists those on which zsnf is wrong.
gap> groups := Concatenation(List([1 .. 60], i -> LowIndexSubgroupsFpGroup(RandomFpGroup(), 3)));;
gap> Append(groups, List([1 .. 100], i -> RandomFpGroup()));
gap> Append(groups, [FreeGroup(0), FreeGroup(2), FreeGroup(2) / []]);
gap> Append(groups, LowIndexSubgroupsFpGroup(FreeGroup(2), 2));
gap> Length(groups) > 300;
true
gap> Filtered(groups, G -> ZsnfAbelianInvariants(G) <> AbelianInvariants(G));
[  ]
gap> IsAbelianisation := function(G)
>     local hom, A, gens, x, y;
>     hom := ZsnfMaximalAbelianQuotient(G);
>     A := Range(hom);
>     gens := MappingGeneratorsImages(hom);
>     x := Product(gens[1], g -> g ^ Random(seeded, -9, 9), One(G));
>     y := Product(gens[1], g -> g ^ Random(seeded, -9, 9), One(G));
>     return IsGroupHomomorphism(hom) and IsIdenticalObj(Source(hom), G)
>         and AbelianInvariants(A) = AbelianInvariants(G)
>         and GroupHomomorphismByImages(G, A, gens[1], gens[2]) <> fail
>         and ImageElm(hom, x / y) = ImageElm(hom, x) / ImageElm(hom, y)
>         and ForAll(GeneratorsOfGroup(A), a -> ImageElm(hom, PreImagesRepresentative(hom, a)) = a);
> end;;
gap> Filtered(groups, G -> not IsAbelianisation(G));
[  ]

# The homomorphism serves GAP's other functions.
gap> G := FibonacciGroup(2, 9);;
gap> D := Kernel(ZsnfMaximalAbelianQuotient(G));;
gap> H := Kernel(ZsnfMaximalAbelianQuotient(D));;
gap> [Index(G, D), Index(G, H), Size(Image(ZsnfMaximalAbelianQuotient(H))) = 5 ^ 18];
[ 76, 152, true ]
gap> ImagesRepresentative(ZsnfMaximalAbelianQuotient(D), G.1);
Error, zsnf: <elm> is not in the source of the homomorphism

# Known subgroups, from their presentations.
gap> Collected(ZsnfAbelianInvariants(Fibonacci152()));
[ [ 5, 18 ] ]
gap> H := Heineken960();;
gap> [IndexInWholeGroup(H), Collected(ZsnfAbelianInvariants(H))];
[ 960, [ [ 2, 8 ], [ 4, 2 ] ] ]
gap> ZsnfAbelianInvariantFactors(KnotCover(1009));
[ 2, 2, 4, 4, 4, 24, 72, 6840, 2462002926100966195220798078400, 0, 0, 0, 0, 0 ]

# A cover of degree n of the surface of genus 2 has genus n + 1.
gap> F := FreeGroup(4);;
gap> G := F / [Comm(F.1, F.2) * Comm(F.3, F.4)];;
gap> turn := PermList(Concatenation([2 .. 3001], [1]));;
gap> H := SubgroupOfWholeGroupByCosetTable(FamilyObj(G),
>     ListX([1, 5, 7, 0], [1, -1], {k, s} -> ListPerm(turn ^ (k * s), 3001)));;
gap> Collected(ZsnfAbelianInvariants(H));
[ [ 0, 6004 ] ]

# Exponents and invariants of any size, which nothing expands or factors.
gap> F := FreeGroup(IsSyllableWordsFamily, 2);;
gap> n := NextPrimeInt(10 ^ 60) * NextPrimeInt(10 ^ 70);;
gap> G := F / [F.1 ^ (2 * n), F.2 ^ 3];;
gap> ZsnfAbelianInvariantFactors(G) = [6 * n];
true
gap> H := SubgroupOfWholeGroupByCosetTable(FamilyObj(G), [[2, 1], [2, 1], [1, 2], [1, 2]]);;
gap> ZsnfAbelianInvariantFactors(H) = [3, 3 * n];
true
gap> hom := ZsnfMaximalAbelianQuotient(G);;
gap> List([n, 2 * n, -4 * n], e -> IsOne(ImageElm(hom, G.1 ^ e)));
[ false, true, true ]
gap> A := Range(ZsnfMaximalAbelianQuotient(F / [F.1 ^ (10 ^ 30)]));;
gap> [A.2 / A.1, One(A), String(A.1 ^ -2)];
[ f1^999999999999999999999999999999*f2, <identity ...>, "f1^999999999999999999999999999998" ]
gap> STOP_TEST("groups.tst");
