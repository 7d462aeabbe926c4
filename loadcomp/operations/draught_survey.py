"""A draught survey, step by step as in the UN ECE code (ECE/ENERGY/19)."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from loadcomp.errors import InputError
from loadcomp.files.condition import read_condition
from loadcomp.files.draught_survey import Readings, read_readings
from loadcomp.floating.observed import Waterline, mark_corrections_m, waterline_of
from loadcomp.loading.condition import Condition
from loadcomp.loading.contents import WATER_T_M3
from loadcomp.loading.loads import Loads, loads_on_even_keel
from loadcomp.operations.lookup import find_condition
from loadcomp.rules.finding import named
from loadcomp.rules.gauging import beyond_the_book
from loadcomp.rules.tables import trim_in_words
from loadcomp.ship.booklet import HydrostaticRow
from loadcomp.ship.model import Ship
from loadcomp.units import Floats

DEDUCTED = {"ballast": "Ballast", "fresh-water": "Fresh water", "fuel": "Fuel", "lube": "Lubricating oil"}
# Beyond these a reading is likely to be wrong, or the corrections too rough. The first two are shares of the length.
_MOST_SAG, _MOST_TRIM, _MOST_LIST_DEG, _MOST_SPREAD = 0.002, 0.01, 0.5, 0.003
_OTHER = "Other tanks"


@dataclass(frozen=True)
class Survey:
    """In the standard axes. Triples run aft, amidships, forward."""

    readings: Readings
    means_m: tuple[float, ...]
    mark_corrections_m: tuple[float, ...]
    keel_thickness_m: float
    waterline: Waterline
    list_deg: float
    table_trim_m: float  # of the sheet that is read: even keel, if she has one
    table_density_t_m3: float
    table_displacement_t: float
    tpc_t_cm: float
    lcf_m: float
    mct_change_tm_cm: float  # over a metre of draught
    first_trim_correction_t: float
    second_trim_correction_t: float
    list_correction_t: float
    density_correction_t: float
    displacement_t: float
    by_trimmed_tables_t: float | None  # a cross-check, if her data covers the trim
    deductibles_t: Mapping[str, float]
    lightship_t: float
    warnings: tuple[str, ...] = ()

    @property
    def net_displacement_t(self) -> float:
        return self.displacement_t - sum(self.deductibles_t.values())

    @property
    def cargo_and_constant_t(self) -> float:
        return self.net_displacement_t - self.lightship_t

    def to_dict(self) -> dict[str, Any]:
        line, places = self.waterline, ("aft", "mid", "fwd")
        return {
            "name": self.readings.name,
            "water_density_t_m3": self.readings.water_density_t_m3,
            "draughts": self.readings.draughts.model_dump(),
            **{name: value for name, value in vars(self).items() if name not in ("readings", "waterline")},
            "means_m": dict(zip(places, self.means_m, strict=True)),
            "mark_corrections_m": dict(zip(places, self.mark_corrections_m, strict=True)),
            **{f"draught_{place}_m": draught_m for place, draught_m in zip(places, line, strict=True)},
            **{name: getattr(line, name) for name in ("trim_m", "sag_m", "quarter_mean_m")},
            "net_displacement_t": self.net_displacement_t,
            "cargo_and_constant_t": self.cargo_and_constant_t,
        }


def first_trim_correction_t(trim_m: float, lcf_aft_of_midships_m: float, tpc_t_cm: float, lbp_m: float) -> float:
    """For the layer between the draught amidships and that at the centre of flotation."""
    return 100 * tpc_t_cm * trim_m * lcf_aft_of_midships_m / lbp_m


def second_trim_correction_t(trim_m: float, mct_change_tm_cm: float, lbp_m: float) -> float:
    """Nemoto's, for the centre of flotation moving as she trims."""
    return 50 * trim_m**2 * mct_change_tm_cm / lbp_m


def list_correction_t(port_m: float, starboard_m: float, port_tpc_t_cm: float, starboard_tpc_t_cm: float) -> float:
    return 6 * abs(port_m - starboard_m) * abs(port_tpc_t_cm - starboard_tpc_t_cm)


def density_correction_t(displacement_t: float, dock_t_m3: float, table_t_m3: float) -> float:
    return displacement_t * (dock_t_m3 / table_t_m3 - 1)


def cargo_t(initial: Survey, final: Survey) -> float:
    """Loaded between two surveys; negative if discharged."""
    return final.net_displacement_t - initial.net_displacement_t


def survey_from_file(ship: Ship, path: Path) -> Survey:
    readings = read_readings(path)
    if not readings.condition:
        return survey(ship, readings)
    beside = path.parent / readings.condition
    # A file is looked for beside the survey alone: one of that name in the working folder may be another day's.
    is_file = os.path.isfile(beside) or os.path.isfile(readings.condition)  # noqa: PTH113
    try:
        condition = read_condition(beside) if is_file else find_condition(ship, readings.condition)
    except InputError as refusal:
        raise InputError(f"{path}, condition: {refusal}") from None
    return survey(ship, readings, condition)


