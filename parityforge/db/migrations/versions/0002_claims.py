"""Runs get typed claims, in place of the headings of a table's cell, and name their build."""

import json
import re
from typing import Any

import sqlalchemy as sa
from alembic import op

from parityforge.base.wording import counted
from parityforge.db.claims import claim_rows
from parityforge.search.registry import claims_of

revision = "0002"
down_revision = "0001"

_NOTHING_FOUND = re.compile(
    r"No .* has been found, but|Found no code(;| that corrects every)|The search has not found any"
)
"""The first release saved a run's codes more often than its summary, so a kill could leave this."""


def upgrade() -> None:
    """Make each run's claims from its spec and its details, as a run does today."""
    claims = op.create_table(
        "claims",
        sa.Column("run", sa.Integer, sa.ForeignKey("runs.number"), nullable=False),
        sa.Column("place", sa.Integer, nullable=False),
        sa.Column("subject", sa.Text, nullable=False),
        sa.Column("binds_all", sa.Boolean, nullable=False),
        sa.Column("length", sa.Float),
        sa.Column("claim", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("run", "place"),
        sa.Index("claims_by_length", "binds_all", "length"),
        sqlite_with_rowid=False,
    )
    connection, rows = op.get_bind(), []
    for run in connection.execute(sa.text("SELECT * FROM runs")).mappings().all():
        record = {**run, "spec": json.loads(run["spec"]), "details": json.loads(run["details"])}
        if not run["error"]:
            rows += claim_rows(run["number"], claims_of(record))
        if run["ending"] == "partial" and _NOTHING_FOUND.match(run["summary"]):
            _mend_summary(connection, run["number"])
    texts: list[dict[str, Any]] = [row | {"claim": json.dumps(row["claim"])} for row in rows]
    op.bulk_insert(claims, texts)
    with op.batch_alter_table("runs") as batch:
        batch.drop_column("cell")
        batch.add_column(sa.Column("build", sa.Text, nullable=False, server_default=""))
    with op.batch_alter_table("standings", table_kwargs={"sqlite_with_rowid": False}) as batch:
        batch.drop_column("label")


def _mend_summary(connection: sa.Connection, run: int) -> None:
    found = sa.text("SELECT count(*) FROM findings WHERE run = :run")
    if count := connection.scalar(found, {"run": run}):
        change = sa.text("UPDATE runs SET summary = :summary WHERE number = :run")
        connection.execute(
            change, {"run": run, "summary": f"Found {counted(count, 'code')} so far."}
        )
