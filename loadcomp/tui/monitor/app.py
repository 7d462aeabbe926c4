"""The application. No gauge, disk or calculation is ever waited for here."""

import threading
import time
from collections.abc import Callable, Mapping
from functools import partial
from importlib import resources
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.widgets import Markdown

from loadcomp.errors import InputError
from loadcomp.files.gauges import channel_name
from loadcomp.files.reading.numbers import parse_number
from loadcomp.operations.monitoring.recording import Replay
from loadcomp.operations.monitoring.simulator import Simulator
from loadcomp.operations.monitoring.state import State
from loadcomp.operations.monitoring.watch import Watch
from loadcomp.report import words
from loadcomp.tui.dialogs.form import Field, Form
from loadcomp.tui.dialogs.page import Page
from loadcomp.tui.instrument import Instrument
from loadcomp.tui.lines import Line
from loadcomp.tui.monitor import views
from loadcomp.tui.monitor.head import head
from loadcomp.tui.pictures.girder import bending
from loadcomp.tui.pictures.ship import profile
from loadcomp.tui.themes import PALETTES, THEMES
from loadcomp.tui.widgets.bar import Bar, Item
from loadcomp.tui.widgets.drawing import Pane

TABS = ("Overview", *views.LISTS)
_LOOK_S = 0.2
_RING_S = 3.0
_LAST_UPDATE_S = 15.0


