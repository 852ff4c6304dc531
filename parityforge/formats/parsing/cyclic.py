"""A cyclic code that a file gives by its generator polynomial and its length."""

import re
from collections.abc import Iterator

import numpy as np

from parityforge.algebra.polynomials import cycle_polynomial, divide, shifts
from parityforge.base.errors import InputError
from parityforge.constructions.linear.code import MAX_LENGTH
from parityforge.formats.document import Document, Table
from parityforge.formats.parsing.notation import Notation
from parityforge.formats.parsing.spelling import (
    lines_of,
    numbered_lines,
    plain_characters,
    respelled,
)

_NAME = r"(?:\bg\([xXzD]\)|\bg|\bgen_?poly\w*|\bgenerat(?:or|ing)[ _]poly\w*)"
_GIVEN = re.compile(
    rf"(?P<name>{_NAME})(?P<how> ?\([a-z ]+\)| in \w+)? ?(?::?=|:|\bis\b) ?(?!g\b)(?P<value>.+)",
    re.IGNORECASE,
)
_LENGTH = re.compile(
    r"\bn ?:?= ?(\d{1,7})\b(?! ?[-+*^])|\blength(?: is| of| ?[=:])? ?(\d{1,7})\b"
    r"|[\[(](\d{2,7}|[3-9]), ?\d+(?:, ?\d+)?[\])]",
    re.IGNORECASE,
)
_MATRIX = re.compile(r"\d ?;[ \[]*\d|\d ?[\]}][ ,;]*[\[{]|⟦|\b[GH] ?(:?=|<-) ?([\w.]+\()?[\[{]\D*$")
_ROW = re.compile(r"^\W*\d[\d\W]*$|(\b\d+[\s,;&|]+){3}\d|\b[01]{4}|\b0[xb]\w|\d'[bh]|Z<")
_TERM = re.compile(r"([+-]?)(\d{1,5})?(?:\*?([a-zA-Z])(?:\^(\d{1,4}))?)?")
_LOWEST_FIRST = re.compile(r"lowest|ascending|increasing|constant term first|lsb first", re.I)
_HIGHEST_FIRST = re.compile(r"highest|descending|decreasing|msb first", re.I)
_ADVICE = "`parityforge construct polynomial --length N --generator POLYNOMIAL` builds its code"


def read(text: str, first_line: int, notation: Notation) -> Document | None:
    """The document of a text whose only numbers are a polynomial's; None if it gives none."""
    if not re.search(r"poly|cyclic|\bBCH\b|\bg\([xXzD]\)", text, re.IGNORECASE):
        return None
    if _has_matrix(text, first_line):
        return None
    lines = [(n, respelled(plain_characters(s))) for n, s in numbered_lines(text, first_line)]
    stated = {int(max(f.groups(""))) for _, line in lines for f in _LENGTH.finditer(line)}
    given = [(n, found) for n, line in lines if (found := _GIVEN.search(line))]
    given = [(n, found) for n, found in given if re.search(r"\d", found["value"])]
    if not given:
        return None
    line, found = given[-1]
    remarks: list[str] = []
    coefficients = _coefficients(found, text, notation, remarks)
    lengths = {notation.flags.length} if notation.flags.length else stated
    if found["name"] == "G" and coefficients and max(lengths, default=0) <= len(coefficients):
        return None  # A generator matrix of one row.
    others = [_coefficients(other, text, notation, []) for _, other in given[:-1]]
    if not coefficients or any(other not in (None, coefficients) for other in others):
        raise InputError(f"Line {line} gives a polynomial in a form that is not read: {_ADVICE}.")
    if len(lengths) != 1:
        raise InputError(
            f"Line {line} gives a polynomial, but the file does not give one length: "
            f"give --length; or {_ADVICE}."
        )
    [length], field = lengths, notation.field
    if (
        not len(coefficients) <= length <= MAX_LENGTH
        or divide(cycle_polynomial(length, field), coefficients, field)[1].size
    ):
        raise InputError(
            f"The polynomial of line {line} does not generate a cyclic code of length {length} "
            f"over {field}: correct --length or --field; {_ADVICE}."
        )
    document = Document(prose=lines, remarks=remarks, is_converted=True, is_derived=True)
    notation.tell(document)
    document.tables["G"] = Table(shifts(coefficients, length, field), span=(line, line))
    document.explanation = "The rows are the shifts of that polynomial, with x^i in cell i."
    return document


def _has_matrix(text: str, first_line: int) -> bool:
    """Whether there are rows, beside which a polynomial is only a title."""
    for _, _, code in lines_of(text, first_line):
        is_vector = _GIVEN.search(code) or re.fullmatch(r"[a-z]\w* ?= ?\[[\d ,]*\];?", code)
        if _MATRIX.search(code) or (_ROW.search(code) and not is_vector):
            return True
    return False


def _coefficients(
    found: re.Match[str], text: str, notation: Notation, remarks: list[str]
) -> list[int] | None:
    """Lowest degree first, or None unless they are all numbers of the prime field."""
    value = re.split(r"[;%#]|//| over |\((?:in )?[a-z]{3}| octal|, [a-z]", found["value"])[0]
    value, p = value.strip(" .,"), notation.field.characteristic
    is_octal = bool(re.search(r"\boctal\b", text, re.IGNORECASE))
    if number := re.fullmatch(r"0o([0-7]+)|\(?([0-7]+)\)?_8|0x([0-9a-fA-F]+)|0b([01]+)", value):
        base = {1: 8, 2: 8, 3: 16, 4: 2}[number.lastindex or 1]
        listed = _bits(int(number[number.lastindex or 1], base)) if p == 2 else []
    elif is_octal and re.fullmatch(r"[0-7]+", value):
        listed = _bits(int(value, 8)) if p == 2 else []
    elif re.fullmatch(r"[\[({][\d ,]+[\])}]|[01 ]{2,}", value):
        listed = [int(c) for c in re.findall(r"\d+" if re.search("[ ,]", value) else r"\d", value)]
        listed = _in_order(listed, text, remarks)
    else:
        terms = list(_terms(value))
        listed = [0] * (1 + max((power for power, _ in terms), default=0))
        for power, coefficient in terms:
            listed[power] += coefficient
    if not any(listed) or max(map(abs, listed)) >= p:
        return None
    return [int(coefficient) % p for coefficient in np.trim_zeros(listed, "b")]


def _bits(number: int) -> list[int]:
    return [number >> place & 1 for place in range(number.bit_length())]


def _in_order(listed: list[int], text: str, remarks: list[str]) -> list[int]:
    """The order that the text names first, as in "from the highest power to the lowest"."""
    lowest, highest = _LOWEST_FIRST.search(text), _HIGHEST_FIRST.search(text)
    if not (lowest or highest) and listed != listed[::-1]:
        remarks.append(
            "The coefficients are read with the lowest power first. The other order mirrors the "
            'cells: a comment "highest power first" asks for it.'
        )
    return listed[::-1] if highest and (not lowest or highest.start() < lowest.start()) else listed


def _terms(value: str) -> Iterator[tuple[int, int]]:
    """The powers and coefficients of ``x^3 - 2x + 1``. Any other text has none."""
    terms = [_TERM.fullmatch(term) for term in re.split(r"(?<=.)(?=[+-])", value.replace(" ", ""))]
    found = [term for term in terms if term and (term[2] or term[3])]
    if len(found) == len(terms) and len({term[3].lower() for term in found if term[3]}) == 1:
        for sign, factor, letter, power in (term.groups() for term in found):
            yield int(power or 1) if letter else 0, int(sign + (factor or "1"))
