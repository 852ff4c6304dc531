"""Files in forms met in public. Their codes' parameters were computed by brute force."""

import json
from pathlib import Path

import pytest

from parityforge.cli.main import run
from parityforge.db.catalog import Catalog
from parityforge.db.importing.intake import import_file
from tests.formats.samples import read_all, read_one, refusal

FOLDER = Path(__file__).parent / "user_files"
G, H = {"role": "generator"}, {"role": "check"}
BINARY, TERNARY, QUATERNARY = (8, 4, 3, 2), (6, 3, 3, 3), (6, 3, 3, 4)

FILES = {  # The flags, and then n, k, d and q of each code.
    "checks_first.txt": (H, (13, 8, 4, 2)),
    "flat_wrapped.c": (H, (24, 18, 4, 2)),
    "matlab_reshape.m": ({}, (7, 4, 3, 2)),
    "numpy_reshape.py": ({}, (7, 4, 3, 2)),
    "polynomial_row.m": (G, (15, 7, 5, 2)),
    "polynomial_text.txt": (G, (21, 12, 5, 2)),
    "row_in_bytes.c": (H | {"parity_only": True, "length": 24, "bit_order": "msb"}, (31, 24, 4, 2)),
    "table_with_functions.c": (H, (12, 7, 4, 2)),
    "two_cases.mat": ({}, (7, 4, 3, 2)),
    "two_headings.md": (H, (13, 8, 4, 2)),
    "xor_equations.v": (H, (18, 12, 4, 2)),
    "cas_constructor.txt": (G | {"field": 3}, TERNARY),
    "dropped_row_hex.txt": (H | {"field": 256, "hexadecimal": True}, (5, 2, 4, 256)),
    "dropped_row_symbols.txt": (G | {"field": 4}, QUATERNARY),
    "galois_order_ignored.txt": (G, (9, 3, 5, 3)),
    "gap_display_gf4.txt": (G, QUATERNARY),
    "gap_print.txt": (G, BINARY),
    "gap_source.g": (G, BINARY),
    "latex_full_stop.tex": (H, BINARY),
    "latex_omega.tex": ({"field": 4}, QUATERNARY),
    "latex_transposed.tex": (G, BINARY),
    "magma_field_ignored.txt": ({}, (9, 3, 5, 3)),
    "magma_gf4.txt": ({}, QUATERNARY),
    "magma_ternary.txt": ({}, TERNARY),
    "magma_two_codes.txt": ({}, BINARY, (6, 2, 4, 2)),
    "matlab_continuation.m": ({}, BINARY),
    "matlab_eye.m": (G, BINARY),
    "matlab_gf_polynomial.txt": (G | {"field": 8}, (5, 2, 3, 8)),
    "matlab_transposed.m": ({}, BINARY),
    "nonbinary.alist": (H | {"field": 4}, QUATERNARY),
    "pandas_header_gf16.csv": (G | {"field": 16, "numbered": "columns"}, (5, 2, 4, 16)),
    "polynomial_number.txt": (G, (4, 2, 2, 256)),
    "quasi_cyclic.qc": (H | {"circulant": 3}, (12, 6, 3, 2)),
    "row_lists.txt": (H | {"index_lists": 1}, BINARY),
    "row_names.csv": (H, BINARY),
    "sage_gf4.txt": (G | {"field": 4}, QUATERNARY),
    "tall_generator.txt": (G | {"field": 16, "transposed": True}, (5, 3, 3, 16)),
    "verilog_literals.txt": (H | {"bit_order": "msb"}, BINARY),
    "workspace.mat": (H, BINARY),
}


def summary(found):
    parameters = found.check().require()
    return *(parameters[key] for key in ("length", "dimension", "distance")), found.code.field.order


