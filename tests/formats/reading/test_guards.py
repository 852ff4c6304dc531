"""What holds for every form: stated sizes, unlikely codes, what was read, and what is expected."""

import io
import json

import numpy as np
import pytest
from scipy.io import savemat

from parityforge.cli.main import run
from parityforge.constructions.linear.code import LinearCode
from parityforge.formats.export import export_code
from tests.formats.samples import HAMMING, construct, read_one, refusal, rows_of, sample

CHECKS_FIRST = np.array([[1, 0, 0, 1, 1, 0, 1], [0, 1, 0, 1, 0, 1, 1], [0, 0, 1, 0, 1, 1, 1]])


def remarks(text, **flags):
    found = read_one(text, **{"role": "check"} | flags)
    assert found.check().valid
    return " ".join(found.remarks)


@pytest.mark.parametrize(
    ("title", "right", "wrong"),
    [
        ("A ({}) code", "7,4", "15,7"),
        ("// Hamming({})", "7, 4", "8, 4"),
        ("[{}]_2 code", "7,4,3", "12,7,4"),
        ("H is {}", "3 x 7", "3 x 8"),
        ("# a {} matrix", "3x7", "6x24"),
        ("n = {}", "7", "15"),
        ("# rows: {}", "3", "6"),
        ("#define H_COLS {}", "7", "22"),
        ("A code of length {}", "7", "21"),
        ("% for {} data bits", "4", "32"),
        ("{}", "c0 c1 c2 c3 c4 c5 c6", " ".join(f"D{j}" for j in range(22))),
        ("# bit: {}", " ".join(f"d[{j}]" for j in range(7)), "d[0] d[1] d[2] d[3]"),
    ],
)
def test_a_stated_size_agrees_or_gets_a_remark(title, right, wrong):
    assert remarks(f"{title.format(right)}\n{HAMMING}") == ""
    assert remarks(f"{title.format(wrong)}\n{HAMMING}").startswith("Line 1 ")


@pytest.mark.parametrize(
    ("form", "right", "wrong", "said"),
    [
        ("H = [1 1 1 0; 0 1 1 1]; % a (<>) code", "4,2", "7,4", "Line 1 says (7,4)"),
        ("H = [ % <>\n1 1 1 0\n0 1 1 1];", "2 x 4", "3 x 4", "Line 1 says 3 x 4"),
        ('{"H": [[1,1,1,0], [0,1,1,1]],\n"n": <>}', "4", "8", "Line 2 says n = 8"),
        ("reg [3:0] H [0:<>];\nH[0] = 1 1 1 0\nH[1] = 0 1 1 1", "1", "3", "Line 1 says H [0:3]"),
        ("r1 1110\nr2 0111\n<> all ones", "not", "r3", "Line 3 is named like the rows"),
        ("int H[2 * 4] = { <>\n1,1,1,0,\n0,1,1,1};", "", "rows", "line 1 holds 'rows'"),
        ("S2 1110\nS<> 0111", "3", "5", "none has number 3"),
    ],
)
def test_a_size_stated_beside_the_rows(form, right, wrong, said):
    assert remarks(form.replace("<>", right)) == ""
    assert said in remarks(form.replace("<>", wrong))


@pytest.mark.parametrize(
    "kind", ["int\t", "const\xa0int\xa0", "const std::uint8_t ", "alignas(8) const char "]
)
def test_a_declared_shape_counts_whatever_the_type(kind):
    found = read_one(kind + "H[2 * 4] = {\n1,1,\n1,0,\n0,1,\n1,1};")
    assert found.code.matrix("H").tolist() == [[1, 1, 1, 0], [0, 1, 1, 1]]


def test_a_spoiled_row_of_blank_cells_is_no_heading():
    table = "S0,1,{},1,,1,,\nS1,1,1,,1,,1,\nS2,1,,1,1,,,1"
    for one in ("1", "1.00E+00", "1E+00", "\uff11"):
        assert read_one(table.format(one), role="check").code.dimension == 4
    assert "line 1 holds 'NaN'" in refusal(table.format("NaN"), role="check")


