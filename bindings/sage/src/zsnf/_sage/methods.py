"""Stand-ins for those of Sage's own methods that can be replaced, and whose result is unique.

Each takes the method that it replaces, and calls it on whatever it does not fully understand. The methods of
matrices are compiled and cannot be replaced, so these are the methods that call them.
"""

from __future__ import annotations

import importlib
from collections.abc import Callable
from typing import Any, NamedTuple

from sage.homology.homology_group import HomologyGroup
from sage.misc.cachefunc import CachedMethod, cached_method
from sage.rings.finite_rings.finite_field_prime_modn import FiniteField_prime_modn
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from zsnf import plain
from zsnf._sage.abelian import CyclicSum
from zsnf._sage.complexes import homology
from zsnf._sage.convert import to_matrix
from zsnf._sage.groups import invariants_of_presented
from zsnf._sage.matrices import determinant, elementary_divisors, rank

Method = Callable[..., Any]

# Up to this many factors a homology group is of Sage's own class, whose pickles open without zsnf.
MOST_FACTORS_OF_SAGES_CLASS = 30
# Up to this many faces, with repeats, Sage builds a simplicial complex's chain complex itself, and keeps its faces.
MOST_FACES_FOR_SAGE = 64
# Sage's own code is as quick up to these sizes: the entries of a span's generators and of a dense differential, the
# vertices of a sandpile whose order is wanted, and the generators of a group.
MOST_ENTRIES_FOR_SAGE = 400
MOST_DIFFERENTIAL_ENTRIES_FOR_SAGE = 16
MOST_VERTICES_FOR_SAGE = 80
MOST_GENERATORS_FOR_SAGE = 30
# The same for the entries, zeros included, of a sparse differential over QQ and over GF(p).
MOST_RATIONAL_ENTRIES_FOR_SAGE = 10_000
MOST_MODULAR_ENTRIES_FOR_SAGE = 4_000_000


def _is_coefficient_ring(ring: Any) -> bool:
    return ring is ZZ or ring is QQ or isinstance(ring, FiniteField_prime_modn)


def _homology_group(orders: Any) -> Any:
    if len(orders) > MOST_FACTORS_OF_SAGES_CLASS:
        return CyclicSum(orders)
    return HomologyGroup(len(orders), ZZ, [Integer(order) for order in orders])


def _is_tiny(matrix: Any) -> bool:
    return bool(matrix.is_dense() and matrix.nrows() * matrix.ncols() <= MOST_DIFFERENTIAL_ENTRIES_FOR_SAGE)


def _rank_over(ring: Any, matrix: Any) -> int:
    """The rank of a matrix whose entries are integers or lie in `ring`."""
    entries = matrix.nrows() * matrix.ncols()
    if entries == 0:
        return 0
    if matrix.base_ring() is ZZ:
        modulus = ring.characteristic() or None
        return int(matrix.rank()) if not modulus and _is_tiny(matrix) else plain.rank(matrix, modulus=modulus)
    # Sage finds the rank of a dense matrix over a field sooner than it could be converted.
    most_entries = MOST_RATIONAL_ENTRIES_FOR_SAGE if ring is QQ else MOST_MODULAR_ENTRIES_FOR_SAGE
    if entries <= most_entries or matrix.is_dense() or (ring is QQ and matrix.denominator() != 1):
        return int(matrix.rank())
    return int(rank(matrix, modulus=ring.characteristic() or None))


def _homology_between(incoming: Any, outgoing: Any, ring: Any) -> Any:
    cycles = outgoing.ncols() - _rank_over(ring, outgoing)
    if ring is not ZZ:
        return HomologyGroup(cycles - _rank_over(ring, incoming), ring)
    if incoming.nrows() * incoming.ncols() == 0:
        return _homology_group([0] * cycles)
    diagonal = incoming.elementary_divisors() if _is_tiny(incoming) else plain.elementary_divisors(incoming)
    divisors = [d for d in diagonal if d]
    return _homology_group([d for d in divisors if d > 1] + [0] * (cycles - len(divisors)))


