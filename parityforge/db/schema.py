"""The catalog's tables as they are today. A change here needs a migration and a new `REVISION`."""

import json
from typing import Any

from sqlalchemy import (
    Boolean,
    Column,
    ColumnElement,
    Dialect,
    Float,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
    TypeDecorator,
    type_coerce,
)

from parityforge.base.content import Json

REVISION = "0002"
APPLICATION_ID = 0x50467267
"""The mark in the SQLite header of every catalog: "PFrg"."""


class _JsonText(TypeDecorator[Json]):
    """JSON in a TEXT column. In a column declared JSON, SQLite rounds a bare integer past 2**63."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: Json, dialect: Dialect) -> str:
        return json.dumps(value, separators=(",", ":"), allow_nan=False)

    def process_result_value(self, value: str | None, dialect: Dialect) -> Json:
        return json.loads(value or "null")


MOST_VALUES = 900
"""In one list of a statement. Before 3.32, SQLite binds at most 999 in all."""

metadata = MetaData()

codes = Table(
    "codes",
    metadata,
    Column("number", Integer, primary_key=True),
    Column("id", Text, nullable=False),
    Column("family", Text, nullable=False),
    Column("field", Integer, nullable=False),
    Column("polynomial", _JsonText, nullable=False),
    Column("added", Float, nullable=False),
    Column("name", Text, nullable=False),
    Column("note", Text, nullable=False),
    Column("origin", _JsonText, nullable=False),
    Column("parameters", _JsonText, nullable=False),
    Column("definition", _JsonText, nullable=False),
    Index("codes_by_id", "id", unique=True),
    Index("codes_by_family", "family"),
)

# Each number among a code's parameters, for filtering and sorting. An exact value is both bounds.
properties = Table(
    "properties",
    metadata,
    Column("code", ForeignKey("codes.number"), primary_key=True),
    Column("name", Text, primary_key=True),
    Column("lower", Float),
    Column("upper", Float),
    Index("properties_by_value", "name", "lower", "code", "upper"),
    sqlite_with_rowid=False,
)

# The best code in each cell of a family's tables.
standings = Table(
    "standings",
    metadata,
    Column("family", Text, primary_key=True),
    Column("table_name", Text, primary_key=True),
    Column("row_name", Text, primary_key=True),
    Column("column_name", Text, primary_key=True),
    Column("code", ForeignKey("codes.number"), nullable=False),
    Column("merit", Float, nullable=False),
    sqlite_with_rowid=False,
)

runs = Table(
    "runs",
    metadata,
    Column("number", Integer, primary_key=True),
    Column("uuid", Text, nullable=False),  # The run's identity from catalog to catalog.
    Column("source", Text, nullable=False),  # Where it was imported from; empty if it ran here.
    Column("family", Text, nullable=False),
    Column("spec", _JsonText, nullable=False),
    Column("digest", Text, nullable=False),
    Column("version", Text, nullable=False),
    Column("plan_version", Text, nullable=False),
    Column("space", Text, nullable=False),
    Column("started", Float, nullable=False),
    Column("state", Text, nullable=False),
    Column("owner", _JsonText, nullable=False),
    Column("heartbeat", Float, nullable=False),
    Column("ticket", Integer),  # A place in the service's queue.
    Column("queued", Boolean, nullable=False),
    Column("cancel_requested", Boolean, nullable=False),
    Column("ending", Text, nullable=False),
    Column("exhausted", Boolean, nullable=False),
    Column("summary", Text, nullable=False),
    Column("details", _JsonText, nullable=False),
    Column("error", Text, nullable=False),
    Column("seconds", Float, nullable=False),
    Column("time_budget", Float),  # The value of `seconds` at which to stop.
    Column("units_done", Integer, nullable=False),
    Column("share_done", Float, nullable=False),
    Column("rate", Float),
    Column("seconds_left", Float),
    Column("roots_drawn", Integer, nullable=False),
    Column("tally", _JsonText, nullable=False),
    Column("build", Text, nullable=False, server_default=""),
    Index("runs_by_uuid", "uuid", unique=True),
    Index("runs_by_digest", "digest"),
)

# A run's open units: those not yet done, and those whose result waits for an earlier unit.
units = Table(
    "units",
    metadata,
    Column("run", ForeignKey("runs.number"), primary_key=True),
    Column("key", Text, primary_key=True),
    Column("share", Float, nullable=False),
    Column("task", _JsonText, nullable=False),
    Column("result", _JsonText, nullable=False),
)

# The codes that a run found. A provisional one is only the best so far, and may be replaced.
findings = Table(
    "findings",
    metadata,
    Column("number", Integer, primary_key=True),
    Column("run", ForeignKey("runs.number"), nullable=False),
    Column("code", ForeignKey("codes.number"), nullable=False),
    Column("provisional", Boolean, nullable=False),
    Column("rank", _JsonText, nullable=False),
    Index("findings_by_run", "run", "code", unique=True),
    Index("findings_by_code", "code"),
)

# What each run claims, as `Claim.to_json`. The other columns repeat parts of it, for look-ups.
claims = Table(
    "claims",
    metadata,
    Column("run", ForeignKey("runs.number"), primary_key=True),
    Column("place", Integer, primary_key=True),  # The first is for the problem that was asked.
    Column("subject", Text, nullable=False),
    Column("binds_all", Boolean, nullable=False),  # Any code may be best by it, not only the run's.
    Column("length", Float),  # That of the codes that meet its bound, if it fixes one.
    Column("claim", _JsonText, nullable=False),
    Index("claims_by_length", "binds_all", "length"),
    sqlite_with_rowid=False,
)


def as_text(column: ColumnElement[Any]) -> ColumnElement[str]:
    """A column of JSON, selected without parsing it."""
    return type_coerce(column, Text).label(column.key)
