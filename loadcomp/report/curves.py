"""The charts of a printed report: loads inside their envelopes, and the GZ curve."""

from collections.abc import Iterator

import numpy as np

from loadcomp.report import words
from loadcomp.report.figures import load_unit
from loadcomp.report.paper import Chart, Series
from loadcomp.report.paper.blocks import Fill, Stroke
from loadcomp.rules.detail import WindAreas, WorseSide
from loadcomp.ship.holds import MassCurve
from loadcomp.ship.model import Ship
from loadcomp.units import Floats

LOADS = {"shear_kn": "Shear force", "bending_knm": "Bending moment", "torsion_knm": "Torsion"}
_LIMIT_STROKES: dict[str, Stroke] = {"sea": "dashed", "harbour": "dotted", "flooded": "dash-dotted"}


def load_chart(ship: Ship, load: str, curves: list[Series], scopes: tuple[str, ...] = ("sea", "harbour")) -> Chart:
    """Curves in the standard axes, inside the limits of these scopes."""
    lines = list(curves)
    for scope in scopes:
        if band := getattr(ship.envelopes.get(scope), load, None):
            x_m = np.unique(np.concatenate([band.x_m, *(np.asarray(each.x)[[0, -1]] for each in curves)]))
            lines.append(_both_sides(f"{scope.capitalize()} limit", x_m, band.at(x_m), _LIMIT_STROKES[scope]))
    lines = [
        each._replace(x=ship.axes.shown("x_m", np.asarray(each.x)), y=ship.axes.shown(load, np.asarray(each.y)))
        for each in lines
    ]
    sense = ", hogging positive" if load == "bending_knm" else ""
    x_title = f"m {ship.particulars.conventions.x_positive} of {words.origin(ship)}"
    return Chart(lines, x_title, f"{LOADS[load]}, {load_unit(ship, load)}{sense}", height_mm=52)


def mass_chart(ship: Ship, sea: MassCurve, harbour: MassCurve, points: list[Series]) -> Chart:
    """The least and the most for a hold or a pair, reaching at least to the points."""
    lines = list(points)
    strokes: list[tuple[MassCurve, Stroke]] = [(sea, "solid"), (harbour, "dotted")]
    for curve, stroke in strokes[: 1 if harbour is sea else 2]:
        draught_m = np.unique(np.concatenate([curve.draught_m, *(each.x for each in points)]))
        lines.append(_both_sides(curve.limits.capitalize(), draught_m, curve.at(draught_m), stroke))
    lines = [each._replace(x=ship.axes.shown("draught_m", np.asarray(each.x))) for each in lines]
    return Chart(lines, "Draught there, m", f"{sea.name}: least and most mass, t", height_mm=42, abreast=3)


def _both_sides(name: str, x: Floats, sides: tuple[Floats, Floats], stroke: Stroke) -> Series:
    return Series(name, np.r_[x, np.nan, x], np.r_[sides[0], np.nan, sides[1]], stroke)


def gz_chart(curve: WorseSide, gm_m: float | None, opening: str | None) -> Chart:
    first_deg = min(curve.wind.windward_deg, 0.0) if curve.wind else 0.0
    drawn = (curve.heel_deg >= first_deg - 2 * (first_deg < 0)) & ~np.isnan(curve.gz_m)
    top_m = max(float(curve.gz_m[drawn].max(initial=0.0)), 0.05)
    # Far past its vanishing point the curve would dwarf the part that is judged.
    of_interest = curve.heel_deg[drawn & (curve.gz_m > -top_m / 2)]
    drawn &= curve.heel_deg <= of_interest.max(initial=max(40.0, curve.wind.last_deg if curve.wind else 0.0))
    heel_deg, gz_m = curve.heel_deg[drawn], curve.gz_m[drawn]
    lines = [Series("GZ", heel_deg, gz_m)]
    if gm_m is not None and gm_m > 0 and len(gz_m):
        upright_m = float(np.interp(0.0, heel_deg, gz_m))
        end_deg = min(float(np.degrees(min(1.0, (top_m - upright_m) / gm_m))), heel_deg[-1])
        lines.append(Series("Slope of GM", [0, end_deg], [upright_m, upright_m + gm_m * np.radians(end_deg)], "thin"))
    if curve.flooding_deg is not None and curve.flooding_deg <= heel_deg.max(initial=0.0):
        name = f"Flooding angle {curve.flooding_deg:.1f}°" + (f", {opening}" if opening else "")
        lines.append(Series(name, [curve.flooding_deg] * 2, [0, top_m], "dash-dotted"))
    if curve.wind:
        lines += _wind(curve.wind, heel_deg, gz_m)
    return Chart(lines, f"Heel to {curve.side}, degrees", "Righting lever GZ, m", height_mm=68)


def _wind(wind: WindAreas, heel_deg: Floats, gz_m: Floats) -> Iterator[Series]:
    ends_deg = [wind.windward_deg, max(wind.last_deg, wind.gust_deg)]
    yield Series("Steady wind", ends_deg, [wind.steady_lever_m] * 2, "dotted")
    yield Series("Gust", ends_deg, [wind.gust_lever_m] * 2, "dashed")
    areas: list[tuple[str, float, float, Fill]] = [
        ("Area a", wind.windward_deg, wind.gust_deg, "hatched"),
        ("Area b", wind.gust_deg, wind.last_deg, "light"),
    ]
    for name, start_deg, end_deg, fill in areas:
        if end_deg > start_deg:
            under_deg = np.linspace(start_deg, end_deg, 41)
            levers_m = np.r_[wind.gust_lever_m, np.interp(under_deg, heel_deg, gz_m), wind.gust_lever_m]
            yield Series(name, np.r_[start_deg, under_deg, end_deg], levers_m, "none", fill)
