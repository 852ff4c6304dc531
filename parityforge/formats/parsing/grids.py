"""Gathering rows of numbers into matrices, without their headings and row numbers."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError
from parityforge.formats.document import UNNAMED, Table
from parityforge.formats.limits import require_size
from parityforge.formats.parsing.lines import Label, Prose, Row
from parityforge.formats.parsing.literals import are_words, spelled_out
from parityforge.formats.parsing.notation import SYMBOLIC, Notation
from parityforge.formats.parsing.numbering import counts, without_numbering
from parityforge.formats.parsing.titles import remarks_on_headings, require_title
from parityforge.formats.parsing.wrapping import side_by_side, unwrapped

_ROWS_AT_ONCE = 256
_DOWNWARDS = re.compile(r"\bdownto\b|\[\w[\w -]*: ?0\]", re.IGNORECASE)


@dataclass
class Block:
    """The lines from one name of a matrix to the next."""

    name: str = UNNAMED
    rows: list[Row] = field(default_factory=list)
    prose: list[Prose] = field(default_factory=list)
    transposed: bool = False
    computed: list[Table] = field(default_factory=list)
    """The matrices that statements gave."""

    @property
    def is_filled(self) -> bool:
        return bool(self.rows or self.computed)

    @property
    def line(self) -> int:
        """Where its matrix begins."""
        return (self.computed[0].lines or [0])[0] if self.computed else self.rows[0].line


def blocks_of(items: Iterable[Row | Label | Prose | Table]) -> list[Block]:
    """A block for each named matrix, after one for whatever precedes the first name."""
    blocks = [Block()]
    for item in items:
        if isinstance(item, Row):
            blocks[-1].rows.append(item)
        elif isinstance(item, Prose):
            blocks[-1].prose.append(item)
        elif isinstance(item, Table):
            blocks[-1].computed.append(item)
        else:
            blocks.append(Block(item.name, transposed=item.transposed))
    for block in blocks:
        if not block.computed and (block.name or len(blocks) == 1):
            _take_named_rows(block)
        rows = block.rows if are_words(block.rows) and block.rows[0].depth < 2 else None
        block.rows, block.prose = side_by_side(rows or unwrapped(block.rows), block.prose)
    return blocks


def _take_named_rows(block: Block) -> None:
    """Where every row has a name of its own, such as ``S0``, drop the names."""
    named = [(prose, prose.row) for prose in block.prose if prose.row]
    named = [(prose, row) for prose, row in named if row.bits or len(row.text) > 2]
    if not named or len(block.rows) > 1:
        return
    [(width, _)] = Counter(row.width for _, row in reversed(named)).most_common(1)
    named = [(prose, row) for prose, row in named if row.width == width]
    if any(row.bits for _, row in named):
        named = [(prose, row) for prose, row in named if row.bits]
    names = {prose.cells[:-width] for prose, _ in named}
    has_heading = all(counts(r.text.split()) and r.line < named[0][0].line for r in block.rows)
    if len(names) == len(named) > 1 and has_heading:
        taken = {row.line for _, row in named}
        block.rows = [row for _, row in named]
        block.prose = [prose for prose in block.prose if prose.line not in taken]


def table_of(block: Block, symbols: int, notation: Notation, remarks: list[str]) -> Table:
    """The matrix of a block whose numbers are meant to be below ``symbols``."""
    if symbols == 2 and are_words(block.rows):
        rows = spelled_out(block.rows, notation.flags, remarks)
        notation.has_literal_rows = True
    else:
        limit = SYMBOLIC + symbols if notation.has_symbols else symbols
        rows = without_numbering(block.rows, block.prose, limit, notation.flags.numbered, remarks)
        if limit == 2 and _is_packed(rows, limit):
            rows = _in_bit_order(rows, block.prose, notation, remarks)
        rows = _spread(rows, limit)
    _require_rectangle(rows)
    for prose in block.prose:
        require_title(prose, rows, notation)
    remarks += remarks_on_headings(block.prose, rows)
    require_size(len(rows), rows[0].width)
    values = np.empty((len(rows), rows[0].width), dtype=np.int8)
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        numbers = numbers_of(rows[start : start + _ROWS_AT_ONCE])
        values = values.astype(np.result_type(values, numbers), copy=False)
        values[start : start + _ROWS_AT_ONCE] = numbers.reshape(-1, rows[0].width)
    span = rows[0].line, max(block.rows[-1].line, block.rows[-1].last_line)
    return Table(values, [row.line for row in rows], span)


def _in_bit_order(
    rows: list[Row], prose: list[Prose], notation: Notation, remarks: list[str]
) -> list[Row]:
    """Packed bits may be a number whose last digit is bit 0, as in VHDL or for $readmemb."""
    if notation.flags.bit_order == "lsb":
        notation.has_literal_rows = True
        return [row._replace(text=row.text[::-1]) for row in rows]
    downwards = next((line for line in prose if _DOWNWARDS.search(line.text)), None)
    if downwards and notation.flags.bit_order is None:
        remarks.append(
            f"Line {downwards.line} counts bits downwards, but the first digit of a row is read as "
            "cell 0: give --bit-order lsb or --bit-order msb."
        )
    return rows


def numbers_of(rows: list[Row]) -> np.ndarray:
    """The entries of the rows, in one line."""
    text = " ".join(row.text for row in rows)
    octets = np.frombuffer(text.encode(), dtype=np.int8)
    if len(text) == 2 * text.count(" ") + 1:
        return octets[::2] - np.int8(ord("0"))
    return np.fromstring(text, sep=" ").clip(1 - 2**31, 2**31 - 1).astype(np.int32)


def take_size_line(rows: list[Row], symbols: int) -> JsonObject | None:
    """Remove a first row that gives the size, and return what it claims about the code.

    It is ``n k d``, ``n k``, or height and width. Return None if there is no such row.
    """
    if len(rows) < 2 or rows[0].width not in (2, 3) or rows[0].width == rows[1].width:
        return None
    if len(rows[0].text) > 24:
        return None
    sizes = [int(size) for size in rows[0].text.split()]
    height, width = len(rows) - 1, _spread(rows[1:], symbols)[0].width
    if len(sizes) == 3 and sizes[0] == width >= max(sizes):
        claims = dict(zip(("length", "dimension", "distance"), sizes, strict=True))
    elif sizes in ([height, width], [width, height], [width, width - height]):
        claims = {}
    else:
        return None
    del rows[0]
    return claims


def _spread(rows: list[Row], symbols: int) -> list[Row]:
    """Put spaces into rows of digits such as ``1011`` or ``1000 110``."""
    if not _is_packed(rows, symbols):
        return rows
    require_size(len(rows), max(len(row.text) for row in rows))
    return [row._replace(text=" ".join(row.text.replace(" ", ""))) for row in rows]


def _is_packed(rows: list[Row], symbols: int) -> bool:
    if any("-" in row.text or row.bits for row in rows):
        return False
    if 2 * sum(" " not in row.text for row in rows) > len(rows):
        longest = len(str(symbols - 1))
        return any(len(row.text) > longest or re.match(r"0\d", row.text) for row in rows)
    if symbols > 10 or not re.search(r"\d{3}", rows[0].text):
        return False
    return len({re.sub(r"\d", "0", row.text) for row in rows}) <= (len(rows) + 1) // 2


def _require_rectangle(rows: list[Row]) -> None:
    """Blame the first row that differs from a typical one."""
    widths = [row.width for row in rows]
    typical = rows[widths.index(sorted(widths)[len(widths) // 2] if len(rows) > 2 else widths[0])]
    for row, width in zip(rows, widths, strict=True):
        gappy = max(row, typical, key=lambda row: len(row.gaps))
        if row.gaps != typical.gaps:
            raise InputError(f"Line {gappy.line} has an empty cell.")
        if width != typical.width:
            are_lists = all(len(set(row.text.split())) == row.width for row in rows)
            advice = "; for lists of columns give --index-lists 0 or 1" if are_lists else ""
            raise InputError(
                f"Line {row.line} has {width} {'entry' if width == 1 else 'entries'}, "
                f"but line {typical.line} has {typical.width}{advice}."
            )
