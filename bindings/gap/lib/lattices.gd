#! @Chapter Integer matrices

#! @Section Lattices

#! @Arguments mat
#! @Returns an immutable matrix
#! @Description
#! The Hermite basis of the lattice of the rows. The next three functions give Hermite bases too.
DeclareGlobalFunction("ZsnfBaseIntMat");

#! @Arguments m, n
#! @Returns an immutable matrix
#! @Description
#! The intersection of two lattices.
#! @BeginExampleSession
#! gap> ZsnfBaseIntersectionIntMats([[2, 0], [0, 3]], [[1, 1]]);
#! [ [ 6, 6 ] ]
#! @EndExampleSession
DeclareGlobalFunction("ZsnfBaseIntersectionIntMats");

#! @Arguments m, n
#! @Returns an immutable matrix
#! @Description
#! The sum of two lattices.
DeclareGlobalFunction("ZsnfBaseSumIntMats");

#! @Arguments mat
#! @Returns an immutable matrix
#! @Description
#! The lattice of all integer vectors that have a nonzero multiple in the lattice of the rows.
#! @BeginExampleSession
#! gap> ZsnfSaturationIntMat([[2, 4, 6]]);
#! [ [ 1, 2, 3 ] ]
#! @EndExampleSession
DeclareGlobalFunction("ZsnfSaturationIntMat");

#! @Arguments full, sub
#! @Returns a positive integer or <K>infinity</K>
#! @Description
#! The index of the lattice of <A>sub</A> in that of <A>full</A>, which must contain it.
DeclareGlobalFunction("ZsnfIndexIntMat");

#! @Arguments full, sub
#! @Returns a record
#! @Description
#! As for <C>ComplementIntMat</C>: the rows <C>sub[i] / moduli[i]</C> and those of <C>complement</C> are
#! together a basis of the lattice of <A>full</A>, and <C>sub</C> is a basis of that of <A>sub</A>. Only
#! <C>moduli</C> is unique.
#! @BeginExampleSession
#! gap> ZsnfComplementIntMat(IdentityMat(3), [[1, 2, 3], [4, 5, 6]]).moduli;
#! [ 1, 3 ]
#! @EndExampleSession
DeclareGlobalFunction("ZsnfComplementIntMat");

#! @Section Linear systems

#! @Arguments mat, vec
#! @Returns a list of length two
#! @Description
#! The results of <Ref Func="ZsnfSolutionIntMat"/> and <Ref Func="ZsnfNullspaceIntMat"/>.
DeclareGlobalFunction("ZsnfSolutionNullspaceIntMat");

#! @Arguments mat, vecs
#! @Returns a list
#! @Description
#! For each row of the matrix <A>vecs</A>, an integer vector <M>x</M> with <C>x * mat</C> equal to it, or
#! <K>fail</K>. That is much faster than one call for each.
#! @BeginExampleSession
#! gap> ZsnfSolutionsIntMat([[2, 0, 0], [0, 3, 0]], [[4, 3, 0], [1, 3, 0]]);
#! [ [ 2, 1 ], fail ]
#! @EndExampleSession
DeclareGlobalFunction("ZsnfSolutionsIntMat");

#! @Arguments mat, vecs
#! @Returns a list
#! @Description
#! The same over the rationals. Each solution has the least possible common denominator.
#! @BeginExampleSession
#! gap> ZsnfRationalSolutionsIntMat([[2, 0, 0], [0, 3, 0]], [[1, 3, 0], [0, 0, 1]]);
#! [ [ 1/2, 1 ], fail ]
#! @EndExampleSession
DeclareGlobalFunction("ZsnfRationalSolutionsIntMat");

#! @Arguments A, B, depth
#! @Returns a list
#! @Description
#! As for <C>Decomposition</C>: <Ref Func="ZsnfSolutionsIntMat"/> for matrices of cyclotomics, such
#! as characters. No solution is missed, so a number <A>depth</A> is ignored. With <C>"nonnegative"</C>, a
#! solution with a negative entry is <K>fail</K>; the rows of <A>A</A> must then be independent.
#! @BeginExampleSession
#! gap> ZsnfDecomposition([[1, E(3)], [1, 1]], [[3, 2 + E(3)], [0, E(3) - 1]], "nonnegative");
#! [ [ 1, 2 ], fail ]
#! @EndExampleSession
DeclareGlobalFunction("ZsnfDecomposition");

