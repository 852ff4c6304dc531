"""Chains that put the columns of a given code into an order that meets a demand about racks.

A layout is the order: for each place, the column of the given code that stands there.
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from math import exp

import numpy as np

from parityforge.algebra.byte_field import BYTE_ORDER
from parityforge.algebra.field import Matrix
from parityforge.base.content import Json, JsonObject, proven
from parityforge.base.errors import InputError
from parityforge.checkers.erasure.by_racks import is_checkable, work_to_check
from parityforge.checkers.erasure.by_spans import fatal_with
from parityforge.checkers.erasure.demand import Demand
from parityforge.checkers.erasure.over_bytes import profile_over_bytes
from parityforge.constructions.array.repair_plan import repair_plan
from parityforge.constructions.array_code import data_disks
from parityforge.constructions.rc.demand_code import DemandCode
from parityforge.search.plan import Pulse
from parityforge.search.rc.chains import ChainKind, Leg, Merit
from parityforge.search.rc.topology.question import is_answer, question_of
from parityforge.search.rc.topology.refusal import forbidding_count

_SWAPS_PER_DISK = 400
_WORK_PER_LEG = 2 * 10**9
_HOTTEST, _COLDEST = 0.3, 0.03


class OrderChains(ChainKind):
    """A merit is the demanded losses that are fatal, and then the reads that leave a rack."""

    version = "order-1"

    def __init__(self, check: Matrix, parities: Sequence[int], demand: Demand) -> None:
        """What no order can change must already meet the demand."""
        self._check, self._parities, self._demand = check, parities, demand
        redundancy, self._length = check.shape
        self._question = question_of(self._length - redundancy, redundancy, demand)
        self.description = f"the orders of the columns of one code {self._question.words}"
        self._fatal_with = lru_cache(1 << 16)(self._count)
        self._repairs: list[list[int]] = []
        if problem := self._obstacle():
            raise InputError(f"No order of this code's columns can {demand.words}: {problem}.")
        if not is_checkable(self._length, redundancy, demand):
            raise InputError(f"The {demand.losses(self._length):,} losses are too many to check.")

    def _obstacle(self) -> str:
        check, demand = self._check, self._demand
        if count := forbidding_count(self._length - len(check), len(check), demand):
            return count
        profile = profile_over_bytes(check, demand.racks + demand.disks)
        if fatal := next((count for count in profile.counts if count.fatal), None):
            return f"it survives only any {fatal.erasures - 1} disks, in whatever racks they are"
        if not (demand.reads or demand.in_rack):
            return ""
        code = DemandCode(check, self._parities, Demand())
        plan = repair_plan(code)
        disks = range(self._length) if demand.repair_all else data_disks(code)
        most = min(demand.reads or self._length, self._size - 1 if demand.in_rack else self._length)
        for disk in disks:
            if (sources := plan.sources[disk]) is None:
                return f"its disk {disk} cannot be rebuilt at all"
            if len(sources) > most:
                return f"the cheapest repair known of its disk {disk} reads {len(sources)} disks"
        if demand.in_rack:
            groups = {frozenset([disk, *(plan.sources[disk] or ())]) for disk in disks}
            self._repairs = sorted(map(sorted, groups))
        return ""

    @property
    def _size(self) -> int:
        return self._demand.rack_size or self._length

    def _count(self, lost: frozenset[int]) -> int:
        return fatal_with(self._check, sorted(lost), self._demand.disks)[0]

    def _faults(self, order: list[int]) -> tuple[list[int], int]:
        """The fatal losses of each set of racks, and the disks that repairs read elsewhere."""
        demand = self._demand
        losses = demand.rack_losses(self._length) if demand.racks else ()
        fatal = [self._fatal_with(frozenset(order[place] for place in lost)) for lost in losses]
        rack = {disk: place // self._size for place, disk in enumerate(order)}
        spreads = (Counter(rack[disk] for disk in group) for group in self._repairs)
        return fatal, sum(spread.total() - max(spread.values()) for spread in spreads)

    def run_leg(self, seed: int, task: JsonObject, pulse: Pulse) -> Leg[JsonObject]:
        """Anneal by swaps. The first chain begins with the given order, and others at random."""
        chain, done, length = task["chain"], task.get("steps", 0), self._length
        generator = np.random.default_rng([seed, chain, done])
        first = generator.permutation(length).tolist() if chain else list(range(length))
        order, total = list(task.get("layout", first)), _SWAPS_PER_DISK * length
        end = min(
            total, done + 1 + _WORK_PER_LEG // work_to_check(length, len(self._check), self._demand)
        )
        energy, merit = self._energy(order)
        best: JsonObject = {"merit": merit, "layout": order}
        while done < end and any(best["merit"]):
            pulse()
            one, other = generator.integers(length, size=2).tolist()
            swapped, done = order.copy(), done + 1
            swapped[one], swapped[other] = order[other], order[one]
            after, merit = self._energy(swapped)
            heat = _HOTTEST * (_COLDEST / _HOTTEST) ** (done / total)
            if after <= energy or generator.random() < exp((energy - after) / heat):
                order, energy = swapped, after
                if merit < best["merit"]:
                    best = {"merit": merit, "layout": order}
        rest = {"chain": chain, "steps": done, "layout": order}
        return Leg(best, rest if done < total and any(best["merit"]) else None)

    def _energy(self, order: list[int]) -> tuple[float, Merit]:
        """The root makes mending one set of racks worth more than bettering several."""
        fatal, leaving = self._faults(order)
        return sum(count**0.5 for count in fatal) + 2 * leaving, [sum(fatal), leaving]

    def is_answer(self, merit: Merit) -> bool:
        return not any(merit)

    def code(self, layout: Json) -> DemandCode:
        parities = [layout.index(column) for column in self._parities]
        return DemandCode(self._check[:, layout], parities, self._demand)

    def accepts(self, parameters: JsonObject) -> bool:
        return is_answer(self._question, parameters)

    def rank(self, parameters: JsonObject) -> Sequence[float]:
        return [-proven(parameters["distance"])]

    def is_best(self, merit: Merit) -> bool:
        return False

    def is_enough(self, merit: Merit) -> bool:
        return self.is_answer(merit)

    def summary(self, merit: Merit | None, proven: bool) -> str:
        if merit is None:
            return "Found no order as yet."
        demand, total = self._demand, self._demand.losses(self._length)
        given = sum(self._faults(list(range(self._length)))[0])
        before = f" In the given order, {given:,} of those {total:,} losses are fatal."
        if self.is_answer(merit):
            return f"Found an order that can {demand.words}." + (before if demand.racks else "")
        left = f"{merit[0]:,} fatal losses" if merit[0] else "repairs that read another rack"
        text = f"Found no order that can {demand.words}: the best has {left}."
        return text + (before if demand.racks else "")

    def details(self, merit: Merit | None) -> JsonObject:
        details: JsonObject = {"field": BYTE_ORDER}
        if merit is not None and self._demand.racks:
            details |= {
                "rack_losses": self._demand.losses(self._length),
                "fatal_rack_losses": merit[0],
            }
        return details

    def layout_details(self, layout: Json) -> JsonObject:
        return {"order": layout}

    def warm_up(self) -> None:
        DemandCode(np.array([[1, 1, 1, 1], [1, 2, 3, 4]]), [2, 3], Demand()).check()
