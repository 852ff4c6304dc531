"""Reading a filter's conditions, which may be copied from a list's headings and cells."""

import re
from decimal import Decimal
from typing import NamedTuple

from parityforge.base.errors import InputError
from parityforge.base.settings import plain_number
from parityforge.constructions.figure import share_text, survived_text
from parityforge.constructions.registry import FAMILIES, family, figure

COMMON = ("length", "dimension", "redundancy", "rows", "field", "distance", "d1", "d0", "masking")
"""The parameters that a filter may name even if no code has them. None is a share."""

_CONDITION = re.compile(r"\s*([A-Za-z][\w -]*?)\s*(<=|>=|==|=|<|>|≤|≥)([^%]+)(%?)\s*")
_NUMBER = re.compile(r"-?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,4})?")
_RELATIONS = {"==": "=", "≤": "<=", "≥": ">="}


class Condition(NamedTuple):
    """A parameter as the user spelt it, one of ``= < <= > >=``, and a number."""

    spelling: str
    relation: str
    value: float


def read_condition(text: str) -> Condition:
    """A share is a number from 0 to 1, or a percentage.

    >>> read_condition("Miscorrection < 50%")
    Condition(spelling='Miscorrection', relation='<', value=0.5)
    """
    match = _CONDITION.fullmatch(text)
    if match is None or not _NUMBER.fullmatch(number := plain_number(match[3])):
        raise InputError(
            f"The condition {text.strip()!r} is not of the form length=24, d1>=4 "
            "or miscorrection<50%."
        )
    spelling, relation, is_percentage = match[1], match[2], bool(match[4])
    is_share = _is_share(parameter_name(spelling))
    if is_percentage and not is_share:
        raise InputError(f"The parameter {spelling!r} is not a share, so it takes no % sign.")
    if is_share and not is_percentage and float(number) > 1:
        raise InputError(
            f"The parameter {spelling!r} is a share, from 0 to 1: "
            f"for a percentage, write {spelling}{relation}{number}%."
        )
    value = float(Decimal(number) / 100 if is_percentage else number)
    return Condition(spelling, _RELATIONS.get(relation, relation), value)


def split_conditions(text: str) -> list[str]:
    """The conditions of one line. A comma before a digit belongs to a number.

    >>> split_conditions("fatal<1,000, length=24,")
    ['fatal<1,000', ' length=24']
    """
    return [part for part in re.split(r",(?!\d)", text) if part.strip()]


def parameter_name(spelling: str) -> str:
    """The parameter that a name or a column's heading stands for, in capitals or not.

    >>> parameter_name("Ones in H"), parameter_name("heaviest-row")
    ('ones', 'heaviest_row')
    """
    name = _as_name(spelling)
    if name in COMMON:
        return name
    headings = [("field", figure("field"))]
    headings += (item for own in FAMILIES for item in family(own).figures.items())
    return next((key for key, shown in headings if _as_name(shown.label) == name), name)


def _as_name(spelling: str) -> str:
    return re.sub(r"[\s-]+", "_", spelling.strip().lower())


def _is_share(name: str) -> bool:
    return name not in COMMON and figure(name).spelling in (share_text, survived_text)
