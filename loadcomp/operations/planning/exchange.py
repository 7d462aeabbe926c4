"""Ballast exchange at sea: which tanks can be emptied and refilled, with which others, and which need flow-through."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from loadcomp.errors import InputError
from loadcomp.loading.condition import Condition
from loadcomp.loading.loads import Loads
from loadcomp.loading.sequence import Change, LoadingSequence, Step
from loadcomp.operations.planning.aims import Aims
from loadcomp.operations.planning.gauges import faults, stress_percent
from loadcomp.operations.planning.plans import FlowThrough, NoPlan, Progress, SequencePlan, part, unwatched
from loadcomp.operations.planning.programme import Programme
from loadcomp.operations.planning.proving import faults_of, quick_check, refuse_rates, verified_or_not
from loadcomp.operations.planning.spaces import abreast, columns_of, of_kind
from loadcomp.operations.sequences.verification import TOLERATED_IN_EXCHANGE
from loadcomp.rules.assessment import QUICK_RULES, Assessment
from loadcomp.rules.check import Check, checks_of
from loadcomp.rules.gauging import loads_of
from loadcomp.ship.model import Ship

# Pumping through three times a tank's volume counts as an exchange (BWM Convention, regulation D-1.2).
FLOW_THROUGH_VOLUMES = 3
# The shares of its water that a batch is tried with
_LEFT = np.array([0.975, 0.8, 0.6, 0.4, 0.2, 0.002, 0.0])
_AT_ONCE = 20
# Costs for each tank. Flow-through is slower and presses the tank, so it is the last resort.
_FLOW_THROUGH, _WARNED, _TOGETHER, _DIAGONAL, _HEEL_DEG = 100.0, 5.0, 0.2, 0.5, 0.5
_MOST_TRIES = 6


class _Batch(NamedTuple):
    """Tanks that are emptied together, and refilled before the next are begun."""

    columns: tuple[int, ...]
    cost: float  # for each tank; inf if a limit forbids it
    obstacle: Check | str = ""


def plan_exchange(
    ship: Ship,
    condition: Condition,
    rate_t_h: float,
    *,
    locked: Iterable[str] = (),
    max_heel_deg: float = 1.0,
    progress: Progress = unwatched,
) -> SequencePlan | NoPlan:
    """Every ballast tank that holds water ends as full as it began, of the sea around her.

    `rate_t_h` is that of all pumps together. `progress` may raise, to cancel. Raises InputError.
    """
    refuse_rates(rate_t_h)
    Aims(max_heel_deg=max_heel_deg).refuse_nonsense(ship)
    start = condition._replace(limits="sea", berth_depth_m=None, max_air_draught_m=None, expected=None)
    loads, fixed = loads_of(ship, [start]), columns_of(ship, locked)
    tanks, holds = (
        [c for c in of_kind(ship, kind) if loads.mass_t[0, c] and loads.liquid[0, c] and c not in fixed]
        for kind in ("ballast", "hold")
    )
    if not tanks + holds:
        raise InputError(f"{condition.label}: no ballast tank that is free holds water. There is nothing to exchange.")
    before = quick_check(ship, start)
    if obstacles := faults_of(before, quick=True):
        return NoPlan("She is not within sea limits as she is, so no exchange can be. Correct that first.", obstacles)

    max_heel_deg += abs(before.heel_deg or 0.0)
    batches = _batches(ship, loads, tanks, max_heel_deg, part(progress, 0.0, 0.5))
    batches += [_Batch((column,), np.inf, "A ballast hold must not be slack at sea") for column in holds]
    for _ in range(_MOST_TRIES):
        chosen = _chosen(ship, batches, tanks)
        emptied = {column for batch in chosen for column in batch.columns}
        flowing = [_flow_through(ship, loads, column, batches) for column in tanks + holds if column not in emptied]
        sequence = LoadingSequence(
            name=f"{start.name or 'Ballast'}, exchange",
            operation="exchange",
            ballast_rate_t_h=float(rate_t_h),
            start=start,
            source="",
            steps=(*_steps(ship, loads, chosen), *_pauses(flowing, rate_t_h)),
        )
        found = verified_or_not(ship, sequence, "No safe exchange was found.", part(progress, 0.5, 1.0))
        if isinstance(found, SequencePlan):
            return replace(found, flow_through=tuple(flowing))
        # The verification looks closer than the search did, and at damage stability too.
        banned = {chosen[step // 2].columns: check for step, check in found.failing_steps if step < 2 * len(chosen)}
        if not banned:
            break
        batches = [_Batch(b.columns, np.inf, banned[b.columns]) if b.columns in banned else b for b in batches]
    return found


def _batches(ship: Ship, loads: Loads, tanks: Sequence[int], max_heel_deg: float, progress: Progress) -> list[_Batch]:
    """Twin tanks go together. Those that can't do so freely are tried singly, diagonally and with other twins."""
    twins = abreast(ship, tanks)
    batches = list(_tried(ship, loads, twins, max_heel_deg, part(progress, 0.0, 0.2)))
    awkward = [batch.columns for batch in batches if batch.cost >= _WARNED]
    side = np.sign(np.round(ship.compartments.when_full.tcg_m, 1))
    single = {column for each in awkward if len(each) > 1 for column in each}
    others = [
        *((column,) for column in sorted(single)),
        *(
            (a, b)
            for a, b in combinations(tanks, 2)
            if side[a] * side[b] < 0 and single & {a, b} and (a, b) not in twins
        ),
        *((*a, *b) for a, b in combinations(twins, 2) if a in awkward or b in awkward),
    ]
    tried = _tried(ship, loads, others, max_heel_deg, part(progress, 0.2, 1.0))
    for batch in tried:
        parted = any(0 < len(set(each) & set(batch.columns)) < len(each) for each in twins)
        batches.append(batch._replace(cost=batch.cost + (_DIAGONAL if parted else _TOGETHER)))
    return batches


