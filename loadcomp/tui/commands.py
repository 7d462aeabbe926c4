"""What the keys and the palette do, from any tab."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import TYPE_CHECKING

from loadcomp.errors import InputError
from loadcomp.tui import edits, opening, saving
from loadcomp.tui.cure.proposal import cure_with_ballast, plan_cargo
from loadcomp.tui.dialogs.page import help_page
from loadcomp.tui.palette import palette
from loadcomp.tui.sequence import SequenceTab, keeping
from loadcomp.tui.sequence import opening as sequences
from loadcomp.tui.tabbed import Command
from loadcomp.tui.tabs.checks import Checks

if TYPE_CHECKING:
    from loadcomp.tui.app import Loadcomp


def _help(app: "Loadcomp") -> None:
    app.push_screen(help_page(app.main.tab.help_page, "screen"))


def _switch_limits(app: "Loadcomp") -> None:
    condition = app.session.condition
    limits = "harbour" if condition.limits == "sea" else "sea"
    app.session.change(edits.with_setting(condition, "limits", limits), f"Limits: {condition.limits} → {limits}")


def _undo(app: "Loadcomp") -> None:
    if not app.session.undo():
        app.main.status.say("There is nothing to undo.")


def _redo(app: "Loadcomp") -> None:
    if not app.session.redo():
        app.main.status.say("There is nothing to redo.")


def _why(app: "Loadcomp") -> None:
    checks = next(tab for tab in app.main.tabs if isinstance(tab, Checks))
    app.main.go_to(checks)
    checks.grid.move(-checks.grid.row)


def _flooding(app: "Loadcomp") -> None:
    from loadcomp.tui.modes.emergency import open_emergency

    open_emergency(app)


async def _damage_cases(app: "Loadcomp") -> None:
    from loadcomp.tui.modes.emergency import open_cases

    await open_cases(app)


def _draughts(app: "Loadcomp") -> None:
    from loadcomp.tui.modes.draughts import open_draughts

    open_draughts(app)


def _survey(app: "Loadcomp") -> None:
    from loadcomp.tui.modes.survey import open_survey

    open_survey(app)


def _on_its_tab(work: Callable[[SequenceTab], Awaitable[object]]) -> Callable[["Loadcomp"], Awaitable[object]]:
    def run(app: "Loadcomp") -> Awaitable[object]:
        app.main.go_to(app.main.sequence_tab)
        return work(app.main.sequence_tab)

    return run


async def _save_sequence_as(tab: SequenceTab) -> None:
    if tab.bench is None:
        raise InputError("No sequence is open. Open one, or start one, on the Sequence tab.")
    await keeping.save_as(tab.app, tab.bench)


# In the order of the line of keys, which leaves out the last ones on a narrow screen.
COMMANDS = (
    Command("Help", "For the tab in view, and every key", _help, ("f1",), "Help"),
    Command("Save", "Store it as its next revision", saving.save, ("f2", "ctrl+s"), "Save"),
    Command("Open", "A stored condition, an example or a file", opening.open_one, ("f3", "ctrl+o"), "Open"),
    Command("Sea or harbour", "Change to the other limits", _switch_limits, ("f4",), "Limits"),
    Command("Print", "Write the report as PDF", saving.print_report, ("f5",), "Print"),
    Command("Cure with ballast", "The least water that meets every limit", cure_with_ballast, ("f6",), "Cure"),
    Command("Plan cargo", "Spread a tonnage, or the most she takes", plan_cargo),
    Command("Plan a sequence", "Loading, discharge or ballast exchange", _on_its_tab(sequences.plan_one)),
    Command("Sequence: open", "Stored, an example, a file, or a new one", _on_its_tab(sequences.open_one)),
    Command("Sequence: save as", "Store it under another name", _on_its_tab(_save_sequence_as)),
    Command("Sequence: history", "Go back to an earlier revision", _on_its_tab(sequences.history)),
    Command("Emergency: flooding", "What becomes of her if spaces flood", _flooding, ("f7",), "Flooding"),
    Command("Commands", "", palette, ("ctrl+p",), "More"),
    Command("Quit", "It asks about unsaved work", keeping.leave, ("ctrl+q",), "Quit"),
    Command("Draughts", "Observed draughts, survey and margins", _draughts, ("f8",), "Draughts"),
    Command("Survey", "Test conditions, seal and self-check", _survey, ("f9",), "Survey"),
    Command("Undo", "Take back the last edit", _undo, ("ctrl+z",), "Undo"),
    Command("Redo", "Make the undone edit again", _redo, ("ctrl+y",), "Redo"),
    Command("Why", "Go to the check that is worst", _why, ("f10",), "Why"),
    Command("Day or night", "Change the colours", lambda app: app.switch_theme(), ("ctrl+t",), "Day/Night"),
    Command("Damage cases", "Her own cases, the worst first", _damage_cases, ("ctrl+d",)),
    Command("New condition", "Start from the light ship", opening.new, ("ctrl+n",)),
    Command("Save as", "Store it under another name", saving.save_as),
    Command("History", "Go back to an earlier revision", opening.history),
    Command("Compare", "With another condition, or a revision", opening.compare),
    Command("Sign off", "Accept it for sea, by name", saving.sign_off),
    Command("Export a workbook", "Write the report as XLSX", partial(saving.print_report, suffix=".xlsx")),
    Command("Change ship", "Choose another ship", opening.change_ship),
    Command("Lock", "Ask for the password at the next save", saving.lock),
)
