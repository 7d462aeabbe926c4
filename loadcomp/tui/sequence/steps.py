"""The list of steps, each with its worst moment and its margins."""

from collections.abc import Iterator, Sequence
from functools import partial

from loadcomp.loading.sequence import Step
from loadcomp.operations.sequences.verification import clock
from loadcomp.report import words
from loadcomp.report.sequence import words as sequence_words
from loadcomp.tui.lines import check_ink, used
from loadcomp.tui.sequence import edits, forms, keeping
from loadcomp.tui.sequence.changes import Changes
from loadcomp.tui.sequence.page import TablePage
from loadcomp.tui.widgets.status import Key
from loadcomp.tui.widgets.table import Cell, Column, Row

_FIGURES_WIDTH = 38


class Steps(TablePage):
    when_empty = "No steps yet. N adds one: a pour, some pumping, or a pause."

    def table(self) -> tuple[Sequence[Column], Sequence[Row]]:
        sequence = self.bench.sequence
        room = max(self.tab.panels.table_width - _FIGURES_WIDTH, 36)
        name = min(max((len(sequence.step_name(i)) for i in range(len(sequence.steps))), default=4), room // 3)
        worst = (room - name) // 2 - 1 if room < 60 else 21
        columns = [
            Column("name", "Step", name, name, left=True),
            Column("moves", "Moves, t", room - name - worst, room - name - worst, left=True),
            Column("ends", "Ends"),
            Column("worst", "Worst", worst, worst, left=True),
            Column("pump_stop", "Pump stop"),
            Column("overrun", "Overrun"),
        ]
        return columns, [self._row(i) for i in range(len(sequence.steps))]

    def _row(self, index: int) -> Row:
        bench, name = self.bench, Cell(self.bench.sequence.step_name(index))
        if bench.timeline is None or index >= len(bench.timeline):
            step, first = bench.sequence.steps[index], index == bench.feasible_steps
            why = Cell("✖ can't be done", "bold fail") if first else Cell("? not reached", "faint")
            return [name, Cell(" ".join((*step.changes, *step.weights)), "faint"), Cell(), why, Cell(), Cell()]
        transfers = bench.timeline.transfers[index]
        moves = [*sequence_words.moved(transfers, "cargo"), *sequence_words.moved(transfers, "ballast", "other")]
        row = [name, Cell(", ".join(moves) or "Pause"), Cell(clock(bench.span_h(index)[1]))]
        if bench.verified is None:
            return [*row, Cell("? …", "faint"), Cell(), Cell()]
        found = bench.verified.steps[index]
        check = found.worst.check
        title = sequence_words.STRENGTH.get(check.id, check.title)
        worst = " ".join(filter(None, (words.status(check)[0], used(check), title)))
        margins = sequence_words.pump_stop(found), sequence_words.overrun(found)
        return [*row, Cell(worst, check_ink(check)), *map(Cell, margins)]

    def total(self) -> Row | None:
        """The end has limits of its own, and can fail though every step passes."""
        verified = self.bench.verified
        if verified is None or (verified.end.verdict == "pass" and not self.tab.panels.shows_all):
            return None
        check = words.worst_first(verified.end)[0]
        said = f"{words.status(check)[0]} {words.check_in_words(self.bench.ship, check)}"
        return [Cell(f"The end, {verified.end.limits} limits: {said}", check_ink(check))]

    def keys(self) -> Iterator[Key]:
        tab = self.tab
        if not self.bench.sequence.steps:
            yield Key("N", "new step", partial(forms.new_step, tab), ("insert",))
            return
        yield Key("←→", "time")
        yield Key("Enter", "edit")
        yield Key("N", "new", partial(forms.new_step, tab), ("insert",))
        yield Key("Del", "remove", self._remove, ("delete",))
        yield Key("U", "up", partial(self._shift, -1), ("shift+up",))
        yield Key("D", "down", partial(self._shift, 1), ("shift+down",))
        yield Key("W", "worst", tab.go_to_worst)
        if not tab.panels.shows_all:
            yield Key("V", "curves, plot", tab.panels.next_view)
        yield Key("S", "step's worst", partial(tab.go_to_worst, of_step=True))
        yield Key("C", "copy", self._copy)
        yield Key("R", "rename", partial(forms.describe_step, tab))
        yield Key("T", "take as the condition", partial(tab.ask, partial(keeping.take_moment, tab.app, self.bench)))

    def open(self, row: int) -> None:
        self.tab.turn_to(Changes)

    def _replace(self, first: int, count: int, steps: Sequence[Step], what: str, cursor: int) -> None:
        self.tab.change(edits.with_steps(self.bench.sequence, first, count, steps), what, cursor)

    def _remove(self) -> None:
        at = self.bench.step
        self._replace(at, 1, [], f"Removed {self.bench.sequence.step_name(at)}", at)

    def _copy(self) -> None:
        at, sequence = self.bench.step, self.bench.sequence
        step = sequence.steps[at]
        copy = step._replace(name=step.name and f"{step.name}, again")
        self._replace(at + 1, 0, [copy], f"Copied {sequence.step_name(at)}", at + 1)

    def _shift(self, way: int) -> None:
        at, sequence = self.bench.step, self.bench.sequence
        if 0 <= (first := min(at, at + way)) < len(sequence.steps) - 1:
            what = f"Moved {sequence.step_name(at)} {'up' if way < 0 else 'down'}"
            self._replace(first, 2, sequence.steps[first : first + 2][::-1], what, at + way)
