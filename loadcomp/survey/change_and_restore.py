"""The installation and annual test: change a condition, restore it, and get the same result (ABS 3-3-A3/15, 17)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from loadcomp.files.condition import condition_text, parse_condition
from loadcomp.loading.condition import Condition, Weight
from loadcomp.loading.contents import holding
from loadcomp.rules.result import Result

# Of the displacement. The rule asks for a tenth or more.
CHANGE = 0.12


@dataclass(frozen=True)
class Stage:
    displacement_t: float | None
    draught_mid_m: float | None
    trim_m: float | None
    gm_fluid_m: float | None


@dataclass(frozen=True)
class ChangeAndRestore:
    condition: str
    change_t: float
    before: Stage
    changed: Stage
    restored: Stage
    logical: bool  # displacement moved by the mass that was changed, and the draught went the same way
    identical: bool  # every figure and check came back

    @property
    def passed(self) -> bool:
        return self.logical and self.identical


def change_and_restore(results: Sequence[Result], check: Callable[[Condition], Result]) -> ChangeAndRestore | None:
    """On the heaviest condition that has a floating position before and after the change; None if there is none."""
    for before in sorted(results, key=lambda result: -(result.displacement_t or 0)):
        if not (before.displacement_t and before.draught_mid_m):
            continue
        original = before.detail.condition
        edited, change_t = _changed(before, CHANGE * before.displacement_t)
        changed = check(edited)
        if not (changed.displacement_t and changed.draught_mid_m):
            continue
        put_back = edited._replace(compartments=original.compartments, weights=original.weights)
        restored = check(parse_condition(condition_text(put_back), original.label))  # as if saved and reopened
        adds_up = math.isclose(changed.displacement_t - before.displacement_t, change_t, rel_tol=1e-6)
        logical = adds_up and (changed.draught_mid_m - before.draught_mid_m) * change_t > 0
        identical = restored.to_dict() == before.to_dict()
        return ChangeAndRestore(
            before.condition, change_t, _stage(before), _stage(changed), _stage(restored), logical, identical
        )
    return None


def _stage(result: Result) -> Stage:
    return Stage(result.displacement_t, result.draught_mid_m, result.trim_m, result.gm_fluid_m)


def _changed(result: Result, mass_t: float) -> tuple[Condition, float]:
    """The same share is taken out of every compartment. Where they hold too little, a weight is put at G."""
    ship, condition = result.detail.ship, result.detail.condition
    aboard_t = {each.compartment.id: each.mass_t for each in result.detail.stowed}
    if sum(aboard_t.values()) <= mass_t:
        assert result.lcg_m is not None and result.vcg_m is not None
        extra = Weight(name="Test weight", mass_t=mass_t, lcg_m=result.lcg_m, vcg_m=result.vcg_m)
        return condition._replace(weights=(*condition.weights, extra)), mass_t
    kept, contents = 1 - mass_t / sum(aboard_t.values()), dict(condition.compartments)
    for name, content in condition.compartments.items():
        index = ship.compartments.index(name)
        if index is not None and (held_t := aboard_t.get(ship.compartments.ids[index])):
            contents[name] = holding(content, mass_t=kept * held_t)._replace(grain=content.grain and "partly-filled")
    return condition._replace(compartments=contents), -mass_t
