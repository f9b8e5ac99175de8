# Orthogonal embeddings: all ways to write a positive definite matrix as a sum of squares x^T x of integer rows.
#
# A row x can be taken from what is left, R, just if it lies in the row space of R and x R^-1 x^T <= 1; the rank falls
# at equality (Plesken's criterion). The search clears one column after another, and keeps the rows that still pass.
# GAP's own search is not used, since with "positive" that of GAP 4.12 can miss rows, and so solutions.

BindGlobal("_ZSNF_Adjugate", {gram, det} -> ZsnfSolutionsIntMat(gram, _ZSNF_Scaled(IdentityMat(Length(gram)), det)));

# The search's state after taking its row k, and none before it from then on. The components are `left`, which is R,
# and its `rank`; `adjugate / det`, which inverts R on its row space; and the rows that pass, as `vectors`, with their
# first `positions` and their `norms` for the adjugate.
BindGlobal("_ZSNF_AfterRow", function(state, k, positive)
    local x, left, image, later, products, det, next, kept;
    x := state.vectors[k];
    left := state.left - List(x, entry -> entry * x);
    if positive and ForAny(left, row -> ForAny(row, IsNegRat)) then
        return fail;
    fi;
    image := x * state.adjugate;
    later := [k .. Length(state.vectors)];
    products := state.vectors{later} * image;
    det := state.det - state.norms[k];
    next := ShallowCopy(state);
    next.left := left;
    if det = 0 then
        next.rank := state.rank - 1;
        kept := Positions(products, 0);
        next.norms := state.norms{later{kept}};
    else
        # The formula of Sherman and Morrison, whose divisions are exact.
        next.det := det;
        next.adjugate := (det * state.adjugate + List(image, entry -> entry * image)) / state.det;
        next.norms := ListN(state.norms{later}, products, {norm, product} -> QuoInt(det * norm + product ^ 2, state.det));
        kept := PositionsProperty(next.norms, norm -> norm <= det);
        next.norms := next.norms{kept};
    fi;
    next.vectors := state.vectors{later{kept}};
    next.positions := state.positions{later{kept}};
    return next;
end);

# Each sorted list of at most `most` positions in `vectors` whose squares add up to `gram`, of determinant `det`.
BindGlobal("_ZSNF_SumsOfSquares", function(gram, det, vectors, positive, most)
    local solutions, search, order, adjugate;
    solutions := [];
    search := function(state, taken)
        local room, column, wanted, k, x, next;
        room := most - Length(taken);
        if state.rank = 0 then
            Add(solutions, SortedList(taken));
            return;
        fi;
        column := First([1 .. Length(gram)], i -> state.left[i][i] > 0);
        wanted := state.left[column];
        for k in [1 .. Length(state.vectors)] do
            # The rows descend. So the later ones have no larger entry in this column, and, if no entry is negative,
            # those with the same entry have no fewer zeros after it.
            x := state.vectors[k];
            if x[column] = 0 or room < state.rank or room < wanted[column] / x[column] ^ 2
                    or positive and x[column] = 1 and PositionNonZero(x, column) > PositionNonZero(wanted, column) then
                return;
            fi;
            next := _ZSNF_AfterRow(state, k, positive);
            if next <> fail then
                search(next, Concatenation(taken, [state.positions[k]]));
            fi;
        od;
    end;
    vectors := List(vectors, _ZSNF_LeadingPositive);
    order := [1 .. Length(vectors)];
    SortParallel(List(vectors, x -> -x), order);
    vectors := vectors{order};
    adjugate := _ZSNF_Adjugate(gram, det);
    search(rec(left := gram, rank := Length(gram), det := det, adjugate := adjugate, vectors := vectors,
        positions := order, norms := List(vectors, x -> x * adjugate * x)), []);
    SortBy(solutions, solution -> [Length(solution), solution]);
    return solutions;
end);

InstallGlobalFunction(ZsnfOrthogonalEmbeddings, function(mat, rest...)
    local positive, limits, gram, n, i, j, reduced, basis, det, found, order;
    positive := "positive" in rest;
    limits := Filtered(rest, x -> x <> "positive");
    if Length(limits) > 1 or Length(rest) > Length(limits) + 1 or not ForAll(limits, x -> IsInt(x) and x >= 0) then
        ErrorNoReturn("zsnf: the usage is ZsnfOrthogonalEmbeddings(<gram>[, \"positive\"][, <maxdim>])");
    fi;
    gram := _ZSNF_SquareRows(mat, "<gram>", _ZSNF_Integers);
    n := Length(gram);
    for i in [1 .. n] do
        j := First([1 .. i], j -> gram[i][j] <> gram[j][i]);
        if j <> fail then
            ErrorNoReturn("zsnf: <gram> is not symmetric at [", i, "][", j, "]");
        fi;
    od;
    reduced := _ZSNF_DefiniteReduction(gram, "<gram>");
    basis := reduced.basis;
    det := reduced.minors[n + 1];
    found := _ZSNF_ShortVectors(_ZSNF_Adjugate(gram, det), det, positive, "<gram>");
    order := [1 .. Length(found.norms)];
    SortBy(order, k -> -Concatenation([found.norms[k]], List(found.vectors[k], AbsInt), found.vectors[k]));
    # A reduced basis has short columns, which leave few choices; but signs allow only a change of order.
    if positive then
        basis := IdentityMat(n);
        SortBy(basis, unit -> unit * gram * unit);
    fi;
    return rec(
        vectors := _ZSNF_Like(mat, found.vectors{order}, n),
        norms := found.norms{order} / det,
        solutions := _ZSNF_SumsOfSquares(_ZSNF_Congruent(gram, basis), det,
            _ZSNF_Product(found.vectors{order}, TransposedMat(basis)), positive, Concatenation(limits, [infinity])[1]),
    );
end);
