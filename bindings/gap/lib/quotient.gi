# The homomorphism onto the largest abelian quotient.

# Such a homomorphism holds `exponents`, which takes an element to its image as a vector, and `orders`.
BindGlobal("_ZSNF_IsQuotientMap", NewFilter("_ZSNF_IsQuotientMap"));

BindGlobal("_ZSNF_IsAbelianFamily", family -> IsBound(family!.zsnfAbelian));

# GAP 4.12 spells a word out letter by letter to print it, which a large exponent does not survive.
BindGlobal("_ZSNF_AbelianWordString", function(element)
    local syllables, power;
    syllables := ExtRepOfObj(UnderlyingElement(element));
    if IsEmpty(syllables) then
        return "<identity ...>";
    fi;
    power := function(k)
        if syllables[k + 1] = 1 then
            return Concatenation("f", String(syllables[k]));
        fi;
        return Concatenation("f", String(syllables[k]), "^", String(syllables[k + 1]));
    end;
    return JoinStringsWithSeparator(List([1, 3 .. Length(syllables) - 1], power), "*");
end);

InstallMethod(String, "zsnf: by syllables", _ZSNF_IsAbelianFamily, [IsElementOfFpGroup], SUM_FLAGS,
    _ZSNF_AbelianWordString);

Perform([PrintObj, ViewObj], function(operation)
    InstallMethod(operation, "zsnf: by syllables", _ZSNF_IsAbelianFamily, [IsElementOfFpGroup], SUM_FLAGS,
        function(element) Print(_ZSNF_AbelianWordString(element)); end);
end);

# The abelian group with these orders, 0 for infinite, as a finitely presented group. GAP 4.12's
# AbelianGroup would do, but its normal form does not reduce the exponents of a product.
BindGlobal("_ZSNF_AbelianFpGroup", function(orders)
    local free, gens, relators, group, i;
    free := FreeGroup(IsSyllableWordsFamily, Length(orders));
    gens := GeneratorsOfGroup(free);
    relators := [];
    for i in [1 .. Length(orders)] do
        Append(relators, List([1 .. i - 1], j -> Comm(gens[i], gens[j])));
        if orders[i] > 0 then
            Add(relators, gens[i] ^ orders[i]);
        fi;
    od;
    group := free / relators;
    SetFpElementNFFunction(FamilyObj(One(group)), function(element)
        local sums, syllables, i;
        sums := ExponentSums(UnderlyingElement(element), 1, Length(orders));
        syllables := [];
        for i in [1 .. Length(orders)] do
            if orders[i] > 0 then
                sums[i] := sums[i] mod orders[i];
            fi;
            if sums[i] <> 0 then
                Append(syllables, [i, sums[i]]);
            fi;
        od;
        return ObjByExtRep(FamilyObj(One(free)), syllables);
    end);
    FamilyObj(One(group))!.zsnfAbelian := true;
    SetReducedMultiplication(group);
    SetIsAbelian(group, true);
    if 0 in orders then
        SetSize(group, infinity);
    else
        SetSize(group, Product(orders));
    fi;
    return group;
end);

BindGlobal("_ZSNF_AbelianGroup", function(orders)
    if IsEmpty(orders) then
        return TrivialGroup(IsPcGroup);
    elif Last(orders) > 0 and _ZSNF_AreSmooth(orders) then
        return AbelianGroup(IsPcGroup, orders);
    fi;
    return _ZSNF_AbelianFpGroup(orders);
end);

BindGlobal("_ZSNF_PowerProduct", function(one, elements, exponents)
    local product, i;
    product := one;
    for i in PositionsProperty(exponents, e -> e <> 0) do
        product := product * elements[i] ^ exponents[i];
    od;
    return product;
end);

# The function that takes an element of G to its image as a vector, not yet reduced. It follows the
# element through the coset table, and adds up the images of the Schreier generators that it crosses.
BindGlobal("_ZSNF_ExponentReader", function(G, action, result, zero)
    local read, labels, j, inverses;
    read := _ZSNF_SyllableReader(FamilyObj(G)!.wholeGroup);
    if IsEmpty(action) then
        action := List(result.images, image -> [1]);
        labels := List(result.images, image -> [image]);
    else
        labels := List(action, images -> ListWithIdenticalEntries(Length(images), zero));
        for j in [1 .. Length(result.edges)] do
            labels[result.edges[j][2] + 1][result.edges[j][1] + 1] := result.images[j];
        od;
    fi;
    action := List(action, PermList);
    inverses := List(action, Inverse);
    return function(element)
        local syllables, sum, coset, k, g, left, cycle;
        syllables := read(UnderlyingElement(element));
        sum := zero;
        coset := 1;
        for k in [1, 3 .. Length(syllables) - 1] do
            g := syllables[k];
            left := syllables[k + 1];
            if AbsInt(left) > Length(labels[g]) then
                cycle := CYCLE_PERM_INT(action[g], coset);
                sum := sum + QuoInt(left, Length(cycle)) * Sum(labels[g]{cycle});
                left := RemInt(left, Length(cycle));
            fi;
            while left > 0 do
                sum := sum + labels[g][coset];
                coset := coset ^ action[g];
                left := left - 1;
            od;
            while left < 0 do
                coset := coset ^ inverses[g];
                sum := sum - labels[g][coset];
                left := left + 1;
            od;
        od;
        if coset <> 1 then
            ErrorNoReturn("zsnf: <elm> is not in the source of the homomorphism");
        fi;
        return sum;
    end;
end);

InstallGlobalFunction(ZsnfMaximalAbelianQuotient, function(G)
    local presentation, result, orders, range, exponents, image, hom;
    presentation := _ZSNF_Presentation(G);
    result := _ZSNF_Compute("group images", presentation, not IsEmpty(presentation[3]));
    orders := _ZSNF_InvariantFactors(result);
    range := _ZSNF_AbelianGroup(orders);
    exponents := _ZSNF_ExponentReader(G, presentation[3], result, 0 * orders);
    image := element -> _ZSNF_PowerProduct(One(range), GeneratorsOfGroup(range), exponents(element));
    hom := GroupHomomorphismByImagesNC(G, range, GeneratorsOfGroup(G), List(GeneratorsOfGroup(G), image) : noassert);
    hom!.zsnf := rec(orders := orders, exponents := exponents, image := image);
    SetFilterObj(hom, _ZSNF_IsQuotientMap);
    SetIsSurjective(hom, true);
    return hom;
end);

# GAP's own methods for these two would first run a modified Todd-Coxeter enumeration.
InstallMethod(ImagesRepresentative, "zsnf: through the coset table", FamSourceEqFamElm,
    [_ZSNF_IsQuotientMap and IsGroupGeneralMappingByImages, IsMultiplicativeElementWithInverse], SUM_FLAGS,
    {hom, element} -> hom!.zsnf.image(element));

InstallMethod(PreImagesRepresentative, "zsnf: by solving over the integers", FamRangeEqFamElm,
    [_ZSNF_IsQuotientMap and IsGroupGeneralMappingByImages, IsElementOfFpGroup], SUM_FLAGS,
function(hom, element)
    local gens, orders, solution;
    gens := MappingGeneratorsImages(hom)[1];
    orders := hom!.zsnf.orders;
    solution := ZsnfSolutionIntMat(Concatenation(List(gens, hom!.zsnf.exponents), DiagonalMat(orders)),
                                   ExponentSums(UnderlyingElement(element), 1, Length(orders)));
    return _ZSNF_PowerProduct(One(Source(hom)), gens, solution{[1 .. Length(gens)]});
end);
