"""Whole tasks on the Sequence tab, by keystroke. The barge's figures are worked by hand in docs/sequences.md."""

import asyncio
import threading

import pytest

from loadcomp.loading.condition import Condition
from loadcomp.loading.sequence import LoadingSequence
from loadcomp.operations.lookup import bundled_files, find_condition, find_ship
from loadcomp.operations.sequences import verify
from loadcomp.operations.sequences.library import find_sequence, save_sequence, sequence_of
from loadcomp.tui.dialogs.wait import Wait
from loadcomp.tui.sequence import checker
from loadcomp.tui.sequence.bench import Bench
from tests.quick_tanker import quick_tanker
from tests.tui.cargoes import EVEN, holds
from tests.tui.officer import at_the_screen, in_a_loop

PART_LOADED = holds("Part loaded", 400, 1500, 0, 1500, 400)


@pytest.fixture(scope="module")
def barge():
    return find_ship("box-barge")


def tab_of(officer):
    return officer.app.main.tabs[-1]


def band(officer):
    return " ".join(officer.sees.splitlines()[:3])


async def checked(officer):
    async with asyncio.timeout(60):
        await officer.settle()
        while tab_of(officer).checker.percent is not None or isinstance(officer.app.screen, Wait):
            await asyncio.sleep(0.02)
            await officer.settle()
        await officer.settle()


async def answer(officer, *texts):
    for text in texts:
        await officer.type(text)


async def open_the_example(officer):
    await officer.command("sequence: open")
    await officer.type("fails")
    await checked(officer)


@in_a_loop
async def test_the_worst_moment_is_found_and_cured(barge):
    async with at_the_screen(barge, EVEN) as officer:
        await open_the_example(officer)
        assert "SEQUENCE: LIMIT EXCEEDED" in band(officer) and "Even" not in band(officer)
        assert officer.bells == 1
        await officer.press("w")
        assert "At 1:00 h" in officer.sees and "105.0 %" in officer.sees.splitlines()[4]
        await officer.press("left")  # 1,310 + 0.5 × (2,000 − 100) t, at 98.1 kN·m a tonne, of 300,000
        assert "At 0:30 h" in officer.sees and "73.9 %" in officer.sees.splitlines()[4]
        await officer.press("v")
        assert "Bending kN·m" in officer.sees and "73.9 %" in officer.sees.split("Bending kN·m")[1]
        await officer.press("v")
        assert "Allowance used" in officer.sees
        await officer.press("f10")
        assert "Exceeded from 0:55 to 2:31" in " ".join(officer.sees.replace("│", " ").split())
        await officer.press("escape", "tab")
        assert "WITHIN LIMITS at sea" in band(officer) and "SEQUENCE" not in band(officer)

        await officer.press("shift+tab", "enter", "right", "right")
        await officer.type("400")  # Slower than the pumps need, so the worst is the end: 2,900 t.
        await checked(officer)
        assert "SEQUENCE WITHIN LIMITS" in band(officer) and "unsaved" in band(officer)
        assert tab_of(officer).bench.verified.steps[0].peaks["strength.bending"].check.value == pytest.approx(
            94.83, 1e-3
        )
        await officer.press("ctrl+z")
        await checked(officer)
        assert "SEQUENCE: LIMIT EXCEEDED" in band(officer) and not officer.app.session.unsaved


@in_a_loop
async def test_no_pass_stands_for_steps_that_were_not_checked(barge, monkeypatch):
    gate = threading.Event()

    def slow(*arguments, **options):
        gate.wait(20)
        return verify(*arguments, **options)

    async with at_the_screen(barge, EVEN) as officer:
        await open_the_example(officer)
        monkeypatch.setattr(checker, "verify", slow)
        await officer.press("enter")
        await officer.type("500")  # would pass
        assert "NOT VERIFIED YET" in band(officer)
        await officer.press("x")
        assert "was stopped" in band(officer)
        await officer.press("x", "up")
        await officer.type("2500")  # fails, and is typed while the other is being checked
        gate.set()
        await checked(officer)
        assert "SEQUENCE: LIMIT EXCEEDED" in band(officer)


