# The Hermite form, NormalFormIntMat and its relatives, the rank and the determinant.

InstallGlobalFunction(ZsnfHermiteNormalFormIntegerMat, function(mat)
    local result;
    result := _ZSNF_ComputeOn("hermite", mat, false);
    return _ZSNF_Like(mat, result.form, result.cols);
end);

InstallGlobalFunction(ZsnfNormalFormIntMat, function(mat, options)
    local has, result, form, identity;
    if not (IsInt(options) and options in [0 .. 31]) then
        ErrorNoReturn("zsnf: <options> must be an integer from 0 to 31");
    fi;
    has := bit -> IsOddInt(QuoInt(options, bit));
    if not has(1) then
        result := _ZSNF_ComputeOn("hermite", mat, has(4));
        form := rec(normal := _ZSNF_Like(mat, result.form, result.cols), rank := _ZSNF_EchelonRank(result.form));
        if has(4) then
            result.p := result.transform;
        fi;
    else
        if has(4) or has(8) then
            result := _ZSNF_ComputeOn("transforms", mat, fail);
        else
            result := _ZSNF_ComputeOn("invariants", mat, fail);
        fi;
        form := rec(normal := _ZSNF_NormalForm(mat, result), rank := Length(_ZSNF_Diagonal(result)));
    fi;

    # GAP gives each transform with two factors of it; any two will do.
    identity := n -> _ZSNF_DiagonalLike(mat, n, n, ListWithIdenticalEntries(n, 1));
    if has(4) then
        form.rowQ := _ZSNF_Like(mat, StructuralCopy(result.p), result.rows);
        form.rowtrans := _ZSNF_Like(mat, result.p, result.rows);
        form.rowC := identity(result.rows);
    fi;
    if has(1) and has(8) then
        form.colQ := _ZSNF_Like(mat, StructuralCopy(result.q), result.cols);
        form.coltrans := _ZSNF_Like(mat, result.q, result.cols);
        form.colC := identity(result.cols);
    fi;
    if not IsRecord(mat) and result.rows > 0 and result.rows = result.cols then
        form.signdet := 0;
        if form.rank = result.rows then
            form.signdet := SignInt(ZsnfDeterminantIntMat(mat));
        fi;
    fi;
    return form;
end);

InstallGlobalFunction(ZsnfSmithNormalFormIntegerMatTransforms, mat -> ZsnfNormalFormIntMat(mat, 13));
InstallGlobalFunction(ZsnfHermiteNormalFormIntegerMatTransform, mat -> ZsnfNormalFormIntMat(mat, 6));
InstallGlobalFunction(ZsnfTriangulizedIntegerMatTransform, mat -> ZsnfNormalFormIntMat(mat, 6));
InstallGlobalFunction(ZsnfTriangulizedIntegerMat, mat -> ZsnfHermiteNormalFormIntegerMat(mat));

# A function that overwrites its argument with `normalForm` of it.
BindGlobal("_ZSNF_InPlace", normalForm -> function(mat)
    local form;
    if IsRecord(mat) or not IsMutable(mat) then
        ErrorNoReturn("zsnf: <mat> must be a mutable list of rows or matrix object");
    fi;
    form := normalForm(mat);
    if _ZSNF_IsMatrixObject(mat) then
        CopySubMatrix(form, mat, [1 .. NrRows(mat)], [1 .. NrRows(mat)], [1 .. NrCols(mat)], [1 .. NrCols(mat)]);
    else
        mat{[1 .. Length(form)]} := form;
    fi;
end);

InstallGlobalFunction(ZsnfTriangulizeIntegerMat, _ZSNF_InPlace(ZsnfHermiteNormalFormIntegerMat));
InstallGlobalFunction(ZsnfDiagonalizeIntMat, _ZSNF_InPlace(ZsnfSmithNormalFormIntegerMat));

InstallGlobalFunction(ZsnfAbelianInvariantsOfList, list -> AbelianInvariantsOfList(_ZSNF_PlainVector(list)));

InstallGlobalFunction(ZsnfRankMat, mat -> _ZSNF_ComputeOn("rank", mat, fail).rank);
InstallGlobalFunction(ZsnfDeterminantIntMat, mat -> _ZSNF_ComputeOn("determinant", mat, fail).determinant);
