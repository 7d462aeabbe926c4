"""Buoyancy from the hull's geometry."""

import numpy as np

from loadcomp.floating.equilibrium import Afloat, Liquids, free_trim
from loadcomp.floating.hydrostatics import first_immersion, hydrostatics, windage
from loadcomp.floating.source import Immersion, Profile, Sections, Upright
from loadcomp.geometry.sections import Figures, sections
from loadcomp.geometry.solid import Solid
from loadcomp.loading.masses import NOMINALLY_FULL, Masses
from loadcomp.ship.model import Ship
from loadcomp.units import SEA_WATER_T_M3, Floats

MAX_HEEL_DEG = 90
_EVERY_DEGREE = np.arange(-MAX_HEEL_DEG, MAX_HEEL_DEG + 1.0)
_JUST_INSIDE_M = 1e-6
# A tank's shape stands for its capacity table only if their volumes agree this well.
_SAME_TANK = 0.05


class GeometryBuoyancy:
    max_heel_deg = MAX_HEEL_DEG

    def __init__(self, ship: Ship) -> None:
        assert ship.geometry is not None
        self._ship, self._geometry, self._lbp_m = ship, ship.geometry, ship.particulars.lbp_m
        self._stations: dict[bytes, Figures] = {}
        self._sweeps: dict[Masses, tuple[Afloat, Floats]] = {}

    @property
    def ends_m(self) -> tuple[float, float]:
        return float(self._geometry.hull.low_m[0]), float(self._geometry.hull.high_m[0])

    def upright(self, masses: Masses) -> Upright:
        """With the liquids where the capacity tables put them, as the strength calculation has them."""
        afloat = free_trim(self._geometry.body, _volume_m3(masses), gravity_m(masses), np.zeros(1))
        draught_m, trim_m = (afloat.draught_m(self._lbp_m / 2)[:, 0], self._lbp_m * np.tan(afloat.trim_rad[:, 0]))
        row = hydrostatics(self._geometry.body, draught_m, trim_m, self._lbp_m, masses.water_density_t_m3)
        figures = np.array([draught_m, trim_m, *row[2:]])
        return Upright(*np.where(np.isnan(draught_m), np.nan, figures))

    def out_of_reach(self, masses: Masses, row: int) -> str:
        water, displacement_t = masses.water_density_t_m3[row], masses.displacement_t[row]
        most_t = water * self._geometry.body.volume_m3[0]
        if displacement_t < most_t:
            end = "stern" if masses.lcg_m[row] < self._geometry.body.centre_m[0, 0] else "head"
            return f"At {displacement_t:,.0f} t no trim brings her buoyancy under G: she goes down by the {end}."
        return (
            f"A displacement of {displacement_t:,.0f} t cannot float: the whole hull gives 0 to "
            f"{most_t:,.0f} t of buoyancy in water of {water:.3f} t/m³."
        )

    def displacement_t(self, draught_m: Floats, trim_m: Floats) -> Floats:
        draught_m, trim_m = np.broadcast_arrays(draught_m, trim_m)
        row = hydrostatics(self._geometry.body, draught_m, trim_m, self._lbp_m, SEA_WATER_T_M3)
        return row.displacement_t

    def gz_m(self, masses: Masses, upright: Upright, heels_deg: Floats) -> Floats:
        if len(heels_deg) > MAX_HEEL_DEG and np.isin(heels_deg, _EVERY_DEGREE).all():
            return self._sweep(masses)[1][:, np.searchsorted(_EVERY_DEGREE, heels_deg)]
        return self._heeled(masses, heels_deg)[1]

    def flooding(self, masses: Masses, upright: Upright) -> Immersion | None:
        unprotected = self._geometry.unprotected_openings
        if not unprotected:
            return None
        points_m = np.array([opening.point_m for opening in unprotected])
        return self._immersion(masses, points_m, [opening.name for opening in unprotected])

    def deck_edge(self, masses: Masses, upright: Upright) -> Immersion:
        points_m = self._geometry.deck_edge_m
        return self._immersion(masses, points_m, [""] * len(points_m))

    def sections(self, upright: Upright, x_m: Floats) -> Sections:
        if (stations := self._stations.get(x_m.tobytes())) is None:
            aft_m, fwd_m = self.ends_m
            inside_m = np.clip(x_m, aft_m + _JUST_INSIDE_M, fwd_m - _JUST_INSIDE_M)
            stations = sections(self._geometry.body.terms, inside_m)
            self._stations = {x_m.tobytes(): stations}
        draught_m = upright.draught_at(x_m, self._lbp_m)
        wet = stations.below(np.zeros(len(draught_m)), draught_m)
        return Sections(*np.where(np.isnan(draught_m), np.nan, [wet.area_m2, wet.breadth_m]))

    def profile(self, upright: Upright) -> Profile:
        return windage(self._geometry.side_view, upright.draught_m, upright.trim_m, self._lbp_m)

    def _heeled(self, masses: Masses, heels_deg: Floats) -> tuple[Afloat, Floats]:
        liquids, other_fsm_tm = shifting_liquids(self._ship, masses)
        afloat = free_trim(self._geometry.body, _volume_m3(masses), gravity_m(masses), heels_deg, liquids)
        rise_m = other_fsm_tm / masses.displacement_t
        return afloat, afloat.gz_m - rise_m[:, None] * np.sin(afloat.heel_rad)

    def _sweep(self, masses: Masses) -> tuple[Afloat, Floats]:
        """Every degree to both sides, kept because GZ, the openings and the deck edge all ask for it."""
        if (sweep := self._sweeps.get(masses)) is None:
            sweep = self._heeled(masses, _EVERY_DEGREE)
            self._sweeps = {masses: sweep}
        return sweep

    def _immersion(self, masses: Masses, points_m: Floats, names: list[str]) -> Immersion:
        afloat = self._sweep(masses)[0]
        sides = afloat.at_heels(slice(MAX_HEEL_DEG, None)), afloat.at_heels(slice(MAX_HEEL_DEG, None, -1))
        angles_deg, points = zip(*(first_immersion(side, points_m) for side in sides), strict=True)
        angle_deg = np.column_stack(angles_deg)
        return Immersion(
            angle_deg, lambda row, side: names[points[side][row]] if np.isfinite(angle_deg[row, side]) else ""
        )


