"""The weather criterion (2008 IS Code, A 2.3)."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from loadcomp.loading.condition import DECK_CARGO_KINDS
from loadcomp.rules.calculation import Calculation, Wind
from loadcomp.rules.criteria import CODE, criteria_scope, under_timber_criteria, why_no_stability
from loadcomp.rules.finding import Finding, Remark, Working, on_worse_side
from loadcomp.stability.weather import GUST_FACTOR

MOST_STEADY_HEEL_DEG = 16.0
SHARE_OF_DECK_EDGE = 0.8


def findings(calc: Calculation) -> Iterator[Finding | Remark]:
    if "imo-weather" not in calc.ship.criteria:
        yield Remark("The weather criterion is not checked: it is not among the ship's criteria.")
        return
    booklet, geometry, wind = calc.ship.booklet, calc.ship.geometry, calc.wind
    for finding in (_steady_heel(calc, wind), _area_ratio(calc, wind)):
        finding.why_not, finding.scope = partial(_why_not, calc), criteria_scope(calc)
        yield on_worse_side(finding)
    if booklet.deck_edge_angles is None and geometry is None:
        yield Remark("The ship has no deck edge angles. They are worked from her freeboard amidships.")
    if wind is None:
        return
    if booklet.windage is None and geometry and not geometry.superstructure:
        yield Remark("The windage is that of the bare hull: the ship has no profile.csv or windage.csv.", warning=True)
    yield _range_of_the_formula(calc, wind)
    flat = calc.loads.each(lambda each: any(w.kind in DECK_CARGO_KINDS and not w.z_top_m for w in each.weights), bool)
    yield Remark("Deck cargo without z_bottom_m and z_top_m adds no windage. Give them.", flat, warning=True)


def _steady_heel(calc: Calculation, wind: Wind | None) -> Finding:
    # With timber on deck only the 16° holds (A 3.3.2.4).
    by_deck_edge_deg = np.where(under_timber_criteria(calc)[:, None], np.inf, SHARE_OF_DECK_EDGE * calc.deck_edge_deg)
    return Finding(
        "weather.steady-heel",
        "Heel in steady wind",
        np.abs(wind.balance.steady_deg) if wind else np.full((len(calc), 2), np.nan),
        "at most",
        np.minimum(MOST_STEADY_HEEL_DEG, by_deck_edge_deg),
        "°",
        f"{CODE} A 2.3.1.2",
        formula="φ0, where GZ = lw1 = P A Z / (1000 g Δ); at most 16°, or 80 % of the deck edge angle",
        workings=_lever_workings(calc, wind) if wind else [],
    )


def _area_ratio(calc: Calculation, wind: Wind | None) -> Finding:
    a, b = (wind.balance.area_a_m_rad, wind.balance.area_b_m_rad) if wind else np.full((2, len(calc), 2), np.nan)
    return Finding(
        "weather.area-ratio",
        "Wind and roll, area b / a",
        np.where(b == 0, 0.0, b / np.where(a > 0, a, np.nan)),
        "at least",
        1.0,
        "",
        f"{CODE} A 2.3.1.4",
        formula="φ1 = 109 k X1 X2 √(r s). Area a lies under lw2 from φ0 − φ1, and area b above it to φ2.",
        workings=_area_workings(wind) if wind else [],
    )


def _why_not(calc: Calculation, row: int) -> str:
    wind = calc.wind
    if calc.curves is not None and wind is None:
        return "The ship has no windage.csv."
    if wind is not None and np.isnan(wind.steady_lever_m[row]):
        return "The draught is beyond the windage table."
    if calc.gm_fluid_m[row] <= 0:
        return "Without a positive GM there is no roll period."
    if wind is not None and np.isnan(calc.deck_edge_deg[row]).any():
        return "The draught is beyond the table of deck edge angles."
    return why_no_stability(calc, row)


def _lever_workings(calc: Calculation, wind: Wind) -> list[Working]:
    return [
        Working("Wind pressure, P", calc.ship.particulars.wind_pressure_pa, "Pa"),
        Working("Windage area, A", wind.profile.area_m2, "m²"),
        Working("Arm from the centre of the underwater profile, Z", wind.arm_m, "m"),
        Working("Displacement, Δ", calc.masses.displacement_t, "t"),
        Working("Steady wind lever, lw1", wind.steady_lever_m, "m"),
        Working("Deck edge angle", calc.deck_edge_deg, "°"),
    ]


def _area_workings(wind: Wind) -> list[Working]:
    roll, balance = wind.roll, wind.balance
    return [
        Working("Gust lever, lw2", GUST_FACTOR * wind.steady_lever_m, "m"),
        Working("Waterline length", wind.profile.waterline_length_m, "m"),
        Working("Roll period, T", roll.period_s, "s"),
        *map(Working, ("k", "X1", "X2", "r", "s"), (roll.k, roll.x1, roll.x2, roll.r, roll.s)),
        Working("Roll to windward, φ1", roll.angle_deg, "°"),
        Working("Steady heel, φ0", balance.steady_deg, "°"),
        Working("GZ meets lw2 at", balance.gust_deg, "°"),
        Working("End of area b, φ2", balance.last_deg, "°"),
        Working("Area a", balance.area_a_m_rad, "m·rad"),
        Working("Area b", balance.area_b_m_rad, "m·rad"),
    ]


def _range_of_the_formula(calc: Calculation, wind: Wind) -> Remark:
    """A 2.3.5"""
    wide = calc.ship.particulars.breadth_m / calc.upright.draught_m
    high = calc.masses.vcg_m / calc.upright.draught_m - 1
    ranges = (
        ("B/d is {:.2f}, not under 3.5", wide, wide >= 3.5),
        ("KG/d − 1 is {:.2f}, not −0.3 to 0.5", high, (high < -0.3) | (high > 0.5)),
        ("the roll period is {:.1f} s, not under 20", wind.roll.period_s, wind.roll.period_s >= 20),
    )

    def text(row: int) -> str:
        causes = "; ".join(cause.format(value[row]) for cause, value, outside in ranges if outside[row])
        return f"The roll formula of the weather criterion is used outside its range: {causes}."

    return Remark(text, ranges[0][2] | ranges[1][2] | ranges[2][2])
