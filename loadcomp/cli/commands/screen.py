"""loadcomp [SHIP [CONDITION]]"""

from typing import Annotated

import typer

from loadcomp.cli.app import app
from loadcomp.cli.options import AsJson
from loadcomp.cli.output import console, exit_unless, print_json, print_report, warn
from loadcomp.cli.storage import opened
from loadcomp.cli.streams import at_a_terminal
from loadcomp.operations.lookup import find_ship
from loadcomp.rules.result import Result
from loadcomp.store import store_exists

SHOWN_FIRST = "bulk-carrier"


@app.command()
def screen(
    ship_name: Annotated[str | None, typer.Argument(metavar="[SHIP]", help="Default: the last one opened.")] = None,
    name: Annotated[str | None, typer.Argument(metavar="[CONDITION]", help="Default: her last one.")] = None,
    as_json: AsJson = False,
) -> None:
    """Open the officer's screen. With no terminal, print the report. The word `screen` may be left out."""
    if as_json or not at_a_terminal():
        result = _result(ship_name, name)
        if as_json:
            print_json(result.to_dict())
        else:
            from loadcomp.report.condition.text import text_report

            print_report(text_report(result, console().width))
        exit_unless(result.verdict == "pass")
        return

    from loadcomp.store import Store
    from loadcomp.tui.app import Loadcomp
    from loadcomp.tui.desk import Desk

    named = find_ship(ship_name) if ship_name else None
    with Store() as store:
        desk = Desk(store)
        ship = named or desk.last_ship()
        instrument = Loadcomp(desk, desk.open(ship, name) if ship else None)
        instrument.run()
    warn(*store.notices)
    if instrument.fault:
        raise instrument.fault


def _result(ship_name: str | None, name: str | None) -> Result:
    """What the screen would open at. Where there is no store, none is created."""
    from loadcomp.tui.desk import Desk, file_session, first_session

    if name or not store_exists():
        ship = find_ship(ship_name or SHOWN_FIRST)
        return (file_session(ship, name) if name else first_session(ship)).result
    with opened() as store:
        desk = Desk(store)
        return desk.open(find_ship(ship_name) if ship_name else desk.last_ship() or find_ship(SHOWN_FIRST)).result
