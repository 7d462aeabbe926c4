import numpy as np
import pytest

import loadcomp
from loadcomp import Condition
from loadcomp.errors import InputError
from loadcomp.loading.condition import Content
from loadcomp.operations.lookup import find_condition
from loadcomp.operations.planning import Gear, NoPlan, plan_exchange, plan_sequence
from tests.conditions import weight
from tests.planning_tasks import sequence_faults, ship_named

GEAR = Gear(1000.0, 500.0)
FULL = Content(fill_percent=100.0)


def barge(cargo_t, tanks=(), stowage_m3_t=1.0, **more):
    holds = {f"H{n}": Content(mass_t=cargo_t, stowage_factor_m3_t=stowage_m3_t) for n in range(1, 6)}
    return Condition(compartments=holds | {f"WB{n}{side}": FULL for n in tanks for side in "PS"}, **more)


def test_loading_ends_in_the_departure_and_takes_the_loaders_time(box):
    plan = plan_sequence(box, barge(800.0, tanks=(1, 3, 5)), barge(2200.0), Gear(1000.0, 2000.0), pours=10)
    assert not any(sequence_faults(box, barge(2200.0), plan).values())
    assert len(plan.pours) == 10
    assert plan.verified.timeline.total_h == pytest.approx(5 * 1400 / 1000, abs=0.3)


def test_more_passes_are_taken_where_one_would_break_a_limit(make_box):
    """1,600 t in hold 2 or 4 trims her 1.9 m, and no other hold can undo that beforehand."""
    ship = make_box(particulars={"limits": {"max_trim_by_stern_m": 1.2, "max_trim_by_head_m": 1.2}})
    arrival, pour = barge(700.0), Content(mass_t=2300.0, stowage_factor_m3_t=1.0)
    departure = Condition(compartments={**arrival.compartments, "H2": pour, "H4": pour})
    refusal = plan_sequence(ship, arrival, departure, GEAR, pours=2)
    assert isinstance(refusal, NoPlan)
    assert refusal.obstacles[0].id.startswith("trim.")
    assert len(plan_sequence(ship, arrival, departure, GEAR).pours) > 2


def test_two_loaders_discharge(box):
    plan = plan_sequence(box, barge(2200.0), barge(1000.0, tanks=(3,)), Gear(500.0, 500.0, loaders=2))
    assert plan.sequence.operation == "discharge"
    assert max(map(len, plan.pours)) == 2


def test_one_cargo_is_out_of_a_hold_before_the_next_goes_in(box):
    arrival = barge(1500.0)
    other = {**arrival.compartments, "H3": Content(mass_t=1200.0, stowage_factor_m3_t=0.5)}
    departure = Condition(compartments=other)
    plan = plan_sequence(box, arrival, departure, GEAR, pours=2)
    assert [step.transfers[0].mass_t for step in plan.verified.steps] == [-1500.0, 1200.0]
    assert not any(sequence_faults(box, departure, plan).values())


def test_weights_come_and_go(box):
    arrival = barge(1500.0, weights=[weight(300.0, 10, 30), weight(10.0, name="Stores")])
    departure = barge(1500.0, weights=[weight(400.0, 60, 80), weight(25.0, name="Stores")])
    end, wanted = plan_sequence(box, arrival, departure, GEAR).verified.end, loadcomp.check(box, departure)
    assert (end.displacement_t, end.lcg_m) == pytest.approx((wanted.displacement_t, wanted.lcg_m))


def test_the_berths_depth_holds_all_the_way(box):
    plan = plan_sequence(box, barge(1500.0, berth_depth_m=6.4), barge(2000.0), GEAR)
    assert all(step.peaks["berth.depth"].check.value <= 6.4 for step in plan.verified.steps)
    refusal = plan_sequence(box, barge(1500.0, berth_depth_m=5.0), barge(2000.0), GEAR)
    assert [check.id for check in refusal.obstacles] == ["berth.depth"]


def test_a_departure_that_fails_is_named(box):
    refusal = plan_sequence(box, barge(1000.0), barge(2500.0), GEAR)
    assert refusal.reason.startswith("On departure")
    assert "load-line" in [check.id for check in refusal.obstacles]


def test_a_ballast_hold_is_dry_before_it_is_loaded():
    ship = ship_named("bulk-carrier")
    arrival, departure = (find_condition(ship, name) for name in ("heavy-ballast-arrival", "homogeneous-departure"))
    plan = plan_sequence(ship, arrival, departure, Gear(4000.0, 3000.0), pours=7)
    roles = [each.role for step in plan.verified.steps for each in step.transfers if each.name == "H4"]
    assert roles == sorted(roles)
    assert set(roles) == {"ballast", "cargo"}
    assert not any(sequence_faults(ship, departure, plan).values())


