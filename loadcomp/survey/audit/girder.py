"""The lightship's strips, the frames and the permissible loads; and her particulars."""

from collections.abc import Iterator

import numpy as np

from loadcomp.files.ship.folder import ShipFolder
from loadcomp.survey.audit.cells import outlying_cells
from loadcomp.survey.audit.fault import Fault, within
from loadcomp.survey.audit.grid import GROSS, Column, Grid
from loadcomp.survey.audit.slips import LOST_POINT
from loadcomp.units import GRAVITY_M_S2, Floats

_MASS_TOLERANCE, _LCG_TOLERANCE = 0.005, 0.002  # of the lightship, and of the length
_LOADS = ("shear_min_kn", "shear_max_kn", "sagging_knm", "hogging_knm")


def lightship(folder: ShipFolder) -> Iterator[Fault]:
    table = folder.table("lightship", ["x_aft_m", "x_fwd_m", "mass_t"], ["name", "lcg_m"])
    if table is None:
        return
    own, stated, grid = folder.particulars, folder.particulars.lightship, Grid(folder, table, ["x_aft_m"])
    mass_t = grid["mass_t"]
    lcg_m = np.where(np.isnan(grid["lcg_m"]), (grid["x_aft_m"] + grid["x_fwd_m"]) / 2, grid["lcg_m"])
    over_t, over_tm = mass_t.sum() - stated.mass_t, mass_t @ (lcg_m - stated.lcg_m)
    mass_times = abs(over_t) / (_MASS_TOLERANCE * stated.mass_t)
    lcg_times = abs(over_tm) / (_LCG_TOLERANCE * own.lbp_m * stated.mass_t)
    if not max(mass_times, lcg_times) > 1 or not mass_t.sum() > 0:
        return
    centre = grid.said("lcg_m", round(mass_t @ lcg_m / mass_t.sum(), 3))
    cause = (
        f"The strips add up to {mass_t.sum():,.1f} t at an LCG of {centre} m, but ship.toml states "
        f"{stated.mass_t:,.1f} t at {grid.said('lcg_m', stated.lcg_m)} m."
    )

    def left_over(index: int, mended_t: float) -> float:
        change_t = mended_t - mass_t[index]
        moment_tm = over_tm + change_t * (lcg_m[index] - stated.lcg_m)
        return float(np.hypot(over_t + change_t, 2 * moment_tm / own.lbp_m))

    # Only a strip about as large as the difference, or one that lost a factor, can account for it.
    likely = np.argsort(-np.abs(mass_t))[:200].tolist()
    left_t, index, slip = min((left_over(i, each.value), i, each) for i in likely for each in grid.undone("mass_t", i))
    gross = max(mass_times, lcg_times) > GROSS
    if left_t < min(left_over(index, mass_t[index]) / 10, _MASS_TOLERANCE * stated.mass_t):
        cause += f" Both agree if this strip has {slip.slip}."
        yield grid.fault("error" if gross else "warning", "lightship", index, "mass_t", cause, slip.value)
    else:
        yield Fault("error" if gross else "warning", "lightship", within(folder.path, table.source), None, cause)


def frames(folder: ShipFolder) -> Iterator[Fault]:
    table = folder.table("frames", ["frame", "x_m"])
    if table is None:
        return
    length_m, labels = folder.particulars.lbp_m, table.texts("frame")
    numbers = np.array([float(each) if each.removeprefix("-").isdecimal() else np.nan for each in labels])
    grid = Grid(folder, table.with_numbers("frame", numbers), ["frame"])
    yield from outlying_cells(grid, Column("x_m", -0.25 * length_m, 1.25 * length_m, 0.05))


