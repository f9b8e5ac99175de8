"""The form in which matrices pass between Sage and the library."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

# Row, column and value.
Entry = tuple[int, int, int]


class Sparse(NamedTuple):
    """A matrix of Python integers, by its nonzero entries."""

    nrows: int
    ncols: int
    entries: list[Entry]

    def transposed(self) -> Sparse:
        return Sparse(self.ncols, self.nrows, [(j, i, value) for i, j, value in self.entries])

    def above(self, other: Sparse) -> Sparse:
        below = [(self.nrows + i, j, value) for i, j, value in other.entries]
        return Sparse(self.nrows + other.nrows, self.ncols, self.entries + below)

    def rows_between(self, start: int, stop: int) -> Sparse:
        kept = [(i - start, j, value) for i, j, value in self.entries if start <= i < stop]
        return Sparse(stop - start, self.ncols, kept)

    def rows(self) -> list[dict[int, int]]:
        rows: list[dict[int, int]] = [{} for _ in range(self.nrows)]
        for i, j, value in self.entries:
            rows[i][j] = value
        return rows

    def flat(self) -> list[int]:
        """All entries, row after row."""
        cells = [0] * (self.nrows * self.ncols)
        for i, j, value in self.entries:
            cells[i * self.ncols + j] = value
        return cells

    def times(self, other: Sparse) -> Sparse:
        right = other.rows()
        sums: dict[tuple[int, int], int] = defaultdict(int)
        for i, k, a in self.entries:
            for j, b in right[k].items():
                sums[i, j] += a * b
        return Sparse(self.nrows, other.ncols, [(i, j, value) for (i, j), value in sums.items() if value])


def expanded(invariants: Iterable[tuple[int, int]]) -> list[int]:
    """Each value as often as its count says."""
    return [value for value, count in invariants for _ in range(count)]
