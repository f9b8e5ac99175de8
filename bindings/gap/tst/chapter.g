# Ordinary arguments of side n for each function of GAP's chapter "Integral matrices and lattices". It needs support.g.

ChapterCalls := function(n)
    local mat, tall, roots, i;
    repeat
        mat := RandomEntries(n, n, 9);
    until DeterminantIntMat(mat) mod 83 <> 0;
    tall := Concatenation(mat, RandomEntries(2, n, 9));
    # The root lattice A_n, whose short vectors and embeddings stay few.
    roots := 2 * IdentityMat(n);
    for i in [2 .. n] do
        roots[i][i - 1] := -1;
        roots[i - 1][i] := -1;
    od;
    return rec(
        NullspaceIntMat := [tall],
        SolutionIntMat := [tall, Sum(tall)],
        SolutionNullspaceIntMat := [tall, Sum(tall)],
        BaseIntMat := [tall],
        BaseIntersectionIntMats := [mat, TransposedMatMutable(mat)],
        ComplementIntMat := [IdentityMat(n), mat],
        TriangulizedIntegerMat := [tall],
        TriangulizedIntegerMatTransform := [tall],
        TriangulizeIntegerMat := [tall],
        HermiteNormalFormIntegerMat := [tall],
        HermiteNormalFormIntegerMatTransform := [tall],
        SmithNormalFormIntegerMat := [tall],
        SmithNormalFormIntegerMatTransforms := [tall],
        DiagonalizeIntMat := [tall],
        NormalFormIntMat := [mat, 6],
        AbelianInvariantsOfList := [List(mat[1], AbsInt)],
        DeterminantIntMat := [mat],
        Decomposition := [mat, tall * mat, 5],
        LinearIndependentColumns := [TransposedMatMutable(tall)],
        PadicCoefficients := [mat, InverseMatMod(mat, 83), 1000 * Sum(mat), 83, 5],
        IntegralizedMat := [tall],
        DecompositionInt := [mat, tall * mat, 5],
        LLLReducedBasis := [tall, "linearcomb"],
        LLLReducedGramMat := [mat * TransposedMat(mat)],
        OrthogonalEmbeddings := [roots],
        ShortestVectors := [roots, 2],
    );
end;
