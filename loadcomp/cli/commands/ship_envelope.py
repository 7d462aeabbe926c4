"""loadcomp ship envelope"""

from pathlib import Path
from typing import Annotated

import typer

from loadcomp.cli.app import ship
from loadcomp.cli.options import AsJson, ShipName
from loadcomp.cli.output import print_json, print_report, say_written
from loadcomp.operations.lookup import find_ship


@ship.command()
def envelope(
    ship_name: ShipName,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="A new file, in the format of limits.csv.")] = None,
    rule_length: Annotated[float | None, typer.Option(metavar="M", help="Default: the LBP.")] = None,
    block_coefficient: Annotated[
        float | None, typer.Option(metavar="CB", help="Default: at the summer draught.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Derive shear and bending limits from scantlings.csv, and show them beside the approved ones."""
    from loadcomp.operations.building.envelope import derive, write_limits
    from loadcomp.report.ship.envelope import envelope_report

    derivation = derive(find_ship(ship_name), rule_length, block_coefficient)
    if out:
        write_limits(derivation, out)
    if as_json:
        rule = derivation.rule_ship
        figures = {
            "rule_length_m": rule.length_m,
            "block_coefficient": rule.cb,
            "wave_coefficient": rule.wave_coefficient,
        }
        sections = [section._asdict() for section in derivation.sections]
        print_json({**figures, "sections": sections, "notes": derivation.notes})
        return
    print_report(*envelope_report(derivation))
    say_written(as_json, out)
