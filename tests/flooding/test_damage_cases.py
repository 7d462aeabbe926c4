"""A ship's own cases: how they are derived and read, and what they do to a condition's verdict."""

from dataclasses import replace

import pytest
from pytest import approx

import loadcomp
from loadcomp.errors import InputError
from loadcomp.flooding.casualty import Casualty
from loadcomp.flooding.extents import bottom_extent, raking_extent, side_extent
from loadcomp.loading.condition import Condition
from loadcomp.operations.building.damage_tables import limiting_kg_m
from loadcomp.operations.damage.cases import check_cases
from loadcomp.operations.damage.flood import flood
from loadcomp.operations.lookup import find_condition, find_ship
from loadcomp.rules import damage
from loadcomp.rules.damage_extents import derive_cases
from loadcomp.rules.result import assess, result_of
from loadcomp.ship.damage import DamageCase, DamageData
from tests.flooding.barge import CONNECTION_COLUMNS, OPENING_COLUMNS, barge, loaded

TANKS = ["C,cargo,40,60,-5,5,,,", "P,void,30,70,-10,-5,,,", "S,void,30,70,5,10,,,"]
CASES = ["name,compartments", "Centre,C", "Port,P", "Starboard,s"]
OIL = {"C": {"fill_percent": 50, "density_t_m3": 0.9}}
MARPOL = {"criteria": ["damage-marpol"]}


@pytest.fixture(scope="module")
def coaster(tmp_path_factory):
    vents = [OPENING_COLUMNS, "Vent,50,0,14,unprotected,"]
    return barge(tmp_path_factory.mktemp("coaster"), TANKS, MARPOL, damage_cases=CASES, openings=vents)


def statuses(result):
    return {check.status for check in result.checks if check.id.startswith("damage.")}


def derived(ship):
    return {" ".join(sorted(case.compartments)) for case in derive_cases(ship)}


def with_criteria(ship, *criteria):
    return replace(ship, particulars=ship.particulars.model_copy(update={"criteria": criteria}))


def test_the_extents_are_those_of_the_rules():
    assert side_extent(216, 30)[:2] == approx((12, 6))
    assert side_extent(330, 60)[:2] == (14.5, 11.5)
    assert bottom_extent(216, 36, forward=True) == approx((12, 6, 2.4))
    assert bottom_extent(330, 96, forward=True) == (14.5, 10, 6)
    assert bottom_extent(216, 36, forward=False) == approx((5, 5, 2.4))
    assert raking_extent(200, 30, 19_999) is None
    assert (raking_extent(200, 30, 20_000)[:2], raking_extent(200, 30, 75_000)[:2]) == ((80, 10), (120, 10))


def test_cases_reach_as_far_as_the_extents_and_no_further(tmp_path):
    """Side damage is 7.18 m long and 4 m deep; bottom damage 3.33 m wide and 1.33 m high."""
    spaces = [
        "W1,void,0,40,7,10,1,,",
        "W2,void,40,45,7,10,1,,",
        "W3,void,45,100,7,10,1,,",
        "Near,void,0,30,0,7,2,,",
        "Far,void,50,100,0,5.9,2,,",
        "DB,void,60,100,0,10,0,1,",
    ]
    ship = barge(tmp_path, spaces, {"criteria": ["damage-ibc"]})
    one_or_two = {"W1", "W2", "W3", "W1 W2", "W2 W3"}
    assert derived(ship) == one_or_two | {"W1 W2 W3", "Near W1", "DB W3", "DB"}
    # Under MARPOL a ship this short is damaged between bulkheads, but two that are 5 m apart do not both count.
    assert derived(with_criteria(ship, "damage-marpol")) == one_or_two | {"Near W1", "DB W3", "DB"}


@pytest.mark.parametrize(("name", "criterion"), [("tanker", "damage-marpol"), ("bulk-carrier", "damage-load-line")])
def test_the_bundled_cases_are_those_that_the_rules_give(name, criterion):
    ship = find_ship(name)
    assert derive_cases(with_criteria(ship, criterion)) == ship.damage.cases
    cases = {frozenset(case.compartments) for case in ship.damage.cases}
    other_side = {each: each[:-1] + {"P": "S", "S": "P"}.get(each[-1], each[-1]) for each in ship.compartments.ids}
    assert {frozenset(map(other_side.get, case)) for case in cases} == cases
    if name == "tanker":
        assert {"WB3S", "CO3S", "WB4S", "CO4S"} in cases
        assert {"FPT", "WB1P", "WB1S", "WB2P", "WB2S", "WB3P", "WB3S"} in cases
        assert not any({"ER", "CD"} <= case for case in cases)
    else:
        assert all({f"H{number}"} in cases for number in range(1, 8))


def test_mirrored_cases_mirror_and_a_set_agrees_with_the_full_calculation():
    ship = find_ship("tanker")
    cases = [DamageCase(side, tuple(each + side for each in ("WB1", "WB2", "CO1"))) for side in "PS"]
    ship, condition = replace(ship, damage=DamageData(tuple(cases))), find_condition(ship, "homogeneous-departure")
    # Her stores are not quite symmetric, and her cargo is.
    cargo = {name: content for name, content in condition.compartments.items() if name.startswith("CO")}
    condition = condition.model_copy(update={"compartments": cargo, "weights": ()})
    port, starboard = sorted(check_cases(ship, condition).cases, key=lambda each: each.case.name)
    assert port.survival.final.rest.heel_deg == approx(-starboard.survival.final.rest.heel_deg, abs=0.01)
    assert [each.value for each in port.measures] == approx([each.value for each in starboard.measures], rel=2e-3)

    in_full = {check.id: check.value for check in flood(ship, condition, Casualty(cases[0].compartments)).result.checks}
    for each in port.measures:
        within = {"°": 0.05, "m": 0.003, "m·rad": 0.0005}.get(each.criterion.unit, 0.5)
        assert each.value == approx(in_full[each.criterion.id], abs=within), each.criterion.id


