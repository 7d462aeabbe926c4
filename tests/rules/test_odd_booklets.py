"""Tables as some real booklets have them, which must neither hide a danger nor invent one."""

import pytest
from pytest import approx

from loadcomp import Condition, Content, check
from tests import box as exact
from tests.conditions import afloat, by_id, weight

CAPACITY = "level_m,volume_m3,lcg_m,tcg_m,vcg_m"


@pytest.mark.parametrize(
    ("rows", "angle_deg", "opening"),
    [
        (
            [(2, 32, "Vent"), (4, 28, "Vent"), (6, 24, "Vent"), (3, 62, "Door"), (5, 60, "Door"), (7, 58, "Door")],
            26,
            "Vent",
        ),
        ([(4, 28, "Vent"), (6, 24, "Vent"), (4, 62, "Door"), (6, 58, "Door")], 26, "Vent"),
        ([(3, 70, "Vent"), (4, 69, "Vent"), (5, 60, "Door"), (6, 40, "Door"), (7, 30, "Vent")], 60, "Door"),
    ],
)
def test_the_lowest_opening_counts_whatever_rows_it_is_on(make_box, rows, angle_deg, opening):
    result = check(make_box(flooding_angles=["draught_m,angle_deg,opening", *rows]), afloat(5.000001))
    assert (result.flooding_angle_deg, result.flooding_opening) == (approx(angle_deg, abs=1e-3), opening)


@pytest.mark.parametrize(("empty_m4", "full_m4", "fsm_tm"), [(900, 0, 922.5), (0, 900, 922.5), (0, 0, None)])
def test_a_tank_of_two_rows_keeps_its_free_surface(make_box, empty_m4, full_m4, fsm_tm):
    table = [f"{CAPACITY},inertia_m4", (0, 0, 0, 0, 0, empty_m4), (1, 200, 50, 5, 0.5, full_m4)]
    result = check(make_box(**{"capacities/WB3S": table}), afloat(compartments={"WB3S": Content(fill_percent=50)}))
    assert result.fsm_tm == approx(fsm_tm)


@pytest.mark.parametrize(
    ("full_m4", "percent", "state", "moment_tm"),
    [(900, 50, "partly-filled", 1008), (0, 100, "filled-trimmed", None), (0, 100, "partly-filled", None)],
)
def test_a_hold_of_two_rows_keeps_its_grain_moment(make_box, full_m4, percent, state, moment_tm):
    table = [f"{CAPACITY},grain_moment_m4", (0, 0, 0, 0, 0, 900), (9, 1000, 50, 0, 5.5, full_m4)]
    grain = {"H3": Content(fill_percent=percent, stowage_factor_m3_t=1.0, grain=state)}
    result = check(make_box(**{"capacities/H3": table}), afloat(compartments=grain))
    assert by_id(result)["grain.moment"].value == approx(moment_tm)


@pytest.mark.parametrize(("cargo", "taken_for_water"), [("Fertiliser", False), ("", True)])
def test_cargo_as_dense_as_water_escapes_no_hold_check(make_box, cargo, taken_for_water):
    stowed = {"H3": Content(mass_t=1800, density_t_m3=1.0, cargo=cargo)}
    result = check(make_box(particulars={"holds": {"H3": {"tank_top_t_m2": 4}}}), afloat(3, compartments=stowed))
    assert by_id(result)["local.tank-top"].status == "fail"
    assert (result.fsm_tm > 0, any("taken for water" in each for each in result.warnings)) == (taken_for_water,) * 2


@pytest.mark.parametrize(
    ("stowed", "warned"),
    [
        ({"cargo": "Blackwater coal", "stowage_factor_m3_t": 1.0}, True),
        ({"cargo": "Blackwater coal", "stowage_factor_m3_t": 1.0, "liquid": False}, False),
        ({"cargo": "Ballast water", "density_t_m3": 1.025}, False),
    ],
)
def test_a_dry_cargo_is_not_taken_for_water_by_its_name_in_silence(box, stowed, warned):
    result = check(box, afloat(3, compartments={"H3": Content(mass_t=900, **stowed)}))
    assert any("taken for water" in each for each in result.warnings) == warned


@pytest.mark.parametrize("alternative", ["imo-timber", "tanker-in-port"])
def test_an_alternative_brings_the_general_criteria_with_it(make_box, alternative):
    assert by_id(check(make_box(particulars={"criteria": [alternative]}), afloat(5, 9.1)))["imo.gm"].status == "fail"


def test_a_deck_under_water_is_no_pass(make_box):
    ship = make_box(particulars={"criteria": []}, deck_edge_angles=["draught_m,angle_deg", (4, 30), (5.5, 0), (7, 0)])
    result = check(ship, afloat(6))
    assert (by_id(result)["stability.deck"].status, "reaches her deck" in result.warnings[0]) == ("fail", True)


def test_an_opening_under_water_is_no_pass_even_upright(make_box):
    ship = make_box(particulars={"criteria": []}, flooding_angles=["draught_m,angle_deg", (4, 30), (5.5, 0), (7, 0)])
    found = by_id(check(ship, afloat(6)))["stability.equilibrium"]
    assert (found.status, found.where) == ("fail", "an opening is under water")


@pytest.mark.parametrize(("tcg_m", "heel_deg"), [(0, 0), (0.002, 1.80)])
def test_coarse_cross_curves_invent_no_list(make_box, tcg_m, heel_deg):
    """GM is 0.06 m, and tan φ (GM + BM tan² φ / 2) = TCG. KN is to the centimetre, with a column at 0.1°."""
    rows = [(d, h, round(float(exact.heeled(d, h)[0]), 2)) for d in (4, 5, 6) for h in (0.1, *range(10, 70, 10))]
    result = check(make_box(cross_curves=["draught_m,heel_deg,kn_m", *rows]), afloat(5, 55 / 6 - 0.06, tcg_m))
    assert result.heel_deg == approx(heel_deg, abs=0.05)


def test_a_single_sheet_gives_no_gm_beyond_its_rows(make_box):
    level = [exact.tables()["hydrostatics"][0], *(exact.hydrostatic_row(0, d) for d in (4, 5, 6))]
    assert check(make_box(hydrostatics=level), afloat(7)).gm_solid_m is None


def test_limits_that_taper_to_zero_allow_an_overhang(make_box):
    rows = [("sea", x, -size, size, -20 * size, 20 * size) for x, size in ((0, 0), (50, 10_000), (100, 0))]
    ship = make_box(limits=[exact.tables()["limits"][0], *rows])
    result = check(ship, afloat(also=[weight(10, -3, -1)]))
    assert by_id(result)["strength.shear"].value == approx(100 * 10 * exact.G / 1000)
    assert any("tapers to zero" in note for note in result.notes)


def test_a_bulbs_short_bonjean_curve_does_not_end_the_table(make_box):
    rows = [*exact.tables()["bonjean"], (100.01, 4, 1), (102, 4, 0)]
    assert check(make_box(bonjean=rows), afloat(6)).verdict == "pass"


def test_limits_for_bending_alone(make_box):
    rows = [("sea", x, "", "", -9e4, 9e4) for x in (10, 90)]
    result = check(make_box(limits=[exact.tables()["limits"][0], *rows]), Condition(weights=[weight(8000)]))
    assert (result.verdict, "strength.shear" in by_id(result)) == ("pass", False)
    assert any("Shear force is not checked" in note for note in result.notes)
