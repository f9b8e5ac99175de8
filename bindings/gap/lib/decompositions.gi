# The section "Decompositions" of GAP's manual.

InstallGlobalFunction(ZsnfDecompositionInt, function(A, B, depth)
    local given, solutions;
    if not (IsList(B) and fail in B) then
        return ZsnfSolutionsIntMat(A, B);
    fi;
    # IntegralizedMat gives `fail` for a row that it cannot encode.
    given := PositionsProperty(B, row -> row <> fail);
    solutions := ListWithIdenticalEntries(Length(B), fail);
    solutions{given} := ZsnfSolutionsIntMat(A, B{given});
    return solutions;
end);

# Integer rows with the same linear relations over the rationals as the cyclotomic `rows`.
BindGlobal("_ZSNF_IntegralRows", function(rows)
    local columns, column, conductor;
    if _ZSNF_IsCyclotomicMatrix(rows) and not _ZSNF_IsRationalMatrix(rows) then
        # Each column is written in a basis of the cyclotomic field of its entries.
        columns := [];
        for column in TransposedMatMutable(rows) do
            conductor := Conductor(column);
            if conductor = 1 then
                Add(columns, column);
            else
                Append(columns, Set(TransposedMatMutable(List(column, x -> CoeffsCyc(x, conductor)))));
            fi;
        od;
        rows := TransposedMatMutable(columns);
    fi;
    return _ZSNF_Scaled(rows, _ZSNF_Denominator(rows));
end);

InstallGlobalFunction(ZsnfDecomposition, function(A, B, depth)
    local rows, count, solutions;
    if not (IsInt(depth) and depth >= 0 or depth = "nonnegative") then
        ErrorNoReturn("zsnf: <depth> must be a nonnegative integer or \"nonnegative\"");
    fi;
    rows := _ZSNF_Rows(A, "<A>", _ZSNF_Cyclotomics);
    count := Length(rows);
    B := _ZSNF_Rows(B, "<B>", _ZSNF_Cyclotomics);
    if count > 0 then
        _ZSNF_CheckLengths(B, "<B>", i -> Length(rows[1]));
    fi;
    rows := _ZSNF_IntegralRows(Concatenation(rows, B));
    A := rows{[1 .. count]};
    solutions := ZsnfSolutionsIntMat(A, rows{[count + 1 .. Length(rows)]});
    if IsInt(depth) then
        return solutions;
    elif ZsnfRankMat(A) < count then
        ErrorNoReturn("zsnf: \"nonnegative\" needs independent rows in <A>");
    fi;
    return List(solutions, x -> First([x], x -> x <> fail and ForAll(x, entry -> entry >= 0)));
end);

# Up to this many entries, GAP's own elimination is as quick as the way into the library.
BindGlobal("_ZSNF_MostEntriesForElimination", 36);

InstallGlobalFunction(ZsnfLinearIndependentColumns, function(mat)
    local first, basis;
    mat := _ZSNF_Plain(mat);
    if _ZSNF_IsRationalMatrix(mat) then
        if Length(mat) * Length(mat[1]) <= _ZSNF_MostEntriesForElimination then
            return LinearIndependentColumns(mat);
        fi;
        mat := List(mat, row -> row * _ZSNF_Denominator([row]));
        # The first columns are often the answer, and their rank costs far less than an echelon form.
        first := [1 .. Minimum(Length(mat), Length(mat[1]))];
        if ZsnfRankMat(List(mat, row -> row{first})) = Length(first) then
            return PlainListCopy(first);
        fi;
    elif IsMatrix(mat) and IsRectangularTable(mat) and not ForAll(mat, row -> ForAll(row, IsInt)) then
        return LinearIndependentColumns(mat);
    fi;
    basis := _ZSNF_NonzeroRows(_ZSNF_Compute("hermite", mat, false).form);
    if IsList(basis) then
        return List(basis, PositionNonZero);
    fi;
    return List([1 .. basis.rows], i -> basis.entries[PositionSorted(basis.entries, [i])][2]);
end);

InstallGlobalFunction(ZsnfPadicCoefficients, function(A, Amodpinv, b, prime, depth)
    A := _ZSNF_SquareRows(A, "<A>", _ZSNF_Integers);
    Amodpinv := _ZSNF_SquareRows(Amodpinv, "<Amodpinv>", _ZSNF_Integers);
    b := _ZSNF_Row(b, "<b>", _ZSNF_Integers);
    if Length(Amodpinv) <> Length(A) or Length(b) <> Length(A) then
        ErrorNoReturn("zsnf: <A> has ", Length(A), " rows, but <Amodpinv> has ", Length(Amodpinv),
            " and <b> has length ", Length(b));
    elif not (IsPosInt(prime) and IsProbablyPrimeInt(prime)) then
        ErrorNoReturn("zsnf: <prime> must be a prime");
    elif not (IsInt(depth) and depth >= 0) then
        ErrorNoReturn("zsnf: <depth> must be a nonnegative integer");
    fi;
    return PadicCoefficients(A, Amodpinv, b, prime, depth);
end);

InstallGlobalFunction(ZsnfIntegralizedMat, function(A, rest...)
    local rows, result;
    if Length(rest) > 1 or not ForAll(rest, x -> IsRecord(x) and IsSubset(RecNames(x), ["intcols", "irratcols", "fields"])) then
        ErrorNoReturn("zsnf: the usage is ZsnfIntegralizedMat(<A>[, <inforec>]), with the <inforec> of an earlier result");
    fi;
    rows := _ZSNF_Rows(A, "<A>", _ZSNF_Cyclotomics);
    if Length(rows) = 0 or Length(rows[1]) = 0 then
        ErrorNoReturn("zsnf: <A> must have a row and a column");
    elif ForAny(rest, x -> not IsSubset([1 .. Length(rows[1])], Union(x.intcols, x.irratcols))) then
        ErrorNoReturn("zsnf: <inforec> is that of a matrix with more columns than <A>");
    fi;
    if Length(rest) = 0 and _ZSNF_IsIntegerMatrix(rows) then
        result := rec(mat := List(rows, ShallowCopy),
            inforec := rec(intcols := [1 .. Length(rows[1])], irratcols := [], fields := []));
    else
        result := CallFuncList(IntegralizedMat, Concatenation([rows], rest));
    fi;
    if not (IsList(A) or fail in result.mat) then
        result.mat := _ZSNF_Like(A, result.mat, Length(result.mat[1]));
    fi;
    return result;
end);
