"""Being lost, openings, spreading water and the stages: none may pass unnoticed."""

import json

import numpy as np
import pytest
from pytest import approx

import loadcomp
from loadcomp.errors import InputError
from loadcomp.flooding import views
from loadcomp.flooding.casualty import Casualty
from loadcomp.operations.damage.cases import check_cases
from loadcomp.operations.damage.flood import after_move, flood
from tests.flooding.barge import CONNECTION_COLUMNS, OPENING_COLUMNS, barge, loaded

MIDDLE = ["A,void,30,40,,,,,1", "M,void,40,60,,,,,1", "F,void,60,70,,,,,1"]
HIGH_VENT = [OPENING_COLUMNS, "Vent,50,0,30,unprotected,"]


def checks(flooded):
    return {check.id: check for check in flooded.result.checks}


def failed(flooded):
    return {check.id for check in flooded.result.checks if check.status == "fail"}


@pytest.mark.parametrize(
    ("space", "kg_m", "fate"),
    [
        ("10,90,,", 5, "sinks"),
        ("60,100,,", 5, "goes down by the head"),
        ("0,40,,", 5, "goes down by the stern"),
        ("15,85,4,10", 8.5, "capsizes"),
    ],
)
def test_a_lost_ship_is_a_result_and_fails(tmp_path, space, kg_m, fate):
    flooded = flood(barge(tmp_path, [f"X,void,{space},,,1"]), loaded(5, kg_m), Casualty(("X",)))
    printed = json.loads(json.dumps(flooded.to_dict(), allow_nan=False))
    assert (printed["fate"], printed["verdict"]) == (fate, "fail")
    assert printed["heel_deg"] is None and printed["draught_mid_m"] is None
    assert {check["status"] for check in printed["checks"]} == {"fail"}
    assert fate.upper() in printed["notes"][0]


def test_only_an_unprotected_opening_ends_the_range(tmp_path):
    openings = [
        OPENING_COLUMNS,
        "Air pipe,50,10,6,weathertight,A",
        "Vent,50,-10,8,unprotected,F",
        "Vent of the flooded space,50,10,4,unprotected,M",
    ]
    flooded = flood(barge(tmp_path, MIDDLE, openings=openings), loaded(4, 6), Casualty(("M",)))
    assert [place.name for place in flooded.openings] == ["Air pipe", "Vent"]
    assert [place.height_m for place in flooded.openings] == approx([1, 3], abs=1e-3)
    angles_deg = np.degrees(np.arctan([0.1, -0.3]))
    assert [place.immersion_deg for place in flooded.openings] == approx(angles_deg, abs=0.05)
    assert checks(flooded)["damage.range"].value == approx(-angles_deg[1], abs=0.05)
    assert flooded.result.flooding_opening == "Vent"
    assert failed(flooded) == {"damage.range", "damage.stages"}


@pytest.mark.parametrize(("kind", "spaces"), [("weathertight", ["M"]), ("unprotected", ["M", "F"])])
def test_an_opening_under_water_fails_even_once_its_space_has_filled(tmp_path, kind, spaces):
    ship = barge(tmp_path, MIDDLE, openings=[OPENING_COLUMNS, f"Scuttle,65,10,4.5,{kind},F"])
    flooded = flood(ship, loaded(4, 6), Casualty(("M",)))
    assert [space.id for space in flooded.spaces] == spaces
    assert checks(flooded)["damage.openings"].value == approx(-0.5, abs=1e-3)
    assert flooded.result.verdict == "fail"


def test_with_no_openings_the_deck_edge_must_stay_dry(tmp_path):
    flooded = flood(barge(tmp_path, ["F,void,85,100,,,,,1"]), loaded(5.5, 5), Casualty(("F",)))
    assert flooded.result.draught_fwd_m > 10
    assert "damage.openings" in failed(flooded)
    assert any("MARPOL I/28" in note for note in flooded.result.notes)


def test_water_spreads_by_open_ways_only(tmp_path):
    ways = [CONNECTION_COLUMNS, "Door,door,M F,60,0,1", "Duct,open,F A,35,0,0.5", "Stair,escape,F,65,10,9"]
    ship = barge(tmp_path, MIDDLE, openings=HIGH_VENT, connections=ways)
    shut = flood(ship, loaded(4, 6), Casualty(("M",)))
    assert shut.result.draught_mid_m == approx(5, abs=1e-3)
    assert shut.escape_routes[0][2:] == approx((4, np.degrees(np.arctan(0.4)), False), abs=0.02)

    opened = flood(ship, loaded(4, 6), Casualty(("m",), open_doors=("door",)))
    assert [(space.id, space.through) for space in opened.spaces] == [("M", ""), ("F", "Door"), ("A", "Duct")]
    assert opened.result.draught_mid_m == approx(400 / 60, abs=1e-3)
    assert opened.escape_routes[0].flooded


