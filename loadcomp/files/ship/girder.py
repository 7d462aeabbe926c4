"""The lightship distribution and the permissible loads, from a ship's folder."""

from collections.abc import Sequence

import numpy as np

from loadcomp.errors import InputError
from loadcomp.files.reading.table import Table
from loadcomp.files.ship.folder import ShipFolder, refuse_off_the_ship, refuse_repeats, refuse_where
from loadcomp.ship.girder import Band, Envelope, Spans

LIMITS = ("sea", "harbour", "flooded")
# The stated totals govern, and the strips are scaled to them, but only by this much: of the mass, and of the length.
_MOST_MASS_ERROR, _MOST_LCG_ERROR = 0.05, 0.02


def read_lightship(folder: ShipFolder) -> Spans | None:
    table = folder.table("lightship", ["x_aft_m", "x_fwd_m", "mass_t"], ["name", "lcg_m"])
    if table is None:
        return None
    x_aft_m, x_fwd_m, mass_t = map(table.numbers, ("x_aft_m", "x_fwd_m", "mass_t"))
    lcg_m = table.numbers("lcg_m", np.nan)
    lcg_m = np.where(np.isnan(lcg_m), (x_aft_m + x_fwd_m) / 2, lcg_m)
    own, stated = folder.particulars, folder.particulars.lightship
    refuse_where(table, x_aft_m > x_fwd_m, "x_aft_m is forward of x_fwd_m. Swap them, or declare her [conventions].")
    refuse_off_the_ship(table, own, "x_aft_m", "x_fwd_m")
    refuse_where(table, mass_t < 0, "mass_t is negative. Correct it.")
    refuse_where(table, (lcg_m < x_aft_m) | (lcg_m > x_fwd_m), "lcg_m is not between the strip's ends. Correct it.")
    if abs(mass_t.sum() / stated.mass_t - 1) > _MOST_MASS_ERROR:
        raise InputError(
            f"{table.source}: the strips add up to {mass_t.sum():,.1f} t, but ship.toml gives a lightship of "
            f"{stated.mass_t:,.1f} t. Correct the one that is wrong."
        )
    centre_m = mass_t @ lcg_m / mass_t.sum()
    if abs(centre_m - stated.lcg_m) > _MOST_LCG_ERROR * own.lbp_m:
        raise InputError(
            f"{table.source}: the strips' LCG is {abs(centre_m - stated.lcg_m):.2f} m from the lightship's in "
            "ship.toml. Correct the one that is wrong."
        )
    return Spans(mass_t, lcg_m, x_aft_m, x_fwd_m)


def read_envelopes(folder: ShipFolder) -> dict[str, Envelope]:
    loads = ["shear_min_kn", "shear_max_kn", "sagging_knm", "hogging_knm"]
    table = folder.table("limits", ["limits", "x_m", *loads], ["torsion_knm"])
    if table is None:
        return {}
    names = np.array(limits_named(table, LIMITS))
    refuse_off_the_ship(table, folder.particulars, "x_m")
    x_m = table.numbers("x_m")
    refuse_repeats(table, list(zip(names, x_m, strict=True)), "limits and position")
    order = np.argsort(x_m)
    return {name: _envelope(table.take(order[names[order] == name].tolist())) for name in LIMITS if name in names}


def limits_named(table: Table, choices: Sequence[str]) -> list[str]:
    """The set of limits that each row belongs to."""
    names = [name.lower().replace("harbor", "harbour") for name in table.texts("limits")]
    refuse_where(table, ~np.isin(names, choices), f"limits must be one of {', '.join(choices)}. Correct it.")
    return names


def _envelope(table: Table) -> Envelope:
    torsion_knm = np.abs(table.numbers("torsion_knm", np.nan))
    table = table.with_numbers("torsion_knm", torsion_knm).with_numbers("torsion_min_knm", -torsion_knm)
    envelope = Envelope(
        table.numbers("x_m"),
        _band(table, "shear_min_kn", "shear_max_kn"),
        _band(table, "sagging_knm", "hogging_knm"),
        _band(table, "torsion_min_knm", "torsion_knm"),
    )
    if not (envelope.shear_kn or envelope.bending_knm or envelope.torsion_knm):
        raise table.error(0, "this set of limits has none but zeros and blanks. Fill it in, or take its rows out.")
    return envelope


def _band(table: Table, lower_name: str, upper_name: str) -> Band | None:
    """Blank cells leave a load without limits at that point."""
    lower, upper = table.numbers(lower_name, np.nan), table.numbers(upper_name, np.nan)
    refuse_where(table, np.isnan(lower) != np.isnan(upper), f"give both {lower_name} and {upper_name}, or neither.")
    refuse_where(table, lower > 0, f"{lower_name} must be negative. Give it its sign.")
    refuse_where(table, upper < 0, f"{upper_name} must be positive. Correct its sign.")
    given = ~np.isnan(upper)
    if not (upper[given] - lower[given]).any():
        return None
    return Band(table.numbers("x_m")[given], lower[given], upper[given])
