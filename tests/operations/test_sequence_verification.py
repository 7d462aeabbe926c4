import json

import numpy as np
import pytest

import loadcomp
from loadcomp import Condition
from loadcomp.operations.lookup import bundled_files, find_ship
from loadcomp.operations.sequences import verify
from loadcomp.operations.sequences.library import find_sequence
from loadcomp.operations.sequences.sampling import NOT_CHECKED, PASSED, judge
from tests.box import LIGHTSHIP_T, RHO, B, L
from tests.conditions import afloat, by_id, weight
from tests.sequences import HARBOUR_LIMIT_T, KNM_PER_T, ORE, amidships, sequence


@pytest.fixture
def girder(make_box):
    """The box without stability criteria, which she would fail when nearly empty."""
    return make_box(particulars={"criteria": []})


def test_every_step_end_passes_but_the_loader_outruns_the_pumps(box):
    verified = verify(box, amidships(ore_t=2000, rate_t_h=2000, had_t=900))
    assert verified.start.verdict == verified.steps[0].end.verdict == verified.end.verdict == "pass"
    assert verified.verdict == verified.steps[0].verdict == "fail"
    worst = verified.worst
    assert (worst.check.id, worst.step, worst.check.where) == ("strength.bending", "Pour 1", "at Fr 50 (sagging)")
    assert worst.time_h == pytest.approx(1.0)
    assert worst.check.value == pytest.approx((900 + 410 + 2000 - 100) * KNM_PER_T / 3000, rel=1e-5)
    (breach,) = verified.breaches
    assert breach.from_h == pytest.approx((HARBOUR_LIMIT_T - 1310) / 1900, rel=1e-5)
    assert breach.to_h == pytest.approx((3310 - HARBOUR_LIMIT_T) / 100, rel=1e-4)
    assert verified.steps[0].pump_stop is verified.steps[0].overrun is None


def test_the_end_is_judged_at_sea(girder):
    plan = amidships(ore_t=2000, rate_t_h=500, had_t=400, end_limits="sea")
    verified = verify(girder, plan)
    assert (verified.steps[0].verdict, verified.verdict, verified.worst.step) == ("pass", "fail", "End")
    assert verified.worst.check.value == pytest.approx(2400 * KNM_PER_T / 2000, rel=1e-5)


def test_the_pumps_may_stop_until_the_cargo_is_that_far_ahead(box):
    """At the pour's end, 4 h on, the pumps must have moved what would be over the limit."""
    stop = verify(box, amidships(ore_t=2000, rate_t_h=500, had_t=900)).steps[0].pump_stop
    assert stop.limited_by == "strength.bending"
    assert stop.amount == pytest.approx(4 - (3310 - HARBOUR_LIMIT_T) / 100, rel=1e-4)


def test_pumps_that_are_not_needed_may_stop_for_the_whole_pour(box):
    assert verify(box, amidships(ore_t=1000, rate_t_h=500, had_t=900)).steps[0].pump_stop[:2] == (2.0, "pour-ends")


@pytest.mark.parametrize(
    ("pumps_t_h", "overrun_t"),
    [(400, HARBOUR_LIMIT_T - 2500), (50, (HARBOUR_LIMIT_T - 2710) / (1 - 50 / 500))],
    ids=["pumps done", "pumps still running"],
)
def test_a_pour_may_overrun_to_the_limit(girder, pumps_t_h, overrun_t):
    overrun = verify(girder, amidships(2000, 500, had_t=500, pumps_t_h=pumps_t_h)).steps[0].overrun
    assert overrun == (pytest.approx(overrun_t, rel=1e-4), "strength.bending", "H3")


def test_light_cargo_may_overrun_until_the_hold_is_full(girder):
    plan = sequence({"H3": {"mass_t": 1000, "rate_t_h": 500, "stowage_factor_m3_t": 3}})
    assert verify(girder, plan).steps[0].overrun == (pytest.approx(3600 / 3 - 1000), "full", "H3")


