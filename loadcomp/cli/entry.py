"""Runs a command, and turns whatever goes wrong into a message and an exit status."""

import gc
import importlib
import os
import pkgutil
import sys
import traceback
from collections.abc import Sequence
from contextlib import suppress
from functools import cache

from loadcomp.cli import commands, streams
from loadcomp.cli.app import app
from loadcomp.cli.helping import Command, Group
from loadcomp.errors import InputError
from loadcomp.home import user_folder

REFUSED, FAULT = 2, 3


def main(arguments: Sequence[str] | None = None) -> None:
    """Always ends in SystemExit."""
    streams.use_utf8()
    try:
        _import_commands()
        _run(sys.argv[1:] if arguments is None else arguments)
    except InputError as refusal:
        _stop(str(refusal), REFUSED)
    except OSError as error:
        remedy = " Check the path and your rights to it." if error.filename else ""
        _stop(f"{error.filename or 'loadcomp'}: {error.strerror or error}.{remedy}", REFUSED)
    except Exception as error:
        _stop(f"loadcomp met a fault of its own, and gives no result: {error!r}.{_logged()}", FAULT)


@cache
def _import_commands() -> None:
    # The arrays are small, so threads only cost time to start. No plug-in has a say in validation.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # What is imported lives to the end. Searching it for garbage would take a sixth of a short command.
    gc.disable()
    try:
        for module in pkgutil.iter_modules(commands.__path__):
            importlib.import_module(f"{commands.__name__}.{module.name}")
    finally:
        gc.freeze()
        gc.enable()
    for group in (app, *(each.typer_instance for each in app.registered_groups if each.typer_instance)):
        group.info.cls = Group
        for command in group.registered_commands:
            command.cls = Command


def _run(arguments: Sequence[str]) -> None:
    from loadcomp.cli.arguments import store_chosen, with_command

    with store_chosen(arguments) as others:
        words = with_command(others)
        if words[0] != "monitor":  # which has no end of its own, and stops when its reader does
            streams.outlast_readers()
        app(words, prog_name="loadcomp")


def _logged() -> str:
    path = user_folder() / "fault.txt"
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(traceback.format_exc(), encoding="utf-8")
        return f" The details are in {path}."
    return ""


def _stop(message: str, status: int) -> None:
    from loadcomp.files.saving import printable

    print(printable(message), file=sys.stderr)
    sys.exit(status)
