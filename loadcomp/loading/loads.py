"""Conditions as arrays, with a leading axis of conditions. One condition is a batch of one."""

import difflib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from operator import attrgetter
from typing import Any, NamedTuple, Self, get_args

import numpy as np
from numpy.typing import NDArray

from loadcomp.errors import InputError
from loadcomp.loading import contents
from loadcomp.loading.allowances import allowances
from loadcomp.loading.condition import Condition, Grain, Weight
from loadcomp.ship.model import Ship
from loadcomp.units import Bools, Floats, Ints

GRAIN_STATES = (None, *get_args(Grain))
TRANSFERRED_KINDS = ("cargo", "ballast")


class Items(NamedTuple):
    """The weights, then the allowances: (condition, weight), padded with no mass. What is not given is NaN."""

    mass_t: Floats
    lcg_m: Floats
    tcg_m: Floats
    vcg_m: Floats
    fsm_tm: Floats
    x_aft_m: Floats
    x_fwd_m: Floats
    z_bottom_m: Floats
    z_top_m: Floats


@dataclass(frozen=True, eq=False)
class Loads:
    """What is aboard. The arrays are (condition, compartment), in the ship's order of compartments."""

    mass_t: Floats
    density_t_m3: Floats
    liquid: Bools
    max_free_surface: Bools
    grain: Ints  # into GRAIN_STATES
    vcg_m: Floats  # NaN where the table's is meant
    permeability: Floats  # of the cargo; NaN where not given
    sounding_m: Floats  # a reading that her sounding book corrects for trim and heel; otherwise NaN
    items: Items
    conditions: tuple[Condition, ...]  # in the standard axes
    origin: Ints  # (condition,): the one of `conditions` that gives a row its weights and settings

    def __len__(self) -> int:
        return len(self.origin)

    def condition(self, row: int) -> Condition:
        return self.conditions[self.origin[row]]

    def each(self, answer: Callable[[Condition], Any], dtype: type | None = None) -> NDArray[Any]:
        """What a function says of each row's condition. Rows that share a condition ask once."""
        return np.array([answer(condition) for condition in self.conditions], dtype)[self.origin]

    def setting(self, name: str) -> NDArray[Any]:
        """A field of the conditions, for each row. A figure that is not given is NaN."""
        return self.each(lambda condition: np.nan if (value := getattr(condition, name)) is None else value)

    def take(self, rows: Ints) -> Self:
        """These rows, which may repeat."""
        arrays: dict[str, Any] = {
            name: value[rows] for name, value in vars(self).items() if isinstance(value, np.ndarray)
        }
        return replace(self, items=Items(*(column[rows] for column in self.items)), **arrays)

    def with_masses(self, mass_t: Floats) -> Self:
        """The first condition, once for each row of masses. The caller sees to it that they fit."""
        return replace(
            self.take(np.zeros(len(mass_t), dtype=np.intp)), mass_t=mass_t, sounding_m=np.full(mass_t.shape, np.nan)
        )


def loads_on_even_keel(ship: Ship, conditions: Sequence[Condition]) -> Loads:
    """With soundings read as if she were level and upright. `rules.gauging.loads_of` corrects them."""
    conditions = tuple(condition.in_axes("standard", ship.axes) for condition in conditions)
    table = np.tile(_when_empty(ship), (len(conditions), 1, 1))
    for row, condition in zip(table, conditions, strict=True):
        if stowed := _stowed(ship, condition):
            row[list(stowed)] = list(stowed.values())
    mass_t, density, liquid, max_free_surface, grain, vcg_m, permeability, sounding_m = table.transpose(2, 0, 1).copy()
    in_transfer = np.array([condition.liquid_transfer for condition in conditions], dtype=bool)
    return Loads(
        mass_t,
        density,
        liquid > 0,
        (max_free_surface > 0) | (in_transfer[:, None] & ship.compartments.of_kind(*TRANSFERRED_KINDS)),
        grain.astype(np.intp),
        vcg_m,
        permeability,
        sounding_m,
        _items(ship, conditions),
        conditions,
        np.arange(len(conditions)),
    )


