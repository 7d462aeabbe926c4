"""Every check, worst first, with the warnings and notes. Each opens to its workings."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rich.console import RenderableType
from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.widgets import Static

from loadcomp.report import words
from loadcomp.rules.check import Check
from loadcomp.tui.dialogs.page import Page
from loadcomp.tui.lines import check_ink, used
from loadcomp.tui.tabs.tab import Sheet
from loadcomp.tui.widgets.status import Key
from loadcomp.tui.widgets.table import Cell, Column, Row
from loadcomp.tui.workings import Remark, workings


class CheckSheet(Sheet):
    help_page = "checks"

    @abstractmethod
    def entries(self) -> Sequence[Check | Remark]: ...

    def table(self) -> tuple[Sequence[Column], Sequence[Row], None]:
        columns = (
            Column("title", "Check", 34, 46, left=True),
            Column("result", "Result", left=True),
            Column("value", "Value"),
            Column("limit", "Limit"),
            Column("used", "Used"),
            Column("where", "Where", most=28, left=True),
        )
        return columns, [self._row(entry) for entry in self.entries()], None

    def _row(self, entry: Check | Remark) -> Row:
        if isinstance(entry, Remark):
            return [Cell(f"{'!' if entry.warning else '·'} {entry.text}", "near" if entry.warning else "faint")]
        ink = check_ink(entry)
        value, limit = words.value_and_limit(self.session.ship, entry)
        return [
            Cell(entry.title, "" if entry.status == "pass" else ink),
            Cell(words.status(entry), ink),
            Cell(value),
            Cell(limit, "faint"),
            Cell(used(entry), ink),
            Cell(entry.reason or entry.where, "faint"),
        ]

    def workings(self, row: int) -> RenderableType:
        entries = self.entries()
        return workings(self.session.ship, entries[row], self.app.theme) if entries else ""

    def open(self, row: int) -> None:
        self.app.push_screen(Page(self.session.condition.name, self.workings(row)))

    def keys(self) -> Iterator[Key]:
        yield Key("↑↓", "choose a check")
        yield Key("Enter", "its workings")
        if self.session.ship.damage.cases:
            yield Key("^D", "damage cases")


class Checks(CheckSheet):
    label, answers_for = "Checks", ("",)

    def compose(self) -> ComposeResult:
        yield self.grid
        with VerticalScroll(classes="side", can_focus=False):
            yield Static(markup=False)

    def entries(self) -> Sequence[Check | Remark]:
        """In harbour, what would keep her from sailing follows the warnings."""
        result = self.session.result
        checks = words.worst_first(result)
        faults = [check for check in checks if check.status != "pass"]
        known = {check.title for check in faults}
        at_sea = [each for each in result.detail.sea_checks if result.limits == "harbour" and each.status != "pass"]
        return [
            *faults,
            *(Remark(text, warning=True) for text in result.warnings),
            *(replace(check, title=f"To sail: {check.title}") for check in at_sea if check.title not in known),
            *checks[len(faults) :],
            *(Remark(text, warning=False) for text in result.notes[len(result.warnings) :]),
        ]

    def show(self) -> None:
        super().show()
        self.moved()

    def moved(self) -> None:
        self.query_one(Static).update(self.workings(self.grid.row))
