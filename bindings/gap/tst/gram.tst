gap> START_TEST("gram.tst");
gap> ReadPackage("zsnf", "tst/support.g");;
gap> GramOf := vecs -> vecs * TransposedMat(vecs);;
gap> LowerHalf := mat -> List([1 .. Length(mat)], i -> mat[i]{[1 .. i]});;
gap> RandomDefinite := function(n, cols, low, high)
>     local vecs;
>     repeat
>         vecs := List([1 .. n], i -> List([1 .. cols], j -> Random(seeded, low, high)));
>     until RankMat(vecs) = n;
>     return GramOf(vecs);
> end;;

# A reduced Gram matrix is one that GAP's own LLL leaves alone.
gap> IsReductionOf := function(r, gram, y)
>     local again;
>     if Length(r.transformation) <> RankMat(gram) or not ForAll(r.relations, x -> IsZero(x * gram))
>         or AbsInt(DeterminantMat(Concatenation(r.transformation, r.relations))) <> 1 then
>         return false;
>     elif IsZero(gram) then
>         return r.B = [] and r.mue = [];
>     fi;
>     again := LLLReducedGramMat(r.transformation * gram * TransposedMat(r.transformation), y);
>     return IsOne(again.transformation) and again.mue = r.mue and again.B = r.B
>         and (not IsBound(r.remainder) or r.remainder = again.remainder);
> end;;
gap> mats := Concatenation(List([1 .. 60], i -> RandomTestMatrix()), [[[0]], NullMat(3, 2), [[0, 0], [1, 2]]],
>     [RandomEntries(12, 12, 10 ^ 9), RandomEntries(14, 9, 50), RandomEntries(4, 5, 9) / 6]);;
gap> Filtered(mats, mat -> not ForAll([1 / 3, 3 / 4, 1],
>     y -> IsReductionOf(ZsnfLLLReducedGramMat(GramOf(mat), y), GramOf(mat), y)));
[  ]
gap> KindsAgree := function(gram)
>     local r, lower, sparse, object;
>     r := ZsnfLLLReducedGramMat(gram);
>     lower := ZsnfLLLReducedGramMat(LowerHalf(gram));
>     sparse := ZsnfLLLReducedGramMat(ToSparse(gram));
>     object := ZsnfLLLReducedGramMat(Matrix(DefaultRing(Flat(gram)), gram));
>     return Set(RecNames(r)) = Set(RecNames(LLLReducedGramMat([[1]]))) and lower.remainder = LowerHalf(r.remainder)
>         and ForAll(["remainder", "transformation", "relations"],
>             name -> ToDense(sparse.(name)) = r.(name) and Unpack(object.(name)) = r.(name));
> end;;
gap> Filtered(mats{[1 .. 65]}, mat -> not KindsAgree(GramOf(mat)));
[  ]
gap> ZsnfLLLReducedGramMat([]);
rec( B := [  ], mue := [  ], relations := [  ], remainder := [  ], transformation := [  ] )
gap> ZsnfLLLReducedGramMat([[4, 99], [2, 4]]).remainder; ZsnfLLLReducedGramMat([[2, 1], [1 .. 2]]).B;
[ [ 4, 2 ], [ 2, 4 ] ]
[ 2, 3/2 ]

# A definite matrix leaves no choice but the order of the steps and the rounding of ties, and those are GAP's.
gap> grams := ListX([1 .. 9], [1, 2, 99, 2 ^ 70], {n, bound} -> RandomDefinite(n, n + 1, -bound, bound));;
gap> before := StructuralCopy(grams);;
gap> Filtered(Concatenation(grams, grams / 6, List(grams, LowerHalf)),
>     gram -> ForAny([1 / 3, 3 / 4, 1], y -> ZsnfLLLReducedGramMat(gram, y) <> LLLReducedGramMat(gram, y)));
[  ]
gap> grams = before;
true

