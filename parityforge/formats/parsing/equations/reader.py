"""The codes of a file of equations: one for each encoder, or failing those, for each syndrome."""

import re
from collections.abc import Iterator

import numpy as np

from parityforge.algebra.linear import row_reduce
from parityforge.base.errors import InputError
from parityforge.formats.document import Document, Table
from parityforge.formats.flags import Flags
from parityforge.formats.parsing.declarations import notation_of
from parityforge.formats.parsing.equations import verilog_and_c, vhdl
from parityforge.formats.parsing.equations.circuit import Circuit, Notes
from parityforge.formats.parsing.equations.outputs import results
from parityforge.formats.parsing.equations.signals import Signals
from parityforge.formats.parsing.equations.tokens import Token, comments_of, language_of, tokens_of
from parityforge.formats.parsing.equations.wiring import Wiring, groups, unfollowed, wiring_of
from parityforge.formats.parsing.equations.words import NotFollowedError
from parityforge.formats.parsing.spelling import numbered_lines

MAX_CHARACTERS = 2**22

_XOR = re.compile(
    r"\^[=\s(~{]*+[^\W\d]\w*+(?<![\^]T)|\^=|[⊕⨁]|\bxor|parity\w* ?\(|popcount|\) ?% ?2\b"
    r"|= ?[a-z]\w{0,9}[\[(]?\d+[\])]? ?\+ ?[a-z]\w{0,9}[\[(]?\d",
    re.IGNORECASE,
)
_FIELD = re.compile(r"GF|field|over|ary\b", re.IGNORECASE)


def read(text: str, flags: Flags) -> list[Document]:
    """The file's codes; none if it has no equations of a binary code."""
    if len(text) > MAX_CHARACTERS or flags.field not in (None, 2) or not _XOR.search(text):
        return []
    language, notes, skipped = language_of(text), Notes(), list[Token]()
    try:
        tokens = tokens_of(text, language, skipped)
        parser = (
            vhdl.Parser(tokens) if language == "vhdl" else verilog_and_c.Parser(tokens, language)
        )
        top = Circuit(Signals(language), notes)
        top.follow(parser.block())
        found = list(_wirings(top, flags))
    except (RecursionError, NotFollowedError):
        raise InputError(
            "Its equations or macros are nested too deeply, or are too large."
        ) from None
    codes = [wiring for wiring in found if isinstance(wiring, Wiring)]
    refusals = [error for error in found if isinstance(error, InputError)]
    if not codes:
        if refusals or notes.unfollowed:
            raise refusals[0] if refusals else unfollowed(min(notes.unfollowed))
        return []
    _require_characteristic_2(text)
    chosen = _different([wiring for wiring in codes if wiring.is_encoder] or codes)
    remarks = list(_remarks(notes, skipped, refusals))
    remarks += [
        f"The syndrome of lines {other.lines[0]} to {other.lines[1]} is left out. It is of another "
        "code than the encoder's, or has its cells in another order."
        for other in codes
        if not any(_has_same_words(other, wiring) for wiring in chosen)
    ]
    prose = list(comments_of(text, language)) if len(chosen) == 1 else []
    return [
        Document(
            tables={"H": Table(wiring.check, span=wiring.lines)},
            field=2,
            is_derived=True,
            data_cells=wiring.data_cells,
            explanation=wiring.explanation,
            prose=prose,
            remarks=wiring.remarks + remarks,
        )
        for wiring in chosen
    ]


def _require_characteristic_2(text: str) -> None:
    """A plus sign is an XOR only if the file does not name an odd field."""
    for line, words in numbered_lines(text) if "+" in text else ():
        if _FIELD.search(words):
            field = notation_of([(line, words.strip())], Flags(), []).field
            if field.characteristic > 2:
                raise InputError(
                    f"Line {line} names {field}, but equations are read only as XORs: write the "
                    "matrix out as rows."
                )


def _wirings(circuit: Circuit, flags: Flags) -> Iterator[Wiring | InputError]:
    """Those of a circuit and of its units. A function is part of the code that calls it."""
    found: list[Wiring | InputError] = []
    for group in groups(results(circuit)):
        try:
            found += filter(None, [wiring_of(group, circuit.signals, flags.parity_only)])
        except InputError as error:
            found.append(error)
    yield from found
    has_encoder = any(isinstance(wiring, Wiring) and wiring.is_encoder for wiring in found)
    for unit in circuit.units:
        if not (has_encoder and unit.name in circuit.notes.called):
            yield from _wirings(circuit.enter(unit), flags)


def _different(wirings: list[Wiring]) -> list[Wiring]:
    kept: list[Wiring] = []
    for wiring in wirings:
        if not any(_has_same_words(wiring, other) for other in kept):
            kept.append(wiring)
    return kept


def _has_same_words(one: Wiring, other: Wiring) -> bool:
    return np.array_equal(row_reduce(one.check)[0], row_reduce(other.check)[0])


def _remarks(notes: Notes, skipped: list[Token], refusals: list[InputError]) -> Iterator[str]:
    for name, line in notes.assumed.items():
        yield f"{name}, on line {line}, is taken by its name for the XOR of its argument's bits."
    if lines := [token.line for token in skipped if token.text in ("^", "^=")]:
        yield f"Line {lines[0]} is left out: a macro counts as defined only if the file defines it."
    if refusals:
        yield f"Other equations are left out. {refusals[0]}"
    elif notes.unfollowed:
        line = min(notes.unfollowed)
        yield f"Line {line} is not understood as an XOR of input bits, and is left out."
