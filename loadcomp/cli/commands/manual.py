"""loadcomp manual"""

from pathlib import Path
from typing import Annotated

import typer

from loadcomp.cli.app import app
from loadcomp.cli.options import AsJson, ShipName
from loadcomp.cli.output import exit_unless, print_json, say
from loadcomp.operations.lookup import find_ship


@app.command()
def manual(
    ship_name: ShipName,
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="CONDITION...", help="Conditions, sequence files or folders. Default: all hers."),
    ] = None,
    pdf: Annotated[Path | None, typer.Option("--pdf", metavar="FILE", help="Default: named after the ship.")] = None,
    as_json: AsJson = False,
) -> None:
    """Print a ship's loading manual as PDF, from her data, conditions and sequences."""
    from loadcomp.files.saving import file_name
    from loadcomp.operations.manual import her_own, named
    from loadcomp.operations.sequences import verify
    from loadcomp.report.paper import save_pdf
    from loadcomp.report.ship.manual import loading_manual
    from loadcomp.rules.result import check

    ship = find_ship(ship_name)
    conditions, sequences = named(ship, names) if names else her_own(ship)
    results = [check(ship, condition) for condition in conditions]
    verified = [verify(ship, sequence, with_margins=False) for sequence in sequences]
    path = pdf or file_name(f"{ship.name} loading manual", ".pdf")
    save_pdf(loading_manual(ship, results, verified), path)

    passing = {
        "conditions": [result.condition for result in results if result.verdict == "pass"],
        "sequences": [each.timeline.sequence.name for each in verified if each.verdict == "pass"],
    }
    left_out = [result.condition for result in results if result.verdict != "pass"]
    left_out += [each.timeline.sequence.name for each in verified if each.verdict != "pass"]
    if as_json:
        print_json({"file": str(path), **passing, "left_out": left_out})
    else:
        say(f"Wrote {path}. " + ", ".join(f"{kind}: {len(each)}" for kind, each in passing.items()).capitalize() + ".")
        if left_out:
            say(f"These do not pass, and are listed as not to be used: {'; '.join(left_out)}.")
    exit_unless(not (names and left_out))
