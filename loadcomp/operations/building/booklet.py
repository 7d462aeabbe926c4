"""Writing a ship's booklet tables from her geometry."""

import csv
import io
from collections.abc import Callable, Iterable
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import numpy as np

from loadcomp.errors import InputError
from loadcomp.files.saving import move, refuse_device_name
from loadcomp.files.ship.finding import TableFiles
from loadcomp.geometry.booleans import intersection
from loadcomp.operations.building import hull_tables as tables
from loadcomp.operations.building.damage_tables import case_table, limiting_kg_table
from loadcomp.operations.building.hold_curves import hold_mass_table
from loadcomp.operations.building.hull_tables import Columns, Survey
from loadcomp.rules.damage_criteria import standard_of
from loadcomp.ship.conventions import Axes
from loadcomp.ship.geometry import ShipGeometry
from loadcomp.ship.model import Ship

# By a column's unit, or its whole name; 3 otherwise.
_DECIMALS = {"displacement_t": 2, "mct_tm_cm": 2, "m4": 2, "deg": 2, "m2": 2, "level_m": 4, "draught_m": 4}
_OVERLAP = 1e-3  # of the smaller compartment


class Step(NamedTuple):
    file: str  # within the ship's folder
    make: Callable[[], Columns | None]  # in the standard axes; None if the ship has no such table


def steps(ship: Ship, limit_curve: bool = False) -> list[Step]:
    """Every table that her geometry and her class notation can give."""
    by_notation = [Step("hold_mass.csv", partial(hold_mass_table, ship))] if ship.particulars.bulk_carrier else []
    if ship.geometry is None:
        if by_notation and not limit_curve:
            return by_notation
        raise InputError(
            f'{ship.folder}: {ship.name} has no hull to build from. Add [geometry] hull = "hull.stl", or '
            '"offsets.csv", to ship.toml.'
        )
    survey, filled = Survey(ship), [each.id for each in ship.compartments if each.capacity is not None]
    return [
        Step("hydrostatics.csv", partial(tables.hydrostatic_table, survey)),
        Step("cross_curves.csv", partial(tables.cross_curves, survey)),
        Step("bonjean.csv", partial(tables.bonjean_table, survey)),
        *(Step(f"capacities/{each}.csv", partial(_capacities, survey, each)) for each in filled),
        Step("flooding_angles.csv", partial(tables.flooding_angles, survey)),
        Step("deck_edge_angles.csv", partial(tables.deck_edge_angles, survey)),
        Step("windage.csv", partial(tables.windage_table, survey)),
        *by_notation,
        *([Step("damage_cases.csv", partial(case_table, ship))] if standard_of(ship) else []),
        *([Step("max_kg.csv", partial(limiting_kg_table, ship))] if limit_curve else []),
    ]


def build(
    ship: Ship,
    folder: Path,
    force: bool = False,
    track: Callable[[list[Step]], Iterable[Step]] = iter,
    limit_curve: bool = False,
) -> dict[str, int]:
    """Write the tables, and return each file's number of rows. Nothing is written until all are computed.

    `track` wraps the steps, to show progress.
    """
    if ship.sealed_by and folder.resolve() == ship.folder.resolve():
        raise InputError(f"{folder}: {ship.name} is sealed, and new tables would break the seal. Give --out.")
    planned = steps(ship, limit_curve)
    if folder.is_dir():
        _refuse_to_replace(folder, [step.file for step in planned], force)
    made = {step.file: table for step in track(planned) if (table := step.make()) is not None}
    _write_all(folder, {file: _csv(table, ship.axes) for file, table in made.items()})
    return {file: len(next(iter(table.values()))) for file, table in made.items()}


def _refuse_to_replace(folder: Path, files: list[str], force: bool) -> None:
    """A table that she has under another name, as a workbook or a file a trim, would stay beside the new one."""
    hers = TableFiles(folder)
    existing = {file: paths for file in files if (paths := hers.find(file.removesuffix(".csv")))}
    if existing and not force:
        names = dict.fromkeys("".join(file.partition("/")[:2]) for file in existing)
        raise InputError(
            f"{folder}: these are already there: {', '.join(names)}. Give --force to replace them all, or --out "
            "with another folder."
        )
    for file, paths in existing.items():
        for path in paths:
            if not ((folder / file).exists() and path.samefile(folder / file)):
                raise InputError(f"{path}: the new {file} would hold the same table. Move this out of the folder.")


def notes(ship: Ship) -> list[str]:
    """What the user of the tables should know about the geometry they came from."""
    if ship.geometry is None:
        return []
    geometry = ship.geometry
    cautions = [
        (not geometry.unprotected_openings, "No unprotected opening is listed, so there are no flooding angles."),
        (not geometry.superstructure, "There is no profile.csv, so the windage is that of the bare hull."),
        (
            any(plan.is_hold for plan in geometry.plans.values()),
            "The grain moment of a filled hold rests on an assumed void. Her grain manual governs.",
        ),
    ]
    return [*_overlaps(geometry), *(note for due, note in cautions if due)]


def _overlaps(geometry: ShipGeometry) -> list[str]:
    """Compartments share space when a `subtract` is forgotten."""
    spaces, found = {each: geometry.space(each) for each in geometry.plans}, []
    for (name, one), (other_name, other) in combinations(spaces.items(), 2):
        if (np.maximum(one.low_m, other.low_m) < np.minimum(one.high_m, other.high_m)).all():
            shared_m3 = intersection(one, other).volume_m3
            if shared_m3 > _OVERLAP * min(one.volume_m3, other.volume_m3):
                found.append(f"{name} and {other_name} share {shared_m3:,.1f} m³. Subtract one from the other.")
    return found


def _capacities(survey: Survey, compartment_id: str) -> Columns:
    table = survey.geometry.capacity(compartment_id)
    # Rows too close to tell apart in print would read as a volume that does not rise.
    distinct = np.r_[True, np.diff(np.round(table.volume_m3, 3)) > 0]
    return {name: column[distinct] for name, column in table._asdict().items() if not np.isnan(column).all()}


def _csv(table: Columns, axes: Axes) -> str:
    def cells(name: str) -> Iterable[str]:
        column = table[name]
        if not isinstance(column, np.ndarray):
            return column
        decimals = _DECIMALS.get(name, _DECIMALS.get(name.rpartition("_")[2], 3))
        return (f"{value:.12g}" for value in np.round(axes.to_booklet(name, column), decimals) + 0.0)

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([list(table), *zip(*map(cells, table), strict=True)])
    return text.getvalue()


def _write_all(folder: Path, texts: dict[str, str]) -> None:
    """Each goes beside its place first, so that a full disk leaves the old tables whole."""
    for file in texts:
        refuse_device_name(folder / file)
    drafts = {folder / f"{file}.part": text for file, text in texts.items()}
    try:
        for draft, text in drafts.items():
            draft.parent.mkdir(parents=True, exist_ok=True)
            draft.write_text(text, encoding="utf-8", newline="\n")
        for draft in drafts:
            move(draft, draft.with_suffix(""))
    except OSError as error:
        for draft in filter(Path.is_file, drafts):
            draft.unlink()
        raise InputError(
            f"{error.filename or folder}: cannot write the tables ({error.strerror}). Close any that are open, "
            "or give --out with another folder, and build again."
        ) from None
