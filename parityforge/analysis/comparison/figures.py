"""The figures of a comparison, as plain data."""

from collections.abc import Iterable
from dataclasses import asdict
from itertools import combinations
from operator import index

from parityforge.analysis.comparison.rivals import Rival, rivals_of
from parityforge.analysis.comparison.text import verdict
from parityforge.analysis.mttdl.chain import DiskRates, Tolerance, solve_chains
from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError
from parityforge.constructions.array.measures import require_array_code
from parityforge.constructions.code import Code


def compare(
    code: Code, *, rack_size: int | None = None, rates: DiskRates | None = None, ring: bool = False
) -> JsonObject:
    """An array code beside Reed-Solomon, an LRC, RC and Ceph's SHEC, all of its own size.

    ``codes`` has the figures of each, the code's own first, and ``verdicts`` says in words where
    it loses and wins. A rack is ``rack_size`` consecutive disks.

    >>> from parityforge.constructions.rc.published import rc
    >>> for row in compare(rc(11))["codes"][1:]:
    ...     print(row["name"], row["losses"][-1]["fatal"], row["repair_reads"])
    Reed-Solomon 0 22
    LRC(22,2,2) 2002 11
    SHEC(22,4,3) 432 16
    """
    array, rates = require_array_code(code), rates or DiskRates()
    if not array.redundancy:
        raise InputError("This code has less than one disk of parity, so nothing is of its size.")
    if rack_size is not None and not 1 <= index(rack_size) <= array.length:
        raise InputError(f"A rack holds 1 to {array.length} of this code's disks, not {rack_size}.")
    rows = [_row(rival, rack_size, rates) for rival in rivals_of(array, ring)]
    return {
        "id": code.id,
        "length": array.length,
        "data_columns": array.length - array.redundancy,
        "redundancy": array.redundancy,
        "rack_size": rack_size and index(rack_size),
        "ring": ring,
        "rates": asdict(rates),
        "codes": rows,
        "verdicts": [verdict(rows[0], row) for row in rows[1:]],
    }


def _row(rival: Rival, rack_size: int | None, rates: DiskRates) -> JsonObject:
    profile = rival.profile
    sizes = range(1, profile.most_erasures + 1)
    return {
        "name": rival.name,
        "kind": rival.kind,
        "caveat": rival.caveat,
        "distance": next((size for size in sizes if profile.fatal(size)), sizes.stop),
        "losses": [
            {
                "erasures": size,
                "fatal": profile.fatal(size),
                "total": profile.total(size),
                "fatal_clustered": profile.fatal(size, clustered=True),
                "total_clustered": profile.total(size, clustered=True),
            }
            for size in sizes
        ],
        "racks": _rack_losses(rival, rack_size) if rack_size else [],
        "repair_reads": rival.repair_reads,
        "parities_written": float(rival.parities_written),
        "update_cost": float(rival.update_cost),
        "mttdl_hours": solve_chains(Tolerance.of(profile), rates)._asdict(),
    }


def _rack_losses(rival: Rival, size: int) -> list[JsonObject]:
    """One rack; and where the parities could allow it, a rack and any disk, and two racks."""
    disks, most = range(rival.profile.length), rival.profile.most_erasures
    racks = [list(disks[start : start + size]) for start in disks[::size]]
    kinds: dict[tuple[int, int], Iterable[list[int]]] = {(1, 0): racks}
    if 1 < size < most:
        kinds[1, 1] = ([*rack, disk] for rack in racks for disk in disks if disk not in rack)
    if size > 1 and 2 * size <= most:
        kinds[2, 0] = (one + other for one, other in combinations(racks, 2))
    rows = []
    for (whole, further), losses in kinds.items():
        fates = [len(lost) <= most and rival.survives(lost) for lost in losses]
        counts = {"fatal": fates.count(False), "total": len(fates)}
        rows.append({"racks": whole, "disks": further} | counts)
    return rows
