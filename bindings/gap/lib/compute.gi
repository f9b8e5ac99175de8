# The one way into the kernel module: options, Info messages and Ctrl-C.

# A limit given as an option, in units of 1/scale. The kernel module reads 0 as the default.
BindGlobal("_ZSNF_Limit", function(name, isValid, expected, scale)
    local value;
    value := ValueOption(name);
    if IsIdenticalObj(value, fail) or IsInfinity(value) then
        return 0;
    elif not isValid(value) then
        ErrorNoReturn("zsnf: the option `", name, "` must be a positive ", expected);
    elif IsFloat(value) then
        value := Rat(Minimum(value, Float(2 ^ 59)));
    fi;
    return Minimum(Maximum(Int(value * scale), 1), 2 ^ 59);
end);

BindGlobal("_ZSNF_IsPositive", x -> IsPosRat(x) or (IsFloat(x) and not IsNaN(x) and x > Zero(x)));

BindGlobal("_ZSNF_Strategy", function()
    local text;
    text := ValueOption("strategy");
    if IsIdenticalObj(text, fail) then
        return "auto";
    elif not IsString(text) or '\000' in text then
        ErrorNoReturn("zsnf: the option `strategy` must be a string");
    fi;
    return CopyToStringRep(text);
end);

BindGlobal("_ZSNF_Reporter", function()
    local due;
    if InfoLevel(InfoZsnf) = 0 then
        return fail;
    fi;
    due := 0;
    return function(phase, done, total, seconds)
        if Int(seconds) >= due then
            due := Int(seconds) + 1;
            if total = 0 then
                total := "?";
            fi;
            Info(InfoZsnf, 2, "zsnf: ", Int(seconds), " s, ", phase, ", ", done, " of ", total);
        fi;
    end;
end);

BindGlobal("_ZSNF_Compute", function(task, input, argument)
    local settings, result, name;
    settings := [
        _ZSNF_Strategy(),
        _ZSNF_Limit("threads", IsPosInt, "integer", 1),
        _ZSNF_Limit("timeLimit", _ZSNF_IsPositive, "number of seconds", 10 ^ 6),
        _ZSNF_Limit("memoryLimit", IsPosInt, "integer", 1),
        _ZSNF_Reporter(),
    ];
    # After Ctrl-C, GAP enters its break loop at the next statement; `return;` comes round again.
    repeat
        result := _ZSNF_Attempt(task, input, argument, settings);
    until not IsIdenticalObj(result, fail);
    if IsBound(result.statistics) then
        Info(InfoZsnf, 1, "zsnf: ", task, " of a ", result.rows, " x ", result.cols, " matrix");
        for name in Set(RecNames(result.statistics)) do
            Info(InfoZsnf, 1, "  ", name, " = ", result.statistics.(name));
        od;
    fi;
    return result;
end);

# The nonzero diagonal of a computed Smith form.
BindGlobal("_ZSNF_Diagonal", function(result)
    local diagonal, pair;
    diagonal := [];
    for pair in result.invariants do
        Append(diagonal, ListWithIdenticalEntries(pair[2], pair[1]));
    od;
    return diagonal;
end);

# One entry for each column: the diagonal, then zeros.
BindGlobal("_ZSNF_Divisors", function(result)
    local divisors;
    divisors := _ZSNF_Diagonal(result);
    Append(divisors, ListWithIdenticalEntries(result.cols - Length(divisors), 0));
    return divisors;
end);
