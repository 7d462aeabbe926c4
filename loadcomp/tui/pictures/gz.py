"""The GZ curve of the side she leans to, with the flooding angle, the wind's levers and the areas."""

import numpy as np

from loadcomp.rules.detail import WindAreas
from loadcomp.rules.result import Result
from loadcomp.tui.lines import Line
from loadcomp.tui.pictures.chart import Chart, nothing
from loadcomp.units import Floats

_ROOMY = 70
_LEAST_RANGE_DEG, _PAST_VANISHING_DEG = 45.0, 5.0


def gz_curve(result: Result, width: int, height: int) -> list[Line]:
    curve = result.detail.worse_side
    if curve is None:
        return nothing("GZ", "There is no curve: see the Checks tab.")
    wind, known = curve.wind, np.isfinite(curve.gz_m)
    first_deg = min(wind.windward_deg - 2, 0.0) if wind else 0.0
    last_deg = curve.heel_deg[curve.gz_m > 0].max(initial=_LEAST_RANGE_DEG) + _PAST_VANISHING_DEG
    drawn = known & (curve.heel_deg >= first_deg) & (curve.heel_deg <= last_deg)
    heel_deg, gz_m = (each[drawn] for each in (curve.heel_deg, curve.gz_m))
    if len(heel_deg) < 2:
        return nothing("GZ", "There is no curve: see the Checks tab.")
    highest_m = max(gz_m.max(), wind.gust_lever_m if wind else 0.0, 0.2)
    # A capsized ship's levers would squeeze out the part that matters.
    lowest_m = max(gz_m.min(), min(gz_m[0], -highest_m / 2))
    chart = Chart(width, height, (heel_deg[0], heel_deg[-1]), (lowest_m, highest_m))
    canvas, lever_m = chart.canvas, np.interp(chart.x, heel_deg, gz_m)

    area = canvas.between(chart.down(0.0), chart.down(lever_m))
    canvas.paint(area, "load-soft")
    flooding_deg = np.inf if curve.flooding_deg is None else curve.flooding_deg
    canvas.paint(area & (chart.x > 0) & (chart.x <= flooding_deg) & (lever_m > 0), "load")
    legend: Line = []
    if wind:
        _wind(chart, wind, lever_m)
        legend += [(" ⠒⠒ ", "near"), ("gust", "faint"), (" ⠂⠐ ", "near"), ("wind", "faint")]
    if flooding_deg <= heel_deg[-1]:
        chart.upright(flooding_deg, "┊", "fail")
    if curve.flooding_deg is not None:
        legend += [(" ┊ ", "fail"), (f"floods {curve.flooding_deg:.0f}°", "faint")]
    title = [("GZ ", "bold"), (f"m, to {curve.side}", "faint")]
    ticks = [(float(each), f"{each}°") for each in range(-60, 91, 10 if width >= _ROOMY else 20)]
    return chart.lines(title, legend, ticks, lambda lever: f"{lever:z.3g}")


def _wind(chart: Chart, wind: WindAreas, lever_m: Floats) -> None:
    for level_m, dots in ((wind.gust_lever_m, 1), (wind.steady_lever_m, 3)):
        # Where the curve shares its row the line gives way, as a cell has room for only one of them.
        clear = np.flatnonzero(chart.down(lever_m) < np.floor(chart.down(level_m)))
        under = chart.x[clear[0] : clear[-1] + 1] if len(clear) else chart.x[:0]
        chart.trace(under, np.full(len(under), level_m), "near", dots)
        chart.trace(chart.x, np.full(len(chart.x), level_m), "near", dots, behind=True)
    area = chart.canvas.between(chart.down(wind.gust_lever_m), chart.down(lever_m))
    areas = ("a", "hold", wind.windward_deg, wind.gust_deg, 0.3), ("b", "reserve", wind.gust_deg, wind.last_deg, 0.7)
    for name, ink, from_deg, to_deg, share in areas:
        if to_deg > from_deg:
            chart.canvas.paint(area & (chart.x >= from_deg) & (chart.x <= to_deg), ink)
            at_deg = from_deg + share * (to_deg - from_deg)
            chart.mark(at_deg, (float(np.interp(at_deg, chart.x, lever_m)) + wind.gust_lever_m) / 2, name, "bold")
