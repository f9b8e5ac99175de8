# Matrices as checked lists of rows, for the functions that do a part of their work in GAP.
# The rows may be the caller's own, and must not be changed.

# The kinds of entry. `isPlain` accepts the usual matrix of them at once; the rest are read entry by entry.
BindGlobal("_ZSNF_Integers", rec(test := IsInt, isPlain := _ZSNF_IsIntegerMatrix, name := "an integer"));
BindGlobal("_ZSNF_Rationals", rec(test := IsRat, isPlain := _ZSNF_IsRationalMatrix, name := "a rational number"));
BindGlobal("_ZSNF_Cyclotomics", rec(test := IsCyc, isPlain := _ZSNF_IsCyclotomicMatrix, name := "a cyclotomic number"));

# A plain list with the entries of `vec`, which must be of the `kind` given. Errors call it `name`.
BindGlobal("_ZSNF_Row", function(vec, name, kind)
    local row, j;
    if kind.isPlain([vec]) then
        return vec;
    fi;
    vec := _ZSNF_PlainVector(vec);
    if not IsList(vec) then
        ErrorNoReturn("zsnf: ", name, " must be a list");
    fi;
    row := EmptyPlist(Length(vec));
    for j in [1 .. Length(vec)] do
        if not (IsBound(vec[j]) and kind.test(vec[j])) then
            ErrorNoReturn("zsnf: ", name, "[", j, "] must be ", kind.name);
        fi;
        row[j] := vec[j];
    od;
    return row;
end);

BindGlobal("_ZSNF_RowsOfSparse", function(mat, name, kind)
    local rows, entry, k;
    if not (ForAll(["rows", "cols"], size -> IsBound(mat.(size)) and IsInt(mat.(size)) and mat.(size) >= 0)
            and IsBound(mat.entries) and IsDenseList(mat.entries)) then
        ErrorNoReturn("zsnf: the record ", name, " needs the sizes `rows` and `cols`, and a list `entries`");
    fi;
    rows := List([1 .. mat.rows], i -> ListWithIdenticalEntries(mat.cols, 0));
    for k in [1 .. Length(mat.entries)] do
        entry := mat.entries[k];
        if not (IsDenseList(entry) and Length(entry) = 3 and entry[1] in [1 .. mat.rows]
                and entry[2] in [1 .. mat.cols] and kind.test(entry[3])) then
            ErrorNoReturn("zsnf: ", name, ".entries[", k, "] must be a row, a column and ", kind.name);
        fi;
        rows[entry[1]][entry[2]] := rows[entry[1]][entry[2]] + entry[3];
    od;
    return rows;
end);

# The rows of a matrix of any of the three kinds. Their lengths may differ.
BindGlobal("_ZSNF_RaggedRows", function(mat, name, kind)
    mat := _ZSNF_Plain(mat);
    if IsRecord(mat) then
        return _ZSNF_RowsOfSparse(mat, name, kind);
    elif not IsDenseList(mat) then
        ErrorNoReturn("zsnf: ", name, " must be a list of rows, a sparse record or a matrix object");
    fi;
    return List([1 .. Length(mat)], i -> _ZSNF_Row(mat[i], Concatenation(name, "[", String(i), "]"), kind));
end);

BindGlobal("_ZSNF_CheckLengths", function(rows, name, expected)
    local i;
    i := First([1 .. Length(rows)], i -> Length(rows[i]) <> expected(i));
    if i <> fail then
        ErrorNoReturn("zsnf: ", name, "[", i, "] has length ", Length(rows[i]), ", but must have length ", expected(i));
    fi;
end);

BindGlobal("_ZSNF_Rows", function(mat, name, kind)
    local rows;
    if kind.isPlain(mat) then
        return mat;
    fi;
    rows := _ZSNF_RaggedRows(mat, name, kind);
    _ZSNF_CheckLengths(rows, name, i -> Length(rows[1]));
    return rows;
end);

BindGlobal("_ZSNF_SquareRows", function(mat, name, kind)
    local rows;
    if kind.isPlain(mat) and Length(mat) = Length(mat[1]) then
        return mat;
    fi;
    rows := _ZSNF_RaggedRows(mat, name, kind);
    if IsEmpty(rows) and not IsList(mat) and _ZSNF_Plain(mat).cols > 0 then
        ErrorNoReturn("zsnf: ", name, " has columns but no rows, and must be square");
    fi;
    _ZSNF_CheckLengths(rows, name, i -> Length(rows));
    return rows;
end);

# The number of columns of a matrix that has been checked.
BindGlobal("_ZSNF_Width", function(mat)
    if IsRecord(mat) then
        return mat.cols;
    elif _ZSNF_IsMatrixObject(mat) then
        return NrCols(mat);
    elif IsEmpty(mat) then
        return 0;
    fi;
    return Length(_ZSNF_PlainVector(mat[1]));
end);

# The least positive integer whose product with the rational `rows` is integral.
BindGlobal("_ZSNF_Denominator", function(rows)
    local common, row, entry;
    common := 1;
    if not _ZSNF_IsIntegerMatrix(rows) then
        for row in rows do
            for entry in row do
                common := LcmInt(common, DenominatorRat(entry));
            od;
        od;
    fi;
    return common;
end);

# GAP's own products lose the shape of a matrix without rows or columns.
BindGlobal("_ZSNF_Product", {left, right} -> List(left, row -> row * right));

BindGlobal("_ZSNF_Scaled", function(rows, factor)
    if factor = 1 then
        return rows;
    fi;
    return _ZSNF_Product(rows, factor);
end);
