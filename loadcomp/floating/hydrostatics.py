"""What a hull's waterplane says of her, upright or heeled: the figures that a booklet tabulates."""

import numpy as np

from loadcomp.floating.equilibrium import Afloat
from loadcomp.floating.source import Profile
from loadcomp.geometry.sections import Figures
from loadcomp.geometry.solid import TINY, Solid, level_axes
from loadcomp.ship.booklet import HydrostaticRow
from loadcomp.units import Floats, Ints


def upright_plane(draught_m: Floats, trim_m: Floats, lbp_m: float) -> tuple[Floats, Floats]:
    """The angle of trim and the level of the water, for a draught amidships."""
    trim_rad = np.arctan(trim_m / lbp_m)
    return trim_rad, draught_m * np.cos(trim_rad) + lbp_m / 2 * np.sin(trim_rad)


def hydrostatics(
    body: Solid, draught_m: Floats, trim_m: Floats, lbp_m: float, density_t_m3: Floats | float
) -> HydrostaticRow:
    """Centres are in the ship's axes. MCT takes BM for GM, as a booklet's does."""
    trim_rad, level_m = upright_plane(draught_m, trim_m, lbp_m)
    axes = level_axes(0.0, trim_rad)
    cut = body.cut(axes, level_m[:, None])
    volume_m3 = cut.volume_m3[:, 0]
    lcb_m, _, vcb_m = np.einsum("pij,ip->jp", axes, cut.centre_m[..., 0])
    lcf_m = np.einsum("pi,ip->p", axes[:, :, 0], cut.area_centre_m[..., 0])
    # Draughts are read, and she heels, in her own axes: so the waterplane counts as seen from above in those.
    area_m2, inertia_l_m4, inertia_t_m4 = np.cos(trim_rad) * np.r_[[cut.area_m2], cut.inertia_m4[:2]][..., 0]
    return HydrostaticRow(
        draught_m=draught_m,
        displacement_t=density_t_m3 * volume_m3,
        lcb_m=lcb_m,
        vcb_m=vcb_m,
        lcf_m=lcf_m,
        kmt_m=vcb_m + inertia_t_m4 / np.maximum(volume_m3, TINY),
        tpc_t_cm=density_t_m3 * area_m2 / 100,
        mct_tm_cm=density_t_m3 * inertia_l_m4 / (100 * lbp_m),
    )


def windage(side_view: Figures, draught_m: Floats, trim_m: Floats, lbp_m: float) -> Profile:
    """The side above and below the waterline. Heights are taken square to it, from the baseline amidships."""
    trim_rad, level_m = upright_plane(draught_m, trim_m, lbp_m)
    # With x in the place of y, trim by the stern is heel to port.
    wet = side_view.below(-trim_rad, level_m[:, None])
    whole = side_view.below(np.zeros(1), side_view.start_m[1].max(keepdims=True)[None] + 1)

    def height_m(area_m2: Floats, moment_x_m3: Floats, moment_z_m3: Floats) -> Floats:
        x_m, z_m = np.array([moment_x_m3, moment_z_m3])[..., 0] / np.maximum(area_m2[:, 0], TINY)
        return draught_m + x_m * np.sin(trim_rad) + z_m * np.cos(trim_rad) - level_m

    dry = (whole.area_m2 - wet.area_m2, whole.moment_y_m3 - wet.moment_y_m3, whole.moment_z_m3 - wet.moment_z_m3)
    underwater_m = height_m(wet.area_m2, wet.moment_y_m3, wet.moment_z_m3)
    return Profile(dry[0][:, 0], height_m(*dry), underwater_m, wet.breadth_m[:, 0])


def first_immersion(afloat: Afloat, points_m: Floats) -> tuple[Floats, Ints]:
    """For each condition, how far she heels before a point goes under, and which point that is.

    The heels run from upright to one side, a degree or two apart. The angle is inf if every point stays dry,
    and NaN if she finds no equilibrium before then.
    """
    heights_m, heel_deg = afloat.heights_m(points_m), np.degrees(np.abs(afloat.heel_rad))
    ended = ~(heights_m.min(axis=2) > 0)
    each, wet = np.arange(len(ended)), ended.argmax(axis=1)
    dry = np.maximum(wet - 1, 0)
    before_m, after_m = heights_m[each, dry], heights_m[each, wet]
    # A point that is under water when upright has no crossing: the deepest is named, at no heel.
    drop_m = np.where((wet > 0)[:, None] & (before_m > after_m), before_m - after_m, 1.0)
    along = np.where(after_m > 0, 2.0, before_m / drop_m)
    angle_deg = heel_deg[each, dry] + along.min(axis=1) * (heel_deg[each, wet] - heel_deg[each, dry])
    angle_deg = np.where(np.isnan(after_m).any(axis=1), np.nan, angle_deg)
    return np.where(ended.any(axis=1), angle_deg, np.inf), along.argmin(axis=1)
