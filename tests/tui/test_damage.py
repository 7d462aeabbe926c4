"""Damage stability in the background, and the emergency mode. Expected figures are a box's closed forms."""

import threading

import pytest

import loadcomp
from loadcomp.flooding.casualty import Casualty
from loadcomp.operations.library import condition_of
from loadcomp.tui import damage_run
from loadcomp.tui.session import Session
from tests.flooding.barge import CONNECTION_COLUMNS, OPENING_COLUMNS, barge, loaded
from tests.tui.officer import at_the_screen, in_a_loop, text_of

SPACES = ["M,void,40,60,,,,,1", "F,void,60,70,,,,,1", "LONG,void,0,40,,,,,1", "WP,ballast,70,80,-10,-5,0,2,"]
SOUND, TENDER = (loaded(4, kg_m).model_copy(update={"name": f"KG {kg_m}"}) for kg_m in (6.0, 9.15))


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    return barge(
        tmp_path_factory.mktemp("barge"),
        SPACES,
        {"criteria": ["damage-marpol"]},
        damage_cases=["name,compartments", "Forward,F", "Middle,M"],
        openings=[OPENING_COLUMNS, "Vent,90,0,20,unprotected,"],
        connections=[CONNECTION_COLUMNS, "Fore door,door,M F,60,0,1"],
    )


@pytest.fixture
def gate(monkeypatch):
    """The damage cases wait until it is set, and then run as they are."""
    opened, run_cases = threading.Event(), damage_run.run_cases

    def held(*arguments):
        assert opened.wait(60)
        return run_cases(*arguments)

    monkeypatch.setattr(damage_run, "run_cases", held)
    yield opened
    opened.set()


@pytest.mark.parametrize("condition", [SOUND, TENDER])
def test_the_finished_result_is_that_of_check(ship, condition):
    assert Session(ship, condition).result.to_dict() == loadcomp.check(ship, condition).to_dict()


def test_a_run_for_other_figures_is_dropped(ship):
    session = Session(ship, TENDER)
    session.waits = False
    session.take_damage(damage_run.run_damage(ship, SOUND))
    assert session.working and session.result.verdict == "incomplete"


@in_a_loop
async def test_no_pass_until_the_damage_cases_are_done_for_these_figures(ship, gate):
    async with at_the_screen(ship, SOUND) as officer:
        assert "? WORKING" in officer.sees and officer.result.verdict == "incomplete"
        await officer.press("f2")
        assert "Finishing the damage cases, to save" in officer.sees
        await officer.press("escape")
        await officer.go_to("Voyage")
        await officer.type("1.01")
        assert officer.result.water_density_t_m3 == 1.01

        await officer.command("Sign off")
        gate.set()
        await officer.waits_for("Save as")
        await officer.press("enter")
        await officer.type("Mate")
        assert "✔ WITHIN LIMITS" in officer.sees and "signed off" in officer.sees
        stored = officer.app.session.revision
        assert stored.result["checks"] == loadcomp.check(ship, condition_of(stored)).to_dict()["checks"]

        gate.clear()
        await officer.press("f4", "f4")
        assert "✔ WITHIN LIMITS" in officer.sees
        await officer.press("up")
        await officer.type("1.02")
        assert "? WORKING" in officer.sees and "✔ Damage" not in officer.sees