@in_a_loop
async def test_a_tanker_passes_only_once_her_damage_cases_have_been_run(tmp_path, monkeypatch):
    gate, tanker = threading.Event(), quick_tanker(tmp_path)

    def slow_with_damage(*arguments, **options):
        assert "rules" in options or gate.wait(60)
        return verify(*arguments, with_margins=False, **options)

    monkeypatch.setattr(checker, "verify", slow_with_damage)
    async with at_the_screen(tanker, holds("Light")) as officer, asyncio.timeout(60):
        await officer.press("shift+tab")
        tab_of(officer).put(Bench(tanker, find_sequence(find_ship("tanker"), "load-diesel")))
        while tab_of(officer).bench.verified is None:
            await asyncio.sleep(0.05)
        await officer.settle()
        assert "NOT VERIFIED YET" in band(officer) and "damage stability" in band(officer)
        gate.set()
        await checked(officer)
        assert "SEQUENCE WITHIN LIMITS at every moment, and she may sail" in band(officer)


@in_a_loop
async def test_a_sequence_is_written_reordered_saved_and_printed(barge, tmp_path):
    async with at_the_screen(barge, PART_LOADED) as officer:
        await officer.press("shift+tab", "enter")
        await answer(officer, "Coal [b]", "1000", "200")
        assert "NO STEPS YET" in band(officer)
        await officer.press("n")
        await answer(officer, "H9", "800", "1.25", "Coal", "", "", "")
        assert "no hold or tank" in officer.sees
        await officer.press("escape", "n")
        await answer(officer, "h1 h5", "800", "1.25", "Coal", "wb3p/s", "50%", "")
        await officer.press("n")
        await answer(officer, "H3", "900", "", "", "WB3P/S", "", "")
        await checked(officer)
        bench = tab_of(officer).bench
        assert bench.timeline.duration_h == pytest.approx([205 / 200, 205 / 200])
        assert bench.sequence.steps[1].changes["H3"].cargo == "Coal"
        assert "SEQUENCE WITHIN LIMITS" in band(officer)

        await officer.press("u")
        assert [next(iter(step.changes)) for step in bench.sequence.steps] == ["H3", "H1"]
        await officer.press("ctrl+z")
        await checked(officer)
        await officer.press("f2", "enter")
        await checked(officer)
        await officer.press("delete", "f2")
        await checked(officer)
        assert "saved, rev 2" in band(officer)
        await officer.command("sequence: history")
        await officer.type("revision 1")
        await checked(officer)
        stored = officer.app.desk.store.sequences.get(barge.name, "Coal [b]", 1)
        assert stored.verdict == "pass" and sequence_of(stored).steps == bench.sequence.steps

        await officer.press("f5")
        await answer(officer, "plan.xlsx", str(tmp_path))
        assert (tmp_path / "plan.xlsx").stat().st_size


@in_a_loop
async def test_what_cannot_be_done_is_refused_or_said(barge):
    async with at_the_screen(barge, EVEN) as officer:
        await open_the_example(officer)
        await officer.press("enter")
        await officer.type("-5000")
        assert "can't come out" in officer.sees and not tab_of(officer).bench.unsaved
        await officer.press("escape", "c")  # The copy finds the tanks empty.
        assert "CAN'T BE CARRIED OUT" in band(officer) and "WB3P" in band(officer)
        await officer.press("f2")
        assert "Correct that" in " ".join(officer.sees.replace("│", " ").split())
        await officer.press("escape", "delete", "delete")
        assert "NO STEPS YET" in band(officer)
        await officer.press("left", "w", "enter", "f10", "n")
        await answer(officer, "", "", "", "", "WB1P", "", "")  # It is empty already, so the step takes no time.
        await checked(officer)
        await officer.press("right", "left", "v", "v")
        assert "SEQUENCE WITHIN LIMITS" in band(officer)


@in_a_loop
async def test_the_end_is_judged_by_its_own_limits_and_can_be_taken(barge):
    async with at_the_screen(barge, EVEN) as officer:
        await open_the_example(officer)
        await officer.press("f4", *["down"] * 5, "enter", "escape")
        await checked(officer)
        assert "HARBOUR → SEA" in band(officer) and "The end, sea limits: ✖" in officer.sees
        await officer.press("w", "home", "right", "t")
        assert officer.app.main.tab.label == "Cargo" and officer.app.session.unsaved
        assert officer.mass_t("H3") == pytest.approx(900 + 2000 / 2) and officer.mass_t("WB3P") == pytest.approx(180)
        await officer.press("shift+tab")
        await checked(officer)
        assert "HARBOUR → SEA" in band(officer)


