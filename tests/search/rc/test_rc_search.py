"""The RC search as its users meet it."""

import pytest

from parityforge.base.errors import InputError
from parityforge.constructions.array.measures import array_costs
from parityforge.constructions.rc.published import rc
from parityforge.search.rc import local
from parityforge.search.rc.spec import RcSpec
from tests.support.cli import run
from tests.support.serial import run_serially


@pytest.mark.parametrize(("prime", "share"), [(11, 0.9695), (13, 0.9723), (19, 0.9767)])
@pytest.mark.slow
def test_the_first_unit_beats_the_thesis(prime, share):
    found = run_serially(RcSpec(prime=prime), most_units=1)
    parameters, details = found.parameters[0], found.report.details
    assert (parameters["data_columns"], parameters["distance"]) == (2 * prime, 4)
    assert parameters["fatal_clustered"] == 0
    assert parameters["correctable"] > share
    assert parameters["update_cost"] <= array_costs(rc(prime)).update_cost
    assert details["least_fatal"] <= details["fatal"] == parameters["fatal"]
    assert details["update_cost"] == parameters["update_cost"]
    assert not found.report.exhausted


def test_chains_resume_from_their_checkpoints_and_repeat(monkeypatch):
    monkeypatch.setattr(local, "_WORK_PER_LEG", 2 * 10**6)
    first, again, other = (run_serially(RcSpec(prime=5, chains=1, seed=s)) for s in (1, 1, 2))
    assert first.units > 3
    assert first.codes == again.codes != other.codes


@pytest.mark.parametrize(
    ("options", "name", "value"),
    [
        ({"prime": 5, "parity_positions": (13, 0, 1, 12)}, "parity_positions", [0, 1, 12, 13]),
        ({"prime": 5, "constituents": 2}, "constituents", 2),
        ({"prime": 5, "update_cost": 3.75}, "update_cost", 3.75),
        ({"prime": 5, "data_columns": 5, "parities_per_column": 4}, "mds", True),
        ({"prime": 5, "redundancy": 3}, "parities_per_column", 2),
        ({"prime": 5, "redundancy": 5, "data_columns": 5}, "distance", 5),
        ({"prime": 7}, "distance", 4),
    ],
)
def test_options_are_kept(options, name, value):
    assert run_serially(RcSpec(chains=1, **options)).parameters[0][name] == value


def test_a_chain_that_finds_nothing_goes_on_from_the_thesis(monkeypatch):
    monkeypatch.setattr(local, "_WORK_PER_LEG", 1)
    first, later = (run_serially(RcSpec(prime=7), most_units=n).parameters[0] for n in (1, 6))
    assert later["fatal"] < first["fatal"] == rc(7).check().parameters["fatal"]


def test_meeting_the_bound_is_a_proof():
    report = run_serially(RcSpec(prime=5, data_columns=6, method="local")).report
    assert report.exhausted
    assert report.details["fatal"] == report.details["least_fatal"] == 12


def test_an_exhaustive_run_is_a_proof_only_when_it_ends():
    spec = RcSpec(prime=3, data_columns=5, method="exhaustive")
    assert not run_serially(spec, most_units=2).report.exhausted
    whole = run_serially(spec).report
    assert whole.exhausted
    assert whole.details["fatal_clustered"] > 0


@pytest.mark.parametrize(
    ("options", "why"),
    [
        ({"prime": 5, "data_columns": 11, "constituents": 2}, "at most 10 data columns"),
        ({"prime": 11, "update_cost": 4.3}, "at least 4.3091 updates"),
    ],
)
def test_an_empty_space_is_explained(options, why):
    found = run_serially(RcSpec(**options))
    assert (found.codes, found.report.exhausted) == ([], True)
    assert why in found.report.summary


def test_a_search_stops_by_itself_unless_it_is_finite():
    assert RcSpec(prime=11).plan().default_time_limit == 60
    assert RcSpec(prime=11, method="ilp").plan().default_time_limit == 60
    assert RcSpec(prime=11, chains=3).plan().default_time_limit is None


def test_the_thesis_columns_can_be_reordered():
    found = run_serially(RcSpec(prime=5, columns="rc"), most_units=1).parameters[0]
    assert (found["fatal"], found["update_cost"]) == (155, 4.2)
    assert found["fatal_clustered"] < rc(5).check().parameters["fatal_clustered"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"prime": 9}, "odd prime up to 61"),
        ({"prime": 67}, "odd prime up to 61"),
        ({"prime": 23, "redundancy": 5}, "limited to 19"),
        ({"prime": 11, "redundancy": 6}, "past the limit"),
        ({"parities_per_column": 2}, "3 or 4 parities"),
        ({"constituents": 5}, "at most 4"),
        ({"update_cost": 2.5}, "feeds 3 parities"),
        ({"parity_positions": (0, 1, 2, 14)}, "from 0 to 13"),
        ({"parity_positions": (0, 1, 2, 2)}, "4 different numbers"),
        ({"prime": 11, "method": "exhaustive"}, "limited to 16 columns"),
        ({"prime": 31, "method": "cp"}, "limited to 300,000 patterns"),
        ({"columns": "0,1,2"}, "not '0,1,2'"),
        ({"columns": ""}, "4 exponents"),
        ({"columns": "0,1,-,-"}, "fewer than 3"),
        ({"columns": "0,1,2,-", "data_columns": 2}, "cannot be chosen from 1"),
        ({"columns": "rc", "method": "local"}, "use cp or ilp"),
        ({"columns": "rc", "redundancy": 3}, "have 4 parities"),
        ({"chains": 1, "method": "cp"}, "Only the local"),
    ],
)
def test_bad_specs_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        RcSpec(**{"prime": 5} | options).plan()


def test_the_command_stores_a_checked_code():
    options = "--prime 5 --data-columns 8 --parity-positions 0,3,8,11 --chains 1 --engine inline"
    found = run("search", "rc", *options.split(), "--json").json
    parameters = run("show", found["codes"][0], "--json").json["parameters"]
    assert parameters["parity_positions"] == [0, 3, 8, 11]
    assert (found["state"], found["fatal"]) == ("finished", parameters["fatal"])
    assert f"at least {found['least_fatal']} are fatal" in found["summary"]
