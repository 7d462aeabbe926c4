"""Figures for printed tables, in the ship's own axes and units."""

from collections.abc import Iterable

from loadcomp.report.paper import Cell, Number
from loadcomp.report.words import decimals_apart
from loadcomp.rules.check import Check
from loadcomp.rules.result import Result
from loadcomp.ship.model import Ship


def shown(ship: Ship, name: str, value: float | None, decimals: int = 2) -> Number:
    """By its name, such as `lcg_m` or `shear_kn`."""
    return Number(None if value is None else ship.axes.shown(name, value), decimals)


def against(value: float | None, limit: float, decimals: int, fails: bool) -> Number:
    """One that fails is marked, and never prints as its limit."""
    return Number(value, decimals_apart(value, limit, decimals) if fails else decimals, alarm=fails)


def percent(value: float | None, *, in_force: bool = True) -> Number:
    """Of a limit. It is marked only if that limit is in force."""
    over = value is not None and value > 100 + 1e-7
    return Number(value, decimals_apart(value, 100, 1) if over else 1, alarm=over and in_force)


def shear_and_bending(checks: Iterable[Check]) -> list[Number]:
    """The worst of each, in per cent."""
    values = {check.id: check.value for check in checks}
    return [percent(values.get(f"strength.{load}")) for load in ("shear", "bending")]


def draughts(result: Result, decimals: int) -> list[tuple[str, Cell, str]]:
    """At the perpendiculars, and at the marks if she has them."""
    ship, places = result.detail.ship, {"aft": "aft", "mid": "amidships", "fwd": "forward"}
    names = {f"Draught {place}": f"draught_{key}_m" for key, place in places.items()}
    if ship.particulars.draught_marks:
        names |= {f"At the mark {place}": f"draught_{key}_mark_m" for key, place in places.items()}
    return [(label, shown(ship, name, getattr(result, name), decimals), "m") for label, name in names.items()]


def free_surface_m(result: Result) -> float | None:
    solid_m, fluid_m = result.gm_solid_m, result.gm_fluid_m
    return None if solid_m is None or fluid_m is None else solid_m - fluid_m


def load_unit(ship: Ship, load: str) -> str:
    return ship.axes.force_unit if load.endswith("_kn") else ship.axes.moment_unit
