"""What an expression in a file can stand for."""

from typing import NamedTuple, TypeAlias

from parityforge.formats.document import Table
from parityforge.formats.parsing.lines import Label, Prose, Row


class Written(NamedTuple):
    """Brackets with entries in them. They may be the rows of a matrix, or one flat list."""

    items: list[Row | Label | Prose]
    is_array: bool = False
    """Whether ``np.array`` or its like has been applied: NumPy's ``block`` looks into a list."""

    @property
    def rows(self) -> list[Row]:
        return [item for item in self.items if isinstance(item, Row)]

    def has_several_rows(self) -> bool:
        """Whether more than line breaks parts its entries."""
        return sum(not row.continues for row in self.rows) > 1

    def has_words(self) -> bool:
        return any(row.is_sized for row in self.rows)


class Vector(Table):
    """A row that has one dimension in its own language, so that NumPy does not transpose it."""


class Group(NamedTuple):
    """Brackets with expressions in them: a list, or the blocks of a matrix."""

    rows: list[list["Value"]]
    is_list: bool
    """Whether ``[a, b]`` is two rows, as in Python, and not one, as in MATLAB."""


class Space(NamedTuple):
    """A field or, with a shape, the matrices over it."""

    order: int
    polynomial: str | None = None
    shape: tuple[int, int] | None = None


class Named(NamedTuple):
    """A code, as its matrix and the name of that matrix."""

    name: str
    matrix: Table


Value: TypeAlias = int | str | Table | Written | Group | Space | Named
"""Text is a string, or a name that the file does not define."""


def is_matrix(value: Value | None) -> bool:
    """Whether a value has entries."""
    return isinstance(value, Table | Written | Group | Named)
