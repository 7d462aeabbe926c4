"""What the dialogs have in common: a heading, a note, a body and a line of keys."""

from abc import abstractmethod
from typing import ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Vertical
from textual.screen import ModalScreen
from textual.widgets import Static

from loadcomp.errors import InputError
from loadcomp.tui.lines import printable

Answer = TypeVar("Answer")


class Dialog(ModalScreen[Answer]):
    """Only `keys` is read as markup."""

    BINDINGS: ClassVar[list[BindingType]] = [("escape", "dismiss")]

    def __init__(self, heading: str, note: str = "", keys: str = "") -> None:
        super().__init__()
        self._heading, self._note, self._keys = heading, note, keys

    @abstractmethod
    def body(self) -> ComposeResult: ...

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog"):
            yield Static(printable(self._heading), markup=False, classes="heading")
            if self._note:
                yield Static(printable(self._note), markup=False, classes="note")
            yield from self.body()
            yield Static(markup=False, classes="refusal")
            yield Static(self._keys, classes="keys")

    def answer(self, answer: Answer) -> None:
        """Once only: the second half of a double click would close the screen beneath."""
        if self.is_active:
            self.dismiss(answer)

    def refuse(self, refusal: InputError) -> None:
        why = self.query_one(".refusal", Static)
        why.update(f"✖ {printable(str(refusal))}")
        why.display = True
