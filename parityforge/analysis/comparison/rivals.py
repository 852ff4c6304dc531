"""The codes of one size that are compared, each with its exact profile and costs."""

from collections import Counter
from collections.abc import Callable, Collection
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from parityforge.base.content import Json
from parityforge.checkers.erasure.by_rank import most_countable
from parityforge.checkers.erasure.profile import ErasureProfile, PatternCount, count_patterns
from parityforge.constructions.array.measures import erasure_profile, is_correctable, update_costs
from parityforge.constructions.array.repair_plan import repair_figures
from parityforge.constructions.array_code import ArrayCode
from parityforge.constructions.rc.code import RcCode
from parityforge.constructions.rc.published import rc
from parityforge.constructions.rc.shec import (
    CEPH_MOST_COLUMNS,
    CEPH_MOST_DATA_COLUMNS,
    has_shec,
    is_within_ceph_limits,
    shec,
)

_THESIS_PRIMES = (5, 11, 13, 19, 29)
"""Those that its theorems cover, as far as the patterns are counted in a moment."""


class Rival(NamedTuple):
    """One row of a comparison."""

    kind: str
    name: str
    profile: ErasureProfile
    survives: Callable[[Collection[int]], bool]
    repair_reads: Json
    update_cost: Fraction
    parities_written: Fraction
    caveat: str | None = None
    """What a reader must know before taking these figures for the rival's, as a sentence."""


def rivals_of(code: ArrayCode, ring: bool) -> list[Rival]:
    """The code itself, and those with as many disks and parity disks."""
    length, redundancy = code.length, code.redundancy
    rivals = [_measured("code", code.id[:12], code, ring), _reed_solomon(length, redundancy, ring)]
    count = length - redundancy
    if min(count, redundancy) >= 2:
        rivals.append(_local_reconstruction(count, redundancy, ring))
    primes = (code.prime, *_THESIS_PRIMES) if isinstance(code, RcCode) else _THESIS_PRIMES
    prime = next((p for p in primes if count <= 2 * p), None)
    if redundancy == 4 and prime and (thesis := rc(prime, data_columns=count)) != code:
        rivals.append(_measured("rc", f"RC, p = {prime}", thesis, ring))
    if redundancy >= 3 and has_shec(count, redundancy) and _is_countable(length, redundancy):
        rivals.append(_shingled(count, redundancy, ring))
    return rivals


def _measured(kind: str, name: str, code: ArrayCode, ring: bool) -> Rival:
    profile = erasure_profile(code, ring=ring)
    reads = repair_figures(code, profile.fatal(code.redundancy))["repair_reads"]
    costs = update_costs(code)[0], _disks_written(code)
    return Rival(kind, name, profile, partial(is_correctable, code), reads, *costs)


def _is_countable(length: int, redundancy: int) -> bool:
    """Whether a code over GF(256) can be counted. A binary one of its size may be less work."""
    return most_countable(length, 8, 8 * redundancy) >= redundancy


def _shingled(data_columns: int, redundancy: int, ring: bool) -> Rival:
    """Ceph's SHEC in which a data disk feeds all parities but one, as in the search's codes."""
    name = f"SHEC({data_columns},{redundancy},{redundancy - 1})"
    rival = _measured("shec", name, shec(data_columns, redundancy, redundancy - 1), ring)
    caveat = "This is Ceph's SHEC with technique=single, which is not its default."
    if not is_within_ceph_limits(data_columns, redundancy):
        caveat += (
            f" Ceph stops at {CEPH_MOST_DATA_COLUMNS} data disks and {CEPH_MOST_COLUMNS} disks "
            "in all, so here its formula is continued."
        )
    return rival._replace(caveat=caveat)


def _disks_written(code: ArrayCode) -> Fraction:
    """The other disks that change with one data cell, on average."""
    equations, data = code.parity_equations(), code.data_cells() // code.rows
    parity = code.parity_cells() // code.rows
    reached = (equations[parity == disk].any(axis=0) & (data != disk) for disk in set(parity))
    return Fraction(sum(int(cells.sum()) for cells in reached), len(data))


def _reed_solomon(length: int, redundancy: int, ring: bool) -> Rival:
    """Any k disks give the rest and no fewer give any, and every parity depends on all the data."""
    profile, written = _profile(length, redundancy, ring, Counter()), Fraction(redundancy)
    return Rival(
        "reed-solomon",
        "Reed-Solomon",
        profile,
        lambda lost: len(lost) <= redundancy,
        length - redundancy,
        written,
        written,
    )


def _local_reconstruction(data_columns: int, redundancy: int, ring: bool) -> Rival:
    """The most durable LRC: two groups, each with a local parity, and maximally recoverable.

    The groups' disks alternate, between the global parities at both ends. A loss is fatal if the
    global parities cannot make up for all but one disk of each group (Huang et al. 2012).
    """
    length, shared = data_columns + redundancy, redundancy - 2
    middle = range(shared // 2, shared // 2 + data_columns + 2)
    groups = set(middle[::2]), set(middle[1::2])
    fatal: Counter[int] = Counter()
    for group in groups:
        fatal += _by_clusters([place not in group for place in range(length)], redundancy, ring)

    def survives(lost: Collection[int]) -> bool:
        return len(lost) - sum(not group.isdisjoint(lost) for group in groups) <= shared

    profile, written = _profile(length, redundancy, ring, fatal), Fraction(shared + 1)
    name = f"LRC({data_columns},2,{shared})"
    return Rival("lrc", name, profile, survives, len(groups[0]) - 1, written, written)


def _by_clusters(allowed: list[bool], size: int, ring: bool) -> Counter[int]:
    """The patterns of so many of the allowed places, by their clusters."""
    ways = Counter({(0, 0, False, False): 1})
    for place, is_allowed in enumerate(allowed):
        before, ways = ways, Counter()
        for (taken, runs, has_first, has_last), count in before.items():
            ways[taken, runs, has_first, False] += count
            if is_allowed and taken < size:
                ways[taken + 1, runs + (not has_last), has_first or place == 0, True] += count
    patterns: Counter[int] = Counter()
    for (taken, runs, has_first, has_last), count in ways.items():
        if taken == size:
            patterns[runs - (ring and has_first and has_last)] += count
    return patterns


def _profile(length: int, redundancy: int, ring: bool, fatal: Counter[int]) -> ErasureProfile:
    """That of a code whose only fatal patterns up to r are of r, with so many clusters."""
    counts = (
        PatternCount(size, clusters, fatal[clusters] if size == redundancy else 0, total, None)
        for size in range(1, redundancy + 1)
        for clusters in range(1, size + 1)
        if (total := count_patterns(length, size, clusters, ring))
    )
    return ErasureProfile(length, ring, tuple(counts))
