"""The families of codes by name, and what each says of a stored code."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError
from parityforge.base.loading import load
from parityforge.claims.claim import Proof
from parityforge.claims.judge import Assessment, judge
from parityforge.claims.question import Facts, Problem
from parityforge.constructions.family import Family
from parityforge.constructions.figure import Figure

if TYPE_CHECKING:
    from parityforge.constructions.code import Code

FAMILIES = {
    "cyclic": "parityforge.constructions.cyclic.family:FAMILY",
    "rc": "parityforge.constructions.rc.family:FAMILY",
    "array": "parityforge.constructions.array.family:FAMILY",
    "partitioned": "parityforge.constructions.partitioned.family:FAMILY",
    "linear": "parityforge.constructions.linear.family:FAMILY",
    "partially-stuck": "parityforge.constructions.partially_stuck.family:FAMILY",
    "limited-magnitude": "parityforge.constructions.limited_magnitude.family:FAMILY",
    "reed-solomon": "parityforge.constructions.reed_solomon.family:FAMILY",
}

_DAMAGE = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError)
"""What a damaged record, or one of a family that is not installed, raises. It is still listed."""


def family(name: str) -> Family:
    """The family of this name."""
    if name not in FAMILIES:
        raise InputError(f"There is no family {name!r}: choose from {', '.join(FAMILIES)}.")
    found: Family = load(FAMILIES[name])
    return found


def code_from_definition(name: str, field_order: int, definition: JsonObject) -> "Code":
    """Rebuild a stored code. A malformed definition is an `InputError`."""
    from parityforge.algebra.field import Field

    kind = family(name).code_class(field_order)
    try:
        return kind.from_definition(definition, Field.of(field_order))
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"The definition of this {name} code is malformed.") from error


def facts_of(name: str, field: int, parameters: JsonObject) -> Facts:
    """A code's facts. Those of a damaged record have no subject, so they answer no question."""
    try:
        return family(name).facts(field, parameters)
    except (InputError, *_DAMAGE):
        return {"subject": None}


def title(name: str, field: int, parameters: JsonObject) -> str:
    """The title of a code of this family, over the field of this order.

    >>> title("partitioned", 2, {"length": 79, "dimension": 64, "d1": 4, "d0": 3})
    '64 data bits in 79 cells: SEC-DED with 2 stuck cells'
    >>> title("linear", 3, {"length": 11, "dimension": 6, "distance": 5})
    '6 data symbols in 11 cells over GF(3): corrects 2 errors'
    """
    try:
        return family(name).title(facts_of(name, field, parameters))
    except (InputError, *_DAMAGE):
        return f"A code of the {name} family"


def assess(
    name: str, facts: Facts, proofs: Iterable[Proof] = (), asked: Problem | None = None
) -> Assessment:
    """What the judge says of a code of this family."""
    try:
        return judge(family(name), facts, proofs, asked)
    except (InputError, *_DAMAGE):
        return Assessment("neither", False, ())


def is_listed(parameter: str) -> bool:
    """Whether some family shows this parameter, though a given code may lack it."""
    return any(parameter in (*one.columns, *one.figures) for one in map(family, FAMILIES))


def figure(parameter: str, names: Iterable[str] | None = None) -> Figure:
    """How a parameter is shown: by the first of these families, or of all, that has a way."""
    for name in FAMILIES if names is None else names:
        if name in FAMILIES and (found := family(name).figures.get(parameter)):
            return found
    return Figure("field order" if parameter == "field" else parameter.replace("_", " "))