def test_a_seagoing_check_includes_the_cases(coaster):
    safe, tender = (loadcomp.check(coaster, loaded(4, kg_m, **OIL)) for kg_m in (5.5, 8.6))
    assert (safe.verdict, statuses(safe)) == ("pass", {"pass"})
    assert tender.verdict == "fail"
    assert all(
        check.id.startswith("damage.") and "case " in check.where for check in tender.checks if check.status == "fail"
    )


def test_until_they_are_computed_nothing_passes(coaster):
    condition = loaded(4, 5.5, **OIL)
    waiting, done = (result_of(assess(coaster, [condition], [rule]), 0) for rule in (damage.pending, damage.findings))
    assert [check.id for check in waiting.checks] == [check.id for check in done.checks]
    assert (waiting.verdict, statuses(waiting)) == ("incomplete", {"not-checked"})


def test_in_harbour_she_is_not_cleared_to_sail_unless_they_are_run(coaster):
    condition = loaded(4, 5.5, **OIL).model_copy(update={"limits": "harbour"})
    result = loadcomp.check(coaster, condition)
    assert (result.verdict, result.may_sail) == ("pass", False)
    assert damage.NOT_IN_HARBOUR in result.notes
    assert loadcomp.check(coaster, loaded(4, 5.5, **OIL)).may_sail


def test_each_condition_of_a_batch_is_its_own(coaster):
    ballast = Condition()
    batch = assess(coaster, [loaded(4, 8.6, **OIL), ballast, loaded(4, 5.5, **OIL)], [damage.findings])
    assert list(batch.verdicts) == ["fail", "pass", "pass"]
    assert statuses(result_of(batch, 1)) == set()


def test_what_is_required_but_impossible_is_not_checked(tmp_path, make_box):
    condition = loaded(4, 5.5)
    for ship, lacking in (
        (barge(tmp_path, TANKS, MARPOL), "damage_cases.csv"),
        (make_box(particulars=MARPOL), "geometry"),
    ):
        result = result_of(assess(ship, [condition], [damage.findings]), 0)
        assert result.verdict == check_cases(ship, condition).verdict == "incomplete"
        assert lacking in result.checks[0].reason


def test_a_limit_curve_or_the_load_line_needs_no_cases(tmp_path, make_box):
    by_curve = make_box(particulars=MARPOL, max_kg=["draught_m,kg_m", (1, 7), (9, 7)])
    by_load_line = barge(tmp_path, TANKS, {"criteria": ["damage-load-line"]}, damage_cases=CASES)
    for ship, note in ((by_curve, "limiting curve"), (by_load_line, "regulation 27")):
        result = result_of(assess(ship, [loaded(4, 5.5)], [damage.findings]), 0)
        assert not result.checks and any(note in each for each in result.notes)
    assert loadcomp.check(by_curve, loaded(4, 7.1)).verdict == "fail"


def test_progress_is_told_and_can_cancel(coaster):
    told = []
    found = check_cases(coaster, loaded(4, 5.5), lambda *count: told.append(count))
    assert told == [(0, 3), (1, 3), (2, 3), (3, 3)]
    assert found.cases[-1].case.name == "Centre"

    def cancel(done, total):
        if done:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        check_cases(coaster, loaded(4, 5.5), cancel)


def test_the_limiting_kg_parts_what_passes_from_what_fails(coaster):
    limit_m = limiting_kg_m(coaster, coaster.damage.cases, 4.0, 0.0)
    assert check_cases(coaster, loaded(4, limit_m)).verdict == "pass"
    assert check_cases(coaster, loaded(4, limit_m + 0.01)).verdict == "fail"


def test_the_limiting_kg_lies_below_a_band_that_fails(tmp_path):
    """Flooded, her KM is 9.96 m. With no GM the area to 20° is 0.00194 BM = 0.0152 m·rad; lolling, it is more."""
    ship = barge(tmp_path, ["M,void,47,53,,,,,1"], MARPOL, damage_cases=["name,compartments", "Middle,M"])
    assert [check_cases(ship, loaded(4, kg_m)).verdict for kg_m in (9.96, 10.1)] == ["fail", "pass"]
    assert 9.7 < limiting_kg_m(ship, ship.damage.cases, 4.0, 0.0) < 9.96


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"damage_cases": ["name,compartments", "One,P X"]}, "row 2: X is not in compartments.csv"),
        ({"damage_cases": ["name,compartments", "One,"]}, "floods nothing"),
        ({"damage_cases": ["name,compartments", "One,P", "one,S"]}, "same name"),
        ({"connections": [CONNECTION_COLUMNS, "Door,door,P,50,0,1"]}, "must join two"),
        ({"connections": [CONNECTION_COLUMNS, "Door,hatch,P C,50,0,1"]}, "not known"),
        ({"connections": [CONNECTION_COLUMNS, "Door,door,P C,50,0,1000"]}, "z_m is off the ship"),
    ],
)
def test_a_faulty_file_is_refused(tmp_path, tables, cause):
    with pytest.raises(InputError, match=cause):
        barge(tmp_path, TANKS, **tables)
