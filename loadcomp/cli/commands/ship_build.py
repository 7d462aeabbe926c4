"""loadcomp ship build"""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

from loadcomp.cli.app import ship
from loadcomp.cli.options import AsJson, ShipName
from loadcomp.cli.output import print_json, say
from loadcomp.cli.progress import tracked
from loadcomp.operations.lookup import find_ship


@ship.command()
def build(
    ship_name: ShipName,
    out: Annotated[Path | None, typer.Option(metavar="FOLDER", help="In place of the ship's own.")] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace tables that are already there.")] = False,
    limit_curve: Annotated[
        bool, typer.Option("--limit-curve", help="Write max_kg.csv too, from her damage cases. It takes minutes.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Write a ship's booklet tables from her hull geometry."""
    from loadcomp.operations.building import booklet

    vessel = find_ship(ship_name)
    folder = out or vessel.folder
    rows = booklet.build(vessel, folder, force, lambda steps: tracked("Building", steps, len(steps)), limit_curve)
    notes = booklet.notes(vessel)
    if as_json:
        files = [{"file": file, "rows": count} for file, count in rows.items()]
        print_json({"ship": vessel.name, "folder": str(folder), "files": files, "notes": notes})
    else:
        say(f"Wrote {len(rows)} tables of {vessel.name} in {folder}", *_listing(rows), *notes)


def _listing(rows: dict[str, int]) -> Iterable[str]:
    """A line for each table, and one for each folder of them."""
    totals: dict[str, int] = {}
    for file, count in rows.items():
        name = "".join(file.partition("/")[:2])
        totals[name] = totals.get(name, 0) + count
    return (f"  {name:22}{count:7,} rows" for name, count in totals.items())
