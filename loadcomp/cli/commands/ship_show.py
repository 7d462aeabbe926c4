"""loadcomp ship list, loadcomp ship show"""

from typing import Annotated, Any

import typer

from loadcomp.cli.app import ship
from loadcomp.cli.options import AsJson, ShipName
from loadcomp.cli.output import print_blocks, print_json
from loadcomp.errors import InputError
from loadcomp.operations.lookup import bundled_files, find_ship, known_ships
from loadcomp.ship.model import Ship


@ship.command("list")
def list_(as_json: AsJson = False) -> None:
    """List the ships that can be named without a path."""
    entries = []
    for key, folder in known_ships().items():
        try:
            entries.append({"id": key, **_summary(find_ship(folder))})
        except InputError as refusal:
            entries.append({"id": key, "folder": str(folder), "refused": str(refusal)})
    if as_json:
        print_json(entries)
    else:
        from loadcomp.report.paper import Number, Table

        rows = [[e["id"], e.get("name", ""), Number(e.get("lbp_m"), 1), e.get("marking", "✖ refused")] for e in entries]
        print_blocks([Table(["SHIP", "Name", "LBP, m", "Data"], rows)])
    if refusals := [entry["refused"] for entry in entries if "refused" in entry]:
        raise InputError("\n".join(refusals))


@ship.command()
def show(
    ship_name: ShipName,
    table: Annotated[
        str | None, typer.Option(metavar="NAME", help="Print a table, a section, or a compartment's capacities.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show a ship's particulars, compartments, tables and checks."""
    from loadcomp.operations import inventory
    from loadcomp.report import words
    from loadcomp.report.paper import Block, Heading, Paragraph
    from loadcomp.report.ship import facts as ship_facts

    vessel = find_ship(ship_name)
    name, rows = inventory.table_rows(vessel, table) if table is not None else ("", [])
    if as_json:
        print_json({"ship": vessel.name, "table": name, "rows": rows} if name else _everything(vessel))
        return
    blocks: list[Block] = [Heading(f"{vessel.name}  ·  {name}" if name else vessel.name, vessel.marking)]
    if name:
        blocks += [Paragraph(words.conventions(vessel), "small"), ship_facts.data_table(vessel, rows)]
    else:
        parts = ship_facts.particulars, ship_facts.compartments, ship_facts.tables, ship_facts.checks
        blocks += [block for part in parts for block in part(vessel)]
        for kind in ("conditions", "sequences"):
            if names := bundled_files(vessel, kind):
                blocks += [Heading(f"Bundled {kind}"), Paragraph(", ".join(names))]
    print_blocks(blocks, least_width=250 if name else 0)  # a wide table runs on, so that no figure is cut short


def _summary(vessel: Ship) -> dict[str, Any]:
    return {
        "name": vessel.name,
        "type": vessel.particulars.type,
        "lbp_m": vessel.particulars.lbp_m,
        "marking": vessel.marking,
        "fingerprint": vessel.fingerprint,
        "folder": str(vessel.folder),
    }


def _everything(vessel: Ship) -> dict[str, Any]:
    from loadcomp.operations import inventory

    held, notes = inventory.held_to(vessel)
    keys = "id", "name", "kind", "x_aft_m", "x_fwd_m", "volume_m3"
    return _summary(vessel) | {
        "particulars": vessel.particulars.model_dump(mode="json"),
        "compartments": [{key: getattr(each, key) for key in keys} for each in vessel.compartments],
        "tables": inventory.table_sources(vessel),
        "criteria": sorted(vessel.criteria),
        "checks": [each._asdict() for each in held],
        "notes": notes,
    }
