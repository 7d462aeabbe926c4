"""Each table of a stability booklet, from the hull, in the standard axes.

Rows and trims are added until a straight line between them misses by less than the errors named here. Those
are about a tenth of the tolerances of IACS UR L5, since reading between rows and between trims both err.
"""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from loadcomp.errors import InputError
from loadcomp.floating.equilibrium import Afloat, free_trim
from loadcomp.floating.hydrostatics import first_immersion, hydrostatics, upright_plane, windage
from loadcomp.floating.source import Profile
from loadcomp.geometry.levels import cut_at_volume
from loadcomp.geometry.refining import refine, round_steps
from loadcomp.geometry.sections import sections
from loadcomp.geometry.solid import level_axes
from loadcomp.ship.booklet import HydrostaticRow
from loadcomp.ship.geometry import ShipGeometry
from loadcomp.ship.model import Ship
from loadcomp.units import Bools, Floats, Ints

Columns = dict[str, Floats | Sequence[str]]

HEELS_DEG = np.r_[np.arange(2.5, 35, 2.5), np.arange(35, 91, 5.0)]
TRIM_SHARES = -0.02, 0.04  # of the length: by the head, by the stern
# With free trim, the cross curves depend a very little on the height of G. This is a share of the depth.
ASSUMED_KG = 0.6

CENTRE_ERROR_M = 0.005
KN_ERROR_M = 0.006
ANGLE_ERROR_DEG = 0.2
AREA_ERROR = 0.001  # of a section's or the profile's whole area

_ASYMMETRY_M = 0.01
# Past 90°, so that the corner where an angle table levels off lies outside every GZ curve.
_LAST_ANGLE_DEG = 102.0
_IMMERSION_HEELS_DEG = np.arange(0, _LAST_ANGLE_DEG + 1, 3)


class Survey:
    """The draughts and trims that a ship's tables must cover, and her positions at them."""

    def __init__(self, ship: Ship) -> None:
        assert ship.geometry is not None
        self.geometry: ShipGeometry = ship.geometry
        self.body, self.particulars = ship.geometry.body, ship.particulars
        self.lbp_m, self.density_t_m3 = ship.particulars.lbp_m, ship.particulars.table_density_t_m3

    @cached_property
    def _light(self) -> tuple[float, float]:
        """Draught and trim of the light ship."""
        light = self.particulars.lightship
        volume_m3, gravity_m = np.array([light.mass_t / self.density_t_m3]), [[light.lcg_m, 0, light.vcg_m]]
        afloat = free_trim(self.body, volume_m3, np.array(gravity_m), np.zeros(1))
        if np.isnan(afloat.trim_rad).any():
            raise InputError(
                f"{self.particulars.name}: the light ship does not float in this hull, which displaces "
                f"{self.density_t_m3 * self.body.volume_m3[0]:,.0f} t at most. Correct [lightship] or the hull."
            )
        return afloat.draught_m(self.lbp_m / 2).item(), self.lbp_m * np.tan(afloat.trim_rad).item()

    @cached_property
    def draughts_m(self) -> Floats:
        """From below the light ship, to beyond the tropical fresh water mark."""
        depth_m, light_m = self.particulars.depth_m, self._light[0]
        deepest_m = max(1.1 * (self.particulars.summer_draught_m or depth_m), 1.1 * light_m)
        least_m, most_m = (max(np.floor(17 * light_m), 1) / 20, np.floor(20 * min(deepest_m, 0.98 * depth_m)) / 20)
        return round_steps(least_m, most_m, _round_step(depth_m / 12, 0.1))

    @cached_property
    def trims_m(self) -> Floats:
        step_m = _round_step(self.lbp_m / 100, 1.0)
        reach = np.r_[np.round(self.lbp_m * np.array(TRIM_SHARES) / step_m * 2), self._light[1] / step_m * 2]
        return round_steps(np.floor(reach.min()) * step_m / 2, np.ceil(reach.max()) * step_m / 2, step_m)

    def upright(self, draught_m: Floats, trim_m: Floats) -> Floats:
        """The hydrostatic columns, last, at draughts and trims that broadcast together."""
        draught_m, trim_m = np.broadcast_arrays(draught_m, trim_m)
        row = hydrostatics(self.body, draught_m.ravel(), trim_m.ravel(), self.lbp_m, self.density_t_m3)
        return np.column_stack(row).reshape(*draught_m.shape, -1)

    def draught_m(self, displacement_t: Floats, trim_m: Floats) -> Floats:
        displacement_t, trim_m = np.broadcast_arrays(displacement_t, trim_m)
        trim_rad, keel_m = upright_plane(np.zeros(1), trim_m.ravel(), self.lbp_m)
        volume_m3 = displacement_t.reshape(-1, 1) / self.density_t_m3
        level_m = cut_at_volume(self.body, level_axes(0.0, trim_rad), volume_m3).area_centre_m[2, :, 0]
        return ((level_m - keel_m) / np.cos(trim_rad)).reshape(trim_m.shape)

    def heeled(self, draught_m: Floats, trim_m: Floats, heels_deg: Floats) -> Afloat:
        """Free to trim, with G where it gives this draught and trim upright. Conditions are flattened."""
        draught_m, trim_m = (each.ravel() for each in np.broadcast_arrays(draught_m, trim_m))
        row = HydrostaticRow(*self.upright(draught_m, trim_m).T)
        kg_m = np.full(len(trim_m), self.kg_m)
        gravity_m = np.column_stack([row.lcb_m + (kg_m - row.vcb_m) * trim_m / self.lbp_m, 0 * kg_m, kg_m])
        return free_trim(self.body, row.displacement_t / self.density_t_m3, gravity_m, heels_deg)

    @property
    def kg_m(self) -> float:
        return ASSUMED_KG * self.particulars.depth_m


