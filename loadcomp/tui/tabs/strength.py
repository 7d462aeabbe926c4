"""Shear and bending: the curves, and the figures at each read-out point."""

from collections.abc import Iterator, Sequence
from functools import partial

from textual.app import ComposeResult
from textual.containers import Container

from loadcomp.report import words
from loadcomp.report.figures import percent
from loadcomp.rules.assessment import NEAR_PERCENT
from loadcomp.rules.detail import FloodedHold
from loadcomp.rules.readouts import Readout
from loadcomp.rules.result import Result
from loadcomp.ship.model import Ship
from loadcomp.tui.lines import Line
from loadcomp.tui.pictures.girder import girder_curve
from loadcomp.tui.tabs.tab import Sheet
from loadcomp.tui.widgets.drawing import Picture
from loadcomp.tui.widgets.status import Key
from loadcomp.tui.widgets.table import Cell, Column, Row


class Strength(Sheet):
    label, help_page = "Strength", "strength"
    answers_for = ("strength.", "flooded.shear", "flooded.bending")
    when_empty = "The ship has no data for strength."

    _flooded = -1  # which hold's curves are drawn; none, when it is negative

    def compose(self) -> ComposeResult:
        torsion = ["torsion_knm"] if _has_torsion(self.session.ship) else []
        with Container(classes="curves"):
            for name in ("shear_kn", "bending_knm", *torsion):
                yield Picture(self.session, partial(self._curve, name), classes=f"follows {name}")
        yield self.grid

    def _curve(self, name: str, result: Result, width: int, height: int) -> list[Line]:
        points = result.strength.readouts
        at_m = points[self.grid.row].x_m if points else None
        return girder_curve(result, name, (width, height), at_m, None if name == "torsion_knm" else self._hold)

    @property
    def _hold(self) -> FloodedHold | None:
        holds = self.session.result.detail.flooded_holds if self._flooded >= 0 else ()
        return holds[self._flooded] if holds else None

    def table(self) -> tuple[Sequence[Column], Sequence[Row], None]:
        ship, points = self.session.ship, self.session.result.strength.readouts
        titles = {"x_m": "x m", "shear_kn": f"SF {ship.axes.force_unit}"}
        if ship.particulars.shear_correction:
            titles["shear_corrected_kn"] = "Corr."
        titles |= {"shear_sea_percent": "% sea", "shear_harbour_percent": "% hbr"}
        titles |= {"bending_knm": f"BM {ship.axes.moment_unit}"}
        titles |= {"bending_sea_percent": "% sea", "bending_harbour_percent": "% hbr"}
        if _has_torsion(ship):
            titles |= {"torsion_knm": f"Torsion {ship.axes.moment_unit}", "torsion_percent": "%"}
        columns = [Column("frame", "Frame", left=True), *(Column(*each) for each in titles.items())]
        return columns, [[Cell(each.frame or ""), *(self._cell(each, key) for key in titles)] for each in points], None

    def _cell(self, point: Readout, key: str) -> Cell:
        value = getattr(point, key)
        if not key.endswith("_percent"):
            return Cell(words.shown(self.session.ship, key, value, 2 if key == "x_m" else 0))
        text = str(percent(value, in_force=False))
        if value is None or not (self.session.result.limits in key or key == "torsion_percent"):
            return Cell(text, "faint")
        if round(value, 6) > 100:
            return Cell(f"✖ {text}", "bold fail")
        return Cell(f"▲ {text}", "near") if value >= NEAR_PERCENT else Cell(text)

    def keys(self) -> Iterator[Key]:
        yield Key("↑↓", "read-out point")
        if self.grid.rows:
            yield Key("W", "worst point", self._go_to_worst)
        if "flooded" in self.session.ship.envelopes:
            yield Key("F", "flood the next hold", self._flood_next)
        if hold := self._hold:
            yield Key("Esc", f"intact; {hold.hold} takes {words.figure(hold.water_t, 0)} t", self._dry, ("escape",))

    def _go_to_worst(self) -> None:
        points = self.session.result.strength.readouts
        used = [max(point.shear_percent or 0.0, point.bending_percent or 0.0) for point in points]
        self.grid.move(used.index(max(used)) - self.grid.row)

    def _flood_next(self) -> None:
        self._flooded = (self._flooded + 2) % (len(self.session.result.detail.flooded_holds) + 1) - 1
        self.moved()

    def _dry(self) -> None:
        self._flooded = -1
        self.moved()


def _has_torsion(ship: Ship) -> bool:
    return any(envelope.torsion_knm for envelope in ship.envelopes.values())
