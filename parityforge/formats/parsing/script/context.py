"""The state of a script, and how its values are taken for matrices or numbers, within a budget."""

from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from parityforge.formats.document import Table
from parityforge.formats.limits import Budget, require_size
from parityforge.formats.parsing.grids import blocks_of, numbers_of, table_of
from parityforge.formats.parsing.lines import Prose
from parityforge.formats.parsing.literals import are_words
from parityforge.formats.parsing.notation import SYMBOLIC, Notation
from parityforge.formats.parsing.script.language import Language
from parityforge.formats.parsing.script.tokens import NotUnderstoodError
from parityforge.formats.parsing.script.values import Group, Space, Value, Vector, Written
from parityforge.formats.parsing.titles import mistake_in

Array: TypeAlias = NDArray[Any]

_BYTES_TO_READ_A_ROW = 256
_BYTES_OF_ARITHMETIC = 12
"""For each entry: its 32 bits, in the result and in two arrays on the way."""


@dataclass
class Context:
    """What a script has defined so far, and the line that is being read."""

    notation: Notation
    symbols: int | None = None
    """The bound on numbers, where it is not the field's order."""
    remarks: list[str] = field(default_factory=list)
    variables: dict[str, Value] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)
    line: int = 0
    language: Language = "unknown"
    unknown: set[str] = field(default_factory=set)
    """The names that were last assigned by a statement that is not understood."""
    has_unsigned: bool = False
    """Whether a matrix has been given an unsigned type, in which -1 is 0 or 255."""
    budget: Budget = field(default_factory=Budget)

    def table(self, value: Value) -> Table:
        if isinstance(value, Table):
            return value
        if isinstance(value, int):
            return self.made(np.array([[np.clip(value, 1 - 2**31, 2**31 - 1)]]))
        if isinstance(value, Written):
            return self._written(value)
        if isinstance(value, Group) and value.rows:
            table = self.joined([self._one_row_of(row, value.is_list) for row in value.rows], 0)
            is_flat = value.is_list and all(isinstance(part, int) for part in value.rows[0])
            return (Vector if is_flat and len(value.rows) == 1 else Table)(
                table.values, table.lines
            )
        raise NotUnderstoodError(value if isinstance(value, str) else "[")

    def _written(self, value: Written) -> Table:
        """In a known language every number is an entry: none is a heading, or a row of digits."""
        if self.is_vector(value) and self.language in ("python", "magma", "r"):
            return Vector(self.flat(value)[None], [value.rows[0].line])
        self._count_reading(value)
        block = blocks_of(value.items)[-1]
        if not block.rows:
            raise NotUnderstoodError("[")
        if self.language != "unknown" and block.rows[0].depth and not are_words(block.rows):
            return table_of(block, SYMBOLIC, self.notation, [])
        symbols = self.symbols or self.notation.field.order
        return table_of(block, symbols, self.notation, self.remarks)

    def _count_reading(self, value: Written) -> None:
        size = sum(len(row.text) for row in value.rows) // 2
        self.budget.spend(size + _BYTES_TO_READ_A_ROW * len(value.items))

    def is_vector(self, value: Value) -> bool:
        """Whether a value is a flat list of entries, and not a matrix of one row."""
        if isinstance(value, Written):
            rows = value.rows
            is_flat = {row.depth for row in rows} == {1} and not value.has_several_rows()
            return is_flat and not are_words(rows)
        return isinstance(self.table(value) if isinstance(value, Group) else value, Vector)

    def _one_row_of(self, row: list[Value], is_list: bool) -> Table:
        """A list of rows, or blocks side by side. A list of matrices has three dimensions."""
        parts = [part if isinstance(part, int | str) else self.table(part) for part in row]
        tables = [part for part in parts if isinstance(part, Table)]
        are_rows = len(tables) == len(parts) and all(len(table.values) == 1 for table in tables)
        if is_list and tables and not are_rows and self.language in ("python", "magma"):
            raise NotUnderstoodError("a list of matrices")
        return self.joined(list(parts), 0 if is_list and are_rows else 1)

    def joined(self, parts: list[Value], axis: int) -> Table:
        """Matrices one above another, or with axis 1 side by side. A bare I takes any size."""
        tables = [None if isinstance(p, str) and p == "I" else self.table(p) for p in parts]
        sizes = {table.values.shape[1 - axis] for table in tables if table}
        if len(sizes) != 1:
            raise NotUnderstoodError("blocks of unequal sizes" if sizes else "I")
        [size] = sizes
        other = sum(table.values.shape[axis] if table else size for table in tables)
        require_size(size, other)
        if len(tables) == 1 and tables[0]:
            return tables[0]
        self.budget.spend(size * other * max(table.values.itemsize for table in tables if table))
        arrays = [table.values if table else np.eye(size, dtype=np.int8) for table in tables]
        return self.made(np.concatenate(arrays, axis))

    def made(self, values: Array) -> Table:
        """The table of entries that this line has worked out, and has paid for."""
        self.budget.spend(8 * len(values))
        return Table(values, [self.line] * len(values))

    def filled(self, height: int, width: int, entry: int, diagonal: int) -> Table:
        """A matrix with one entry on its diagonal, and one everywhere else."""
        require_size(height, width)
        self.budget.spend(height * width)
        values = np.full((height, width), entry, dtype=np.int8)
        np.fill_diagonal(values, diagonal)
        return self.made(values)

    def widened(self, table: Table) -> Array:
        """The entries in a type that is wide enough for arithmetic."""
        self.budget.spend(_BYTES_OF_ARITHMETIC * table.values.size)
        return table.values.astype(np.int32)

    def flat(self, value: Value) -> Array:
        """The entries in the order in which they are written, however the lines are broken."""
        if not isinstance(value, Written):
            values = self.table(value).values
            self.budget.spend(values.nbytes)
            return values.ravel()
        self._count_reading(value)
        if stray := next((p for p in value.items if isinstance(p, Prose) and p.cells), None):
            raise mistake_in(stray, self.notation)
        return numbers_of(value.rows)

    def shaped(self, value: Value, height: int, width: int, by_rows: bool = True) -> Table:
        """The entries in a given shape. One side may be -1, for whatever remains."""
        entries = self.flat(value)
        misfit = NotUnderstoodError(f"{len(entries)} entries as {height} x {width}")
        if min(height, width) < -1:
            raise misfit
        try:
            values = entries.reshape((height, width), order="C" if by_rows else "F")
        except (ValueError, OverflowError):
            raise misfit from None
        require_size(*values.shape)
        return self.made(values)

    def fitted(self, value: Value, height: int, width: int) -> Table:
        """A flat list in a given shape, or a matrix that has that shape already."""
        table = self.shaped(value, height, width)
        is_flat = isinstance(value, Written) and not value.has_several_rows()
        shape = table.values.shape if is_flat else self.table(value).values.shape
        if shape[0] > 1 and shape != table.values.shape:
            raise NotUnderstoodError(f"{shape[0]} rows as {len(table.values)}")
        return table

    def sizes(self, values: list[Value]) -> list[int]:
        """The numbers of arguments such as ``3, 4`` or ``(3, 4)``."""
        return [int(size) for value in values for size in self.flat(value)[:3]]

    def over(self, space: Space, value: Value, reduce: bool) -> Table:
        """A matrix over a field. With ``reduce``, its numbers are integers modulo p."""
        self.notation.declare(space.order, space.polynomial, self.line)
        table = self.fitted(value, *space.shape) if space.shape else self.table(value)
        return self.reduced(table) if reduce or space.shape else table

    def reduced(self, table: Table) -> Table:
        """In an extension field a number past p was hardly meant to be reduced, and is refused."""
        field, values = self.notation.field, self.widened(table)
        p = field.characteristic
        is_element = self.notation.are_symbols(values)
        numbers = Table(np.where(is_element, 0, values), table.lines)
        end = p if field.degree > 1 else SYMBOLIC
        numbers.require_within(1 - end, end, f"which that language reduces modulo {p}")
        return type(table)(np.where(is_element, values, values % p), table.lines)

    def elements(self, value: Value) -> Array:
        """The entries as elements of our field."""
        field, values = self.notation.field, self.widened(self.reduced(self.table(value)))
        return np.where(values < 0, field.negate(abs(values) % SYMBOLIC), abs(values) % SYMBOLIC)
