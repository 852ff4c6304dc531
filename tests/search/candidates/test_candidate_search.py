"""What a search of the user's own finds and claims."""

import sys
from itertools import permutations

import numpy as np
import pytest

from parityforge import (
    CandidateSpec,
    CyclicSpec,
    InputError,
    LinearCode,
    RunError,
    estimate_search,
    resume_run,
    search_codes,
)
from parityforge.search.candidates import plan as candidate_plan
from parityforge.search.plugins import load_plugins
from parityforge.search.registry import spec_class
from parityforge.workers import dispatch
from tests.support.plugins import EXAMPLES, circulant_distance, circulants_reaching
from tests.support.unruly import Unruly, runner_on


@pytest.fixture
def circulants():
    load_plugins([str(EXAMPLES / "double_circulant.py")])
    return spec_class("double-circulant")


def search(spec):
    return search_codes(spec, engine="inline")


def indices(run, catalog):
    """Of double-circulant codes: the first row of A, as a number."""
    rows = (catalog.get(code).code.matrix("G")[0] for code in run.codes)
    return [int(row[len(row) // 2 :] @ 2 ** np.arange(len(row) // 2)) for row in rows]


def test_the_first_the_first_few_and_all(circulants, catalog):
    accepted = circulants_reaching(8, 5)
    for options, wanted in [({}, 1), ({"limit": 3}, 3)]:
        run = search(circulants(half=8, distance=5, **options))
        assert indices(run, catalog) == accepted[:wanted]
        assert (run.complete, run.exhausted) == (True, False)
        assert run.details["count"] == {"lower": wanted, "upper": None}
        assert run.details["tried"] == accepted[wanted - 1] + 1
    for limit in (None, 2):
        run = search(circulants(half=8, distance=5, all=True, limit=limit))
        assert indices(run, catalog) == accepted[:limit]
        assert (run.exhausted, run.details["count"]) == (True, len(accepted))


@pytest.mark.parametrize("options", [{"limit": 7}, {"all": True}])
@pytest.mark.parametrize("bundled_from", [2, 100])
def test_neither_cuts_nor_order_change_a_result(
    circulants, catalog, options, bundled_from, monkeypatch
):
    spec = circulants(half=8, distance=5, **options)
    whole = search(spec)
    monkeypatch.setattr(candidate_plan, "UNIT_SECONDS", 0)
    monkeypatch.setattr(dispatch, "FEWEST_TO_BUNDLE", bundled_from)
    cut = runner_on(Unruly(1), catalog).search(spec, fresh=True)
    assert cut.units > 20
    assert (cut.codes, cut.details, cut.summary) == (whole.codes, whole.details, whole.summary)


def test_a_rank_keeps_the_best(circulants, catalog):
    class Farthest(circulants):
        def rank(self, parameters):
            return -parameters["distance"]

    order = sorted(circulants_reaching(7, 2), key=lambda index: -circulant_distance(7, index))
    for limit in (None, 4):
        run = search(Farthest(half=7, distance=2, all=True, limit=limit))
        assert indices(run, catalog) == order[: limit or 1]
        assert (run.family, run.details["count"]) == ("farthest", len(order))


def test_a_run_claims_nothing_beyond_its_candidates(circulants, catalog):
    """None of these has distance 6, which says nothing of any other code."""
    run = search(circulants(half=4, distance=6, all=True))
    [claim] = run._claims
    assert (run.exhausted, run.details["count"], claim.is_empty) == (True, 0, True)
    assert not claim.scope.is_general
    assert claim.question.subject == "candidates"
    assert "the 16 candidates of double-circulant --half 4 --distance 6" in claim.sentence()
    assert not search(circulants(half=8, distance=5, all=True, only=3)).details["count"]
    assert catalog.run(2).space.startswith("candidate 3 of")


def test_the_array_example_counts_those_of_the_built_in_search_that_are_near(catalog):
    load_plugins([str(EXAMPLES / "near_parities.py")])
    near_parities = spec_class("near-parities")
    every, near = (search(near_parities(length=10, reach=reach, all=True)) for reach in (5, 3))
    assert every.details["count"] == search(CyclicSpec(length=10, all=True)).details["count"]

    def reach(code):
        cells = catalog.get(code).code.index_array[0]
        return max(min(min(check, 10 - check) for check in cell) for cell in cells)

    assert near.codes == [code for code in every.codes if reach(code) <= 3]
    assert 0 < len(near.codes) < len(every.codes)
    with pytest.raises(InputError, match="must be even"):
        search(near_parities(length=7, reach=2))


class Random(CandidateSpec):
    field: int = 2

    def size(self):
        return None

    def candidate(self, index, rng):
        return LinearCode.from_generator(rng.integers(self.field, size=(4, 10)), self.field)

    def least_distance(self):
        return 4 if self.field == 2 else 5

    def accepts(self, parameters):
        return parameters["dimension"] == 4


@pytest.mark.parametrize(("field", "seed"), [(2, 0), (2, 1), (3, 2)])
def test_the_seed_and_the_index_fix_a_random_candidate(catalog, field, seed):
    run = search(Random(field=field, seed=seed))
    rows = np.random.default_rng([seed, run.details["index"]]).integers(field, size=(4, 10))
    assert run.codes == [LinearCode.from_generator(rows, field).id]
    assert catalog.get(run.codes[0]).parameters["distance"] >= (4 if field == 2 else 5)
    assert search(Random(field=field, seed=seed, only=run.details["index"])).codes == run.codes


def test_endless_candidates_are_never_counted():
    with pytest.raises(InputError, match="--all needs --time-limit"):
        search(Random(all=True))
    with pytest.raises(InputError, match="no end"):
        estimate_search(Random())


def test_a_limit_counts_different_codes():
    class Repeats(CandidateSpec):
        def size(self):
            return 6

        def candidate(self, index, rng):
            return LinearCode.from_generator([list(permutations([1, 1, 0]))[index]])

        def accepts(self, parameters):
            return True

    run = search(Repeats(limit=4))
    assert (len(run.codes), run.exhausted, run.details["count"]) == (3, True, 6)


@pytest.mark.parametrize("bundled_from", [2, 100])
def test_an_error_fails_the_run_only_in_its_turn(circulants, catalog, bundled_from, monkeypatch):
    class Broken(circulants):
        at: int

        def candidate(self, index, rng):
            return super().candidate(index, rng) if index < self.at else 1 / 0

    monkeypatch.setattr(candidate_plan, "UNIT_SECONDS", 0)
    monkeypatch.setattr(dispatch, "FEWEST_TO_BUNDLE", bundled_from)
    first, runner = circulants_reaching(8, 5)[0], runner_on(Unruly(2), catalog)
    assert indices(runner.search(Broken(half=8, distance=5, at=first + 1)), catalog) == [first]
    with pytest.raises(RunError, match=f"Candidate {first + 1} raised ZeroDivisionError"):
        runner.search(Broken(half=8, distance=5, at=first + 1, all=True))
    assert (catalog.run(2).state, catalog.run(2).exhausted) == ("failed", False)
    with pytest.raises(RunError, match=f"`--only {first + 1}` repeats it"):
        resume_run(2, engine="inline")


@pytest.mark.parametrize(
    ("method", "answer", "words"),
    [
        ("candidate", lambda *_: np.eye(3), "must return a code or None, not ndarray"),
        ("candidate", lambda *_: sys.exit(), "raised SystemExit"),
        ("accepts", lambda *_: None, "must return True or False"),
        ("rank", lambda *_: np.nan, "must return finite numbers"),
        ("size", lambda _: 2.5, "must return a whole number"),
        ("size", lambda _: [][0], r"size\(\) raised IndexError"),
    ],
)
def test_a_wrong_answer_is_no_refusal(circulants, method, answer, words):
    wrong = type("Wrong", (circulants,), {method: answer, "__module__": __name__})
    with pytest.raises((InputError, RunError), match=words):
        search(wrong(half=4, distance=2, all=True))


@pytest.mark.parametrize(
    ("members", "words"),
    [
        ({"family": "cyclic"}, "cyclic is built in"),
        ({"family": "My search"}, "small letters"),
        ({"__annotations__": {"size": int}}, "cannot have a field called size"),
        ({"__annotations__": {"workers": int}}, "cannot have a field called workers"),
        ({"__annotations__": {"family": str}}, "write family ="),
        ({"__annotations__": {"rows": list[int]}}, "is also an option"),
    ],
)
def test_a_class_that_could_not_be_a_command_is_refused(circulants, members, words):
    with pytest.raises(InputError, match=words):
        type("Wrong", (circulants,), members | {"__module__": __name__})


def test_an_estimate_grows_with_the_space(circulants, monkeypatch):
    monkeypatch.setattr(candidate_plan, "_SAMPLE_SECONDS", 0.02)
    small, large = (estimate_search(circulants(half=half, distance=12)) for half in (12, 40))
    assert 0 < 1000 * small.core_hours < large.core_hours
