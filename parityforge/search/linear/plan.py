"""The plan of a search for the greatest distance.

A first code comes without searching. Each round then tries the goal, and in case that fails, the
distances between the best so far and the goal. A try is the one that `search partitioned --d0 1`
makes at that size.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import count

from parityforge.algebra.field import Field
from parityforge.base.content import Json, JsonObject, proven
from parityforge.checkers.distance.minimum import Distance, minimum_distance
from parityforge.constructions.linear.bounds import greatest_distance, obstacle
from parityforge.constructions.linear.brouwer import tabulated
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.literature import beside_table
from parityforge.constructions.partitioned.shape import Demand
from parityforge.search.linear.first_code import code_of, first_codes
from parityforge.search.partitioned.local.descent import pair_of_size
from parityforge.search.plan import Ending, Outcome, Plan, Pulse, Report, Tally, Unit, steady
from parityforge.search.quasi_twisted import search as quasi_twisted
from parityforge.search.quasi_twisted.targets import Target

_FIRST_EFFORT, _QUICK_PROOF = 1.0, 10**10
_EASY, _HOPELESS = 2, 100
"""A distance is easy if a random code has so few lighter words, and hopeless if so many a cell."""


class DistancePlan(Plan):
    """The goal is the distance ``asked``, or else the table's, or else the upper bound."""

    version = "linear-1"
    default_time_limit = 60

    def __init__(
        self, order: int, length: int, dimension: int, asked: int | None, seed: int
    ) -> None:
        self._field, self._length, self._dimension = Field.of(order), length, dimension
        self._asked, self._seed = asked, seed
        self._bound = greatest_distance(length, dimension, order)
        self._table = tabulated(length, dimension, order)
        self._goal = min(self._bound, asked or (self._table.lower if self._table else self._bound))
        self.space = (
            f"all linear [{length},{dimension}] codes over {self._field}; the search tries only "
            "some with a structure, so only an upper bound exhausts it"
        )

    def _target(self, distance: int) -> Target:
        return Target(self._field.order, self._length, self._dimension, distance)

    @cached_property
    def _first(self) -> JsonObject:
        return self._constructed(steady)

    def _constructed(self, pulse: Pulse) -> JsonObject:
        codes = first_codes(self._field, self._length, self._dimension, self._bound, pulse)
        is_quick = self._target(self._bound // 2 + 1).proof_words <= _QUICK_PROOF
        effort = _FIRST_EFFORT if is_quick else _FIRST_EFFORT / 20
        weighed = (_result(c, minimum_distance(c, effort=effort, pulse=pulse)) for c in codes)
        return max(weighed, key=lambda result: proven(result["distance"]))

    @cached_property
    def _distances(self) -> list[int]:
        """Those that are worth a try, in the order of a round."""
        first = proven(self._first["distance"])
        above = map(self._target, range(first + 1, self._goal + 1))
        targets = [target for target in above if quasi_twisted.reaches(target)]
        easy = [target.distance for target in targets if target.light_words < _EASY]
        least = max(easy, default=first + 1)
        hopeful = [
            target.distance
            for target in targets
            if target.distance >= least
            and (
                target.is_known
                or target.distance in (least, least + 1, self._asked)
                or target.light_words < _HOPELESS * self._length
            )
        ]
        if self._goal in hopeful and self._target(self._goal).is_known:
            return [self._goal, *hopeful[:-1]]
        return hopeful

    def units(self) -> Iterator[Unit]:
        for number in count() if self._distances else ():
            yield from (Unit({"distance": each, "round": number}) for each in self._distances)

    def wants(self, tally: Tally, task: Json) -> bool:
        return bool(task["distance"] > self._reached(tally))

    def work(self, task: Json, pulse: Pulse) -> Outcome:
        distance, seed = task["distance"], (self._seed, task["round"])
        demand = Demand(self._field.order, distance, 1)
        pair = pair_of_size(self._length, self._dimension, demand, seed, True, pulse)
        if pair is None:
            return Outcome()
        code = code_of(pair, self._dimension)
        effort = quasi_twisted.PROOF_EFFORT
        found = minimum_distance(code, at_least=distance, effort=effort, pulse=pulse)
        return Outcome(_result(code, found))

    def new_tally(self) -> Tally:
        return {"best": None}

    def absorb(self, tally: Tally, result: Json) -> Iterable[LinearCode]:
        if proven(result["distance"]) > self._reached(tally):
            tally["best"] = result
        return ()

    def _best(self, tally: Tally) -> JsonObject:
        return tally["best"] or self._first

    def _reached(self, tally: Tally) -> int:
        return proven(self._best(tally)["distance"])

    def is_settled(self, tally: Tally) -> bool:
        return self._reached(tally) >= self._goal

    def harvest(self, tally: Tally) -> Iterable[LinearCode]:
        return [LinearCode.from_definition(self._best(tally)["code"], self._field)]

    def accepts(self, parameters: JsonObject) -> bool:
        """A searched code is not stored until its check has settled its distance."""
        distance, first = parameters["distance"], self._first["distance"]
        is_settled = isinstance(distance, int) or not isinstance(first, int)
        has_size = [parameters["length"], parameters["dimension"]] == [
            self._length,
            self._dimension,
        ]
        return has_size and is_settled and proven(distance) >= proven(first)

    def rank(self, parameters: JsonObject) -> tuple[int]:
        return (-proven(parameters["distance"]),)

    def report(self, tally: Tally, ending: Ending) -> Report:
        distance, reached = self._best(tally)["distance"], self._reached(tally)
        size, is_exact = f"{self._length},{self._dimension}", isinstance(distance, int)
        if is_exact:
            sentences = [f"Found a linear [{size},{distance}] code over {self._field}."]
        else:
            code = f"linear [{size}] code over {self._field}"
            sentences = [f"Found a {code} with distance at least {reached}."]
        if self._asked and reached < self._asked:
            evidence = self._obstacle(self._asked)
            sentences.append(
                f"None has distance {self._asked}, by {evidence}."
                if evidence
                else f"The search has not reached distance {self._asked}."
            )
        if reached == self._bound:
            sentences.append(f"It is optimal, by {self._obstacle(reached + 1)}.")
        elif self._table:
            sentences.append(beside_table(self._table, reached, reached if is_exact else None))
        else:
            evidence = self._obstacle(self._bound + 1)
            sentences.append(f"None has a distance above {self._bound}, by {evidence}.")
        if ending == "covered" and reached < self._goal:
            sentences.append("This size is beyond the search, so the code is a constructed one.")
        details = {
            "distance": distance,
            "goal": self._goal,
            "bound": self._bound,
            "brouwer": self._table and self._table._asdict(),
        }
        return Report(" ".join(sentences), reached == self._bound, details)

    def _obstacle(self, distance: int) -> str | None:
        return obstacle(self._length, self._dimension, distance, self._field.order)

    def prepare(self, pulse: Pulse) -> None:
        self._first = self._constructed(pulse)

    def warm_up(self) -> None:
        if self._distances:
            quasi_twisted.warm_up(self._field)


def _result(code: LinearCode, distance: Distance) -> JsonObject:
    return {"distance": distance.to_json(), "code": code.definition()}
