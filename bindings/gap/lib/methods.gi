# GAP cannot remove a method, so ours are installed at the first request and give way while inactive.

BindGlobal("_ZSNF_Methods", rec(installed := false, active := false));

# Installs `method` just above GAP's own for `filters`. It serves if its last argument passes `accepts`.
BindGlobal("_ZSNF_Install", function(operation, filters, accepts, method)
    InstallOtherMethod(operation, "zsnf", filters, 1, function(arguments...)
        if not (_ZSNF_Methods.active and accepts(Last(arguments))) then
            TryNextMethod();
        fi;
        return method(Last(arguments));
    end);
end);

# GAP's own method also records what the invariants show about the size.
BindGlobal("_ZSNF_AbelianInvariantsAndSize", function(G)
    local invariants;
    invariants := ZsnfAbelianInvariants(G);
    if 0 in invariants then
        SetSize(G, infinity);
    elif (HasIsAbelian(G) and IsAbelian(G)) or (IsGroupOfFamily(G) and Length(GeneratorsOfGroup(G)) = 1) then
        SetSize(G, Product(invariants));
    fi;
    return invariants;
end);

# GAP's own method stores the invariants, and DerivedSeriesOfGroup needs them to see a perfect group.
BindGlobal("_ZSNF_QuotientAndInvariants", function(G)
    local hom;
    hom := ZsnfMaximalAbelianQuotient(G);
    if _ZSNF_AreSmooth(hom!.zsnf.orders) then
        SetAbelianInvariants(G, _ZSNF_PrimePowers(hom!.zsnf.orders));
    fi;
    return hom;
end);

InstallGlobalFunction(ZsnfInstallMethods, function()
    local hasRelators, filter;
    if not _ZSNF_Methods.installed then
        # A subgroup of a free group may have infinite index, which other methods can handle.
        hasRelators := G -> not IsFreeGroup(G);
        for filter in [IsSubgroupFpGroup, IsSubgroupFpGroup and IsGroupOfFamily] do
            _ZSNF_Install(AbelianInvariants, [filter], hasRelators, _ZSNF_AbelianInvariantsAndSize);
        od;
        for filter in [IsSubgroupFpGroup, IsSubgroupFpGroup and IsWholeFamily] do
            _ZSNF_Install(MaximalAbelianQuotient, [filter], hasRelators, _ZSNF_QuotientAndInvariants);
        od;
        _ZSNF_Install(SmithNormalFormIntegerMat, [IsMatrix], _ZSNF_IsIntegerMatrix, ZsnfSmithNormalFormIntegerMat);
        _ZSNF_Install(ElementaryDivisorsMat, [IsMatrix], _ZSNF_IsIntegerMatrix, ZsnfElementaryDivisorsMat);
        _ZSNF_Install(ElementaryDivisorsMat, [IsIntegers, IsMatrix], _ZSNF_IsIntegerMatrix, ZsnfElementaryDivisorsMat);
        # HAP's homology takes a rank beside each Smith form, and would be left waiting on that.
        _ZSNF_Install(RankMat, [IsMatrix], _ZSNF_IsIntegerMatrix,
            mat -> Length(_ZSNF_Diagonal(_ZSNF_Compute("invariants", mat, fail))));
        _ZSNF_Methods.installed := true;
    fi;
    _ZSNF_Methods.active := true;
end);

InstallGlobalFunction(ZsnfUninstallMethods, function()
    _ZSNF_Methods.active := false;
end);
