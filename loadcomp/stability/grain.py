"""A shift of grain (International Grain Code, A 7 and B 1)."""

from typing import NamedTuple

import numpy as np

from loadcomp.loading.masses import Masses, grain_states
from loadcomp.ship.model import Ship
from loadcomp.stability.curve import GzCurves
from loadcomp.units import Floats

PARTLY_FILLED_FACTOR = 1.12
VOIDS_FACTOR = 1.06
LAST_HEEL_DEG = 40.0
_NEWTON_STEPS = 5


def heeling_moments_tm(ship: Ship, masses: Masses) -> Floats:
    """(condition, hold): volumetric heeling moment over stowage factor. NaN where the tables lack it."""
    holds, tables = ship.holds, ship.particulars.grain
    states = grain_states(ship, masses.loads, masses.fill)
    full_m4, partly_m4 = ship.compartments.when_full.grain_moment_m4, masses.stow.grain_moment_m4
    moments_m4 = (
        full_m4[holds.index] * (VOIDS_FACTOR if tables.voids_credited else 1.0),
        holds.figure("untrimmed_grain_moment_m4"),
        partly_m4[:, holds.index] * (1.0 if tables.factor_included else PARTLY_FILLED_FACTOR),
    )
    # The Code assumes voids even in a filled hold, so a moment of nothing is a gap in her tables.
    moment_m4 = np.select(states, [np.where(each > 0, each, np.nan) for each in moments_m4])
    return moment_m4 * masses.loads.density_t_m3[:, holds.index]


def lever_shape(heel_deg: Floats) -> Floats:
    """The heeling lever over λ0: a straight line, which is 0.8 at 40°."""
    return 1 - 0.2 * heel_deg / LAST_HEEL_DEG


class Shift(NamedTuple):
    """(condition, side)"""

    heel_deg: Floats
    last_deg: Floats
    residual_m_rad: Floats


def after_shift(curves: GzCurves, lambda_0_m: Floats, flooding_deg: Floats) -> Shift:
    """The residual area ends where GZ stands highest above the lever, at 40°, or at the flooding angle."""
    residual = curves.less(lambda_0_m[..., None] * lever_shape(curves.heel_deg))
    heel_deg = residual.balance_deg()
    from_deg = np.where(np.isinf(heel_deg), 0.0, heel_deg)
    last_deg = np.minimum(np.minimum(residual.highest(from_deg, np.inf)[0], LAST_HEEL_DEG), flooding_deg)
    return Shift(heel_deg, last_deg, np.where(np.isinf(heel_deg), 0.0, residual.area_m_rad(from_deg, last_deg)))


def permissible_lever_m(
    curves: GzCurves, most_heel_deg: Floats, least_area_m_rad: float, flooding_deg: Floats
) -> Floats:
    """(condition, side): the greatest λ0 that meets the limits on heel and on residual area."""
    scaled = GzCurves(curves.heel_deg, curves.gz_m / lever_shape(curves.heel_deg))
    lever_m = by_heel_m = np.maximum(scaled.highest(0.0, most_heel_deg)[1], 0.0)
    for _ in range(_NEWTON_STEPS):
        shift = after_shift(curves, lever_m, flooding_deg)
        if not (shift.residual_m_rad < least_area_m_rad).any() and lever_m is by_heel_m:
            break
        heel_deg = np.where(np.isinf(shift.heel_deg), 0.0, shift.heel_deg)
        # A higher lever takes a strip off the area, as long as the area is wide.
        strip_rad = np.radians(np.maximum(shift.last_deg - heel_deg, 1.0)) * lever_shape(
            (shift.last_deg + heel_deg) / 2
        )
        lever_m = np.clip(lever_m + (shift.residual_m_rad - least_area_m_rad) / strip_rad, 0.0, by_heel_m)
    return lever_m
