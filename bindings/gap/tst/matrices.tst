gap> START_TEST("matrices.tst");
gap> ReadPackage("zsnf", "tst/support.g");;

# Each line lists the seeded matrices on which zsnf and GAP disagree.
gap> mats := List([1 .. 300], i -> RandomTestMatrix());;
gap> Append(mats, [[[0]], [[0, 0, 0], [0, 0, 0]], [[-1]], [[1 .. 3], [2 .. 4]], Immutable([[2, 4], [6, 6]])]);
gap> copies := StructuralCopy(mats);;
gap> Filtered(mats, m -> ZsnfSmithNormalFormIntegerMat(m) <> SmithNormalFormIntegerMat(m));
[  ]
gap> Filtered(mats, m -> ZsnfElementaryDivisorsMat(Integers, m) <> ElementaryDivisorsMat(m));
[  ]
gap> Filtered(mats, m -> ZsnfNullspaceIntMat(m) <> NullspaceIntMat(m) or IsMutable(ZsnfNullspaceIntMat(m)));
[  ]
gap> Filtered(mats, function(m)
>     local r, own;
>     r := ZsnfSmithNormalFormIntegerMatTransforms(m);
>     own := SmithNormalFormIntegerMatTransforms(m);
>     return not (Set(RecNames(r)) = Set(RecNames(own)) and r.normal = own.normal and r.rank = own.rank
>         and r.rowtrans * m * r.coltrans = r.normal and r.rowtrans = r.rowQ * r.rowC and r.coltrans = r.colC * r.colQ
>         and AbsInt(DeterminantMat(r.rowtrans) * DeterminantMat(r.coltrans)) = 1
>         and (not IsBound(r.signdet) or r.signdet = SignInt(DeterminantMat(m))));
> end);
[  ]
gap> Filtered(mats, m -> ForAny([RandomEntries(1, Length(m), 9)[1] * m,
>     RandomEntries(1, Length(m[1]), 2)[1]], function(b)
>     local x;
>     x := ZsnfSolutionIntMat(m, b);
>     return (x = fail) <> (SolutionIntMat(m, b) = fail) or (x <> fail and x * m <> b);
> end));
[  ]
gap> Filtered(mats, m -> ForAny([2, 3, 2 ^ 64 + 13], function(p)
>     local divisors, counts;
>     divisors := Filtered(ElementaryDivisorsMat(m), IsPosInt);
>     counts := List([1 .. 200], i -> Number(divisors, d -> d mod p ^ i = 0));
>     return ZsnfElementaryDivisorsPPart(m, p) <> Filtered(counts, IsPosInt)
>         or ZsnfRankMod(m, p) <> Length(divisors) - counts[1];
> end));
[  ]
gap> IsReducedBasis := function(basis)
>     local orthogonal, v, mu, u, w;
>     orthogonal := [basis[1]];
>     for v in basis{[2 .. Length(basis)]} do
>         mu := List(orthogonal, u -> v * u / (u * u));
>         w := v - mu * orthogonal;
>         u := Last(orthogonal);
>         if Maximum(List(mu, AbsoluteValue)) > 51 / 100 or w * w < (3 / 4 - Last(mu) ^ 2) * u * u then
>             return false;
>         fi;
>         Add(orthogonal, w);
>     od;
>     return true;
> end;;
gap> Filtered(Filtered(mats, m -> not IsZero(m)), function(m)
>     local r;
>     r := ZsnfLLLReducedBasis(m, "linearcomb");
>     return not (BaseIntMat(r.basis) = BaseIntMat(m) and IsReducedBasis(r.basis)
>         and r.transformation * m = r.basis and ForAll(r.relations, x -> IsZero(x * m))
>         and AbsInt(DeterminantMat(Concatenation(r.transformation, r.relations))) = 1);
> end);
[  ]
gap> Filtered(mats{[1 .. 30]}, m -> ForAny(["integer:pivot=markowitz1", "modular", "mlll", "chou-collins"],
>     text -> ZsnfElementaryDivisorsMat(m : strategy := text, threads := 1) <> ElementaryDivisorsMat(m)));
[  ]
gap> mats = copies;
true

# Sparse records.
gap> Filtered(mats, function(m)
>     local r;
>     r := ZsnfSmithNormalFormIntegerMatTransforms(ToSparse(m));
>     return ToDense(r.rowtrans) * m * ToDense(r.coltrans) <> ToDense(r.normal)
>         or ToDense(r.normal) <> SmithNormalFormIntegerMat(m)
>         or ToDense(ZsnfNullspaceIntMat(ToSparse(m))) <> NullspaceIntMat(m);
> end);
[  ]
gap> Collected(ZsnfElementaryDivisorsMat(rec(rows := 10 ^ 9, cols := 70000,
>     entries := List([1 .. 140000], k -> [k mod 70000 + 1, k mod 70000 + 1, 3]))));
[ [ 6, 70000 ] ]

# Empty shapes.
gap> List([[], [[]], [[], []]], ZsnfSmithNormalFormIntegerMat);
[ [  ], [ [  ] ], [ [  ], [  ] ] ]
gap> List([[], [[]], rec(rows := 0, cols := 2, entries := [])], ZsnfElementaryDivisorsMat);
[ [  ], [  ], [ 0, 0 ] ]
gap> List([[], [[], []]], ZsnfNullspaceIntMat);
[ [  ], [ [ 1, 0 ], [ 0, 1 ] ] ]
gap> List([[], [[]]], m -> ZsnfSmithNormalFormIntegerMatTransforms(m).rowtrans);
[ [  ], [ [ 1 ] ] ]
gap> [ZsnfSolutionIntMat([], [1]), ZsnfSolutionIntMat([[]], []), ZsnfElementaryDivisorsPPart([], 2)];
[ fail, [ 0 ], [  ] ]
gap> STOP_TEST("matrices.tst");
