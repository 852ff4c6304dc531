import threading

import pytest

from parityforge import InputError, RunError, resume_run, search_codes
from parityforge.db.catalog import store_of
from parityforge.db.journal import Journal
from parityforge.workers import coordinator, frontier
from tests.support.processes import latest, until
from tests.support.unruly import Unruly, runner_on


def assert_sums(run, size):
    assert (run.state, run.exhausted, run.units) == ("finished", True, size)
    assert run.details == {"sum": size * (size - 1) // 2, "next": size, "in_order": True}


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("most_waiting", [3, 10_000])
def test_each_unit_counts_once_and_in_order(catalog, toy, seed, most_waiting, monkeypatch):
    monkeypatch.setattr(frontier, "MAX_WAITING", most_waiting)
    engine = Unruly(seed)
    assert_sums(runner_on(engine, catalog).search(toy(size=500, block=37)), 500)
    assert engine.most == 7


@pytest.mark.parametrize("seed", range(3))
def test_each_unit_counts_once_through_interruptions(catalog, toy, seed, monkeypatch):
    monkeypatch.setattr(coordinator, "SAVE_SECONDS", 0.001)
    runner, stops, run = runner_on(Unruly(seed, interrupt=0.03), catalog), 0, None
    while run is None:
        try:
            run = runner.search(toy(size=600), go_on=True)
        except KeyboardInterrupt:
            stops += 1
            assert (latest(catalog).state, latest(catalog).exhausted) == ("interrupted", False)
    assert stops > 5
    assert run.number == 1
    assert_sums(run, 600)


def test_units_are_made_lazily_and_a_time_limit_is_no_proof(catalog, toy):
    run = search_codes(toy(size=10**15, time_limit=0.2), catalog=catalog, engine="inline")
    assert (run.state, run.exhausted, run.complete) == ("finished", False, False)
    more = resume_run(run.number, catalog=catalog, engine="inline", time_limit=0.3)
    assert more.units > run.units
    assert more.details["in_order"]


def test_a_unit_that_fails_once_is_tried_again(catalog, toy, tmp_path):
    spec = toy(size=30, raises_at=12, marker=str(tmp_path / "once"))
    assert_sums(search_codes(spec, catalog=catalog, engine="inline"), 30)
    assert (tmp_path / "once").exists()


def test_a_unit_that_keeps_failing_fails_the_run(catalog, toy):
    with pytest.raises(RunError, match="3 times: ZeroDivisionError: the toy broke"):
        search_codes(toy(size=30, raises_at=12), catalog=catalog, engine="inline")
    run = catalog.run(1)
    assert (run.state, run.exhausted) == ("failed", False)
    assert "the toy broke" in run.error


def test_a_code_that_misses_the_spec_fails_the_run_and_is_not_kept(catalog, toy):
    with pytest.raises(RunError, match="checkers refuse"):
        search_codes(toy(size=3, prime=11), catalog=catalog, engine="inline")
    assert catalog.count() == 0


def test_a_found_code_knows_its_run_spec_seed_and_version(catalog, toy):
    run = search_codes(toy(size=3, prime=7, seed=5), catalog=catalog, engine="inline")
    [entry] = catalog.codes(run=run.number)
    assert run.codes == [entry.id]
    assert entry.origin["spec"] == {"size": 3, "prime": 7, "seed": 5}
    assert (entry.origin["seed"], entry.origin["version"]) == (5, run.version)


def test_a_finished_run_is_reused_unless_fresh(catalog, toy):
    first, again, fresh = (
        search_codes(toy(size=5), catalog=catalog, engine="inline", fresh=fresh)
        for fresh in (False, False, True)
    )
    assert [(run.number, run.reused) for run in (first, again, fresh)] == [
        (1, False),
        (1, True),
        (2, False),
    ]


def test_other_units_are_never_mixed_into_a_run(catalog, toy, monkeypatch):
    with pytest.raises(KeyboardInterrupt):
        runner_on(Unruly(1, interrupt=0.05), catalog).search(toy(size=200))
    monkeypatch.setenv("TOY_VERSION", "toy-2")
    with pytest.raises(InputError, match=r"toy-1 .* toy-2.*--restart"):
        resume_run(1, catalog=catalog, engine="inline")
    assert_sums(resume_run(1, catalog=catalog, engine="inline", restart=True), 200)


def test_a_live_run_is_not_resumed_but_can_be_cancelled(catalog, toy):
    spec, options = toy(size=2, pause=600), {"catalog": catalog, "engine": "inline"}
    searching = threading.Thread(target=search_codes, args=[spec], kwargs=options)
    searching.start()
    until(lambda: latest(catalog))
    with pytest.raises(InputError, match="still running"):
        resume_run(1, **options)
    assert catalog.cancel(1, wait=60).state == "cancelled"
    searching.join()


def test_a_replaced_coordinator_can_write_nothing(catalog, toy):
    spec = toy(size=5)
    with Journal.begin(store_of(catalog), spec, spec.plan()) as old:
        assert catalog.run(1).state == "running"
    assert catalog.run(1).state == "interrupted"
    with Journal.take_over(store_of(catalog), 1, spec, spec.plan()):
        with pytest.raises(RunError, match="taken run 1 over"):
            old.save({"units_done": 99})
        assert catalog.run(1).units == 0
