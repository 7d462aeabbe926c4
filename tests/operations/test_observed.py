import json
from math import radians, tan

import pytest
from pytest import approx

import loadcomp
from loadcomp import Condition, InputError
from loadcomp.loading.condition import Observed
from loadcomp.operations.lookup import find_condition, find_ship
from loadcomp.operations.observed import compare, with_unexplained
from loadcomp.rules import unexplained
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.finding import say
from loadcomp.rules.gauging import loads_of
from tests.box import RHO, B, D, L
from tests.conditions import afloat, weight
from tests.flooding.barge import barge


def seeing(condition, aft, fwd, mid=None, heel=None):
    seen = Observed(draught_aft_m=aft, draught_fwd_m=fwd, draught_mid_m=mid, heel_deg=heel)
    return condition.model_copy(update={"observed": seen})


def as_she_floats(ship, entered, true):
    """Readings as an officer would take them: to a centimetre, and a tenth of a degree."""
    real = loadcomp.check(ship, true)
    marks = real.draught_aft_mark_m, real.draught_fwd_mark_m, real.draught_mid_mark_m
    return seeing(entered, *(round(each, 2) for each in marks), round(real.heel_deg, 1))


def warnings(ship, *conditions):
    remarks = list(unexplained.findings(Calculation(ship, loads_of(ship, conditions))))
    return [" ".join(say(r.text, i) for r in remarks if r.warning and r.when[i]) for i in range(len(conditions))]


def test_1500_t_of_ballast_entered_that_is_not_aboard():
    ship = find_ship("bulk-carrier")
    entered = find_condition(ship, "ballast-departure")
    tanks = dict(entered.compartments)
    full_t = loads_of(ship, [entered]).mass_t[0]
    for name in ("WB3P", "WB3S"):
        tanks[name] = loadcomp.Content(mass_t=float(full_t[ship.compartments.index(name)]) - 750)
    seen = as_she_floats(ship, entered, entered.model_copy(update={"compartments": tanks}))
    found, tank = compare(ship, seen), ship.compartments[ship.compartments.index("WB3P")]
    assert found.mass_t == approx(-1500, abs=35)  # half a centimetre of immersion
    assert tank.x_aft_m < found.lcg_m < tank.x_fwd_m
    assert found.worst_gm_m < found.gm_m
    assert not found.agrees
    assert "t less is aboard than is entered, centred at Fr" in warnings(ship, seen)[0]


def test_a_box_that_is_deeper_than_calculated(box):
    found = compare(box, seeing(afloat(5.0, kg_m=6.0), 5.5, 5.5))
    extra_t = RHO * L * B * 0.5
    assert (found.mass_t, found.lcg_m, found.vcg_m) == approx((extra_t, L / 2, D))
    assert found.worst_gm_m == approx(5.5 / 2 + B**2 / (12 * 5.5) - (5.0 * 6.0 + 0.5 * D) / 5.5, abs=1e-4)
    # At worst it lies amidships, over a tenth of her length. The limit is 200,000 kN·m.
    assert found.worst_bending_percent == approx(100 * 9.81 * extra_t * (L / 8 - L / 80) / 200_000, rel=1e-3)


def test_sag_is_not_taken_for_weight(box):
    assert compare(box, seeing(afloat(5.0), 4.94, 4.94, mid=5.02)).mass_t == approx(0, abs=0.01)


def test_a_ship_that_floats_as_calculated_agrees(sofia, sofia_folder):
    condition = loadcomp.load_condition(sofia_folder / "tests" / "grain-arrival.toml")
    found = compare(sofia, as_she_floats(sofia, condition, condition))
    assert found.agrees
    assert abs(found.mass_t) < 10


def test_a_list_alone_is_a_moment(box):
    found = compare(box, seeing(afloat(5.0, kg_m=6.0), 5, 5, heel=-3.0))
    bm_m, slope = B**2 / 60, tan(radians(3))
    assert found.listing_tm == approx(-RHO * L * B * 5 * slope * (2.5 + bm_m - 6 + bm_m * slope**2 / 2), rel=1e-3)
    assert found.lcg_m is None
    assert "3.0° more to port" in found.warnings[0]


@pytest.mark.parametrize("readings", [(5.6, 5.1, None, 0.5), (5.4, 4.6, 5.0, None), (4.5, 4.9, None, -4.0)])
def test_the_marked_weight_makes_her_float_as_observed_and_is_still_warned_of(box, readings):
    once = with_unexplained(box, seeing(afloat(5.0), *readings))
    result = loadcomp.check(box, once)
    assert (result.draught_aft_mark_m, result.draught_fwd_mark_m) == approx(readings[:2], abs=1e-3)
    assert result.heel_deg == approx(readings[3] or 0, abs=0.02)
    assert with_unexplained(box, once) == once
    assert warnings(box, once)[0].startswith("An unexplained weight of")


def test_the_marked_weight_keeps_to_the_conditions_axes(make_box):
    light = {"mass_t": 1500.0, "lcg_m": 50.0, "vcg_m": 5.0}
    ship = make_box(particulars={"conventions": {"y_positive": "port"}, "lightship": light})
    added = with_unexplained(ship, seeing(afloat(5.0, axes="booklet"), 5.5, 5.5, heel=1.0))
    assert (added.axes, added.weights[-1].tcg_m < 0) == ("booklet", True)
    assert loadcomp.check(ship, added).heel_deg == approx(1.0, abs=0.02)


def test_what_would_fail_at_worst_is_named(box):
    found = compare(box, seeing(afloat(5.0, also=[weight(1200, 45, 55)]), 6.0, 6.0))
    assert found.bending_percent < 100 < found.worst_bending_percent
    assert "strength.bending" in [check.id for check in found.would_fail]


def test_each_condition_of_a_batch_has_its_own_warning(box):
    plain = afloat(5.0)
    said = warnings(box, plain, seeing(plain, 5.01, 5.0), seeing(plain, 5.3, 4.7), seeing(plain, 50, 50))
    assert said[:2] == ["", ""]
    assert "more by the stern" in said[2]
    assert "beyond the ship's data" in said[3]


def test_nothing_observed_is_refused(box):
    with pytest.raises(InputError, match=r"\[observed\]"):
        compare(box, Condition())


def test_the_command(run):
    status, out, _ = run("observed", "box-barge", "loaded", "--aft", 5.5, "--fwd", 5.5, "--json")
    assert (status, json.loads(out)["mass_t"]) == (1, approx(RHO * L * B * 5.5 - 12_200))
    assert run("observed", "box-barge", "loaded", "--aft", 6.18, "--fwd", 5.72).status == 0
    assert run("observed", "box-barge", "loaded", "--aft", 550, "--fwd", 550).status == 2
    assert run("observed", "box-barge", "loaded", "--aft", 5.5).status == 2


def test_she_does_not_agree_with_a_figure_that_can_not_be_calculated(box, tmp_path):
    capsizing = compare(box, seeing(afloat(5.0, kg_m=12.0), 5, 5, heel=0.0))
    on_end = compare(barge(tmp_path, ["M,void,40,60,,,,,"]), seeing(afloat(5.0, lcg_m=85.0), 5, 5))
    assert (capsizing.heel_deg.calculated, capsizing.agrees) == (None, False)
    assert (on_end.draught_aft_m.calculated, on_end.agrees) == (None, False)
