"""Observed draughts and list against a condition: the unexplained weight, and the worst it could do."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from loadcomp.errors import InputError
from loadcomp.floating.observed import marks_x_m, waterline_of
from loadcomp.loading.condition import Condition, Weight
from loadcomp.rules import unexplained as rule
from loadcomp.rules.assessment import QUICK_RULES, Assessment
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.check import Check, checks_of, known
from loadcomp.rules.finding import say
from loadcomp.rules.gauging import loads_of
from loadcomp.ship.model import Ship

NAME = "Unexplained weight"
# A weight is spread over this share of the length: about a hold or a pair of tanks.
SPREAD = 0.1


class Reading(NamedTuple):
    """At the marks, from the underside of the keel."""

    observed: float | None
    calculated: float | None


@dataclass(frozen=True)
class Comparison:
    """In the standard axes. An unexplained weight that is already entered is left out, and found afresh."""

    draught_aft_m: Reading
    draught_mid_m: Reading
    draught_fwd_m: Reading
    heel_deg: Reading
    sag_m: float | None  # negative if she hogs; None without a reading amidships
    mass_t: float  # aboard but not entered; negative if entered but not aboard
    lcg_m: float | None  # None if no one weight aboard would do: then something is also misplaced
    tcg_m: float | None
    vcg_m: float  # assumed: the worst
    trimming_tm: float  # about amidships, positive forward
    listing_tm: float | None  # positive to starboard
    gm_m: float | None
    worst_gm_m: float | None
    bending_percent: float | None
    worst_bending_percent: float | None
    shear_percent: float | None
    worst_shear_percent: float | None
    would_fail: tuple[Check, ...]  # at worst, and not as entered
    warnings: tuple[str, ...]
    weights: tuple[Weight, ...]  # marked, and making the condition float as observed

    @property
    def agrees(self) -> bool:
        return not self.warnings

    def to_dict(self) -> dict[str, Any]:
        plain = {name: each._asdict() if isinstance(each, Reading) else each for name, each in vars(self).items()}
        return plain | {
            "agrees": self.agrees,
            "would_fail": [check.to_dict() for check in self.would_fail],
            "weights": [weight.model_dump(exclude_defaults=True) for weight in self.weights],
        }


def compare(ship: Ship, condition: Condition) -> Comparison:
    """Raises InputError if the condition has no observed draughts, or her data doesn't reach them."""
    own, seen, entered = ship.particulars, condition.observed, _with_marked(ship, condition, ())
    if seen is None:
        raise InputError(f"{condition.label}: it has no observed draughts. Give them under [observed].")
    calc = Calculation(ship, loads_of(ship, [entered]))
    mass_t, moment_tm, listing_tm, _, _, vcg_m = (float(each[0]) for each in rule.unexplained(calc))
    if np.isnan(mass_t):
        raise InputError(
            f"{condition.label}: draughts of {seen.draught_aft_m:g} m aft and {seen.draught_fwd_m:g} m forward "
            "are beyond the ship's data. Check the readings."
        )
    totals = mass_t, moment_tm, float(np.nan_to_num(listing_tm)), vcg_m
    weights, at_the_ends = _in_one_place(ship, *totals), _in_two_places(ship, *totals, SPREAD / 2)
    unseen = entered._replace(observed=None)
    cases = [_with_marked(ship, unseen, each) for each in ((), weights, at_the_ends)]
    judged = Assessment(ship, loads_of(ship, cases), QUICK_RULES)
    as_entered, *possible = (checks_of(judged, row, condition.limits == "harbour") for row in range(len(cases)))
    worst = [max(each, key=lambda c: (c.status == "fail", c.used_percent or 0.0)) for each in _by_title(possible)]
    failing = {check.title for check in as_entered if check.status == "fail"}

    read_m = seen.draught_aft_m, seen.draught_mid_m, seen.draught_fwd_m
    calculated_m = (known(calc.draught_m(x_m)[0] + own.conventions.keel_thickness_m) for x_m in marks_x_m(own))
    aft, mid, fwd = map(Reading, read_m, calculated_m)
    heel = Reading(seen.heel_deg, known(calc.heel_deg[0]))
    warnings = [say(each.text, 0) for each in rule.findings(calc) if np.any(each.when)]
    centred = len(weights) == 1
    return Comparison(
        aft,
        mid,
        fwd,
        heel,
        sag_m=None if seen.draught_mid_m is None else waterline_of(own, *read_m).sag_m,
        mass_t=mass_t,
        lcg_m=weights[0].lcg_m if centred else None,
        tcg_m=weights[0].tcg_m if centred and seen.heel_deg is not None else None,
        vcg_m=vcg_m,
        trimming_tm=moment_tm - mass_t * own.lbp_m / 2,
        listing_tm=known(listing_tm),
        gm_m=known(calc.gm_fluid_m[0]),
        worst_gm_m=known(judged.calc.gm_fluid_m[1]),
        bending_percent=_value(as_entered, "strength.bending"),
        worst_bending_percent=_value(worst, "strength.bending"),
        shear_percent=_value(as_entered, "strength.shear"),
        worst_shear_percent=_value(worst, "strength.shear"),
        would_fail=tuple(check for check in worst if check.status == "fail" and check.title not in failing),
        warnings=(*warnings, *_not_compared(aft, heel)),
        weights=weights,
    )


