"""The moments at which a sequence is checked: whenever something starts or stops, and wherever a peak may hide."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np

from loadcomp.loading.loads import Loads
from loadcomp.loading.masses import NOMINALLY_FULL
from loadcomp.operations.sequences.timeline import Timeline
from loadcomp.operations.sequences.transfers import Transfer
from loadcomp.rules import damage, flooded
from loadcomp.rules.assessment import RULES, Assessment
from loadcomp.ship.model import Ship
from loadcomp.units import Bools, Floats, Ints

PASSED, NOT_CHECKED, FAILED = 0, 1, 2

PEAK_TOLERANCE_PERCENT = 0.2
_LEAST_INTERVALS = 6
# While a transfer runs, its step is sampled as if it took at most this many times as long as that.
_MOST_SPAN = 10
# As shares of that span: how near to a jump it is sampled, and how finely a breach is timed.
_BESIDE, _FINEST = 1e-6, 2e-3
_MOST_ROUNDS = 10
_BATCH = 500

# Told the share of the work that is done. It may raise, to cancel.
Progress = Callable[[float], None]


@dataclass(frozen=True, eq=False)
class Judged:
    """The checks in force, by id. The arrays are (check, moment)."""

    ids: tuple[str, ...]
    used_percent: Floats  # NaN where it doesn't apply or has no value; inf where it fails for want of one
    status: Ints

    @classmethod
    def of(cls, assessment: Assessment) -> Self:
        counted = assessment.in_force
        status = np.where(counted, FAILED * assessment.failed + NOT_CHECKED * assessment.not_checked, PASSED)
        used = np.where(counted, assessment.used_percent, np.nan)
        used[np.isnan(used) & (status == FAILED)] = np.inf
        rows = np.flatnonzero(counted.any(axis=1))
        return cls.joined([cls(tuple(assessment.findings[row].id for row in rows), used[rows], status[rows])])

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """One after the other. Findings that share an id become one."""
        ids = tuple(dict.fromkeys(each for part in parts for each in part.ids))
        edges = np.cumsum([0, *(part.status.shape[1] for part in parts)])
        used, status = np.full((len(ids), edges[-1]), np.nan), np.zeros((len(ids), edges[-1]), dtype=np.intp)
        for part, first, last in zip(parts, edges, edges[1:], strict=False):
            for check_id, part_used, part_status in zip(part.ids, part.used_percent, part.status, strict=True):
                at = ids.index(check_id), slice(first, last)
                used[at], status[at] = np.fmax(used[at], part_used), np.maximum(status[at], part_status)
        return cls(ids, used, status)

    def take(self, moments: Ints | Bools) -> Self:
        return type(self)(self.ids, self.used_percent[:, moments], self.status[:, moments])

    def without(self, ids: Sequence[str]) -> Self:
        kept = [row for row, each in enumerate(self.ids) if each not in ids]
        return type(self)(tuple(self.ids[row] for row in kept), self.used_percent[kept], self.status[kept])


def assess_moments(ship: Ship, loads: Loads) -> Assessment:
    """Damage stability takes seconds, so it waits for the ends of steps. Flooded holds count only at sea."""
    in_harbour = (loads.setting("limits") == "harbour").all()
    left_out = (damage.findings, flooded.findings) if in_harbour else (damage.findings,)
    return Assessment(ship, loads, [rule for rule in RULES if rule not in left_out])


def judge(ship: Ship, loads: Loads) -> Judged:
    batches = np.array_split(np.arange(len(loads)), -(-len(loads) // _BATCH))
    return Judged.joined([Judged.of(assess_moments(ship, loads.take(rows))) for rows in batches])


@dataclass(frozen=True, eq=False)
class Samples:
    """In order of time. Each step has its own first and last moment."""

    step: Ints
    clock_h: Floats  # from the start of the step
    judged: Judged

    def plus(self, steps: Ints, clock_h: Floats, judged: Judged) -> "Samples":
        steps, clock_h = np.r_[self.step, steps], np.r_[self.clock_h, clock_h]
        order = np.lexsort((clock_h, steps))
        return Samples(steps[order], clock_h[order], Judged.joined([self.judged, judged]).take(order))


def sample(timeline: Timeline, progress: Progress) -> Samples:
    clocks_h = [_first_clocks_h(timeline, step) for step in range(len(timeline))]
    steps, clock_h = np.repeat(np.arange(len(timeline)), list(map(len, clocks_h))), np.concatenate(clocks_h)
    samples = Samples(steps, clock_h, judge(timeline.ship, timeline.loads_at(steps, clock_h)))
    for count in range(_MOST_ROUNDS):
        progress(1 - 0.5 ** (count + 1))
        doubtful = _doubtful(samples, timeline)
        if not len(doubtful):
            break
        steps, clock_h = samples.step[doubtful], (samples.clock_h[doubtful] + samples.clock_h[doubtful + 1]) / 2
        samples = samples.plus(steps, clock_h, judge(timeline.ship, timeline.loads_at(steps, clock_h)))
    return samples


def events_h(timeline: Timeline, step: int, transfers: Sequence[Transfer]) -> Floats:
    """When these transfers start and stop, and either side of each jump in their free surfaces."""
    clocks_h = [0.0, *(each.duration_h for each in transfers)]
    for each in transfers:
        for jump_h in _clocks_at_h(timeline, step, each, _jumps_m3(timeline, each)):
            beside_h = _BESIDE * float(_span_h(timeline, step, jump_h))
            clocks_h += [max(jump_h - beside_h, 0.0), min(jump_h + beside_h, each.duration_h)]
    return _distinct(timeline, step, clocks_h)


def _span_h(timeline: Timeline, steps: Ints | int, clock_h: Floats | float) -> Floats:
    takes_h = timeline.takes_h[steps]
    shortest_h = np.min(takes_h, axis=-1, where=takes_h >= np.maximum(clock_h, 1e-12)[..., None], initial=np.inf)
    return np.asarray(np.minimum(timeline.duration_h[steps], _MOST_SPAN * shortest_h))


def _first_clocks_h(timeline: Timeline, step: int) -> Floats:
    transfers, duration_h = timeline.transfers[step], timeline.duration_h[step]
    peaks_h = [hours for each in transfers for hours in _clocks_at_h(timeline, step, each, _peaks_m3(timeline, each))]
    knots_h = _distinct(timeline, step, [*events_h(timeline, step, transfers), *peaks_h, duration_h])
    clocks_h = [knots_h]
    for early_h, late_h in pairwise(knots_h):
        if (share := (late_h - early_h) / _span_h(timeline, step, late_h)) > _FINEST:
            parts = max(int(np.ceil(_LEAST_INTERVALS * share)), 2)
            clocks_h.append(np.linspace(early_h, late_h, parts + 1)[1:-1])
    return np.sort(np.concatenate(clocks_h))


def _distinct(timeline: Timeline, step: int, clocks_h: Sequence[float]) -> Floats:
    """Of those that differ only by rounding, the last."""
    ordered = np.sort(clocks_h)
    return ordered[np.r_[np.diff(ordered) > _BESIDE / 4 * _span_h(timeline, step, 0.0), True]]


def _jumps_m3(timeline: Timeline, transfer: Transfer) -> list[float]:
    """A tank that is just slack carries its whole free surface."""
    if not transfer.volume_m3 or (transfer.in_hold and transfer.role == "cargo"):
        return []
    return [0.0, NOMINALLY_FULL * timeline.ship.compartments.volume_m3[transfer.column]]


def _peaks_m3(timeline: Timeline, transfer: Transfer) -> list[float]:
    """Where the free surface has a peak, and the middle of each barred band, which another tank's may hide."""
    if not _jumps_m3(timeline, transfer):
        return []
    space = timeline.ship.compartments[transfer.column]
    table = space.capacity
    assert table is not None
    inertia_m4 = table.inertia_m4
    peaks = (inertia_m4[1:-1] >= inertia_m4[:-2]) & (inertia_m4[1:-1] > 1.01 * inertia_m4[2:])
    peaks |= (inertia_m4[1:-1] > 1.01 * inertia_m4[:-2]) & (inertia_m4[1:-1] >= inertia_m4[2:])
    barred_m3 = (space.volume_m3 * (low + high) / 2 for low, high in timeline.ship.barred_bands(transfer.column))
    return [*table.volume_m3[1:-1][peaks], *barred_m3]