@lru_cache(maxsize=32)
def _when_empty(ship: Ship) -> Floats:
    """(compartment, figure), with the figures of `_stowed`."""
    rows = [
        (0.0, contents.usual_density_t_m3(each) or 1.0, each.kind != "hold", False, 0, np.nan, np.nan, np.nan)
        for each in ship.compartments
    ]
    return np.reshape(rows, (-1, 8))


def _stowed(ship: Ship, condition: Condition) -> dict[int, tuple[float, ...]]:
    stowed: dict[int, tuple[float, ...]] = {}
    for name, content in condition.compartments.items():
        try:
            index = ship.compartments.index(name)
            if index is None:
                raise InputError(_no_such_compartment(ship, name))
            if index in stowed:
                raise InputError("it is listed twice. Keep one entry.")
            compartment = ship.compartments[index]
            stowed[index] = (
                *contents.mass_and_density(compartment, content),
                contents.is_liquid(compartment, content),
                content.free_surface == "max",
                GRAIN_STATES.index(content.grain),
                np.nan if content.vcg_m is None else content.vcg_m,
                np.nan if content.permeability is None else content.permeability,
                contents.sounding_m(compartment, content)
                if compartment.soundings and content.sounding_m != 0
                else np.nan,
            )
        except InputError as refusal:
            raise InputError(f"{condition.label}, {name}: {refusal}") from None
    return stowed


def _no_such_compartment(ship: Ship, name: str) -> str:
    alike = difflib.get_close_matches(name.upper(), ship.compartments.ids, n=3)
    remedy = f"Did you mean {' or '.join(alike)}?" if alike else "`loadcomp ship show` lists the ids."
    return f"{ship.name} has no such compartment. {remedy}"


def _items(ship: Ship, conditions: Sequence[Condition]) -> Items:
    for condition in conditions:
        for weight in condition.weights:
            if cause := _misplaced(ship, weight):
                raise InputError(f"{condition.label}, weight {weight.name!r}: {cause}")
    listed = [[*condition.weights, *allowances(ship, condition)] for condition in conditions]
    table = np.zeros((len(conditions), max(map(len, listed), default=0), len(Items._fields)))
    for rows, weights in zip(table, listed, strict=True):
        if weights:
            rows[: len(weights)] = list(map(attrgetter(*Items._fields), weights))
    return Items(*table.transpose(2, 0, 1))


def _misplaced(ship: Ship, weight: Weight) -> str | None:
    """Why a weight can't be where it is said to be. The bounds are wide: they catch a wrong unit or origin."""
    length_m, breadth_m, depth_m = (ship.particulars.lbp_m, ship.particulars.breadth_m, ship.particulars.depth_m)
    along = -0.15 * length_m, 1.15 * length_m
    bounds = {
        "lcg_m": along,
        "x_aft_m": along,
        "x_fwd_m": along,
        "tcg_m": (-2 * breadth_m, 2 * breadth_m),
        "vcg_m": (0.0, depth_m + length_m),
        "z_top_m": (0.0, depth_m + length_m),
    }
    for name, (least, most) in bounds.items():
        value = getattr(weight, name)
        if value is not None and not least <= value <= most:
            shown, *ends = (ship.axes.to_booklet(name, figure) for figure in (value, least, most))
            return f"{name} = {shown:g} is off the ship. Give {min(ends):g} to {max(ends):g} m."
    decks = [deck.name for deck in ship.particulars.decks]
    if weight.deck and weight.deck.casefold() not in map(str.casefold, decks):
        return f"the ship has no deck {weight.deck!r}. Hers are: {', '.join(decks) or 'none'}."
    if weight.x_aft_m is None or weight.x_fwd_m is None:
        return None
    if weight.x_aft_m > weight.x_fwd_m:
        return "its x_aft_m lies forward of its x_fwd_m. Swap them."
    if not weight.x_aft_m <= weight.lcg_m <= weight.x_fwd_m:
        return "its lcg_m is not between its x_aft_m and x_fwd_m. Correct the centre or the ends."
    return None
