"""Certificates of shortest and largest words."""

import json
import random
from itertools import product

import numpy as np
import pytest

from parityforge.algebra.field import Field
from parityforge.algebra.linear import independent_rows
from parityforge.algebra.linear import product as matrix_product
from parityforge.certificates.referee import check_bound, check_code
from parityforge.certificates.words import refutations
from parityforge.constructions.partitioned.bounds.upper import dimension_bound, length_bound
from parityforge.constructions.partitioned.shape import Demand
from tests.support.certificates import certified, complaint, editing, referee, restate

BY_PROGRAM = "partitioned --dimension 8 --d1 3 --d0 3"
BY_LOCATORS = "partitioned --length 20 --field 256 --d1 5 --d0 4"


@pytest.mark.parametrize(
    ("arguments", "ending"),
    [
        ("partitioned --dimension 64 --d1 4 --d0 3", "d1 >= 4 and d0 >= 3 has length 79."),
        (BY_PROGRAM, "has length 18."),
        (BY_LOCATORS, "has dimension 13."),
        ("partitioned --length 13 --field 3 --d1 3 --d0 3", "has dimension 7."),
        ("partitioned --length 15 --d1 3 --d0 3 --cyclic", "has dimension 7."),
        ("partitioned --length 6 --d1 3 --d0 3", "of length 6 with d1 >= 3 and d0 >= 3."),
        ("partitioned --length 8 --d1 3 --d0 3 --method exhaustive", "has dimension 1."),
        ("memory --data-bits 64", "with distance >= 4 has length 72."),
        ("memory --data-bits 16 --adjacent 2", "up to 2 adjacent errors has length 22."),
        ("memory --data-bits 32 --stuck 2", "has length 45."),
        ("memory --data-bits 32 --check-bits 9", "dimension at least 32 with distance >= 4."),
    ],
)
def test_the_check_confirms_a_claim_that_rests_on_a_bound(arguments, ending, tmp_path):
    result = referee(certified(arguments, tmp_path / "folder"))
    assert result.returncode == 0, result.stderr
    assert result.stdout.splitlines()[0].endswith(ending)


@pytest.mark.parametrize(("order", "pure"), [(2, False), (2, True), (3, False), (4, False)])
def test_the_checker_proves_each_bound_of_the_search_and_no_more(order, pure):
    chance, kind = random.Random(order), check_bound.KINDS[1 + pure]
    for _ in range(6):
        size, d1, d0 = chance.randint(1, 20), chance.randint(1, 6), chance.randint(1, 5)
        demand = Demand(order, d1, d0, pure)
        length, dimension = length_bound(size, demand).value, dimension_bound(size, demand).value
        shortest = check_bound.Claim(kind, "length", order, length, size, d1, d0, 0)
        largest = check_bound.Claim(kind, "dimension", order, size, dimension, d1, d0, 0)
        for claim in (shortest, largest):
            for proof in refutations(claim):
                assert check_bound.refutes(claim, *proof.values())
        assert refutations(shortest._replace(length=length + 1)) is None


@pytest.fixture
def eighteen(tmp_path):
    return certified(BY_PROGRAM, tmp_path / "eighteen")


@pytest.mark.parametrize(
    "changes",
    [{"length": 17}, {"length": 19}, {"dimension": 9}, {"d1": 4}, {"d0": 2}, {"field": 3}],
    ids=str,
)
def test_a_changed_claim_fails_with_or_without_its_sentence(changes, eighteen):
    with editing(eighteen / "claim.json") as claim:
        claim |= changes
    assert "claim.txt is not" in complaint(eighteen)
    restate(eighteen, check_bound)
    assert "claim.txt is not" not in complaint(eighteen)


def program_of(proof):
    return next(x for x in proof["refutations"] if x["bound"] == "linear programming")


def flip(matrix):
    matrix[0][0] ^= 1


