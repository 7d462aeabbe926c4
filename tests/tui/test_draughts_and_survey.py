"""Draughts and the survey, by keystroke. The box barge takes 20.5 t for each centimetre."""

import shutil

import pytest
from textual import events

import loadcomp
from loadcomp.home import bundled_folder
from tests.tui.cargoes import EVEN
from tests.tui.officer import at_the_screen, in_a_loop, text_of


async def enter(officer, *figures):
    for figure in figures:
        await officer.type(figure, "down")


@in_a_loop
async def test_observed_draughts_find_a_weight_and_one_key_adds_it(box):
    """At 3.40 m she displaces 6,970 t, and 6,500 t is entered."""
    async with at_the_screen(box, EVEN) as officer:
        await officer.press("f8")
        await officer.type("-3")
        assert "Nothing was changed" in officer.sees
        await enter(officer, "3.4", "3.4", "3.4")
        assert "DOES NOT AGREE" in officer.sees and "470 t more is aboard" in officer.sees
        officer.app.post_message(events.Paste("1\n2\n3"))  # From the last row, so they don't fit.
        await officer.settle()
        assert "3 figures were pasted" in officer.sees
        await officer.press("a")
        assert officer.result.draught_mid_m == pytest.approx(3.4, abs=0.001) and "now on the Weights" in officer.sees
        await officer.press("escape")
        assert "An unexplained weight of +470 t" in officer.sees
        await officer.press("ctrl+z")
        assert officer.result.displacement_t == pytest.approx(6500)


@in_a_loop
async def test_two_draught_surveys_days_apart_and_the_margins(box, tmp_path, monkeypatch):
    """From 1 m in sea water, 2,050 t, to 3 m in fresh, 6,000 t."""
    monkeypatch.chdir(tmp_path)
    async with at_the_screen(box, EVEN) as officer:
        await officer.press("f2", "enter", "f8", "tab")
        await enter(officer, *"111111", "1.025")
        assert "Displacement 2,050.0 t" in officer.sees
    async with at_the_screen(box, EVEN, size=(160, 50)) as officer:
        await officer.press("f8", "tab", "right")
        await enter(officer, *"333333", "1")
        assert "Cargo loaded: 3,950.0 t" in officer.sees and "Both surveys deduct the same tanks" in officer.sees
        await officer.press("end", "left", "enter")
        await officer.type("Even")
        assert "stored" in officer.sees.split("Tanks as ")[1][:12] and "Both surveys" in officer.sees
        await officer.press("f5", "enter", "enter", "tab")
        await officer.waits_for("KG may rise")
        assert "H3" in officer.sees and "WB1P" in officer.sees
    (pdf,) = tmp_path.glob("*.pdf")
    assert "3,950.0 t" in text_of(pdf) and "Second trim correction" in text_of(pdf)


@in_a_loop
async def test_the_initial_survey_outlasts_later_saves_and_a_slip_of_the_hand(box):
    """From 1 m to 3 m in sea water is 4,100 t, and 150 t of that is ballast taken in between."""
    async with at_the_screen(box, EVEN, size=(160, 50)) as officer:
        await officer.press("f2", "enter", "f8", "tab")
        await enter(officer, *"111111", "1.025")
        await officer.press("end", "enter")
        await officer.type("Even")
        await officer.press("escape")
        await officer.go_to("Ballast")
        await officer.type("150")
        await officer.press("f2", "f8", "tab", "right")
        await enter(officer, *"333333", "1.025")
        assert "Cargo loaded: 3,950.0 t" in officer.sees and "Both surveys" not in officer.sees
        await officer.press("ctrl+n", "enter")
        assert "Cargo loaded: 3,950.0 t" in officer.sees
        await officer.press("ctrl+n", "down", "enter")
        assert "Type six draughts" in officer.sees
        await officer.press("ctrl+z")
        assert "Cargo loaded: 3,950.0 t" in officer.sees and not officer.app.session.unsaved


@in_a_loop
async def test_a_seal_that_breaks_while_the_surveyor_looks_is_not_left_as_intact(tmp_path):
    folder = shutil.copytree(bundled_folder("shipdata") / "box-barge", tmp_path / "barge")
    tests = shutil.copytree(bundled_folder("certification") / "box-barge", folder / "tests")
    async with at_the_screen(loadcomp.load_ship(folder), EVEN) as officer:
        await officer.press("f9")
        assert "✔ Seal intact" in officer.sees
        (tests / "test-2-loaded-departure.toml").unlink()
        await officer.press("f9")
        await officer.waits_for("is missing")
        await officer.press("escape")
        assert officer.sees.splitlines()[2].startswith(" ✖")


@in_a_loop
async def test_the_surveyor_runs_the_tests_finds_a_wrong_gm_and_opens_one(make_box, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ship = make_box()
    tests = shutil.copytree(bundled_folder("certification") / "box-barge", ship.folder / "tests")
    async with at_the_screen(ship, EVEN, size=(160, 50)) as officer:
        await officer.press("f9", "f5")
        assert "NOT YET RUN" in officer.sees and "No seal" in officer.sees and "no report yet" in officer.sees
        await officer.press("escape", "f9")
        await officer.waits_for("✔ TESTS PASSED")
        assert all(each in officer.sees for each in ("Expected", "Computed", "Deviation", "Tolerance", "Conclusion"))

        second = tests / "test-2-loaded-departure.toml"
        second.write_text(second.read_text("utf-8").replace("gm_fluid_m = 3.653", "gm_fluid_m = 3.753"), "utf-8")
        min(tests.glob("test-1*")).rename(tests / "test-9.toml")  # The second is now the first row.
        await officer.press("f9")
        await officer.waits_for("✖ TESTS FAILED")
        assert "✖ FAIL" in next(line for line in officer.sees.splitlines() if "▌" in line)[:68]
        line = next(line for line in officer.sees.splitlines() if "GM, fluid" in line)
        gm_m = loadcomp.check(ship, loadcomp.load_condition(second)).gm_fluid_m
        assert line.split()[-6:] == ["3.753", f"{gm_m:.3f}", f"{gm_m - 3.753:.3f}", "0.050", "✖", "FAIL"]
        await officer.press("f5", "enter", "enter", "tab")
        assert "What the set covers" in officer.sees and "Every figure came back" in officer.sees
        await officer.press("tab")
        await officer.waits_for("Known answers")
        await officer.press("tab")
        assert officer.sees.count("as today") == 2

        await officer.press("tab", "enter")
        await officer.waits_for("test condition, read-only")
        await officer.type("100")
        assert "A test condition is read-only" in officer.sees and not officer.app.session.unsaved
        await officer.press("f2")
        await officer.type("Copy")
        await officer.type("100")
        assert officer.mass_t("H1") == 100
    (pdf,) = tmp_path.glob("*.pdf")
    assert "TESTS FAILED" in text_of(pdf) and "Surveyor" in text_of(pdf)
