"""Partitioned cyclic, BCH and burst-masking codes (Heegard 1983, sections III and V)."""

from typing import Annotated

from parityforge.algebra.field import Field
from parityforge.algebra.polynomials import generator_polynomial
from parityforge.base.errors import InputError
from parityforge.constructions.partitioned.bounds.upper import ruled_out_by
from parityforge.constructions.partitioned.code import PartitionedCode
from parityforge.constructions.partitioned.shape import Demand
from parityforge.constructions.partitioned.zero_sets import ZeroSets, zero_sets

Length = Annotated[int, "The length n, coprime to the field order."]
FieldOrder = Annotated[int, "The order q of the field, a prime power."]
DesignedD1 = Annotated[int, "The designed d1, against errors; the true one may be greater."]


def partitioned_cyclic(
    length: Length,
    zeros: Annotated[tuple[int, ...], "The exponents of the roots of g, one of each coset."] = (),
    masking_zeros: Annotated[tuple[int, ...], "The exponents of the roots of h0, likewise."] = (),
    field: FieldOrder = 2,
) -> PartitionedCode:
    """The partitioned cyclic code whose g and h0 have these roots.

    >>> str(partitioned_cyclic(15, zeros=(1,), masking_zeros=(0, 7)).shape)
    '[15,6,5]'
    """
    alphabet = Field.of(field)
    sets = zero_sets(length, alphabet.order)
    if shared := sets.holding(zeros) & sets.holding(masking_zeros):
        leader = sets.leaders(shared)[0]
        raise InputError(f"The roots of g and h0 must differ, but both hold the coset of {leader}.")
    g, h0 = (generator_polynomial(roots, length, alphabet) for roots in (zeros, masking_zeros))
    return PartitionedCode.from_polynomials(length, g, h0, alphabet)


def partitioned_bch(
    length: Length,
    d1: DesignedD1,
    d0: Annotated[int, "The designed d0: one more than the stuck cells to mask."],
    field: FieldOrder = 2,
    first_root: Annotated[int | None, "Heegard's i: g has the roots i, i + 1, ..."] = None,
    masking_root: Annotated[int | None, "Heegard's j: h0 has the roots j, j - 1, ..."] = None,
) -> PartitionedCode:
    """The largest partitioned BCH code with these designed distances.

    >>> str(partitioned_bch(63, d1=5, d0=3).shape)
    '[63,45,6]'
    """
    demand = Demand(Field.of(field).order, d1, d0)
    sets = zero_sets(length, demand.order)
    _require_distances(length, demand)
    if (found := bch_roots(sets, demand, first_root, masking_root)) is None:
        _require_possible(length, demand)
        raise InputError(
            f"No partitioned BCH code of length {length} has designed distances d1 = {d1} and "
            f"d0 = {d0}: the roots of g and h0 would overlap or leave no message."
        )
    return from_masks(sets, *found)


def bch_roots(
    sets: ZeroSets, demand: Demand, first_root: int | None = None, masking_root: int | None = None
) -> tuple[int, int] | None:
    """The disjoint runs of roots for g and h0 that leave the largest k; of equals, the paper's."""
    length = sets.length
    upward = [1, *range(length)] if first_root is None else [first_root]
    downward = range(length, 0, -1) if masking_root is None else [masking_root]
    masking_runs = sets.runs(demand.d0 - 1, downward, step=-1)
    best, least = None, length
    for redundancy, zeros in sets.runs(demand.d1 - 1, upward):
        for masking, masking_zeros in masking_runs:
            if redundancy + masking >= least:
                break
            if not zeros & masking_zeros:
                best, least = (zeros, masking_zeros), redundancy + masking
    return best


def partitioned_burst(
    length: Length,
    burst: Annotated[int, "The number of adjacent stuck cells to mask."],
    d1: DesignedD1 = 1,
    field: FieldOrder = 2,
) -> PartitionedCode:
    """A partitioned cyclic code that masks any burst of stuck cells, also one that wraps round.

    Any l adjacent columns of a cyclic G0 are independent, so l is the burst's length if x^n - 1
    has a divisor of that degree beside g.

    >>> str(partitioned_burst(15, burst=6, d1=3).shape)
    '[15,5,6]'
    """
    demand = Demand(Field.of(field).order, d1, 1)
    sets = zero_sets(length, demand.order)
    if not 1 <= burst < length:
        raise InputError(f"The burst must be 1 to {length - 1} cells long, not {burst}.")
    _require_distances(length, demand)
    best, least = None, length
    for redundancy, zeros in sets.runs(d1 - 1, [1, *range(length)]):
        if redundancy + burst >= least:
            break
        reachable = {0: 0}
        for place, coset in enumerate(sets.cosets):
            if not zeros >> place & 1:
                short = [(size, mask) for size, mask in reachable.items() if size < burst]
                reachable = {s + len(coset): m | 1 << place for s, m in short} | reachable
        masking = min((size for size in reachable if size >= burst), default=length)
        if redundancy + masking < least:
            best, least = (zeros, reachable[masking]), redundancy + masking
    if best is None:
        _require_possible(length, demand)
        raise InputError(
            f"No cyclic code of length {length} with designed d1 = {d1} has room for a message "
            f"beside a burst of {burst}."
        )
    return from_masks(sets, *best)


def from_masks(sets: ZeroSets, zeros: int, masking_zeros: int) -> PartitionedCode:
    """The code whose g and h0 have these sets of roots."""
    of_g, of_h0 = (tuple(sets.leaders(mask)) for mask in (zeros, masking_zeros))
    return partitioned_cyclic(sets.length, of_g, of_h0, sets.order)


def _require_distances(length: int, demand: Demand) -> None:
    if min(demand.d1, demand.d0) < 1:
        raise InputError(f"A distance is at least 1, not {min(demand.d1, demand.d0)}.")
    if max(demand.d1, demand.d0) > length:
        _require_possible(length, demand)


def _require_possible(length: int, demand: Demand) -> None:
    if (name := ruled_out_by(length, demand)) is not None:
        raise InputError(
            f"No partitioned code of length {length} has {demand}: the {name} bound rules it out."
        )
