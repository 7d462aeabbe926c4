"""Stores written by released versions. Add a dump for each new schema, and never change an old one."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from loadcomp.operations.library import condition_of
from loadcomp.store import Store

SHIP, NAME = "DEMO BOX BARGE", "Отход, Ålesund"


@pytest.fixture
def first_version(tmp_path):
    with closing(sqlite3.connect(tmp_path / "old.sqlite")) as connection:
        connection.executescript(Path(__file__).with_name("schema-0001.sql").read_text(encoding="utf-8"))
    return tmp_path / "old.sqlite"


def test_the_first_schema_opens_whole(first_version, run):
    with Store(first_version) as store:
        assert (store.notices, store.check(), len(store.log.entries())) == ([], [], 11)
        history = store.conditions.history(SHIP, NAME)
        # Lightship 1,500 t and 10,700 t of coal; then 20 t of stores.
        assert [each.result["displacement_t"] for each in history] == pytest.approx([12_200, 12_220, 12_220])
        assert [len(condition_of(each).weights) for each in history] == [0, 1, 1]
        assert history[-1].is_signed_off(history[-1].fingerprint)
        assert [each.verdict for each in store.conditions.latest(SHIP, deleted=True)] == ["fail"]
        assert [each.name for each in store.sequences.latest(SHIP)] == ["Loading"]
        assert [each.report for each in store.certifications.history(SHIP)] == [{"conditions": 4}]
        assert [each.name for each in store.drafts.abandoned()] == ["Arrival"]
        assert store.settings.get("theme") == "night"
        store.passwords.unlock("supervisor", "test-only")
        assert store.conditions.restore(SHIP, NAME, 1).number == 4
        assert store.check() == []
    assert "12,200.0 t" in run("condition", "show", "box-barge", NAME, "--db", first_version).out
    assert (
        f"Another version of the program gave the verdict of: {NAME}"
        in run("condition", "list", "box-barge", "--db", first_version).out
    )


def test_the_first_schema_serves_as_a_backup(first_version, store):
    store.backups.restore(first_version)
    assert (len(store.conditions.history(SHIP, NAME)), store.check()) == (3, [])
