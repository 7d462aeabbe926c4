"""The result of verifying a sequence."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any, NamedTuple

from loadcomp.operations.sequences.margins import Margin
from loadcomp.operations.sequences.sampling import Samples
from loadcomp.operations.sequences.timeline import Timeline
from loadcomp.operations.sequences.transfers import Transfer
from loadcomp.rules.assessment import Verdict
from loadcomp.rules.check import Check, severity
from loadcomp.rules.result import Result
from loadcomp.units import Floats

_FIGURES = "displacement_t", "draught_aft_m", "draught_mid_m", "draught_fwd_m", "trim_m", "heel_deg", "gm_fluid_m"


class Moment(NamedTuple):
    """One check, at a time from the start of the sequence."""

    time_h: float
    step: str
    check: Check

    def to_dict(self) -> dict[str, Any]:
        return {"time_h": self.time_h, "step": self.step, **self.check.to_dict()}


def worst_of(moments: Iterable[Moment]) -> Moment:
    return max(moments, key=lambda moment: severity(moment.check))


class Breach(NamedTuple):
    """A span of time for which one limit is exceeded."""

    id: str
    title: str
    from_h: float
    to_h: float
    tolerated: bool  # passing, during a ballast exchange

    @property
    def duration_h(self) -> float:
        return self.to_h - self.from_h

    def to_dict(self) -> dict[str, Any]:
        return self._asdict() | {"duration_h": self.duration_h}


@dataclass(frozen=True)
class StepResult:
    name: str
    start_h: float
    end_h: float
    transfers: tuple[Transfer, ...]
    verdict: Verdict
    worst: Moment
    peaks: Mapping[str, Moment]  # the worst moment of each check, by its id
    end: Result
    # None if the step has no such work, does not pass, or margins were not asked for.
    pump_stop: Margin | None  # in hours
    overrun: Margin | None  # in tonnes

    def to_dict(self) -> dict[str, Any]:
        stop, overrun = self.pump_stop, self.overrun
        return {
            "name": self.name,
            "start_h": self.start_h,
            "end_h": self.end_h,
            "verdict": self.verdict,
            "changes": [{"id": t.name, "mass_t": t.mass_t, "rate_t_h": t.rate_t_h} for t in self.transfers],
            "worst": self.worst.to_dict(),
            "checks": [moment.to_dict() for moment in self.peaks.values()],
            "pump_stop": stop and {"time_h": stop.amount, "limited_by": stop.limited_by},
            "overrun": overrun
            and {"mass_t": overrun.amount, "compartment": overrun.compartment, "limited_by": overrun.limited_by},
            "end": {"verdict": self.end.verdict} | {name: getattr(self.end, name) for name in _FIGURES},
        }


@dataclass(frozen=True)
class Verified:
    """In the standard axes. `to_dict` gives the JSON."""

    verdict: Verdict
    worst: Moment
    start: Result  # under the limits on the way
    steps: tuple[StepResult, ...]
    end: Result  # under the limits of the end
    breaches: tuple[Breach, ...]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]  # the warnings first
    timeline: Timeline = field(repr=False)
    samples: Samples = field(repr=False)
    calculated_at: datetime = field(default_factory=lambda: datetime.now(UTC))

    @property
    def times_h(self) -> Floats:
        """Of the samples, from the start of the sequence."""
        return self.timeline.start_h[self.samples.step] + self.samples.clock_h

    def _every_breach(self) -> list[Breach]:
        """With one that takes no time for what only a stage is checked for: damage, and the limits of the end."""
        found = list(self.breaches)
        ends = ((step.end_h, step.end) for step in self.steps)
        for time_h, result in ((0.0, self.start), *ends, (self.timeline.total_h, self.end)):
            for check in result.checks:
                spans = (each for each in found if each.id == check.id)
                if check.status == "fail" and not any(each.from_h <= time_h <= each.to_h for each in spans):
                    found.append(Breach(check.id, check.title, time_h, time_h, tolerated=False))
        return sorted(found, key=lambda each: each.from_h)

    def to_dict(self) -> dict[str, Any]:
        sequence = self.timeline.sequence
        return {
            "ship": self.timeline.ship.name,
            "sequence": sequence.name,
            "verdict": self.verdict,
            "limits": sequence.limits_on_the_way,
            "end_limits": sequence.end_limits,
            "duration_h": self.timeline.total_h,
            "moments_checked": len(self.samples.step),
            "worst": self.worst.to_dict(),
            "breaches": [breach.to_dict() for breach in self._every_breach()],
            "steps": [step.to_dict() for step in self.steps],
            "end": self.end.to_dict(),
            "warnings": list(self.warnings),
            "notes": list(self.notes),
        }
