"""The plan of each method over R_p, and the choice among them."""

from fractions import Fraction
from math import comb, floor

from parityforge.base.content import Json
from parityforge.base.errors import InputError
from parityforge.checkers.erasure.by_determinants import Exponents
from parityforge.checkers.erasure.by_rank import most_countable
from parityforge.search.plan import Ending, Outcome, Pulse, Tally, Unit, steady
from parityforge.search.rc import MOST_DATA_COLUMNS
from parityforge.search.rc.exhaustive import branches, count_sets, run_branch
from parityforge.search.rc.groups import least_group
from parityforge.search.rc.plan import DEFAULT_SECONDS, ChainPlan
from parityforge.search.rc.ring_chains import RingChains
from parityforge.search.rc.solver_plan import SolverPlan
from parityforge.search.rc.space import Space, free_budget
from parityforge.search.spec import Method

_MOST_WORK_PER_STEP = 10**8
_MOST_EXHAUSTED = 16, 10**11
_EXHAUSTED_UNASKED = 10, 10**6
"""The columns of the array, and the sets of data columns."""


def plan_for(
    space: Space, method: Method, seed: int, chains: int | None, given: list[Exponents] | None
) -> ChainPlan:
    """``auto`` is cp for given columns, exhaustive if the space is tiny, and else local."""
    if given or method in ("cp", "ilp"):
        return SolverPlan(space, seed, "ilp" if method == "ilp" else "cp", given)
    if method == "exhaustive" and not _is_within(space, *_MOST_EXHAUSTED):
        raise InputError(
            f"The exhaustive method is limited to {_MOST_EXHAUSTED[0]} columns and "
            f"{_MOST_EXHAUSTED[1]:.0e} sets of them: use the local method."
        )
    if method == "exhaustive":
        return ExhaustivePlan(space, seed, None)
    if method == "auto" and not chains and _is_within(space, *_EXHAUSTED_UNASKED):
        return ExhaustivePlan(space, seed, DEFAULT_SECONDS)
    return ChainPlan(RingChains(space), seed, chains)


def _is_within(space: Space, length: int, sets: int) -> bool:
    return space.length <= length and count_sets(space) <= sets


def space_of(
    prime: int,
    data_columns: int,
    redundancy: int,
    fed: int,
    constituents: int | None,
    places: tuple[int, ...] | None,
    update_cost: float | None,
    repair_reads: int | None,
) -> Space:
    """The space of a spec's values, with their defaults filled in."""
    length = data_columns + redundancy
    budget = free_budget(prime, data_columns, fed)
    if update_cost is not None:
        # A cap copied from a printed update cost may fall short of it in the last binary place.
        spare = Fraction(update_cost) * (1 + Fraction(1, 10**14)) - fed
        most = data_columns * (fed - 1)
        budget = min(most, floor(spare * data_columns * (prime - 1) / (prime - 2)))
    constituents = constituents or comb(redundancy, fed)
    least = least_group(data_columns, repair_reads, constituents)
    space = Space(prime, data_columns, redundancy, fed, constituents, places, budget, least)
    if (
        data_columns > MOST_DATA_COLUMNS
        or space.work_per_step > _MOST_WORK_PER_STEP
        or most_countable(length, prime - 1, redundancy * (prime - 1)) < redundancy
    ):
        raise InputError(
            f"{data_columns} data columns are past the limit for {redundancy} parities at "
            f"p = {prime}: their {comb(length, redundancy):,} patterns take too long to count."
        )
    return space


class ExhaustivePlan(ChainPlan):
    """The first unit is a short local search, whose result every branch then has to beat."""

    def __init__(self, space: Space, seed: int, time_limit: float | None) -> None:
        self._space, self._ring = space, RingChains(space)
        super().__init__(self._ring, seed, chains=1)
        self.version, self.default_time_limit = "sets-1", time_limit

    def work(self, task: Json, pulse: Pulse) -> Outcome:
        space = self._space
        if "chain" not in task:
            best, rest = run_branch(space, task, pulse)
            return Outcome(self._ring.result_of(best), [Unit(rest, 0.9)] if rest else [])
        result = self._ring.run_leg(self._seed, task, pulse).best
        beyond = comb(space.length, space.redundancy) + 1
        tasks = list(branches(space, result["merit"][:2] if result else [beyond, beyond]))
        return Outcome(result, [Unit(task, 1 / len(tasks)) for task in tasks])

    def warm_up(self) -> None:
        super().warm_up()
        tiny = Space(3, 1, 3, 2, 3, None, 1)
        run_branch(tiny, next(branches(tiny, [9, 9])), steady)

    def _is_proven(self, tally: Tally, ending: Ending) -> bool:
        return ending != "partial"
