"""loadcomp log"""

from dataclasses import asdict
from typing import Annotated

import typer

from loadcomp.cli.app import app
from loadcomp.cli.options import AsJson
from loadcomp.cli.output import answer, exit_unless, print_json, print_table, say
from loadcomp.cli.storage import opened
from loadcomp.errors import InputError
from loadcomp.operations.lookup import find_ship
from loadcomp.store import Entry
from loadcomp.store.location import require_store

group = typer.Typer(help="Read and verify the log of saves, sign-offs, alarms and tests.", no_args_is_help=True)
app.add_typer(group, name="log")


@group.command()
def show(
    last: Annotated[int, typer.Option(metavar="N", min=1, max=10**9, help="How many entries.")] = 50,
    everything: Annotated[bool, typer.Option("--all", help="Every entry.")] = False,
    ship: Annotated[
        str | None, typer.Option("--ship", metavar="SHIP", help="Only this ship's: her folder or her name.")
    ] = None,
    event: Annotated[
        str | None, typer.Option("--event", metavar="EVENT", help="Only this event, such as saved or signed-off.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show the latest entries, oldest first."""
    with opened() as store:
        entries = store.log.entries(ship=ship and _name_of(ship), event=event, last=None if everything else last)
    if as_json:
        print_json([asdict(entry) | {"at": entry.at.isoformat()} for entry in entries])
    elif entries:
        rows = [[str(each.number), f"{each.at:%Y-%m-%d %H:%M}", each.event, _what(each)] for each in entries]
        print_table(["No", "Time, UTC", "Event", "What"], rows, figures=[0])
    else:
        say("The log has no such entries." if ship or event else "The log is empty.")


@group.command()
def verify(as_json: AsJson = False) -> None:
    """Verify the log, and the records that it vouches for."""
    require_store()
    with opened() as store:
        last = next(iter(store.log.entries(last=1)), None)
        problems = store.log.verify()
    sound = ["✔ The log is unbroken, and every record matches it."]
    sound.append(f"Last entry: {last.number}, hash {last.hash}" if last else "It has no entries yet.")
    value = {
        "ok": not problems,
        "problems": problems,
        "entries": last.number if last else 0,
        "hash": last and last.hash,
    }
    answer(as_json, value, *([f"✖ {each}" for each in problems] or sound))
    exit_unless(not problems)


def _name_of(ship: str) -> str:
    """The log outlives a ship's folder, so what names no folder is taken for her name."""
    try:
        return find_ship(ship).name
    except InputError:
        return ship


def _detail(key: str, value: object) -> str:
    if value in ("", None) or (key, value) == ("kind", "condition"):
        return ""
    name = key.replace("_", " ")
    if isinstance(value, bool):
        return name if value else f"NOT {name}"
    return str(value) if key in ("note", "notice", "problem", "verdict") else f"{name} {value}"


def _what(entry: Entry) -> str:
    details = ", ".join(filter(None, (_detail(key, value) for key, value in entry.detail.items())))
    return " · ".join(filter(None, [entry.ship, entry.subject, details]))
