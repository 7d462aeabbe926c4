import csv
import json
import shutil

import pytest

from loadcomp import Condition, InputError, check
from loadcomp.files.condition import condition_text
from loadcomp.operations.library import save_condition
from loadcomp.operations.office.inbox import Job
from loadcomp.operations.office.outcomes import outcomes
from loadcomp.store import Store
from tests.box import RHO, B, L, write_box
from tests.conditions import afloat, weight
from tests.report.reading import pages_of, rows_of

SEQUENCE = 'start = "a-good.toml"\n[[steps]]\nduration_h = 1\n'


def write(path, condition):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(condition if isinstance(condition, str) else condition_text(condition), encoding="utf-8")
    return path


@pytest.fixture
def inbox(tmp_path):
    folder = tmp_path / "in [1]" / "barge"
    write(folder / "a-good.toml", afloat(4.0, name="=1+1"))
    write(folder / "b-typo.toml", "[compartments]\nNOPE = { mass_t = 1 }\n")
    write(folder / "voyage 2" / "c-sagging.TOML", Condition(name="Ж", weights=[weight(6000.0, 45.0, 55.0)]))
    (folder / "d-binary.toml").write_bytes(b"\0\1\2")
    write(folder / "plan.toml", SEQUENCE)
    write(folder / "notes.txt", "not a condition")
    return folder


def test_bad_files_do_not_stop_the_rest(run, box, inbox):
    status, out, err = run("check", box.folder, inbox, "--json")
    good, typo, binary, sagging = json.loads(out)
    assert status == 2
    assert good["displacement_t"] == pytest.approx(RHO * L * B * 4) and good["file"].endswith("a-good.toml")
    assert [each["verdict"] for each in (good, typo, binary, sagging)] == ["pass", "incomplete", "incomplete", "fail"]
    assert "NOPE" in typo["refused"] and "b-typo.toml" in err and "d-binary.toml" in err and "2 of 4" in err
    assert "Not checked" in err and "plan.toml" in err


