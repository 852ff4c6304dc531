"""The catalog file: opening it safely, transactions, and SQLite's errors in plain words."""

import json
import logging
import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import Connection, Engine, NullPool, QueuePool, create_engine
from sqlalchemy.exc import DBAPIError

from parityforge.base.errors import InputError, ParityforgeError, RunError
from parityforge.db import schema
from parityforge.db.sqlite import access

_log = logging.getLogger(__name__)
_DAMAGE = ("no such table", "no such column", "malformed", "unsupported file format")


class Store:
    """One SQLite file. It is created by the first write; until then it reads as empty."""

    def __init__(self, path: Path, read_only: bool = False) -> None:
        self.path = path
        self.read_only = read_only
        self._file = path.resolve()
        self._current = False
        if os.path.exists(path) and not os.path.isfile(path):
            raise InputError(f"{path} is not a parityforge catalog: it is not a file.")
        if not os.path.isdir(self._file.parent):
            raise InputError(f"The catalog {path} cannot be opened: its folder does not exist.")
        self._mount = access.mount_of(self._file)
        visiting = os.path.exists(self._file) and not access.may_write(self._file)
        self._visitor = access.Visitor(self._file) if visiting else None
        self._engine = self._new_engine()
        with self._plain_errors():
            self._open(create=False)

    def _new_engine(self) -> Engine:
        if self._visitor:
            return create_engine("sqlite://", creator=self.connect, poolclass=NullPool)
        return create_engine(
            "sqlite://", creator=self.connect, poolclass=QueuePool, max_overflow=-1
        )

    def close(self) -> None:
        """Close every connection, which also folds SQLite's log into the file."""
        self._engine.dispose()
        if self._visitor:
            self._visitor.close()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """A consistent view of the catalog."""
        with self._plain_errors():
            if self._open(create=False):
                with self._engine.begin() as connection:
                    connection.exec_driver_sql("BEGIN")
                    yield connection
            else:
                with create_engine("sqlite://", poolclass=NullPool).connect() as empty:
                    schema.metadata.create_all(empty)
                    yield empty

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """A transaction that holds the write lock from its start, so that it cannot lose a race."""
        if self.read_only:
            raise InputError(f"The catalog {self.path} is open read-only.")
        if self._visitor:
            raise InputError(f"The catalog {self.path} cannot be written by this account.")
        with self._plain_errors():
            self._open(create=True)
            with self._engine.begin() as connection:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
                yield connection

    def connect(self) -> sqlite3.Connection:
        """A connection of the driver's own, outside any transaction."""
        if self._visitor:
            return self._visitor.connect()
        return access.connect(self._file, "ro" if self.read_only else "rwc")

    def _open(self, create: bool) -> bool:
        """Whether the file holds a catalog, which is then in today's format."""
        if not self._current and (create or os.path.exists(self._file)):
            with self._engine.begin() as connection:
                connection.exec_driver_sql("BEGIN")
                revision = self._revision(connection)
            if revision is None and not create:
                return False
            if revision != schema.REVISION:
                self._upgrade()
            elif self._mount.networked and not (self.read_only or self._visitor):
                with self._engine.begin() as connection:
                    self._choose_journal(connection)
            self._current = True
        return self._current

    def _revision(self, connection: Connection) -> str | None:
        """The file's format, or None if it is empty. A foreign or newer file is refused."""
        ask = connection.exec_driver_sql
        if ask("PRAGMA application_id").scalar() != schema.APPLICATION_ID:
            # SQLite takes a file of a single byte for an empty database.
            if ask("SELECT 1 FROM sqlite_master").first() or self._file.stat().st_size == 1:
                raise InputError(f"{self.path} is not a parityforge catalog.")
            return None
        revision = str(ask("SELECT version_num FROM alembic_version").scalar())
        if not revision.isdigit() or int(revision) > int(schema.REVISION):
            raise InputError(
                f"The catalog {self.path} has format {revision}, from a newer parityforge than "
                f"this one (format {schema.REVISION}): upgrade parityforge to open it."
            )
        return revision

    def _upgrade(self) -> None:
        """Migrate the file. One that may only be read stays as it is, and a copy is migrated."""
        if self.read_only or self._visitor:
            self.close()
            self._visitor = access.Visitor(self._file, _upgrade_copy)
            self._engine = self._new_engine()
            return
        from parityforge.db.sqlite.upgrade import upgrade

        engine = create_engine("sqlite://", creator=self.connect, poolclass=NullPool)
        with engine.begin() as connection:
            self._choose_journal(connection)
            connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            revision = self._revision(connection)
            if revision != schema.REVISION:  # Else another process was quicker.
                upgrade(connection, self._file, revision)

    def _choose_journal(self, connection: Connection) -> None:
        """The write-ahead log on a local disk; between machines, the slower rollback journal."""
        if not self._mount.shares_locks:
            _log.warning(
                "The catalog %s is on a network file system that shares no locks: use it from one "
                "machine at a time, or move it to a local disk.",
                self.path,
            )
        journal = "DELETE" if self._mount.networked else "WAL"
        deadline = time.monotonic() + access.PATIENCE
        while True:  # SQLite does not wait for the lock that this change needs.
            try:
                connection.exec_driver_sql(f"PRAGMA journal_mode = {journal}")
                return
            except DBAPIError as error:
                if "locked" not in str(error.orig) or time.monotonic() > deadline:
                    raise
                time.sleep(0.02)

    @contextmanager
    def _plain_errors(self) -> Iterator[None]:
        try:
            yield
        except (DBAPIError, sqlite3.Error) as error:
            raise self._explain(getattr(error, "orig", error)) from error
        except json.JSONDecodeError as error:
            raise InputError(f"The catalog {self.path} is damaged: a record is cut.") from error

    def _explain(self, error: BaseException) -> ParityforgeError:
        kind = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if kind == sqlite3.SQLITE_NOTADB:
            return InputError(f"{self.path} is not a parityforge catalog.")
        if kind == sqlite3.SQLITE_CORRUPT or str(error).startswith(_DAMAGE):
            return InputError(f"The catalog {self.path} is damaged: {error}.")
        if kind in (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY):
            purpose = "reading" if self.read_only or self._visitor else "writing"
            return InputError(f"The catalog {self.path} cannot be opened for {purpose}: {error}.")
        if kind in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR):
            cause = "is full" if kind == sqlite3.SQLITE_FULL else "is full or failing"
            return RunError(
                f"The disk of the catalog {self.path} {cause}; all that was saved before is kept."
            )
        return RunError(f"The catalog {self.path} cannot be used: {error}.")


def _upgrade_copy(copy: Path) -> None:
    Store(copy).close()
    for backup in copy.parent.glob("*.bak"):
        backup.unlink()
