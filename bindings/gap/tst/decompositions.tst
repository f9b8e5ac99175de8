gap> START_TEST("decompositions.tst");
gap> ReadPackage("zsnf", "tst/support.g");;
gap> kinds := [IdFunc, ToSparse, mat -> Matrix(Integers, mat)];;
gap> regular := Filtered(List([0 .. 29], i -> RandomEntries(i mod 5 + 1, i mod 5 + 1, 9)),
>     mat -> DeterminantMat(mat) mod 83 <> 0);;
gap> Filtered(regular, function(A)
>     local inverse, b, B;
>     inverse := A ^ -1 mod 83;
>     B := Concatenation(RandomEntries(2, Length(A), 30) * A, RandomEntries(1, Length(A), 30));
>     b := Random(seeded, B);
>     return not ForAll(kinds, kind -> ForAll([0, 1, 4], depth -> PadicCoefficients(A, inverse, b, 83, depth)
>             = ZsnfPadicCoefficients(kind(A), kind(inverse), Vector(Integers, b), 83, depth))
>         and ZsnfDecomposition(kind(A), kind(B), 0) = Decomposition(A, B, 9)
>         and ZsnfDecompositionInt(kind(A), [fail, b], 9) = DecompositionInt(A, [fail, b], 9));
> end);
[  ]
gap> ZsnfPadicCoefficients([], [], [], 2, 3); ZsnfDecomposition([[1 / 2]], [[3], [1 / 3]], 1); ZsnfDecomposition([[1]], [], 1);
[ [  ] ]
[ [ 6 ], fail ]
[  ]

# Characters, as they are and as a matrix object.
gap> irr := Irr(AlternatingGroup(5));; values := List(irr, ValuesOfClassFunction);;
gap> ZsnfDecomposition(irr, [irr[2] ^ 2], "nonnegative") = Decomposition(values, [List(values[2], x -> x ^ 2)], 5);
true
gap> gaps := IntegralizedMat(values);;
gap> ZsnfIntegralizedMat(irr) = gaps and Unpack(ZsnfIntegralizedMat(Matrix(CF(5), values)).mat) = gaps.mat;
true
gap> other := [values[2], values[2] * E(3)];;
gap> ZsnfIntegralizedMat(Matrix(CF(15), other), gaps.inforec).mat = [gaps.mat[2], fail];
true
gap> Unpack(ZsnfIntegralizedMat(Matrix(Integers, [[1, 2]])).mat);
[ [ 1, 2 ] ]
gap> mats := List([1 .. 20], i -> RandomTestMatrix());;
gap> Append(mats, ListX([3, 7, 12], [[7, 13], [13, 7], [9, 9]],
>     {rank, shape} -> RandomEntries(shape[1], rank, 1) * RandomEntries(rank, shape[2], 1)));
gap> Add(mats, List(Last(mats), row -> Concatenation([0, row[1]], row)));
gap> ForAll(mats, mat -> ZsnfIntegralizedMat(mat) = IntegralizedMat(mat));
true
gap> ForAll(Concatenation(mats, mats / 6, mats * Z(3), [values]),
>     mat -> ZsnfLinearIndependentColumns(mat) = LinearIndependentColumns(mat));
true
gap> ZsnfLinearIndependentColumns(Matrix(Integers, [[0, 2, 4, 1], [0, 1, 2, 1]])); ZsnfLinearIndependentColumns([]);
[ 2, 4 ]
[  ]

# Errors.
gap> ZsnfPadicCoefficients([[1]], [[1]], [1, 2], 3, 1);
Error, zsnf: <A> has 1 rows, but <Amodpinv> has 1 and <b> has length 2
gap> ZsnfPadicCoefficients([[1]], [[Z(3)]], [1], 3, 1);
Error, zsnf: <Amodpinv>[1][1] must be an integer
gap> ZsnfPadicCoefficients([[1]], [[1]], [1], 4, 1);
Error, zsnf: <prime> must be a prime
gap> ZsnfIntegralizedMat([[1]], gaps.inforec);
Error, zsnf: <inforec> is that of a matrix with more columns than <A>
gap> ZsnfIntegralizedMat([]);
Error, zsnf: <A> must have a row and a column
gap> ZsnfDecomposition([[1, 2]], [[1]], 1);
Error, zsnf: <B>[1] has length 1, but must have length 2
gap> STOP_TEST("decompositions.tst");
