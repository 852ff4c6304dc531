"""Every public function that takes field elements heeds the field of a galois array."""

import inspect
import re

import galois
import numpy as np
import pytest

import parityforge as pf
from parityforge.algebra.field import Field

GF2, GF3, GF8 = map(galois.GF, (2, 3, 8))
OTHER8 = galois.GF(8, irreducible_poly="x^3+x^2+1", primitive_element=2, verify=False)
AES = galois.GF(256, irreducible_poly=0x11B, primitive_element=3, verify=False)
ROWS = [[1, 0, 0, 1, 2, 3, 4], [0, 1, 0, 5, 6, 7, 2], [0, 0, 1, 3, 3, 6, 1]]
ARRAY_TYPE = r"ArrayLike|_SupportsArray|ndarray|NDArray|Sequence\[.*Sequence|tuple\[int, \.\.\.\]"


def images(kind):
    """The isomorphism onto our field that takes x to its polynomial's root of least logarithm."""
    ours = Field.of(kind.order)

    def value(number, exponent):
        places = [place for place in range(number.bit_length()) if number >> place & 1]
        return np.bitwise_xor.reduce(ours.power_of_primitive(np.array(places) * exponent))

    root = next(i for i in range(kind.order) if not value(int(kind.irreducible_poly), i))
    return np.array([value(number, root) for number in range(kind.order)])


def matrices(code):
    return code.field.order, [matrix.tolist() for matrix in code.matrices.values()]


def bounds(found):
    return found.lower, found.upper


BYTES = [[1, 1, 1, 1, 0], [2, 83, 202, 0, 1]]
MATRIX_CALLS = {
    # A call with a function `to` that makes an array, and the field as keywords; and that field.
    "minimum_distance": (
        lambda to, **q: bounds(pf.minimum_distance(to(ROWS), outside=to(ROWS[:1]), **q)),
        OTHER8,
    ),
    "weight_distribution": (lambda to, **q: pf.weight_distribution(to(ROWS), **q), OTHER8),
    "LinearCode.from_generator": (
        lambda to, **q: matrices(pf.LinearCode.from_generator(to(ROWS), **q)),
        OTHER8,
    ),
    "LinearCode.from_check": (
        lambda to, **q: matrices(pf.LinearCode.from_check(to(ROWS), **q)),
        OTHER8,
    ),
    "LinearCode.from_polynomial": (
        lambda to, **q: matrices(pf.LinearCode.from_polynomial(to([2, 1]), 7, **q)),
        OTHER8,
    ),
    "PartitionedCode.from_generators": (
        lambda to, **q: matrices(
            pf.PartitionedCode.from_generators(to(ROWS[1:]), to(ROWS[:1]), **q)
        ),
        OTHER8,
    ),
    "PartitionedCode.from_polynomials": (
        lambda to, **q: matrices(
            pf.PartitionedCode.from_polynomials(7, to([2, 1]), to([5, 1]), **q)
        ),
        OTHER8,
    ),
    "PartiallyStuckCode.from_matrices": (
        lambda to, **q: matrices(
            pf.PartiallyStuckCode.from_matrices([[1, 0, 0, 0, 1, 1, 0]], to(ROWS[1:]), 8, 1, 0)
        ),
        OTHER8,
    ),
    "ReedSolomonCode": (lambda to, **q: matrices(pf.ReedSolomonCode(to([2, 5, 7]), 2, 8)), OTHER8),
    "reed_solomon": (
        lambda to, **q: matrices(pf.reed_solomon(3, 2, points=to([2, 5, 7]), **q)),
        OTHER8,
    ),
    "MatrixArrayCode": (
        lambda to, **q: matrices(pf.MatrixArrayCode(to(BYTES), 1, np.array([3, 4]), **q)),
        AES,
    ),
    "MatrixArrayCode.from_check": (
        lambda to, **q: matrices(pf.MatrixArrayCode.from_check(to(BYTES), 1, **q)),
        AES,
    ),
    "MatrixArrayCode.from_generator": (
        lambda to, **q: matrices(pf.MatrixArrayCode.from_generator(to(BYTES), 1, **q)),
        AES,
    ),
    "ByteRcCode": (lambda to, **q: matrices(pf.ByteRcCode(to([[1, 2], [1, 83], [1, 202]]))), AES),
}
IMAGES = {kind: images(kind) for kind in (OTHER8, AES)}

WORD_CODES = {
    "LinearCode": lambda: pf.LinearCode.from_generator(ROWS, 8),
    "ReedSolomonCode": lambda: pf.reed_solomon(7, 3),
    "PartitionedCode": lambda: pf.PartitionedCode.from_generators(ROWS[1:], ROWS[:1], 8),
    "PartiallyStuckCode": lambda: pf.partially_stuck_bch(7, 8, 1, 1),
}
NOT_FIELD_ELEMENTS = {
    *("erasures", "data_cells", "cells", "times", "reliabilities", "zeros", "masking_zeros"),
    *("LimitedMagnitudeCode", "limited_magnitude_distance"),  # Levels.
    *("CyclicCode", "RcCode", "parity_positions"),  # Places and exponents.
    "ArrayCodec",  # Bytes.
    "WordCode",  # Abstract.
    *("LinearCode()", "PartitionedCode()"),  # They take what the from_ methods have checked.
}


