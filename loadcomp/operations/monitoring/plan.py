"""Where in the planned sequence she is, judged by what is aboard and not by the clock."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from loadcomp.loading.condition import Content
from loadcomp.loading.contents import is_liquid
from loadcomp.operations.monitoring.gauge import NOISE_SHARE
from loadcomp.operations.sequences import Timeline
from loadcomp.ship.compartments import Compartment
from loadcomp.units import Floats

# A compartment is off plan by this share of her greatest displacement, unless the channel file says otherwise.
OFF_PLAN_SHARE = 0.002
_MOMENTS = 4000
# The cargo says how far the work has come. The ballast is then ahead of it, or behind.
_CARGO_WEIGHT = 10.0
# A tank that is emptied and refilled passes each level twice. Of two moments that fit alike, the one nearer to
# the furthest that she has come is meant, and rather the later.
_PULL_AHEAD, _PULL_BACK = 0.02, 0.1
# A transfer that is past its planned figure by this share of itself has not been stopped there.
_OVERRUN_SHARE = 0.002


@dataclass(frozen=True)
class Progress:
    step: int
    name: str
    note: str
    steps: int
    time_h: float  # the moment of the plan that she is at
    late_h: float  # lost since the monitor was started
    working: tuple[str, ...]
    planned_t: Floats  # by compartment, at that moment


class Plan:
    def __init__(self, timeline: Timeline, gauged: Sequence[int], off_plan_t: float | None) -> None:
        self.timeline, self._count = timeline, len(timeline.ship.compartments)
        ends_h = timeline.start_h + timeline.duration_h
        self._times_h = np.union1d(np.linspace(0, timeline.total_h, _MOMENTS), ends_h)
        self._steps = np.maximum(np.searchsorted(timeline.start_h, self._times_h) - 1, 0)
        done = timeline.done(self._steps, self._times_h - timeline.start_h[self._steps])
        masses_t = timeline.had_t[self._steps] + done * timeline.moved_t[self._steps]
        self._masses_t = masses_t[:, : self._count]
        greatest_t = timeline.ship.particulars.lightship.mass_t + masses_t.sum(axis=1).max()
        self.off_plan_t = off_plan_t or OFF_PLAN_SHARE * float(greatest_t)

        transfers = [each for step in timeline.transfers for each in step]
        self.worked = {each.name for each in transfers}
        self.ungauged = tuple(dict.fromkeys(each.name for each in transfers if each.column not in gauged))
        cargo = {each.column for each in transfers if each.role == "cargo"}
        self._gauged = list(gauged)
        self._weights = np.array([_CARGO_WEIGHT if column in cargo else 1.0 for column in gauged])
        self._usual_t_h = np.abs(timeline.moved_t).sum() / (timeline.total_h or 1.0)
        self._furthest_h = 0.0
        spaces = [timeline.ship.compartments[column] for column in gauged]
        self._held = {space.id: _held(timeline, space) for space in spaces}
        self._empty_in: dict[str, int] = {}  # the last step in which each space was seen empty
        self._began_h: float | None = None

    def stowed(self, name: str, step: int) -> Content | None:
        """What the plan has in a compartment in this step, at its fullest.

        While the plan has it empty, it holds what it last held until it is seen empty, and then what it takes next.
        """
        held = self._held.get(name, {})
        if during := [held[stage] for stage in (step + 1, step) if stage in held]:
            return max(during, key=lambda content: content.mass_t or 0.0)
        last = max((stage for stage in held if stage < step), default=-1)
        coming = min((stage for stage in held if stage > step), default=last)
        stage = last if self._empty_in.get(name, -1) < last else coming
        return held.get(stage) or self.timeline.start.compartments.get(name)

    def undrained(self, step: int) -> dict[str, Content]:
        """The holds that are to have dry cargo by now, but were never seen empty of this liquid."""
        return {
            name: content
            for name, held in self._held.items()
            for stage, content in held.items()
            if content.liquid and self._empty_in.get(name, -1) < stage <= step
            if (now := self.stowed(name, step)) and not now.liquid
        }

    def note_empty(self, step: int, mass_t: Floats, believed: Iterable[int]) -> None:
        spaces = self.timeline.ship.compartments
        self._empty_in |= {spaces.ids[i]: step for i in believed if mass_t[i] <= NOISE_SHARE * spaces.volume_m3[i]}

    def step_of(self, mass_t: Floats) -> int:
        return int(self._steps[self._moment(mass_t)])

    def progress(self, mass_t: Floats, at_s: float) -> Progress:
        moment, sequence = self._moment(mass_t), self.timeline.sequence
        step, time_h = int(self._steps[moment]), float(self._times_h[moment])
        self._furthest_h = max(self._furthest_h, time_h)
        if self._began_h is None:
            self._began_h = at_s / 3600 - time_h
        late_h = at_s / 3600 - self._began_h - time_h
        working = tuple(each.name for each in self.timeline.transfers[step])
        name, note = sequence.step_name(step), sequence.steps[step].note
        return Progress(step, name, note, len(self.timeline), time_h, late_h, working, self._masses_t[moment])

    def stops_t(self, step: int, mass_t: Floats, rate_t_h: Floats) -> Floats:
        """Where the plan stops each compartment that is moving; NaN where it is not meant to move like that."""
        stops_t = np.full(self._count, np.nan)
        # The steps on either side count too: a rate lingers after its pour, and a pump may be started early.
        for near in reversed(range(max(step - 1, 0), min(step + 2, len(self.timeline)))):
            moved_t = self.timeline.moved_t[near, : self._count]
            target_t = self.timeline.had_t[near, : self._count] + moved_t
            left_t = (target_t - mass_t) * np.sign(moved_t)
            due = (moved_t * rate_t_h > 0) & (left_t >= -_OVERRUN_SHARE * np.abs(moved_t))
            if near < step:
                due &= np.isnan(stops_t)
            stops_t = np.where(due, mass_t + np.sign(moved_t) * np.maximum(left_t, 0.0), stops_t)
        return stops_t

    def _moment(self, mass_t: Floats) -> int:
        misfit_t = np.abs(self._masses_t[:, self._gauged] - mass_t[self._gauged]) @ self._weights
        ahead_h = self._times_h - self._furthest_h
        return int((misfit_t + self._usual_t_h * np.maximum(_PULL_AHEAD * ahead_h, -_PULL_BACK * ahead_h)).argmin())


def _held(timeline: Timeline, space: Compartment) -> dict[int, Content]:
    """At each stage at which it is not empty. A liquid is marked, so that no channel's density can hide it."""
    listed = enumerate(each.compartments.get(space.id) for each in (timeline.start, *timeline.ends))
    return {
        stage: content._replace(liquid=True) if is_liquid(space, content) else content
        for stage, content in listed
        if content and content.mass_t
    }
