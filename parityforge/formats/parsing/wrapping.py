"""Putting together the rows that a program broke to fit its screen."""

import re
from bisect import bisect
from collections.abc import Sequence
from itertools import pairwise

from parityforge.base.errors import InputError
from parityforge.formats.parsing.lines import Prose, Row

_WRAPPED_LINE = 48
"""A shorter row was not broken by a program for want of room."""

_COLUMNS = re.compile(r"Columns? (\d{1,7})(?: (?:through|to|and) (\d{1,7}))?:?")


def unwrapped(rows: list[Row]) -> list[Row]:
    """Join the pieces of rows that have brackets of their own and run over several lines."""
    if not any(row.continues for row in rows):
        return rows
    bracketed_rows = sum(row.depth == 1 and not row.continues for row in rows) > 1
    groups: list[list[Row]] = []
    for before, row in pairwise([rows[0], *rows]):
        wrapped = row.depth > 1 or (bracketed_rows and len(before.text) >= _WRAPPED_LINE)
        if groups and row.continues and wrapped:
            groups[-1].append(row)
        else:
            groups.append([row])
    return [_joined(group) for group in groups]


def _joined(pieces: Sequence[Row]) -> Row:
    has_bits = any(piece.bits for piece in pieces)
    return pieces[0]._replace(
        text=" ".join(piece.text for piece in pieces),
        bits=tuple(b for p in pieces for b in p.bits or (0,) * p.width) if has_bits else (),
        last_line=pieces[-1].line,
    )


def side_by_side(rows: list[Row], prose: list[Prose]) -> tuple[list[Row], list[Prose]]:
    """Join the pieces that MATLAB and Octave print under ``Columns 1 through 13``.

    Return the whole rows, and the prose without those headings.
    """
    spans = {item.line: found for item in prose if (found := _COLUMNS.fullmatch(item.text))}
    lines = list(spans)
    if not rows or len(lines) < 2 or rows[0].line < lines[0]:
        return rows, prose
    pieces: list[list[Row]] = [[] for _ in lines]
    for row in rows:
        pieces[bisect(lines, row.line) - 1].append(row)
    width = 0
    for (line, span), piece in zip(spans.items(), pieces, strict=True):
        first, last = int(span[1]), int(span[2] or span[1])
        if first != width + 1 or len(piece) != len(pieces[0]):
            raise InputError(f"The piece below line {line} does not continue the columns above.")
        if ragged := next((row for row in piece if row.width != last - width), None):
            raise InputError(f"Line {ragged.line} does not have the columns of line {line}.")
        width = last
    joined = [_joined(parts) for parts in zip(*pieces, strict=True)]
    return joined, [item for item in prose if item.line not in spans]
