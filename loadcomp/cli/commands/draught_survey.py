"""loadcomp draught-survey, loadcomp observed"""

from pathlib import Path
from typing import Annotated

import typer

from loadcomp.cli.app import app
from loadcomp.cli.options import AsJson, ConditionName, Pdf, ShipName
from loadcomp.cli.output import exit_unless, print_blocks, print_json, say_written
from loadcomp.files.reading.validation import validated
from loadcomp.loading.condition import Observed
from loadcomp.operations.lookup import find_condition, find_ship

Draught = Annotated[float | None, typer.Option(metavar="M", help="The draught read at that mark.")]


@app.command()
def draught_survey(
    ship_name: ShipName,
    initial: Annotated[Path, typer.Argument(metavar="SURVEY", help="A file of readings.")],
    final: Annotated[Path | None, typer.Argument(metavar="[FINAL]", help="A later one, for the cargo figure.")] = None,
    pdf: Pdf = None,
    as_json: AsJson = False,
) -> None:
    """Find the displacement from six draughts, and the cargo between two surveys."""
    from loadcomp.operations.draught_survey import cargo_t, survey_from_file
    from loadcomp.report.aids.draught_survey import survey_blocks, survey_document
    from loadcomp.report.paper import Paragraph, save_pdf

    ship = find_ship(ship_name)
    surveys = [survey_from_file(ship, path) for path in (initial, final) if path]
    if as_json:
        loaded_t = cargo_t(*surveys) if final else None
        print_json({"ship": ship.name, "surveys": [each.to_dict() for each in surveys], "cargo_loaded_t": loaded_t})
    else:
        heading = Paragraph(f"{ship.name}  {ship.marking}".rstrip())
        print_blocks([heading, *survey_blocks(ship, surveys)])
    if pdf:
        save_pdf(survey_document(ship, surveys), pdf)
        say_written(as_json, pdf)


@app.command()
def observed(
    ship_name: ShipName,
    name: ConditionName,
    aft: Draught = None,
    mid: Draught = None,
    fwd: Draught = None,
    heel: Annotated[float | None, typer.Option(metavar="DEG", help="Positive to starboard.")] = None,
    as_json: AsJson = False,
) -> None:
    """Compare observed draughts and list with a condition, and find the unexplained weight.

    Readings given here take the place of the condition's own [observed].
    """
    from loadcomp.operations.observed import compare
    from loadcomp.report.aids.observed import comparison_blocks
    from loadcomp.report.paper import Paragraph

    ship = find_ship(ship_name)
    condition = find_condition(ship, name)
    given = zip(("draught_aft_m", "draught_mid_m", "draught_fwd_m", "heel_deg"), (aft, mid, fwd, heel), strict=True)
    if readings := {key: value for key, value in given if value is not None}:
        seen = validated(Observed, readings, "--aft, --mid, --fwd and --heel")
        condition = condition._replace(observed=seen)
    found = compare(ship, condition)
    if as_json:
        print_json(found.to_dict())
    else:
        heading = Paragraph(f"{ship.name}  ·  {condition.name}  {ship.marking}".rstrip(), "strong")
        print_blocks([heading, *comparison_blocks(ship, found)])
    exit_unless(found.agrees)
