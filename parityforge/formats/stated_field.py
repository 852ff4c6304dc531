"""Fields as files name them, and the map from a file's elements to ours."""

import re

from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.polynomial_text import terms_of, text_of
from parityforge.base.errors import InputError
from parityforge.formats.document import excerpt

_FIELD = re.compile(r"(?:GF|F_?)? ?[({]?(\d{1,9})(?:(?:\^|\*\*)(\d\d?))?[)}]?", re.IGNORECASE)
_HIGHEST_POWER = 99


def parse_field_order(text: str) -> int | None:
    """The order of the field that a text names, if it names one.

    >>> [parse_field_order(text) for text in ("GF(3^2)", "F_4", "7", "physics")]
    [9, 4, 7, None]
    """
    found = _FIELD.fullmatch(text.strip())
    return int(int(found[1]) ** int(found[2] or 1)) if found else None


def polynomial_text(field: Field) -> str:
    """The field's polynomial, without spaces.

    >>> polynomial_text(Field.of(9))
    'x^2+2*x+2'
    """
    return text_of(field.polynomial[::-1])


def root_of(polynomial: str | list[int], field: Field) -> int:
    """The element of ours that a file calls x: the root of its polynomial of least logarithm."""
    listed = _listed(polynomial, field) if isinstance(polynomial, str) else polynomial
    coefficients = [coefficient % field.characteristic for coefficient in listed]
    if len(coefficients) == field.degree + 1 and coefficients[0]:
        roots = field.roots_of(coefficients)
        if len(roots) == field.degree and len(_conjugates(roots[0], field)) == field.degree:
            return int(roots[0])
    raise InputError(
        f"The polynomial {excerpt(polynomial)} does not define {field}: that takes an irreducible "
        f"one of degree {field.degree}."
    )


def defines(polynomial: str, field: Field) -> bool:
    """Whether a polynomial is irreducible, and of the field's degree."""
    try:
        root_of(polynomial, field)
    except InputError:
        return False
    return True


def agreed_polynomial(
    stated: str | list[int] | None, given: str | None, field: Field
) -> str | list[int] | None:
    """The file's polynomial or the user's. They must not differ."""
    if given and field.degree == 1:
        raise InputError(f"--polynomial does not apply over {field}: give the field with --field.")
    if stated and given and root_of(stated, field) != root_of(given, field):
        raise InputError(f"Its polynomial is {excerpt(stated)}, but --polynomial says {given}.")
    return given if stated is None else stated


def degree_of(polynomial: str) -> int:
    """The degree of a polynomial that is written out."""
    return max(1, len(_coefficients(polynomial)) - 1)


def to_conway(matrix: Matrix, polynomial: str | list[int] | None, field: Field) -> Matrix:
    """Carry elements written modulo another polynomial into our field, by an isomorphism.

    >>> import numpy as np
    >>> to_conway(np.array([0, 1, 2]), "x^3+x^2+1", Field.of(8)).tolist()
    [0, 1, 3]
    """
    if polynomial is None or field.degree == 1:
        return matrix
    images: Matrix = field.isomorphism(root_of(polynomial, field))[matrix]
    return images


def _conjugates(element: int, field: Field) -> set[int]:
    """The logarithms of an element's conjugates."""
    logarithm, p = int(field.log[element]), field.characteristic
    return {logarithm * p**power % (field.order - 1) for power in range(field.degree)}


def _listed(text: str, field: Field) -> list[int]:
    """The coefficients of a polynomial, or of a number whose digits in base p they are.

    >>> {tuple(_listed(text, Field.of(8))) for text in ("x^3+x+1", "0xb", "11", "1011", "0x3")}
    {(1, 0, 1, 1)}
    """
    text, p = re.sub(r" *\(.*\)$", "", text.strip()), field.characteristic
    if not re.fullmatch(r"0[xX][0-9a-fA-F]{1,8}|0b[01]{1,20}|0o[0-7]{1,8}|[0-9]{1,20}", text):
        return _coefficients(text)
    number = int(text, 10 if text.isdigit() else 0)
    if number >= p * field.order:
        return [int(digit) for digit in text] if text.isdigit() and int(max(text)) < p else []
    if number < field.order and not text.isdigit():  # C leaves out the leading term.
        number += field.order
    return [number // p**power % p for power in range(field.degree, -1, -1)]


def _coefficients(text: str) -> list[int]:
    """Those of ``x^2-x+2`` or of ``a^2 = a+1``, highest first; none if it is neither."""
    by_power: dict[int, int] = {}
    for factor, _, power in terms_of(text):
        if power > _HIGHEST_POWER:
            return []
        by_power[power] = by_power.get(power, 0) + factor
    return [by_power.get(power, 0) for power in range(max(by_power, default=-1), -1, -1)]
