"""Running Icarus, Verilator, slang and Yosys on exported Verilog."""

import re
import shlex
import subprocess

from pyslang.driver import Driver

from tests.support.outside import program


def simulated(path):
    compiler = [program("iverilog", "iverilog"), "-g2001", "-Wall", "-o", path.with_suffix(".vvp")]
    result = subprocess.run([*compiler, path], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")
    command = ["vvp", path.with_suffix(".vvp")]
    return subprocess.run(command, cwd=path.parent, capture_output=True, text=True)


def passes_slang(path, *flags):
    """Without a warning. Its messages go to standard error."""
    driver = Driver()
    driver.addStandardArgs()
    assert driver.parseCommandLine(shlex.join(["slang", str(path), "-Werror", "-j1", *flags]))
    return driver.processOptions() and driver.parseAllSources() and driver.runFullCompilation(True)


def complaints(path):
    """Those of Verilator, and of slang with and without FORMAL."""
    command = [program("verilator", "verilator"), "--lint-only", "-Wall", "-Wno-DECLFILENAME"]
    result = subprocess.run([*command, path], capture_output=True, text=True)
    is_clean = passes_slang(path) and passes_slang(path, "-DFORMAL")
    return result.stdout + result.stderr + ("" if is_clean else "slang refuses it")


def yosys(folder, *arguments):
    command = [program("yosys", "yosys"), *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120)


def proof(folder, text):
    """The result of the command in the file's head."""
    (folder / "code.v").write_text(text)
    _, *arguments = shlex.split(re.search(r"^//   (yosys .*)", text, re.MULTILINE)[1])
    return yosys(folder, *(argument.replace("FILE", "code.v") for argument in arguments))


def changed(text, module, right, wrong):
    start = text.index(f"module ecc_{module} ")
    end = text.index("endmodule", start)
    body, count = re.subn(right, wrong, text[start:end], count=1)
    assert count
    return text[:start] + body + text[end:]


def comments(text):
    """The prose of a file, without its line breaks."""
    return " ".join(re.findall(r"^// (.*)", text, re.MULTILINE))


def outcomes(folder, text, words, message_bits, parameters="", address=None):
    """For each word, as a number: the decoder's message, and its two flags as "00" to "11"."""
    (folder / "words.hex").write_text("".join(f"{word:x}\n" for word in words))
    at = "" if address is None else f", .address(`ECC_ADDRESS_BITS'd{address})"
    (folder / "code.v").write_text(f"""{text}
        module mine;
          reg [`ECC_WORD_BITS-1:0] words [0:{len(words) - 1}], w;
          wire [{message_bits - 1}:0] m;
          wire c, u;
          integer i;
          ecc_decoder {parameters} d (.word(w), .message(m), .corrected(c), .uncorrectable(u){at});
          initial begin
            $readmemh("words.hex", words);
            for (i = 0; i < {len(words)}; i = i + 1) begin
              w = words[i];
              #1 $display("%h %b%b", m, c, u);
            end
          end
        endmodule""")
    lines = [line.split() for line in simulated(folder / "code.v").stdout.splitlines()]
    assert len(lines) == len(words)
    return [(int(message, 16), flags) for message, flags in lines]


def assert_passes_bench_linters_and_proof(tmp_path, text):
    (tmp_path / "code.sv").write_text(text)
    assert simulated(tmp_path / "code.sv").stdout.startswith("PASS")
    assert complaints(tmp_path / "code.sv") == ""
    result = proof(tmp_path, text)
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr
    assert result.stdout.count("no model found: SUCCESS!") == text.count("_properties (")
