"""The surveyor's screen: the test conditions, the seal, the self-check and the record."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, cast

from textual.app import ComposeResult

from loadcomp.errors import InputError
from loadcomp.files.condition import read_condition
from loadcomp.operations.lookup import known_ships
from loadcomp.report.paper.blocks import Block, Document, Paragraph, Table
from loadcomp.report.ship.certificate import banner, certificate_report, record_of_runs, self_check_blocks
from loadcomp.survey.certify import Certificate, certify, keep
from loadcomp.survey.seal.files import tests_folder, tests_in
from loadcomp.survey.seal.trust import require_tests, seal_of
from loadcomp.survey.selfcheck import Item, self_check
from loadcomp.tui import saving
from loadcomp.tui.background import begin, in_background
from loadcomp.tui.blocks import BANDS, ink_of, sections
from loadcomp.tui.dialogs.wait import Wait
from loadcomp.tui.lines import Line, spread
from loadcomp.tui.modes.mode import Mode, Reading, ReadSheet
from loadcomp.tui.session import Session
from loadcomp.tui.tabbed import Command
from loadcomp.tui.tabs.tab import Tab
from loadcomp.tui.widgets.drawing import Pane
from loadcomp.tui.widgets.status import Key
from loadcomp.tui.widgets.table import Cell, Column, Row

if TYPE_CHECKING:
    from loadcomp.tui.app import Loadcomp

_NOT_RUN = "F9 runs her test conditions against their expected values, and keeps the record."


class SurveyorTab(Tab):
    help_page = "survey"

    @property
    def mode(self) -> "SurveyMode":
        return cast(SurveyMode, self.screen)


class Tests(SurveyorTab, ReadSheet):
    label, when_empty = "Test conditions", "She has no test conditions."

    def table(self) -> tuple[Sequence[Column], Sequence[Row], None]:
        tested = {each.file: each for each in self.mode.certificate.conditions} if self.mode.certificate else {}

        def row(path: Path, name: str) -> Row:
            if (each := tested.get(path.name)) is None:
                return [Cell(name), Cell("not run", "faint"), Cell()]
            result = "✔ pass" if each.passed else "✖ FAIL"
            passed = sum(value.passed for value in each.values)
            return [Cell(name), Cell(result, ink_of(result)), Cell(f"{passed} of {len(each.values)}")]

        columns = Column("", "Test condition", 42, 42, left=True), Column("", "Result", left=True), Column("", "Values")
        return columns, [row(*each) for each in self.mode.files.items()], None

    def blocks(self) -> list[Block]:
        """Expected, computed, deviation, tolerance and conclusion, for the condition at the cursor."""
        names = [path.name for path in self.mode.files]
        values = self.mode.values.get(names[self.grid.row], []) if names else []
        return sorted(values[1:], key=lambda block: not isinstance(block, Table))

    def moved(self) -> None:
        self.reader.top = 0
        self.reader.redraw()

    def keys(self) -> Iterator[Key]:
        yield Key("↑↓", "condition")
        yield Key("PgDn", "more values")
        yield Key("Enter", "open it, read-only")

    def open(self, row: int) -> None:
        self.mode.app.perform(Command("Open", "", partial(_open_test, list(self.mode.files)[row])))


async def _open_test(path: Path, app: "Loadcomp") -> None:
    session = Session(app.session.ship, read_condition(path), source=str(path))
    session.read_only = True
    if await saving.settled(app):
        await app.pop_screen()
        await app.open(session)
        app.main.face_the_condition()


class Summary(SurveyorTab, Reading):
    label = "Coverage, restore"

    def blocks(self) -> list[Block]:
        return self.mode.summary or [Paragraph(_NOT_RUN)]


class SelfCheck(SurveyorTab, Reading):
    label = "Seal, self-check"
    _items: list[Item] | None = None
    _begun = False

    def show(self) -> None:
        if not self._begun:
            self._begun = True
            begin(self, self._check)
        super().show()

    async def _check(self) -> None:
        folder = self.session.ship.folder.resolve()
        others = [] if folder in {each.resolve() for each in known_ships().values()} else [str(folder)]
        self._items = await in_background(lambda _: self_check(others))
        self.reader.redraw()

    def blocks(self) -> list[Block]:
        if self._items is None:
            return [Paragraph("? Checking the program's files, the seals and the database…")]
        return self_check_blocks(sorted(self._items, key=lambda item: item.status != "fail"))


class Record(SurveyorTab, Reading):
    label = "Record"

    def blocks(self) -> list[Block]:
        ship = self.session.ship
        try:
            runs = self.mode.app.desk.store.certifications.history(ship.name)
        except InputError as refusal:
            return [Paragraph(f"✖ {refusal}")]
        return [record_of_runs(ship, runs[::-1])]


class SurveyMode(Mode):
    def __init__(self, session: Session) -> None:
        tabs = [kind(session) for kind in (Tests, Summary, SelfCheck, Record)]
        super().__init__(session, tabs, [Command("Run", "", self._run, ("f9",), "Run the tests")])
        self._take(None)

    def _take(self, certificate: Certificate | None) -> None:
        """Her folder is read again with each run, so that what is listed is what was tested."""
        self.certificate = certificate
        self.files: dict[Path, str] = {}
        self.summary: list[Block] = []
        self.values: dict[str, list[Block]] = {}  # by the name of the file
        folder = self.session.ship.folder
        try:
            seal = seal_of(self.session.ship)
            paths = tests_in((require_tests(folder, seal) if seal else None) or tests_folder(folder)).values()
            self.files = {path: read_condition(path).name for path in paths}
            self._seal = f"✔ Seal intact: {seal.in_words}" if seal else "? No seal: a change to her data can't be seen."
        except InputError as refusal:
            self._seal = f"✖ {refusal}"
        if certificate:
            verdict, basis, *rest, _conclusion = sections(certificate_report(certificate).blocks)
            first = len(rest) - len(certificate.conditions)
            self.summary = [block for section in (verdict, *rest[:first], basis) for block in section]
            self.values = {each.file: part for each, part in zip(certificate.conditions, rest[first:], strict=True)}

    def head(self) -> ComposeResult:
        yield Pane(self._head, classes="head")

    def document(self) -> Document:
        if self.certificate is None:
            raise InputError(f"There is no report yet. {_NOT_RUN}")
        return certificate_report(self.certificate)

    async def _run(self, app: "Loadcomp") -> None:
        ship = self.session.ship
        note = "A ship with damage cases takes some seconds for each condition."
        wait = Wait("Running the test conditions", lambda tell: in_background(lambda _: certify(ship), tell), note=note)
        self._take(None)
        self.show()
        if certificate := await app.push_screen_wait(wait):
            self._take(certificate)
            self.status.say("Recorded. F5 prints it.")
            app.keeping(partial(keep, app.desk.store, certificate))
            self.show()

    def _head(self, width: int, height: int) -> list[Line]:
        ship = self.session.ship
        title = [(" SURVEY ", "bold ground on accent"), (f" {ship.name}", "bold")]
        verdict = spread(
            [(" NOT YET RUN ", "bold"), ("F9 runs her test conditions, and keeps the record.", "")], [], width, "on row"
        )
        if self.certificate:
            said = banner(self.certificate)
            more = [(f" {len(said.lines)} remarks on the next tab ", "")] if said.lines else []
            verdict = spread([(f" {said.text} ", "bold"), (said.aside, "")], more, width, BANDS[said.verdict])
        return [
            spread(title, [(f"data {ship.fingerprint[:16]} ", "faint")], width, "on panel"),
            verdict,
            spread([(f" {self._seal}", ink_of(self._seal))], [], width),
        ]


def open_survey(app: "Loadcomp") -> None:
    app.push_screen(SurveyMode(app.session))
