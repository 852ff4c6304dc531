"""Jobs of many units, as a large cluster gets them."""

import pytest

from parityforge import MemorySpec, PartitionedSpec, RunError, resume_run
from parityforge.workers import coordinator, dispatch
from tests.support.searches import assert_undisturbed
from tests.support.simulated import Costs, MadeUpSpec, SimulatedEngine, simulate
from tests.support.unruly import Unruly, runner_on

SUMS = {"sum": 600 * 599 // 2, "next": 600, "in_order": True}


@pytest.fixture
def bundling(monkeypatch):
    """Jobs of about a third of a millisecond, which is a few of the toy's units."""
    monkeypatch.setattr(dispatch, "FEWEST_TO_BUNDLE", 1)
    monkeypatch.setattr(dispatch, "JOBS_PER_SECOND", 20_000)


@pytest.mark.parametrize("block", [1, 37, 600])
def test_each_unit_counts_once_through_interruptions(catalog, toy, block, bundling, monkeypatch):
    monkeypatch.setattr(coordinator, "SAVE_SECONDS", 0.001)
    runner, run = runner_on(Unruly(block, interrupt=0.05), catalog), None
    while run is None:
        try:
            run = runner.search(toy(size=600, block=block), go_on=True)
        except KeyboardInterrupt:
            continue
    assert (run.number, run.exhausted, run.units, run.details) == (1, True, 600, SUMS)


def test_a_run_with_bundles_goes_on_with_one_worker(catalog, toy, bundling, monkeypatch):
    monkeypatch.setattr(coordinator, "SAVE_SECONDS", 0)
    with pytest.raises(KeyboardInterrupt):
        runner_on(Unruly(1, interrupt=0.05), catalog).search(toy(size=600, block=200))
    assert 0 < catalog.run(1).units < 600
    monkeypatch.setattr(coordinator, "SAVE_SECONDS", 0.25)
    monkeypatch.setattr(dispatch, "FEWEST_TO_BUNDLE", 100)
    run = resume_run(1, catalog=catalog, engine="inline")
    assert (run.units, run.details) == (600, SUMS)


def test_a_unit_that_keeps_failing_inside_a_bundle_fails_the_run(catalog, toy, bundling):
    with pytest.raises(RunError, match="3 times: ZeroDivisionError"):
        runner_on(Unruly(0), catalog).search(toy(size=30, raises_at=12))


@pytest.mark.parametrize(
    "spec", [PartitionedSpec(length=15, cyclic=True), MemorySpec(data_bits=8)], ids=str
)
def test_a_real_search_finds_the_same(catalog, spec, bundling, monkeypatch):
    monkeypatch.setattr(dispatch, "JOBS_PER_SECOND", 100)
    assert_undisturbed(spec, runner_on(Unruly(0), catalog).search(spec).to_json())


@pytest.mark.parametrize("shape", ["attempts", "tree", "ranges"])
@pytest.mark.slow
def test_a_slow_head_keeps_a_cluster_busy(catalog, shape, monkeypatch):
    """A hundredth of 10,000 workers, at a hundred times the cost. The clock is simulated.

    With one unit a job, this head would feed four of them.
    """
    monkeypatch.setattr(dispatch, "FEWEST_TO_BUNDLE", 1)
    monkeypatch.setattr(dispatch, "JOBS_PER_SECOND", dispatch.JOBS_PER_SECOND / 100)
    monkeypatch.setattr(coordinator, "SAVE_SECONDS", 60)
    spec = MadeUpSpec(shape=shape, size=100 * 900)
    engine = SimulatedEngine(spec.plan(), 100, Costs(head=0.25, worker=0), is_charged=False)
    monkeypatch.setattr(engine, "capacity", lambda: 105)
    run = simulate(spec, engine, catalog)
    assert (run.units, run.details) == (spec.size, {"exact": True})
    assert engine.work / 100 / run.seconds > 0.75
