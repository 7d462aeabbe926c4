from dataclasses import replace

import pytest

from loadcomp import Condition
from loadcomp.errors import InputError
from loadcomp.operations.lookup import find_ship
from loadcomp.tui import edits
from loadcomp.tui.session import Session
from tests.conditions import weight
from tests.tui.cargoes import EVEN, holds


def changed(ship, condition, name, **change):
    return edits.with_contents(ship, condition, {name: change}).compartments[name]


def test_an_empty_hold_takes_the_cargo_of_the_others_only_if_there_is_just_one(box):
    coal = holds("Coal", 1000)
    assert changed(box, coal, "H2", mass_t=5.0).stowage_factor_m3_t == 1.25
    mixed = edits.with_contents(box, coal, {"H3": {"mass_t": 9.0, "stowage_factor_m3_t": 0.4}})
    named = edits.with_contents(box, coal, {"H2": {"cargo": "Ore"}})
    for condition in (mixed, named, Condition()):
        with pytest.raises(edits.NeedsDensityError):
            changed(box, condition, "H2", mass_t=5.0)


def test_more_grain_is_slack_until_it_is_said_to_be_trimmed(box):
    wheat = edits.with_contents(box, holds("Wheat", 2880), {"H1": {"grain": "filled-trimmed"}})
    assert changed(box, wheat, "H2", mass_t=5.0).grain == "partly-filled"


def test_the_vcg_of_a_heap_does_not_pass_to_the_next_cargo(box):
    """720 t of coal fills a quarter of a hold that is 9 m deep on a 1 m double bottom."""
    condition = holds("Heaped", 100)
    for change in ({"vcg_m": 1.5}, {"mass_t": 0.0}, {"mass_t": 720.0}):
        condition = edits.with_contents(box, condition, {"H1": change})
    stowed = next(each for each in Session(box, condition).result.detail.stowed if each.compartment.id == "H1")
    assert stowed.vcg_m == pytest.approx(1 + 9 / 4 / 2)


def test_a_plain_density_replaces_oil_by_temperature(box):
    oil = {"mass_t": 5.0, "density_15_t_m3": 0.85, "temperature_c": 30.0, "oil": "product"}
    content = changed(box, edits.with_contents(box, EVEN, {"WB1P": oil}), "WB1P", density_t_m3=0.9)
    assert (content.density_t_m3, content.oil, content.temperature_c) == (0.9, None, None)


def test_twins_are_found_by_position_and_not_by_id(sofia):
    tanks = [each for each in sofia.compartments if each.kind == "ballast"]
    twins = {each.id: getattr(edits.twin_of(each, tanks), "id", None) for each in tanks}
    assert (twins["211"], twins["212"], twins["223"], twins["205"]) == ("212", "211", "224", None)


def test_topside_tanks_are_another_group_than_the_double_bottom():
    tanks = list(find_ship("bulk-carrier").compartments)
    group = edits.group_of(next(each for each in tanks if each.id == "TS2P"), tanks)
    assert {each.id for each in group} == {each.id for each in tanks if each.id.startswith("TS")}


def test_positions_are_typed_in_the_booklets_axes_or_as_frames(box):
    own = box.particulars
    conventions = own.conventions.model_copy(update={"origin": "amidships", "x_positive": "aft", "y_positive": "port"})
    ship = replace(box, particulars=own.model_copy(update={"conventions": conventions}))
    assert (edits.position_m(ship, "lcg_m", "10"), edits.position_m(ship, "tcg_m", "2")) == (40, -2)
    assert edits.position_m(ship, "lcg_m", f"#{box.frames.labels[-1]}") == box.frames.x_m[-1]
    with pytest.raises(InputError, match="no frame '9999'"):
        edits.position_m(ship, "lcg_m", "Fr 9999")


def test_the_first_end_of_a_weight_gives_the_other():
    loose = edits.changed_weight(weight(10, 40, 60), "x_aft_m", None)
    assert loose.x_fwd_m is None
    assert edits.changed_weight(loose, "x_fwd_m", 55.0).x_aft_m == 45


def test_ids_in_another_letter_case_are_the_same_tank(box):
    session = Session(box, Condition(compartments={"wb1p": {"mass_t": 10.0}}))
    session.change(edits.with_contents(box, session.condition, {"WB1P": {"mass_t": 20.0}}), "")
    assert session.result.deadweight_t == pytest.approx(20)


def test_an_empty_cargo_tank_takes_the_cargo_aboard_before_its_usual_density():
    tanker = find_ship("tanker")
    jet = Condition(compartments={"CO1P": {"mass_t": 900.0, "density_t_m3": 0.79}})
    assert changed(tanker, jet, "CO2P", mass_t=5.0).density_t_m3 == 0.79
    assert changed(tanker, jet, "FO1P", mass_t=5.0).density_t_m3 is None
