"""The load line, the ship's own limits, seaworthiness and the berth."""

import math

import pytest
from pytest import approx

from loadcomp import Condition, Content, check
from loadcomp.rules.check import severity
from tests.conditions import afloat, by_id, weight

BALLAST = {f"WB{number}{side}": Content(fill_percent=100) for number in range(1, 6) for side in "PS"}
PROPELLER = {"x_m": 0, "shaft_z_m": 1, "diameter_m": 2}


@pytest.mark.parametrize("density_t_m3", [1.025, 1.0])
def test_summer_deadweight_passes_and_50_t_more_fails_by_50_t(box, density_t_m3):
    at_mark, over = (
        by_id(check(box, afloat(6.5, also=[weight(t)], water_density_t_m3=density_t_m3)))["load-line"] for t in (0, 50)
    )
    assert (at_mark.status, over.status, over.margin) == ("pass", "fail", approx(-50))
    assert over.where.startswith("50 t")


@pytest.mark.parametrize(
    ("zone", "mark_m"),
    [("tropical", 6.5 * 49 / 48), ("winter", 6.5 * 47 / 48), ("winter-north-atlantic", 6.5 * 47 / 48 - 0.05)],
)
def test_zones(box, zone, mark_m):
    assert by_id(check(box, afloat(zone=zone)))["load-line"].limit == approx(2050 * mark_m)


@pytest.mark.parametrize(("draught_m", "warned"), [(6.4, False), (6.6, True)])
def test_a_pass_that_rests_on_the_timber_mark_says_what_that_assumes(make_box, draught_m, warned):
    ship = make_box(particulars={"summer_timber_draught_m": 7.2})
    result = check(ship, afloat(draught_m, also=[weight(1, kind="timber")]))
    assert by_id(result)["load-line"].status == "pass"
    assert any("timber mark holds only" in each for each in result.warnings) == warned


@pytest.mark.parametrize(
    ("limit", "check_id", "loading", "value"),
    [
        ("max_trim_by_stern_m", "trim.stern", {"lcg_m": 48}, 1.226),
        ("max_trim_by_head_m", "trim.head", {"lcg_m": 52}, 1.226),
        ("max_heel_deg", "heel", {"tcg_m": -0.2}, 3.599),
        ("max_draught_m", "draught.max", {"lcg_m": 52}, 5.613),
        ("min_draught_fwd_m", "draught.forward", {"lcg_m": 48}, 4.387),
        ("min_draught_aft_m", "draught.aft", {"lcg_m": 52}, 4.387),
    ],
)
def test_own_limits(make_box, limit, check_id, loading, value):
    spare = 0.01 if limit.startswith("max") else -0.01
    for allowed, status in ((value + spare, "pass"), (value - spare, "fail")):
        found = by_id(check(make_box(particulars={"limits": {limit: allowed}}), afloat(**loading)))[check_id]
        assert (found.value, found.status) == (approx(value, abs=2e-3), status)


@pytest.mark.parametrize(
    ("content", "limits", "failed"),
    [
        ({"fill_percent": 95}, "sea", []),
        ({"fill_percent": 96}, "sea", ["filling.most"]),
        ({"fill_percent": 50}, "sea", ["filling.barred"]),
        ({"fill_percent": 50}, "harbour", []),
        ({"fill_percent": 10, "density_t_m3": 1.04}, "sea", ["filling.density"]),
    ],
)
def test_filling_limits(make_box, content, limits, failed):
    filling = [
        {"compartments": ["WB2P", "WB3P"], "max_percent": 95, "barred_percent": [20, 80], "max_density_t_m3": 1.03}
    ]
    result = check(
        make_box(particulars={"limits": {"filling": filling}}),
        afloat(compartments={"WB3P": Content(**content)}, limits=limits),
    )
    assert [(each.id, each.where) for each in result.checks if each.status == "fail"] == [
        (each, "(WB3P)") for each in failed
    ]


@pytest.mark.parametrize(("percent", "governing"), [(98, "strength.bending"), (98.5, "filling.most")])
def test_a_tank_filled_to_its_limit_does_not_govern_until_it_is_over(make_box, percent, governing):
    filling = [{"compartments": ["WB3P"], "max_percent": 98, "barred_percent": [20, 97.5], "max_density_t_m3": 1.025}]
    stowed = {"WB3P": Content(fill_percent=percent)}
    condition = afloat(4, also=[weight(1200, 40, 60)], compartments=stowed)
    checks = check(make_box(particulars={"limits": {"filling": filling}}), condition).checks
    assert (max(checks, key=severity).id, any(each.near_limit for each in checks)) == (governing, False)


