"""Every tab of every ship draws, whatever state she is in."""

import pytest
from rich.cells import cell_len

import loadcomp
from loadcomp.operations.lookup import find_condition, find_ship
from loadcomp.tui import edits
from loadcomp.tui.desk import first_session
from loadcomp.tui.lines import check_of, used
from loadcomp.tui.pictures.girder import bending, shear
from loadcomp.tui.pictures.gz import gz_curve
from loadcomp.tui.pictures.hold_mass import standing
from loadcomp.tui.pictures.margins import margins
from loadcomp.tui.pictures.ship import plan, profile
from loadcomp.tui.widgets.banner import verdict_band
from loadcomp.tui.widgets.instruments import instruments
from tests.conditions import afloat, weight
from tests.tui.cargoes import AMIDSHIPS, EVEN, holds
from tests.tui.officer import at_the_screen, in_a_loop

PICTURES = profile, plan, shear, bending, gz_curve, margins
TROUBLES = {
    "sunk": loadcomp.Condition(weights=[weight(90_000)]),
    "lolling": afloat(kg_m=9.3),
    "capsized": afloat(kg_m=30),
    "on her side": afloat(tcg_m=-4),
    "on her head": afloat(lcg_m=68),
}


def plain(lines):
    return ["".join(text for text, _ in line) for line in lines]


async def tour(officer):
    for _ in officer.app.main.tabs:
        await officer.press("end", "right", "tab")
        lines = officer.sees.splitlines()
        assert any(word in lines[1] for word in ("LIMIT", "INCOMPLETE", "WORKING"))
        assert "F1 Help" in lines[-1]


@pytest.mark.parametrize("name", ["bulk-carrier", "tanker", "container-feeder"])
@in_a_loop
async def test_the_fleet(name):
    async with at_the_screen(find_ship(name), size=(160, 50) if name == "bulk-carrier" else (80, 24)) as officer:
        await tour(officer)


@in_a_loop
async def test_a_real_ship_from_tables_alone(sofia, sofia_folder):
    condition = loadcomp.load_condition(min(sofia_folder.rglob("*grain*.toml")))
    async with at_the_screen(sofia, condition, size=(132, 44)) as officer:
        await tour(officer)


@in_a_loop
async def test_a_ship_that_does_not_float(box):
    async with at_the_screen(box, TROUBLES["sunk"]) as officer:
        await tour(officer)
        assert "WITHIN LIMITS" not in officer.sees and "✔ Stability" not in officer.sees


@pytest.mark.parametrize("trouble", TROUBLES)
def test_pictures_of_a_ship_in_trouble_keep_to_their_size(box, trouble):
    result = loadcomp.check(box, TROUBLES[trouble])
    for picture in PICTURES:
        lines = plain(picture(result, 70, 9))
        assert 0 < len(lines) <= 9 and max(map(cell_len, lines)) <= 70
        picture(result, 1, 1)
    assert "✔ WITHIN" not in plain(verdict_band(result, 80))[0]
    assert {cell_len(line) for line in plain(instruments(result, None, 80))} == {80}


def test_the_curve_is_red_only_where_the_limit_is_exceeded(box):
    """Within the cargo the sagging moment is 250,155 − 166.77 d² kN·m at d from amidships: over the limit to 17.3 m."""
    rows = bending(loadcomp.check(box, AMIDSHIPS), 108, 14)[1:-1]
    inks = [[ink for text, ink in row[2:] for _ in text] for row in rows]
    red = [metre for metre in range(100) if any("fail-band" in row[metre] for row in inks)]
    assert (red[0], red[-1]) == pytest.approx((32.7, 66.3), abs=1)
    assert "fail-band" not in str(bending(loadcomp.check(box, EVEN), 108, 14))


def test_the_profile_shows_each_filling_where_the_hold_is(box):
    """No.1 hold is forward, so on the right. Full, it takes 2,880 t."""
    lines = plain(profile(loadcomp.check(box, holds("Ends", 720, 0, 0, 0, 1440)), 80, 10))
    fillings = next(line for line in lines if "%" in line)
    assert fillings.index("50%") < 20 and fillings.index("25%") > 60


def test_a_load_just_over_its_limit_does_not_read_as_at_it(box):
    just_over_t = 1700 * 200_000 / 250_155 * 1.0002
    result = loadcomp.check(box, holds("Just over", 0, *[just_over_t] * 3, 0))
    assert "✖ 100.1 %" in plain(instruments(result, None, 80))[1]
    assert used(check_of(result, "strength.bending")) == ">100 %"


def test_no_hold_is_said_to_be_within_its_curves_on_extrapolated_draughts():
    ship = find_ship("bulk-carrier")
    condition = find_condition(ship, "ore-departure")
    result = loadcomp.check(ship, edits.with_contents(ship, condition, {"H1": {"mass_t": 27_000.0}}))
    assert result.extrapolated
    words = {standing(result, hold)[0] for hold in result.detail.hold_masses}
    assert "? extrapolated" in words and "✔ within" not in words


def test_a_ship_first_opens_at_an_example_that_passes():
    assert first_session(find_ship("bulk-carrier")).result.verdict == "pass"


@in_a_loop
async def test_the_tab_bar_is_whole_on_the_smallest_screen_however_many_are_marked():
    overloaded = loadcomp.Condition(weights=[weight(85_000)])
    async with at_the_screen(find_ship("bulk-carrier"), overloaded) as officer:
        lines = officer.sees.splitlines()
        assert all(tab.label in lines[6] for tab in officer.app.main.tabs) and "✖Checks" in lines[6]
        assert "F7 Flooding" in lines[-1] and "^Q Quit" in lines[-1]
