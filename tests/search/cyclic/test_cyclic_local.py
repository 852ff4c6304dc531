"""The local method for two parities: its seeds, and the price of a find."""

from itertools import islice
from random import Random

import pytest

from parityforge import CyclicSpec, InputError
from parityforge.search.cyclic import estimate, find_estimate
from parityforge.search.cyclic.local import LocalPlan
from parityforge.search.cyclic.shape import Shape
from parityforge.search.cyclic.terraces.rewiring import Rewiring
from parityforge.search.plan import steady
from tests.support.cli import run
from tests.support.serial import run_serially


@pytest.fixture
def quickly(monkeypatch):
    monkeypatch.setattr(estimate, "_SECONDS", 0)
    monkeypatch.setattr(find_estimate, "_SECONDS", 0)
    monkeypatch.setattr(find_estimate, "_FEWEST_SAMPLES", 5)


@pytest.mark.parametrize("method", ["local", "auto"])
def test_a_late_find_names_a_seed_that_finds_it_at_once(method, monkeypatch):
    monkeypatch.setattr(LocalPlan, "steps_per_unit", 50_000)
    late = run_serially(CyclicSpec(length=34, method=method, seed=5))
    seed = late.report.details["quick_seed"]
    assert f"The seed {seed} " in late.report.summary
    quick = run_serially(CyclicSpec(length=34, method="local", seed=seed))
    assert (quick.codes, quick.units, quick.report.details) == (late.codes, 1, {})


def test_many_classes_are_reached_at_the_shortest_rewired_length():
    assert len(run_serially(CyclicSpec(length=20, method="local", limit=10)).codes) == 10


def test_only_rewired_searches_have_left_the_released_version():
    specs = [{"length": 18}, {"length": 21, "redundancy": 3}, {"length": 20, "period": 2}]
    versions = [CyclicSpec(**spec, method="local").plan().version for spec in specs]
    assert versions == ["local-1", "local-1", "local-2"]


@pytest.mark.slow
def test_the_likely_codes_are_about_those_that_are_found():
    def first(results):
        return list(islice(results(Rewiring(Shape(30), Random(0), steady)), 600))

    likely, steps = map(sum, zip(*first(Rewiring.likely_codes), strict=True))
    found = first(Rewiring.starters)
    per_step = sum(len(starters) for starters, _ in found) / sum(taken for _, taken in found)
    assert 0.5 < likely / steps / per_step < 2


def test_the_price_is_the_time_of_a_step_over_its_finds(monkeypatch):
    clock = [0.0]

    def results(found):
        while True:
            clock[0] += 0.01
            yield found, 1_000_000

    monkeypatch.setattr(find_estimate.time, "thread_time", lambda: clock[0])
    attempts = [
        find_estimate.Attempt(results([]), None),
        find_estimate.Attempt(results([]), results(1e-6)),
    ]
    price = find_estimate.estimate_finds(attempts, 3, steady)
    assert price.core_hours * 3600 == pytest.approx(3 * 0.02 / 1e-6)


def test_a_longer_code_costs_more_to_find(quickly):
    short, long = (CyclicSpec(length=n, method="local").plan().estimate(steady) for n in (38, 56))
    assert 0 < 1000 * short.core_hours < long.core_hours


def test_a_search_that_shows_no_sign_of_a_code_has_no_price(quickly):
    with pytest.raises(InputError, match="no sign of a code"):
        CyclicSpec(length=8, method="local").plan().estimate(steady)


@pytest.mark.parametrize(
    ("options", "goals"),
    [
        (["--length", 12, "--method", "local"], ["find"]),
        (["--length", 38], ["cover", "find"]),
        (["--length", 36], ["cover"]),
    ],
)
def test_an_estimate_says_what_it_is_the_cost_of(options, goals, quickly):
    answer = run("search", "cyclic", *options, "--estimate", "--json").json
    assert [goal for goal in ("cover", "find") if goal in answer] == goals
    assert answer["core_hours"] == answer[goals[0]]["core_hours"] > 0
