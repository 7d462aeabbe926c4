"""From a frame of readings to a condition, and through the one calculation to a state. No I/O, and no clock."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from loadcomp.errors import InputError
from loadcomp.files.gauges import AFLOAT, DRAUGHTS, Gauges
from loadcomp.floating.observed import marks_x_m
from loadcomp.loading.condition import EMPTY, Condition, Content, Observed, Weight
from loadcomp.loading.contents import mass_and_density
from loadcomp.loading.loads import Loads
from loadcomp.loading.sequence import LoadingSequence
from loadcomp.operations.monitoring.forecast import Margin, margins
from loadcomp.operations.monitoring.frames import Frame
from loadcomp.operations.monitoring.gauge import Figure, Gauge
from loadcomp.operations.monitoring.plan import Plan, Progress
from loadcomp.operations.monitoring.state import KINDS, Alarm, State
from loadcomp.operations.sequences import Timeline
from loadcomp.rules import unexplained
from loadcomp.rules.assessment import HARBOUR_RULES, RULES, Assessment
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.check import known
from loadcomp.rules.finding import say
from loadcomp.rules.gauging import loads_of
from loadcomp.rules.result import Result, result_of
from loadcomp.ship.model import Ship
from loadcomp.units import Floats

# An alarm that is set by a threshold stays until its cause is this much clear of it, so that it does not chatter.
_CLEAR_BY = 1.2
# A stow's own centre holds for this much of the mass that it was given for.
_SAME_STOW = 1.01


@dataclass(frozen=True)
class Job:
    """What is monitored. The condition gives whatever has no gauge, the densities, and the limits."""

    ship: Ship
    gauges: Gauges
    condition: Condition
    sequence: LoadingSequence | None = None
    instructions: str = ""
    simulated: bool = False

    @property
    def name(self) -> str:
        return (self.sequence or self.condition).name


class Monitor:
    """Raises InputError if the condition or the sequence does not suit the ship."""

    def __init__(self, job: Job) -> None:
        self.job, ship = job, job.ship
        loads_of(ship, [job.condition])
        self._gauges = {name: Gauge(ship, job.gauges, name) for name in job.gauges.channels}
        self._entered = {
            ship.compartments.ids[index]: content
            for name, content in job.condition.compartments.items()
            if (index := ship.compartments.index(name)) is not None
        }
        columns = [each.column for each in self._gauges.values() if each.column is not None]
        self._plan = Plan(Timeline(ship, job.sequence), columns, job.gauges.off_plan_t) if job.sequence else None
        self._step = 0
        self._undrained: dict[str, Content] = {}
        self._raised: set[tuple[str, str]] = set()

    def check_entry(self, channel: str, value: float) -> None:
        """Raises InputError if a channel can't have this figure."""
        if channel not in self._gauges:
            raise InputError("it is not in the channel file. Add it there.")
        self._gauges[channel].possible(value, self._stowed(channel))

    def update(self, frame: Frame) -> State:
        ship, plan = self.job.ship, self._plan
        figures, loads = self._read(frame)
        if plan and self._moved_on(plan, figures, loads.mass_t[0]):
            figures, loads = self._read(frame)
        progress = plan.progress(loads.mass_t[0], frame.at_s) if plan else None
        judged = Assessment(ship, loads, HARBOUR_RULES if self.job.condition.limits == "harbour" else RULES)
        result = result_of(judged, 0)
        figures = [self._completed(each, judged.calc, progress) for each in figures]

        ahead = self._ahead(result, loads, figures)
        draughts = [say(each.text, 0) for each in unexplained.disagreements(judged.calc) if np.any(each.when)]
        alarms = [*self._of_checks(ahead), *_of_gauges(figures), *self._of_stows(loads), *self._of_plan(figures)]
        alarms += [Alarm("draughts", "", " ".join(draughts))] if draughts else []
        alarms.sort(key=lambda alarm: KINDS.index(alarm.kind))
        self._raised = {alarm.key for alarm in alarms}
        warnings = tuple(each for each in _warnings(result) if each not in draughts)
        return State(frame.at_s, result, tuple(figures), ahead, progress, tuple(alarms), warnings)

    def _moved_on(self, plan: Plan, figures: Sequence[Figure], mass_t: Floats) -> bool:
        """Finds her place in the plan, and says whether a space may now hold something else."""
        before, self._step = (self._step, self._undrained), plan.step_of(mass_t)
        believed = (self._gauges[each.channel].column for each in figures if each.believed)
        plan.note_empty(self._step, mass_t, (column for column in believed if column is not None))
        self._undrained = plan.undrained(self._step)
        return (self._step, self._undrained) != before

    def _stowed(self, name: str) -> Content:
        plan, entered = self._plan, self._entered.get(name)
        planned = plan.stowed(name, self._step) if plan and (entered is None or name in plan.worked) else None
        return planned or entered or EMPTY

    def _read(self, frame: Frame) -> tuple[list[Figure], Loads]:
        figures = [gauge.read(frame, self._stowed(name)) for name, gauge in self._gauges.items()]
        compartments = self._entered | {name: each.content for name, each in self._gauges.items() if each.content}
        afloat = {each.channel: each.value for each in figures if each.believed and each.channel in AFLOAT}
        observed = Observed.model_validate(afloat) if afloat.keys() >= {"draught_aft_m", "draught_fwd_m"} else None
        weights = (*self.job.condition.weights, *self._hidden_surfaces())
        condition = self.job.condition._replace(compartments=compartments, weights=weights, observed=observed)
        return figures, loads_of(self.job.ship, [condition])

    def _hidden_surfaces(self) -> Iterator[Weight]:
        """One gauge can't tell water from the cargo poured on it, so the hold keeps its greatest free surface."""
        for name, liquid in self._undrained.items():
            hold = self.job.ship.compartments[self.job.ship.compartments.ids.index(name)]
            assert hold.capacity is not None
            fsm_tm = mass_and_density(hold, liquid)[1] * float(np.nan_to_num(hold.capacity.inertia_m4).max())
            yield Weight(name=name, mass_t=0.0, lcg_m=(hold.x_aft_m + hold.x_fwd_m) / 2, vcg_m=0.0, fsm_tm=fsm_tm)

    def _completed(self, figure: Figure, calc: Calculation, progress: Progress | None) -> Figure:
        gauge = self._gauges[figure.channel]
        if gauge.column is None:
            return replace(figure, calculated=afloat_by_calculation(calc)[figure.channel])
        mass_t = float(calc.loads.mass_t[0, gauge.column])
        if figure.believed:
            gauge.note(mass_t)
        planned_t = float(progress.planned_t[gauge.column]) if progress else None
        return replace(figure, mass_t=mass_t, rate_t_h=gauge.rate_t_h, planned_t=planned_t)

    def _ahead(self, result: Result, loads: Loads, figures: Sequence[Figure]) -> tuple[Margin, ...]:
        """A gauge in doubt keeps its last rate: losing it must not call off a warning."""
        tanks = [each for each in figures if each.mass_t is not None]
        rate_t_h, age_s = np.zeros((2, len(self.job.ship.compartments)))
        for each in tanks:
            column = self._gauges[each.channel].column
            rate_t_h[column], age_s[column] = each.rate_t_h or 0.0, each.age_s or 0.0
        if not rate_t_h.any():
            at_rest = all(each.believed and each.rate_t_h == 0 for each in tanks)
            return tuple(
                Margin(check, 0.0 if at_rest and check.margin is not None else None) for check in result.checks
            )
        stops_t = self._plan.stops_t(self._step, loads.mass_t[0], rate_t_h) if self._plan else rate_t_h * np.nan
        return margins(result, loads, rate_t_h, age_s, stops_t)

    def _of_checks(self, ahead: Sequence[Margin]) -> Iterator[Alarm]:
        for margin in sorted(ahead, key=lambda each: (each.as_planned_in_min or 0, -(each.check.used_percent or 0))):
            check, minutes = margin.check, margin.as_planned_in_min
            if check.status != "pass":
                yield Alarm("limit" if check.status == "fail" else "not-checked", check.title, margin=margin)
            elif minutes is not None and minutes <= self.job.gauges.warn_min * self._latch("limit-ahead", check.title):
                yield Alarm("limit-ahead", check.title, margin=margin)

    def _of_stows(self, loads: Loads) -> Iterator[Alarm]:
        for name, gauge in self._gauges.items():
            if name in self._undrained:
                text = f"{name} was not seen empty of its liquid. If it was dry before the cargo, enter 0 for it once."
                yield Alarm("not-checked", name, text)
            elif gauge.column is not None and (stowed := self._stowed(name)).vcg_m:
                stated_t = mass_and_density(self.job.ship.compartments[gauge.column], stowed)[0]
                if 0 < _SAME_STOW * stated_t < loads.mass_t[0, gauge.column]:
                    text = f"{name}: its vcg_m is that of {stated_t:,.0f} t, and it holds more. Give the new vcg_m."
                    yield Alarm("not-checked", name, text)

    def _of_plan(self, figures: Sequence[Figure]) -> Iterator[Alarm]:
        if self._plan is None:
            return
        if names := ", ".join(self._plan.ungauged):
            yield Alarm("not-gauged", "", f"The plan works {names}, with no channel to follow it.")
        for each in figures:
            if each.believed and each.mass_t is not None and each.planned_t is not None:
                over_t = each.mass_t - each.planned_t
                if abs(over_t) * self._latch("off-plan", each.channel) > self._plan.off_plan_t:
                    text = f"{each.channel} holds {abs(over_t):,.0f} t {'more' if over_t > 0 else 'less'} than planned."
                    yield Alarm("off-plan", each.channel, text)

    def _latch(self, kind: str, subject: str) -> float:
        return _CLEAR_BY if (kind, subject) in self._raised else 1.0


def afloat_by_calculation(calc: Calculation) -> dict[str, float | None]:
    """What true gauges would show: draughts at the marks, from the underside of the keel, and the heel."""
    own = calc.ship.particulars
    draughts_m = (known(calc.draught_m(x_m)[0] + own.conventions.keel_thickness_m) for x_m in marks_x_m(own))
    return dict(zip(DRAUGHTS, draughts_m, strict=True)) | {"heel_deg": known(calc.heel_deg[0])}


def _of_gauges(figures: Sequence[Figure]) -> Iterator[Alarm]:
    for source, cause in {each.source: each.reason for each in figures if each.status == "lost"}.items():
        yield Alarm("lost", source, f"{source}: {cause}")
    for each in figures:
        if each.status in ("impossible", "stale", "missing"):
            yield Alarm(each.status, each.channel, f"{each.channel}: {each.reason}")


def _warnings(result: Result) -> tuple[str, ...]:
    """Without the first, if that says that she may not sail: in harbour the checks for sea are not all made."""
    held = result.limits == "harbour" and result.verdict == "pass" and not result.may_sail
    return result.warnings[held:]
