"""Recording that the claim of a run has been confirmed."""

from sqlalchemy import Connection, update

from parityforge.db.catalog import Catalog, store_of
from parityforge.db.runs import Evidence, run_row
from parityforge.db.schema import runs


def mark_run(catalog: Catalog, number: int, evidence: Evidence) -> None:
    """Record how a run's claim was confirmed, once the check has passed."""
    with store_of(catalog).writing() as connection:
        store_mark(connection, number, evidence)


def store_mark(connection: Connection, number: int, evidence: Evidence) -> None:
    """Record a run's evidence, unless it is already certified.

    Only a complete run is marked, since the search would overwrite the record of any other.
    """
    row = run_row(connection, number)
    if row.ending != "partial" and row.exhausted and row.details.get("evidence") != "certified":
        details = row.details | {"evidence": evidence}
        connection.execute(update(runs).where(runs.c.number == number), {"details": details})
