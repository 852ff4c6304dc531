"""What the families of words share: linear, partitioned and Reed-Solomon codes."""

from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, cast

from parityforge.base.content import JsonObject, is_bounds
from parityforge.base.wording import counted
from parityforge.claims.claim import Claim
from parityforge.claims.judge import Remark
from parityforge.claims.question import SHORTEST, Facts, Question
from parityforge.constructions.family import Costs, Family
from parityforge.constructions.figure import Figure, Measure, share_text
from parityforge.constructions.linear import bounds
from parityforge.constructions.linear.fault_questions import fault_facts, fault_optima
from parityforge.constructions.linear.literature import beside_classical
from parityforge.constructions.linear.optima import distance_optima, tabulated_size_optima
from parityforge.constructions.linear.questions import (
    WORD,
    Protection,
    size_optima,
    word_facts,
)
from parityforge.constructions.linear.wording import (
    own_errors_text,
    own_model,
    size_text,
    weight_text,
    word_promises,
)
from parityforge.constructions.table import Axis, distance_table

if TYPE_CHECKING:
    from parityforge.constructions.code import Code
    from parityforge.constructions.linear.code import LinearCode as _Word

DISTANCE_TABLE = distance_table(
    Axis("Greatest distance over GF({field})", {"field": "="}),
    takes=lambda code, facts: own_model(facts) is None,  # Such a word is not judged by distance.
)

_ERRORS = Measure("miscorrection_weight", lambda weight: f"of {weight_text(weight)}")
_RUNS = Measure("adjacent", lambda run: f"with {run} adjacent errors")
_WORDS = Measure("distance", lambda weight: f"of weight {weight}")


def _beside_default(parameters: JsonObject) -> str:
    default = parameters.get("default_miscorrection")
    if default in (None, parameters.get("miscorrection")):
        return ""
    return f" with STRICT = 1, and {share_text(default)} by default"


class WordFamily(Family):
    """Codes for a word of cells, with errors and perhaps stuck cells."""

    subject = WORD
    figures: Mapping[str, Figure] = MappingProxyType(
        {
            "promise": Figure("decoder"),
            "ones": Figure("ones in H"),
            "lightest_words": Figure("lightest words", measure=_WORDS),
            "miscorrection": Figure("miscorrection", share_text, _ERRORS, _beside_default),
            "default_miscorrection": Figure("miscorrection by default", share_text, _ERRORS),
            "adjacent": Figure("adjacent errors that H could correct"),
            "adjacent_miscorrection": Figure("miscorrection if it did", share_text, _RUNS),
        }
    )
    filters: Mapping[str, str] = MappingProxyType(
        {"field": "field", "length": "length", "dimension": "dimension", "d1": "distance"}
    )

    def has_room(self, length: int, dimension: int, protection: Protection) -> bool:
        """False only if the Hamming and Singleton bounds rule out every such word."""
        return bounds.allows(length, dimension, protection.d1, protection.order)

    def facts(self, field: int, parameters: JsonObject) -> Facts:
        is_unsettled = any(is_bounds(parameters.get(name)) for name in ("distance", "d1", "d0"))
        own = word_facts(parameters) | {"is_unsettled": is_unsettled}
        if model := own_model(parameters):
            own |= fault_facts(model)
        return super().facts(field, parameters) | own

    def newer_figures(self, parameters: JsonObject, code: Callable[[], "Code"]) -> JsonObject:
        share = parameters.get("miscorrection")
        if share is None or "default_miscorrection" in parameters:
            return {}
        if 0 < share < 1 and parameters["miscorrection_weight"] == 3:  # It may be a Hsiao code.
            word = cast("_Word", code())
            share = word._figures().default_miscorrection(word.fault_model, share)
        return {} if share is None else {"default_miscorrection": share}

    def title(self, facts: Facts) -> str:
        promise = errors = own_errors_text(facts)
        if stuck := facts["d0"] - 1:
            cells = counted(stuck, "stuck cell")
            promise = f"{errors} with {cells}" if errors else f"masks {cells}"
        doubt = ", or better" if facts["is_unsettled"] else ""
        return f"{size_text(facts)}: {promise or 'no protection'}{doubt}"

    def promises(self, facts: Facts) -> Iterable[str]:
        return word_promises(facts) if facts["dimension"] else ()

    def optima(self, facts: Facts, asked: Question | None) -> Iterable[Claim]:
        if not 0 < facts["dimension"] < facts["length"]:
            return
        if model := own_model(facts):
            yield from fault_optima(model, facts)
        for claim in (
            *size_optima(facts, asked, self.has_room),
            *tabulated_size_optima(facts, asked),
        ):
            if claim.objective == SHORTEST or "distance" not in facts:  # As its tables ask.
                yield claim
        if "distance" in facts and (asked or not model):
            yield from distance_optima(facts, asked)

    def literature(self, facts: Facts) -> Iterable[Remark]:
        return () if own_model(facts) else beside_classical(facts)

    def costs(self, code: "Code", facts: Facts) -> Costs:
        from parityforge.constructions.linear.costs import word_costs

        return word_costs(code, facts, self.has_room)
