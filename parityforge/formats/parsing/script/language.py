"""Which language a script is in, for the few forms whose meaning depends on that.

``[a, b]`` is two rows in Python and GAP, and one in MATLAB. ``Matrix(F, 3, [...])`` has three rows
in Sage, and three columns in Magma.
"""

import re
from collections.abc import Iterable
from typing import Literal, TypeAlias

from parityforge.formats.parsing.spelling import Line

Language: TypeAlias = Literal["python", "magma", "r", "matlab", "unknown"]
"""Sage counts as Python, GAP as Magma, and Octave as MATLAB."""

_SIGNS: dict[Language, str] = {
    "python": r"\b(np|numpy|galois|torch|sympy|scipy)\.[A-Za-z]|\bmatrix\(GF\("
    r"|^import [\w.]+( as \w+)?$|^from [\w.]+ import ",
    "magma": r":=",
    "r": r"\w *<- *\w|[=(] *c\(\d",
    "matlab": r"[=(] *\[ *-?\d\d?( +-?\d|,[-\d, ]{1,200};)",
}
"""What gives each away. The first that occurs anywhere decides."""


def language_of(lines: Iterable[Line]) -> Language:
    """The language of a text, if anything outside its comments shows it."""
    code = "\n".join(line.code[:1000] for line in lines if re.search(r"[=(]|<-|import", line.code))
    found = (name for name, sign in _SIGNS.items() if re.search(sign, code, re.MULTILINE))
    return next(found, "unknown")
