"""What never leaves the screen: the verdict, the most urgent alarm, the first limit, and how she floats."""

from loadcomp.operations.monitoring.monitor import Job
from loadcomp.operations.monitoring.state import State
from loadcomp.report import monitor as report
from loadcomp.report import words
from loadcomp.tui.blocks import AMBER, BANDS
from loadcomp.tui.lines import Line, Span, spread
from loadcomp.tui.widgets.instruments import instruments


def head(job: Job, state: State | None, mode: str, halted: str, width: int) -> list[Line]:
    """`halted` says why the figures are no longer being renewed, if they are not."""
    marks = [(f" {mode} ", "bold ground on accent")] if mode else []
    right = [*marks, (f" {job.condition.limits.upper()} {job.condition.water_density_t_m3:.3f} t/m³ ", "")]
    title = spread([(f" {job.ship.name}  ", "bold accent"), (job.name, "bold")], right, width, "on panel")
    if state is None:
        return [title, spread([(f" ? {halted or 'WAITING FOR THE GAUGES'}", "bold")], [], width, AMBER)]
    ahead = spread([(" Ahead  ", "faint"), _outlook(state, halted)], [], width, "on panel")
    return [title, *_band(state, halted, width), ahead, *instruments(state.result, None, width)]


def _band(state: State, halted: str, width: int) -> list[Line]:
    ink = AMBER if state.verdict == "pass" and (state.alarms or halted) else BANDS[state.verdict]
    verdict = f" {report.verdict(state)}" if not halted else f" ? {halted}  Last seen: {report.verdict(state)}"
    manual = [(f" MANUAL ×{len(state.manual)} ", f"bold {AMBER}")] if state.manual else []
    first = spread([(verdict, "bold")], [*manual, (f" {state.at:%Y-%m-%d %H:%M:%S} UTC ", "")], width, ink)
    ship, count = state.result.detail.ship, len(state.alarms) + len(state.warnings)
    more = [(f" +{count - 1} more ", "bold")] if count > 1 else []
    if state.alarms:
        label = report.label(state.alarms[0])
        cause = [
            (" " if label in verdict else f" {label} ", "bold"),
            (report.alarm_in_words(ship, state.alarms[0]), ""),
        ]
    elif state.warnings:
        cause, ink = [(f" ! {state.warnings[0]}", "")], AMBER
    else:
        cause = [(f" Nearest: {words.check_in_words(ship, each)}", "") for each in words.worst_first(state.result)[:1]]
    return [first, spread(cause, more, width, ink)]


def _outlook(state: State, halted: str) -> Span:
    """A limit that was foreseen stays in view. That there is none is not said of figures that have stopped."""
    first = state.first_limit
    if first is None:
        return "No forecast: the figures are not being renewed" if halted else report.outlook(state), "faint"
    as_of = f", from {state.at:%H:%M} UTC" if halted else ""
    return report.outlook(state) + as_of, "text" if first.as_planned_in_min is None else "bold near"
