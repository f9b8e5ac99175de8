"""Sage's finitely presented groups and their subgroups of finite index, made abelian."""

from __future__ import annotations

import math
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from zsnf import plain
from zsnf._input import is_instance
from zsnf._integers import integers, listed
from zsnf._options import Options
from zsnf._sage.convert import to_matrix
from zsnf.plain._presentations import sorted_orders

if TYPE_CHECKING:
    from typing_extensions import Unpack


# A function of GAP for the nonzero entries of a presented group's relation matrix. Each object that comes over from
# GAP is costly, so it gives one string, with a hexadecimal (value * rows + row) * columns + column for each entry.
RELATION_ENTRIES = """function(G)
    local relators, columns, sums, text, i, letters, letter, k;
    relators := RelatorsOfFpGroup(G);
    columns := Length(FreeGeneratorsOfFpGroup(G));
    sums := ListWithIdenticalEntries(columns, 0);
    text := ShallowCopy(" ");
    for i in [1 .. Length(relators)] do
        letters := LetterRepAssocWord(relators[i]);
        for letter in letters do
            if letter > 0 then
                sums[letter] := sums[letter] + 1;
            else
                sums[-letter] := sums[-letter] - 1;
            fi;
        od;
        for letter in letters do
            k := AbsInt(letter);
            if sums[k] <> 0 then
                Append(text, HexStringInt((sums[k] * Length(relators) + i - 1) * columns + k - 1));
                Add(text, ' ');
                sums[k] := 0;
            fi;
        od;
    od;
    return text;
end"""


def _is_presented(G: Any) -> bool:
    # Imported late, since a modular Sage may lack groups.
    from sage.groups.finitely_presented import FinitelyPresentedGroup
    from sage.groups.free_group import FreeGroup_class

    return isinstance(G, (FinitelyPresentedGroup, FreeGroup_class))


def _is_of_gap(value: Any) -> bool:
    return is_instance(value, "sage.libs.gap.element", "GapElement")


def _syllables(word: Any) -> list[tuple[Integer, Integer]]:
    syllables = (word if _is_of_gap(word) else word.gap()).ExtRepOfObj().sage()
    return list(zip(syllables[::2], syllables[1::2]))


def _prime_powers(order: int) -> list[int]:
    return [int(p**k) for p, k in Integer(order).factor()]


def _from_one(permutation: Any, what: str) -> list[int]:
    """The images of 1, 2, ... under a permutation of Sage, or in a list."""
    if is_instance(permutation, "sage.groups.perm_gps.permgroup_element", "PermutationGroupElement"):
        permutation = permutation._gap_list()
    images = integers(permutation, None, what)
    if sorted(images) != list(range(1, len(images) + 1)):
        raise ValueError(f"{what} is not a permutation of 1, ..., n")
    return images


def _from_zero(permutations: Any, name: str, degree: int = 1) -> list[list[int]]:
    """Permutations as `zsnf.plain` takes them: on the same points, at least `degree`, numbered from 0."""
    lists = [_from_one(images, f"entry {k} of {name}") for k, images in enumerate(listed(permutations, name))]
    degree = max([degree, *map(len, lists)])
    return [[image - 1 for image in images] + list(range(len(images), degree)) for images in lists]


class _Subgroup:
    """The arguments `G` and `cosets`, as `zsnf.plain` takes them. `whole` is the presented group, in GAP."""

    def __init__(self, G: Any, cosets: Any) -> None:
        if not (G.IsSubgroupFpGroup() if _is_of_gap(G) else _is_presented(G)):
            raise TypeError(f"expected a finitely presented or free group, not {type(G).__name__}")
        group = G if _is_of_gap(G) else G.gap()
        self.whole = group.parent().eval("G -> FamilyObj(G)!.wholeGroup")(group)
        if not group.IsIdenticalObj(self.whole):
            if cosets is not None:
                raise ValueError("cosets belong to a whole presented group, but G is a subgroup")
            cosets = group
        if _is_of_gap(cosets) and cosets.IsSubgroupFpGroup():
            cosets = self.whole.CosetTable(cosets).sage()[::2]
        self.cosets = None if cosets is None else _from_zero(cosets, "cosets")
        self.generators = len(self.whole.GeneratorsOfGroup())
        self.relators = [_syllables(relator) for relator in self.whole.RelatorsOfFpGroup()]


def _permutations(table: list[list[int]]) -> list[list[int]]:
    return [[image + 1 for image in images] for images in table]


def coset_table(permutations: Any, points: Any = None, **options: Unpack[Options]) -> list[list[int]]:
    r"""
    Return the action on the cosets of the kernel of a permutation action, or of the stabiliser of ``points``.

    ``permutations`` has one for each generator of a group, on the points 1, 2, ... So has the result, as lists of
    images: it is what the argument ``cosets`` of the other functions takes.

    EXAMPLES::

        sage: import zsnf
        sage: zsnf.coset_table([[2, 1], [2, 3, 1]], points=[3])
        [[1, 3, 2], [2, 3, 1]]
        sage: len(zsnf.coset_table([[2, 1], [2, 3, 1]])[0])
        6
    """
    if points is None:
        return _permutations(plain.coset_table(_from_zero(permutations, "permutations"), **options))
    points = integers(points, None, "points")
    if any(point < 1 for point in points):
        raise ValueError("points are numbered from 1")
    action = _from_zero(permutations, "permutations", max(points, default=1))
    return _permutations(plain.coset_table(action, [point - 1 for point in points], **options))


@cache
def _gap_function(source: str) -> Any:
    from sage.libs.gap.libgap import libgap

    return libgap.eval(source)