def test_sums_over_an_odd_field_are_no_xors():
    sums = "p1 = d1 + d2 + d3\np2 = d1 + d2 + d4\np3 = d1 + d3 + d4"
    assert "line 1 names GF(3)" in refusal("# over GF(3)\n" + sums)
    assert read_one("# over GF(2)\n" + sums).code.dimension == 4


def test_a_table_without_check_columns_gets_a_remark():
    masks = "1 1 0 1\n1 0 1 1\n0 1 1 1"
    assert "check bits may be missing" in remarks(masks)
    assert remarks(masks, parity_only=True) == ""
    assert "missing" not in remarks(masks, parity_only=False)


def test_an_h_without_codewords_is_refused_by_its_lines():
    said = refusal("Syndromes\n" + rows_of(CHECKS_FIRST.T), role="check")
    assert "lines 2 to 8, as H: 7 rows of 3" in said
    assert "--transposed" in said


@pytest.mark.parametrize("directive", ["#if 0", "#else", "#ifdef WIDE", "#include <more.h>"])
def test_a_preprocessor_line_among_the_rows_is_refused(directive):
    array = "int H[][4] = {{\n{{1,1,1,0}},\n{}\n{{0,1,1,1}},\n}};\n#endif"
    assert "line 3 has #" in refusal(array.format(directive))
    assert remarks(f"{directive}\n{array.format('')}") == ""


def test_packed_bits_have_an_order():
    text = "-- std_logic_vector(6 downto 0)\n" + rows_of(CHECKS_FIRST[:, ::-1]).replace(" ", "")
    assert remarks(text).startswith("Line 1 counts bits downwards")
    assert remarks(text, bit_order="msb") == ""
    found = read_one(text, role="check", bit_order="lsb")
    assert np.array_equal(found.code.matrix("H"), CHECKS_FIRST)


@pytest.mark.parametrize(
    "text", ["// masks\n#define MASK0 0x5B\n#define MASK1 0x6D", "\n(0, 0) 1\n" + "(1, 2) 1\n" * 9]
)
def test_an_unknown_form_is_refused_by_its_line(text):
    assert "line 2 " in refusal(text, role="check")


def test_a_title_may_also_name_another_code():
    assert remarks(f"The [7,4,3] code, punctured from the [8,4,4] code\n{HAMMING}") == ""


@pytest.mark.parametrize(
    ("text", "flags", "sign"),
    [
        ("1 1 0 0\n0 1 1 0", {}, "its distance is 1"),
        ("1 1 0 0\n0 1 1 0", {"transposed": False, "parity_only": False}, "its distance is 1"),
        ("1 1 0 0\n0 1 1 0", {"rows": 2, "parity_only": False, "role": "generator"}, "distance"),
        ("1 1 1 1", {"role": "generator"}, "its dimension is 1"),
        (HAMMING * 3, {"transposed": False}, "only 3 of its 9 rows are independent"),
        ('{"H": [[1, 1, 0]]}', {}, "its distance is 1"),
    ],
)
def test_an_unlikely_code_gets_a_remark(text, flags, sign):
    assert sign in remarks(text, **flags).partition("unlikely code")[2]


@pytest.mark.parametrize("format", ["json", "npz", "csv", "mtx"])
def test_our_own_unlikely_code_gets_none(format):
    assert remarks(export_code(construct("linear", "repetition", 5), format), role=None) == ""


