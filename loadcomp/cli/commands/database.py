"""loadcomp database"""

from pathlib import Path
from typing import Annotated

import typer

from loadcomp.cli.app import app
from loadcomp.cli.options import AsJson
from loadcomp.cli.output import answer, exit_unless
from loadcomp.cli.storage import opened
from loadcomp.store.location import require_store

group = typer.Typer(help="Back up, restore and check the store.", no_args_is_help=True)
app.add_typer(group, name="database")


@group.command()
def backup(
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="A new file. Default: one beside the store.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Copy the whole store to one file."""
    require_store()
    with opened() as store:
        written = store.backups.make(file)
    answer(as_json, {"file": str(written)}, f"Backed up to {written}.")


@group.command()
def restore(file: Annotated[Path, typer.Argument(metavar="FILE", help="A backup.")], as_json: AsJson = False) -> None:
    """Go back to a backup. The present state is backed up first."""
    with opened(role="supervisor") as store:
        before = store.backups.restore(file)
        problems = store.check()
    lines = [f"Restored {file}.", f"What it replaced is kept as {before}.", *(f"✖ {each}" for each in problems)]
    answer(as_json, {"file": str(file), "replaced": str(before), "problems": problems}, *lines)
    exit_unless(not problems)


@group.command()
def check(as_json: AsJson = False) -> None:
    """Test the database and verify its log."""
    require_store()
    with opened() as store:
        problems = store.check()
        if store.notices:
            problems.insert(0, "The database had to be recovered. `loadcomp log show` keeps the notice.")
        backups = [str(file) for file in store.backups.files()]
    lines = [f"✖ {each}" for each in problems] or ["✔ The database is sound, and its log is unbroken."]
    lines += [f"Database: {store.label}", f"Newest backup: {backups[0] if backups else 'none'}"]
    answer(as_json, {"ok": not problems, "problems": problems, "database": store.label, "backups": backups}, *lines)
    exit_unless(not problems)
