"""Ctrl+P: every command by name. Beside an open sequence, each acts on what is in view."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from loadcomp.tui.dialogs.choose import Choice, Choose
from loadcomp.tui.sequence import SequenceTab
from loadcomp.tui.sequence.keys import screen_keys
from loadcomp.tui.tabbed import Command
from loadcomp.tui.tabs.tab import Tab

if TYPE_CHECKING:
    from loadcomp.tui.app import Loadcomp

_SEQUENCE_BY_KEY = {
    "Save": "Store the sequence as its next revision",
    "Open": "Another sequence",
    "Print": "Write the loading plan",
    "Undo": "Take back the sequence's last edit",
    "Redo": "Make its undone edit again",
    "Why": "What was found in the sequence",
}
_OF_THE_CONDITION = {
    "Sea or harbour",
    "Cure with ballast",
    "Damage cases",
    "New condition",
    "Compare",
    "Sign off",
    "Export a workbook",
}


async def palette(app: "Loadcomp") -> None:
    def choice(command: Command) -> Choice[Command]:
        key = command.shown_key if command.keys else ""
        return Choice(command, command.title, [(f"{command.help:<42}", "faint"), (f"{key:>3}", "accent")])

    def going_to(tab: Tab) -> Command:
        return Command(f"Go to {tab.label}", "", lambda app: app.main.go_to(tab))

    # Those that have no key come first: the palette is the only way to them.
    listed = sorted((each for each in app.main.commands if each.help), key=lambda each: bool(each.keys))
    if isinstance(tab := app.main.tab, SequenceTab) and tab.bench:
        listed = [_beside_a_sequence(tab, each, listed) for each in listed]
    choices = [choice(each) for each in (*listed, *map(going_to, app.main.tabs))]
    if chosen := await app.push_screen_wait(Choose("Commands", choices)):
        app.perform(chosen)


def _beside_a_sequence(tab: SequenceTab, command: Command, others: Sequence[Command]) -> Command:
    """It acts on the sequence if it can, and otherwise turns to the condition first."""
    if command.title in _SEQUENCE_BY_KEY:
        return command._replace(
            help=_SEQUENCE_BY_KEY[command.title], run=lambda app: app.main.take_key(command.keys[0], None)
        )
    if twin := next((each for each in others if each.title == f"Sequence: {command.title.lower()}"), None):
        return command._replace(help="Of the sequence", run=twin.run)
    if command.title not in _OF_THE_CONDITION:
        return command

    def run(app: "Loadcomp") -> object:
        app.main.face_the_condition()
        return command.run(app)

    taken = any(name in key.names for key in screen_keys(tab) for name in command.keys)
    return command._replace(run=run, keys=() if taken else command.keys)
