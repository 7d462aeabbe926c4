"""loadcomp condition"""

from pathlib import Path
from typing import Annotated

import typer

from loadcomp.cli.app import app
from loadcomp.cli.options import AsJson, ConditionName, ShipName
from loadcomp.cli.output import answer
from loadcomp.cli.revisions import (
    BasedOn,
    Name,
    NewName,
    Number,
    SavedAs,
    add_commands,
    base_of_save,
    deed_line,
    say_done,
)
from loadcomp.cli.storage import opened
from loadcomp.errors import InputError
from loadcomp.files.condition import condition_text, read_condition
from loadcomp.files.saving import save_file
from loadcomp.operations import library
from loadcomp.operations.library import condition_of, save_condition, summary
from loadcomp.operations.lookup import find_condition, find_ship
from loadcomp.operations.office.inbox import jobs_for
from loadcomp.report.revisions import saved_result, signature
from loadcomp.store import ConflictError

group = typer.Typer(help="Keep conditions with their history, and sign them off.", no_args_is_help=True)
app.add_typer(group, name="condition")


@group.command()
def save(
    ship_name: ShipName, source: ConditionName, name: SavedAs = None, based_on: BasedOn = None, as_json: AsJson = False
) -> None:
    """Check a condition, and store it as a new revision."""
    ship = find_ship(ship_name)
    with opened(role="officer") as store:
        condition = find_condition(ship, source)
        if name is not None:
            condition = condition._replace(name=name)
        based_on = base_of_save(store.conditions, ship, condition.name, based_on)
        saved = save_condition(store, ship, condition, based_on=based_on)
        say_done("Saved", ship, saved, store.conditions, as_json)


@group.command("import")
def import_(
    ship_name: ShipName,
    names: Annotated[list[str], typer.Argument(metavar="FILE...", help="Condition files, folders or wildcards.")],
    as_json: AsJson = False,
) -> None:
    """Store files under names that are not yet taken."""
    ship, saved, refusals = find_ship(ship_name), [], []
    files = [Path(job.source) for job in jobs_for(ship, names)]
    with opened(role="officer") as store:
        for file in files:
            try:
                saved.append(save_condition(store, ship, read_condition(file), based_on=None, note="imported"))
            except ConflictError as refusal:
                refusals.append(f"{file}: {refusal} Or add a revision with `loadcomp condition save`.")
            except InputError as refusal:
                refusals.append(str(refusal) if str(file) in str(refusal) else f"{file}: {refusal}")
        if saved or as_json:
            answer(
                as_json, [summary(ship, each) for each in saved], *(deed_line("Imported", ship, each) for each in saved)
            )
    if refusals:
        raise InputError("\n".join([*refusals, f"{len(saved)} of {len(files)} imported."]))


@group.command()
def show(ship_name: ShipName, name: Name, number: Number = None, as_json: AsJson = False) -> None:
    """Show a condition and the result saved with it."""
    ship = find_ship(ship_name)
    with opened() as store:
        revision = store.conditions.get(ship.name, name, number)
    text, result = condition_text(condition_of(revision)), revision.result | {"condition": revision.name}
    value = summary(ship, revision) | {"toml": text, "result": result}
    answer(as_json, value, *saved_result(ship, revision), "", text.rstrip())


@group.command()
def copy(ship_name: ShipName, name: Name, new: NewName, number: Number = None, as_json: AsJson = False) -> None:
    """Start another condition from a stored one."""
    ship = find_ship(ship_name)
    with opened(role="officer") as store:
        say_done("Copied to", ship, store.conditions.copy(ship.name, name, new, number), store.conditions, as_json)


@group.command()
def export(
    ship_name: ShipName,
    name: Name,
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="Default: print it.")] = None,
    number: Number = None,
    force: Annotated[bool, typer.Option("--force", help="Replace FILE if it exists.")] = False,
    as_json: AsJson = False,
) -> None:
    """Write a stored condition as a condition file."""
    ship = find_ship(ship_name)
    with opened() as store:
        revision = store.conditions.get(ship.name, name, number)
    text = condition_text(condition_of(revision))
    if file:
        if file.exists() and not force:
            raise InputError(f"{file} exists already. Give another name, or --force to replace it.")
        save_file(file, text.encode(), file.suffix.lower())
    said = f'Wrote revision {revision.number} of "{revision.name}" to {file}.' if file else text.rstrip()
    answer(as_json, summary(ship, revision) | {"toml": text, "file": file and str(file)}, said)


@group.command("sign-off")
def sign_off(
    ship_name: ShipName,
    name: Name,
    by: Annotated[str, typer.Option(metavar="PERSON", help="Who signs.")],
    number: Annotated[
        int | None, typer.Option("--revision", metavar="N", help="Refuse unless N is the latest revision.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Sign off a passing seagoing condition. Any edit voids that."""
    ship = find_ship(ship_name)
    with opened(role="officer") as store:
        signed = library.sign_off(store, ship, store.conditions.get(ship.name, name, number), by)
        said = f'Signed off "{signed.name}", revision {signed.number}: {signature(ship, signed)}.'
        report = f'Print its signed report with: loadcomp check "{ship_name}" "{signed.name}" --pdf FILE'
        answer(as_json, summary(ship, signed), said + (f" {ship.marking}." if ship.marking else ""), report)


add_commands(group, "condition")