@pytest.mark.parametrize(("draught_m", "percent", "status"), [(2.2, 60, "pass"), (1.8, 40, "fail")])
def test_propeller_immersion(make_box, draught_m, percent, status):
    found = by_id(check(make_box(particulars={"propeller": PROPELLER}), afloat(draught_m)))["propeller-immersion"]
    assert (found.value, found.status) == (approx(percent), status)


@pytest.mark.parametrize(("in_holds", "status"), [(0, "fail"), (1000, "pass")])
def test_marpol_ballast_draught(make_box, in_holds, status):
    ship = make_box(particulars={"criteria": ["marpol-ballast"], "propeller": PROPELLER})
    water = {f"H{number}": Content(mass_t=in_holds, density_t_m3=1.025, liquid=True) for number in range(1, 6)}
    checks = by_id(check(ship, Condition(compartments=BALLAST | water)))
    assert (checks["ballast.draught"].value, checks["ballast.draught"].limit) == approx(
        ((3550 + 5 * in_holds) / 2050, 4)
    )
    assert (checks["ballast.draught"].status, checks["ballast.trim"].limit) == (status, 1.5)
    assert "ballast.draught" not in by_id(check(ship, afloat(3)))


def test_ballast_rules_without_a_propeller_are_incomplete(make_box):
    result = check(make_box(particulars={"criteria": ["bulk-ballast"]}), Condition(compartments=BALLAST))
    assert (result.verdict, by_id(result)["propeller-immersion"].status) == ("incomplete", "not-checked")


@pytest.mark.parametrize(("percent", "status"), [(100, "pass"), (60, "fail")])
def test_heavy_ballast_of_a_bulk_carrier(make_box, percent, status):
    ship = make_box(particulars={"criteria": ["bulk-ballast"], "propeller": PROPELLER})
    checks = by_id(
        check(ship, Condition(compartments=BALLAST | {"H3": Content(fill_percent=percent, density_t_m3=1.025)}))
    )
    assert (checks["ballast.forward"].limit, checks["ballast.forward"].status, checks["propeller-immersion"].limit) == (
        3,
        status,
        60,
    )


@pytest.mark.parametrize(("top_m", "hidden_m", "status"), [(11, 45, "pass"), (17, 210, "fail"), (21, None, "fail")])
def test_visibility_by_similar_triangles(make_box, top_m, hidden_m, status):
    ship = make_box(particulars={"bridge": {"eye_x_m": 10, "eye_z_m": 20, "bow_x_m": 100, "bow_z_m": 10}})
    stow = weight(1e-9, 30, 70, vcg_m=10.5, z_bottom_m=10, z_top_m=top_m)
    found = by_id(check(ship, afloat(also=[stow])))["visibility"]
    assert (found.value, found.limit, found.status) == (approx(hidden_m), 200, status)


def test_trim_by_the_stern_hides_more_sea(make_box):
    ship = make_box(particulars={"bridge": {"eye_x_m": 10, "eye_z_m": 20, "bow_x_m": 100, "bow_z_m": 10}})
    result = check(ship, afloat(lcg_m=48))
    eye_m, bow_m = 20 - (5 + 0.4 * result.trim_m), 10 - result.draught_fwd_m
    assert by_id(result)["visibility"].value == approx(90 * bow_m / (eye_m - bow_m))


@pytest.mark.parametrize(("depth_m", "status"), [(6.2, "pass"), (6.1, "fail")])
def test_a_berths_depth_counts_heel_and_clearance(box, depth_m, status):
    found = by_id(check(box, afloat(tcg_m=0.2, berth_depth_m=depth_m, under_keel_clearance_m=0.5)))["berth.depth"]
    assert (found.value, found.status) == (approx(5.5 + 10 * math.sin(math.radians(3.599)), abs=1e-3), status)


@pytest.mark.parametrize(
    ("to", "height_m", "status"), [("", 25, "fail"), ("hatch", 7, "pass"), ("crane", None, "not-checked")]
)
def test_air_draught(make_box, to, height_m, status):
    points = [{"name": "Mast", "x_m": 10, "z_m": 30}, {"name": "Hatch 1", "x_m": 90, "z_m": 12}]
    condition = afloat(max_air_draught_m=15, air_draught_to=to)
    found = by_id(check(make_box(particulars={"high_points": points}), condition))["berth.air-draught"]
    assert (found.value, found.status) == (approx(height_m), status)
