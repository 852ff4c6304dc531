"""A generator polynomial as an engineer has it: written out, or as a number from a table."""

import re
from collections.abc import Iterable

import numpy as np

from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.polynomial_text import terms_of
from parityforge.algebra.polynomials import cycle_polynomial, divide, trim
from parityforge.base.errors import InputError

_NUMBER = re.compile(r"0x[0-9a-f]{1,2100}|0o[0-7]{1,2800}|0b[01]{1,8200}|[0-9]{1,8200}")
_LONGEST_DECIMAL = 4000
_CRC_HEX_DIGITS = (4, 8, 16)


def read_generator(text: str, length: int, field: Field, degree: int | None) -> Matrix:
    """The coefficients, lowest degree first. ``degree`` supplies a leading term that is left out.

    >>> texts = ("x^4 + x + 1", "0x13", "0o23", "0b10011", "10011", "19")
    >>> {tuple(read_generator(text, 15, Field.of(2), None).tolist()) for text in texts}
    {(1, 1, 0, 0, 1)}
    """
    bare = text.strip().lower()
    if not _NUMBER.fullmatch(bare):
        polynomial = _written_out(text, length, field)
    else:
        polynomial = _of_number(bare, field)
        if degree is None:
            _refuse_ambiguous(bare, polynomial, length, field)
        elif 0 < len(polynomial) <= degree and not bare.isdigit():
            polynomial = trim([*polynomial, *[0] * (degree - len(polynomial)), 1], field)
    if not len(polynomial):
        raise InputError("The generator polynomial must not be zero.")
    if degree not in (None, found := len(polynomial) - 1):
        raise InputError(f"The generator polynomial has degree {found}, not {degree}.")
    return polynomial


def _written_out(text: str, length: int, field: Field) -> Matrix:
    formula = re.sub(r"^\s*\w{1,5}(\(\w{1,5}\))?\s*=", "", text)  # As in "g(x) = ...".
    terms = terms_of(formula)
    if len({term.variable for term in terms} - {None}) != 1 or "=" in formula:
        raise InputError(
            f"Write the generator polynomial as x^4+x+1, 0x13, 0o23 or 10011, not {text[:60]!r}."
        )
    if (degree := max(term.power for term in terms)) >= length:
        raise InputError(f"A polynomial of degree {degree} leaves no data in {length} cells.")
    polynomial = np.zeros(degree + 1, dtype=field.dtype)
    for factor, _, power in terms:
        element = field.array(abs(factor), "generator polynomial")
        polynomial[power] = (field.subtract if factor < 0 else field.add)(
            polynomial[power], element
        )
    return trim(polynomial, field)


def _of_number(text: str, field: Field) -> Matrix:
    """The coefficients are the number's digits in base q, or the digits as they are written."""
    if _are_coefficients(text, field):
        return trim([int(digit) for digit in reversed(text)], field)
    if text.isdigit() and len(text) > _LONGEST_DECIMAL:
        raise InputError("The generator polynomial is too long for decimal: give it in hex.")
    return trim(list(_digits(int(text, 10 if text.isdigit() else 0), field.order)), field)


def _are_coefficients(text: str, field: Field) -> bool:
    return text.isdigit() and int(max(text)) < field.order < 10


def _digits(number: int, base: int) -> Iterable[int]:
    while number:
        number, digit = divmod(number, base)
        yield digit


def _refuse_ambiguous(text: str, polynomial: Matrix, length: int, field: Field) -> None:
    """Refuse a binary polynomial whose spelling often means another.

    One that divides x^n - 1 is taken at its word, unless it is as short as 11.
    """
    if field.order != 2 or not len(polynomial):
        return
    if re.fullmatch("1[01]?1", text):
        raise InputError(
            f"Write 0b{text} if the generator polynomial is in binary, "
            f"or {int(text):#x} if it is the decimal number {text}."
        )
    if _is_cyclic(polynomial, length, field):
        return
    digits, degree = len(text) - 2, len(polynomial) - 1
    if text.startswith("0x") and (digits in _CRC_HEX_DIGITS or text[2] == "0"):
        raise InputError(
            f"A CRC's polynomial is often written without its leading term: give --degree "
            f"{4 * digits} if {text[:24]} is, or --degree {degree} if it is whole."
        )
    is_decimal = text.isdigit() and not _are_coefficients(text, field)
    if is_decimal and int(max(text)) < 8 and len(text) > 1:
        raise InputError(
            f"The generator polynomial looks octal: write 0o{text[:24]} if it is, "
            f"or give --degree {degree} if it is decimal."
        )


def _is_cyclic(polynomial: Matrix, length: int, field: Field) -> bool:
    return not len(divide(cycle_polynomial(length, field), polynomial, field)[1])
