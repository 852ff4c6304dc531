"""Refusing a demand that cannot be met, with the count that forbids it and the nearest that can."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import replace

from parityforge.base.errors import InputError
from parityforge.base.wording import counted
from parityforge.checkers.erasure.demand import Demand
from parityforge.search.rc import MOST_DISKS, MOST_PARITIES
from parityforge.search.rc.topology.space import Space, space_for


def required_space(data: int, redundancy: int, demand: Demand) -> Space:
    """The space to search. Only a count that holds of every linear code is called impossible."""
    size = f"{data} + {redundancy} disks"
    if count := forbidding_count(data, redundancy, demand):
        problem = f"No linear code of {size} can {demand.words}: {count}."
    elif isinstance(space := space_for(data, redundancy, demand), str):
        problem = (
            f"The search cannot make {size} {demand.words}, though it is not proven that no code "
            f"can: {space}."
        )
    else:
        return space
    raise InputError(f"{problem} {nearest_text(data, redundancy, demand)}")


def nearest_text(data: int, redundancy: int, demand: Demand) -> str:
    """A sentence on how to ask for less."""
    changes = ", or ".join(_nearest(data, redundancy, demand))
    return f"The nearest demand that can be met has {changes}."


def forbidding_count(data: int, redundancy: int, demand: Demand) -> str:
    """Why no linear code meets the demand; empty if no count here shows that."""
    length = data + redundancy
    if (largest := demand.largest_loss(length)) > redundancy:
        return f"that loses {largest} disks, and only {redundancy} are parities"
    racks = [len(rack) for rack in demand.racks_of(length)]
    reads = demand.reads or length
    if demand.in_rack:
        reads = min(reads, racks[0] - 1)
        if not reads or (demand.repair_all and racks[-1] == 1):
            return f"disk {length - 1} is alone in its rack"
    blocks = racks if demand.in_rack else [length]
    checks = [-(-block // (reads + 1)) for block in blocks] if demand.repair_all else []
    if (needed := max(sum(checks), -(-data // reads))) > redundancy:
        return f"repairs of {counted(reads, 'read')} take at least {needed} parities"
    # Gopalan, Huang, Simitci and Yekhanin 2012: d <= n - k - ceil(k / reads) + 2.
    groups = -(-data // reads)
    if (lost := demand.racks + demand.disks) > (most := redundancy - groups + 1):
        return (
            f"with {counted(reads, 'read')} some loss of {most + 1} disks is fatal, as at most "
            f"{redundancy} - ceil({data}/{reads}) + 1 = {most} are always survived, not {lost}"
        )
    if demand.in_rack and checks and (held := _most_data_left(racks, checks, demand)) < data:
        return f"each rack holds its own checks, so what is left can hold only {held} data disks"
    return ""


def _most_data_left(racks: list[int], checks: list[int], demand: Demand) -> int:
    """After the first racks are lost, and then the first disks that are left."""
    held, further = 0, demand.disks
    for size, own in list(zip(racks, checks, strict=True))[demand.racks :]:
        lost = min(size, further)
        held, further = held + size - max(own, lost), further - lost
    return held


def _can_be_met(data: int, redundancy: int, demand: Demand) -> bool:
    if forbidding_count(data, redundancy, demand):
        return False
    space = space_for(data, redundancy, demand)
    return isinstance(space, Space) and space.is_within_reach


def _first(values: range, holds: Callable[[int], bool]) -> int | None:
    """One for which it holds, and the first if it holds from there on."""
    place = bisect_left(values, True, key=holds)
    return values[place] if place < len(values) else None


def _nearest(data: int, redundancy: int, demand: Demand) -> list[str]:
    """Each change of one option that is enough, or else the options of a demand that always is."""
    if changes := list(_single_changes(data, redundancy, demand)):
        return changes
    if demand.racks:
        disks = min(redundancy, demand.largest_loss(data + redundancy))
        for fewer in range(disks, 0, -1):
            if _can_be_met(data, redundancy, replace(demand, racks=0, disks=fewer)):
                return [f"--survive-racks 0 with --survive-disks {fewer}"]
    disks = max(1, min(redundancy, demand.racks + demand.disks))
    plain = Demand(disks, repair_all=demand.repair_all)
    reads = _first(
        range(demand.reads or data, data + 1),
        lambda reads: _can_be_met(data, redundancy, replace(plain, reads=reads)),
    )
    racks = ", and no racks" if demand.rack_size else ""
    return [f"--survive-disks {disks} with --repair-reads {reads or data}{racks}"]


def _single_changes(data: int, redundancy: int, demand: Demand) -> Iterator[str]:
    def is_met(changed: Demand) -> bool:
        return _can_be_met(data, redundancy, changed)

    fewer = range(min(redundancy, demand.disks - 1), -1 if demand.racks else 0, -1)
    if (disks := _first(fewer, lambda n: is_met(replace(demand, disks=n)))) is not None:
        yield f"--survive-disks {disks}"
    fewer = range(min(redundancy, demand.racks - 1), 0, -1)
    if racks := _first(fewer, lambda n: is_met(replace(demand, racks=n))):
        yield f"--survive-racks {racks}"
    more = range((demand.reads or data) + 1, data + 1)
    if reads := _first(more, lambda n: is_met(replace(demand, reads=n))):
        yield f"--repair-reads {reads}"
    more = range(redundancy + 1, min(MOST_PARITIES, MOST_DISKS - data) + 1)
    if parities := next((n for n in more if _can_be_met(data, n, demand)), None):
        yield f"--redundancy {parities}"
    fewer = range(min(redundancy, (demand.rack_size or 0) - 1) if demand.racks else 0, 1, -1)
    if size := next((n for n in fewer if is_met(replace(demand, rack_size=n))), None):
        yield f"--rack-size {size}"
    if demand.repair_all and is_met(replace(demand, repair_all=False)):
        yield "no --repair-all"
    if demand.in_rack and (anywhere := replace(demand, in_rack=False)).words and is_met(anywhere):
        yield "no --repair-in-rack" + ("" if demand.racks else " with --survive-racks 0")
