"""Telling a title from a spoiled row, and hearing what a title says about the layout."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from parityforge.base.errors import InputError
from parityforge.formats.document import excerpt
from parityforge.formats.flags import Flags
from parityforge.formats.parsing.lines import Prose, Row
from parityforge.formats.parsing.notation import SIZED_LITERAL, Notation, is_symbolic

_NUMBER_OR_MISSING = re.compile(
    rf"[-+.\d]*\d|\d[\d.]*e[-+]?\d+|nan|n/?a|-?inf|none|null|0x\w+|{SIZED_LITERAL}", re.IGNORECASE
)
_SIZED = re.compile(SIZED_LITERAL)
_WORD = re.compile(r"[^\W\d]{2}")
_HEXADECIMAL = re.compile(r"[0-9a-f]+|[0-9A-F]+")
_ELLIPSIS = re.compile(r"\.{2,}|[⋮⋯⋱]|\\[vcld]?dots")
_CODE_TITLE = re.compile(r"\[(?![01],)\d+, ?\d+(, ?\d+)?\]")
_CAPTION = re.compile(
    r"=|:$|^[GH]\b|\d\]_|^---|^\W*+\d++ ?[x\xd7] ?\d++\W*$|^(\W*+[^\W\d]\w*+[\[(]\d++[\])])++\W*$"
)
"""Lines without words that are titles all the same: n = 7, H (3 x 7), [7,4]_2, d[0] d[1]."""
_COLUMN_NAME = re.compile(r"[^\W\d]+[\[(<]?\d+[\])>]?")
_NUMBERED_NAME = re.compile(r"((?:assign )?[^\W\d]{1,20}[\[(]?)(\d{1,6})\b")
_TRANSPOSED = re.compile(
    r"transpos|column[- ](major|wise)|^\W*(\w+ ?(\^T|'|\.T)|[GH]_?[tT]|\^T)\W*$"
)
_OTHER_ENTRIES = re.compile(r"\b(octal|exponents?|logarithms?|logs|powers? of)\b", re.IGNORECASE)


def require_title(prose: Prose, rows: list[Row], notation: Notation) -> None:
    """Words may stand above or below the rows, and names of columns above. Nothing else may."""
    if not prose.cells:
        return
    cells, width = prose.cells, rows[0].width
    if rows[0].line < prose.line < rows[-1].line or looks_like_a_row(prose, width):
        raise mistake_in(prose, notation)
    if all(map(_ELLIPSIS.fullmatch, cells)):
        raise mistake_in(prose, notation)
    may_be_heading = prose.line < rows[0].line or notation.field.order == 2
    if may_be_heading and len(cells) > 1 and _names_columns(cells, notation):
        return
    if len(cells) == 1 and width > 1:  # It may be packed.
        cell = cells[0]
        is_entries = len(cell) == width and len(set(cell.lower()) - set("0123456789abwx?*")) == 0
        is_entries |= bool(_HEXADECIMAL.fullmatch(cell)) and len(cell) in (width, -(-width // 4))
        is_entries &= len(cell) > 1
    else:
        entries = sum(not _is_word(cell) for cell in cells)
        is_entries = abs(len(cells) - width) <= 1 and entries == len(cells)
    if is_entries and not _CAPTION.search(prose.text):
        raise mistake_in(prose, notation)


def _is_word(cell: str) -> bool:
    if is_symbolic(cell) or _NUMBER_OR_MISSING.fullmatch(cell):
        return False
    is_entry = len(cell) <= 4 and _HEXADECIMAL.fullmatch(cell)
    return bool(_WORD.search(cell)) and not is_entry and not cell.startswith("\\")


def _names_columns(cells: tuple[str, ...], notation: Notation) -> bool:
    """Whether the cells are different names, or marks of data and parity, and not hexadecimal."""
    if not all(re.fullmatch(r"[^\W\d][\w.]*", cell) for cell in cells):
        return False
    if len(set(cells)) < len(cells) and not set("".join(cells).lower()) <= set("cdmp"):
        return False
    if notation.field.order < 16 or not all(map(_HEXADECIMAL.fullmatch, cells)):
        return True
    steps = [int(after, 16) - int(cell, 16) for cell, after in zip(cells, cells[1:], strict=False)]  # noqa: RUF007
    return 2 * sum(abs(step) == 1 for step in steps) >= len(steps)


def looks_like_a_row(prose: Prose, width: int | None = None) -> bool:
    """Whether a line is mostly numbers and about as many as a row has, or has a row within it."""
    cells = prose.cells
    if width is not None and width > 3 and _holds_a_row(cells, width):
        return True
    if sum("Z<" in cell for cell in cells) > 1 or any(map(_SIZED.fullmatch, (cells[0], cells[-1]))):
        return True
    if len(cells) == 1:
        cells = () if re.fullmatch(r"\d+([-/.:T]\d+){2,}Z?", cells[0]) else tuple(cells[0])
    numbers = sum(bool(_NUMBER_OR_MISSING.fullmatch(cell)) for cell in cells)
    has_words = any(_is_word(cell) or cell[0] in "_GHC" for cell in prose.cells)
    if not numbers or (_CODE_TITLE.search(prose.text) and has_words):
        return False
    if width is None and len(prose.cells) > 2:
        numbers += sum(map(is_symbolic, cells))
    if width is None or abs(len(cells) - width) <= 1:
        return 2 * numbers > len(cells) or (cells[0].isdigit() and 2 * numbers == len(cells))
    is_mostly_numbers = numbers >= max(2, width - 1) or (numbers > 3 and numbers == len(cells) - 1)
    return is_mostly_numbers and cells[0].isdigit() and sum(map(_is_word, cells)) < 3


def _holds_a_row(cells: tuple[str, ...], width: int) -> bool:
    """Whether ``width`` numbers stand together among words, or as many packed bits."""
    runs = (len(list(run)) for is_number, run in groupby(cells, str.isdigit) if is_number)
    is_packed = any(len(cell) == width and not cell.strip("01") for cell in cells)
    return is_packed or max(runs, default=0) >= width


def mistake_in(prose: Prose, notation: Notation | None = None) -> InputError:
    """The error for a line that should have been a row."""
    notation = notation or Notation()
    strays = [cell for cell in prose.cells if notation.number(cell) is None] or [prose.text]
    has_name = strays[0] == prose.cells[0] and re.fullmatch(r"[^\W\d]\w*\d", strays[0])
    stray = strays[1] if has_name and len(strays) == 2 else strays[0]
    complaint = "which is not a whole number: mend the line, or make it a comment with #"
    if is_symbolic(stray):
        complaint = f"which is not an element of {notation.field}; give the field with --field"
    elif _HEXADECIMAL.fullmatch(stray):
        complaint = "which is not a whole number; for hexadecimal entries give --hex"
    elif has_name and prose.row:
        complaint = "which names a row: the others need names too, and as many entries"
    elif stray == "-":
        complaint = "which is not a whole number; for a quasi-cyclic base matrix give --circulant"
    stray = re.sub(r"Z<(.*?)>", r"Z(\1)", stray)
    return InputError(f"Line {prose.line} holds {excerpt(stray)}, {complaint}.")


def remarks_on_marks(prose: list[Prose]) -> Iterator[str]:
    """A line without words is no title, though it is too long or short to be refused as a row."""
    for line, text, cells, _ in prose:
        is_wordless = len(cells) > 3 and not any(map(_is_word, cells))
        if is_wordless and not (_names_columns(cells, Notation()) or _CAPTION.search(text)):
            yield f"Line {line} is not understood, and is left out: to be sure, make it a comment."


def remarks_on_headings(prose: list[Prose], rows: list[Row]) -> Iterator[str]:
    """A line of names such as D0 to C5, right above the rows, has one for each column."""
    above = [line for line in prose if line.line < rows[0].line]
    if not above:
        return
    names = re.findall(r"[^\s,;&|\"#%/\\]+", above[-1].text)
    numbered = sum(bool(_COLUMN_NAME.fullmatch(name)) for name in names)
    if numbered > 3 and 2 * numbered > len(names) and not numbered <= rows[0].width <= len(names):
        yield (
            f"Line {above[-1].line} names {numbered} columns, but the rows are read with "
            f"{rows[0].width} entries: write out every entry, zeros too."
        )


def remarks_on_row_names(lines: list[tuple[int, str]], rows: Sequence[int]) -> Iterator[str]:
    """Rows named S0, S1 and so on show when one is missing, or was not taken for a row."""
    names = {line: found for line, text in lines if (found := _NUMBERED_NAME.match(text))}
    stems = {names[line][1] if line in names else None for line in rows}
    if len(stems) != 1 or None in stems or len(set(rows)) < len(rows):
        return
    for line in (min(rows) - 1, max(rows) + 1):
        if line in names and names[line][1] in stems and not _is_heading(names[line].string):
            yield f"Line {line} is named like the rows, but is not read as one."
    numbers = sorted(int(names[line][2]) for line in rows)
    skipped = [low + 1 for low, high in pairwise(numbers) if high > low + 1]
    if skipped and any(number & (number - 1) for number in numbers):
        yield f"The rows from line {min(rows)} on are numbered, but none has number {skipped[0]}."


def _is_heading(text: str) -> bool:
    return len(_COLUMN_NAME.findall(text)) > 2


def remarks_on_titles(prose: list[tuple[int, str]], flags: Flags, order: int) -> Iterator[str]:
    """Words are not obeyed, so those that speak of another layout are pointed out."""
    for line, text in prose:
        if flags.transposed is None and (_TRANSPOSED.search(text) or "transpos" in text.lower()):
            yield (
                f"Line {line} speaks of a transpose, but the rows are read as they stand: "
                "give --transposed or --no-transposed."
            )
        if flags.hexadecimal is None and re.search(r"\bhex(adecimal)?\b", text, re.IGNORECASE):
            yield f"Line {line} speaks of hexadecimal: if entries without 0x are so, give --hex."
        cells = re.findall(r"[^\s,;|]+", text)
        if order >= 16 and len(cells) > 1 and all(map(_HEXADECIMAL.fullmatch, cells)):
            yield (
                f"Line {line} is taken for a heading, but may be a row in hexadecimal: give --hex, "
                "or make it a comment."
            )
        if order > 2 and (found := _OTHER_ENTRIES.search(text)):
            yield (
                f"Line {line} speaks of {found[0]}, but a number is read as the element with "
                "those coefficients: write a power as a^3."
            )
