"""A check laid open, so that a surveyor can follow it with a calculator."""

from functools import partial
from typing import NamedTuple

from rich.console import Group, RenderableType
from rich.table import Table

from loadcomp.report import words
from loadcomp.rules.check import Check
from loadcomp.ship.model import Ship
from loadcomp.tui.lines import check_ink
from loadcomp.tui.themes import inked


class Remark(NamedTuple):
    text: str
    warning: bool


def workings(ship: Ship, entry: Check | Remark, theme: str) -> RenderableType:
    text = partial(inked, theme)

    def section(title: str, rows: list[tuple[str, str]]) -> list[RenderableType]:
        grid = Table.grid(padding=(0, 2), expand=True)
        grid.add_column(ratio=1)
        grid.add_column(justify="right", no_wrap=True)
        for label, value in rows:
            grid.add_row(text(label), text(value))
        return [text(""), text(title, "accent"), grid] if rows else []

    def prose(title: str, plain: str) -> list[RenderableType]:
        return [text(""), text(title, "accent"), text(plain)] if plain else []

    if isinstance(entry, Remark):
        return Group(text("! Warning", "bold near") if entry.warning else text("Note", "bold"), text(entry.text))
    value, limit = words.value_and_limit(ship, entry)
    margin = words.quantity(ship, entry.margin, entry.unit)
    steps = [(label, words.quantity(ship, figure, unit, more_decimals=1)) for label, figure, unit in entry.workings]
    return Group(
        text(entry.title, "bold"),
        text(f"{words.status(entry)}  {entry.reason or entry.where}", check_ink(entry)),
        *section("Result", [("Value", value), ("Limit", limit), ("Margin", margin)]),
        *prose("Formula", entry.formula),
        *section("Inputs and intermediate values", steps),
        *prose("Rule", f"{entry.rule}  ({entry.id})"),
    )
