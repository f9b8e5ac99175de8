# The short vectors of a positive definite form, by Fincke and Pohst's enumeration in a reduced basis, in integers.

BindGlobal("_ZSNF_DefiniteReduction", function(gram, name)
    local reduced;
    reduced := _ZSNF_ReduceGram(gram, 3 / 4);
    if IsIdenticalObj(reduced, fail) then
        ErrorNoReturn("zsnf: ", name, " is not positive definite");
    fi;
    return reduced;
end);

# The nonzero `vectors` of norm at most the integer `bound`, one of each x and -x, and their `norms`.
BindGlobal("_ZSNF_Enumerated", function(reduced, bound)
    local minors, lambda, x, found, choose;
    minors := reduced.minors;
    lambda := reduced.lambda;
    x := ListWithIdenticalEntries(Length(lambda), 0);
    found := rec(vectors := [], norms := []);
    # The coordinates after i are chosen. Their part of the norm is used / minors[i + 1], and for j up to i
    # they contribute shifts[j] / minors[j + 1] to the j-th Gram-Schmidt coordinate.
    choose := function(i, used, shifts)
        local minor, shift, reach, low, high, value, next;
        minor := minors[i + 1];
        shift := shifts[i];
        reach := RootInt(minors[i] * (bound * minor - used), 2);
        high := (reach - shift - (reach - shift) mod minor) / minor;
        if used > 0 then
            low := ((reach + shift) mod minor - reach - shift) / minor;
        else
            # The last nonzero coordinate is positive.
            low := 0;
        fi;
        value := high;
        while value >= low do
            x[i] := value;
            next := (minors[i] * used + (minor * value + shift) ^ 2) / minor;
            if i > 1 and value = 0 then
                choose(i - 1, next, shifts);
            elif i > 1 then
                choose(i - 1, next, shifts + value * lambda[i]);
            elif next > 0 then
                Add(found.vectors, x * reduced.basis);
                Add(found.norms, next);
            fi;
            value := value - 1;
        od;
    end;
    if Length(x) > 0 then
        choose(Length(x), 0, ShallowCopy(x));
    fi;
    return found;
end);

# Of x and -x, the one that leads with a positive entry.
BindGlobal("_ZSNF_LeadingPositive", x -> SignInt(x[PositionNonZero(x)]) * x);

# What ShortestVectors gives, for checked rows. An error calls them `name`.
BindGlobal("_ZSNF_ShortVectors", function(gram, bound, positive, name)
    local denominator, found, kept;
    denominator := _ZSNF_Denominator(gram);
    found := _ZSNF_Enumerated(_ZSNF_DefiniteReduction(_ZSNF_Scaled(gram, denominator), name), Int(bound * denominator));
    if positive then
        kept := PositionsProperty(found.vectors, x -> ForAll(x, entry -> entry >= 0) or not ForAny(x, IsPosInt));
        found := rec(vectors := List(found.vectors{kept}, _ZSNF_LeadingPositive), norms := found.norms{kept});
    fi;
    if denominator > 1 then
        found.norms := found.norms / denominator;
    fi;
    return found;
end);

InstallGlobalFunction(ZsnfShortestVectors, function(G, m, rest...)
    local gram, found;
    if not rest in [[], ["positive"]] then
        ErrorNoReturn("zsnf: the usage is ZsnfShortestVectors(<G>, <m>[, \"positive\"])");
    elif not (IsRat(m) and m >= 0) then
        ErrorNoReturn("zsnf: <m> must be a nonnegative rational number");
    fi;
    gram := _ZSNF_GramRows(G, "<G>");
    found := _ZSNF_ShortVectors(gram, m, Length(rest) > 0, "<G>");
    found.vectors := _ZSNF_Like(G, found.vectors, Length(gram));
    return found;
end);
