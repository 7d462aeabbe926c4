"""Reading between the rows of tables."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from loadcomp.units import Floats, Ints

# A value this close to a table's end is inside it: the difference is rounding.
ROUNDING = 1e-9


def bracket(knots: Floats, x: Floats) -> tuple[Ints, Ints, Floats]:
    """The knots either side of each x, and its fraction of the way: outside 0 to 1 beyond the ends."""
    if len(knots) == 1:
        only = np.zeros(np.shape(x), dtype=np.intp)
        return only, only, np.zeros(np.shape(x))
    lower = knots[1:-1].searchsorted(x, side="right")
    upper, start = lower + 1, knots.take(lower)
    return lower, upper, (x - start) / (knots.take(upper) - start)


def blend(lower: Floats, upper: Floats, fraction: Floats) -> Floats:
    return lower + (upper - lower) * fraction


def linear(knots: Floats, values: Floats, x: Floats) -> Floats:
    """Rows of `values` at each x, on straight lines that continue beyond the ends."""
    lower, upper, fraction = bracket(knots, x)
    return blend(values[lower], values[upper], fraction[..., None])


def known_runs(values: Floats) -> list[slice]:
    """The stretches between NaNs."""
    edges = np.flatnonzero(np.diff(np.r_[False, np.isfinite(values), False]))
    return [slice(start, stop) for start, stop in edges.reshape(-1, 2)]


def spline_weights(knots: Floats, x: Floats) -> Floats:
    """The matrix W for which `values @ W` is a cubic spline through (knots, values), read at x.

    The spline has no curvature at the first knot, as an odd function has none at zero, and its last
    interval is a parabola. SciPy would do this, but importing it takes longer than a whole check.
    """
    step = np.diff(knots)
    unit = np.eye(len(knots))
    system, bend = unit.copy(), np.zeros_like(unit)
    for i in range(1, len(knots) - 1):
        system[i, i - 1 : i + 2] = step[i - 1], 2 * (step[i - 1] + step[i]), step[i]
    bend[1:-1] = 6 * np.diff(np.diff(unit, axis=0) / step[:, None], axis=0)
    system[-1, -2] = -1
    curvature = np.linalg.solve(system, bend)
    lower, upper, fraction = bracket(knots, x)
    b = fraction[:, None]
    a = 1 - b
    sag = ((a**3 - a) * curvature[lower] + (b**3 - b) * curvature[upper]) * step[lower, None] ** 2 / 6
    return (a * unit[lower] + b * unit[upper] + sag).T


def halve(values: Floats) -> Floats:
    """Evenly spaced samples at half their spacing, by the cubic through each four neighbours."""
    finer = np.empty((*values.shape[:-1], 2 * values.shape[-1] - 1))
    finer[..., ::2] = values
    inner, outer = values[..., 1:-2] + values[..., 2:-1], values[..., :-3] + values[..., 3:]
    finer[..., 3:-3:2] = (9 * inner - outer) / 16
    finer[..., 1] = (3 * values[..., 0] + 6 * values[..., 1] - values[..., 2]) / 8
    finer[..., -2] = (3 * values[..., -1] + 6 * values[..., -2] - values[..., -3]) / 8
    return finer


@dataclass(frozen=True, eq=False)
class Sheets:
    """A booklet table: a sheet for each trim, with rows of values against a key such as draught.

    Sheets may have different keys. They are laid on the union of them, which changes no straight line.
    """

    trims_m: Floats
    keys: Floats
    values: Floats  # (key, trim, column)
    first_key: Floats  # of each sheet
    last_key: Floats

    @classmethod
    def from_rows(cls, trim_m: Floats, key: Floats, values: Floats) -> Self:
        trims_m, keys = np.unique(trim_m), np.unique(key)
        order = np.argsort(key)
        sheets = [order[trim_m[order] == trim] for trim in trims_m]
        laid = np.stack([linear(key[rows], values[rows], keys) for rows in sheets], axis=1)
        first, last = (key[[rows[end] for rows in sheets]] for end in (0, -1))
        return cls(trims_m, keys, laid, first, last)

    def on_every_sheet(self, key: Floats) -> Floats:
        """(condition, trim, column), whether or not a sheet reaches that far."""
        lower, upper, fraction = bracket(self.keys, key)
        return blend(self.values[lower], self.values[upper], fraction[:, None, None])

    @cached_property
    def _same_reach(self) -> bool:
        return bool(np.ptp(self.first_key) == np.ptp(self.last_key) == 0)

    def reach(self, trim_m: Floats) -> tuple[Floats, Floats]:
        """The least and the greatest key of the sheets that are read at each trim."""
        if self._same_reach:
            return np.full(len(trim_m), self.first_key[0]), np.full(len(trim_m), self.last_key[0])
        lower, upper, fraction = bracket(self.trims_m, trim_m)
        lower = np.where(np.abs(fraction - 1) < ROUNDING, upper, lower)
        upper = np.where(np.abs(fraction) < ROUNDING, lower, upper)
        return (
            np.maximum(self.first_key[lower], self.first_key[upper]),
            np.minimum(self.last_key[lower], self.last_key[upper]),
        )

    def extended(self, trim_m: Floats, key: Floats) -> Floats:
        """(condition, column), continued on straight lines beyond the table."""
        below, above, up = bracket(self.keys, key)
        if len(self.trims_m) == 1:
            return blend(self.values[below, 0], self.values[above, 0], up[:, None])
        lower, upper, across = bracket(self.trims_m, trim_m)
        sheets = np.array([lower, upper])
        on_lower, on_upper = blend(self.values[below, sheets], self.values[above, sheets], up[:, None])
        return blend(on_lower, on_upper, across[:, None])

    def at(self, trim_m: Floats, key: Floats) -> Floats:
        """(condition, column); NaN beyond the first and last rows. How far trim may stray is for the rules."""
        first, last = self.reach(trim_m)
        margin = ROUNDING * np.abs(last)
        inside = (key >= first - margin) & (key <= last + margin)
        return np.where(inside[:, None], self.extended(trim_m, key), np.nan)
