"""A screen of tabs, with a head that never scrolls away and a line of keys."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from textual.app import ComposeResult
from textual.screen import Screen

from loadcomp.tui.lines import Line
from loadcomp.tui.session import Session
from loadcomp.tui.tabs.tab import Tab
from loadcomp.tui.widgets.bar import Bar, Item
from loadcomp.tui.widgets.drawing import Drawing
from loadcomp.tui.widgets.status import Status

if TYPE_CHECKING:
    from loadcomp.tui.app import Loadcomp


class Command(NamedTuple):
    """`run` may be a coroutine function, to ask questions. With a `label`, it is in the line of keys."""

    title: str
    help: str
    run: Callable[["Loadcomp"], object]
    keys: tuple[str, ...] = ()
    label: str = ""

    @property
    def shown_key(self) -> str:
        return "Esc" if self.keys[0] == "escape" else self.keys[0].replace("ctrl+", "^").upper()


class Tabbed(Screen[None]):
    AUTO_FOCUS = ""
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (130, "-wide")]  # noqa: RUF012
    VERTICAL_BREAKPOINTS = [(0, "-low"), (32, "-middling"), (44, "-tall")]  # noqa: RUF012

    app: "Loadcomp"

    def __init__(self, session: Session, tabs: Sequence[Tab], commands: Sequence[Command], label: str = "") -> None:
        """`label` names the tab to open at."""
        super().__init__()
        self.session, self.tabs, self.commands = session, tabs, commands
        self.tab = next((tab for tab in self.tabs if tab.label == label), self.tabs[0])
        self.status = Status(session, lambda: self.tab.keys())
        self._composed = False

    @abstractmethod
    def head(self) -> ComposeResult: ...

    def mark(self, tab: Tab) -> Line:
        """A sign before a tab's name."""
        return []

    def compose(self) -> ComposeResult:
        yield from self.head()
        yield Bar(self._tab_items, id="tabs")
        yield from self.tabs
        yield self.status
        yield Bar(self._key_items, id="keys")

    def on_mount(self) -> None:
        self._composed = True
        self.go_to(self.tab)

    def show(self) -> None:
        """Bring what is in view up to date."""
        if not self._composed:
            return
        for child in self.children:
            if isinstance(child, Drawing):
                child.redraw()
        self.tab.show()

    def go_to(self, tab: Tab) -> None:
        if not self.tab.finish():
            return
        self.tab = tab
        for each in self.tabs:
            each.display = each is tab
        self.set_focus(next((each for each in tab.query("*") if each.can_focus), None), scroll_visible=False)
        self.show()

    def take_key(self, key: str, character: str | None) -> bool:
        """False if the key means nothing here."""
        self.status.say("")
        if self.tab.take_key(key, character):
            return True
        if key in ("tab", "shift+tab"):
            self.go_to(self.tabs[(self.tabs.index(self.tab) + (1 if key == "tab" else -1)) % len(self.tabs)])
            return True
        if command := next((each for each in self.commands if key in each.keys), None):
            self.app.perform(command)
        return command is not None

    def on_resize(self) -> None:
        self.status.redraw()

    def on_tab_moved(self) -> None:
        self.status.redraw()

    def _tab_items(self) -> list[Item]:
        return [
            Item(
                [(tab.label, "")],
                partial(self.go_to, tab),
                "bold ground on accent" if tab is self.tab else "",
                self.mark(tab),
            )
            for tab in self.tabs
        ]

    def _key_items(self) -> list[Item]:
        return [
            Item([(each.shown_key, "bold accent"), (f" {each.label}", "")], partial(self.app.perform, each))
            for each in self.commands
            if each.label
        ]
