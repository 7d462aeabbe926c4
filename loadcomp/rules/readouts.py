"""The strength table: loads at the read-out points, against both envelopes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields

import numpy as np

from loadcomp.rules.calculation import Calculation
from loadcomp.rules.check import known
from loadcomp.rules.strength import LOADS, SCOPES, band_for
from loadcomp.ship.model import Ship
from loadcomp.strength.stations import stations_of
from loadcomp.units import Floats

_ON_A_FRAME_M = 0.01


@dataclass(frozen=True, slots=True)
class Readout:
    """`shear_percent` and `bending_percent` are of the limits in force. Percentages of shear are after correction."""

    frame: str | None
    x_m: float
    shear_kn: float | None
    shear_corrected_kn: float | None
    shear_percent: float | None
    shear_sea_percent: float | None
    shear_harbour_percent: float | None
    bending_knm: float | None
    bending_percent: float | None
    bending_sea_percent: float | None
    bending_harbour_percent: float | None
    torsion_knm: float | None
    torsion_percent: float | None


@dataclass(frozen=True, slots=True)
class Strength:
    readouts: tuple[Readout, ...]


def readout_x_m(ship: Ship) -> Floats:
    """The points of her sea and harbour limits; with none, each tenth of her length."""
    listed = [ship.envelopes[scope].x_m for scope in SCOPES if scope in ship.envelopes]
    return np.unique(np.concatenate(listed)) if listed else np.linspace(0, ship.particulars.lbp_m, 11)


def strength_of(calc: Calculation, row: int, in_harbour: bool) -> Strength:
    ship, girder, stations = calc.ship, calc.girder, stations_of(calc.ship)
    if girder is None and not ship.envelopes:
        return Strength(())
    x_m = readout_x_m(ship)
    loads = {}
    if girder is not None and stations is not None:
        curves = {
            "shear_kn": girder.shear_kn,
            "shear_corrected_kn": calc.corrected_shear_kn,
            "bending_knm": girder.bending_knm,
            "torsion_knm": None if calc.torsion is None else calc.torsion[1],
        }
        loads = {name: curve[row, stations.index(x_m)] for name, curve in curves.items() if curve is not None}
    return tabulated(ship, x_m, loads, "harbour" if in_harbour else "sea", SCOPES)


def tabulated(ship: Ship, x_m: Floats, loads: Mapping[str, Floats], in_force: str, also: Sequence[str]) -> Strength:
    """Loads by their names in `Readout`, with their percentages of the limits in force, and of these others."""
    columns, judged = dict(loads), dict(loads)
    if "shear_corrected_kn" in loads:
        judged["shear_kn"] = loads["shear_corrected_kn"]
    for name, load in LOADS.items():
        for key, scope in ((name, in_force), *((f"{name}_{scope}", scope) for scope in also)):
            if load.column in judged and (band := band_for(ship, scope, load.column)):
                columns[f"{key}_percent"] = band.percent(x_m, judged[load.column])
    unknown = np.full(len(x_m), np.nan)
    figures = np.transpose([columns.get(field.name, unknown) for field in fields(Readout)[2:]])
    rows = zip(x_m.tolist(), figures.tolist(), strict=True)
    return Strength(tuple(Readout(ship.frames.nearest(x, _ON_A_FRAME_M), x, *map(known, row)) for x, row in rows))
