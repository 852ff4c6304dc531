"""Every claim of "the best" or "none", against enumeration with no symmetry and no bound."""

from functools import cache
from itertools import combinations, permutations, product

import numpy as np
import pytest

from parityforge.constructions.rc.code import RcCode
from parityforge.search.plan import steady
from parityforge.search.rc import exhaustive
from parityforge.search.rc.bound import least_exponents, least_fatal, most_data_columns
from parityforge.search.rc.minors import fatal_patterns, score_of
from parityforge.search.rc.program import Assignment
from parityforge.search.rc.space import Space
from parityforge.search.rc.spec import RcSpec
from parityforge.search.result import Result
from tests.support.interleavings import fatal_sets, found_code
from tests.support.serial import run_serially


@cache
def neighbours(length, redundancy, places):
    """For each order and each pair of columns, whether they stand together. Parities are last."""
    stands = np.array(list(permutations(range(length))), dtype=np.int8)
    if places:
        stands = stands[np.isin(stands[:, -redundancy:], places).all(axis=1)]
    pairs = combinations(range(length), 2)
    return {(a, b): abs(stands[:, a] - stands[:, b]) == 1 for a, b in pairs}


@cache
def best_order(fatal, length, redundancy, places):
    together = neighbours(length, redundancy, places)
    each = (np.any([together[pair] for pair in combinations(f, 2)], axis=0) for f in fatal)
    return int(np.min(sum(each))), len(fatal)


def admissible_sets(space, chosen=()):
    numbers = [*chosen, *range(space.redundancy)]
    broken, fatal = fatal_patterns(space, numbers)
    if len(broken) or space.costs(numbers).sum() > space.budget:
        return
    if len(chosen) == space.data_columns:
        yield tuple(map(tuple, fatal.tolist()))
        return
    for number in range(chosen[-1] + 1 if chosen else space.numbers.start, space.numbers.stop):
        yield from admissible_sets(space, (*chosen, number))


def exhaust(space):
    """The branches alone, with no local search to beat and nothing shared among them."""
    scores = []
    for task in exhaustive.branches(space, [999, 999]):
        while task:
            best, task = exhaustive.run_branch(space, task, steady)
            scores += [] if best is None else [score_of(space, best)]
    assert all(score.admissible for score in scores)
    return min(scores)[2:] if scores else None


@pytest.mark.parametrize(
    "space",
    [
        Space(3, 1, 4, 3, 4, None, 1),
        Space(3, 3, 4, 3, 4, None, 4),
        Space(3, 3, 4, 3, 4, (0, 1, 5, 6), 4),
        Space(3, 3, 4, 3, 4, None, 1),
        Space(3, 4, 4, 3, 2, None, 5),
        Space(5, 3, 4, 3, 1, None, 4),
        Space(5, 3, 4, 3, 1, None, 2),
        Space(3, 5, 3, 2, 3, None, 3),
        Space(5, 4, 3, 2, 3, (0, 3, 4), 3),
        Space(3, 4, 3, 3, 1, None, 5),
        Space(3, 3, 4, 4, 1, None, 6),
    ],
    ids=str,
)
def test_branch_and_bound_finds_the_optimum(space, monkeypatch):
    sets = set(admissible_sets(space))
    shape = space.length, space.redundancy, space.parity_positions
    optimum = min((best_order(fatal, *shape) for fatal in sets), default=None)
    assert exhaust(space) == optimum
    assert all(len(fatal) >= least_fatal(space) for fatal in sets)
    assert not sets or space.budget >= least_exponents(space)
    if not space.is_capped and space.length < 8:
        monkeypatch.setattr(exhaustive, "_WORK_PER_CALL", 30)
        assert exhaust(space) == optimum


def test_no_code_is_wider_than_the_bound():
    assert most_data_columns(Space(3, 6, 4, 3, 2, None, 12)) == 6
    assert any(admissible_sets(Space(3, 6, 4, 3, 2, None, 12)))
    assert not any(admissible_sets(Space(3, 7, 4, 3, 2, None, 14)))


GIVEN = ((0, 0, 0), (0, 1, 2), (0, 2, 1), (0, 1, None), (0, 1, None))


@cache
def best_assignment(given, count, constituents, places):
    forms = [
        [(*c[:i], None, *c[i + 1 :]) for i in range(3)] if None not in c else [c] for c in given
    ]
    scores = []
    for columns in (c for some in combinations(forms, count) for c in product(*some)):
        check = RcCode(3, columns).matrix("H")
        if len({c.index(None) for c in columns}) <= constituents and not fatal_sets(check, 2, 2):
            scores.append(best_order(tuple(fatal_sets(check, 2, 3)), count + 3, 3, places))
    return min(scores, default=None)


@pytest.mark.parametrize(
    ("method", "given", "count", "constituents", "places"),
    [
        ("cp", GIVEN, 3, 3, None),
        ("cp", GIVEN, 3, 2, (0, 1, 4)),
        ("cp", GIVEN, 4, 1, None),
        ("ilp", GIVEN[2:4], 2, 3, (0, 2, 4)),
    ],
)
def test_solvers_prove_the_best_assignment(method, given, count, constituents, places):
    text = " ".join(",".join(map(str, column)) for column in given).replace("None", "-")
    spec = RcSpec(
        prime=3,
        redundancy=3,
        columns=text,
        method=method,
        data_columns=count,
        constituents=constituents,
        parity_positions=places,
    )
    run = run_serially(spec, most_units=12)
    assert run.report.exhausted
    found = next(((p["fatal_clustered"], p["fatal"]) for p in run.parameters), None)
    assert found == best_assignment(given, count, constituents, places)
    assert f"{len(given)} given columns" in spec.plan().space
    assert not spec._claims(Result(spec.plan().space))[0].scope.is_general


@pytest.mark.parametrize("solver", ["cp", "ilp"])
def test_a_model_finds_a_spotless_order_by_itself(solver):
    space, code = Space(5, 6, 4, 3, 4, None, 9), found_code()
    forms = [[space.number(column)] for column in sorted(code.data_columns, key=str)]
    status, layout = Assignment(space, forms, spotless=True).solve(solver, 1, 0, steady)
    assert status == "optimal"
    assert space.code(layout).check().parameters["fatal_clustered"] == 0
