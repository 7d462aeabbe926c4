"""A verified sequence in the terminal: the verdict first, then the steps, their worst moments and their margins."""

from collections.abc import Iterator

import numpy as np
from rich.console import Group, RenderableType
from rich.text import Text

from loadcomp.operations.sequences import StepResult, Verified
from loadcomp.operations.sequences.verification import clock
from loadcomp.report import words
from loadcomp.report.sequence import words as said
from loadcomp.report.terminal.parts import band, bullet, check_style, footing, inked, stamp, subject, table, title
from loadcomp.report.terminal.plot import Line, plot

_STYLES = {"✖": "bold red", "?": "bold yellow"}
_CURVES = {"Shear": ("cyan", 2, "⠂⠂"), "Bending": ("bold magenta", 1, "⠒⠒")}


def sequence_report(verified: Verified, width: int) -> RenderableType:
    parts = _heading(verified), _steps(verified), _plot(verified, width), _worst(verified), _end(verified)
    return Group(*(each for part in parts for each in part), *footing(verified.notes[len(verified.warnings) :]))


def _heading(verified: Verified) -> Iterator[RenderableType]:
    timeline, verdict = verified.timeline, verified.verdict
    yield band(verdict, words.VERDICTS[verdict], said.headline(verified) if verdict == "pass" else "")
    yield from (bullet(line[0], line[2:], _STYLES[line[0]]) for line in said.faults(verified))
    yield from (bullet("!", warning, "yellow") for warning in verified.warnings)
    yield subject(timeline.ship, timeline.sequence.name)
    yield Text(said.settings(verified), "dim")
    yield stamp(f"{len(verified.times_h):,} moments in {clock(timeline.total_h)} h", verified.calculated_at)


def _name(step: StepResult) -> Text:
    return Text.assemble((said.STEP_VERDICTS[step.verdict], check_style(step.worst.check)), f" {step.name}")


def _steps(verified: Verified) -> Iterator[RenderableType]:
    ship = verified.timeline.ship
    rows: list[list[str | Text]] = [
        [
            _name(step),
            "\n".join(said.moved(step.transfers, "cargo") + said.moved(step.transfers, "ballast", "other")),
            clock(step.end_h),
            *(words.shown(ship, "draught_m", each) for each in (step.end.draught_aft_m, step.end.draught_fwd_m)),
            words.figure(step.end.gm_fluid_m),
            *map(inked, said.peaks(step.peaks.values())),
        ]
        for step in verified.steps
    ]
    yield title("Steps", "draughts and GM at the end; shear and bending at their worst")
    headings = ["Step", "In or out\nt", "Ends\nh", "Aft\nm", "Fwd\nm", "GM\nm", "Shear\n%", "Bend.\n%"]
    yield table(headings, rows, left=(0, 1))


def _plot(verified: Verified, width: int) -> Iterator[RenderableType]:
    curves, times_h = said.used_curves(verified), verified.times_h
    drawn = {name: _CURVES[name] for name in curves if name in _CURVES}
    if not drawn or not times_h[-1]:
        return
    lines = [Line(times_h[[0, -1]], np.full(2, 100.0), "dim", 4)]
    lines += [Line(times_h, curves[name], style, every) for name, (style, every, _) in drawn.items()]
    legend = "".join(f"   {dots} {name.lower()}" for name, (_, _, dots) in drawn.items())
    yield title("Against time", f"% of the limit{legend}   ⠂ ⠂ limit")
    yield plot(lines, width, 9, [clock(each) for each in np.linspace(0, times_h[-1], 5)])


def _worst(verified: Verified) -> Iterator[RenderableType]:
    ship = verified.timeline.ship
    rows: list[list[str | Text]] = [
        [
            _name(step),
            clock(step.worst.time_h),
            Text(words.check_in_words(ship, step.worst.check), "" if step.verdict == "pass" else "bold red"),
            said.pump_stop(step),
            said.overrun(step),
        ]
        for step in verified.steps
    ]
    yield title("Worst moments and margins")
    yield table(["Step", "At\nh", "Nearest to its limit", "Pumps\nmay stop", "Overrun"], rows, left=(0, 2))
    if any(step.pump_stop or step.overrun for step in verified.steps):
        yield Text(said.MARGINS, "dim")


def _end(verified: Verified) -> Iterator[RenderableType]:
    end, ship = verified.end, verified.timeline.ship
    aft, fwd = (words.shown(ship, "draught_m", each) for each in (end.draught_aft_m, end.draught_fwd_m))
    yield title("At the end", f"{end.limits} limits")
    yield Text(f"{words.VERDICTS[end.verdict]}  {words.headline(end)}")
    yield Text(
        f"Displacement {words.figure(end.displacement_t, 0)} t, draughts {aft} m aft and {fwd} m forward, "
        f"{words.heel(end)}, GM {words.figure(end.gm_fluid_m)} m"
    )
