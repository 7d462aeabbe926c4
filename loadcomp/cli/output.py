"""How commands print, and how they end. Users' text is never read as markup, nor sent as a terminal's codes."""

import json
import os
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from loadcomp.errors import InputError
from loadcomp.files.saving import printable

if TYPE_CHECKING:
    from rich.console import Console, RenderableType

    from loadcomp.report.paper import Block


def console(*, stderr: bool = False) -> "Console":
    from rich.console import Console

    return Console(markup=False, emoji=False, highlight=False, stderr=stderr)


def print_report(*parts: "RenderableType", least_width: int = 0) -> None:
    from loadcomp.report.terminal.parts import Printout

    screen = console()
    screen.width = max(screen.width, least_width)
    screen.print(Printout(*parts))


def say(*lines: str) -> None:
    print(printable("\n".join(lines)))


def warn(*notices: str) -> None:
    """On standard error, which leaves the JSON whole."""
    for notice in notices:
        print(printable(f"! {notice}"), file=sys.stderr)


def print_json(value: Any) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


def answer(as_json: bool, value: Any, *lines: str) -> None:
    """Print the value as JSON, or else the lines."""
    if as_json:
        print_json(value)
    else:
        say(*lines)


def print_blocks(blocks: Iterable["Block"], least_width: int = 0) -> None:
    from loadcomp.report.terminal.blocks import on_screen

    print_report(on_screen(blocks), least_width=least_width)


def print_table(headings: Sequence[str], rows: Sequence[Sequence[str]], figures: Sequence[int] = ()) -> None:
    from loadcomp.report.terminal.parts import table

    print_report(table(headings, rows, left=[i for i in range(len(headings)) if i not in figures]))


def say_written(as_json: bool, *paths: Path | None, remark: str = "") -> None:
    if (written := [str(path) for path in paths if path]) and not as_json:
        say(f"Wrote {' and '.join(written)}. {remark}".rstrip())


def refuse_to_replace(sources: Iterable[str | Path], *outputs: Path | None) -> None:
    """A report or a plan must not take the place of a file that it is made from."""
    existing = [path for path in outputs if path and os.path.isfile(path)]  # noqa: PTH113 - never raises
    for source in sources:
        for path in existing:
            if os.path.isfile(source) and path.samefile(source):  # noqa: PTH113
                raise InputError(f"{path}: the command reads this file, and would replace it. Give another name.")


def exit_unless(passed: bool) -> None:
    if not passed:
        raise typer.Exit(1)
