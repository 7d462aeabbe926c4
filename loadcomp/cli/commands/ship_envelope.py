"""loadcomp ship envelope"""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from loadcomp.cli.app import ship
from loadcomp.cli.options import AsJson, ShipName
from loadcomp.cli.output import print_json, print_report, say_written
from loadcomp.operations.lookup import find_ship

if TYPE_CHECKING:
    from rich.console import RenderableType

    from loadcomp.operations.building.envelope import Derivation, Section
    from loadcomp.ship.model import Ship

_TABLES = {
    "shear": {"shear_min_kn": "Negative", "shear_max_kn": "Positive"},
    "bending": {"sagging_knm": "Sagging", "hogging_knm": "Hogging"},
    "torsion": {"torsion_knm": "Either way"},
}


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
    print_report(*_report(derivation))
    say_written(as_json, out)


def _report(derivation: "Derivation") -> "Iterator[RenderableType]":
    from rich.text import Text

    from loadcomp.report.words import NOT_APPROVED

    vessel, rule = derivation.ship, derivation.rule_ship
    yield Text.assemble((f"{vessel.name}  ·  limits from her scantlings", "bold"), (f"  {vessel.marking}", "yellow"))
    yield f"Rule length {rule.length_m:.2f} m, Cb {rule.cb:.3f}, wave coefficient {rule.wave_coefficient:.3f}"
    for limits, sections in groupby(derivation.sections, lambda section: section.limits):
        yield from _tables(vessel, limits, list(sections))
    yield ""
    yield from (Text(f"! {note}", "yellow") for note in derivation.notes)
    yield "Checks use the approved limits in limits.csv, never the derived ones."
    yield Text(NOT_APPROVED, "dim")


def _tables(vessel: "Ship", limits: str, sections: "list[Section]") -> "Iterator[RenderableType]":
    from loadcomp.report.text import table, title
    from loadcomp.report.words import shown

    def cells(section: "Section", name: str) -> tuple[str, str]:
        derived, approved = (shown(vessel, name, loads[name], 0) for loads in (section.derived, section.approved))
        return derived, f"! {approved}" if section.above_derived(name) else approved

    for load, columns in _TABLES.items():
        if any(sections[0].derived[name] is not None for name in columns):
            unit = vessel.axes.force_unit if load == "shear" else vessel.axes.moment_unit
            headings = [f"{side}\n{source}" for side in columns.values() for source in ("derived", "approved")]
            rows = [
                [each.frame or "", shown(vessel, "x_m", each.x_m), *(c for name in columns for c in cells(each, name))]
                for each in sections
            ]
            yield title(f"{limits.capitalize()} limits of {load}", unit)
            yield table(["Frame", "x, m", *headings], rows)
