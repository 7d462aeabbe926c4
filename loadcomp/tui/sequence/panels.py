"""Where the table and the pictures stand. A small screen shows the table, the ship or the plot; a large one, all."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from textual.app import ComposeResult
from textual.containers import Container, Vertical

from loadcomp.tui.lines import Line
from loadcomp.tui.pictures.girder import bending, shear
from loadcomp.tui.pictures.ship import Emphasis, profile
from loadcomp.tui.sequence import pictures
from loadcomp.tui.sequence.bench import Bench
from loadcomp.tui.sequence.changes import Changes
from loadcomp.tui.sequence.settings import Settings
from loadcomp.tui.widgets.drawing import Pane

if TYPE_CHECKING:
    from loadcomp.tui.sequence.tab import SequenceTab

_WIDE, _MIDDLING = 130, 32
_VIEWS = ("steps", "ship", "margins")


class Panels:
    def __init__(self, tab: "SequenceTab") -> None:
        self._tab, self.view = tab, "steps"

    @property
    def shows_all(self) -> bool:
        width, height = self._tab.app.size
        return width >= _WIDE and height >= _MIDDLING

    @property
    def table_width(self) -> int:
        width = self._tab.app.size.width
        return width * 5 // 8 if self.shows_all else width

    def compose(self) -> ComposeResult:
        with Vertical(classes="main"):
            yield self._picture(lambda bench, width, _: [pictures.time_line(bench, width)], "time")
            yield self._picture(lambda bench, w, h: profile(bench.moment, w, h, self._emphasis(bench)), "profile")
            yield self._tab.grid
            yield self._girder("below")
            yield self._picture(pictures.step_in_words, "said")
            yield self._picture(pictures.margins_plot, "plot")
        yield self._girder("beside")

    def next_view(self) -> None:
        self.view = _VIEWS[(_VIEWS.index(self.view) + 1) % len(_VIEWS)]
        self._tab.show()

    def arrange(self) -> None:
        tab, everything = self._tab, self.shows_all
        view, in_settings = "steps" if everything else self.view, isinstance(tab.page, Settings)
        shown = {
            ".time": True,
            ".profile": view == "ship" or (view == "steps" and (tab.app.size.height >= _MIDDLING or not in_settings)),
            ".below": view == "ship",
            ".said": view != "ship" and not in_settings,
            ".plot": everything or view == "margins",
            ".beside": everything,
        }
        for selector, wanted in shown.items():
            tab.query_one(selector).display = wanted and tab.bench is not None
        tab.grid.display = view == "steps"

    def _picture(self, draw: Callable[[Bench, int, int], list[Line]], classes: str = "") -> Pane:
        tab = self._tab
        return Pane(lambda w, h: draw(tab.bench, w, h) if tab.bench else [], classes=f"follows {classes}")

    def _girder(self, classes: str) -> Container:
        return Container(
            self._picture(lambda bench, w, h: shear(bench.moment, w, h)),
            self._picture(lambda bench, w, h: bending(bench.moment, w, h)),
            classes=f"girder {classes}",
        )

    def _emphasis(self, bench: Bench) -> Emphasis:
        page = self._tab.page
        if isinstance(page, Changes) and (space := page.space(self._tab.grid.row)):
            return Emphasis((space.kind,), [space.id])
        transfers = bench.transfers
        only_water = transfers and all(each.role == "ballast" and not each.in_hold for each in transfers)
        return Emphasis(("ballast",) if only_water else ("hold", "cargo"), [each.name for each in transfers])
