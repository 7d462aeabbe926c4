"""Does the ship agree with the computer? Observed draughts, the draught survey, and the margins."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from textual.app import ComposeResult

from loadcomp.errors import InputError
from loadcomp.loading.condition import Condition, Observed
from loadcomp.operations.margins import Margins, margins_of
from loadcomp.operations.observed import Comparison, compare, with_unexplained
from loadcomp.report.aids.margins import compartments_table, kg_in_words, margins_blocks
from loadcomp.report.aids.observed import comparison_blocks
from loadcomp.report.paper.blocks import Block, Document, Paragraph, Table
from loadcomp.report.words import figure
from loadcomp.store import Store
from loadcomp.tui import edits, saving
from loadcomp.tui.background import begin, in_background
from loadcomp.tui.blocks import sections
from loadcomp.tui.modes.draught_survey import SurveyTab
from loadcomp.tui.modes.mode import Mode, Reading, ReadSheet, with_typed
from loadcomp.tui.session import Session
from loadcomp.tui.tabbed import Command
from loadcomp.tui.widgets.banner import Banner
from loadcomp.tui.widgets.status import Key
from loadcomp.tui.widgets.table import Cell, Column, Row

if TYPE_CHECKING:
    from loadcomp.tui.app import Loadcomp

_READINGS = {
    "draught_aft_m": "Draught aft, m",
    "draught_mid_m": "Draught amidships, m",
    "draught_fwd_m": "Draught forward, m",
    "heel_deg": "List to starboard, °",
}
_ENDS = {"draught_aft_m", "draught_fwd_m"}


class ObservedTab(ReadSheet):
    """Readings join the condition as soon as both ends are there."""

    label, help_page = "Observed", "draughts"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._half_read: dict[str, float] = {}
        self._compared: Condition | None = None
        self._found: Comparison | str = ""

    @property
    def _readings(self) -> dict[str, float]:
        seen = self.session.condition.observed
        return seen.model_dump(exclude_none=True) if seen else self._half_read

    @property
    def found(self) -> Comparison | str:
        """The comparison, or why there is none."""
        condition = self.session.condition
        if condition is not self._compared:
            at = "marks" if self.session.ship.particulars.draught_marks else "perpendiculars"
            self._compared = condition
            self._found = f"Type the draughts read at the {at}: aft and forward at least, each the mean of both sides."
            try:
                if condition.observed:
                    self._found = compare(self.session.ship, condition)
            except InputError as refusal:
                self._found = f"✖ {refusal}"
        return self._found

    @property
    def _added(self) -> bool:
        marked = tuple(each for each in self.session.condition.weights if each.kind == "unexplained")
        return not isinstance(self.found, str) and bool(marked) and marked == self.found.weights

    def table(self) -> tuple[Sequence[Column], Sequence[Row], None]:
        def row(key: str, label: str) -> Row:
            read, decimals = self._readings.get(key), 1 if key == "heel_deg" else 2
            calculated = None if isinstance(self.found, str) else getattr(self.found, key).calculated
            return [
                Cell(label),
                Cell("" if read is None else figure(read, decimals), "bold", "number"),
                Cell("" if calculated is None else figure(calculated, decimals)),
                Cell("" if read is None or calculated is None else f"{read - calculated:+z.{decimals}f}", "accent"),
            ]

        titles = "Observed", "Calculated", "Difference"
        columns = Column("", "Reading", 22, left=True), *(Column(title, title) for title in titles)
        return columns, [row(*each) for each in _READINGS.items()], None

    def blocks(self) -> list[Block]:
        if isinstance(found := self.found, str):
            return [Paragraph(found)]
        banner, readings, weight, effects = sections(comparison_blocks(self.session.ship, found))
        remarks = [each for each in readings[1:] if not isinstance(each, Table)]
        if self._added:
            banner.insert(0, Paragraph("The difference is now on the Weights tab, marked as unexplained.", "strong"))
        return [*banner, *weight[1:], *effects[1:], *remarks]

    def document(self) -> Document:
        if isinstance(found := self.found, str):
            raise InputError(found.removeprefix("✖ "))
        ship = self.session.ship
        return Document(ship, "Observed draughts", self.session.condition.name, comparison_blocks(ship, found))

    def keys(self) -> Iterator[Key]:
        yield from self.entry_keys()
        if self.grid.entry is None:
            if not isinstance(self.found, str) and self.found.weights and not self._added:
                yield Key("A", "add the unexplained weight", self._add)
            yield Key("Del", "clear", lambda: self.enter(self.grid.row, "", [""]), ("delete",))

    def _add(self) -> None:
        session, found = self.session, self.found
        assert not isinstance(found, str)
        what = f"Added {found.mass_t:+z,.0f} t, marked unexplained"
        session.change(with_unexplained(session.ship, session.condition), what)

    def enter(self, row: int, key: str, texts: Sequence[str]) -> None:
        readings = with_typed(self._readings, list(_READINGS)[row:], texts)
        checked = edits.checked(Observed, dict.fromkeys(_ENDS, 1.0) | readings, "Observed")
        whole = readings.keys() >= _ENDS
        condition = self.session.condition._replace(observed=checked if whole else None)
        self.session.change(condition, "Observed draughts entered" if whole else "Observed draughts cleared")
        self._half_read = {} if whole else readings
        self.show()


class MarginsTab(Reading):
    label, help_page = "Margins", "draughts"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._asked: Condition | None = None
        self._found: Margins | None = None

    def show(self) -> None:
        if self._asked != self.session.condition:
            self._asked, self._found = self.session.condition, None
            begin(self, self._work_out)
        super().show()

    async def _work_out(self) -> None:
        ship, condition = self.session.ship, self.session.condition
        found = await in_background(lambda _: margins_of(ship, condition))
        if condition == self._asked:
            self._found = found
            self.reader.redraw()

    def blocks(self) -> Iterator[Block]:
        if (found := self._found) is None:
            yield Paragraph("? Working out the margins…")
            return
        yield Paragraph(kg_in_words(found), "strong")
        if found.kg_rise_m is None:
            yield Paragraph("Bring her within her limits and her tables first.")
            return
        if left_out := dict.fromkeys(
            "damage stability" if c.id.startswith("damage.") else c.title for c in found.not_covered
        ):
            yield Paragraph(f"! These margins leave out {'; '.join(left_out)}, which may come sooner.")
        yield Paragraph("How far each may be out, one at a time. Errors in several places add up.", "small")
        yield compartments_table(found)

    def document(self) -> Document:
        if self._found is None:
            raise InputError("The margins are still being worked out.")
        ship, condition = self.session.ship, self.session.condition
        return Document(ship, "Margins", condition.name, margins_blocks(ship, condition, self._found))


def _why(app: "Loadcomp") -> None:
    app.pop_screen()
    app.main.face_the_condition()
    app.main.take_key("f10", None)


class DraughtsMode(Mode):
    def __init__(self, session: Session, store: Store) -> None:
        self._printing = ObservedTab(session), SurveyTab(session, store), MarginsTab(session)
        commands = (
            Command("Save", "", saving.save, ("f2", "ctrl+s"), "Save"),
            Command("Undo", "", lambda _: session.undo(), ("ctrl+z",), "Undo"),
            Command("Why", "", _why, ("f10",)),
        )
        super().__init__(session, self._printing, commands)

    def head(self) -> ComposeResult:
        yield Banner(self.session)

    def document(self) -> Document:
        return self._printing[self.tabs.index(self.tab)].document()


def open_draughts(app: "Loadcomp") -> None:
    app.push_screen(DraughtsMode(app.session, app.desk.store))
