"""The matrices of a text: rows of entries, or statements that build them, among titles."""

import re
from itertools import pairwise

import numpy as np

from parityforge.base.errors import InputError
from parityforge.formats.document import UNNAMED, Document, Table
from parityforge.formats.flags import ROLES, Flags
from parityforge.formats.header import read_header
from parityforge.formats.parsing import cyclic
from parityforge.formats.parsing.arrangement import from_lists
from parityforge.formats.parsing.blank_cells import with_zeros
from parityforge.formats.parsing.c_arrays import plain_arrays
from parityforge.formats.parsing.code_lists import listed_codes, require_last_step, sections
from parityforge.formats.parsing.declarations import MAGMA_TITLE, notation_of, take_polynomial
from parityforge.formats.parsing.grids import Block, blocks_of, numbers_of, table_of, take_size_line
from parityforge.formats.parsing.lines import Row
from parityforge.formats.parsing.literals import is_hexadecimal
from parityforge.formats.parsing.notation import SYMBOLIC, Notation
from parityforge.formats.parsing.script.context import Context
from parityforge.formats.parsing.script.interpreter import Script
from parityforge.formats.parsing.spelling import numbered_lines
from parityforge.formats.parsing.titles import (
    looks_like_a_row,
    mistake_in,
    remarks_on_marks,
    remarks_on_row_names,
    remarks_on_titles,
    require_title,
)

_LETTER = re.compile(r"[^\W\d]")
_DIRECTIVE = re.compile(r"[#`](if|ifn?def|else|elif|elsif|endif|include)\b")
_LIKE_A_CODE = re.compile(
    r"""\b(0[xbo]|x")[0-9a-f]{2}|\d'[bhd]\w|\b[01]{4}|\d\W? ?[+^] ?\w""", re.IGNORECASE
)
_BESIDE = re.compile(r"(?:[\[{(]|[\]})];?) *(?:#|%|//|/\*)(.*)")
_PARITY_NAME = re.compile(r"\W*P\W*")
_PARITY_WORDS = re.compile(
    r"\bI(_\w+)? ?[|,]|[|,] ?I(_\w+)?\b|eye\(|[Ii]dentity|[Pp]arity part|bitmatrix"
)


def read(text: str, flags: Flags) -> list[Document]:
    """The one code of a text, or its many if each is headed by ``n,k,d`` or by Magma's title."""
    return [document for section in sections(text) for document in _read_section(*section, flags)]


def _read_section(text: str, first_line: int, flags: Flags) -> list[Document]:
    remarks: list[str] = []
    doubts: list[str] = []
    worded = [(n, s.strip()) for n, s in numbered_lines(text, first_line) if _LETTER.search(s)]
    notation = notation_of(worded, flags, doubts)
    take_polynomial(worded, notation, remarks)
    if cyclic_code := cyclic.read(text, first_line, notation):
        cyclic_code.remarks += remarks + doubts
        return [cyclic_code]
    if flags.index_lists is None and not flags.circulant:
        text = with_zeros(text, first_line, remarks)
    text = plain_arrays(text, first_line, notation, remarks)
    notation.counts_rows = any(re.match(r"\W*[gG]_?2\b", line) for _, line in worded)
    notation.marks = "-" if flags.circulant else ""
    notation.hexadecimal = is_hexadecimal(text, first_line, notation, remarks)
    context = Context(notation, SYMBOLIC if flags.circulant else None, remarks)
    was_firm, script = notation.is_firm, Script(text, context, first_line)
    blocks = blocks_of(script.items())
    if (refusal := script.unread.get(ROLES.get(flags.role or "", ""))) and not any(
        block.name in (UNNAMED, ROLES[flags.role or ""]) for block in blocks if block.is_filled
    ):
        raise refusal
    if script.unread and not any(block.is_filled for block in blocks):
        raise next(iter(script.unread.values()))
    document = read_header([prose[:2] for block in blocks for prose in block.prose])
    notation.tell(document)
    document.remarks = remarks
    remarks += doubts if notation.is_firm == was_firm else []
    remarks += remarks_on_marks([prose for block in blocks for prose in block.prose])
    filled = _filled(blocks, notation)
    may_be_listed = len(filled) == 1 and flags.index_lists is None and not flags.circulant
    if may_be_listed and (listed := listed_codes(filled[0], document, notation)):
        return listed
    for block in filled:
        if block.name == UNNAMED and len(filled) > 1 and len(block.rows) == 1:
            document.prose.append((block.rows[0].line, f"[{block.rows[0].text}]".replace(" ", ",")))
            continue
        table = _table(block, document, context)
        _refuse_conditional_rows(table, worded)
        remarks += remarks_on_row_names(worded, [row.line for row in block.rows])
        if not np.array_equal(document.tables.setdefault(block.name, table).values, table.values):
            raise _second_matrix(block.line, block.name)
    require_last_step(document)
    document.has_literal_rows = notation.has_literal_rows
    _remark_on_words(document, notation, bool(MAGMA_TITLE.search(text)))
    document.prose += _comments_beside(document, worded)
    return [document]


