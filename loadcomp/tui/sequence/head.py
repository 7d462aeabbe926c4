"""The top of the screen while a sequence is in view: its name, its verdict, and the figures of the moment."""

from typing import TYPE_CHECKING

from loadcomp.operations.sequences import Verified
from loadcomp.report import words
from loadcomp.report.sequence import words as sequence_words
from loadcomp.tui.blocks import AMBER, BANDS
from loadcomp.tui.lines import Line, length, spread
from loadcomp.tui.sequence.bench import Bench
from loadcomp.tui.sequence.checker import Checker
from loadcomp.tui.widgets.drawing import Drawing
from loadcomp.tui.widgets.instruments import instruments

if TYPE_CHECKING:
    from loadcomp.tui.sequence.tab import SequenceTab


class Head(Drawing):
    def __init__(self, tab: "SequenceTab") -> None:
        super().__init__(classes="sequence-top")
        self._tab = tab

    def redraw(self) -> None:
        """The screen calls this at each change of tab. A Hide event would not do: a tab passed quickly gets none."""
        self._tab.screen.set_class(self._tab.display and self._tab.bench is not None, "-sequence")
        super().redraw()

    def draw(self, width: int, height: int) -> list[Line]:
        if (bench := self._tab.bench) is None:
            return []
        band = _verdict_band(bench, self._tab.checker, width)
        return [_title(bench, width), *band, *instruments(bench.moment, None, width)]


def _title(bench: Bench, width: int) -> Line:
    sequence = bench.sequence
    standing = f" saved, rev {bench.revision.number}  " if bench.revision and sequence.steps else " not stored  "
    limits = f" {sequence.limits_on_the_way} → {sequence.end_limits} ".upper()
    left = [(" SEQUENCE ", "bold ground on text"), (f" {sequence.name}  ", "bold"), (bench.ship.name, "accent")]
    right = [(" * unsaved  ", "near") if bench.unsaved else (standing, "faint"), (limits, "bold ground on accent")]
    return spread(left, right, width, "on panel")


def _verdict_band(bench: Bench, checker: Checker, width: int) -> list[Line]:
    """Green only once every check of the present steps has been made."""
    verified, right = bench.verified, [("F10", "bold"), (" Why ", "")]
    if not bench.sequence.steps:
        ink, verdict, why, right = AMBER, "? SEQUENCE HAS NO STEPS YET", "N adds the first.", []
    elif bench.fault:
        ink, verdict, why = BANDS["fail"], "✖ SEQUENCE CAN'T BE CARRIED OUT", str(bench.fault)
    elif verified and (bench.complete or verified.verdict == "fail"):
        return _judged(verified, [] if bench.complete else [("damage not checked yet  ", "")], width)
    elif checker.percent is not None:
        ink, verdict = AMBER, "? SEQUENCE NOT VERIFIED YET"
        why = f"Checking {'damage stability' if verified else 'every moment'}: {checker.percent} %"
        right = [("X", "bold"), (" stop ", "")]
    else:
        ink, verdict, why, right = AMBER, "? SEQUENCE NOT VERIFIED", checker.refusal, []
        why = why or "The check was stopped. X starts it again."
    return [spread([(f" {verdict}", "bold")], right, width, ink), spread([(f" {why}", "")], [], width, ink)]


def _judged(verified: Verified, remark: Line, width: int) -> list[Line]:
    symbol, verdict = words.VERDICTS[verified.verdict].split(" ", 1)
    left = [(f" {symbol} SEQUENCE{' ' if verified.verdict == 'pass' else ': '}{verdict} ", "bold")]
    why = sequence_words.moment_in_words(verified, verified.worst)
    first = second = BANDS[verified.verdict]
    if verified.verdict == "pass":
        left.append((sequence_words.headline(verified), ""))
        why = f"! {verified.warnings[0]}" if verified.warnings else f"Nearest: {why}"
        first = first if verified.end.may_sail else AMBER
        second = AMBER if verified.warnings else first
    right = [*remark, ("F10", "bold"), (" Why ", "")]
    for extra in ([(f" {words.timestamp(verified.calculated_at)} ", "")], []):
        if length([*left, *right, *extra]) <= width:
            return [spread(left, [*right, *extra], width, first), spread([(f" {why}", "")], [], width, second)]
    return [spread(left, [], width, first), spread([(f" {why}", "")], [], width, second)]