def _tried(
    ship: Ship, loads: Loads, groups: Sequence[tuple[int, ...]], max_heel_deg: float, progress: Progress
) -> Iterator[_Batch]:
    for first in range(0, len(groups), _AT_ONCE):
        progress(first / len(groups))
        some = groups[first : first + _AT_ONCE]
        emptied = np.array([np.isin(np.arange(len(ship.compartments)), group) for group in some])
        mass_t = loads.mass_t * np.where(emptied[:, None], _LEFT[:, None], 1.0)
        found = Assessment(ship, loads.with_masses(mass_t.reshape(-1, emptied.shape[1])), QUICK_RULES)
        passing = np.array([each.id in TOLERATED_IN_EXCHANGE for each in found.findings])[:, None] & found.failed
        at_fault = faults(found)
        gravity = np.where(at_fault & ~passing, np.nan_to_num(found.used_percent, nan=1.0).clip(1.0), 0.0)
        warned, stress = (at_fault & passing).any(axis=0), stress_percent(found)
        heel_deg = np.nan_to_num(np.abs(found.calc.heel_deg))
        for group, rows in zip(some, np.arange(len(warned)).reshape(len(some), -1), strict=True):
            if gravity[:, rows].any():
                row = int(rows[gravity[:, rows].max(axis=0).argmax()])
                worst = found.findings[gravity[:, row].argmax()].id
                yield _Batch(group, np.inf, next(each for each in checks_of(found, row, False) if each.id == worst))
            elif (heeled_deg := heel_deg[rows].max()) > max_heel_deg:
                yield _Batch(group, np.inf, f"She would heel {heeled_deg:.1f}°")
            else:
                yield _Batch(group, _WARNED * warned[rows].any() + _HEEL_DEG * heeled_deg + stress[rows].max() / 100)


def _chosen(ship: Ship, batches: Sequence[_Batch], tanks: Sequence[int]) -> list[_Batch]:
    """Each tank in one batch at most. Those that bring no warning come first, and from forward."""
    allowed = [batch for batch in batches if math.isfinite(batch.cost)]
    if not allowed:
        return []
    programme = Programme()
    taken = programme.variables(len(allowed), most=1, cost=[b.cost * len(b.columns) for b in allowed], whole=True)
    left_out = programme.variables(len(tanks), cost=_FLOW_THROUGH)
    member = [[tank in batch.columns for batch in allowed] for tank in tanks]
    programme.require((taken, member), (left_out, np.eye(len(tanks))), least=1, most=1)
    values = programme.solve()
    chosen = (
        [] if values is None else [batch for batch, value in zip(allowed, values[taken], strict=True) if value > 0.5]
    )
    return sorted(
        chosen, key=lambda batch: (batch.cost >= _WARNED, -ship.compartments.x_fwd_m[list(batch.columns)].max())
    )


def _flow_through(ship: Ship, loads: Loads, column: int, batches: Sequence[_Batch]) -> FlowThrough:
    space = ship.compartments[column]
    causes = (batch.obstacle for batch in batches if column in batch.columns and batch.obstacle)
    pumped_t = FLOW_THROUGH_VOLUMES * space.volume_m3 * loads.condition(0).water_density_t_m3
    return FlowThrough(
        space.id, space.name, _percent(ship, loads, column), pumped_t, next(causes, "No tank is left to balance it")
    )


def _percent(ship: Ship, loads: Loads, column: int) -> float:
    volume_m3 = loads.mass_t[0, column] / loads.density_t_m3[0, column]
    return min(round(float(100 * volume_m3 / ship.compartments.volume_m3[column]), 6), 100.0)


def _steps(ship: Ship, loads: Loads, batches: Sequence[_Batch]) -> Iterator[Step]:
    sea_t_m3 = loads.condition(0).water_density_t_m3
    for batch in batches:
        ids = {ship.compartments.ids[column]: _percent(ship, loads, column) for column in batch.columns}
        yield Step(name=f"Empty {', '.join(ids)}", changes=dict.fromkeys(ids, Change(to_fill_percent=0.0)))
        refills = {name: Change(to_fill_percent=percent, density_t_m3=sea_t_m3) for name, percent in ids.items()}
        yield Step(name=f"Refill {', '.join(ids)}", changes=refills)


def _pauses(flowing: Sequence[FlowThrough], rate_t_h: float) -> Iterator[Step]:
    """Flow-through changes nothing aboard, and only takes time."""
    for each in flowing:
        note = f"Pump {each.pumped_t:,.0f} t through it, keeping its level."
        yield Step(
            name=f"Flow through {each.id}",
            note=note,
            duration_h=min(math.ceil(100 * each.pumped_t / rate_t_h) / 100, 1e4),
        )
