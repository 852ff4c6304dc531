"""What the user says about a file of matrices."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Literal, TypeAlias, TypedDict

from parityforge.algebra.byte_field import BYTE_ORDER
from parityforge.algebra.field import Field
from parityforge.base.errors import InputError
from parityforge.formats.document import excerpt
from parityforge.formats.limits import MAX_SIDE

Role: TypeAlias = Literal["check", "generator", "isal"]
Numbered: TypeAlias = Literal["columns", "rows", "both", "none"]
BitOrder: TypeAlias = Literal["lsb", "msb"]

ROLES = {"check": "H", "generator": "G"}


class Layout(TypedDict, total=False):
    """What the user knows of a file. None leaves a point to the file, or to a guess."""

    transposed: bool | None
    parity_only: bool | None
    index_lists: int | None
    circulant: int | None
    numbered: Numbered | None
    hexadecimal: bool | None
    length: int | None
    polynomial: str | None
    bit_order: BitOrder | None
    data_cells: str | Sequence[int] | None
    expect: str | Sequence[int] | None


@dataclass(frozen=True)
class Flags:
    """The reading options of ``verify`` and ``import``."""

    role: Role | None = None
    field: int | None = None
    rows: int | None = None
    transposed: bool | None = None
    parity_only: bool | None = None
    index_lists: int | None = None
    circulant: int | None = None
    numbered: Numbered | None = None
    hexadecimal: bool | None = None
    length: int | None = None
    polynomial: str | None = None
    bit_order: BitOrder | None = None
    data_cells: str | Sequence[int] | None = None
    expect: str | Sequence[int] | None = None

    def __post_init__(self) -> None:
        if self.role is not None and self.role not in (*ROLES, "isal"):
            raise InputError(f"--as is isal, check or generator, not {excerpt(self.role)}.")
        if self.role == "isal":
            if self.field not in (None, BYTE_ORDER):
                raise InputError(f"ISA-L's matrices are over GF(256), not GF({self.field}).")
            object.__setattr__(self, "field", BYTE_ORDER)
        if self.rows is not None and self.rows < 1:
            raise InputError(f"--rows must be at least 1, not {self.rows}.")
        if self.field is not None:
            Field.of(self.field)
        for name, size in (("circulant", self.circulant), ("length", self.length)):
            if size is not None and not 1 <= size <= MAX_SIDE:
                raise InputError(f"--{name} must be 1 to {MAX_SIDE:,}, not {size}.")
        if self.index_lists not in (None, 0, 1):
            raise InputError("--index-lists is the number of the first column: 0 or 1.")
        if self.index_lists is not None and self.circulant:
            raise InputError("Give --index-lists or --circulant, and only one of them.")
        if self.numbered not in (None, "columns", "rows", "both", "none"):
            raise InputError("--numbered is columns, rows, both or none.")
        if self.bit_order not in (None, "lsb", "msb"):
            raise InputError("--bit-order is lsb or msb.")

    def expected(self) -> dict[str, int]:
        """The parameters that ``expect`` gives.

        >>> Flags(expect="72,64").expected()
        {'length': 72, 'dimension': 64}
        """
        if self.expect is None:
            return {}
        sizes = _items(self.expect)
        if len(sizes) not in (2, 3) or not all(re.fullmatch("[0-9]{1,9}", size) for size in sizes):
            raise InputError(
                f"--expect is N,K or N,K,D, as in 72,64,4, not {excerpt(self.expect)}."
            )
        return dict(zip(("length", "dimension", "distance"), map(int, sizes), strict=False))

    def cells(self) -> list[int] | None:
        """The cells that ``data_cells`` gives, in the order of the data.

        >>> Flags(data_cells="2,4-6,9-8").cells()
        [2, 4, 5, 6, 9, 8]
        """
        if self.data_cells is None:
            return None
        cells: list[int] = []
        for item in _items(self.data_cells):
            found = re.fullmatch("([0-9]{1,6})(?:-([0-9]{1,6}))?", item)
            if not found or len(cells) > MAX_SIDE:
                raise InputError(
                    f"--data-cells lists cells and ranges, as in 2,4-6, not {excerpt(item)}."
                )
            first, last = int(found[1]), int(found[2] or found[1])
            cells += range(first, last + 1) if first <= last else range(first, last - 1, -1)
        return cells


def _items(given: str | Sequence[int]) -> list[str]:
    """The items of a flag's text, or of the list that Python gives in its place."""
    if isinstance(given, str | Integral):
        return re.split(r"\s*,\s*|\s+", re.sub(r" *- *", "-", str(given).strip(" []()")))
    return [str(item) for item in given]
