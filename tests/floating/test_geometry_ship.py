"""A ship with no tables, through the public calculation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import loadcomp
from loadcomp.floating.equilibrium import free_trim
from loadcomp.geometry.solid import Solid
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.gauging import loads_of
from tests.geometry.barge import barge, laden
from tests.geometry.hulls import box_gz, rectangle_centre


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    return barge(
        tmp_path_factory.mktemp("barge"),
        lightship_csv="x_aft_m,x_fwd_m,mass_t\n0,100,2050\n",
        limits_csv="limits,x_m,shear_min_kn,shear_max_kn,sagging_knm,hogging_knm\n"
        "sea,40,-1e4,1e4,-2e5,2e5\nsea,60,-1e4,1e4,-2e5,2e5\n",
    )


def calculation(ship, *conditions):
    return Calculation(ship, loads_of(ship, conditions))


def figures(ship, condition):
    return loadcomp.check(ship, condition).to_dict()


def test_hydrostatics_of_the_box(ship):
    upright = calculation(ship, laden(5)).upright
    mct = 1.025 * 20 * 100**3 / 12 / (100 * 100)
    assert_allclose(np.ravel(upright), [5, 0, 50, 2.5, 50, 2.5 + 20 / 3, 20.5, mct], atol=1e-6)


@pytest.mark.parametrize("draught", [1, 5, 8, 9])
def test_gz_is_exact_at_any_heel_asked(ship, draught):
    heels = [-71.3, 0.4, 10, 30, 33, 40, 60, 90]
    exact = [box_gz(draught, 6, heel) for heel in heels]
    assert_allclose(loadcomp.gz_curve(ship, laden(draught), heels), exact, atol=1e-5)


@pytest.mark.parametrize("side", [1, -1])
def test_list(ship, side):
    assert figures(ship, laden(5, tcg_m=0.2 * side))["heel_deg"] == pytest.approx(3.599 * side, abs=0.002)


def test_loll(ship):
    result = figures(ship, laden(5, kg_m=9.3))
    assert result["heel_deg"] == pytest.approx(11.31, abs=0.01)
    assert result["verdict"] == "fail"
    assert "loll" in str(result).lower()


def test_shear_and_bending_of_a_load_amidships(ship):
    load = {"name": "Block", "mass_t": 1000, "lcg_m": 50, "vcg_m": 5, "x_aft_m": 40, "x_fwd_m": 60}
    result = figures(ship, laden(4, extra=[load]))
    assert_allclose([each["shear_kn"] for each in result["strength"]["readouts"]], [-3924, 3924], 1e-5)
    bending = next(check for check in result["checks"] if check["id"] == "strength.bending")
    assert bending["value"] == pytest.approx(100 * 98_100 / 2e5, rel=1e-4)


def test_too_much_weight_gives_the_range_and_no_figures(ship):
    result = figures(ship, laden(10.5))
    assert result["verdict"] != "pass"
    assert result["draught_mid_m"] is None
    assert "20,500 t" in str(result)


def test_a_ship_that_plunges_does_not_pass(ship):
    result = figures(ship, laden(9.5, lcg_m=36))
    assert result["verdict"] != "pass"
    assert "down by the stern" in str(result)


def test_flooding_and_deck_edge_angles_on_each_side(ship):
    # At half depth the waterline passes through the middle of the section at every heel.
    calc = calculation(ship, laden(5))
    assert_allclose(calc.flooding.angle_deg[0], np.degrees(np.arctan([6 / 8, 5 / 9])), atol=0.002)
    assert [calc.flooding.name(0, side) for side in (0, 1)] == ["Vent", "Door"]
    assert_allclose(calc.deck_edge_deg[0], np.degrees(np.arctan(0.5)), atol=0.01)


def test_an_opening_that_is_always_dry_or_already_wet(tmp_path):
    ship = barge(tmp_path, openings_csv="name,x_m,y_m,z_m\nScuttle,50,10,6\n")
    flooding = calculation(ship, laden(5), laden(7)).flooding
    assert_allclose(flooding.angle_deg, [[np.degrees(np.arctan(0.1)), np.inf], [0, 0]], atol=0.002)
    assert [flooding.name(0, 1), flooding.name(1, 1)] == ["", "Scuttle"]


def test_a_stated_deck_edge_is_mirrored(tmp_path):
    ship = barge(tmp_path, deck_edge_csv="x_m,y_m,z_m\n50,10,8\n")
    assert_allclose(calculation(ship, laden(5)).deck_edge_deg[0], np.degrees(np.arctan(0.3)), atol=0.002)


def test_windage_with_a_deckhouse(ship):
    profile = calculation(ship, laden(4)).wind.profile
    assert_allclose(np.ravel(profile), [720, (600 * 7 + 120 * 13) / 720, 2, 100], atol=1e-6)


def test_a_slack_tank_really_shifts_unless_its_greatest_surface_is_asked_for(ship):
    heels = np.array([5.0, 30, 60])
    sin, cos = np.sin(np.radians(heels)), np.cos(np.radians(heels))
    kg = (10_250 * 6 + 492 * 2) / 10_742
    solid = np.array([box_gz(5.24, kg, heel) for heel in heels])
    y, z = np.array([rectangle_centre(12, 4, 24, heel) for heel in heels]).T
    real, greatest = (laden(5, C={"fill_percent": 50, "free_surface": way}) for way in ("actual", "max"))
    shift = 492 / 10_742 * (y * cos + (z - 1) * sin)
    assert_allclose(loadcomp.gz_curve(ship, real, heels), solid - shift, atol=1e-4)
    assert_allclose(loadcomp.gz_curve(ship, greatest, heels), solid - 1.025 * 2880 / 10_742 * sin, atol=1e-4)


def test_a_batch_gives_each_condition_its_own_answer(ship):
    conditions = [laden(3, C={"fill_percent": 10}), laden(11), laden(6, lcg_m=48, WS={"fill_percent": 70})]
    together = calculation(ship, *conditions).gz_m(np.array([-20.0, 35]))
    assert_allclose(together, [loadcomp.gz_curve(ship, each, [-20, 35]) for each in conditions], atol=1e-5)


def test_a_flooded_body_loses_its_spaces_by_their_permeability(ship):
    body = Solid.less(ship.geometry.hull, [(ship.geometry.space("C"), 0.5)])
    afloat = free_trim(body, np.array([8000.0]), np.array([[50, 0, 6.0]]), np.zeros(1))
    assert afloat.draught_m(50).item() == pytest.approx((8000 - 120) / (2000 - 120))
