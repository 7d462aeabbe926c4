"""A table that is edited in place, like a spreadsheet."""

import textwrap
from collections.abc import Callable, Collection, Sequence

from textual import events
from textual.geometry import Size

from loadcomp.errors import InputError
from loadcomp.tui.lines import Line, fit, length, spread
from loadcomp.tui.widgets.drawing import Drawing
from loadcomp.tui.widgets.table import GAP, Cell, Column, Row, in_view, padded, widths_of

_STARTS_A_NUMBER = "0123456789.,+-#"
_LONGEST_ENTRY = 200
_MOVES = {"up": (-1, 0), "down": (1, 0), "left": (0, -1), "right": (0, 1)}
_AFTER_AN_ENTRY = _MOVES | {"enter": (1, 0), "tab": (0, 1), "shift+tab": (0, -1)}


class Owner:
    """Whoever fills a grid. One whose cells are only shown needs none of these."""

    def enter(self, row: int, key: str, texts: Sequence[str]) -> None:
        """Take what was typed in a column: one text, or pasted ones for this row and the next. May refuse."""

    def open(self, row: int) -> None:
        """Enter was pressed on a cell that takes nothing."""

    def moved(self) -> None:
        """The cursor has moved."""

    def together(self) -> Collection[int]:
        """The rows that an entry would go to."""
        return ()