def gravity_m(masses: Masses) -> Floats:
    return np.column_stack([masses.lcg_m, masses.tcg_m, masses.vcg_m])


def shifting_liquids(ship: Ship, masses: Masses) -> tuple[Liquids | None, Floats]:
    """The slack tanks whose liquid really moves, and the free surface moment of all the rest.

    The rest are weights, tanks set to their greatest free surface, and tanks whose shape is not known.
    """
    assert ship.geometry is not None
    loads, compartments = masses.loads, ship.compartments
    moves = masses.slack & ~loads.max_free_surface
    spaces = {int(i): ship.geometry.space(compartments.ids[i]) for i in np.flatnonzero(moves.any(axis=0))}
    spaces = {i: s for i, s in spaces.items() if abs(s.volume_m3 / compartments.volume_m3[i] - 1) < _SAME_TANK}
    if not spaces:
        return None, masses.fsm_tm
    columns, tanks = list(spaces), Solid.of(*spaces.values())
    # A nominally full cargo tank shifts as it would at 98 % (2008 IS Code, B 3.1.3).
    fill = np.where(moves, np.minimum(masses.fill, NOMINALLY_FULL), 0.0)
    share = fill * compartments.volume_m3 * loads.density_t_m3 / masses.displacement_t[:, None]
    replaced_tm = (moves * masses.free_surface_tm)[:, columns].sum(axis=1)
    return Liquids(tanks, fill[:, columns] * tanks.volume_m3, share[:, columns]), masses.fsm_tm - replaced_tm


def _volume_m3(masses: Masses) -> Floats:
    return masses.displacement_t / masses.water_density_t_m3
