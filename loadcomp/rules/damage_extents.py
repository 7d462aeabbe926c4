"""The damage cases that a ship's rules ask for, from the extents of damage that they assume."""

from collections.abc import Iterable, Iterator

import numpy as np

from loadcomp.errors import InputError
from loadcomp.floating.hydrostatics import hydrostatics
from loadcomp.flooding.extents import Allowed, Opened, Subdivision, bottom_extent, raking_extent, side_extent
from loadcomp.rules.damage_criteria import TANKER_CRITERIA
from loadcomp.ship.damage import DamageCase
from loadcomp.ship.model import Ship
from loadcomp.units import SEA_WATER_T_M3

Family = tuple[str, str, Iterable[Opened]]  # the letter that starts its names, its description, and its damages


def derive_cases(ship: Ship) -> tuple[DamageCase, ...]:
    """For each of her damage criteria; MARPOL's if she has none. A set of spaces is listed once."""
    own = ship.particulars
    if ship.geometry is None or not len(ship.compartments) or own.summer_draught_m is None:
        raise InputError(
            f"{ship.folder}: damage cases need a [geometry] hull, compartments.csv and summer_draught_m. "
            "Add what is missing."
        )
    division = Subdivision(ship, own.summer_draught_m)
    cases: dict[Opened, DamageCase] = {}
    for letter, description, damages in _families(ship, division):
        distinct = sorted(set(damages), key=lambda opened: _from_forward(ship, opened))
        for number, opened in enumerate(distinct, 1):
            lesser = ", lesser" if any(opened < other for other in distinct) else ""
            ids = tuple(ship.compartments.ids[i] for i in sorted(opened))
            cases.setdefault(opened, DamageCase(f"{letter}{number}", ids, description + lesser))
    return tuple(cases.values())


def _from_forward(ship: Ship, opened: Opened) -> tuple[float, float, int, list[int]]:
    columns, compartments = sorted(opened), ship.compartments
    return -compartments.x_fwd_m[columns].max(), -compartments.x_aft_m[columns].min(), -len(columns), columns


def _families(ship: Ship, division: Subdivision) -> Iterator[Family]:
    length_m, breadth_m = ship.particulars.lbp_m, ship.particulars.breadth_m
    by_load_line = "damage-load-line" in ship.criteria
    tanker = bool(ship.criteria & TANKER_CRITERIA) or not by_load_line
    allowed = _where_allowed(ship, division, tanker)
    if by_load_line:
        holds = np.flatnonzero(ship.compartments.kinds == "hold").tolist()
        yield "H", "One hold flooded", (frozenset([column]) for column in holds)
    for letter, name, side in (("S", "starboard", 1), ("P", "port", -1)):
        yield letter, f"Side, {name}", division.side_damages(side, side_extent(length_m, breadth_m), allowed)
    if tanker:
        yield "B", "Bottom", _bottom(ship, division, allowed)
    if tanker and ("damage-marpol" in ship.criteria or "damage-ibc" not in ship.criteria):
        yield "R", "Raking", _raking(ship, division)


def _bottom(ship: Ship, division: Subdivision, allowed: Allowed) -> Iterator[Opened]:
    length_m, breadth_m = ship.particulars.lbp_m, ship.particulars.breadth_m
    for forward in (True, False):
        extent = bottom_extent(length_m, breadth_m, forward)
        runs = division.runs(extent.length_m, allowed)
        yield from division.bottom_damages(
            extent, (run for run in runs if (division.x_m[run][-1] >= 0.7 * length_m) == forward)
        )


def _raking(ship: Ship, division: Subdivision) -> Iterator[Opened]:
    own = ship.particulars
    assert ship.geometry is not None and own.summer_draught_m is not None
    summer = hydrostatics(ship.geometry.body, np.array([own.summer_draught_m]), np.zeros(1), own.lbp_m, SEA_WATER_T_M3)
    extent = raking_extent(own.lbp_m, own.breadth_m, summer.displacement_t[0] - own.lightship.mass_t)
    if extent is not None:
        ends = np.flatnonzero(division.x_m >= own.lbp_m - extent.length_m).tolist()
        yield from division.bottom_damages(extent, (slice(aft, None) for aft in ends))


def _where_allowed(ship: Ship, division: Subdivision, tanker: bool) -> Allowed:
    """MARPOL I/28.1 and Load Line 27(12). A chemical tanker is taken as type 1: damage anywhere."""
    length_m, compartments = ship.particulars.lbp_m, ship.compartments
    if "damage-ibc" in ship.criteria or (tanker and length_m > 225):
        return lambda aft_m, fwd_m: True
    machinery = np.flatnonzero(compartments.kinds == "machinery").tolist()
    engine_room = max(machinery, key=lambda column: division.meshes[column].volume_m3, default=None)
    ends_m: tuple[float, ...] = ()
    if engine_room is not None and compartments.x_fwd_m[engine_room] < length_m / 2:
        ends_m = compartments.x_aft_m[engine_room], compartments.x_fwd_m[engine_room]
    if tanker and length_m > 150:
        return lambda aft_m, fwd_m: not any(aft_m < x_m < fwd_m for x_m in ends_m)

    extent = side_extent(length_m, ship.particulars.breadth_m)
    bulkheads_m = division.bulkheads_m(extent.width_m)
    # Bulkheads that stand closer than the length of the damage do not both count. The end spaces have only one.
    long = np.diff(np.r_[-np.inf, bulkheads_m, np.inf]) >= extent.length_m

    def between_bulkheads(aft_m: float, fwd_m: float) -> bool:
        first, last = np.searchsorted(bulkheads_m, [aft_m, fwd_m])
        spared = length_m <= 150 and bool(ends_m) and aft_m < ends_m[1] and fwd_m > ends_m[0]
        return bool(long[first : last + 1].sum() <= 1) and not spared

    return between_bulkheads
