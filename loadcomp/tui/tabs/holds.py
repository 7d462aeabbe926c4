"""The mass in each hold and each pair of holds, against its curves."""

from collections.abc import Iterator, Sequence

from textual.app import ComposeResult

from loadcomp.report.words import figure, shown
from loadcomp.rules.result import Result
from loadcomp.ship.model import Ship
from loadcomp.tui.lines import Line
from loadcomp.tui.pictures.hold_mass import mass_curves, standing
from loadcomp.tui.tabs.tab import Sheet
from loadcomp.tui.widgets.drawing import Picture
from loadcomp.tui.widgets.status import Key
from loadcomp.tui.widgets.table import Cell, Column, Row

_TITLES = ("Hold", "Draught m", "Least t", "Mass t", "Most t", "Room t")


class Holds(Sheet):
    label, help_page = "Holds", "strength"
    answers_for = ("hold-mass.",)

    @classmethod
    def suits(cls, ship: Ship) -> bool:
        return bool(ship.mass_curves)

    def compose(self) -> ComposeResult:
        yield Picture(self.session, self._curves, classes="follows")
        yield self.grid

    def _curves(self, result: Result, width: int, height: int) -> list[Line]:
        return mass_curves(result, result.detail.hold_masses[self.grid.row], width, height)

    def table(self) -> tuple[Sequence[Column], Sequence[Row], None]:
        columns = [*(Column(title, title, left=title == "Hold") for title in _TITLES), Column("", "Result", left=True)]
        rows = [
            [
                Cell(hold.name),
                Cell(shown(self.session.ship, "draught_m", hold.draught_m)),
                Cell(figure(hold.least_t, 0), "faint"),
                Cell(figure(hold.mass_t, 0), "bold"),
                Cell(figure(hold.most_t, 0), "faint"),
                Cell(figure(None if hold.most_t is None else hold.most_t - hold.mass_t, 0)),
                Cell(*standing(self.session.result, hold)),
            ]
            for hold in self.session.result.detail.hold_masses
        ]
        return columns, rows, None

    def keys(self) -> Iterator[Key]:
        yield Key("↑↓", "hold or pair")
        yield Key("", "The mass includes the double bottom.")
