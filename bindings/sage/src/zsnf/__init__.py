r"""
Proved Smith normal forms of integer matrices, and the abelian groups they present.

A matrix is a dense or sparse Sage matrix over `\ZZ`, a list of rows, a NumPy integer array or a SciPy
sparse matrix. Every function also takes these keywords:

- ``strategy`` -- the method, as a text such as ``"modular"`` or ``"auto:small=true"``
- ``threads`` -- the most threads to use; by default one for each core
- ``time_limit`` -- seconds for each computation on a matrix; past them, :class:`TimeoutError`
- ``memory_limit`` -- bytes for each computation on a matrix; past them, :class:`MemoryError`

EXAMPLES::

    sage: import zsnf
    sage: zsnf.elementary_divisors(matrix([[2, 4], [6, 6]]), threads=1, time_limit=10)
    [2, 6]
"""

import contextlib as _contextlib

# A monolithic Sage's modules can be imported only after `sage.all`; a modular Sage has none.
with _contextlib.suppress(ModuleNotFoundError):
    __import__("sage.all")

from zsnf._groups import Cokernel, abelian_invariants, cokernel, sandpile_group
from zsnf._homology import homology
from zsnf._library import VERSION as _VERSION
from zsnf._matrices import (
    elementary_divisors,
    hermite_form,
    kernel,
    kernel_matrix,
    mlll,
    p_part,
    rank,
    rank_mod,
    smith_form,
    solve,
)

__version__: str = _VERSION

__all__ = [
    "Cokernel",
    "abelian_invariants",
    "cokernel",
    "elementary_divisors",
    "hermite_form",
    "homology",
    "kernel",
    "kernel_matrix",
    "mlll",
    "p_part",
    "rank",
    "rank_mod",
    "sandpile_group",
    "smith_form",
    "solve",
]
