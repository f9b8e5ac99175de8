"""Times `zsnf --homology` beside polymake and GUDHI, checks that their answers agree, and prints a Markdown table."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import rivals
from complexes import LARGER, OTHERS, USUAL
from rivals import Group, Run

TARGET = Path(os.environ.get("CARGO_TARGET_DIR", Path(__file__).resolve().parents[2] / "target"))
COMPLEXES = USUAL | LARGER | OTHERS
ZSNF = str(TARGET / "release/zsnf")
# Their generators take too long.
WITHOUT_GENERATORS = {"matching13", "matching14"}


@dataclass
class Measurement(Run):
    faces: int
    peak_bytes: int


@dataclass
class Generators:
    seconds: float
    terms: int


Timed = TypeVar("Timed", Measurement, Generators)


def generated(name: str) -> Path:
    path = TARGET / "bench" / f"{name}.facets"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(".part")
        unfinished.write_text("".join(" ".join(map(str, facet)) + "\n" for facet in COMPLEXES[name]()))
        unfinished.rename(path)
    return path


def zsnf_once(path: Path) -> Measurement:
    command = ["/usr/bin/time", "--format=%M", ZSNF, str(path), "--homology", "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"zsnf failed on {path}: {done.stderr}")
    answer = json.loads(done.stdout)
    groups = [
        (group["free_rank"], [(int(order), count) for order, count in group["torsion"]]) for group in answer["homology"]
    ]
    return Measurement(answer["seconds"], groups, sum(answer["faces"]), 1024 * int(done.stderr.split()[-1]))


def generators_once(path: Path) -> Generators:
    """The cycles can be gigabytes of text, so only the statistics are read."""
    command = [ZSNF, str(path), "--homology", "--cycles", "--statistics"]
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True)
    figures = dict(line.split(": ") for line in done.stderr.splitlines())
    return Generators(float(figures["total"].removesuffix(" s")), int(figures["generator_terms"]))


def written_groups(path: Path, *options: str) -> list[str]:
    """The command's text without the cycles, which are its indented lines."""
    with subprocess.Popen([ZSNF, str(path), "--homology", *options], stdout=subprocess.PIPE, text=True) as process:
        lines = [line for line in process.stdout or () if not line.startswith(" ")]
    if process.returncode != 0:
        sys.exit(f"zsnf failed on {path}")
    return lines


def typical(once: Callable[[Path], Timed], path: Path) -> Timed:
    """With the median time of three runs, or one run past 3 s."""
    first = once(path)
    if first.seconds < 3:
        first.seconds = statistics.median(run.seconds for run in [first, once(path), once(path)])
    return first


def idle_bytes() -> int:
    """The peak memory of the command on a single edge, which is mostly its own code."""
    with tempfile.NamedTemporaryFile("w") as edge:
        print(0, 1, file=edge, flush=True)
        return zsnf_once(Path(edge.name)).peak_bytes


def modulo_prime(groups: list[Group]) -> list[Group]:
    """The Betti numbers that the universal coefficient theorem gives modulo GUDHI's prime."""
    torsion = [sum(count for order, count in orders if order % rivals.PRIME == 0) for _, orders in groups]
    return [(rank + here + below, []) for (rank, _), here, below in zip(groups, torsion, [0, *torsion])]


def beside(own: Run, rival: Run | None, expected: list[Group], limit: float) -> str:
    if rival is None:
        return f">{limit:g} (>{limit / own.seconds:.0f}x)"
    if rival.groups + [(0, [])] * (len(expected) - len(rival.groups)) != expected:
        sys.exit(f"the answers differ: {expected} from zsnf, but {rival.groups}")
    return f"{rival.seconds:.3g} ({rival.seconds / own.seconds:.1f}x)"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"among {', '.join(COMPLEXES)}")
    parser.add_argument("--limit", type=float, default=20, help="seconds for each rival; 0 leaves them out")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(COMPLEXES):
        parser.error(f"no such complex: {', '.join(sorted(unknown))}")

    idle = idle_bytes()
    print(f"The command alone takes {idle / 2**20:.1f} MiB, which the bytes a face leave out.\n")
    print(
        f"| complex | faces | zsnf, s | bytes a face | with generators | their terms | polymake | GUDHI modulo {rivals.PRIME} |"
    )
    print("| --- |" + " ---: |" * 7)
    for name in arguments.names or [*USUAL, *LARGER]:
        path = generated(name)
        own = typical(zsnf_once, path)
        cells = [name, f"{own.faces:,}", f"{own.seconds:.3g}", str((own.peak_bytes - idle) // own.faces), *"----"]
        if name not in WITHOUT_GENERATORS:
            if (alone := written_groups(path)) != (with_cycles := written_groups(path, "--cycles")):
                sys.exit(f"the answers differ: {alone} without generators, but {with_cycles}")
            cycles = typical(generators_once, path)
            cells[4:6] = f"{cycles.seconds:.3g} ({cycles.seconds / own.seconds:.1f}x)", f"{cycles.terms:,}"
        if (limit := arguments.limit) > 0 and name not in LARGER:
            cells[6] = beside(own, rivals.polymake(path, limit), own.groups, limit)
            cells[7] = beside(own, rivals.gudhi(path, limit), modulo_prime(own.groups), limit)
        print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