#! @Arguments A, B, depth
#! @Returns a list
#! @Description
#! The same as <Ref Func="ZsnfSolutionsIntMat"/>; <A>depth</A> is ignored. A row of <A>B</A> that is
#! <K>fail</K> gives <K>fail</K>.
DeclareGlobalFunction("ZsnfDecompositionInt");

#! @Arguments mat
#! @Returns a list of positions
#! @Description
#! The columns that are independent of those before them. A tiny matrix, or one with entries that are not rational,
#! goes to &GAP;'s own <C>LinearIndependentColumns</C>.
DeclareGlobalFunction("ZsnfLinearIndependentColumns");

#! @Arguments A, Amodpinv, b, prime, depth
#! @Returns a list of vectors
#! @Description
#! The digits of the <A>prime</A>-adic solution of <C>x * A = b</C>, followed by what is left of <A>b</A>. It checks and
#! converts the arguments, and calls &GAP;'s own <C>PadicCoefficients</C>, so it is no faster.
DeclareGlobalFunction("ZsnfPadicCoefficients");

#! @Arguments A[, inforec]
#! @Returns a record
#! @Description
#! What <C>IntegralizedMat</C> gives, which does the work unless <A>A</A> is an integer matrix already.
#! The component <C>mat</C> is of the kind of <A>A</A>, or a list if one of its rows is <K>fail</K>.
DeclareGlobalFunction("ZsnfIntegralizedMat");

#! @Section Gram matrices
#! These functions compute exactly with &GAP;'s integers, and Ctrl-C interrupts them as it does &GAP;'s own. The
#! options <C>timeLimit</C> and <C>memoryLimit</C> do not bound them. A Gram matrix <A>G</A> may have rational entries.
#! Only its lower triangle is used, and a list of rows need have no more.

#! @Arguments G[, y]
#! @Returns a record
#! @Description
#! As for <C>LLLReducedGramMat</C>: <C>remainder</C> is the Gram matrix of a basis that is LLL-reduced for the
#! sensitivity <A>y</A>, by default 3/4, with Gram-Schmidt coefficients <C>mue</C> and norms <C>B</C>.
#! <C>transformation</C> gives that basis, and <C>relations</C> is a basis of the <M>x</M> with <C>x * G = 0</C>.
#! <A>G</A> must be positive semidefinite. If it is singular, the bases may differ from &GAP;'s own.
#! @BeginExampleSession
#! gap> r := ZsnfLLLReducedGramMat([[2], [20, 203], [22, 223, 245]]);;
#! gap> r.remainder; Length(r.relations);
#! [ [ 2 ], [ 0, 3 ] ]
#! 1
#! @EndExampleSession
DeclareGlobalFunction("ZsnfLLLReducedGramMat");

#! @Arguments G, m[, option]
#! @Returns a record
#! @Description
#! As for <C>ShortestVectors</C>: the nonzero <C>vectors</C> <M>x</M> with
#! <C>x * G * x</C> at most <A>m</A>, and these <C>norms</C>. <A>G</A> must be positive definite. Of <M>x</M> and
#! <M>-x</M> it gives one. If <A>option</A> is
#! <C>"positive"</C>, it gives all those without a negative entry.
#! @BeginExampleSession
#! gap> ZsnfShortestVectors([[2, 1], [1, 2]], 2).vectors;
#! [ [ 0, 1 ], [ -1, 1 ], [ 1, 0 ] ]
#! @EndExampleSession
DeclareGlobalFunction("ZsnfShortestVectors");

#! @Arguments gram[, option][, maxdim]
#! @Returns a record
#! @Description
#! As for <C>OrthogonalEmbeddings</C>: the integer matrices <M>X</M> without zero rows for which <M>X^T X</M> is the
#! symmetric, integral and positive definite <A>gram</A>, up to the order and the signs of their rows. They are
#! <C>vectors{s}</C> for <C>s</C> in <C>solutions</C>, shortest first. The <C>vectors</C> lead with a positive entry, and
#! their <C>norms</C> for the inverse of <A>gram</A> descend. <M>X</M> has at most <A>maxdim</A> rows, and no negative
#! entry if <A>option</A> is <C>"positive"</C>.
#! @BeginExampleSession
#! gap> r := ZsnfOrthogonalEmbeddings([[2, 1], [1, 2]]);;
#! gap> List(r.solutions, s -> r.vectors{s});
#! [ [ [ 1, 1 ], [ 1, 0 ], [ 0, 1 ] ] ]
#! @EndExampleSession
DeclareGlobalFunction("ZsnfOrthogonalEmbeddings");
