"""Opening a database: create it, bring it up to date, or keep it aside if it is damaged."""

import shutil
import sqlite3
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from loadcomp.store import schema
from loadcomp.store.database import PATIENCE_S, Database, connect_file, explained, sqlite_code
from loadcomp.store.disk import lock, replacing
from loadcomp.store.location import FILE_NAME, Location
from loadcomp.store.log import RECOVERED, Log, append, last_entry
from loadcomp.store.records import StoreError

# A spoilt header gives the plain SQLITE_ERROR. A full, busy or forbidden disk is no damage.
_DAMAGE_CODES = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)


def prepare(database: Database, log: Log) -> list[str]:
    """Make the database ready for use, and return what the user must be told."""
    location = database.location
    if location.file is None:
        if database.version() != schema.VERSION:
            database.upgrade()
        return []
    with explained(location.label):
        if location.file.is_dir():
            raise StoreError(f"{location.label} is a folder. Give the store's file, such as {FILE_NAME}.")
        fault = damage(location.file) if location.file.exists() else None
        if location.file.exists() and not fault and database.version() == schema.VERSION:
            return []
        if fault and location.file.name != FILE_NAME and not location.folder.exists():
            # Never a store, for all we know: a mistyped --db must not replace someone's file.
            raise StoreError(
                f"{location.label} is damaged, or not a loadcomp database ({fault}). It was left untouched."
            )
        with closing(lock(location.folder / "opening.lock", PATIENCE_S)):
            return _mend(database, location.file, log)


def damage(file: Path) -> str | None:
    """What is wrong with a SQLite file, or None. A newer schema, or another program's, is refused."""
    try:
        with closing(connect_file(file)) as connection:
            finding = connection.execute("PRAGMA integrity_check(1)").fetchone()[0]
            if finding != "ok":
                return str(finding).splitlines()[-1]
            if Database.of_file(file).version() == schema.VERSION:
                for table in schema.metadata.sorted_tables:
                    connection.execute(f"SELECT {', '.join(table.c.keys())} FROM {table.name} LIMIT 0")
    except UnicodeDecodeError:
        return "its list of tables is unreadable"
    except sqlite3.DatabaseError as error:
        if sqlite_code(error) not in _DAMAGE_CODES:
            raise
        return str(error)
    return None


def unfit(backup: Path) -> str | None:
    """Why a file can't serve as a backup, or None."""
    if fault := damage(backup):
        return f"it is damaged, or no database ({fault})"
    return None if Database.of_file(backup).version() else "it is empty"


def snapshot(source: Path, target: Path) -> None:
    """Copy a SQLite file in one consistent state, even while others write to it."""
    with closing(connect_file(source)) as reader, closing(sqlite3.connect(target)) as writer:
        writer.execute("PRAGMA journal_mode=OFF")
        reader.backup(writer)


def new_backup_path(location: Location, reason: str) -> Path:
    location.backups.mkdir(parents=True, exist_ok=True)
    number = max((int(file.name[:6]) for file in location.backup_files()), default=0) + 1
    return location.backups / f"{number:06}-{datetime.now(UTC):%Y%m%dT%H%M%SZ}-{reason}.sqlite"


def _mend(database: Database, file: Path, log: Log) -> list[str]:
    """Under the lock: another instance may have done all this while we waited."""
    fault = damage(file)
    version = None if fault else database.version()
    if not fault and version is None and database.location.has_traces():
        fault = "the file was missing or empty"
    if fault:
        return [_recover(database.location, file, log, fault)]
    if version not in (None, schema.VERSION):
        with replacing(new_backup_path(database.location, "before-upgrade")) as partial:
            snapshot(file, partial)
    database.upgrade()
    return []


def _recover(location: Location, file: Path, log: Log, fault: str) -> str:
    """The backup takes the file's place last, with the notice in its log, so that a failure leaves the damage seen."""
    backups = location.backup_files()
    backup = next(filter(_is_sound, backups), None)
    unsound = backups[: backups.index(backup)] if backup else backups
    aside = file.with_name(f"{file.name}.damaged-{datetime.now(UTC):%Y%m%dT%H%M%S.%fZ}")
    has_content = file.stat().st_size > 0
    words = [f"The database {file} was damaged ({fault})."]
    if has_content:
        words.append(f"It is kept as {aside}.")
    if unsound:
        words.append(f"These backups could not be used: {', '.join(each.name for each in unsound)}.")
    with replacing(file) as partial:
        if backup:
            snapshot(backup, partial)
        mended = Database.of_file(partial)
        mended.upgrade()
        with mended.writing() as connection:
            notice = " ".join([*words, _what_is_lost(backup, last_entry(connection), log.head())])
            append(connection, RECOVERED, detail={"notice": notice})
            head = last_entry(connection)
        if has_content:
            _keep_aside(file, aside)
    log.committed(head)
    return notice


def _what_is_lost(backup: Path | None, last: dict[str, Any], head: dict[str, Any] | None) -> str:
    """By the `last` entry of the backup's log, and the `head` that the lost one had reached."""
    if backup is None:
        return "There was no sound backup, so the store starts empty, with no passwords."
    if head == last:
        saves = "It holds every save known to have been made."
    else:
        count = f" ({head['id'] - last['id']} in the log)" if head and head["id"] > last["id"] else ""
        since = f"after {last['at'][:19].replace('T', ' ')} UTC" if last["id"] else "since"
        saves = f"Changes made {since} may be missing{count}."
    return f"The backup {backup.name} was restored. {saves} Unsaved drafts may be missing."


def _is_sound(backup: Path) -> bool:
    """The disk that spoilt the store may also refuse to read a backup."""
    try:
        with explained(str(backup)):
            return not unfit(backup)
    except StoreError:
        return False


def _keep_aside(file: Path, aside: Path) -> None:
    """Copy rather than move, so that a crash now leaves the damage to be noticed again."""
    with replacing(aside) as partial:
        shutil.copyfile(file, partial)
    journal = Path(f"{file}-journal")
    if journal.exists():
        journal.replace(f"{aside}-journal")
