import pytest

from parityforge import InputError, LinearSpec, MemorySpec, PartitionedSpec
from tests.support.cli import run
from tests.support.serial import run_serially


# The distances are those of Brouwer's tables, or of MDS codes.
@pytest.mark.parametrize(
    ("field", "length", "dimension", "distance"),
    [
        *[(2, 1, 1, 1), (2, 6, 6, 1), (2, 9, 1, 9), (2, 6, 5, 2), (2, 72, 64, 4), (2, 40, 20, 9)],
        *[(2, 511, 10, 255), (3, 30, 15, 9), (4, 6, 3, 4), (5, 6, 3, 4), (16, 16, 9, 8)],
    ],
)
def test_it_reaches_the_best_known_distance(field, length, dimension, distance):
    found = run_serially(LinearSpec(length=length, dimension=dimension, field=field), 12)
    [parameters] = found.parameters
    assert found.codes[0].family == "linear"
    assert [parameters["length"], parameters["dimension"]] == [length, dimension]
    assert parameters["distance"] == found.report.details["distance"] == distance


def test_the_best_known_is_not_called_optimal():
    report = run_serially(LinearSpec(length=40, dimension=20)).report
    assert not report.exhausted
    assert report.details["brouwer"] == {"lower": 9, "upper": 10}
    assert "optimal" not in report.summary


def test_a_distance_that_is_asked_for_is_the_goal():
    assert run_serially(LinearSpec(length=40, dimension=20, distance=4)).units == 0
    more = run_serially(LinearSpec(length=32, dimension=18, distance=7), 1).report
    assert "has not reached distance 7" in more.summary
    impossible = run_serially(LinearSpec(length=24, dimension=12, distance=9)).report
    assert "[24,12,8]" in impossible.summary
    assert "None has distance 9" in impossible.summary


@pytest.mark.parametrize(
    ("wrong", "said"),
    [({"dimension": 9}, "1 to the length 8"), ({"field": 6}, "6"), ({"method": "cp"}, "no method")],
)
def test_bad_questions_are_refused(wrong, said):
    with pytest.raises(InputError, match=said):
        LinearSpec(**{"length": 8, "dimension": 4} | wrong)


def test_a_proof_by_the_table_is_cited_and_has_no_certificate(tmp_path):
    search = "search", "linear", "--length", 16, "--dimension", 8, "--engine", "inline"
    found = run(*search, "--json").json
    assert found["exhausted"]
    assert "upper bound in Brouwer's table" in run("show", found["codes"][0]).out
    assert "certificate" in run("certify", 1, "-o", tmp_path / "proof").refusal()
    assert not (tmp_path / "proof").exists()


@pytest.mark.parametrize(("d1", "d0"), [(13, 1), (1, 13)])
def test_the_search_for_partitioned_codes_finds_the_same_codes(d1, d0):
    found = run_serially(PartitionedSpec(dimension=20, d1=d1, d0=d0, method="local"))
    assert found.parameters[0]["length"] == 52
    assert found.units < 6  # It stops at the table's length.


def test_memory_words_gain():
    found = run_serially(MemorySpec(data_bits=24, correct=5))
    assert [found.parameters[0][name] for name in ("length", "distance")] == [48, 12]
    assert "no linear code is shorter, by the upper bound in Brouwer's" in found.report.summary
    assert not found.report.details["proven"]["length"]  # So `certify` claims no such thing.


def test_a_partitioned_run_cites_the_table_and_does_not_claim_its_proof():
    report = run_serially(PartitionedSpec(dimension=24, d1=12, d0=1, method="local")).report
    assert "by the upper bound in Brouwer's table" in report.summary
    assert not report.exhausted
