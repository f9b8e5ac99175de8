"""Sparse integer matrices, and their files."""

import gzip
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from random import Random

Entry = tuple[int, int, int]


@dataclass
class Matrix:
    rows: int
    cols: int
    entries: list[Entry]

    @staticmethod
    def of_rows(rows: Iterable[Iterable[tuple[int, int]]], cols: int) -> "Matrix":
        """From each row's (column, value) pairs, in which a column may come more than once."""
        matrix = Matrix(0, cols, [])
        for row in rows:
            sums: dict[int, int] = {}
            for j, value in row:
                sums[j] = sums.get(j, 0) + value
            matrix.entries += [(matrix.rows, j, value) for j, value in sorted(sums.items()) if value]
            matrix.rows += 1
        return matrix

    @staticmethod
    def of_dense(rows: list[list[int]]) -> "Matrix":
        return Matrix.of_rows(map(enumerate, rows), len(rows[0]))

    @staticmethod
    def read(path: Path) -> "Matrix":
        data = path.read_bytes()
        words = (gzip.decompress(data) if path.suffix == ".gz" else data).split()
        triples = zip(words[3:-3:3], words[4::3], words[5::3], strict=False)
        return Matrix(int(words[0]), int(words[1]), [(int(i) - 1, int(j) - 1, int(v)) for i, j, v in triples])

    def sms(self) -> str:
        lines = "".join(f"{i + 1} {j + 1} {value}\n" for i, j, value in sorted(self.entries))
        return f"{self.rows} {self.cols} M\n{lines}0 0 0\n"

    def dense(self) -> list[list[int]]:
        rows = [[0] * self.cols for _ in range(self.rows)]
        for i, j, value in self.entries:
            rows[i][j] = value
        return rows

    def transposed(self) -> "Matrix":
        return Matrix(self.cols, self.rows, [(j, i, value) for i, j, value in self.entries])

    def shuffled(self, rng: Random) -> "Matrix":
        rows, cols = (rng.sample(range(count), count) for count in (self.rows, self.cols))
        return Matrix(self.rows, self.cols, [(rows[i], cols[j], value) for i, j, value in self.entries])
