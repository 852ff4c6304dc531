"""Sorting the lines of a text into rows of entries, names of matrices, and prose."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from parityforge.formats.document import matrix_name
from parityforge.formats.parsing.notation import SIZED_LITERAL, SYMBOLIC, Notation
from parityforge.formats.parsing.spelling import CLOSING, COMMENT, OPENING, TIDY, Line, lines_of


class Row(NamedTuple):
    """Whole numbers. They are kept as text, since a list takes eight bytes for each."""

    line: int
    text: str
    """The numbers, with single spaces."""
    gaps: tuple[int, ...] = ()
    """The places of the empty cells among them."""
    depth: int = 0
    """The brackets that are open around the row."""
    continues: bool = False
    """Whether only a line break parts it from the row before, inside the same brackets."""
    bits: tuple[int, ...] = ()
    """If there are literals such as ``0x8D``, how many bits each cell is written with."""
    is_sized: bool = False
    """Whether the literals state their bits, as ``8'h8D`` does."""
    last_line: int = 0
    """Where it ends, if it is joined from several lines."""

    @property
    def width(self) -> int:
        return self.text.count(" ") + 1


class Label(NamedTuple):
    """The name of the matrix that follows."""

    line: int
    name: str
    transposed: bool = False


class Prose(NamedTuple):
    """A comment, a title, a row with a name, or a row with a mistake in it."""

    line: int
    text: str
    cells: tuple[str, ...] = ()
    """Its words, unless it is marked as a comment."""
    row: Row | None = None
    """What it holds if its first words are the name of a row."""


RULE = re.compile(r"""[\s,;"'|+=_:~*\u2500-\u257f-]*+|sep=.|\[[-+]++\]""")
_ASSIGNMENT = re.compile(r"([^\W\d][\w {}^-]{0,40}?) ?(?::=|<-|[:=])(.*)")
_ROW_NUMBER = re.compile(r"""["']?(r|row)[ _]?\d+["']?\s*[:=,;\s]""", re.IGNORECASE)
_ROW_NAME = re.compile(
    r"""[\s|]*+(?:\w[\w .\[\]():]{0,60}?\s*(?::=|<?=|:(?!\d+\]))|"[^\W\d][^"]{0,40}"[,;\s]"""
    r"""|[^\W\d][\w .\[\]]{0,40}?(?:[,;\t]|\s*[|&])|[^\W\d][\w.\[\]]{0,40}\s)"""
)
_DECIMAL_COMMAS = re.compile(r"[\s;]*+(?:-?\d++(?:,\d++[eE][+-]\d++|,0++)?(?:[\s;]++|$))++")
_CELL = re.compile(rf"""{SIZED_LITERAL}|[^\s,;&|"'\[\](){{}}⟦⟧\u2500-\u257f]+""")
_PIECE = re.compile(r"[\[\](){}⟦⟧]|\\\\|[^\[\](){}⟦⟧\\]+|\\")


def scan(text: str) -> Iterator[Row | Label | Prose]:
    """What each line holds, in a text without statements.

    >>> [item[1] for item in scan("H = [1 0 1; 0, 1.0, 1]")]
    ['H', '1 0 1', '0 1 1']
    """
    scanner = Scanner(Notation())
    for line in lines_of(text):
        yield from scanner.read(line)


