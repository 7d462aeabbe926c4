"""A canvas with scales, a title above and ticks below."""

import math
from collections.abc import Callable, Iterable
from typing import TypeVar

import numpy as np

from loadcomp.tui.lines import Line, length, spread
from loadcomp.tui.pictures.canvas import Canvas
from loadcomp.units import Floats

Figure = TypeVar("Figure", float, Floats)

MARGIN = 7
LEAST_SIZE = 24, 4


class Chart:
    """Zero lies on the edge between two rows, so that an area on either side of it is drawn cleanly."""

    def __init__(self, width: int, height: int, x_range: tuple[float, float], y_range: tuple[float, float]) -> None:
        self._width = max(width, LEAST_SIZE[0])
        self.canvas = Canvas(self._width - MARGIN - 1, max(height, LEAST_SIZE[1]) - 2)
        self._x_range, rows = x_range, self.canvas.height
        low, high = min(y_range[0], 0.0), max(y_range[1], 1e-9)
        self._zero = min(max(round(rows * high / (high - low)), 1), rows - (low < 0))
        self._per_row = 1.02 * max(high / self._zero, -low / max(rows - self._zero, 1))
        self.x: Floats = np.interp(self.canvas.across, (0, self.canvas.width), x_range)

    def across(self, x: Figure) -> Figure:
        return (x - self._x_range[0]) * self.canvas.width / (self._x_range[1] - self._x_range[0])

    def down(self, y: Figure) -> Figure:
        return self._zero - y / self._per_row

    def trace(self, x: Floats, y: Floats, ink: str, every: int = 1, *, behind: bool = False) -> None:
        self.canvas.trace(self.across(x), self.down(y), ink, every, behind=behind)

    def upright(self, x: float, glyph: str, ink: str) -> None:
        for row in range(self.canvas.height):
            self.canvas.write(min(self.across(x), self.canvas.width - 1), row, glyph, ink)

    def mark(self, x: float, y: float, text: str, ink: str) -> None:
        """Centred on a point, but kept whole."""
        column = min(max(self.across(x) - (len(text) - 1) / 2, 0), self.canvas.width - len(text))
        self.canvas.write(column, min(max(self.down(y), 0), self.canvas.height - 1), text, ink)

    def lines(
        self, title: Line, legend: Line, ticks: Iterable[tuple[float, str]], label: Callable[[float], str]
    ) -> list[Line]:
        fits = length(title) + length(legend) + 3 <= self._width
        lines = [spread([(" ", ""), *title], [*legend, (" ", "")] if fits else [], self._width)]
        rows = self.canvas.height
        step = _round_step(self._per_row * max(min(2.0, rows / 5), rows / 6))
        values = step * np.arange(-rows, rows + 1)
        labels = {math.ceil(self.down(y) - 1e-9) - 1: label(y) for y in values.tolist()}
        for row, line in enumerate(self.canvas.lines()):
            lines.append(
                [(f"{labels.get(row, ''):>{MARGIN - 1}}", "faint"), ("┤" if row in labels else "│", "rule"), *line]
            )
        return [*lines, [(self._ticks(ticks), "faint")]]

    def _ticks(self, ticks: Iterable[tuple[float, str]]) -> str:
        row = ""
        for x, text in ticks:
            start = MARGIN + round(self.across(x) - len(text) / 2)
            if len(row) < start <= self._width - len(text) and self._x_range[0] <= x <= self._x_range[1]:
                row = row.ljust(start) + text + " "
        return row.rstrip()


def _round_step(least: float) -> float:
    power = 10 ** math.floor(math.log10(least))
    return next(power * each for each in (1, 2, 5, 10) if power * each >= least)


def short(value: float) -> str:
    """2.5M, 80k, 300"""
    size, suffix = (1e6, "M") if abs(value) >= 1e6 else (1e3, "k") if abs(value) >= 1e3 else (1, "")
    return f"{value / size:z.3g}{suffix}"


def nothing(title: str, why: str) -> list[Line]:
    return [[(f" {title}", "bold")], [(f" {why}", "faint")]]