@pytest.mark.parametrize("name", FILES)
def test_a_file_gives_its_code_without_a_remark_however_it_is_saved(name):
    flags, *expected = FILES[name]
    content = (FOLDER / name).read_bytes()
    codes = read_all(content, **flags)
    assert [summary(found) for found in codes] == expected
    assert not any(found.remarks for found in codes)
    if name.endswith(".mat"):
        return
    for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"):
        for newline in ("\r\n", "\r"):
            again = read_all(content.decode().replace("\n", newline).encode(encoding), **flags)
            assert [found.code for found in again] == [found.code for found in codes]


@pytest.mark.parametrize(
    ("name", "option", "flag", "guess"),
    [
        ("dropped_row_hex.txt", "hexadecimal", "--hex", (5, 2, 4, 256)),
        ("pandas_header_gf16.csv", "numbered", "--numbered columns", (5, 3, 2, 16)),
        ("quasi_cyclic.qc", "circulant", "--circulant 3", (12, 6, 3, 2)),
        ("tall_generator.txt", "transposed", "--transposed", (3, 3, 1, 16)),
    ],
)
def test_a_guess_names_the_flag_that_settles_it(name, option, flag, guess):
    found = read_one((FOLDER / name).read_bytes(), **FILES[name][0] | {option: None})
    assert summary(found) == guess
    remark, *others = found.remarks
    assert flag in remark
    assert ["unlikely code" in other for other in others] == ([True] if guess[2] == 1 else [])


def test_blank_cells_are_zeros():
    found = read_one((FOLDER / "blank_cells.tsv").read_bytes(), **H)
    assert summary(found) == (22, 16, 4, 2)
    assert found.remarks == ["The blank cells of lines 2 to 7 are read as zeros."]


def test_a_step_past_the_matrix_is_refused():
    text = (FOLDER / "two_steps.txt").read_text()
    assert "line 15 makes a [12, 7, 4] code" in refusal(text, **G)
    assert summary(read_one(text[: text.index("[2]:")], **G)) == (14, 9, 4, 2)


@pytest.mark.parametrize(
    ("name", "cells"), [("checks_first.txt", range(5, 13)), ("xor_equations.v", range(12))]
)
def test_the_data_are_where_the_design_has_them(name, cells):
    code = read_one((FOLDER / name).read_bytes(), **H).code
    assert code.information_set.tolist() == list(cells)


def test_lists_of_columns_need_their_flag():
    assert "--index-lists" in refusal((FOLDER / "row_lists.txt").read_bytes(), **H)


def test_a_bitmatrix_is_the_parity_part(tmp_path, capsys):
    path = FOLDER / "jerasure_bitmatrix.txt"
    [remark] = read_one(path.read_bytes(), rows=3, **H).remarks
    assert "--parity-only" in remark
    flags = [str(path), "--rows", "3", "--as", "check", "--parity-only", "--json"]
    for command in ("verify", "import"):
        assert run([command, *flags, "--catalog", str(tmp_path / "codes.db")]) == 0
        parameters = json.loads(capsys.readouterr().out)["parameters"]
        assert [parameters[key] for key in ("length", "redundancy", "mds")] == [5, 2, True]


def test_import_file_takes_a_layout(tmp_path):
    with Catalog(tmp_path / "codes.db") as catalog:
        [entry] = import_file(catalog, FOLDER / "row_lists.txt", role="check", index_lists=1)
    assert entry.parameters["dimension"] == 4


def test_a_long_parity_check():
    assert summary(read_one("1" * 4097, **H)) == (4097, 4096, 2, 2)
    assert "1 to 8192" in refusal("1" * 8193, **H)


def test_letters_that_may_be_a_heading_or_a_row_get_a_remark():
    rows = b"1 0 0 1 1\n0 1 0 2 3\n"
    guess = read_one(b"A B C D E\n" + rows, field=16, **G)
    assert (guess.code.dimension, "--hex" in "".join(guess.remarks)) == (2, True)
    assert read_one(b"A B C D E\n" + rows, field=16, hexadecimal=True, **G).code.dimension == 3
    assert not read_one(b"# A B C D E\n" + rows, field=16, **G).remarks
