"""loadcomp ship audit"""

from loadcomp.cli.app import ship
from loadcomp.cli.options import AsJson, ShipName
from loadcomp.cli.output import exit_unless, print_json, print_report
from loadcomp.operations.lookup import ship_folder


@ship.command("audit")
def audit_ship(ship_name: ShipName, as_json: AsJson = False) -> None:
    """Find mistakes in a ship's tables, by physics. Errors exit 1."""
    from loadcomp.report.ship.audit import audit_report
    from loadcomp.survey.audit import audit

    found = audit(ship_folder(ship_name))
    if as_json:
        print_json(found.to_dict())
    else:
        print_report(audit_report(found))
    exit_unless(not found.errors)
