import json

import pytest

from parityforge import LinearCode, bch, export_code, partitioned_bch
from parityforge.constructions.linear.decoding_promise import DecodingPromise
from parityforge.formats.export import warnings_about
from tests.formats.samples import rows_of
from tests.support.cli import run


@pytest.fixture
def ids():
    """Codes that correct 2, 1, 1 and 3 errors."""
    sizes = (15, 5), (15, 3), (31, 3), (15, 7)
    made = (run("construct", "bch", "--length", n, "--distance", d, "--json") for n, d in sizes)
    return [result.json["id"] for result in made]


@pytest.mark.parametrize("output", ["folder/", "one.h"])
def test_a_code_that_does_not_suit_is_named_and_the_others_are_written(tmp_path, ids, output):
    options = "--format", "c", "--correct", 2, "-o", f"{tmp_path}/{output}", "--json"
    result = run("export", "--all", *options)
    assert result.status == 0
    assert set(result.json["codes"]) == {ids[0], ids[3]}
    assert set(result.json["left_out"]) == {ids[1], ids[2]}
    text = "".join(path.read_text() for path in tmp_path.rglob("*.h"))
    for id in ids:
        is_left_out = f"Code {id[:12]} is left out: --correct must be 0 to 1" in result.err
        assert is_left_out != (id in text)


def test_a_file_that_cannot_be_written_stops_no_other(tmp_path, ids):
    for id in ids[0], ids[3]:
        (tmp_path / f"{id}.txt").mkdir()
    result = run("export", "--all", "--format", "txt", "-o", tmp_path)
    assert result.status == 1
    assert all(f"Code {id[:12]} is left out: cannot write" in result.err for id in ids[::3])
    assert all((tmp_path / f"{id}.txt").is_file() for id in ids[1:3])


@pytest.mark.parametrize("options", ["--format c --correct 4", "--matrix G0", "--format isal"])
def test_if_no_code_suits_nothing_is_written(tmp_path, ids, options):
    for output in "-", f"{tmp_path}/out/", tmp_path / "out":
        refusal = run("export", "--all", *options.split(), "-o", output).refusal()
        assert "None of these 4 codes can be written" in refusal
        assert not (tmp_path / "out").exists()
    assert len(json.loads(run("export", "--all").out)) == 4


@pytest.mark.parametrize("format", ["c", "verilog"])
def test_a_distance_that_timed_out_is_a_warning(tmp_path, format):
    (tmp_path / "h.txt").write_text(rows_of(bch(31, 5).matrix("H")[:, :26]))
    for limit, is_open in (1e-9, True), (60, False):
        made = run("import", tmp_path / "h.txt", "--as", "check", "--time-limit", limit)
        assert made.status == 0
        result = run("export", "--all", "--format", format)
        assert ("may be weaker than the code" in result.err) == is_open
        assert ("// warning: its check timed out with distance" in result.out) == is_open
        assert ("corrects up to 2 errors" in result.out) != is_open


def test_so_is_an_unproven_promise_or_d0():
    code = LinearCode.from_check(bch(31, 5).matrix("H")[:, :26]).with_promise(
        DecodingPromise(2, 2, 2)
    )
    content = export_code(code, "c", parameters=code.check(0).parameters)
    assert "before it proved what the decoder promises" in warnings_about(code, "c", content)[0]
    assert warnings_about(code, "c", export_code(code, "c")) == []
    code = partitioned_bch(15, 3, 3)
    parameters = code.check().parameters | {"d0": {"lower": 2, "upper": 3}}
    content = export_code(code, "verilog", parameters=parameters)
    assert "may mask fewer stuck cells" in warnings_about(code, "verilog", content)[0]


def test_an_alist_warns_of_the_cells_that_it_loses():
    usual = LinearCode.from_check([[1, 0, 1, 1, 0], [0, 1, 1, 0, 1]])
    assert warnings_about(usual, "alist", b"") == []
    [warning] = warnings_about(usual.with_data_cells([2, 3, 4]), "alist", b"")
    assert warning.endswith("--data-cells 2-4")
