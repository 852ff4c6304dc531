"""The figures of a comparison, as plain data."""

from collections.abc import Iterable
from dataclasses import asdict
from itertools import combinations
from operator import index
from statistics import fmean

from parityforge.analysis.comparison.rivals import Rival, rivals_of
from parityforge.analysis.comparison.text import notes, verdict
from parityforge.analysis.mttdl.chain import DiskRates, Tolerance, solve_chains
from parityforge.analysis.mttdl.year import (
    AFR,
    DISK_TB,
    MODEL,
    REBUILD_MB_PER_S,
    Disks,
    annual_loss,
    nines,
)
from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.checkers.erasure.profile import ErasureProfile
from parityforge.constructions.array.measures import require_array_code
from parityforge.constructions.code import Code


def compare(
    code: Code,
    *,
    rack_size: int | None = None,
    rates: DiskRates | None = None,
    ring: bool = False,
    afr: float = AFR,
    disk_tb: float = DISK_TB,
    rebuild_mb_per_s: float = REBUILD_MB_PER_S,
) -> JsonObject:
    """An array code beside Reed-Solomon, two LRCs, RC and Ceph's SHEC, all of its own size.

    ``codes`` has the figures of each, the code's own first, and ``verdicts`` says in words where
    it loses and wins. A rack is ``rack_size`` consecutive disks. ``rates`` give the MTTDL, and the
    last three the chance of a loss in a year. The figures of a code whose losses were sampled are
    ``estimated``, and have intervals.

    >>> from parityforge.constructions.rc.published import rc
    >>> for row in compare(rc(11))["codes"][1:]:
    ...     print(row["name"], row["losses"][-1]["fatal"], row["repair_reads"])
    Reed-Solomon 0 22
    LRC(22,2,2) 2002 11
    covering LRC(22,2,2) 1430 12
    SHEC(22,4,3) 432 16
    """
    array, rates = require_array_code(code), rates or DiskRates()
    if not array.redundancy:
        raise InputError("This code has less than one disk of parity, so nothing is of its size.")
    if rack_size is not None and not 1 <= index(rack_size) <= array.length:
        raise InputError(f"A rack holds 1 to {array.length} of this code's disks, not {rack_size}.")
    disks = Disks(float(afr), float(disk_tb), float(rebuild_mb_per_s))
    rows = [_row(rival, rack_size, rates, disks) for rival in rivals_of(array, ring)]
    result = {
        "id": code.id,
        "length": array.length,
        "data_columns": array.length - array.redundancy,
        "redundancy": array.redundancy,
        "rack_size": rack_size and index(rack_size),
        "ring": ring,
        "rates": asdict(rates),
        "annual_loss": {**asdict(disks), "model": MODEL},
        "codes": rows,
        "verdicts": [verdict(rows[0], row) for row in rows[1:]],
    }
    return result | {"notes": list(notes(result))}


def _row(rival: Rival, rack_size: int | None, rates: DiskRates, disks: Disks) -> JsonObject:
    profile, tolerance = rival.profile, Tolerance.of(rival.profile)
    hours = solve_chains(tolerance, rates)
    row = {
        "name": rival.name,
        "kind": rival.kind,
        "caveat": rival.caveat,
        "estimated": bool(profile.samples),
        "distance": _distance(profile),
        "losses": [_losses(profile, size) for size in range(1, profile.most_erasures + 1)],
        "racks": _rack_losses(rival, rack_size) if rack_size else [],
        "repair_reads": rival.repair_reads,
        "repair_reads_all": rival.repair_reads_all,
        "parities_written": float(rival.parities_written),
        "update_cost": float(rival.update_cost),
        "mttdl_hours": hours._asdict(),
    }
    if hours.interval:
        row["mttdl_hours_interval"] = hours.interval
    return row | _year(rival, tolerance, disks)


def _distance(profile: ErasureProfile) -> Json:
    """A fatal loss that was drawn proves an upper bound."""
    sizes = range(1, profile.most_erasures + 1)
    upper = next((size for size in sizes if profile.fatal(size)), sizes.stop)
    lower = profile.most_counted + 1
    return upper if upper <= lower else {"lower": lower, "upper": upper}


def _losses(profile: ErasureProfile, size: int) -> JsonObject:
    losses: JsonObject = {
        "erasures": size,
        "fatal": profile.fatal(size),
        "total": profile.total(size),
        "fatal_clustered": profile.fatal(size, clustered=True),
        "total_clustered": profile.total(size, clustered=True),
    }
    if size > profile.most_counted:
        losses["estimated"] = True
        losses["fatal_interval"] = list(profile.fatal_interval(size))
        losses["fatal_clustered_interval"] = list(profile.fatal_interval(size, clustered=True))
    return losses


def _year(rival: Rival, tolerance: Tolerance, disks: Disks) -> JsonObject:
    """The nines of an estimate are those of the worse end of its interval."""
    length = rival.profile.length
    whole = max([length - rival.profile.most_erasures, *rival.disk_reads])
    alone = fmean(rival.disk_reads or [whole])
    chances = [
        annual_loss(length, shares.overall, (alone, whole), disks)
        for shares in (tolerance, *tolerance.ends)
    ]
    year: JsonObject = {
        "rebuild_hours": disks.rebuild_hours(alone),
        "annual_loss_probability": chances[0],
        "nines": nines(max(chances)),
    }
    if tolerance.ends:
        year["annual_loss_probability_interval"] = [min(chances), max(chances)]
    return year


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
