"""Hold mass curves and permissible grain moments, from a ship's folder."""

import numpy as np

from loadcomp.files.ship.folder import ShipFolder, refuse_repeats, refuse_where
from loadcomp.files.ship.girder import limits_named
from loadcomp.interpolation import Sheets
from loadcomp.ship.compartments import Compartments
from loadcomp.ship.holds import MassCurve


def read_mass_curves(folder: ShipFolder, compartments: Compartments) -> tuple[MassCurve, ...]:
    table = folder.table("hold_mass", ["holds", "limits", "draught_m", "min_t", "max_t"])
    if table is None:
        return ()
    holds = {each.id.casefold(): each.id for each in compartments if each.kind == "hold" and each.capacity}
    draught_m, least_t, most_t = map(table.numbers, ("draught_m", "min_t", "max_t"))
    refuse_where(table, (least_t < 0) | (least_t > most_t), "min_t must be from 0 to max_t. Correct it.")
    keys = []
    for i, (names, limits) in enumerate(
        zip(table.texts("holds"), limits_named(table, ("sea", "harbour")), strict=True)
    ):
        listed = [name.strip().casefold() for name in names.split("+")]
        if len(listed) > 2 or not all(name in holds for name in listed):
            raise table.error(i, f"{names} is not a hold with a capacity table, or two joined by +. Correct it.")
        if len(set(listed)) < len(listed):
            raise table.error(i, f"{names} names one hold twice. Give the other of the pair.")
        keys.append((tuple(sorted(holds[name] for name in listed)), limits))
    refuse_repeats(table, list(zip(keys, draught_m.tolist(), strict=True)), "holds, limits and draught")
    rows: dict[tuple[tuple[str, ...], str], list[int]] = {key: [] for key in sorted(keys, key=lambda k: (len(k[0]), k))}
    for i in np.argsort(draught_m).tolist():
        rows[keys[i]].append(i)
    for (names_there, _), curve in rows.items():
        if (names_there, "sea") not in rows:
            raise table.error(curve[0], f"{'+'.join(names_there)} has a harbour curve but none for sea. Add it.")
    return tuple(MassCurve(*key, draught_m[i], np.column_stack([least_t[i], most_t[i]])) for key, i in rows.items())


def read_grain_moments(folder: ShipFolder) -> Sheets | None:
    """A sheet for each KG, against displacement."""
    table = folder.table("max_grain_moment", ["displacement_t", "kg_m", "moment_tm"])
    if table is None:
        return None
    displacement_t, kg_m, moment_tm = map(table.numbers, ("displacement_t", "kg_m", "moment_tm"))
    refuse_where(table, moment_tm < 0, "moment_tm is negative. Give 0 where no moment is allowed.")
    refuse_repeats(table, list(zip(displacement_t.tolist(), kg_m.tolist(), strict=True)), "displacement and KG")
    return Sheets.from_rows(kg_m, displacement_t, moment_tm[:, None])
