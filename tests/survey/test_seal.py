import csv
import json
import random
import re
import shutil
import subprocess
import sys

import openpyxl
import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

import loadcomp
from loadcomp import InputError
from loadcomp import home as places
from loadcomp.files.ship.folder import ShipFolder
from loadcomp.survey.seal.files import data_in
from tests.box import write_box
from tests.survey.ships import PONTOON, edit, pontoon_in, seal

VALUE = re.compile(r"#.*|([^\s,=\"{}\[\]]+)")


@pytest.fixture
def pontoon(tmp_path):
    return pontoon_in(tmp_path / "pontoon")


def refusal(folder):
    with pytest.raises(InputError) as refused:
        loadcomp.load_ship(folder)
    return str(refused.value)


def sealed_files(folder):
    return sorted(path for path in folder.rglob("*") if path.suffix in (".csv", ".toml"))


def values_in(folder):
    """Each figure, word, key and heading outside the comments."""
    texts = {path: path.read_text(encoding="utf-8") for path in sealed_files(folder)}
    return [(path, text, m) for path, text in texts.items() for m in VALUE.finditer(text) if m[1]]


def assert_each_change_is_caught(folder, values):
    for path, text, match in values:
        last = match[1][-1]
        changed = str((int(last) + 1) % 10) if last.isdigit() else "q"
        path.write_text(text[: match.end() - 1] + changed + text[match.end() :], encoding="utf-8")
        assert f"{path}: this file was altered" in refusal(folder), match
        path.write_text(text, encoding="utf-8")
    assert loadcomp.load_ship(folder).sealed_by


def test_a_seal_of_the_first_format_verifies():
    ship = loadcomp.load_ship(PONTOON)
    assert (ship.sealed_by, ship.marking) == ("Test office", "")


def test_a_seal_does_not_depend_on_what_a_version_reads(pontoon, monkeypatch):
    before = loadcomp.load_ship(pontoon).fingerprint
    monkeypatch.setattr(ShipFolder, "_note", lambda self, name, values: self.digests.update({name: "another way"}))
    for path in sealed_files(pontoon):
        path.write_text(path.read_text(encoding="utf-8"), encoding="utf-16", newline="\r\n")
    later = loadcomp.load_ship(pontoon)
    assert later.fingerprint != before and later.sealed_by


def test_changing_any_one_value_is_caught(pontoon):
    values = values_in(pontoon)
    assert len(values) == 116
    assert_each_change_is_caught(pontoon, values)


def test_changing_a_value_of_a_whole_ship_is_caught(tmp_path):
    folder = seal(write_box(tmp_path / "box", particulars={"demonstration": False}))
    values, rng = values_in(folder), random.Random(7)
    by_file = [[value for value in values if value[0] == path] for path in sealed_files(folder)]
    assert_each_change_is_caught(folder, [*map(rng.choice, by_file), *rng.sample(values, 25)])


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_line_endings_and_encodings_do_not_matter(pontoon, encoding, newline):
    for path in [*sealed_files(pontoon), pontoon / "seal.json"]:
        path.write_text(path.read_text(encoding="utf-8"), encoding=encoding, newline=newline)
    assert loadcomp.load_ship(pontoon).sealed_by


def test_the_same_values_spelt_another_way_keep_the_seal(pontoon):
    table = pontoon / "hydrostatics.csv"
    table.write_text(table.read_text().replace(",", ";").replace(".", ",").replace(";20;", ";20,0;") + ";;;\n")
    edit(pontoon / "ship.toml", "lbp_m = 40.0", "lbp_m=40  # checked")
    edit(pontoon / "tests" / "half-full.toml", "= 820", "= 820.0")
    (pontoon / "capacities" / "T1.csv").rename(pontoon / "capacities" / "t1.CSV")
    assert loadcomp.load_ship(pontoon).sealed_by


def test_a_spelling_that_reads_as_another_value_is_caught(tmp_path):
    folder = seal(write_box(tmp_path / "box"))
    edit(folder / "frames.csv", "\n10,10\n", "\n10.0,10\n")  # a frame's label is a word
    assert "frames.csv: this file was altered" in refusal(folder)


