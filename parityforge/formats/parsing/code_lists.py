"""Texts that hold many codes: as Magma prints or defines them, or each under ``n,k,d``."""

import copy
import re
from collections.abc import Iterator
from itertools import pairwise

from parityforge.base.errors import InputError
from parityforge.formats.document import Document
from parityforge.formats.parsing.declarations import MAGMA_TITLE
from parityforge.formats.parsing.grids import Block, table_of, take_size_line
from parityforge.formats.parsing.notation import Notation

_PRINTED_ROW = re.compile(r"^[ \t]*+\[[^,\n]*+,?$", re.MULTILINE)
_DEFINITION = re.compile(r"^[ \t]*+\w++(\[\d++\])? *:= *LinearCode *[<(]", re.MULTILINE)
_STEP = re.compile(r"\[\d+\]:? +(\[\d+, ?\d+(?:, ?\d+)?\])")


def sections(text: str) -> Iterator[tuple[str, int]]:
    """The text of each of Magma's codes and its first line; or else the whole text."""
    defined = [found.start() for found in _DEFINITION.finditer(text)]
    if len(defined) > 1 and text.count(":=", defined[0]) == len(defined):
        shared = text[: defined[0]]  # It may define the field.
        for start, end in pairwise([*defined, len(text)]):
            yield shared + text[start:end], 1 + text.count("\n", defined[0], start)
        return
    if MAGMA_TITLE.search(text) and (
        sequence := re.fullmatch(r"(\s*+)\[( *\n.*)\]\s*", text, re.DOTALL)
    ):
        text = sequence[1] + sequence[2]
    titles = [found.start() for found in MAGMA_TITLE.finditer(text)]
    starts = [a for a, b in pairwise([*titles, len(text)]) if _PRINTED_ROW.search(text, a, b)]
    first_line = 1
    for start, end in pairwise([0, *starts[1:], len(text)]):
        yield text[start:end], first_line
        first_line += text.count("\n", start, end)


def require_last_step(document: Document) -> None:
    """Refuse a construction in numbered steps, as code tables print it, that goes on past G."""
    ends = [table.span[1] for table in document.tables.values() if table.span]
    for line, text in reversed(document.prose):
        if ends and line > max(ends) and (step := _STEP.match(text)):
            raise InputError(
                f"Line {line} makes a {step[1]} code from the matrix above, and such steps are not "
                "followed: write out that code's matrix, or delete the steps below the matrix."
            )


def listed_codes(block: Block, header: Document, notation: Notation) -> list[Document]:
    """The codes of a list in which ``n,k,d`` stands above k generator rows of packed digits."""
    rows, symbols = block.rows, notation.field.order
    if len(rows) < 2 or rows[0].width != 3 or rows[1].width != 1:
        return []
    starts = [place for place, row in enumerate(rows) if row.width == 3]
    documents = []
    for start, end in pairwise([*starts, len(rows)]):
        part = Block(block.name, rows[start:end])
        last_line = rows[end].line if end < len(rows) else rows[-1].line + 2
        part.prose = [p for p in block.prose if p.cells and rows[start].line < p.line < last_line]
        if not (claims := take_size_line(part.rows, symbols)):
            raise InputError(f"Line {rows[start].line} is not n,k,d above rows of n digits.")
        document = copy.copy(header)
        document.prose, document.remarks, document.parameters = [], [*header.remarks], claims
        document.taken = []
        document.tables = {block.name: table_of(part, symbols, notation, document.remarks)}
        if len(starts) > 1 or len(part.rows) == claims["dimension"]:
            document.customary_name = "G"
        documents.append(document)
    return documents