def test_an_open_door_above_the_water_ends_the_range(tmp_path):
    ship = barge(tmp_path, MIDDLE, openings=HIGH_VENT, connections=[CONNECTION_COLUMNS, "Door,door,M F,60,10,7"])
    flooded = flood(ship, loaded(4, 6), Casualty(("M",), open_doors=("Door",)))
    assert checks(flooded)["damage.range"].value == approx(np.degrees(np.arctan(0.2)), abs=0.05)


def test_she_must_survive_before_a_duct_levels_her(tmp_path):
    wings = ["P,void,25,75,-10,-6,,,1", "S,void,25,75,6,10,,,1"]
    vent = [OPENING_COLUMNS, "Air pipe,50,10,6,weathertight,"]
    ship = barge(tmp_path, wings, openings=vent, connections=[CONNECTION_COLUMNS, "Duct,open,P S,50,0,0.2"])
    flooded = flood(ship, loaded(4, 5), Casualty(("S",)))
    assert flooded.result.heel_deg == approx(0, abs=1e-3)
    assert failed(flooded) == {"damage.stages"}
    assert "before P fills" in checks(flooded)["damage.stages"].where


def test_a_low_space_is_worst_while_it_is_filling(tmp_path):
    """Full, a double bottom is ballast. Part full, its free surface takes away all her GM."""
    ship = barge(tmp_path, ["DB,void,10,90,,,0,2,1"], openings=[OPENING_COLUMNS, "Pipe,50,10,6.2,weathertight,"])
    flooded = flood(ship, loaded(4, 9.2), Casualty(("DB",)))
    assert flooded.result.heel_deg == approx(0, abs=1e-3)
    assert failed(flooded) == {"damage.stages"}


@pytest.mark.parametrize(("draught_m", "limits_deg"), [(3, (30, 17)), (7, (25, 15))])
def test_more_heel_is_allowed_while_the_deck_is_dry(tmp_path, draught_m, limits_deg):
    for name, limit_deg in zip(("damage-marpol", "damage-load-line"), limits_deg, strict=True):
        ship = barge(tmp_path / name, ["W,void,30,70,5,10,,,1"], {"criteria": [name]})
        found = checks(flood(ship, loaded(draught_m, 5.5), Casualty(("W",))))
        assert found["damage.heel"].limit == limit_deg
        assert ("damage.gm" in found) == (name == "damage-load-line")


def test_a_move_is_tried_on_a_copy(tmp_path):
    ship = barge(tmp_path, ["W,ballast,40,60,5,10,,,1", "P,ballast,40,60,-10,-5,,,1"])
    condition = loaded(4, 6, p={"fill_percent": 10})
    now = flood(ship, condition, Casualty(("W",)))
    # Upright, P must hold what the sea puts in W. With 100 m² of W lost: T × 1900 = 8000 + 100 T.
    after = after_move(now, {"P": 1.025 * (100 * 8000 / 1800 - 100)})
    assert now.result.heel_deg > 1
    assert after.result.heel_deg == approx(0, abs=0.01)
    assert condition.compartments["p"].fill_percent == 10
    for changes_t, cause in (({"W": 5}, "open to the sea"), ({"P": -200}, "holds 102.5 t"), ({"P": 2000}, "The most")):
        with pytest.raises(InputError, match=cause):
            after_move(now, changes_t)


@pytest.mark.parametrize(
    ("spaces", "lost_m"),
    [
        (["A,void,40,55,,,,,1", "B,void,50,60,,,,,1"], 20),
        (["A,void,40,60,,,,,1", "B,void,40,60,,,,,0.5"], 20),
        (["A,void,40,60,,,,,0.8", "B,void,45,55,,,,,1"], 0.8 * 10 + 10),
    ],
)
def test_room_that_two_spaces_share_floods_once(tmp_path, spaces, lost_m):
    ship = barge(tmp_path, spaces, damage_cases=["name,compartments", "Both,A B"])
    casualty, cases = flood(ship, loaded(4, 6), Casualty(("A", "B"))), check_cases(ship, loaded(4, 6))
    for found in (casualty.to_dict(), cases.to_dict()["cases"][0]):
        assert found["draught_mid_m"] == approx(400 / (100 - lost_m), abs=1e-4)
    assert all(any("overlap" in note for note in notes) for notes in (casualty.result.warnings, cases.notes))


@pytest.mark.parametrize("loll_deg", [1.5, 3, 4.5, 4.9, 7])
def test_a_loll_between_the_heels_of_a_case_is_found(tmp_path, loll_deg):
    """Wall-sided: tan² of the loll is −2 GM / BM."""
    ship, bm_m = barge(tmp_path, MIDDLE, damage_cases=["name,compartments", "Middle,M"]), 20**2 / 12 / 5
    kg_m = 2.5 + bm_m + bm_m / 2 * np.tan(np.radians(loll_deg)) ** 2
    (case,) = check_cases(ship, loaded(4, kg_m)).to_dict()["cases"]
    assert abs(case["heel_deg"]) == approx(loll_deg, abs=0.05)


