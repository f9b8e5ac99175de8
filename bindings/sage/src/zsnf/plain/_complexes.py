"""Complexes inside the library, and the names that their cells have in Python."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import chain, combinations
from typing import Any

from zsnf import _library
from zsnf._input import is_instance, store
from zsnf._integers import integer
from zsnf._library import CellList, Handle, Stored
from zsnf._options import Options, configure

# Maps that start in a positive degree up to this get empty degrees below them, so that messages count as users do.
MOST_PADDING = 100


class Complex(ABC):
    """A handle with a complex. The library's degree 0 is the degree `lowest` here."""

    lowest = 0

    def __init__(self, options: Options) -> None:
        self.handle = configure(Handle(0, 0), options)

    def degrees(self) -> range:
        return range(len(_library.cell_counts(self.handle)))

    def size(self, degree: int) -> int:
        """The number of cells."""
        counts = _library.cell_counts(self.handle)
        return counts[degree - self.lowest] if 0 <= degree - self.lowest < len(counts) else 0

    @abstractmethod
    def cells(self, degree: int, numbers: list[int]) -> list[Any]:
        """The cells with these numbers."""

    @abstractmethod
    def find(self, degree: int, cell: Any) -> tuple[int | None, int]:
        """The number of a cell, if there is one, and the sign of its orientation against the library's."""

    def set_map(self, f: Any, target: Complex) -> None:
        raise TypeError("a map needs two simplicial complexes, or two complexes that are given by matrices")


def _is_signed_array(cells: Any, ndim: int) -> bool:
    return is_instance(cells, "numpy", "ndarray") and cells.ndim == ndim and cells.dtype.kind == "i"


def _rows(cells: Any, what: str) -> list[Any]:
    rows = cells.tolist() if is_instance(cells, "numpy", "ndarray") else cells
    if not isinstance(rows, Iterable) or isinstance(rows, (str, bytes)):
        raise TypeError(f"expected a list of {what}s, not {type(cells).__name__}")
    rows = list(rows)
    for number, row in enumerate(rows):
        if type(row) not in (list, tuple) and (isinstance(row, (str, bytes)) or not isinstance(row, Iterable)):
            raise TypeError(f"{what} {number} must be a list, not {type(row).__name__}")
    return [row if type(row) in (list, tuple) else tuple(row) for row in rows]


class Simplices(Complex):
    """A simplex is the tuple of its vertices. Vertices other than integers of one word are numbered in `names`."""

    def __init__(
        self, facets: Any, subcomplex: Any, max_dimension: int | None, options: Options, names: list[Any] | None = None
    ) -> None:
        super().__init__(options)
        self.names = names
        self.codes = None if names is None else {name: code for code, name in enumerate(names)}
        if isinstance(facets, (str, os.PathLike)):
            # This raises Python's own error for a file that is missing.
            os.stat(facets)
            _library.read_facets(self.handle, os.fsencode(facets), max_dimension)
        else:
            with self._with_legend():
                _library.set_facets(self.handle, self._facet_list(facets), max_dimension)
        if subcomplex is not None:
            try:
                cells = CellList(_rows(subcomplex, "facet"), self.codes)
            except KeyError as vertex:
                raise ValueError(f"not a subcomplex: it has the vertex {vertex}, which the complex lacks") from None
            with self._with_legend():
                _library.set_subcomplex(self.handle, cells)

    def _facet_list(self, facets: Any) -> CellList:
        if _is_signed_array(facets, 2):
            return _library.cells_of_array(memoryview(facets))
        rows = _rows(facets, "facet")
        if self.codes is None:
            with suppress(TypeError, OverflowError):
                return CellList(rows)
            self.names = list(dict.fromkeys(chain.from_iterable(rows)))
            with suppress(TypeError):
                self.names = sorted(self.names)
            self.codes = {name: code for code, name in enumerate(self.names)}
        return CellList(rows, self.codes)

    @contextmanager
    def _with_legend(self) -> Iterator[None]:
        """The library's messages have the vertices' numbers in place of their names."""
        try:
            yield
        except ValueError as error:
            if self.names is None or self.names == list(range(len(self.names))):
                raise
            first = ", ".join(map(repr, self.names[:12])) + (", ..." if len(self.names) > 12 else "")
            raise ValueError(f"{error} (the vertices 0, 1, ... stand for {first})") from None

    def _code(self, vertex: Any) -> int:
        return integer(vertex, "a vertex") if self.codes is None else self.codes[vertex]

    def cells(self, degree: int, numbers: list[int]) -> list[Any]:
        return _library.get_cells(self.handle, degree, numbers, degree + 1, self.names)

    def find(self, degree: int, cell: Any) -> tuple[int | None, int]:
        try:
            codes = [self._code(vertex) for vertex in cell]
        except KeyError:
            return None, 1
        inversions = sum(a > b for a, b in combinations(codes, 2))
        return _library.find_cell(self.handle, degree, codes), -1 if inversions % 2 else 1

    def set_map(self, f: Any, target: Complex) -> None:
        if not isinstance(target, Simplices):
            return super().set_map(f, target)
        images = {}
        for (vertex,) in self.cells(0, list(range(self.size(0)))):
            if isinstance(f, Mapping) and vertex not in f:
                raise ValueError(f"the vertex {vertex!r} has no image")
            image = f[vertex] if isinstance(f, Mapping) else f(vertex)
            if target.find(0, (image,))[0] is None:
                raise ValueError(f"the vertex {vertex!r} goes to {image!r}, which the target lacks")
            images[self._code(vertex)] = target._code(image)
        with self._with_legend():
            _library.set_simplicial_map(self.handle, target.handle, images)


