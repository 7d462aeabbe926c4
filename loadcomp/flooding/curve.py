"""A flooded ship's righting lever and waterplane at every heel, from a few exact positions."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from loadcomp.geometry.solid import level_axes
from loadcomp.units import Floats

REACH_DEG = 60
STEP_DEG = 0.25
HEELS_DEG = np.arange(-REACH_DEG, REACH_DEG + STEP_DEG, STEP_DEG)
EVERY_DEGREE = np.arange(-REACH_DEG, REACH_DEG + 1.0)
UPRIGHT = len(HEELS_DEG) // 2
# Lets a curve that starts a rounding error above zero cross it.
_LEVEL_M = 1e-7
# A hump of GZ no higher than this does not hold her, if there is a balance beyond it.
_RIPPLE_M = 1e-3


class Waterplane(NamedTuple):
    heel_deg: float
    trim_rad: float
    level_m: float  # of the water, above the ship's origin

    @property
    def axes(self) -> Floats:
        return level_axes(np.radians(self.heel_deg), self.trim_rad)

    def heights_m(self, points_m: Floats) -> Floats:
        """Of points (n, 3) above the water."""
        return points_m @ self.axes[2] - self.level_m

    def draught_m(self, x_m: float) -> float:
        """On the centreline, along the ship's own vertical."""
        up = self.axes[2]
        return float((self.level_m - x_m * up[0]) / up[2])


@dataclass(frozen=True, eq=False)
class Curve:
    """At HEELS_DEG; NaN where she finds no trim, or was not floated. GZ is positive where it turns her to port."""

    gz_m: Floats
    trim_rad: Floats
    level_m: Floats

    @classmethod
    def through(cls, heels_deg: Floats, figures: Floats) -> "Curve":
        """Cubics through GZ, trim and level, (3, heel), as far from upright as they are all known."""
        unknown_deg = heels_deg[np.isnan(figures).any(axis=0)]
        port_deg, starboard_deg = unknown_deg[unknown_deg <= 0], unknown_deg[unknown_deg >= 0]
        known = (heels_deg > port_deg.max(initial=-np.inf)) & (heels_deg < starboard_deg.min(initial=np.inf))
        if known.sum() < 3:
            return cls(*np.full((3, len(HEELS_DEG)), np.nan))
        return cls(*figures[:, known] @ _cubics(tuple(heels_deg[known])))

    def less(self, lever_m: Floats | float) -> "Curve":
        """With a lever that heels her to starboard."""
        return Curve(self.gz_m - lever_m, self.trim_rad, self.level_m)

    def towards(self, side: int) -> Floats:
        """GZ with heel towards one side positive: +1 is starboard, −1 port."""
        return side * self.gz_m[::side]

    @property
    def low_side(self) -> int:
        """The side she falls to from upright; starboard if she is in balance."""
        return -1 if self.gz_m[UPRIGHT] > _LEVEL_M else 1

    def rest_deg(self, side: int) -> float | None:
        """The first heel to this side at which she lies in stable balance, if there is one."""
        gz_m = self.towards(side)[UPRIGHT:]
        rises = np.flatnonzero((gz_m[:-1] <= _LEVEL_M) & (gz_m[1:] > _LEVEL_M))
        if not len(rises):
            return None
        i = next((i for i, then in pairwise(rises) if gz_m[i:then].max() > _RIPPLE_M), rises[-1])
        return float(side * STEP_DEG * (i + max(gz_m[i] / (gz_m[i] - gz_m[i + 1]), 0.0))) + 0.0

    def at(self, heel_deg: float) -> Waterplane:
        trim_rad, level_m = (float(np.interp(heel_deg, HEELS_DEG, each)) for each in (self.trim_rad, self.level_m))
        return Waterplane(heel_deg, trim_rad, level_m)

    def immersion_deg(self, points_m: Floats, from_deg: float, side: int) -> Floats:
        """For each point, the heel towards `side` at which it first goes under; inf if it stays dry."""
        if not len(points_m):
            return np.empty(0)
        heels_deg = np.append(from_deg, side * HEELS_DEG[side * from_deg < HEELS_DEG])
        trim_rad, level_m = (np.interp(heels_deg, HEELS_DEG, each) for each in (self.trim_rad, self.level_m))
        up = level_axes(np.radians(heels_deg), trim_rad)[:, 2]
        return first_zero(side * heels_deg, up @ points_m.T - level_m[:, None])


def first_zero(x: Floats, y: Floats) -> Floats:
    """Where each column of y first falls to zero; inf if it never does."""
    down, each = y <= 0, np.arange(y.shape[1])
    after = down.argmax(axis=0)
    before = np.maximum(after - 1, 0)
    drop = np.where(after > 0, y[before, each] - y[after, each], np.inf)
    return np.where(down.any(axis=0), x[before] + (x[after] - x[before]) * y[before, each] / drop, np.inf)


def _slopes(x: Floats) -> Floats:
    """The weight of each point in the slope at each: that of the quartic through it and its neighbours.

    A parabola would not do. GZ starts as a cubic, and a loll between two points would be taken for upright.
    """
    count, each = min(len(x), 5), np.arange(len(x))[:, None]
    near = np.clip(each - 2, 0, len(x) - count) + np.arange(count)
    weights = np.zeros((len(x), len(x)))
    weights[near, each] = np.linalg.inv((x[near] - x[each])[..., None] ** np.arange(count))[:, 1]
    return weights


@lru_cache(maxsize=64)
def _cubics(heels_deg: tuple[float, ...]) -> Floats:
    """Hermite's, as the weight of each of these heels at each of HEELS_DEG."""
    x, y = np.array(heels_deg), np.eye(len(heels_deg))
    slope = _slopes(x)
    i = np.clip(np.searchsorted(x, HEELS_DEG) - 1, 0, len(x) - 2)
    span = x[i + 1] - x[i]
    t = np.where((x[0] <= HEELS_DEG) & (x[-1] >= HEELS_DEG), (HEELS_DEG - x[i]) / span, np.nan)
    rise = y[:, i + 1] - y[:, i]
    bow = (1 - t) * (slope[:, i] * span - rise) - t * (slope[:, i + 1] * span - rise)
    return y[:, i] + t * rise + t * (1 - t) * bow
