import json
from pathlib import Path

import pytest

from loadcomp import Condition, InputError
from loadcomp.files.condition import condition_text
from loadcomp.operations.manual import named
from tests.conditions import afloat, weight
from tests.report.reading import pages_of

POUR = 'name = "Top up"\nstart = "a.toml"\n[[steps]]\n[steps.weights]\nCargo = { mass_t = 500, rate_t_h = 250 }\n'


def test_the_manual_has_limits_conditions_and_sequences(run, box, make_box, tmp_path):
    hold = next(each.id for each in box.compartments if each.kind == "hold")
    ship = make_box(
        particulars={"holds": {hold: {"tank_top_t_m2": 17.5}}, "decks": [{"name": "Hatch 9", "max_t_m2": 2.25}]},
        hold_mass=["holds,limits,draught_m,min_t,max_t", (hold, "sea", 1, 0, 4321), (hold, "sea", 8, 0, 5432)],
    )
    (folder := tmp_path / "hers").mkdir()
    texts = {
        "a": condition_text(afloat(name="Even")),
        "b": condition_text(Condition(name="Sagging", weights=[weight(6000.0, 45.0, 55.0)])),
        "c": POUR,
    }
    for name, text in texts.items():
        (folder / f"{name}.toml").write_text(text, encoding="utf-8")
    status, out, _ = run("manual", ship.folder, folder, "--pdf", tmp_path / "m.pdf", "--json")
    made, pages = json.loads(out), pages_of(tmp_path / "m.pdf")
    assert (status, made["conditions"], made["sequences"], made["left_out"]) == (1, ["Even"], ["Top up"], ["Sagging"])
    for part in ("Sea limits", "Harbour limits", "5,432", "17.5", "Hatch 9 2.25", "Not to be used", "Cargo +500 t"):
        assert part in " ".join(pages[1:])
    assert "Condition 1: Even" in pages[0] and "Condition 2" not in pages[0]
    assert "Loading manual: Sequence 1: Top up" in pages[-1]


def test_by_default_it_takes_her_bundled_and_stored_conditions(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run("condition", "save", "box-barge", "loaded", "--name", "Ours")
    status, out, _ = run("manual", "box-barge", "--json")
    made = json.loads(out)
    assert status == 0 and len(made["conditions"]) > 2 and made["conditions"][-1] == "Ours" and made["left_out"]
    assert "Loading manual of DEMO BOX BARGE" in pages_of(tmp_path / made["file"])[0]


def test_the_manual_has_her_limiting_kg(run, make_box, tmp_path):
    ship = make_box(max_kg=["draught_m,kg_m", (1, 8.765), (8, 7.654)])
    run("manual", ship.folder, "--pdf", tmp_path / "m.pdf")
    assert "Greatest KG draught_m kg_m 1 8.765 8 7.654" in " ".join(pages_of(tmp_path / "m.pdf"))


def test_a_folder_that_cannot_be_read_is_not_passed_over(box, tmp_path, monkeypatch):
    (tmp_path / "locked").mkdir()
    (tmp_path / "a.toml").write_text(condition_text(afloat()), encoding="utf-8")
    listing = Path.iterdir

    def denied(path):
        if path.name == "locked":
            raise PermissionError(13, "Access is denied")
        return listing(path)

    monkeypatch.setattr(Path, "iterdir", denied)
    with pytest.raises(InputError, match="can't be read"):
        named(box, [str(tmp_path)])
