"""Curves drawn in Braille dots, for a terminal."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
from rich.text import Text

from loadcomp.interpolation import known_runs
from loadcomp.units import Floats

_BLANK = 0x2800
_DOT = np.array([[1, 8], [2, 16], [4, 32], [64, 128]])  # by row and column within a character
_LABEL_WIDTH, _WIDEST = 10, 110


class Line(NamedTuple):
    x: Floats
    y: Floats
    style: str = ""
    every: int = 1  # draw only each nth dot, so that lines differ without colour


def columns_in(width: int) -> int:
    return max(min(width, _WIDEST) - _LABEL_WIDTH - 1, 10)


def plot(lines: Sequence[Line], width: int, height: int, x_labels: Sequence[str], decimals: int = 0) -> Text:
    """Later lines are drawn over earlier ones, each broken at NaN. The labels are spread evenly under the plot."""
    columns = columns_in(width)
    all_x, all_y = (np.concatenate([line[axis] for line in lines]) for axis in (0, 1))
    low, high = np.nanmin(all_y, initial=0.0), np.nanmax(all_y, initial=0.0)
    y_scale = (4 * height - 1) / ((high - low) or 1.0)
    dots, styles = np.zeros((height, columns), dtype=int), np.full((height, columns), "", dtype=object)
    for line in (piece for whole in lines for piece in _pieces(whole)):
        x = (line.x - all_x.min()) * (2 * columns - 1) / (np.ptp(all_x) or 1.0)
        across, down = _dots(x, (high - line.y) * y_scale, line.every)
        np.bitwise_or.at(dots, (down // 4, across // 2), _DOT[down % 4, across % 2])
        styles[down // 4, across // 2] = line.style

    labels = {round(high * y_scale) // 4: 0.0, 0: high, height - 1: low}
    text = Text(no_wrap=True)
    for row in range(height):
        text.append(
            f"{labels[row]:z{_LABEL_WIDTH},.{decimals}f}┤" if row in labels else " " * _LABEL_WIDTH + "│", "dim"
        )
        for style, cells in groupby(zip(styles[row], dots[row], strict=True), key=lambda cell: cell[0]):
            text.append("".join(chr(_BLANK + dot) if dot else " " for _, dot in cells), style)
        text.append("\n")
    return text.append(" " * (_LABEL_WIDTH + 1) + _spread(x_labels, columns), "dim")


def _pieces(line: Line) -> list[Line]:
    return [line._replace(x=line.x[run], y=line.y[run]) for run in known_runs(line.y)]


def _dots(x: Floats, y: Floats, every: int) -> tuple[np.ndarray, np.ndarray]:
    along = np.r_[0.0, np.cumsum(np.maximum(np.abs(np.diff(x)), np.abs(np.diff(y))))]
    steps = np.arange(0, along[-1] + 1, every)
    return np.rint(np.interp(steps, along, x)).astype(int), np.rint(np.interp(steps, along, y)).astype(int)


def _spread(labels: Sequence[str], columns: int) -> str:
    row = ""
    for i, label in enumerate(labels):
        start = round(i * (columns - 1) / (len(labels) - 1) - len(label) / 2)
        row = row.ljust(min(start, columns - len(label))) + label
    return row