# LLLReducedBasis with its further arguments.
gap> Filtered(mats, mat -> not ForAll([3 / 4, 1], function(y)
>     local r;
>     r := ZsnfLLLReducedBasis(mat, y, "linearcomb");
>     return IsReductionOf(r, GramOf(mat), y) and r.basis = List(r.transformation, x -> x * mat);
> end));
[  ]
gap> mat := RandomEntries(6, 6, 99);; first := ZsnfLLLReducedBasis(mat{[1 .. 3]}, 3 / 4);; Set(RecNames(first));
[ "B", "basis", "mue" ]
gap> mat := Concatenation(first.basis, mat{[4 .. 6]});;
gap> ForAll([LLLReducedBasis, ZsnfLLLReducedBasis], f -> IsReductionOf(f(mat, "linearcomb", first), GramOf(mat), 3 / 4));
true
gap> Unpack(ZsnfLLLReducedBasis(Matrix(Integers, mat), 1).basis) = ZsnfLLLReducedBasis(mat, 1).basis;
true
gap> L := Rationals ^ 6;; form := DiagonalMat([1, 10, 100, 1 / 7, 3, 2]);;
gap> InstallOtherMethod(ScalarProduct, [IsLeftModule, IsList, IsList], function(M, v, w)
>     if not IsIdenticalObj(M, L) then
>         TryNextMethod();
>     fi;
>     return v * form * w;
> end);
gap> IsReductionOf(ZsnfLLLReducedBasis(L, mat, "linearcomb"), mat * form * TransposedMat(mat), 3 / 4);
true
gap> ZsnfLLLReducedBasis([[Sqrt(2), 0], [5 * Sqrt(2), 3]], 1).B;
[ 2, 9 ]
gap> IsReductionOf(ZsnfLLLReducedBasis(mat / 7, "linearcomb"), GramOf(mat / 7), 3 / 4);
true
gap> irr := Irr(AlternatingGroup(5));; chars := RandomDefinite(4, 5, 0, 3) * irr{[2 .. 5]};;
gap> space := AlgebraByGenerators(Rationals, [irr[1]]);;
gap> r := ZsnfLLLReducedBasis(space, chars);; r = LLLReducedBasis(space, chars) and ForAll(r.basis, IsClassFunction);
true
gap> ZsnfLLLReducedBasis([], 1); ZsnfLLLReducedBasis([[]], 1, "linearcomb").relations;
rec( B := [  ], basis := [  ], mue := [  ] )
[ [ 1 ] ]
gap> RecNames(ZsnfLLLReducedBasis(mat));
[ "basis" ]

# Short vectors are GAP's, up to sign and order. "positive" is checked against a selection from all of them.
gap> UpToSign := x -> Maximum(x, -x);;
gap> WithNorms := r -> SortedList(ListN(r.vectors, r.norms, {x, norm} -> [UpToSign(x), norm]));;
gap> IsNonnegative := x -> Minimum(x) >= 0;;
gap> ShortAgree := function(gram)
>     local m, gaps, own;
>     m := Random(seeded, 0, 2 * Minimum(DiagonalOfMat(gram)));
>     gaps := WithNorms(ShortestVectors(gram, m));
>     own := ZsnfShortestVectors(gram, m);
>     return WithNorms(own) = gaps and Unpack(ZsnfShortestVectors(Matrix(Integers, gram), m).vectors) = own.vectors
>         and List(WithNorms(ZsnfShortestVectors(LowerHalf(gram) / 5000, m / 5000)), p -> [p[1], 5000 * p[2]]) = gaps
>         and WithNorms(ZsnfShortestVectors(gram, m, "positive")) = Filtered(gaps, p -> IsNonnegative(p[1]));
> end;;
gap> Filtered(List([0 .. 59], i -> RandomDefinite(i mod 5 + 1, 5, -3, 3)), gram -> not ShortAgree(gram));
[  ]
gap> e8 := CartanMatrix(RootSystem(SimpleLieAlgebra("E", 8, Rationals)));;
gap> mix := ZsnfHermiteNormalFormIntegerMatTransform(RandomEntries(8, 8, 10 ^ 6)).rowtrans;;
gap> Collected(ZsnfShortestVectors(mix * e8 * TransposedMat(mix), 4).norms);
[ [ 2, 120 ], [ 4, 1080 ] ]
gap> ZsnfShortestVectors([], 3); ZsnfShortestVectors([[2]], 1);
rec( norms := [  ], vectors := [  ] )
rec( norms := [  ], vectors := [  ] )

