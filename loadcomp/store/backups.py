"""Backups. Each is a SQLite file, whichever database it came from and whichever it goes back to."""

import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import Connection, Table, select

from loadcomp.files.saving import refuse_device_name
from loadcomp.store import schema
from loadcomp.store.database import Database, explained
from loadcomp.store.disk import PARTIAL, replacing
from loadcomp.store.log import RESTORED, Log, append, last_entry, vouch
from loadcomp.store.passwords import Passwords
from loadcomp.store.records import StoreError
from loadcomp.store.recovery import new_backup_path, snapshot, unfit

KEEP_LATEST = 5
KEEP_DAYS = 7
_DAY_S = 86_400
_DESK = (schema.drafts, schema.settings)


class Backups:
    """Copies of the whole store, each checked before it counts."""

    def __init__(self, database: Database, log: Log, passwords: Passwords) -> None:
        self._database = database
        self._log = log
        self._passwords = passwords

    def files(self) -> list[Path]:
        """The backups in the store's own folder, newest first."""
        return self._database.location.backup_files()

    def make(self, file: Path | None = None) -> Path:
        """Write a backup to a new file, or else to the store's own folder, where it is kept for good."""
        if file is None:
            return self._keep("manual")
        refuse_device_name(file)
        with explained(str(file)):
            if file.exists():
                raise StoreError(f"{file} exists already. Give the backup a new name.")
            if not file.parent.is_dir():
                raise StoreError(f"{file}: there is no folder {file.parent}. Create it first.")
            return self._write(file)

    def restore(self, file: Path) -> Path:
        """Go back to a backup, as the supervisor. Returns a new backup of the state that was replaced.

        Drafts and settings stay as they are, and so do the passwords if any is set.
        """
        self._passwords.require("supervisor")
        # A virus scanner may still hold the scratch copy, and by then the restore is done.
        with explained(str(file)), TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            source = _readable_copy(file, Path(scratch))
            with source.reading() as reader, self._log.writing(expect_cut=True) as writer:
                before = self._keep("before-restore")  # Under the writers' lock, so that it misses nothing.
                detail = {"replaced_entries": last_entry(writer)["id"], "kept_as": before.name}
                digests = {}
                kept: tuple[Table, ...] = _DESK
                if passwords := writer.execute(select(schema.passwords)).mappings().all():
                    kept += (schema.passwords,)
                    digests = dict.fromkeys(["passwords/officer", "passwords/supervisor"])
                    for row in passwords:
                        digests |= vouch(schema.passwords, row)
                _copy_rows(reader, writer, but=kept)
                append(writer, RESTORED, subject=file.name, detail=detail, digests=digests)
        return before

    def rotate(self) -> None:
        """Make an automatic backup. Keep the latest few, and the last of each of the latest days of use."""
        self._keep("auto")
        automatic = [file for file in self.files() if file.stem.endswith("-auto")]
        last_of_day = {file.name[7:15]: file for file in reversed(automatic)}
        keep = {*automatic[:KEEP_LATEST], *sorted(last_of_day.values())[-KEEP_DAYS:]}
        with suppress(OSError):  # Another instance may be tidying too.
            for file in set(automatic) - keep:
                file.unlink()
            for file in self._database.location.backups.glob(f"*{PARTIAL}"):
                if time.time() - file.stat().st_mtime > _DAY_S:
                    file.unlink()

    def _keep(self, reason: str) -> Path:
        location = self._database.location
        with explained(str(location.backups)):
            return self._write(new_backup_path(location, reason))

    def _write(self, file: Path) -> Path:
        location = self._database.location
        with replacing(file) as partial:
            if location.file:
                snapshot(location.file, partial)
            else:
                copy = Database.of_file(partial)
                copy.upgrade()
                with self._database.reading() as reader, copy.writing() as writer:
                    _copy_rows(reader, writer)
            if fault := unfit(partial):
                raise StoreError(f"{location.label} can't be backed up: {fault}. Start loadcomp again.")
        return file


def _readable_copy(file: Path, scratch: Path) -> Database:
    """A backup at today's schema. The file itself is never changed."""
    if fault := unfit(file) if file.is_file() else "there is no such file":
        raise StoreError(f"{file} can't be restored: {fault}. Nothing was changed.")
    snapshot(file, scratch / "backup.sqlite")
    copy = Database.of_file(scratch / "backup.sqlite")
    copy.upgrade()
    return copy


def _copy_rows(reader: Connection, writer: Connection, but: tuple[Table, ...] = ()) -> None:
    tables = [table for table in schema.metadata.sorted_tables if table not in but]
    for table in reversed(tables):
        writer.execute(table.delete())
    for table in tables:
        for rows in reader.execute(select(table)).mappings().partitions(200):
            writer.execute(table.insert(), [dict(row) for row in rows])
