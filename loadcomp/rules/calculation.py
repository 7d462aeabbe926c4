"""The one way through: masses, floating position, strength and stability, each worked when first needed."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from loadcomp.floating.choice import buoyancy_for
from loadcomp.floating.source import Immersion, Profile, Upright
from loadcomp.flooding.holds import FloodedHolds, flood_each_hold
from loadcomp.loading.loads import Loads
from loadcomp.loading.masses import Masses, deadweight_spans, masses_of
from loadcomp.ship.girder import Spans
from loadcomp.ship.model import Ship
from loadcomp.stability import weather
from loadcomp.stability.curve import GzCurves
from loadcomp.stability.heel import resting_heel_deg
from loadcomp.strength import correction
from loadcomp.strength.girder import GirderLoads, girder_loads
from loadcomp.strength.stations import stations_of
from loadcomp.strength.torsion import torsion_knm
from loadcomp.units import Bools, Floats

_WATER_T_M3 = 0.98, 1.05  # any that a ship may float in


class Wind(NamedTuple):
    profile: Profile
    arm_m: Floats
    steady_lever_m: Floats
    roll: weather.Roll
    balance: weather.WindBalance


class Calculation:
    """Of a batch of conditions. A part is None if the ship has no data for it, and NaN where it fails."""

    def __init__(self, ship: Ship, loads: Loads) -> None:
        self.ship = ship
        self.loads = loads

    def __len__(self) -> int:
        return len(self.loads)

    def unknown(self) -> Floats:
        return np.full(len(self), np.nan)

    @cached_property
    def masses(self) -> Masses:
        return masses_of(self.ship, self.loads)

    @cached_property
    def upright(self) -> Upright:
        return buoyancy_for(self.ship, "hydrostatics").upright(self.masses)

    def draught_m(self, x_m: float) -> Floats:
        return self.upright.draught_at(x_m, self.ship.particulars.lbp_m)

    @cached_property
    def deepest_draught_m(self) -> Floats:
        return self.upright.draught_m + np.abs(self.upright.trim_m) / 2

    @cached_property
    def deadweight(self) -> Spans:
        return deadweight_spans(self.ship, self.masses)

    @cached_property
    def girder(self) -> GirderLoads | None:
        stations = stations_of(self.ship)
        if stations is None:
            return None
        sections = buoyancy_for(self.ship, "bonjean").sections(self.upright, stations.x_m[stations.hull])
        assert sections is not None
        return girder_loads(self.ship, stations, self.deadweight, sections, self.masses.water_density_t_m3)

    @cached_property
    def corrected_shear_kn(self) -> Floats | None:
        """At the girder's points; None if the ship has no shear correction."""
        own, holds, girder, stations = self.ship.particulars, self.ship.holds, self.girder, stations_of(self.ship)
        if own.shear_correction is None or girder is None or stations is None:
            return None
        net_kn = girder.shear_kn[:, stations.index(holds.x_fwd_m)] - girder.shear_kn[:, stations.index(holds.x_aft_m)]
        if own.shear_correction == "factors":
            ends_kn = correction.by_factors(holds, net_kn)
        elif own.shear_correction == "abs":
            ends_kn = correction.by_abs(holds, net_kn, own.breadth_m)
        else:
            mass_t, draught_m = self.loads.mass_t @ holds.bearing, self.upright.draught_at(holds.middle_m, own.lbp_m)
            ends_kn = correction.by_csr(holds, mass_t, draught_m, self.masses.water_density_t_m3, own.breadth_m)
        return correction.corrected_kn(holds, ends_kn, girder.x_m, girder.shear_kn)

    @cached_property
    def torsion(self) -> tuple[Floats, Floats] | None:
        """Positions, the ship's stations first, and the moment at each; None if she has no limits for it."""
        girder, stations = self.girder, stations_of(self.ship)
        if girder is None or stations is None or not any(each.torsion_knm for each in self.ship.envelopes.values()):
            return None
        tcg_m = np.hstack([self.masses.stow.tcg_m, self.loads.items.tcg_m])
        x_m, moment_knm = torsion_knm(
            stations, self.deadweight, tcg_m, self.ship.particulars.lightship.tcg_m, girder.sections
        )
        return x_m, np.where(np.isnan(girder.shear_kn[:, :1]), np.nan, moment_knm)

    @cached_property
    def flooded_holds(self) -> FloodedHolds | None:
        stations = stations_of(self.ship)
        if stations is None or not self.ship.holds or "flooded" not in self.ship.envelopes:
            return None
        return flood_each_hold(self.ship, stations, self.masses, self.deadweight, self.upright)

    @cached_property
    def timber_aboard(self) -> Bools:
        return self.loads.each(lambda each: any(w.kind == "timber" and w.mass_t > 0 for w in each.weights), bool)

    @cached_property
    def water_in_holds(self) -> Bools:
        """(condition, compartment). Any other liquid in a hold is cargo."""
        loads = self.loads
        water = loads.liquid & (loads.density_t_m3 >= _WATER_T_M3[0]) & (loads.density_t_m3 <= _WATER_T_M3[1])
        return water & (loads.mass_t > 0) & (self.ship.compartments.kinds == "hold")

    @cached_property
    def gm_solid_m(self) -> Floats:
        return self.upright.kmt_m - self.masses.vcg_m

    @cached_property
    def gm_fluid_m(self) -> Floats:
        return self.upright.kmt_m - self.masses.vcg_fluid_m

    def gz_m(self, heels_deg: Floats) -> Floats:
        return buoyancy_for(self.ship, "cross_curves").gz_m(self.masses, self.upright, heels_deg)

    @cached_property
    def curves(self) -> GzCurves | None:
        reach_deg = buoyancy_for(self.ship, "cross_curves").max_heel_deg
        if reach_deg == 0:
            return None
        return GzCurves.from_whole_degrees(self.gz_m(np.arange(-reach_deg, reach_deg + 1.0)))

    @cached_property
    def heel_deg(self) -> Floats:
        """±inf if she finds no equilibrium."""
        return resting_heel_deg(
            self.curves, self.masses.tcg_m, self.gm_fluid_m, self.upright.kmt_m - self.upright.vcb_m
        )

    @cached_property
    def flooding(self) -> Immersion | None:
        return buoyancy_for(self.ship, "flooding_angles").flooding(self.masses, self.upright)

    @cached_property
    def flooding_deg(self) -> Floats:
        """(condition, side); inf if the ship has no flooding angles."""
        return np.full((len(self), 2), np.inf) if self.flooding is None else self.flooding.angle_deg

    @cached_property
    def deck_edge_deg(self) -> Floats:
        """(condition, side). Without a table or a hull, it is that of a wall-sided ship amidships."""
        deck_edge = buoyancy_for(self.ship, "deck_edge_angles").deck_edge(self.masses, self.upright)
        if deck_edge is not None:
            return deck_edge.angle_deg
        freeboard_m = np.maximum(self.ship.particulars.depth_m - self.upright.draught_m, 0.0)
        return np.degrees(np.arctan(2 * freeboard_m / self.ship.particulars.breadth_m))[:, None].repeat(2, axis=1)

    @cached_property
    def wind(self) -> Wind | None:
        profile = buoyancy_for(self.ship, "windage").profile(self.upright)
        if profile is None or self.curves is None:
            return None
        own, masses = self.ship.particulars, self.masses
        profile = weather.with_deck_cargo(profile, self.loads.items)
        arm_m = profile.centroid_z_m - profile.underwater_centroid_z_m
        lever_m = weather.steady_wind_lever_m(own.wind_pressure_pa, profile.area_m2, arm_m, masses.displacement_t)
        roll = weather.roll_to_windward(
            profile.waterline_length_m,
            own.breadth_m,
            self.upright.draught_m,
            masses.displacement_t / masses.water_density_t_m3,
            masses.vcg_m,
            self.gm_fluid_m,
            own.bilge_keel_area_m2,
            own.sharp_bilge,
        )
        return Wind(
            profile, arm_m, lever_m, roll, weather.wind_balance(self.curves, lever_m, roll.angle_deg, self.flooding_deg)
        )
