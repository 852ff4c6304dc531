"""The family of codes for errors of limited magnitude, and the most bits known for each size."""

from collections.abc import Iterable
from math import log2
from typing import TYPE_CHECKING

from parityforge.base.content import JsonObject, proven
from parityforge.base.wording import count_text, counted
from parityforge.claims.claim import Claim, Scope
from parityforge.claims.question import MOST_MESSAGES, Facts, Question
from parityforge.constructions.family import Constructions, Family
from parityforge.constructions.table import Axis, Numbers, Table

if TYPE_CHECKING:
    from parityforge.constructions.code import Code


def _column_heading(numbers: Numbers) -> str:
    heading = f"l = {numbers['magnitude']}, t = {numbers['errors']}"
    either = numbers["symmetric_errors"]
    return f"{heading}, {either} either way" if either else heading


def _table(kind: str, variants: tuple[str, ...]) -> Table:
    return Table(
        Axis(f"Bits in {kind}limited-magnitude codes, q = {{levels}}", {"levels": "="}),
        Axis("n = {length}", {"length": "="}),
        Axis(_column_heading, {"magnitude": ">=", "errors": ">=", "symmetric_errors": "="}),
        MOST_MESSAGES,
        "The most bits in n cells, with t errors that raise a cell by up to l levels.",
        merit=lambda facts: log2(facts["messages"]),
        label=lambda facts: f"{round(log2(facts['messages']), 2):g}",
        takes=lambda code, facts: code.definition()["variant"] in variants,
    )


class _LimitedMagnitude(Family):
    subject = "limited-magnitude word"
    columns = ("levels", "length", "magnitude", "errors", "messages")
    tables = (_table("systematic ", ("gray", "systematic")), _table("", ("modular", "two-way")))
    analyses = ("limited-magnitude",)

    def code_class(self, field: int) -> "type[Code]":
        from parityforge.constructions.limited_magnitude.code import LimitedMagnitudeCode

        return LimitedMagnitudeCode

    def constructions(self) -> Constructions:
        from parityforge.constructions.limited_magnitude import published

        return {
            "limited-magnitude": published.limited_magnitude,
            "limited-magnitude-gray": published.limited_magnitude_gray,
            "limited-magnitude-systematic": published.limited_magnitude_systematic,
            "limited-magnitude-two-way": published.limited_magnitude_two_way,
        }

    def facts(self, field: int, parameters: JsonObject) -> Facts:
        return {"symmetric_errors": 0} | super().facts(field, parameters)

    def title(self, facts: Facts) -> str:
        size = f"{count_text(facts['messages'])} messages in {counted(facts['length'], 'cell')}"
        errors = counted(proven(facts["errors"]), "upward error")
        text = f"corrects {errors} of up to {counted(facts['magnitude'], 'level')}"
        if facts["symmetric_errors"]:
            text += f", with {proven(facts['symmetric_errors'])} either way"
        return f"{size} of {facts['levels']} levels: {text}"

    def optima(self, facts: Facts, asked: Question | None) -> Iterable[Claim]:
        if facts.get("perfect"):
            names = ("levels", "length", "magnitude", "errors", "symmetric_errors", "wrap_around")
            words = "for the same cells and errors that also wraps around"
            question = Question.of(self.subject, words, **{n: ("=", facts[n]) for n in names})
            messages, evidence = (facts["messages"],), "sphere packing, as it is perfect"
            yield Claim(question, MOST_MESSAGES, Scope.every("code"), messages, messages, evidence)


FAMILY = _LimitedMagnitude()
