gap> START_TEST("collector.tst");
gap> ReadPackage("zsnf", "tst/support.g");;

# On the way in: a list that collects garbage whenever it is read, and returns a fresh object.
gap> IsRestless := NewFilter("IsRestless");;
gap> restless := list -> Objectify(NewType(ListsFamily, IsRestless and IsList and IsSmallList and IsComponentObjectRep),
>     rec(list := list));;
gap> InstallMethod(Length, [IsRestless and IsList], l -> Length(l!.list));
gap> InstallMethod(IsBound\[\], [IsRestless and IsList, IsPosInt], ReturnTrue);
gap> InstallMethod(\[\], [IsRestless and IsList, IsPosInt], function(l, i)
>     GASMAN("partial");
>     if IsInt(l!.list[i]) then return l!.list[i] + 2 ^ 500 - 2 ^ 500; fi;
>     return restless(l!.list[i]);
> end);
gap> mat := RandomEntries(6, 5, 2 ^ 200);;
gap> ZsnfSmithNormalFormIntegerMat(restless(6 * mat)) = SmithNormalFormIntegerMat(6 * mat);
true
gap> ZsnfSolutionIntMat(restless(mat), restless(Sum(mat))) * mat = Sum(mat);
true

# On the way out: a reduced basis comes back as it went in, and is most of what the call allocates.
gap> collections := function() local s; s := GasmanStatistics(); return [s.nfull, s.npartial]; end;;
gap> for form in [IdFunc, ToSparse] do
>     row := RandomEntries(1, 20000, 2 ^ 1000);
>     input := form(row);
>     seen := 0;
>     while seen < 3 do
>         before := collections();
>         output := ZsnfLLLReducedBasis(input).basis;
>         if collections() <> before then
>             seen := seen + 1;
>             if output <> input then Print("changed\n"); fi;
>         fi;
>     od;
> od;
gap> STOP_TEST("collector.tst");
