"""loadcomp margins"""

from loadcomp.cli.app import app
from loadcomp.cli.options import AsJson, ConditionName, ShipName
from loadcomp.cli.output import exit_unless, print_blocks, print_json
from loadcomp.operations.lookup import find_condition, find_ship


@app.command()
def margins(ship_name: ShipName, name: ConditionName, as_json: AsJson = False) -> None:
    """Show how far KG, and each hold and tank, may be out before the first limit."""
    from loadcomp.operations.margins import margins_of
    from loadcomp.report.aids.margins import margins_blocks

    ship = find_ship(ship_name)
    condition = find_condition(ship, name)
    found = margins_of(ship, condition)
    if as_json:
        print_json(found.to_dict())
    else:
        print_blocks(margins_blocks(ship, condition, found))
    exit_unless(found.verdict == "pass")
