"""Choosing a ship or a condition, looking back through its history, and recovering unsaved work."""

import os
from collections.abc import Awaitable, Callable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from rich.console import Group, RenderableType
from textual.widgets import Static

from loadcomp.errors import InputError
from loadcomp.files.condition import read_condition
from loadcomp.operations.lookup import bundled_files, find_ship, known_ships
from loadcomp.report import words
from loadcomp.report.revisions import verdict
from loadcomp.ship.model import Ship
from loadcomp.store import Draft, Revision
from loadcomp.tui.background import begin, in_background
from loadcomp.tui.comparison import comparison
from loadcomp.tui.damage_run import run_damage
from loadcomp.tui.desk import file_session, new_session
from loadcomp.tui.dialogs.choose import Choice, Choose
from loadcomp.tui.dialogs.form import Field, Form
from loadcomp.tui.dialogs.page import Page
from loadcomp.tui.lines import Line
from loadcomp.tui.saving import settled, until_worked_out
from loadcomp.tui.session import Session

if TYPE_CHECKING:
    from loadcomp.tui.app import Loadcomp

_INKS = {"✔": "pass", "✖": "fail", "?": "near"}


async def start(app: "Loadcomp") -> None:
    for draft in app.desk.abandoned():
        if (wanted := await wanted_back(app, draft)) is None:
            break
        if not wanted:
            continue
        try:
            await app.open(app.desk.recover(draft))
        except InputError as refusal:
            await app.push_screen_wait(Page("It can't be restored yet, and is kept", str(refusal)))
        break
    if not app.has_session:
        await change_ship(app)


async def wanted_back(app: "Loadcomp", draft: Draft) -> bool | None:
    """False if the officer has it discarded, and None if it is left for another time."""
    note = f"{draft.ship}, “{draft.name}”, as it stood at {words.timestamp(draft.at)}."
    choices = [Choice(True, "Restore it"), Choice(False, "Discard it")]
    wanted = await app.push_screen_wait(Choose("Unsaved work was found", choices, note=note, leave="ask next time"))
    if wanted is False:
        app.desk.store.drafts.discard(draft)
    return wanted


async def change_ship(app: "Loadcomp") -> None:
    choices = [Choice(str(folder), name) for name, folder in known_ships().items()]
    choices.append(Choice("", "A ship's folder…"))
    note, leave = ("", "cancel") if app.has_session else (f"{words.PROGRAM}. {words.NOT_APPROVED}", "quit")
    folder = await app.push_screen_wait(Choose("Choose a ship", choices, note=note, leave=leave))
    if folder == "":
        folder = await _ask_path(app, "Folder", find_ship)
    if folder:
        await _switch(app, partial(app.desk.open, find_ship(folder)))


async def new(app: "Loadcomp") -> None:
    await _switch(app, partial(new_session, app.session.ship))


async def open_one(app: "Loadcomp") -> None:
    from_path = partial(app.desk.open, app.session.ship)

    async def from_file() -> None:
        if path := await _ask_path(app, "File", from_path):
            await _switch(app, partial(from_path, path))

    choices: list[Choice[Callable[[], Awaitable[None]]]] = [
        Choice(partial(_switch, app, each.value), each.label, each.aside) for each in _conditions(app)
    ]
    choices += [
        Choice(partial(new, app), "New condition", [("the light ship", "faint")]),
        Choice(from_file, "A condition file…"),
        Choice(partial(change_ship, app), "Another ship…"),
    ]
    if chosen := await app.push_screen_wait(Choose(f"Open a condition of {app.session.ship.name}", choices)):
        await chosen()


async def history(app: "Loadcomp") -> None:
    session, revisions = app.session, app.desk.history(app.session)
    if not revisions:
        raise InputError("This condition has not been saved yet, so it has no history. F2 saves it.")
    choices = [
        Choice(each.number, f"Revision {each.number}  {each.note}", standing_line(session.ship, each))
        for each in revisions
    ]
    note = "The one you choose comes onto the screen as an edit. Nothing stored is lost."
    if number := await app.push_screen_wait(Choose(f"History of “{revisions[0].name}”", choices, note=note)):
        earlier = app.desk.open_stored(session.ship, revisions[0].name, number)
        session.change(earlier.condition, f"Went back to revision {number}")


async def compare(app: "Loadcomp") -> None:
    ship, stored = app.session.ship, app.desk.open_stored
    choices: list[Choice[Callable[[], Session]]] = [
        Choice(partial(stored, ship, each.name, each.number), f"Its revision {each.number}", standing_line(ship, each))
        for each in app.desk.history(app.session)
    ]
    if make := await app.push_screen_wait(Choose("Compare with", [*choices, *_conditions(app)])):
        await _show_comparison(app, make())


async def _show_comparison(app: "Loadcomp", other: Session) -> None:
    """At once. Damage stability is filled in when it has been worked out."""
    other.waits = False
    name = other.condition.name + (f", rev {other.revision.number}" if other.revision else "")

    def table() -> RenderableType:
        both = comparison(other.result, name, app.session.result, app.theme)
        return Group("? Working on the damage cases…", both) if other.working or app.session.working else both

    async def fill_in() -> None:
        await until_worked_out(app)
        if other.working:
            other.take_damage(await in_background(partial(run_damage, other.ship, other.condition)))
        body.update(table())

    body = Static(table(), markup=False)
    page = Page("Comparison", body)
    await app.push_screen(page)
    begin(page, fill_in)


def _conditions(app: "Loadcomp") -> Iterator[Choice[Callable[[], Session]]]:
    """Those stored, the last saved first; then her examples."""
    ship = app.session.ship
    for each in sorted(app.desk.store.conditions.latest(ship.name), key=lambda each: each.saved_at, reverse=True):
        yield Choice(partial(app.desk.open_stored, ship, each.name), each.name, standing_line(ship, each))
    for path in bundled_files(ship).values():
        yield Choice(partial(file_session, ship, str(path)), read_condition(path).name, [("example", "faint")])


def standing_line(ship: Ship, revision: Revision) -> Line:
    word = verdict(ship, revision)
    if word == "✔ pass" and revision.is_signed_off(ship.fingerprint):
        word = "✔ signed off"
    return [(f" {word}", _INKS[word[0]]), (f"  {revision.saved_at:%Y-%m-%d %H:%M}", "faint")]


async def _ask_path(app: "Loadcomp", label: str, read: Callable[[str], object]) -> str | None:
    """One that `read` does not refuse. None if the officer gives up."""
    paths: list[str] = []

    def take(answers: Mapping[str, str]) -> None:
        path = os.path.expanduser(answers["path"].strip().strip('"')) or "."  # noqa: PTH111 - never raises
        read(path)
        paths.append(path)

    await app.push_screen_wait(
        Form("Open", [Field("path", label)], take, note=f"A full path, or one from {Path.cwd()}")
    )
    return paths[0] if paths else None


async def _switch(app: "Loadcomp", make: Callable[[], Session]) -> None:
    if await settled(app):  # First, since the one to open may be the one that is saved now.
        await app.open(make())
