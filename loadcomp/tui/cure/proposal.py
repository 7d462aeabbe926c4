"""A plan for the condition, to accept or reject: what moves, and how she stands before and after."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from textual import events
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.screen import ModalScreen

from loadcomp.errors import InputError
from loadcomp.report import words
from loadcomp.rules.check import Check
from loadcomp.rules.result import Result
from loadcomp.tui.background import begin
from loadcomp.tui.cure.tasks import BallastTask, CargoTask, Task
from loadcomp.tui.dialogs.form import Form
from loadcomp.tui.dialogs.page import help_page
from loadcomp.tui.lines import Line, check_of, judged, progress_bar, spread
from loadcomp.tui.sequence.jobs import planned
from loadcomp.tui.sequence.planning import in_the_way
from loadcomp.tui.session import Session
from loadcomp.tui.widgets.drawing import Pane, redraw_within
from loadcomp.tui.widgets.grid import Grid, Owner
from loadcomp.tui.widgets.table import Cell, Column

if TYPE_CHECKING:
    from loadcomp.operations.planning import ConditionPlan
    from loadcomp.tui.app import Loadcomp

_COLUMNS = (
    Column("id", "Space", 5, 10, left=True),
    Column("now", "Now %"),
    Column("change", "Change t"),
    Column("after", "To %", 5),
)
_FIGURES = (
    ("Draught aft, m", "draught_aft_m", 2),
    ("Draught fwd, m", "draught_fwd_m", 2),
    ("Heel, °", "heel_deg", 1),
    ("GM, fluid, m", "gm_fluid_m", 2),
)
_SHORT = {"strength.shear": "Shear", "strength.bending": "Bending"}
_MOST_SAID = 7


async def cure_with_ballast(app: "Loadcomp") -> None:
    app.main.face_the_condition()
    await _propose(app, BallastTask(app.session.ship, app.session.condition))


async def plan_cargo(app: "Loadcomp") -> None:
    app.main.face_the_condition()
    task = CargoTask(app.session.ship, app.session.condition)
    if await app.push_screen_wait(Form(task.heading, task.fields(), task.take, note=task.note)):
        await _propose(app, task)


async def _propose(app: "Loadcomp", task: Task) -> None:
    if plan := await app.push_screen_wait(Proposal(task, app.session)):
        app.session.change(plan.condition, f"{task.summary(plan)} Ctrl+Z takes it back.")


class Proposal(ModalScreen["ConditionPlan | None"], Owner):
    """Locking a space or changing an aim plans it again. Only a plan for the present locks can be accepted."""

    def __init__(self, task: Task, session: Session) -> None:
        super().__init__()
        self._asked, self._session = task, session
        self._found: ConditionPlan | None = None
        self._why_not: Sequence[str] = ()
        self._percent = 0
        self._ids: list[str] = []
        self._grid = Grid(self, empty="She has no such spaces.")
        self._said = Pane(lambda width, _: self._verdict(width))

    @property
    def working(self) -> bool:
        return not (self._found or self._why_not)

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog") as dialog:
            dialog.border_title = f"{self._asked.heading}: nothing changes until you accept"
            yield self._said
            with Horizontal():
                yield self._grid
                yield Pane(self._outcome)
            yield Pane(lambda width, _: [self._hints(width)], classes="hints")

    def on_mount(self) -> None:
        self._plan_again()

    def on_resize(self) -> None:
        self._show()

    def on_key(self, event: events.Key) -> None:
        event.stop()
        key, task = event.key.lower(), self._asked
        if key == "escape":
            self.dismiss(None)
        elif key == "enter" and self._found:
            self.dismiss(self._found if self._found.moves else None)
        elif key in ("space", "l") and self._ids:
            self.open(self._grid.row)
        elif key == "a":
            self.app.push_screen(Form(task.heading, task.fields(), self._take_aims, note=task.note))
        elif key == "f1":
            self.app.push_screen(help_page("cure"))
        elif key != "enter":
            self._grid.take_key(event.key, None)

    def open(self, row: int) -> None:
        """Lock the space, or free it."""
        self._asked.locked ^= {self._ids[row]}
        self._plan_again()

    def _take_aims(self, answers: Mapping[str, str]) -> None:
        self._asked.take(answers)
        self._plan_again()

    def _plan_again(self) -> None:
        self._found, self._why_not, self._percent = None, (), 0
        self._show()
        begin(self, self._plan)

    async def _plan(self) -> None:
        try:
            found = await planned(self.app, self._asked.plan, self._tell)
        except InputError as refusal:
            self._why_not = [str(refusal)]
        else:
            from loadcomp.operations.planning import NoPlan

            if isinstance(found, NoPlan):
                self._why_not = in_the_way(self._asked.ship, found)
            else:
                self._found = found
            self._put_moves_first()
        self._show()

    def _tell(self, percent: int, _: int) -> None:
        self._percent = percent
        self._said.redraw()

    def _put_moves_first(self) -> None:
        """The cursor stays on a space that was just locked, so that the same key frees it."""
        moved = [move.id for move in self._found.moves] if self._found else []
        at = self._ids[self._grid.row] if self._ids else ""
        own = [each.id for each in self._asked.ship.compartments if each.kind in self._asked.kinds()]
        self._ids = list(dict.fromkeys([*moved, *(each for each in own if each in self._asked.locked), *own]))
        self._grid.row = self._ids.index(at) if at in self._asked.locked and at in self._ids else 0

    def _show(self) -> None:
        if not self._ids:
            self._put_moves_first()
        self._grid.fill(_COLUMNS, list(map(self._row, self._ids)))
        self._said.styles.height = len(self._verdict(min(self.app.size.width, 110) - 2))
        redraw_within(self)

    def _row(self, name: str) -> list[Cell]:
        stowed = (line for line in self._session.result.detail.stowed if line.compartment.id == name)
        now = Cell(words.figure(next((line.fill_percent for line in stowed), 0.0), 0))
        move = next((each for each in self._found.moves if each.id == name), None) if self._found else None
        if move:
            return [
                Cell(name, "bold"),
                now,
                Cell(f"{move.mass_t:+,.1f}", "bold accent"),
                Cell(f"{move.to_percent:.1f}"),
            ]
        if name in self._asked.locked:
            return [Cell(name), now, Cell("locked", "near"), Cell()]
        return [Cell(name, "faint"), now._replace(ink="faint"), Cell(), Cell()]

    def _verdict(self, width: int) -> list[Line]:
        plan = self._found
        if self.working:
            return [[(" Planning…", "bold")], [(f" {progress_bar(self._percent, 100, width - 16)}", "accent")]]
        if plan is None:
            head, ink, rest = "✖ NO PLAN", "bold white on fail-band", [(each, "") for each in self._why_not]
        else:
            head, ink = f"✔ PLAN: {self._asked.summary(plan)}", "bold on pass-band"
            rest = [(f"She would be within limits {words.headline(plan.result)}.", "")]
            rest += [(f"! {each}", "near") for each in plan.result.warnings]
            rest += [(each, "faint") for each in plan.notes]
            if not plan.moves:
                rest.append(("A gives a trim or a draught to aim for.", "accent"))
        lines = [[(f" {line}", own)] for text, own in rest for line in textwrap.wrap(text, max(width - 2, 20))]
        if len(lines) > _MOST_SAID:
            lines[_MOST_SAID - 1 :] = [[(" … and more.", "faint")]]
        return [spread([(f" {head}", "")], [], width, ink), *lines]

    def _outcome(self, width: int, height: int) -> list[Line]:
        """Her floating position, then the checks that fail now, then those that the plan leaves nearest."""
        ship, before = self._asked.ship, self._found.before if self._found else self._session.result
        after = self._found.result if self._found else None

        def line(label: str, now: tuple[str, str], then: tuple[str, str], ink: str = "") -> Line:
            cells = [(f" {text:>{15 if width > 60 else 12}}", own) for text, own in (now, then)]
            return spread([(f" {label}", "")], [*cells, (" ", "")], width, ink)

        lines = [line("", ("Now", ""), ("After", ""), "faint on panel")]
        for label, name, decimals in _FIGURES:
            now, then = (
                words.shown(ship, name, getattr(each, name), decimals) if each else "" for each in (before, after)
            )
            lines.append(line(label, (f"{now}  ", ""), (f"{then}  ", "bold")))
        for check in _telling(before, after):
            was, will_be = (judged(ship, check_of(each, check.id)) for each in (self._session.result, after))
            lines.append(line(_SHORT.get(check.id, check.title), was, will_be))
        return lines

    def _hints(self, width: int) -> Line:
        keys = [("Enter", "accept")] if self._found and self._found.moves else []
        keys += [("Esc", "reject" if keys else "cancel" if self.working else "close")]
        keys += [("↑↓ Space", "lock or free"), ("A", "aims"), ("F1", "help")]
        spans = [span for key, label in keys for span in ((f" {key} ", "bold"), (f"{label}  ", "faint"))]
        return spread(spans, [], width, "on panel")


def _telling(before: Result, after: Result | None) -> Iterator[Check]:
    failing = [check for check in words.worst_first(before) if check.status == "fail"]
    strength = [check for check in before.checks if check.id in _SHORT]
    yield from {check.id: check for check in (*failing, *strength, *words.worst_first(after or before))}.values()
