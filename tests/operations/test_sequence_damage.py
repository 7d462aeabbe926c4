"""The tanker's sequences meet her damage cases where the docs say, and their results say so."""

import pytest

from loadcomp import load_ship
from loadcomp.loading.sequence import LoadingSequence
from loadcomp.operations.lookup import find_condition, find_ship
from loadcomp.operations.sequences import verify
from loadcomp.operations.sequences.library import find_sequence
from loadcomp.rules import damage
from tests.quick_tanker import quick_tanker


@pytest.fixture(scope="module")
def tanker(tmp_path_factory):
    return quick_tanker(tmp_path_factory.mktemp("ships"))


def damage_of(result):
    return {check.status for check in result.checks if check.id.startswith("damage.")}


def verified(tanker, name, **changed):
    return verify(tanker, find_sequence(find_ship("tanker"), name).model_copy(update=changed), with_margins=False)


def test_a_loading_in_harbour_is_judged_damaged_at_its_end(tanker):
    found = verified(tanker, "load-diesel")
    assert damage_of(found.end) == {"pass"} and not any(damage_of(step.end) for step in found.steps)
    assert "Damage stability is checked at the end of the sequence only." in found.to_dict()["notes"]


def test_a_discharge_ends_in_ballast_where_it_is_not_required(tanker):
    found = verified(tanker, "discharge-diesel")
    assert not damage_of(found.end) and any("damage stability is not required" in note for note in found.notes)


def test_one_that_ends_in_harbour_does_not_clear_her_to_sail(tanker):
    found = verified(tanker, "load-diesel", end_limits="harbour")
    assert not found.end.may_sail and damage.NOT_IN_HARBOUR in found.notes


def test_at_sea_each_step_is_judged_damaged(tanker):
    start = find_condition(find_ship("tanker"), "homogeneous-departure")
    fuel = next(each.id for each in tanker.compartments if each.kind == "fuel" and each.id in start.compartments)
    steps = [{"duration_h": 24, "changes": {fuel: {"mass_t": -5}}}] * 2
    voyage = LoadingSequence(operation="voyage", start=start, steps=steps)
    shares = []
    found = verify(tanker, voyage, with_margins=False, progress=shares.append)
    assert all(damage_of(each) == {"pass"} for each in (found.start, *(step.end for step in found.steps), found.end))
    assert "Damage stability is checked at the start and at the end of each step, not in between." in found.notes
    assert shares == sorted(shares) and len({each for each in shares if 0.6 < each <= 0.9}) > 3


def test_a_failure_when_damaged_is_a_breach_at_the_moment_that_was_checked(tmp_path):
    """With every compartment open to the sea she can't survive. Intact, she is within every limit."""
    sound = quick_tanker(tmp_path)
    cases = f"name,compartments\nAll,{' '.join(sound.compartments.ids)}\n"
    (sound.folder / "damage_cases.csv").write_text(cases, encoding="utf-8")
    start = find_condition(find_ship("tanker"), "homogeneous-departure")
    fuel = next(each.id for each in sound.compartments if each.kind == "fuel" and each.id in start.compartments)
    voyage = LoadingSequence(
        operation="voyage", start=start, steps=[{"duration_h": 24, "changes": {fuel: {"mass_t": -5}}}]
    )
    found = verify(load_ship(sound.folder), voyage, with_margins=False).to_dict()
    failed = [each["id"] for each in found["end"]["checks"] if each["status"] == "fail"]
    assert found["verdict"] == "fail" and failed and all(each.startswith("damage.") for each in failed)
    assert [(b["id"], b["from_h"], b["to_h"], b["duration_h"], b["tolerated"]) for b in found["breaches"]] == [
        (each, time_h, time_h, 0, False) for time_h in (0, 24) for each in failed
    ]
