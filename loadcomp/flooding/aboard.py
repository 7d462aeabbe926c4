"""What is aboard before the damage, and what is left when breached tanks have run out."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from loadcomp.errors import InputError
from loadcomp.floating.choice import buoyancy_for
from loadcomp.floating.equilibrium import TOLERANCE, Guess, Liquids, free_trim
from loadcomp.floating.geometry import gravity_m, shifting_liquids
from loadcomp.flooding.curve import EVERY_DEGREE, HEELS_DEG, REACH_DEG
from loadcomp.geometry.levels import cut_at_volume, moment_at_volume_m4
from loadcomp.geometry.solid import level_axes
from loadcomp.loading.loads import Loads
from loadcomp.loading.masses import masses_of
from loadcomp.ship.model import Ship
from loadcomp.stability.weather import with_deck_cargo
from loadcomp.units import GRAVITY_M_S2, Bools, Floats

_GUESSES_DEG = EVERY_DEGREE[::5]


@dataclass(frozen=True, eq=False)
class Remaining:
    """The ship's weight without the liquids that she has lost."""

    emptied: Bools  # (compartment)
    mass_t: float
    gravity_m: Floats
    liquids: Liquids | None  # the slack tanks whose shape is known
    other_fsm_tm: float  # of every other free surface
    fsm_tm: float  # of them all, upright
    transfer_tm: Floats  # the heeling moment of `liquids` as they shift, at HEELS_DEG


class Aboard:
    """One loading, prepared once for any number of damages. Raises InputError if it can't be flooded."""

    def __init__(self, ship: Ship, loads: Loads) -> None:
        if ship.geometry is None:
            raise InputError(f"{ship.name} has no hull geometry, which flooding needs. Add a [geometry] hull.")
        self.ship, self.geometry, self.loads = ship, ship.geometry, loads
        self.masses = masses_of(ship, loads)
        self.water_t_m3 = float(self.masses.water_density_t_m3[0])
        if np.isnan(self.masses.displacement_t[0]):
            raise InputError("The weights add up to less than nothing. Correct the negative constant.")
        if np.isnan(self.masses.fsm_tm[0]):
            tanks = ", ".join(np.array(ship.compartments.ids)[np.isnan(self.masses.free_surface_tm[0])])
            raise InputError(f"The free surface is unknown: the capacity table of {tanks} has no inertia_m4. Add it.")

        self._liquids = shifting_liquids(ship, self.masses)[0]
        slack = {self.geometry.space(ship.compartments.ids[i]): i for i in np.flatnonzero(self.masses.slack[0])}
        self._shifting = [slack[mesh] for mesh, _ in self._liquids.tanks.terms] if self._liquids else []
        self._transfer_tm, self._surfaces_m = self._heeled_liquids()
        if liquids := self._liquids:
            upright = cut_at_volume(liquids.tanks, level_axes(np.zeros(1)), liquids.volume_m3, None, TOLERANCE)
            self._liquids = replace(liquids, upright=upright)

    def _heeled_liquids(self) -> tuple[Floats, Floats]:
        """On even keel: their moments of transfer (heel, tank), and their surfaces' centroids (heel, 3, tank)."""
        if self._liquids is None:
            return np.zeros((len(EVERY_DEGREE), 0)), np.zeros((len(EVERY_DEGREE), 3, 0))
        axes = level_axes(np.radians(EVERY_DEGREE))
        volume_m3 = np.tile(self._liquids.volume_m3, (len(axes), 1))
        cut = cut_at_volume(self._liquids.tanks, axes, volume_m3, None, 1e-4)
        centre_m = moment_at_volume_m4(cut, volume_m3) / volume_m3
        shift_m = centre_m[1] - axes[:, 1] @ centre_m[:, REACH_DEG]
        surfaces_m = axes.transpose(0, 2, 1) @ cut.area_centre_m.transpose(1, 0, 2)
        return shift_m * self._liquids.share * self.masses.displacement_t, surfaces_m

    @cached_property
    def _intact(self) -> Floats:
        volume_m3 = self.masses.displacement_t / self.water_t_m3
        afloat = free_trim(self.geometry.body, volume_m3, gravity_m(self.masses), _GUESSES_DEG)
        return np.vstack([afloat.trim_rad, afloat.level_m])

    def intact_planes(self, heels_deg: Floats) -> Floats:
        """Her trim and level before the damage, as (2, heel): near enough to start a search from."""
        return np.array([np.interp(heels_deg, _GUESSES_DEG, each) for each in self._intact])

    def guess(self, heels_deg: Floats, planes: Floats) -> Guess:
        """These trims and levels, with the liquids as they lie at the nearest degree."""
        surfaces_m = self._surfaces_m[np.rint(heels_deg).astype(int) + REACH_DEG]
        return Guess(planes[:1], planes[1:], surfaces_m[None] if self._liquids else None)

    def without(self, flooded: Collection[str]) -> Remaining:
        """A breached tank loses all its liquid (MARPOL I/28.4.2). Solid cargo stays."""
        masses, stow = self.masses, self.masses.stow
        emptied = np.array([each in flooded for each in self.ship.compartments.ids], bool) & self.loads.liquid[0]
        lost_t = self.loads.mass_t[0] * emptied
        mass_t = masses.displacement_t[0] - lost_t.sum()
        centres_m = np.array([stow.lcg_m[0], stow.tcg_m[0], stow.vcg_m[0]])
        moment_tm = masses.displacement_t[0] * gravity_m(masses)[0] - centres_m @ lost_t

        kept, surfaces_tm = ~emptied[self._shifting], masses.free_surface_tm[0] * ~emptied
        fsm_tm = surfaces_tm.sum() + self.loads.items.fsm_tm[0].sum()
        liquids = self._liquids
        if liquids is not None:
            liquids = replace(liquids, share=liquids.share * kept * masses.displacement_t[0] / mass_t)
        transfer_tm = np.interp(HEELS_DEG, EVERY_DEGREE, self._transfer_tm @ kept)
        other_fsm_tm = fsm_tm - surfaces_tm[self._shifting].sum()
        return Remaining(emptied, mass_t, moment_tm / mass_t, liquids, other_fsm_tm, fsm_tm, transfer_tm)

    def wind_moment_tm(self, pressure_pa: float) -> float:
        """P A Z on the intact ship, with Z down to half her draught (SOLAS II-1/7-2.4.1.2)."""
        if pressure_pa == 0:
            return 0.0
        upright = buoyancy_for(self.ship, "hydrostatics").upright(self.masses)
        profile = buoyancy_for(self.ship, "windage").profile(upright)
        assert profile is not None
        profile = with_deck_cargo(profile, self.loads.items)
        moment_nm = pressure_pa * profile.area_m2[0] * (profile.centroid_z_m[0] - upright.draught_m[0] / 2)
        if np.isnan(moment_nm):
            raise InputError("Her windage is not known at this draught. Leave out the wind, and give it as a moment.")
        return float(moment_nm / (1000 * GRAVITY_M_S2))
