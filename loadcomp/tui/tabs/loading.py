"""The layout of the tabs where the ship is loaded: her picture, the table, and the curves beside them."""

from collections.abc import Sequence

from textual.app import ComposeResult
from textual.containers import Vertical

from loadcomp.errors import InputError
from loadcomp.tui.pictures.girder import bending, shear
from loadcomp.tui.pictures.gz import gz_curve
from loadcomp.tui.pictures.margins import margins
from loadcomp.tui.pictures.ship import Emphasis, plan, profile
from loadcomp.tui.tabs.tab import Sheet
from loadcomp.tui.widgets.drawing import Picture


class LoadingSheet(Sheet):
    def emphasis(self) -> Emphasis:
        return Emphasis()

    def compose(self) -> ComposeResult:
        session = self.session
        with Vertical(classes="main"):
            yield Picture(session, lambda r, w, h: profile(r, w, h, self.emphasis()), classes="profile follows")
            yield Picture(session, lambda r, w, h: plan(r, w, h, self.emphasis()), classes="plan follows")
            with Vertical(classes="table"):
                yield self.grid
                yield Picture(session, margins, classes="margins")
        with Vertical(classes="side"):
            for picture in (shear, bending, gz_curve):
                yield Picture(session, picture)


def down_from(row: int, texts: Sequence[str], rows: int) -> dict[int, str]:
    """Pasted figures, by the row that each goes to."""
    if row + len(texts) > rows:
        raise InputError(f"{len(texts)} figures were pasted, but from here there are {rows - row} rows.")
    return dict(enumerate(texts, start=row))
