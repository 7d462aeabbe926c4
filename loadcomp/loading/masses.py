"""The deadweight table: each compartment's centres and free surface, and the totals."""

from dataclasses import dataclass

import numpy as np

from loadcomp.loading.loads import GRAIN_STATES, Loads
from loadcomp.ship.compartments import Capacity
from loadcomp.ship.girder import Spans
from loadcomp.ship.model import Ship
from loadcomp.units import Bools, Floats

NOMINALLY_FULL = 0.98  # 2008 IS Code, B 3.1.2
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Masses:
    loads: Loads
    # (condition, compartment)
    fill: Floats  # 0 to 1
    stow: Capacity  # level, volume and centres at that filling
    slack: Bools  # the surface is free
    free_surface_tm: Floats
    # (condition,)
    water_density_t_m3: Floats
    displacement_t: Floats
    lcg_m: Floats
    tcg_m: Floats
    vcg_m: Floats
    fsm_tm: Floats

    @property
    def vcg_fluid_m(self) -> Floats:
        """KG, raised by the free surfaces."""
        return self.vcg_m + self.fsm_tm / self.displacement_t


def masses_of(ship: Ship, loads: Loads) -> Masses:
    compartments, light, items = ship.compartments, ship.particulars.lightship, loads.items
    fill = np.minimum(loads.mass_t / loads.density_t_m3 / np.maximum(compartments.volume_m3, _ROUNDING), 1.0)
    stow = compartments.filled_to(fill)
    if loads.grain.any() and not ship.particulars.grain.voids_credited:
        # A filled hold's centre is that of the whole space (Grain Code, B 1.3).
        holds, (trimmed, untrimmed, _) = ship.holds.index, grain_states(ship, loads, fill)
        stow.vcg_m[:, holds] = np.where(trimmed | untrimmed, compartments.when_full.vcg_m[holds], stow.vcg_m[:, holds])
    stow = stow._replace(vcg_m=np.where(np.isnan(loads.vcg_m), stow.vcg_m, loads.vcg_m))
    slack, inertia_m4 = _free_surfaces(ship, loads, fill, stow)
    free_surface_tm = inertia_m4 * loads.density_t_m3

    displacement_t = light.mass_t + loads.mass_t.sum(axis=1) + items.mass_t.sum(axis=1)
    # A negative constant larger than the ship leaves nothing to float.
    weighs_t = np.where(displacement_t > 0, displacement_t, np.nan)

    def centre_m(name: str) -> Floats:
        stowed_tm = (loads.mass_t * getattr(stow, name)).sum(axis=1)
        items_tm = (items.mass_t * getattr(items, name)).sum(axis=1)
        return (light.mass_t * getattr(light, name) + stowed_tm + items_tm) / weighs_t

    return Masses(
        loads,
        fill,
        stow,
        slack,
        free_surface_tm,
        loads.setting("water_density_t_m3"),
        weighs_t,
        centre_m("lcg_m"),
        centre_m("tcg_m"),
        centre_m("vcg_m"),
        free_surface_tm.sum(axis=1) + items.fsm_tm.sum(axis=1),
    )


def grain_states(ship: Ship, loads: Loads, fill: Floats) -> tuple[Bools, Bools, Bools]:
    """(condition, hold): filled and trimmed, filled untrimmed, and partly filled.

    A hold that is said to be filled, but holds too little for that, is partly filled.
    """
    holds = ship.holds
    stated, fill = loads.grain[:, holds.index], fill[:, holds.index] + _ROUNDING
    untrimmed_fill = np.nan_to_num(holds.figure("untrimmed_volume_m3") / holds.volume_m3, nan=1.0)
    trimmed = (stated == GRAIN_STATES.index("filled-trimmed")) & (fill >= NOMINALLY_FULL)
    untrimmed = (stated == GRAIN_STATES.index("filled-untrimmed")) & (fill >= NOMINALLY_FULL * untrimmed_fill)
    return trimmed, untrimmed, (stated > 0) & (fill > _ROUNDING) & ~trimmed & ~untrimmed


def _free_surfaces(ship: Ship, loads: Loads, fill: Floats, stow: Capacity) -> tuple[Bools, Floats]:
    """Which tanks are slack, and the inertia of each surface (2008 IS Code, B 3.1.2 and 3.1.3).

    A tank at 98 % or more has none, but a nominally full cargo tank keeps the surface it has at 98 %.
    """
    compartments = ship.compartments
    full = fill >= NOMINALLY_FULL - _ROUNDING
    full_of_cargo = full & (compartments.kinds == "cargo")
    slack = loads.liquid & (fill > 0) & (~full | full_of_cargo)
    inertia_m4 = stow.inertia_m4
    if full_of_cargo.any():
        nominal = compartments.filled_to(np.full(len(compartments), NOMINALLY_FULL))
        inertia_m4 = np.where(full_of_cargo, nominal.inertia_m4, inertia_m4)
    return slack, np.where(loads.max_free_surface, compartments.max_inertia_m4, np.where(slack, inertia_m4, 0.0))


def deadweight_spans(ship: Ship, masses: Masses) -> Spans:
    """Every compartment's contents, then every weight: (condition, span)."""
    loads, items = masses.loads, masses.loads.items
    ends = (np.broadcast_to(x, loads.mass_t.shape) for x in (ship.compartments.x_aft_m, ship.compartments.x_fwd_m))
    stowed = loads.mass_t, masses.stow.lcg_m, *ends
    loose = items.mass_t, items.lcg_m, items.x_aft_m, items.x_fwd_m
    return Spans(*(np.hstack(pair) for pair in zip(stowed, loose, strict=True)))