async def crash_after_an_edit(barge):
    async with at_the_screen(barge, EVEN) as officer:
        await open_the_example(officer)
        await officer.press("enter")
        await officer.type("1234")


@in_a_loop
async def test_unsaved_edits_outlast_a_crash_and_are_asked_about_on_quitting(barge):
    await crash_after_an_edit(barge)
    async with at_the_screen(barge, EVEN) as officer:
        assert any("Unsaved work on the sequence" in each.message for each in officer.app._notifications)
        await officer.press("shift+tab", "enter", "enter")
        assert "H3 +1,234" in officer.sees and "unsaved" in band(officer)
        await officer.press("tab", "ctrl+q")
        assert "has unsaved changes" in officer.sees
        await officer.type("d")
        assert officer.app._exit
    async with at_the_screen(barge, EVEN) as officer:
        assert not officer.app.desk.store.drafts.abandoned()


@in_a_loop
async def test_edits_left_by_a_crash_are_discarded_without_being_restored(barge):
    await crash_after_an_edit(barge)
    async with at_the_screen(barge, EVEN) as officer:
        drafts = officer.app.desk.store.drafts
        await officer.press("shift+tab", "enter", "escape")
        assert "Restore or discard" in officer.sees and drafts.abandoned()
        await officer.press("enter", "d", "enter")
        assert "Restore" not in officer.sees and not drafts.abandoned() and tab_of(officer).bench is None


@pytest.mark.parametrize(("keys", "checks"), [(["f2"], 1), (["f2", "escape", "f2"], 1), (["x", "f2"], 2)])
@in_a_loop
async def test_saving_waits_for_the_check_that_is_running(barge, monkeypatch, keys, checks):
    gate, begun = threading.Event(), []

    def slow(*arguments, **options):
        begun.append(options)
        gate.wait(20)
        return verify(*arguments, **options)

    monkeypatch.setattr(checker, "verify", slow)
    async with at_the_screen(barge, EVEN) as officer:
        await officer.command("sequence: open")
        await officer.type("fails")
        await officer.press(*keys)
        assert "Checking the sequence" in officer.sees
        gate.set()
        await officer.waits_for("Save the sequence as")
        assert len(begun) == checks and officer.bells == 1
        await officer.press("enter")
        assert [each.verdict for each in officer.app.desk.store.sequences.latest(barge.name)] == ["fail"]


@in_a_loop
async def test_a_loading_and_an_exchange_are_planned(barge):
    async with at_the_screen(barge, find_condition(barge, "ballast"), size=(160, 50)) as officer:
        await officer.command("plan a sequence")
        await answer(officer, "loading", find_condition(barge, "loaded").name, "1000", "400", "", "5", "", "")
        await checked(officer)
        assert "SEQUENCE WITHIN LIMITS" in band(officer) and "Allowance used" in officer.sees
        assert tab_of(officer).bench.sequence.operation == "loading"
        await officer.press("f6")
        await answer(officer, "exchange", "discard", "", "", "")
        await checked(officer)
        assert tab_of(officer).bench.sequence.operation == "exchange" and "SEA → SEA" in band(officer)


@in_a_loop
async def test_each_failing_sequence_rings_and_is_logged_once(barge):
    async with at_the_screen(barge, EVEN) as officer:
        log = officer.app.desk.store.log
        await open_the_example(officer)
        await officer.press("enter")
        await officer.type("2500")  # It still fails.
        await checked(officer)
        (alarm,) = log.entries(event="alarm")
        assert "strength.bending" in alarm.detail["checks"] and "105.0 %" in alarm.detail["message"]
        await officer.press("ctrl+z")
        await open_the_example(officer)
        assert officer.bells == len(list(log.entries(event="alarm"))) == 2


@in_a_loop
async def test_the_palette_acts_on_what_is_in_view(barge):
    async with at_the_screen(barge, EVEN) as officer:
        store = officer.app.desk.store
        await officer.type("1710")
        await open_the_example(officer)
        await officer.press("enter")
        await officer.type("500")
        await officer.command("undo")
        assert officer.mass_t("H1") == 1710 and not tab_of(officer).bench.unsaved
        await officer.command("redo")
        await checked(officer)
        await officer.command("save store")
        assert "No match" in officer.sees
        await officer.press("escape")
        await officer.command("save")
        await officer.type("Slow")
        assert [each.name for each in store.sequences.latest(barge.name)] == ["Slow"]
        assert not store.conditions.latest(barge.name)
        await officer.command("history")
        assert "History of the sequence" in officer.sees
        await officer.press("escape")
        await officer.command("sea or")
        assert "SEQUENCE" not in band(officer) and "in harbour" in band(officer)