def survey(ship: Ship, readings: Readings, condition: Condition | None = None) -> Survey:
    """The condition's ballast, fuel and water are deducted. Raises InputError if her data doesn't reach."""
    own, read, dock_t_m3 = ship.particulars, readings.draughts, readings.water_density_t_m3
    aft_m, mid_m = (read.aft_port_m + read.aft_starboard_m) / 2, (read.mid_port_m + read.mid_starboard_m) / 2
    fwd_m = (read.fwd_port_m + read.fwd_starboard_m) / 2
    line, across_m = waterline_of(own, aft_m, mid_m, fwd_m), read.mid_starboard_m - read.mid_port_m
    table_trim_m, least_m, most_m = _sheet(ship)
    if not least_m <= line.quarter_mean_m <= most_m:
        raise InputError(
            f"{readings.source or 'The survey'}: a mean draught of {line.quarter_mean_m:.3f} m is beyond the ship's "
            f"data, {least_m:.2f} to {most_m:.2f} m. Check the readings, which are in metres."
        )
    wanted_m = line.quarter_mean_m + np.array([0.0, -0.5, 0.5, -across_m / 2, across_m / 2])
    rows = _hydrostatics(ship, np.clip(wanted_m, least_m, most_m), table_trim_m)
    table_t, tpc_t_cm, lcf_m = (float(column[0]) for column in (rows.displacement_t, rows.tpc_t_cm, rows.lcf_m))
    mct_change = float((rows.mct_tm_cm[2] - rows.mct_tm_cm[1]) / (rows.draught_m[2] - rows.draught_m[1]))

    first_t = first_trim_correction_t(line.trim_m - table_trim_m, own.lbp_m / 2 - lcf_m, tpc_t_cm, own.lbp_m)
    second_t = second_trim_correction_t(line.trim_m - table_trim_m, mct_change, own.lbp_m)
    list_t = list_correction_t(read.mid_port_m, read.mid_starboard_m, *rows.tpc_t_cm[3:].tolist())
    corrected_t = table_t + first_t + second_t + list_t
    density_t = density_correction_t(corrected_t, dock_t_m3, own.table_density_t_m3)
    trimmed_t = _by_trimmed_tables_t(ship, line)
    list_deg = float(np.degrees(np.arctan(across_m / own.breadth_m)))
    loads = loads_on_even_keel(ship, [condition or Condition()])
    found = Survey(
        readings,
        means_m=(aft_m, mid_m, fwd_m),
        mark_corrections_m=mark_corrections_m(own, aft_m - fwd_m),
        keel_thickness_m=own.conventions.keel_thickness_m,
        waterline=line,
        list_deg=list_deg,
        table_trim_m=table_trim_m,
        table_density_t_m3=own.table_density_t_m3,
        table_displacement_t=table_t,
        tpc_t_cm=tpc_t_cm,
        lcf_m=lcf_m,
        mct_change_tm_cm=mct_change,
        first_trim_correction_t=first_t,
        second_trim_correction_t=second_t,
        list_correction_t=list_t,
        density_correction_t=density_t,
        displacement_t=corrected_t + density_t,
        by_trimmed_tables_t=None if trimmed_t is None else (trimmed_t + list_t) * dock_t_m3 / own.table_density_t_m3,
        deductibles_t=_deductibles_t(readings, _in_tanks_t(ship, loads, line.trim_m, list_deg)),
        lightship_t=own.lightship.mass_t,
    )
    return replace(found, warnings=(*_warnings(ship, found), *_sounding_warnings(ship, loads, line.trim_m, list_deg)))


def _sheet(ship: Ship) -> tuple[float, float, float]:
    """The trim nearest to even keel that she has hydrostatics for, and their least and greatest draught."""
    if ship.booklet.hydrostatics is None:
        return 0.0, 0.01, ship.particulars.depth_m
    sheets = ship.booklet.hydrostatics.by_draught
    trim_m = np.clip(np.zeros(1), *sheets.trims_m[[0, -1]])
    least_m, most_m = sheets.reach(trim_m)
    return float(trim_m[0]), float(least_m[0]), float(most_m[0])


def _hydrostatics(ship: Ship, draught_m: Floats, trim_m: float) -> HydrostaticRow:
    trims_m, own = np.full(len(draught_m), trim_m), ship.particulars
    if ship.booklet.hydrostatics is not None:
        return HydrostaticRow(*ship.booklet.hydrostatics.by_draught.at(trims_m, draught_m).T)
    from loadcomp.floating.hydrostatics import hydrostatics

    assert ship.geometry is not None
    return hydrostatics(ship.geometry.body, draught_m, trims_m, own.lbp_m, own.table_density_t_m3)