def hydrostatic_table(survey: Survey) -> Columns:
    def allowed(true: Floats) -> Floats:
        row = HydrostaticRow(*np.moveaxis(true, -1, 0))
        centre_m, kmt_m = (np.full(row.kmt_m.shape, CENTRE_ERROR_M), np.maximum(CENTRE_ERROR_M, 5e-4 * row.kmt_m))
        rough = np.full(row.kmt_m.shape, np.inf)  # a flat transom puts a step in the waterplane
        return np.stack([centre_m / 2, rough, 2 * centre_m, centre_m, rough, kmt_m, rough, rough], axis=-1)

    def across_trims(trims_m: Floats) -> Floats:
        return survey.upright(survey.draught_m(probes_t, trims_m[:, None]), trims_m[:, None])

    def sheet(trim_m: Floats) -> Floats:
        _, rows = refine(lambda at: survey.upright(at, trim_m), draughts_m, allowed, halvings=4, key=1)
        return np.column_stack([np.full(len(rows), trim_m), rows[_rising(rows[:, 1])]])

    draughts_m = _halved(survey.draughts_m)
    probes_t = survey.upright(draughts_m, np.zeros(1))[:, 1]
    trims_m, _ = refine(across_trims, survey.trims_m, allowed, halvings=2)
    return dict(zip(("trim_m", *HydrostaticRow._fields), np.vstack([*map(sheet, trims_m)]).T, strict=True))


def cross_curves(survey: Survey) -> Columns:
    def kn_m(displacement_t: Floats, trim_m: Floats, heels_deg: Floats) -> Floats:
        draught_m = survey.draught_m(displacement_t, trim_m)
        afloat = survey.heeled(draught_m, trim_m, heels_deg)
        return (afloat.gz_m + survey.kg_m * np.sin(afloat.heel_rad)).reshape(*draught_m.shape, -1)

    least_t, most_t = np.round(survey.upright(survey.draughts_m[[0, -1]], np.zeros(1))[:, 1], 1)
    first_t = round_steps(least_t, most_t, _round_step(most_t / 12, 1000.0))
    starboard_m, port_m = kn_m(first_t, np.zeros(1), np.array([30.0, -30.0])).T
    if (np.abs(starboard_m + port_m) > _ASYMMETRY_M).any():
        raise InputError(
            f"{survey.particulars.name}: the hull is not symmetric about y = 0, and one set of cross curves "
            "cannot serve both sides. Centre the hull, or use her from her geometry, without tables."
        )
    probes_deg = HEELS_DEG[1::3]
    trims_m, displacements_t = _grid(survey, first_t, lambda t, at: kn_m(t, at, probes_deg), KN_ERROR_M, (1, 4))
    table = kn_m(displacements_t, trims_m[:, None], HEELS_DEG)
    whole_curves = _unbroken(np.isfinite(table.sum(axis=2)))
    keys = np.meshgrid(trims_m, displacements_t, HEELS_DEG, indexing="ij")
    names = "trim_m", "displacement_t", "heel_deg", "kn_m"
    return {name: column[whole_curves].ravel() for name, column in zip(names, (*keys, table), strict=True)}


