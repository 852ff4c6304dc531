"""The writing side of a run. Its coordinator holds the one journal that may change it."""

import math
import os
import secrets
import time
import uuid
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from sqlalchemy import Connection, bindparam, delete, func, insert, select, update
from sqlalchemy.dialects.sqlite import insert as upsert

from parityforge.base.command_line import plugin_record
from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError, RunError
from parityforge.base.version import VERSION, build
from parityforge.claims.claim import Claim
from parityforge.db.claims import store_claims
from parityforge.db.entries import Checked, store_code
from parityforge.db.ownership import describe_owner, held_tokens
from parityforge.db.runs import WITHOUT_TALLY, run_row, state_of
from parityforge.db.schema import claims, findings, runs, units
from parityforge.db.sqlite.store import Store

if TYPE_CHECKING:
    from parityforge.search.plan import Plan
    from parityforge.search.spec import Spec

Key = tuple[int, ...]
"""A unit's place in the order of absorbing."""


class OpenUnit(NamedTuple):
    """A unit that is not done yet, or, with a ``result``, one that waits to be absorbed."""

    task: Json
    share: float
    result: Json = None


class Finding(NamedTuple):
    """A checked code, and its sort key within the run."""

    checked: Checked
    rank: Sequence[float]


@dataclass
class Checkpoint:
    """All that a run needs to go on."""

    tally: JsonObject
    open_units: dict[Key, OpenUnit]
    roots_drawn: int
    units_done: int
    share_done: float
    seconds: float
    time_budget: float | None
    unsettled: bool
    """It last stopped before the check of a candidate had settled."""

    @property
    def time_left(self) -> float | None:
        """The seconds until the time limit, if there is one."""
        return max(0.0, self.time_budget - self.seconds) if self.time_budget else None


def new_run(spec: "Spec", plan: "Plan") -> JsonObject:
    """The record of a run that has done nothing yet and has no owner."""
    return {
        "uuid": uuid.uuid4().hex,
        "source": "",
        "started": time.time(),
        "heartbeat": 0.0,
        "family": spec.family,
        "spec": spec.arguments(),
        "digest": spec.digest(),
        "state": "interrupted",
        "owner": None,
        "queued": False,
        "cancel_requested": False,
        **_beginning(spec, plan),
    }


def _beginning(spec: "Spec", plan: "Plan") -> JsonObject:
    return {
        "version": VERSION,
        "build": build(),
        "plan_version": plan.version,
        "space": plan.space,
        "time_budget": spec.time_limit or plan.default_time_limit,
        "ending": "partial",
        "exhausted": False,
        "summary": "",
        "details": plugin_record(plan.plugin),
        "error": "",
        "seconds": 0.0,
        "units_done": 0,
        "share_done": 0.0,
        "roots_drawn": 0,
        "tally": plan.new_tally(),
    }


