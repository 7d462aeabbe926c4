"""The stability booklet's tables, from a ship's folder."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from loadcomp.errors import InputError
from loadcomp.files.reading.table import Table
from loadcomp.files.ship.folder import ShipFolder, refuse_repeats, refuse_where
from loadcomp.files.ship.holds import read_grain_moments
from loadcomp.floating.source import Profile
from loadcomp.interpolation import Sheets, spline_weights
from loadcomp.ship.booklet import AngleTable, Bonjean, Booklet, CrossCurves, HydrostaticRow, Hydrostatics, LimitCurve
from loadcomp.units import Floats, Ints

_LEAST_REACH_DEG = 10
# Below this, the rounding of KN would swamp its slope, which KM gives better.
_LEAST_HEEL_DEG = 2
# Sheets are laid on the union of their keys. No booklet comes near this many cells.
_MOST_CELLS = 20_000_000


def read_booklet(folder: ShipFolder) -> Booklet:
    hydrostatics = _hydrostatics(folder)
    return Booklet(
        hydrostatics,
        _cross_curves(folder, hydrostatics),
        _bonjean(folder),
        _angles(folder, "flooding_angles"),
        _angles(folder, "deck_edge_angles"),
        _windage(folder),
        _limit_curve(folder, "min_gm", "gm_m"),
        _limit_curve(folder, "max_kg", "kg_m"),
        read_grain_moments(folder),
    )


def _trims_m(table: Table) -> Floats:
    return (table.numbers("trim_m") if "trim_m" in table else np.zeros(len(table))) + 0.0


def _positive(table: Table, *names: str) -> None:
    for name in names:
        refuse_where(table, table.numbers(name) <= 0, f"{name} must be more than zero. Correct it.")


def _sheets(table: Table, key: str, columns: Sequence[Floats]) -> Sheets:
    trim_m, keys = _trims_m(table), table.numbers(key)
    refuse_repeats(table, list(zip(trim_m.tolist(), keys.tolist(), strict=True)), f"trim and {key}")
    _refuse_if_vast(table, trim_m, keys, len(columns))
    return Sheets.from_rows(trim_m, keys, np.transpose(columns))


def _refuse_if_vast(table: Table, first: Floats, second: Floats, columns: int) -> None:
    if len(np.unique(first)) * len(np.unique(second)) * columns > _MOST_CELLS:
        raise InputError(f"{table.source}: its rows don't form sheets of a sensible size. Check its first columns.")


def _neighbours(group: Floats, key: Floats) -> tuple[Ints, Ints]:
    """Each row, and the row with the next key in the same group."""
    order = np.lexsort((key, group))
    same = group[order[1:]] == group[order[:-1]]
    return order[:-1][same], order[1:][same]


def _hydrostatics(folder: ShipFolder) -> Hydrostatics | None:
    required = ["draught_m", "displacement_t", "lcb_m", "lcf_m", "kmt_m", "mct_tm_cm"]
    table = folder.table("hydrostatics", required, ["trim_m", "vcb_m", "tpc_t_cm"])
    if table is None:
        return None
    # A row for a ship that is out of the water has no centres.
    immersed = (table.numbers("draught_m") > 0) | (table.numbers("kmt_m", 0.0) > 0)
    table = table.take(np.flatnonzero(immersed & (table.numbers("displacement_t") != 0)).tolist())
    _positive(table, "displacement_t", "kmt_m", "mct_tm_cm")
    trim_m, draught_m, displacement_t = _trims_m(table), table.numbers("draught_m"), table.numbers("displacement_t")
    refuse_repeats(table, list(zip(trim_m.tolist(), draught_m.tolist(), strict=True)), "trim and draught")
    lower, upper = _neighbours(trim_m, draught_m)
    if len(lower) == 0:
        raise InputError(f"{table.source}: it needs two draughts or more at a trim. Add rows.")
    for below, above in zip(lower, upper, strict=True):
        if displacement_t[above] <= displacement_t[below]:
            raise table.error(
                above,
                f"{displacement_t[above]:g} t at {draught_m[above]:g} m is no more than {displacement_t[below]:g} t "
                f"at {draught_m[below]:g} m (row {table.rows[below]}). Correct the one that is wrong.",
            )
    if "tpc_t_cm" not in table:
        tpc_t_cm = np.full(len(table), np.nan)
        rise_cm = 100 * (draught_m[upper] - draught_m[lower])
        tpc_t_cm[upper] = tpc_t_cm[lower] = (displacement_t[upper] - displacement_t[lower]) / rise_cm
        table = table.with_numbers("tpc_t_cm", tpc_t_cm)
    _positive(table, "tpc_t_cm")
    # VCB is needed only to balance her on a trimmed sheet.
    columns = [
        table.numbers(name, np.nan if name == "vcb_m" and not trim_m.any() else None) for name in HydrostaticRow._fields
    ]
    return Hydrostatics(
        _sheets(table, "displacement_t", columns), _sheets(table, "draught_m", columns), folder.particulars.lbp_m
    )


def _cross_curves(folder: ShipFolder, hydrostatics: Hydrostatics | None) -> CrossCurves | None:
    table = folder.table("cross_curves", ["heel_deg", "kn_m"], ["trim_m", "draught_m", "displacement_t"])
    if table is None:
        return None
    trim_m, heel_deg, kn_m = _trims_m(table), table.numbers("heel_deg"), table.numbers("kn_m")
    if "displacement_t" in table:
        displacement_t = table.numbers("displacement_t")
    elif "draught_m" in table and hydrostatics is not None:
        displacement_t = hydrostatics.displacement_t(table.numbers("draught_m"), trim_m)
    else:
        raise InputError(f"{table.source}: it needs displacement_t, or draught_m and a hydrostatics.csv. Add one.")
    refuse_where(table, (heel_deg < 0) | (heel_deg > 180), "heel_deg must be 0 to 180. Give one side only.")
    refuse_where(table, (heel_deg == 0) & (np.abs(kn_m) > 0.005), "KN must be zero when upright. Correct it.")
    points = list(zip(trim_m.tolist(), displacement_t.tolist(), heel_deg.tolist(), strict=True))
    refuse_repeats(table, points, "trim, draught and heel")

    curves: dict[tuple[float, float], dict[float, float]] = {}
    for (trim, displacement, heel), lever in zip(points, kn_m.tolist(), strict=True):
        curve = curves.setdefault((trim, displacement), {0.0: 0.0})
        if heel >= _LEAST_HEEL_DEG:
            curve[heel] = lever
    reach_deg = min(max(curve) for curve in curves.values())
    if reach_deg < _LEAST_REACH_DEG:
        raise InputError(f"{table.source}: a curve ends at {reach_deg:g}°. Give every draught the same heels.")
    heels_deg = np.unique(np.r_[0.0, heel_deg[(heel_deg >= _LEAST_HEEL_DEG) & (heel_deg <= reach_deg)]])
    trims_m, keys = np.transpose(list(curves))
    _refuse_if_vast(table, trims_m, keys, len(heels_deg))
    rows = np.array([_at_heels(curve, heels_deg) for curve in curves.values()])
    return CrossCurves(heels_deg, Sheets.from_rows(trims_m, keys, rows))


def _at_heels(curve: dict[float, float], heels_deg: Floats) -> Floats:
    own_deg, kn_m = np.transpose(sorted(curve.items()))
    return kn_m if np.array_equal(own_deg, heels_deg) else kn_m @ spline_weights(own_deg, heels_deg)


def _bonjean(folder: ShipFolder) -> Bonjean | None:
    table = folder.table("bonjean", ["x_m", "draught_m", "area_m2"])
    if table is None:
        return None
    x_m, draught_m, area_m2 = (table.numbers(name) for name in ("x_m", "draught_m", "area_m2"))
    refuse_where(table, area_m2 < 0, "area_m2 is negative. Correct it.")
    lower, upper = _neighbours(x_m, draught_m)
    repeated = np.isin(np.arange(len(table)), upper[draught_m[lower] == draught_m[upper]])
    refuse_where(table, repeated, "it has the same station and draught as another row. Keep one of them.")
    _refuse_if_vast(table, x_m, draught_m, 1)
    order = np.lexsort((draught_m, x_m))
    stations_m, starts = np.unique(x_m[order], return_index=True)
    if len(stations_m) < 2:
        raise InputError(f"{table.source}: it has one station only. Give sections from stern to bow.")
    sections = np.split(order, starts[1:])
    # A section starts from nothing at the baseline. The table ends where its shortest section does, but one
    # beyond the perpendiculars, such as a bulb's, simply ends at its own top.
    within = [rows for rows in sections if 0 <= x_m[rows[0]] <= folder.particulars.lbp_m] or sections
    top_m = min(draught_m[rows[-1]] for rows in within)
    draughts_m = np.unique(np.r_[0.0, draught_m[draught_m <= top_m]])
    areas_m2 = []
    for rows in sections:
        keel = [0.0] if draught_m[rows[0]] > 0 else []
        areas_m2.append(np.interp(draughts_m, np.r_[keel, draught_m[rows]], np.r_[keel, area_m2[rows]]))
    return Bonjean(stations_m, draughts_m, np.array(areas_m2))


def _angles(folder: ShipFolder, name: str) -> AngleTable | None:
    table = folder.table(name, ["draught_m", "angle_deg"], ["trim_m", "opening"])
    if table is None:
        return None
    angle_deg = table.numbers("angle_deg")
    refuse_where(table, (angle_deg < 0) | (angle_deg > 180), "angle_deg must be 0 to 180. Correct it.")
    trim_m, draught_m, names = _trims_m(table), table.numbers("draught_m"), np.array(table.texts("opening"))
    if _runs_side_by_side(trim_m, draught_m, names):
        # Each opening has its own curve, on its own rows. At every row, the first to go under counts.
        openings = np.unique(names)
        own_rows = (np.flatnonzero(names == each).tolist() for each in openings)
        curves = [_sheets(table.take(rows), "draught_m", [angle_deg[rows]]) for rows in own_rows]
        trim_m, draught_m = np.unique([trim_m, draught_m], axis=1)
        each_deg = np.hstack([curve.extended(trim_m, np.maximum(draught_m, curve.keys[0])) for curve in curves])
        names = openings[each_deg.argmin(axis=1)]
        sheets = Sheets.from_rows(trim_m, draught_m, each_deg.min(axis=1, keepdims=True))
    else:
        sheets = _sheets(table, "draught_m", [angle_deg])
    named = tuple(row for row in zip(trim_m.tolist(), draught_m.tolist(), names.tolist(), strict=True) if row[2])
    return AngleTable(sheets, named, for_any_trim="trim_m" not in table)


def _runs_side_by_side(trim_m: Floats, draught_m: Floats, names: NDArray[np.str_]) -> bool:
    """Whether the openings have a curve each, and don't just take turns on one curve."""
    lower, upper = _neighbours(trim_m, draught_m)
    changes = names[lower] != names[upper]
    shares_a_row = (changes & (draught_m[lower] == draught_m[upper])).any()
    # On one curve, a name may hand over to another and take over again. It doesn't do so twice.
    turns = Counter(
        (trim_m[a], *sorted((names[a], names[b]))) for a, b in zip(lower[changes], upper[changes], strict=True)
    )
    return bool(shares_a_row) or max(turns.values(), default=0) > 2


def _windage(folder: ShipFolder) -> Sheets | None:
    table = folder.table("windage", ["draught_m", *Profile._fields])
    if table is None:
        return None
    _positive(table, "area_m2", "waterline_length_m")
    profile = Profile(*map(table.numbers, Profile._fields))
    low = profile.centroid_z_m <= table.numbers("draught_m")
    refuse_where(table, low, "centroid_z_m is under water. Give its height above the baseline.")
    return _sheets(table, "draught_m", profile)


def _limit_curve(folder: ShipFolder, name: str, column: str) -> LimitCurve | None:
    table = folder.table(name, ["draught_m", column], ["trim_m"])
    if table is None:
        return None
    _positive(table, column)
    return LimitCurve(_sheets(table, "draught_m", [table.numbers(column)]), for_any_trim="trim_m" not in table)
