"""The options that fit a decoder into a design: ports, registers, masks and addresses."""

import re
from functools import reduce
from operator import xor

import numpy as np
import pytest

from benchmarks.gates import gates_and_depth
from parityforge import InputError, export_code, read_codes
from parityforge.formats.export import warnings_about
from tests.formats.codegen.codes import checked, exported
from tests.formats.codegen.hardware import (
    assert_passes_bench_linters_and_proof,
    changed,
    comments,
    complaints,
    outcomes,
    proof,
    simulated,
    yosys,
)
from tests.formats.samples import construct, rows_of
from tests.support.outside import program

EVERYTHING = {"ports": "syndrome,position", "registers": "input,syndrome,output", "address_bits": 9}


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("hsiao 22", EVERYTHING | {"invert": True}),
        ("hsiao 22", {"ports": "position", "invert_mask": "25a5a5", "address_bits": 1}),
        ("runs of 2", {"ports": "syndrome", "registers": "input"}),
        ("bch 15", {"registers": "syndrome", "address_bits": 5}),
        ("two errors, locators", {"ports": "position", "invert": True, "address_bits": 4}),
        ("sec-ded, two stuck", {"registers": "output", "invert_mask": 5, "address_bits": 6}),
        ("hamming", {"correct": 0, "address_bits": 7}),
    ],
    ids=str,
)
def test_the_options_pass_the_bench_the_linters_and_the_proof(tmp_path, name, options):
    text = exported(name, "verilog", **options)
    assert_passes_bench_linters_and_proof(tmp_path, text)


@pytest.mark.parametrize(
    ("module", "right", "wrong"),
    [
        ("corrector", r"= held_word \^", "= input_word ^"),
        ("corrector", r"early_position = flips", r"\g<0> & ~22'h8"),
        ("syndrome", r"syndrome\[0\] = ", r"\g<0>address[8] ^ "),
    ],
)
def test_the_proof_fails_a_wrong_stage_port_or_address_bit(tmp_path, module, right, wrong):
    result = proof(
        tmp_path, changed(exported("hsiao 22", "verilog", **EVERYTHING), module, right, wrong)
    )
    assert "proof did fail" in result.stdout + result.stderr


def test_the_pipeline_takes_a_word_each_cycle_and_has_the_widths_of_its_constants(tmp_path):
    (tmp_path / "code.v").write_text(
        exported("hsiao 22", "verilog", no_bench=True, **EVERYTHING)
        + """
        module mine;
          reg clk = 0, rst_n = 0;
          reg [`ECC_MESSAGE_BITS-1:0] sent = 0;
          wire [`ECC_ADDRESS_BITS-1:0] address = sent * 37;
          wire [`ECC_MESSAGE_BITS-1:0] read;
          wire [`ECC_WORD_BITS-1:0] word, position;
          wire [`ECC_SYNDROME_BITS-1:0] syndrome;
          wire corrected, failed, valid;
          ecc_encoder e (sent, word, address);
          ecc_decoder d (word ^ 22'b1 << sent, read, corrected, failed, address, syndrome, position,
                         clk, rst_n, sent != 2, valid);
          initial begin
            #1 clk = 1;
            #1 {clk, rst_n} = 2'b01;
            repeat (`ECC_LATENCY + 4) begin
              #1 if (valid) $display("%0d %0d %0d %b", sent, read, position, corrected);
              #1 clk = 1;
              #1 {clk, sent} = {1'b0, sent + 16'd1};
            end
            rst_n = 0;
            #1 $display("%b", valid);
          end
        endmodule"""
    )
    assert simulated(tmp_path / "code.v").stdout == "3 0 1 1\n4 1 2 1\n6 3 8 1\n0\n"