@pytest.mark.parametrize(("had", "wanted", "hours"), [(100, 0, None), (0, 100, None), (0, 100, 10_000)])
def test_a_tank_that_is_just_slack_carries_its_whole_free_surface(box, had, wanted, hours):
    tanks = ("WB3P", "WB3S")
    start = afloat(5.0, kg_m=7.0, compartments={tank: {"fill_percent": had} for tank in tanks})
    changes = {tank: {"to_fill_percent": wanted, "rate_t_h": 1000} for tank in tanks}
    verified = verify(box, sequence(start=start, steps=[{"changes": changes, "duration_h": hours}]))
    gm = verified.steps[0].peaks["imo.gm"]

    def gm_m(share):
        water_t = 410 * share
        displacement_t = RHO * L * B * 5 + water_t
        draught_m = displacement_t / (RHO * L * B)
        moment_tm = RHO * L * B * 5 * 7 + water_t * share / 2 + 2 * RHO * 20 * 10**3 / 12
        return draught_m / 2 + B**2 / 12 / draught_m - moment_tm / displacement_t

    assert gm.check.value == pytest.approx(gm_m(np.linspace(0, 0.98, 999)).min(), abs=1e-3)
    assert gm.check.value < min(verified.start.gm_fluid_m, verified.end.gm_fluid_m) - 0.25


def test_a_moment_beyond_the_tables_is_never_a_pass(box):
    """One loader trims her far by the head before the other has caught up."""
    pours = {"H1": {"mass_t": 1300, "rate_t_h": 1300, **ORE}, "H5": {"mass_t": 1300, "rate_t_h": 100, **ORE}}
    verified = verify(box, sequence(pours, start=afloat(4.0, kg_m=4.0)))
    assert verified.start.verdict == verified.end.verdict == "pass"
    assert verified.verdict == "incomplete"
    assert verified.worst.check.status == "not-checked"
    assert verified.steps[0].overrun is None
    json.dumps(verified.to_dict(), allow_nan=False)


def test_the_berth_is_too_shallow_from_the_moment_she_reaches_its_depth(girder):
    pours = {hold: {"mass_t": 1500, "rate_t_h": 500, **ORE} for hold in ("H1", "H2", "H3", "H4", "H5")}
    (breach,) = verify(girder, sequence(pours, berth_depth_m=4.5, under_keel_clearance_m=0.5)).breaches
    assert breach.id == "berth.depth"
    assert breach.from_h == pytest.approx((4.0 * RHO * L * B - LIGHTSHIP_T) / 2500, rel=1e-4)


def exchange(last_percent, **more):
    """She floats at 3.2 m, and rises 0.2 m as the midship tanks are emptied in 2.05 h."""
    tanks = ("WB3P", "WB3S")
    start = afloat(3.0, kg_m=6.5, compartments={tank: {"fill_percent": 100} for tank in tanks})
    steps = ({tank: {"to_fill_percent": to, "rate_t_h": 100} for tank in tanks} for to in (0, last_percent))
    return sequence(*steps, start=start, limits="sea", end_limits="sea", **more)


@pytest.fixture
def slamming_box(make_box):
    return make_box(particulars={"limits": {"min_draught_fwd_m": 3.1}, "criteria": []})


def test_a_passing_breach_of_forward_draught_in_an_exchange_is_a_warning(slamming_box):
    verified = verify(slamming_box, exchange(100, operation="exchange"))
    (breach,) = verified.breaches
    assert (verified.verdict, breach.id, breach.tolerated) == ("pass", "draught.forward", True)
    assert (breach.from_h, breach.to_h) == pytest.approx((1.025, 3.075), rel=1e-5)
    assert "Forward draught is beyond its limit for 2:03 h" in verified.warnings[0]


@pytest.mark.parametrize("plan", [exchange(100), exchange(30, operation="exchange")], ids=["no exchange", "lasting"])
def test_any_other_breach_of_forward_draught_fails(slamming_box, plan):
    verified = verify(slamming_box, plan)
    assert (verified.verdict, verified.steps[0].verdict) == ("fail", "fail")
    assert not verified.breaches[0].tolerated


def test_a_voyage_uses_up_a_weight(box):
    start = afloat(4.0, also=[weight(200, name="Stores")])
    steps = [{"duration_h": 240, "weights": {"Stores": {"mass_t": -150}}}]
    verified = verify(box, sequence(start=start, steps=steps, operation="voyage"))
    assert verified.start.limits == "sea"
    assert verified.end.displacement_t == pytest.approx(RHO * L * B * 4 + 50)
    assert verified.timeline.condition_at(80).weights[1].mass_t == pytest.approx(150)


def test_progress_rises_and_can_cancel(box):
    told = []
    verify(box, amidships(1000, 500, 900), progress=told.append)
    assert told == sorted(told)
    assert told[-1] == 1
    with pytest.raises(ZeroDivisionError):
        verify(box, amidships(1000, 500, 900), progress=lambda share: share / 0)


