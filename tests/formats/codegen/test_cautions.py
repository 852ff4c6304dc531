import pytest

from parityforge import FaultModel, export_code, polynomial_code


@pytest.mark.parametrize("format", ["c", "verilog"])
def test_a_file_says_when_its_decoder_is_not_the_titles(format):
    code = polynomial_code(15, "0o171").with_promise(FaultModel.asked(burst=3))
    warning = b"the decoder is not the title's: it corrects 1 error"
    assert warning in export_code(code, format, correct=1)
    assert b"not the title's" not in export_code(code, format)
