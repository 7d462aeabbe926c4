"""A ship's `scantlings.csv`: what her hull girder can carry, section by section."""

import re

import numpy as np

from loadcomp.errors import InputError
from loadcomp.files.reading.numbers import quoted
from loadcomp.files.reading.table import Table
from loadcomp.files.ship.folder import ShipFolder, refuse_off_the_ship, refuse_repeats, refuse_where
from loadcomp.strength.permissible import MATERIAL_FACTORS, Scantlings
from loadcomp.units import Floats

_SIZES = ("modulus_deck_m3", "modulus_bottom_m3", "shear_area_m2")
_STEELS = ("steel_deck", "steel_bottom", "steel_side")
_YIELDS_MPA = {"27": 265, "32": 315, "36": 355, "40": 390}
_MILD_YIELD_MPA = 235
# Several times any ship's plating, so that only a figure in cm³ or cm² is refused.
_THICKEST_M = 0.2


def read_scantlings(folder: ShipFolder) -> Scantlings:
    table = folder.table("scantlings", ["x_m", *_SIZES, *_STEELS], ["torsion_knm"])
    if table is None:
        columns = ", ".join([*_SIZES, *_STEELS])
        raise InputError(f"{folder.path}: there is no scantlings.csv. Add one, with frame or x_m, {columns}.")
    if len(table) < 2:
        raise InputError(f"{table.source}: it has only one section. Give sections from end to end.")
    own, x_m = folder.particulars, table.numbers("x_m")
    refuse_off_the_ship(table, own, "x_m")
    refuse_repeats(table, x_m.tolist(), "position")
    table = table.take(np.argsort(x_m).tolist())
    most_m3, most_m2 = _THICKEST_M * own.breadth_m * own.depth_m, 2 * _THICKEST_M * own.depth_m
    sizes = [_size(table, name, most) for name, most in zip(_SIZES, (most_m3, most_m3, most_m2), strict=True)]
    torsion_knm = np.abs(table.numbers("torsion_knm")) if any(table.texts("torsion_knm")) else None
    deck_m3, bottom_m3, shear_m2 = sizes
    k_deck, k_bottom, k_side = (_material_factors(table, name) for name in _STEELS)
    return Scantlings(table.numbers("x_m"), deck_m3, bottom_m3, shear_m2, k_deck, k_bottom, k_side, torsion_knm)


def _size(table: Table, name: str, most: float) -> Floats:
    size, unit = table.numbers(name), "m³" if name.endswith("m3") else "m²"
    refuse_where(table, size <= 0, f"{name} must be above zero. Correct it.")
    refuse_where(table, size > most, f"{name} is over {most:,.1f}, too much for her size. Give it in {unit}.")
    return size


def _material_factors(table: Table, name: str) -> Floats:
    factors = []
    for row, grade in enumerate(table.texts(name)):
        if (yield_mpa := _yield_mpa(grade)) not in MATERIAL_FACTORS:
            raise table.error(
                row,
                f"{name} is {quoted(grade)}, which is no grade of hull steel. Give one such as A, AH32, DH36 "
                f"or EH40, or a yield stress in N/mm²: {', '.join(map(str, MATERIAL_FACTORS))}.",
            )
        factors.append(MATERIAL_FACTORS[yield_mpa])
    return np.array(factors)


def _yield_mpa(grade: str) -> int:
    """0 if the grade is not known. Its letter tells toughness alone; its number tells strength."""
    grade = re.sub(r"[\s-]", "", grade.upper())
    if grade in ("A", "B", "D", "E", "MS", "MILD"):
        return _MILD_YIELD_MPA
    if higher := re.fullmatch(r"(?:[ADEF]H?|HT)(\d\d)S?", grade):
        return _YIELDS_MPA.get(higher[1], 0)
    stress = re.fullmatch(r"(\d{3})(?:[.,]0+)?", grade)
    return int(stress[1]) if stress else 0
