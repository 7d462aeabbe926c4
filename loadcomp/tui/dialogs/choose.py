"""One of a list. A long list narrows as the user types."""

from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.widgets import OptionList, Static

from loadcomp.tui.dialogs.dialog import Dialog
from loadcomp.tui.lines import Line, spread
from loadcomp.tui.themes import inked

Value = TypeVar("Value")

_WIDTH = 68


class Choice(NamedTuple, Generic[Value]):
    value: Value
    label: str
    aside: Line = []  # noqa: RUF012 - never changed


class Choose(Dialog[Value | None]):
    def __init__(
        self, heading: str, choices: Sequence[Choice[Value]], *, note: str = "", leave: str = "cancel"
    ) -> None:
        super().__init__(heading, note)
        self._leave = leave
        self._all = self._shown = choices
        self._sought = ""

    def body(self) -> ComposeResult:
        yield OptionList(markup=False, compact=True)

    def on_mount(self) -> None:
        self._list()

    def on_key(self, event: events.Key) -> None:
        if event.is_printable or event.key == "backspace":
            event.stop()
            self._sought = self._sought + (event.character or "") if event.is_printable else self._sought[:-1]
            self._list()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.answer(self._shown[event.option_index].value)

    def _list(self) -> None:
        """Those that begin with what was typed come first, so that a first letter picks an answer."""
        sought = self._sought.casefold()
        found = (each for each in self._all if all(word in each.label.casefold() for word in sought.split()))
        self._shown = sorted(found, key=lambda each: not each.label.casefold().startswith(sought))
        options = self.query_one(OptionList).set_options(map(self._option, self._shown))
        options.highlighted = 0 if self._shown else None
        typed = (f"Find: {self._sought}▏", "bold") if sought else "Type to find"
        first = (("↑↓ Enter", "bold"), " choose   ") if self._shown else ("No match.  ", ("Backspace", "bold"), "   ")
        keys = Text.assemble(*first, ("Esc", "bold"), f" {self._leave}   ", typed)
        self.query_one(".keys", Static).update(keys)

    def _option(self, choice: Choice[Value]) -> Text:
        line = spread([(f" {choice.label}", "")], [*choice.aside, (" ", "")], _WIDTH)
        return Text.assemble(*(inked(self.app.theme, *span) for span in line), no_wrap=True)
