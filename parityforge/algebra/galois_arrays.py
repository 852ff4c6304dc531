"""The field that an array of the galois package carries in its type.

galois is not imported here, as that takes seconds: whoever holds such an array has imported it.
"""

import sys
from typing import Any, NamedTuple

from parityforge.base.errors import InputError


class CarriedField(NamedTuple):
    """The field of a galois array."""

    order: int
    polynomial: tuple[int, ...]
    """The coefficients of its irreducible polynomial, highest degree first."""


def carried_field(values: object) -> CarriedField | None:
    """The field of a galois array, or of a list of galois rows or elements; else None."""
    field_array = getattr(sys.modules.get("galois"), "FieldArray", None)
    if field_array is None:
        return None
    kinds: set[Any] = {kind for kind in _types_in(values, 2) if issubclass(kind, field_array)}
    fields = {CarriedField(k.order, tuple(k.irreducible_poly.coeffs.tolist())) for k in kinds}
    if len(fields) > 1:
        raise InputError("The galois arrays in one list must all be over the same field.")
    return next(iter(fields), None)


def _types_in(values: object, depth: int) -> set[type]:
    """The type of the values or, in lists nested up to ``depth``, those of their items."""
    if not isinstance(values, list | tuple) or not depth:
        return {type(values)}
    kinds = set(map(type, values))
    if any(issubclass(kind, list | tuple) for kind in kinds):
        kinds = kinds.union(*(_types_in(item, depth - 1) for item in values))
    return kinds