class Grid(Drawing, can_focus=True):
    def __init__(self, owner: Owner, *, empty: str = "") -> None:
        super().__init__()
        self._owner, self.empty = owner, empty
        self.columns: Sequence[Column] = ()
        self.rows: Sequence[Row] = ()
        self.total: Row | None = None
        self.row, self.column = 0, 1
        self.entry: str | None = None
        self.refusal = ""
        self._as_found: str | None = None
        self._top, self._first, self._needed = 0, 1, 0
        self._ends: list[tuple[int, int]] = []

    @property
    def cell(self) -> Cell:
        row = self.rows[self.row] if self.rows else ()
        return row[self.column] if self.column < len(row) else Cell()

    def redraw(self) -> None:
        super().redraw()
        needed = 1 + max(len(self.rows), 1) + bool(self.total) + len(self._why(self.size.width))
        if needed != self._needed:
            self._needed = needed
            self.refresh(layout=True)

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return self._needed

    def _why(self, width: int) -> list[str]:
        return textwrap.wrap(f"✖ {self.refusal} Nothing was changed.", max(width - 4, 20))[:3] if self.refusal else []

    def fill(self, columns: Sequence[Column], rows: Sequence[Row], total: Row | None = None) -> None:
        self.columns, self.rows, self.total = columns, rows, total
        self.row, self.column = max(min(self.row, len(rows) - 1), 0), min(self.column, len(columns) - 1)
        self.redraw()

    def move(self, rows: int, columns: int = 0) -> None:
        self.row = max(min(self.row + rows, len(self.rows) - 1), 0)
        editable = any(row[0].takes for row in self.rows)
        if columns and self._ends and not any(cell.takes for row in self.rows for cell in row):
            # With nothing to edit there is no cell to choose, so the arrows just scroll.
            self.column = self._ends[-1 if columns > 0 else 1][1]
            columns = 1 if columns > 0 else -1
        self.column = max(min(self.column + columns, len(self.columns) - 1), 0 if editable else 1)
        self.redraw()
        self._owner.moved()

    def attempt(self, act: Callable[[], object]) -> bool:
        """Do something that may be refused, and if it is, say why at the cursor."""
        try:
            act()
        except InputError as refusal:
            self.refusal = str(refusal)
            self.app.bell()  # Whoever copies a list of figures doesn't look up, and the next key clears this.
        self.redraw()
        return not self.refusal

    def finish(self) -> bool:
        """Take the entry that is being typed, if there is one. False if it is refused."""
        text, self.entry, self.refusal = self.entry, None, ""
        self.redraw()
        # A figure that was only looked at must not be rounded to the decimals shown.
        return text is None or text == self._as_found or self._enter([text])

    def take_key(self, key: str, character: str | None) -> bool:
        """False if the key is not the grid's."""
        if self.refusal:
            self.refusal = ""
            self.redraw()
        return self._browse(key, character) if self.entry is None else self._type(self.entry, key, character)

    def catch(self, character: str | None) -> bool:
        """A stray letter starts an entry, so that the rest of a word typed in the wrong cell isn't taken for keys."""
        if not (character and character.strip() and self.cell.takes == "number"):
            return False
        self._begin(character)
        return True

    def _browse(self, key: str, character: str | None) -> bool:
        page, takes = max(self.size.height - 3, 1), self.cell.takes
        leaps = {"pageup": (-page, 0), "pagedown": (page, 0), "home": (-len(self.rows), 0), "end": (len(self.rows), 0)}
        if move := (_MOVES | leaps).get(key):
            self.move(*move)
        elif key == "enter":
            self._activate()
        elif key == "backspace" and isinstance(takes, str):
            self._begin("")
        elif (
            character
            and character != " "
            and (takes == "text" or (takes == "number" and character in _STARTS_A_NUMBER))
        ):
            self._begin(character)
        else:
            return False
        return True

    def _type(self, entry: str, key: str, character: str | None) -> bool:
        if key in ("escape", "ctrl+z"):
            self.entry = None
        elif key == "backspace":
            self.entry, self._as_found = entry[:-1], None
        elif character:
            self._add(character)
        elif key in _AFTER_AN_ENTRY:
            if self.finish():
                self.move(*_AFTER_AN_ENTRY[key])
        elif key != "delete":
            return not self.finish() or self._browse(key, None)  # Save and print must include the figure just typed.
        self.redraw()
        return True

    def _activate(self) -> None:
        text, _, takes = self.cell
        if isinstance(takes, tuple):
            self._enter([takes[(takes.index(text) + 1) % len(takes)]])
        elif takes:
            self._begin(text if takes == "text" else text.replace(",", ""), as_found=True)
        elif self.rows:
            self._owner.open(self.row)

    def _begin(self, text: str, *, as_found: bool = False) -> None:
        self.entry, self._as_found = text, text if as_found else None
        self.redraw()

    def _add(self, text: str) -> None:
        if self.entry is None or (self.entry == self._as_found and self.cell.takes == "number"):
            self._begin(text[:_LONGEST_ENTRY])  # Enter and then 500 means 500, not 20400.0500.
        else:
            self.entry += text[: max(_LONGEST_ENTRY - len(self.entry), 0)]
            self.redraw()

    def _enter(self, texts: Sequence[str]) -> bool:
        return self.attempt(lambda: self._owner.enter(self.row, self.columns[self.column].key, texts))

    def on_paste(self, event: events.Paste) -> None:
        """A column copied from a spreadsheet goes down from the cursor. A blank cell at its head keeps its place."""
        texts = [text.strip() for text in event.text.rstrip().splitlines()]
        if not (texts and isinstance(self.cell.takes, str)):
            return
        self.refusal = ""
        if len(texts) == 1:
            self._add(texts[0])
        else:
            self.entry = None
            self._enter(texts)

    def on_click(self, event: events.Click) -> None:
        if self.refusal:  # Its lines have moved the rows, so the click only puts it away.
            self.finish()
            return
        row = self._top + event.y - 1
        column = next((column for end, column in self._ends if event.x < end), self.column)
        if event.y > 0 and row < len(self.rows) and self.finish():
            column = column if column or self.rows[row][0].takes else self.column
            self.move(row - self.row, column - self.column)
            if event.chain > 1:
                self._activate()
                self._owner.moved()

    def on_mouse_scroll_down(self) -> None:
        if self.finish():
            self.move(1)

    def on_mouse_scroll_up(self) -> None:
        if self.finish():
            self.move(-1)

    def draw(self, width: int, height: int) -> list[Line]:
        if not self.columns:
            return []
        widths = widths_of(self.columns, [*self.rows, *([self.total] if self.total else [])], width)
        if self.entry is not None:
            widths[self.column] = max(widths[self.column], min(len(self.entry) + 1, width // 3))
        shown = self._columns_in_view(widths, width)
        why = self._why(width)
        room = max(height - 1 - bool(self.total) - len(why), 1)
        self._top = max(min(self._top, self.row, len(self.rows) - room), self.row - room + 1, 0)
        rows = range(self._top, min(self._top + room, len(self.rows)))

        def line(cells: Row, ink: str, mark: str = " ", end: str = " ", cursor: int | None = None) -> Line:
            if len(cells) == 1:
                return spread(
                    [(mark, "accent"), (f" {cells[0].text}", cells[0].ink)], [(end, "bold accent")], width, ink
                )
            spans = [(padded(cells[i].text, self.columns[i], widths[i]), cells[i].ink) for i in shown]
            if cursor is not None:
                spans[shown.index(cursor)] = self._cursor(widths[cursor])
            return spread([(mark, "accent"), *spans], [(end, "bold accent")], width, ink)

        titles = [Cell(column.title) for column in self.columns]
        before, after = "‹" if self._first > 1 else " ", "›" if shown[-1] < len(widths) - 1 else " "
        lines, together = [line(titles, "faint on panel", before, after)], self._owner.together()
        for i in rows:
            more = "↑" if i == rows[0] > 0 else "↓" if i == rows[-1] < len(self.rows) - 1 else " "
            ink, mark = ("on row", "▌") if i == self.row or i in together else ("", " ")
            lines.append(line(self.rows[i], ink, mark, more, self.column if i == self.row else None))
            if i == self.row:
                lines += [[(fit(f"  {text}", width), "bold white on fail-band")] for text in why]
        if not self.rows:
            lines.append([(f"  {self.empty}", "faint")])
        return [*lines, line(self.total, "bold on panel")] if self.total else lines

    def _columns_in_view(self, widths: Sequence[int], width: int) -> list[int]:
        self._first = max(min(self._first, self.column), 1)
        while self.column not in (shown := in_view(widths, self._first, width)):
            self._first += 1
        self._ends = [(1 + sum(widths[i] + GAP for i in shown[: n + 1]), column) for n, column in enumerate(shown)]
        return shown

    def _cursor(self, width: int) -> tuple[str, str]:
        column, cell = self.columns[self.column], self.cell
        if self.entry is not None:
            typed = f"{self.entry}▏"
            while length([(typed, "")]) > width + 1:
                typed = typed[1:]
            return f" {fit(typed, width + 1, left=column.left)}", "bold ground on text"
        ink = (
            "bold white on fail-band" if self.refusal else "bold ground on accent" if cell.takes else f"{cell.ink} bold"
        )
        if not cell.takes and any(each.takes for each in self.rows[self.row]):
            ink += " text on rule"
        return padded(cell.text, column, width), ink
