# Times the package against GAP's own functions in one run: `make bench-gap`.
LoadPackage("zsnf", false);
ReadPackage("zsnf", "tst/support.g");

# The median of `runs` wall times of `f`, each on a fresh `make()`, since groups store their answers.
Seconds := function(runs, make, f)
    local times;
    times := List([1 .. runs], function(run)
        local input, start;
        input := make();
        start := NanosecondsSinceEpoch();
        f(input);
        return Float((NanosecondsSinceEpoch() - start) / 10 ^ 9);
    end);
    return SortedList(times)[QuoInt(runs + 1, 2)];
end;

Compare := function(name, runs, make, own, ours)
    local answers, slow, fast;
    answers := [];
    slow := Seconds(runs, make, function(input) answers[1] := own(input); end);
    fast := Seconds(5, make, function(input) answers[2] := ours(input); end);
    if answers[1] <> answers[2] then
        ErrorNoReturn(name, ": the answers differ");
    fi;
    Print(name, ": GAP ", ViewString(slow), " s, zsnf ", ViewString(fast), " s, ratio ", ViewString(slow / fast), "\n");
end;

SizeScreen([200]);
small := List([1 .. 1000], i -> RandomEntries(5, 5, 9));
Compare("1000 Smith forms, 5 x 5", 5, {} -> small,
    mats -> List(mats, SmithNormalFormIntegerMat), mats -> List(mats, ZsnfSmithNormalFormIntegerMat));
Compare("the same with transforms", 5, {} -> small,
    mats -> List(mats, m -> SmithNormalFormIntegerMatTransforms(m).normal),
    mats -> List(mats, m -> ZsnfSmithNormalFormIntegerMatTransforms(m).normal));
Compare("F(2,9), index 152", 5, Fibonacci152, AbelianInvariants, ZsnfAbelianInvariants);
Compare("Heineken group, index 960", 1, Heineken960, AbelianInvariants, ZsnfAbelianInvariants);
Print("its quotient map: ", ViewString(Seconds(3, Heineken960, ZsnfMaximalAbelianQuotient)), " s\n");
Print("figure-eight knot group, index 3020: ",
    ViewString(Seconds(3, {} -> KnotCover(3019), ZsnfAbelianInvariantFactors)), " s\n");

# The complex of the matchings of 9 points, whose second homology has 3-torsion.
LoadPackage("HAP", false);
matchings := Filtered(Combinations(Combinations([1 .. 9], 2), 4), edges -> Length(Union(edges)) = 8);
complex := ChainComplex(SimplicialComplex(List(matchings,
    edges -> List(edges, edge -> Position(Combinations([1 .. 9], 2), edge)))));
Compare("HAP's homology of a matching complex", 1, {} -> complex, C -> Homology(C, 2), function(C)
    local homology;
    ZsnfInstallMethods();
    homology := Homology(C, 2);
    ZsnfUninstallMethods();
    return homology;
end);

# Conversion is the part of a call that lies outside the library's run.
inside := fail;
large := RandomEntries(1000, 1000, 9);
SetInfoLevel(InfoZsnf, 1);
SetInfoHandler(InfoZsnf, function(class, level, words)
    if words[2] = "seconds" then
        inside := Last(words);
    fi;
end);
whole := Seconds(1, {} -> large, ZsnfSmithNormalFormIntegerMat);
Print("dense 1000 x 1000: ", ViewString(whole), " s, of which conversion ", ViewString(whole - inside), " s\n");
QuitGap(0);