@pytest.mark.parametrize(
    ("name", "bits", "claim"),
    [
        ("hsiao 22", 5, "It is always flagged."),
        ("hsiao 22", 9, "up to 3 or any odd number of address bits"),
        ("runs of 2", 7, "address bits are wrong"),
    ],
)
def test_a_wrong_address_is_flagged_just_as_the_file_says(tmp_path, name, bits, claim):
    code, text = checked(name)[0], exported(name, "verilog", address_bits=bits, no_bench=True)
    prose = comments(text)
    (tmp_path / "code.v").write_text(f"""{text}
        module mine;
          reg [{bits}:0] address;
          wire [`ECC_WORD_BITS-1:0] word;
          ecc_encoder e (.message({code.dimension}'d77), .word(word),
                         .address(address[{bits - 1}:0]));
          initial for (address = 0; !address[{bits}]; address = address + 1)
            #1 $display("%h", word);
        endmodule""")
    words = [int(line, 16) for line in simulated(tmp_path / "code.v").stdout.split()]
    found = outcomes(tmp_path, text, words, code.dimension, address=21)
    assert found[21] == (77, "00")
    assert {flags for _, flags in found} == {"00", "01"}
    missed = [address ^ 21 for address, (_, flags) in enumerate(found) if flags == "00"]
    masks = [int(mask, 16) for mask in re.findall(rf"\b{bits}'h(\w+)", prose)]
    masks = masks or [1 << place for place in range(bits)]
    assert sorted(missed) == [
        slip for slip in range(2**bits) if not any((slip & m).bit_count() % 2 for m in masks)
    ]
    assert claim in prose
    assert len(missed) == 1 or f"So {len(missed) - 1} of the {2**bits - 1} wrong" in prose


def test_a_folding_that_can_miss_two_wrong_address_bits_is_a_warning():
    code = checked("memory 32")[0]
    weak, strong = (
        warnings_about(code, "verilog", exported("memory 32", "verilog", **options).encode())
        for options in ({"address_bits": 20, "invert": True}, {"address_bits": 20})
    )
    assert "two wrong address bits can pass" in weak[0]
    assert strong == []


def test_the_folding_of_an_address_never_changes():
    """Stored data depends on it."""
    text = exported("hsiao 22", "verilog", address_bits=9)
    rows = re.findall(r"\{address, any_word\} & 31'h(\w+)", text)
    assert [int(row, 16) >> 22 for row in rows] == [511, 481, 226, 292, 328, 144]


OPENTITAN_MASKS = [
    0x2606BD25,
    0xDEBA8050,
    0x413D89AA,
    0x31234ED1,
    0xC2C1323B,
    0x2DCC624C,
    0x98505586,
]
"""Check bit i of OpenTitan's (39,32) code is the parity of the data under the i-th."""


def opentitan_reference():
    """As in its inverted modules: a data bit is flipped for its own syndrome and no other."""
    lines = [
        "module reference (input [31:0] data, input [38:0] stored, output [38:0] word,",
        "  output [31:0] read, output [6:0] syndrome, output single, double);",
        "wire [38:0] plain = stored ^ 39'h2A00000000; wire [6:0] checks;",
        "assign word = {checks, data} ^ 39'h2A00000000;",
        "assign single = ^syndrome, double = ~^syndrome & (|syndrome);",
    ]
    for i, mask in enumerate(OPENTITAN_MASKS):
        lines.append(f"assign checks[{i}] = ^(data & 32'h{mask:x});")
        lines.append(f"assign syndrome[{i}] = ^(plain & 39'h{mask | 1 << 32 + i:x});")
    for j in range(32):
        column = reduce(xor, ((mask >> j & 1) << i for i, mask in enumerate(OPENTITAN_MASKS)))
        lines.append(f"assign read[{j}] = plain[{j}] ^ (syndrome == 7'h{column:x});")
    return "\n".join([*lines, "endmodule"])


