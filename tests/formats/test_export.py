"""What holds for every format and family."""

import csv
import io
import json
import re
from pathlib import Path

import pytest

from parityforge.base.errors import CheckError, InputError
from parityforge.constructions.cyclic.code import CyclicCode
from parityforge.constructions.registry import FAMILIES
from parityforge.formats.export import FORMATS, export_code, formats_for, join_exports, pictures_for
from parityforge.formats.reading.user_files import read_codes
from tests.formats.samples import HOSTILE, SAMPLES, construct, read_one, sample
from tests.support.byte_codes import small_code

FIXTURES = Path(__file__).parent / "version_1"


def test_the_samples_and_the_fixtures_cover_every_family():
    assert {sample(name)[0].family for name in SAMPLES} == set(FAMILIES)
    stored = {json.loads(path.read_text())["family"] for path in FIXTURES.glob("*.json")}
    assert stored == set(FAMILIES)


@pytest.mark.parametrize("path", sorted(FIXTURES.iterdir()), ids=lambda path: path.name)
def test_files_of_the_first_release_still_open(path):
    """Users have files like these. Add to them, and never write them again."""
    record = json.loads(path.with_suffix(".json").read_text())
    [found] = read_codes(path)
    parameters = found.check().require()
    assert (found.code.id, found.remarks) == (record["id"], [])
    assert (found.name, found.note) == (record["name"], record["note"])
    assert parameters.items() >= record["parameters"].items()
    for name, rows in record["matrices"].items():
        assert found.code.matrix(name).tolist() == rows


@pytest.mark.parametrize("format", [name for name in FORMATS if name != "png"])
@pytest.mark.parametrize("name", SAMPLES)
def test_a_format_writes_the_same_bytes_twice_or_says_why_not(name, format):
    code, parameters = sample(name)
    if format in formats_for(code):
        first, second = (export_code(code, format, parameters=parameters) for _ in range(2))
        assert first == second != b""
    else:
        with pytest.raises(InputError, match=f"The {format} format cannot hold this code: it"):
            export_code(code, format)


@pytest.mark.parametrize(
    ("name", "missing"),
    [
        ("rc", {"go", "isal"}),
        ("cyclic", {"go", "isal", "jerasure"}),
        ("partitioned", {"go", "isal", "jerasure"}),
        ("linear-gf9", {"alist", "go", "isal", "jerasure", "verilog"}),
    ],
)
def test_which_formats_hold_a_code(name, missing):
    assert set(FORMATS) - set(formats_for(sample(name)[0])) == missing


@pytest.mark.parametrize("format", FORMATS)
def test_an_unknown_matrix_is_refused(format):
    code, parameters = (small_code(0), {}) if format in ("go", "isal") else sample("rc")
    with pytest.raises(InputError, match=r"it has H, G|leave out --matrix"):
        export_code(code, format, matrix="X", parameters=parameters)


@pytest.mark.parametrize("format", sorted(FORMATS.keys() - {"go", "isal", "jerasure"}))
def test_a_code_that_fails_its_check_is_not_written(format):
    with pytest.raises(CheckError, match="not MDS"):
        export_code(CyclicCode(6, [[[0], [1, 2], [3, 4]]]), format)


@pytest.mark.parametrize(
    "format", ["csv", "txt", "mtx", "gap", "magma", "sage", "latex", "c", "verilog"]
)
def test_a_name_changes_nothing_but_its_own_comment(format):
    code, parameters = sample("linear")
    bare = export_code(code, format, parameters=parameters).decode().splitlines()
    named = export_code(code, format, parameters=parameters, name=HOSTILE).decode().splitlines()
    [comment] = [line for line in named if line not in bare]
    assert comment.split()[:2] == [bare[0][0] * (1 + (bare[0][0] == "/")), "name:"]
    assert not any(active in comment for active in ("\\", "*/", "??", "^^", "`", "\0", "\u202e"))


@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_cell_of_a_csv_is_a_formula_and_a_spreadsheet_may_save_it_again(delimiter):
    code, parameters = sample("cyclic")
    name = HOSTILE + ";=2\t@3,-4;"
    text = export_code(code, "csv", parameters=parameters, name=name).decode()
    cells = [cell for row in csv.reader(io.StringIO(text), delimiter=delimiter) for cell in row]
    assert all(cell[0] in "#01" for cell in cells)
    stream = io.StringIO()
    rows = [row + [""] * (18 - len(row)) for row in csv.reader(io.StringIO(text))]
    csv.writer(stream, delimiter=delimiter, quoting=csv.QUOTE_ALL).writerows(rows)
    found = read_one(stream.getvalue())
    assert (found.code, found.name, found.remarks) == (code, name, [])


def test_the_generator_of_a_large_array_code_is_left_out():
    code = construct("cyclic", "kappa1", 113)
    content = export_code(code, "json", parameters={})
    assert list(json.loads(content)["matrices"]) == ["H"]
    assert read_one(content).code == code
    assert pictures_for(code) == ["index-array", "H", "graph"]
    with pytest.raises(InputError, match="past the limit of 33,554,432 entries: export H"):
        export_code(code, "csv", matrix="G", parameters={})


def test_a_format_for_one_code_refuses_many():
    with pytest.raises(InputError, match="write to a folder"):
        join_exports([], "csv")
    with pytest.raises(InputError, match="no format 'doc'"):
        join_exports([], "doc")


def test_the_manual_has_every_format_and_matrix_and_a_true_record():
    manual = (Path(__file__).parents[2] / "docs" / "formats.md").read_text()
    assert [format for format in FORMATS if f"`{format}`" not in manual] == []
    for code, _ in map(sample, SAMPLES):
        assert re.search(rf"\|[^|]* {code.family}\b[^|]*\| {', '.join(code.matrix_names)}", manual)
    assert read_one(re.search(r"```json(.*?)```", manual, re.DOTALL)[1]).check().valid
