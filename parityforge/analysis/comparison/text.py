"""A comparison in words: its table, and where the code loses and wins."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from parityforge.analysis.mttdl.chain import DiskRates, rates_text
from parityforge.base.content import Json, JsonObject, is_bounds, proven
from parityforge.base.wording import counted, percentage, value_text

_RACK_LOSSES = {(1, 0): "a rack", (1, 1): "a rack and a disk", (2, 0): "two racks"}
_REPAIRS = {"repair_reads": "a data disk", "repair_reads_all": "any disk, parity too"}


class _Cost(NamedTuple):
    """A figure of which less is better."""

    name: str
    of: Callable[[JsonObject], Json]


def comparison_table(comparison: JsonObject) -> tuple[list[str], list[list[str]]]:
    """The headings and the rows, with a column for each code."""
    codes = comparison["codes"]
    first = min(min(proven(code["distance"]) for code in codes), comparison["redundancy"])
    columns = [dict(_cells(code, first)) for code in codes]
    rows = [[label, *(column[label] for column in columns)] for label in columns[0]]
    return ["", *(code["name"] for code in codes)], rows


def _cells(code: JsonObject, first: int) -> Iterator[tuple[str, str]]:
    sure = counted(proven(code["distance"]) - 1, "disk")
    yield "always survives the loss of", f"at least {sure}" if is_bounds(code["distance"]) else sure
    for loss in code["losses"][first - 1 :]:
        label = f"survives {counted(loss['erasures'], 'lost disk')}"
        yield label, _survived(_known(loss, "fatal"), loss["total"])
        if total := loss["total_clustered"]:
            yield f"{label}, clustered", _survived(_known(loss, "fatal_clustered"), total)
    for loss in code["racks"]:
        survived = f"{loss['total'] - loss['fatal']:,} of {loss['total']:,}"
        yield f"survives {_RACK_LOSSES[loss['racks'], loss['disks']]}", survived
    for key, disk in _REPAIRS.items():
        reads = code[key]
        yield f"disks read to repair {disk}", "no repair" if reads is None else value_text(reads)
    yield "parity disks written for an update", f"{code['parities_written']:.3g}"
    yield "parity bytes written for a byte", f"{code['update_cost']:.3g}"
    yield "hours to rebuild a disk, on average", f"{code['rebuild_hours']:.4g}"
    yield "chance of loss in a year", _figure(_known(code, "annual_loss_probability"))
    yield (
        "nines of durability",
        f"{code['nines']} (est.)" if code["estimated"] else str(code["nines"]),
    )
    for kind in code["mttdl_hours"]:
        yield f"MTTDL in hours, {kind} failures", _figure(_mttdl(code, kind))


def _known(figures: JsonObject, key: str) -> Json:
    """A figure, or if it is an estimate, its interval as a list."""
    return figures.get(f"{key}_interval", figures[key])


def _mttdl(code: JsonObject, kind: str) -> Json:
    return _known(code, "mttdl_hours")[kind]


def _survived(fatal: Json, total: int) -> str:
    if isinstance(fatal, list):
        return f"est. {percentage(total - sum(fatal) // 2, total)} ({_range(fatal)} fatal)"
    if not fatal:
        return "all"
    return f"{percentage(total - fatal, total)} ({fatal:,} fatal)"


def notes(comparison: JsonObject) -> Iterator[str]:
    """What the table assumes, as sentences."""
    year, codes = comparison["annual_loss"], comparison["codes"]
    yield (
        f"The chance of loss is for an annual failure rate of {100 * year['afr']:.6g}%, disks of "
        f"{year['disk_tb']:g} TB, and rebuilds that read {year['rebuild_mb_per_s']:g} MB/s. "
        f"Its model is {year['model']}."
    )
    yield (
        "The MTTDL is the mean time to data loss in the chains of Cassuto 2008, which repair every "
        f"code equally fast. {rates_text(DiskRates(**comparison['rates']))}"
    )
    if ideal := [code["name"] for code in codes if code["kind"] in ("lrc", "covering-lrc")]:
        yield (
            f"For {_listed(ideal)}, only the losses that the groups force are counted as fatal. "
            "A real code over GF(256) may lose more."
        )
    if sampled := [code["name"] for code in codes if code["estimated"]]:
        yield (
            f"The larger losses of {_listed(sampled)} are too many to count, and were sampled. "
            'Figures marked "est." are estimates, whose ranges come from 95% intervals.'
        )


def verdict(code: JsonObject, rival: JsonObject) -> str:
    """Where a code loses to a rival, where it wins, and the rival's caveat if it has one."""
    return " ".join(filter(None, [_losses_and_wins(code, rival), rival["caveat"]]))


