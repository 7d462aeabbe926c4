"""What every tab is, and what a tab with a table adds."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import ClassVar

from textual.containers import Container
from textual.message import Message

from loadcomp.ship.model import Ship
from loadcomp.tui.session import Session
from loadcomp.tui.widgets.drawing import redraw_within
from loadcomp.tui.widgets.grid import Grid, Owner
from loadcomp.tui.widgets.status import Key
from loadcomp.tui.widgets.table import Column, Row


class Tab(Container):
    """Only the tab in view is kept up to date: `show` is called when it is opened, and after each edit."""

    label: ClassVar[str]
    help_page: ClassVar[str]
    # The beginnings of the ids of the checks that it shows. It is marked when one of them fails.
    answers_for: ClassVar[tuple[str, ...]] = ()

    class Moved(Message):
        """Its keys may have changed."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session

    @classmethod
    def suits(cls, ship: Ship) -> bool:
        return True

    def show(self) -> None:
        redraw_within(self)

    def keys(self) -> Iterable[Key]:
        return ()

    def finish(self) -> bool:
        """Take whatever is half typed. False if that is refused."""
        return True

    def take_key(self, key: str, character: str | None) -> bool:
        """False leaves the key to the rest of the screen."""
        for each in self.keys():
            if each.act and (key.lower() == each.shown.lower() or key in each.names):
                self.perform(each.act)
                return True
        return False

    def perform(self, act: Callable[[], object]) -> None:
        act()


class Sheet(Tab, Owner):
    """Give it a `table`, yield its `grid` from `compose`, and take entries in `enter`."""

    when_empty = ""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.grid = Grid(self, empty=self.when_empty)

    @abstractmethod
    def table(self) -> tuple[Sequence[Column], Sequence[Row], Row | None]:
        """The columns, the rows and a total."""

    def show(self) -> None:
        self.grid.fill(*self.table())
        super().show()

    def finish(self) -> bool:
        return self.grid.finish()

    def take_key(self, key: str, character: str | None) -> bool:
        return self.grid.take_key(key, character) or super().take_key(key, character) or self.grid.catch(character)

    def perform(self, act: Callable[[], object]) -> None:
        self.grid.attempt(act)

    def entry_keys(self) -> list[Key]:
        """Those that the cell at the cursor takes."""
        if self.grid.entry is not None:
            return [Key("Enter", "take it"), Key("Tab", "take it, go right"), Key("Esc", "leave it as it was")]
        takes = self.grid.cell.takes
        if isinstance(takes, tuple):
            return [Key("Enter", "next choice")]
        return [Key("0-9" if takes == "number" else "A-Z", "type")] if takes else []

    @property
    def letters_are_keys(self) -> bool:
        return self.grid.entry is None and self.grid.cell.takes != "text"

    def moved(self) -> None:
        self.post_message(self.Moved())
        redraw_within(self, ".follows")
