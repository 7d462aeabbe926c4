"""What the stability criteria have in common: when they hold, and how GM and the GZ curve are put to a limit."""

from functools import partial

import numpy as np

from loadcomp.rules.calculation import Calculation
from loadcomp.rules.finding import Figures, Finding, Scope, Working, named, on_worse_side
from loadcomp.stability.curve import GzCurves
from loadcomp.units import Bools, Floats

CODE = "2008 IS Code"
GZ_FORMULA = "GZ = KN − (KG + FSM / Δ) sin φ − TCG cos φ"


def criteria_scope(calc: Calculation) -> Scope:
    """The sea's criteria hold in harbour too, unless the ship has criteria for port."""
    return "sea" if "tanker-in-port" in calc.ship.criteria else "always"


def under_timber_criteria(calc: Calculation) -> Bools:
    return calc.timber_aboard & ("imo-timber" in calc.ship.criteria)


def curves_of(calc: Calculation) -> GzCurves:
    """The condition's curves, or ones that are unknown all over, so that a criterion is written once."""
    return calc.curves or GzCurves(np.array([-0.25, 0.0, 0.25]), np.full((len(calc), 2, 3), np.nan))


def why_no_stability(calc: Calculation, row: int) -> str:
    if tanks := named(calc.ship.compartments.ids, np.isnan(calc.masses.free_surface_tm[row])):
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
