"""Bounds on the messages of a code for partially stuck cells, in exact arithmetic.

Section numbers are those of Al Kim, Puchinger and Wachter-Zeh, "Bounds and Code Constructions for
Partially Defect Memory Cells". A cell that is partially stuck at level s can hold s and above.
"""

from collections.abc import Sequence
from math import comb, prod
from operator import index

from parityforge.algebra.field_order import split_field_order
from parityforge.base.errors import InputError

MAX_LENGTH = 1024
MAX_FIELD = 256


def require_sizes(length: int, field: int, stuck: int, errors: int) -> None:
    """Refuse parameters that make no sense, or that are past the family's limits."""
    if not 2 <= length <= MAX_LENGTH:
        raise InputError(f"The length must be from 2 to {MAX_LENGTH}, not {length}.")
    if not 2 <= field <= MAX_FIELD:
        raise InputError(f"The field order must be from 2 to {MAX_FIELD}, not {field}.")
    split_field_order(field)
    for name, count in ("stuck cells", stuck), ("errors", errors):
        if not 0 <= count <= length:
            raise InputError(f"The {name} must number from 0 to the length, {length}, not {count}.")


def require_fewer_stuck_than_levels(subject: str, field: int, stuck: int) -> None:
    """Refuse u >= q, since masking with the all-one word alone needs u < q."""
    if stuck >= field:
        raise InputError(f"{subject} needs u < q, but u = {stuck} and q = {field}.")


def require_binary_extension(field: int) -> None:
    """Refuse any q but 4, 8, 16, ..., which Construction 1 needs."""
    if field % 2 or field == 2:
        raise InputError(f"Construction 1 needs q = 2^lambda with lambda > 1, but q = {field}.")


def masking_strength(field: int, stuck: int) -> int:
    """u0 of Construction 1: any so many columns of H0 must be independent."""
    return 2 * stuck // field


def table_limit(field: int) -> int:
    """The most vectors, q^r, for which a table is kept. Odd characteristic adds more slowly."""
    return 2**20 if field % 2 else 2**22


def sphere_packing_bound(
    length: int, field: int, levels: Sequence[int], errors: int, *, overlapping: bool = True
) -> int:
    """The most messages that a code can have when cells are stuck at ``levels`` (Theorem 2).

    With ``overlapping``, errors strike stuck cells too, and leave them at or above their level.

    >>> [sphere_packing_bound(15, 4, [1] * 4, 1, overlapping=flag) for flag in (False, True)]
    [9992312, 8089014]
    """
    require_sizes(length, field, len(levels), errors)
    if not all(0 <= level < field for level in levels):
        raise InputError(f"A stuck level must be from 0 to {field - 1}.")
    if overlapping and field - 1 in levels:
        raise InputError(
            f"The bound for overlapping errors needs every stuck level below q - 1 = {field - 1}."
        )
    healthy = length - len(levels)
    by_weight = [comb(healthy, weight) * (field - 1) ** weight for weight in range(errors + 1)]
    for level in levels if overlapping else ():
        for weight in range(errors, 0, -1):
            by_weight[weight] += (field - 1 - level) * by_weight[weight - 1]
    words: int = field**healthy * prod(field - level for level in levels)
    return words // int(sum(by_weight))


def gilbert_varshamov_dimension(length: int, distance: int, field: int) -> int:
    """The greatest k that meets condition (5) of Theorem 3, or 0.

    >>> gilbert_varshamov_dimension(15, 3, 4)
    12
    """
    volume, checks = ball_volume(length - 1, distance - 2, field), 0
    while field**checks <= volume:
        checks += 1
    return max(0, length - checks)


def gilbert_varshamov_bound(length: int, field: int, stuck: int, errors: int) -> int:
    """A number of messages that some code of exactly this length reaches (Corollary 1).

    Theorem 3 is taken at length n - 1, where it gives at most n cells and at least k - d + 2
    dimensions. Repeating a cell fills the length and keeps the all-one word.

    >>> gilbert_varshamov_bound(15, 4, 3, 1) == 4**9
    True
    """
    require_sizes(length, field, stuck, errors)
    require_fewer_stuck_than_levels("The Gilbert-Varshamov-like bound", field, stuck)
    distance = 2 * errors + 1
    dimension = gilbert_varshamov_dimension(length - 1, distance, field) - distance + 2
    return int(field ** max(0, dimension - 1))


def partially_stuck_bounds(
    length: int, field: int, levels: Sequence[int], errors: int
) -> dict[str, int]:
    """Each bound on the messages whose conditions hold, when cells are stuck at ``levels``.

    The keys are ``sphere_packing_non_overlapping``, ``sphere_packing_overlapping`` (upper bounds)
    and ``gilbert_varshamov`` (a number of messages that some code reaches).
    """
    length, field, errors = index(length), index(field), index(errors)
    levels = [index(level) for level in levels]
    sizes = length, field, levels, errors
    bounds = {"sphere_packing_non_overlapping": sphere_packing_bound(*sizes, overlapping=False)}
    if field - 1 not in levels:
        bounds["sphere_packing_overlapping"] = sphere_packing_bound(*sizes)
    if max(levels, default=0) <= 1 and sum(levels) < field:
        bounds["gilbert_varshamov"] = gilbert_varshamov_bound(length, field, sum(levels), errors)
    return bounds


def fewest_checks(length: int, strength: int, field: int) -> int:
    """A lower bound on the rank of a matrix in which any ``strength`` columns are independent.

    It is the best of the Hamming and Griesmer bounds on a code of distance ``strength + 1``.

    >>> fewest_checks(15, 2, 4), fewest_checks(14, 2, 2), fewest_checks(16, 3, 2)
    (3, 4, 5)
    """
    odd = strength % 2  # Puncturing a code of even distance loses a cell and a check.
    volume, checks = ball_volume(length - odd, strength // 2, field), 0
    while field**checks < volume:
        checks += 1
    dimension, used, weight = 0, 0, strength + 1
    while used + weight <= length:
        dimension, used, weight = dimension + 1, used + weight, -(-weight // field)
    return max(checks + odd, length - dimension)


def ball_volume(length: int, radius: int, field: int) -> int:
    """The number of words within a Hamming distance of ``radius``."""
    return sum(comb(length, weight) * (field - 1) ** weight for weight in range(radius + 1))
