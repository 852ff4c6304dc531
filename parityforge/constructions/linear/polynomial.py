"""The code of a generator polynomial: cyclic, or shortened from a cyclic one, as a CRC is."""

from math import gcd
from typing import Annotated

import numpy as np

from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.polynomials import powers_of_x, splitting_field, zeros_of
from parityforge.base.errors import InputError
from parityforge.constructions.linear.classical import FieldOrder
from parityforge.constructions.linear.code import MAX_LENGTH, LinearCode, require_length
from parityforge.constructions.linear.generator_text import read_generator
from parityforge.constructions.linear.locators import Locators, bch_locators


def polynomial_code(
    length: Annotated[int, f"The length n, data and checks together, at most {MAX_LENGTH}."],
    generator: Annotated[str, "Such as x^8+x^7+x^6+x^4+1, 0x1d1, 0o721 or 111010001."],
    field: FieldOrder = 2,
    degree: Annotated[
        int | None, "Its degree. A number such as 0x1021 may then leave out the leading term."
    ] = None,
) -> LinearCode:
    """The multiples of a generator polynomial: a cyclic code, or a shortened one such as a CRC.

    Cell j is the coefficient of x^j. A cyclic code has its data first, as `bch` has. Any other has
    its checks first. In both, the checks are minus the remainder of x^r times the message.

    >>> polynomial_code(15, "0o721").check().parameters["distance"]
    5
    """
    alphabet = Field.of(field)
    require_length(length)
    if not isinstance(generator, str):
        raise InputError('Give the generator polynomial as text, such as "x^4+x+1" or "0x13".')
    if degree is not None and not 0 <= degree < length:
        raise InputError(f"The degree must be 0 to {length - 1} in {length} cells, not {degree}.")
    given = read_generator(generator, length, alphabet, degree)
    monic, checks = alphabet.multiply(given, alphabet.invert(given[-1])), len(given) - 1
    if checks >= length:
        raise InputError(f"A polynomial of degree {checks} leaves no data in {length} cells.")
    if not monic[0]:
        raise InputError(
            "The generator polynomial has no constant term, so cell 0 would always be zero: "
            "its digits may be reversed, or lack the last one."
        )
    remainders = powers_of_x(monic, length + 1, alphabet)
    if np.array_equal(remainders[length], remainders[0]):
        return LinearCode.from_polynomial(monic, length, alphabet)
    code = LinearCode.from_check(remainders[:length].T, alphabet, np.arange(checks, length))
    return code.with_locators(_shortened_locators(monic, length, alphabet))


def _shortened_locators(monic: Matrix, length: int, field: Field) -> Locators | None:
    """Those of the cyclic code that this one is shortened from, if its BCH bound is above 3."""
    remainders = powers_of_x(monic, MAX_LENGTH + 1, field)
    period = int((remainders[1:] == remainders[0]).all(axis=1).argmax()) + 1
    if period <= length or gcd(period, field.order) > 1 or not splitting_field(period, field):
        return None
    locators = bch_locators(zeros_of(monic, period, field), period, field)
    return locators.select(np.arange(length)) if locators and locators.distance > 3 else None
