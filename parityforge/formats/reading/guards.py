"""Checks that hold for any form of file, and show when it has been misread."""

import re
from collections.abc import Iterator

from parityforge.base.content import JsonObject, interval
from parityforge.base.wording import counted
from parityforge.constructions.code import Code
from parityforge.formats.document import Document
from parityforge.formats.parsing.declarations import MAGMA_TITLE

_MOST_REMARKS = 3
_TRIPLE = re.compile(r"[\[(] ?(\d{1,9}) ?[,;] ?(\d{1,9})(?: ?[,;] ?(\d{1,9}))? ?[\])]")
_OF_A_CODE = re.compile(
    r"code|hamming|hsiao|golay|bch|ldpc|ecc|edac|sec.?ded|\bRS\b|solomon|matrix", re.IGNORECASE
)
_SHAPE = re.compile(
    r"(?<![\w.^])([1-9]\d{0,6}) ?(?:[x\xd7]|-?by-?|\\times) ?([1-9]\d{0,6})\b(?!\^)"
)
_RANGE = re.compile(r"(?<=\] )[GH] ?\[(\d{1,7}) ?: ?(\d{1,7})\]")
"""The rows of Verilog's ``reg [6:0] H [0:2]``."""
_ONE_SIZE = re.compile(
    r"(?:\b[nk] ?:?= ?|#define [NK] +|\b(?:length|dimension) (?:is |of |= ?)?"
    r"|(?:\b|_)(?:n?rows|n?cols|columns|depth|width)(?: ?[:=] ?| +(?=\d+$)))"
    r"(\d{1,7})\b(?! ?[-+*^/x]|[.,]\d)"
    r"|(?<![\w.,-])(\d{1,7})[ -](?:rows|columns|(?:data|check|parity|information|message) bits)\b",
    re.IGNORECASE,
)


def stated_sizes(document: Document, code: Code, found: JsonObject) -> list[str]:
    """The remarks on sizes in titles and comments that are not those of what was read."""
    shapes = [set(taken.shape) for taken in document.taken]
    sizes = set().union(*shapes)
    remarks: list[str] = []
    if code.family == "linear":
        length, dimension, redundancy = (found[k] for k in ("length", "dimension", "redundancy"))
        shapes += [{a, b} for a, b in ((length, dimension), (length, redundancy))]
        shapes += [{dimension, redundancy}]
        sizes |= {length, dimension, redundancy}
        remarks += _wrong_titles(document, found, shapes)
    if not document.taken:
        return remarks
    height, width = document.taken[0].shape
    for line, text in document.prose:
        wrong = [f for f in _SHAPE.finditer(text) if set(map(int, f.groups())) not in shapes]
        if code.family == "linear":
            wrong += [f for f in _ONE_SIZE.finditer(text) if int(f[1] or f[2]) not in sizes]
        wrong += [f for f in _RANGE.finditer(text) if abs(int(f[1]) - int(f[2])) + 1 != height]
        if wrong:
            remarks.append(
                f"Line {line} says {wrong[0][0]}, but the matrix is read as "
                f"{counted(height, 'row')} of {width:,}."
            )
    return remarks[:_MOST_REMARKS]


def _wrong_titles(document: Document, found: JsonObject, shapes: list[set[int]]) -> Iterator[str]:
    """Titles such as [7,4,3]. Beside a right one, one of another length is about another code."""
    actual = [interval(found[key]) or (0, 0) for key in ("length", "dimension", "distance")]
    wrong, has_right = [], False
    for line, text in document.prose:
        for title in _TRIPLE.finditer(text):
            stated = [int(number) for number in title.groups() if number]
            is_its_own = stated[0] == actual[0][0] or bool(MAGMA_TITLE.match(text))
            is_named = _OF_A_CODE.search(text) or text.strip(" #%/") == title[0]
            if all(low <= size <= high for size, (low, high) in zip(stated, actual, strict=False)):
                has_right = True
            elif len(stated) == 2 and set(stated) in shapes and re.search("shape|size", text):
                continue
            elif is_its_own or (is_named and stated[0] >= max(stated) and min(stated) > 0):
                wrong.append((line, title[0], is_its_own))
    shown = ",".join(str(low) if low == high else f"{low} to {high}" for low, high in actual)
    for line, said, is_its_own in wrong:
        if is_its_own or not has_right:
            yield f"Line {line} says {said}, but the code is [{shown}]."


def implausible(document: Document, code: Code, found: JsonObject) -> Iterator[str]:
    """A remark on a code that hardly anyone would write down, unless we exported it."""
    if document.id == code.id or (document.is_record and document.id):
        return
    signs = []
    if 1 in (found.get("distance"), found.get("d1")):
        signs.append("its distance is 1, so some errors go unseen")
    if found.get("dimension") == 1:
        signs.append("its dimension is 1")
    for taken in document.taken if "dimension" in found else ():
        if taken.name in ("G", "H") and taken.rows:
            rank = found["dimension"] if taken.name == "G" else taken.cells - found["dimension"]
            if 0 <= 2 * rank < taken.rows:
                signs.append(f"only {rank:,} of its {taken.rows:,} rows are independent")
    if signs:
        yield (
            f"This is an unlikely code, and the file may be misread: {'; '.join(signs)}. "
            "--expect N,K,D checks it against what you know."
        )
