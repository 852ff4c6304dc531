"""The chains over GF(256), whose codes ISA-L takes."""

from collections import Counter
from collections.abc import Sequence
from math import comb

import numpy as np

from parityforge.algebra.byte_field import BYTE_ORDER
from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.base.wording import counted
from parityforge.constructions.rc.byte_code import ByteRcCode
from parityforge.search.plan import Pulse
from parityforge.search.rc.chains import ChainKind, Leg, Merit, found_text, share_text
from parityforge.search.rc.groups import keeps_to_cap
from parityforge.search.rc.over_bytes.chain import ByteSpace, run_leg, warm_up_chains
from parityforge.search.rc.over_bytes.zeros import reads_of

_MOST_PATTERNS = 2 * 10**8


class ByteChains(ChainKind):
    """Chains that anneal the coefficients. A merit is the fatal clustered patterns, and then all.

    The run ends with the first code that is maximally recoverable and has the best merit so far.
    """

    version = "bytes-1"

    def __init__(self, space: ByteSpace, repair_reads: int | None, constituents: int) -> None:
        self.space, self._cap, self._constituents = space, repair_reads, constituents
        self._patterns = comb(space.length, space.redundancy)
        if self._patterns > _MOST_PATTERNS:
            raise InputError(
                f"{len(space.feeds)} data columns are past the limit for {space.redundancy} "
                f"parities: their {self._patterns:,} patterns take too long to count."
            )
        self.description = _describe(space)

    def run_leg(self, seed: int, task: JsonObject, pulse: Pulse) -> Leg[JsonObject]:
        return run_leg(self.space, seed, task, pulse)

    def code(self, layout: Json) -> ByteRcCode:
        return self.space.code(np.array(layout))

    def accepts(self, parameters: JsonObject) -> bool:
        space, places = self.space, self.space.parity_positions
        return bool(
            (parameters["length"], parameters["redundancy"]) == (space.length, space.redundancy)
            and "fatal" in parameters
            and parameters["constituents"] <= self._constituents
            and parameters["distance"] > space.correctable
            and parameters["parities_per_column"] == len(space.feeds[0])
            and keeps_to_cap(parameters, self._cap)
            and (places is None or tuple(parameters["parity_positions"]) == places)
        )

    def rank(self, parameters: JsonObject) -> Sequence[float]:
        return [parameters[name] for name in ("fatal_clustered", "fatal", "update_cost")]

    def is_best(self, merit: Merit) -> bool:
        return merit == [0, self.space.forced]

    def is_enough(self, merit: Merit) -> bool:
        return merit[1] == self.space.forced

    def summary(self, merit: Merit | None, proven: bool) -> str:
        if merit is None:
            return "Found no code as yet."
        space, total, forced = self.space, self._patterns, self.space.forced
        clustered, fatal = merit
        limit = f"Its zeros alone make {forced:,} fatal ({share_text(forced, total)})"
        if fatal == forced:
            limit = "It is maximally recoverable: no code with its zeros loses fewer"
        if space.correctable < space.redundancy - 1:
            limit += f". Its distance is only {space.correctable + 1}"
        return (
            f"{found_text(space.redundancy, total, fatal, clustered)}. A data disk is rebuilt from "
            f"{counted(reads_of(space.feeds), 'other')}. {limit}."
        )

    def details(self, merit: Merit | None) -> JsonObject:
        space, total = self.space, self._patterns
        details: JsonObject = {"field": BYTE_ORDER, "patterns": total, "least_fatal": space.forced}
        if merit is not None:
            clustered, fatal = merit
            details |= {
                "fatal": fatal,
                "fatal_clustered": clustered,
                "maximally_recoverable": fatal == space.forced,
                "update_cost": len(space.feeds[0]),
            }
        return details

    def warm_up(self) -> None:
        ByteRcCode([[1, 1, 0]]).check()
        warm_up_chains()


def _describe(space: ByteSpace) -> str:
    sizes = ", ".join(map(str, Counter(space.feeds).values()))
    words = (
        f"codes over GF({BYTE_ORDER}) with {counted(len(space.feeds), 'data column')} in groups "
        f"of {sizes}, each feeding its own {len(space.feeds[0])} of {space.redundancy} parities"
    )
    if space.parity_positions:
        words += f", with parities at {', '.join(map(str, space.parity_positions))}"
    return f"{words}, that correct any {counted(space.correctable, 'erasure')}"