def random_sequence(ship, seed):
    """From a half-loaded ship, with holds and tanks going any way at any rate."""
    random = np.random.default_rng(seed)
    spaces = [each for each in ship.compartments if each.kind in ("hold", "cargo", "ballast")]
    aboard = {
        each.id: {"fill_percent": float(random.choice([0, 50, 100]))}
        if each.kind == "ballast"
        else {"fill_percent": random.uniform(30, 50), "density_t_m3": 0.8}
        for each in spaces
    }

    def change(space):
        to = random.choice([0, 100, random.uniform(0, 100)]) if space.kind == "ballast" else random.uniform(20, 60)
        return {"to_fill_percent": float(to), "rate_t_h": space.volume_m3 * random.uniform(0.1, 1)}

    steps = ({spaces[i].id: change(spaces[i]) for i in random.choice(len(spaces), 4, replace=False)} for _ in range(2))
    return sequence(*steps, aboard=aboard, limits=["harbour", "sea"][seed % 2 and ship.name != "DEMO TANKER"])


@pytest.mark.parametrize("name", ["box-barge", "bulk-carrier", "tanker"])
def test_no_peak_is_missed_by_more_than_half_a_percent(name):
    ship, compared = find_ship(name), 0
    for seed in range(4):
        verified = verify(ship, random_sequence(ship, seed), with_margins=False)
        for step, result in enumerate(verified.steps):
            clock_h = np.linspace(0, result.end_h - result.start_h, 201)
            fine = judge(ship, verified.timeline.loads_at(np.full(len(clock_h), step), clock_h))
            for check_id, used, status in zip(fine.ids, fine.used_percent, fine.status, strict=True):
                found = result.peaks[check_id].check
                assert found.status != "pass" or (status == PASSED).all()
                if found.used_percent is not None and found.status != "not-checked" and np.isfinite(used).any():
                    assert found.used_percent > used[np.isfinite(used) & (status != NOT_CHECKED)].max() - 0.5, (
                        seed,
                        step,
                        check_id,
                    )
                    compared += 1
    assert compared > 40


def test_the_worst_moment_is_an_ordinary_condition():
    ship = find_ship("bulk-carrier")
    verified = verify(ship, random_sequence(ship, 4), with_margins=False)
    for check_id in ("strength.bending", "imo.gm"):
        moment = verified.steps[1].peaks[check_id]
        condition = Condition(**verified.timeline.condition_at(moment.time_h).model_dump())
        assert by_id(loadcomp.check(ship, condition))[check_id].value == pytest.approx(moment.check.value)


@pytest.mark.parametrize(("name", "count"), [("box-barge", 1), ("bulk-carrier", 5), ("tanker", 2)])
def test_bundled_sequences_pass_unless_they_are_named_to_fail(name, count):
    ship = find_ship(name)
    stems = bundled_files(ship, "sequences")
    assert len(stems) >= count
    for stem in stems:
        verified = verify(ship, find_sequence(ship, stem), with_margins=False)
        assert verified.verdict == ("fail" if stem.startswith("fails-") else "pass"), stem
        if stem.startswith("fails-"):
            assert {step.end.verdict for step in verified.steps} == {verified.end.verdict} == {"pass"}


def test_no_stop_of_the_pumps_within_the_margin_reaches_a_limit():
    """Against a plain grid of how far the cargo has got, and how far the pumps are behind it."""
    ship = find_ship("bulk-carrier")
    plan = find_sequence(ship, "fails-mid-pour").model_copy(update={"cargo_rate_t_h": 4000.0})
    verified = verify(ship, plan)
    timeline, stop_h = verified.timeline, verified.steps[0].pump_stop.amount
    cargo_h = np.linspace(0, 15_000 / 4000, 61)
    pumped = np.arange(timeline.takes_h.shape[1]) == ship.compartments.index("H4")

    def passes(lag_h):
        steps = np.zeros(len(cargo_h), dtype=int)
        done = timeline.done(steps, cargo_h[:, None] - lag_h * pumped)
        return (judge(ship, timeline.loads(steps, done)).status == PASSED).all()

    assert [passes(share * stop_h) for share in (0.3, 0.6, 0.99, 1.01)] == [True, True, True, False]


@pytest.mark.parametrize(
    ("limits", "on_the_way", "note"),
    [("harbour", "pass", "at the end of the sequence only"), ("sea", "incomplete", "at the end of each step")],
)
def test_damage_stability_is_never_passed_over(make_box, limits, on_the_way, note):
    """She needs it, and has no hull to work it from."""
    ship = make_box(particulars={"criteria": ["damage-marpol"]})
    verified = verify(ship, amidships(200, 500, had_t=900, limits=limits, end_limits="sea"))
    assert (verified.steps[0].verdict, verified.verdict) == (on_the_way, "incomplete")
    assert verified.worst.check.id.startswith("damage.")
    assert any(note in each for each in verified.notes)


