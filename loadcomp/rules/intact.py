"""The general intact stability criteria (2008 IS Code, A 2.2), and the ship's limiting curves."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from loadcomp.rules.calculation import Calculation
from loadcomp.rules.finding import Figures, Finding, Remark, Scope, Working, on_worse_side
from loadcomp.ship.booklet import LimitCurve
from loadcomp.stability.curve import GzCurves
from loadcomp.stability.heel import SMALL_ANGLE_DEG
from loadcomp.units import Bools, Floats

CODE = "2008 IS Code"
WIDE_BREADTH_OVER_DEPTH = 2.5
GZ_FORMULA = "GZ = KN − (KG + FSM / Δ) sin φ − TCG cos φ"
_NOTABLE_LIST_DEG = 1.0
# Each alternative stands in for the general criteria at times only, so they hold for the rest.
WITH_GENERAL_CRITERIA = {"imo-general", "imo-wide-ship", "imo-timber", "tanker-in-port"}


def findings(calc: Calculation) -> Iterator[Finding | Remark]:
    yield from _equilibrium(calc)
    yield from _deck_awash(calc)
    if calc.ship.criteria & WITH_GENERAL_CRITERIA:
        for each in general_criteria(calc):
            if isinstance(each, Finding):
                each.scope, each.applies = criteria_scope(calc), ~under_timber_criteria(calc)
            yield each
    else:
        yield Remark("The general stability criteria are not checked: they are not among the ship's criteria.")
    if calc.ship.criteria and calc.curves is not None and calc.flooding is None:
        yield Remark("The ship has no flooding angles, so the areas under the GZ curve run to 40°.")
    yield from _limiting_curves(calc)


def criteria_scope(calc: Calculation) -> Scope:
    """The sea's criteria hold in harbour too, unless the ship has criteria for port."""
    return "sea" if "tanker-in-port" in calc.ship.criteria else "always"


def under_timber_criteria(calc: Calculation) -> Bools:
    return calc.timber_aboard & ("imo-timber" in calc.ship.criteria)


def curves_of(calc: Calculation) -> GzCurves:
    """The condition's curves, or ones that are unknown all over, so that a criterion is written once."""
    return calc.curves or GzCurves(np.array([-0.25, 0.0, 0.25]), np.full((len(calc), 2, 3), np.nan))


def why_no_stability(calc: Calculation, row: int) -> str:
    unknown = np.isnan(calc.masses.free_surface_tm[row])
    if unknown.any():
        tanks = ", ".join(np.array(calc.ship.compartments.ids)[unknown])
        return f"The free surface is unknown: the capacity table of {tanks} has no inertia_m4."
    if calc.curves is None:
        return "The ship has no cross_curves.csv, and no hull geometry."
    if np.isnan(calc.curves.at(0.0)[row]).any():
        return "The displacement is beyond the cross curves."
    if np.isnan(calc.flooding_deg[row]).any():
        return "The draught is beyond the table of flooding angles."
    return f"The GZ curve is known to {calc.curves.reach_deg:.0f}° only, which is not far enough."


def gm_workings(calc: Calculation) -> list[Working]:
    masses = calc.masses
    return [
        Working("KM", calc.upright.kmt_m, "m"),
        Working("KG", masses.vcg_m, "m"),
        Working("Free surface moment, FSM", masses.fsm_tm, "t·m"),
        Working("Displacement, Δ", masses.displacement_t, "t"),
    ]


def gm_at_least(calc: Calculation, check_id: str, title: str, limit_m: Figures, rule: str) -> Finding:
    return Finding(
        check_id,
        title,
        calc.gm_fluid_m,
        "at least",
        limit_m,
        "m",
        rule,
        formula="GM = KM − KG − FSM / Δ",
        workings=gm_workings(calc),
        why_not=partial(why_no_stability, calc),
    )


def curve_at_least(
    calc: Calculation,
    check_id: str,
    title: str,
    value: Floats,
    limit: Figures,
    unit: str,
    rule: str,
    *workings: Working,
) -> Finding:
    """A measurement of the GZ curve by (condition, side), judged on the worse side."""
    masses = calc.masses
    inputs = [Working("KG + FSM / Δ", masses.vcg_fluid_m, "m"), Working("TCG, to starboard", masses.tcg_m, "m")]
    finding = Finding(
        check_id,
        title,
        value,
        "at least",
        limit,
        unit,
        rule,
        formula=GZ_FORMULA,
        workings=[*inputs, Working("Flooding angle", calc.flooding_deg, "°"), *workings],
        why_not=partial(why_no_stability, calc),
    )
    return on_worse_side(finding)


