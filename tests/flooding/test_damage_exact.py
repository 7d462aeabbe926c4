"""Lost buoyancy against closed forms on the box, and against an independent added-weight calculation."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from loadcomp.flooding import stages
from loadcomp.flooding.aboard import Aboard
from loadcomp.flooding.casualty import Casualty
from loadcomp.flooding.curve import HEELS_DEG
from loadcomp.flooding.survival import survive
from loadcomp.geometry.booleans import box
from loadcomp.operations.damage.flood import flood
from loadcomp.rules.gauging import loads_of
from tests.flooding import added_weight
from tests.flooding.barge import OPENING_COLUMNS, RHO, barge, loaded
from tests.geometry.hulls import binary_stl, box_gz

MM, DEG = 0.002, 0.05


def checks(result):
    return {check.id: check for check in result.checks}


def wall_sided_slope(volume, area, inertia, offset, kg):
    """B moves I t / V along and I t² / 2V up from the centroid of the waterplane that is left."""
    bm, gm = inertia / volume, volume / area / 2 + inertia / volume - kg
    return brentq(lambda t: t * (gm + bm * t * t / 2) - offset, 0, 1)


@pytest.mark.parametrize("permeability", [1.0, 0.95, 0.6])
def test_a_middle_space(tmp_path, permeability):
    ship = barge(tmp_path, [f"M,void,40,60,,,,,{permeability}"])
    flooded = flood(ship, loaded(4, 6), Casualty(("M",)))
    result, length = flooded.result, 100 - 20 * permeability
    draught = 400 / length
    assert (result.draught_aft_m, result.draught_fwd_m) == approx((draught, draught), abs=MM)
    assert result.heel_deg == approx(0, abs=1e-3)
    bm = length * 20**3 / 12 / 8000
    assert result.kmt_m == approx(draught / 2 + bm, abs=MM)
    assert result.gm_fluid_m == approx(draught / 2 + bm - 6, abs=MM)
    assert flooded.spaces[0].water_t == approx(RHO * permeability * 400 * draught)
    heel = np.radians(20)
    assert result.gz[20].gz_m == approx(np.sin(heel) * (result.gm_fluid_m + bm * np.tan(heel) ** 2 / 2), abs=MM)
    area = (1 - np.cos(heel)) * result.gm_fluid_m + bm * (1 / np.cos(heel) + np.cos(heel) - 2) / 2
    assert checks(result)["damage.area"].value == approx(area, abs=1e-4)
    assert result.verdict == "pass"


def test_an_end_space(tmp_path):
    result = flood(barge(tmp_path, ["F,void,90,100,,,,,0.85"]), loaded(4, 6), Casualty(("F",))).result
    area = 2000 - 0.85 * 200
    lcf = (2000 * 50 - 0.85 * 200 * 95) / area
    inertia = 20 * 100**3 / 3 - 0.85 * 20 * (100**3 - 90**3) / 3 - area * lcf**2
    slope = wall_sided_slope(8000, area, inertia, 50 - lcf, 6)
    assert result.draught_aft_m == approx(8000 / area - slope * lcf, abs=MM)
    assert result.draught_fwd_m == approx(8000 / area + slope * (100 - lcf), abs=MM)
    assert result.trim_m == approx(-100 * slope, abs=MM)


def test_a_wing_space_with_few_heels_and_with_many(tmp_path):
    ship, condition = barge(tmp_path, ["W,void,35,65,5,10,,,0.9"]), loaded(4, 6)
    area = 2000 - 0.9 * 150
    centre = -0.9 * 150 * 7.5 / area
    inertia = 100 * 20**3 / 12 - 0.9 * 30 * (10**3 - 5**3) / 3 - area * centre**2
    slope = wall_sided_slope(8000, area, inertia, -centre, 6)
    few = survive(Aboard(ship, loads_of(ship, [condition])), Casualty(("W",))).final.rest
    result = flood(ship, condition, Casualty(("W",))).result
    for heel_deg, draught_m in ((few.heel_deg, few.draught_m(50)), (result.heel_deg, result.draught_mid_m)):
        assert heel_deg == approx(np.degrees(np.arctan(slope)), abs=DEG)
        assert draught_m == approx(8000 / area - slope * centre, abs=MM)


def test_a_breached_tank_loses_its_liquid_so_she_rises(tmp_path):
    ship = barge(tmp_path, ["T,cargo,40,60,,,,,0.95"])
    flooded = flood(ship, loaded(4, 6, T={"fill_percent": 90, "density_t_m3": 1.4}), Casualty(("T",)))
    assert flooded.spaces[0].outflow_t == approx(0.9 * 4000 * 1.4)
    assert (flooded.result.displacement_t, flooded.result.vcg_m, flooded.result.fsm_tm) == approx((8200, 6, 0))
    assert flooded.result.draught_mid_m == approx(400 / 81, abs=MM)


@pytest.mark.parametrize(
    ("cargo", "draught_m"),
    [
        ({}, 10_000 / (2000 - 0.9 * 400)),
        # The stow is 2.5625 m deep. Water fills 0.3 of that, and 0.95 of the hold above it.
        ({"permeability": 0.3}, (10_000 - 0.65 * 400 * 2.5625) / (2000 - 0.95 * 400)),
    ],
)
def test_solid_cargo_stays_and_takes_up_room(tmp_path, cargo, draught_m):
    condition = loaded(4, 6, H={"mass_t": 2050, "density_t_m3": 2.0, **cargo})
    result = flood(barge(tmp_path, ["H,hold,40,60,,,,,"]), condition, Casualty(("H",))).result
    assert result.displacement_t == approx(10_250)
    assert result.draught_mid_m == approx(draught_m, abs=MM)


def test_wind_and_a_moment_heel_her_as_their_levers_say(tmp_path):
    ship, condition = barge(tmp_path, ["M,void,40,60,,,,,1"]), loaded(4, 6)
    gm, bm = 2.5 + 20 / 3 - 6, 20 / 3
    result = flood(ship, condition, Casualty(("M",), moment_tm=-2000)).result
    slope = wall_sided_slope(8000, 1600, 8000 * bm, 2000 / 8200, 6)
    assert result.heel_deg == approx(-np.degrees(np.arctan(slope)), abs=DEG)

    lever = 2000 * 600 * (7 - 2) / 9810 / 8200  # 600 m² of side, centred 7 m up; half her draught is 2 m
    heel = brentq(lambda a: np.sin(a) * (gm + bm * np.tan(a) ** 2 / 2) - lever, 0, 1)
    for wind_from, side in (("port", 1), ("starboard", -1)):
        result = flood(ship, condition, Casualty(("M",), wind_pa=2000, wind_from=wind_from)).result
        assert result.heel_deg == approx(side * np.degrees(heel), abs=0.01)


def test_a_loll_is_named_and_judged_to_both_sides(tmp_path):
    vent = [OPENING_COLUMNS, "Port vent,50,-10,10,unprotected,"]
    ship = barge(tmp_path, ["M,void,40,60,,,,,1"], openings=vent)
    result = flood(ship, loaded(4, 9.3), Casualty(("M",))).result
    assert result.lolling
    assert result.heel_deg == approx(11.31, abs=DEG)
    assert checks(result)["damage.range"].value == approx(np.degrees(np.arctan(0.5)) - 11.31, abs=DEG)
    assert "to port" in checks(result)["damage.range"].where
    assert result.verdict == "fail"


def test_shear_and_bending_when_flooded(tmp_path):
    limits = ["limits,x_m,shear_min_kn,shear_max_kn,sagging_knm,hogging_knm"]
    limits += [f"sea,{x},-20000,20000,-200000,200000" for x in (40, 60)]
    light = ["x_aft_m,x_fwd_m,mass_t", "0,100,1500"]
    ship = barge(tmp_path, ["M,void,40,60,,,,,1"], limits=limits, lightship=light)
    result = flood(ship, loaded(4, 6), Casualty(("M",))).result
    # She weighs 82 t/m. Outside the flooded space the water carries 102.5 t/m.
    assert [point.shear_kn for point in result.strength.readouts] == approx([-820 * 9.81, 820 * 9.81], rel=1e-4)
    assert checks(result)["strength.bending"].value == approx(100 * 820 * 25 * 9.81 / 200_000, rel=1e-4)
    assert result.verdict == "fail"


CORNER, SLACK = (70, 90, 2, 10, 1, 10), (10, 30, -6, 6, 0, 6)


@pytest.fixture(scope="module")
def corner(tmp_path_factory):
    """A part-filled tank, forward and to one side, is breached. Another, aft, is slack and whole."""
    ship = barge(tmp_path_factory.mktemp("corner"), ["C,cargo,70,90,2,10,1,10,0.9", "S,cargo,10,30,-6,6,0,6,"])
    contents = {"C": {"volume_m3": 160, "density_t_m3": 0.8}, "S": {"volume_m3": 600, "density_t_m3": 0.9}}
    return flood(ship, loaded(4, 6, **contents), Casualty(("C",)))


def test_lost_buoyancy_agrees_with_added_weight(corner):
    def position(heel_deg):
        return added_weight.position(8200 * np.array([1, 50, 0, 6]), [(SLACK, 600, 0.9)], [(CORNER, 0.9)], heel_deg)

    result = corner.result
    heel_deg = brentq(lambda heel: position(heel)[2], 0, 20, xtol=1e-3)
    assert result.heel_deg == approx(heel_deg, abs=DEG)
    assert (result.draught_aft_m, result.draught_fwd_m) == approx(position(heel_deg)[:2], abs=MM)
    for heel in (0, 15, 30, 50):
        assert result.gz[heel].gz_m == approx(position(heel)[2] / result.displacement_t, abs=MM)


def test_an_intermediate_stage_agrees_with_added_weight(corner):
    """Half way: half the oil has gone, and half the water has come. The tank's room is 0.9 of its box."""
    survival, water_t = corner.survival, corner.spaces[0].water_t / 2
    curve = list(stages.stage_curves(survival.aboard, survival.final, 0.0, np.ones((5, 25), bool)))[2]
    volume = 80 + water_t / RHO / 0.9
    tanks = [(SLACK, 600, 0.9), (CORNER, volume, (64 + water_t) / volume)]
    for heel in (2, 13, 27):
        moment = added_weight.position(8200 * np.array([1, 50, 0, 6]), tanks, [], heel)[2]
        assert np.interp(heel, HEELS_DEG, curve.gz_m) == approx(moment / (8200 + 540 + 64), abs=0.005)


def test_a_space_that_rises_above_the_deck_loses_only_what_is_inside_the_hull(tmp_path):
    (tmp_path / "trunk.stl").write_bytes(binary_stl(box((40, -10, 0), (60, 10, 14)).triangles_m))
    listed = ["id,kind,x_aft_m,x_fwd_m,mesh,permeability", "M,void,40,60,trunk.stl,1"]
    flooded = flood(barge(tmp_path, [], compartments=listed), loaded(4, 6), Casualty(("M",)))
    assert flooded.result.gz[45].gz_m == approx(box_gz(5, 6, 45), abs=MM)
