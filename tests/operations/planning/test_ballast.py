from dataclasses import replace

import numpy as np
import pytest

import loadcomp
from loadcomp.errors import InputError
from loadcomp.loading.condition import Content
from loadcomp.operations.lookup import find_condition
from loadcomp.operations.planning import Aims, NoPlan, plan_ballast
from loadcomp.ship.damage import DamageCase, DamageData
from tests.box import LIGHTSHIP_T, PARTICULARS, RHO, B, G, L, tables
from tests.conditions import afloat, by_id, weight
from tests.planning_tasks import ship_named

TANK_T = 205.0


def moved(plan):
    return {move.id: move.mass_t for move in plan.moves}


def test_a_passing_condition_is_left_alone(box):
    plan = plan_ballast(box, afloat())
    assert (plan.moves, plan.moved_t, plan.result.verdict) == ((), 0, "pass")


def test_a_ship_that_is_beyond_her_tables_is_brought_back(make_box):
    """Cargo for 6.2 m and full tanks make 7.2 m. All but 0.3 m of immersion must go, to reach her mark at 6.5 m."""
    header, *rows = tables()["hydrostatics"]
    ship = make_box(hydrostatics=[header, *(row for row in rows if row[1] <= 7)])
    full = {f"WB{number}{side}": Content(fill_percent=100) for number in range(1, 6) for side in "PS"}
    condition = afloat(6.2, compartments=full)
    assert loadcomp.check(ship, condition).draught_mid_m is None
    plan = plan_ballast(ship, condition)
    assert plan.result.verdict == "pass"
    assert plan.moved_t == pytest.approx(10 * TANK_T - 0.3 * RHO * L * B, rel=0.01)


@pytest.mark.parametrize(("trim_m", "tanks"), [(0.6, {"WB5P", "WB5S"}), (-0.6, {"WB1P", "WB1S"})])
def test_least_water_to_a_trim_goes_into_the_end_tanks(box, trim_m, tanks):
    """40 w = Δ GM_L × trim / L, where Δ BM_L = ρ B L³ / 12 and Δ BG follows from the box's sinkage."""
    had_t, water_t = RHO * L * B * 5.0, 0.0
    for _ in range(20):
        draught_m = (had_t + water_t) / (RHO * L * B)
        bg_tm = had_t * 6.0 + water_t * water_t / (4 * TANK_T) - (had_t + water_t) * draught_m / 2
        water_t = (RHO * B * L**3 / 12 - bg_tm) * abs(trim_m) / L / 40
    plan = plan_ballast(box, afloat(5.0, kg_m=6.0), Aims(trim_m=trim_m))
    assert set(moved(plan)) == tanks
    assert plan.moved_t == pytest.approx(water_t, abs=0.5)
    assert plan.result.trim_m == pytest.approx(trim_m, abs=0.001)


def test_a_draught_is_reached_with_whole_tanks_where_it_can_be(box):
    plan = plan_ballast(box, afloat(5.0), Aims(trim_m=0.0, draught_m=5.4))
    assert plan.moved_t == pytest.approx(RHO * L * B * 0.4, abs=0.1)
    assert plan.slack_tanks == ()


def test_a_list_is_corrected_from_the_high_side(box):
    plan = plan_ballast(box, afloat(5.0, tcg_m=0.05))
    assert all(name.endswith("P") for name in moved(plan))
    assert plan.moved_t == pytest.approx(RHO * L * B * 5.0 * 0.05 / (B / 4), abs=0.1)


def test_no_tank_is_made_slack_for_a_list_too_small_to_see(box):
    """One full tank leaves 5 t·m of the list, which 1 t in another would take off."""
    plan = plan_ballast(box, afloat(5.0, tcg_m=(TANK_T + 1) * B / 4 / (RHO * L * B * 5.0)))
    assert (list(moved(plan).values()), plan.slack_tanks) == ([pytest.approx(TANK_T)], ())


def test_a_list_that_is_allowed_stays(box):
    assert plan_ballast(box, afloat(5.0, tcg_m=0.05), Aims(max_heel_deg=2.0)).moves == ()


def test_sagging_is_cured_from_both_ends(box):
    """A load P over the middle 20 m sags her by 10 P t·m. Water w shared by the end tanks takes off 7.5 w."""
    condition = loadcomp.Condition(weights=[weight(3000.0), weight(2300.0, 40, 60, name="Ore")])
    plan = plan_ballast(box, condition, Aims(trim_m=0.0))
    assert plan.before.verdict == "fail"
    assert plan.moved_t == pytest.approx((10 * 2300 - 0.995 * 200_000 / G) / 7.5, rel=0.01)
    assert [check.id for check in plan.limited_by] == ["strength.bending"]


def test_locked_tanks_keep_their_water(box):
    plan = plan_ballast(box, afloat(), Aims(trim_m=0.3), locked=["wb5p", "WB5S"])
    assert set(moved(plan)) == {"WB4P", "WB4S"}


def test_a_barred_band_is_kept_clear_of(make_box):
    """Unbarred, the two aft tanks would be about half full."""
    ship = make_box(
        particulars={"limits": {"filling": [{"compartments": ["WB5P", "WB5S"], "barred_percent": [10, 90]}]}}
    )
    plan = plan_ballast(ship, afloat(), Aims(trim_m=0.5))
    assert not any(10 < move.to_percent < 90 for move in plan.moves if move.id.startswith("WB5"))
    assert plan.result.trim_m == pytest.approx(0.5, abs=0.005)


