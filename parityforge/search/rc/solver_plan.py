"""The plan of the cp and ilp methods, which order and assign a given set of columns."""

from collections.abc import Iterator
from itertools import count

from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.checkers.erasure.by_determinants import Exponents
from parityforge.search.plan import Outcome, Pulse, Unit
from parityforge.search.rc.columns import forms_of
from parityforge.search.rc.local import run_leg
from parityforge.search.rc.minors import score_of
from parityforge.search.rc.order import improve_order
from parityforge.search.rc.plan import ChainPlan
from parityforge.search.rc.program import Assignment, require_small_model
from parityforge.search.rc.ring_chains import RingChains
from parityforge.search.rc.space import Integers, Space
from parityforge.search.solvers import Solver

_EFFORTS = {"cp": (1, 4, 16, 32), "ilp": (0.02, 0.1, 0.4, 1)}
_ANNEALINGS = 10


class SolverPlan(ChainPlan):
    """Rounds of growing effort: first for no clustered fatal pattern, and then for the fewest.

    Each round begins by annealing the order of the first columns, so that a run which stops before
    a solver has answered still has a code.
    """

    def __init__(
        self, space: Space, seed: int, solver: Solver, given: list[Exponents] | None
    ) -> None:
        self._space, self._ring = space, RingChains(space)
        super().__init__(self._ring, seed)
        self.version = "paths-1"
        self._solver, self._forms = solver, None
        source = f"the columns that a short local search with seed {seed} gives"
        if given:
            if len(given) < space.data_columns:
                raise InputError(
                    f"{space.data_columns} data columns cannot be chosen from {len(given)}."
                )
            forms = (forms_of(column, space.parities_per_column) for column in given)
            self._forms = [[space.number(form) for form in some] for some in forms]
            source = f"the {len(given)} given columns"
        require_small_model(space, self._forms)
        self.space += f", made of {source}"

    def units(self) -> Iterator[Unit]:
        return (Unit({"round": round}) for round in count())

    def work(self, task: Json, pulse: Pulse) -> Outcome:
        if "forms" not in task:
            return self._begin(task, pulse)
        efforts = _EFFORTS[self._solver]
        effort = efforts[min(task["round"], len(efforts) - 1)]
        model = Assignment(self._space, task["forms"], task["spotless"])
        status, layout = model.solve(self._solver, effort, self._seed + task["round"], pulse)
        if task["spotless"] and layout is None:
            return Outcome(rest=[Unit(task | {"spotless": False})])
        return Outcome(self._as_given(layout) | {"proven": status in ("optimal", "infeasible")})

    def _begin(self, task: JsonObject, pulse: Pulse) -> Outcome:
        space, forms, layout = self._space, self._forms, None
        if forms is None:
            legs = (run_leg(space, self._seed, {"chain": chain}, pulse) for chain in count())
            layout = space.cheapest(next(leg.best for leg in legs if leg.best is not None))
            forms = [[number] for number in layout.tolist() if number >= space.redundancy]
        else:
            first = enumerate(forms[: space.data_columns])
            data = [some[place % min(len(some), space.constituents)] for place, some in first]
            groups = len(set(map(space.support_of, data)))
            if groups <= space.constituents and score_of(space, space.arrange(data)).admissible:
                layout = space.arrange(data)
        if layout is not None:
            for attempt in range(_ANNEALINGS):
                pulse()
                seed = (self._seed + _ANNEALINGS * task["round"] + attempt) % 2**30
                layout = improve_order(space, layout, seed)
        result = self._as_given(layout)
        if result and result["merit"][0] == 0 and sum(map(len, forms)) == space.data_columns:
            return Outcome(result | {"proven": True})  # No order changes the other count.
        rest = Unit(task | {"forms": forms, "spotless": True})
        return Outcome(result or None, [rest])

    def _as_given(self, layout: Integers | None) -> JsonObject:
        """A layout with the user's exponents, shifted only if they exceed the update cost."""
        space = self._space
        too_costly = layout is not None and bool(space.costs(layout).sum() > space.budget)
        return self._ring.result_of(layout, cheapen=too_costly) or {}