def _clocks_at_h(timeline: Timeline, step: int, transfer: Transfer, volumes_m3: Sequence[float]) -> Iterator[float]:
    for volume_m3 in volumes_m3:
        share = (volume_m3 - timeline.had_m3[step, transfer.column]) / transfer.volume_m3
        if -1e-9 <= share <= 1 + 1e-9:
            yield float(np.clip(share, 0.0, 1.0) * transfer.duration_h)


def _doubtful(samples: Samples, timeline: Timeline) -> Ints:
    """The intervals that may hold a higher peak than any found in their step, or the start or end of a breach.

    Where a curve bends over, it can't rise above the line of its neighbouring interval carried on.
    """
    status, step = samples.judged.status, samples.step[:-1]
    used = np.where(np.isfinite(samples.judged.used_percent), samples.judged.used_percent, np.nan)
    width_h = np.diff(samples.clock_h)
    span_h = _span_h(timeline, step, samples.clock_h[1:])
    share = np.where(np.diff(samples.step) == 0, width_h / np.maximum(span_h, 1e-9), 0.0)
    slope = np.diff(used) / np.where(share > 4 * _BESIDE, width_h, np.nan)
    unknown = np.full((len(used), 1), np.nan)
    from_before = used[:, :-1] + np.hstack([unknown, slope[:, :-1]]) * width_h
    from_after = used[:, 1:] - np.hstack([slope[:, 1:], unknown]) * width_h
    highest = np.fmax(from_before, from_after)

    firsts = np.searchsorted(samples.step, np.arange(len(timeline)))
    peak = np.fmax.reduceat(used, firsts, axis=1)[:, step]
    # A peak that may cross the limit is never left in doubt.
    hidden = (highest > peak + PEAK_TOLERANCE_PERCENT) | ((peak <= 100) & (highest > 100 + 1e-6))
    # A check that starts or ceases to apply may have its peak just there.
    turning = ((np.diff(status) != 0) | np.diff(np.isnan(used))).any(axis=0) & (share > _FINEST)
    return np.flatnonzero((hidden.any(axis=0) & (share > 8 * _BESIDE)) | turning)


def crossing(judged: Judged, within: int, beyond: int) -> float:
    """How far from a moment within limits to one beyond them the first limit is reached, from 0 to 1."""
    turned = (judged.status[:, beyond] != PASSED) & (judged.status[:, within] == PASSED)
    before, after = judged.used_percent[turned, within], judged.used_percent[turned, beyond]
    straight = np.isfinite(before) & np.isfinite(after) & (after > 100) & (after > before)
    if not (len(straight) and straight.all()):
        return 0.0
    return float(np.clip((100 - before) / (after - before), 0.0, 1.0).min())
