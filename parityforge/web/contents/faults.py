"""What a word's decoder makes of each class of fault, for its page."""

from functools import lru_cache

from parityforge.analysis.faults import text
from parityforge.analysis.faults.counts import fault_counts, is_countable
from parityforge.base.errors import InputError
from parityforge.checkers.faults.outcomes import QUICK
from parityforge.constructions.code import Code
from parityforge.constructions.family import Costs
from parityforge.db.entries import Entry

_MOST_CELLS = 1100
"""A page counts for no longer word while its reader waits."""
_TOO_LARGE = Costs([], [], ["It is too large to count here: use parityforge analyze faults."])


def faults(entry: Entry) -> Costs | None:
    """The default decoder's counts, with those of STRICT beside them; None for other codes."""
    if not is_countable(entry.code):
        return None
    if entry.parameters["length"] > _MOST_CELLS:
        return _TOO_LARGE
    return _table(entry.code, entry.code.matrix("H").tobytes())


@lru_cache(maxsize=64)
def _table(code: Code, _check: bytes) -> Costs:
    """The default decoder depends on H, which a code's id leaves open."""
    try:
        found = fault_counts(code, budget=QUICK)
    except InputError:
        return _TOO_LARGE
    headings, rows = text.HEADINGS[1:], text.rows(found)
    if found.has_strict:
        strict = {row[0]: row for row in text.rows(fault_counts(code, strict=True, budget=QUICK))}
        headings = [*headings, "flagged with STRICT = 1", "silent with STRICT = 1"]
        rows = [row + strict[row[0]][3:5] for row in rows if row[0] in strict]
    return Costs(headings, rows, [text.decoder_text(found), *text.notes(found)])
