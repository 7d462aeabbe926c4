"""What holds for every command: help, mistyped words, --db and closed pipes."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from loadcomp.cli.arguments import command_names
from loadcomp.cli.helping import TASKS
from loadcomp.files.saving import save_file
from loadcomp.store import store_exists

DOCS = Path(__file__).parents[2] / "docs"


@pytest.fixture
def commands(run):
    run("--version")  # which imports them
    return list(command_names())


def test_the_table_of_commands_is_complete(commands):
    table = (DOCS / "commands.md").read_text(encoding="utf-8")
    assert sorted(re.findall(r"^\| `([a-z][a-z -]*?)(?: [\[A-Z-].*?)?` \|", table, re.MULTILINE)) == sorted(commands)
    assert all((DOCS / page).is_file() for page in re.findall(r"\]\((.+?\.md)", table))


def test_help_places_every_command_and_cuts_none_short(run, commands):
    assert {name.split()[0] for name in commands} == {name for names in TASKS.values() for name in names}
    for group in ([], ["ship"], ["sequence"], ["plan"]):
        status, out, _ = run(*group, "-h")
        assert status == 0 and not re.search(r"[a-z,]\.\.\.", out)
    assert run("help", "check").out == run("check", "--help").out
    assert "Usage: loadcomp check SHIP [CONDITION...] [OPTIONS]" in run("check", "--help").out


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("chek tanker x", "Did you mean `loadcomp check`?"),
        ("Check", "Did you mean `loadcomp check`?"),
        ("audit tanker", "Did you mean `loadcomp ship audit`?"),
        ("list", "`loadcomp condition list`"),
        ("tankr", "Did you mean `loadcomp tanker`?"),
        ("tanker check ballast-arrival", "comes before the ship"),
        ("zzz", "`loadcomp --help` lists the commands"),
        ("check box-barge fails-mid-pour", "this is a sequence"),
        ("check box-barge loaded --db", "names no store"),
    ],
)
def test_a_slip_is_answered_with_what_was_meant(run, typed, advice):
    status, out, err = run(*typed.split())
    assert (status, out) == (2, "") and advice in err


@pytest.mark.parametrize(
    "command",
    [
        "check box-barge Kept",
        "box-barge Kept",
        "margins box-barge Kept",
        "send box-barge Kept",
        "manual box-barge Kept",
        "plan ballast box-barge Kept",
    ],
)
def test_whatever_reads_a_stored_name_takes_db(run, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    assert run("--db=office.sqlite", "condition", "save", "box-barge", "loaded", "--name", "Kept").status == 0
    assert run(*command.split(), "--db", "office.sqlite").status == 0
    assert run(*command.split()).status == 2
    assert "LOADCOMP_DB" not in os.environ and not store_exists()


@pytest.mark.parametrize("command", ["database check", "database backup", "log verify"])
def test_a_mistyped_store_is_not_made_and_found_sound(run, tmp_path, command):
    status, _, err = run(*command.split(), "--db", tmp_path / "typo.sqlite")
    assert status == 2 and "no store here" in err and not any(tmp_path.iterdir())


def test_import_expands_a_wildcard_as_windows_does_not(run, tmp_path):
    for name in "ab":
        (tmp_path / f"{name}.toml").write_text(f'name = "{name}"\n', encoding="utf-8")
    assert run("condition", "import", "box-barge", tmp_path / "*.toml").out.count("Imported") == 2


@pytest.mark.parametrize(("name", "status"), [("loaded", 0), ("fails-ore-amidships", 1)])
def test_a_closed_pipe_costs_neither_the_verdict_nor_the_file(tmp_path, name, status):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "loadcomp", "check", "box-barge", name, "--csv", tmp_path / "summary.csv"]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (status, b"") and (tmp_path / "summary.csv").is_file()


def test_a_save_outwaits_a_scanner_that_holds_the_file(tmp_path, monkeypatch):
    refusals, replace = [PermissionError()], Path.replace

    def held_once(source, target):
        if refusals:
            raise refusals.pop()
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", held_once)
    save_file(tmp_path / "report.pdf", b"whole", ".pdf")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"whole"] and not refusals


@pytest.mark.parametrize(
    ("making", "using"),
    [
        ("sequence export box-barge fails-mid-pour a.xlsx", "sequence check box-barge a.xlsx --xlsx a.xlsx"),
        ("sequence export box-barge fails-mid-pour a.csv", "sequence check box-barge a.csv --csv ./a.csv"),
        ("plan ballast box-barge ballast --out a.toml", "plan ballast box-barge a.toml --trim 1 --out a.toml"),
    ],
)
def test_no_output_takes_the_place_of_its_input(run, tmp_path, monkeypatch, making, using):
    monkeypatch.chdir(tmp_path)
    assert run(*making.split()).status == 0
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, _, err = run(*using.split())
    assert status == 2 and "would replace it" in err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize(("kind", "source"), [("condition", "loaded"), ("sequence", "fails-mid-pour")])
def test_what_is_deleted_says_so_and_names_the_way_back(run, kind, source):
    run(kind, "save", "box-barge", source, "--name", "Kept")
    assert f"`loadcomp {kind} restore`" in run(kind, "delete", "box-barge", "Kept").out
    assert f"It is deleted. `loadcomp {kind} restore`" in run(kind, "history", "box-barge", "Kept").out
    assert "Kept" not in run(kind, "list", "box-barge").out
    assert "Kept" in run(kind, "list", "box-barge", "--deleted").out


def test_a_files_words_never_reach_the_terminal_as_codes(run, tmp_path):
    """Such a code could paint over a refusal or a verdict."""
    mailed = tmp_path / "mailed.toml"
    for text in ('name = "A\\u001b[2J"', '"A\\u001b[2J" = 1', '[compartments]\n"A\\u001b[2J" = { mass_t = 1 }'):
        mailed.write_text(text, encoding="utf-8")
        for command in ("check", "condition save", "margins", "plan ballast", f"send --out {tmp_path / 'm.json'}"):
            _, out, err = run(*command.split(), "box-barge", mailed)
            assert out + err and "\x1b" not in out + err, command


def test_the_record_of_an_incomplete_test_does_not_call_it_failed(run, make_box):
    folder = make_box().folder
    assert "TESTS INCOMPLETE" in run("certify", folder).out
    assert "TESTS INCOMPLETE" in run("certify", folder, "--history").out


def test_a_check_imports_no_slow_library_that_it_does_not_use():
    command = [sys.executable, "-X", "importtime", "-m", "loadcomp", "check", "box-barge", "loaded", "--json"]
    imported = set(re.findall(r"\| +(\w+)", subprocess.run(command, capture_output=True, text=True, check=True).stderr))
    assert "numpy" in imported
    assert not imported & {"openpyxl", "pandas", "rich", "scipy", "sqlalchemy", "textual", "typst"}
