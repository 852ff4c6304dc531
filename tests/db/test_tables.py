import re
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from sqlalchemy import update

from parityforge import CyclicSpec, LinearCode, PartitionedSpec, RcSpec, kappa1, rc, search_codes
from parityforge.claims.claim import Scope
from parityforge.constructions.partitioned.bounds.upper import has_room, open_shapes
from parityforge.constructions.partitioned.shape import Demand
from parityforge.db.catalog import store_of
from parityforge.db.claims import claims_of_run, store_claims
from parityforge.db.importing.bundled import bundled_codes
from parityforge.db.schema import runs
from parityforge.db.tables import grid

WORDS = "Partitioned codes over GF(2) for memory words: shortest n"


def search(catalog, spec):
    return search_codes(spec, catalog=catalog, engine="inline")


def numbers_of(*headings):
    return {name: int(value) for name, value in re.findall(r"(\w+) = (\d+)", " ".join(headings))}


def rewrite_runs(catalog, **values):
    with store_of(catalog).writing() as connection:
        connection.execute(update(runs).values(values))


def make_foreign(catalog):
    rewrite_runs(catalog, source="theirs.db")


def narrow_claims(catalog):
    numbers = [run.number for run in catalog.runs()]
    with store_of(catalog).writing() as connection:
        for run in numbers:
            made = claims_of_run(connection, run)
            store_claims(connection, run, [replace(c, scope=Scope("some", "some")) for c in made])


def test_the_quick_bound_is_the_searchs():
    for length, dimension, d1, d0 in product((7, 15, 24), (1, 4, 11), range(1, 9), range(1, 6)):
        demand = Demand(2, d1, d0)
        assert has_room(length, dimension, demand) == bool(open_shapes(length, dimension, demand))


def test_a_cell_holds_the_best_of_all_linear_codes_that_satisfy_it(catalog):
    dice = np.random.default_rng(1)
    shapes = dice.integers((1, 5), (5, 12), (30, 2))
    generators = (np.hstack([np.eye(k, dtype=int), dice.integers(0, 2, (k, n))]) for k, n in shapes)
    known = [catalog.add(LinearCode.from_generator(rows)).parameters for rows in generators]
    squares = grid(catalog, "linear").squares
    assert any(square.offers for square in squares.values())
    for headings, square in squares.items():
        asked = numbers_of(*headings)
        fit = [p for p in known if p["length"] <= asked["n"] and p["dimension"] >= asked["k"]]
        assert square.label == str(max((p["distance"] for p in fit), default=""))
        assert square.code is None or catalog.get(square.code).parameters in fit


def test_a_partitioned_code_fills_the_cells_of_both_kinds_of_table(catalog):
    search(catalog, PartitionedSpec(length=15, cyclic=True))
    search(catalog, PartitionedSpec(dimension=8, d1=3, d0=2))
    known = [entry.parameters for entry in catalog.codes()]
    table = "Partitioned codes over GF(2), n = 15: largest k"
    for headings, square in grid(catalog, "partitioned", table).squares.items():
        asked = numbers_of(*headings)
        fit = [p for p in known if p["d1"] >= asked["d1"] and p["d0"] >= asked["d0"]]
        best = max((p["dimension"] for p in fit if p["length"] == 15), default="")
        assert square.label == str(best)
        assert (square.state == "found") == bool(best)
    word = grid(catalog, "partitioned", WORDS).squares["k = 8", "d1 = 3, d0 = 2"]
    assert (word.label, word.optimum) == ("14", "all")
    rewrite_runs(catalog, space="some words", summary="No sentence is read back.")
    assert grid(catalog, "partitioned", WORDS).squares["k = 8", "d1 = 3, d0 = 2"].optimum == "all"
    narrow_claims(catalog)
    assert grid(catalog, "partitioned", WORDS).squares["k = 8", "d1 = 3, d0 = 2"].optimum == "space"


def test_a_record_beats_the_published_value_at_no_other_cost(catalog):
    cell = "d1 = 7", "d0 = 3"
    [better] = (entry for code, entry in bundled_codes().items() if code.startswith("eaedb5e0"))
    catalog.add(better.code)
    square = grid(catalog, "partitioned").squares[cell]
    assert (square.label, square.published.label, square.is_record) == ("40", "39", True)

    thesis = catalog.add(rc(5))
    [safer] = (entry for code, entry in bundled_codes().items() if code.startswith("ab6ebd24"))
    assert safer.parameters["repair_reads"] > thesis.parameters["repair_reads"]
    catalog.add(safer.code)
    square = grid(catalog, "rc").squares["k = 10", "p = 5"]
    assert (square.code, square.is_record) == (safer.id, False)


def test_a_run_over_bytes_settles_its_cell(catalog):
    run = search(catalog, RcSpec(field=256, data_columns=8, repair_reads=6, chains=1))
    square = grid(catalog, "rc").squares["k = 8", "reads = 6"]
    assert run.exhausted
    assert (square.optimum, [proof.run for proof in square.proofs]) == ("space", [run.number])


def test_a_published_construction_is_never_shown_as_open(catalog):
    for length in (30, 42):
        catalog.add(kappa1(length + 1))
    squares = grid(catalog, "cyclic").squares
    assert squares["n = 30", "r = 3"].published.label.startswith("kappa2(31")
    assert squares["n = 42", "r = 3"].published.label.startswith("kappa2(43")


@pytest.mark.parametrize("change", [make_foreign, narrow_claims])
def test_an_impossibility_holds_only_within_its_runs_space(catalog, change):
    catalog.add(kappa1(7))
    search(catalog, CyclicSpec(length=8))
    squares = grid(catalog, "cyclic").squares
    assert squares["n = 8", "r = 2"].state == "impossible"
    assert squares["n = 8", "r = 2, period 2"].state == "unknown"
    assert squares["n = 6", "r = 2, period 2"].code == kappa1(7).id
    assert squares["n = 10", "r = 2, period 2"].published.label == "kappa1(11)"
    assert squares["n = 8", "r = 3"].state == "void"
    change(catalog)
    square = grid(catalog, "cyclic").squares["n = 8", "r = 2"]
    assert (square.state, square.proofs[0].claim.is_empty) == ("unknown", True)
