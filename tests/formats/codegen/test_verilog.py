import re

import numpy as np
import pytest

from parityforge.formats.export import omissions
from tests.formats.codegen.codes import BINARY, checked, errors_of_weight, exported
from tests.formats.codegen.hardware import complaints, simulated
from tests.formats.samples import output_of, random_code, random_partitioned, sample, write_export
from tests.support.outside import program

CODES = {
    **{
        name: lambda name=name: sample(name)[0]
        for name in ("cyclic", "rc", "linear", "partitioned")
    },
    "65 bits": lambda: random_code(2, 65, 60),
    "no checks": lambda: random_code(2, 1, 1),
    "no masking": lambda: random_partitioned(2, 8, 3, 0),
    "one mask bit": lambda: random_partitioned(2, 5, 2, 1),
}


@pytest.mark.parametrize("name", CODES)
def test_icarus_passes_the_bench(tmp_path, name):
    code = CODES[name]()
    result = simulated(write_export(tmp_path / "code.v", code, "verilog"))
    verdict = f"PASS pf_{code.id[:8]}_bench, code {code.id[:12]}\n"
    assert (result.returncode, result.stdout) == (0, verdict)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        (r"assign word\[3\] = ", "assign word[3] = message[0] ^ "),
        (r"assign syndrome\[0\] = .*", "assign syndrome[0] = 1'b0;"),
        (r"assign message\[0\] = ", "assign message[0] = word[2] ^ "),
        (r"\{1'b1, mask\}", "{1'b0, mask}"),
        (r"masked & ~equation\[L\]", "1'b1"),
        (r"codeword = word \^ flips", "codeword = word"),
        (r"word = unmasked \^ change", "word = unmasked"),
    ],
)
def test_the_bench_fails_a_wrong_module(tmp_path, right, wrong):
    path = write_export(tmp_path / "code.v", sample("partitioned")[0], "verilog")
    path.write_text(re.sub(right, wrong, path.read_text()))
    result = simulated(path)
    assert result.returncode != 0
    assert re.search(r"FAIL pf_\w+_bench, code \w{12}", result.stdout)


@pytest.mark.parametrize("name", ["linear", "partitioned"])
def test_the_encoder_is_the_librarys(tmp_path, name):
    code, parameters = sample(name)
    length, dimension = parameters["length"], parameters["dimension"]
    path = write_export(tmp_path / "code.v", code, "verilog", no_bench=True)
    mask = f".mask({parameters['masking']}'b0), " if name == "partitioned" else ""
    path.write_text(
        path.read_text()
        + f"module mine; reg [{dimension - 1}:0] m; wire [{length - 1}:0] w; integer i;\n"
        f"pf_{code.id[:8]}_encoder e (.message(m), {mask}.word(w));\n"
        f'initial for (i = 0; i < {dimension}; i = i + 1) begin m = 1 << i; #1 $display("%b", w);'
        " end endmodule\n"
    )
    words = [list(map(int, line[::-1])) for line in simulated(path).stdout.split()]
    assert words == code.encode(np.eye(dimension, dtype=int)).words.tolist()


def test_yosys_makes_gates_and_no_latch(tmp_path):
    path = write_export(tmp_path / "code.v", sample("partitioned")[0], "verilog")
    script = "proc; opt -fast; techmap; check -assert; select -assert-none t:*LATCH* t:*DFF*; stat"
    report = output_of(program("yosys", "yosys"), "-p", f"read_verilog {path}; {script}")
    modules = set(re.findall(r"=== pf_\w{8}_(\w+) ===", report))
    assert modules == {"encoder", "syndrome", "reader", "masker"} | {
        "decoder",
        "corrector",
        "writer",
        "solver",
    }
    assert "$_XOR_" in report


DESIGNS = [(name, {}) for name in [*BINARY, "79 cells"]] + [
    ("two stuck", {"invert": True, "correct": 0}),
    ("hsiao 22", {"invert": True}),
]


@pytest.mark.parametrize(("name", "options"), DESIGNS, ids=str)
def test_decoders_and_writers_pass_their_bench_and_the_linters(tmp_path, name, options):
    path = tmp_path / "code.sv"
    path.write_text(exported(name, "verilog", **options))
    assert simulated(path).stdout.startswith("PASS ecc_bench")
    assert complaints(path) == ""


@pytest.mark.parametrize(
    ("name", "choice"),
    [
        ("hsiao 22", "#(.STRICT(1'b1))"),
        ("runs of 2", ""),
        ("two errors, locators", ""),
        ("four stuck", ""),
    ],
)
def test_the_decoder_is_the_librarys_also_beyond_the_promise(tmp_path, name, choice):
    code = checked(name)[0]
    n, k, weights = code.length, code.dimension, range(code.decoding_promise.detect + 3)
    errors = np.vstack([errors_of_weight(weight, n, [1], 100) for weight in weights])
    words = code.encode(np.random.default_rng(0).integers(2, size=(len(errors), k))).words ^ errors
    steps = "".join(
        f'w = {n}\'b{"".join(map(str, word[::-1]))}; #1 $display("%b%b", m, u);\n' for word in words
    )
    (tmp_path / "code.v").write_text(
        f"`define SYNTHESIS\n{exported(name, 'verilog')}"
        f"module mine; reg [{n - 1}:0] w; wire [{k - 1}:0] m; wire c, u;\n"
        f"ecc_decoder {choice} d (.word(w), .message(m), .corrected(c), .uncorrectable(u));\n"
        f"initial begin {steps} end endmodule\n"
    )
    lines = simulated(tmp_path / "code.v").stdout.split()
    found = [[-1] * k if line[-1] == "1" else list(map(int, line[-2::-1])) for line in lines]
    assert found == code.decode(words).messages.tolist()


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("parity", "no errors are corrected"),
        ("three errors", "patterns; export with --correct 2, or decode in C"),
    ],
)
def test_a_file_without_a_decoder_says_why(name, reason):
    text = exported(name, "verilog")
    [omission] = omissions(text.encode())
    assert omission.startswith("a decoder, as")
    assert reason in omission
    assert "module ecc_decoder" not in text
