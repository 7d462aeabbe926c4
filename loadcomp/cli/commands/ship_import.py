"""loadcomp ship new, loadcomp ship import"""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from loadcomp.cli.app import ship
from loadcomp.cli.options import AsJson
from loadcomp.cli.output import print_json, say


@ship.command()
def new(
    path: Annotated[Path, typer.Argument(metavar="PATH", help="A new folder, or a new file ending in .xlsx.")],
    as_json: AsJson = False,
) -> None:
    """Write a commented template to fill in from a ship's booklets."""
    from loadcomp.files.ship.template import write_template

    write_template(path)
    if as_json:
        print_json({"path": str(path)})
        return
    command = f'audit "{path}"' if path.is_dir() else f'import "{path}" FOLDER'
    say(f"Wrote {path}. Fill it in, and leave empty what she doesn't have.\nThen run: loadcomp ship {command}")


@ship.command("import")
def import_(
    workbook: Annotated[Path, typer.Argument(metavar="WORKBOOK", help="A filled .xlsx template.")],
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="The ship's folder, which must be new.")],
    as_json: AsJson = False,
) -> None:
    """Make a ship's folder from a workbook. Nothing is written unless the ship loads."""
    from loadcomp.files.ship.importing import import_ship

    imported = import_ship(workbook, folder)
    if as_json:
        print_json({"folder": str(folder), **asdict(imported)})
        return
    say(f"Imported {imported.name} into {folder}: {len(imported.files)} files.")
    if imported.empty_sheets:
        say(f"Left out, having no figures: {', '.join(imported.empty_sheets)}.")
    if imported.unread_sheets:
        say(f"NOT USED by any check: {', '.join(imported.unread_sheets)}. If one should be, correct its name.")
    say(f'Next, look for typing mistakes: loadcomp ship audit "{folder}"')
