"""Two errors in a code with locators: the wrong cells are the roots of a quadratic."""

from typing import Any

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.constructions.linear.locators import Locators
from parityforge.formats.codegen.error_patterns import as_number, power_sums
from parityforge.formats.codegen.verilog.assignments import ZERO, statements, sums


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
        lines += _partial_sums(name, set(masks.flat), degree)
        products.append([", ".join(f"{name}_{mask:x}" for mask in row[::-1]) for row in masks])
    for cell, (first, second) in enumerate(zip(*products, strict=True)):
        is_root = f"({{{first}}} ^ {{{second}}}) == c"
        lines.append(f"assign {target}[{cell}] = {is_root if locators.multipliers[cell] else ZERO};")
    return {
        "m": degree,
        "reduction": as_number(np.array(field.polynomial[:0:-1])),
        "power_sums": sums(conversion.T, "syndrome", "sums"),
        "roots": statements(lines),
    }


def _partial_sums(vector: str, masks: set[int], width: int) -> list[str]:
    """A wire for the parity of the vector under each mask, from those of the mask's two halves."""
    wires: dict[int, str] = {}

    def wire(mask: int) -> str:
        ones = [place for place in range(width) if mask >> place & 1]
        if len(ones) < 2:
            wires[mask] = f"{vector}[{ones[0]}]" if ones else ZERO
        elif mask not in wires:
            level = (ones[0] ^ ones[-1]).bit_length() - 1
            low = mask % 2 ** (ones[-1] >> level << level)
            wires[mask] = f"{wire(low)} ^ {wire(mask - low)}"
        return f"{vector}_{mask:x}"

    for mask in masks:
        wire(int(mask))
    return [f"wire {vector}_{mask:x} = {wires[mask]};" for mask in sorted(wires)]
