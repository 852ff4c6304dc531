"""The codes of one size that are compared, each with its profile and costs."""

from collections import Counter
from collections.abc import Callable, Collection
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from parityforge.analysis.comparison.local_groups import Layout, covering_groups, data_groups
from parityforge.base.content import Json, is_bounds
from parityforge.checkers.erasure.profile import ErasureProfile
from parityforge.constructions.array.measures import erasure_profile, is_correctable, update_costs
from parityforge.constructions.array.repair_plan import repair_figures, repair_plan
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
    repair_reads_all: Json
    disk_reads: list[int]
    """Of the repair of each disk that can be repaired alone."""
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
    if groups := _like_groups(length, redundancy, rivals[0].repair_reads or count):
        rivals.append(_covering(length, redundancy, groups, ring))
    if redundancy >= 3 and has_shec(count, redundancy):
        rivals.append(_shingled(count, redundancy, ring))
    return rivals


def _measured(kind: str, name: str, code: ArrayCode, ring: bool) -> Rival:
    profile = erasure_profile(code, ring=ring, estimate=True)
    reads = repair_figures(code, None if profile.samples else profile.fatal(code.redundancy))
    each = [len(sources) for sources in repair_plan(code).sources if sources is not None]
    return Rival(
        kind,
        name,
        profile,
        partial(is_correctable, code),
        reads["repair_reads"],
        reads["repair_reads_all"],
        each,
        update_costs(code)[0],
        _disks_written(code),
    )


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
    layout, reads = Layout([None] * length, redundancy), [length - redundancy] * length
    written = Fraction(redundancy)
    return _laid_out("reed-solomon", "Reed-Solomon", layout, ring, reads, reads[0], written)


def _local_reconstruction(data_columns: int, redundancy: int, ring: bool) -> Rival:
    """Azure's LRC, with two groups of data disks. A global parity is rebuilt from all the data."""
    layout = data_groups(data_columns, redundancy)
    sizes, shared = Counter(layout.groups), layout.global_checks
    reads = [data_columns if group is None else sizes[group] - 1 for group in layout.groups]
    name = f"LRC({data_columns},2,{shared})"
    return _laid_out("lrc", name, layout, ring, reads, sizes[0] - 1, Fraction(shared + 1))


def _like_groups(length: int, redundancy: int, reads: Json) -> int | None:
    """The count of covering groups whose repairs come nearest to so many reads, if any will do."""
    wanted = reads["upper"] if is_bounds(reads) else reads
    own = {count: -(-length // count) - 1 for count in range(2, min(redundancy, length // 2 + 1))}
    useful = [count for count in own if own[count] < length - redundancy]
    return min(useful, key=lambda count: abs(own[count] - wanted), default=None)


def _covering(length: int, redundancy: int, count: int, ring: bool) -> Rival:
    """An LRC whose groups hold every disk, with the global parities in as few as can be.

    A write changes the global parities, the local ones of their groups, and that of its own group.
    """
    layout = covering_groups(length, redundancy, count)
    sizes, shared = Counter(layout.groups), layout.global_checks
    left, holders, apart, data_reads = shared, 0, 0, 0
    for size in sorted(sizes.values(), reverse=True):
        held = min(left, size - 1)
        left, holders = left - held, holders + (held > 0)
        apart += 0 if held else size - 1
        data_reads = max(data_reads, size - 1 if held < size - 1 else 0)
    written = shared + holders + Fraction(apart, length - redundancy)
    name = f"covering LRC({length - redundancy},{count},{shared})"
    reads = [sizes[group] - 1 for group in layout.groups]
    return _laid_out("covering-lrc", name, layout, ring, reads, data_reads, written)


def _laid_out(
    kind: str,
    name: str,
    layout: Layout,
    ring: bool,
    reads: list[int],
    data_reads: int,
    written: Fraction,
) -> Rival:
    profile = layout.profile(layout.global_checks + len(set(layout.groups) - {None}), ring)
    return Rival(
        kind, name, profile, layout.survives, data_reads, max(reads), reads, written, written
    )
