"""Whole tasks, by keystroke. Expected figures are the box barge's closed forms."""

import openpyxl
import pytest
from textual import events

from loadcomp import Condition
from loadcomp.errors import InputError
from loadcomp.files.condition import condition_text
from loadcomp.operations.lookup import find_ship
from loadcomp.store import Store
from loadcomp.tui.desk import Desk
from tests.tui.cargoes import AMIDSHIPS, EVEN, holds
from tests.tui.officer import at_the_screen, in_a_loop, text_of

MARKUP = "[bold]x[/] #panic() =1+1"


@in_a_loop
async def test_load_exceed_correct_save_reopen_and_print(box, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with at_the_screen(box) as officer:
        await officer.press("down")
        await officer.type("1700")
        assert "What goes into H2?" in officer.sees
        await officer.type("1.25")
        await officer.type("Coal")
        await officer.type("1700")
        await officer.type("1700")
        assert "✖ LIMIT EXCEEDED" in officer.sees and "125.1 %" in officer.sees and "sagging" in officer.sees

        await officer.press("f10", "enter")
        assert "Margin" in officer.sees and "Formula" in officer.sees
        await officer.press("escape", "tab", "tab", "home")
        await officer.type("1700", "end")
        await officer.type("1700")
        assert "✔ WITHIN LIMITS" in officer.sees and "* unsaved" in officer.sees
        assert officer.result.draught_mid_m == pytest.approx((1500 + 8500) / 1.025 / 2000)
        assert "4.88   4.88   4.88" in officer.sees and "+0.83" in officer.sees

        await officer.press("f2")
        await officer.type("Départ Архангельск")
        assert "saved, rev 1" in officer.sees
        await officer.press("ctrl+q")

    async with at_the_screen() as officer:
        assert "Départ Архангельск" in officer.sees and "8,500.0" in officer.sees
        await officer.press("f5", "enter", "enter")
        assert "Wrote DEMO-BOX-BARGE" in officer.sees
    (pdf,) = tmp_path.glob("*.pdf")
    assert "Архангельск" in text_of(pdf) and "WITHIN LIMITS" in text_of(pdf)


@in_a_loop
async def test_the_bell_rings_once_for_a_limit_and_the_alarm_is_logged(box):
    async with at_the_screen(box, AMIDSHIPS.model_copy(update={"limits": "harbour"})) as officer:
        assert "WITHIN LIMITS in harbour: she may NOT sail" in officer.sees and officer.bells == 0
        await officer.press("f10")
        assert "To sail: Bending moment, sea" in officer.sees
        await officer.press("f4", "tab", "tab", "down")
        await officer.type("1710")
        assert officer.bells == 1 and "✖ LIMIT EXCEEDED" in officer.sees
        (alarm,) = officer.app.desk.store.log.entries(event="alarm")
        assert "strength.bending" in alarm.detail["checks"]
        await officer.press("f4", "f4")
        assert officer.bells == 2


@in_a_loop
async def test_a_refused_entry_says_why_at_the_cell_and_keeps_the_old_value(box):
    refusals = {"9000": "The most it takes is 2,880.0 t", "-5": "negative", "1,500": "may mean", "150%": "0 to 100"}
    async with at_the_screen(box, EVEN) as officer:
        for typed, why in (refusals | {"1e999": "not a number", "Jet fuel": "not a number"}).items():
            await officer.type(typed)
            lines = officer.sees.splitlines()
            at = next(i for i, line in enumerate(lines) if line.startswith("▌"))
            assert "1,000.0" in lines[at] and why in " ".join(" ".join(lines[at + 1 : at + 3]).split())
        await officer.type("9000", "f2")
        assert "Save as" not in officer.sees and not officer.app.session.unsaved


@in_a_loop
async def test_every_way_of_giving_an_amount_and_undoing_it(box):
    """A double bottom is 20 × 10 × 1 m, so 205 t of sea water."""
    async with at_the_screen(box, EVEN) as officer:
        await officer.press("tab")
        for typed in ("41", "30", "80", "0,5", "0.4"):
            await officer.type(typed, "tab down")
        masses_t = [officer.mass_t(name) for name in ("WB1P", "WB1S", "WB2P", "WB2S", "WB3P")]
        assert masses_t == pytest.approx([41, 61.5, 82, 102.5, 123])
        await officer.press(*["ctrl+z"] * 5)
        assert not officer.app.session.unsaved
        await officer.press("ctrl+y")
        assert officer.mass_t("WB1P") == 41 and "Redone: WB1P: 0.0 → 41.0 t" in officer.sees


@in_a_loop
async def test_pairs_groups_marks_and_pasted_columns(box):
    async with at_the_screen(box, EVEN) as officer:
        await officer.press("tab", "p")
        await officer.type("50%")
        assert officer.mass_t("WB1P") == officer.mass_t("WB1S") == pytest.approx(102.5)
        await officer.press("p", "g", "f")
        assert officer.result.deadweight_t == pytest.approx(5000 + 10 * 205)
        await officer.press("space", "down", "space", "e")
        assert [officer.mass_t(name) for name in ("WB1S", "WB2P", "WB2S")] == pytest.approx([0, 205, 0])
        await officer.press("shift+tab")
        await officer.press("enter")
        await officer.type("500")
        await officer.type("+-250")
        officer.app.post_message(events.Paste("10\r\n20\r\n30\r\n"))
        await officer.settle()
        assert [officer.mass_t(f"H{i}") for i in range(1, 6)] == [500, 750, 10, 20, 30]


@in_a_loop
async def test_weights_and_the_voyage(box):
    async with at_the_screen(box, EVEN) as officer:
        await officer.go_to("Weights")
        await officer.press("n")
        for typed in ("Crane", "100", "40", "60", "", "", ""):
            await officer.type(typed)
        assert "VCG is missing" in officer.sees
        await officer.press("up", "up")
        await officer.type("12", "enter enter enter right")
        await officer.type("70")
        (crane,) = officer.app.session.condition.weights
        assert (crane.x_aft_m, crane.lcg_m, crane.x_fwd_m) == (60, 70, 80)
        await officer.press("delete", "tab")
        await officer.type("1")
        assert officer.result.draught_mid_m == pytest.approx(6500 / 2000)
        await officer.press("down", "enter")
        assert officer.app.session.condition.zone == "tropical"


@in_a_loop
async def test_unsaved_work_is_offered_after_a_crash_and_not_after_it_is_discarded(box):
    async with at_the_screen(box, EVEN) as officer:
        await officer.type("1234")
    async with at_the_screen() as officer:
        assert "Unsaved work was found" in officer.sees
        await officer.press("enter")
        assert officer.mass_t("H1") == 1234 and "* unsaved" in officer.sees
        await officer.press("ctrl+q")
        await officer.type("d")
    with Store() as store:
        assert not store.drafts.abandoned()


@in_a_loop
async def test_unsaved_work_is_kept_while_its_ship_is_away_and_until_it_is_given_up(make_box):
    ship = make_box()
    async with at_the_screen(ship, EVEN) as officer:
        await officer.type("1234")
    ship.folder.rename(ship.folder.with_name("away"))
    for keys, said, left in ((["escape"], "", 1), (["enter"], "can't be restored yet", 1), (["d", "enter"], "", 0)):
        async with at_the_screen(find_ship("container-feeder")) as officer:
            await officer.press(*keys)
            assert said in officer.sees and len(officer.app.desk.abandoned()) == left


@in_a_loop
async def test_oil_by_temperature_and_the_choices_of_a_hold(box):
    """At 15 °C there is nothing to correct but the buoyancy of air, 0.0011 t/m³."""
    async with at_the_screen(box, EVEN) as officer:
        await officer.press(*["right"] * 5, "enter")
        assert officer.app.session.condition.compartments["H1"].grain == "filled-trimmed"
        await officer.press("enter", "enter", "enter")
        assert not officer.app.session.unsaved
    async with at_the_screen(find_ship("tanker"), Condition(name="Light")) as officer:
        await officer.press("o", *"0.85", "enter", *"15", "enter", "enter", *"50%", "enter")
        (tank,) = (line for line in officer.result.detail.stowed if line.mass_t)
        assert tank.mass_t == pytest.approx(tank.compartment.volume_m3 / 2 * 0.8489)


@in_a_loop
async def test_the_strength_tab_goes_to_the_worst_point_and_floods_each_hold(box):
    async with at_the_screen(box, AMIDSHIPS) as officer:
        await officer.go_to("Strength")
        await officer.press("w")
        assert "✖ 125.1" in next(line for line in officer.sees.splitlines() if line.startswith("▌ 50"))
    async with at_the_screen(find_ship("bulk-carrier"), size=(160, 50)) as officer:
        await officer.go_to("Strength")
        await officer.press("f", "f")
        assert "hog up  H6 flooded" in officer.sees
        await officer.press("escape")
        assert "H6 flooded" not in officer.sees


@in_a_loop
async def test_a_report_overwrites_nothing_and_harbour_limits_are_not_signed_off(box, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "kept.pdf").write_bytes(b"kept")
    async with at_the_screen(box, EVEN) as officer:
        await officer.press("f5", *"kept", "enter", "enter")
        assert "kept.pdf is there already" in officer.sees and (tmp_path / "kept.pdf").read_bytes() == b"kept"
        await officer.press("escape", "f4")
        await officer.command("sign off")
        assert "Only a condition under the sea limits" in officer.sees and officer.app.session.revision is None


@in_a_loop
async def test_history_comparison_and_a_rival_save(box):
    async with at_the_screen(box, EVEN) as officer:
        await officer.press("f2", "enter")
        await officer.type("1200", "f2")
        assert "saved, rev 2" in officer.sees
        await officer.command("compare")
        await officer.type("revision 1")
        assert "+200.0" in officer.sees
        await officer.press("escape")
        await officer.command("history")
        await officer.press("down", "enter")
        assert officer.mass_t("H1") == 1000
        with Store() as rival:
            desk = Desk(rival)
            desk.save(desk.open(box, "Even"), "Even")
        await officer.press("f2")
        assert "is now at revision 3" in officer.sees
        await officer.type("Mine")
        await officer.press("f3")
        await officer.type("even")
        assert officer.mass_t("H1") == 1200


@in_a_loop
async def test_what_is_saved_on_the_way_to_opening_it_again_is_what_opens():
    async with at_the_screen(find_ship("box-barge"), EVEN) as officer:
        await officer.press("f2", "enter")
        await officer.type("1200")
        await officer.command("change ship")
        await officer.type("box", "enter enter")
        assert "saved, rev 2" in officer.sees and officer.mass_t("H1") == 1200


@in_a_loop
async def test_a_file_opens_by_its_path_and_a_wrong_path_is_refused(box, tmp_path):
    path = tmp_path / "amidships.toml"
    path.write_text(condition_text(AMIDSHIPS), encoding="utf-8")
    async with at_the_screen(box, EVEN) as officer:
        await officer.press("f3")
        await officer.type("a condition file")
        await officer.type("nowhere.toml")
        assert "no such file" in officer.sees
        officer.app.post_message(events.Paste(f'"{path}"'))
        await officer.press("enter")
        assert "Amidships" in officer.sees and "125.1 %" in officer.sees


@in_a_loop
async def test_sign_off_needs_the_password_and_a_pass_and_an_edit_voids_it(box):
    with Store() as store:
        store.passwords.set("officer", "lantern")
    async with at_the_screen(box, EVEN) as officer:
        await officer.command("sign off")
        await officer.type("candle")
        assert "not the officer's password" in officer.sees and "candle" not in officer.sees
        await officer.type("lantern", "enter enter")
        await officer.type("Chief officer")
        assert "✔ signed off" in officer.sees
        await officer.type("2800")
        assert "signed off" not in officer.sees
        await officer.command("sign off")
        assert "Only a condition within its limits" in officer.sees


@in_a_loop
async def test_names_stay_text(make_box, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    loose = {"name": "[red]=2+2", "mass_t": 1.0, "lcg_m": 50.0, "vcg_m": 5.0}
    condition = holds(MARKUP, 1000, cargo="[i]=1+1", weights=[loose], description="[/]")
    async with at_the_screen(make_box(), condition, size=(160, 50)) as officer:
        assert MARKUP in officer.sees and "[i]=1+1" in officer.sees
        await officer.press("f2", "enter")
        assert f"Saved “{MARKUP}”" in officer.sees
        await officer.press("f3")
        assert MARKUP in officer.sees
        await officer.press("escape", "f10")
        await officer.press(*["down"] * [check.status for check in officer.result.checks].count("fail"), "enter")
        assert MARKUP in officer.sees and "[red]=2+2" in officer.sees
        await officer.press("escape")
        await officer.command("compare")
        await officer.press("enter")
        assert MARKUP in officer.sees
        await officer.press("escape", "f5")
        await officer.type("report.xlsx", "enter enter")
    cells = [cell for sheet in openpyxl.load_workbook("report.xlsx") for row in sheet.rows for cell in row]
    assert any("[red]=2+2" in str(cell.value) for cell in cells) and all(cell.data_type != "f" for cell in cells)


@in_a_loop
async def test_the_first_start_offers_the_ships_and_the_mouse_works():
    async with at_the_screen() as officer:
        assert "bulk-carrier" in officer.sees
        await officer.type("box")
        assert "DEMO BOX BARGE" in officer.sees and "DEMONSTRATION" in officer.sees and "Not class-app" in officer.sees
        await officer.pilot.click("#tabs", (10, 0))
        await officer.pilot.click("Ballast Grid", (3, 3))
        await officer.press("f", "ctrl+t", "f1")
        assert officer.mass_t("WB2P") == pytest.approx(205) and "Holds and tanks" in officer.sees
        assert officer.app.desk.store.settings.get("screen.theme") == "day"


@in_a_loop
async def test_a_full_disk_is_said_and_does_not_stop_the_calculation(box):
    def full(*_, **__):
        raise InputError("the disk is full.")

    async with at_the_screen(box, Condition(name="Light")) as officer:
        officer.app.desk.store.drafts.write = full
        await officer.press("tab", "f")
        assert "Not kept on disk" in officer.sees and officer.result.deadweight_t == pytest.approx(205)
