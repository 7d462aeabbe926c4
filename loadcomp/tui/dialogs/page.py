"""Something to read: help, workings, a comparison or a message."""

from importlib import resources
from typing import ClassVar

from rich.console import RenderableType
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import VerticalScroll
from textual.widget import Widget
from textual.widgets import Markdown, Static

from loadcomp.tui.dialogs.dialog import Dialog
from loadcomp.tui.lines import printable


class Page(Dialog[None]):
    BINDINGS: ClassVar[list[BindingType]] = [("enter,f1", "dismiss")]

    def __init__(self, heading: str, body: RenderableType | Widget) -> None:
        super().__init__(heading, keys="[b]↑↓ PgDn[/] scroll   [b]Esc[/] close")
        self._body = "\n".join(map(printable, body.splitlines())) if isinstance(body, str) else body

    def body(self) -> ComposeResult:
        with VerticalScroll():
            yield self._body if isinstance(self._body, Widget) else Static(self._body, markup=False)


def help_page(*names: str) -> Page:
    folder = resources.files("loadcomp.tui") / "help"
    pages = ((folder / f"{name}.md").read_text(encoding="utf-8") for name in names)
    return Page("Help", Markdown("\n".join(pages), open_links=False))
