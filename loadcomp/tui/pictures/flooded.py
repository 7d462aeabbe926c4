"""The flooded ship in profile, plan and section, and the GZ curve that is left to her."""

import numpy as np

from loadcomp.flooding.views import Outline, View
from loadcomp.operations.damage.flood import Flooded
from loadcomp.report.damage.flood import residual_curve
from loadcomp.tui.lines import Line, spread
from loadcomp.tui.pictures.canvas import Canvas
from loadcomp.tui.pictures.chart import Chart, nothing
from loadcomp.units import Bools, Floats

_CELL_HEIGHT = 2.0  # in widths of a cell
_MARGIN = 3
_MOST_STRETCH = 2.2


class _Scene:
    """A view fitted to a canvas. Heights are stretched to fill it, unless it must be to scale."""

    def __init__(self, view: View, width: int, height: int, *, to_scale: bool = False) -> None:
        self.view, self.canvas = view, Canvas(max(width, 4 * _MARGIN), max(height, 1))
        points_m = np.concatenate(view.hull)
        self._middle_m, size_m = (points_m.min(axis=0) + points_m.max(axis=0)) / 2, np.ptp(points_m, axis=0)
        per_m = np.array([self.canvas.width - 2 * _MARGIN, self.canvas.height - 0.25]) / size_m
        per_m[1] = min(per_m[1], _MOST_STRETCH * per_m[0] / _CELL_HEIGHT)
        if to_scale:
            per_m = min(per_m[0], per_m[1] * _CELL_HEIGHT) / np.array([1, _CELL_HEIGHT])
        self._per_m = per_m * [1, -1]

    def cells(self, points_m: Floats) -> Floats:
        middle: Floats = np.array([self.canvas.width, self.canvas.height]) / 2
        return middle + (points_m - self._middle_m) * self._per_m

    def inside(self, outline: Outline) -> Bools:
        """Whatever has an odd number of edges above it."""
        canvas = self.canvas
        crossings = np.zeros((len(canvas.down) + 1, canvas.width), int)
        for ring in map(self.cells, outline):
            edge, column = np.nonzero((ring[:-1, :1] < canvas.across) != (ring[1:, :1] < canvas.across))
            a, b = ring[edge], ring[edge + 1]
            down = a[:, 1] + (b[:, 1] - a[:, 1]) * (canvas.across[column] - a[:, 0]) / (b[:, 0] - a[:, 0])
            np.add.at(crossings, (np.searchsorted(canvas.down[:, 0], down), column), 1)
        odd: Bools = crossings.cumsum(axis=0)[:-1] % 2 == 1
        return odd

    def paint_sea(self) -> None:
        for line in map(self.cells, self.view.waterline):
            surface = np.polyval(np.polyfit(line[:, 0], line[:, 1], 1), self.canvas.across)
            self.canvas.paint(self.canvas.down > surface, "sea")

    def lines(self, chosen: Outline | None = None) -> list[Line]:
        canvas, hull = self.canvas, self.inside(self.view.hull)
        canvas.paint(hull, "hull")
        canvas.paint(hull & self.inside(chosen or []), "load")
        areas = {name: self.inside(outline) for name, outline in self.view.flooded.items()}
        for area in areas.values():
            canvas.paint(area, "fail-band")
        for line in map(self.cells, self.view.waterline):
            canvas.trace(line[:, 0], line[:, 1], "waterline")
        written = np.zeros((canvas.height, canvas.width), bool)
        for name, area in areas.items():
            rows, columns = np.nonzero(area)
            if len(rows) and np.ptp(columns) + 1 >= len(name):
                row, left = int(np.median(canvas.down[rows])), max(round(np.median(columns) - len(name) / 2 + 0.5), 0)
                if not written[row, max(left - 1, 0) : left + len(name) + 1].any():
                    written[row, left : left + len(name)] = True
                    canvas.write(left, row, name, "bold white")
        return canvas.lines()


def _titled(title: str, aside: str, lines: list[Line], width: int) -> list[Line]:
    return [spread([(f" {title} ", "bold"), (aside, "faint")], [], width), *lines]


def profile(view: View, width: int, height: int, chosen: Outline | None = None) -> list[Line]:
    scene = _Scene(view, width, height - 1)
    scene.paint_sea()
    aside = "bow to the right; red is flooded" if view.waterline else "she has no waterline"
    return _titled("Profile", aside, scene.lines(chosen), width)


def plan(view: View, width: int, height: int, chosen: Outline | None = None) -> list[Line]:
    return _titled("Plan", "port side up", _Scene(view, width, height - 1).lines(chosen), width)


def section(view: View, heel_deg: float, place: str, width: int, height: int) -> list[Line]:
    """To scale and heeled, so that the water is level."""
    if not view.hull:
        return nothing("Section", f"There is no hull at {place}.")
    cos, sin = np.cos(np.radians(heel_deg)), np.sin(np.radians(heel_deg))

    def heeled(outline: Outline) -> Outline:
        return [line @ np.array([[cos, -sin], [sin, cos]]) for line in outline]

    flooded = {name: heeled(outline) for name, outline in view.flooded.items()}
    scene = _Scene(View(heeled(view.hull), [], flooded, heeled(view.waterline)), width, height - 1, to_scale=True)
    scene.paint_sea()
    scene.canvas.write(1, 0, "P", "faint")
    scene.canvas.write(scene.canvas.width - 2, 0, "S", "faint")
    return _titled(place, "looking forward", scene.lines(), width)


def residual_gz(now: Flooded, after: Flooded | None, width: int, height: int) -> list[Line]:
    """Towards her low side. The curve after a move is a line over it."""
    if not now.result.gz:
        return nothing("GZ", f"There is no curve: she {now.survival.final.fate}.")
    side, heel_deg, gz_m = residual_curve(now)
    moved_m = after.survival.final.curve.towards(now.survival.final.curve.low_side) if after else gz_m
    drawn = heel_deg >= -10
    highest_m = float(np.nanmax(np.r_[gz_m[drawn], moved_m[drawn], 0.2]))
    lowest_m = max(float(np.nanmin(np.r_[gz_m[drawn], 0.0])), -highest_m / 2)
    chart = Chart(width, height, (-10, heel_deg[-1]), (lowest_m, highest_m))
    canvas, lever_m = chart.canvas, np.interp(chart.x, heel_deg, gz_m)
    area = canvas.between(chart.down(0.0), chart.down(lever_m))
    canvas.paint(area, "load-soft")
    legend: Line = []
    for each in now.survival.sides[:1]:
        rest_deg = each.side * each.heel_deg
        canvas.paint(area & (chart.x >= rest_deg) & (chart.x <= rest_deg + each.range_deg), "load")
        if each.flooding_opening:
            chart.upright(each.flooding_deg, "┊", "fail")
            legend += [(" ┊ ", "fail"), (f"floods {each.flooding_deg:.0f}°", "faint")]
    if after:
        chart.trace(heel_deg[drawn], moved_m[drawn], "near")
        legend += [(" ⠒⠒ ", "near"), ("moved", "faint")]
    ticks = [(float(each), f"{each}°") for each in range(0, 61, 10)]
    return chart.lines([("GZ ", "bold"), (f"m, to {side}", "faint")], legend, ticks, lambda lever: f"{lever:z.3g}")
