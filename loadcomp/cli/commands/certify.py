"""loadcomp certify"""

from pathlib import Path
from typing import Annotated, Literal

import typer

from loadcomp.cli.app import app
from loadcomp.cli.options import AsJson, ShipName
from loadcomp.cli.output import exit_unless, print_blocks, print_json, say_written, warn
from loadcomp.cli.storage import opened
from loadcomp.operations.lookup import find_ship
from loadcomp.ship.model import Ship
from loadcomp.store import StoreError, store_exists


@app.command()
def certify(
    ship_name: ShipName,
    folder: Annotated[
        Path | None, typer.Argument(metavar="[TESTS_FOLDER]", help="Default: her own test conditions.")
    ] = None,
    tolerances: Annotated[
        Literal["l5", "abs"],
        typer.Option(case_sensitive=False, help="l5: the greater of two values. abs: the length is a cap."),
    ] = "l5",
    pdf: Annotated[Path | None, typer.Option("--pdf", metavar="FILE", help="Write the report to sign.")] = None,
    history: Annotated[bool, typer.Option("--history", help="List her earlier runs, and run nothing.")] = False,
    as_json: AsJson = False,
) -> None:
    """Run a ship's test conditions against their expected values, and keep the record."""
    from loadcomp.report.paper import save_pdf
    from loadcomp.report.ship.certificate import certificate_report
    from loadcomp.survey import certify as survey

    ship = find_ship(ship_name)
    if history:
        _print_history(ship, as_json)
        return
    certificate = survey.certify(ship, folder, tolerances)
    report, recorded = certificate_report(certificate), True
    try:
        with opened() as store:
            survey.keep(store, certificate)
    except StoreError as error:  # The result stands without its record.
        recorded = False
        warn(f"This run was not recorded. {error}")
    if as_json:
        print_json(certificate.to_dict() | {"recorded": recorded})
    else:
        print_blocks(report.blocks)
    if pdf:
        save_pdf(report, pdf)
        say_written(as_json, pdf)
    exit_unless(certificate.verdict == "pass")


def _print_history(ship: Ship, as_json: bool) -> None:
    from loadcomp.report.ship.certificate import record_of_runs

    runs = []
    if store_exists():
        with opened() as store:
            runs = store.certifications.history(ship.name)
    if as_json:
        print_json([run.report for run in runs])
    else:
        print_blocks([record_of_runs(ship, runs)])
