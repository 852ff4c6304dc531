"""A time limit bounds a plan's preparation, but not its compiling."""

import threading

import pytest

from parityforge import MemorySpec, PartitionedSpec, resume_run, search_codes
from parityforge.search.plan import Stopped
from parityforge.workers import preparation
from tests.support.processes import until
from tests.support.toy import ToyPlan

LARGEST = [
    PartitionedSpec(dimension=4096, d1=128, d0=128, time_limit=0.1),
    MemorySpec(data_bits=4096, correct=32, stuck=64, time_limit=0.1),
]


@pytest.fixture
def options(catalog, monkeypatch):
    monkeypatch.setattr(preparation, "FREE_SECONDS", 0.0)
    return {"catalog": catalog, "engine": "inline"}


@pytest.mark.parametrize("spec", LARGEST, ids=lambda spec: spec.family)
@pytest.mark.slow
def test_the_largest_words_stop_at_the_limit_and_leave_no_thread(spec, options):
    before = set(threading.enumerate())
    run = search_codes(spec, **options)
    assert (run.timed_out, run.exhausted, run.code_count, run.seconds) == (True, False, 0, 0.1)
    assert run.summary == preparation.NOT_READY
    until(lambda: set(threading.enumerate()) <= before)


@pytest.mark.parametrize("spec", LARGEST, ids=lambda spec: spec.family)
def test_their_preparation_has_a_pulse(spec):
    def pulse():
        raise Stopped

    with pytest.raises(Stopped):
        spec.plan().prepare(pulse)


def test_a_run_that_was_not_ready_goes_on_with_more_time(toy, options):
    assert search_codes(toy(size=4, preparing=1, time_limit=0.1), **options).timed_out
    run = resume_run(1, time_limit=60, **options)
    assert (run.summary, run.exhausted) == ("The sum is 6.", True)
    assert run.seconds >= 1.1


def test_compiling_does_not_count(toy, options):
    assert search_codes(toy(size=1, compiling=2, time_limit=1.5), **options).exhausted


def test_the_shortest_limit_still_has_a_quick_first_answer(catalog):
    spec = PartitionedSpec(dimension=16, d1=5, d0=3, time_limit=1e-6)
    assert search_codes(spec, catalog=catalog, engine="inline").code_count == 1


def test_only_a_limit_of_the_users_bounds_it_and_earlier_results_stay(toy, options, monkeypatch):
    monkeypatch.setattr(ToyPlan, "default_time_limit", 0.2)
    first = search_codes(toy(size=10**6, preparing=0.8), **options)
    assert first.summary.startswith("The sum is")
    second = resume_run(1, time_limit=0.1, **options)
    assert (second.timed_out, second.units, second.summary) == (True, first.units, first.summary)
