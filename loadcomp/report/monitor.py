"""A monitored moment in words, and as JSON. The screen and the printed lines both use these."""

from dataclasses import asdict
from typing import Any

from loadcomp.operations.monitoring.forecast import HORIZON_MIN, Margin
from loadcomp.operations.monitoring.monitor import Job
from loadcomp.operations.monitoring.plan import Progress
from loadcomp.operations.monitoring.state import Alarm, State
from loadcomp.operations.sequences.verification import clock
from loadcomp.report import words
from loadcomp.report.figures import shear_and_bending
from loadcomp.ship.model import Ship

_RESULT_KEYS = "limits", "displacement_t", "draught_aft_m", "draught_mid_m", "draught_fwd_m", "trim_m", "heel_deg"
_STEADY_PERCENT_H = 0.05


def heading(job: Job) -> str:
    parts = job.ship.name, job.name, f"{job.condition.limits} limits", job.ship.marking, words.PROGRAM
    return f"{'  ·  '.join(filter(None, parts))}\n{words.NOT_APPROVED}"


def verdict(state: State) -> str:
    """A pass with an alarm never reads as a plain pass."""
    if state.verdict == "pass" and state.alarms:
        return "▲ LIMIT AHEAD" if state.alarms[0].kind == "limit-ahead" else "▲ ALARM, within limits"
    return words.VERDICTS[state.verdict]


def label(alarm: Alarm) -> str:
    return alarm.kind.replace("-", " ").upper()


def alarm_in_words(ship: Ship, alarm: Alarm) -> str:
    if alarm.margin is None:
        return alarm.text
    return _reached(alarm.margin) if alarm.kind == "limit-ahead" else words.check_in_words(ship, alarm.margin.check)


def minutes(span_min: float) -> str:
    """Rounded down, so that there is never less time than is said."""
    return "under 1 min" if span_min < 1 else f"{int(span_min)} min"


def age(age_s: float | None) -> str:
    if age_s is None:
        return words.UNKNOWN
    return f"{age_s:.0f} s" if age_s < 100 else f"{age_s / 60:.0f} min" if age_s < 6000 else f"{age_s / 3600:,.0f} h"


def trend(margin: Margin) -> str:
    if (rate := margin.trend_percent_h) is None:
        return words.UNKNOWN
    return "steady" if abs(rate) < _STEADY_PERCENT_H else f"{'↑' if rate > 0 else '↓'} {abs(rate):,.1f} %/h"


def time_left(margin: Margin) -> str:
    """In brackets if the planned stop comes first."""
    if margin.as_planned_in_min is not None:
        return minutes(margin.as_planned_in_min)
    return "" if margin.limit_in_min is None else f"({minutes(margin.limit_in_min)})"


def outlook(state: State) -> str:
    """The first limit at present rates. That there is none is said only if every rate is known."""
    tanks = [each for each in state.figures if each.mass_t is not None]
    doubted = not all(each.believed for each in tanks) or any(each.kind == "not-gauged" for each in state.alarms)
    if first := state.first_limit:
        unless = "" if first.as_planned_in_min is not None else ", unless stopped as planned"
        return f"{_reached(first)}{unless}{', by the last known rates' if doubted else ''}"
    if doubted:
        return "No forecast: not every gauge can be believed"
    if unrated := [each.channel for each in tanks if each.rate_t_h is None]:
        return "Rates are not known yet" if len(unrated) > 3 else f"No rate is known for {', '.join(unrated)}"
    if not any(each.rate_t_h for each in tanks):
        return "Nothing is moving"
    further = " further" if state.result.verdict != "pass" else ""
    return f"No{further} limit within {HORIZON_MIN // 60} h at present rates"


def _reached(margin: Margin) -> str:
    span_min = margin.limit_in_min if margin.as_planned_in_min is None else margin.as_planned_in_min
    assert span_min is not None
    what = "can't be computed" if margin.unknown_then else "100 %"
    return f"{margin.check.title}{':' if margin.unknown_then else ''} {what} in {minutes(span_min)}"


def progress_in_words(progress: Progress) -> str:
    late = f"{clock(abs(progress.late_h))} h {'late' if progress.late_h > 0 else 'early'}"
    pace = "on time" if abs(progress.late_h) < 2 / 60 else late
    return f"{progress.name} ({progress.step + 1} of {progress.steps}), at {clock(progress.time_h)} h, {pace}"


def line(state: State) -> str:
    """One line for an update, with its most urgent alarm."""
    result, ship = state.result, state.result.detail.ship
    shear, bending = shear_and_bending(result.checks)
    parts = [f"{state.at:%Y-%m-%d %H:%M:%S} UTC", verdict(state), f"SF {shear} %", f"BM {bending} %"]
    parts.append(f"GM {words.figure(result.gm_fluid_m)} m")
    if state.progress:
        parts.append(state.progress.name)
    if state.manual:
        parts.append(f"MANUAL {', '.join(state.manual)}")
    if not (state.alarms and state.alarms[0].kind == "limit-ahead"):
        parts.append(outlook(state))
    if state.alarms:
        more = f" (+{len(state.alarms) - 1} more)" if len(state.alarms) > 1 else ""
        parts.append(f"{label(state.alarms[0])}: {alarm_in_words(ship, state.alarms[0])}{more}")
    return "  ".join(parts)


def to_dict(state: State) -> dict[str, Any]:
    result, progress, first = state.result, state.progress, state.first_limit
    return {
        "at": state.at.isoformat(),
        "verdict": state.verdict,
        "alarms": [
            {"kind": each.kind, "subject": each.subject, "text": alarm_in_words(result.detail.ship, each)}
            for each in state.alarms
        ],
        "first_limit": first and {"id": first.check.id, **_future(first)},
        **{key: getattr(result, key) for key in (*_RESULT_KEYS, "gm_fluid_m")},
        "plan": progress
        and {"step": progress.step + 1, "name": progress.name, "time_h": progress.time_h, "late_h": progress.late_h},
        "gauges": [asdict(each) for each in state.figures],
        "checks": [each.check.to_dict() | _future(each) for each in state.margins],
        "warnings": list(state.warnings),
    }


def _future(margin: Margin) -> dict[str, float | None]:
    return {key: getattr(margin, key) for key in ("trend_percent_h", "limit_in_min", "as_planned_in_min")}
