"""What is settled before a command's own arguments are read: which store, and which command."""

import difflib
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import typer

from loadcomp.cli.app import app
from loadcomp.cli.output import warn
from loadcomp.errors import InputError
from loadcomp.operations.lookup import known_ships, ship_folder
from loadcomp.store.location import VARIABLE, locate, store_exists


def command_names(group: typer.Typer = app) -> Iterator[str]:
    """Such as "check" and "ship audit"."""
    for each in group.registered_commands:
        if each.callback:
            yield each.name or each.callback.__name__.replace("_", "-")
    for inner in group.registered_groups:
        if inner.typer_instance:
            yield from (f"{inner.name} {name}" for name in command_names(inner.typer_instance))


@contextmanager
def store_chosen(arguments: Sequence[str]) -> Iterator[list[str]]:
    """Gives the arguments without --db. It stands in for LOADCOMP_DB, so that a command can't read two stores."""
    others, db = _without_db(arguments)
    before = os.environ.get(VARIABLE)
    if db is None:
        yield others
        return
    if not store_exists(db):
        warn(f"{locate(db).label}: this store does not exist yet.")
    os.environ[VARIABLE] = db
    try:
        yield others
    finally:
        del os.environ[VARIABLE]
        if before is not None:
            os.environ[VARIABLE] = before


def with_command(arguments: list[str]) -> list[str]:
    """A ship's name in place of a command opens the screen."""
    first, *rest = arguments or ["screen"]
    names = list(command_names())
    known = {name.split()[0] for name in names}
    if first in ("help", "/?"):
        return [*rest, "--help"]
    if first in (*known, "--help", "-h", "--version"):
        return [first, *rest]
    if not first.startswith("-") and not _is_ship(first):
        raise InputError(_unknown(first, [*known, *names]))
    if len(rest) > 1 and rest[0] in known and not rest[1].startswith("-"):
        raise InputError(f"The command comes before the ship: `loadcomp {rest[0]} --help` shows how.")
    return ["screen", *arguments]


def _without_db(arguments: Sequence[str]) -> tuple[list[str], str | None]:
    others, db, coming = [], None, iter(arguments)
    for word in coming:
        if word == "--":
            others += [word, *coming]
        elif word == "--db" or word.startswith("--db="):
            db = next(coming, "") if word == "--db" else word.removeprefix("--db=")
            if not db.strip() or db.startswith("--"):
                raise InputError("--db names no store. Give a SQLite file or a PostgreSQL URL after it.")
        else:
            others.append(word)
    return others, db


def _is_ship(name: str) -> bool:
    try:
        ship_folder(name)
    except InputError:
        return False
    return True


def _unknown(word: str, commands: Sequence[str]) -> str:
    ships, typed = list(known_ships()), word.lower()
    meant = [name for name in commands if name.replace(" ", "-") == typed][:1]
    meant = meant or [name for name in commands if name.endswith(f" {typed}")]
    if meant := meant or difflib.get_close_matches(typed, [*commands, *ships], n=1, cutoff=0.7):
        choices = " or ".join(f"`loadcomp {name}`" for name in meant)
        return f"{word}: this is neither a command nor a ship. Did you mean {choices}?"
    return (
        f"{word}: there is no such ship or command. `loadcomp --help` lists the commands. "
        f"A ship is a folder with a ship.toml, or one of: {', '.join(ships)}."
    )
