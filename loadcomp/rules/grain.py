"""The International Grain Code, for a condition that has grain in a hold."""

import re
from collections.abc import Iterator

import numpy as np

from loadcomp.loading.condition import Condition
from loadcomp.loading.loads import GRAIN_STATES
from loadcomp.loading.masses import grain_states
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.criteria import curves_of, gm_at_least, why_no_stability
from loadcomp.rules.finding import Finding, Remark, Working, named, on_worse_side
from loadcomp.rules.tables import extrapolated, range_of
from loadcomp.stability import grain
from loadcomp.units import Floats

CODE = "Grain Code"
MOST_HEEL_DEG, LEAST_AREA_M_RAD, LEAST_GM_M = 12.0, 0.075, 0.30
# What the Code calls grain (A 2.1)
_GRAINS = re.compile(
    r"\b(grain|wheat|maize|corn|oats|rye|barley|rice|millet|sorghum"
    r"|pulses|peas|lentils|soya?( ?beans?)?|\w*seeds?|canola)\b",
    re.IGNORECASE,
)


def findings(calc: Calculation) -> Iterator[Finding | Remark]:
    holds, loads = calc.ship.holds, calc.loads
    aboard = (loads.mass_t * loads.grain).sum(axis=1) > 0
    if "grain" in calc.ship.criteria:
        yield Remark("No shift of grain is checked: no hold has a grain state.", ~aboard)
    if not holds:
        return
    yield _undeclared(calc)
    if not aboard.any():
        return
    for finding in _criteria(calc):
        finding.scope, finding.applies = "sea", aboard
        yield finding
    partly = grain_states(calc.ship, loads, calc.masses.fill)[2]
    short = partly & (loads.grain[:, holds.index] != GRAIN_STATES.index("partly-filled"))
    yield Remark(
        lambda row: f"Too little grain to be filled, so taken as partly filled: {named(holds.ids, short[row])}.",
        short.any(axis=1),
        warning=True,
        scope="sea",
    )


def _criteria(calc: Calculation) -> Iterator[Finding]:
    holds, curves = calc.ship.holds, curves_of(calc)
    each_tm = grain.heeling_moments_tm(calc.ship, calc.masses)
    moment_tm = each_tm.sum(axis=1)
    lambda_0_m = moment_tm / calc.masses.displacement_t
    shift = grain.after_shift(curves, lambda_0_m[:, None], calc.flooding_deg)
    deck_edge_deg = _deck_edge_deg(calc)
    most_deg = np.minimum(MOST_HEEL_DEG, deck_edge_deg)

    def why_not(row: int) -> str:
        if lacking := named(holds.ids, np.isnan(each_tm[row])):
            return f"The ship's data has no grain moment for {lacking} in this state."
        if np.isnan(deck_edge_deg[row]).any():
            return "The draught or the trim is beyond the table of deck edge angles."
        return why_no_stability(calc, row)

    levers = [
        Working("Heeling moment", moment_tm, "t·m"),
        Working("Displacement, Δ", calc.masses.displacement_t, "t"),
        Working("λ0", lambda_0_m, "m"),
        Working("λ40", lambda_0_m * grain.lever_shape(np.array(grain.LAST_HEEL_DEG)), "m"),
    ]
    heel = Finding(
        "grain.heel",
        "Heel after grain shift",
        np.abs(shift.heel_deg),
        "at most",
        most_deg,
        "°",
        f"{CODE} A 7.1.1",
        formula="Where GZ meets the line from λ0 = heeling moment / Δ to λ40 = 0.8 λ0",
        workings=[*levers, Working("Deck edge angle", deck_edge_deg, "°")],
        why_not=why_not,
    )
    area = Finding(
        "grain.residual-area",
        "Residual area, grain",
        shift.residual_m_rad,
        "at least",
        LEAST_AREA_M_RAD,
        "m·rad",
        f"{CODE} A 7.1.2",
        formula="Between GZ and the lever, up to their greatest difference, 40° or the flooding angle",
        workings=[*levers, Working("From", shift.heel_deg, "°"), Working("To", shift.last_deg, "°")],
        why_not=why_not,
    )
    yield from map(on_worse_side, (heel, area))
    yield gm_at_least(calc, "grain.gm", "GM, grain", LEAST_GM_M, f"{CODE} A 7.1.3")
    tabulated = calc.ship.booklet.max_grain_moment is not None
    most_tm = _tabulated_moment_tm(calc) if tabulated else _permissible_moment_tm(calc, most_deg)
    yield Finding(
        "grain.moment",
        "Grain heeling moment",
        moment_tm,
        "at most",
        most_tm,
        "t·m",
        "Grain loading manual" if tabulated else f"{CODE} A 6.3.2",
        formula="Σ volumetric heeling moment × factor / stowage factor, against the most that meets the criteria",
        workings=[Working(name, column, "t·m") for name, column in zip(holds.ids, each_tm.T, strict=True)],
        why_not=lambda row: (
            "KG or displacement is beyond her table of moments." if tabulated and moment_tm[row] >= 0 else why_not(row)
        ),
        scale=np.where(most_tm > 0, most_tm, moment_tm),
    )


def _deck_edge_deg(calc: Calculation) -> Floats:
    """Without the weather criterion, nothing else holds her to the trims of this table."""
    table = calc.ship.booklet.deck_edge_angles
    if table is None or table.for_any_trim:
        return calc.deck_edge_deg
    beyond = range_of(calc.ship, table.angle_deg).excludes(calc.upright.trim_m) & ~extrapolated(calc)
    return np.where(beyond[:, None], np.nan, calc.deck_edge_deg)


def _tabulated_moment_tm(calc: Calculation) -> Floats:
    table, kg_m = calc.ship.booklet.max_grain_moment, calc.masses.vcg_fluid_m
    assert table is not None
    lowest_m, highest_m = table.trims_m[[0, -1]]  # its sheets are by KG
    return np.where(kg_m <= highest_m, table.at(np.maximum(kg_m, lowest_m), calc.masses.displacement_t)[:, 0], np.nan)


def _permissible_moment_tm(calc: Calculation, most_deg: Floats) -> Floats:
    lever_m = grain.permissible_lever_m(curves_of(calc), most_deg, LEAST_AREA_M_RAD, calc.flooding_deg).min(axis=1)
    return np.where(calc.gm_fluid_m < LEAST_GM_M, 0.0, lever_m * calc.masses.displacement_t)


def _undeclared(calc: Calculation) -> Remark:
    def spaces(condition: Condition) -> str:
        listed = condition.compartments.items()
        return ", ".join(name for name, each in listed if each.cargo and not each.grain and _GRAINS.search(each.cargo))

    names = calc.loads.each(spaces, str)
    return Remark(
        lambda row: f"The cargo in {names[row]} sounds like grain, but has no grain state, so no shift is checked.",
        names != "",
        warning=True,
    )
