"""Where a sequence comes from: unsaved work, the store, the examples, a file, or the present condition."""

import os
from collections.abc import Awaitable, Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from loadcomp.errors import InputError
from loadcomp.files.sequence import parse_sequence, read_sequence
from loadcomp.operations.lookup import bundled_files
from loadcomp.operations.sequences.library import find_sequence, sequence_of
from loadcomp.report import words
from loadcomp.store import Draft
from loadcomp.tui.dialogs.choose import Choice, Choose
from loadcomp.tui.dialogs.form import Field, Form
from loadcomp.tui.opening import standing_line, wanted_back
from loadcomp.tui.sequence import edits, keeping, planning
from loadcomp.tui.sequence.bench import Bench
from loadcomp.tui.sequence.page import TablePage
from loadcomp.tui.widgets.status import Key
from loadcomp.tui.widgets.table import Cell, Column, Row

if TYPE_CHECKING:
    from loadcomp.tui.sequence.tab import SequenceTab

Source = Callable[[], Awaitable[Bench | None]]


class Sources(TablePage):
    """What the tab shows while no sequence is open."""

    def __init__(self, tab: "SequenceTab") -> None:
        super().__init__(tab)
        self._choices: Sequence[Choice[Source]] = ()

    def table(self) -> tuple[Sequence[Column], Sequence[Row]]:
        try:
            self._choices = self._choices or list(_sources(self.tab))
        except InputError as refusal:
            return [Column("why", "", left=True)] * 2, [[Cell(f"✖ {refusal}", "fail")]]
        heading = "No sequence is open. The verdict above is the condition's."
        columns = [Column("name", heading, len(heading), len(heading), left=True), Column("what", "", left=True)]
        asides = (Cell(each.aside[0][0].strip(), each.aside[0][1]) if each.aside else Cell() for each in self._choices)
        return columns, [[Cell(each.label), aside] for each, aside in zip(self._choices, asides, strict=True)]

    def keys(self) -> Iterator[Key]:
        yield Key("↑↓ Enter", "choose")

    def open(self, row: int) -> None:
        if self._choices:
            self.tab.ask(partial(switch, self.tab, self._choices[row].value))


async def switch(tab: "SequenceTab", source: Source) -> None:
    if await keeping.settled(tab.app, tab.bench) and (bench := await source()):
        tab.put(bench)


async def open_one(tab: "SequenceTab") -> None:
    heading = f"Open a sequence of {tab.session.ship.name}"
    if source := await tab.app.push_screen_wait(Choose(heading, list(_sources(tab)))):
        await switch(tab, source)


async def plan_one(tab: "SequenceTab") -> None:
    note = f"It starts from the condition on the other tabs, “{tab.session.condition.name}”."
    if source := await tab.app.push_screen_wait(Choose("Plan", list(_plans(tab)), note=note)):
        await switch(tab, source)


async def history(tab: "SequenceTab") -> None:
    stored, sequences = tab.bench and tab.bench.revision, tab.app.desk.store.sequences
    if not (tab.bench and stored):
        raise InputError("No stored sequence is open, so there is no history. F2 on the Sequence tab saves one.")
    revisions = sequences.history(stored.ship, stored.name)[::-1]
    choices = [
        Choice(each, f"Revision {each.number}  {each.note}", standing_line(tab.bench.ship, each)) for each in revisions
    ]
    note = "The one you choose comes onto the screen as an edit. Nothing stored is lost."
    if chosen := await tab.app.push_screen_wait(Choose(f"History of the sequence “{stored.name}”", choices, note=note)):
        earlier = sequence_of(sequences.get(stored.ship, stored.name, chosen.number))
        tab.change(earlier._replace(name=stored.name, source=""), f"Went back to revision {chosen.number}")


def abandoned(tab: "SequenceTab") -> list[Draft]:
    drafts = tab.app.desk.store.drafts.abandoned()
    return [each for each in drafts if each.kind == "sequence" and each.ship == tab.session.ship.name]


def _sources(tab: "SequenceTab") -> Iterator[Choice[Source]]:
    ship, sequences = tab.session.ship, tab.app.desk.store.sequences

    async def stored(name: str) -> Bench:
        revision = sequences.get(ship.name, name)
        return Bench(ship, sequence_of(revision), revision)

    async def example(path: Path) -> Bench:
        return Bench(ship, read_sequence(path))

    for draft in abandoned(tab):
        aside = [("* unsaved work", "near"), (f"  {words.timestamp(draft.at)}", "faint")]
        yield Choice(partial(_recovered, tab, draft), f"Restore or discard “{draft.name}”…", aside)
    for each in sorted(sequences.latest(ship.name), key=lambda each: each.saved_at, reverse=True):
        yield Choice(partial(stored, each.name), each.name, standing_line(ship, each))
    yield Choice(partial(begin, tab), "New sequence, from the present condition…")
    yield from _plans(tab)
    for path in bundled_files(ship, "sequences").values():
        yield Choice(partial(example, path), read_sequence(path).name, [("example", "faint")])
    yield Choice(partial(_from_file, tab), "A sequence file, or a terminal's spreadsheet…")


def _plans(tab: "SequenceTab") -> Iterator[Choice[Source]]:
    yield Choice(partial(planning.cargo_work, tab), "Plan a loading or a discharge…")
    yield Choice(partial(planning.exchange, tab), "Plan a ballast exchange…")


async def _recovered(tab: "SequenceTab", draft: Draft) -> Bench | None:
    if not await wanted_back(tab.app, draft):
        if tab.bench is None:
            tab.turn_to(Sources)  # A discarded one leaves the list.
        return None
    desk, revision = tab.app.desk, None
    if draft.based_on is not None:
        with suppress(InputError):  # If what it began from is gone, it is saved as a new sequence.
            revision = desk.store.sequences.get(draft.ship, draft.name, draft.based_on)
    sequence = parse_sequence(draft.body, f"unsaved work on “{draft.name}”")
    bench = Bench(tab.session.ship, sequence, revision, kept=False)
    keeping.keep_draft(desk, bench)
    desk.store.drafts.discard(draft)
    return bench


async def begin(tab: "SequenceTab") -> Bench | None:
    session, made = tab.session, []

    def take(got: Mapping[str, str]) -> None:
        rates = {key: edits.number(got[key]) for key in ("cargo_rate_t_h", "ballast_rate_t_h")}
        settings = rates | {"name": got["name"].strip() or "New sequence"}
        made.append(Bench(session.ship, edits.begun_from(session.condition, settings), kept=False))
        planning.remember(tab, got)

    fields = [Field("name", "Name", "New sequence"), *planning.rate_fields(tab)]
    note = f"It starts from “{session.condition.name}”, in harbour, and ends under sea limits. F4 changes that."
    await tab.app.push_screen_wait(Form("New sequence", fields, take, note=note))
    return made[0] if made else None


async def _from_file(tab: "SequenceTab") -> Bench | None:
    ship, made = tab.session.ship, []

    def take(got: Mapping[str, str]) -> None:
        path = os.path.expanduser(got["path"].strip().strip('"'))  # noqa: PTH111 - never raises
        made.append(Bench(ship, find_sequence(ship, path, got["start"].strip() or None, tab.app.desk.store)))

    fields = [Field("path", "File"), Field("start", "Start condition (blank: its own)")]
    await tab.app.push_screen_wait(Form("Open a sequence", fields, take, note=f"A full path, or one from {Path.cwd()}"))
    return made[0] if made else None
