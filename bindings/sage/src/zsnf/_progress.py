"""Showing how far a computation has come: in a terminal, in a notebook, in a log, or to the caller's function."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any, NamedTuple


class Progress(NamedTuple):
    """What a `progress` function is told, about twenty times a second."""

    #: A short name for the current phase, for people to read.
    phase: str
    #: Steps done in this phase.
    done: int
    #: Steps expected in this phase; 0 if unknown.
    total: int
    #: Time since the computation began.
    seconds: float

    def __str__(self) -> str:
        steps = f" {self.done}/{self.total}" if self.total else f" {self.done}" if self.done else ""
        return f"zsnf: {self.phase}{steps}, {self.seconds:.1f} s"


class Watcher:
    """Passes reports on to a function, leaving `interval` seconds before and between them."""

    def __init__(self, show: Callable[[Progress], object], interval: float = 0) -> None:
        self.show = show
        self.interval = interval
        self.last_shown = 0.0

    def update(self, phase: str, done: int, total: int, seconds: float) -> None:
        if seconds >= self.last_shown + self.interval or seconds < self.last_shown:
            self.last_shown = seconds
            self.show(Progress(phase, done, total, seconds))

    def close(self) -> None:
        """The computation has ended, in whatever way. Another may follow."""
        self.last_shown = 0.0


class _Terminal(Watcher):
    """One line of standard error, written over and at last erased."""

    def __init__(self) -> None:
        super().__init__(lambda progress: self.write(str(progress)), interval=0.1)
        self.width = 0

    def write(self, line: str) -> None:
        # Ctrl-C may come as soon as the line shows, and `close` must then know how much to erase.
        self.width = max(self.width, len(line))
        print(f"\r{line:{self.width}}\r", end="", file=sys.stderr, flush=True)
        self.width = len(line)

    def close(self) -> None:
        super().close()
        if self.width:
            self.write("")


class _Notebook(Watcher):
    """One output of the cell, with a bar, updated and at last emptied."""

    def __init__(self, display: Callable[..., Any]) -> None:
        super().__init__(self.draw, interval=0.25)
        self.display = display
        self.output: Any = None

    def draw(self, progress: Progress) -> None:
        amount = f' value="{progress.done}" max="{progress.total}"' if progress.total else ""
        content = {"text/plain": str(progress), "text/html": f"<progress{amount}></progress> {progress}"}
        if self.output is None:
            self.output = self.display(content, raw=True, display_id=True)
        else:
            self.output.update(content, raw=True)

    def close(self) -> None:
        super().close()
        if self.output is not None:
            self.output.update({"text/plain": ""}, raw=True)
            self.output = None


class _Log(Watcher):
    """Whole lines of standard error, at intervals that grow to a minute."""

    def __init__(self) -> None:
        super().__init__(self.write, interval=0.25)

    def write(self, progress: Progress) -> None:
        print(progress, file=sys.stderr, flush=True)
        self.interval = min(2 * self.interval, 60)


def watcher(progress: Any) -> Watcher | None:
    """The watcher that a value of the option `progress` asks for."""
    if progress is None or progress is False:
        return None
    if callable(progress):
        return Watcher(progress)
    if progress is not True:
        raise TypeError(f"progress must be True, False or a function, not {progress!r}")
    # A notebook's kernel has imported IPython.
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        return _Notebook(sys.modules["IPython.display"].display)
    if sys.stderr is not None and sys.stderr.isatty():
        return _Terminal()
    return _Log()
