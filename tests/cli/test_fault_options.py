"""Holding a code to a fault model, and counting what its decoder does, from the command line."""

import sqlite3

import numpy as np
import pytest

from parityforge import Catalog
from parityforge.constructions.linear.polynomial import polynomial_code
from tests.support.cli import run


@pytest.fixture
def matrix(tmp_path):
    np.savetxt(tmp_path / "h.txt", polynomial_code(15, "0o171").matrix("H"), fmt="%d")
    return tmp_path / "h.txt"


def test_verify_holds_a_matrix_to_the_model_and_gives_two_errors_against_it(matrix):
    kept = run("verify", matrix, "--as", "check", "--burst", 3, "--json").json
    assert kept["title"] == "9 data bits in 15 cells: corrects a burst of 3"
    broken = run("verify", matrix, "--as", "check", "--burst", 4, "--json").json
    first, second = (
        np.loadtxt(matrix)[:, cells].sum(axis=1) for cells in broken["witness"]["errors"]
    )
    assert np.array_equal(first % 2, second % 2)


@pytest.mark.parametrize("format", ["json", "txt", "csv"])
def test_a_promise_comes_back_from_an_export(matrix, tmp_path, format):
    bare = run("construct", "polynomial", "--length", 15, "--generator", "0o171", "--json").json
    options = "--burst", 2, "--correct-shapes", "101,111"
    code = run("construct", "with-promise", "--code", bare["id"], *options, "--json").json
    run("export", code["id"], "--format", format, "-o", file := tmp_path / f"code.{format}")
    again = run("verify", file, "--json").json
    assert (again["id"], again["parameters"]) == (code["id"], code["parameters"])
    classes = run("analyze", "faults", code["id"], "--json").json["classes"]
    assert {"name": "shape 101", "total": 13, "corrected": 13, "flagged": 0, "silent": 0} in classes


def test_a_code_and_a_run_of_an_earlier_release_give_the_default_decoders_figure():
    search = "search", "memory", "--data-bits", 16, "--engine", "inline"
    found = run(*search, "--json").json
    [code], default = found["codes"], found["best"]["default_miscorrection"]
    assert default > 0.99 > found["best"]["miscorrection"]
    assert "with STRICT = 1" in found["summary"]
    with Catalog() as catalog:
        path = catalog.path
    with sqlite3.connect(path) as stored:
        stored.execute(
            "update codes set parameters = json_remove(parameters, '$.default_miscorrection')"
        )
        stored.execute(
            "update runs set details = json_remove(details, '$.best.default_miscorrection')"
        )
    stored.close()
    assert run("show", code, "--json").json["parameters"]["default_miscorrection"] == default
    assert f"with STRICT = 1, and {default:.2%} by default" in run("show", code).out
    assert f"with its defaults miscorrects {default:.2%}" in run(*search).out


def test_mttf_says_where_it_assumes_more_than_the_decoder_does():
    memory = "analyze", "mttf", "--words", 8, "--probability", 1e-6, "--length", 8, "--dimension", 4
    assert "survives 2 defects" in run(*memory, "--distance", 4).out
    assert "needs no such record" in run(*memory, "--distance", 3).out