def test_slack_tanks_are_pressed_up_or_emptied_to_regain_gm(box):
    slack = {f"WB{number}{side}": Content(fill_percent=90.0) for number in range(1, 6) for side in "PS"}
    condition = afloat(4.0, kg_m=9.6, compartments=slack)
    plan = plan_ballast(box, condition)
    assert plan.before.verdict == "fail"
    assert loadcomp.check(box, plan.condition).verdict == "pass"
    assert plan.moved_t <= 10 * 0.1 * TANK_T + 0.1


def test_a_draught_beyond_the_load_line_names_it(box):
    refusal = plan_ballast(box, afloat(6.2, kg_m=5.0), Aims(draught_m=6.8))
    assert isinstance(refusal, NoPlan)
    assert [check.id for check in refusal.obstacles] == ["load-line"]
    assert refusal.missed == ("Draught amidships: 6.50 m; wanted 6.80 m",)


def test_bending_that_no_ballast_can_cure_is_named_at_its_least(box):
    """The end tanks take off 7.5 × 820 t·m. The next pair would add to it."""
    condition = loadcomp.Condition(weights=[weight(3000.0), weight(2900.0, 40, 60, name="Ore")])
    refusal = plan_ballast(box, condition)
    assert refusal.obstacles[0].id == "strength.bending"
    assert refusal.obstacles[0].value == pytest.approx(100 * G * (29_000 - 7.5 * 820) / 200_000, abs=0.2)


def test_what_cannot_be_checked_is_never_planned_round(box):
    loose = loadcomp.Weight(name="Crane", mass_t=3000.0, lcg_m=50.0, vcg_m=4.0)
    refusal = plan_ballast(box, loadcomp.Condition(weights=[loose, weight(LIGHTSHIP_T)]))
    assert "Crane" in refusal.obstacles[0].reason


def test_a_ship_off_her_tables_has_no_plan(box):
    assert isinstance(plan_ballast(box, loadcomp.Condition(weights=[weight(40_000.0)])), NoPlan)


def test_a_stress_below_the_limit_can_be_asked_for():
    ship = ship_named("bulk-carrier")
    condition = find_condition(ship, "heavy-ballast-departure")
    had = max(by_id(loadcomp.check(ship, condition))[f"strength.{name}"].value for name in ("shear", "bending"))
    checks = by_id(plan_ballast(ship, condition, Aims(max_stress_percent=had - 3)).result)
    assert max(checks["strength.shear"].value, checks["strength.bending"].value) <= had - 3


def test_a_ballast_hold_is_flooded_only_if_allowed_and_never_left_slack():
    ship = ship_named("bulk-carrier")
    heavy, normal = (find_condition(ship, name) for name in ("heavy-ballast-departure", "ballast-departure"))
    aims = Aims(draught_m=loadcomp.check(ship, heavy).draught_mid_m - 0.1)
    assert isinstance(plan_ballast(ship, normal, aims), NoPlan)
    assert plan_ballast(ship, normal, aims, use_holds=True).condition.compartments["H4"].fill_percent == 100

    half = heavy.compartments["H4"].model_copy(update={"fill_percent": 70.0})
    plan = plan_ballast(ship, heavy.model_copy(update={"compartments": {**heavy.compartments, "H4": half}}))
    assert {move.id: move.to_percent for move in plan.moves}["H4"] == pytest.approx(100)


def test_progress_rises_and_can_cancel(box):
    shares = []
    plan_ballast(box, afloat(), Aims(trim_m=0.5), progress=shares.append)
    assert len(shares) > 1
    assert shares == sorted(shares)
    assert 0 <= shares[0] < shares[-1] <= 1
    with pytest.raises(ZeroDivisionError):
        plan_ballast(box, afloat(), Aims(trim_m=0.5), progress=lambda share: 1 / 0)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"locked": ["WB9P"]}, "no such compartment"),
        ({"locked": [f"WB{number}{side}" for number in range(1, 6) for side in "PS"]}, "Every ballast tank is locked"),
        ({"aims": Aims(trim_m=np.nan)}, "The trim wanted"),
        ({"aims": Aims(draught_m=PARTICULARS["depth_m"] + 1)}, "Give 0 to 10 m"),
    ],
)
def test_nonsense_is_refused(box, arguments, words):
    with pytest.raises(InputError, match=words):
        plan_ballast(box, afloat(), **arguments)


def test_a_plan_must_survive_her_damage_cases():
    tanker = ship_named("tanker")
    laden = find_condition(tanker, "gasoline-departure")
    spaces = tuple(tanker.compartments.ids)
    one, every = (
        replace(tanker, damage=DamageData((case,))) for case in (tanker.damage.cases[0], DamageCase("All", spaces))
    )
    plan = plan_ballast(one, laden, Aims(trim_m=1.0))
    assert plan.moves
    assert {check.status for check in plan.result.checks if check.id.startswith("damage.")} == {"pass"}
    assert plan_ballast(every, laden, Aims(trim_m=1.0)).obstacles[0].id.startswith("damage.")
