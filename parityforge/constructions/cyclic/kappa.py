"""The three families of Cassuto 2008, sections 4.4 and 4.5, and their non-cyclic forms.

The non-cyclic forms number their checks by the residues 0 to p - 2 and have a column for each
translation x -> x + m. Renaming x as log(x + 1) turns these columns into shifts of one another.
"""

from typing import Annotated

from parityforge.algebra.integers import is_prime, primitive_root
from parityforge.base.errors import InputError
from parityforge.constructions.cyclic.code import CyclicCode
from parityforge.constructions.cyclic.index_array import MOST_CHECKS, require_size

Prime = Annotated[int, "An odd prime p."]
NonCyclic = Annotated[bool, "Give the non-cyclic form from which Cassuto 2008 derives the code."]


def kappa1(prime: Prime, non_cyclic: NonCyclic = False) -> CyclicCode:
    """The cyclic code of length p - 1 with two parities.

    >>> kappa1(7).index_array[0]
    ((0,), (4, 5), (1, 3))
    """
    return kappa2(prime, 2, non_cyclic)


def kappa2(
    prime: Prime,
    redundancy: Annotated[int, "The number of parities r, a divisor of p - 1."] = 3,
    non_cyclic: NonCyclic = False,
) -> CyclicCode:
    """The cyclic code of length p - 1 with r parities, if it is MDS.

    Its cells are the cosets of the r-th roots of unity. Whether 2 is primitive modulo p does not
    decide whether it is MDS, so each code is checked, and one that is not is refused.
    """
    _require_odd_prime(prime)
    length = prime - 1
    if redundancy < 2:
        raise InputError(f"The redundancy must be at least 2, not {redundancy}.")
    if length % redundancy:
        raise InputError(f"The redundancy {redundancy} does not divide p - 1 = {length}.")
    if redundancy == length:
        raise InputError(f"With p = {prime} and {redundancy} parities no cell is left for data.")
    rows, root = length // redundancy, primitive_root(prime)
    require_size(length, rows, length)
    cosets = [[pow(root, i + rows * j, prime) for j in range(redundancy)] for i in range(rows)]

    def column(shift: int) -> list[list[int]]:
        cells = ([(x + shift) % prime for x in cell] for cell in [[0], *cosets])
        return [cell for cell in cells if prime - 1 not in cell]

    if non_cyclic:
        return _checked(length, [column(shift) for shift in range(length)])
    renamed = _logarithms(prime)
    return _checked(length, [[[renamed[x] for x in cell] for cell in column(0)]])


def kappa3(prime: Prime, non_cyclic: NonCyclic = False) -> CyclicCode:
    """The 2-quasi-cyclic code of length 2(p - 1) with two parities.

    The checks and columns a_i and b_i of Cassuto 2008 have the numbers 2i and 2i + 1.

    >>> kappa3(5).index_array[0]
    ((0,), (1, 2), (3, 6), (4, 7))
    """
    _require_odd_prime(prime)
    length = 2 * (prime - 1)
    require_size(length, prime - 1, length)
    if non_cyclic:
        return _checked(length, [c for i in range(prime - 1) for c in _two_columns(prime, i)])
    renamed = _logarithms(prime)
    columns = [
        [[2 * renamed[check // 2] + check % 2 for check in cell] for cell in column]
        for column in _two_columns(prime, 0)
    ]
    return _checked(length, columns)


def _two_columns(prime: int, place: int) -> list[list[list[int]]]:
    """Columns a and b of the non-cyclic form at one place (Definition 4.9)."""
    residues = range(prime - 1)
    apart = [(m, (m - place - 1) % prime) for m in residues]
    summing = [(m, (place - 1 - m) % prime) for m in residues]
    pairs = [(m, other) for m, other in summing if m < other < prime - 1]
    middle = next(m for m, other in summing if m == other)
    a_column = [[2 * m, 2 * other + 1] for m, other in apart if other < prime - 1]
    b_column = [[2 * m + side, 2 * other + side] for side in (1, 0) for m, other in pairs]
    return [[[2 * place], *a_column], [[2 * place + 1], *b_column, [2 * middle, 2 * middle + 1]]]


def _logarithms(prime: int) -> dict[int, int]:
    """The thesis's permutation psi-bar: x -> log(x + 1), to the least primitive root."""
    root = primitive_root(prime)
    return {pow(root, exponent, prime) - 1: exponent for exponent in range(prime - 1)}


def _require_odd_prime(prime: int) -> None:
    if prime > MOST_CHECKS + 1:
        raise InputError(f"The prime {prime} gives more checks than the limit of {MOST_CHECKS}.")
    if prime < 3 or not is_prime(prime):
        raise InputError(f"The construction needs an odd prime, and {prime} is not one.")


def _checked(length: int, columns: list[list[list[int]]]) -> CyclicCode:
    code = CyclicCode(length, columns)
    code.check().require()
    return code
