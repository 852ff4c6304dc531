"""The family of codes for partially stuck cells, and the most messages known for each size."""

from collections.abc import Iterable
from math import log2
from typing import TYPE_CHECKING

from parityforge.base.content import proven
from parityforge.base.wording import comparison_text, count_text, counted, power_text
from parityforge.claims.judge import Remark
from parityforge.claims.question import MOST_MESSAGES, Facts
from parityforge.constructions.family import Constructions, Family
from parityforge.constructions.table import Axis, Published, Table

if TYPE_CHECKING:
    from parityforge.constructions.code import Code

PARTIALLY_STUCK = "partially stuck word"

_EXAMPLE = Published(
    {"length": 15, "field": 4, "stuck": 4, "errors": 1, "messages": 4**8},
    "Al Kim, Puchinger and Wachter-Zeh, Example 1",
)
_MESSAGES = Table(
    Axis("Messages with partially stuck cells, q = {field}", {"field": "="}),
    Axis("n = {length}", {"length": "="}),
    Axis("u = {stuck}, t = {errors}", {"stuck": ">=", "errors": ">="}),
    MOST_MESSAGES,
    "The most messages in n cells, of which u are partially stuck and t in error.",
    merit=lambda facts: log2(facts["messages"]),
    label=lambda facts: power_text(facts["messages"], facts["field"]),
)


class _PartiallyStuck(Family):
    subject = PARTIALLY_STUCK
    columns = ("field", "length", "stuck", "errors", "messages")
    tables = (_MESSAGES,)
    analyses = ("partially-stuck",)

    def code_class(self, field: int) -> "type[Code]":
        from parityforge.constructions.partially_stuck.code import PartiallyStuckCode

        return PartiallyStuckCode

    def constructions(self) -> Constructions:
        from parityforge.constructions.partially_stuck import published

        return {
            "partially-stuck": published.partially_stuck,
            "partially-stuck-all-one": published.partially_stuck_all_one,
            "partially-stuck-bch": published.partially_stuck_bch,
            "partially-stuck-gv": published.partially_stuck_gv,
        }

    def title(self, facts: Facts) -> str:
        size = f"{count_text(facts['messages'])} messages in {counted(facts['length'], 'cell')}"
        stuck = counted(proven(facts["stuck"]), "partially stuck cell")
        errors = counted(proven(facts["errors"]), "error")
        return f"{size} of {facts['field']} levels: masks {stuck}, corrects {errors}"

    def literature(self, facts: Facts) -> Iterable[Remark]:
        theirs = _EXAMPLE.facts
        if not _MESSAGES.problem(self.subject, theirs).question.admits(facts):
            return
        gain = facts["messages"] - theirs["messages"]
        if gain > 0 or _MESSAGES.cell(facts) == _MESSAGES.cell(theirs):
            value = f"the {_MESSAGES.label(theirs)} of {_EXAMPLE.source}"
            yield Remark(f"It holds {comparison_text(gain, 'messages')} {value}.", gain > 0)

    def published(self) -> Iterable[tuple[Table, Published]]:
        return [(_MESSAGES, _EXAMPLE)]


FAMILY = _PartiallyStuck()
