"""A table of codes for a spreadsheet, a README or a paper. Users' text stays text in each."""

import csv
import io
import re
from collections.abc import Callable, Sequence

from parityforge.base.content import Json
from parityforge.base.wording import value_text
from parityforge.formats.writing.latex_table import tabulars

_Rows = Sequence[Sequence[Json]]


def cell_text(value: Json) -> str:
    """A value on one line, or nothing for one that a code lacks."""
    text = "" if value is None else value_text(value)
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def _csv(headings: Sequence[str], rows: _Rows) -> str:
    def cell(value: Json) -> Json:
        if type(value) in (int, float):
            return value
        text = cell_text(value)
        return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text  # Not a formula.

    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([map(cell, row) for row in (headings, *rows)])
    return stream.getvalue().removesuffix("\n")


def _markdown(headings: Sequence[str], rows: _Rows) -> str:
    def line(row: Sequence[Json]) -> str:
        cells = (re.sub(r"[\\`*_\[\]<>|~&$]", r"\\\g<0>", cell_text(value)) for value in row)
        return f"| {' | '.join(cells)} |"

    rules = ("--:" if is_number else "---" for is_number in _numeric(headings, rows))
    return "\n".join([line(headings), f"|{'|'.join(rules)}|", *map(line, rows)])


def _latex(headings: Sequence[str], rows: _Rows) -> str:
    texts = [list(map(cell_text, row)) for row in (headings, *rows)]
    return tabulars(texts, _numeric(headings, rows))


def _numeric(headings: Sequence[str], rows: _Rows) -> list[bool]:
    columns = ([row[place] for row in rows] for place in range(len(headings)))
    return [not any(isinstance(value, str) for value in column) for column in columns]


LISTINGS: dict[str, Callable[[Sequence[str], _Rows], str]] = {
    "csv": _csv,
    "markdown": _markdown,
    "latex": _latex,
}