def test_a_workbook_is_sealed_by_its_cells(pontoon):
    book, table = openpyxl.Workbook(), pontoon / "hydrostatics.csv"
    head, *rows = csv.reader(table.read_text().splitlines())
    for row in [head, *([float(cell) for cell in row] for row in rows)]:
        book.active.append(row)
    table.unlink()
    book.save(table.with_suffix(".xlsx"))
    seal(pontoon)
    book.active.column_dimensions["A"].width = 30
    book.save(table.with_suffix(".xlsx"))
    assert loadcomp.load_ship(pontoon).sealed_by
    book.active["G3"] = 5.168
    book.save(table.with_suffix(".xlsx"))
    assert "hydrostatics.xlsx: this file was altered" in refusal(pontoon)


def test_line_endings_count_in_a_binary_mesh_but_not_in_a_text_one(pontoon):
    (pontoon / "text.stl").write_bytes(b"solid a\nvertex 1 2 3\n")
    (pontoon / "binary.stl").write_bytes(b"\0\x80\n\0")
    seal(pontoon)
    (pontoon / "text.stl").write_bytes(b"solid a\r\nvertex 1 2 3\r\n")
    assert loadcomp.load_ship(pontoon).sealed_by
    (pontoon / "text.stl").write_bytes(b"solid a\nvertex 1 2 4\n")
    (pontoon / "binary.stl").write_bytes(b"\0\x80\r\0")
    assert all(f"{name}.stl: this file was altered" in refusal(pontoon) for name in ("text", "binary"))


def test_written_instructions_are_sealed(pontoon):
    orders = pontoon / "orders.txt"
    orders.write_text("Stop at 3° of heel.\n", encoding="utf-8")
    seal(pontoon)
    orders.write_text("Stop at 3° of heel.\r\n", encoding="cp1252")
    assert loadcomp.load_ship(pontoon).sealed_by
    orders.write_text("Stop at 8° of heel.\n", encoding="utf-8")
    assert "orders.txt: this file was altered" in refusal(pontoon)


def test_test_conditions_beside_her_are_sealed_but_another_ships_are_not(pontoon):
    beside = (pontoon / "tests").rename(pontoon.parent / "tests")
    edit(beside / "half-full.toml", "1.583", "1.683")
    assert "half-full.toml: this file was altered" in refusal(pontoon)
    (beside / "half-full.toml").rename(beside / "another-ships.toml")
    assert loadcomp.load_ship(pontoon).sealed_by


@pytest.mark.parametrize("name", ["capacities/T1.csv", "paint.csv", "tests/half-full.toml"])
def test_a_missing_file_is_named(pontoon, name):
    (pontoon / name).unlink()
    assert f"{pontoon / name}: this file is missing" in refusal(pontoon)


@pytest.mark.parametrize("name", ["min_gm.csv", "Limits.xlsx", "orders.txt", "capacities/T2.csv", "tests/easy.toml"])
def test_an_added_file_is_named(pontoon, name):
    (pontoon / name).write_text("draught_m,gm_m\n1,0\n")
    assert f"{pontoon / name}: this file was added" in refusal(pontoon)


def test_what_is_not_her_data_may_lie_in_her_folder(pontoon):
    (pontoon / "conditions").mkdir()
    for name in ("report.pdf", "today.toml", "~$limits.xlsx", "._ship.csv", "Thumbs.db", "conditions/today.csv"):
        (pontoon / name).write_text("anything")
    assert loadcomp.load_ship(pontoon).sealed_by


def test_every_field_of_the_seal_is_signed(pontoon):
    path = pontoon / "seal.json"
    content = json.loads(path.read_text())
    for name, value in content.items():
        other = {bool: True, int: 0, dict: {}}.get(type(value), str(value)[::-1])
        path.write_text(json.dumps(content | {name: other}))
        assert "seal is damaged or was altered" in refusal(pontoon), name


@pytest.mark.parametrize("text", ["", "[]", "7", "{}", '{"format": "1"}', '{"format": 1, "signature": 5}', "[" * 5000])
def test_a_damaged_seal_is_refused(pontoon, text):
    (pontoon / "seal.json").write_text(text)
    assert "seal.json" in refusal(pontoon)


