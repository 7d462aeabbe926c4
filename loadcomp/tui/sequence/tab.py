"""The tab. It hands keys and entries to the page in its table, and keeps the sequence checked and its draft kept."""

from collections.abc import Awaitable, Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from importlib import resources
from typing import TYPE_CHECKING

from textual import events
from textual.app import ComposeResult

from loadcomp.errors import InputError
from loadcomp.loading.sequence import LoadingSequence
from loadcomp.tui.lines import printable
from loadcomp.tui.sequence import keeping, opening, pictures
from loadcomp.tui.sequence.bench import Bench
from loadcomp.tui.sequence.changes import Changes
from loadcomp.tui.sequence.checker import Checker
from loadcomp.tui.sequence.head import Head
from loadcomp.tui.sequence.keys import key_items, screen_keys
from loadcomp.tui.sequence.page import TablePage
from loadcomp.tui.sequence.panels import Panels
from loadcomp.tui.sequence.settings import Settings
from loadcomp.tui.sequence.steps import Steps
from loadcomp.tui.session import Session
from loadcomp.tui.tabbed import Command
from loadcomp.tui.tabs.tab import Sheet
from loadcomp.tui.widgets.bar import Bar
from loadcomp.tui.widgets.status import Key
from loadcomp.tui.widgets.table import Column, Row

if TYPE_CHECKING:
    from loadcomp.tui.app import Loadcomp

_STRIDES = {"left": (-1, None), "right": (1, None), "shift+left": (-1, 1), "shift+right": (1, 1)}


class SequenceTab(Sheet):
    label, help_page = "Sequence", "sequence"
    DEFAULT_CSS = (resources.files("loadcomp.tui.sequence") / "sequence.tcss").read_text(encoding="utf-8")
    SCOPED_CSS = False

    app: "Loadcomp"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.page: TablePage = opening.Sources(self)
        self.panels, self._head = Panels(self), Head(self)
        self.checker = Checker(self, self._head.redraw, self._found)

    @property
    def bench(self) -> Bench | None:
        return keeping.benches(self.app.desk).get(self.session.ship.fingerprint)

    def compose(self) -> ComposeResult:
        return self.panels.compose()

    def on_mount(self) -> None:
        self.screen.mount(self._head, before=0)
        self.screen.mount(Bar(partial(key_items, self), id="sequence-keys"))
        self.page = Steps(self) if self.bench else self.page
        with suppress(InputError):
            for draft in [] if self.bench else opening.abandoned(self)[:1]:
                found = f"Unsaved work on the sequence “{draft.name}” was found. See the Sequence tab."
                self.app.notify(printable(found), severity="warning", timeout=20, markup=False)

    def on_resize(self) -> None:
        if self.display:
            self.show()

    def on_click(self, event: events.Click) -> None:
        if self.bench and event.widget and event.widget.has_class("time") and isinstance(self.page, Steps):
            self.bench.go_to_time(pictures.time_at(self.bench, event.x, event.widget.size.width))
            self.show()

    def show(self) -> None:
        bench = self.bench
        if bench and isinstance(self.page, Changes) and not bench.sequence.steps:
            self.page = Steps(self)
        if bench and isinstance(self.page, Steps):
            self.grid.row = bench.step
        if bench:
            self.checker.follow(bench)
        self.grid.empty = self.page.when_empty
        self.panels.arrange()
        self._head.redraw()
        super().show()
        self.post_message(self.Moved())

    def table(self) -> tuple[Sequence[Column], Sequence[Row], Row | None]:
        return *self.page.table(), self.page.total()

    def enter(self, row: int, key: str, texts: Sequence[str]) -> None:
        self.page.enter(row, key, texts)

    def open(self, row: int) -> None:
        self.page.open(row)

    def moved(self) -> None:
        if self.bench and isinstance(self.page, Steps):
            self.bench.go_to_step(self.grid.row)
            self._head.redraw()
        super().moved()

    def keys(self) -> Iterator[Key]:
        yield from self.page.keys()

    def take_key(self, key: str, character: str | None) -> bool:
        bench = self.bench
        if bench and isinstance(self.page, Steps) and (key in _STRIDES or key == "home"):
            self.grid.refusal = ""
            bench.stride(*_STRIDES[key]) if key in _STRIDES else bench.go_to_time(0.0)
            self.show()
            return True
        if bench and key.lower() == "x" and not bench.complete and self.letters_are_keys:
            self.checker.start(bench) if self.checker.percent is None else self.checker.stop()
            self.show()
            return True
        if super().take_key(key, character):
            return True
        if act := next((each.act for each in screen_keys(self) if key in each.names), None):
            act()
        return act is not None

    def ask(self, work: Callable[[], Awaitable[object]]) -> None:
        """Do something that asks questions. If it is refused, a page says why."""
        self.app.perform(Command(self.label, "", lambda _: work()))

    def put(self, bench: Bench) -> None:
        """In place of the sequence that was open."""
        if (before := self.bench) and before.draft_name != bench.draft_name:
            self.app.keeping(partial(keeping.drop_draft, self.app.desk, before))
        keeping.benches(self.app.desk)[self.session.ship.fingerprint] = bench
        bench.go_to_step(0)
        self.turn_to(Steps)
        self.changed(bench, "")

    def turn_to(self, page: type[TablePage]) -> None:
        self.page, self.panels.view = page(self), "steps"
        self.grid.row, self.grid.column = 0, 1
        self.show()

    def back(self) -> None:
        self.turn_to(Steps)

    def change(self, sequence: LoadingSequence, what: str, step: int | None = None, *, strict: bool = False) -> None:
        bench = self.page.bench
        bench.change(sequence, what, step, strict=strict)
        self.changed(bench, what)

    def go_to_worst(self, *, of_step: bool = False) -> None:
        if not self.page.bench.go_to_worst(of_step=of_step):
            self.app.main.status.say("The worst moment is not known until the sequence has been checked.")
        self.show()

    def switch_settings(self) -> None:
        self.turn_to(Steps if isinstance(self.page, Settings) else Settings)

    def changed(self, bench: Bench, what: str) -> None:
        self.app.main.status.say(what)
        self.app.keeping(partial(keeping.keep_draft, self.app.desk, bench))
        self.show()

    def _found(self) -> None:
        bench = self.bench
        if bench and (verified := bench.verified):
            failing = verified.verdict == "fail"
            if failing and not bench.alarmed:
                self.app.bell()
                self.app.keeping(partial(keeping.log_alarm, self.app.desk, verified))
            # Until her damage cases have been run again, she is not known to have been put right.
            bench.alarmed = failing or (bench.alarmed and not bench.complete)
        if self.display:
            self.show()
