#! @Chapter Integer matrices

#! @Section Dense and sparse matrices
#! Rows are relations and vectors act from the left, as everywhere in &GAP;. Every answer is proved,
#! unless the strategy says <C>proof=false</C>. Only two functions change their argument, and say so.
#!
#! An argument <A>mat</A> is a list of rows of integers, a matrix object such as
#! <C>Matrix(Integers, ...)</C>, or a sparse record with the components
#! <C>rows</C>, <C>cols</C> and <C>entries</C>. The entries are lists <C>[ row, column, value ]</C>,
#! counted from 1 and in any order; values for the same place add up. Every matrix in the result is of the
#! kind of <A>mat</A>. Shapes without rows or columns are valid.
#! @BeginExampleSession
#! gap> mat := rec(rows := 10^6, cols := 10^6, entries := [[1, 5, 4], [9, 2, 6]]);;
#! gap> ZsnfSmithNormalFormIntegerMat(mat).entries;
#! [ [ 1, 1, 2 ], [ 2, 2, 12 ] ]
#! @EndExampleSession

#! @Section Smith normal form

#! @Arguments mat
#! @Returns a matrix of the shape of <A>mat</A>
#! @Description
#! The Smith normal form: its diagonal is positive and ascends by divisibility, with zeros last.
#! @BeginExampleSession
#! gap> mat := [[2, 4, 0], [6, 6, 0], [8, 10, 0]];;
#! gap> ZsnfSmithNormalFormIntegerMat(mat);
#! [ [ 2, 0, 0 ], [ 0, 6, 0 ], [ 0, 0, 0 ] ]
#! @EndExampleSession
DeclareGlobalFunction("ZsnfSmithNormalFormIntegerMat");

#! @Arguments mat
#! @Returns a record
#! @Description
#! The components are those of <C>SmithNormalFormIntegerMatTransforms</C>: <C>normal</C>, <C>rank</C>,
#! and unimodular <C>rowtrans</C> and <C>coltrans</C> with <C>rowtrans * mat * coltrans = normal</C>.
#! Transforms are not unique, and differ from &GAP;'s own. <C>rowQ</C> and <C>colQ</C> equal them, and
#! <C>rowC</C> and <C>colC</C> are identities. A dense square <A>mat</A> also has
#! <C>signdet</C>, the sign of its determinant. For <C>[ ]</C> the transforms are <C>[ ]</C>.
#! @BeginExampleSession
#! gap> r := ZsnfSmithNormalFormIntegerMatTransforms(mat);;
#! gap> r.rowtrans * mat * r.coltrans = r.normal;
#! true
#! @EndExampleSession
DeclareGlobalFunction("ZsnfSmithNormalFormIntegerMatTransforms");

#! @Arguments [ring,] mat
#! @Returns a list with one integer for each column
#! @Description
#! The nonzero diagonal of the Smith normal form, then zeros. <A>ring</A> must be <C>Integers</C>.
#! @BeginExampleSession
#! gap> ZsnfElementaryDivisorsMat(mat);
#! [ 2, 6, 0 ]
#! @EndExampleSession
DeclareGlobalFunction("ZsnfElementaryDivisorsMat");

#! @Section One prime at a time

#! @Arguments mat, p
#! @Returns a list of positive integers
#! @Description
#! Entry <M>i</M> is the number of nonzero elementary divisors that <M>p^i</M> divides, for a prime
#! <A>p</A> of any size.
#! @BeginExampleSession
#! gap> ZsnfElementaryDivisorsPPart(DiagonalMat([1, 2, 24, 0]), 2);
#! [ 2, 1, 1 ]
#! @EndExampleSession
DeclareGlobalFunction("ZsnfElementaryDivisorsPPart");

#! @Arguments mat, p
#! @Returns an integer
#! @Description
#! The rank modulo a prime <A>p</A> of any size.
#! @BeginExampleSession
#! gap> ZsnfRankMod(mat, 3);
#! 1
#! @EndExampleSession
DeclareGlobalFunction("ZsnfRankMod");

#! @Section Lattices

#! @Arguments mat
#! @Returns an immutable matrix
#! @Description
#! The Hermite basis of the integer vectors <M>x</M> with <C>x * mat = 0</C>, equal to that of
#! <C>NullspaceIntMat</C>.
#! @BeginExampleSession
#! gap> ZsnfNullspaceIntMat(mat);
#! [ [ 1, 1, -1 ] ]
#! @EndExampleSession
DeclareGlobalFunction("ZsnfNullspaceIntMat");

#! @Arguments mat, vec
#! @Returns a list of integers, or <K>fail</K>
#! @Description
#! One integer vector <M>x</M> with <C>x * mat = vec</C>, or <K>fail</K> if there is none.
#! @BeginExampleSession
#! gap> ZsnfSolutionIntMat(mat, [4, 2, 0]) * mat;
#! [ 4, 2, 0 ]
#! gap> ZsnfSolutionIntMat(mat, [1, 0, 0]);
#! fail
#! @EndExampleSession
DeclareGlobalFunction("ZsnfSolutionIntMat");

#! @Arguments [L,] mat[, y][, option][, lllout]
#! @Returns a record
#! @Description
#! MLLL on the rows, which may be dependent. The component <C>basis</C> is an LLL-reduced basis of
#! their lattice. If <A>option</A> is <C>"linearcomb"</C>, as for <C>LLLReducedBasis</C>, there are also
#! <C>transformation</C>, with <C>transformation * mat = basis</C>, and <C>relations</C>, a basis of
#! the <M>x</M> with <C>x * mat = 0</C>. <C>strategy := "mlll:delta=0.75"</C> sets the quality.
#!
#! That reduction holds up to rounding. With any of the other arguments of <C>LLLReducedBasis</C>, or with entries
#! that are not integers, it is exact for the sensitivity <A>y</A>, by default 3/4, and the record also has <C>mue</C>
#! and <C>B</C>. The scalar products of the rows, which are <C>ScalarProduct(L, v, w)</C> if <A>L</A> is given, must be
#! rational. The contents of <A>lllout</A> are not used.
#! @BeginExampleSession
#! gap> r := ZsnfLLLReducedBasis(mat, "linearcomb");;
#! gap> List(r.basis, v -> v * v);
#! [ 8, 20 ]
#! gap> r.relations * mat;
#! [ [ 0, 0, 0 ] ]
#! @EndExampleSession
DeclareGlobalFunction("ZsnfLLLReducedBasis");
