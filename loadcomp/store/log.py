"""The log: a hash chain, whose entries also carry a digest of every record they wrote."""

import hashlib
import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import datetime
from typing import Any

from sqlalchemy import Connection, Table, select

from loadcomp.store import schema
from loadcomp.store.database import Database
from loadcomp.store.disk import replacing
from loadcomp.store.records import Entry, now

RESTORED = "database-restored"
RECOVERED = "database-recovered"
CUT = "log-cut"

_VOUCHED_FOR = (schema.documents, schema.revisions, schema.sign_offs, schema.certifications, schema.passwords)

Digests = Mapping[str, str | None]


def digest(row: Mapping[Any, Any], previous: str = "") -> str:
    """SHA-256 of a row's values. Stored logs depend on this: it must never change."""
    values = {str(key): value for key, value in row.items() if value is not None}
    text = json.dumps(values, sort_keys=True, default=repr)
    return hashlib.sha256((previous + text).encode()).hexdigest()


def vouch(table: Table, row: Mapping[Any, Any]) -> dict[str, str | None]:
    """What a log entry holds about a row that it wrote."""
    return {f"{table.name}/{row['id']}": digest(row)}


def append(
    connection: Connection,
    event: str,
    ship: str = "",
    subject: str = "",
    detail: Mapping[str, Any] | None = None,
    digests: Digests | None = None,
) -> None:
    """Add an entry in the transaction that did the deed. A digest of None says that the row was removed."""
    last = last_entry(connection)
    row = {
        "id": last["id"] + 1,
        "at": now(),
        "event": event,
        "ship": ship,
        "subject": subject,
        "detail": json.dumps(dict(detail or {})),
        "digests": json.dumps(dict(digests or {})),
    }
    connection.execute(schema.log.insert(), {**row, "hash": digest(row, last["hash"])})


def last_entry(connection: Connection) -> dict[str, Any]:
    log = schema.log.c
    row = connection.execute(select(log.id, log.at, log.hash).order_by(log.id.desc()).limit(1)).first()
    return row._asdict() if row else {"id": 0, "at": "", "hash": ""}


class Log:
    """What was done, in order. The store logs its own deeds; `add` takes the rest."""

    def __init__(self, database: Database, after_change: Callable[[], None]) -> None:
        self._database = database
        self._after_change = after_change

    def add(self, event: str, ship: str = "", subject: str = "", **detail: Any) -> None:
        """Log an event, such as `add("alarm", ship.name, "Departure", check="strength.bending")`."""
        with self.writing() as connection:
            append(connection, event, ship, subject, detail)

    def entries(self, *, ship: str | None = None, event: str | None = None, last: int | None = None) -> list[Entry]:
        """Entries, oldest first: all of them, or the `last` so many of those that match."""
        log = schema.log.c
        query = select(schema.log).order_by(log.id.desc()).limit(last)
        for column, wanted in ((log.ship, ship), (log.event, event)):
            if wanted is not None:
                query = query.where(column == wanted)
        with self._database.reading() as connection:
            rows = connection.execute(query).all()
        return [
            Entry(r.id, time_of(r.at), r.event, r.ship, r.subject, _mapping(r.detail), r.hash) for r in reversed(rows)
        ]

    def verify(self) -> list[str]:
        """What is wrong with the log or with the records that it vouches for. Empty if all is well."""
        head = self.head()  # Read first, so that it can't be ahead of the state that is then read.
        with self._database.reading() as connection:
            problems, vouched = _follow_chain(connection)
            return problems + _cut_tail(connection, head) + _altered_records(connection, vouched)

    def head(self) -> dict[str, Any] | None:
        """The last entry that this computer wrote, as noted outside the database."""
        with suppress(OSError):
            head = _mapping(self._database.location.log_head.read_bytes())
            if {key: type(value) for key, value in head.items()} == {"id": int, "at": str, "hash": str}:
                return head
        return None

    @contextmanager
    def writing(self, *, expect_cut: bool = False) -> Iterator[Connection]:
        """For the store's own parts: a transaction that appends to the log."""
        with self._database.writing() as connection:
            # The note of the head is about to be replaced, so a cut that it shows goes into the chain.
            if not expect_cut and (cut := _cut_tail(connection, self.head())):
                append(connection, CUT, detail={"problem": cut[0]})
            yield connection
            head = last_entry(connection)
        self.committed(head)

    def committed(self, head: dict[str, Any]) -> None:
        """Note the last entry outside the database, and tell the store that it has changed."""
        file = self._database.location.log_head
        with suppress(OSError):  # The deed is committed, and a note that lags behind is still true.
            file.parent.mkdir(parents=True, exist_ok=True)
            with replacing(file) as partial:
                partial.write_text(json.dumps(head), encoding="utf-8")
        self._after_change()


def time_of(stored: str) -> datetime:
    """A stored time. One that was spoilt reads as 1970, so that the record can still be shown."""
    try:
        return datetime.fromisoformat(stored)
    except (TypeError, ValueError):
        return datetime.fromisoformat("1970-01-01T00:00:00Z")


def _mapping(text: str | bytes) -> dict[str, Any]:
    try:
        value = json.loads(text)
    except ValueError:
        return {}
    return value if isinstance(value, dict) else {}


def _follow_chain(connection: Connection) -> tuple[list[str], dict[str, tuple[str | None, str]]]:
    """The breaks in the chain; and for each record, its last digest and the entry that gave it."""
    problems, vouched = [], {}
    number, previous = 0, ""
    for stored in connection.execute(select(schema.log).order_by(schema.log.c.id)).mappings():
        row = dict(stored)
        claimed = row.pop("hash")
        if row["id"] != number + 1:
            problems.append(f"The log lacks {_span(number + 1, row['id'] - 1)}.")
        elif digest(row, previous) != claimed:
            problems.append(f"Log entry {row['id']} was altered.")
        if row["event"] == CUT:
            problems.append(f"Noticed at entry {row['id']}: {_mapping(row['detail']).get('problem')}")
        source = " ".join(str(row[key]) for key in ("event", "ship", "subject") if row[key])
        for record, value in _mapping(row["digests"]).items():
            vouched[record] = (value, f"log entry {row['id']} ({source})")
        number, previous = row["id"], str(claimed)
    return problems, vouched


def _cut_tail(connection: Connection, head: dict[str, Any] | None) -> list[str]:
    log = schema.log.c
    if head is None or connection.scalar(select(log.hash).where(log.id == head["id"])) == head["hash"]:
        return []
    if connection.scalar(select(log.id).where(log.event.in_([RESTORED, RECOVERED]), log.at > head["at"])):
        return []  # Another instance went back to a backup since, and the log says so.
    return [f"The log was cut short or replaced: its entry {head['id']} of {head['at'][:16]} UTC is gone."]


def _altered_records(connection: Connection, vouched: dict[str, tuple[str | None, str]]) -> list[str]:
    found: dict[str, str | None] = {}
    for table in _VOUCHED_FOR:
        for row in connection.execute(select(table)).mappings():
            found |= vouch(table, row)
    problems = [f"Record {record} is not in the log." for record in found if record not in vouched]
    for record, (expected, source) in vouched.items():
        if found.get(record) != expected:
            problems.append(f"Record {record} of {source} was {'altered' if record in found else 'removed'}.")
    return problems


def _span(first: int, last: int) -> str:
    return f"entry {first}" if first == last else f"entries {first} to {last}"
