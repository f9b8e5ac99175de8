# LLL on vectors, with the arguments of LLLReducedBasis.

# The library's reduction alone, which holds up to rounding. It never makes a sparse matrix dense in GAP.
BindGlobal("_ZSNF_RoundedBasis", function(mat, linearcomb)
    local result, reduced;
    result := _ZSNF_ComputeOn("mlll", mat, linearcomb);
    reduced := rec(basis := _ZSNF_Like(mat, result.basis, result.cols));
    if linearcomb then
        reduced.transformation := _ZSNF_Like(mat, result.transformation, result.rows);
        reduced.relations := _ZSNF_Like(mat, result.relations, result.rows);
    fi;
    return reduced;
end);

# The exact reduction of rational `rows` for the standard scalar product. The library leaves little to do.
BindGlobal("_ZSNF_ReducedRows", function(rows, y)
    local rounded, basis, reduced;
    rounded := _ZSNF_Compute("mlll", _ZSNF_Scaled(rows, _ZSNF_Denominator(rows)), true);
    basis := _ZSNF_Product(rounded.transformation, rows);
    reduced := _ZSNF_ReducedDefinite(_ZSNF_Product(basis, TransposedMatMutable(basis)), y);
    reduced.transformation := _ZSNF_Product(reduced.transformation, rounded.transformation);
    reduced.relations := rounded.relations;
    return reduced;
end);

BindGlobal("_ZSNF_ReducedVectors", function(vectors, product, y)
    local name, gram;
    name := "<Gram matrix of mat>";
    gram := List([1 .. Length(vectors)], i -> List([1 .. i], j -> product(vectors[i], vectors[j])));
    return _ZSNF_ReducedSemidefinite(_ZSNF_GramRows(gram, name), y, name);
end);

# The exact reduction for the scalar product of `L`, or the standard one if that is `fail`.
BindGlobal("_ZSNF_ExactBasis", function(L, mat, y, linearcomb)
    local rows, exact, reduced;
    rows := _ZSNF_Rows(mat, "<mat>", _ZSNF_Cyclotomics);
    # A space of class functions knows its scalar product only for class functions.
    if not IsIdenticalObj(L, fail) and IsList(mat) and ForAll(mat, IsClassFunction) then
        rows := mat;
    fi;
    if not IsIdenticalObj(L, fail) then
        exact := _ZSNF_ReducedVectors(rows, {v, w} -> ScalarProduct(L, v, w), y);
    elif _ZSNF_IsRationalMatrix(rows) then
        exact := _ZSNF_ReducedRows(rows, y);
    else
        exact := _ZSNF_ReducedVectors(rows, {v, w} -> Sum([1 .. Length(v)], j -> v[j] * w[j]), y);
    fi;
    reduced := rec(basis := _ZSNF_Like(mat, _ZSNF_Product(exact.transformation, rows), _ZSNF_Width(mat)),
        mue := exact.mue, B := exact.B);
    if linearcomb then
        reduced.transformation := _ZSNF_Like(mat, exact.transformation, Length(rows));
        reduced.relations := _ZSNF_Like(mat, exact.relations, Length(rows));
    fi;
    return reduced;
end);

InstallGlobalFunction(ZsnfLLLReducedBasis, function(arguments...)
    local take, L, mat, y, linearcomb, lllout, rows, hasNonIntegers;
    take := function(isWanted)
        if Length(arguments) = 0 or not isWanted(arguments[1]) then
            return fail;
        fi;
        return Remove(arguments, 1);
    end;
    L := take(IsLeftModule);
    mat := take(ReturnTrue);
    y := take(IsRat);
    linearcomb := take(x -> IsString(x) and x = "linearcomb") <> fail;
    lllout := take(IsRecord);
    if IsIdenticalObj(mat, fail) or Length(arguments) > 0 then
        ErrorNoReturn("zsnf: the usage is ZsnfLLLReducedBasis([<L>, ]<mat>[, <y>][, \"linearcomb\"][, <lllout>])");
    elif y <> fail then
        return _ZSNF_ExactBasis(L, mat, _ZSNF_Sensitivity(y), linearcomb);
    fi;
    rows := _ZSNF_Plain(mat);
    hasNonIntegers := not _ZSNF_IsIntegerMatrix(rows) and _ZSNF_IsCyclotomicMatrix(rows);
    if IsIdenticalObj(L, fail) and IsIdenticalObj(lllout, fail) and not hasNonIntegers then
        return _ZSNF_RoundedBasis(mat, linearcomb);
    fi;
    return _ZSNF_ExactBasis(L, mat, 3 / 4, linearcomb);
end);
