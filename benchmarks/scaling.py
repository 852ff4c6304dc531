"""How well one coordinator feeds a large cluster. The cluster is simulated.

The coordinator, the catalog and the bundling of units are the real ones. What a job costs in Ray is
measured first, on a real Ray. Arguments: the workers, the minutes of work for each, and the shapes.
"""

import sys
from collections import Counter
from contextlib import suppress
from unittest.mock import patch

import psutil

from benchmarks.harness import scratch
from parityforge import Run, search_codes
from parityforge.workers import dispatch
from tests.support.simulated import Costs, MadeUpSpec, SimulatedEngine, simulate
from tests.support.toy import ToySpec

SHAPES = ("ranges", "tree", "attempts")
EARLY, LATE = 500, 2500


def processor_seconds() -> Counter[str]:
    """Of Ray's workers, and of all its other processes with our driver."""
    seconds: Counter[str] = Counter()
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            is_worker = any(word.startswith("ray::") for word in process.cmdline()[:1])
            is_agent = "Agent" in " ".join(process.cmdline()[:1])
            if not is_agent:  # Each node has its own, and they never see a job.
                seconds["worker" if is_worker else "head"] += sum(process.cpu_times()[:2])
    return seconds


def measured_costs() -> Costs:
    """From empty jobs on a private Ray."""
    marks: dict[int, tuple[int, Counter[str]]] = {}

    def watch(run: Run) -> None:
        for mark in (EARLY, LATE):
            if run.units >= mark and mark not in marks:
                marks[mark] = run.units, processor_seconds()

    with scratch() as folder:
        options = {"catalog": folder / "catalog.db", "engine": "ray", "workers": 2}
        search_codes(ToySpec(size=LATE + 100), progress=watch, **options)
    (first, before), (last, after) = marks[EARLY], marks[LATE]
    return Costs(*((after[name] - before[name]) / (last - first) for name in Costs._fields))


def report(title: str, spec: MadeUpSpec, workers: int, costs: Costs) -> None:
    engine = SimulatedEngine(spec.plan(), workers, costs)
    with scratch() as folder:
        run = simulate(spec, engine, folder / "catalog.db")
    if not run.timed_out and (run.units != spec.size or not run.details["exact"]):
        raise SystemExit(f"{title}: a unit was lost, counted twice or counted out of turn.")
    print(
        f"{title}: efficiency {engine.work / workers / run.seconds:.1%} over {run.seconds:.0f} s, "
        f"{engine.jobs / run.seconds:.0f} jobs a second, "
        f"coordinator {engine.coordinator_seconds / run.seconds:.0%} busy",
        flush=True,
    )


def main(workers: int = 10_000, minutes: float = 30, shapes: tuple[str, ...] = SHAPES) -> None:
    costs = measured_costs()
    print(
        f"A job on real Ray: {1000 * costs.head:.2f} ms of processor time on the head, "
        f"{1000 * costs.worker:.2f} ms on its worker.\nSimulated, with {workers:,} workers:",
        flush=True,
    )
    size = int(workers * minutes * 60)
    with patch.object(dispatch, "FEWEST_TO_BUNDLE", 10**9):
        spec = MadeUpSpec(shape="attempts", size=size, time_limit=60)
        report("one unit a job", spec, workers, costs)
    for shape in shapes:
        report(shape, MadeUpSpec(shape=shape, size=size), workers, costs)


if __name__ == "__main__":
    given = sys.argv[1:]
    main(*map(int, given[:1]), *map(float, given[1:2]), *filter(None, [tuple(given[2:])]))