@in_a_loop
async def test_a_failing_case_rings_prints_compares_and_can_be_looked_at(ship, gate, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with at_the_screen(ship, TENDER) as officer:
        await officer.press("f5")
        gate.set()
        await officer.waits_for("Print to a file")
        await officer.press("enter", "enter")
        assert "✖ LIMIT EXCEEDED" in officer.sees and officer.bells == 1
        await officer.press("f2", "enter")

        gate.clear()
        await officer.command("Compare")
        await officer.press("enter")
        assert "Working on the damage cases" in officer.sees and "INCOMPLETE" in officer.sees
        gate.set()
        await officer.waits_for("EXCEEDED   ✖ LIMIT")
        await officer.press("escape", "ctrl+d")
        assert officer.sees.index("Middle  M") < officer.sees.index("Forward  F")
        await officer.press("enter")
        assert "FAILS the damage criteria  with M flooded" in officer.sees and "looking forward" in officer.sees
    (pdf,) = tmp_path.glob("*.pdf")
    assert "case Middle" in text_of(pdf) and "not yet computed" not in text_of(pdf)


@in_a_loop
async def test_a_casualty_from_first_key_to_paper(ship, tmp_path, monkeypatch):
    """With a share p of her middle fifth lost she floats at 4 / (1 − p / 5), and BM = 20² / 12 / 4 × (1 − p / 5)."""
    monkeypatch.chdir(tmp_path)
    async with at_the_screen(ship, SOUND) as officer:
        await officer.press("f7")
        assert "EMERGENCY" in officer.sees and "NOTHING IS FLOODED YET" in officer.sees
        await officer.type("x", "space")
        assert "no space X" in officer.sees and "NOTHING IS FLOODED YET" in officer.sees
        await officer.type("m", "space")
        assert "✔ SHE FLOATS" in officer.sees and "5.00   5.00   even       upright    3.17" in officer.sees

        await officer.press("right")
        await officer.type("2")
        assert "Give 0 to 1" in officer.sees
        await officer.type("0.5")
        assert "4.44   4.44" in officer.sees
        await officer.press("ctrl+z", "tab", "end", "enter")
        assert "with M F flooded" in officer.sees and "The water spreads to F through Fore door" in officer.sees

        await officer.press("enter", "up")
        await officer.type("453", "up")  # tan(heel) = 453 / (8,200 × 3.17), so 1°
        assert "1.0 stbd" in officer.sees
        await officer.press("tab")
        await officer.type("-10")
        assert "Pump out less" in officer.sees
        await officer.type("60.4")  # 453 t·m at 7.5 m to port
        assert "Moved ✔" in officer.sees
        assert officer.app.screen.emergency.situation.after.result.heel_deg == pytest.approx(0, abs=0.05)
        await officer.press("tab", "tab", "tab", "end", "f5", "enter", "enter", "escape")
        assert "EMERGENCY" not in officer.sees and not officer.app.session.unsaved
        await officer.waits_for("✔ WITHIN LIMITS")

        await officer.press("f7")
        await officer.type("long", "space")
        assert "✖ SHE" in officer.sees and "FLOATS" not in officer.sees and "with M LONG flooded" in officer.sees
        for _ in officer.app.screen.tabs:
            await officer.press("tab")
    (pdf,) = tmp_path.glob("*.pdf")
    assert all(each in text_of(pdf) for each in ("Emergency: flooding", "Proposed move", "WP +60 t"))


@in_a_loop
async def test_a_ship_of_tables_alone_says_why_she_cannot_be_flooded(box):
    async with at_the_screen(box) as officer:
        await officer.press("f7")
        assert "no hull geometry" in officer.sees


@in_a_loop
async def test_damage_cases_run_on_another_hull_than_that_of_her_tables_do_not_pass(box, tmp_path):
    """The tables are of a box 20 m wide, and the offsets of one 22 m wide: 10 % more buoyancy."""
    tables = (box.folder / "hydrostatics.csv").read_text(encoding="utf-8").splitlines()
    offsets = ["x_m,z_m,half_breadth_m", *(f"{x},{z},11" for x in (0, 100) for z in (0, 10))]
    cases = ["name,compartments", "Forward,F"]
    ship = barge(
        tmp_path, SPACES[:2], {"criteria": ["damage-marpol"]}, damage_cases=cases, hydrostatics=tables, offsets=offsets
    )
    result = Session(ship, SOUND).result
    assert result.verdict == "incomplete" and result.to_dict() == loadcomp.check(ship, SOUND).to_dict()
    assert [check.id for check in result.checks if check.status != "pass"] == ["damage.hull"]
    async with at_the_screen(ship, SOUND) as officer:
        await officer.press("ctrl+d")
        await officer.waits_for("the worst first")
        assert "INCOMPLETE" in officer.sees and "her geometry displaces 13,530 t" in officer.sees  # 100 × 22 × 6 m
        assert "✔" not in next(line for line in officer.sees.splitlines() if "Forward  F" in line).split("│")[1]


@in_a_loop
async def test_a_wind_that_can_no_longer_be_reckoned_does_not_bar_the_emergency_mode(ship):
    async with at_the_screen(ship, loaded(12, 5.0)) as officer:  # Her depth is 10 m.
        officer.app.session.casualty = Casualty(("M",), wind_pa=120.0)
        await officer.press("f7")
        assert "✖ SHE SINKS  with M flooded" in officer.sees and "The wind is left out" in officer.sees