class Journal:
    """The right to write one run, from `begin` or `take_over`. Leaving its block gives it up."""

    def __init__(self, store: Store, number: int, token: str | None = None) -> None:
        self.store = store
        self.number = number
        self.token = token or secrets.token_hex(8)
        held_tokens.add(self.token)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        held_tokens.discard(self.token)

    @classmethod
    def begin(cls, store: Store, spec: "Spec", plan: "Plan") -> Self:
        """Record a new run, owned by this process."""
        record = new_run(spec, plan)
        with store.writing() as connection:
            journal = cls(store, connection.execute(insert(runs), record).lastrowid)
            journal._update(connection, journal._claim())
        return journal

    @classmethod
    def take_over(
        cls,
        store: Store,
        number: int,
        spec: "Spec",
        plan: "Plan",
        time_limit: float | None = None,
        restart: bool = False,
    ) -> Self:
        """Own a run that has stopped, to search for ``time_limit`` more seconds.

        Without one it keeps its own limit, and gets that much time again if it had used it up.
        """
        with store.writing() as connection:
            row = run_row(connection, number)
            if state_of(row, store.path) == "running":
                raise InputError(f"Run {number} is still running, in process {row.owner['pid']}.")
            if not row.plan_version and not restart:
                raise InputError(f"Run {number} is a record without its progress: add --restart.")
            if row.plan_version != plan.version and not restart:
                raise InputError(
                    f"Run {number} was cut into units as {row.plan_version} and this version cuts "
                    f"it as {plan.version}, so it can only begin again: add --restart."
                )
            changes = {"seconds": row.seconds, "time_budget": row.time_budget}
            if build() not in row.build:
                changes["build"] = f"{row.build or row.version}, then {build()}"
            if restart:
                changes = _beginning(spec, plan) | {"source": ""}
                for table in (units, findings, claims):
                    connection.execute(delete(table).where(table.c.run == number))
            elif time_limit is None and row.seconds >= (row.time_budget or math.inf):
                time_limit = spec.time_limit or plan.default_time_limit or math.inf
            if time_limit is not None:
                budget = changes["seconds"] + time_limit
                changes["time_budget"] = None if math.isinf(budget) else budget
            journal = cls(store, number)
            journal._update(connection, changes | journal._claim())
        return journal

    def checkpoint(self) -> Checkpoint:
        """The run as it was last saved."""
        with self.store.reading() as connection:
            row = connection.execute(select(runs).where(runs.c.number == self.number)).one()
            open_units = {
                tuple(map(int, unit.key.split("."))): OpenUnit(unit.task, unit.share, unit.result)
                for unit in connection.execute(select(units).where(units.c.run == self.number))
            }
        counters = (row.roots_drawn, row.units_done, row.share_done, row.seconds, row.time_budget)
        return Checkpoint(row.tally, open_units, *counters, "unsettled" in row.details)

    def save(
        self,
        values: JsonObject,
        changed_units: Mapping[Key, OpenUnit | None] | None = None,
        found: Sequence[Finding] = (),
    ) -> bool:
        """In one transaction, store columns of the run, its units (None: closed) and its codes.

        Return whether someone has asked to cancel the run.
        """
        with self._writing() as (connection, cancel_requested):
            self._update(connection, values | {"heartbeat": time.time()})
            self._save_units(connection, changed_units or {})
            self._save_findings(connection, found, provisional=False)
        return cancel_requested

    def end(self, values: JsonObject, harvest: Sequence[Finding] | None) -> None:
        """Give the run up, with its last state. A harvest replaces the one before it."""
        with self._writing() as (connection, _):
            self._update(connection, values | {"owner": None, "ticket": None, "queued": False})
            complete = values.get("ending", "partial") != "partial"
            if complete:
                connection.execute(delete(units).where(units.c.run == self.number))
            if harvest is not None:
                earlier = (findings.c.run == self.number) & findings.c.provisional
                connection.execute(delete(findings).where(earlier))
                self._save_findings(connection, harvest, provisional=not complete)

    def enqueue(self, pid: int) -> None:
        """Pass the run to another process, which is to wait until `is_first_in_queue`."""
        with self._writing() as (connection, _):
            last = connection.scalar(select(func.max(runs.c.ticket))) or 0
            owner = describe_owner(self.token, pid, self.store.path)
            self._update(connection, {"owner": owner, "ticket": last + 1, "queued": True})

    def is_first_in_queue(self) -> bool:
        """Whether every run that was queued before this one has stopped."""
        with self.store.reading() as connection:
            ticket = run_row(connection, self.number).ticket or 0
            earlier = connection.execute(WITHOUT_TALLY.where(runs.c.ticket < ticket)).all()
        return all(state_of(row, self.store.path) != "running" for row in earlier)

    def _claim(self) -> JsonObject:
        owner = describe_owner(self.token, os.getpid(), self.store.path)
        return {
            "state": "running",
            "owner": owner,
            "heartbeat": time.time(),
            "error": "",
            "cancel_requested": False,
            "queued": False,
            "ticket": None,
            "rate": None,
            "seconds_left": None,
        }

    @contextmanager
    def _writing(self) -> Iterator[tuple[Connection, bool]]:
        mine = select(runs.c.owner, runs.c.cancel_requested).where(runs.c.number == self.number)
        with self.store.writing() as connection:
            owner, cancel_requested = connection.execute(mine).one()
            if owner is None or owner["token"] != self.token:
                raise RunError(f"Another process has taken run {self.number} over.")
            yield connection, cancel_requested

    def _update(self, connection: Connection, values: JsonObject) -> None:
        """The ``claims`` among the values replace the run's; the others are its columns."""
        columns = dict(values)
        made: Sequence[Claim] | None = columns.pop("claims", None)
        connection.execute(update(runs).where(runs.c.number == self.number), columns)
        if made is not None:
            store_claims(connection, self.number, made)

    def _save_units(self, connection: Connection, changed: Mapping[Key, OpenUnit | None]) -> None:
        closed: list[dict[str, Any]] = []
        opened: list[dict[str, Any]] = []
        for key, unit in changed.items():
            place = {"run": self.number, "key": ".".join(map(str, key))}
            closed.append(place)
            if unit is not None:
                opened.append(place | unit._asdict())
        if closed:
            same = (units.c.run == bindparam("run")) & (units.c.key == bindparam("key"))
            connection.execute(delete(units).where(same), closed)
        if opened:
            connection.execute(insert(units), opened)

    def _save_findings(
        self, connection: Connection, found: Sequence[Finding], provisional: bool
    ) -> None:
        for checked, rank in found:
            link = {"run": self.number, "code": store_code(connection, checked)}
            if not provisional:  # A code that was provisional takes its true place in the order.
                connection.execute(delete(findings).filter_by(**link, provisional=True))
            row = link | {"provisional": provisional, "rank": [float(part) for part in rank]}
            connection.execute(upsert(findings).on_conflict_do_nothing(), row)


def queue_length(store: Store) -> int:
    """How many runs of the queue are working or waiting."""
    with store.reading() as connection:
        rows = connection.execute(WITHOUT_TALLY.where(runs.c.ticket.is_not(None))).all()
    return sum(state_of(row, store.path) == "running" for row in rows)
