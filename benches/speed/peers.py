"""Times one other system on one matrix: `peers.py PEER FILE`.

Prints `loaded` when the matrix is in memory, then a line of JSON with the seconds and the nonzero invariants.
"""

import ctypes
import json
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from subprocess import run
from typing import SupportsInt

import flint
from matrices import Matrix

# A call shorter than this is repeated, and the median taken.
REPEAT_SECONDS = 0.5


def report(compute: Callable[[], Iterable[SupportsInt]]) -> None:
    print("loaded", flush=True)
    times: list[float] = []
    while not times or (len(times) < 3 and times[0] < REPEAT_SECONDS):
        start = time.perf_counter()
        diagonal = compute()
        times.append(time.perf_counter() - start)
    print(json.dumps({"seconds": statistics.median(times), "diagonal": [int(d) for d in diagonal]}))


def gap(path: Path) -> None:
    matrix = Matrix.read(path)
    script = f"""
        SetPrintFormattingStatus("*stdout*", false);
        A := NullMat({matrix.rows}, {matrix.cols});;
        for e in {[list(entry) for entry in matrix.entries]} do A[e[1] + 1][e[2] + 1] := e[3]; od;
        Print("loaded\\n\\c");
        times := [];;
        repeat
            start := NanosecondsSinceEpoch();
            D := SmithNormalFormIntegerMat(A);
            Add(times, NanosecondsSinceEpoch() - start);
        until Length(times) = 3 or times[1] > {int(REPEAT_SECONDS * 1e9)};
        Print("{{\\"seconds\\": ", Median(times), "e-9, \\"diagonal\\": ", DiagonalOfMat(D), "}}\\n");
        QUIT;
    """
    with tempfile.NamedTemporaryFile("w", suffix=".g") as file:
        file.write(script)
        file.flush()
        run(["gap", "-q", "-A", "-o", "8g", file.name], check=True)


def pari(path: Path) -> None:
    import cypari2

    # PARI's relations are columns, and it is faster with more of those than rows.
    matrix = Matrix.read(path)
    matrix = matrix.transposed() if matrix.rows > matrix.cols else matrix
    entries = [x for row in matrix.dense() for x in row]
    report(cypari2.Pari(size=1 << 30, sizemax=8 << 30).matrix(matrix.rows, matrix.cols, entries).matsnf)


def flint_snf(path: Path) -> None:
    matrix = flint.fmpz_mat(Matrix.read(path).dense())

    def diagonal() -> Iterable[SupportsInt]:
        form = matrix.snf()
        return (form[i, i] for i in range(min(form.nrows(), form.ncols())))

    report(diagonal)


def flint_divisors(path: Path) -> None:
    """python-flint does not wrap this function, so it is called in the library that the wheel carries."""
    library = ctypes.CDLL(str(next((Path(flint.__file__).parents[1] / "python_flint.libs").glob("libflint*"))))
    library.fmpz_get_str.restype = ctypes.c_char_p
    matrix, header = Matrix.read(path), (ctypes.c_ssize_t * 4)()
    library.fmpz_mat_init(header, ctypes.c_long(matrix.rows), ctypes.c_long(matrix.cols))
    for i, j, value in matrix.entries:
        library.fmpz_set_str(ctypes.c_void_p(header[0] + 8 * (i * matrix.cols + j)), b"%d" % value, 10)

    def diagonal() -> Iterable[SupportsInt]:
        divisors = (ctypes.c_long * min(matrix.rows, matrix.cols))()
        library.fmpz_mat_elementary_divisors(divisors, header)
        return (int(library.fmpz_get_str(None, 10, ctypes.byref(divisors, 8 * k))) for k in range(len(divisors)))

    report(diagonal)


def linbox(method: str, path: Path) -> None:
    with tempfile.NamedTemporaryFile("w", suffix=".sms") as file:
        file.write(Matrix.read(path).sms())
        file.flush()
        run([os.environ["LINBOX_PEER"], method, file.name], check=True)


PEERS: dict[str, Callable[[Path], None]] = {
    "GAP": gap,
    "PARI": pari,
    "FLINT-snf": flint_snf,
    "FLINT-divisors": flint_divisors,
    "LinBox-valence": partial(linbox, "valence"),
    "LinBox-adaptive": partial(linbox, "adaptive"),
}

if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    PEERS[sys.argv[1]](Path(sys.argv[2]))
