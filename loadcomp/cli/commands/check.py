"""loadcomp check"""

from typing import TYPE_CHECKING, Annotated

import typer

from loadcomp.cli.app import app
from loadcomp.cli.batch import Outputs, print_one, request, summarise, write
from loadcomp.cli.options import AsJson, Csv, Limits, Pdf, ShipOrFleet, Ships, Xlsx
from loadcomp.cli.output import exit_unless
from loadcomp.cli.progress import progress
from loadcomp.operations.library import sign_off_of
from loadcomp.operations.office.outcomes import condition_outcomes
from loadcomp.rules.result import Result

if TYPE_CHECKING:
    from rich.console import RenderableType


@app.command()
def check(
    ship_name: ShipOrFleet,
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="CONDITION...", help="Files, folders, wildcards, or stored or bundled names."),
    ] = None,
    limits: Limits = None,
    pdf: Pdf = None,
    xlsx: Xlsx = None,
    csv: Csv = None,
    ships: Ships = None,
    as_json: AsJson = False,
) -> None:
    """Check the strength and stability of loading conditions.

    One condition gives its full report. Several give a summary, worst first.
    """
    to = Outputs(as_json, csv, xlsx, pdf)
    asked = request("condition", ship_name, names, ships, to)
    if not asked.single:
        from loadcomp.report.office.summary import condition_line

        summarise(asked, condition_outcomes(asked.jobs, limits), condition_line, to)
        return

    with progress("Damage cases") as show:
        outcome = next(condition_outcomes(asked.jobs, limits, show))
    result = print_one(outcome, _text, to)
    if to.has_files:
        _write(result, outcome.job.source, to)
    exit_unless(result.verdict == "pass")


def _text(result: Result, width: int) -> "RenderableType":
    from loadcomp.report.condition.text import text_report  # which --json need not wait for

    return text_report(result, width)


def _write(result: Result, source: str, to: Outputs) -> None:
    from loadcomp.report.condition.document import condition_report
    from loadcomp.report.office.summary import condition_line

    sign_off = sign_off_of(result, source)
    remark = f"Signed off by {sign_off.by}." if sign_off else "Not signed off."
    write(to, lambda: condition_report(result, sign_off), [condition_line(result, source)], remark)
