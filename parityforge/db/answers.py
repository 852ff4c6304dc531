"""Answering a search's question from the catalog and the bundled records, without searching."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, select

from parityforge.base.errors import InputError
from parityforge.claims.claim import Claim, Proof, Proofs
from parityforge.claims.judge import Assessment
from parityforge.claims.question import Facts, Problem, Question
from parityforge.constructions.registry import FAMILIES, assess, family
from parityforge.db.catalog import Catalog, store_of
from parityforge.db.claims import claims_on
from parityforge.db.entries import Entry, entry_facts
from parityforge.db.importing.bundled import (
    bundled_claims,
    bundled_codes,
    bundled_proofs,
    bundled_runs,
)
from parityforge.db.query import Filter, Selection
from parityforge.db.schema import codes
from parityforge.search.result import Result
from parityforge.search.spec import Spec

MOST_ANSWERS = 12
_MOST_READ = 1000
_ANY_OF_A_FAMILY = select(codes.c.number).where(codes.c.family == bindparam("family")).limit(1)


class Finding(NamedTuple):
    """What a search that settled the question has said."""

    summary: str
    run: int | None
    """None for one of the bundled records."""
    is_empty: bool


class Answer(NamedTuple):
    """What is known without searching."""

    entries: list[Entry]
    """Those that pass the search's own test, in its own order."""
    assessments: list[Assessment]
    """Of each of them, as an answer to this question."""
    bundled: set[str]
    """The ids of those that are not in the catalog."""
    finding: Finding | None
    stronger: Entry | None
    """A code that does more than was asked, if only such are known and it may be too large."""


def answer(catalog: Catalog, spec: Spec) -> Answer:
    """Look a search's question up. Of codes that are equally good, the catalog's come first."""
    plan = spec.plan()
    asked = spec._claims(Result(plan.space))[0]
    question = asked.question
    with store_of(catalog).reading() as connection:
        own = {entry.id: entry for entry in _stored(connection, question)}
        stored = claims_on(connection, question.subject)
    fitting = [entry for entry in own.values() if question.admits(entry_facts(entry))]
    fitting += (e for e, facts in _shipped() if e.id not in own and question.admits(facts))
    passing = [entry for entry in fitting if plan.accepts(entry.parameters)]

    def rank(entry: Entry) -> tuple[object, ...]:
        """Of equals, the code that was made for the question comes first."""
        return *plan.rank(entry.parameters), question.is_exceeded_by(entry_facts(entry))

    best = sorted(passing, key=rank)[:MOST_ANSWERS]
    trusted = [Proof(one.claim, one.run) for one in stored if one.is_trusted]
    proofs = Proofs(trusted), bundled_proofs()
    assessments = [_assessed(entry, proofs, asked.problem) for entry in best]
    settling = [*reversed(trusted), *bundled_claims()]
    stronger = None
    if not best:
        exceeding = (entry for entry in fitting if question.is_exceeded_by(entry_facts(entry)))
        stronger = min(exceeding, key=lambda entry: entry.parameters["length"], default=None)
    elif assessments[0].unproven and question.is_exceeded_by(entry_facts(best[0])):
        # It is the answer all the same if the size was given, or a search reached no smaller one.
        value = asked.objective.value_of(entry_facts(best[0]))
        was_sought = any(c.problem == asked.problem and c.value == value for c, _ in settling)
        if "length" in asked.objective.facts and not was_sought:
            stronger = best[0]
    finding = _finding(catalog, asked, settling, {entry.id for entry in passing})
    return Answer(best, assessments, {entry.id for entry in best} - own.keys(), finding, stronger)


@cache
def _shipped() -> list[tuple[Entry, Facts]]:
    return [(entry, entry_facts(entry)) for entry in bundled_codes().values()]


def _stored(connection: Connection, question: Question) -> Iterator[Entry]:
    """The shortest codes that may answer, of every family of the question's subject.

    Codes with just the data that is asked for are read first. Among a large catalog's, those that
    hold more could crowd them out.
    """
    for name in (name for name in FAMILIES if family(name).subject == question.subject):
        if not connection.scalar(_ANY_OF_A_FAMILY, {"family": name}):
            continue
        filters = family(name).filters
        indexed = [c for c in question.conditions if c.fact in filters and c.relation != "divides"]
        where = [f"{filters[c.fact]}{c.relation}{c.number}" for c in indexed]
        data = [f"dimension={c.number}" for c in indexed if c.fact == "dimension"]
        with suppress(InputError):  # A filter refuses a parameter that no code has.
            exact = Selection(connection, Filter(name, None, where + data))
            yield from exact.page("length", _MOST_READ, 0)
            if data:
                larger = Selection(connection, Filter(name, None, where))
                yield from larger.page("length", MOST_ANSWERS, 0)


def _assessed(entry: Entry, proofs: Iterable[Proofs], problem: Problem) -> Assessment:
    """By the catalog's claims and the bundled ones together."""
    facts, twin = entry_facts(entry), bundled_codes().get(entry.id, entry)
    met = [*entry._proofs, *twin._proofs, *(p for some in proofs for p in some.met_by(facts, ()))]
    return assess(entry.family, facts, met, problem)


def _finding(
    catalog: Catalog, asked: Claim, proofs: list[Proof], answers: set[str]
) -> Finding | None:
    """The first run that has covered its space and settled just this problem.

    Its scope is general or the search's own, and if it has codes, one is among the ``answers``.
    """
    for claim, run in proofs:
        is_wide = claim.scope.is_general or claim.scope == asked.scope
        if not (claim.is_settled and is_wide and claim.problem == asked.problem):
            continue
        if isinstance(run, int):
            own = catalog.run(run)
            number, summary, exhausted, ids = run, own.summary, own.exhausted, own.codes
        else:
            line, found = bundled_runs()[str(run)]
            number, summary, exhausted = 0, line["summary"], line["exhausted"]
            ids = [entry.id for entry in found]
        if exhausted and (claim.is_empty or answers.intersection(ids)):
            return Finding(summary, number or None, claim.is_empty)
    return None