@pytest.mark.parametrize(
    ("tamper", "reason"),
    [
        (lambda proof: proof["refutations"].pop(), "shapes to refute"),
        (lambda proof: program_of(proof).update(bound="Hamming"), "does not rule out"),
        (lambda proof: program_of(proof).update(terms=[]), "does not rule out"),
        (lambda proof: program_of(proof).update(terms=[["C", 1, -1]]), "does not rule out"),
        (lambda proof: program_of(proof).update(terms=[["C0*", 0, -1]]), "does not rule out"),
        (lambda proof: program_of(proof)["terms"].append(["C", 1, 0.5]), "not a whole number"),
        (lambda proof: flip(proof["H"]), "not within C"),
        (lambda proof: proof["H"].pop(), "d1 is less"),
        (lambda proof: proof["G0"].pop(), "d0 is less"),
        (lambda proof: proof["H"].append(proof["H"][0]), "dependent"),
        (lambda proof: proof["H"].append([1] + [0] * 17), "dimension is too small"),
        (lambda proof: proof["field"].update(polynomial=[1, 0]), "no field"),
    ],
)
def test_a_changed_proof_fails(tamper, reason, eighteen):
    with editing(eighteen / "certificate.json") as proof:
        tamper(proof)
    assert reason in complaint(eighteen)


def test_false_locators_fail(tmp_path):
    folder = certified(BY_LOCATORS, tmp_path / "folder")
    path = folder / "certificate.json"
    original = path.read_text()
    for side in ("H locators", "G0 locators"):
        points = json.loads(original)[side]["points"]
        for key, values, reason in [
            ("points", [points[1], *points[1:]], "same locator"),
            ("points", [points[1], points[0], *points[2:]], "do not fit"),
            ("multipliers", [0] * 20, "has no locator"),
        ]:
            path.write_text(original)
            with editing(path) as proof:
                proof[side][key] = values
            assert reason in complaint(folder)


def test_the_fewest_ones_are_certified_and_no_other_figure_passes(tmp_path):
    folder = certified("memory --data-bits 64", tmp_path / "folder")
    assert "total weight 216, and at most 27 in a row of H. No such" in referee(folder).stdout
    ones = json.loads((folder / "claim.json").read_text())["ones"]
    for change, reason in [
        ({"total": 215}, "another weight"),
        ({"heaviest_row": 26}, "not level"),
        ({"checks": 9}, "not systematic"),
    ]:
        restate(folder, check_bound, ones=ones | change)
        assert reason in complaint(folder)
    restate(folder, check_bound, ones=ones)
    with editing(folder / "certificate.json") as proof:
        row = proof["H"][0]
        proof["H"] = [row, *([a ^ b for a, b in zip(x, row, strict=True)] for x in proof["H"][1:])]
    assert "not systematic" in complaint(folder)


def test_a_bound_on_odd_columns_is_not_passed_for_all(tmp_path):
    folder = certified("memory --data-bits 120", tmp_path / "folder")
    assert "columns of odd weight" in referee(folder).stdout
    ones = json.loads((folder / "claim.json").read_text())["ones"]
    restate(folder, check_bound, ones=ones | {"odd": False})
    assert "odd columns only" in complaint(folder)


def test_a_word_that_corrects_no_runs_cannot_claim_to(tmp_path):
    folder = certified("memory --data-bits 16", tmp_path / "folder")
    restate(folder, check_bound, adjacent=2)
    assert "run is not corrected" in complaint(folder)


@pytest.mark.parametrize(("order", "length"), [(2, 9), (3, 6), (4, 5), (9, 4)])
def test_light_words_are_counted_as_by_listing_every_word(order, length):
    field, chance = Field.of(order), np.random.default_rng(order)
    theirs = check_code.Field(field.characteristic, list(field.polynomial))
    words = field.array(list(product(range(order), repeat=length)))
    for rows in range(1, length):
        check = field.array(chance.integers(order, size=(rows, length)))
        check = check[independent_rows(check, field)]
        weights = np.count_nonzero(words[~matrix_product(words, check.T, field).any(axis=1)], 1)
        expected = np.bincount(weights, minlength=length + 1)[1:].tolist()
        assert check_code.light_words(theirs, check.tolist(), length, length + 1) == expected