def _of_chain_complex(original: Method) -> Method:
    def _homology_in_degree(self: Any, deg: Any, base_ring: Any, verbose: Any, generators: Any, algorithm: Any) -> Any:
        own_ring = self.base_ring()
        has_fitting_ring = own_ring is ZZ or own_ring is base_ring
        if not (generators or verbose) and has_fitting_ring and _is_coefficient_ring(base_ring):
            try:
                outgoing, incoming = self._diff[deg], self._diff[deg - self._degree_of_differential]
            except (KeyError, TypeError):
                # Sage stores both maps of each degree that has cells.
                pass
            else:
                return _homology_between(incoming, outgoing, base_ring)
        return original(self, deg, base_ring, verbose, generators, algorithm)

    return _homology_in_degree


def _has_few_faces(facets: Any) -> bool:
    # Sage sees at once that one simplex is contractible.
    if len(facets) == 1:
        return True
    if len(facets) > MOST_FACES_FOR_SAGE:
        return False
    return sum(1 << len(facet.tuple()) for facet in facets) <= MOST_FACES_FOR_SAGE


def _of_simplicial_complex(original: Method) -> Method:
    def _homology_(self: Any, dim: Any = None, *arguments: Any, **keywords: Any) -> Any:
        if _has_few_faces(self._facets):
            return original(self, dim, *arguments, **keywords)
        ring = keywords.get("base_ring", ZZ)
        is_plain = (
            not (arguments or keywords.get("generators") or keywords.get("verbose"))
            and keywords.keys()
            <= {"base_ring", "subcomplex", "cohomology", "algorithm", "reduced", "generators", "verbose"}
            and keywords.get("subcomplex") is None
            and keywords.get("algorithm", "pari") in ("pari", "auto", "dhsw", "no_chomp")
            and _is_coefficient_ring(ring)
        )
        is_dual, is_reduced = bool(keywords.get("cohomology")), bool(keywords.get("reduced", True))
        # Asked for degree 0 alone, Sage gives the reduced group even if told not to, and a script may rely on that.
        is_plain_degree = dim is None or (isinstance(dim, (int, Integer)) and dim >= (0 if is_reduced else 1))
        if not (is_plain and is_plain_degree):
            return original(self, dim, *arguments, **keywords)
        found = homology(self, dim, base_ring=ring, cohomology=is_dual, reduced=is_reduced)
        if ring is not ZZ:
            return found
        if dim is not None:
            return _homology_group(found.invariants())
        # Building one of Sage's groups costs more than a small complex's homology, so equal ones are shared.
        orders = {degree: group.invariants() for degree, group in found.items()}
        groups = {distinct: _homology_group(distinct) for distinct in set(orders.values())}
        return {degree: groups[orders[degree]] for degree in orders}

    return _homology_


def _invariant_factors_of_sandpile(original: Method) -> Method:
    def _set_invariant_factors(self: Any) -> None:
        if self._reduced_laplacian.base_ring() is ZZ:
            self._invariant_factors = elementary_divisors(self._reduced_laplacian)
        else:
            original(self)

    return _set_invariant_factors


def _order_of_sandpile(original: Method) -> Method:
    def __getattr__(self: Any, name: str) -> Any:
        laplacian = self._reduced_laplacian if name == "_group_order" else None
        if laplacian is None or laplacian.nrows() <= MOST_VERTICES_FOR_SAGE or laplacian.base_ring() is not ZZ:
            return original(self, name)
        self._group_order = determinant(laplacian)
        return self._group_order

    return __getattr__


def _of_presented_group(original: Method) -> Method:
    def of_group(self: Any) -> Any:
        # Not `ngens()`: it asks GAP, which takes as long as a small group's invariants do.
        is_small = len(self.variable_names()) <= MOST_GENERATORS_FOR_SAGE
        return original(self) if is_small else invariants_of_presented(self)

    return of_group


