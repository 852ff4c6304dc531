"""What all the methods share: counting classes of codes, and saying what was found."""

from collections.abc import Iterable

from parityforge.base.content import Json, JsonObject, content_hash
from parityforge.constructions.code import Code
from parityforge.search.cyclic.shape import Shape, Starter, sorted_starter
from parityforge.search.plan import Ending, Plan, Report, Tally

_MOST_PER_UNIT = 500


def finding(orbit: list[Starter]) -> Json:
    """A class as an entry of a unit's result: the starter that is stored, and the class's size."""
    return [orbit[0], len(orbit)]


class CountingPlan(Plan):
    """A search for ``limit`` classes of codes, or for all of them if that is None.

    A unit's result is a list of findings. With a limit, the tally drops repeated classes. Without
    one it could not stay small, so the method must report each class once.
    """

    def __init__(self, shape: Shape, limit: int | None) -> None:
        self.shape = shape
        self.limit = limit
        self.most_per_unit = min(limit or _MOST_PER_UNIT, _MOST_PER_UNIT)
        self.space = f"all {shape.words('codes')}"

    def new_tally(self) -> Tally:
        return {"count": 0, "classes": 0, "seen": []}

    def absorb(self, tally: Tally, result: Json) -> Iterable[Code]:
        codes = []
        for starter, size in result:
            if self.limit is not None:
                name = content_hash(starter)[:16]
                if self.is_settled(tally) or name in tally["seen"]:
                    continue
                tally["seen"].append(name)
            tally["count"] += size
            tally["classes"] += 1
            codes.append(self.shape.code(sorted_starter(starter)))
        return codes

    def is_settled(self, tally: Tally) -> bool:
        return self.limit is not None and tally["classes"] >= self.limit

    def accepts(self, parameters: JsonObject) -> bool:
        shape = self.shape
        sizes = [parameters.get(name) for name in ("length", "redundancy", "parity_cells")]
        wanted = [shape.length, shape.redundancy, shape.parity_cells]
        return sizes == wanted and shape.period % parameters["period"] == 0

    def report(self, tally: Tally, ending: Ending) -> Report:
        count, classes = tally["count"], tally["classes"]
        codes = f"{count} {self.shape.words('code' if count == 1 else 'codes')}"
        codes += f", in {classes} {'class' if classes == 1 else 'classes'}"
        if ending == "covered":
            summary = f"There {'is' if count == 1 else 'are'} exactly {codes}."
            if not count:
                summary = f"There is no {self.shape.words('code')}."
            return Report(summary, True, {"count": count, "classes": classes})
        details = {}
        if self.limit is None:
            details = {key: {"lower": tally[key], "upper": None} for key in ("count", "classes")}
        if not count:
            summary = f"No {self.shape.words('code')} has been found, but one may exist."
        elif self.limit is None:
            summary = f"Found {codes}, so far; there may be more."
        elif classes == 1:
            summary = f"Found a {self.shape.words('code')}."
        else:
            summary = f"Found {classes} {self.shape.words('codes')}, each of another class."
        return Report(summary, False, details)

    def warm_up(self) -> None:
        redundancy = min(self.shape.redundancy, 3)
        Shape(2 * redundancy, redundancy).code(((tuple(range(1, redundancy + 1)),),)).check()
