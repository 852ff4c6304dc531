import pytest

from tests.support.cli import run


def constructed(*arguments):
    return run("construct", *arguments, "--json").json["id"]


@pytest.fixture
def bch():
    return constructed("bch", "--length", 63, "--distance", 7)


def test_a_prefix_names_everything_and_sv_is_verilog(tmp_path, bch):
    for suffix, name in (".sv", "module dram_decoder"), (".h", "int dram_decode("):
        path = tmp_path / f"code{suffix}"
        assert run("export", bch, "-o", path, "--prefix", "dram_", "--correct", 2).status == 0
        assert name in path.read_text()
        assert "pf_" not in path.read_text()


def test_the_command_says_why_there_is_no_decoder(bch):
    result = run("export", bch, "--format", "verilog")
    assert result.status == 0
    assert "is written without a decoder, as 3 errors in 63 cells" in result.err
    [warning] = run("export", bch, "--format", "verilog", "--correct", 2).err.splitlines()
    assert "the decoder is not the title's: it corrects up to 2 errors" in warning


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--format c --prefix 9a", "A prefix is a letter"),
        ("--format c --prefix é", "A prefix is a letter"),
        ("--format c --prefix=", "A prefix is a letter"),
        ("--format csv --prefix a", "--prefix is for the formats c,"),
        ("--format json --invert", "--invert is for the formats c, verilog"),
        ("--format c --address-bits 4", "--address-bits is for the format verilog"),
        ("--format c --invert-mask 0xg", "hexadecimal"),
        ("--format json --correct 0", "--correct is for the formats"),
        ("--format c --correct 4", "must be 0 to 3"),
        ("--format verilog --correct -1", "must be 0 to 3"),
        ("--format c --matrix H --invert", "which --matrix leaves out"),
    ],
)
def test_an_option_that_does_not_fit_is_refused(bch, options, words):
    assert words in run("export", bch, *options.split()).refusal()


def test_options_that_do_not_fit_the_code_are_refused(bch):
    perfect, array = constructed("hamming", "--redundancy", 3), constructed("rc", "--prime", 5)
    assert "another check bit" in run("export", perfect, "--format", "c", "--invert").refusal()
    assert "binary linear" in run("export", array, "--format", "c", "--invert").refusal()
    assert "linear" in run("export", array, "--format", "verilog", "--correct", 1).refusal()
    assert "one code" in run("export", "--all", "--format", "c", "--prefix", "a").refusal()
