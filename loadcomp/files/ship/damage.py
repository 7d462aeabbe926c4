"""Reading a ship's damage cases, and the doors, ducts and escape routes between her spaces."""

import re
from collections.abc import Iterator
from typing import cast, get_args

import numpy as np

from loadcomp.files.reading.table import Table
from loadcomp.files.ship.folder import ShipFolder, points_m, refuse_repeats, refuse_where
from loadcomp.ship.compartments import Compartments
from loadcomp.ship.damage import Connection, ConnectionKind, DamageCase, DamageData
from loadcomp.ship.particulars import Particulars

CASE_COLUMNS = ("name", "compartments", "description")
_KINDS = get_args(ConnectionKind)


def read_damage(folder: ShipFolder, compartments: Compartments) -> DamageData:
    """Empty if she has neither file."""
    cases = folder.table("damage_cases", CASE_COLUMNS[:2], CASE_COLUMNS[2:])
    connections = folder.table("connections", ("name", "kind", "compartments", "x_m", "y_m", "z_m"))
    return DamageData(
        tuple(_cases(cases, compartments)) if cases else (),
        tuple(_connections(connections, compartments, folder.particulars)) if connections else (),
    )


def _cases(table: Table, compartments: Compartments) -> Iterator[DamageCase]:
    rows = zip(_names(table), _ids(table, compartments), table.texts("description"), strict=True)
    for row, (name, ids, description) in enumerate(rows):
        if not ids:
            raise table.error(row, f"{name} floods nothing. List its compartments.")
        yield DamageCase(name, ids, description)


def _connections(table: Table, compartments: Compartments, own: Particulars) -> Iterator[Connection]:
    kinds = [kind.casefold() for kind in table.texts("kind")]
    sills_m = points_m(table, own)
    refuse_where(table, sills_m[:, 2] > 4 * own.depth_m, "z_m is off the ship. Give it in metres.")
    rows = zip(_names(table), kinds, _ids(table, compartments), sills_m.tolist(), strict=True)
    for row, (name, kind, ids, (x_m, y_m, z_m)) in enumerate(rows):
        if kind not in _KINDS:
            raise table.error(row, f"the kind {kind!r} is not known. Give one of {', '.join(_KINDS)}.")
        if kind != "escape" and len(ids) != 2:
            raise table.error(row, f"{name} must join two compartments, and names {len(ids)}. Give two ids.")
        yield Connection(name, cast(ConnectionKind, kind), ids, (x_m, y_m, z_m))


def _names(table: Table) -> list[str]:
    names = table.texts("name")
    refuse_where(table, np.array([not name for name in names]), "it has no name. Give it one.")
    refuse_repeats(table, [name.casefold() for name in names], "name")
    return names


def _ids(table: Table, compartments: Compartments) -> Iterator[tuple[str, ...]]:
    """Ids are parted by spaces; or by commas or semicolons, where an id has a space in it."""
    for row, text in enumerate(table.texts("compartments")):
        ids = []
        for part in re.split("[,;]", text):
            for name in [part] if compartments.index(part) is not None else part.split():
                if (index := compartments.index(name)) is None:
                    raise table.error(row, f"{name} is not in compartments.csv. Correct its id.")
                ids.append(compartments.ids[index])
        yield tuple(dict.fromkeys(ids))
