"""Tables in which only the ones are written, as 1 or X, and the other cells are left blank."""

import re

from parityforge.base.errors import InputError
from parityforge.formats.document import excerpt
from parityforge.formats.parsing.numbering import counts
from parityforge.formats.parsing.spelling import plain_characters

_MARKS = {"1", "x", "X", "\xd7", "*", "•", "●", "✓"}
_ONE = re.compile(r"1([.,]0+)?([eE][+-]?0+)?")
_SEPARATORS = "\t,;|"
_NAME = re.compile(r"[^\W\d][\w .:\[\]()<>-]*")


def with_zeros(text: str, first_line: int, remarks: list[str]) -> str:
    """The text with 0 in each blank cell, if no row of its table has a 0 of its own."""
    if not re.search(r"[\t,;|][ \"]*[\t,;|]|^[\t,;]|[\t,;]$", text, re.MULTILINE):
        return text
    lines = text.split("\n")
    for separator in _SEPARATORS:
        if separator in text and (rows := _filled_rows(lines, separator)):
            _require_no_other_row(lines, rows, separator, first_line)
            for place, row in rows.items():
                lines[place] = row
            remarks.append(
                f"The blank cells of lines {min(rows) + first_line} to {max(rows) + first_line} "
                "are read as zeros."
            )
            return "\n".join(lines)
    return text


def _require_no_other_row(
    lines: list[str], rows: dict[int, str], separator: str, first_line: int
) -> None:
    """A row with one wrong cell would pass for a title, since it is shorter than the others."""
    for place in range(max(0, min(rows) - 1), min(len(lines), max(rows) + 2)):
        used = [cell for cell in _cells(lines[place], separator) if cell]
        strays = [cell for cell in used if cell not in _MARKS]
        is_like_a_row = 0 < len(strays) <= 2 <= len(used) - len(strays)
        if place not in rows and is_like_a_row and used[0][0] not in "#%/":
            raise InputError(
                f"Line {place + first_line} holds {excerpt(strays[-1])} among blank cells and "
                "ones: mend it, or delete the line."
            )


def _cells(line: str, separator: str) -> list[str]:
    if separator == "|":
        line = line.strip().removeprefix("|").removesuffix("|")
    cells = (cell.strip(' \t"') for cell in plain_characters(line).split(separator))
    return ["1" if _ONE.fullmatch(cell) else cell for cell in cells]


def _filled_rows(lines: list[str], separator: str) -> dict[int, str]:
    """The new text of each row, by its place among the lines. Empty if there is no such table."""
    rows: dict[int, list[str]] = {}
    heading: list[str] = []
    for place, line in enumerate(lines):
        cells = _cells(line, separator)
        used = [cell for cell in cells if cell]
        if not used or re.fullmatch(r"[-|: ]+", line) or used[0][0] in "#%/":
            continue
        has_label = used[0].isdigit() or _NAME.fullmatch(used[0])
        is_marked = set(used[1:] if has_label else used) <= _MARKS and set(used) & _MARKS
        if is_marked and (used[0] in _MARKS or len(used) > 1) and (rows or used != ["0", "1"]):
            rows[place] = cells
        elif all(cell.isdigit() for cell in used[1:]) and len(used) > 1:
            if rows or not counts(used[1:] if _NAME.fullmatch(used[0]) else used):
                return {}
            heading = cells
        elif not rows and len(used) > 2 and sum(cell in _MARKS for cell in used) < 2:
            heading = cells
    return _grid(rows, heading) if len(rows) > 1 else {}


def _grid(rows: dict[int, list[str]], heading: list[str]) -> dict[int, str]:
    """Blank columns at either side belong to the table only if they have a heading."""
    written = [i for cells in rows.values() for i, cell in enumerate(cells) if cell]
    named = [i for i, cell in enumerate(heading) if cell]
    start, end = min(written + named), max(written + named) + 1
    table = [(cells + [""] * end)[start:end] for cells in rows.values()]
    firsts = [cells[0] for cells in table]
    has_labels = all(firsts) and not set(firsts) <= _MARKS
    if has_labels and firsts[0].isdigit() and not counts(firsts):
        return {}
    entries = [cells[1:] if has_labels else cells for cells in table]
    patterns = {tuple(map(bool, cells)) for cells in entries}
    if len(patterns) < 2 or any(set(cells) - _MARKS - {""} for cells in entries):
        return {}
    texts = [" ".join("1" if cell else "0" for cell in cells) for cells in entries]
    filled = dict(zip(rows, texts, strict=True))
    if heading and all(cell.isdigit() for cell in heading[1:] if cell):
        filled = {place: f"S{place}: {text}" for place, text in filled.items()}
    return filled
