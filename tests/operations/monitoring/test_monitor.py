import numpy as np
import pytest

import loadcomp
from loadcomp import Condition
from loadcomp.errors import InputError
from loadcomp.report import monitor as report
from loadcomp.rules.holds import EMPTY_T_M3
from tests.conditions import afloat
from tests.monitoring import CHANNELS, IN_HARBOUR, POUR, Bench, alarms, bending, figure
from tests.rules.test_gauging import ship_with_book, volume_m3
from tests.sequences import HARBOUR_LIMIT_T, ORE, sequence

GOOD = {"H3": 2000.0, "WB3P": 0.5, "WB3S": 0.5}
AFLOAT = CHANNELS | {"draught_aft_m": {}, "draught_fwd_m": {}}


def test_readings_give_what_check_gives_for_the_same_figures(box):
    state = Bench(box).at(0, H3=2100.0, WB3P=0.5, WB3S=0.25)
    aboard = {"H3": {"mass_t": 2100, **ORE}, "WB3P": {"mass_t": 102.5}, "WB3S": {"mass_t": 51.25}}
    checked = loadcomp.check(box, Condition(limits="harbour", compartments=aboard))
    assert (state.verdict, state.alarms) == ("pass", ())
    for name in ("displacement_t", "heel_deg", "gm_fluid_m"):
        assert getattr(state.result, name) == pytest.approx(getattr(checked, name))
    assert bending(state).check.value == pytest.approx(100 * 2253.75 / HARBOUR_LIMIT_T, rel=1e-3)


@pytest.mark.parametrize(
    ("reads", "value"), [("ullage_m", 0.75), ("volume_m3", 50.0), ("fill_percent", 25.0), ("mass_t", 50.5)]
)
def test_every_kind_of_amount_with_the_channels_own_density(box, reads, value):
    state = Bench(box, {"wb1p": {"reads": reads, "density_t_m3": 1.01}}).at(0, WB1P=value)
    assert figure(state, "WB1P").mass_t == pytest.approx(50.5)


@pytest.mark.parametrize("bad", [1.02, -0.02, 65535.0, "what it sends is not a number."])
def test_an_impossible_reading_ends_the_pass_and_the_last_good_one_stands(box, bad):
    bench = Bench(box)
    bench.at(0, **GOOD)
    state = bench.at(5, **GOOD | {"WB3P": bad})
    assert (state.verdict, alarms(state)) == ("incomplete", [("impossible", "WB3P")])
    assert (figure(state, "WB3P").mass_t, figure(state, "WB3P").age_s) == (pytest.approx(102.5), 5)
    assert bench.at(10, **GOOD).verdict == "pass"


def test_noise_about_full_and_empty_is_full_and_empty(box):
    state = Bench(box).at(0, H3=2000.0, WB3P=1.004, WB3S=-0.004)
    assert [figure(state, name).mass_t for name in ("WB3P", "WB3S")] == pytest.approx([205, 0])
    assert state.verdict == "pass"


def test_a_jump_that_no_pump_could_make_is_impossible(box):
    bench = Bench(box, CHANNELS | {"WB3P": {"reads": "sounding_m", "most_rate_t_h": 410}})
    bench.at(0, **GOOD)
    assert bench.at(18, **GOOD | {"WB3P": 0.49}).verdict == "pass"
    assert alarms(bench.at(36, **GOOD | {"WB3P": 0.0})) == [("impossible", "WB3P")]


def test_cargo_of_no_known_density_is_not_guessed(box):
    state = Bench(box, {"H1": {"reads": "mass_t"}}).at(0, H1=300.0)
    assert state.verdict == "incomplete"
    assert "need a density" in state.alarms[0].text


def test_missing_and_stale_readings_end_the_pass(box):
    bench = Bench(box, stale_after_s=30)
    state = bench.at(0, H3=2000.0, WB3P=0.5)
    assert (state.verdict, alarms(state)) == ("incomplete", [("missing", "WB3S")])
    assert bench.at(30, H3=2000.0, WB3S=0.5).verdict == "pass"
    state = bench.at(31)
    assert (state.verdict, alarms(state)) == ("incomplete", [("stale", "WB3P")])
    assert report.outlook(state).startswith("No forecast")
    assert bending(state).trend_percent_h is None


