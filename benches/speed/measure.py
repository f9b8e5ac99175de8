"""Runs zsnf or a peer on a file, in a process of its own. Times leave out reading the file."""

import json
import os
import signal
import statistics
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

TARGET = Path(os.environ.get("CARGO_TARGET_DIR", Path(__file__).resolve().parents[2] / "target"))
LIMIT_STATUS = 3


@dataclass
class Measurement:
    seconds: float
    invariants: Counter[int]
    shape: str = ""
    megabytes: float = 0.0


def zsnf_once(path: Path, options: tuple[str, ...]) -> Measurement | None:
    command = ["/usr/bin/time", "--format=%M", str(TARGET / "release/zsnf"), str(path), "--json", *options]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode == LIMIT_STATUS:
        return None
    if done.returncode != 0:
        sys.exit(f"zsnf failed on {path}: {done.stderr}")
    answer = json.loads(done.stdout)
    invariants = Counter({int(value): count for value, count in answer["invariants"]})
    megabytes = int(done.stderr.split()[-1]) / 1024
    return Measurement(answer["seconds"], invariants, f"{answer['rows']} x {answer['cols']}", megabytes)


def zsnf(path: Path, *options: str) -> Measurement | None:
    """The median of five runs, or of three past 0.2 s, or one run past 3 s. None if a limit was reached."""
    first = zsnf_once(path, options)
    if first is None:
        return None
    more = [zsnf_once(path, options) for _ in range(4 if first.seconds < 0.2 else 2 if first.seconds < 3 else 0)]
    return replace(first, seconds=statistics.median(run.seconds for run in [first, *more] if run))


def peer(name: str, path: Path, limit: float) -> Measurement | str:
    """The peer's result, or what to print instead of one."""
    command = [sys.executable, str(Path(__file__).with_name("peers.py")), name, str(path)]
    quiet, pipe = subprocess.DEVNULL, subprocess.PIPE
    with subprocess.Popen(
        command, stdin=quiet, stdout=pipe, stderr=quiet, bufsize=0, start_new_session=True
    ) as process:
        assert process.stdout is not None
        try:
            process.stdout.readline()
            output = process.communicate(timeout=limit)[0].decode().replace("\\\n", "")
        except subprocess.TimeoutExpired:
            return f">{limit:g} s"
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
    if '{"seconds"' not in output:
        return "failed"
    answer = json.loads(output[output.index('{"seconds"') :])
    return Measurement(answer["seconds"], Counter(abs(value) for value in answer["diagonal"] if value))