# So are the embeddings.
gap> SolutionMats := r -> SortedList(List(r.solutions, s -> SortedList(List(r.vectors{s}, UpToSign))));;
gap> EmbeddingsAgree := function(gram)
>     local gaps, own, all, most;
>     gaps := OrthogonalEmbeddings(gram);
>     own := ZsnfOrthogonalEmbeddings(gram);
>     all := SolutionMats(gaps);
>     most := Length(gram) + Random(seeded, 0, 3);
>     return own.norms = gaps.norms and WithNorms(own) = WithNorms(gaps) and SolutionMats(own) = all
>         and List(own.solutions, Length) = List(gaps.solutions, Length)
>         and ZsnfOrthogonalEmbeddings(Matrix(Integers, gram)).solutions = own.solutions
>         and SolutionMats(ZsnfOrthogonalEmbeddings(gram, most)) = Filtered(all, x -> Length(x) <= most)
>         and SolutionMats(ZsnfOrthogonalEmbeddings(gram, "positive")) = Filtered(all, x -> ForAll(x, IsNonnegative))
>         and SolutionMats(ZsnfOrthogonalEmbeddings(gram, "positive", most))
>             = Filtered(all, x -> Length(x) <= most and ForAll(x, IsNonnegative));
> end;;
gap> grams := ListX([1 .. 8], [[1, 4, -2, 2], [2, 4, -2, 2], [3, 4, 0, 2], [3, 6, -1, 1], [4, 6, 0, 1]],
>     {i, shape} -> CallFuncList(RandomDefinite, shape));;
gap> Filtered(grams, gram -> not EmbeddingsAgree(gram));
[  ]
gap> ZsnfOrthogonalEmbeddings(e8); ZsnfOrthogonalEmbeddings([]);
rec( norms := [  ], solutions := [  ], vectors := [  ] )
rec( norms := [  ], solutions := [ [  ] ], vectors := [  ] )

# Errors.
gap> ZsnfLLLReducedGramMat([[0, 1], [1, 0]]);
Error, zsnf: <G> is not positive semidefinite
gap> ZsnfLLLReducedGramMat([[1, 0, 0], [0, 0, 0], [0, 0, -1]]);
Error, zsnf: <G> is not positive semidefinite
gap> ZsnfLLLReducedGramMat([[1, 0], [0, infinity]]);
Error, zsnf: <G>[2][2] must be a rational number
gap> ZsnfLLLReducedGramMat([[1, 0], [0, E(4)]]);
Error, zsnf: <G>[2][2] must be a rational number
gap> ZsnfLLLReducedGramMat([[1], [0, 1], [0, 1]]);
Error, zsnf: <G>[3] has length 2, but must have length 3
gap> ZsnfLLLReducedGramMat(rec(rows := 1, cols := 1, entries := [[1, 2, 1]]));
Error, zsnf: <G>.entries[1] must be a row, a column and a rational number
gap> ZsnfLLLReducedGramMat(rec(rows := 0, cols := 1, entries := []));
Error, zsnf: <G> has columns but no rows, and must be square
gap> ZsnfLLLReducedBasis([[1]], 1 / 4);
Error, zsnf: <y> must be a rational number above 1/4 and at most 1
gap> ZsnfShortestVectors([[1, 1], [1, 1]], 2);
Error, zsnf: <G> is not positive definite
gap> ZsnfShortestVectors([[1]], -1);
Error, zsnf: <m> must be a nonnegative rational number
gap> ZsnfOrthogonalEmbeddings([[2, 1], [0, 2]]);
Error, zsnf: <gram> is not symmetric at [2][1]
gap> ZsnfOrthogonalEmbeddings([[2]], "negative");
Error, zsnf: the usage is ZsnfOrthogonalEmbeddings(<gram>[, "positive"][, <maxdim>])
gap> STOP_TEST("gram.tst");