def _of_quotient_module(original: Method) -> Method:
    def invariants(self: Any, include_ones: bool = False) -> Any:
        if self.base_ring() is not ZZ:
            return original(self, include_ones)
        if not include_ones:
            return tuple(order for order in self.invariants(True) if order != 1)
        is_in_unit_vectors = self.V().is_ambient() and self.W().base_ring() is ZZ
        relations = self.W().basis_matrix() if is_in_unit_vectors else self._relative_matrix()
        return (*elementary_divisors(relations), *[ZZ.zero()] * (relations.ncols() - relations.nrows()))

    return invariants


def _of_submodule(original: Method) -> Method:
    def _echelonized_basis(self: Any, ambient: Any, basis: Any) -> Any:
        if len(basis) * ambient.degree() <= MOST_ENTRIES_FOR_SAGE or ambient.base_ring() is not ZZ:
            return original(self, ambient, basis)
        if any(vector.base_ring() is not ZZ for vector in basis):
            return original(self, ambient, basis)
        entries = ((i, j, value) for i, vector in enumerate(basis) for j, value in vector.dict(copy=False).items())
        rows = plain.IntMatrix.from_entries(len(basis), ambient.degree(), entries)
        form = to_matrix(plain.hermite_form(rows, include_zero_rows=False), ambient.is_sparse())
        form.set_immutable()
        self._FreeModule_submodule_with_basis_pid__echelonized_basis_matrix = form
        return form.rows()

    return _echelonized_basis


class Hook(NamedTuple):
    module: str
    owner: str
    method: str
    stand_in: Callable[[Method], Method]


HOOKS = [
    Hook("sage.homology.chain_complex", "ChainComplex_class", "_homology_in_degree", _of_chain_complex),
    Hook("sage.topology.simplicial_complex", "SimplicialComplex", "_homology_", _of_simplicial_complex),
    Hook("sage.sandpiles.sandpile", "Sandpile", "_set_invariant_factors", _invariant_factors_of_sandpile),
    Hook("sage.sandpiles.sandpile", "Sandpile", "__getattr__", _order_of_sandpile),
    Hook("sage.groups.finitely_presented", "FinitelyPresentedGroup", "abelian_invariants", _of_presented_group),
    Hook("sage.modules.fg_pid.fgp_module", "FGP_Module_class", "invariants", _of_quotient_module),
    Hook("sage.modules.free_module", "FreeModule_submodule_with_basis_pid", "_echelonized_basis", _of_submodule),
]

# Each class and name that has a stand-in now, with what it replaced.
_replaced: dict[tuple[type, str], Any] = {}


def install_methods() -> None:
    r"""
    Make Sage's own methods use zsnf, so that an existing script gets faster as it is.

    That covers homology without generators, ``invariant_factors`` and ``group_order`` of sandpiles,
    ``abelian_invariants`` of finitely presented groups, spans of integer vectors, and the invariants of
    their quotients. All these results are unique, so none changes. Small input stays with Sage. :func:`uninstall_methods` is the undo.

    EXAMPLES::

        sage: import zsnf
        sage: zsnf.install_methods()
        sage: (ZZ^3 / span(ZZ, [[2, 4, 0], [6, 6, 0]])).invariants()
        (2, 6, 0)
        sage: zsnf.uninstall_methods()
    """
    for hook in HOOKS:
        try:
            owner = getattr(importlib.import_module(hook.module), hook.owner)
        except ImportError:
            # A modular Sage need not have every part.
            continue
        attribute = vars(owner).get(hook.method)
        if attribute is None or (owner, hook.method) in _replaced:
            continue
        is_cached = isinstance(attribute, CachedMethod)
        original = getattr(owner, hook.method).f if is_cached else attribute
        stand_in = hook.stand_in(original)
        stand_in.__name__ = hook.method
        stand_in.__doc__ = original.__doc__
        setattr(owner, hook.method, cached_method(stand_in) if is_cached else stand_in)
        _replaced[owner, hook.method] = attribute


def uninstall_methods() -> None:
    r"""
    Give Sage its own methods back; see :func:`install_methods`.

    EXAMPLES::

        sage: import zsnf
        sage: zsnf.uninstall_methods()
    """
    while _replaced:
        (owner, name), attribute = _replaced.popitem()
        setattr(owner, name, attribute)