def test_a_failure_is_not_softened_by_a_gauge_in_doubt(box):
    assert Bench(box).at(0, H3=HARBOUR_LIMIT_T + 10).verdict == "fail"


def test_a_manual_figure_is_marked_is_no_flow_and_grows_stale(box):
    bench = Bench(box, manual_for_min=10)
    bench.at(0, **GOOD)
    state = bench.at(5, manual={"WB3P": (1.0, 5)}, **GOOD)
    by_hand = figure(state, "WB3P")
    assert (by_hand.source, by_hand.status, by_hand.rate_t_h) == ("manual", "manual", None)
    assert (state.verdict, by_hand.mass_t) == ("pass", pytest.approx(205))
    assert "MANUAL WB3P" in report.line(state)
    assert alarms(bench.at(606, manual={"WB3P": (1.0, 5)}, **GOOD)) == [("stale", "WB3P")]
    with pytest.raises(InputError, match="outside its range, 0 to 1"):
        bench.monitor.check_entry("WB3P", 50)


def test_the_time_to_the_limit_and_the_trend_are_those_of_the_closed_form(box):
    bench = Bench(box)
    bench.at(0, H3=2490.0, WB3P=0.0, WB3S=0.0)
    state = bench.at(60, H3=2500.0, WB3P=0.0, WB3S=0.0)
    assert bending(state).limit_in_min == pytest.approx((HARBOUR_LIMIT_T - 2500) / 10, abs=0.2)
    assert bending(state).trend_percent_h == pytest.approx(100 * 600 / HARBOUR_LIMIT_T, rel=1e-2)
    assert report.outlook(state) == "Bending moment, harbour 100 % in 55 min"
    assert state.alarms == ()  # More than 30 min away.


def test_the_forecast_knows_that_a_tank_will_run_dry(box):
    """Water goes out as fast as ore comes in, so the percentage is steady, until the tanks are empty."""
    bench = Bench(box)
    bench.at(0, H3=2790.0, WB3P=55 / 205, WB3S=55 / 205)
    state = bench.at(60, H3=2800.0, WB3P=50 / 205, WB3S=50 / 205)
    assert report.trend(bending(state)) == "steady"
    assert bending(state).limit_in_min == pytest.approx((HARBOUR_LIMIT_T - 2800) / 10, abs=0.2)
    assert alarms(state) == [("limit-ahead", "Bending moment, harbour")]


def test_losing_the_gauges_does_not_call_off_a_warning(box):
    bench = Bench(box)
    bench.at(0, H3=2790.0, WB3P=0.0, WB3S=0.0)
    before = bench.at(60, H3=2800.0, WB3P=0.0, WB3S=0.0)
    state = bench.at(660, lost={"deck": "no answer."})
    assert (state.verdict, [each.kind for each in state.alarms]) == ("incomplete", ["limit-ahead", "lost"])
    assert bending(state).limit_in_min == pytest.approx(bending(before).limit_in_min - 10, abs=0.1)


def test_a_rate_is_found_through_noise_and_noise_alone_is_no_rate(box):
    bench, noise = Bench(box), np.random.default_rng(1).normal(0, 0.002, (25, 2))
    for i, (port_m, starboard_m) in enumerate(noise.tolist()):
        state = bench.at(5 * i, H3=2000.0, WB3P=0.5 + port_m + 5 * i / 1800, WB3S=0.5 + starboard_m)
        assert (figure(state, "WB3S").rate_t_h is None) == (5 * i < 30)
    assert figure(state, "WB3P").rate_t_h == pytest.approx(410, rel=0.05)
    assert figure(state, "WB3S").rate_t_h == 0


def test_gauged_draughts_are_held_against_the_calculated(box):
    """With 3,705 t she floats at 3705 / (100 × 20 × 1.025) m. Ten centimetres more are 205 t."""
    bench, draught_m = Bench(box, AFLOAT), 3705 / 2050
    state = bench.at(0, **GOOD, draught_aft_m=draught_m, draught_fwd_m=draught_m)
    assert (state.alarms, figure(state, "draught_aft_m").calculated) == ((), pytest.approx(draught_m))
    state = bench.at(5, **GOOD, draught_aft_m=draught_m + 0.1, draught_fwd_m=draught_m + 0.1)
    assert (state.verdict, alarms(state)) == ("incomplete", [("draughts", "")])
    assert "205 t more is aboard" in state.alarms[0].text
    assert bench.at(10, **GOOD, draught_aft_m=0.0).verdict == "incomplete"


