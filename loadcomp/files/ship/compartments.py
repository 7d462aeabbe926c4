"""The list of compartments and their capacity tables, from a ship's folder."""

import re
from collections.abc import Iterator

import numpy as np

from loadcomp.errors import InputError
from loadcomp.files.reading.table import Table
from loadcomp.files.ship.folder import ShipFolder, refuse_repeats, refuse_where
from loadcomp.files.ship.soundings import read_soundings
from loadcomp.ship.compartments import KINDS, Capacity, Compartment
from loadcomp.units import Floats, Ints

# The inertia of a tank smaller than this may round to zero.
_TINY_TANK_M3 = 20.0
# In lengths of the ship: only a wrong unit is refused. An end that is nearer, yet off her, is for the audit.
_FARTHEST = 10
_FIGURES = ("permeability", "density_t_m3", "ullage_datum_m")
_SHAPE = ("y_min_m", "y_max_m", "z_min_m", "z_max_m", "mesh", "subtract")
# An id names a file, on any system.
_NOT_IN_A_FILE_NAME = re.compile(r'[\\/:*?"<>|\x00-\x1f]|^\.*$')


def read_compartment_list(folder: ShipFolder) -> Table | None:
    table = folder.table("compartments", ["id", "kind", "x_aft_m", "x_fwd_m"], ["name", *_FIGURES, *_SHAPE])
    if table is None:
        return None
    ids = table.texts("id")
    refuse_repeats(table, [each.casefold() for each in ids], "id")
    for i, (each, kind) in enumerate(zip(ids, table.texts("kind"), strict=True)):
        if _NOT_IN_A_FILE_NAME.search(each):
            raise table.error(i, f"the id {each!r} can't name a file. Use letters, digits and hyphens.")
        if _kind(kind) not in KINDS:
            raise table.error(i, f"the kind {kind!r} is not known. Give one of {', '.join(KINDS)}.")
    backwards = table.numbers("x_aft_m") >= table.numbers("x_fwd_m")
    refuse_where(table, backwards, "x_aft_m is not aft of x_fwd_m. Swap them, or declare her [conventions].")
    for end in ("x_aft_m", "x_fwd_m"):
        far = np.abs(table.numbers(end)) > _FARTHEST * folder.particulars.lbp_m
        refuse_where(table, far, f"{end} is off the ship. Give it in metres.")
    permeability, density = (table.numbers(name, np.nan) for name in _FIGURES[:2])
    refuse_where(table, (permeability < 0) | (permeability > 1), "permeability must be 0 to 1. Correct it.")
    refuse_where(table, (density < 0.05) | (density > 20), "density_t_m3 must be 0.05 to 20. Check its unit.")
    return table


def _kind(text: str) -> str:
    return re.sub(r"[\s_]+", "-", text.lower())


def read_compartments(folder: ShipFolder, table: Table) -> Iterator[Compartment]:
    columns = [table.numbers(name, np.nan).tolist() for name in ("x_aft_m", "x_fwd_m", *_FIGURES)]
    for each, name, kind, x_aft_m, x_fwd_m, *figures in zip(
        *map(table.texts, ("id", "name", "kind")), *columns, strict=True
    ):
        permeability, density_t_m3, ullage_datum_m = (None if np.isnan(figure) else figure for figure in figures)
        soundings, even_keel = read_soundings(folder, each) or (None, None)
        rows = folder.table(f"capacities/{each}", Capacity._fields[:5], Capacity._fields[5:]) or even_keel
        capacity = _capacity(rows, each) if rows else None
        if rows and ullage_datum_m is None:
            ullage_datum_m = float(rows.numbers("level_m").max())
        yield Compartment(
            each,
            name or each,
            _kind(kind),
            x_aft_m,
            x_fwd_m,
            capacity,
            permeability,
            density_t_m3,
            ullage_datum_m,
            soundings,
        )


def _capacity(table: Table, compartment_id: str) -> Capacity:
    if lacking := [name for name in Capacity._fields[:5] if name not in table]:
        raise InputError(f"{table.source}: it lacks {', '.join(lacking)}. Add the centres, or a capacity table.")
    table = table.take(np.argsort(table.numbers("level_m"), kind="stable").tolist())
    level_m, volume_m3 = table.numbers("level_m"), table.numbers("volume_m3")
    refuse_repeats(table, level_m.tolist(), "level")
    refuse_where(table, volume_m3 < 0, "volume_m3 is negative. Correct it.")
    if (falls := np.flatnonzero(np.diff(volume_m3) < 0)).size:
        i = int(falls[0])
        raise InputError(
            f"{table.source}, rows {table.rows[i]} and {table.rows[i + 1]}: the volume of {compartment_id} falls from "
            f"{volume_m3[i]:g} to {volume_m3[i + 1]:g} m³ as the level rises. Look for a lost decimal point."
        )
    if volume_m3[-1] == 0:
        raise InputError(f"{table.source}: every volume of {compartment_id} is zero. Give its capacity.")
    # The centres of an empty tank mean nothing, and may be blank.
    filled = table.take(np.flatnonzero(np.diff(volume_m3, prepend=0.0) > 0).tolist())
    rows = np.array([filled.numbers(name, None if name in table else np.nan) for name in Capacity._fields])
    refuse_where(filled, (rows[5:] < 0).any(axis=0), "an inertia or a grain moment is negative. Correct it.")
    if volume_m3[-1] > _TINY_TANK_M3 and not table.numbers("inertia_m4", 0.0).any():
        rows[5] = np.nan  # a column of zeros tells nothing
    capacity = Capacity(*rows)
    empty_rows = np.flatnonzero(volume_m3 == 0)
    return Capacity(*map(np.concatenate, zip(_when_empty(capacity, table, empty_rows), capacity, strict=True)))


def _when_empty(filled: Capacity, table: Table, empty_rows: Ints) -> Capacity:
    """A first row, of no volume. Its VCG is the bottom's, if the tank is wall-sided that low."""
    first = Capacity(*(column[:1] for column in filled))

    def stated(name: str) -> Floats:
        return table.numbers(name, 0.0)[empty_rows[-1:]] if len(empty_rows) else np.zeros(1)

    level_m = stated("level_m") if len(empty_rows) else np.minimum(first.level_m, 0.0)
    return first._replace(
        level_m=level_m,
        volume_m3=np.zeros(1),
        vcg_m=first.vcg_m - (first.level_m - level_m) / 2,
        inertia_m4=np.where(first.inertia_m4 == 0, stated("inertia_m4"), first.inertia_m4),
        grain_moment_m4=np.where(np.isnan(first.grain_moment_m4), np.nan, stated("grain_moment_m4")),
    )