def test_planning_a_sequence_can_be_cancelled(box):
    with pytest.raises(ZeroDivisionError):
        plan_sequence(box, barge(1000.0), barge(2000.0), GEAR, progress=lambda share: 1 / 0)


@pytest.mark.parametrize(
    ("departure", "gear", "pours", "words"),
    [
        (barge(1000.0), GEAR, None, "nothing to plan"),
        (barge(2000.0), GEAR, 3, "Give 5 to 100"),
        (barge(2000.0), Gear(0.0, 500.0), None, "A rate of 0 t/h"),
        (barge(2000.0), Gear(500.0, 500.0, 0), None, "0 loaders"),
    ],
)
def test_nonsense_is_refused(box, departure, gear, pours, words):
    with pytest.raises(InputError, match=words):
        plan_sequence(box, barge(1000.0), departure, gear, pours=pours)


def test_an_exchange_empties_and_refills_each_pair_from_forward(box):
    plan = plan_exchange(box, barge(1500.0, tanks=(1, 3, 5)), 410.0, locked=["WB3P", "WB3S"])
    assert [step.name for step in plan.verified.steps] == [
        f"{way} WB{n}P, WB{n}S" for n in (1, 5) for way in ("Empty", "Refill")
    ]
    assert plan.verified.timeline.total_h == pytest.approx(4.0)
    assert plan.flow_through == ()


def test_tanks_that_hold_her_sagging_need_flow_through(box):
    """With 2,600 t amidships she sags 26,000 t·m, less 3,075 for each end's tanks. The limit is 20,387."""
    tanks = {f"WB{n}{side}": FULL for n in (1, 3, 5) for side in "PS"}
    condition = Condition(compartments=tanks, weights=[weight(3000.0), weight(2600.0 - 410.0, 40, 60, name="Ore")])
    plan = plan_exchange(box, condition, 500.0, max_heel_deg=0.2)
    assert len(plan.flow_through) == 2  # One end's tanks can go together with those amidships.
    plan = plan_exchange(box, condition, 500.0, locked=["WB3P", "WB3S"], max_heel_deg=0.2)
    assert {each.id: each.obstacle.id for each in plan.flow_through} == dict.fromkeys(
        ("WB1P", "WB1S", "WB5P", "WB5S"), "strength.bending"
    )
    assert plan.flow_through[0].pumped_t == pytest.approx(3 * 205.0)


def test_a_ballast_hold_is_never_emptied_at_sea():
    ship = ship_named("bulk-carrier")
    tanks = [each.id for each in ship.compartments if each.kind == "ballast" and not each.id.startswith("TS4")]
    plan = plan_exchange(ship, find_condition(ship, "heavy-ballast-departure"), 2000.0, locked=tanks)
    assert "H4" in [each.id for each in plan.flow_through]
    assert not any("H4" in step.changes for step in plan.sequence.steps)


def test_a_batch_that_only_the_verification_finds_at_fault_is_left_to_flow_through(box, monkeypatch):
    """The search is made to look at full tanks alone. Emptying either end lets her sag beyond her limit."""
    monkeypatch.setattr("loadcomp.operations.planning.exchange._LEFT", np.ones(1))
    tanks = {f"WB{n}{side}": FULL for n in (1, 5) for side in "PS"}
    condition = Condition(compartments=tanks, weights=[weight(3000.0), weight(2600.0, 40, 60, name="Ore")])
    flowing = plan_exchange(box, condition, 500.0).to_dict()["flow_through"]
    assert {each["id"]: each["obstacle"]["id"] for each in flowing} == dict.fromkeys(tanks, "strength.bending")


def test_an_exchange_needs_a_sound_start_and_some_water(box):
    assert "load-line" in [check.id for check in plan_exchange(box, barge(2400.0, tanks=(3,)), 500.0).obstacles]
    with pytest.raises(InputError, match="nothing to exchange"):
        plan_exchange(box, barge(1500.0), 500.0)


def test_stows_come_off_from_the_top_and_go_on_from_the_bottom(box):
    def stack(low, high):
        return barge(1200.0, weights=[weight(200.0, 40, 60, name=high, vcg_m=11.0), weight(300.0, 42, 58, name=low)])

    plan = plan_sequence(box, stack("Old low", "Old high"), stack("New low", "New high"), GEAR, pours=4)
    assert plan.pours == [{"Old high"}, {"Old low"}, {"New low"}, {"New high"}]
