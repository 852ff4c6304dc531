"""The functions of codes for multi-level cells, which are not linear maps."""

from typing import Any

import numpy as np

from parityforge.constructions.limited_magnitude.base_code import BaseCode
from parityforge.constructions.limited_magnitude.code import LimitedMagnitudeCode
from parityforge.constructions.limited_magnitude.two_way import TwoWayCode
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.constructions.partially_stuck.code import PartiallyStuckCode
from parityforge.formats.codegen.c.corrector import Corrector


def template_values(code: LimitedMagnitudeCode | PartiallyStuckCode) -> dict[str, Any]:
    """The template of a code's functions, which reads the code's layout from the code itself."""
    values: dict[str, Any] = {"functions": f"c/{code.family.replace('-', '_')}.h.j2", "code": code}
    field = code.field
    if isinstance(code, PartiallyStuckCode):
        promise = FaultModel(code.errors)
        correctors = [Corrector(code.matrix("H"), field, promise, code.locators, field.order - 1)]
        values["pivots"] = (code.matrix("G")[:-1] != 0).argmax(axis=1)
    else:
        rises_are_errors = code.variant == "modular" and field.degree == 1
        correctors = [_of_base(code.base, code.magnitude if rises_are_errors else field.order - 1)]
        correctors += [_of_base(code.binary, 1)] if isinstance(code, TwoWayCode) else []
    if all(corrector.method for corrector in correctors):
        return values | {"correctors": [corrector.template_values() for corrector in correctors]}
    reason = (
        f"a decoder, as no locators reach {code.errors} errors and a search would take too long"
    )
    return values | {"correctors": [], "omitted": [reason]}


def _of_base(base: BaseCode, largest: int) -> Corrector:
    locators = base.whole.locators and base.whole.locators.select(np.arange(base.length))
    promise = FaultModel(base.errors)
    return Corrector(base.check, base.field, promise, locators, largest)
