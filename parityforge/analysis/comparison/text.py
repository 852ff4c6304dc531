"""A comparison in words: its table, and where the code loses and wins."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from parityforge.base.content import Json, JsonObject, is_bounds
from parityforge.base.wording import counted, percentage, value_text

_RACK_LOSSES = {(1, 0): "a rack", (1, 1): "a rack and a disk", (2, 0): "two racks"}


class _Cost(NamedTuple):
    """A figure of which less is better."""

    name: str
    of: Callable[[JsonObject], Json]


def comparison_table(comparison: JsonObject) -> tuple[list[str], list[list[str]]]:
    """The headings and the rows, with a column for each code."""
    codes = comparison["codes"]
    first = min(min(code["distance"] for code in codes), comparison["redundancy"])
    columns = [dict(_cells(code, first)) for code in codes]
    rows = [[label, *(column[label] for column in columns)] for label in columns[0]]
    return ["", *(code["name"] for code in codes)], rows


def _cells(code: JsonObject, first: int) -> Iterator[tuple[str, str]]:
    yield "always survives the loss of", counted(code["distance"] - 1, "disk")
    for loss in code["losses"][first - 1 :]:
        label = f"survives {counted(loss['erasures'], 'lost disk')}"
        yield label, _survived(loss["fatal"], loss["total"])
        if loss["total_clustered"]:
            yield f"{label}, clustered", _survived(loss["fatal_clustered"], loss["total_clustered"])
    for loss in code["racks"]:
        survived = f"{loss['total'] - loss['fatal']:,} of {loss['total']:,}"
        yield f"survives {_RACK_LOSSES[loss['racks'], loss['disks']]}", survived
    reads = code["repair_reads"]
    yield "disks read to repair one", "no repair" if reads is None else value_text(reads)
    yield "parity disks written for an update", f"{code['parities_written']:.3g}"
    yield "parity bytes written for a byte", f"{code['update_cost']:.3g}"
    for kind, hours in code["mttdl_hours"].items():
        yield f"MTTDL in hours, {kind} failures", f"{hours:.3g}"


def _survived(fatal: int, total: int) -> str:
    return f"{percentage(total - fatal, total)} ({fatal:,} fatal)" if fatal else "all"


def verdict(code: JsonObject, rival: JsonObject) -> str:
    """Where a code loses to a rival, where it wins, and the rival's caveat if it has one."""
    return " ".join(filter(None, [_losses_and_wins(code, rival), rival["caveat"]]))


def _losses_and_wins(code: JsonObject, rival: JsonObject) -> str:
    losses, wins = [], []
    for cost in _costs(code, rival):
        ours, theirs = cost.of(code), cost.of(rival)
        text = f"{cost.name} ({_figure(ours)} against {_figure(theirs)})"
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
        if cheaper and one["mttdl_hours"]["random"] < other["mttdl_hours"]["random"]:
            return words.format(_listed(cheaper))
    return ""


def _costs(code: JsonObject, rival: JsonObject) -> Iterator[_Cost]:
    """The losses of each kind, and then the costs."""

    def entry(key: str, place: int, name: str) -> Callable[[JsonObject], Json]:
        return lambda row: row[key][place][name]

    for place, loss in enumerate(code["losses"]):
        disks = counted(loss["erasures"], "disk")
        yield _Cost(f"fatal losses of {disks}", entry("losses", place, "fatal"))
    yield _Cost(f"fatal clustered losses of {disks}", entry("losses", -1, "fatal_clustered"))
    for place, loss in enumerate(code["racks"]):
        racks = _RACK_LOSSES[loss["racks"], loss["disks"]]
        yield _Cost(f"fatal losses of {racks}", entry("racks", place, "fatal"))
    if code["repair_reads"] is not None:
        yield _Cost("disks read for a repair", lambda row: row["repair_reads"])
    yield _Cost("parity disks written", lambda row: row["parities_written"])
    if any(row["update_cost"] != row["parities_written"] for row in (code, rival)):
        yield _Cost("parity bytes written", lambda row: row["update_cost"])


def _ends(value: Json) -> tuple[float, float]:
    return (value["lower"], value["upper"]) if is_bounds(value) else (value, value)


def _figure(value: Json) -> str:
    if is_bounds(value):
        return value_text(value)
    return f"{value:,}" if isinstance(value, int) else f"{value:.3g}"


def _listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
