"""Times zsnf's linear algebra and its peers in one run, checks that the answers agree, and prints Markdown tables.

parts:
  hermite    the Hermite form against FLINT, PARI and GAP
  full-rank  the Hermite form of a lattice of full rank against the isomorphism of its group
  flint      rank, determinant and solving against FLINT

A matrix is a family and a size, as in dense-300, or a shape and its entries' bits, as in 30x30-1000bits.
The product of two random matrices through rank 5 is named as in 100000x5x10-8bits.
"""

import argparse
import ast
import ctypes
import json
import math
import multiprocessing
import os
import select
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial, reduce
from itertools import pairwise
from operator import mul
from pathlib import Path
from random import Random
from typing import Any

import cypari2
import flint
from families import FAMILIES, random_rows
from matrices import Matrix
from measure import TARGET

Rows = list[list[int]]
# A peer's seconds and its answer.
Timed = tuple[float, Any]

CACHE = TARGET / "bench"
# A call is repeated, and the least time taken, up to three times or until it has had this long.
REPEAT_SECONDS = 0.3


def random_matrix(rows: int, cols: int) -> Matrix:
    return Matrix.of_dense(random_rows(rows, cols, 100, Random(rows * cols)))


def shaped(sides: list[int], bits: int) -> Matrix:
    """The product of random matrices with these sides, whose entries have this many bits together."""
    rng, bound = Random(sum(sides) + bits), 1 << bits // (len(sides) - 1)
    factors = [flint.fmpz_mat(random_rows(rows, cols, bound, rng)) for rows, cols in pairwise(sides)]
    return Matrix.of_dense(as_rows(reduce(mul, factors)))


def triangular(size: int) -> Matrix:
    rows = random_rows(size, size, 100, Random(size))
    return Matrix.of_dense([[0] * i + [row[i] or 1] + row[i + 1 :] for i, row in enumerate(rows)])


