"""Polynomials as people write them, such as ``x^4 + x + 1``."""

import re
from collections.abc import Sequence
from typing import NamedTuple

_TERM = re.compile(r"([+-]?)(\d{1,9})?(?:\*?([^\W\d]{1,5})(?:\^(\d{1,9}))?)?")


class Term(NamedTuple):
    """``factor * variable^power``. A constant has no variable."""

    factor: int
    variable: str | None
    power: int


def terms_of(text: str) -> list[Term]:
    """The terms of ``x^2-x+2``, or of ``a^2 = a+1`` moved to its left; none if it is neither.

    >>> [tuple(term) for term in terms_of("D**2 - 3D = 1")]
    [(1, 'd', 2), (-3, 'd', 1), (-1, None, 0)]
    """
    terms = []
    sides = text.replace(" ", "").replace("**", "^").lower().partition("=")[::2]
    for side, side_sign in zip(sides, (1, -1), strict=True):
        for term in re.findall(r"[+-]?[^+-]+", side):
            if not (found := _TERM.fullmatch(term)):
                return []
            sign, factor, variable, exponent = found.groups()
            power = int(exponent or 1) if variable else 0
            terms.append(Term(side_sign * int(sign + (factor or "1")), variable, power))
    return terms


def text_of(polynomial: Sequence[int]) -> str:
    """A polynomial whose coefficients come lowest degree first, written without spaces.

    >>> text_of([2, 2, 1])
    'x^2+2*x+2'
    """
    terms = []
    for power, coefficient in reversed(list(enumerate(polynomial))):
        variable = {0: [], 1: ["x"]}.get(power, [f"x^{power}"])
        if coefficient:
            terms.append("*".join(([] if coefficient == 1 else [str(coefficient)]) + variable))
    return "+".join(term or "1" for term in terms)