def with_unexplained(ship: Ship, condition: Condition) -> Condition:
    """The condition with the marked weight that makes it float as observed, in place of any earlier one."""
    return _with_marked(ship, condition, compare(ship, condition).weights).in_axes(condition.axes, ship.axes)


def _not_compared(draught: Reading, heel: Reading) -> Iterator[str]:
    """She can't be said to agree with a figure that there is not."""
    for name, reading in (("draughts", draught), ("heel", heel)):
        if reading.observed is not None and reading.calculated is None:
            yield f"The condition as entered gives no {name} to compare with hers. `loadcomp check` shows why."


def _with_marked(ship: Ship, condition: Condition, weights: tuple[Weight, ...]) -> Condition:
    standard = condition.in_axes("standard", ship.axes)
    kept = (weight for weight in standard.weights if weight.kind != "unexplained")
    return standard._replace(weights=(*kept, *weights))


def _by_title(cases: list[tuple[Check, ...]]) -> list[list[Check]]:
    grouped: dict[str, list[Check]] = {}
    for check in (check for checks in cases for check in checks):
        grouped.setdefault(check.title, []).append(check)
    return list(grouped.values())


def _value(checks: Sequence[Check], check_id: str) -> float | None:
    return next((check.value for check in checks if check.id == check_id), None)


def _in_one_place(ship: Ship, mass_t: float, moment_tm: float, listing_tm: float, vcg_m: float) -> tuple[Weight, ...]:
    """One weight at its centre. If that would lie outside the hull, a pair at the quarter lengths."""
    own = ship.particulars
    if max(abs(mass_t), abs(moment_tm) / own.lbp_m, abs(listing_tm) / own.breadth_m) < 0.5:
        return ()
    if abs(moment_tm - mass_t * own.lbp_m / 2) < abs(mass_t) * own.lbp_m * (1 - SPREAD) / 2 and (
        abs(listing_tm) < abs(mass_t) * own.breadth_m / 2
    ):
        return (_weight(ship, NAME, mass_t, moment_tm / mass_t, listing_tm / mass_t, vcg_m),)
    return _in_two_places(ship, mass_t, moment_tm, listing_tm, vcg_m, 0.25)


def _in_two_places(
    ship: Ship, mass_t: float, moment_tm: float, listing_tm: float, vcg_m: float, from_ends: float
) -> tuple[Weight, ...]:
    """Shared between the two ends by the lever rule. A list too great for that is weight moved across amidships."""
    length_m, side_m = ship.particulars.lbp_m, ship.particulars.breadth_m / 2
    aft_m, fwd_m = from_ends * length_m, (1 - from_ends) * length_m
    fwd_t = (moment_tm - mass_t * aft_m) / (fwd_m - aft_m)
    shares = [("aft", mass_t - fwd_t, aft_m, 0.0), ("forward", fwd_t, fwd_m, 0.0)]
    across_t = listing_tm / (2 * side_m)
    shares += [("port", -across_t, length_m / 2, -side_m), ("starboard", across_t, length_m / 2, side_m)]
    return tuple(_weight(ship, f"{NAME}, {name}", t, x_m, y_m, vcg_m) for name, t, x_m, y_m in shares if abs(t) >= 0.05)


def _weight(ship: Ship, name: str, mass_t: float, lcg_m: float, tcg_m: float, vcg_m: float) -> Weight:
    half_m = SPREAD * ship.particulars.lbp_m / 2
    metres = {"lcg_m": lcg_m, "tcg_m": tcg_m, "vcg_m": vcg_m, "x_aft_m": lcg_m - half_m, "x_fwd_m": lcg_m + half_m}
    rounded: dict[str, Any] = {key: round(value, 3) + 0.0 for key, value in metres.items()}
    return Weight(name=name, kind="unexplained", mass_t=round(mass_t, 1), **rounded)
