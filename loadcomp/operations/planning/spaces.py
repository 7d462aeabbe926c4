"""The holds and tanks that a plan may work, and the fillings that each may be left at."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from loadcomp.errors import InputError
from loadcomp.loading.condition import EMPTY, Condition, Content
from loadcomp.loading.loads import Loads
from loadcomp.loading.masses import NOMINALLY_FULL
from loadcomp.rules import holds, own_limits
from loadcomp.rules.assessment import Assessment
from loadcomp.rules.gauging import loads_of
from loadcomp.ship.model import Ship
from loadcomp.units import Floats

# A slack tank is kept this share of its volume clear of empty, of nominally full and of a barred band.
_CLEAR = 0.002
_HALVINGS = 18


class Filling(NamedTuple):
    """A range of mass that a space may hold."""

    least_t: float
    most_t: float
    fsm_tm: float = 0.0  # the greatest in that range
    slack: bool = False


class Space(NamedTuple):
    column: int
    had_t: float
    full_t: float
    fillings: tuple[Filling, ...]

    @property
    def most_t(self) -> float:
        return max(each.most_t for each in self.fillings)


def columns_of(ship: Ship, names: Iterable[str]) -> list[int]:
    """An id that the ship lacks is refused as in any condition."""
    names = list(dict.fromkeys(name.strip().upper() for name in names))
    loads_of(ship, [Condition(compartments=dict.fromkeys(names, EMPTY), source="The plan")])
    return [column for name in names if (column := ship.compartments.index(name)) is not None]


def of_kind(ship: Ship, *kinds: str) -> list[int]:
    return [i for i, each in enumerate(ship.compartments) if each.kind in kinds and each.capacity is not None]


def ballast_tanks(ship: Ship, locked: Sequence[int]) -> list[int]:
    if not of_kind(ship, "ballast"):
        raise InputError(f"{ship.name} has no ballast tanks with capacity tables. Add them to compartments.csv.")
    return [column for column in of_kind(ship, "ballast") if column not in locked]


def abreast(ship: Ship, columns: Sequence[int]) -> list[tuple[int, ...]]:
    """The same spaces, with each port one and its starboard twin together."""
    spaces, left, groups = ship.compartments, list(columns), []
    full, near_m = spaces.when_full, 0.02 * ship.particulars.breadth_m

    def twins(a: int, b: int) -> bool:
        apart_m = full.lcg_m[a] - full.lcg_m[b], full.tcg_m[a] + full.tcg_m[b], full.vcg_m[a] - full.vcg_m[b]
        return bool(max(map(abs, apart_m)) < near_m < abs(full.tcg_m[a]) and spaces.kinds[a] == spaces.kinds[b])

    while left:
        first = left.pop(0)
        twin = [other for other in left if twins(first, other)][:1]
        left = [other for other in left if other not in twin]
        groups.append((first, *twin))
    return groups


def content_of(ship: Ship, condition: Condition, column: int) -> Content | None:
    listed = condition.compartments.items()
    return next((content for name, content in listed if ship.compartments.index(name) == column), None)


def with_contents(ship: Ship, condition: Condition, contents: Mapping[int, Content]) -> Condition:
    listed = {ship.compartments.index(name): name for name in condition.compartments}
    changed = {listed.get(column, ship.compartments.ids[column]): content for column, content in contents.items()}
    # What was expected or observed was of another loading.
    stale = {"expected": None, "observed": None} if contents else {}
    return condition._replace(**{"compartments": {**condition.compartments, **changed}, **stale})


def spaces_of(ship: Ship, loads: Loads, columns: Sequence[int]) -> list[Space]:
    """Empty, full, as it is, or slack outside any barred band; and never more than it may bear."""
    full_t = ship.compartments.volume_m3 * loads.density_t_m3[0]
    ceilings = _ceilings(ship, loads, columns, full_t)
    return [
        Space(column, float(loads.mass_t[0, column]), float(full_t[column]), _fillings(ship, loads, column, ceiling))
        for column, ceiling in zip(columns, ceilings.tolist(), strict=True)
    ]


def _fillings(ship: Ship, loads: Loads, column: int, ceiling: float) -> tuple[Filling, ...]:
    spaces, density_t_m3 = ship.compartments, float(loads.density_t_m3[0, column])
    full_t, had_t = float(spaces.volume_m3[column]) * density_t_m3, float(loads.mass_t[0, column])
    if not (loads.liquid[0, column] or loads.grain[0, column]):
        return (Filling(0.0, ceiling * full_t),)
    if spaces.kinds[column] == "cargo":  # Room is left for the cargo to expand.
        ceiling = min(ceiling, max(NOMINALLY_FULL, had_t / full_t))
    ranges = [(0.0, 0.0), (_CLEAR, min(ceiling, NOMINALLY_FULL - _CLEAR)), (ceiling, ceiling)]
    if had_t / full_t <= ceiling + _CLEAR:
        ranges.append((had_t / full_t, had_t / full_t))
    sloshes = loads.condition(0).limits == "sea" and loads.liquid[0, column]
    for low, high in ship.barred_bands(column) if sloshes else ():
        ranges = [part for a, b in ranges for part in ((a, min(b, low - _CLEAR)), (max(a, high + _CLEAR), b))]
    ranges = [(a, b) for a, b in dict.fromkeys(ranges) if a <= b]
    ranges = [(a, b) for a, b in ranges if not any(c <= a and b <= d and (a, b) != (c, d) for c, d in ranges)]
    greatest_tm = float(spaces.max_inertia_m4[column]) * density_t_m3 if loads.liquid[0, column] else 0.0
    fillings = []
    for low, high in ranges or [(0.0, 0.0)]:
        slack = high > 0 and low < NOMINALLY_FULL - 1e-9
        free = slack or loads.max_free_surface[0, column] or (high > 0 and spaces.kinds[column] == "cargo")
        fillings.append(Filling(low * full_t, high * full_t, greatest_tm if free else 0.0, slack))
    return tuple(fillings)


def _ceilings(ship: Ship, loads: Loads, columns: Sequence[int], full_t: Floats) -> Floats:
    """The share of each space that its own limits allow, such as the load on its tank top, found by halving."""
    rows = np.arange(len(columns))

    def bears(share: Floats) -> Floats:
        mass_t = np.zeros((len(columns) + 1, len(full_t)))
        mass_t[rows, columns] = share * full_t[columns]
        found = Assessment(ship, loads.with_masses(mass_t), (holds.findings, own_limits.findings))
        own = [not each.from_hull and each.id != "filling.barred" for each in found.findings]
        failed = (found.failed & found.in_force)[own] if found.findings else np.zeros((0, len(mass_t)), bool)
        return np.asarray(~(failed[:, :-1] & ~failed[:, -1:]).any(axis=0))

    high = np.ones(len(columns))
    low = bears(high) * high
    for _ in range(_HALVINGS if (low < high).any() else 0):
        middle = (low + high) / 2
        low, high = np.where(bears(middle), (middle, high), (low, middle))
    # A limit in whole per cent is met exactly.
    return np.asarray(np.where(bears(whole := np.round(high, 2)), np.maximum(whole, low), low))
