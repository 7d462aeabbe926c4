"""Opening the store for a command, and asking for passwords."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import typer

from loadcomp.cli.output import warn
from loadcomp.store import PasswordError, Role

if TYPE_CHECKING:
    from loadcomp.store import Store


@contextmanager
def opened(db: str | None = None, role: Role | None = None) -> Iterator["Store"]:
    """The store, unlocked for a role if one is given. Its notices go to standard error."""
    from loadcomp.store import Store

    store = Store(db)
    warn(*store.notices)
    told = len(store.notices)
    try:
        if role and store.passwords.needed(role):
            store.passwords.unlock(role, ask_password(f"{role.capitalize()}'s password", "LOADCOMP_PASSWORD"))
        yield store
    finally:
        store.close()
        warn(*store.notices[told:])


def ask_password(prompt: str, variable: str, *, twice: bool = False) -> str:
    """From an environment variable, or else from the terminal."""
    if given := os.environ.get(variable):
        return given
    if not (sys.stdin and sys.stdin.isatty()):
        raise PasswordError(f"{prompt} is needed. Run this at a terminal, or set {variable}.")
    try:
        return str(typer.prompt(prompt, hide_input=True, confirmation_prompt=twice, err=True))
    except typer.Abort:
        raise PasswordError("\nNo password was given. Nothing was changed.") from None
