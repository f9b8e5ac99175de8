"""The first homology of Gamma_0 of a prime of norm P in SL_2(Z[i]), from a presentation and an action.

Usage: congruence.py P, for a prime P that is 1 modulo 4. No matrix is written, so this reaches larger norms than `run.py`.
"""

import json
import subprocess
import sys
import tempfile

from measure import TARGET
from subgroups import PICARD_GENERATORS, PICARD_RELATORS, picard_action


def in_cycles(images: list[int]) -> str:
    cycles, seen = [], set[int]()
    for point in range(len(images)):
        cycle = []
        while point not in seen:
            seen.add(point)
            cycle.append(str(point + 1))
            point = images[point]
        if len(cycle) > 1:
            cycles.append(f"({','.join(cycle)})")
    return "".join(cycles) or "()"


def presentation() -> str:
    words = (
        "*".join(name if name.islower() else f"{name.lower()}^-1" for name in word) for word in PICARD_RELATORS.split()
    )
    return f"<{', '.join(PICARD_GENERATORS)} | {', '.join(words)}>"


def main() -> None:
    with tempfile.NamedTemporaryFile("w") as action:
        action.write(",\n".join(map(in_cycles, picard_action(int(sys.argv[1])))))
        action.flush()
        command = [str(TARGET / "release/zsnf"), "-", "--action", action.name, "--json"]
        answer = json.loads(subprocess.check_output(command, input=presentation(), text=True))
    print(f"{answer['rows']} x {answer['cols']} in {answer['seconds']:.3g} s, with free rank {answer['free_rank']}")
    for order, count in answer["invariants"]:
        print(f"{count} x {order if len(order) < 40 else f'a number of {len(order)} digits'}")


if __name__ == "__main__":
    main()
