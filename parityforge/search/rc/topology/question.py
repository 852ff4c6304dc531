"""A demand as a question about a code's facts, and what a search for it claims."""

from collections.abc import Sequence
from math import comb

from parityforge.base.content import JsonObject
from parityforge.checkers.erasure.demand import Demand
from parityforge.claims.claim import Claim, Scope
from parityforge.claims.question import Question, Relation
from parityforge.constructions.disk_family import ARRAY, estimate_name, fatal_name, smallest_first
from parityforge.constructions.rc.family import FAMILY
from parityforge.search.result import Result

_BYTES = 256


def question_of(data: int, redundancy: int, demand: Demand) -> Question:
    """What is said of racks is a condition on their size too, so it holds for no other size."""
    conditions: dict[str, tuple[Relation, float]] = {
        "data_columns": ("=", data),
        "redundancy": ("=", redundancy),
        "field": ("=", _BYTES),
    }
    if lost := demand.racks + demand.disks:
        conditions["distance"] = (">=", lost + 1)
    if demand.racks or demand.in_rack:
        conditions["rack_size"] = ("=", demand.rack_size or 0)
    if demand.racks:
        conditions |= {"survive_racks": (">=", demand.racks), "survive_disks": (">=", demand.disks)}
    if demand.reads:
        conditions["repair_reads"] = ("<=", demand.reads)
    if demand.reads and demand.repair_all:
        conditions["repair_reads_all"] = ("<=", demand.reads)
    if demand.in_rack:
        conditions["repair_in_rack"] = ("=", 1)
    if demand.in_rack and demand.repair_all:
        conditions["repair_all_in_rack"] = ("=", 1)
    words = f"of {data} + {redundancy} disks" + (
        f" that can {demand.words}" if demand.words else ""
    )
    return Question.of(ARRAY, words, **conditions)


def is_answer(question: Question, parameters: JsonObject) -> bool:
    """Whether the checked parameters of a code over GF(256) prove that it meets the demand."""
    return question.admits(FAMILY.facts(_BYTES, parameters))


def losses_by_size(parameters: JsonObject) -> Sequence[float]:
    """The fatal losses of 1 to r disks: counted, or else estimated, or else as bad as can be."""
    facts = FAMILY.facts(_BYTES, parameters)
    return [
        facts.get(
            fatal_name(size),
            facts.get(estimate_name(size), {}).get("estimate", comb(facts["length"], size)),
        )
        for size in range(1, facts["redundancy"] + 1)
    ]


def demand_claims(question: Question, kind: str, result: Result) -> list[Claim]:
    """The bound holds for the groups that the search chose. A value needs every size counted."""
    redundancy, details = int(question.numbers["redundancy"]), result.details
    counts, forced = details.get("fatal_by_size", ()), details.get("least_fatal_by_size")
    value = tuple(counts) if len(counts) == redundancy else None
    scope, bound = Scope(kind, result.space), tuple(forced) if forced else None
    return [Claim(question, smallest_first(redundancy), scope, value, bound, "a counting bound")]