def invariants_of_presented(G: Any) -> tuple[Integer, ...]:
    """What `abelian_invariants(G)` gives for a finitely presented group of Sage, without reading whole relators."""
    nrows, ncols = len(G.relations()), len(G.variable_names())
    packed = [int(code, 16) for code in _gap_function(RELATION_ENTRIES)(G.gap()).sage().split()]
    entries = ((code // ncols % nrows, code % ncols, code // ncols // nrows) for code in packed)
    relations = plain.IntMatrix.from_entries(nrows, ncols, entries)
    return tuple(map(Integer, sorted_orders(plain.cokernel(relations), _prime_powers)))


def abelian_invariants(
    G: Any, prime_powers: bool = True, *, cosets: Any = None, **options: Unpack[Options]
) -> tuple[Integer, ...]:
    r"""
    Return the orders of the cyclic factors of the finitely presented group ``G`` made abelian.

    ``G`` may also be a group of ``libgap``, or a subgroup of finite index in one. The orders are sorted,
    so each 0, which stands for `\ZZ`, comes first.

    INPUT:

    - ``prime_powers`` -- if ``True``, split the orders into prime powers, as Sage does; if ``False``,
      give the invariant factors, which needs no factoring
    - ``cosets`` -- a subgroup of finite index to take in place of ``G``: a transitive list of permutations, one
      for each generator, for the stabiliser of 1; or a subgroup of ``G.gap()``

    EXAMPLES::

        sage: import zsnf
        sage: F.<a, b, c> = FreeGroup()
        sage: G = F / [a^12, b^18 * c * a / c / a]
        sage: zsnf.abelian_invariants(G)
        (0, 2, 3, 4, 9)
        sage: zsnf.abelian_invariants(G, prime_powers=False)
        (0, 6, 36)
        sage: zsnf.abelian_invariants(F / [a^2, b^3, c], cosets=[[2, 1], [], []])
        (3, 3)
    """
    given = _Subgroup(G, cosets)
    relations = plain.relation_matrix(given.relators, generators=given.generators, cosets=given.cosets, **options)
    group = plain.cokernel(relations, **options)
    return tuple(map(Integer, sorted_orders(group, _prime_powers if prime_powers else None)))


class AbelianizedModule:
    r"""
    The section `N/N'` or `N/N'N^m` of a finitely presented group, which :func:`abelianized_module` returns.

    Its elements are row vectors over :meth:`base_ring`, with an entry for each of the :attr:`orders`.
    """

    def __init__(self, G: Any, module: plain.AbelianizedModule, modulus: Integer) -> None:
        self._group = G
        self._module = module
        self._ring = ZZ if modulus == 0 else GF(modulus) if modulus.is_prime() else Zmod(modulus)

    def __repr__(self) -> str:
        return repr(self._module)

    def base_ring(self) -> Any:
        r"""Return `\ZZ`, or the integers modulo `m`."""
        return self._ring

    @property
    def orders(self) -> tuple[Integer, ...]:
        r"""The orders of the cyclic factors. Each divides the next, and 0 stands for `\ZZ`."""
        return tuple(map(Integer, self._module.orders))

    @cached_property
    def matrices(self) -> tuple[Any, ...]:
        r"""For each generator `g` of the group, the matrix of `n \mapsto g^{-1} n g`. `N` must be normal."""
        matrices = tuple(to_matrix(matrix, sparse=False).change_ring(self._ring) for matrix in self._module.matrices)
        for matrix in matrices:
            matrix.set_immutable()
        return matrices

    def image(self, element: Any) -> Any:
        r"""Return the image of an element of `N`."""
        word = element if _is_of_gap(element) else self._group(element)
        return vector(self._ring, self._module.image(_syllables(word)))

    def lift(self, coordinates: Any) -> Any:
        r"""Return a short word of `N` with this image."""
        word = self._module.lift(self._integers(coordinates))
        if _is_of_gap(self._group):
            generators = self._group.GeneratorsOfGroup()
            return math.prod((generators[base - 1] ** power for base, power in word), start=self._group.One())
        return self._group([base if power > 0 else -base for base, power in word for _ in range(abs(power))])

    def preimage(self, vectors: Any = ()) -> list[list[int]]:
        r"""Return the ``cosets`` of the preimage of the span of these vectors, which must have finite index."""
        rows = vectors.basis() if hasattr(vectors, "basis") else vectors
        return _permutations(self._module.preimage([self._integers(row) for row in rows]))

    def _integers(self, coordinates: Any) -> list[Integer]:
        return [Integer(self._ring(entry)) for entry in coordinates]


def abelianized_module(G: Any, cosets: Any = None, modulus: Any = 0, **options: Unpack[Options]) -> AbelianizedModule:
    r"""
    Return `N/N'`, or `N/N'N^m` for a ``modulus`` `m`, with the action of the finitely presented group ``G``.

    ``cosets`` gives the subgroup `N`, as for :func:`abelian_invariants`.

    EXAMPLES::

        sage: import zsnf
        sage: F.<a, b> = FreeGroup()
        sage: G = F / [a^2, b^3]
        sage: M = zsnf.abelianized_module(G, zsnf.coset_table([[2, 1], [2, 3, 1]]), 5); M
        C5^2, of a subgroup of index 6
        sage: M.matrices[1].charpoly()
        x^2 + x + 1
        sage: n, g = M.lift([1, 2]), G.gen(1)
        sage: M.image(g^-1 * n * g) == M.image(n) * M.matrices[1]
        True
        sage: zsnf.abelian_invariants(G, cosets=M.preimage([[1, 0]]))
        (0, 0, 0, 0, 0, 0)
    """
    given = _Subgroup(G, cosets)
    module = plain.abelianized_module(given.relators, given.cosets, modulus, generators=given.generators, **options)
    return AbelianizedModule(given.whole if _is_of_gap(G) else G, module, Integer(modulus))