class Cubes(Complex):
    """A cube is a tuple of intervals, each (n, n) or (n, n + 1)."""

    def __init__(self, cubes: Any, subcomplex: Any, options: Options) -> None:
        super().__init__(options)
        cells, self.length = self._cube_list(cubes)
        _library.set_cubes(self.handle, cells)
        if subcomplex is not None:
            _library.set_subcomplex(self.handle, self._cube_list(subcomplex)[0])

    @classmethod
    def _cube_list(cls, cubes: Any) -> tuple[CellList, int]:
        """The cubes, and how many numbers each has."""
        if _is_signed_array(cubes, 3) and cubes.shape[2] == 2 and cubes.size > 0:
            length = 2 * cubes.shape[1]
            return _library.cells_of_array(memoryview(cubes.reshape(-1, length))), length
        rows = cls._flattened(cubes)
        return CellList(rows), max(map(len, rows), default=0)

    @staticmethod
    def _flattened(cubes: Any) -> list[list[Any]]:
        rows = []
        for number, cube in enumerate(_rows(cubes, "cube")):
            try:
                rows.append([end for low, high in cube for end in (low, high)])
            except (TypeError, ValueError):
                raise TypeError(f"cube {number} must be a list of intervals, each a pair of integers") from None
        return rows

    def cells(self, degree: int, numbers: list[int]) -> list[Any]:
        cubes = _library.get_cells(self.handle, degree, numbers, self.length, None)
        return [tuple(zip(ends[::2], ends[1::2])) for ends in cubes]

    def find(self, degree: int, cell: Any) -> tuple[int | None, int]:
        return _library.find_cell(self.handle, degree, self._flattened([cell])[0]), 1


def _zero(nrows: int, ncols: int) -> Stored:
    return Handle(nrows, ncols).into_matrix()


class Matrices(Complex):
    """A cell is its number."""

    def __init__(self, boundaries: Mapping[Any, Any], subcomplex: Any, options: Options) -> None:
        super().__init__(options)
        maps = {integer(degree, "a degree"): store(A, options) for degree, A in boundaries.items()}
        self._degrees = range(min(maps) - 1, max(maps) + 1) if maps else range(0)
        self.lowest = 0 if 0 <= self._degrees.start <= MOST_PADDING else self._degrees.start
        sizes = {degree - 1: A.ncols for degree, A in maps.items()} | {degree: A.nrows for degree, A in maps.items()}
        every = range(self.lowest + 1, self._degrees.stop)
        filled = [maps[k] if k in maps else _zero(sizes.get(k, 0), sizes.get(k - 1, 0)) for k in every]
        with self._with_legend():
            _library.set_boundaries(self.handle, filled)
            if subcomplex is not None:
                if not isinstance(subcomplex, Mapping):
                    raise TypeError("subcomplex must be a dictionary from degrees to lists of cells")
                cells = [(degree - self.lowest, cell) for degree, cells in subcomplex.items() for cell in cells]
                _library.set_subcomplex(self.handle, CellList(cells))

    @contextmanager
    def _with_legend(self) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            if self.lowest == 0:
                raise
            raise ValueError(f"{error} (degree 0 stands for degree {self.lowest})") from None

    def degrees(self) -> range:
        return self._degrees

    def cells(self, degree: int, numbers: list[int]) -> list[Any]:
        return numbers

    def find(self, degree: int, cell: Any) -> tuple[int | None, int]:
        number = integer(cell, "a cell")
        return number if 0 <= number < self.size(degree) else None, 1

    def set_map(self, f: Any, target: Complex) -> None:
        if not isinstance(target, Matrices):
            return super().set_map(f, target)
        if not isinstance(f, Mapping):
            raise TypeError(f"a chain map must be a dictionary from degrees to matrices, not {type(f).__name__}")
        if target.lowest != self.lowest:
            raise ValueError("the two complexes must start in the same degree; give one of them an empty map there")
        maps = {integer(degree, "a degree"): store(A, {}) for degree, A in f.items()}
        if min(maps, default=self.lowest) < self.lowest:
            raise ValueError(f"the map has a matrix in degree {min(maps)}, where there are no cells")
        every = range(self.lowest, max(maps, default=self.lowest) + 1)
        with self._with_legend():
            filled = [maps[k] if k in maps else _zero(self.size(k), target.size(k)) for k in every]
            _library.set_chain_map(self.handle, target.handle, filled)
