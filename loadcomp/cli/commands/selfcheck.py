"""loadcomp self-check"""

from typing import Annotated

import typer

from loadcomp.cli.app import app
from loadcomp.cli.options import AsJson
from loadcomp.cli.output import exit_unless, print_blocks, print_json
from loadcomp.version import __version__


@app.command("self-check")
def self_check(
    ships: Annotated[
        list[str] | None, typer.Argument(metavar="[SHIP]...", help="Besides the installed and bundled ships.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Check the program's files and arithmetic, the ships' seals, the database and the log."""
    from loadcomp.report.ship.certificate import self_check_blocks
    from loadcomp.survey import selfcheck

    items = selfcheck.self_check(ships or ())
    verdict = selfcheck.verdict_of(items)
    if as_json:
        print_json({"verdict": verdict, "version": __version__, "checks": [item._asdict() for item in items]})
    else:
        print_blocks(self_check_blocks(items))
    exit_unless(verdict == "pass")