@in_a_loop
async def test_the_sequences_verdict_is_not_left_over_another_tab(barge):
    async with at_the_screen(barge, EVEN) as officer:
        await open_the_example(officer)
        await officer.press("tab")
        await officer.press("shift+tab", "tab")  # There and back before the screen is drawn.
        assert "WITHIN LIMITS at sea" in band(officer) and "SEQUENCE" not in band(officer)
        await officer.press("shift+tab", "f8", "f10")
        assert officer.app.main.tab.label == "Checks" and "SEQUENCE" not in band(officer)


@in_a_loop
async def test_a_hold_is_shown_as_grain_only_while_it_is_checked_as_grain(barge):
    wheat = {"mass_t": 500.0, "stowage_factor_m3_t": 1.3, "grain": "partly-filled"}
    changes = {"to_fill_percent": 0.0}, {"mass_t": 500.0, "stowage_factor_m3_t": 1.3, "cargo": "Barley"}
    steps = [{"duration_h": 1.0, "changes": {"H3": change}} for change in changes]
    sequence = LoadingSequence(name="Twice", start=Condition(compartments={"H3": wheat}), steps=steps)
    async with at_the_screen(barge, EVEN) as officer:
        await officer.press("shift+tab")
        tab = tab_of(officer)
        tab.put(Bench(barge, sequence))
        await officer.press("down", "enter", *["right"] * 7)
        assert tab.grid.cell.text == "no" and tab.bench.condition().compartments["H3"].grain is None
        await officer.press("enter")
        assert tab.grid.cell.text == tab.bench.condition().compartments["H3"].grain


@in_a_loop
async def test_a_step_is_added_to_renamed_and_cut_down(barge):
    async with at_the_screen(barge, EVEN) as officer:
        await open_the_example(officer)
        bench = tab_of(officer).bench
        await officer.press("enter", "n")
        await answer(officer, "wb3p", "50%", "", "", "")
        assert "WB3P is in this step already" in officer.sees
        await officer.press("escape", "n")
        await answer(officer, "wb1p/s", "100", "20", "", "")
        assert bench.timeline.duration_h == pytest.approx([100 / 20])
        await officer.press("end", "left")
        await officer.type("wb5s")
        await officer.press("up", "up", "delete", "right", "r")
        await answer(officer, "Trim", "6:30", "Watch the list")
        assert list(bench.sequence.steps[0].changes) == ["H3", "WB3P", "WB1P", "WB5S"]
        assert bench.timeline.total_h == 6.5 and bench.sequence.step_name(0) == "Trim"
        await officer.press("home", "right", "right", "e")
        assert "H3: 2,000.0 → 0%" in officer.sees and bench.transfers[0].mass_t == pytest.approx(-900)


@in_a_loop
async def test_a_sequence_that_another_has_saved_meanwhile_is_not_written_over(barge):
    async with at_the_screen(barge, EVEN) as officer:
        store, path = officer.app.desk.store, bundled_files(barge, "sequences")["fails-mid-pour"]
        await officer.command("sequence: open")
        await answer(officer, "a sequence file", f'"{path}"', "")
        await checked(officer)
        await officer.press("f2")
        await officer.type("Ours")
        save_sequence(store, barge, sequence_of(store.sequences.get(barge.name, "Ours")), based_on=1, note="Theirs")
        await officer.press("enter")
        await officer.type("500")
        await officer.press("f2")
        await officer.waits_for("Save the sequence as")
        await officer.type("Mine")
        assert {each.name: each.number for each in store.sequences.latest(barge.name)} == {"Ours": 2, "Mine": 1}
        assert not tab_of(officer).bench.unsaved


@in_a_loop
async def test_a_plan_that_cannot_be_made_says_what_is_in_the_way(barge):
    async with at_the_screen(barge, find_condition(barge, "ballast")) as officer:
        await officer.command("plan a sequence")  # Loaded, she draws about 6 m.
        await answer(officer, "loading", find_condition(barge, "loaded").name, "1000", "400", "", "", "3", "")
        await officer.waits_for("No plan was found")
        assert "Depth needed" in officer.sees and tab_of(officer).bench is None
