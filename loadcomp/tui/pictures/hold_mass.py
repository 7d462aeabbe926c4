"""A hold's mass curves, with the present point."""

import numpy as np

from loadcomp.report.words import figure
from loadcomp.rules.detail import HoldMass
from loadcomp.rules.result import Result
from loadcomp.tui.lines import Line
from loadcomp.tui.pictures.chart import Chart, short


def standing(result: Result, hold: HoldMass) -> tuple[str, str]:
    """Where the point lies, in a word, and its ink."""
    if not hold.applies:
        return "ballasted", "faint"
    if hold.least_t is None or hold.most_t is None:
        return "? unknown", "bold near"
    if round(hold.mass_t - hold.most_t, 6) > 0:
        return "✖ too much", "bold fail"
    if round(hold.least_t - hold.mass_t, 6) > 0:
        return "✖ too little", "bold fail"
    return ("? extrapolated", "bold near") if result.extrapolated else ("✔ within", "pass")


def mass_curves(result: Result, hold: HoldMass, width: int, height: int) -> list[Line]:
    ship, curves = result.detail.ship, {"sea": hold.sea, "harbour": hold.harbour}
    draughts_m = np.r_[hold.sea.draught_m, hold.harbour.draught_m, hold.draught_m or hold.sea.draught_m[0]]
    most_t = max(hold.mass_t, *(curve.min_max_t.max() for curve in curves.values()))
    chart = Chart(width, height, (draughts_m.min(), 1.04 * draughts_m.max()), (0.0, 1.05 * most_t))
    chart.canvas.paint(chart.canvas.between(*map(chart.down, curves[result.limits].at(chart.x))), "load-soft")
    other = "harbour" if result.limits == "sea" else "sea"
    for limit_t in curves[other].at(chart.x):
        chart.trace(chart.x, limit_t, "faint", 3, behind=True)
    word, ink = standing(result, hold)
    if hold.draught_m is not None:
        chart.mark(hold.draught_m, hold.mass_t, "●", f"bold {ink}")
    title = [(f"{hold.name} ", "bold"), ("t against draught  ", "faint"), (f"● {figure(hold.mass_t, 0)} t {word}", ink)]
    legend = [("██ ", "load-soft"), (result.limits, "faint"), (f" ⠂⠐ {other}", "faint")]
    ticks = [(ship.axes.to_standard("draught_m", float(each)), f"{each} m") for each in range(0, 40, 2)]
    return chart.lines(title, legend, ticks, short)
