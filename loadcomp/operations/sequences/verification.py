"""Checking a sequence at every moment."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import count

import numpy as np

from loadcomp.loading.condition import Condition
from loadcomp.loading.sequence import LoadingSequence
from loadcomp.operations.sequences.margins import margins
from loadcomp.operations.sequences.sampling import FAILED, Judged, Progress, Samples, assess_moments, crossing, sample
from loadcomp.operations.sequences.timeline import Timeline
from loadcomp.operations.sequences.verified import Breach, Moment, StepResult, Verified, worst_of
from loadcomp.rules import damage
from loadcomp.rules.assessment import RULES, Rule, Verdict, with_damage
from loadcomp.rules.check import checks_of, severity
from loadcomp.rules.result import Result, assess, result_of
from loadcomp.ship.model import Ship

# What a ballast exchange may breach for a while, if the master is told.
TOLERATED_IN_EXCHANGE = ("visibility", "propeller-immersion", "draught.forward", "ballast.forward")
_VERDICTS: dict[str, Verdict] = {"pass": "pass", "fail": "fail", "not-checked": "incomplete"}


def verify(
    ship: Ship,
    sequence: LoadingSequence,
    *,
    with_margins: bool = True,
    rules: Sequence[Rule] = RULES,
    progress: Progress = lambda _: None,
) -> Verified:
    """Raises InputError for a sequence that can't be carried out. `progress` may raise, to cancel.

    `rules` are those for the start and the ends of steps: with QUICK_RULES, damage stability is left not checked.
    """
    timeline = Timeline(ship, sequence)
    samples = sample(timeline, lambda share: progress(0.6 * share))
    conditions = [timeline.start, *timeline.ends, timeline.final()]
    watched = _watched_damage(ship, conditions, lambda share: progress(0.6 + 0.3 * share))
    stages = assess(ship, conditions, with_damage(watched, rules))
    start, *ends, end = (result_of(stages, row) for row in range(len(timeline) + 2))
    progress(0.9)

    excused = _excused(sequence, start, ends[-1])
    peaks = _peaks(timeline, samples, start, ends)
    worsts = [worst_of(_counted(each, excused)) for each in peaks]
    passing = [step for step, worst in enumerate(worsts) if worst.check.status == "pass"]
    strays = margins(timeline, passing if with_margins else [], excused)
    progress(1.0)

    steps = tuple(
        StepResult(
            sequence.step_name(step),
            float(timeline.start_h[step]),
            float(timeline.start_h[step] + timeline.duration_h[step]),
            timeline.transfers[step],
            _VERDICTS[worst.check.status],
            worst,
            peaks[step],
            ends[step],
            *strays.get(step, (None, None)),
        )
        for step, worst in enumerate(worsts)
    )
    worst = worst_of([*worsts, *(Moment(timeline.total_h, "End", check) for check in end.checks)])
    titles = {check_id: moment.check.title for each in peaks for check_id, moment in each.items()}
    breaches = tuple(sorted(_breaches(timeline, samples, titles, excused), key=lambda breach: breach.from_h))
    warnings = (*(_tolerated_in_words(each) for each in breaches if each.tolerated), *_warnings(start, ends, end))
    notes = (*warnings, *_notes(samples, [start, *ends], end))
    return Verified(
        _VERDICTS[worst.check.status], worst, start, steps, end, breaches, warnings, notes, timeline, samples
    )


def _watched_damage(ship: Ship, conditions: Sequence[Condition], progress: Progress) -> Rule:
    """Her cases are run for each condition at sea in turn, and are counted as one piece of work."""
    cases, at_sea = count(1), sum(each.limits == "sea" for each in conditions)
    total = max(at_sea * len(ship.damage.cases), 1)
    return partial(damage.findings, progress=lambda *_: progress(min(next(cases) / total, 1.0)))


def _excused(sequence: LoadingSequence, start: Result, last: Result) -> tuple[str, ...]:
    """A breach is passing only if the exchange begins and ends without it."""
    if sequence.operation != "exchange":
        return ()
    lasting = {check.id for result in (start, last) for check in result.checks if check.status != "pass"}
    return tuple(each for each in TOLERATED_IN_EXCHANGE if each not in lasting)


def _counted(peaks: Mapping[str, Moment], excused: Sequence[str]) -> list[Moment]:
    return [peak for peak in peaks.values() if peak.check.id not in excused or peak.check.status == "not-checked"]


def _peaks(timeline: Timeline, samples: Samples, start: Result, ends: Sequence[Result]) -> list[dict[str, Moment]]:
    """The worst moment of each check in each step. Those moments are worked again, for their words."""
    wanted = [_worst_samples(samples, step) for step in range(len(timeline))]
    chosen = np.unique([index for each in wanted for index in each.values()]).astype(np.intp)
    loads = timeline.loads_at(samples.step[chosen], samples.clock_h[chosen])
    again = assess_moments(timeline.ship, loads)
    checks = {index: checks_of(again, row, bool(again.in_harbour[row])) for row, index in enumerate(chosen.tolist())}

    peaks = []
    for step, indices in enumerate(wanted):
        start_h, name = float(timeline.start_h[step]), timeline.sequence.step_name(step)
        moments = [
            Moment(start_h + float(samples.clock_h[index]), name, check)
            for index in sorted(set(indices.values()))
            for check in checks[index]
            if indices.get(check.id) == index
        ]
        moments += [Moment(0.0, name, check) for check in start.checks if step == 0]
        moments += [Moment(start_h + float(timeline.duration_h[step]), name, check) for check in ends[step].checks]
        worst: dict[str, Moment] = {}
        for moment in moments:
            if moment.check.id not in worst or severity(moment.check) > severity(worst[moment.check.id].check):
                worst[moment.check.id] = moment
        order = {check.id: place for place, check in enumerate(ends[step].checks)}
        peaks.append(dict(sorted(worst.items(), key=lambda pair: order.get(pair[0], len(order)))))
    return peaks


def _worst_samples(samples: Samples, step: int) -> dict[str, int]:
    indices = np.flatnonzero(samples.step == step)
    judged = samples.judged.take(indices)
    used = np.round(np.nan_to_num(judged.used_percent, nan=-1e12, posinf=1e12, neginf=-1e11), 6)
    worst = np.where(judged.status == judged.status.max(axis=1, keepdims=True), used, -np.inf).argmax(axis=1)
    return dict(zip(judged.ids, indices[worst].tolist(), strict=True))


def _breaches(
    timeline: Timeline, samples: Samples, titles: Mapping[str, str], excused: Sequence[str]
) -> Iterator[Breach]:
    times_h = timeline.start_h[samples.step] + samples.clock_h
    for row in np.flatnonzero((samples.judged.status == FAILED).any(axis=1)):
        check_id = samples.judged.ids[row]
        alone = Judged((check_id,), samples.judged.used_percent[[row]], samples.judged.status[[row]])
        edges = np.flatnonzero(np.diff(np.r_[False, alone.status[0] == FAILED, False]))
        for first, after in edges.reshape(-1, 2):
            spans = (max(first - 1, 0), first), (min(after, len(times_h) - 1), after - 1)
            from_h, to_h = (float(times_h[a] + crossing(alone, a, b) * (times_h[b] - times_h[a])) for a, b in spans)
            yield Breach(check_id, titles[check_id], from_h, to_h, check_id in excused)


def clock(time_h: float) -> str:
    """Hours and minutes, as in 26:05."""
    return "{}:{:02}".format(*divmod(round(60 * time_h), 60))


def _tolerated_in_words(breach: Breach) -> str:
    return (
        f"{breach.title} is beyond its limit for {clock(breach.duration_h)} h, from {clock(breach.from_h)} to "
        f"{clock(breach.to_h)}. Exchange only in fair weather, and with the master's knowledge."
    )


def _warnings(start: Result, ends: Sequence[Result], end: Result) -> list[str]:
    """Those of the end, and any other with the step that first gave it. Nobody expects to sail in mid-loading."""
    on_the_way: dict[str, str] = {}
    for name, result in (*((each.condition, each) for each in ends), ("Start", start)):
        harbour_only = result.verdict == "pass" and not result.may_sail
        for warning in result.warnings[harbour_only:]:
            if warning not in end.warnings and not result.extrapolated:
                on_the_way.setdefault(warning, f"{name}: {warning}")
    return [*end.warnings, *on_the_way.values()]


def _notes(samples: Samples, stages: Sequence[Result], end: Result) -> Iterator[str]:
    slow = {check.id for stage in stages for check in stage.checks} - set(samples.judged.ids)
    if any(each.startswith("damage.") for each in slow):
        yield "Damage stability is checked at the start and at the end of each step, not in between."
    elif any(check.id.startswith("damage.") for check in end.checks):
        yield "Damage stability is checked at the end of the sequence only."
    yield from end.notes[len(end.warnings) :]