@pytest.mark.parametrize("draught_m", [3.6, 4.0])
def test_no_stage_loses_its_range_between_two_heels(tmp_path, draught_m):
    ship = barge(tmp_path, MIDDLE)
    for kg_m in np.arange(9.0, 9.31, 0.02):
        stages = flood(ship, loaded(draught_m, kg_m), Casualty(("M",))).survival.stages
        assert min(side.range_deg for stage in stages for side in stage.sides) >= 20


def test_an_overhanging_stern_is_part_of_the_deck_edge(tmp_path):
    offsets = ["x_m,z_m,half_breadth_m", *(f"{x},{z},10" for x in (-10, 100) for z in (0, 10))]
    flooded = flood(barge(tmp_path, ["E,void,-10,10,,,,,1"], offsets=offsets), loaded(5, 6), Casualty(("E",)))
    rest = flooded.survival.final.rest
    assert checks(flooded)["damage.openings"].value == approx((10 - rest.draught_m(-10)) * np.cos(rest.trim_rad))


@pytest.mark.parametrize(("share", "verdict"), [(1.0, "pass"), (1.01, "pass"), (0.9, "incomplete")])
def test_a_hull_that_is_not_that_of_her_tables_gives_no_pass(tmp_path, share, verdict):
    table = ["trim_m,draught_m,displacement_t,lcb_m,vcb_m,lcf_m,kmt_m,tpc_t_cm,mct_tm_cm"]
    table += [f"0,{d},{2050 * d * share},50,{d / 2},50,{d / 2 + 100 / 3 / d},20.5,170.8" for d in range(1, 10)]
    cases = ["name,compartments", "Middle,M"]
    ship = barge(tmp_path, MIDDLE, {"criteria": ["damage-marpol"]}, hydrostatics=table, damage_cases=cases)
    load = loaded(4, 6)
    results = flood(ship, load, Casualty(("M",))).result, check_cases(ship, load), loadcomp.check(ship, load)
    assert [result.verdict for result in results] == [verdict] * 3


def test_a_tank_whose_shape_is_not_given_is_not_flooded(tmp_path):
    (tmp_path / "capacities").mkdir()
    table = {"capacities/W": ["level_m,volume_m3,lcg_m,tcg_m,vcg_m,inertia_m4", "10,1000,50,7.5,5,208"]}
    with pytest.raises(InputError, match="shape holds 4,000 m³"):
        flood(barge(tmp_path, ["W,ballast,40,60,,,,,"], **table), loaded(4, 6), Casualty(("W",)))


def test_the_views_show_the_space_and_the_water_where_they_are(tmp_path):
    flooded = flood(barge(tmp_path, ["C,void,70,90,2,10,1,10,1"]), loaded(4, 6), Casualty(("C",)))
    survival, result = flooded.survival, flooded.result
    profile, plan, section = views.profile(survival), views.plan(survival), views.section(survival, 80.0)
    for view, corners in ((profile, (70, 1, 90, 10)), (plan, (70, 2, 90, 10)), (section, (2, 1, 10, 10))):
        (ring,) = view.flooded["C"]
        assert (*ring.min(axis=0), *ring.max(axis=0)) == approx(corners)
    assert profile.waterline[0][:, 1] == approx([result.draught_aft_m, result.draught_fwd_m])
    assert np.ptp(plan.waterline[0], axis=0) == approx([100, 20], abs=0.01)
    across, up = np.diff(section.waterline[0], axis=0)[0]
    assert np.degrees(np.arctan2(up, across)) == approx(result.heel_deg)


def test_a_move_leaves_a_sounded_tank_as_it_was(tmp_path):
    """The move trims her, and the old reading at the new trim would be another volume."""
    (tmp_path / "soundings").mkdir()
    page = ["sounding_m,tr=0,tr=3,tr=-3,lcg_m,tcg_m,vcg_m,inertia_m4"]
    page += [f"{h},{400 * h},{400 * h - 120},{400 * h + 120},10,0,{h / 2},13333" for h in (0.5, 5, 9.7)]
    book = {"sounding_book": {"unit": "m", "trim_positive": "stern", "y_positive": "starboard"}}
    ship = barge(tmp_path, ["S,ballast,0,20,,,,,", "F,ballast,90,100,,,,,", MIDDLE[1]], book, **{"soundings/S": page})
    now = flood(ship, loaded(4, 5, S={"sounding_m": 1.0}), Casualty(("M",)))
    assert after_move(now, {"F": 500}).result.displacement_t == approx(now.result.displacement_t + 500)
