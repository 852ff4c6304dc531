"""A search whose answer is known and whose units misbehave on request: it sums 0 to size - 1."""

import os
import signal
import time
from pathlib import Path
from typing import ClassVar

from parityforge.base.compiling import interruptibly
from parityforge.search.plan import Outcome, Plan, Report, Unit
from parityforge.search.spec import Spec

PATH = "tests.support.toy:ToySpec"


class ToySpec(Spec):
    family: ClassVar[str] = "toy"

    size: int
    block: int = 10
    pause: float = 0.0
    raises_at: int = -1
    dies_at: int = -1
    marker: str = ""
    """With this file, the trouble comes only once."""
    cut: str = "toy-1"
    prime: int = 0
    """Each unit claims to have found kappa1 of this prime."""
    wanted_length: int = 6
    preparing: float = 0.0
    compiling: float = 0.0
    """Seconds of preparation, and of compiling within it."""

    def plan(self):
        return ToyPlan(self)


class ToyPlan(Plan):
    space = "the numbers below the size"

    def __init__(self, spec):
        self.spec = spec
        self.version = os.environ.get("TOY_VERSION", spec.cut)

    def prepare(self, pulse):
        interruptibly(lambda: time.sleep(self.spec.compiling))
        end = time.monotonic() + self.spec.preparing
        while time.monotonic() < end:
            time.sleep(0.01)
            pulse()

    def units(self):
        size, block = self.spec.size, self.spec.block
        for start in range(0, size, block):
            end = min(size, start + block)
            yield Unit([start, end], (end - start) / size)

    def work(self, task, pulse):
        start, end = task
        for _ in range(round(self.spec.pause / 0.01)):
            time.sleep(0.01)
            pulse()
        if start == self.spec.raises_at and self._first_time():
            raise ZeroDivisionError("the toy broke")
        if start == self.spec.dies_at and self._first_time():
            os.kill(os.getpid(), signal.SIGKILL)
        middle = (start + 1 + end) // 2
        parts = [(a, b) for a, b in ((start + 1, middle), (middle, end)) if a < b]
        return Outcome([start], [Unit([a, b], (b - a) / (end - start)) for a, b in parts])

    def _first_time(self):
        marker = self.spec.marker and Path(self.spec.marker)
        if marker and marker.exists():
            return False
        return not marker or marker.touch() is None

    def new_tally(self):
        return {"sum": 0, "next": 0, "in_order": True}

    def absorb(self, tally, result):
        tally["in_order"] &= result == [tally["next"]]
        tally["sum"] += result[0]
        tally["next"] = result[0] + 1
        if not self.spec.prime:
            return []
        from parityforge.constructions.cyclic.kappa import kappa1

        return [kappa1(self.spec.prime)]

    def accepts(self, parameters):
        return parameters["length"] == self.spec.wanted_length

    def report(self, tally, ending):
        return Report(f"The sum is {tally['sum']}.", exhausted=True, details=dict(tally))
