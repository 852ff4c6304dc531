"""The code of an index array."""

import time
from functools import cached_property
from operator import index
from typing import Self

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.field import Field, Matrix
from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError
from parityforge.checkers.graph_cycle import find_cycle, is_graphic
from parityforge.checkers.rank import find_dependency, shift_period
from parityforge.constructions.array_code import ArrayCode
from parityforge.constructions.code import Verdict
from parityforge.constructions.cyclic.index_array import (
    Column,
    Columns,
    develop,
    draw,
    first_period,
    require_size,
    tidy,
)


class CyclicCode(ArrayCode):
    """A systematic array code given by an index array (Cassuto 2008, sections 4.2 and 4.3).

    ``columns`` are those of the first period. Each later column is the one a period before it with
    a constant added to its checks, modulo ``checks``, which is one per column unless given.
    The code is valid if it is MDS and of lowest density.

    >>> code = CyclicCode(6, [[[0], [4, 5], [1, 3]]])
    >>> code.index_array[1]
    ((1,), (5, 0), (2, 4))
    >>> code.check().parameters["distance"]
    3
    """

    family = "cyclic"

    index_array: tuple[Column, ...]
    """All the columns; each is its cells from the top down, and each cell is its checks."""

    def __init__(self, length: int, columns: Columns, checks: int | None = None) -> None:
        first = tidy(columns)
        self.length, self.rows = index(length), len(first[0])
        self.checks = self.length if checks is None else index(checks)
        self.redundancy = self.checks // self.rows
        self._require_shape(first)
        if len(first) > 1:
            first = first_period(tidy(develop(first, self.length, self.checks)), self.checks)
        self._first = first
        self.index_array = develop(first, self.length, self.checks)
        if missing := set(range(self.checks)) - set(self._singletons):
            raise InputError(
                f"The index array is not systematic: no cell is in check {min(missing)} alone."
            )

    @classmethod
    def from_index_array(cls, columns: Columns) -> Self:
        """The code of a whole index array: columns of cells, each a list of check indices."""
        tidied = tidy(columns)
        return cls(len(tidied), tidied, 1 + max(cell[-1] for column in tidied for cell in column))

    def _require_shape(self, first: tuple[Column, ...]) -> None:
        period = len(first)
        if self.length < period or self.length % period or self.checks * period % self.length:
            raise InputError(
                f"An array of {self.length} columns and {self.checks} checks "
                f"cannot repeat every {period} columns."
            )
        require_size(self.length, self.rows, self.checks)
        if (highest := max(cell[-1] for column in first for cell in column)) >= self.checks:
            raise InputError(f"There is no check {highest} in an array of {self.checks} checks.")
        if self.checks % self.rows:
            raise InputError(
                f"An MDS code has whole columns' worth of parity, but {self.rows} rows "
                f"do not divide {self.checks} checks."
            )
        if self.redundancy >= self.length:
            raise InputError("This array has no cell left for data.")

    @cached_property
    def _singletons(self) -> dict[int, int]:
        """For each check, the first cell that is in it alone: its parity cell."""
        found: dict[int, int] = {}
        for place, cell in enumerate(cell for column in self.index_array for cell in column):
            if len(cell) == 1:
                found.setdefault(cell[0], place)
        return found

    def parity_cells(self) -> NDArray[np.int64]:
        return np.array(sorted(self._singletons.values()), dtype=np.int64)

    def definition(self) -> JsonObject:
        columns = [[list(cell) for cell in column] for column in self._first]
        return {"length": self.length, "checks": self.checks, "columns": columns}

    @classmethod
    def from_definition(cls, definition: JsonObject, field: Field) -> Self:
        if field.order != 2:
            raise InputError(f"A cyclic array code is binary, not over GF({field.order}).")
        return cls(definition["length"], definition["columns"], definition["checks"])

    def _check_matrix(self) -> Matrix:
        cells = [cell for column in self.index_array for cell in column]
        places = np.repeat(np.arange(len(cells)), [len(cell) for cell in cells])
        matrix = np.zeros((self.checks, len(cells)), dtype=np.uint8)
        matrix[[check for cell in cells for check in cell], places] = 1
        return matrix

    def check(self, time_limit: float | None = None) -> Verdict:
        """Find the period and test for MDS and lowest density, all on H.

        A check that the time limit cuts short decides nothing, and raises `RunError`.
        """
        deadline = None if time_limit is None else time.monotonic() + time_limit
        check = self.matrix("H")
        period = shift_period(check, self.rows)
        witness = self._fatal_erasure(period, deadline)
        dimension = check.shape[1] - self.checks
        data_weight = int(np.count_nonzero(check)) - self.checks
        parameters: JsonObject = {
            "length": self.length,
            "rows": self.rows,
            "redundancy": self.redundancy,
            "dimension": dimension,
            "period": period,
            "cyclic": period == 1,
            "mds": witness is None,
            "density": 1 + data_weight / dimension,
        }
        if self.checks % self.length == 0:
            per_column = np.bincount(self.parity_cells() // self.rows, minlength=self.length)
            if per_column.min() == per_column.max():
                parameters["parity_cells"] = self.checks // self.length
        if witness is not None:
            columns = ", ".join(map(str, witness["columns"]))
            reason = f"The code is not MDS: it cannot repair the loss of columns {columns}."
            return Verdict(False, parameters, witness, reason)
        parameters["distance"] = self.redundancy + 1
        parameters["lowest_density"] = data_weight == self.redundancy * dimension
        if parameters["lowest_density"]:
            return Verdict(True, parameters)
        column, row = divmod(int(np.count_nonzero(check, axis=0).argmax()), self.rows)
        heavy = list(self.index_array[column][row])
        reason = (
            f"The code is MDS but not of lowest density: the cell in row {row} of column {column} "
            f"is in {len(heavy)} checks, where {self.redundancy} would do."
        )
        return Verdict(False, parameters, {"cell": [row, column], "checks": heavy}, reason)

    def _fatal_erasure(self, period: int, deadline: float | None) -> JsonObject | None:
        """At most ``redundancy`` columns, and the (row, column) of each one of a codeword there."""
        check = self.matrix("H")
        if self.redundancy == 2 and is_graphic(check):
            if (cycle := find_cycle(check, self.rows, period)) is None:
                return None
            cells = [list(cell) for cell in cycle.cells]
            checks = ["infinity" if vertex is None else vertex for vertex in cycle.checks]
            return {"columns": cycle.columns, "codeword": cells, "cycle": checks}
        word = find_dependency(check, self.rows, self.redundancy, period, deadline)
        return word and {"columns": word.columns, "codeword": [list(cell) for cell in word.cells]}

    def describe(self) -> str:
        period = len(self._first)
        table, shown = draw(self.index_array, at_least=period)
        lines = [f"Index array of {self.rows} rows and {self.length} columns:", table]
        if shown < self.length:
            before = "to its left" if period == 1 else f"{period} to its left"
            lines.append(
                f"{self.length - shown} more columns follow: each is the one {before} "
                f"plus {self.checks * period // self.length}, modulo {self.checks}."
            )
        return "\n".join(lines)
