"""Runs as users see them."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, TypeAlias

from sqlalchemy import Connection, Row, func, select

from parityforge.base.command_line import command_line
from parityforge.base.content import JsonObject
from parityforge.base.errors import NotFoundError
from parityforge.claims.claim import Claim
from parityforge.db.claims import claims_of_run
from parityforge.db.schema import codes, findings, runs

State: TypeAlias = Literal["running", "finished", "interrupted", "cancelled", "failed"]
Evidence: TypeAlias = Literal["certified", "two searches", "one search"]

WITHOUT_TALLY = select(*(column for column in runs.c if column.name != "tally"))

_NEARLY_ALL = 0.999
"""The shares of units are estimates, so their sum may reach 1 before the end."""


@dataclass(frozen=True)
class Run:
    """A snapshot of one search."""

    number: int
    state: State
    queued: bool
    """It is running, but waits for its turn in the service's queue."""
    family: str
    spec: JsonObject
    space: str
    exhausted: bool
    """All of ``space`` was covered: only then is a count exact or an empty result a proof."""
    complete: bool
    """It ended by itself, so there is nothing to resume."""
    codes: list[str]
    """Ids, best first."""
    code_count: int
    summary: str
    details: JsonObject
    """The family's own results, such as ``count`` and ``classes``."""
    error: str
    seconds: float
    """The time spent searching, over all resumes."""
    units: int
    progress: float | None
    """The estimated part of the search that is done, or None if unknown. 1 only if complete."""
    rate: float | None
    """Units a second, while it runs."""
    seconds_left: float | None
    started: float
    """Seconds since 1970."""
    version: str
    source: str
    """Where it was imported from. The claims of such a run were not proven here."""
    reused: bool = False
    """The search was not done again, because this run had completed it before."""
    build: str = ""
    """The version with a hash of its sources, and that of any other build which resumed it.

    It is empty for a bundled run, and for one from a catalog that did not record it.
    """
    _claims: tuple[Claim, ...] = field(default=(), init=False, repr=False)
    """They are read together with ``codes``."""

    @property
    def command(self) -> str:
        """The command that does this search."""
        return command_line(f"search {self.family}", self.spec, self.details.get("plugin"))

    @property
    def timed_out(self) -> bool:
        """It is ``finished`` only because it reached its time limit."""
        return self.state == "finished" and not self.complete

    @property
    def evidence(self) -> Evidence | None:
        """How far the claim of an exhausted run has been confirmed, by ``parityforge certify``."""
        return self.details.get("evidence", "one search") if self.exhausted else None

    def to_json(self) -> JsonObject:
        """What ``--json`` prints."""
        fields = asdict(replace(self))
        own = {"run": fields.pop("number"), "command": self.command}
        del fields["details"], fields["_claims"]
        fields |= {"timed_out": self.timed_out, "evidence": self.evidence}
        fields["claims"] = [claim.to_json() for claim in self._claims]
        return {**own, **self.details, **fields, **own}


def run_row(connection: Connection, number: int) -> Row[Any]:
    """A run's record, or an `InputError`."""
    row = None
    if 0 < number < 2**63:
        row = connection.execute(WITHOUT_TALLY.where(runs.c.number == number)).first()
    if row is None:
        raise NotFoundError(f"The catalog has no run {number}: `parityforge runs` lists them.")
    return row


def state_of(row: Row[Any], catalog: Path) -> State:
    """The stored state, except that a run whose coordinator has died is interrupted."""
    state: State = row.state
    if state == "running":
        from parityforge.db.ownership import is_alive

        if not is_alive(row.owner, row.heartbeat, catalog):
            return "interrupted"
    return state


def run_of(connection: Connection, row: Row[Any], catalog: Path, with_codes: bool = True) -> Run:
    """The snapshot of a run's record."""
    state = state_of(row, catalog)
    live, complete = state == "running", row.ending != "partial"
    its_own = findings.c.run == row.number
    code_count = connection.execute(select(func.count()).where(its_own)).scalar_one()
    run = Run(
        number=row.number,
        state=state,
        queued=live and row.queued,
        family=row.family,
        spec=row.spec,
        space=row.space,
        exhausted=row.exhausted,
        complete=complete,
        codes=_code_ids(connection, row.number) if with_codes else [],
        code_count=code_count,
        summary=row.summary,
        details=row.details,
        error=row.error,
        seconds=round(row.seconds, 3),
        units=row.units_done,
        progress=1.0 if complete else min(row.share_done, _NEARLY_ALL) or None,
        rate=row.rate if live else None,
        seconds_left=row.seconds_left if live else None,
        started=row.started,
        version=row.version,
        source=row.source,
        build=row.build,
    )
    return _with_claims(run, claims_of_run(connection, row.number)) if with_codes else run


def resume_command(run: Run) -> str:
    """The command that goes on with a run."""
    return command_line(f"resume {run.number}", {}, run.details.get("plugin"))


def as_reused(run: Run) -> Run:
    """The same run, as the answer to a search that was not done again."""
    return _with_claims(replace(run, reused=True), run._claims)


def _with_claims(run: Run, claims: Sequence[Claim]) -> Run:
    """The constructor of a run is public, and claims are not."""
    object.__setattr__(run, "_claims", tuple(claims))
    return run


def _code_ids(connection: Connection, number: int) -> list[str]:
    rows: Sequence[Any] = connection.execute(
        select(findings.c.rank, findings.c.number, codes.c.id)
        .join(codes)
        .where(findings.c.run == number)
    ).all()
    return [code_id for _, _, code_id in sorted(map(tuple, rows))]
