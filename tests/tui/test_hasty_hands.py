"""Keys that come faster than dialogs open, double clicks and pastes put no figure where it was not meant."""

import asyncio
import time

import pytest
from textual import events
from textual.widgets import OptionList

from loadcomp.operations.lookup import find_ship
from loadcomp.tui import saving
from tests.tui.cargoes import EVEN, holds
from tests.tui.officer import at_the_screen, in_a_loop


def masses_t(officer):
    return [officer.mass_t(f"H{i}") for i in range(1, 6)]


async def paste(officer, text):
    officer.app.post_message(events.Paste(text))
    await officer.settle()


@in_a_loop
async def test_a_name_typed_ahead_of_its_dialog_does_not_fill_or_empty_a_hold(box):
    async with at_the_screen(box, EVEN) as officer:
        await officer.press("f2", *"Fe", "enter")
        assert officer.app.session.revision.name == "Fe"
        await officer.press("ctrl+p", *"save as", "enter", *"Ef", "enter")
        assert officer.app.session.revision.name == "Ef" and masses_t(officer) == [1000] * 5


@in_a_loop
async def test_a_figure_typed_as_a_form_closes_goes_to_the_table(box):
    async with at_the_screen(box, holds("Light")) as officer:
        await officer.press(*"1700", "enter", *"1.25", "enter", *"Coal", "enter", *"900", "enter")
        assert masses_t(officer) == [1700, 900, 0, 0, 0]
        assert officer.app.session.condition.compartments["H1"].cargo == "Coal"


@in_a_loop
async def test_a_dialog_is_answered_once_by_a_double_enter_or_click(box):
    async with at_the_screen(box, EVEN) as officer:
        await officer.go_to("Weights")
        await officer.press("n")
        for typed in ("Crane", "100", "40", "60", "12", ""):
            await officer.type(typed)
        await officer.press("enter", "enter", "escape")
        assert officer.result.deadweight_t == pytest.approx(5100)

        await officer.press("ctrl+p", *"day or")
        for _ in range(2):
            officer.app.screen.query_one(OptionList).action_select()
        await officer.settle()
        assert officer.app.screen is officer.app.main and officer.app.theme == "day"


@in_a_loop
async def test_quit_pressed_twice_does_not_leave_unsaved_work(box):
    async with at_the_screen(box, EVEN) as officer:
        await officer.type("1200", "enter ctrl+q ctrl+q")
        assert not officer.app._exit and "has unsaved changes" in officer.sees


@in_a_loop
async def test_a_refusal_is_heard(box):
    async with at_the_screen(box, EVEN) as officer:
        await officer.type("9000")
        assert officer.bells == 1 and officer.result.verdict == "pass"


@in_a_loop
async def test_a_paste_keeps_its_rows_and_replaces_an_opened_figure(box):
    async with at_the_screen(box, EVEN) as officer:
        await paste(officer, "\r\n20\r\n30\r\n")
        assert "A number is needed" in officer.sees and masses_t(officer) == [1000] * 5
        await paste(officer, "1\n2\n3\n4\n5\n6\n")
        assert "6 figures were pasted" in officer.sees and masses_t(officer) == [1000] * 5
        await officer.press("enter")
        await paste(officer, "500\r\n")
        await officer.press("enter")
        assert officer.mass_t("H1") == 500


@in_a_loop
async def test_a_paste_asks_for_the_cargo_of_the_empty_holds_alone(box):
    mixed = holds("Mixed", 1000).compartments | holds("", 0, 500, cargo="Ore", stowage_factor_m3_t=0.4).compartments
    async with at_the_screen(box, EVEN.model_copy(update={"compartments": mixed})) as officer:
        await paste(officer, "10\n20\n30")
        assert "What goes into H3?" in officer.sees
        await officer.press(*"0.8", "enter", *"Salt", "enter")
        cargoes = officer.app.session.condition.compartments.values()
        assert [(each.cargo, each.stowage_factor_m3_t, each.mass_t) for each in cargoes] == [
            ("Coal", 1.25, 10),
            ("Ore", 0.4, 20),
            ("Salt", 0.8, 30),
        ]


@in_a_loop
async def test_a_key_does_not_cut_long_remarks_short(box):
    remarks = "Long remarks. " * 20 + "End."
    async with at_the_screen(box, holds("Remarked", description=remarks)) as officer:
        await officer.go_to("Voyage")
        await officer.press("end", "enter", "x", "enter")
        assert officer.app.session.condition.description.startswith(remarks)


@in_a_loop
async def test_a_key_waits_while_a_command_changes_screens():
    async with at_the_screen(find_ship("box-barge"), EVEN) as officer:
        await officer.press("f9", "enter", "f2", *"Copy", "enter")
        assert officer.app.screen_stack[1:] == [officer.app.main]
        assert officer.app.session.revision.name == "Copy"


@in_a_loop
async def test_a_key_waits_for_a_dialog_however_slow_the_computer(box, monkeypatch):
    lost_s, clock, unlocked = [], time.monotonic, saving.unlocked

    async def slowly(app):
        await asyncio.sleep(0)
        lost_s.append(10)
        for _ in range(20):
            await asyncio.sleep(0)
        return await unlocked(app)

    monkeypatch.setattr(time, "monotonic", lambda: clock() + sum(lost_s))
    monkeypatch.setattr(saving, "unlocked", slowly)
    async with at_the_screen(box, EVEN) as officer:
        await officer.press("f2", *"Fe", "enter")
        assert masses_t(officer) == [1000] * 5 and officer.app.session.revision.name == "Fe"
