"""Two errors in a code with locators: the wrong cells are the roots of a quadratic."""

from typing import Any

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.constructions.linear.locators import Locators
from parityforge.formats.codegen.error_patterns import as_number, power_sums
from parityforge.formats.codegen.verilog.assignments import ZERO, partial_sums, statements, sums


def template_values(check: Matrix, locators: Locators, target: str) -> dict[str, Any]:
    """What quadratic.v.j2 needs, to mark the wrong cells in the vector ``target``.

    The four power sums are sums of the syndrome's bits.
    For a cell's own x, each bit of a x^2 + b x + c is a sum of the bits of a, b and c. Many cells
    need the same sum of a's bits, or of b's, so each such sum is made once.
    """
    field, degree = locators.field, locators.field.degree
    places = np.arange(degree)
    conversion = (power_sums(check, locators, 4)[..., None] >> places & 1).reshape(len(check), -1)
    lines, products = [], []
    for name, factors in (
        ("a", field.multiply(locators.points, locators.points)),
        ("b", locators.points),
    ):
        images = field.multiply(factors[:, None], 1 << places).astype(np.int64)
        masks = (images[:, None] >> places[:, None] & 1) @ (1 << places)
        lines += partial_sums(name, masks.ravel().tolist(), name)
        products.append([", ".join(f"{name}_{mask:x}" for mask in row[::-1]) for row in masks])
    for cell, (first, second) in enumerate(zip(*products, strict=True)):
        is_root = f"({{{first}}} ^ {{{second}}}) == c"
        lines.append(
            f"assign {target}[{cell}] = {is_root if locators.multipliers[cell] else ZERO};"
        )
    return {
        "m": degree,
        "reduction": as_number(np.array(field.polynomial[:0:-1])),
        "power_sums": sums(conversion.T, "syndrome", "sums"),
        "roots": statements(lines),
    }
