"""What the modes have in common."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from textual.app import ComposeResult

from loadcomp.errors import InputError
from loadcomp.files.reading.numbers import parse_number
from loadcomp.report.paper.blocks import Block, Document
from loadcomp.tui import saving
from loadcomp.tui.dialogs.page import help_page
from loadcomp.tui.sequence import keeping
from loadcomp.tui.session import Session
from loadcomp.tui.tabbed import Command, Tabbed
from loadcomp.tui.tabs.tab import Sheet, Tab
from loadcomp.tui.widgets.reader import Reader
from loadcomp.tui.widgets.status import Key

if TYPE_CHECKING:
    from loadcomp.tui.app import Loadcomp


def _back(app: "Loadcomp") -> None:
    app.pop_screen()
    app.start_damage()


class Mode(Tabbed):
    def __init__(self, session: Session, tabs: Sequence[Tab], commands: Sequence[Command], label: str = "") -> None:
        common = (
            Command("Back", "", _back, ("escape",), "Back to loading"),
            Command("Help", "", lambda app: app.push_screen(help_page(self.tab.help_page)), ("f1",), "Help"),
            Command("Print", "", lambda app: saving.print_document(app, self.document()), ("f5",), "Print"),
            *commands,
            Command("Day or night", "", lambda app: app.switch_theme(), ("ctrl+t",), "Day/Night"),
            Command("Quit", "", keeping.leave, ("ctrl+q",), "Quit"),
        )
        super().__init__(session, tabs, common, label)

    @abstractmethod
    def document(self) -> Document:
        """What F5 prints. Raises InputError if there is nothing yet."""


class Reading(Tab):
    """A tab that is only read."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.reader = Reader(self.blocks)

    @abstractmethod
    def blocks(self) -> Iterable[Block]: ...

    def compose(self) -> ComposeResult:
        yield self.reader

    def keys(self) -> Iterator[Key]:
        yield Key("↑↓ PgDn", "scroll")

    def take_key(self, key: str, character: str | None) -> bool:
        return (self._may_scroll(key) and self.reader.take_key(key)) or super().take_key(key, character)

    def _may_scroll(self, key: str) -> bool:
        return True


class ReadSheet(Reading, Sheet):
    """A few things to enter, and what comes of them."""

    def compose(self) -> ComposeResult:
        yield self.grid
        yield self.reader

    def _may_scroll(self, key: str) -> bool:
        return key in ("pageup", "pagedown") and self.grid.entry is None


def with_typed(form: Mapping[str, Any], keys: Sequence[str], texts: Sequence[str]) -> dict[str, Any]:
    """With what was typed or pasted for `keys`, the rows from the cursor down. A blank takes its figure out."""
    if len(texts) > len(keys):
        raise InputError(f"{len(texts)} figures were pasted, but from here there are {len(keys)} rows for figures.")
    typed = dict(zip(keys, map(str.strip, texts), strict=False))
    kept = {key: value for key, value in form.items() if key not in typed}
    return kept | {key: parse_number(text) for key, text in typed.items() if text}
