"""Soundings depend on trim and heel, which depend on what was sounded. The two are solved together."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from loadcomp.loading.condition import Condition
from loadcomp.loading.loads import Loads, loads_on_even_keel
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.finding import Figures, Finding, Remark, gap, named
from loadcomp.rules.tables import TOLERATED_BEYOND
from loadcomp.ship.model import Ship
from loadcomp.units import Bools, Floats

# How far beyond its heel corrections a table still holds. One without any holds this far from upright.
TOLERATED_HEEL_DEG = 1.0
_SETTLED_T = 1e-3
_MOST_ROUNDS = 40


def loads_of(ship: Ship, conditions: Sequence[Condition]) -> Loads:
    """What is aboard in each condition. Raises InputError for anything that can't be aboard this ship."""
    loads = loads_on_even_keel(ship, conditions)
    if np.isnan(loads.sounding_m).all():
        return loads
    for _ in range(_MOST_ROUNDS):
        change_t = _as_sounded_t(Calculation(ship, loads)) - loads.mass_t
        unsettled = np.abs(change_t).max(axis=1, keepdims=True) > _SETTLED_T
        if not unsettled.any():
            break
        # Half steps, because the tanks of a tender ship can throw her from one list to the other.
        loads = replace(loads, mass_t=loads.mass_t + unsettled * change_t / 2)
    return loads


def _as_sounded_t(calc: Calculation) -> Floats:
    loads, mass_t = calc.loads, calc.loads.mass_t.copy()
    trim_m, heel_deg = (np.where(np.isfinite(each), each, 0.0) for each in (calc.upright.trim_m, calc.heel_deg))
    for row, tank in np.argwhere(~np.isnan(loads.sounding_m)).tolist():
        table = calc.ship.compartments[tank].soundings
        assert table is not None
        volume_m3 = table.volume_at_m3(loads.sounding_m[row, tank], trim_m[row], heel_deg[row])
        mass_t[row, tank] = volume_m3 * loads.density_t_m3[row, tank]
    return mass_t


def beyond_the_book(ship: Ship, trim_m: Figures, heel_deg: Figures) -> tuple[Floats, Floats, Bools]:
    """By compartment: how far trim and heel lie outside the columns of its sounding table, and if it still holds."""
    tables = [each.soundings for each in ship.compartments]
    ends = [(*each.trims_m[[0, -1]], *each.heels_deg[[0, -1]]) if each else (0, 0, 0, 0) for each in tables]
    least_m, most_m, least_deg, most_deg = np.reshape(ends, (-1, 4)).T
    beyond_m = np.maximum(least_m - trim_m, trim_m - most_m)
    beyond_deg = np.maximum(least_deg - heel_deg, heel_deg - most_deg)
    trusted = (beyond_m <= TOLERATED_BEYOND * ship.particulars.lbp_m) & (beyond_deg <= TOLERATED_HEEL_DEG)
    return beyond_m, beyond_deg, trusted


def findings(calc: Calculation) -> Iterator[Finding | Remark]:
    """A sounding that her book can't turn into a volume leaves the condition incomplete."""
    sounded = ~np.isnan(calc.loads.sounding_m)
    if not sounded.any():
        return
    beyond_m, _, trusted = beyond_the_book(calc.ship, calc.upright.trim_m[:, None], calc.heel_deg[:, None])
    doubtful = sounded & ~(trusted & (np.abs(_as_sounded_t(calc) - calc.loads.mass_t) <= 10 * _SETTLED_T))
    extended = sounded & ~doubtful & (beyond_m > 1e-3)
    ids = calc.ship.compartments.ids

    def why_not(row: int) -> str:
        return (
            f"At her trim and heel the tables of {named(ids, doubtful[row])} give no sure volume. "
            "Bring her nearer to upright and even keel, and sound again."
        )

    yield gap("tables.soundings", "Within the sounding tables", "Sounding book", why_not, doubtful.sum(axis=1) > 0)
    yield Remark(
        lambda row: f"The sounding tables of {named(ids, extended[row])} were extended to her trim.",
        extended.sum(axis=1) > 0,
    )
