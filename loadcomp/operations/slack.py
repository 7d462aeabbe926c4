"""Partly filled ballast tanks: strength with each one empty, as planned and full (IACS UR S11.2.1.3)."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from loadcomp.errors import InputError
from loadcomp.loading.condition import Condition
from loadcomp.loading.loads import Loads
from loadcomp.loading.masses import NOMINALLY_FULL
from loadcomp.operations.many import BATCH
from loadcomp.rules import strength, tables
from loadcomp.rules.assessment import Assessment
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.check import Check, checks_of
from loadcomp.rules.gauging import loads_of
from loadcomp.ship.model import Ship
from loadcomp.units import Bools, Floats, Ints

MOST_TANKS = 11
# The ore carriers' exception: trim by the stern and by the head as shares of the length, and I/D.
STERN_TRIM, HEAD_TRIM, PROPELLER_IMMERSION = 0.03, 0.015, 0.25
_RULES = tables.findings, strength.findings
_HALVINGS = 12


@dataclass(frozen=True)
class Combination:
    fill_percent: dict[str, float]
    checks: tuple[Check, ...]


@dataclass(frozen=True)
class SlackTanks:
    tanks: tuple[str, ...]
    verdict: str
    combinations: int
    failed: int
    not_checked: int
    eased: int  # by the ore carriers' exception
    planned: Combination
    worst: dict[str, Combination]  # for each strength check, and "not-checked" for the first that is


def try_slack_tanks(
    ship: Ship, condition: Condition, names: Sequence[str] = (), track: Callable[[range], Iterable[int]] = iter
) -> SlackTanks:
    """Against the sea limits. With no tanks named, every slack ballast tank. `track` wraps the batches."""
    if "sea" not in ship.envelopes:
        raise InputError(f"{ship.name} has no sea limits in limits.csv, so there is nothing to hold the cases to.")
    loads = loads_of(ship, [condition._replace(limits="sea")])
    full_t = ship.compartments.volume_m3 * loads.density_t_m3[0]
    tanks = _chosen(ship, names, loads.mass_t[0], full_t)
    levels_t = [dict.fromkeys([loads.mass_t[0, i], 0.0, full_t[i]]) for i in tanks]
    mass_t = np.tile(loads.mass_t[0], (np.prod([len(each) for each in levels_t], dtype=int), 1))
    mass_t[:, tanks] = list(product(*levels_t))

    eased, verdicts, percents = 0, [], []
    for start in track(range(0, len(mass_t), BATCH)):
        batch_t = mass_t[start : start + BATCH]
        eased += _ease_wing_tanks(ship, loads, batch_t)
        assessment = Assessment(ship, loads.with_masses(batch_t), _RULES)
        at_sea = [i for i, finding in enumerate(assessment.findings) if finding.scope == "sea"]
        verdicts.append(assessment.verdicts)
        percents.append(assessment.value[at_sea])
    verdict, percent = np.concatenate(verdicts), np.nan_to_num(np.hstack(percents), nan=-1.0)

    def combination(row: int) -> Combination:
        fills = {ship.compartments.ids[i]: float(100 * mass_t[row, i] / full_t[i]) for i in tanks}
        return Combination(fills, checks_of(Assessment(ship, loads.with_masses(mass_t[[row]]), _RULES), 0, False))

    worst = {
        assessment.findings[i].id: combination(int(rows.argmax())) for i, rows in zip(at_sea, percent, strict=True)
    }
    failed, not_checked = (verdict == "fail"), (verdict == "incomplete")
    if not_checked.any():
        worst["not-checked"] = combination(int(not_checked.argmax()))
    overall = "fail" if failed.any() else "incomplete" if not_checked.any() else "pass"
    ids = tuple(ship.compartments.ids[i] for i in tanks)
    return SlackTanks(
        ids, overall, len(mass_t), int(failed.sum()), int(not_checked.sum()), eased, combination(0), worst
    )


def _chosen(ship: Ship, names: Sequence[str], mass_t: Floats, full_t: Floats) -> Ints:
    ballast = (ship.compartments.kinds == "ballast") & (full_t > 0)
    tanks = np.flatnonzero(ballast & (mass_t > 0) & (mass_t < NOMINALLY_FULL * full_t))
    if names:
        found = [ship.compartments.index(name) for name in names]
        for name, index in zip(names, found, strict=True):
            if index is None or not ballast[index]:
                raise InputError(f"{name} is not a ballast tank of {ship.name}. `loadcomp ship show` lists them.")
        tanks = np.unique(np.array(found, dtype=np.intp))
    if len(tanks) > MOST_TANKS:
        raise InputError(
            f"{len(tanks)} slack tanks make {3 ** len(tanks):,} combinations. Press up or empty some, or name "
            f"up to {MOST_TANKS} with --tanks."
        )
    return tanks


def _ease_wing_tanks(ship: Ship, planned: Loads, mass_t: Floats) -> int:
    """Where an ore carrier's wing tanks would trim her too far, they go only as far as the trim allows.

    The masses are changed in place, and the number of combinations so eased is returned.
    """
    wings = np.array([ship.compartments.index(name) for name in ship.particulars.ore_wing_tanks], dtype=np.intp)
    if not len(wings):
        return 0

    def part_way_t(rows_t: Floats, share: Floats) -> Floats:
        moved_t = rows_t.copy()
        moved_t[:, wings] += (1 - share[:, None]) * (planned.mass_t[0, wings] - rows_t[:, wings])
        return moved_t

    # The exception holds only if it is the wing tanks that take her beyond the trim.
    rows = _trims_too_far(ship, planned, mass_t) & ~_trims_too_far(
        ship, planned, part_way_t(mass_t, np.zeros(len(mass_t)))
    )
    if rows.any():
        within, beyond = np.zeros(rows.sum()), np.ones(rows.sum())
        for _ in range(_HALVINGS):
            middle = (within + beyond) / 2
            too_far = _trims_too_far(ship, planned, part_way_t(mass_t[rows], middle))
            within, beyond = np.where(too_far, (within, middle), (middle, beyond))
        mass_t[rows] = part_way_t(mass_t[rows], beyond)
    return int(rows.sum())


def _trims_too_far(ship: Ship, planned: Loads, mass_t: Floats) -> Bools:
    calc, own = Calculation(ship, planned.with_masses(mass_t)), ship.particulars
    too_far = (calc.upright.trim_m > STERN_TRIM * own.lbp_m) | (calc.upright.trim_m < -HEAD_TRIM * own.lbp_m)
    if propeller := own.propeller:
        too_far |= calc.draught_m(propeller.x_m) - propeller.shaft_z_m < PROPELLER_IMMERSION * propeller.diameter_m
    return too_far