@pytest.mark.parametrize("command", ["verify", "import"])
def test_a_command_says_what_it_took_and_checks_what_is_expected(command, tmp_path, capsys):
    path, catalog = tmp_path / "h.txt", tmp_path / "codes.db"
    path.write_text("My code\n" + rows_of(CHECKS_FIRST))
    words = [command, str(path), "--as", "check", "--catalog", str(catalog), "--json", "--expect"]
    for wrong, key in (("8,4", "length"), ("7,3", "dimension"), ("7,4,4", "distance")):
        assert run([*words, wrong]) == 1
        assert json.loads(capsys.readouterr().out)["witness"]["claim"] == key
    assert run([*words, "7"]) == 2
    assert not catalog.exists()
    capsys.readouterr()
    assert run([*words, "7,4,3"]) == 0
    said = "Read lines 2 to 4, as H: 3 rows of 7. The data are in cells 3-6.\n"
    assert capsys.readouterr().err == said


def test_what_is_taken_names_the_layout():
    found = read_one("1 1 0\n1 0 1\n0 1 1\n1 1 1", role="check", transposed=True, parity_only=True)
    assert found.taken.startswith("Read lines 1 to 4, as the transpose of the parity part of H: 4 ")


@pytest.mark.parametrize(
    ("given", "cells"),
    [
        (None, [3, 4, 5, 6]),
        ("0-3", [0, 1, 2, 3]),
        ("6-4,3", [6, 5, 4, 3]),
        (range(3, 7), [3, 4, 5, 6]),
    ],
)
def test_the_data_cells_of_an_imported_h(given, cells):
    code = read_one(rows_of(CHECKS_FIRST), role="check", data_cells=given).code
    assert code.encode([1, 1, 0, 1]).words[0, cells].tolist() == [1, 1, 0, 1]
    assert (code == LinearCode.from_check(CHECKS_FIRST)) == (given == "0-3")
    for format in ("json", "npz", "csv", "txt", "mtx"):
        for matrix in "GH":
            found = read_one(export_code(code, format, matrix=matrix))
            assert (found.code, found.check().valid, found.remarks) == (code, True, [])


def test_data_cells_overrule_a_record():
    code = sample("linear")[0]
    cells = code.information_set.tolist()[::-1]
    found = read_one(export_code(code, "json"), data_cells=cells)
    assert (found.code, found.check().valid) == (code.with_data_cells(cells), True)
    assert found.code != code


def test_a_generator_with_its_identity_last_gets_a_remark():
    text = rows_of(LinearCode.from_check(CHECKS_FIRST, data_cells=range(3, 7)).matrix("G"))
    assert "identity in cells 3-6" in remarks(text, role="generator")
    assert remarks(text, role="generator", data_cells="3-6") == ""


@pytest.mark.parametrize("distance", [3, 5, 7])
def test_our_alist_of_a_cyclic_code_keeps_its_id(distance):
    code = construct("linear", "bch", 15, distance)
    assert read_one(export_code(code, "alist")).code == code


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"data_cells": "0-2"}, "but the list has 3"),
        ({"data_cells": "4-7"}, "no cell 7"),
        ({"data_cells": "a-b"}, "cells and ranges"),
        ({"data_cells": "0-3", "rows": 1}, "is for linear codes"),
        ({"expect": "7;4"}, "N,K or N,K,D"),
        ({"bit_order": "big"}, "lsb or msb"),
    ],
)
def test_a_wrong_flag_is_refused(flags, message):
    assert message in refusal(HAMMING, role="check", **flags)


def test_the_names_of_a_workspace_are_case_sensitive():
    def saved(**variables):
        savemat(stream := io.BytesIO(), variables)
        return stream.getvalue()

    for other in ({"h": [[1, 0, 1, 1, 1]]}, {"h": "a handle"}, {"g": [[1, 1, 0, 1]]}):
        for content in (saved(H=CHECKS_FIRST, **other), saved(**other, H=CHECKS_FIRST)):
            assert np.array_equal(read_one(content).code.matrix("H"), CHECKS_FIRST)
    assert "save only one" in refusal(saved(h=CHECKS_FIRST, pcm=CHECKS_FIRST[:2]))