class Scanner:
    """Reads lines, and remembers which brackets are open from one to the next."""

    def __init__(self, notation: Notation) -> None:
        self.notation = notation
        self.depth = 0
        self.in_row = False

    def read(self, source: Line) -> list[Row | Label | Prose]:
        number, original, line = source
        marks = self.notation.marks
        if not (self.depth or self.notation.hexadecimal) and (tidy := TIDY.fullmatch(line)):
            return [Row(number, line.replace(tidy[1], " ") if tidy[1] else line)]
        if not line:
            comment = COMMENT.match(original)
            said = original[comment.end(1) :].strip().removeprefix("matrix:") if comment else ""
            return [self.label(number, said) or Prose(number, original)]
        if marks and re.fullmatch(f"[0-9{re.escape(marks)}]++", line):
            line = " ".join(line)
        has_marks = set(marks) & set(line) or re.search(r"\+ +[+-]|- +\+", line)
        if RULE.fullmatch(line) and not (has_marks and "--" not in line):
            return []
        said = re.split(r"(?<==) *GF\([\d^]+\) array", line)[0]  # As MATLAB displays one.
        if (label := self.label(number, said)) and not re.search(r"[=:\[(].*\d", said):
            self.rows(number, re.sub(r"[^\[({]", "", said.partition("=")[2]))
            return [label] if label.transposed else [label, Prose(number, original)]
        labels, line = self._without_name(number, line)
        if not marks:
            line = re.sub(r"(?<=[\w>]) ([+*-]) (?=\w)", r"\1", line)
        if (rows := self.rows(number, line)) is not None:
            return [*labels, *rows]
        name = _ROW_NAME.match(line)
        named = Scanner(self.notation).rows(number, line[name.end() :], False) if name else None
        row = named[0] if named and len(named) == 1 else None
        return [Prose(number, original, tuple(_CELL.findall(line.replace("\\\\", " "))), row)]

    def label(self, number: int, text: str) -> Label | None:
        """The label of a text that names a matrix, or its transpose, and says nothing else."""
        bare = re.sub(r"\^[Tt]\b|\.T\b", "", text)
        name = matrix_name(bare) if len(text) < 60 else None
        if not name or (self.notation.counts_rows and name in ("G0", "G1")):
            return None
        return Label(number, name, bare != text)

    def _without_name(self, number: int, line: str) -> tuple[list[Label], str]:
        """Take ``H =`` or ``row 3:`` from the start of a line. ``n = 7`` stays a title."""
        if found := _ROW_NUMBER.match(line):
            return [], line[found.end() :]
        if (found := _ASSIGNMENT.fullmatch(line)) and (label := self.label(number, found[1])):
            return [label], found[2]
        return [], line

    def rows(self, number: int, line: str, is_sure: bool = True) -> list[Row] | None:
        """The rows on a line, or None if it holds anything else."""
        if re.search(r"[\])}⟧] *\.?'", line) and not line.startswith("'"):
            return None
        depth, in_row, rows, symbols = self.depth, self.in_row, [], []
        for piece in _PIECE.findall(re.sub(r"(?<=[\])}⟧]) *\.$", "", line)):
            if piece in OPENING + CLOSING or piece == "\\\\":
                depth = max(0, depth + (piece in "[({") - (piece in "])}"))
                in_row = False
                continue
            for part in _parts(piece, bracketed=depth > 0):
                if cells := _CELL.findall(part):
                    if not (row := self._row(number, cells)):
                        return None
                    gaps = _gaps(part.lstrip(", ") if depth else part)
                    rows.append(row._replace(gaps=gaps, depth=depth, continues=in_row))
                    symbols += self._symbols(cells)
                in_row = False
            in_row = depth > 0 and bool(_CELL.search(piece)) and ";" not in piece
        if symbols and _is_heading(symbols, rows):
            return None
        if symbols and (is_sure or rows[0].width > 2):
            self.notation.note_symbols(symbols, number)
        self.depth, self.in_row = depth, in_row
        return rows

    def _row(self, number: int, cells: list[str]) -> Row | None:
        numbers = {cell: self.notation.number(cell) for cell in set(cells)}
        if None in numbers.values():
            return None
        row = Row(number, " ".join(str(numbers[cell]) for cell in cells))
        if literals := {cell: found for cell in numbers if (found := self.notation.literal(cell))}:
            bits = tuple(literals.get(cell, (0, 0))[1] for cell in cells)
            return row._replace(bits=bits, is_sized=all("'" in cell for cell in cells))
        return row

    def _symbols(self, cells: list[str]) -> list[str]:
        others = {
            cell for cell in set(cells) if not (cell.isdigit() or self.notation.literal(cell))
        }
        return [cell for cell in others if int(self.notation.number(cell) or 0) >= SYMBOLIC]


def _is_heading(symbols: list[str], rows: list[Row]) -> bool:
    """Whether a line is only different letters, as ``a b`` is, though each may be an element."""
    is_letters = all(cell.isalpha() for cell in symbols)
    return is_letters and len(symbols) == sum(row.width for row in rows) and not rows[0].depth


def _parts(piece: str, bracketed: bool) -> list[str]:
    """A semicolon parts cells, as in a German spreadsheet, or else rows, as in MATLAB."""
    has_cells = piece.count(",") > 1 or ("," in piece and ";" in piece.strip("; "))
    if not bracketed and has_cells and _DECIMAL_COMMAS.fullmatch(piece.replace('"', " ")):
        return [piece.replace(",", ".")]
    parts = piece.split(";")
    if len(parts) > 1 and (bracketed or any(len(_CELL.findall(part)) > 1 for part in parts)):
        return parts
    return [piece]


def _gaps(text: str) -> tuple[int, ...]:
    cells = re.split(r"[,;&]", text.rstrip(',;& \t"'))
    return tuple(place for place, cell in enumerate(cells) if not cell.strip(" \t\"'"))
