"""A linear code in a few lines for a person: its data cells, and its polynomial or a matrix."""

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.polynomial_text import text_of
from parityforge.algebra.polynomials import powers_of_x
from parityforge.constructions.linear.data_cells import cells_text
from parityforge.constructions.linear.systematic import SystematicCode

_HIGHEST_DEGREE = 128


def description(code: SystematicCode, cyclic_polynomial: Matrix | None) -> str:
    """The text of `LinearCode.describe`."""
    title = (
        f"Linear [{code.length},{code.dimension}] code over {code.field}, "
        f"with its data in cells {cells_text(code.information_set)}."
    )
    if code.redundancy <= _HIGHEST_DEGREE:
        if cyclic_polynomial is not None:
            listed = " ".join(map(str, cyclic_polynomial.tolist()))
            return f"{title}\nCyclic, with generator polynomial (lowest degree first): {listed}"
        if shortened := _shortened_polynomial(code):
            return f"{title}\nShortened cyclic, with generator polynomial {text_of(shortened)}."
    name = "H" if 0 < code.redundancy <= code.dimension else "G"
    rows, width = code.matrix(name), len(str(code.field.order - 1))
    gap = "" if width == 1 else " "
    if len(rows) > 32 or code.length * (width + len(gap)) > 160:
        return f"{title} Export it to see G and H."
    lines = (gap.join(f"{entry:{width}}" for entry in row) for row in rows.tolist())
    return "\n".join([title, f"{name}:", *lines])


def notation(code: SystematicCode, bounds: tuple[int, int] | None) -> str:
    """A code's repr: [n,k,d], or [n,k,lower..upper], or [n,k] if nothing is known of d."""
    sizes = f"{code.length},{code.dimension}"
    if bounds:
        sizes += f",{bounds[0]}" if bounds[0] == bounds[1] else f",{bounds[0]}..{bounds[1]}"
    return f"<{type(code).__name__} [{sizes}] over {code.field} {code.id[:12]}>"


def _shortened_polynomial(code: SystematicCode) -> list[int] | None:
    """The generator polynomial, if the checks come first and column j of H is x^j modulo it."""
    check, checks = code.matrix("H"), code.redundancy
    if not checks or code.information_set[0] != checks:
        return None
    monic = np.append(code.field.negate(check[:, checks]), 1)
    fits = monic[0] and np.array_equal(powers_of_x(monic, code.length, code.field).T, check)
    return list(monic.tolist()) if fits else None
