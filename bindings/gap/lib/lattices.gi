# Lattices and linear systems over the integers, in GAP's conventions.

# The nonzero rows of an echelon form, dense or sparse.
BindGlobal("_ZSNF_NonzeroRows", function(form)
    if IsRecord(form) then
        return rec(rows := _ZSNF_EchelonRank(form), cols := form.cols, entries := form.entries);
    fi;
    return form{[1 .. _ZSNF_EchelonRank(form)]};
end);

BindGlobal("_ZSNF_ComputeOnTwo", function(task, first, second)
    local operands;
    operands := _ZSNF_Operands(first, second);
    return _ZSNF_Compute(task, operands[1], operands[2]);
end);

BindGlobal("_ZSNF_Basis", {model, result} -> MakeImmutable(_ZSNF_Like(model, result.basis, result.cols)));

InstallGlobalFunction(ZsnfBaseIntMat, function(mat)
    local result;
    result := _ZSNF_ComputeOn("hermite", mat, false);
    return MakeImmutable(_ZSNF_Like(mat, _ZSNF_NonzeroRows(result.form), result.cols));
end);

InstallGlobalFunction(ZsnfBaseIntersectionIntMats, {m, n} -> _ZSNF_Basis(m, _ZSNF_ComputeOnTwo("intersection", m, n)));
InstallGlobalFunction(ZsnfBaseSumIntMats, {m, n} -> _ZSNF_Basis(m, _ZSNF_ComputeOnTwo("sum", m, n)));
InstallGlobalFunction(ZsnfSaturationIntMat, mat -> _ZSNF_Basis(mat, _ZSNF_ComputeOn("saturation", mat, fail)));

InstallGlobalFunction(ZsnfIndexIntMat, function(full, sub)
    local index;
    index := _ZSNF_ComputeOnTwo("index", full, sub).index;
    if index = 0 then
        return infinity;
    fi;
    return index;
end);

InstallGlobalFunction(ZsnfComplementIntMat, function(full, sub)
    local result, count;
    result := _ZSNF_ComputeOnTwo("complement", full, sub);
    count := Length(result.moduli);
    return rec(
        complement := _ZSNF_Like(full, ZsnfBaseIntMat(result.basis{[count + 1 .. Length(result.basis)]}), result.cols),
        sub := _ZSNF_Like(full, List([1 .. count], i -> result.moduli[i] * result.basis[i]), result.cols),
        moduli := result.moduli,
    );
end);

InstallGlobalFunction(ZsnfNullspaceIntMat, function(mat)
    local result;
    result := _ZSNF_ComputeOn("nullspace", mat, fail);
    return MakeImmutable(_ZSNF_Like(mat, result.basis, result.rows));
end);

InstallGlobalFunction(ZsnfSolutionIntMat, function(mat, vec)
    # An empty list has no width to check, and GAP's own answer is `fail`.
    if IsList(mat) and IsEmpty(mat) then
        return fail;
    fi;
    return _ZSNF_ComputeOn("solve", mat, _ZSNF_PlainVector(vec)).solution;
end);

InstallGlobalFunction(ZsnfSolutionNullspaceIntMat,
    {mat, vec} -> [ZsnfSolutionIntMat(mat, vec), ZsnfNullspaceIntMat(mat)]);

# Each solution whose denominator passes `isWanted`, and `fail` for the others.
BindGlobal("_ZSNF_Solutions", {result, isWanted} -> List([1 .. Length(result.denominators)], function(k)
    if not isWanted(result.denominators[k]) then
        return fail;
    elif result.denominators[k] = 1 then
        return result.numerators[k];
    fi;
    return result.numerators[k] / result.denominators[k];
end));

InstallGlobalFunction(ZsnfSolutionsIntMat,
    {mat, vecs} -> _ZSNF_Solutions(_ZSNF_ComputeOnTwo("solve all", mat, vecs), IsOne));
InstallGlobalFunction(ZsnfRationalSolutionsIntMat,
    {mat, vecs} -> _ZSNF_Solutions(_ZSNF_ComputeOnTwo("solve all", mat, vecs), IsPosInt));