class MonitorApp(Instrument):
    """The caller calls `finish` after `run`, and then raises `fault` if there is one."""

    TITLE = "loadcomp monitor"
    CSS_PATH: ClassVar = ["../app.tcss", "monitor.tcss"]
    ENABLE_COMMAND_PALETTE = False
    BINDINGS: ClassVar[list[BindingType]] = [
        *(Binding(str(i + 1), f"show({i})") for i in range(len(TABS))),
        ("right", "turn(1)"),
        ("left", "turn(-1)"),
        ("down", "roll(1)"),
        ("up", "roll(-1)"),
        ("pagedown", "roll(10)"),
        ("pageup", "roll(-10)"),
        ("f1", "help"),
        ("a,A", "acknowledge"),
        ("m,M", "manual"),
        ("n,N", "day_or_night"),
        ("p,P", "pumps"),
        ("c,C", "cable"),
    ]

    def __init__(self, watch: Watch, for_s: float | None = None, theme: str | None = None) -> None:
        super().__init__()
        self._source, self._job, self._for_s = watch, watch.monitor.job, for_s
        self._simulator = watch.feed if isinstance(watch.feed, Simulator) else None
        self._replaying = isinstance(watch.feed, Replay)
        self._follower = threading.Thread(target=self._follow, name="monitor", daemon=True)
        self.state: State | None = None
        self._latest: State | None = None
        self._renewed_s, self._rung_s, self._halted = time.monotonic(), 0.0, ""
        self._unheeded = False
        self._tab, self._top = 0, 0
        self.HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (134, "-wide")]
        self.animation_level = "none"
        for each in THEMES:
            self.register_theme(each)
        self.theme = next((name for name in PALETTES if name == theme), "night")

    def compose(self) -> ComposeResult:
        yield Pane(self._head, classes="watch")
        yield Bar(self._tabs, id="tabs")
        with Horizontal(id="views"):
            yield Pane(self._body, classes="view")
            yield Pane(self._side, classes="beside")
        yield Pane(self._foot, classes="foot")
        yield Bar(self._keys, id="keys")

    def on_mount(self) -> None:
        self._drawings = [*self.query(Pane), *self.query(Bar)]
        self._follower.start()
        self.set_interval(_LOOK_S, self.look)

    def finish(self) -> None:
        self._source.stop()
        if self._follower.is_alive():
            self._follower.join(_LAST_UPDATE_S)

    def _follow(self) -> None:
        raised: set[tuple[str, str]] = set()
        try:
            for state in self._source.states(self._for_s):
                before, raised = raised, {alarm.key for alarm in state.alarms}
                if raised - before:
                    self._unheeded = True
                self._latest, self._renewed_s = state, time.monotonic()
        except Exception as fault:
            self.fault = fault

    def look(self) -> None:
        """Figures that are no longer renewed must not stand as if they were."""
        now_s, ended = time.monotonic(), not self._follower.is_alive()
        if ended and (self.fault or self._for_s is not None):
            self.exit()
        patience_s = self._job.gauges.stale_after_s + self._source.feed.pause_s
        halted = "ENDED" if ended else "NOT UPDATING" if now_s - self._renewed_s > patience_s else ""
        if halted != self._halted and halted == "NOT UPDATING":
            self._unheeded = True
        if self._unheeded and now_s - self._rung_s >= _RING_S and not ended:
            self._rung_s = now_s
            self.bell()
        if self._latest is not self.state or halted != self._halted:
            self.state, self._halted = self._latest, halted
            self._redraw()

    def _redraw(self) -> None:
        for each in self._drawings:
            each.redraw()

    def _head(self, width: int, height: int) -> list[Line]:
        mode = " ".join(["SIMULATED"] * self._job.simulated + ["REPLAY"] * self._replaying)
        return head(self._job, self.state, mode, self._halted, width)

    def _body(self, width: int, height: int) -> list[Line]:
        if self.state is None:
            return []
        if self._tab == 0:
            return views.overview(self._job, self.state, width, height)
        heading, *rows = views.LISTS[TABS[self._tab]](self._job, self.state, width)
        if len(rows) < height:
            return [heading, *rows]
        self._top = min(self._top, len(rows) - height + 2)
        shown = rows[self._top :][: height - 2]
        return [heading, *shown, [(f" ↑↓ lines {self._top + 1} to {self._top + len(shown)} of {len(rows)}", "faint")]]

    def _side(self, width: int, height: int) -> list[Line]:
        if self.state is None:
            return []
        result, told = self.state.result, views.instructions(self._job, self.state, width)
        pictures = [*profile(result, width, 8), *bending(result, width, 12), []] if height >= 26 else []
        lines = [*pictures, *told]
        return lines if len(lines) <= height else [*lines[: height - 1], [(" More under 5 Instructions", "faint")]]

    def _foot(self, width: int, height: int) -> list[Line]:
        marks = words.PROGRAM, "Not class-approved", self._job.ship.marking
        return [[(f" {' · '.join(filter(None, marks))}", "faint")]]

    def _tabs(self) -> list[Item]:
        count = f" ({len(self.state.alarms)})" if self.state and self.state.alarms else ""
        return [
            Item(
                [(f"{i + 1} ", "faint"), (name + count * (name == "Alarms"), "")],
                partial(self.action_show, i),
                "bold on picked" if i == self._tab else "",
            )
            for i, name in enumerate(TABS)
        ]

    def _keys(self) -> list[Item]:
        keys: list[tuple[str, str, Callable[[], object]]] = [("F1", "Help", self.action_help)]
        if self._unheeded:
            keys.append(("A", "Acknowledge", self.action_acknowledge))
        if not self._replaying:
            keys.append(("M", "Manual", self.action_manual))
        if simulator := self._simulator:
            keys.append(("P", "Start pumps" if simulator.pumps_failed else "Fail pumps", self.action_pumps))
            keys.append(("C", "Mend cable" if simulator.server.cut else "Cut cable", self.action_cable))
        keys += [("^Q", "Quit", self.exit), ("N", "Night/day", self.action_day_or_night)]
        return [
            Item(
                [(key, "bold" if key == "A" else "bold accent"), (f" {word}", "")],
                act,
                "white on fail-band" * (key == "A"),
            )
            for key, word, act in keys
        ]

    def action_show(self, tab: int) -> None:
        self._tab, self._top = tab, 0
        self._redraw()

    def action_turn(self, by: int) -> None:
        self.action_show((self._tab + by) % len(TABS))

    def action_roll(self, by: int) -> None:
        self._top = max(self._top + by, 0)
        self._redraw()

    def on_mouse_scroll_down(self) -> None:
        self.action_roll(3)

    def on_mouse_scroll_up(self) -> None:
        self.action_roll(-3)

    def action_help(self) -> None:
        text = (resources.files("loadcomp.tui.monitor") / "help.md").read_text(encoding="utf-8")
        self.push_screen(Page("Help", Markdown(text, open_links=False)))

    def action_acknowledge(self) -> None:
        """It silences the bell. An alarm stays until its cause is gone."""
        self._unheeded = False
        self._redraw()

    def action_day_or_night(self) -> None:
        self.theme = "day" if self.theme == "night" else "night"
        self._redraw()

    def action_pumps(self) -> None:
        if self._simulator:
            self._simulator.pumps_failed = not self._simulator.pumps_failed
            self._redraw()

    def action_cable(self) -> None:
        if self._simulator:
            self._simulator.server.cut = not self._simulator.server.cut
            self._redraw()

    def action_manual(self) -> None:
        if self._replaying:
            return
        figures = self.state.figures if self.state else ()
        doubted = next((each.channel for each in figures if not each.believed), "")
        note = "In the unit that Gauges shows for it. With no figure, its gauge is used again."
        fields = Field("channel", "Hold, tank or draught", doubted), Field("figure", "Figure")
        self.push_screen(Form("Enter a figure by hand", fields, self._enter, note=note))

    def _enter(self, answers: Mapping[str, str]) -> None:
        stated = answers["channel"].strip()
        name = channel_name(self._job.ship, views.LONG_NAMES.get(stated.capitalize(), stated))
        figure = parse_number(answers["figure"]) if answers["figure"].strip() else None
        try:
            self._source.enter(name, figure)
        except InputError as refusal:
            raise InputError(f"{stated}: {refusal}") from None
