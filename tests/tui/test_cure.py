"""F6 and Plan cargo, by keystroke."""

import asyncio
import threading

import pytest
from textual._compositor import LayoutUpdate

from loadcomp.tui.cure.tasks import BallastTask
from tests.tui.cargoes import holds
from tests.tui.officer import at_the_screen, in_a_loop

# 4,200 t over the middle 60 m sags her by 9.81 × 4,200 × 5 = 206,010 kN·m, against 200,000.
JUST_OVER = holds("Just over", 0, 1400, 1400, 1400, 0)


async def planned(officer):
    async with asyncio.timeout(60):
        await officer.settle()
        while officer.app.screen.working:
            await asyncio.sleep(0.02)
    await officer.settle()


def water_t(officer):
    lines = officer.result.detail.stowed
    return {each.compartment.id: each.mass_t for each in lines if each.compartment.kind == "ballast" and each.mass_t}


@in_a_loop
async def test_a_cure_is_rejected_then_accepted_as_one_edit(box):
    async with at_the_screen(box, JUST_OVER) as officer:
        await officer.press("f6")
        await planned(officer)
        assert "PLAN: Take in" in officer.sees and "103.0 % ✖" in officer.sees
        await officer.press("escape")
        assert not officer.app.session.unsaved
        await officer.press("f6")
        await planned(officer)
        await officer.press("enter")
        assert officer.result.verdict == "pass" and water_t(officer)
        await officer.press("ctrl+z")
        assert officer.result.verdict == "fail" and not officer.app.session.unsaved


@in_a_loop
async def test_a_locked_tank_stays_and_an_aim_is_met(box):
    async with at_the_screen(box, holds("Even", *[1000] * 5)) as officer:
        await officer.press("f6")
        await planned(officer)
        assert "No water need be moved" in officer.sees
        await officer.press("a")
        await officer.type("0.1", then="enter enter enter enter enter")
        await planned(officer)
        first = officer.app.screen._ids[0]
        await officer.press("space")
        await planned(officer)
        assert "locked" in officer.sees
        await officer.press("enter")
        assert officer.result.trim_m == pytest.approx(0.1, abs=0.005) and first not in water_t(officer)


@in_a_loop
async def test_without_a_cure_the_limit_is_named_and_nothing_can_be_accepted(box):
    async with at_the_screen(box, holds("Far over", 0, 2400, 2400, 2400, 0)) as officer:
        await officer.press("f6")
        await planned(officer)
        await officer.press("enter")
        assert "NO PLAN" in officer.sees and "✖ Bending moment" in officer.sees
        await officer.press("escape")
        assert not officer.app.session.unsaved


@in_a_loop
async def test_a_tonnage_is_spread_from_the_palette(box):
    async with at_the_screen(box, holds("Light")) as officer:
        await officer.command("plan cargo")
        await officer.type("6000", then="enter " * 7)
        assert "needs its stowage factor" in officer.sees
        await officer.press(*["up"] * 5)
        await officer.type("1.25", then="enter " * 6)
        await planned(officer)
        await officer.press("enter")
        assert sum(officer.mass_t(f"H{i}") for i in range(1, 6)) == pytest.approx(6000, abs=0.5)
        assert officer.result.verdict == "pass"


@pytest.mark.parametrize("given_up", [False, True])
@in_a_loop
async def test_what_the_solver_printed_is_painted_over(box, monkeypatch, given_up):
    gate, painted, plan = threading.Event(), asyncio.Event(), BallastTask.plan

    def slow(task, progress):
        gate.wait(20)
        return plan(task, progress)

    def display(screen, update):
        if isinstance(update, LayoutUpdate):  # every line, and not just those that have changed
            painted.set()

    monkeypatch.setattr(BallastTask, "plan", slow)
    async with at_the_screen(box, JUST_OVER) as officer:
        await officer.press("f6", *["escape"] * given_up)
        await asyncio.sleep(0.2)
        monkeypatch.setattr(officer.app, "_display", display)
        gate.set()
        await asyncio.wait_for(painted.wait(), 20)
