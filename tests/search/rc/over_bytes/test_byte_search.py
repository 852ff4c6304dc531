"""The search over GF(256), and the cap on repair reads, as users meet them."""

import pytest

from parityforge import RcSpec
from parityforge.base.errors import InputError
from parityforge.search.plan import steady
from parityforge.search.rc.over_bytes import chain
from tests.support.byte_codes import searched
from tests.support.cli import run
from tests.support.serial import run_serially


@pytest.mark.parametrize(
    ("options", "fatal", "reads"),
    [
        ({"data_columns": 12}, 60, 9),
        ({"data_columns": 22}, 392, 16),
        ({"data_columns": 26}, 672, 19),
        ({"data_columns": 12, "repair_reads": 6}, 252, 6),  # Huang et al. 2012: 86.15%
        ({"data_columns": 48, "constituents": 2}, 35100, 24),
        ({"data_columns": 100, "redundancy": 3}, 20230, 67),
        ({"data_columns": 12, "redundancy": 5}, 60, 9),
        ({"data_columns": 30, "parities_per_column": 4}, 0, 30),
    ],
)
def test_the_limit_of_the_zeros_is_reached(options, fatal, reads):
    found = searched(**options)
    parameters = found.parameters[0]
    assert (parameters["fatal"], parameters["repair_reads"]) == (fatal, reads)
    assert parameters["maximally_recoverable"]
    assert "maximally recoverable" in found.report.summary
    is_lrc = parameters["constituents"] == 2
    assert found.report.exhausted == (parameters["fatal_clustered"] == 0) == (not is_lrc)


def test_a_wide_code_claims_no_more_than_it_has():
    found = searched(data_columns=38)
    parameters, details = found.parameters[0], found.report.details
    assert details["least_fatal"] == 2420 < details["fatal"] == parameters["fatal"] <= 2494
    assert parameters["fatal_clustered"] == 0
    assert not found.report.exhausted
    assert not parameters["maximally_recoverable"]
    assert "maximally" not in found.report.summary


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"parity_positions": (15, 0, 7, 8)}, {"parity_positions": [0, 7, 8, 15]}),
        ({"constituents": 3}, {"constituents": 3, "repair_reads": 8}),
        ({"parities_per_column": 2, "repair_reads": 4}, {"distance": 3, "repair_reads": 4}),
        ({"parities_per_column": 1}, {"distance": 2, "repair_reads": 3}),
        ({"redundancy": 5, "parities_per_column": 3, "repair_reads": 4}, {"distance": 4}),
        ({"redundancy": 6, "repair_reads": 6}, {"distance": 6, "repair_reads": 6}),
        ({"data_columns": 1}, {"distance": 4, "repair_reads": 1}),
    ],
)
def test_options_are_kept(options, expected):
    assert searched(**{"data_columns": 12} | options).parameters[0].items() >= expected.items()


def test_chains_resume_from_their_checkpoints_and_repeat(monkeypatch):
    monkeypatch.setattr(chain, "_WORK_PER_LEG", 10**6)
    specs = (RcSpec(data_columns=24, redundancy=5, seed=seed) for seed in (1, 1, 2))
    first, again, other = (run_serially(spec, most_units=3) for spec in specs)
    assert first.units == 3
    assert first.codes == again.codes != other.codes


@pytest.mark.parametrize("method", ["local", "exhaustive"])
@pytest.mark.parametrize("reads", [3, 4])
@pytest.mark.slow
def test_a_ring_code_keeps_to_the_cap(method, reads):
    chains = 1 if method == "local" else None
    found = run_serially(
        RcSpec(prime=3, data_columns=6, repair_reads=reads, method=method, chains=chains)
    )
    assert found.parameters[0]["repair_reads"] <= reads
    assert found.parameters[0]["fatal"] >= found.report.details["least_fatal"] >= 30 * (reads == 3)


def test_a_solver_keeps_to_the_cap():
    columns = "0,0,0,0 0,1,2,3 0,2,4,1 0,3,1,4"
    found = run_serially(RcSpec(prime=5, columns=columns, repair_reads=2), most_units=3)
    assert (found.parameters[0]["repair_reads"], found.parameters[0]["constituents"]) == (2, 2)


def test_a_cap_that_the_ring_is_too_small_for_is_explained():
    found = run_serially(RcSpec(prime=5, data_columns=12, repair_reads=6))
    assert (found.codes, found.report.exhausted) == ([], True)
    assert "at least 7 repair reads" in found.report.summary


def test_the_choice_of_an_alphabet_is_told():
    found = run("search", "rc", "--data-columns", 8, "--engine", "inline", "--json").json
    assert "GF(256) was chosen" in found["summary"]
    assert run("show", found["codes"][0], "--json").json["field"] == 256
    assert "chosen" not in searched(data_columns=12).report.summary
    ring = run_serially(RcSpec(data_columns=4, method="exhaustive"))
    assert "The prime 3 was chosen" in ring.report.summary


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"data_columns": None}, "needs a value for data_columns"),
        ({"field": 16}, "must be 256"),
        ({"field": 256, "prime": 5}, "only one of them"),
        ({"field": 256, "method": "cp"}, "for codes over R_p"),
        ({"columns": "rc"}, "need their prime"),
        ({"repair_reads": 5}, "at least 6 disks"),
        ({"repair_reads": 5, "prime": 11}, "at least 6 disks"),
        ({"repair_reads": 11, "parities_per_column": 4}, "cannot be capped"),
        ({"repair_reads": 3, "parities_per_column": 2}, "reaches 4 repair reads"),
        ({"parities_per_column": 2, "constituents": 2}, "at least 3 constituent"),
        ({"parities_per_column": 5}, "1 to 4 parities"),
        ({"data_columns": 100, "redundancy": 6}, "past the limit"),
    ],
)
def test_bad_specs_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        RcSpec(**{"data_columns": 12} | options).plan()


def test_a_tally_of_an_earlier_release_goes_on():
    plan = RcSpec(data_columns=12).plan()
    tally = {"merit": None, "layout": None}
    assert not plan.is_settled(tally)
    assert not plan.report(tally, "partial").exhausted
    plan.absorb(tally, plan.work({"chain": 0}, steady).result)
    assert plan.is_settled(tally)
    assert plan.report(tally, "settled").exhausted
