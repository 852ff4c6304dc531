"""Taking in another catalog. Its codes are checked again; its runs are marked as imported."""

import os
import sqlite3
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, Row, insert, select

from parityforge.base.errors import InputError
from parityforge.db.audit import Fault, recheck, walk
from parityforge.db.catalog import Catalog, store_checked, store_of
from parityforge.db.claims import claims_of_run, store_claims
from parityforge.db.entries import CHECK_SECONDS, Checked
from parityforge.db.schema import codes, findings, runs, units
from parityforge.db.sqlite.access import copy_catalog

_SQLITE_HEADER = b"SQLite format 3\0"


@dataclass
class Merged:
    """What a merge did."""

    codes: list[str] = field(default_factory=list)
    """The ids of the codes that passed, new or not."""
    new_codes: int = 0
    new_runs: int = 0
    faults: list[Fault] = field(default_factory=list)
    """The codes that failed their check. They and the runs that found them were left out."""


def is_sqlite_file(path: str | os.PathLike[str]) -> bool:
    """Whether a file has SQLite's header. False for a pipe, which reading would consume."""
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return False
    with open(path, "rb") as stream:
        return stream.read(len(_SQLITE_HEADER)) == _SQLITE_HEADER


def merge_catalog(
    catalog: Catalog,
    path: str | os.PathLike[str],
    *,
    time_limit: float | None = CHECK_SECONDS,
    progress: Callable[[int, int], None] | None = None,
) -> Merged:
    """Add the codes and runs of the catalog at ``path``, which is only read. Safe to repeat."""
    merged, before = Merged(), catalog.count()
    with snapshot(path) as other:
        for page in walk(other, progress):
            results = [recheck(entry, time_limit) for entry in page]
            merged.faults += [result for result in results if isinstance(result, Fault)]
            passed = [result for result in results if isinstance(result, Checked)]
            merged.codes += [entry.id for entry in store_checked(catalog, passed)]
        refused = {fault.id for fault in merged.faults}
        with store_of(other).reading() as theirs:
            for run in theirs.execute(select(runs).order_by(runs.c.number)).all():
                with store_of(catalog).writing() as ours:
                    merged.new_runs += _copy_run(run, theirs, ours, Path(path).name, refused)
    merged.new_codes = catalog.count() - before
    return merged


@contextmanager
def snapshot(path: str | os.PathLike[str]) -> Iterator[Catalog]:
    """A private copy of a catalog, which can be migrated while the original stays as it is."""
    if not is_sqlite_file(path):
        raise InputError(f"{path} is not a parityforge catalog.")
    with tempfile.TemporaryDirectory(prefix="parityforge-") as folder:
        copy = Path(folder, Path(path).name)
        try:
            copy_catalog(Path(path).resolve(), copy)
            with Catalog(copy) as catalog:
                yield catalog
        except sqlite3.Error as error:
            raise InputError(f"The catalog {path} cannot be read: {error}.") from error
        except InputError as error:
            raise InputError(str(error).replace(str(copy), str(path))) from error


def _copy_run(
    run: Row[Any], theirs: Connection, ours: Connection, source: str, refused: set[str]
) -> bool:
    found = theirs.execute(
        select(codes.c.id, findings.c.provisional, findings.c.rank)
        .select_from(findings.join(codes))
        .where(findings.c.run == run.number)
        .order_by(findings.c.number)
    ).all()
    known = ours.scalar(select(runs.c.number).where(runs.c.uuid == run.uuid))
    if known is not None or any(code_id in refused for code_id, _, _ in found):
        return False
    record = run._asdict() | {"source": run.source or source, "owner": None, "ticket": None}
    number = ours.execute(insert(runs), record | {"number": None}).lastrowid
    store_claims(ours, number, claims_of_run(theirs, run.number))
    for unit in theirs.execute(select(units).where(units.c.run == run.number)):
        ours.execute(insert(units), unit._asdict() | {"run": number})
    for code_id, provisional, rank in found:
        code = ours.scalar(select(codes.c.number).where(codes.c.id == code_id))
        link = {"run": number, "code": code, "provisional": provisional, "rank": rank}
        ours.execute(insert(findings), link)
    return True
