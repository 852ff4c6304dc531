"""How a header finds the errors in a word of a linear code.

- table: a binary code with few checks looks its syndrome up.
- algebraic: with locators, Berlekamp-Massey and a search for the roots.
- search: otherwise, errors in the information cells are tried until the syndrome that remains is
  light enough to be the errors in the check cells.

After the last two, it solves for an error in each burst or set of symbols, and tries each shape.
"""

from itertools import combinations
from math import comb
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.linear import product, row_reduce
from parityforge.algebra.polynomials import embedding
from parityforge.checkers.faults.kinds import Shape
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.constructions.linear.locators import Locators
from parityforge.formats.codegen.c.packed_map import limbs, packed_map, packed_rows
from parityforge.formats.codegen.error_patterns import pattern_count, power_sums, syndrome_table
from parityforge.formats.request import row_texts, with_a_row

MOST_OPERATIONS = 2**32
"""A search that could take more for one word is not generated."""

_SMALL_TABLE, _LARGE_TABLE = 2**12, 2**16


class Corrector(NamedTuple):
    """The task of correcting the words that a matrix with independent rows checks."""

    check: Matrix
    field: Field
    promise: FaultModel
    locators: Locators | None
    largest: int
    """No error adds more than this to a cell."""
    packed: bool = False

    @property
    def method(self) -> str | None:
        """The best way, if there is one that is fast enough."""
        checks, length = self.check.shape
        errors = self.promise.correct
        algebraic = errors > 0 and self.locators is not None and self.locators.distance > 2 * errors
        largest_table = _SMALL_TABLE if algebraic and errors > 1 else _LARGE_TABLE
        patterns = pattern_count(self.promise, length)
        if not self.promise.corrected or not checks:
            return "detect"
        is_small = patterns <= 2**checks <= min(largest_table, _SMALL_TABLE + 16 * patterns)
        if self.packed and is_small and self._is_found_cell_by_cell():
            return "table"
        if algebraic:
            return "algebraic"
        cost = self.trials * (limbs(checks) if self.packed else checks)
        return "search" if cost <= MOST_OPERATIONS else None

    def _is_found_cell_by_cell(self) -> bool:
        """Whether an error less its first cell is in the table too, which a shape's may not be."""
        if self.promise.is_plain:
            return True
        errors = set(syndrome_table(self.check, self.promise).values())
        return all(error[1:] in errors for error in errors)

    @property
    def trials(self) -> int:
        """The errors in the information cells."""
        information = self.check.shape[1] - len(self.check)
        weights = range(min(information, self.promise.correct) + 1)
        return sum(comb(information, weight) * self.largest**weight for weight in weights)

    def template_values(self, inverted: Matrix | None = None) -> dict[str, Any]:
        """What corrector.h.j2 needs. ``inverted`` has been added to a packed word."""
        check, method = self.check, self.method
        values: dict[str, Any] = {"reduced": None}
        if method == "table":
            table = syndrome_table(check, self.promise)
            values["table"] = [
                table[syndrome][0] + 1 if table.get(syndrome) else 0
                for syndrome in range(2 ** len(check))
            ]
        elif method == "algebraic":
            assert self.locators is not None
            values |= {
                "locators": self.locators,
                "images": embedding(self.field, self.locators.field),
            }
            if self.packed:
                values["power_sums"] = power_sums(check, self.locators, 2 * self.promise.correct)
        elif method == "search":
            if (parity := _unit_columns(check)) is None:
                check, parity = row_reduce(check, self.field)
                values["reduced"] = (
                    row_texts(check, ",")
                    if inverted is None
                    else packed_map(check, product(check, inverted[:, None])[:, 0])
                )
            information = np.delete(np.arange(check.shape[1]), parity)
            values |= {"parity": parity, "information": information, "trials": self.trials}
        if self.packed:
            values["columns"] = packed_rows(with_a_row(check).T)
        return values | {
            "method": method,
            "field": self.field,
            "packed": self.packed,
            "length": check.shape[1],
            "checks": len(check),
            "units": limbs(len(check)) if self.packed else max(1, len(check)),
            "errors": self.promise.correct,
            "most": max((kind.heaviest for kind in self.promise.corrected), default=0),
            "windows": np.array(_windows(self.promise, check.shape[1])),
            "shapes": [
                int(kind.pattern[::-1], 2)
                for kind in self.promise.clustered
                if isinstance(kind, Shape)
            ],
            "largest": self.largest,
        }


def _windows(model: FaultModel, length: int) -> list[list[int]]:
    """The sets of cells within which any error is corrected, filled up with ``length``.

    >>> _windows(FaultModel(symbol_bits=2, correct_symbols=1), 5)
    [[0, 1], [2, 3], [4, 5]]
    """
    cells, windows = list(range(length)), []
    if model.burst:
        windows += [cells[i : i + model.burst] for i in range(max(0, length - model.burst) + 1)]
    if model.correct_symbols:
        symbols = [cells[i : i + model.symbol_bits] for i in cells[:: model.symbol_bits]]
        chosen = combinations(symbols, min(model.correct_symbols, len(symbols)))
        windows += [[cell for symbol in some for cell in symbol] for some in chosen]
    width = max(map(len, windows), default=0)
    return [window + [length] * (width - len(window)) for window in windows]


def _unit_columns(check: Matrix) -> NDArray[np.intp] | None:
    """The cells on which a matrix is the identity, if it has them."""
    is_unit = (check == 1) & (np.count_nonzero(check, axis=0) == 1)
    return is_unit.argmax(axis=1) if is_unit.any(axis=1).all() else None
