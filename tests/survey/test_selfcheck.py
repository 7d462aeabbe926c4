import base64
import hashlib
import json
import sqlite3
from contextlib import closing

import pytest

from loadcomp.rules import result
from loadcomp.survey.selfcheck import Item, known_answers, program_files, verdict_of
from tests.survey.ships import PONTOON, edit, pontoon_in


@pytest.fixture
def package(tmp_path):
    """As an installer leaves a wheel."""
    record = ["loadcomp-1.0.dist-info/RECORD,,", "loadcomp/__pycache__/api.pyc,,"]
    for name, content in {"api.py": b"x = 1\n", "bundled/ship.toml": b"name = 'A'\n"}.items():
        path = tmp_path / "loadcomp" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
        record.append(f"loadcomp/{name},sha256={digest},{len(content)}")
    (tmp_path / "loadcomp-1.0.dist-info").mkdir()
    (tmp_path / "loadcomp-1.0.dist-info" / "RECORD").write_text("\n".join(record))
    return tmp_path / "loadcomp"


def items(run, *arguments):
    return {item["id"]: item for item in json.loads(run("self-check", "--json", *arguments).out)["checks"]}


def test_program_files_are_compared_with_the_record(package):
    assert program_files(package)[2:] == ("pass", "2 as installed.")
    (package / "api.py").write_text("x = 2\n")
    (package / "bundled" / "ship.toml").rename(package / "extra.py")
    status, finding = program_files(package)[2:]
    assert status == "fail"
    assert all(each in finding for each in ("api.py was altered", "ship.toml is missing", "extra.py was added"))


def test_without_a_record_the_files_are_not_checked_and_that_is_no_pass(package):
    (package.parent / "loadcomp-1.0.dist-info" / "RECORD").write_text("_loadcomp.pth,sha256=abc,10")
    item = program_files(package)
    assert item.status == "not-checked" and "editable" in item.finding
    assert verdict_of([item, Item("", "", "pass", "")]) == "incomplete"


def test_wrong_arithmetic_fails_the_known_answers(monkeypatch):
    assert known_answers().status == "pass"
    figures = result.figures
    monkeypatch.setattr(result, "figures", lambda calc: figures(calc) | {"gm_fluid_m": calc.gm_solid_m})
    assert known_answers().status == "fail"


def test_an_altered_ship_and_an_altered_log_are_found(run, home):
    run("ship", "install", PONTOON, "--name", "pontoon")
    found = items(run)
    assert (found["seal.pontoon"]["status"], found["store"]["status"]) == ("pass", "pass")
    edit(home / "ships" / "pontoon" / "capacities" / "T1.csv", "800", "900")
    with closing(sqlite3.connect(home / "loadcomp.sqlite")) as database, database:
        database.execute("UPDATE log SET event = 'nothing'")
    status, out, _ = run("self-check")
    assert status == 1 and "SELF-CHECK FAILED" in out
    found = items(run)
    assert (found["seal.pontoon"]["status"], found["store"]["status"]) == ("fail", "fail")
    assert "T1.csv" in found["seal.pontoon"]["finding"]


def test_a_folder_of_the_same_name_is_not_checked_in_place_of_an_installed_ship(run, home, tmp_path, monkeypatch):
    monkeypatch.chdir(pontoon_in(tmp_path / "pontoon").parent)
    run("ship", "install", "pontoon", "--name", "pontoon")
    edit(home / "ships" / "pontoon" / "capacities" / "T1.csv", "800", "900")
    found = items(run, "pontoon", "tanker")
    assert [item["status"] for name, item in found.items() if "pontoon" in name] == ["fail", "pass"]
    assert sum("tanker" in name for name in found if "pontoon" not in name) == 1


def test_an_installed_ship_that_lost_her_ship_toml_and_a_mistyped_store_are_found(run, home, tmp_path):
    run("ship", "install", PONTOON, "--name", "pontoon")
    (home / "ships" / "pontoon" / "ship.toml").unlink()
    found = items(run, "--db", tmp_path / "typo.db")
    assert found["store"]["status"] == "fail" and not (tmp_path / "typo.db").exists()
    assert "ship.toml: this file is missing" in found["seal.pontoon"]["finding"]


def test_a_ship_without_a_seal_is_not_vouched_for(run, box, home):
    assert items(run, box.folder)[f"seal.{box.folder}"]["status"] == "not-checked"
    assert not any(home.iterdir())
