"""A request to write a code, with all that a writer may say about it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError
from parityforge.claims.claim import Proof
from parityforge.claims.judge import Assessment
from parityforge.constructions.array_code import ArrayCode
from parityforge.constructions.code import Code
from parityforge.constructions.registry import assess, facts_of, title

INDEX_ARRAY = "index-array"
"""The choice, in place of a matrix, of a cyclic code's index array."""

OMITTED = "// omitted: "
"""Begins a line of generated code that names a part which it lacks, and says why."""

WARNING = "// warning: "
"""Begins a line of generated code that says what its user must know, as a clause about the code."""

MOST_GENERATOR_ENTRIES = 2**25
"""An array code's G grows as the square of its cells. Up to here, its JSON can be read back."""


@dataclass(frozen=True)
class ExportRequest:
    """What every writer is given."""

    code: Code
    parameters: JsonObject
    """What the checkers found."""
    choice: str | None = None
    """The matrix or picture that the user named."""
    name: str | None = None
    note: str | None = None
    prefix: str | None = None
    """What the identifiers of generated code begin with."""
    invert: bool = False
    """Whether generated code stores some check bits inverted."""
    correct: int | None = None
    """The errors that a generated decoder corrects, if not those that the code promises."""
    proofs: Sequence[Proof] = ()
    """What runs have proven of the code."""
    invert_mask: int | str | None = None
    """The user's own choice of bits to store inverted: a number, or its hexadecimal digits."""
    ports: str | Sequence[str] = ()
    """The further outputs of a decoder in Verilog: names, or one text with commas."""
    registers: str | Sequence[str] = ()
    """The pipeline stages of a decoder in Verilog, in the same form."""
    address_bits: int = 0
    """The bits of a word's address that Verilog folds into its checks."""
    no_bench: bool = False

    def __post_init__(self) -> None:
        if self.prefix is not None and not re.fullmatch(r"[A-Za-z]\w{0,39}", self.prefix, re.ASCII):
            raise InputError(
                "A prefix is a letter and then up to 39 letters, digits or underscores, "
                f"not {self.prefix[:60]!r}."
            )
        if self.choice in self.code.matrix_names and self.choice not in writable_names(self.code):
            raise InputError(
                f"The {self.choice} of this code is past the limit of {MOST_GENERATOR_ENTRIES:,} "
                "entries: export H, which defines it."
            )

    @property
    def title(self) -> str:
        """What the code does, in one line."""
        return title(self.code.family, self.code.field.order, self.parameters)

    @property
    def assessment(self) -> Assessment:
        """How good it is."""
        facts = facts_of(self.code.family, self.code.field.order, self.parameters)
        return assess(self.code.family, facts, self.proofs)

    @property
    def matrix_name(self) -> str:
        """The matrix for a format that holds one."""
        return self.choice or self.code.matrix_names[0]

    @property
    def matrices(self) -> dict[str, Matrix]:
        """The matrices for a format that holds many: the chosen one, or else all."""
        names = [self.choice] if self.choice else writable_names(self.code)
        return {name: self.code.matrix(name) for name in names}

    @property
    def identifier(self) -> str:
        """A name for generated code. It owes nothing to the code's name or note."""
        return self.prefix.rstrip("_") if self.prefix else f"pf_{self.code.id[:8]}"


def writable_names(code: Code) -> tuple[str, ...]:
    """The code's matrices, without the G of a large array code."""
    if isinstance(code, ArrayCode):
        checks, cells = code.matrix("H").shape
        if (cells - checks) * cells > MOST_GENERATOR_ENTRIES:
            return ("H",)
    return code.matrix_names


def with_a_row(matrix: Matrix) -> Matrix:
    """The matrix, or a zero row in place of an empty one, whose width most formats would lose."""
    return matrix if len(matrix) else np.zeros((1, matrix.shape[1]), dtype=matrix.dtype)


def row_texts(matrix: Matrix, separator: str, *, aligned: bool = False) -> list[str]:
    """Each row of a matrix as decimal text.

    >>> row_texts(np.array([[1, 10], [12, 3]]), " ", aligned=True)
    [' 1 10', '12  3']
    """
    largest = int(matrix.max(initial=0))
    width = len(str(largest)) if aligned else 0
    spellings = np.array([str(value).rjust(width) for value in range(largest + 1)], dtype=object)
    return [separator.join(spellings[row].tolist()) for row in matrix]
