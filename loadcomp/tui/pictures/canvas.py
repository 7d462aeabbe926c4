"""A surface of character cells: areas in eighths of a cell, lines in Braille dots, and words on top."""

from itertools import groupby
from operator import itemgetter

import numpy as np
from rich.cells import cell_len

from loadcomp.interpolation import known_runs
from loadcomp.tui.lines import Line
from loadcomp.units import Bools, Floats

_EIGHTHS = 8
_BLOCKS = " ▁▂▃▄▅▆▇ "
_BRAILLE = 0x2800
_DOT = np.array([[1, 8], [2, 16], [4, 32], [64, 128]])  # by row and column within a cell


class Canvas:
    """Positions are in cells from the top left, with fractions. Whatever falls outside is left out."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.across: Floats = np.arange(width, dtype=np.float64) + 0.5
        self.down = (np.arange(height * _EIGHTHS)[:, None] + 0.5) / _EIGHTHS
        self._inks = {"ground": 0}
        self._areas = np.zeros((height * _EIGHTHS, width), dtype=np.uint8)
        self._dots = np.zeros((height, width), dtype=int)
        self._glyphs: dict[tuple[int, int], tuple[str, str, bool]] = {}

    def between(self, one: Floats | float, other: Floats | float) -> Bools:
        """The area between two heights, which may differ from column to column."""
        return (self.down >= np.minimum(one, other)) & (self.down < np.maximum(one, other))

    def columns(self, left: float, right: float) -> Bools:
        return (self.across >= left) & (self.across < right)

    def paint(self, area: Bools, ink: str) -> None:
        np.copyto(self._areas, self._inks.setdefault(ink, len(self._inks)), where=area)

    def trace(self, across: Floats, down: Floats, ink: str, every: int = 1, *, behind: bool = False) -> None:
        """A line of each nth dot, broken where a point is unknown. If `behind`, it gives way to words and edges."""
        for run in known_runs(across + down):
            self._stroke(2 * across[run], 4 * np.clip(down[run], -1, self.height + 1), ink, every, behind)

    def _stroke(self, x: Floats, y: Floats, ink: str, every: int, behind: bool) -> None:
        along = np.r_[0.0, np.cumsum(np.maximum(np.abs(np.diff(x)), np.abs(np.diff(y))))]
        steps = np.arange(0, along[-1] + 0.5, every)
        i, j = (np.floor(np.interp(steps, along, each)).astype(np.intp) for each in (y, x))
        inside = (j >= 0) & (j < 2 * self.width) & (i >= 0) & (i < 4 * self.height)
        i, j = i[inside], j[inside]
        np.bitwise_or.at(self._dots, (i // 4, j // 2), _DOT[i % 4, j % 2])
        for cell in zip((i // 4).tolist(), (j // 2).tolist(), strict=True):
            if not (behind and cell in self._glyphs):
                self._glyphs[cell] = chr(_BRAILLE + self._dots[cell]), ink, behind

    def write(self, column: float, row: float, text: str, ink: str = "", *, behind: bool = False) -> None:
        for i, character in enumerate(text):
            self._glyphs[int(row), int(column) + i] = character if cell_len(character) == 1 else "?", ink, behind

    def lines(self) -> list[Line]:
        names, lines = list(self._inks), []
        for row, columns in enumerate(zip(*self._two_inks_a_cell(), strict=True)):
            cells = []
            for column, (upper, lower, eighths) in enumerate(zip(*columns, strict=True)):
                glyph = self._glyphs.get((row, column))
                if glyph and not (glyph[2] and upper != lower):
                    cells.append((glyph[0], f"on {names[lower if eighths > 4 else upper]} {glyph[1]}"))
                elif upper == lower:
                    cells.append((" ", f"on {names[upper]}"))
                else:
                    cells.append((_BLOCKS[eighths], f"{names[lower]} on {names[upper]}"))
            lines.append([("".join(text for text, _ in run), ink) for ink, run in groupby(cells, itemgetter(1))])
        return lines

    def _two_inks_a_cell(self) -> tuple[list[list[int]], ...]:
        """A cell has two colours: its upper ink, its lower ink and the lower one's eighths, with the least error."""
        cells = self._areas.reshape(self.height, _EIGHTHS, self.width).transpose(0, 2, 1)
        upper, lower, eighths = cells[..., 0].copy(), cells[..., 0].copy(), np.zeros(cells.shape[:2], dtype=int)
        mixed = (cells != cells[..., :1]).any(axis=-1)
        counts = (cells[mixed][..., None] == np.arange(len(self._inks))).cumsum(axis=1)
        above, below = counts[:, :-1], counts[:, -1:] - counts[:, :-1]
        split = (above.max(axis=-1) + below.max(axis=-1)).argmax(axis=-1)
        at = np.arange(len(split)), split
        upper[mixed], lower[mixed], eighths[mixed] = above[at].argmax(-1), below[at].argmax(-1), _EIGHTHS - 1 - split
        return upper.tolist(), lower.tolist(), eighths.tolist()
