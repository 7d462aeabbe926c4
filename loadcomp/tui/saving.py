"""Saving, signing off, printing and leaving, with the questions that each asks."""

import asyncio
import re
from collections.abc import Awaitable, Callable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from loadcomp.errors import InputError
from loadcomp.report import words
from loadcomp.report.paper import Document, save_pdf, save_xlsx
from loadcomp.store import ConflictError
from loadcomp.store.records import tidy_name
from loadcomp.tui.background import GLANCE_S, Progress
from loadcomp.tui.dialogs.choose import Choice, Choose
from loadcomp.tui.dialogs.form import Field, Form
from loadcomp.tui.dialogs.wait import Wait

if TYPE_CHECKING:
    from loadcomp.tui.app import Loadcomp

_LONGEST_STEM = 80


async def until_worked_out(app: "Loadcomp", tell: Progress = lambda done, total: None) -> bool:
    app.start_damage()
    while app.session.working:
        tell(*app.session.progress)
        await asyncio.sleep(GLANCE_S)
    return True


async def worked_out(app: "Loadcomp", purpose: str) -> bool:
    """What is saved, signed or printed is the whole result. False if the officer won't wait for it."""
    if not app.session.working:
        return True
    wait = Wait(f"Finishing the damage cases, to {purpose}", partial(until_worked_out, app))
    return bool(await app.push_screen_wait(wait))


async def unlocked(app: "Loadcomp") -> bool:
    """Asks for the officer's password, if one is set and has not been given."""
    passwords = app.desk.store.passwords
    if not passwords.needed("officer"):
        return True
    fields = [Field("password", "Password", secret=True)]
    form = Form("This needs the officer's password", fields, lambda got: passwords.unlock("officer", got["password"]))
    return await app.push_screen_wait(form)


def lock(app: "Loadcomp") -> None:
    passwords = app.desk.store.passwords
    passwords.lock()
    app.main.status.say("Locked." if passwords.needed("officer") else "No password is set: see `loadcomp password`.")


async def save(app: "Loadcomp") -> bool:
    session = app.session
    if session.revision is None:
        return await save_as(app)
    if not session.unsaved and session.revision.fingerprint == session.ship.fingerprint:
        app.front.status.say(f"Nothing has changed since revision {session.revision.number}.")
        return True
    if not (await unlocked(app) and await worked_out(app, "save")):
        return False
    try:
        app.desk.save(session, session.revision.name)
    except ConflictError as conflict:
        return await save_as(app, str(conflict))
    return True


async def save_as(app: "Loadcomp", note: str = "") -> bool:
    if not (await unlocked(app) and await worked_out(app, "save")):
        return False
    session = app.session
    fields = [Field("name", "Name", session.condition.name)]
    form = Form("Save as", fields, lambda got: app.desk.save(session, tidy_name(got["name"])), note=note)
    return await app.push_screen_wait(form)


async def settled(app: "Loadcomp") -> bool:
    """Whether the session may be left: it is saved, or the officer gives the changes up."""
    if not (app.has_session and app.session.unsaved):
        return True
    return await saved_or_given_up(app, f"The condition “{app.session.condition.name}”", partial(save, app))


async def saved_or_given_up(app: "Loadcomp", what: str, save_it: Callable[[], Awaitable[bool]]) -> bool:
    choices = [Choice(True, "Save them"), Choice(False, "Discard them")]
    wanted = await app.push_screen_wait(Choose(f"{what} has unsaved changes", choices, leave="go back"))
    return await save_it() if wanted else wanted is not None


async def sign_off(app: "Loadcomp") -> None:
    session = app.session
    if not await worked_out(app, "sign off"):
        return
    if session.result.verdict != "pass":
        raise InputError(f"Only a condition within its limits can be signed off. {words.headline(session.result)}")
    if session.result.limits != "sea":
        raise InputError("Only a condition under the sea limits can be signed off. F4 changes to them.")
    if await save(app) and await unlocked(app):
        note = f"You accept “{session.condition.name}” for sea. This is logged, and any edit voids it."
        fields = [Field("by", "Name and rank")]
        await app.push_screen_wait(
            Form("Sign off", fields, lambda got: app.desk.sign_off(session, got["by"]), note=note)
        )


async def print_report(app: "Loadcomp", suffix: str = ".pdf") -> None:
    if not await worked_out(app, "print"):
        return
    from loadcomp.report.condition.document import condition_report

    session = app.session
    signed = session.revision.sign_off if session.revision and session.signed_off else None
    await print_document(app, condition_report(session.result, signed), session.condition.name, suffix)


async def print_document(app: "Loadcomp", document: Document, subject: str = "", suffix: str = ".pdf") -> None:
    settings = app.desk.store.settings
    stem = re.sub(r"[^\w]+", "-", f"{app.session.ship.name} {subject or document.title}").strip("-")[:_LONGEST_STEM]
    name = f"{stem}-{document.at:%Y%m%d-%H%M%S}{suffix}"

    def write(answers: Mapping[str, str]) -> None:
        path = _report_path(answers["folder"], answers["name"], suffix)
        (save_xlsx if path.suffix.lower() == ".xlsx" else save_pdf)(document, path)
        app.front.status.say(f"Wrote {path.name}")
        app.keeping(lambda: settings.set("screen.reports", str(path.parent)))

    fields = [Field("name", "File", name), Field("folder", "Folder", str(settings.get("screen.reports", Path.cwd())))]
    await app.push_screen_wait(
        Form("Print to a file", fields, write, note="A name that ends in .xlsx gives a workbook.")
    )


def _report_path(folder: str, name: str, suffix: str) -> Path:
    name = name.strip()
    if not name:
        raise InputError("The file needs a name.")
    try:
        path = Path(folder.strip()).expanduser() / (name if name.lower().endswith((".pdf", ".xlsx")) else name + suffix)
        taken = path.exists()
    except (OSError, RuntimeError, ValueError):
        raise InputError("That can't be the name of a file here. Give a shorter or plainer one.") from None
    if taken:
        raise InputError(f"{path.name} is there already. Give another name.")
    return path.absolute()
