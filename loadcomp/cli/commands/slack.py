"""loadcomp slack-ballast"""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from loadcomp.cli.app import app
from loadcomp.cli.options import AsJson, ConditionName, ShipName, listed
from loadcomp.cli.output import exit_unless, print_json, print_report
from loadcomp.cli.progress import tracked
from loadcomp.operations.lookup import find_condition, find_ship

if TYPE_CHECKING:
    from loadcomp.operations.slack import Combination


@app.command()
def slack_ballast(
    ship_name: ShipName,
    name: ConditionName,
    tanks: Annotated[str, typer.Option(metavar="ID,ID", help="These ballast tanks, in place of the slack ones.")] = "",
    as_json: AsJson = False,
) -> None:
    """Check strength with each partly filled ballast tank empty, as planned and full."""
    from loadcomp.operations.slack import try_slack_tanks
    from loadcomp.report.aids.slack import slack_report

    ship = find_ship(ship_name)
    condition = find_condition(ship, name)
    found = try_slack_tanks(ship, condition, listed([tanks]), lambda batches: tracked("Trying", batches, len(batches)))
    if as_json:
        worst = {key: _as_dict(each) for key, each in found.worst.items()}
        print_json(vars(found) | {"planned": _as_dict(found.planned), "worst": worst})
    else:
        print_report(slack_report(ship, condition, found))
    exit_unless(found.verdict == "pass")


def _as_dict(combination: "Combination") -> dict[str, Any]:
    return {"fill_percent": combination.fill_percent, "checks": [check.to_dict() for check in combination.checks]}