def _losses_and_wins(code: JsonObject, rival: JsonObject) -> str:
    losses, wins = [], []
    for cost in _costs(code, rival):
        ours, theirs = cost.of(code), cost.of(rival)
        text = f"{cost.name} ({_figure(ours)} against {_figure(theirs)})"
        if _figure(ours) == _figure(theirs):
            continue
        if _ends(ours)[0] > _ends(theirs)[1]:
            losses.append(text)
        elif _ends(ours)[1] < _ends(theirs)[0]:
            wins.append(text)
    start = f"Against {rival['name']}, this code"
    if not losses and not wins:
        return f"{start} neither loses nor wins."
    lost = f"loses on {_listed(losses)}" if losses else "loses nowhere"
    won = f"on {_listed(wins)}" if wins else "nowhere"
    return f"{start} {lost}. It wins {won}.{_trade(code, rival)}"


def _trade(code: JsonObject, rival: JsonObject) -> str:
    """The gist, if one of the two is more durable and the other is cheaper."""
    for one, other, words in (
        (code, rival, " It trades durability for cheaper {}."),
        (rival, code, " It pays for its durability with dearer {}."),
    ):
        cheaper = ["updates"] if one["update_cost"] < other["update_cost"] else []
        reads = one["repair_reads"], other["repair_reads"]
        if None not in reads and _ends(reads[0])[1] < _ends(reads[1])[0]:
            cheaper.append("repairs")
        if cheaper and _is_less_durable(one, other):
            return words.format(_listed(cheaper))
    return ""


def _is_less_durable(one: JsonObject, other: JsonObject) -> bool:
    """In both models."""
    risks = [_ends(_known(code, "annual_loss_probability")) for code in (one, other)]
    hours = [_ends(_mttdl(code, "random")) for code in (one, other)]
    return risks[0][0] > risks[1][1] and hours[0][1] < hours[1][0]


def _costs(code: JsonObject, rival: JsonObject) -> Iterator[_Cost]:
    """The losses of each kind, and then the costs."""

    def entry(key: str, place: int, name: str) -> Callable[[JsonObject], Json]:
        return lambda row: _known(row[key][place], name)

    for place, loss in enumerate(code["losses"]):
        disks = counted(loss["erasures"], "disk")
        yield _Cost(f"fatal losses of {disks}", entry("losses", place, "fatal"))
    yield _Cost(f"fatal clustered losses of {disks}", entry("losses", -1, "fatal_clustered"))
    for place, loss in enumerate(code["racks"]):
        racks = _RACK_LOSSES[loss["racks"], loss["disks"]]
        yield _Cost(f"fatal losses of {racks}", entry("racks", place, "fatal"))
    if code["repair_reads"] is not None:
        yield _Cost("disks read for a repair", lambda row: row["repair_reads"])
    if code["repair_reads_all"] is not None and any(
        row["repair_reads_all"] != row["repair_reads"] for row in (code, rival)
    ):
        yield _Cost("disks read to repair any disk", lambda row: row["repair_reads_all"])
    yield _Cost("parity disks written", lambda row: row["parities_written"])
    if any(row["update_cost"] != row["parities_written"] for row in (code, rival)):
        yield _Cost("parity bytes written", lambda row: row["update_cost"])
    yield _Cost("the chance of loss in a year", lambda row: _known(row, "annual_loss_probability"))


def _ends(value: Json) -> tuple[float, float]:
    if isinstance(value, list):
        return value[0], value[1]
    return (value["lower"], value["upper"]) if is_bounds(value) else (value, value)


def _figure(value: Json) -> str:
    if isinstance(value, list):
        return f"est. {_range(value)}"
    if is_bounds(value):
        return value_text(value)
    return f"{value:,}" if isinstance(value, int) else f"{value:.3g}"


def _range(ends: list[float]) -> str:
    return f"{ends[0]:.3g} to {ends[1]:.3g}"


def _listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
