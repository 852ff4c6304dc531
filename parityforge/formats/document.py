"""What a reader found in a file, before it is taken for a code."""

import dataclasses
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from numpy.typing import NDArray

from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError

UNNAMED = ""
"""The name of a matrix that does not say which it is."""


@dataclass(frozen=True, eq=False)
class Table:
    """A matrix of whole numbers, not yet known to be elements of a field."""

    values: NDArray[Any]
    lines: Sequence[int] | None = None
    """The line on which each row begins."""
    span: tuple[int, int] | None = None
    """The first and the last line that it was read from."""

    def require_within(self, least: int, end: int, complaint: str) -> None:
        """Refuse the first entry outside ``range(least, end)``, by its place and a complaint."""
        if self.values.size and not least <= self.values.min() <= self.values.max() < end:
            stray = (self.values < least) | (self.values >= end)
            row, column = divmod(int(stray.argmax()), stray.shape[1])
            place = f"Row {row + 1}" if self.lines is None else f"Line {self.lines[row]}"
            value = int(self.values[row, column])
            shown = value if abs(value) < 2**31 - 1 else "a huge number"
            raise InputError(f"{place} holds {shown} in column {column + 1}, {complaint}.")


class Taken(NamedTuple):
    """A matrix that went into the code, for telling the user."""

    name: str
    lines: tuple[int, int] | None
    shape: tuple[int, int]
    """As the file has it."""
    rows: int
    cells: int
    """The rows and the columns once it is transposed, lifted or given its identity."""
    part: str = ""
    """What the file's table is of the matrix, such as "the transpose of"."""


@dataclass(eq=False)
class Document:
    """One code's worth of a file. Whatever the file does not say is None or empty."""

    tables: dict[str, Table] = dataclasses.field(default_factory=dict)
    index_array: list[list[list[int]]] | None = None
    customary_name: str = UNNAMED
    """What an unnamed matrix is in this format, by custom."""
    field: int | None = None
    polynomial: str | list[int] | None = None
    is_converted: bool = False
    """Whether the reader has already carried the entries into our field."""
    is_derived: bool = False
    """Whether the reader worked the table out, from equations or a polynomial. No flag then
    renames or rearranges it."""
    is_alist: bool = False
    has_literal_rows: bool = False
    """Whether rows are written as numbers such as ``0x8D``, whose bits are the entries."""
    data_cells: list[int] | None = None
    taken: list[Taken] = dataclasses.field(default_factory=list)
    explanation: str = ""
    """How the cells of a derived table are numbered."""
    circulant: int | None = None
    """If the table is a quasi-cyclic base matrix, the size of its blocks."""
    hints_at_parity: Literal["name", "words", None] = None
    """What suggests that the table is only the parity part: the name P, or a title."""
    must_be_mds: bool = False
    """Whether the way in which the matrix is used takes that for granted."""
    rows: int | None = None
    family: str | None = None
    definition: JsonObject | None = None
    id: str | None = None
    is_record: bool = False
    """Whether the definition is the code, so that matrices and id are only claims about it."""
    parameters: JsonObject = dataclasses.field(default_factory=dict)
    """What the file claims in a fixed place."""
    prose: list[tuple[int, str]] = dataclasses.field(default_factory=list)
    """Titles and comments, with their lines."""
    name: str | None = None
    note: str | None = None
    remarks: list[str] = dataclasses.field(default_factory=list)

    def forget_claims(self) -> None:
        """The user reads the matrices as another code than the one that the file speaks of."""
        self.family = self.definition = self.id = None
        self.parameters, self.prose, self.is_record = {}, [], False


_NAMES = {
    "G": r"(the)?(matrix)?g|gmatrix|gen|generator|generatormat|generatormatrixg?",
    "H": r"(the)?(matrix)?h|hmatrix|pcm|(parity)?check(mat|matrix|matrixh)|paritycheck",
    "G1": r"(generatormatrix|matrix)?g1",
    "G0": r"(maskingmatrix|generatormatrix|matrix)?g0|maskingmatrix",
    "G1_inverse": r"g1inverse",
}


def matrix_name(label: str) -> str | None:
    """The matrix that a label stands for, if the label says nothing else.

    >>> [matrix_name(label) for label in ("Parity-check matrix H:", "$G_{0}$ =", "G of the dual")]
    ['H', 'G0', None]
    """
    letters = re.sub(r"[\W_]", "", label[:60].lower())
    return next((name for name, form in _NAMES.items() if re.fullmatch(form, letters)), None)


def excerpt(text: object) -> str:
    """A piece of a file, short and printable enough to quote in a message."""
    text = str(text)
    return repr(text if len(text) <= 24 else text[:21] + "...")
