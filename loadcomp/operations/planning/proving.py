"""From what a search found to a plan that the ordinary check or verification has passed."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from loadcomp.errors import InputError
from loadcomp.files.condition import condition_text, parse_condition
from loadcomp.files.sequence import parse_sequence, sequence_text
from loadcomp.loading.condition import Condition, Content
from loadcomp.loading.contents import holding
from loadcomp.loading.masses import NOMINALLY_FULL
from loadcomp.loading.sequence import LoadingSequence
from loadcomp.operations.planning.aims import Aims
from loadcomp.operations.planning.gauges import RESERVE_PERCENT, stress_percent
from loadcomp.operations.planning.plans import ConditionPlan, Move, NoPlan, Progress, SequencePlan
from loadcomp.operations.planning.spaces import Space, content_of, with_contents
from loadcomp.operations.sequences import verify
from loadcomp.rules import damage
from loadcomp.rules.assessment import QUICK_RULES, with_damage
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.check import Check, severity
from loadcomp.rules.result import Result, assess, result_of
from loadcomp.ship.model import Ship
from loadcomp.units import Floats

_AT_LIMIT_PERCENT = 100 - 1.5 * RESERVE_PERCENT


def quick_check(ship: Ship, condition: Condition) -> Result:
    return result_of(assess(ship, [condition], QUICK_RULES), 0)


def full_check(ship: Ship, condition: Condition, progress: Progress) -> Result:
    """The ordinary check, which can be cancelled between its damage cases."""
    watched = partial(damage.findings, progress=lambda done, count: progress(done / count))
    return result_of(assess(ship, [condition], with_damage(watched)), 0)


def faults_of(result: Result, *, quick: bool = False) -> list[Check]:
    """Worst first. A quick check has left damage stability out."""
    faults = (check for check in result.checks if check.status != "pass")
    return sorted((c for c in faults if not (quick and c.id.startswith("damage."))), key=severity, reverse=True)


def filled(ship: Ship, condition: Condition, spaces: Sequence[Space], mass_t: Floats) -> Condition:
    """What has not changed stays as it was written."""
    contents: dict[int, Content] = {}
    for space, now_t in zip(spaces, mass_t.tolist(), strict=True):
        if abs(now_t - space.had_t) >= 0.05:
            percent, content = 100 * now_t / space.full_t, content_of(ship, condition, space.column)
            if now_t and abs(percent - round(percent)) < 1e-6:
                contents[space.column] = holding(content, fill_percent=float(round(percent)))
            else:
                contents[space.column] = holding(content, mass_t=float(np.floor(10 * now_t + 1e-6)) / 10)
    return with_contents(ship, condition, contents)


def proved(
    before: Result,
    condition: Condition,
    columns: Sequence[int],
    aims: Aims,
    reason: str,
    progress: Progress,
    missed: Sequence[str] = (),
) -> ConditionPlan | NoPlan:
    """What is checked is what a file of the condition would read back as."""
    ship = before.detail.ship
    condition = parse_condition(condition_text(condition), condition.source)
    found = assess(ship, [condition], QUICK_RULES)
    result, missed = result_of(found, 0), (*missed, *aims.missed(found.calc, float(stress_percent(found)[0])))
    if faults := faults_of(result, quick=True):
        return NoPlan(reason, faults, missed)
    if missed:
        return NoPlan(reason, _at_limit(result), missed)
    result = full_check(ship, condition, progress)
    if result.verdict != "pass":
        why = "The plan that meets every other limit does not pass damage stability, which the search can't steer by."
        return NoPlan(why, faults_of(result))
    moves, slack = _moves(before, found.calc), _slack(found.calc, columns)
    damaged = any(check.id.startswith("damage.") for check in result.checks)
    notes = ("Damage stability was checked on this plan, not during the search for it.",) if damaged else ()
    unchanged = {(check.id, check.value) for check in before.checks}
    limited_by = tuple(check for check in _at_limit(result) if (check.id, check.value) not in unchanged)
    return ConditionPlan(condition, moves, before, result, limited_by, slack, notes)


def _moves(before: Result, after: Calculation) -> tuple[Move, ...]:
    calcs = before.detail.calc, after
    figures = np.array([*(each.loads.mass_t[0] for each in calcs), *(100 * each.masses.fill[0] for each in calcs)])
    moves = (
        Move(space.id, space.name, *own) for space, own in zip(after.ship.compartments, figures.T.tolist(), strict=True)
    )
    return tuple(move for move in moves if move.mass_t)


def _slack(calc: Calculation, columns: Sequence[int]) -> tuple[str, ...]:
    slack = calc.masses.slack[0] & (calc.masses.fill[0] < NOMINALLY_FULL - 1e-9)
    return tuple(calc.ship.compartments.ids[column] for column in columns if slack[column])


def _at_limit(result: Result) -> tuple[Check, ...]:
    near = (check for check in result.checks if (check.used_percent or 0.0) >= _AT_LIMIT_PERCENT)
    return tuple(sorted(near, key=severity, reverse=True))


def refuse_rates(*rates_t_h: float) -> None:
    for rate_t_h in rates_t_h:
        if not 10 <= rate_t_h <= 1e5:
            raise InputError(f"A rate of {rate_t_h:g} t/h can't be planned for. Give 10 to 100,000 t/h.")


def verified_or_not(ship: Ship, sequence: LoadingSequence, reason: str, progress: Progress) -> SequencePlan | NoPlan:
    """What is verified is what a file of the sequence would read back as."""
    sequence = parse_sequence(sequence_text(sequence), "The plan")
    verified = verify(ship, sequence, progress=progress)
    if verified.verdict == "pass":
        return SequencePlan(sequence, verified)
    failing = [(index, step.worst.check) for index, step in enumerate(verified.steps) if step.verdict != "pass"]
    checks = sorted([*(check for _, check in failing), *faults_of(verified.end)], key=severity)
    return NoPlan(
        reason, sorted({check.id: check for check in checks}.values(), key=severity, reverse=True), (), failing
    )
