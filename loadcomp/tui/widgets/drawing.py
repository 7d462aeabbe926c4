"""Widgets that draw their own lines, and only when they are in view."""

from abc import abstractmethod
from collections.abc import Callable

from rich.segment import Segment
from textual.strip import Strip
from textual.widget import Widget

from loadcomp.rules.result import Result
from loadcomp.tui.lines import Line, printable
from loadcomp.tui.session import Session
from loadcomp.tui.themes import style_of

Draw = Callable[[Result, int, int], list[Line]]


class Drawing(Widget):
    """Give it a `draw`, and call `redraw` when what it shows has changed."""

    ALLOW_SELECT = False

    _lines: list[Line] | None = None
    _lines_size = (0, 0)

    @abstractmethod
    def draw(self, width: int, height: int) -> list[Line]: ...

    def redraw(self) -> None:
        self._lines = None
        self.refresh()

    def render_line(self, y: int) -> Strip:
        if self._lines is None or self._lines_size != self.size:
            self._lines, self._lines_size = self.draw(*self.size), self.size
        theme, line = self.app.theme, self._lines[y] if y < len(self._lines) else []
        segments = [Segment(printable(text), style_of(theme, ink)) for text, ink in line if text]
        return Strip(segments).adjust_cell_length(self.size.width, style_of(theme, ""))


def redraw_within(widget: Widget, selector: str = "*") -> None:
    for each in widget.query(selector):
        if isinstance(each, Drawing):
            each.redraw()


class Picture(Drawing):
    """A picture of a session's result."""

    def __init__(self, session: Session, picture: Draw, *, classes: str = "") -> None:
        super().__init__(classes=classes)
        self._session, self._picture = session, picture

    def draw(self, width: int, height: int) -> list[Line]:
        return self._picture(self._session.result, width, height)


class Pane(Drawing):
    """A picture of anything else: a function of its width and height."""

    def __init__(self, picture: Callable[[int, int], list[Line]], *, classes: str = "") -> None:
        super().__init__(classes=classes)
        self._picture = picture

    def draw(self, width: int, height: int) -> list[Line]:
        return self._picture(width, height)
