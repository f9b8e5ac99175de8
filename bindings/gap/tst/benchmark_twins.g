# The functions of GAP's chapter "Integral matrices and lattices" beside their twins.

LoadPackage("zsnf", false);
ReadPackage("zsnf", "tst/support.g");
ReadPackage("zsnf", "tst/chapter.g");
SetPrintFormattingStatus("*stdout*", false);

sizes := [2, 5, 10, 20, 40];

# The least microseconds of each function. They take turns, so that a drift in speed reaches both.
Microseconds := function(functions, arguments)
    local least, deadline, turns, k, copy, start;
    least := List(functions, f -> infinity);
    deadline := NanosecondsSinceEpoch() + 5 * 10 ^ 7;
    turns := 0;
    while turns < 3 or NanosecondsSinceEpoch() < deadline do
        for k in [1 .. Length(functions)] do
            # Some of the functions overwrite their argument.
            copy := StructuralCopy(arguments);
            start := NanosecondsSinceEpoch();
            CallFuncListWrap(functions[k], copy);
            least[k] := Minimum(least[k], NanosecondsSinceEpoch() - start);
        od;
        turns := turns + 1;
    od;
    return List(least, time -> QuoInt(time + 500, 1000));
end;

calls := List(sizes, ChapterCalls);
Print("Microseconds by side, of GAP's function and of its twin:\n\n| function |");
Perform(sizes, function(n) Print(" ", n, " |"); end);
Print("\n| --- |", Concatenation(List(sizes, n -> " ---: |")), "\n");
for name in Set(RecNames(calls[1])) do
    Print("| `", name, "` |");
    for sized in calls do
        times := Microseconds(List([name, Concatenation("Zsnf", name)], ValueGlobal), sized.(name));
        Print(" ", times[1], ", ", times[2], " |");
    od;
    Print("\n");
od;
QUIT;
