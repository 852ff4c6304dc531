"""The catalog: checked codes, and the runs that found them, in one SQLite file."""

import os
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Self, TypeAlias

from sqlalchemy import func, select, update

from parityforge.base.errors import InputError
from parityforge.base.files import catalog_file
from parityforge.db import schema
from parityforge.db.entries import CHECK_SECONDS, Checked, Entry, entries_at, store_code
from parityforge.db.query import Filter, Selection, find_entry
from parityforge.db.runs import WITHOUT_TALLY, Run, run_of, run_row, state_of
from parityforge.db.sqlite.store import Store

if TYPE_CHECKING:
    from parityforge.constructions.code import Code

CatalogPath: TypeAlias = str | os.PathLike[str] | None


class Catalog:
    """A catalog file: ``path``, else ``PARITYFORGE_CATALOG``, else ./parityforge.db.

    The first write creates it. Any number of processes and threads may use it at once.
    """

    def __init__(self, path: CatalogPath = None, *, read_only: bool = False) -> None:
        self.path = catalog_file(path)
        self._store = Store(self.path, read_only)

    def close(self) -> None:
        """Let go of the file, so that it can be copied or moved by itself."""
        self._store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def add(
        self,
        code: "Code",
        *,
        name: str = "",
        note: str = "",
        time_limit: float | None = CHECK_SECONDS,
    ) -> Entry:
        """Check a code and keep it. One that fails its check is a `CheckError`."""
        parameters = code.check(time_limit).require()
        return store_checked(self, [Checked(code, parameters, {"how": "added"}, name, note)])[0]

    def get(self, id: str) -> Entry:
        """The code with this id, or with any prefix of it that no other code has."""
        with self._store.reading() as connection:
            return find_entry(connection, id)

    def codes(
        self,
        *,
        family: str | None = None,
        run: int | None = None,
        where: str | Sequence[str] = (),
        sort: str = "added",
        limit: int | None = None,
        offset: int = 0,
    ) -> list[Entry]:
        """The codes that meet conditions such as ``"length=24"`` and ``"d1>=4"``.

        ``sort`` is a parameter's name, ``added``, ``id`` or ``family``; a leading ``-`` reverses.
        """
        with selecting(self, family, run, where) as selection:
            return selection.page(sort, limit, offset)

    def count(
        self, *, family: str | None = None, run: int | None = None, where: str | Sequence[str] = ()
    ) -> int:
        """The number of codes that `codes` would give."""
        with selecting(self, family, run, where) as selection:
            return selection.count()

    def run(self, number: int, *, with_codes: bool = True) -> Run:
        """One run as it stands now."""
        with self._store.reading() as connection:
            return run_of(connection, run_row(connection, number), self.path, with_codes)

    def runs(
        self,
        *,
        code: str | None = None,
        limit: int | None = None,
        offset: int = 0,
        with_codes: bool = True,
    ) -> list[Run]:
        """The runs, newest first: all of them, or those that found the code with this id."""
        query = WITHOUT_TALLY.order_by(schema.runs.c.number.desc()).limit(limit).offset(offset)
        with self._store.reading() as connection:
            if code is not None:
                its_id = schema.codes.c.id == find_entry(connection, code).id
                finders = select(schema.findings.c.run).join(schema.codes).where(its_id)
                query = query.where(schema.runs.c.number.in_(finders))
            rows = connection.execute(query).all()
            return [run_of(connection, row, self.path, with_codes) for row in rows]

    def cancel(self, number: int, *, wait: float = 10.0) -> Run:
        """Stop a run, whichever process holds it, and wait some seconds for it. It can resume."""
        if self.run(number, with_codes=False).state == "finished":
            raise InputError(f"Run {number} has already finished.")
        with self._store.writing() as connection:
            state = state_of(run_row(connection, number), self.path)
            change = update(schema.runs).where(schema.runs.c.number == number)
            if state == "running":
                connection.execute(change.values(cancel_requested=True))
            elif state == "interrupted":
                connection.execute(change.values(state="cancelled", owner=None, ticket=None))
        deadline = time.monotonic() + wait
        while time.monotonic() < deadline and self.run(number, with_codes=False).state == "running":
            time.sleep(0.05)
        return self.run(number)


def store_of(catalog: Catalog) -> Store:
    """A catalog's file, for the rest of the package."""
    return catalog._store


def store_checked(catalog: Catalog, batch: Iterable[Checked]) -> list[Entry]:
    """Keep codes that have passed the checkers, all of them or none."""
    with store_of(catalog).writing() as connection:
        return entries_at(connection, [store_code(connection, checked) for checked in batch])


def own_runs(catalog: Catalog, digest: str, plan_version: str) -> list[Run]:
    """This catalog's own runs of one spec and plan version, newest first."""
    same = WITHOUT_TALLY.filter_by(digest=digest, plan_version=plan_version, source="")
    with store_of(catalog).reading() as connection:
        rows = connection.execute(same.order_by(schema.runs.c.number.desc())).all()
        return [run_of(connection, row, catalog.path, with_codes=False) for row in rows]


def count_runs(catalog: Catalog) -> int:
    """How many runs there are."""
    with store_of(catalog).reading() as connection:
        return connection.execute(select(func.count()).select_from(schema.runs)).scalar_one()


@contextmanager
def selecting(
    catalog: Catalog, family: str | None, run: int | None, where: str | Sequence[str]
) -> Iterator[Selection]:
    """The codes that meet a filter, for those who want both a page and the total."""
    with store_of(catalog).reading() as connection:
        conditions = [where] if isinstance(where, str) else where
        yield Selection(connection, Filter(family, run, conditions))