def _comments_beside(document: Document, worded: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """The comments at the end of a matrix's first and last line, which may state its size."""
    ends = {line for table in document.tables.values() for line in table.span or ()}
    ends |= {line - 1 for line in ends}
    others = set(worded) - set(document.prose)
    comments = ((line, _BESIDE.search(text)) for line, text in sorted(others) if line in ends)
    return [(line, found[1]) for line, found in comments if found]


def _refuse_conditional_rows(table: Table, worded: list[tuple[int, str]]) -> None:
    """A preprocessor's line looks like a comment, but decides which rows there are."""
    first, last = table.span or (0, 0)
    for line, text in worded:
        if first < line < last and (found := _DIRECTIVE.match(text)):
            raise InputError(
                f"Line {line} has {found[0]} among the rows, and a preprocessor is not run: "
                "keep only the rows that count."
            )


def _second_matrix(line: int, name: str) -> InputError:
    return InputError(f"Line {line} begins a second matrix {name or 'without the name G or H'}.")


def _table(block: Block, document: Document, context: Context) -> Table:
    notation, flags = context.notation, context.notation.flags
    symbols = context.symbols or notation.field.order
    if block.computed:
        table = _computed(block, notation)
    elif flags.index_lists is not None:
        for prose in block.prose:
            require_title(prose, block.rows, notation)
        table = from_lists(block.rows, flags.index_lists, flags.length, document.remarks)
    else:
        if _take_base_line(block.rows, document, notation):
            symbols = SYMBOLIC
        document.parameters |= take_size_line(block.rows, symbols) or {}
        table = table_of(block, symbols, notation, [] if document.id else document.remarks)
        if not flags.rows or len(block.rows) % flags.rows:
            _remark_on_a_break(block.rows, document.remarks)
    table = notation.resolved(table)
    return Table(table.values.T, span=table.span) if block.transposed else table


def _computed(block: Block, notation: Notation) -> Table:
    """The matrix of a block's statements: one of them, or a row from each."""
    first, *others = block.computed
    height, width = first.values.shape
    if block.rows:
        raise _second_matrix(max(block.rows[0].line, block.line), block.name)
    if others and (height > 1 or any(table.values.shape != (1, width) for table in others)):
        raise _second_matrix((others[0].lines or [0])[0], block.name)
    for prose in block.prose:
        require_title(prose, [Row(block.line, " ".join("0" * width))], notation)
    if not others:
        return first
    lines = [line for table in block.computed for line in table.span or table.lines or ()]
    span = (min(lines), max(lines)) if lines else None
    return Table(np.vstack([table.values for table in block.computed]), span=span)


def _take_base_line(rows: list[Row], document: Document, notation: Notation) -> bool:
    """Remove a first row that gives a base matrix's two sides and its circulants' size."""
    given = notation.flags.circulant
    if len(rows) < 2 or rows[0].width != 3 or (notation.field.order > 2 and not given):
        return False
    *sides, size = numbers_of(rows[:1]).tolist()
    if sorted(sides) != sorted([len(rows) - 1, rows[1].width]) or size < 1 or rows[1].width < 2:
        return False
    if given is None:
        if all(set(row.text.split()) <= {"0", "1"} for row in rows[1:]):
            return False
        document.remarks.append(
            f"Line {rows[0].line} is read as the head of a quasi-cyclic base matrix with blocks of "
            f"size {size}: --circulant {size} says so, and --field Q denies it."
        )
    document.circulant, document.customary_name = size, "H"
    del rows[0]
    return True


def _remark_on_words(document: Document, notation: Notation, is_magma: bool) -> None:
    flags, field, letter = notation.flags, notation.field, notation.generator
    if any(_PARITY_NAME.fullmatch(text) for _, text in document.prose):
        document.hints_at_parity = "name" if UNNAMED in document.tables else None
    elif any(_PARITY_WORDS.search(text) for _, text in document.prose):
        document.hints_at_parity = "words"
    plain_order = 2 if notation.has_symbols or document.circulant else field.order
    document.remarks += remarks_on_titles(document.prose, flags, plain_order)
    is_settled = notation.polynomial or flags.polynomial or is_magma or field.order == 4
    if letter and not (is_settled or letter[-1].isdigit()):
        document.remarks.append(
            f"{letter} is taken for a root of the Conway polynomial of {field}: "
            "--polynomial gives another."
        )


def read_table(text: str, symbols: int, marks: str) -> Table:
    """The one table of a text, whatever it is called. The ``marks`` stand for -1."""
    notation = Notation(marks=marks)
    blocks = blocks_of(Script(text, Context(notation, symbols)).items())
    block, *others = _filled(blocks, notation)
    if others:
        raise InputError(f"Line {others[0].line} begins a second table.")
    table = _computed(block, notation) if block.computed else table_of(block, symbols, notation, [])
    return Table(table.values.T) if block.transposed else table


def _filled(blocks: list[Block], notation: Notation) -> list[Block]:
    """The blocks that have rows. There must be one, and no other may be made of spoiled rows."""
    for block in blocks:
        spoiled = (p for p in block.prose if p.cells and looks_like_a_row(p))
        if not block.is_filled and (first := next(spoiled, None)):
            is_rows = sum(len(p.cells) == len(first.cells) for p in block.prose) > 1
            if block.name or len(blocks) == 1 or (is_rows and "=" not in first.text):
                raise mistake_in(first, notation)
    if filled := [block for block in blocks if block.is_filled]:
        return filled
    prose = (line for block in blocks for line in block.prose)
    if unread := next((line for line in prose if _LIKE_A_CODE.search(line.text)), None):
        raise InputError(
            f"It holds no rows of numbers, and the form of line {unread.line} is not read: write "
            "the matrix out as rows, or give a polynomial to `parityforge construct polynomial`."
        )
    raise InputError("It holds no rows of numbers.")


def _remark_on_a_break(rows: list[Row], remarks: list[str]) -> None:
    """A break among rows that are otherwise evenly spaced may be the end of one matrix."""
    usual = min((row.line - above.line for above, row in pairwise(rows)), default=0) or 1
    breaks = [above.line + 1 for above, row in pairwise(rows) if row.line > above.line + usual]
    if 0 < len(breaks) < len(rows) - 1 and not rows[0].depth:
        remarks.append(f"The rows above and below line {breaks[0]} are read as one matrix.")
