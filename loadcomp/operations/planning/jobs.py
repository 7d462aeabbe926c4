"""What has to be done between an arrival and a departure, and what is aboard when some of it is."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from loadcomp.loading.condition import Condition, Weight
from loadcomp.loading.loads import Loads
from loadcomp.operations.planning.spaces import abreast
from loadcomp.operations.sequences.transfers import SAME_DENSITY
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.gauging import loads_of
from loadcomp.ship.model import Ship
from loadcomp.units import Floats

Role = Literal["cargo", "ballast", "stores"]
_TRACE_T = 0.05
_EASY_TRIM = 0.015  # of the length
# A weight that changes by more than this share of the lightship is worked as cargo.
_STORES_SHARE = 0.02


class Job(NamedTuple):
    """One hold, one pair of tanks, one stow, or all the stores. Columns are the compartments, then the weights."""

    role: Role
    columns: tuple[int, ...]
    masses_t: tuple[float, ...]  # negative out of the ship

    @property
    def mass_t(self) -> float:
        return sum(map(abs, self.masses_t))


class Work:
    """The shares of the jobs that are done say what is aboard. Arrays of them are (moment, job)."""

    def __init__(self, ship: Ship, arrival: Condition, departure: Condition) -> None:
        self.ship = ship
        had, wanted = _same_weights(*(each.in_axes("standard", ship.axes).weights for each in (arrival, departure)))
        shared = {"zone": departure.zone, "limits": "harbour", "expected": None}
        self.start = arrival.in_axes("standard", ship.axes)._replace(**shared | {"weights": had})
        self.end = departure.in_axes("standard", ship.axes)._replace(weights=wanted)
        self.ends = loads_of(ship, [self.start, self.end])
        self.jobs = tuple(self._jobs())
        self.mass_t = np.array([job.mass_t for job in self.jobs])
        self.is_cargo, self.is_ballast = (
            np.array([job.role == role for job in self.jobs]) for role in ("cargo", "ballast")
        )
        self._moved_t = np.zeros((len(self.jobs), len(ship.compartments) + self.ends.items.mass_t.shape[1]))
        for row, job in zip(self._moved_t, self.jobs, strict=True):
            row[list(job.columns)] = job.masses_t
        # (job, earlier job): a space is emptied before it takes something else.
        self.waits_for = (self._moved_t > 0) @ (self._moved_t < 0).T
        self.waits_for |= np.array([[self._in_the_way(job, of) for job in self.jobs] for of in self.jobs], dtype=bool)
        upright = Calculation(ship, self.ends).upright
        self._deepest_m = float(np.nan_to_num(upright.draught_m + np.abs(upright.trim_m) / 2).max())

    def easy_trim_m(self, draught_m: Floats) -> Floats:
        """Up to this trim by the stern her tanks strip well, and she draws no more than at either end of the work."""
        most_m = _EASY_TRIM * self.ship.particulars.lbp_m
        return np.clip(2 * (self._deepest_m - np.nan_to_num(draught_m)), 0.0, most_m)

    def _in_the_way(self, job: Job, of: Job) -> bool:
        """Stows are taken off from the top, and then put on from the bottom."""
        if job.role != "cargo" or of.role != "cargo" or max(job.columns + of.columns) < len(self.ship.compartments):
            return False
        (aft_m, fwd_m, z_m), (of_aft_m, of_fwd_m, of_z_m) = self._place_m(job), self._place_m(of)
        way, of_way = np.sign(job.masses_t[0]), np.sign(of.masses_t[0])
        return bool(aft_m < of_fwd_m and of_aft_m < fwd_m and (way, way * z_m) < (of_way, of_way * of_z_m))

    def _place_m(self, job: Job) -> tuple[float, float, float]:
        spaces, items, column = self.ship.compartments, self.ends.items, job.columns[0]
        if column < len(spaces):
            return spaces.x_aft_m[column], spaces.x_fwd_m[column], spaces.when_full.vcg_m[column]
        at = 0, column - len(spaces)
        return items.x_aft_m[at], items.x_fwd_m[at], items.vcg_m[at]

    def _jobs(self) -> Iterator[Job]:
        spaces, ends = self.ship.compartments, self.ends
        (had_t, wanted_t), density, kinds = ends.mass_t, ends.density_t_m3, spaces.kinds
        for_cargo = np.isin(kinds, ("hold", "cargo"))
        other = (ends.liquid[0] != ends.liquid[1]) | (np.abs(density[0] / density[1] - 1) > SAME_DENSITY)
        swapped = for_cargo & other & (had_t > 0) & (wanted_t > 0)
        # A tank is brought to its sounding, though the water or oil that is added may be of another density.
        more_m3 = wanted_t / density[1] - had_t / density[0]
        more_t = np.where(for_cargo, wanted_t - had_t, more_m3 * np.where(more_m3 > 0, density[1], density[0]))
        stores: dict[int, float] = {}
        out_t = np.where(swapped, -had_t, np.minimum(more_t, 0.0))
        in_t = np.where(swapped, wanted_t, np.maximum(more_t, 0.0))
        for side, moved_t in enumerate((out_t, in_t)):
            water = (kinds == "ballast") | ((kinds == "hold") & ends.liquid[side])
            for group in abreast(self.ship, np.flatnonzero(np.abs(moved_t) > _TRACE_T).tolist()):
                masses_t = moved_t[list(group)].tolist()
                if water[group[0]] or for_cargo[group[0]]:
                    yield Job("ballast" if water[group[0]] else "cargo", group, tuple(masses_t))
                else:
                    stores |= dict(zip(group, masses_t, strict=True))
        for column, (had, wanted) in enumerate(zip(self.start.weights, self.end.weights, strict=True), len(spaces)):
            change_t = wanted.mass_t - had.mass_t
            if abs(change_t) > _STORES_SHARE * self.ship.particulars.lightship.mass_t or (
                change_t and had.kind in ("deck-cargo", "timber")
            ):
                yield Job("cargo", (column,), (change_t,))
            elif change_t:
                stores[column] = change_t
        if stores:
            yield Job("stores", tuple(stores), tuple(stores.values()))

    def loads(self, shares: Floats) -> Loads:
        count, ends = len(self.ship.compartments), self.ends
        moved_t = shares @ self._moved_t
        mass_t = ends.mass_t[0] + moved_t[:, :count]
        loads = ends.with_masses(np.where(mass_t > 1e-6, mass_t, 0.0))
        new = ((shares > 0) @ (self._moved_t > 0))[:, :count]
        stuff = {
            name: np.where(new, getattr(ends, name)[1], getattr(loads, name))
            for name in ("density_t_m3", "liquid", "grain", "vcg_m", "permeability")
        }
        stuff["liquid"] &= (loads.mass_t > 0) | (self.ship.compartments.kinds != "hold")
        return replace(loads, items=loads.items._replace(mass_t=loads.items.mass_t + moved_t[:, count:]), **stuff)


def _same_weights(had: Sequence[Weight], wanted: Sequence[Weight]) -> tuple[tuple[Weight, ...], tuple[Weight, ...]]:
    """One list of weights with their masses on arrival and on departure. A sequence tells them apart by name."""
    pairs, left = [], list(wanted)
    for weight in had:
        same = next((each for each in left if each._replace(mass_t=weight.mass_t) == weight), None)
        if same is not None:
            left.remove(same)
        pairs.append((weight, weight.mass_t, same.mass_t if same else 0.0))
    pairs += [(weight, 0.0, weight.mass_t) for weight in left]
    first: dict[str, Weight] = {}
    last = []
    for weight, had_t, wanted_t in pairs:
        numbered = (f"{weight.name} ({number})" for number in range(2, len(pairs) + 2))
        name = next(each for each in (weight.name, *numbered) if each not in first)
        first[name] = weight._replace(name=name, mass_t=had_t)
        last.append(weight._replace(name=name, mass_t=wanted_t))
    return tuple(first.values()), tuple(last)