def test_the_cargo_tells_where_in_the_plan_she_is_and_the_ballast_is_behind(box):
    bench = Bench(box, sequence=POUR)
    bench.at(0, H3=2300.0, WB3P=1.0, WB3S=1.0)
    state = bench.at(2700, H3=2600.0, WB3P=0.5, WB3S=0.9)
    assert (state.progress.time_h, state.progress.late_h) == pytest.approx((0.5, 0.25), abs=1e-3)
    assert [each.text for each in state.alarms if each.kind == "off-plan"] == ["WB3S holds 82 t more than planned."]
    assert "WITHIN LIMITS" not in report.verdict(state)


def test_a_limit_beyond_the_planned_stop_is_an_alarm_only_once_the_stop_is_missed(box):
    bench = Bench(box, sequence=POUR)
    bench.at(0, H3=2880.0, WB3P=0.0, WB3S=0.0)
    state = bench.at(60, H3=2890.0, WB3P=0.0, WB3S=0.0)
    assert report.outlook(state) == "Bending moment, harbour 100 % in 16 min, unless stopped as planned"
    assert "limit-ahead" not in [each.kind for each in state.alarms]
    assert bench.at(180, H3=2910.0, WB3P=0.0, WB3S=0.0).alarms[0].kind == "limit-ahead"


def test_a_tank_that_is_emptied_and_refilled_is_followed_through_both_steps(box):
    out, back = ({"WB3P": {"to_fill_percent": to, "rate_t_h": 205}} for to in (0, 100))
    plan = sequence(out, back, aboard={"WB3P": {"fill_percent": 100}})
    bench = Bench(box, {"WB3P": CHANNELS["WB3P"]}, plan)
    levels_m = [1.0, 0.75, 0.5, 0.25, 0.0, 0.25, 0.5, 0.75, 1.0]
    found_h = [bench.at(1200 * i, WB3P=level_m).progress.time_h for i, level_m in enumerate(levels_m)]
    assert found_h == pytest.approx(np.arange(9) / 4, abs=1e-3)


def test_a_space_that_the_plan_works_without_a_gauge_ends_the_pass(box):
    state = Bench(box, {name: CHANNELS[name] for name in ("WB3P", "WB3S")}, POUR).at(0, WB3P=1.0, WB3S=1.0)
    assert (state.verdict, alarms(state)) == ("incomplete", [("not-gauged", "")])
    assert "H3" in state.alarms[0].text


def test_draughts_once_observed_for_the_condition_are_not_held_against_her_now(box):
    earlier = Condition(**IN_HARBOUR.model_dump() | {"observed": {"draught_aft_m": 1.0, "draught_fwd_m": 1.0}})
    state = Bench(box, condition=earlier).at(0, **GOOD)
    assert (state.alarms, state.warnings) == ((), ())


def test_a_level_is_corrected_for_trim_and_heel_by_her_sounding_book(tmp_path):
    bench = Bench(ship_with_book(tmp_path), {"WB5S": {"reads": "ullage_m"}}, condition=afloat())
    state = bench.at(0, WB5S=7.5)
    assert state.result.trim_m > 0.5
    corrected_m3 = volume_m3(1.5, state.result.trim_m, state.result.heel_deg)
    assert figure(state, "WB5S").mass_t == pytest.approx(1.025 * corrected_m3, abs=0.02)


def test_a_gauge_that_has_dropped_to_zero_is_not_believed_by_waiting(box):
    """The pumps could have emptied it in 15 min, but it was seen to get there at once."""
    bench = Bench(box, CHANNELS | {"WB3P": {"reads": "sounding_m", "most_rate_t_h": 410}})
    bench.at(0, **GOOD)
    for seconds in (5, 600, 1200, 3600):
        assert alarms(bench.at(seconds, **GOOD | {"WB3P": 0.0})) == [("impossible", "WB3P")]
    assert bench.at(3605, **GOOD | {"WB3P": 0.3}).verdict == "pass"


