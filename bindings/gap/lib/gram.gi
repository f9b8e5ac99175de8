# LLL on a Gram matrix. The kernel module reduces a definite one, and the library splits the relations off any other.

# The rows of a symmetric matrix, which may be given by its lower triangle. The upper one is not used.
BindGlobal("_ZSNF_GramRows", function(mat, name)
    local rows, n;
    if _ZSNF_IsRationalMatrix(mat) and mat = TransposedMatMutable(mat) then
        return mat;
    fi;
    rows := _ZSNF_RaggedRows(mat, name, _ZSNF_Rationals);
    n := Length(rows);
    if n > 1 and Length(rows[1]) = 1 and Length(rows[2]) = 2 then
        _ZSNF_CheckLengths(rows, name, IdFunc);
    else
        rows := _ZSNF_SquareRows(mat, name, _ZSNF_Rationals);
    fi;
    return List([1 .. n], i -> Concatenation(rows[i]{[1 .. i]}, rows{[i + 1 .. n]}[i]));
end);

# The symmetric `gram` in another basis. GAP's product skips the zeros of its left factor, so the basis goes there twice.
BindGlobal("_ZSNF_Congruent", function(gram, basis)
    if Length(basis) = 0 then
        return [];
    fi;
    return basis * TransposedMatMutable(basis * gram);
end);

# The components `transformation`, `relations`, `mue` and `B` of a reduction of the symmetric `gram`, or `fail` if
# that is not positive definite.
BindGlobal("_ZSNF_ReducedDefinite", function(gram, y)
    local denominator, reduced, minors, norms, i, row, j;
    denominator := _ZSNF_Denominator(gram);
    reduced := _ZSNF_ReduceGram(_ZSNF_Scaled(gram, denominator), y);
    if IsIdenticalObj(reduced, fail) then
        return fail;
    fi;
    minors := reduced.minors;
    norms := [];
    for i in [1 .. Length(gram)] do
        norms[i] := minors[i + 1] / (minors[i] * denominator);
        row := reduced.lambda[i];
        for j in [1 .. i - 1] do
            row[j] := row[j] / minors[j + 1];
        od;
    od;
    return rec(transformation := reduced.basis, relations := [],
        mue := MakeImmutable(reduced.lambda), B := MakeImmutable(norms));
end);

# The same for a semidefinite `gram`. An error calls it `name`.
BindGlobal("_ZSNF_ReducedSemidefinite", function(gram, y, name)
    local reduced, split;
    reduced := _ZSNF_ReducedDefinite(gram, y);
    if not IsIdenticalObj(reduced, fail) then
        return reduced;
    fi;
    # The relations of the vectors are those of the rows, and the form is definite on any complement of them.
    split := _ZSNF_Compute("mlll", _ZSNF_Scaled(gram, _ZSNF_Denominator(gram)), true);
    reduced := _ZSNF_ReducedDefinite(_ZSNF_Congruent(gram, split.transformation), y);
    if IsIdenticalObj(reduced, fail) then
        ErrorNoReturn("zsnf: ", name, " is not positive semidefinite");
    fi;
    reduced.transformation := _ZSNF_Product(reduced.transformation, split.transformation);
    reduced.relations := split.relations;
    return reduced;
end);

BindGlobal("_ZSNF_Sensitivity", function(y)
    if not (IsRat(y) and 1 / 4 < y and y <= 1) then
        ErrorNoReturn("zsnf: <y> must be a rational number above 1/4 and at most 1");
    fi;
    return y;
end);

InstallGlobalFunction(ZsnfLLLReducedGramMat, function(G, rest...)
    local y, gram, reduced, rank;
    y := 3 / 4;
    if Length(rest) > 1 then
        ErrorNoReturn("zsnf: the usage is ZsnfLLLReducedGramMat(<G>[, <y>])");
    elif Length(rest) = 1 then
        y := _ZSNF_Sensitivity(rest[1]);
    fi;
    gram := _ZSNF_GramRows(G, "<G>");
    reduced := _ZSNF_ReducedSemidefinite(gram, y, "<G>");
    reduced.remainder := _ZSNF_Congruent(gram, reduced.transformation);
    rank := Length(reduced.remainder);
    if not IsList(G) then
        reduced.remainder := _ZSNF_Like(G, reduced.remainder, rank);
        reduced.transformation := _ZSNF_Like(G, reduced.transformation, Length(gram));
        reduced.relations := _ZSNF_Like(G, reduced.relations, Length(gram));
    elif rank > 0 and Length(G[1]) < Length(G) then
        reduced.remainder := List([1 .. rank], i -> reduced.remainder[i]{[1 .. i]});
    fi;
    return reduced;
end);
