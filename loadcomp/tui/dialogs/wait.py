"""A wait that shows how far it has got, and can be given up."""

from collections.abc import Awaitable, Callable
from typing import TypeVar

from textual.app import ComposeResult
from textual.widgets import Static

from loadcomp.errors import InputError
from loadcomp.tui.background import Progress, begin
from loadcomp.tui.dialogs.dialog import Dialog
from loadcomp.tui.lines import progress_bar

Made = TypeVar("Made")


class Wait(Dialog[Made | None]):
    """The result is what `work` made, or None if it was given up. If it is refused, the dialog says why."""

    def __init__(self, heading: str, work: Callable[[Progress], Awaitable[Made]], *, note: str = "") -> None:
        super().__init__(heading, keys="[b]Esc[/] cancel")
        self._work, self._progress = work, Static(note, markup=False)

    def body(self) -> ComposeResult:
        yield self._progress

    def on_mount(self) -> None:
        begin(self, self._wait)

    async def _wait(self) -> None:
        try:
            self.answer(await self._work(self._tell))
        except InputError as refusal:
            self.refuse(refusal)

    def _tell(self, done: int, total: int) -> None:
        self._progress.update(progress_bar(done, total, 50))
