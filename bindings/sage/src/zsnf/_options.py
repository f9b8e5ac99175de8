"""The keyword arguments that every function takes."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Iterable
from typing import Any, SupportsFloat, SupportsIndex, TypedDict

from zsnf._library import Handle
from zsnf._sparse import Entry

LARGEST_WORD = 2**64 - 1


class Options(TypedDict, total=False):
    strategy: str
    threads: SupportsIndex | None
    time_limit: SupportsFloat | None
    memory_limit: SupportsIndex | None


def _positive(name: str, value: Any, kind: type, meaning: str) -> Any:
    """The library takes 0 for "not set", which here is None."""
    if value is None:
        return 0
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be {meaning} or None, not {value!r}")
    number = operator.index(value) if isinstance(value, numbers.Integral) else float(value)  # type: ignore[arg-type]
    if not number > 0:
        raise ValueError(f"{name} must be positive, not {value!r}")
    return min(number, LARGEST_WORD)


def configure(handle: Handle, options: Options) -> Handle:
    for name in options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unknown option {name!r}; the options are {', '.join(Options.__annotations__)}")
    strategy = options.get("strategy", "auto")
    if not isinstance(strategy, str):
        raise TypeError(f"strategy must be a string, not {strategy!r}")
    if "\0" in strategy:
        raise ValueError("strategy holds a null character")
    threads = options.get("threads")
    handle.configure(
        strategy,
        _positive("threads", None if threads == 0 else threads, numbers.Integral, "an integer"),
        _positive("time_limit", options.get("time_limit"), numbers.Real, "a number of seconds"),
        _positive("memory_limit", options.get("memory_limit"), numbers.Integral, "an integer number of bytes"),
    )
    return handle


def handle_on(nrows: int, ncols: int, entries: Iterable[Entry], options: Options) -> Handle:
    return configure(Handle(nrows, ncols, entries), options)
