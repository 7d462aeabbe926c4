"""Shear and bending along the hull, inside both envelopes."""

import numpy as np

from loadcomp.report import words
from loadcomp.rules.assessment import NEAR_PERCENT
from loadcomp.rules.detail import FloodedHold
from loadcomp.rules.result import Result
from loadcomp.rules.strength import SCOPES, band_for
from loadcomp.ship.model import Ship
from loadcomp.tui.lines import Line, check_ink, check_of
from loadcomp.tui.pictures.chart import Chart, nothing, short
from loadcomp.units import Floats

# By the name of the curve: its title, the check that judges it, and what follows its unit.
_LOADS = {
    "shear_kn": ("Shear", "shear", ""),
    "bending_knm": ("Bending", "bending", ", hog up"),
    "torsion_knm": ("Torsion", "torsion", ""),
}


def shear(result: Result, width: int, height: int, at_m: float | None = None) -> list[Line]:
    return girder_curve(result, "shear_kn", (width, height), at_m)


def bending(result: Result, width: int, height: int, at_m: float | None = None) -> list[Line]:
    return girder_curve(result, "bending_knm", (width, height), at_m)


def girder_curve(
    result: Result, name: str, size: tuple[int, int], at_m: float | None = None, flooded: FloodedHold | None = None
) -> list[Line]:
    """`at_m` is a position to point out. With a flooded hold, it is that hold's curve in the flooded envelope."""
    ship, (heading, judged, sense) = result.detail.ship, _LOADS[name]
    girder = flooded.girder if flooded else result.detail.girder
    check = None if flooded else check_of(result, f"strength.{judged}")
    if girder is None or getattr(girder, name) is None:
        return nothing(heading, check.reason if check else "Her data can't give it.")
    x_m, load, unit = girder.x_m, getattr(girder, name), ship.axes.shown(name, 1.0)
    if name == "shear_kn" and girder.shear_corrected_kn is not None:
        load, sense = girder.shear_corrected_kn, ", corrected"
    units = ship.axes.force_unit if name == "shear_kn" else ship.axes.moment_unit
    title = [(f"{heading} ", "bold"), (units + sense, "faint")]
    if flooded:
        title.append((f"  {flooded.hold} flooded", "accent"))
    limits = "flooded" if flooded else result.limits
    bands = {scope: band for scope in ((limits,) if flooded else SCOPES) if (band := band_for(ship, scope, name))}
    every = np.concatenate([load, *(each for band in bands.values() for each in (band.lower, band.upper))]) * unit
    chart = Chart(*size, (x_m[0], x_m[-1]), (every.min(), every.max()))
    canvas, in_force = chart.canvas, bands.get(limits)

    area = canvas.between(chart.down(0.0), chart.down(_greatest_in_column(chart, x_m, load) * unit))
    canvas.paint(area, "load")
    if in_force:
        percent = _greatest_in_column(chart, x_m, in_force.percent(x_m, load))
        canvas.paint(area & (percent >= NEAR_PERCENT), "near-band")
        canvas.paint(area & (percent > 100), "fail-band")
    legend = []
    for scope in sorted(bands, key=lambda scope: scope == limits):
        ink, dots, sample = ("text", 1, "⠒⠒") if scope == limits else ("faint", 3, "⠂⠐")
        for limit in bands[scope].at(chart.x):
            chart.trace(chart.x, limit * unit, ink, dots)
        legend += [(f" {sample} ", ink), (scope, "faint")]
    if at_m is not None:
        chart.upright(at_m, "│", "accent")
    if check and check.status != "not-checked":
        title = [*title, (f"  {words.status(check)[0]} {words.value_and_limit(ship, check)[0]}", check_ink(check))]
    return chart.lines(title, legend, _frames(ship, chart), short)


def _greatest_in_column(chart: Chart, x_m: Floats, values: Floats) -> Floats:
    """So that no peak falls between two columns."""
    x_m, values = np.r_[chart.x, x_m], np.r_[np.interp(chart.x, x_m, values), values]
    column = np.clip(chart.across(x_m).astype(int), 0, len(chart.x) - 1)
    order = np.lexsort((np.abs(values), column))
    return values[order][np.r_[np.diff(column[order]) > 0, True]]


def _frames(ship: Ship, chart: Chart) -> list[tuple[float, str]]:
    """Round frame numbers, or else metres."""
    step = 50 if len(ship.frames.labels) > 2 * len(chart.x) else 20 if len(ship.frames.labels) > 60 else 10
    frames = zip(ship.frames.x_m.tolist(), ship.frames.labels, strict=True)
    if ticks := [(x_m, f"Fr {label}") for x_m, label in frames if label.isdecimal() and int(label) % step == 0]:
        return ticks
    quarters = np.linspace(0, ship.particulars.lbp_m, 5).tolist()
    return [(x_m, f"{words.shown(ship, 'x_m', x_m, 0)} m") for x_m in quarters]