def _by_trimmed_tables_t(ship: Ship, line: Waterline) -> float | None:
    table = ship.booklet.hydrostatics
    if table is not None and not table.by_draught.trims_m[0] <= line.trim_m <= table.by_draught.trims_m[-1]:
        return None
    displacement_t = float(_hydrostatics(ship, np.array([line.quarter_mean_m]), line.trim_m).displacement_t[0])
    return None if np.isnan(displacement_t) else displacement_t


def _in_tanks_t(ship: Ship, loads: Loads, trim_m: float, list_deg: float) -> dict[str, float]:
    """By kind. Soundings are read at the trim and list of the survey."""
    totals = dict.fromkeys([*DEDUCTED.values(), _OTHER], 0.0)
    for i, space in enumerate(ship.compartments):
        mass_t, density_t_m3, sounding_m = (
            float(c[0, i]) for c in (loads.mass_t, loads.density_t_m3, loads.sounding_m)
        )
        if space.soundings and not np.isnan(sounding_m):
            mass_t = density_t_m3 * space.soundings.volume_at_m3(sounding_m, trim_m, list_deg)
        if name := _deducted_as(ship, loads, i):
            totals[name] += mass_t
    return {name: mass_t for name, mass_t in totals.items() if mass_t}


def _deducted_as(ship: Ship, loads: Loads, i: int) -> str | None:
    """Water in a hold is ballast. Cargo is not deducted."""
    kind = ship.compartments[i].kind
    if kind == "hold" and loads.liquid[0, i] and WATER_T_M3[0] <= loads.density_t_m3[0, i] <= WATER_T_M3[1]:
        return DEDUCTED["ballast"]
    return None if kind in ("hold", "cargo") else DEDUCTED.get(kind, _OTHER)


def _sounding_warnings(ship: Ship, loads: Loads, trim_m: float, list_deg: float) -> Iterator[str]:
    """Of the deducted tanks whose soundings are read outside the columns of their tables."""
    beyond_m, beyond_deg, trusted = beyond_the_book(ship, trim_m, list_deg)
    deducted = np.array([bool(_deducted_as(ship, loads, i)) for i in range(len(ship.compartments))], bool)
    read = deducted & ~np.isnan(loads.sounding_m[0])
    unsure = named(ship.compartments.ids, read & ~trusted)
    extended = named(ship.compartments.ids, read & trusted & ((beyond_m > 0.005) | (beyond_deg > 0.05)))
    if unsure:
        yield (
            f"At her trim and list the sounding tables of {unsure} give no sure volume. "
            "Bring her nearer to upright and even keel, and sound again."
        )
    if extended:
        yield f"Her trim or list is beyond the sounding tables of {extended}, which were extended."


def _deductibles_t(readings: Readings, totals: dict[str, float]) -> dict[str, float]:
    if twice := [name for name in readings.deductibles_t if name.casefold() in map(str.casefold, totals)]:
        raise InputError(
            f"{readings.source or 'The survey'}, deductibles_t: {twice[0]} is already deducted from the condition. "
            "Take it out, or give it another name if it is more."
        )
    return totals | dict(readings.deductibles_t)


def _warnings(ship: Ship, found: Survey) -> Iterator[str]:
    line, length_m, read = found.waterline, ship.particulars.lbp_m, found.readings.draughts
    if abs(line.sag_m) > _MOST_SAG * length_m:
        yield f"A {'sag' if line.sag_m > 0 else 'hog'} of {abs(line.sag_m):.2f} m is unlikely. Read the draughts again."
    # The end marks are nearer the centreline, so a list shows less there, and never the other way.
    low_m, high_m = sorted((0.0, read.mid_starboard_m - read.mid_port_m))
    ends_m = {"forward": read.fwd_starboard_m - read.fwd_port_m, "aft": read.aft_starboard_m - read.aft_port_m}
    for end, across_m in ends_m.items():
        if not low_m - 0.1 <= across_m <= high_m + 0.1:
            yield f"The two {end} readings differ by {abs(across_m):.2f} m, which her list doesn't explain. Read again."
    if abs(found.list_deg) > _MOST_LIST_DEG:
        yield f"She lists {abs(found.list_deg):.1f}°. Bring her upright for a closer figure."
    if abs(line.trim_m) > _MOST_TRIM * length_m:
        yield f"Her trim, {trim_in_words(line.trim_m)}, is over 1 % of her length, so the corrections are rough."
    spread_t = abs((found.by_trimmed_tables_t or found.displacement_t) - found.displacement_t)
    if spread_t > _MOST_SPREAD * found.displacement_t:
        yield f"Her hydrostatics at this trim give a displacement that differs by {spread_t:,.0f} t."
    if not found.deductibles_t:
        yield "Nothing is deducted, so ballast, fuel and water count as cargo."
    if found.cargo_and_constant_t < 0:
        yield (
            f"The net displacement is {-found.cargo_and_constant_t:,.0f} t less than her lightship. "
            "Check the readings and the deductibles."
        )
