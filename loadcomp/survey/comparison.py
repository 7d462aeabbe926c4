"""A result against its expected values, one by one."""

import difflib
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from loadcomp.rules.check import known
from loadcomp.rules.result import Result
from loadcomp.rules.strength import band_for
from loadcomp.survey import tolerances
from loadcomp.survey.expected import Stated, Values
from loadcomp.survey.tolerances import FIGURES, Reading, Tolerance

Conclusion = Literal["pass", "explained", "fail", "not-computed"]

_LOAD_TITLES = {
    "shear_kn": "Shear",
    "shear_corrected_kn": "Shear, corrected",
    "bending_knm": "Bending",
    "torsion_knm": "Torsion",
}
_SAME_PLACE_M = 0.005
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Comparison:
    """In the standard axes."""

    quantity: str
    title: str
    unit: str
    x_m: float | None
    heel_deg: float | None
    expected: float
    computed: float | None
    deviation: float | None  # computed − expected
    deviation_percent: float | None  # of the permissible value for a load, the breadth for TCG, otherwise the expected
    tolerance: float | None  # the rule's
    explained_tolerance: float | None
    conclusion: Conclusion
    reason: str  # the explanation, or why there is no computed value
    flood: tuple[str, ...] = ()  # the breached compartments, if the value is of a damage

    @property
    def passed(self) -> bool:
        return self.conclusion in ("pass", "explained")


class _Found(NamedTuple):
    """The program's answer, and the measure that it is held to."""

    title: str
    unit: str
    value: float | None
    tolerance: Tolerance | None
    base: float
    why_not: str = "The ship's data does not give it."


def compare(result: Result, expected: Values, in_booklet_axes: bool, reading: Reading) -> tuple[Comparison, ...]:
    comparisons = []
    for written in expected.stated:
        stated = _in_standard_axes(result, written) if in_booklet_axes else written
        found = _find(result, stated)
        allowed = found.tolerance.allowed(found.base, reading) if found.tolerance else None
        why = next((each for each in expected.explained if each.covers(written)), None)
        wider = (why.tolerance or abs(found.base) * (why.tolerance_percent or 0) / 100) if why else None
        deviation = None if found.value is None else found.value - stated.value
        comparisons.append(
            Comparison(
                quantity=stated.quantity,
                title=found.title,
                unit=found.unit,
                x_m=stated.x_m,
                heel_deg=stated.heel_deg,
                expected=stated.value,
                computed=found.value,
                deviation=deviation,
                deviation_percent=known(100 * deviation / abs(found.base))
                if deviation is not None and found.base
                else None,
                tolerance=allowed,
                explained_tolerance=wider,
                conclusion=_conclusion(deviation, allowed, wider),
                reason=found.why_not if deviation is None else why.reason if why else "",
            )
        )
    return tuple(comparisons)


def _conclusion(deviation: float | None, allowed: float | None, wider: float | None) -> Conclusion:
    if deviation is None or allowed is None:
        return "not-computed"
    if abs(deviation) <= allowed + _ROUNDING:
        return "pass"
    return "explained" if wider and abs(deviation) <= wider + _ROUNDING else "fail"


def axis_of(quantity: str, unit: str = "m") -> str:
    """The name by which a quantity goes between the booklet's axes and ours. Few checks' values are positions."""
    if quantity in FIGURES:
        return quantity
    return "draught_m" if quantity.startswith("draught.") and unit == "m" else ""


def _in_standard_axes(result: Result, stated: Stated) -> Stated:
    convert = result.detail.ship.axes.to_standard
    unit = next((check.unit for check in result.checks if check.id == stated.quantity), "")
    return stated._replace(
        value=convert(axis_of(stated.quantity, unit), stated.value),
        x_m=None if stated.x_m is None else convert("x_m", stated.x_m),
    )


def _find(result: Result, stated: Stated) -> _Found:
    if stated.is_check:
        return _check(result, stated)
    if stated.x_m is not None:
        found = _load(result, stated, stated.x_m)
    elif stated.heel_deg is not None:
        found = _Found("GZ", "m", _lever_m(result, stated.heel_deg), tolerances.LEVER, stated.value)
    else:
        title, unit, tolerance, from_hull = FIGURES[stated.quantity]
        base = result.detail.ship.particulars.breadth_m if stated.quantity == "tcg_m" else stated.value
        found = _Found(title, unit, getattr(result, stated.quantity), tolerance, base)
        if not from_hull:
            return found
    return _unless_extrapolated(result, found)


def _unless_extrapolated(result: Result, found: _Found) -> _Found:
    return found._replace(value=None, why_not="The trim is beyond her tables.") if result.extrapolated else found


def _lever_m(result: Result, heel_deg: float) -> float | None:
    """The figure that the report prints, where it prints one."""
    printed = dict(result.gz)
    if heel_deg in printed or not printed:
        return printed.get(heel_deg)
    return known(result.detail.calc.gz_m(np.array([heel_deg]))[result.detail.row, 0]) if abs(heel_deg) <= 180 else None


def _load(result: Result, stated: Stated, x_m: float) -> _Found:
    """Held to 5 % of the permissible value on its side; where she has none, to 5 % of itself."""
    name, girder = stated.quantity, result.detail.girder
    readout = next((each for each in result.strength.readouts if abs(each.x_m - x_m) < _SAME_PLACE_M), None)
    value = getattr(readout, name, None)
    if readout is None and girder and getattr(girder, name) is not None and girder.x_m[0] <= x_m <= girder.x_m[-1]:
        value = known(np.interp(x_m, girder.x_m, getattr(girder, name)))
    band = band_for(result.detail.ship, result.limits, name.replace("_corrected", ""))
    base = float(band.limit(np.array(x_m), np.array(stated.value))) if band else stated.value
    return _Found(_LOAD_TITLES[name], "kN" if name.endswith("_kn") else "kN·m", value, tolerances.GIRDER_LOAD, base)


def _check(result: Result, stated: Stated) -> _Found:
    checks = {check.id.lower(): check for check in result.checks}
    if (check := checks.get(stated.quantity.lower())) is None:
        alike = difflib.get_close_matches(stated.quantity.lower(), checks, n=1, cutoff=0.8)
        hint = f" Is {checks[alike[0]].id} meant?" if alike else ""
        return _Found(stated.quantity, "", None, None, stated.value, f"This condition has no such check.{hint}")
    value = None if check.status == "not-checked" else check.value
    tolerance, base = tolerances.of_check(check.id, check.unit), 100.0 if check.unit == "%" else stated.value
    found = _Found(check.title, check.unit, value, tolerance, base, check.reason or "The check has no value.")
    # A check that fails keeps its value even beyond the tables.
    from_hull = any(each.from_hull for each in result.detail.assessment.findings if each.id == check.id)
    return _unless_extrapolated(result, found) if from_hull else found