def limits(folder: ShipFolder) -> Iterator[Fault]:
    table = folder.table("limits", ["limits", "x_m", *_LOADS], ["torsion_knm"])
    if table is None:
        return
    names = np.array([name.lower().replace("harbor", "harbour") for name in table.texts("limits")])
    grids = {
        name: Grid(folder, table.take(np.flatnonzero(names == name).tolist()), ["x_m"]) for name in np.unique(names)
    }
    own = folder.particulars
    # Class rules give a still-water moment near L² B kN·m, and a shear near 10 L B kN.
    usual = dict(zip(_LOADS, np.array([-10, 10, -own.lbp_m, own.lbp_m]) * own.lbp_m * own.breadth_m, strict=True))
    for grid in grids.values():
        for name, size in usual.items():
            least, most = sorted((0.0, 20 * size))
            yield from outlying_cells(grid, Column(name, least, most, 0.0, 0.1, smooth=False))
        if "torsion_knm" in table:
            most = 20 * usual["hogging_knm"]
            yield from outlying_cells(grid, Column("torsion_knm", -most, most, 0.0, 0.1, smooth=False))
    if "sea" not in grids:
        return
    sea = grids["sea"]
    moments_knm = np.nan_to_num(np.fmax(sea["hogging_knm"], -sea["sagging_knm"]))
    if 0 < moments_knm.max() < usual["hogging_knm"] / 6:
        index = int(moments_knm.argmax())
        cause = "The limits are about a tenth of what is usual for her size. If they are in t and t·m, head them so."
        yield sea.fault("warning", "unit", index, "hogging_knm", cause, round(sea["hogging_knm"][index] * GRAVITY_M_S2))
    if "harbour" in grids:
        yield from _harbour_against_sea(grids["harbour"], sea)


def _harbour_against_sea(harbour: Grid, sea: Grid) -> Iterator[Fault]:
    """With no waves to allow for, she may carry at least as much."""
    for name in _LOADS:
        for rows in sea.curves(name):
            at_sea = np.interp(harbour["x_m"], sea["x_m"][rows], sea[name][rows], np.nan, np.nan)
            yield from _tenfold(harbour, sea, name, at_sea)
            less = np.where(np.abs(harbour[name]) < np.abs(at_sea), at_sea, np.nan)
            for fault in harbour.against("limits", name, less, 0.02 * np.abs(at_sea), "even at sea it is"):
                yield fault._replace(severity="warning")


def _tenfold(harbour: Grid, sea: Grid, name: str, at_sea: Floats) -> Iterator[Fault]:
    """Where a limit at sea is several times that in harbour, the one less like its column has lost a point."""
    for index in np.flatnonzero((at_sea / harbour[name] > GROSS) & (harbour[name] != 0))[:1].tolist():
        pair = (sea, int(np.nanargmin(np.abs(sea["x_m"] - harbour["x_m"][index]))), 0.1), (harbour, index, 10.0)
        grid, row, factor = max(
            pair, key=lambda each: abs(np.log(each[0][name][each[1]] / np.nanmedian(each[0][name])))
        )
        cause = (
            f"At {harbour.place(index)}, {name} is {sea.said(name, at_sea[index])} at sea, but only "
            f"{harbour.said(name, harbour[name][index])} in harbour. It looks like {LOST_POINT}."
        )
        yield grid.fault("error", "limits", row, name, cause, factor * grid[name][row])
        harbour[name][index] = np.nan


def particulars(folder: ShipFolder) -> Iterator[Fault]:
    own, light, marks = folder.particulars, folder.particulars.lightship, folder.particulars.draught_marks
    box_t = own.lbp_m * own.breadth_m * own.depth_m
    for wrong, cause in (
        ((own.summer_draught_m or 0.0) > own.depth_m, "summer_draught_m is more than depth_m."),
        (not 0.95 <= (own.loa_m or own.lbp_m) / own.lbp_m <= 1.5, "loa_m does not fit lbp_m."),
        (light.mass_t > box_t, "The lightship's mass_t is more than her hull could float."),
        (abs(light.lcg_m / own.lbp_m - 0.5) > 0.25, "The lightship's lcg_m is far from amidships. Check its origin."),
        (abs(light.tcg_m) > own.breadth_m / 4, "The lightship's tcg_m is far from the centreline."),
        (not 0.2 < light.vcg_m / own.depth_m < 4, "The lightship's vcg_m does not fit her depth."),
        (
            marks is not None and not -0.1 < marks.aft_x_m / own.lbp_m < 0.5 < marks.fwd_x_m / own.lbp_m < 1.1,
            "Her [draught_marks] are not near her ends. Give positions along the ship, not distances from the ends.",
        ),
    ):
        if wrong:
            yield Fault("error", "particulars", "ship.toml", None, cause)
