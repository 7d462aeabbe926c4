"""What the tab's one table shows at a time: the sequences to open, the steps, one step, or the settings."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from loadcomp.tui.sequence.bench import Bench
from loadcomp.tui.widgets.status import Key
from loadcomp.tui.widgets.table import Column, Row

if TYPE_CHECKING:
    from loadcomp.tui.sequence.tab import SequenceTab


class TablePage(ABC):
    when_empty = ""

    def __init__(self, tab: "SequenceTab") -> None:
        self.tab = tab

    @property
    def bench(self) -> Bench:
        assert self.tab.bench is not None
        return self.tab.bench

    @abstractmethod
    def table(self) -> tuple[Sequence[Column], Sequence[Row]]: ...

    @abstractmethod
    def keys(self) -> Iterable[Key]: ...

    def total(self) -> Row | None:
        return None

    def enter(self, row: int, key: str, texts: Sequence[str]) -> None:
        """Take what was typed or pasted, if the page has cells that take anything."""
        return

    def open(self, row: int) -> None:
        """Enter was pressed on a cell that takes nothing."""
        return