def test_a_gauge_that_creeps_back_from_a_jump_is_believed_again(box):
    bench = Bench(box, CHANNELS | {"WB3P": {"reads": "sounding_m", "most_rate_t_h": 410}})
    bench.at(0, **GOOD)
    assert bench.at(1, **GOOD | {"WB3P": 0.6}).verdict == "incomplete"
    assert bench.at(600, **GOOD).verdict == "pass"


def test_a_limit_that_does_not_apply_yet_is_forecast(make_box):
    """She is too deep for an empty hold, which is no concern until this one is nearly so."""
    ship = make_box(particulars={"holds": {"H3": {"empty_to_draught_m": 5.0}}})
    bench = Bench(ship, {"H3": {"reads": "mass_t"}}, condition=afloat(5.5, compartments={"H3": {"mass_t": 0, **ORE}}))
    bench.at(0, H3=570.0)
    state = bench.at(60, H3=560.0)
    assert (state.verdict, [each.kind for each in state.alarms]) == ("pass", ["limit-ahead"])
    assert state.first_limit.limit_in_min == pytest.approx((560 - EMPTY_T_M3 * 3600) / 10, abs=1)
    assert state.first_limit.check.value is None


def test_more_cargo_on_a_stow_with_its_own_centre_ends_the_pass(box):
    heap = afloat(4.0, limits="harbour", compartments={"H3": {"mass_t": 1000, "vcg_m": 2, **ORE}})
    bench = Bench(box, {"H3": {"reads": "mass_t"}}, condition=heap)
    assert bench.at(0, H3=900.0).verdict == "pass"
    state = bench.at(7200, H3=2000.0)
    assert (state.verdict, alarms(state)) == ("incomplete", [("not-checked", "H3")])
    assert figure(state, "H3").mass_t == 2000


def test_a_stow_that_the_plan_lowers_is_high_until_it_is_dug_out(box):
    aboard = {"H3": {"mass_t": 2000, "vcg_m": 6, **ORE}}
    plan = sequence({"H3": {"mass_t": -1900, "rate_t_h": 500, "vcg_m": 1.5}}, aboard=aboard)
    state = Bench(box, {"H3": {"reads": "mass_t"}}, plan).at(0, H3=2000.0)
    assert state.result.vcg_m == pytest.approx((1500 * 5 + 2000 * 6) / 3500)


@pytest.mark.parametrize("pumped_out", [False, True])
def test_a_ballast_hold_holds_water_until_it_is_seen_empty(box, pumped_out):
    """The plan has it dry during the second pour. What it holds then is water left behind, or ore that came early."""
    pour = {"mass_t": 600, "rate_t_h": 600, **ORE}
    steps = {"H3": {"mass_t": -600, "rate_t_h": 600}, "H2": pour}, {"H4": pour}, {"H3": pour}
    plan = sequence(*steps, aboard={"H3": {"mass_t": 600, "density_t_m3": 1.025}})
    bench = Bench(box, {name: {"reads": "mass_t"} for name in ("H2", "H3", "H4")}, plan)
    bench.at(0, H2=0.0, H3=600.0, H4=0.0)
    bench.at(3600, H2=600.0, H3=0.0 if pumped_out else 100.0, H4=0.0)
    state = bench.at(5400, H2=600.0, H3=100.0, H4=300.0)
    assert state.progress.step == 1
    assert state.result.fsm_tm == pytest.approx(0 if pumped_out else 1.025 * 20 * 20**3 / 12)


def test_a_hold_that_is_listed_empty_takes_the_density_of_its_pour(box):
    pour = {"mass_t": 600, "rate_t_h": 600, **ORE}
    plan = sequence({"H2": pour}, {"H4": pour}, aboard={"H3": {"mass_t": 1000, **ORE}, "H4": {"mass_t": 0}})
    bench = Bench(box, {name: {"reads": "mass_t"} for name in ("H2", "H4")}, plan)
    state = bench.at(0, H2=600.0, H4=300.0)
    assert (state.progress.time_h, figure(state, "H4").status) == (pytest.approx(1.5, abs=1e-3), "good")


WATER_FSM_TM = 1.025 * 20 * 20**3 / 12
WHOLE_LENGTH = {"x_aft_m": 0, "x_fwd_m": 100}