def bonjean_table(survey: Survey) -> Columns:
    (aft_m, _, keel_m), (fwd_m, _, top_m) = survey.geometry.hull.low_m, survey.geometry.hull.high_m

    def areas_m2(x_m: Floats, draughts_m: Floats) -> Floats:
        stations = sections(survey.body.terms, np.clip(x_m, aft_m + 1e-6, fwd_m - 1e-6))
        return stations.below(np.zeros(len(draughts_m)), draughts_m[:, None]).area_m2

    x_m = round_steps(aft_m, fwd_m, _round_step(survey.lbp_m / 30, 1.0))
    draughts_m = round_steps(keel_m, top_m, _round_step((top_m - keel_m) / 12, 0.1))
    error_m2 = AREA_ERROR * areas_m2(x_m, draughts_m).max()
    x_m, _ = refine(lambda at: areas_m2(at, draughts_m).T, x_m, lambda _: error_m2, halvings=3)
    draughts_m, table = refine(lambda at: areas_m2(x_m, at), draughts_m, lambda _: error_m2 / 2, halvings=3)
    x_m, draughts_m = np.meshgrid(x_m, draughts_m, indexing="ij")
    return {"x_m": x_m.ravel(), "draught_m": draughts_m.ravel(), "area_m2": table.T.ravel()}


def flooding_angles(survey: Survey) -> Columns | None:
    openings = survey.geometry.unprotected_openings
    if not openings:
        return None
    points_m = np.array([opening.point_m for opening in openings])
    return _immersion_table(survey, points_m, [opening.name for opening in openings])


def deck_edge_angles(survey: Survey) -> Columns:
    return _immersion_table(survey, survey.geometry.deck_edge_m, None)


def windage_table(survey: Survey) -> Columns:
    def rows(draughts_m: Floats) -> Floats:
        return np.column_stack(windage(survey.geometry.side_view, draughts_m, 0 * draughts_m, survey.lbp_m))

    allowed = np.array([AREA_ERROR * rows(survey.draughts_m)[:, 0].min(), 0.005, 0.005, survey.lbp_m / 500])
    draughts_m, table = refine(rows, survey.draughts_m, lambda _: allowed, halvings=2)
    return {"draught_m": draughts_m, **dict(zip(Profile._fields, table.T, strict=True))}


def _immersion_table(survey: Survey, points_m: Floats, names: Sequence[str] | None) -> Columns:
    """The earlier of the two sides, or the last angle tried if nothing goes under."""
    # The hull is symmetric, so a point's mirror image stands for the heel to port.
    both_sides_m = np.r_[points_m, points_m * [1, -1, 1]]

    def angles(draught_m: Floats, trim_m: Floats) -> tuple[Floats, Ints]:
        angle_deg, point = first_immersion(survey.heeled(draught_m, trim_m, _IMMERSION_HEELS_DEG), both_sides_m)
        return np.minimum(angle_deg, _LAST_ANGLE_DEG).reshape(np.broadcast(draught_m, trim_m).shape), point

    trims_m, draughts_m = _grid(survey, survey.draughts_m, lambda d, at: angles(d, at)[0], ANGLE_ERROR_DEG, (2, 4))
    trim_m, draught_m = np.meshgrid(trims_m, draughts_m, indexing="ij")
    angle_deg, point = angles(draught_m, trim_m)
    known = _unbroken(np.isfinite(angle_deg))
    table: Columns = {"trim_m": trim_m[known], "draught_m": draught_m[known], "angle_deg": angle_deg[known]}
    if names is not None:
        named = zip(point[known.ravel()] % len(names), angle_deg[known], strict=True)
        table["opening"] = [names[i] if angle < _LAST_ANGLE_DEG else "" for i, angle in named]
    return table


def _grid(
    survey: Survey, rows: Floats, figures: Callable[[Floats, Floats], Floats], error: float, halvings: tuple[int, int]
) -> tuple[Floats, Floats]:
    """Trims and rows fine enough for `figures(row, trim)`."""
    trims_m, _ = refine(lambda at: figures(rows, at[:, None]), survey.trims_m, lambda _: error, halvings[0])
    finer, _ = refine(lambda at: figures(at[:, None], survey.trims_m[1::2]), rows, lambda _: error, halvings[1])
    return trims_m, finer


def _unbroken(known: Bools) -> Bools:
    """Of (trim, row), each sheet's rows up to the first at which she plunges."""
    return np.logical_and.accumulate(known, axis=1)


def _rising(displacement_t: Floats) -> Bools:
    return np.r_[True, np.diff(displacement_t) > 0] & (displacement_t > 0)


def _halved(knots: Floats) -> Floats:
    return np.sort(np.r_[knots, (knots[1:] + knots[:-1]) / 2])


def _round_step(about: float, unit: float) -> float:
    """The unit, doubled or halved until it is near this size, so that halving it again stays neat."""
    return unit * 2.0 ** round(np.log2(about / unit))
