import json

from pytest import approx

import loadcomp
from loadcomp import Condition
from loadcomp.operations.margins import margins_of
from tests.box import RHO, B, G, L
from tests.conditions import afloat, weight
from tests.rules.test_gauging import ship_with_book


def by_space(margins):
    return {each.id: each for each in margins.compartments}


def with_ore(condition, **holds):
    stowed = {name: {"mass_t": mass_t, "density_t_m3": 2.0} for name, mass_t in holds.items()}
    return Condition(weights=condition.weights, compartments=stowed)


def test_kg_may_rise_to_the_ships_own_curve(make_box):
    ship = make_box(max_kg=["draught_m,kg_m", (1, 7.0), (9, 7.0)])
    rise = margins_of(ship, afloat(5.0, kg_m=6.0)).kg_rise_m
    assert 1.0 - 2e-4 < rise.amount <= 1.0
    assert "KG" in rise.limit


def test_kg_at_its_margin_passes_and_a_millimetre_higher_fails_that_limit(box):
    rise = margins_of(box, afloat(5.0, kg_m=6.0)).kg_rise_m
    assert loadcomp.check(box, afloat(5.0, kg_m=6.0 + rise.amount)).verdict == "pass"
    higher = loadcomp.check(box, afloat(5.0, kg_m=6.001 + rise.amount))
    assert [check.id for check in higher.checks if check.status == "fail"] == [rise.limit_id]


def test_a_hold_amidships_is_limited_by_bending(make_box):
    """W over the middle fifth of a box sags her by W L / 10."""
    limits = ["limits,x_m,shear_min_kn,shear_max_kn,sagging_knm,hogging_knm", ("sea", 50, -9e4, 9e4, -2e5, 2e5)]
    hold = by_space(margins_of(make_box(limits=limits), with_ore(afloat(3.0), H3=500)))["H3"]
    assert hold.more_t.amount == approx(200_000 / G / (L / 10) - 500, abs=0.1)
    assert (hold.more_t.limit_id, hold.less_t) == ("strength.bending", (500, None, None))


def test_the_load_line_limits_a_deep_ship_and_a_small_tank_may_fill(box):
    margins = by_space(margins_of(box, with_ore(afloat(6.0), H3=500)))
    assert margins["H3"].more_t[:2] == (approx(RHO * L * B * 0.5 - 500, abs=0.1), "load-line")
    assert margins["WB3P"].more_t == (approx(205), None, None)


def test_a_full_holds_cargo_may_be_heavier_than_declared(box):
    condition = Condition(weights=afloat(6.0).weights, compartments={"H3": {"fill_percent": 100, "density_t_m3": 0.2}})
    assert by_space(margins_of(box, condition))["H3"].more_t[:2] == (approx(1025 - 720, abs=0.1), "load-line")


def test_a_pressed_tank_that_goes_slack_can_be_the_limit(make_box):
    ship = make_box(min_gm=["draught_m,gm_m", (1, 3.2), (9, 3.2)])
    condition = Condition(weights=afloat(5.0, kg_m=5.9).weights, compartments={"WB3P": {"fill_percent": 100}})
    assert by_space(margins_of(ship, condition))["WB3P"].less_t.amount == approx(0.02 * 205, abs=0.06)


def test_a_sounded_tank_is_varied_by_its_mass(tmp_path):
    (tank,) = margins_of(ship_with_book(tmp_path), afloat(compartments={"WB5S": {"sounding_m": 1.5}})).compartments
    assert (tank.less_t, tank.more_t.amount > 100) == ((tank.mass_t, None, None), True)


def test_a_condition_that_fails_has_no_margins(box):
    margins = margins_of(box, afloat(4.0, also=[weight(3000, 45, 55)]))
    assert (margins.verdict, margins.kg_rise_m, margins.compartments) == ("fail", None, ())


def test_a_limit_that_is_not_checked_is_said_to_be_left_out(make_box):
    margins = margins_of(make_box(without=["bonjean"]), afloat(5.0))
    assert (margins.verdict, margins.kg_rise_m is not None) == ("incomplete", True)
    assert {check.id for check in margins.not_covered} == {"strength.shear", "strength.bending"}


def test_the_command(run):
    status, out, _ = run("margins", "box-barge", "loaded")
    assert (status, "KG may rise" in out) == (0, True)
    assert len(json.loads(run("margins", "box-barge", "loaded", "--json").out)["compartments"]) == 15
    status, out, _ = run("margins", "box-barge", "fails-ore-amidships")
    assert (status, "no margin" in out) == (1, True)


def test_a_gm_that_is_not_known_leaves_kg_no_margin(make_box):
    no_inertia = ["level_m,volume_m3,lcg_m,tcg_m,vcg_m", (0, 0, 50, -5, 0), (1, 200, 50, -5, 0.5)]
    ship = make_box(**{"capacities/WB3P": no_inertia})
    margins = margins_of(ship, afloat(compartments={"WB3P": {"fill_percent": 50}}))
    assert (margins.verdict, margins.kg_rise_m) == ("incomplete", (0, "gm", "GM is not known"))
