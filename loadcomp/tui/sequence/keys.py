"""The keys of the whole screen, as they apply while a sequence is in view."""

from collections.abc import Awaitable, Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from loadcomp.operations.sequences import Verified
from loadcomp.report.sequence import words as sequence_words
from loadcomp.tui.dialogs.page import Page
from loadcomp.tui.lines import printable
from loadcomp.tui.sequence import keeping, opening
from loadcomp.tui.sequence.bench import Bench
from loadcomp.tui.widgets.bar import Item
from loadcomp.tui.widgets.status import Key

if TYPE_CHECKING:
    from loadcomp.tui.sequence.tab import SequenceTab


def screen_keys(tab: "SequenceTab") -> Iterator[Key]:
    """One that has no `act` does what it does on any tab."""
    app, bench = tab.app, tab.bench

    def asking(work: Callable[..., Awaitable[object]], *arguments: object) -> Callable[[], None]:
        return partial(tab.ask, partial(work, *arguments))

    if bench is None:
        return
    yield Key("F1", "Help", names=("f1",))
    yield Key("F2", "Save", asking(keeping.save, app, bench), ("f2", "ctrl+s"))
    yield Key("F3", "Open", asking(opening.open_one, tab), ("f3", "ctrl+o"))
    yield Key("F4", "Settings", tab.switch_settings, ("f4",))
    yield Key("F5", "Print", asking(keeping.print_plan, app, bench), ("f5",))
    yield Key("F6", "Plan", asking(opening.plan_one, tab), ("f6",))
    yield Key("^Z", "Undo", lambda: tab.changed(bench, bench.undo()), ("ctrl+z",))
    yield Key("^P", "More", names=("ctrl+p",))
    yield Key("^Q", "Quit", names=("ctrl+q",))
    yield Key("^Y", "Redo", lambda: tab.changed(bench, bench.redo()), ("ctrl+y",))
    yield Key("F10", "Why", partial(_why, tab, bench), ("f10",))
    yield Key("^N", "New", asking(opening.switch, tab, partial(opening.begin, tab)), ("ctrl+n",))


def key_items(tab: "SequenceTab") -> list[Item]:
    def item(key: Key) -> Item:
        return Item(
            [(key.shown, "bold accent"), (f" {key.label}", "")], partial(tab.app.main.take_key, key.names[0], None)
        )

    return list(map(item, screen_keys(tab)))


def _why(tab: "SequenceTab", bench: Bench) -> None:
    tab.back()
    tab.go_to_worst()
    if bench.fault:
        tab.app.push_screen(Page("The sequence can't be carried out", printable(str(bench.fault))))
    elif bench.verified:
        lines = map(printable, _findings(bench.verified))
        tab.app.push_screen(Page("What was found in the sequence", "\n\n".join(lines)))


def _findings(found: Verified) -> Iterator[str]:
    yield from sequence_words.faults(found) or [
        f"Nearest its limit: {sequence_words.moment_in_words(found, found.worst)}"
    ]
    yield from (f"! {each}" for each in found.warnings)
    yield from (f"· {each}" for each in (sequence_words.settings(found), *found.notes[len(found.warnings) :]))
