"""XOR equations give the code that they compute, with its cells, or are refused by their line."""

import random
import shutil
from itertools import combinations

import numpy as np
import pytest

from parityforge.base.errors import InputError
from parityforge.constructions.linear.code import LinearCode
from tests.formats.equation_forms import FORMS, c_function, each, masks, module, sums
from tests.formats.samples import output_of, read_all, read_one, refusal

HAMMING = np.array([[1, 1, 0, 1], [1, 0, 1, 1], [0, 1, 1, 1]])
LINES = each("assign c[{i}] = {0};", sums(HAMMING, "d[{}]"))
STEPS = "parityforge.formats.parsing.equations.circuit.MOST_STEPS"


def hsiao(checks, data):
    columns = [ones for weight in (3, 5) for ones in combinations(range(checks), weight)][:data]
    random.Random(data).shuffle(columns)
    return np.array([[row in ones for ones in columns] for row in range(checks)], dtype=int)


def code_of(parity):
    return LinearCode.from_check(np.hstack([parity, np.eye(len(parity), dtype=int)]))


@pytest.mark.parametrize("name", FORMS)
def test_each_form_gives_its_code(name):
    for parity in (hsiao(5, 11), hsiao(8, 64)):
        found = read_one(FORMS[name](parity))
        assert found.code == code_of(parity)
        is_narrow = parity.shape[1] == 11
        assert [r for r in found.remarks if not (is_narrow and "above bit 10" in r)] == []
        assert np.array_equal(found.code.matrix("H"), code_of(parity).matrix("H"))


@pytest.mark.parametrize("name", FORMS)
@pytest.mark.slow
def test_a_damaged_file_gives_a_code_or_a_sentence(name, monkeypatch):
    monkeypatch.setattr(STEPS, 5000)
    chance, text = random.Random(name), FORMS[name](hsiao(5, 11))
    pieces = ["", *"()[]{};,^~&=<'\"#:?*-0x\n", "999999999", " end ", " if ", " for ", "<<"]
    for _ in range(12):
        start = chance.randrange(len(text))
        damaged = text[:start] + chance.choice(pieces) + text[start + chance.choice([0, 1, 9]) :]
        try:
            assert read_all(damaged, role="check")
        except InputError as error:
            assert str(error).isprintable()  # noqa: PT017


def test_a_codeword_keeps_its_cells():
    text = """module enc(input [3:0] d, output [7:0] w);
    wire p1 = d[0] ^ d[1] ^ d[3], p2 = d[0] ^ d[2] ^ d[3], p4 = ^d[3:1];
    assign w[0] = ^w[7:1];
    assign w[7:1] = {d[3:1], p4, d[0], p2, p1};
    endmodule"""
    code = read_one(text).code
    assert code.information_set.tolist() == [3, 5, 6, 7]
    assert code.encode([1, 0, 0, 0]).words.tolist() == [[1, 1, 1, 1, 0, 0, 0, 0]]


def test_check_bits_are_put_in_place():
    text = "w[1] = w[3] ^ w[5] ^ w[7];\nw[2] = w[3] ^ w[6] ^ w[7];\nw[4] = w[5] ^ w[6] ^ w[7];"
    for source in (text, f"void encode(int w[8]) {{\n{text}\n}}"):
        code = read_one(source).code
        assert (code.length, code.information_set.tolist()) == (7, [2, 4, 5, 6])


def test_an_overall_parity_may_use_the_other_check_bits():
    text = each("p{i} = {0}", sums(HAMMING, "d{}")) + "\nall = p0 ^ p1 ^ p2 ^ d0 ^ d1 ^ d2 ^ d3"
    assert read_one(text).code == code_of(np.vstack([HAMMING, [1, 1, 1, 0]]))


def test_a_syndrome_is_h_itself():
    check = code_of(HAMMING).matrix("H")
    text = each("s{i} = {0}", sums(check, "r{}"))
    assert read_one(text).code == code_of(HAMMING)
    assert read_one(text, parity_only=True).code == code_of(check)


def test_each_encoder_of_a_file_is_a_code():
    parities = [hsiao(5, 8), hsiao(6, 16)]
    found = read_all("".join(FORMS["assignments"](parity) for parity in parities))
    assert [each.code for each in found] == [code_of(parity) for parity in parities]


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        (module(HAMMING, LINES.replace("c[1] = ", "c[1] = ~")), "inverts c[1]"),
        (module(HAMMING, LINES).replace("[2:0] c", "[3:0] c"), "No equation gives c[3]"),
        (module(HAMMING, LINES).replace("K = 4", "K = 5"), "its distance is 1"),
        ("// A (8,4) Hamming code\n" + module(HAMMING, LINES), "Line 1 says (8,4)"),
        (module(HAMMING, LINES) + FORMS["a decoder"](HAMMING[:, ::-1]), "of another code"),
        (module(HAMMING, LINES + "\nassign x = ^f(d);"), "Line 9 is not understood"),
        (module(HAMMING, LINES + "\n`ifdef DED\nassign x = ^d;\n`endif"), "Line 10 is left out"),
        (c_function(each("c |= parity(d & {0}) << {i};", masks(HAMMING))), "by its name"),
        (c_function(each("c |= parity(d & {0}) << {i};", masks(HAMMING))), "those above bit 3"),
        (module(HAMMING, LINES.replace("= ", "= ~").replace("1] = ~", "1] = ")), "c[0], c[2]."),
    ],
    ids=lambda value: value[-24:],
)
def test_a_doubt_is_a_remark(text, remark):
    found = read_one(text)
    found.check()
    assert remark in " ".join(found.remarks)


