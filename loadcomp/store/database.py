"""Connections and transactions, and their failures put into words."""

import errno
import re
import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from sqlalchemy import URL, Connection, Engine, NullPool, Table, create_engine, func, inspect, select, text
from sqlalchemy.exc import ArgumentError, DBAPIError, StatementError

from loadcomp.store import schema
from loadcomp.store.location import URL_FORM, Location
from loadcomp.store.records import StoreError

PATIENCE_S = 30
_WRITERS_LOCK = int.from_bytes(b"loadcomp")

_FULL = "the disk is full. Free some space and try again"
_READ_ONLY = "it can't be opened or written. Check the folder's permissions, or set LOADCOMP_HOME to another"
_DAMAGED = "it is damaged. Start loadcomp again: it keeps the file aside and goes back to the last backup"
_CAUSES = {
    sqlite3.SQLITE_FULL: _FULL,
    sqlite3.SQLITE_IOERR: "the disk failed to read or write it, and may be full. Check the disk",
    sqlite3.SQLITE_READONLY: _READ_ONLY,
    sqlite3.SQLITE_CANTOPEN: _READ_ONLY,
    sqlite3.SQLITE_BUSY: "another program keeps it locked. Close that program and try again",
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_NOTADB: _DAMAGED,
}


class Database:
    """One database. Writers take turns; a reader sees one consistent state. Safe to share between threads."""

    def __init__(self, location: Location) -> None:
        self.location = location
        self._engine = _file_engine(location.file) if location.file else _server_engine(location)

    @classmethod
    def of_file(cls, file: Path) -> "Database":
        return cls(Location(str(file), file.parent, file))

    def close(self) -> None:
        self._engine.dispose()

    def reading(self) -> AbstractContextManager[Connection]:
        return self._transaction("BEGIN", "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")

    def writing(self) -> AbstractContextManager[Connection]:
        """A transaction that is on the disk, whole, when the block ends; or else left no trace."""
        return self._transaction("BEGIN IMMEDIATE", f"SELECT pg_advisory_xact_lock({_WRITERS_LOCK})")

    @contextmanager
    def _transaction(self, on_file: str, on_server: str) -> Iterator[Connection]:
        with explained(self.location.label), self._engine.begin() as connection:
            if not self.location.file:
                connection.exec_driver_sql(f"SET LOCAL lock_timeout = '{PATIENCE_S}s'")
            connection.exec_driver_sql(on_file if self.location.file else on_server)
            yield connection

    def version(self) -> str | None:
        """The schema's version; None for an empty database. One that this program can't use is refused."""
        with self.reading() as connection:
            return self._version(connection)

    def upgrade(self) -> None:
        from loadcomp.store.migrations import upgrade

        with self.writing() as connection:
            if self._version(connection) != schema.VERSION:
                upgrade(connection)

    def _version(self, connection: Connection) -> str | None:
        tables = inspect(connection).get_table_names()
        if not tables:
            return None
        stamped = "alembic_version" in tables
        found = str(connection.scalar(text("SELECT version_num FROM alembic_version"))) if stamped else ""
        if not (found.isdigit() and len(found) == len(schema.VERSION)):
            raise StoreError(
                f"{self.location.label} is not a loadcomp database. It was left untouched. "
                "Name another, or move this one away."
            )
        if found > schema.VERSION:
            raise StoreError(
                f"{self.location.label} was written by a newer loadcomp (schema {found}; this one reads up "
                f"to {schema.VERSION}). It was left untouched. Install the newer version to open it."
            )
        return found


def next_id(connection: Connection, table: Table) -> int:
    return (connection.scalar(select(func.max(table.c.id))) or 0) + 1


def connect_file(file: Path) -> sqlite3.Connection:
    """A connection whose commits survive a power cut.

    The rollback journal keeps the store in one file, which can be read from a read-only folder.
    """
    connection = sqlite3.connect(file, timeout=PATIENCE_S, isolation_level=None)
    # A spoilt letter must cost one record, which its digest then shows, and not every query that meets it.
    connection.text_factory = lambda stored: stored.decode(errors="replace")
    try:
        connection.executescript("PRAGMA synchronous=EXTRA; PRAGMA fullfsync=ON; PRAGMA foreign_keys=ON")
    except BaseException:
        connection.close()
        raise
    return connection


def sqlite_code(error: BaseException) -> int:
    """SQLite's primary result code, or 0."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


@contextmanager
def explained(label: str) -> Iterator[None]:
    """Turn a failure of the disk, the file or the server into a StoreError."""
    try:
        yield
    except (StatementError, sqlite3.Error, OSError, UnicodeError) as error:
        raise StoreError(f"{label}: {_cause(error)}. Nothing was changed.") from None


def _cause(error: BaseException) -> str:
    if isinstance(error, OSError):
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            return _FULL
        return _READ_ONLY if error.errno in (errno.EACCES, errno.EROFS) else error.strerror or str(error)
    original = getattr(error, "orig", None) or error
    words = str(original).partition("\n")[0].rstrip(".")
    if isinstance(original, sqlite3.Error):
        return _CAUSES.get(sqlite_code(original), words)
    if isinstance(error, DBAPIError) and (error.statement is None or error.connection_invalidated):
        return f"no connection ({words}). Check the address, the password and that the server is running"
    return words


def _file_engine(file: Path) -> Engine:
    # No pool: the file is open only during a transaction, so Windows lets another instance replace it.
    return create_engine(URL.create("sqlite"), creator=lambda: connect_file(file), poolclass=NullPool)


def _server_engine(location: Location) -> Engine:
    unclear = StoreError(
        f"The database address is not understood. Write it as {URL_FORM}, with %40 for an @ in the password."
    )
    if location.url.count("@") > 1 or re.search(r"password=[^&]*@", location.url):
        raise unclear  # Part of the password would be taken for the host, and be quoted in messages.
    try:
        return create_engine(location.url, pool_pre_ping=True, connect_args={"connect_timeout": 10})
    except ImportError:
        raise StoreError(
            f'{location.label}: the PostgreSQL driver is missing. Install "loadcomp[postgresql]" with pip.'
        ) from None
    except (ArgumentError, ValueError):
        raise unclear from None