def test_a_seal_covers_nothing_outside_her_folder(pontoon):
    (pontoon.parent / "outside.csv").write_text("x")
    assert data_in(pontoon, also=["../outside.csv", str(pontoon.parent / "outside.csv")]) == data_in(pontoon)


def test_a_newer_seal_asks_for_an_upgrade(pontoon):
    edit(pontoon / "seal.json", '"format": 1', '"format": 2')
    assert "Upgrade" in refusal(pontoon)


def test_check_refuses_an_altered_ship(pontoon, run):
    edit(pontoon / "ship.toml", "vcg_m = 2.0", "vcg_m = 1.0")
    status, out, err = run("check", pontoon, pontoon / "tests" / "half-full.toml")
    assert (status, out) == (2, "") and "ship.toml: this file was altered" in err


def test_a_ship_without_a_seal_works_and_is_marked(pontoon, run):
    (pontoon / "seal.json").unlink()
    status, out, _ = run("check", pontoon, pontoon / "tests" / "half-full.toml")
    assert status == 0 and "UNAPPROVED DATA" in out


def test_once_accepted_a_removed_seal_or_another_key_is_noticed(pontoon, tmp_path):
    loadcomp.load_ship(pontoon)
    elsewhere = pontoon_in(tmp_path / "elsewhere")
    (elsewhere / "seal.json").unlink()
    assert "was removed" in refusal(elsewhere)
    assert "accepted her under another" in refusal(seal(elsewhere))
    assert loadcomp.load_ship(pontoon).sealed_by


def test_new_data_under_the_accepted_key_is_taken(pontoon):
    key = Ed25519PrivateKey.generate()
    loadcomp.load_ship(seal(pontoon, key))
    edit(pontoon / "ship.toml", "410.0", "415.0")
    assert loadcomp.load_ship(seal(pontoon, key)).particulars.lightship.mass_t == 415


def test_a_damaged_note_of_the_key_is_not_taken_for_none(pontoon, home, run):
    loadcomp.load_ship(pontoon)
    next((home / "accepted-seals").iterdir()).write_text("{")
    assert "can't be read" in refusal(pontoon)
    assert run("ship", "accept", pontoon).status == 0
    assert loadcomp.load_ship(pontoon).sealed_by


def test_a_home_that_cannot_be_written_does_not_stop_her(pontoon, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("LOADCOMP_HOME", str(tmp_path / "file" / "home"))
    assert loadcomp.load_ship(pontoon).sealed_by


def test_loading_a_sealed_ship_opens_no_database(pontoon):
    code = "import sys, loadcomp; loadcomp.load_ship(sys.argv[1]); sys.exit('sqlalchemy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code, pontoon], check=False).returncode == 0


@pytest.fixture
def bundled_box(tmp_path, monkeypatch):
    """The box barge of another installation of the program."""
    monkeypatch.setattr(places, "_PACKAGE", tmp_path.resolve() / "site" / "loadcomp")
    return seal(write_box(places.bundled_folder("shipdata") / "box-barge"))


def test_an_upgrade_with_a_new_key_is_not_locked_out(bundled_box, tmp_path):
    assert loadcomp.load_ship("box-barge").marking == "DEMONSTRATION"
    loadcomp.load_ship(shutil.copytree(bundled_box, tmp_path / "old copy"))
    seal(bundled_box)
    for folder in ("box-barge", shutil.copytree(bundled_box, tmp_path / "new copy"), tmp_path / "old copy"):
        assert loadcomp.load_ship(folder).marking == "DEMONSTRATION"


def test_a_copy_of_a_demonstration_ship_under_a_new_name_is_the_users_own(bundled_box, tmp_path):
    copy = shutil.copytree(bundled_box, tmp_path / "mine")
    loadcomp.load_ship(copy)
    edit(copy / "lightship.csv", "0,100", "0,100.001")
    assert "another name" in refusal(copy)
    for folder in (copy, bundled_box):
        edit(folder / "ship.toml", "DEMO BOX BARGE", "My barge")
    assert "UNAPPROVED DATA" in loadcomp.load_ship(copy).marking
    assert "ship.toml: this file was altered" in refusal("box-barge")