def array_parameters():
    """Each public callable's name, with each of its parameters that takes an array."""
    for name in pf.__all__:
        value = getattr(pf, name)
        functions = {name: value}
        if inspect.isclass(value):
            is_code = issubclass(value, pf.Code)  # The other classes' constructors hold results.
            functions = {name: value.__init__} if is_code else {}
            functions |= {
                f"{name}.{member}": function
                for member, function in inspect.getmembers(value, inspect.isroutine)
                if not member.startswith("_") and hasattr(function, "__annotations__")
            }
        for title, function in functions.items():
            for parameter, kind in getattr(function, "__annotations__", {}).items():
                if parameter != "return" and re.search(ARRAY_TYPE, str(kind)):
                    yield title, parameter


def test_every_public_array_parameter_is_tried_here():
    untried = {
        (title, parameter)
        for title, parameter in array_parameters()
        if title not in MATRIX_CALLS
        and not {parameter, title.split(".")[0], f"{title}()"} & NOT_FIELD_ELEMENTS
        and (title, parameter) not in WORD_PARAMETERS
    }
    assert untried == {
        ("PartiallyStuckCode", "masking"),
        ("read_and_match", "words"),
        ("read_and_match", "defects"),
    }
    with pytest.raises(pf.InputError, match=r"galois array over GF\(3\)"):
        pf.PartiallyStuckCode(pf.repetition(3, 4), 1, 0, GF3([[1, 0]]))
    for words, defects in (GF3([0, 1, 0, 1]), [-1] * 4), ([0, 1, 0, 1], GF3([0, 1, 0, 1])):
        with pytest.raises(pf.InputError, match=r"galois array over GF\(3\)"):
            pf.read_and_match(pf.defect_matching(2), words, defects)


WORD_PARAMETERS = [
    (title, parameter)
    for title, parameter in array_parameters()
    if title.split(".")[0] in WORD_CODES and parameter in ("messages", "words", "defects")
]


@pytest.mark.parametrize("title", MATRIX_CALLS)
def test_a_matrix_is_carried_into_our_field(title):
    call, kind = MATRIX_CALLS[title]
    expected = call(lambda values: IMAGES[kind][values], field=kind.order)
    assert call(kind) == call(kind, field=kind.order) == expected
    with pytest.raises(pf.InputError, match=r"galois array over GF\(3\)"):
        call(lambda values: GF3(np.array(values) % 3), field=kind.order)


@pytest.mark.parametrize(("title", "parameter"), WORD_PARAMETERS)
def test_a_word_must_be_numbered_as_the_code_is(title, parameter):
    family, method = title.split(".")
    code = WORD_CODES[family]()
    message = [1] * len(code.message_radices)
    given = {"messages": message, "defects": [0] * 7, "words": code.encode(message).words[0]}

    def call(kind):
        first = {"messages": message} if method == "encode" else {}
        return repr(getattr(code, method)(**first | {parameter: kind(given[parameter])}))

    assert call(GF8) == call(np.array)
    with pytest.raises(pf.InputError, match="another polynomial"):
        call(OTHER8)
    with pytest.raises(pf.InputError, match=r"over GF\(256\), not GF\(8\)"):
        call(AES)


@pytest.mark.parametrize("kind", [GF3, OTHER8])
def test_the_distance_and_its_word_are_those_in_the_arrays_field(kind):
    for seed in range(8):
        rows = kind.Random((2, 6), seed=seed)
        words = {
            tuple((a * rows[0] + b * rows[1]).tolist())
            for a in kind.elements
            for b in kind.elements
        }
        least = min(np.count_nonzero(word) for word in words if any(word))
        for given in rows, list(rows), [list(row) for row in rows]:
            found = pf.minimum_distance(given)
            assert bounds(found) == (least, least)
            assert tuple(found.word.tolist()) in words


def test_a_conflict_is_refused_but_the_prime_subfield_is_none():
    with pytest.raises(pf.InputError, match=r"over GF\(3\), not GF\(2\)"):
        pf.minimum_distance(GF3([[1, 1, 0]]), 2)
    with pytest.raises(pf.InputError, match=r"over GF\(3\), not GF\(2\)"):
        pf.MatrixArrayCode.from_check(GF3([[1, 1, 0]]), 1, 2)
    with pytest.raises(pf.InputError, match="same polynomial"):
        pf.PartitionedCode.from_generators(OTHER8(ROWS[1:]), ROWS[:1])
    with pytest.raises(pf.InputError, match="same field"):
        pf.minimum_distance([OTHER8(ROWS[0]), GF8(ROWS[1])])
    assert pf.LinearCode.from_generator(GF2([[1, 1, 1]]), 4) == pf.repetition(3, 4)
    assert pf.PartitionedCode.from_generators(OTHER8(ROWS), []).field == Field.of(8)