def ballast_hold(box, weights=(), **channel):
    """Hold 3 is pumped out while hold 2 is loaded, and then takes ore beside hold 4."""
    pour = {"mass_t": 600, "rate_t_h": 600, **ORE}
    steps = {"H3": {"mass_t": -600, "rate_t_h": 600}, "H2": pour}, {"H3": pour, "H4": pour}
    start = Condition(compartments={"H3": {"mass_t": 600, "density_t_m3": 1.025}}, weights=weights)
    plan = sequence(*steps, start=start)
    return Bench(box, {name: {"reads": "mass_t", **channel} for name in ("H2", "H3", "H4")}, plan)


@pytest.mark.parametrize(("least_t", "verdict", "fsm_tm"), [(0.0, "pass", 0), (100.0, "fail", WATER_FSM_TM)])
def test_ore_poured_on_water_keeps_its_free_surface_and_does_not_pass(box, least_t, verdict, fsm_tm):
    """She is so light that this free surface costs her over 5 m of GM."""
    bench = ballast_hold(box)
    bench.at(0, H2=0.0, H3=600.0, H4=0.0)
    bench.at(3600, H2=600.0, H3=least_t, H4=0.0)
    state = bench.at(5400, H2=600.0, H3=300.0, H4=300.0)
    assert (state.progress.step, state.verdict, state.result.fsm_tm) == (1, verdict, pytest.approx(fsm_tm))
    assert (("not-checked", "H3") in alarms(state)) == bool(least_t)


def test_nor_does_it_pass_if_she_can_bear_that_free_surface(box):
    bench = ballast_hold(box, weights=[{"name": "Keel", "mass_t": 4000, "lcg_m": 50, "vcg_m": 0.5, **WHOLE_LENGTH}])
    bench.at(3600, H2=600.0, H3=100.0, H4=0.0)
    state = bench.at(5400, H2=600.0, H3=300.0, H4=300.0)
    assert (state.result.verdict, state.verdict, alarms(state)) == ("pass", "incomplete", [("not-checked", "H3")])


def test_a_ballast_hold_that_was_emptied_before_the_start_is_vouched_for_by_hand(box):
    bench, pouring = ballast_hold(box), {"H2": 600.0, "H3": 300.0, "H4": 300.0}
    assert ("not-checked", "H3") in alarms(bench.at(0, **pouring))
    bench.at(5, manual={"H3": (0.0, 5)}, **pouring)
    state = bench.at(10, **pouring)
    assert (state.verdict, state.result.fsm_tm) == ("pass", 0)


def test_a_hold_whose_gauge_is_silent_is_not_seen_empty(box):
    water, pour = {"mass_t": 600, "rate_t_h": 600, "density_t_m3": 1.025}, {"mass_t": 600, "rate_t_h": 600, **ORE}
    plan = sequence({"H3": water}, {"H3": {"mass_t": -600, "rate_t_h": 600}, "H2": pour}, {"H3": pour, "H4": pour})
    bench = Bench(box, {name: {"reads": "mass_t"} for name in ("H2", "H3", "H4")}, plan)
    bench.at(0, H2=600.0, H4=300.0)
    assert ("not-checked", "H3") in alarms(bench.at(5, H2=600.0, H3=300.0, H4=300.0))


def test_a_channel_with_the_density_of_ore_does_not_freeze_the_water_of_the_plan(box):
    assert ballast_hold(box, density_t_m3=2.5).at(0, H2=0.0, H3=600.0, H4=0.0).result.fsm_tm >= WATER_FSM_TM


@pytest.mark.parametrize(("deeper_m", "raised"), [(0.0, []), (0.1, [("draughts", "")])])
def test_an_unexplained_weight_is_a_warning_and_no_disagreement_of_the_gauges(box, deeper_m, raised):
    weight = {"name": "Unknown", "kind": "unexplained", "mass_t": 205, "lcg_m": 50, "vcg_m": 8, **WHOLE_LENGTH}
    bench = Bench(box, AFLOAT, condition=Condition(**IN_HARBOUR.model_dump() | {"weights": [weight]}))
    draught_m = (3705 + 205) / 2050 + deeper_m
    state = bench.at(0, **GOOD, draught_aft_m=draught_m, draught_fwd_m=draught_m)
    assert alarms(state) == raised
    assert any("unexplained weight of +205 t" in each for each in state.warnings)
