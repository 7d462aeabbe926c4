"""Saving and printing a sequence, and keeping its unsaved edits in case of a crash."""

from functools import partial
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from loadcomp.errors import InputError
from loadcomp.files.sequence import sequence_text
from loadcomp.operations.sequences import Verified
from loadcomp.operations.sequences.library import save_verified
from loadcomp.operations.sequences.verification import clock
from loadcomp.report.sequence import words as sequence_words
from loadcomp.store import ConflictError
from loadcomp.store.records import tidy_name
from loadcomp.tui import saving
from loadcomp.tui.desk import Desk
from loadcomp.tui.dialogs.form import Field, Form
from loadcomp.tui.dialogs.wait import Wait
from loadcomp.tui.sequence.bench import Bench
from loadcomp.tui.session import Session

if TYPE_CHECKING:
    from loadcomp.tui.app import Loadcomp

# The tabs are made anew for each condition that is opened, and a sequence must outlast that.
_BENCHES: WeakKeyDictionary[Desk, dict[str, Bench]] = WeakKeyDictionary()


def benches(desk: Desk) -> dict[str, Bench]:
    """The sequence that is open for each ship, by her fingerprint."""
    return _BENCHES.setdefault(desk, {})


def keep_draft(desk: Desk, bench: Bench) -> None:
    name = bench.sequence.name if bench.unsaved else None
    if name is not None:
        based_on = bench.revision.number if bench.revision else None
        body = sequence_text(bench.sequence)
        desk.store.drafts.write(bench.ship.name, name, body, based_on=based_on, kind="sequence")
    if bench.draft_name != name:
        drop_draft(desk, bench)
    bench.draft_name = name


def drop_draft(desk: Desk, bench: Bench) -> None:
    if bench.draft_name is not None:
        desk.store.drafts.clear(bench.ship.name, bench.draft_name, kind="sequence")
        bench.draft_name = None


def log_alarm(desk: Desk, verified: Verified) -> None:
    timeline = verified.timeline
    breached = (breach.id for breach in verified.breaches if not breach.tolerated)
    at_the_end = (check.id for check in verified.end.checks if check.status == "fail")
    desk.store.log.add(
        "alarm",
        timeline.ship.name,
        timeline.sequence.name,
        checks=list(dict.fromkeys([verified.worst.check.id, *breached, *at_the_end])),
        message=f"Sequence: {sequence_words.moment_in_words(verified, verified.worst)}",
    )


async def settled(app: "Loadcomp", bench: Bench | None) -> bool:
    """Whether it may be left: it is saved, or the officer gives the changes up. Its draft is still there."""
    if bench is None or not bench.unsaved:
        return True
    return await saving.saved_or_given_up(app, f"The sequence “{bench.sequence.name}”", partial(save, app, bench))


async def leave(app: "Loadcomp") -> None:
    """Quit, asking first about each unsaved sequence, and then about the condition."""
    every = list(benches(app.desk).values())
    for bench in every:
        if not await settled(app, bench):
            return
    if await saving.settled(app):
        app.keeping(app.desk.drop_draft)
        for bench in every:
            app.keeping(partial(drop_draft, app.desk, bench))
        app.exit()


async def save(app: "Loadcomp", bench: Bench) -> bool:
    stored = bench.revision
    if stored is None:
        return await save_as(app, bench)
    if not bench.unsaved and bench.sequence.steps and stored.fingerprint == bench.ship.fingerprint:
        app.main.status.say(f"The sequence has not changed since revision {stored.number}.")
        return True
    if not (await saving.unlocked(app) and (verified := await _verified(app, bench))):
        return False
    try:
        _store(app, bench, verified, stored.name)
    except ConflictError as conflict:
        return await save_as(app, bench, str(conflict))
    return True


async def save_as(app: "Loadcomp", bench: Bench, note: str = "") -> bool:
    if not (await saving.unlocked(app) and (verified := await _verified(app, bench))):
        return False
    fields = [Field("name", "Name", bench.sequence.name)]
    form = Form("Save the sequence as", fields, lambda got: _store(app, bench, verified, got["name"]), note=note)
    return await app.push_screen_wait(form)


def _store(app: "Loadcomp", bench: Bench, verified: Verified, name: str) -> None:
    name, stored = tidy_name(name), bench.revision
    based_on = stored.number if stored and stored.name == name else None
    revision = save_verified(app.desk.store, verified, name, based_on=based_on)
    bench.stored_as(revision)
    app.main.status.say(f"Saved the sequence “{revision.name}”, revision {revision.number}.")
    app.keeping(lambda: keep_draft(app.desk, bench))
    app.main.show()


async def _verified(app: "Loadcomp", bench: Bench) -> Verified | None:
    """With every check made. None if the officer won't wait for that."""
    if bench.fault or not bench.sequence.steps:
        raise InputError(f"{bench.fault} Correct that first." if bench.fault else "The sequence has no steps yet.")
    if bench.complete:
        return bench.verified
    finished = partial(app.main.sequence_tab.checker.finished, bench)
    return await app.push_screen_wait(Wait("Checking the sequence", finished))


async def print_plan(app: "Loadcomp", bench: Bench) -> None:
    from loadcomp.report.sequence.document import loading_plan

    if verified := await _verified(app, bench):
        await saving.print_document(app, loading_plan(verified))


async def take_moment(app: "Loadcomp", bench: Bench) -> None:
    """As a new condition, so that saving it can't replace the one that was open. The end has the end's limits."""
    if not await saving.settled(app):
        return
    condition = bench.condition()._replace(name=f"{bench.sequence.name}, at {clock(bench.time_h)} h")
    if bench.timeline and not bench.fault and bench.time_h >= bench.timeline.total_h:
        condition = bench.timeline.final()
    session = Session(bench.ship, condition._replace(observed=None))
    session.mark_unsaved()
    await app.open(session)
    app.main.face_the_condition()
    app.main.status.say("That moment is now the condition. The sequence is as it was.")