def test_the_summary_is_worst_first_in_every_form(run, box, inbox, tmp_path):
    files = [part for kind in ("csv", "xlsx", "pdf") for part in (f"--{kind}", tmp_path / f"s.{kind}")]
    out = run("check", box.folder, inbox, *files).out
    assert out.index("c-sagging") < out.index("b-typo") < out.index("a-good")
    assert "4 in all: 1 fail, 2 refused, 1 pass" in out
    with (tmp_path / "s.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["verdict"] for row in rows] == ["fail", "refused", "refused", "pass"]
    assert (rows[0]["name"], rows[3]["name"], float(rows[3]["draught_aft_m"])) == ("Ж", "'=1+1", 4.0)
    assert ["✔ pass", box.name, "=1+1", pytest.approx(RHO * L * B * 4)] in [
        row[:4] for row in rows_of(tmp_path / "s.xlsx", "Summary")
    ]
    assert "LIMIT EXCEEDED" in pages_of(tmp_path / "s.pdf")[0]


def test_one_name_gives_an_object_and_a_wildcard_a_list(run, box, inbox):
    one, found = (run("check", box.folder, inbox / name, "--json") for name in ("a-good.toml", "a-*.toml"))
    assert one.status == found.status == 0
    assert json.loads(found.out) == [{"file": str(inbox / "a-good.toml")} | json.loads(one.out)]
    two = run("check", box.folder, inbox / "a-good.toml", inbox / "voyage 2" / "c-sagging.TOML", "--json")
    assert two.status == 1 and json.loads(two.out)[0].keys() == json.loads(one.out).keys()


@pytest.mark.parametrize("name", ["empty", "none*.toml", "missing.toml"])
def test_finding_nothing_is_no_pass(run, box, inbox, name):
    (inbox / "empty").mkdir()
    status, _, err = run("check", box.folder, inbox / "a-good.toml", inbox / name)
    assert status == 2 and name in err


def test_a_folder_of_several_ships(run, inbox, tmp_path):
    write_box(tmp_path / "ships" / "Barge", particulars={"name": "OURS"})
    write_box(tmp_path / "ships" / "broken", without=["hydrostatics"])
    for folder in ("box-barge", "broken", "stranger", "."):
        write(inbox.parent / folder / "e.toml", afloat())
    status, out, _ = run("check", inbox.parent, "--ships", tmp_path / "ships", "--json")
    listed = json.loads(out)
    assert status == 2
    assert [each["ship"] for each in listed] == [*["OURS"] * 4, "DEMO BOX BARGE", None, None, None]
    assert "hydrostatics" in listed[5]["refused"] and "ship is not known" in listed[7]["refused"]
    assert run("check", inbox.parent / "box-barge").status == 0


def test_a_ship_alone_asks_for_a_condition(run, box):
    for ship in (box.folder, "box-barge"):
        status, _, err = run("check", ship)
        assert status == 2 and "give a condition" in err


def test_a_summary_never_replaces_a_table(run, box, inbox, tmp_path):
    table = shutil.copy(box.folder / "limits.csv", tmp_path)
    assert run("check", box.folder, inbox / "a-good.toml", "--csv", table).status == 2
    assert (tmp_path / "limits.csv").read_bytes() == (box.folder / "limits.csv").read_bytes()
    assert [run("check", box.folder, inbox / "a-good.toml", "--csv", tmp_path / "s.csv").status for _ in "12"] == [0, 0]


def test_a_refusal_in_a_batch_is_pinned_on_its_file(box):
    def judge(_, numbers):
        if 3 in numbers:
            raise InputError("three")
        return [10 * number for number in numbers]

    done = outcomes([Job(box, str(i)) for i in range(1, 7)], lambda _, name: int(name), judge, batch=4)
    assert [each.result or each.refusal for each in done] == [10, 20, "three", 40, 50, 60]


def test_a_sign_off_is_printed_only_for_what_was_signed(run, box, tmp_path):
    def signed(*arguments):
        assert run("check", box.folder, *arguments, "--pdf", tmp_path / "r.pdf").status == 0
        return "Signed off for departure by A. Mate" in pages_of(tmp_path / "r.pdf")[0]

    file = write(tmp_path / "c.toml", afloat(name="Departure"))
    run("condition", "save", box.folder, file)
    assert not signed("Departure")
    assert run("condition", "sign-off", box.folder, "Departure", "--by", "A. Mate").status == 0
    assert signed("Departure")
    assert not signed("Departure", "--limits", "harbour")
    write(file, afloat(4.0, name="Departure"))
    assert not signed(file)
    run("condition", "save", box.folder, file)
    assert not signed("Departure")


def test_what_an_earlier_version_passed_is_not_signed_off_if_it_now_fails(run, box, tmp_path):
    lolling = afloat(5, 12.0, name="Departure")
    with Store() as store:
        save_condition(store, box, lolling, based_on=None, checker=lambda ship, _: check(ship, afloat()))
        store.conditions.sign_off(box.name, "Departure", 1, by="A. Mate", fingerprint=box.fingerprint)
    status, out, _ = run("check", box.folder, "Departure", "--xlsx", tmp_path / "r.xlsx")
    assert status == 1 and "Not signed off." in out


@pytest.mark.parametrize(
    ("command", "text", "status"),
    [
        (["check"], f'description = """\nsteps = 3, then sail"""\n{condition_text(afloat(kg_m=12.0))}', 1),
        (["check"], f"steps = 3\n{condition_text(afloat())}", 2),
        (["sequence", "check"], SEQUENCE.replace("[[steps]]", "[[step]]"), 2),
        (["sequence", "check"], 'start = "a-good.toml"\n', 2),
        (["sequence", "check"], "", 2),
    ],
    ids=["steps in its words", "keys of both kinds", "misspelt", "cut short", "empty"],
)
def test_a_folder_does_not_pass_over_a_file_that_would_not_pass_alone(run, box, tmp_path, command, text, status):
    write(tmp_path / "a-good.toml", afloat())
    write(tmp_path / "plan.toml", f"{SEQUENCE}[steps.changes]\nWB3P = {{ mass_t = 10 }}\n")
    assert run(*command, box.folder, tmp_path).status == 0
    file = write(tmp_path / "other.toml", text)
    assert run(*command, box.folder, file).status == run(*command, box.folder, tmp_path).status == status


@pytest.mark.parametrize("name", ["departure.xlsx", "departure.toml.txt", "departure.json"])
def test_a_file_that_might_be_taken_for_checked_is_named(run, box, tmp_path, name):
    write(tmp_path / "a-good.toml", afloat())
    write(tmp_path / name, "")
    assert name in run("check", box.folder, tmp_path).err


def test_a_wildcard_counts_each_file_once(run, box, inbox):
    write(inbox / "voyage 2" / "2" / "d.toml", afloat())
    assert "2 in all" in run("check", box.folder, inbox / "voyage 2" / "**").out


def test_a_file_under_the_names_of_two_ships_is_checked_against_neither(run, tmp_path):
    write_box(tmp_path / "ships" / "aurora")
    write(tmp_path / "box-barge" / "Aurora" / "c.toml", afloat())
    for folder in (tmp_path / "box-barge", tmp_path):
        status, out, _ = run("check", folder, "--ships", tmp_path / "ships", "--json")
        assert status == 2 and "aurora and box-barge" in json.loads(out)[0]["refused"]


def test_a_ship_of_this_computer_comes_before_a_bundled_one_in_any_letter_case(run, home, tmp_path):
    write_box(home / "ships" / "Box-Barge", particulars={"name": "OURS"})
    write(tmp_path / "box-barge" / "c.toml", afloat())
    assert json.loads(run("check", tmp_path, "--json").out)[0]["ship"] == "OURS"


def test_a_summary_keeps_the_warnings_of_a_pass_and_names_what_it_passed_over(run, make_box, inbox, tmp_path):
    for name in ("b-typo.toml", "d-binary.toml"):
        (inbox / name).unlink()
    files = [part for kind in ("csv", "pdf") for part in (f"--{kind}", tmp_path / f"s.{kind}")]
    write(inbox / "voyage 2" / "c-sagging.TOML", Condition(weights=[weight(8000.0, 45.0, 55.0)]))
    status, out, _ = run("check", make_box(without=["limits"]).folder, inbox, *files)
    printed = " ".join(" ".join(pages_of(tmp_path / "s.pdf")).split())
    assert status == 0 and "2 pass (2 with warnings)" in out and "Not checked, as only TOML" in printed
    for text in (out, printed, (tmp_path / "s.csv").read_text(encoding="utf-8-sig")):
        assert text.count("This says nothing of strength") == 2


def test_a_mistyped_folder_of_ships_is_not_replaced_by_the_installed_ones(run, tmp_path):
    run("send", "box-barge", "loaded", "--out", tmp_path / "mail.json")
    for command in (["check", "box-barge", "loaded"], ["receive", tmp_path / "mail.json", "--ship", "box-barge"]):
        status, _, err = run(*command, "--ships", tmp_path / "flete")
        assert status == 2 and "no ships here" in err
