"""The chains for a demand, as the plan of chains sees them."""

from collections import Counter
from collections.abc import Sequence
from math import comb

import numpy as np

from parityforge.algebra.byte_field import BYTE_ORDER
from parityforge.base.content import Json, JsonObject
from parityforge.base.wording import counted
from parityforge.checkers.erasure.demand import Demand
from parityforge.constructions.rc.demand_code import DemandCode
from parityforge.search.plan import Pulse
from parityforge.search.rc.chains import ChainKind, Leg, Merit
from parityforge.search.rc.topology.chain import open_size, run_leg
from parityforge.search.rc.topology.moves import fatal_at
from parityforge.search.rc.topology.question import is_answer, losses_by_size, question_of
from parityforge.search.rc.topology.refusal import nearest_text
from parityforge.search.rc.topology.space import Space


class DemandChains(ChainKind):
    """A merit is that of a `Score`. The run ends with a code whose counts no move can lower."""

    version = "demand-1"

    def __init__(self, space: Space) -> None:
        self._space, redundancy = space, space.groups.redundancy
        self._question = question_of(space.length - redundancy, redundancy, space.demand)
        self.description = (
            f"codes over GF({BYTE_ORDER}) {self._question.words}, with {_groups_text(space)}"
        )

    def run_leg(self, seed: int, task: JsonObject, pulse: Pulse) -> Leg[JsonObject]:
        return run_leg(self._space, seed, task, pulse)

    def code(self, layout: Json) -> DemandCode:
        return self._space.code(np.array(layout, dtype=np.uint8))

    def accepts(self, parameters: JsonObject) -> bool:
        return is_answer(self._question, parameters)

    def rank(self, parameters: JsonObject) -> Sequence[float]:
        return losses_by_size(parameters)

    def is_best(self, merit: Merit) -> bool:
        return merit[:-1] == self._space.groups.forced

    def is_enough(self, merit: Merit) -> bool:
        return open_size(self._space, merit[:-1]) is None

    def summary(self, merit: Merit | None, proven: bool) -> str:
        space = self._space
        if merit is None and space.is_within_reach:
            return "Found no code as yet."
        if merit is None:
            redundancy = space.groups.redundancy
            return (
                f"Found no code as yet. GF({BYTE_ORDER}) may be too small for all "
                f"{space.demand.losses(space.length):,} losses to be survived. "
                + nearest_text(space.length - redundancy, redundancy, space.demand)
            )
        text = f"Found a code {self._question.words}. It has {_groups_text(space)}"
        counts = merit[:-1]
        sizes = [size for size, fatal in enumerate(counts, start=1) if fatal][:2]
        if not sizes:
            text += f", and no loss of up to {counted(len(counts), 'disk')} is fatal."
            return text if proven else f"{text} Larger losses are too many to search by."
        shares = (
            f"{counts[size - 1]:,} of the {comb(space.length, size):,} losses of {size}"
            for size in sizes
        )
        text += f". It fails on {' and '.join(shares)}, and on no smaller loss."
        if proven:
            return f"{text} It is maximally recoverable: no code with these groups loses fewer."
        forced = " and ".join(f"{space.groups.forced[size - 1]:,}" for size in sizes)
        return f"{text} The groups alone force {forced}."

    def details(self, merit: Merit | None) -> JsonObject:
        groups = self._space.groups
        details = {
            "field": BYTE_ORDER,
            "groups": groups.sizes,
            "least_fatal_by_size": groups.forced,
        }
        return details if merit is None else details | {"fatal_by_size": merit[:-1]}

    def warm_up(self) -> None:
        check = np.array([[1, 1, 1, 1], [1, 2, 3, 4]], dtype=np.uint8)
        DemandCode(check, [2, 3], Demand()).check()
        if not self._space.is_wide:
            fatal_at(check, 0, (0, 1), [((), 2)])


def _groups_text(space: Space) -> str:
    groups = space.groups
    if not groups.count:
        return "no local groups"
    sizes = Counter(sorted(groups.sizes, reverse=True)).items()
    text = " and ".join(f"{counted(count, 'local group')} of {size}" for size, count in sizes)
    if shared := sum(len(disk) > 1 for disk in groups.disks):
        text += f", which share {counted(shared, 'disk')}"
    return text
