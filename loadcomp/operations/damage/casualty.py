"""What a master says of a casualty, checked against the ship. Names may be in any letter case."""

import difflib
import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from loadcomp.errors import InputError
from loadcomp.flooding.aboard import Aboard
from loadcomp.flooding.casualty import Casualty
from loadcomp.loading.condition import Condition
from loadcomp.loading.contents import holding
from loadcomp.ship.model import Ship

_MOST_WIND_PA = 5000.0  # about 90 m/s
_ROUNDING_T = 0.05


def checked(aboard: Aboard, casualty: Casualty) -> Casualty:
    """The same, with names as her files write them. Raises InputError."""
    ship = aboard.ship
    ids, doors = ship.compartments.ids, [door.name for door in ship.damage.doors]
    permeabilities = {_named(ship, name, ids, "compartment"): value for name, value in casualty.permeabilities.items()}
    for name, value in permeabilities.items():
        if not 0 <= value <= 1:
            raise InputError(f"{name}: a permeability of {value:g} is not possible. Give 0 to 1.")
    if not 0 <= casualty.wind_pa <= _MOST_WIND_PA:
        raise InputError(f"A wind pressure of {casualty.wind_pa:g} Pa is not possible. Give 0 to {_MOST_WIND_PA:g}.")
    most_tm = aboard.geometry.hull.volume_m3 * ship.particulars.breadth_m
    if not abs(casualty.moment_tm) <= most_tm:
        raise InputError(f"A heeling moment of {casualty.moment_tm:g} t·m is not possible in her. Check its unit.")
    breached = tuple(dict.fromkeys(_named(ship, name, ids, "compartment") for name in casualty.breached))
    open_doors = tuple(dict.fromkeys(_named(ship, name, doors, "watertight door") for name in casualty.open_doors))
    return replace(casualty, breached=breached, permeabilities=permeabilities, open_doors=open_doors)


def with_moved(aboard: Aboard, changes_t: Mapping[str, float], flooded: Collection[str]) -> Condition:
    """A copy of her condition with so many tonnes pumped into each tank; out of it, if negative."""
    ship, loads, condition = aboard.ship, aboard.loads, aboard.loads.condition(0)
    ids = ship.compartments.ids
    contents = {_named(ship, name, ids, "compartment"): each for name, each in condition.compartments.items()}

    def fill(tank: str, mass_t: float) -> None:
        contents[tank] = holding(contents.get(tank), mass_t=mass_t)

    # A sounding holds only at the trim and heel at which it was taken, and the move changes those.
    for tank, mass_t, sounding_m in zip(ids, loads.mass_t[0].tolist(), loads.sounding_m[0], strict=True):
        if not math.isnan(sounding_m):
            fill(tank, mass_t)
    for name, change_t in changes_t.items():
        tank = _named(ship, name, ids, "compartment")
        column = ids.index(tank)
        held_t = float(loads.mass_t[0, column])
        if tank in flooded:
            raise InputError(f"{tank} is open to the sea, so pumping changes nothing in it. Choose a sound tank.")
        if not loads.liquid[0, column]:
            raise InputError(f"{tank} holds no liquid that can be pumped. Choose a tank.")
        if not math.isfinite(change_t) or held_t + change_t < -_ROUNDING_T:
            raise InputError(f"{tank} holds {held_t:,.1f} t, so {change_t:+,.1f} t is not possible. Pump out less.")
        fill(tank, max(held_t + change_t, 0.0))
    return condition._replace(compartments=contents, source="the proposed move")


def _named(ship: Ship, name: str, known: Sequence[str], what: str) -> str:
    by_folded = {each.casefold(): each for each in known}
    if (found := by_folded.get(name.strip().casefold())) is not None:
        return found
    alike = [by_folded[each] for each in difflib.get_close_matches(name.casefold(), by_folded, n=3)]
    remedy = f"Did you mean {' or '.join(alike)}?" if alike else f"She has: {', '.join(known) or 'none'}."
    raise InputError(f"{name}: {ship.name} has no such {what}. {remedy}")
