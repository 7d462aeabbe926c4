"""The views, each a function of a state and a width. Every figure that is in doubt says so in words."""

import textwrap
from collections.abc import Callable, Iterator, Sequence

from loadcomp.files.gauges import INSTRUCTIONS
from loadcomp.operations.monitoring.forecast import Margin
from loadcomp.operations.monitoring.gauge import Figure
from loadcomp.operations.monitoring.monitor import Job
from loadcomp.operations.monitoring.state import State
from loadcomp.report import monitor as report
from loadcomp.report import words
from loadcomp.tui.lines import Line, check_ink, fit, gauge, spread

View = Callable[[Job, State, int], list[Line]]

_STATUSES = {"good": ("✔", "pass"), "manual": ("✎ MANUAL", "bold near")}
_SHORT = {"draught_aft_m": "Aft", "draught_mid_m": "Mid", "draught_fwd_m": "Fwd", "heel_deg": "Heel"}
LONG_NAMES = {short: name for name, short in _SHORT.items()}
_FIRST_MARGINS = 3
_NARROWEST = 64  # In a narrower window the right of the margins is cut off.


def overview(job: Job, state: State, width: int, height: int) -> list[Line]:
    """The compartments that matter now take what room the rest leaves."""
    plan = [[(" Plan  ", "faint"), (report.progress_in_words(state.progress), "")]] if state.progress else []
    note = [[(f"       {state.progress.note}", "accent")]] if state.progress and state.progress.note else []
    fixed = [*plan, *note, *_draughts(state)]
    active = _active(state)
    spare = height - len(fixed) - 2
    shown = max(min(spare - len(active) - 2, len(state.margins)), _FIRST_MARGINS)
    room = max(spare - shown, 2)
    rows = [_gauge_row(each) for each in active] or [[(" No hold or tank is being worked.", "faint")]]
    if len(rows) > room:
        rows[room - 1 :] = [[(f" and {len(rows) - room + 1} more, under Gauges", "faint")]]
    gap: list[Line] = [[]] if spare - shown - len(rows) >= 2 else []
    return [*margins(job, state, width)[: shown + 1], *gap, _GAUGE_HEADING, *rows, *gap, *fixed]


def _active(state: State) -> list[Figure]:
    alarmed = {alarm.subject for alarm in state.alarms}
    working = state.progress.working if state.progress else ()

    def rank(each: Figure) -> tuple[bool, ...]:
        return bool(each.rate_t_h), each.channel in alarmed, each.channel in working, each.status == "manual"

    return sorted((each for each in state.figures if any(rank(each))), key=rank, reverse=True)


def _draughts(state: State) -> Iterator[Line]:
    line: Line = []
    for each in state.figures:
        if each.channel in _SHORT:
            decimals = 1 if each.channel == "heel_deg" else 2
            off = None if each.value is None or each.calculated is None else each.value - each.calculated
            text = (
                f"{each.value:z.{decimals}f} {words.UNKNOWN if off is None else f'({off:+z.{decimals}f})'}"
                if each.believed
                else each.status
            )
            line += [(f" {_SHORT[each.channel]} ", "faint"), (text, "" if each.status == "good" else "bold near")]
    if line:
        yield [(" Read ", "faint"), *line]


def margins(job: Job, state: State, width: int) -> list[Line]:
    """What fails comes first, then what will, then what is nearest."""

    def rank(each: Margin) -> tuple[bool, bool, float, float]:
        soon = each.as_planned_in_min if each.as_planned_in_min is not None else 1e9
        return each.check.status != "fail", each.check.status == "pass", soon, -(each.check.used_percent or 0.0)

    width = max(width, _NARROWEST)
    title = min(width - 52, 40)
    bar = width - title - 41
    lines: list[Line] = [[(f" {'Check':<{title + 3 + bar}}{'Used':>8}{'Trend':>13}{'Limit in':>14}", "faint")]]
    for each in sorted(state.margins, key=rank):
        check, ink = each.check, check_ink(each.check)
        name = [(f" {words.status(check)[0]} ", ink), (fit(check.title, title) + " ", "")]
        if check.status == "not-checked":
            lines.append(spread([*name, (check.reason, ink)], [], width))
            continue
        used, spare = check.used_percent, check.used_percent is not None and check.used_percent < 0
        figure = "ample" if spare else f"{words.figure(used and max(used, 100.1 * (check.status == 'fail')), 1)} %"
        left_ink = "faint" if each.as_planned_in_min is None else "bold near"
        future = [(f"{'' if spare else report.trend(each):>13}", ""), (f"{report.time_left(each):>14}", left_ink)]
        lines.append([*name, *gauge(used, ink, bar), (f"{figure:>8}", f"bold {ink}"), *future])
    return lines


def _columns(name: str, reading: str, mass: str, rate: str, off: str, source: str, age: str) -> str:
    return f" {fit(name, 8)}{reading:>12}{mass:>9}{rate:>9}{off:>10}  {fit(source, 9)}{age:>7} "


_GAUGE_HEADING: Line = [(_columns("Gauge", "Reading", "Mass t", "t/h", "Off plan", "Source", "Age"), "faint")]


def _gauge_row(each: Figure) -> Line:
    decimals = 2 if each.unit == "m" else 1
    reading = words.UNKNOWN if each.value is None else f"{words.figure(each.value, decimals)} {each.unit}"
    mass = rate = off = ""
    if each.mass_t is not None:
        mass, rate = words.figure(each.mass_t, 0), _signed(each.rate_t_h)
        off = "" if each.planned_t is None else _signed(each.mass_t - each.planned_t)
    elif each.calculated is not None:
        off = f"calc {words.figure(each.calculated, decimals)}"
    text = _columns(
        _SHORT.get(each.channel, each.channel), reading, mass, rate, off, each.source, report.age(each.age_s)
    )
    return [(text, "" if each.believed else "faint"), _STATUSES.get(each.status, (f"✖ {each.status}", "bold fail"))]


def _signed(value: float | None) -> str:
    return words.UNKNOWN if value is None else f"{value:+,.0f}" if round(value) else "0"


def gauges(job: Job, state: State, width: int) -> list[Line]:
    return [_GAUGE_HEADING, *map(_gauge_row, state.figures)]


def alarms(job: Job, state: State, width: int) -> list[Line]:
    told = [(report.label(each), report.alarm_in_words(job.ship, each)) for each in state.alarms]
    told += [("MANUAL", f"Entered by hand: {', '.join(state.manual)}.")] if state.manual else []
    told += [("Warning", each) for each in state.warnings]
    lines: list[Line] = [[(" F1 says what to do about each." if told else " There is no alarm.", "faint")]]
    for label, text in told:
        for i, part in enumerate(_wrapped([text], width - 14)):
            lines.append([(f" {'' if i else label:<12}", "bold fail" if label == "LIMIT" else "bold near"), (part, "")])
    return lines


def instructions(job: Job, state: State, width: int) -> list[Line]:
    none = f"She has none here. Name a text file in the channel file, or put {INSTRUCTIONS} in her folder."
    parts = _wrapped((job.instructions or none).splitlines(), width - 2)
    return [[(" The ship's transfer instructions", "faint")], *([(f" {part}", "")] for part in parts)]


def _wrapped(paragraphs: Sequence[str], width: int) -> list[str]:
    return [part for each in paragraphs for part in textwrap.wrap(each, max(width, 10)) or [""]]


LISTS: dict[str, View] = {"Gauges": gauges, "Margins": margins, "Alarms": alarms, "Instructions": instructions}
