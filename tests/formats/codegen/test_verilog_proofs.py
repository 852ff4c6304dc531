import pytest

from benchmarks.gates import OPENTITAN, PLAIN_BYTE_DECODERS, gates_and_depth
from tests.formats.codegen.codes import exported
from tests.formats.codegen.hardware import changed, proof
from tests.support.outside import program


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("memory 32", {}),
        ("memory 64", {}),
        ("79 cells", {}),
        ("bytes 64", {}),
        ("hsiao 22", {"invert": True}),
        ("two stuck", {"correct": 0, "invert": True}),
        ("runs of 3", {}),
        ("bch 15", {}),
        ("moved data", {"correct": 1, "invert": True}),
        ("two errors, locators", {}),
        ("three stuck", {}),
        ("light masks", {}),
    ],
    ids=str,
)
def test_yosys_proves_the_properties(tmp_path, name, options):
    text = exported(name, "verilog", **options)
    result = proof(tmp_path, text)
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr
    assert result.stdout.count("no model found: SUCCESS!") == text.count("_properties (")


@pytest.mark.parametrize(
    ("name", "module", "right", "wrong"),
    [
        # One bit of a matrix.
        ("memory 32", "encoder", r"word\[35\] = ", r"\g<0>message[7] ^ "),
        ("memory 64", "syndrome", r"syndrome\[2\] = ", r"\g<0>word[63] ^ "),
        ("79 cells", "writer", r"change\[40\] = ", r"\g<0>mask[3] ^ "),
        ("two stuck", "writer", r"unmasked\[9\] = ", r"\g<0>message[1] ^ "),
        ("two stuck", "reader", r"message\[0\] = ", r"\g<0>word[14] ^ "),
        ("three stuck", "column", r"column\[0\] = ", r"\g<0>cells[5] ^ "),
        ("hamming", "read_properties", r"(any_word & 7'h\w+)", r"(\1 ^ any_word & 7'h2)"),
        # The rest of the logic.
        ("hamming", "corrector", r"flips\[6\] = ", r"\g<0>1'b0 & "),
        ("hsiao 22", "corrector", r"uncorrectable = ", r"\g<0>syndrome != 3 && "),
        ("runs of 2", "corrector", r"flips\[19\] = .*", "flips[19] = 0;"),
        ("two stuck", "solver", r"masked = ", r"\g<0>stuck == 15'h1234 || "),
        ("two stuck", "solver", r"keep = stuck", r"\g<0> & ~15'h8"),
    ],
)
def test_the_proof_fails_a_wrong_module(tmp_path, name, module, right, wrong):
    result = proof(tmp_path, changed(exported(name, "verilog"), module, right, wrong))
    assert result.returncode != 0
    assert "proof did fail" in result.stdout + result.stderr


@pytest.mark.parametrize(("data", "module"), OPENTITAN)
def test_memory_codes_take_fewer_gates_than_opentitans_and_no_more_depth(data, module):
    program("yosys", "yosys")
    gates, depth = gates_and_depth(exported(f"memory {data}", "verilog"), module)
    assert gates < OPENTITAN[data, module][0]
    assert depth <= OPENTITAN[data, module][1]


def test_the_decoder_of_a_byte_is_smaller_than_the_plain_one_and_no_deeper():
    program("yosys", "yosys")
    gates, depth = gates_and_depth(exported("bytes 64", "verilog"), "decoder")
    assert gates <= 550
    assert depth <= PLAIN_BYTE_DECODERS[64][1]


def test_the_writer_for_two_stuck_cells_is_small_and_shallow():
    program("yosys", "yosys")
    gates, depth = gates_and_depth(exported("79 cells", "verilog"), "writer")
    assert gates <= 2000
    assert depth <= 40
