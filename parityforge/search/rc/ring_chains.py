"""The chains over R_p, whose codes need XORs alone."""

from collections.abc import Sequence
from fractions import Fraction
from math import comb

from parityforge.base.content import Json, JsonObject
from parityforge.base.wording import counted
from parityforge.constructions.rc.code import RcCode
from parityforge.search.plan import Pulse
from parityforge.search.rc.bound import least_exponents, least_fatal, most_data_columns, splits
from parityforge.search.rc.chains import ChainKind, Leg, Merit, found_text, share_text
from parityforge.search.rc.groups import keeps_to_cap
from parityforge.search.rc.local import run_leg, warm_up_walks
from parityforge.search.rc.minors import score_of
from parityforge.search.rc.space import Integers, Space


class RingChains(ChainKind):
    """Chains of tabu walks.

    A merit is the fatal clustered patterns, all the fatal patterns, and the non-zero exponents.
    """

    version = "tabu-1"

    def __init__(self, space: Space) -> None:
        self.space, self.least_fatal = space, least_fatal(space)
        self._patterns, self._obstacle = comb(space.length, space.redundancy), _obstacle(space)
        self.description, self.is_empty = _describe(space), bool(self._obstacle)

    def run_leg(self, seed: int, task: JsonObject, pulse: Pulse) -> Leg[JsonObject]:
        best, checkpoint = run_leg(self.space, seed, task, pulse)
        return Leg(self.result_of(best), checkpoint)

    def result_of(self, layout: Integers | None, cheapen: bool = True) -> JsonObject | None:
        """A layout with its merit. ``cheapen`` first shifts its exponents for the least updates."""
        if layout is None:
            return None
        space = self.space
        layout = space.cheapest(layout) if cheapen else layout
        _, _, clustered, fatal = score_of(space, layout)
        merit = [clustered, fatal, int(space.costs(layout).sum())]
        return {"merit": merit, "layout": layout.tolist()}

    def code(self, layout: Json) -> RcCode:
        return self.space.code(layout)

    def accepts(self, parameters: JsonObject) -> bool:
        space = self.space
        names = ("prime", "data_columns", "redundancy", "parities_per_column")
        places = space.parity_positions
        return bool(
            all(parameters[name] == getattr(space, name) for name in names)
            and "fatal" in parameters
            and parameters["distance"] >= space.redundancy
            and parameters["constituents"] <= space.constituents
            and parameters["update_cost"] <= float(update_cost(space, space.budget))
            and keeps_to_cap(parameters, _most_reads(space))
            and (places is None or tuple(parameters["parity_positions"]) == places)
        )

    def rank(self, parameters: JsonObject) -> Sequence[float]:
        return [parameters[name] for name in ("fatal_clustered", "fatal", "update_cost")]

    def is_best(self, merit: Merit) -> bool:
        return merit[:2] == [0, self.least_fatal]

    def summary(self, merit: Merit | None, proven: bool) -> str:
        size, total = self.space.redundancy, self._patterns
        if merit is None:
            start = "No code of this space corrects" if proven else "Found no code that corrects"
            return f"{start} every loss of {size - 1} columns{self._obstacle}."
        clustered, fatal, exponents = merit
        cost = float(update_cost(self.space, exponents))
        return (
            f"{found_text(size, total, fatal, clustered)}, at {cost:.3f} updates a data bit. "
            f"By the counting bound at least {self.least_fatal:,} are fatal "
            f"({share_text(self.least_fatal, total)})"
            f"{', and this code is the best of its space' if proven else ''}."
        )

    def details(self, merit: Merit | None) -> JsonObject:
        if merit is None:
            return {}
        clustered, fatal, exponents = merit
        return {
            "patterns": self._patterns,
            "least_fatal": self.least_fatal,
            "fatal": fatal,
            "fatal_clustered": clustered,
            "update_cost": float(update_cost(self.space, exponents)),
        }

    def warm_up(self) -> None:
        space = self.space
        RcCode(space.prime, [[0] * space.redundancy]).check()
        score_of(space, range(space.redundancy))
        warm_up_walks(space)


def _most_reads(space: Space) -> int | None:
    return space.data_columns - space.least_group if space.least_group else None


def update_cost(space: Space, exponents: int) -> Fraction:
    """The mean updates of a data bit, with so many non-zero exponents."""
    cells = space.data_columns * (space.prime - 1)
    return space.parities_per_column + Fraction(exponents * (space.prime - 2), cells)


def _obstacle(space: Space) -> str:
    """Why the space is empty, if counting shows that it is."""
    if space.data_columns > (most := most_data_columns(space)):
        return f": that allows at most {most} data columns"
    if not splits(space):
        return (
            f": by one parity, that takes at least {space.data_columns - space.prime} repair reads"
        )
    if space.budget < (least := least_exponents(space)):
        return f": that takes at least {float(update_cost(space, least)):.4f} updates a data bit"
    return ""


def _describe(space: Space) -> str:
    """The space in words."""
    words = (
        f"codes over R_{space.prime} with {counted(space.data_columns, 'data column')}, each "
        f"feeding {space.parities_per_column} of {space.redundancy} parities by powers of alpha"
    )
    if space.constituents < len(space.supports):
        words += f", in at most {counted(space.constituents, 'constituent code')}"
    if space.parity_positions:
        words += f", with parities at {', '.join(map(str, space.parity_positions))}"
    if space.least_group:
        words += f", each rebuilt by one parity in at most {_most_reads(space)} reads"
    cost = float(update_cost(space, space.budget))
    return (
        f"{words}, at up to {cost:.4g} updates a data bit, "
        f"that correct any {space.redundancy - 1} erasures"
    )
