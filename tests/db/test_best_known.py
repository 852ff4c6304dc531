from itertools import product

import numpy as np
import pytest
from parityforge.constructions.table_rules import has_room, numbers_of
from parityforge.db.best_known import grid
from sqlalchemy import update

from parityforge import CyclicSpec, LinearCode, PartitionedSpec, kappa1, rc, search_codes
from parityforge.constructions.partitioned.bounds.upper import open_shapes
from parityforge.constructions.partitioned.shape import Demand
from parityforge.db.catalog import store_of
from parityforge.db.importing.bundled import bundled_groups
from parityforge.db.schema import runs

WORDS = "Partitioned codes over GF(2) for memory words: shortest n"


def search(catalog, spec):
    return search_codes(spec, catalog=catalog, engine="inline")


def rewrite_runs(catalog, **values):
    with store_of(catalog).writing() as connection:
        connection.execute(update(runs).values(values))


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
    rewrite_runs(catalog, space="all pure linear partitioned codes")
    assert grid(catalog, "partitioned", WORDS).squares["k = 8", "d1 = 3, d0 = 2"].optimum == "space"


def test_a_record_beats_the_published_value(catalog):
    def square():
        return grid(catalog, "rc").squares["k = 10", "p = 5"]

    catalog.add(rc(5))
    assert (square().state, square().is_record) == ("found", False)
    cell = [grid(catalog, "rc").table, "k = 10", "p = 5"]
    catalog.add(
        next(found[0].code for run, found in bundled_groups() if run and run["cell"] == cell)
    )
    assert (square().is_record, square().optimum) == (True, "")


@pytest.mark.parametrize("change", [{"source": "theirs.db"}, {"space": "some of the codes"}])
def test_an_impossibility_holds_only_within_its_runs_space(catalog, change):
    catalog.add(kappa1(7))
    search(catalog, CyclicSpec(length=8))
    squares = grid(catalog, "cyclic").squares
    assert squares["n = 8", "r = 2"].state == "impossible"
    assert squares["n = 8", "r = 2, period 2"].state == "unknown"
    assert squares["n = 6", "r = 2, period 2"].code == kappa1(7).id
    assert squares["n = 10", "r = 2, period 2"].published.label == "kappa1(11)"
    assert squares["n = 8", "r = 3"].state == "void"
    rewrite_runs(catalog, **change)
    square = grid(catalog, "cyclic").squares["n = 8", "r = 2"]
    assert (square.state, square.proofs[0].empty) == ("unknown", True)
