#!/usr/bin/env python3
"""Print a Markdown table of the time and entry size of transforms, or of the isomorphism."""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

ZSNF = Path(__file__).resolve().parent.parent / "target" / "release" / "zsnf"
# A case is repeated, and its least time taken, until it has had this many runs or this many seconds.
RUNS = 7
SECONDS = 2.0


def least_seconds(matrix: Path, *arguments: str | Path) -> float:
    """The time of the computation alone, without reading or writing."""
    times: list[float] = []
    while len(times) < RUNS and sum(times) < SECONDS:
        done = subprocess.run([ZSNF, matrix, "--json", *arguments], stdout=subprocess.PIPE, check=True)
        times.append(json.loads(done.stdout)["seconds"])
    return min(times)


def values(path: Path) -> list[str]:
    with path.open() as lines:
        return [line.split()[2].lstrip("-") for line in lines][1:-1]


def bits(path: Path) -> int:
    return int(max(values(path), key=lambda digits: (len(digits), digits), default="0")).bit_length()


def milliseconds(seconds: float) -> str:
    return f"{1000 * seconds:,.{0 if seconds >= 0.01 else 1}f}"


def transforms(matrix: Path, scratch: Path) -> list[str]:
    cells = []
    for strategy in ("auto", "auto:small=true"):
        seconds = least_seconds(matrix, "--strategy", strategy, "--transforms", scratch)
        cells += [
            milliseconds(seconds),
            f"{bits(scratch / 'P.sms')}, {bits(scratch / 'Q.sms')}",
        ]
    return cells


def isomorphism(matrix: Path, scratch: Path) -> list[str]:
    images, generators = scratch / "images.sms", scratch / "generators.sms"
    requests: list[list[str | Path]] = [
        [],
        ["--isomorphism", images],
        ["--isomorphism", images, "--generators", generators],
    ]
    times = [milliseconds(least_seconds(matrix, *request)) for request in requests]
    return [*times, f"{len(values(images)):,}", str(bits(images))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--isomorphism",
        action="store_true",
        help="time the isomorphism instead of P and Q",
    )
    parser.add_argument("matrices", nargs="+", type=Path)
    options = parser.parse_args()
    sys.set_int_max_str_digits(0)
    measure, heads = (
        transforms,
        ["time (ms)", "bits of P, Q", "small: time (ms)", "small: bits of P, Q"],
    )
    if options.isomorphism:
        measure, heads = (
            isomorphism,
            [
                "invariants (ms)",
                "images (ms)",
                "with generators (ms)",
                "nonzeros",
                "bits",
            ],
        )
    print("| matrix |", " | ".join(heads), "|\n| --- |" + " ---: |" * len(heads))
    for matrix in options.matrices:
        with tempfile.TemporaryDirectory() as scratch:
            print(
                f"| `{matrix.name.split('.')[0]}` |",
                " | ".join(measure(matrix, Path(scratch))),
                "|",
                flush=True,
            )


if __name__ == "__main__":
    main()