@pytest.mark.parametrize(
    "last",
    [
        "assign c[2] = d[1] & d[2] ^ d[3];",
        "assign c[2] = d[1] ^ d[2] ^ d[4];",
        "assign c[2] = d[1] ^ d[2] ^ undriven;",
        "assign c[2] = d[1] ^ d[2] ^ c[2];",
        "assign c[2] = d[1] ^ d[2] ^ f(d);",
        "assign c[2] = d[0] ? d[1] : d[2];",
        "assign c[2] = d[1] ^ d[2] ^ ;",
        "assign c[WIDTH] = d[1] ^ d[2] ^ d[3];",
        "always @* if (d[0]) c[2] = d[1] ^ d[2]; else c[2] = 0;",
        "always @* for (i = 0; i < N; i++) c[2] ^= d[i];",
    ],
)
def test_what_is_no_sum_is_refused_by_its_line(last):
    text = module(HAMMING, LINES.rpartition("\n")[0] + "\n" + last)
    assert "line 8 is not understood" in refusal(text)


def test_endless_work_is_refused():
    loops = "for (int i = 0; i < 9999; i++) for (int j = 0; j < 9999; j++) " + "c = 0;"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(STEPS, 5000)
        assert "limit of 5,000 steps" in refusal(c_function(loops + "c ^= d;"))
    assert "too deeply" in refusal(c_function("c ^= " + "(" * 2000 + "d" + ")" * 2000 + ";"))


def c_expression(chance, depth):
    if not depth:
        return "d"
    a, b = (c_expression(chance, depth - 1) for _ in "ab")
    n, mask = chance.randrange(12), chance.getrandbits(32)
    return chance.choice(
        [
            f"({a} ^ {b} >> {n})",
            f"({a} << {n} ^ {b} & {mask}u)",
            f"({a} ^ (uint8_t){b} << {n})",
            f"({a} ^ ({b} & 1u << {n} ? {mask}u : 0))",
            f"({a} ^ -({b} & 1) & ~{mask}u)",
            f"({a} ^ !!({b} & {1 << n}) * {mask}u)",
            f"({a} & {mask}u | {b} & ~{mask}u)",
            f"({a} ^ ({a} + {b}) % 2 ^ {b} / {1 << n})",
        ]
    )


def verilog_expression(chance, depth):
    if not depth:
        low = chance.randrange(9)
        return chance.choice([f"d[{low + 7}:{low}]", f"d[{low} +: 8]", f"r[{low}:{low + 7}]"])
    a, b = (verilog_expression(chance, depth - 1) for _ in "ab")
    return chance.choice(
        [
            f"({a} ^ {b} & 8'd{chance.randrange(256)})",
            f"({a} ^ {{8{{^{b}}}}})",
            f"({a} ~^ ~{b})",
            f"({a} ^ {b} >> {chance.randrange(8)})",
            f"({a} ^ {{d[2:0], ^{{{b}, r[3]}}, r[9:12]}})",
        ]
    )


def assert_computes(texts, printed):
    """Each text's check bits are what the real tool printed for the data words 1, 2, 4 and on."""
    columns = np.array(printed.split(), dtype=int).reshape(16, len(texts))
    for text, column in zip(texts, columns.T, strict=True):
        parity = column >> np.arange(8)[:, None] & 1
        found = read_one(text, parity_only=True).code.matrix("H")
        width = found.shape[1] - len(found)
        assert np.array_equal(found[:, :width], parity[parity.any(axis=1), :width]), text
        assert not parity[:, width:].any(), text


@pytest.mark.skipif(not shutil.which("gcc"), reason="needs gcc")
def test_c_is_worked_out_as_gcc_does(tmp_path):
    chance = random.Random(1)
    texts = [
        f"uint8_t ecc{i}(uint16_t x) {{ uint32_t d = x; "
        f"return {c_expression(chance, 3)} ^ x >> 8 ^ x >> 3; }}"
        for i in range(30)
    ]
    calls = "".join(f'printf("%d ", ecc{i}(1 << j));' for i in range(len(texts)))
    main = f"int main(void) {{ for (int j = 0; j < 16; j++) {{ {calls} }} }}"
    (tmp_path / "a.c").write_text(
        "\n".join(["#include <stdint.h>\n#include <stdio.h>", *texts, main])
    )
    output_of("gcc", "-w", "a.c", cwd=tmp_path)
    assert_computes(texts, output_of(tmp_path / "a.out"))


@pytest.mark.skipif(not shutil.which("iverilog"), reason="needs Icarus Verilog")
def test_verilog_is_worked_out_as_icarus_does(tmp_path):
    chance = random.Random(1)
    texts = [
        f"module m{i}(input [15:0] d, output [7:0] c); wire [0:15] r = d;\n"
        f"assign c = {verilog_expression(chance, 3)}; endmodule"
        for i in range(30)
    ]
    instances = each("m{i} u{i}(d, );", texts)
    shown = each("$display(u{i}.c);", texts)
    bench = (
        f"module bench; reg [15:0] d; {instances}\n"
        f"initial for (d = 1; d; d = d << 1) begin #1; {shown} end endmodule"
    )
    (tmp_path / "a.v").write_text("\n".join([*texts, bench]))
    output_of("iverilog", "a.v", cwd=tmp_path)
    assert_computes(texts, output_of("vvp", "a.out", cwd=tmp_path))
