"""A chart as a drawing: scales, grid, lines and legend."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from loadcomp.interpolation import known_runs
from loadcomp.report.paper.blocks import Chart, Drawing, Label, Series, Shape
from loadcomp.report.words import figure
from loadcomp.units import Floats

LEFT_MM, RIGHT_MM = 16.0, 4.0
_BOTTOM_MM, _LINE_MM, _LETTER_MM = 9.0, 4.0, 1.25


def drawing_of(chart: Chart, width_mm: float) -> Drawing:
    legend = _legend_rows([each for each in chart.series if each.name], width_mm)
    right_mm, top_mm = width_mm - RIGHT_MM, chart.height_mm - _LINE_MM - 1
    below_mm = _LINE_MM * len(legend)
    top_mm, bottom_mm = top_mm + below_mm, _BOTTOM_MM + below_mm
    x_range = _span([each.x for each in chart.series])
    x_ticks = [tick for tick in round_ticks(*x_range, most=round(width_mm / 15)) if x_range[0] <= tick[0] <= x_range[1]]
    y_ticks = round_ticks(*_span([each.y for each in chart.series]), most=round(chart.height_mm / 8))

    def across(x: Floats) -> Floats:
        return np.interp(x, x_range, (LEFT_MM, right_mm))

    def up(y: Floats) -> Floats:
        return np.interp(y, (y_ticks[0][0], y_ticks[-1][0]), (bottom_mm, top_mm))

    shapes, labels = [], [Label(0, top_mm + _LINE_MM - 0.5, chart.y_title, "left")]
    labels.append(Label((LEFT_MM + right_mm) / 2, bottom_mm - 6.5, chart.x_title))
    for x, text in x_ticks:
        x_mm = float(across(np.array(x)))
        shapes.append(Shape([(x_mm, bottom_mm), (x_mm, top_mm)], "grid"))
        labels.append(Label(x_mm, bottom_mm - 2.5, text))
    for y, text in y_ticks:
        y_mm = float(up(np.array(y)))
        shapes.append(Shape([(LEFT_MM, y_mm), (right_mm, y_mm)], "grid" if y else "thin"))
        labels.append(Label(LEFT_MM - 1.5, y_mm, text, "right"))
    for each in sorted(chart.series, key=lambda series: series.fill == "none"):
        shapes += _pieces(each, across(np.asarray(each.x, float)), up(np.asarray(each.y, float)))
    corners = [(LEFT_MM, bottom_mm), (right_mm, bottom_mm), (right_mm, top_mm), (LEFT_MM, top_mm)]
    shapes.append(Shape([*corners, corners[0]], "thin"))
    for i, row in enumerate(legend):
        y_mm = below_mm - _LINE_MM * (i + 0.5)
        shapes += [_sample(each, x_mm, y_mm) for x_mm, each in row]
        labels += [Label(x_mm + 8.5, y_mm, each.name, "left") for x_mm, each in row]
    return Drawing(width_mm, chart.height_mm + below_mm, shapes, labels)


def round_ticks(low: float, high: float, most: int) -> list[tuple[float, str]]:
    """Round figures that reach from below `low` to above `high`."""
    least = (high - low) / max(most, 2)
    power = math.floor(math.log10(least))
    step = next(each * 10.0**power for each in (1, 2, 5, 10) if each * 10.0**power >= least)
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    counts = range(math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6) + 1)
    return [(count * step, figure(count * step, decimals)) for count in counts]


def _span(columns: Sequence[Sequence[float] | Floats]) -> tuple[float, float]:
    values = np.concatenate([np.empty(0), *(np.asarray(column, float) for column in columns)])
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    return (low, high) if high - low > 1e-9 * max(abs(high), 1.0) else (low - 1, high + 1)


def _pieces(series: Series, x_mm: Floats, y_mm: Floats) -> Iterator[Shape]:
    if len(x_mm) == 1 and np.isfinite(x_mm + y_mm).all():
        yield _dot(float(x_mm[0]), float(y_mm[0]))
        return
    for piece in known_runs(x_mm + y_mm):
        yield Shape(list(zip(x_mm[piece].tolist(), y_mm[piece].tolist(), strict=True)), series.stroke, series.fill)


def _dot(x_mm: float, y_mm: float) -> Shape:
    turn = np.linspace(0, 2 * np.pi, 17)
    return Shape([(x_mm + 1.1 * math.cos(angle), y_mm + 1.1 * math.sin(angle)) for angle in turn], "thin", "black")


def _legend_rows(named: Sequence[Series], width_mm: float) -> list[list[tuple[float, Series]]]:
    rows: list[list[tuple[float, Series]]] = []
    start_mm, used_mm = (LEFT_MM if width_mm > 100 else 4.0), math.inf
    for each in named:
        needed_mm = 12 + _LETTER_MM * len(each.name)
        if used_mm + needed_mm > width_mm:
            rows.append([])
            used_mm = start_mm
        rows[-1].append((used_mm, each))
        used_mm += needed_mm
    return rows


def _sample(series: Series, x_mm: float, y_mm: float) -> Shape:
    if len(series.x) == 1:
        return _dot(x_mm + 5.5, y_mm)
    if series.fill == "none":
        return Shape([(x_mm, y_mm), (x_mm + 7, y_mm)], series.stroke)
    box = [(x_mm, y_mm - 1.2), (x_mm + 7, y_mm - 1.2), (x_mm + 7, y_mm + 1.2), (x_mm, y_mm + 1.2)]
    return Shape(box, "thin", series.fill)
