"""loadcomp damage"""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from loadcomp.cli.app import app
from loadcomp.cli.options import AsJson, ConditionName, Pdf, ShipName, listed
from loadcomp.cli.output import console, exit_unless, print_json, print_report, say_written
from loadcomp.cli.progress import progress
from loadcomp.errors import InputError
from loadcomp.loading.condition import Condition
from loadcomp.operations.lookup import find_condition, find_ship
from loadcomp.ship.model import Ship

if TYPE_CHECKING:
    from loadcomp.operations.damage.flood import Flooded

Several = list[str] | None


@app.command()
def damage(
    ship_name: ShipName,
    condition_name: ConditionName,
    flood: Annotated[Several, typer.Option(metavar="ID,ID", help="The compartments that are open to the sea.")] = None,
    case: Annotated[str | None, typer.Option(metavar="NAME", help="Flood one of her own cases, in full.")] = None,
    permeability: Annotated[Several, typer.Option(metavar="ID=0.7", help="In place of a space's usual one.")] = None,
    open_door: Annotated[Several, typer.Option(metavar="NAME", help="A watertight door that stands open.")] = None,
    wind: Annotated[float, typer.Option(metavar="PA", help="Wind pressure. 120 is SOLAS's: about Beaufort 6.")] = 0.0,
    wind_from: Annotated[
        Literal["port", "starboard"] | None, typer.Option(case_sensitive=False, help="Default: her high side.")
    ] = None,
    moment: Annotated[float, typer.Option(metavar="TM", help="Any other heeling moment, + to starboard.")] = 0.0,
    move: Annotated[Several, typer.Option(metavar="ID=TONNES", help="Try pumping in (+) or out (−).")] = None,
    everything: Annotated[bool, typer.Option("--all", help="List every case, or every opening.")] = False,
    pdf: Pdf = None,
    as_json: AsJson = False,
) -> None:
    """Check damage stability: the ship's own cases, or with --flood a real casualty.

    The condition is never changed.
    """
    ship = find_ship(ship_name)
    condition = find_condition(ship, condition_name)
    if flood is None and case is None:
        if permeability or open_door or wind or wind_from or moment or move:
            raise InputError("Her own cases are run as the rules set them. Give --flood or --case with these options.")
        return _own_cases(ship, condition, everything, pdf, as_json)

    from loadcomp.flooding.casualty import Casualty
    from loadcomp.operations.damage import flood as damage_flood

    if wind_from and not wind:
        raise InputError("--wind-from has no wind to direct. Give --wind with a pressure, such as 120.")
    breached = *listed(flood), *_of_case(ship, case)
    if not breached:
        raise InputError("--flood names no compartment. Give their ids, as in --flood WB3P,WB4P.")
    permeabilities = _figures("--permeability", permeability)
    casualty = Casualty(breached, permeabilities, tuple(open_door or ()), wind, wind_from, moment)
    return _casualty(damage_flood.flood(ship, condition, casualty), _figures("--move", move), everything, pdf, as_json)


def _own_cases(ship: Ship, condition: Condition, everything: bool, pdf: Path | None, as_json: bool) -> None:
    from loadcomp.operations.damage.cases import check_cases

    with progress("Damage cases") as show:
        found = check_cases(ship, condition, show)
    if as_json:
        print_json(found.to_dict())
    else:
        from loadcomp.report.damage.text import cases_text

        print_report(cases_text(found, everything))
    if pdf:
        from loadcomp.report.damage.cases import cases_report
        from loadcomp.report.paper import save_pdf

        save_pdf(cases_report(found), pdf)
        say_written(as_json, pdf)
    exit_unless(found.verdict == "pass")


def _casualty(
    flooded: "Flooded", changes_t: dict[str, float], everything: bool, pdf: Path | None, as_json: bool
) -> None:
    """The exit status is of the ship as she is, not as a move would leave her."""
    from loadcomp.operations.damage.flood import after_move

    move = (changes_t, after_move(flooded, changes_t)) if changes_t else None
    if as_json:
        print_json(flooded.to_dict() | {"after_move": move[1].to_dict() if move else None})
    else:
        from loadcomp.report.damage.text import flood_text

        print_report(flood_text(flooded, console().width, move, everything))
    if pdf:
        from loadcomp.report.damage.flood import flood_report
        from loadcomp.report.paper import save_pdf

        save_pdf(flood_report(flooded, move), pdf)
        say_written(as_json, pdf)
    exit_unless(flooded.result.verdict == "pass")


def _of_case(ship: Ship, name: str | None) -> tuple[str, ...]:
    if name is None:
        return ()
    for case in ship.damage.cases:
        if case.name.casefold() == name.strip().casefold():
            return case.compartments
    raise InputError(f"{name}: {ship.name} has no such damage case. `loadcomp damage --all` lists them.")


def _figures(option: str, given: Sequence[str] | None) -> dict[str, float]:
    figures: dict[str, float] = {}
    for item in listed(given):
        name, _, text = (part.strip() for part in item.rpartition("="))
        if name.casefold() in map(str.casefold, figures):
            raise InputError(f"{option}: {name} is given twice. Keep one.")
        try:
            figures[name] = float(text if name else "")
        except ValueError:
            raise InputError(
                f"{option}: {item!r} is not an id, = and a figure. Write as in WB3P=0.5, with a decimal point and "
                "no thousands mark."
            ) from None
    return figures
