"""The general intact stability criteria (2008 IS Code, A 2.2), and the ship's limiting curves."""

from collections.abc import Iterator

import numpy as np

from loadcomp.rules.calculation import Calculation
from loadcomp.rules.criteria import (
    CODE,
    area_at_least,
    criteria_scope,
    curve_at_least,
    curves_of,
    end_of_curve_deg,
    gm_at_least,
    gm_workings,
    under_timber_criteria,
    why_no_stability,
)
from loadcomp.rules.finding import Finding, Remark, Working
from loadcomp.ship.booklet import LimitCurve
from loadcomp.units import Floats

WIDE_BREADTH_OVER_DEPTH = 2.5
# Each alternative stands in for the general criteria at times only, so they hold for the rest.
WITH_GENERAL_CRITERIA = {"imo-general", "imo-wide-ship", "imo-timber", "tanker-in-port"}


def findings(calc: Calculation) -> Iterator[Finding | Remark]:
    if calc.ship.criteria & WITH_GENERAL_CRITERIA:
        for each in _general_criteria(calc):
            if isinstance(each, Finding):
                each.scope, each.applies = criteria_scope(calc), ~under_timber_criteria(calc)
            yield each
    else:
        yield Remark("The general stability criteria are not checked: they are not among the ship's criteria.")
    if calc.ship.criteria and calc.curves is not None and calc.flooding is None:
        yield Remark("The ship has no flooding angles, so the areas under the GZ curve run to 40°.")
    yield from _limiting_curves(calc)


def _general_criteria(calc: Calculation) -> Iterator[Finding | Remark]:
    curves, end_deg = curves_of(calc), end_of_curve_deg(calc)
    yield area_at_least(calc, "imo.area-0-30", "Area under GZ to 30°", 0, 30, 0.055, f"{CODE} A 2.2.1")
    yield area_at_least(calc, "imo.area-0-40", "Area under GZ to 40°", 0, 40, 0.090, f"{CODE} A 2.2.1")
    yield area_at_least(calc, "imo.area-30-40", "Area under GZ, 30° to 40°", 30, 40, 0.030, f"{CODE} A 2.2.1")

    at_deg, gz_m = curves.highest(30.0, end_deg)
    gz_m = np.where(np.less(end_deg, 30), 0.0, gz_m if curves.reach_deg >= 30 else np.full_like(gz_m, np.nan))
    title = "GZ at 30° or more"
    yield curve_at_least(calc, "imo.gz-30-plus", title, gz_m, 0.20, "m", f"{CODE} A 2.2.2", Working("At", at_deg, "°"))

    yield from _angle_of_max_gz(calc)
    yield gm_at_least(calc, "imo.gm", "GM, fluid", 0.15, f"{CODE} A 2.2.4")


def _angle_of_max_gz(calc: Calculation) -> Iterator[Finding | Remark]:
    own, curves = calc.ship.particulars, curves_of(calc)
    peak_deg, peak_m = curves.highest(0.0, end_of_curve_deg(calc))
    peak_deg = np.where((peak_deg == curves.reach_deg) & (peak_deg < 25), np.nan, peak_deg)
    wide = own.breadth_m / own.depth_m >= WIDE_BREADTH_OVER_DEPTH
    allowed = "imo-wide-ship" in calc.ship.criteria
    least_deg, rule = (15.0, "MSC.1/Circ.1281, wide ships") if wide and allowed else (25.0, f"{CODE} A 2.2.3")
    title, lever = "Heel at greatest GZ", Working("Greatest GZ", peak_m, "m")
    yield curve_at_least(calc, "imo.angle-of-max-gz", title, peak_deg, least_deg, "°", rule, lever)
    if wide and allowed:
        to_deg = np.clip(peak_deg, 15, 30)
        limit = 0.055 + 0.001 * (30 - to_deg)
        yield area_at_least(calc, "imo.area-to-max-gz", "Area under GZ to its peak", 0, to_deg, limit, rule)
    elif allowed:
        yield Remark("The wide-ship alternative is not used: breadth is less than 2.5 times depth.")
    elif wide:
        text = 'With breadth of 2.5 times depth or more, the flag may allow the criteria "imo-wide-ship".'
        yield Remark(text, peak_deg.min(axis=1) < 25)


def _limiting_curves(calc: Calculation) -> Iterator[Finding | Remark]:
    booklet, upright = calc.ship.booklet, calc.upright

    def limit_m(curve: LimitCurve) -> Floats:
        return curve.limit_m.at(upright.trim_m, upright.draught_m)[:, 0]

    def why_not(row: int) -> str:
        known = not np.isnan(calc.gm_fluid_m[row])
        return "The draught is beyond the limiting curve." if known else why_no_stability(calc, row)

    if booklet.min_gm is None and booklet.max_kg is None:
        yield Remark(
            "No limiting GM or KG is checked: the ship has no min_gm.csv or max_kg.csv. "
            "If her booklet has such a curve, it still holds."
        )
    draught = Working("Moulded draught amidships", upright.draught_m, "m")
    if booklet.min_gm is not None:
        gm = gm_at_least(calc, "limit-curve.gm", "GM against limit curve", limit_m(booklet.min_gm), "Stability booklet")
        gm.why_not, gm.workings = why_not, [*gm.workings, draught]
        yield gm
    if booklet.max_kg is not None:
        yield Finding(
            "limit-curve.kg",
            "KG against limit curve",
            calc.masses.vcg_fluid_m,
            "at most",
            limit_m(booklet.max_kg),
            "m",
            "Stability booklet",
            formula="KG + FSM / Δ",
            workings=[*gm_workings(calc)[1:], draught],
            why_not=why_not,
            scale=1.0,
        )
