"""What a run says of itself before it is complete."""

import time

import pytest

from parityforge import resume_run, run_campaign, search_codes
from parityforge.cli.runs import run_table
from parityforge.db.catalog import store_of
from parityforge.db.journal import Journal, OpenUnit
from parityforge.workers.background import Launcher
from parityforge.workers.inline_engine import InlineEngine
from parityforge.workers.runner import Runner
from tests.support.toy import ToyPlan


def test_progress_is_coverage_and_not_the_clock(catalog, toy):
    seen, options = [], {"catalog": catalog, "engine": "inline"}
    run = search_codes(toy(size=1000, pause=0.01, time_limit=0.2), progress=seen.append, **options)
    assert run.progress == pytest.approx(run.units / 1000)
    assert run.to_json()["timed_out"]
    assert run_table([run]).splitlines()[1].split()[1:4] == [
        "time",
        "limit",
        f"{int(run.progress * 100)}%",
    ]
    resume_run(1, time_limit=0.3, progress=seen.append, **options)
    figures = [snapshot.progress or 0 for snapshot in seen]
    assert figures == sorted(figures)
    assert run.progress < figures[-1] < 0.1


def test_only_a_complete_run_is_at_100_percent(catalog, toy):
    spec = toy(size=5)
    with Journal.begin(store_of(catalog), spec, spec.plan()) as journal:
        journal.save({"share_done": 1.0})
    assert "99%" in run_table(catalog.runs())
    run = resume_run(1, catalog=catalog, engine="inline")
    assert (run.progress, run.timed_out) == (1, False)


def test_a_run_at_its_time_limit_stands_in_for_no_search(catalog, toy, monkeypatch):
    spec = toy(size=3, pause=0.05, time_limit=0.01)
    runs = [search_codes(spec, catalog=catalog, engine="inline") for _ in range(2)]
    assert [(run.number, run.reused) for run in runs] == [(1, False), (2, False)]
    monkeypatch.setattr(Launcher, "_hand_over", lambda _, journal, __: catalog.run(journal.number))
    assert Launcher(catalog, "inline").search(spec).number == 3

    assert resume_run(1, catalog=catalog, engine="inline", time_limit=float("inf")).complete
    for run in (search_codes(spec, catalog=catalog), Launcher(catalog, "inline").search(spec)):
        assert (run.number, run.reused) == (1, True)


def test_a_campaign_goes_on_with_such_a_run_after_its_new_searches(catalog, toy, tmp_path):
    file, order = tmp_path / "campaign.toml", []
    file.write_text('[[search]]\nfamily = "toy"\nsize = 1000000000\ntime-limit = 0.1\n')
    [first] = run_campaign(file, catalog=catalog, engine="inline")
    file.write_text(file.read_text() + '[[search]]\nfamily = "toy"\nsize = 3\n')
    again, new = run_campaign(file, catalog=catalog, engine="inline", progress=order.append)
    assert (again.number, again.reused, new.number) == (1, False, 2)
    assert again.seconds > first.seconds
    assert (order[0].number, order[-1].number) == (2, 1)


class LateWorkers(InlineEngine):
    """Its only worker comes some time after the first job."""

    def __init__(self, delay):
        super().__init__()
        self.delay, self.arrival = delay, None

    def submit(self, job):
        self.arrival = self.arrival or time.monotonic() + self.delay
        super().submit(job)

    def is_waiting(self):
        return time.monotonic() < self.arrival

    def collect(self, timeout):
        return time.sleep(timeout) or [] if self.is_waiting() else super().collect(timeout)


def test_waiting_for_workers_is_not_the_runs_time(catalog, toy):
    runner = Runner(catalog, "inline", None, None, None)
    runner.engine = LateWorkers(delay=1.0)
    assert runner.search(toy(size=3, time_limit=0.8)).exhausted


def test_a_live_summary_keeps_up_with_the_codes(catalog, toy):
    seen = []
    spec = toy(size=8, pause=0.1, prime=7)
    search_codes(spec, catalog=catalog, engine="inline", progress=seen.append)
    live = [run for run in seen if run.state == "running" and run.code_count]
    assert live
    assert all(run.details["next"] == run.units for run in live)


def test_a_resumed_summary_counts_the_results_that_waited(catalog, toy, monkeypatch):
    """Their codes were stored when the run stopped, so the page shows them."""
    spec, seen = toy(size=8, pause=5, time_limit=0.1), []
    with Journal.begin(store_of(catalog), spec, spec.plan()) as journal:
        units = {(0, 0): OpenUnit([0, 7], 0.9), (1, 0): OpenUnit([7, 8], 0.0, [7])}
        journal.save({"roots_drawn": 2}, units)
    monkeypatch.setattr(ToyPlan, "units", lambda _: iter(()))
    resume_run(1, catalog=catalog, engine="inline", progress=seen.append)
    assert {run.summary for run in seen if run.summary} == {"The sum is 7."}