def area_at_least(
    calc: Calculation, check_id: str, title: str, from_deg: float, to_deg: Figures, limit: Figures, rule: str
) -> Finding:
    """The curve ends at the flooding angle."""
    curves, to_deg = curves_of(calc), np.minimum(to_deg, calc.flooding_deg)
    area_m_rad = curves.area_m_rad(from_deg, to_deg)
    ends = (Working("From", from_deg, "°"), Working("To", to_deg, "°"), Working("GZ there", curves.at(to_deg), "m"))
    return curve_at_least(calc, check_id, title, area_m_rad, limit, "m·rad", rule, *ends)


def end_of_curve_deg(calc: Calculation) -> Figures:
    """How far the greatest lever is looked for."""
    return np.inf if calc.ship.particulars.gz_past_flooding else calc.flooding_deg


def general_criteria(calc: Calculation) -> Iterator[Finding | Remark]:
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


def _equilibrium(calc: Calculation) -> Iterator[Finding | Remark]:
    """No ship passes lolling or capsized, whichever criteria she has."""
    gm_m, heel_deg = calc.gm_fluid_m, calc.heel_deg
    stands = gm_at_least(calc, "stability.upright", "Positive GM", 0.0, "Seamanship")
    stands.applies, stands.scale = ~(gm_m >= 0) & ~np.isnan(calc.upright.kmt_m), 1.0
    yield stands
    reach_deg = curves_of(calc).reach_deg if calc.curves else SMALL_ANGLE_DEG
    limit_deg = np.fmin(np.where(heel_deg < 0, *calc.flooding_deg.T[::-1]), reach_deg)
    # With an opening under water even when upright, there is no heel at which she is safe.
    size_deg = np.where(limit_deg > 0, np.abs(heel_deg), np.inf)
    yield Finding(
        "stability.equilibrium",
        "Heel at rest",
        size_deg,
        "at most",
        limit_deg,
        "°",
        "Seamanship",
        where=lambda row: "she capsizes" if np.isinf(heel_deg[row]) else "an opening is under water",
        formula="The first heel at which GZ rises through zero, against the flooding angle",
        why_not=partial(why_no_stability, calc),
        applies=~(size_deg <= limit_deg) & ~np.isnan(gm_m),
    )

    def loll(row: int) -> str:
        angle = f" to {abs(heel_deg[row]):.1f}°" if np.isfinite(heel_deg[row]) else ""
        return (
            f"LOLL: GM is negative, so she falls{angle} and can flop to the other side. Do not correct it as "
            "a list: lower G, one tank at a time, the low side first."
        )

    yield Remark(loll, gm_m < 0, warning=True)
    yield Remark(
        lambda row: f"She lists {abs(heel_deg[row]):.1f}° to {'port' if heel_deg[row] < 0 else 'starboard'}.",
        (gm_m >= 0) & np.isfinite(heel_deg) & (np.abs(heel_deg) >= _NOTABLE_LIST_DEG),
        warning=True,
    )


def _deck_awash(calc: Calculation) -> Iterator[Finding | Remark]:
    own, heel_deg = calc.ship.particulars, calc.heel_deg
    deepest_m = np.maximum(calc.draught_m(0.0), calc.draught_m(own.lbp_m))
    low_side_deg = np.where(heel_deg < 0, *calc.deck_edge_deg.T[::-1])
    # Her depth is that amidships. With sheer the ends may still be dry, so that alone is only a warning.
    awash = (deepest_m > own.depth_m) | (np.isfinite(heel_deg) & (np.abs(heel_deg) >= low_side_deg))
    yield Remark("The water reaches her deck, or its height amidships.", awash, warning=True)
    upright_deg = calc.deck_edge_deg.min(axis=1)
    yield Finding(
        "stability.deck",
        "Heel that wets the deck",
        upright_deg,
        "at least",
        0.1,
        "°",
        "Seamanship",
        applies=upright_deg < 0.1,
    )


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
