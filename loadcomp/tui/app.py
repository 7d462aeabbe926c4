"""The application: it opens a session, keeps its draft, and raises the alarm."""

import asyncio
import inspect
from collections.abc import Awaitable, Callable
from functools import partial
from pathlib import Path

from textual.worker import Worker

from loadcomp.errors import InputError
from loadcomp.tui import opening
from loadcomp.tui.background import begin, in_background
from loadcomp.tui.commands import COMMANDS
from loadcomp.tui.damage_run import run_damage
from loadcomp.tui.desk import Desk
from loadcomp.tui.dialogs.page import Page
from loadcomp.tui.instrument import Instrument
from loadcomp.tui.keyboard import COMMAND
from loadcomp.tui.lines import printable
from loadcomp.tui.main import Main
from loadcomp.tui.session import Session
from loadcomp.tui.tabbed import Command, Tabbed
from loadcomp.tui.themes import PALETTES, THEMES
from loadcomp.tui.widgets.drawing import redraw_within

# An officer who is entering one figure after another has no use for the damage cases of each.
_PAUSE_S = 0.25


class Loadcomp(Instrument):
    """Without a session it offers the ships."""

    TITLE = "loadcomp"
    CSS_PATH = Path(__file__).with_name("app.tcss")
    ENABLE_COMMAND_PALETTE = False  # Ours shows every command at once, and leaves the verdict in view.

    def __init__(self, desk: Desk, session: Session | None = None) -> None:
        super().__init__()
        self.desk, self._first = desk, session
        self._main: Main | None = None
        self._failing: set[str] = set()
        self._damage_worker: Worker[None] | None = None
        self.animation_level = "none"
        for theme in THEMES:
            self.register_theme(theme)
        chosen = desk.store.settings.get("screen.theme")
        self.theme = next((name for name in PALETTES if name == chosen), "night")

    @property
    def main(self) -> Main:
        assert self._main is not None
        return self._main

    @property
    def front(self) -> Tabbed:
        """The main screen, or the mode that stands over it."""
        return next((each for each in reversed(self.screen_stack) if isinstance(each, Tabbed)), self.main)

    @property
    def session(self) -> Session:
        return self.main.session

    @property
    def has_session(self) -> bool:
        return self._main is not None

    async def on_mount(self) -> None:
        if self._first:
            await self.open(self._first)
        self._tell_notices()
        self.run_worker(self._guarded(opening.start(self)), group=COMMAND)

    async def open(self, session: Session) -> None:
        """Put a session on the screen, in place of the one that was there."""
        session.waits = False
        before, self._main = self._main, Main(session, COMMANDS, self._main.tab.label if self._main else "")
        await (self.switch_screen(self.main) if before else self.push_screen(self.main))
        session.watchers.append(self._changed)
        self._failing = set()
        self.keeping(partial(self.desk.remember, session))
        self._changed()

    def _changed(self) -> None:
        self.front.status.say(self.session.last_change)
        self.stop_damage()
        self.start_damage()
        self._show_result()
        self.keeping(partial(self.desk.keep_draft, self.session))

    def start_damage(self) -> None:
        """Unless her damage cases are running already, or are not wanted."""
        if self._damage_worker is None and self.session.working:
            self.session.progress = 0, len(self.session.ship.damage.cases)
            self._damage_worker = begin(self, self._work_out_damage)

    def stop_damage(self) -> None:
        if self._damage_worker:
            self._damage_worker.cancel()
        self._damage_worker = None

    async def _work_out_damage(self) -> None:
        session = self.session
        await asyncio.sleep(_PAUSE_S)
        run = await in_background(partial(run_damage, session.ship, session.condition), self._progress)
        session.take_damage(run)
        self._show_result()

    def _progress(self, done: int, total: int) -> None:
        self.session.progress = done, total
        redraw_within(self.front, "Banner")

    def switch_theme(self) -> None:
        self.theme = "day" if self.theme == "night" else "night"
        self._show()
        self.keeping(partial(self.desk.store.settings.set, "screen.theme", self.theme))

    def _show(self) -> None:
        for screen in dict.fromkeys([self.main, self.front]):
            screen.show()

    def _show_result(self) -> None:
        session = self.session
        self._show()
        failed = [check for check in session.result.checks if check.status == "fail"]
        if new := [check for check in failed if check.id not in self._failing]:
            self.bell()
            self.keeping(partial(self.desk.log_alarm, session, new))
        # A damage check that is being worked out again has not been put right, so it doesn't ring again.
        waiting = {each for each in self._failing if session.working and each.startswith("damage.")}
        self._failing = {check.id for check in failed} | waiting

    def keeping(self, write: Callable[[], None]) -> None:
        """A full disk must not stop the calculation, but the officer must know of it."""
        try:
            write()
        except InputError as refusal:
            self.front.status.say(f"✖ Not kept on disk: {refusal}", "fail")
        self._tell_notices()

    def _tell_notices(self) -> None:
        while self.desk.store.notices and self.is_running:
            self.notify(printable(self.desk.store.notices.pop(0)), severity="warning", timeout=60, markup=False)

    def perform(self, command: Command) -> None:
        """A command that asks questions runs as a worker. If it is refused, a page says why."""
        if not self.front.tab.finish() or self.screen is not self.front:  # The entry may have raised a question.
            return
        try:
            outcome = command.run(self)
        except InputError as refusal:
            self.push_screen(Page("Not done", str(refusal)))
        else:
            if inspect.isawaitable(outcome):
                self.run_worker(self._guarded(outcome), group=COMMAND)

    async def _guarded(self, work: Awaitable[object]) -> None:
        try:
            await work
        except InputError as refusal:
            await self.push_screen_wait(Page("Not done", str(refusal)))
        if not self.has_session:
            self.exit()

    async def action_quit(self) -> None:
        """Ctrl+Q in a dialog. Textual would quit without a word about unsaved work."""
        if self.has_session:
            self.notify("Answer first, or press Esc.", timeout=3)
        else:
            self.exit()
