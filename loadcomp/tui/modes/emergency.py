"""The emergency mode (IACS UR L5, Type 4), and the list of her own damage cases that leads to it."""

from collections.abc import Awaitable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from textual.app import ComposeResult

from loadcomp.errors import InputError
from loadcomp.flooding.casualty import Casualty
from loadcomp.report import words
from loadcomp.report.damage.flood import flood_report
from loadcomp.report.paper.blocks import Document
from loadcomp.rules.damage import hull_findings, why_no_cases
from loadcomp.rules.damage_cases import CaseResult
from loadcomp.tui import saving
from loadcomp.tui.background import Progress, in_background
from loadcomp.tui.blocks import ink_of
from loadcomp.tui.damage_run import DamageRun, run_damage
from loadcomp.tui.dialogs.choose import Choice, Choose
from loadcomp.tui.dialogs.wait import Wait
from loadcomp.tui.modes.casualty import Emergency
from loadcomp.tui.modes.emergency_head import head
from loadcomp.tui.modes.emergency_sheets import Circumstances, Move, Spaces
from loadcomp.tui.modes.emergency_tabs import Curves, Report, Views
from loadcomp.tui.modes.mode import Mode
from loadcomp.tui.session import Session
from loadcomp.tui.tabbed import Command
from loadcomp.tui.widgets.drawing import Pane

if TYPE_CHECKING:
    from loadcomp.tui.app import Loadcomp


class EmergencyMode(Mode):
    def __init__(self, session: Session, casualty: Casualty, label: str = "") -> None:
        self.emergency = emergency = Emergency(session.ship, session.condition, casualty)
        tabs = [kind(session, emergency) for kind in (Spaces, Circumstances, Move, Views, Curves, Report)]
        super().__init__(session, tabs, [Command("Undo", "", lambda _: emergency.undo(), ("ctrl+z",), "Undo")], label)
        emergency.tell = self._changed

    def head(self) -> ComposeResult:
        yield Pane(lambda width, _: head(self.emergency.situation, width), classes="head figures")

    def document(self) -> Document:
        situation = self.emergency.situation
        return flood_report(situation.now, situation.move)

    def _changed(self, what: str) -> None:
        self.session.casualty = self.emergency.casualty
        self.status.say(what)
        self.show()


def open_emergency(app: "Loadcomp") -> None:
    """At the casualty that was last described for this condition, so that a slip of Escape loses nothing."""
    session = app.session
    try:
        mode = EmergencyMode(session, session.casualty)
    except InputError:  # The loading has changed so that the wind can't be reckoned. That must not bar the way in.
        mode = EmergencyMode(session, replace(session.casualty, wind_pa=0.0))
        mode.status.say("! The wind is left out: her windage is not known at this draught.", "near")
    app.push_screen(mode)
    app.stop_damage()  # The real casualty gets the whole computer.


async def open_cases(app: "Loadcomp") -> None:
    session = app.session
    if why_not := why_no_cases(session.ship):
        raise InputError(why_not)
    app.main.face_the_condition()
    if not await saving.worked_out(app, "list them"):
        return

    def work(tell: Progress) -> Awaitable[DamageRun]:
        return in_background(partial(run_damage, session.ship, session.condition), tell)

    if (run := session.damage or await app.push_screen_wait(Wait("Running her damage cases", work))) is None:
        return
    session.take_damage(run)
    if run.why_not:
        raise InputError(run.why_not)
    failed = sum(not each.passes for each in run.cases)
    doubt = next((f"? {each.why_not}" for each in hull_findings(session.ship)), "")
    note = doubt or f"{failed or 'None'} of {len(run.cases)} fail. Each shows its worst criterion; Enter draws it."
    choices = [_choice(each, "?" if doubt else "✔") for each in run.cases]
    if case := await app.push_screen_wait(Choose("Damage cases, the worst first", choices, note=note)):
        app.push_screen(EmergencyMode(session, Casualty(case.case.compartments), Views.label))


def _choice(result: CaseResult, passing: str) -> Choice[CaseResult]:
    worst, final = result.worst, result.survival.final
    value = words.quantity(result.survival.aboard.ship, worst.value, worst.criterion.unit)
    said = f"{worst.criterion.title.removeprefix('Damaged: ')} {value}" if final.rest else f"SHE {final.fate.upper()}"
    said = f"{passing if result.passes else '✖'} {said}"
    return Choice(result, f"{result.case.name:<3}  {' '.join(result.case.compartments)}", [(f" {said}", ink_of(said))])
