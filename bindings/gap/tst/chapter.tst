gap> START_TEST("chapter.tst");
gap> ReadPackage("zsnf", "tst/support.g");;
gap> ReadPackage("zsnf", "tst/chapter.g");;

# Each function of the chapter has a twin, which answers for matrix objects as it does for lists.
gap> ToObject := function(x)
>     if IsMatrix(x) then
>         return Matrix(Integers, x);
>     elif IsRowVector(x) then
>         return Vector(Integers, x);
>     fi;
>     return x;
> end;;
gap> ToLists := function(x)
>     if IsRecord(x) then
>         return List(Set(RecNames(x)), name -> [name, ToLists(x.(name))]);
>     elif IsList(x) then
>         return List(x, ToLists);
>     elif IsMatrixObj(x) or IsVectorObj(x) then
>         return Unpack(x);
>     fi;
>     return x;
> end;;
gap> Outcome := {name, arguments} -> ToLists([CallFuncListWrap(ValueGlobal(Concatenation("Zsnf", name)), arguments), arguments]);;
gap> Length(RecNames(ChapterCalls(1)));
26
gap> ListX(List([1, 2, 7], ChapterCalls), RecNames, {calls, name} ->
>     Outcome(name, List(StructuralCopy(calls.(name)), ToObject)) <> Outcome(name, StructuralCopy(calls.(name))),
>     {calls, name} -> name);
[  ]
gap> STOP_TEST("chapter.tst");