@pytest.mark.parametrize(("mask", "is_equal"), [("39'h2A00000000", True), ("2B00000000", False)])
def test_opentitans_code_is_proven_equal_to_a_reference_for_every_input(tmp_path, mask, is_equal):
    parity = np.array(OPENTITAN_MASKS)[:, None] >> np.arange(32) & 1
    (tmp_path / "h.txt").write_text(rows_of(np.hstack([parity, np.eye(7, dtype=int)])))
    [found] = read_codes(tmp_path / "h.txt", role="check")
    text = export_code(found.code, "verilog", prefix="ecc", invert_mask=mask, ports=["syndrome"])
    (tmp_path / "code.v").write_text(f"""{text.decode()}{opentitan_reference()}
        module both (input [31:0] data, input [38:0] stored, output same);
          wire [79:0] ours, theirs;
          reference r (data, stored, theirs[38:0], theirs[70:39], theirs[77:71],
                       theirs[78], theirs[79]);
          ecc_encoder e (.message(data), .word(ours[38:0]));
          ecc_decoder d (.word(stored), .message(ours[70:39]), .syndrome(ours[77:71]),
                         .corrected(ours[78]), .uncorrectable(ours[79]));
          assign same = ours == theirs;
        endmodule""")
    script = "hierarchy -top both; proc; flatten; techmap; opt_clean; abc -script +fraig;map;topo"
    result = yosys(tmp_path, "-p", f"read_verilog code.v; {script}; sat -verify -prove same 1")
    verdict = "no model found: SUCCESS!" if is_equal else "proof did fail"
    assert verdict in result.stdout + result.stderr


def test_inversion_keeps_strict_and_the_shallow_decoder(tmp_path):
    """In 39 cells one of the two dead words has an odd syndrome, whatever is inverted."""
    program("yosys", "yosys")
    text = exported("memory 32", "verilog", invert=True, no_bench=True)
    for choice in "", "#(.STRICT(1'b1))":
        assert [f for _, f in outcomes(tmp_path, text, [0, 2**39 - 1], 32, choice)] == ["01"] * 2
    gates, depth = gates_and_depth(text, "decoder")
    assert gates <= 200
    assert depth <= 11


@pytest.mark.parametrize(
    ("mask", "said"),
    [(0x30000, "all-zero and the all-one word are flagged"), (0x10000, "all-zero word may pass")],
)
def test_the_file_says_which_dead_words_a_mask_flags(tmp_path, mask, said):
    text = exported("hsiao 22", "verilog", invert_mask=mask, no_bench=True)
    assert said in comments(text)
    found = outcomes(tmp_path, text, [0, 2**22 - 1], 16)
    for name, (_, flags) in zip(("all-zero", "all-one"), found, strict=True):
        assert (f"{name} word may pass" in comments(text)) == (flags != "01")


def test_synthesis_skips_the_bench_without_any_macro(tmp_path):
    (tmp_path / "code.v").write_text(exported("hamming", "verilog"))
    result = yosys(tmp_path, "-p", "read_verilog -nosynthesis code.v; ls")
    assert result.returncode == 0
    assert "ecc_decoder" in result.stdout
    assert "ecc_bench" not in result.stdout
    assert "_bench" not in exported("hamming", "verilog", no_bench=True).lower()


def test_slang_finds_an_assertion_without_a_clock(tmp_path):
    text = exported("hamming", "verilog").replace("always @* assert", "assert property")
    (tmp_path / "code.sv").write_text(text)
    assert complaints(tmp_path / "code.sv") == "slang refuses it"


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("hamming", {"address_bits": 4}, "no syndrome to spare"),
        ("hamming", {"address_bits": 65}, "0 to 64"),
        ("hamming", {"ports": "syndromes"}, "any of syndrome,position, not 'syndromes'"),
        ("hamming", {"registers": ""}, "any of input,syndrome,output"),
        ("hamming", {"invert_mask": "80"}, "bit 7 set"),
        ("hamming", {"invert_mask": -1}, "hexadecimal"),
        ("hamming", {"invert_mask": "1", "invert": True}, "leave one out"),
        ("parity", {"registers": "output"}, "--registers is for the decoder, and there is none"),
    ],
)
def test_an_option_that_does_not_fit_is_refused(name, options, words):
    with pytest.raises(InputError, match=words):
        exported(name, "verilog", **options)


@pytest.mark.parametrize("option", ["address_bits", "invert_mask"])
def test_an_array_code_takes_no_address_or_mask(option):
    with pytest.raises(InputError, match=f"--{option.replace('_', '-')} is for"):
        export_code(construct("rc", "rc", 5), "verilog", **{option: 1})