def test_a_step_that_finds_its_work_done_takes_no_time(box):
    plan = sequence({"WB1P": {"to_fill_percent": 0}}, start=afloat())
    verified = verify(box, plan)
    assert (verified.verdict, verified.timeline.total_h) == ("pass", 0)


def test_what_fails_only_at_the_end_is_a_breach_that_takes_no_time(girder):
    found = verify(girder, amidships(ore_t=2000, rate_t_h=500, had_t=400, end_limits="sea")).to_dict()
    listed = [(each["id"], each["from_h"], each["duration_h"], each["tolerated"]) for each in found["breaches"]]
    assert listed == [("strength.bending", pytest.approx(4.1), 0, False)]


def test_a_breach_that_lasts_to_the_end_is_listed_once(girder):
    found = verify(girder, amidships(2000, 500, had_t=1100, end_limits="sea")).to_dict()["breaches"]
    (breach,) = (each for each in found if each["id"] == "strength.bending")
    assert (breach["from_h"], breach["to_h"]) == pytest.approx(((HARBOUR_LIMIT_T - 1510) / 400, 4.1), rel=1e-4)


def test_a_narrow_barred_band_is_not_stepped_over(make_box):
    """Another tank rests so near its own band that it is the worse of the two at every even sample."""
    ship = make_box(
        particulars={"limits": {"filling": [{"compartments": ["WB3P", "WB3S"], "barred_percent": [36, 44]}]}}
    )
    start = afloat(5.0, compartments={"WB3S": {"fill_percent": 35}})
    verified = verify(ship, sequence({"WB3P": {"to_fill_percent": 100, "rate_t_h": 205}}, start=start, limits="sea"))
    assert verified.verdict == "fail"
    (breach,) = verified.breaches
    assert (breach.id, breach.from_h, breach.to_h) == ("filling.barred", *map(pytest.approx, (0.36, 0.44), [0.01] * 2))


def gm_of_box_m(mass_t, moment_tm):
    draught_m = mass_t / (RHO * L * B)
    return draught_m / 2 + B**2 / 12 / draught_m - moment_tm / mass_t


# Both tanks under hold 3 go slack as a step begins.
SLACKENED = {tank: {"mass_t": 1, "rate_t_h": 100} for tank in ("WB3P", "WB3S")}
SLACK_TM = 2 * RHO * 20 * 10**3 / 12


def test_timber_is_soaked_until_it_is_ashore(box):
    timber = weight(1000, 20, 80, name="Logs", kind="timber", vcg_m=12, z_bottom_m=10, z_top_m=14)
    steps = [{"changes": SLACKENED, "weights": {"Logs": {"mass_t": -1000, "rate_t_h": 100}}}]
    verified = verify(box, sequence(start=afloat(4.0, also=[timber]), steps=steps))
    least_m = gm_of_box_m(8200 + 1100, 8200 * 6 + 1100 * 12 + SLACK_TM)
    assert verified.steps[0].peaks["imo.gm"].check.value == pytest.approx(least_m, abs=2e-3)


def test_a_heap_is_as_high_as_it_was_when_its_discharge_begins(box):
    start = afloat(4.0, compartments={"H3": {"mass_t": 1000, "vcg_m": 8, **ORE}})
    verified = verify(box, sequence(SLACKENED | {"H3": {"mass_t": -900, "rate_t_h": 100, "vcg_m": 2}}, start=start))
    least_m = gm_of_box_m(8200 + 1000, 8200 * 6 + 1000 * 8 + SLACK_TM)
    assert verified.steps[0].peaks["imo.gm"].check.value == pytest.approx(least_m, abs=2e-3)
    assert verified.timeline.condition_at(4.5).compartments["H3"].vcg_m == pytest.approx(5)


def test_draughts_read_at_the_start_are_not_held_against_her_later(box):
    start = afloat(4.0, observed={"draught_aft_m": 4.0, "draught_fwd_m": 4.0})
    plan = sequence({"H3": {"mass_t": 1000, "rate_t_h": 500, **ORE}}, start=start)
    assert verify(box, plan).warnings == ()
    misread = afloat(4.0, observed={"draught_aft_m": 4.5, "draught_fwd_m": 4.5})
    (warning,) = verify(box, plan.model_copy(update={"start": misread})).warnings
    assert "1,025 t more is aboard" in warning