def deficient(size: int) -> Matrix:
    """A square product through half the size."""
    rng = Random(size)
    left = flint.fmpz_mat(random_rows(size, size // 2, 10, rng))
    return Matrix.of_dense(as_rows(left * flint.fmpz_mat(random_rows(size // 2, size, 10, rng))))


def by_formula(entry: Callable[[int, int], int], size: int) -> Matrix:
    return Matrix.of_dense([[entry(i, j) for j in range(size)] for i in range(size)])


def with_sink(size: int, family: str) -> Matrix:
    """A Laplacian without its last column, which has full rank."""
    matrix = FAMILIES[family].build(size)
    return Matrix(matrix.rows, matrix.cols - 1, [entry for entry in matrix.entries if entry[1] < matrix.cols - 1])


def thinned(size: int, family: str) -> Matrix:
    """A matrix without every fourth row, which leaves it many free columns."""
    matrix = FAMILIES[family].build(size)
    kept = [(i - i // 4 - 1, j, value) for i, j, value in matrix.entries if i % 4]
    return Matrix(3 * matrix.rows // 4, matrix.cols, kept)


BUILDERS: dict[str, Callable[[int], Matrix]] = {
    **{name: family.build for name, family in FAMILIES.items()},
    "tall": lambda size: random_matrix(2 * size, size),
    "wide": lambda size: random_matrix(size, 2 * size),
    "deficient": deficient,
    "triangular": triangular,
    "lower-triangular": lambda size: triangular(size).transposed(),
    "hadamard": partial(by_formula, lambda i, j: (-1) ** (i & j).bit_count()),
    "vandermonde": partial(by_formula, lambda i, j: (i + 1) ** j),
    "gcd": partial(by_formula, lambda i, j: math.gcd(i + 1, j + 1)),
    "cube-with-sink": partial(with_sink, family="cube"),
    "torus-with-sink": partial(with_sink, family="torus"),
    "weighted-tree-with-sink": partial(with_sink, family="weighted-tree"),
    "thinned-band": partial(thinned, family="band"),
    "thinned-wide-band": partial(thinned, family="wide-band"),
    "thinned-torus": partial(thinned, family="torus"),
}
HERMITE = "dense-150 dense-300 tall-200 wide-150 wide-300 deficient-200 low-rank-200 powers-211 big-entries-256"
HERMITE += " cube-8 torus-20 scaled-torus-20 heineken-2 matching-9 200000x10-8bits 100000x5x10-8bits 30x5000-8bits"
HERMITE += " 1000x10x1000-8bits 100x50x500-8bits 10x40000-8bits hadamard-512 vandermonde-150 lower-triangular-400"
HERMITE += " 30x30-1000bits 20x20-2000bits 40x20-2000bits 20x40-2000bits 30x15x30-2000bits 6x6-100000bits"
FULL_RANK = "dense-300 dense-1000 tall-500 big-entries-800 cube-with-sink-10 torus-with-sink-40 heineken-2 heineken-4"
FULL_RANK += " tridiagonal-2000 cyclic-cover-10000 weighted-tree-with-sink-5000 modulo-12-2000 modulo-12-8000"
AGAINST_FLINT = {
    "rank": "dense-200 dense-1000 deficient-200 deficient-600 triangular-600 powers-211 200x2x200-8bits gcd-300",
    "determinant": "dense-200 dense-600 deficient-200 triangular-600 powers-211 200x1x200-8bits",
    "solve 1": "dense-200 dense-600 triangular-600 band-500 ten-bits-300",
    "solve 200": "dense-200 dense-300 triangular-200 band-200",
}


def as_rows(matrix: Any) -> Rows:
    return [[int(x) for x in row] for row in matrix.tolist()]


def build(name: str) -> Matrix:
    family, _, size = name.rpartition("-")
    if size.endswith("bits"):
        return shaped([int(side) for side in family.split("x")], int(size.removesuffix("bits")))
    return BUILDERS[family](int(size))


def case_file(name: str) -> Path:
    path = CACHE / f"{name}.sms"
    if not path.exists():
        path.with_suffix(".part").write_text(build(name).sms())
        path.with_suffix(".part").rename(path)
    return path


def best_of(run: Callable[[], Timed]) -> Timed:
    runs = [run()]
    while len(runs) < 3 and sum(seconds for seconds, _ in runs) < REPEAT_SECONDS:
        runs.append(run())
    return min(seconds for seconds, _ in runs), runs[0][1]


def timed(call: Callable[[], Any], limit: float = 0) -> Timed:
    """A call that passes a `limit`, in seconds of processor time, ends the process."""

    def once() -> Timed:
        signal.setitimer(signal.ITIMER_VIRTUAL, limit)
        start = time.perf_counter()
        answer = call()
        seconds = time.perf_counter() - start
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        return seconds, answer

    return best_of(once)


def zsnf(path: Path, *options: str | Path) -> Timed:
    """The seconds, without reading and writing, and the command's JSON."""

    def once() -> Timed:
        answer = json.loads(subprocess.check_output([TARGET / "release/zsnf", path, "--json", *options]))
        return answer["seconds"], answer

    return best_of(once)


def flint_hermite(rows: Rows, limit: float) -> Timed:
    seconds, form = timed(flint.fmpz_mat(rows).hnf, limit)
    return seconds, as_rows(form)


def pari_hermite(rows: Rows, modular: bool, limit: float) -> Timed:
    """PARI's form is by columns and from the last row up. Its modular method needs a lattice of full rank."""
    pari = cypari2.Pari(size=1 << 28, sizemax=1 << 32)
    matrix = pari.matrix(len(rows), len(rows[0]), [x for row in rows for x in row[::-1]]).mattranspose()
    seconds, form = timed((lambda: matrix.mathnfmod(matrix.matdetint())) if modular else matrix.mathnf, limit)
    return seconds, [[int(x) for x in column][::-1] for column in form][::-1]


def gap_hermite(rows: Rows, limit: float) -> Timed | None:
    with tempfile.NamedTemporaryFile("w") as script:
        script.write(f"""
            SetPrintFormattingStatus("*stdout*", false);
            A := {rows};; Print("ready\\n");
            start := NanosecondsSinceEpoch();; H := HermiteNormalFormIntegerMat(A);;
            Print(NanosecondsSinceEpoch() - start, "\\n", H, "\\n"); QuitGap();
        """)
        script.flush()
        command = ["gap", "-q", "-A", "--quitonbreak", "-o", "8g", script.name]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True) as gap:
            assert gap.stdout is not None
            gap.stdout.readline()
            if not select.select([gap.stdout], [], [], limit)[0]:
                os.killpg(gap.pid, signal.SIGKILL)
                return None
            return int(gap.stdout.readline()) * 1e-9, ast.literal_eval(gap.stdout.read().strip())


def in_child(peer: Callable[[], Timed]) -> Timed | None:
    """Runs a peer in a process of its own, which `timed` may end."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=lambda: sender.send(peer()))
    process.start()
    sender.close()
    try:
        result: Timed = receiver.recv()
    except EOFError:
        process.join()
        if process.exitcode == -signal.SIGVTALRM:
            return None
        raise
    process.join()
    return result


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def shape(answer: dict[str, int]) -> str:
    return f"{answer['rows']} x {answer['cols']}"


def hermite(names: list[str], limit: float, scratch: Path) -> None:
    header("matrix", "shape", "rank", "zsnf", "FLINT", "PARI", "GAP", "best peer / zsnf")
    for name in names or HERMITE.split():
        seconds, answer = zsnf(case_file(name), "--hermite", scratch)
        rows, basis = Matrix.read(case_file(name)).dense(), Matrix.read(scratch).dense()[: answer["rank"]]
        is_modular = answer["rank"] == answer["cols"]
        libraries = [partial(flint_hermite, rows, limit), partial(pari_hermite, rows, is_modular, limit)]
        results = [*map(in_child, libraries), gap_hermite(rows, limit)]
        if any(result and result[1][: len(basis)] != basis for result in results):
            sys.exit(f"{name}: the Hermite forms differ")
        cells = [f"{result[0]:.3g}" if result else f">{limit:g}" for result in results]
        best = min(result[0] if result else limit for result in results)
        ratio = ("" if any(results) else ">") + f"{best / seconds:.1f}"
        row(name, shape(answer), str(answer["rank"]), f"{seconds:.3g}", *cells, ratio)


def full_rank(names: list[str], _limit: float, scratch: Path) -> None:
    header("matrix", "shape", "Hermite form", "isomorphism", "ratio")
    for name in names or FULL_RANK.split():
        seconds, answer = zsnf(case_file(name), "--hermite", scratch)
        isomorphism, _ = zsnf(case_file(name), "--isomorphism", scratch)
        row(name, shape(answer), f"{seconds:.3g}", f"{isomorphism:.3g}", f"{seconds / isomorphism:.2f}")


def flint_solve_seconds(left: Matrix, right: Matrix) -> float:
    """Times fmpz_mat_solve in the wheel's own library, since python-flint follows it with a gcd for each entry."""
    library = ctypes.CDLL(str(next((Path(flint.__file__).parents[1] / "python_flint.libs").glob("libflint*"))))

    def convert(matrix: Matrix) -> Any:
        header = (ctypes.c_ssize_t * 4)()
        library.fmpz_mat_init(header, ctypes.c_long(matrix.rows), ctypes.c_long(matrix.cols))
        for i, j, value in matrix.entries:
            library.fmpz_set_si(ctypes.c_void_p(header[0] + 8 * (i * matrix.cols + j)), ctypes.c_long(value))
        return header

    solution, denominator = convert(Matrix(right.rows, right.cols, [])), ctypes.pointer(ctypes.c_long())
    return timed(partial(library.fmpz_mat_solve, solution, denominator, convert(left), convert(right)))[0]


def solve_both(path: Path, count: int, scratch: Path) -> tuple[Timed, Timed]:
    """Each answer is the least common denominator and the numerators over it."""
    matrix, targets = Matrix.read(path), scratch.with_name("targets.sms")
    sides = random_matrix(count, matrix.cols)
    targets.write_text(sides.sms())
    seconds, answer = zsnf(path, "--solve", targets, "--output", scratch)
    denominators = [int(d) for d in answer["denominators"]]
    common = math.lcm(*denominators)
    own = [[x * (common // d) for x in row] for row, d in zip(Matrix.read(scratch).dense(), denominators, strict=True)]

    left, right = (flint.fmpz_mat(m.transposed().dense()) for m in (matrix, sides))
    solution: Any = left.solve(right)
    numerators, denominator = solution.numer_denom()
    peer = flint_solve_seconds(matrix.transposed(), sides.transposed())
    return (seconds, (common, own)), (peer, (int(denominator), as_rows(numerators.transpose())))


def against_flint(names: list[str], _limit: float, scratch: Path) -> None:
    header("task", "matrix", "zsnf", "FLINT", "FLINT / zsnf")
    for task, cases in AGAINST_FLINT.items():
        for name in [name for name in cases.split() if not names or name in names]:
            if task.startswith("solve"):
                own, peer = solve_both(case_file(name), int(task.split()[1]), scratch)
            else:
                seconds, answer = zsnf(case_file(name), f"--{task}")
                matrix = flint.fmpz_mat(Matrix.read(case_file(name)).dense())
                own, peer = (seconds, int(answer[task])), timed(matrix.rank if task == "rank" else matrix.det)
            if own[1] != peer[1]:
                sys.exit(f"{name}: the answers to `{task}` differ")
            row(task, name, f"{own[0]:.3g}", f"{peer[0]:.3g}", f"{peer[0] / own[0]:.1f}")


PARTS = {"hermite": hermite, "full-rank": full_rank, "flint": against_flint}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--part", choices=list(PARTS), action="append", help="default: all")
    parser.add_argument("--limit", type=float, default=20, help="seconds for each peer's call, set-up aside")
    parser.add_argument("matrices", nargs="*", help="names such as dense-300, instead of the usual ones")
    arguments = parser.parse_args()
    sys.set_int_max_str_digits(0)
    CACHE.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        for part in arguments.part or PARTS:
            PARTS[part](arguments.matrices, arguments.limit, Path(folder) / "result.sms")
