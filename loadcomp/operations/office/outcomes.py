"""Taking many files through two steps: `read` for each, and `judge` for a batch of one ship's.

A file that is refused does not stop the rest.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import Generic, TypeVar

from loadcomp.errors import InputError
from loadcomp.loading.condition import Condition, Limits
from loadcomp.operations.lookup import find_condition
from loadcomp.operations.many import BATCH
from loadcomp.operations.office.inbox import Job, is_sequence
from loadcomp.rules import damage
from loadcomp.rules.assessment import with_damage
from loadcomp.rules.gauging import loads_of
from loadcomp.rules.result import Result, assess, result_of
from loadcomp.ship.model import Ship
from loadcomp.store.records import StoreError

Read = TypeVar("Read")
Judged = TypeVar("Judged")


@dataclass(frozen=True)
class Outcome(Generic[Judged]):
    job: Job
    result: Judged | None = None
    refusal: str = ""


def outcomes(
    jobs: Sequence[Job],
    read: Callable[[Ship, str], Read],
    judge: Callable[[Ship, Sequence[Read]], Sequence[Judged]],
    batch: int = BATCH,
) -> Iterator[Outcome[Judged]]:
    """In the order of the jobs. Either step refuses by raising InputError."""
    for ship, group in groupby(jobs, lambda job: job.ship):
        hers = list(group)
        for start in range(0, len(hers), batch):
            yield from _batch(ship, hers[start : start + batch], read, judge)


def condition_outcomes(
    jobs: Sequence[Job], limits: Limits | None = None, progress: Callable[[int, int], None] | None = None
) -> Iterator[Outcome[Result]]:
    """`progress` is told the damage cases done, and those in all."""
    rules = with_damage(partial(damage.findings, progress=progress))

    def read(ship: Ship, name: str) -> Condition:
        try:
            condition = find_condition(ship, name)
        except StoreError:
            raise
        except InputError:
            if is_sequence(ship, name):
                raise InputError(f"{name}: this is a sequence. Check it with `loadcomp sequence check`.") from None
            raise
        loads_of(ship, [condition])  # refuses it now, so that it can't spoil a batch
        return condition._replace(limits=limits) if limits else condition

    def judge(ship: Ship, conditions: Sequence[Condition]) -> list[Result]:
        assessment = assess(ship, conditions, rules)
        return [result_of(assessment, row) for row in range(len(conditions))]

    return outcomes(jobs, read, judge)


def _batch(
    ship: Ship | None,
    jobs: Sequence[Job],
    read: Callable[[Ship, str], Read],
    judge: Callable[[Ship, Sequence[Read]], Sequence[Judged]],
) -> list[Outcome[Judged]]:
    done: list[Outcome[Judged]] = [Outcome(job, refusal=job.refusal) for job in jobs]
    if ship is None:
        return done
    ready = {}
    for i, job in enumerate(jobs):
        try:
            if not job.refusal:
                ready[i] = read(ship, job.source)
        except InputError as refusal:
            done[i] = Outcome(job, refusal=str(refusal))
    pending = [list(ready)] if ready else []
    while pending:
        together = pending.pop()
        try:
            for i, result in zip(together, judge(ship, [ready[i] for i in together]), strict=True):
                done[i] = Outcome(jobs[i], result)
        except InputError as refusal:
            if len(together) > 1:
                pending += [[i] for i in together]
            else:
                done[together[0]] = Outcome(jobs[together[0]], refusal=str(refusal))
    return done
