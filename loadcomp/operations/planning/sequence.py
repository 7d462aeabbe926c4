"""Pours and pumping that lead from an arrival to a departure, with few loader moves and the stress kept low."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from loadcomp.errors import InputError
from loadcomp.loading.condition import Condition
from loadcomp.operations.planning.jobs import Work
from loadcomp.operations.planning.ordering import Gear, Ordering, judge
from loadcomp.operations.planning.plans import NoPlan, Progress, SequencePlan, part, unwatched
from loadcomp.operations.planning.pours import poured, written
from loadcomp.operations.planning.proving import faults_of, quick_check, refuse_rates, verified_or_not
from loadcomp.operations.planning.sizing import sized
from loadcomp.ship.model import Ship
from loadcomp.units import Floats, Ints

MOST_POURS = 100
# Passes over the holds, and the width of the search.
_PASSES = (1, 6), (2, 8), (3, 8), (4, 8), (6, 12)
# A sequence is easy up to this stress, and up to this much trim, in per cent of the length, beyond the easy range.
_EASY_PERCENT, _AWKWARD_PERCENT = 85.0, 0.5
_NONE_FOUND = "No sequence was found that will do. These limits are broken by the best that was tried."


class _Attempt(NamedTuple):
    over_percent: float
    unease: float  # 0 if it is easy
    shares: Floats


def plan_sequence(
    ship: Ship,
    arrival: Condition,
    departure: Condition,
    gear: Gear,
    *,
    pours: int | None = None,
    progress: Progress = unwatched,
) -> SequencePlan | NoPlan:
    """Loading or discharge, in the arrival's water and at its berth. `progress` may raise, to cancel.

    Without `pours`, it takes the fewest passes over the holds that keep the stress low. Raises InputError.
    """
    refuse_rates(gear.cargo_rate_t_h, gear.ballast_rate_t_h)
    work = Work(ship, arrival, departure)
    _refuse_nonsense(work, gear, pours)
    at_berth = work.start._replace(observed=None, compartments=departure.compartments, weights=work.end.weights)
    for name, condition in (
        ("On arrival", work.start),
        ("On departure", departure),
        ("When the work is done", at_berth),
    ):
        if faults := faults_of(quick_check(ship, condition), quick=True):
            return NoPlan(f"{name} she is not within limits, so no sequence can be. Correct that first.", faults)

    refusals: list[NoPlan] = []
    for attempt in sorted(_attempts(work, gear, pours, part(progress, 0.0, 0.8)), key=lambda each: each[:2]):
        if refusals and attempt.over_percent:
            break
        sequence = written(work, gear, attempt.shares)
        found = verified_or_not(ship, sequence, _NONE_FOUND, part(progress, 0.8, 1.0))
        if isinstance(found, SequencePlan):
            return replace(found, pours=poured(work, attempt.shares))
        refusals.append(found)
    return refusals[0]


def _attempts(work: Work, gear: Gear, pours: int | None, progress: Progress) -> Iterator[_Attempt]:
    """With ever more pours, until one is easy or two are within limits."""
    both_ends = np.array([[0.0], [1.0]]).repeat(len(work.jobs), axis=1)
    ends = judge(work, both_ends, both_ends)
    easy_percent = max(_EASY_PERCENT, ends.stress_percent.max() + 1)
    holds, passing = int(work.is_cargo.sum()), 0
    sizes = [(pours, 8), (pours, 32)] if pours else [(passes * holds, width) for passes, width in _PASSES]
    for index, (count, width) in enumerate(sizes):
        ordering = Ordering(work, gear, _pieces(work, count, gear, index), width)
        shares = sized(work, ordering.best(part(progress, 1 - 0.6**index, 1 - 0.6 ** (index + 1))))
        over, stress, awkward, _ = judge(work, shares[:-1], shares[1:])
        unease = max(stress.max() - easy_percent, 0.0)
        unease += 10 * max(awkward.max() - ends.awkward_percent.max() - _AWKWARD_PERCENT, 0.0)
        yield _Attempt(float(over.sum()), float(unease), shares)
        passing += not over.any()
        if passing > 1 or (not over.any() and (pours or not unease)):
            return


def _refuse_nonsense(work: Work, gear: Gear, pours: int | None) -> None:
    if not work.jobs:
        raise InputError("The arrival and the departure have the same aboard. There is nothing to plan.")
    if not 1 <= gear.loaders <= 10:
        raise InputError(f"{gear.loaders} loaders can't be planned for. Give 1 to 10.")
    holds = int(work.is_cargo.sum())
    if pours is not None and not holds:
        raise InputError("No cargo is worked between these conditions. Leave out the number of pours.")
    if pours is not None and not holds <= pours <= MOST_POURS:
        raise InputError(f"{pours} pours can't work {holds} holds. Give {holds} to {MOST_POURS}.")


def _pieces(work: Work, pours: int, gear: Gear, attempt: int) -> Ints:
    """The largest pours are split first. A tank is pumped in one go, unless it is too large for one step."""
    pieces = np.ones(len(work.jobs), dtype=np.intp)
    for _ in range(pours - work.is_cargo.sum()):
        pieces[np.argmax(work.mass_t * work.is_cargo / pieces)] += 1
    steps = pours / gear.loaders or (attempt + 1) * work.is_ballast.sum()
    for_a_step_t = 1.5 * (work.mass_t @ work.is_ballast) / max(steps, 1)
    if pours and attempt < 2:  # Smaller pieces are a last resort.
        for_a_step_t = max(for_a_step_t, gear.ballast_rate_t_h * float(gear.hours(work, 1 / pieces)[0]) / 2)
    return np.where(work.is_ballast, np.ceil(work.mass_t / max(for_a_step_t, 1.0)), pieces).astype(np.intp)
