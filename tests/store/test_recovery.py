import errno
import os
import sqlite3
import sys
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from loadcomp.store import Store, StoreError, database, recovery, store_exists
from tests.store.helpers import SHIP, names, save, sql

NOBODY = 65534


def overwrite(file, start, length):
    content = bytearray(file.read_bytes())
    content[start : start + length] = b"\xa5" * length
    file.write_bytes(content)


DAMAGE = {
    "header": lambda file: overwrite(file, 0, 100),
    "format": lambda file: overwrite(file, 44, 4),
    "pages": lambda file: overwrite(file, 3 * 4096, 8192),
    "table list": lambda file: overwrite(file, file.read_bytes().index(b"CREATE TABLE log") + 3, 9),
    "cut": lambda file: os.truncate(file, 20_000),
    "table": lambda file: sql(file, "DROP TABLE settings"),
    "emptied": lambda file: file.write_bytes(b""),
    "deleted": lambda file: file.unlink(),
}


@pytest.mark.parametrize("kind", DAMAGE)
def test_damage_is_noticed_and_kept_aside(file, kind):
    with Store() as store:
        save(store, "Backed up")
    save(Store(), "Too late")  # Never closed, as in a crash.
    DAMAGE[kind](file)
    evidence = file.read_bytes() if file.exists() else b""
    assert store_exists()
    with Store() as store:
        assert (names(store), store.check()) == (["Backed up"], [])
        assert "may be missing (1 in the log)" in store.notices[0]
        assert store.log.entries(last=1)[0].event == "database-recovered"
    assert b"".join(aside.read_bytes() for aside in file.parent.glob("*.damaged-*")) == evidence
    assert Store().notices == []


def test_a_damaged_or_unreadable_backup_is_passed_over_and_named(file):
    for name in ("First", "Second", "Third"):
        with Store() as store:
            save(store, name)
    unreadable, damaged, _ = store.backups.files()
    unreadable.unlink()
    unreadable.mkdir()
    for each in (file, damaged):
        DAMAGE["header"](each)
    store = Store()
    assert names(store) == ["First"]
    assert f"could not be used: {unreadable.name}, {damaged.name}" in store.notices[0]


def test_a_recovery_that_fails_half_way_is_made_and_told_at_the_next_start(file, monkeypatch):
    def no_room(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    with Store() as store:
        save(store, body="older")
    save(Store(), body="newer")
    DAMAGE["header"](file)
    with monkeypatch.context() as patch:
        patch.setattr(recovery, "append", no_room)
        with pytest.raises(StoreError, match="disk is full"):
            Store()
    assert "may be missing (1 in the log)" in " ".join(Store().notices)
    assert len(list(file.parent.glob("*.damaged-*"))) == 1


def test_backups_alone_are_a_store_to_recover(file):
    with Store() as store:
        save(store)
    file.unlink()
    file.with_name("log-head.json").unlink()
    assert store_exists()
    assert names(Store()) == ["Departure"]


def test_one_spoilt_letter_costs_one_revision_and_no_more(file):
    with Store() as store:
        save(store, "Arrival", body="spoilt here")
        save(store, "Departure")
    overwrite(file, file.read_bytes().index(b"spoilt here"), 1)  # No longer UTF-8, and SQLite does not mind.
    with Store() as store:
        assert [each.verdict for each in store.conditions.latest(SHIP)] == ["altered", "pass"]
        [problem] = store.check()
        assert "revisions/1" in problem
        assert save(store, "Arrival").verdict == "pass"


def test_with_no_backup_the_loss_is_said(file):
    save(Store())
    DAMAGE["header"](file)
    assert "starts empty" in Store().notices[0]


def test_damage_during_use_never_reaches_the_backups(file):
    with Store() as store:
        save(store)
        DAMAGE["pages"](file)
        assert "damaged" in store.check()[0]
        with pytest.raises(StoreError, match="damaged"):
            save(store)
    assert store.backups.files() == []


def test_a_newer_schema_is_refused_untouched(db, file):
    Store(db).close()
    sql(db, "UPDATE alembic_version SET version_num = '9999'", "DROP TABLE settings")
    before = {each: each.read_bytes() for each in file.parent.glob("*.sqlite*")}
    with pytest.raises(StoreError, match="newer loadcomp"):
        Store(db)
    assert {each: each.read_bytes() for each in file.parent.glob("*.sqlite*")} == before


def test_a_file_that_was_never_a_store_is_left_alone(tmp_path):
    with closing(sqlite3.connect(tmp_path / "other.db")) as connection:
        connection.execute("CREATE TABLE crew (name)")
    (tmp_path / "notes.toml").write_text("name = 'Departure'\n" * 20, encoding="utf-8")
    before = {each: each.read_bytes() for each in tmp_path.iterdir()}
    for each in before:
        with pytest.raises(StoreError, match="not a loadcomp database"):
            Store(each)
    assert {each: each.read_bytes() for each in tmp_path.iterdir()} == before


def test_a_folder_is_no_store_and_a_tilde_may_begin_a_name(tmp_path, monkeypatch):
    with pytest.raises(StoreError, match="is a folder"):
        Store(tmp_path)
    monkeypatch.chdir(tmp_path)
    assert not store_exists("~no-such-user.db")


def test_a_full_disk_refuses_the_save_and_keeps_the_rest(file, monkeypatch):
    def cramped(path, connect=database.connect_file):
        connection = connect(path)
        connection.execute("PRAGMA max_page_count = 1")  # No page more than it has.
        return connection

    with Store() as store:
        save(store)
        with monkeypatch.context() as patch:
            patch.setattr(database, "connect_file", cramped)
            with pytest.raises(StoreError, match="disk is full"):
                save(store, body="x" * 100_000)
        assert save(store).number == 2
        assert store.check() == []


@pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX permissions")
def test_a_read_only_folder_can_be_read_and_says_why_it_cannot_be_written(read_only_folder):
    with Store(read_only_folder / "loadcomp.sqlite") as store:
        assert (names(store), store.check()) == (["Departure"], [])
        with pytest.raises(StoreError, match="permissions"):
            save(store)
    with pytest.raises(StoreError, match="permissions"):
        Store(read_only_folder / "new" / "loadcomp.sqlite")


@pytest.fixture
def read_only_folder():
    with TemporaryDirectory() as name:  # The parents of tmp_path are closed to other users.
        folder, user = Path(name), os.geteuid()
        with Store(folder / "loadcomp.sqlite") as store:
            save(store)
        folder.chmod(0o555)
        os.seteuid(user or NOBODY)  # Permissions don't bind root.
        try:
            yield folder
        finally:
            os.seteuid(user)
            folder.chmod(0o755)
