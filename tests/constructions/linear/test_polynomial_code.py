import binascii

import numpy as np
import pytest

from parityforge import InputError, LinearCode, bch, polynomial_code
from parityforge.algebra.polynomial_text import text_of
from tests.support.cli import run


@pytest.mark.parametrize(
    "text",
    [
        *("0o721", "0x1D1", "0b111010001", "111010001", "465", "x^8 + x^7 + x^6 + x^4 + 1"),
        *("g(D) = 1 + D**4 + D**6 + D**7 + D**8",),
    ],
)
def test_every_spelling_gives_the_bch_code(text):
    assert polynomial_code(15, text) == bch(15, 5)


@pytest.mark.parametrize("text", ["x^5+x^4-x^3+x^2-1", "112102", "2x^5+2*x^4+x^3+2x^2+1", "389"])
def test_the_ternary_golay_code(text):
    code = polynomial_code(11, text, 3)
    assert (code.dimension, code.distance().lower) == (6, 5)


@pytest.mark.parametrize("options", [("0x11021",), ("0x1021", 2, 16), ("x^16+x^12+x^5+1",)])
def test_the_checks_of_a_shortened_code_are_the_crc(options):
    code, data = polynomial_code(16 + 72, *options), b"123456789"
    message = [int.from_bytes(data) >> place & 1 for place in range(72)]
    word = int("".join(map(str, code.encode(message).words[0, ::-1])), 2)
    assert word == int.from_bytes(data) << 16 | binascii.crc_hqx(data, 0)
    assert "cells 16-87" in code.describe()
    assert "polynomial x^16+x^12+x^5+1." in code.describe()


@pytest.mark.parametrize("order", [2, 3, 4, 9, 11])
def test_the_words_are_the_multiples_of_the_polynomial(order):
    random = np.random.default_rng(order)
    for degree in range(1, 7):
        polynomial, length = random.integers(order, size=degree + 1), degree + random.integers(1, 9)
        polynomial[[0, -1]] = random.integers(1, order, 2)
        rows = [np.pad(polynomial, (i, length - degree - 1 - i)) for i in range(length - degree)]
        code = polynomial_code(int(length), text_of(polynomial.tolist()), order)
        assert code.with_data_cells(None) == LinearCode.from_generator(rows, order)
        assert code.check().valid


@pytest.mark.parametrize("step", [1, -1], ids=["our root", "its inverse"])
def test_a_shortened_bch_code_keeps_its_designed_distance(step):
    code = polynomial_code(200, text_of(bch(255, 17).polynomial.tolist()[::step]))
    assert code.check(time_limit=0).parameters["distance"]["lower"] == 17
    word = code.encode([1] * code.dimension).words[0]
    word[::25] ^= 1
    assert code.decode(word).messages.all()


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ((80, "0x1021"), "give --degree 16 if 0x1021 is, or --degree 12"),
        ((80, "0x07"), "give --degree 8"),
        ((15, "721"), "write 0o721"),
        ((7, "11"), "Write 0b11 if .* or 0xb if"),
        ((14, "0721"), "looks octal"),
        ((80, "0x11021", 2, 12), "has degree 16, not 12"),
        ((80, "0x1021", 2, 10**12), "degree must be 0 to 79"),
        ((8, "0o721"), "degree 8 leaves no data"),
        ((8, "x^999999999+1"), "leaves no data"),
        ((15, "x^4+x"), "no constant term"),
        ((15, "0"), "must not be zero"),
        ((15, "x+x"), "must not be zero"),
        ((15, "x^2+x+a", 4), "Write the generator polynomial as"),
        ((15, "x^4+2x+1"), "not an element of GF"),
        ((15, "1,1,0,1"), "Write the generator polynomial as"),
        ((15, ""), "Write the generator polynomial as"),
        ((15, "9" * 5000), "too long for decimal"),
        ((15, [1, 1]), "as text"),
    ],
)
def test_a_doubtful_polynomial_is_refused(options, complaint):
    with pytest.raises(InputError, match=complaint):
        polynomial_code(*options)


def test_the_command_catalogs_the_code():
    made = run("construct", "polynomial", "--length", 12, "--generator", "0o23", "--json").json
    assert [made["parameters"][key] for key in ("dimension", "distance")] == [8, 3]
    assert "with its data in cells 4-11" in run("show", made["id"]).out
