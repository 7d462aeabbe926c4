"""One sequence being worked on: its edits, its verification, and the moment in view. It knows no widgets."""

import math
from collections import deque

from loadcomp.errors import InputError
from loadcomp.loading.condition import Condition
from loadcomp.loading.sequence import LoadingSequence
from loadcomp.operations.sequences import Timeline, Verified
from loadcomp.operations.sequences.timeline import StepError
from loadcomp.operations.sequences.transfers import Transfer
from loadcomp.rules.result import Result, assess
from loadcomp.ship.model import Ship
from loadcomp.store import Revision
from loadcomp.tui.damage_run import quick_check
from loadcomp.tui.sequence.edits import in_screen_words
from loadcomp.tui.session import MOST_UNDOS

_STRIDES_MIN = (1, 2, 5, 10, 15, 30, 60, 120, 360, 720, 1440)
_STRIDES_A_STEP = 10
_HAIR_H = 1e-6

_Edit = tuple[LoadingSequence, str, int]  # what there was, what was done, and the step at the cursor


class Bench:
    """`timeline` covers the steps that can be carried out, and `fault` says why the next can't.

    `verified` is of the present steps, or None. Until it is `complete`, its damage stability is not checked.
    """

    def __init__(
        self, ship: Ship, sequence: LoadingSequence, revision: Revision | None = None, *, kept: bool = True
    ) -> None:
        self.ship, self.revision = ship, revision
        self.sequence = sequence._replace(source="")
        self.timeline, self.fault = _carried_out(ship, self.sequence)
        self.verified: Verified | None = None
        self.complete = False
        self.alarmed = False  # the bell has rung for its present failure
        self.draft_name: str | None = None  # under which it is kept in case of a crash
        self.step, self.time_h = 0, 0.0
        self.moment = self._result()
        self._kept = self.sequence if kept else None
        self._undo: deque[_Edit] = deque(maxlen=MOST_UNDOS)
        self._redo: deque[_Edit] = deque()

    @property
    def unsaved(self) -> bool:
        return bool(self.sequence.steps) and self.sequence != self._kept

    @property
    def feasible_steps(self) -> int:
        return len(self.timeline) if self.timeline else 0

    @property
    def transfers(self) -> tuple[Transfer, ...]:
        """Of the step at the cursor; none if it can't be carried out."""
        return self.timeline.transfers[self.step] if self.timeline and self.step < len(self.timeline) else ()

    def change(self, sequence: LoadingSequence, what: str, step: int | None = None, *, strict: bool = False) -> None:
        """One step of undo. If `strict`, it is refused unless `step` itself can then be carried out.

        A later step may be left impossible, since moving cargo from one pour to another takes two edits.
        """
        step = self.step if step is None else step
        timeline, fault = _carried_out(self.ship, sequence)
        if strict and fault and fault.step == step and not (self.fault and str(self.fault) == str(fault)):
            raise InputError(str(fault))
        if sequence != self.sequence:
            self._undo.append((self.sequence, what, self.step))
            self._redo.clear()
            self._take(sequence, timeline, fault, step)

    def take_verified(self, verified: Verified, *, complete: bool) -> None:
        """Only if it is of the present steps."""
        if verified.timeline.sequence is self.sequence and not self.complete:
            self.verified, self.complete = verified, complete

    def undo(self) -> str:
        return self._retrace(self._undo, self._redo, "Undone") or "There is nothing to undo in the sequence."

    def redo(self) -> str:
        return self._retrace(self._redo, self._undo, "Redone") or "There is nothing to redo in the sequence."

    def stored_as(self, revision: Revision) -> None:
        self.revision = revision
        if revision.name != self.sequence.name:  # Its printed plan must bear the new name.
            renamed = self.sequence._replace(name=revision.name)
            self._take(renamed, *_carried_out(self.ship, renamed), self.step)
        self._kept = self.sequence

    def span_h(self, step: int) -> tuple[float, float]:
        """A step that can't be carried out stands at the last moment that can be reached."""
        if self.timeline is None:
            return 0.0, 0.0
        if step >= len(self.timeline):
            return self.timeline.total_h, self.timeline.total_h
        start_h = float(self.timeline.start_h[step])
        return start_h, start_h + float(self.timeline.duration_h[step])

    def go_to_step(self, step: int) -> None:
        """To its end."""
        self.step = max(min(step, len(self.sequence.steps) - 1), 0)
        self.time_h = self.span_h(self.step)[1]
        self.moment = self._result()

    def go_to_time(self, time_h: float) -> None:
        if self.timeline:
            self.time_h = min(max(time_h, 0.0), self.timeline.total_h)
            self.step = self.timeline.step_at(self.time_h - _HAIR_H / 2)
            self.moment = self._result()

    def go_to_worst(self, *, of_step: bool) -> bool:
        """Or to the step that can't be carried out. False if it is not known yet."""
        if self.fault:
            self.go_to_step(self.fault.step)
        elif self.verified:
            steps = self.verified.steps
            worst = steps[self.step].worst if of_step else self.verified.worst
            self.go_to_time(worst.time_h)
            # The first moment of a step is also the last of the one before.
            self.step = next((i for i, each in enumerate(steps) if each.worst is worst), self.step)
        return bool(self.fault or self.verified)

    def stride(self, way: int, minutes: int | None = None) -> None:
        """To the next round time, or the one before, stopping wherever a step ends."""
        if self.timeline:
            time_h = self.time_h + way * _HAIR_H
            start_h, end_h = self.span_h(self.timeline.step_at(time_h))
            least_min = 60 * (end_h - start_h) / _STRIDES_A_STEP
            stride_h = (minutes or next((each for each in _STRIDES_MIN if each >= least_min), least_min)) / 60
            rounded_h = stride_h * (math.ceil if way > 0 else math.floor)(time_h / stride_h)
            self.go_to_time(min(max(rounded_h, start_h), end_h))

    def condition(self) -> Condition:
        """At the moment in view."""
        return self.timeline.condition_at(self.time_h) if self.timeline else self.sequence.first_condition()

    def before(self, step: int) -> Condition:
        """What is aboard as a step begins, as far as that is known."""
        known = min(step, self.feasible_steps)
        if self.timeline is None:
            return self.sequence.first_condition()
        return self.timeline.ends[known - 1] if known else self.timeline.start

    def _result(self) -> Result:
        return quick_check(self.ship, self.condition())

    def _take(self, sequence: LoadingSequence, timeline: Timeline | None, fault: StepError | None, step: int) -> None:
        self.sequence, self.timeline, self.fault = sequence, timeline, fault
        self.verified, self.complete = None, False
        self.go_to_step(step)

    def _retrace(self, source: deque[_Edit], target: deque[_Edit], word: str) -> str:
        if not source:
            return ""
        sequence, what, step = source.pop()
        target.append((self.sequence, what, self.step))
        sequence = sequence._replace(name=self.sequence.name)
        self._take(sequence, *_carried_out(self.ship, sequence), step)
        return f"{word}: {what}"


def _carried_out(ship: Ship, sequence: LoadingSequence) -> tuple[Timeline | None, StepError | None]:
    """As far as it can be. A start that can't be is refused."""
    if not sequence.steps:
        assess(ship, [sequence.first_condition()], ())
        return None, None
    try:
        return Timeline(ship, sequence), None
    except StepError as fault:
        why = in_screen_words(str(fault).removeprefix(f"{sequence.label}, "))
        before = sequence._replace(steps=sequence.steps[: fault.step])
        return _carried_out(ship, before)[0], StepError(why[:1].upper() + why[1:], fault.step)
