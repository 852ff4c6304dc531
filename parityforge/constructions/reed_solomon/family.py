"""The family of Reed-Solomon codes."""

from typing import TYPE_CHECKING

from parityforge.base.content import proven
from parityforge.base.wording import counted
from parityforge.claims.question import Facts
from parityforge.constructions.family import Constructions
from parityforge.constructions.linear.word_family import DISTANCE_TABLE, WordFamily
from parityforge.constructions.linear.wording import size_text

if TYPE_CHECKING:
    from parityforge.constructions.code import Code


class _ReedSolomon(WordFamily):
    columns = ("field", "length", "dimension", "redundancy", "distance")
    tables = (DISTANCE_TABLE,)

    def code_class(self, field: int) -> "type[Code]":
        from parityforge.constructions.reed_solomon.code import ReedSolomonCode

        return ReedSolomonCode

    def constructions(self) -> Constructions:
        from parityforge.constructions.reed_solomon.code import reed_solomon

        return {"reed-solomon": reed_solomon}

    def title(self, facts: Facts) -> str:
        errors = counted(facts["correct"], "error")
        erasures = counted(proven(facts["distance"]) - 1, "erasure")
        return f"{size_text(facts)}: Reed-Solomon, for {errors} or {erasures}"


FAMILY = _ReedSolomon()
