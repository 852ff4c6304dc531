"""Keeping the claims of runs, and finding those that speak of a code or a subject."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from sqlalchemy import Connection, SelectBase, delete, insert, select

from parityforge.base.content import JsonObject
from parityforge.claims.claim import Claim, Proof, Proofs
from parityforge.claims.question import Facts
from parityforge.db.schema import as_text, claims, findings, runs

BUNDLED = "the bundled records"
"""The source of the runs that ship with the package."""

TRUSTED = ("", BUNDLED)
"""The sources of the runs whose claims we repeat: this catalog, and the bundled records."""


class StoredClaim(NamedTuple):
    """A claim with the run that made it."""

    claim: Claim
    run: int
    search: str
    source: str

    @property
    def is_trusted(self) -> bool:
        """Whether a run was made in this catalog or ships with the package.

        The claims of a run imported from another catalog are shown, but never used as proofs.
        """
        return self.source in TRUSTED


def claim_rows(run: int, made: Iterable[Claim]) -> list[JsonObject]:
    """A run's rows in the table of claims."""
    return [
        {
            "run": run,
            "place": place,
            "subject": claim.question.subject,
            "binds_all": claim.ranks and claim.scope.is_general,
            "length": claim.length,
            "claim": claim.to_json(),
        }
        for place, claim in enumerate(made)
    ]


def store_claims(connection: Connection, run: int, made: Iterable[Claim]) -> None:
    """Replace the claims of a run."""
    connection.execute(delete(claims).where(claims.c.run == run))
    if rows := claim_rows(run, made):
        connection.execute(insert(claims), rows)


def claims_of_run(connection: Connection, run: int) -> list[Claim]:
    """A run's claims. The first is about the problem that the run was asked to solve."""
    query = select(as_text(claims.c.claim)).where(claims.c.run == run).order_by(claims.c.place)
    return [_parsed(stored) for stored in connection.scalars(query)]


def claims_on(connection: Connection, subject: str) -> list[StoredClaim]:
    """Every claim about one kind of code, by run and in each run's own order."""
    about = as_text(claims.c.claim), runs.c.number, runs.c.family, runs.c.source
    query = select(*about).join(runs).where(claims.c.subject == subject)
    rows = connection.execute(query.order_by(claims.c.run, claims.c.place))
    return [StoredClaim(_parsed(stored), *run) for stored, *run in rows]


def finders_of(connection: Connection, numbers: Sequence[int] | SelectBase) -> dict[int, set[int]]:
    """For codes by row number, listed or selected, the runs that found them."""
    found: dict[int, set[int]] = defaultdict(set)
    query = select(findings.c.code, findings.c.run).where(findings.c.code.in_(numbers))
    for code, run in connection.execute(query):
        found[code].add(run)
    return found


def proofs_about(connection: Connection, facts: Mapping[int, Facts]) -> dict[int, list[Proof]]:
    """For codes by row number, the claims of trusted runs whose bounds they meet."""
    stored = select(claims.c.run, as_text(claims.c.claim)).join(runs)
    trusted = stored.where(runs.c.source.in_(TRUSTED))
    lengths = {own["length"] for own in facts.values() if "length" in own}
    at_length = claims.c.length.in_(lengths) | claims.c.length.is_(None)
    its_runs = select(findings.c.run).where(findings.c.code.in_(facts))
    rows = (
        *connection.execute(trusted.where(claims.c.binds_all, at_length)),
        *connection.execute(trusted.where(~claims.c.binds_all, claims.c.run.in_(its_runs))),
    )
    proofs = Proofs(Proof(_parsed(text), run) for run, text in rows)
    finders = finders_of(connection, list(facts)) if rows else defaultdict(set)
    return {number: proofs.met_by(own, finders[number]) for number, own in facts.items()}


@lru_cache(maxsize=8192)
def _parsed(text: str) -> Claim:
    """A stored claim, cached since every table and job page reads all those on its subject."""
    return Claim.from_json(json.loads(text))
