"""The sequence's time line, its step in words, and its margins against time."""

import textwrap

import numpy as np

from loadcomp.operations.sequences.verification import clock
from loadcomp.report import words
from loadcomp.report.sequence import words as sequence_words
from loadcomp.tui.lines import Line, check_ink, length, spread
from loadcomp.tui.pictures.chart import Chart, nothing
from loadcomp.tui.sequence.bench import Bench

_CURVES = {"Shear": "accent", "Bending": "near", "Nearest other check": "faint"}
_TICKS_H = (0.25, 0.5, 1, 2, 4, 6, 12, 24, 48, 120, 240, 1200, 12_000)
_CLOCK_WIDTH = 30


def time_line(bench: Bench, width: int) -> Line:
    """The moment in view and its own worst check; then the whole sequence, with a post where each step ends."""
    timeline, worst = bench.timeline, words.worst_first(bench.moment)[0]
    if timeline is None:
        return spread([(" At the start: ", "bold"), (bench.sequence.start.name, "")], [], width)
    step = min(bench.step, len(timeline) - 1)
    name, ended = bench.sequence.step_name(step), np.isclose(bench.time_h, bench.span_h(step)[1])
    where = f"end of {name}" if ended else name if bench.time_h else "the start"
    symbol = [(f"{words.status(worst)[0]} ", check_ink(worst))] if worst.status == "fail" else []
    left = spread([(f" At {clock(bench.time_h)} h ", "bold"), *symbol, (where, "")], [(" ", "")], _CLOCK_WIDTH)
    right = [(f" {clock(timeline.total_h)} h ", "faint")]
    cells = [("─", "rule")] * max(width - length([*left, *right]), 1)

    def cell(time_h: float) -> int:
        return min(int(time_h / max(timeline.total_h, 1e-9) * len(cells)), len(cells) - 1)

    for time_h in timeline.start_h[1:].tolist():
        cells[cell(time_h)] = "┼", "faint"
    for breach in sorted(bench.verified.breaches if bench.verified else (), key=lambda each: not each.tolerated):
        for i in range(cell(breach.from_h), cell(breach.to_h) + 1):
            cells[i] = ("!", "near") if breach.tolerated else ("✖", "fail")
    cells[cell(bench.time_h)] = "◆", "bold ground on accent"
    return [*left, *cells, *right]


def time_at(bench: Bench, column: int, width: int) -> float:
    """Of a place on the time line."""
    total_h = bench.timeline.total_h if bench.timeline else 0.0
    return total_h * (column + 0.5 - _CLOCK_WIDTH) / max(width - _CLOCK_WIDTH - len(clock(total_h)) - 4, 1)


def step_in_words(bench: Bench, width: int, height: int) -> list[Line]:
    """The worst moment of the step at the cursor, and what bounds its margins."""
    if bench.fault and bench.step >= bench.fault.step:
        return [[(f" {text}", "fail")] for text in textwrap.wrap(f"✖ {bench.fault}", max(width - 2, 20))]
    if bench.verified is None:
        return []
    step = bench.verified.steps[bench.step]
    check = step.worst.check
    worst = f"Worst at {clock(step.worst.time_h)} h: {words.check_in_words(bench.ship, check)}"
    pump_stop = f"Pumps may stop {sequence_words.pump_stop(step).replace('all pour', 'for the whole pour')}"
    margins = [
        f"{said}{f' ({limit})' if (limit := sequence_words.limited_by(step, margin)) else ''}."
        for said, margin in ((pump_stop, step.pump_stop), (f"Overrun {sequence_words.overrun(step)}", step.overrun))
        if margin
    ]
    texts = ((worst, check_ink(check)), (" ".join(margins), "faint"), (bench.sequence.steps[bench.step].note, ""))
    lines = [(line, ink) for text, ink in texts for line in textwrap.wrap(text, max(width - 2, 20))]
    return [spread([(f" {text}", ink)], [], width) for text, ink in (lines if len(lines) <= height else texts)]


def margins_plot(bench: Bench, width: int, height: int) -> list[Line]:
    verified = bench.verified
    if verified is None or not verified.timeline.total_h:
        return nothing("Allowance used", "It is drawn once the sequence has been checked.")
    curves, total_h = sequence_words.used_curves(verified), verified.timeline.total_h
    highest = max([105.0, *(float(np.nanmax(curve)) for curve in curves.values())])
    chart = Chart(width, height, (0.0, total_h), (0.0, highest))
    canvas = chart.canvas
    start_h, end_h = bench.span_h(bench.step)
    if len(verified.steps) > 1:
        canvas.paint(canvas.between(0, canvas.height) & canvas.columns(*map(chart.across, (start_h, end_h))), "row")
    chart.trace(chart.x, np.full_like(chart.x, 100.0), "fail", 3)
    for name, curve in reversed(curves.items()):
        chart.trace(verified.times_h, curve, _CURVES[name], 2 if name.startswith("Nearest") else 1)
    for row in range(canvas.height):
        canvas.write(min(chart.across(bench.time_h), canvas.width - 1), row, "│", "text")
    if (used := verified.worst.check.used_percent) is not None and verified.verdict == "fail":
        chart.mark(verified.worst.time_h, min(used, highest), "✖", "bold fail")
    legend = [span for name in curves for span in ((" ⠒⠒", _CURVES[name]), (name.split()[-2:][0].lower(), "faint"))]
    tick_h = next((each for each in _TICKS_H if total_h / each <= canvas.width / 9), total_h)
    ticks = [(each, clock(each)) for each in np.arange(0, total_h, tick_h).tolist()]
    heading = [("Allowance used ", "bold"), ("% by time", "faint")]
    return chart.lines(heading, [*legend, (" ⠂⠐", "fail"), ("limit", "faint")], ticks, "{:z.0f}".format)
