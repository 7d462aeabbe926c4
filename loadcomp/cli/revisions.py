"""What stored conditions and stored sequences have alike: their commands, and how a revision is shown."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from loadcomp.cli.options import AsJson, ShipName
from loadcomp.cli.output import answer, print_json, print_table, say
from loadcomp.cli.storage import opened
from loadcomp.operations.library import summary
from loadcomp.operations.lookup import bundled_files, find_ship
from loadcomp.report.revisions import signature, verdict
from loadcomp.ship.model import Ship
from loadcomp.store import ConflictError, Revision
from loadcomp.version import __version__

if TYPE_CHECKING:
    from loadcomp.store import Store
    from loadcomp.store.documents import Documents

Name = Annotated[str, typer.Argument(metavar="NAME", help="The name that it is stored under.")]
NewName = Annotated[str, typer.Argument(metavar="NEW", help="A name that is not yet taken.")]
SavedAs = Annotated[str | None, typer.Option("--name", metavar="NAME", help="Default: its own.")]
Number = Annotated[int | None, typer.Option("--revision", metavar="N", help="Default: the latest.")]
BasedOn = Annotated[int | None, typer.Option(metavar="N", help="Refuse unless N is the latest revision.")]
Deleted = Annotated[bool, typer.Option("--deleted", help="List the deleted ones.")]

_HEADINGS = "Rev", "Saved, UTC", "Verdict", "Signed off"


def add_commands(group: typer.Typer, kind: Literal["condition", "sequence"]) -> None:
    """list, history, rename, delete and restore"""
    way_back = f"`loadcomp {kind} restore` brings it back."

    def kept(store: "Store") -> "Documents":
        return store.conditions if kind == "condition" else store.sequences

    @group.command("list", help=f"List a ship's stored and bundled {kind}s.")
    def list_(ship_name: ShipName, deleted: Deleted = False, as_json: AsJson = False) -> None:
        ship = find_ship(ship_name)
        with opened() as store:
            revisions = kept(store).latest(ship.name, deleted=deleted)
        if as_json:
            print_json([summary(ship, each) for each in revisions])
            return
        if revisions:
            _print_list(ship, revisions)
        elif deleted:
            say(f"{ship.name} has no deleted {kind}s.")
        else:
            say(f"{ship.name} has no stored {kind}s. `loadcomp {kind} save` stores one.")
        if not deleted and (examples := bundled_files(ship, f"{kind}s")):
            say(f"Her bundled ones are: {', '.join(examples)}.")

    @group.command(help=f"List every revision of a {kind}.")
    def history(ship_name: ShipName, name: Name, as_json: AsJson = False) -> None:
        ship = find_ship(ship_name)
        with opened() as store:
            # With no history, `get` refuses the name and suggests another.
            revisions = kept(store).history(ship.name, name) or [kept(store).get(ship.name, name)]
        if as_json:
            print_json([summary(ship, each) for each in revisions])
            return
        print_table([*_HEADINGS, "Note"], [[*_cells(ship, each), each.note] for each in revisions], figures=[0])
        if revisions[-1].deleted:
            say("", f"It is deleted. {way_back}")

    @group.command(help=f"Rename a {kind}. It keeps its history.")
    def rename(ship_name: ShipName, name: Name, new: NewName, as_json: AsJson = False) -> None:
        ship = find_ship(ship_name)
        with opened(role="officer") as store:
            say_done("Renamed to", ship, kept(store).rename(ship.name, name, new), kept(store), as_json)

    @group.command(help=f"Take a {kind} off the list. It can be restored.")
    def delete(ship_name: ShipName, name: Name, as_json: AsJson = False) -> None:
        ship = find_ship(ship_name)
        with opened(role="officer") as store:
            kept(store).delete(ship.name, name)
            last = kept(store).history(ship.name, name)[-1]
        answer(as_json, summary(ship, last), f'Deleted "{last.name}". {way_back}')

    @group.command(help=f"Bring back a deleted {kind}, or an older revision.")
    def restore(ship_name: ShipName, name: Name, number: Number = None, as_json: AsJson = False) -> None:
        ship = find_ship(ship_name)
        with opened(role="officer") as store:
            say_done("Restored", ship, kept(store).restore(ship.name, name, number), kept(store), as_json)


def base_of_save(documents: "Documents", ship: Ship, name: str, based_on: int | None) -> int | None:
    """The revision that a save goes on top of: the one asked for, or else the latest, if there is one."""
    history = documents.history(ship.name, name)
    if based_on is None:
        return history[-1].number if history else None
    if not history:
        raise ConflictError(f'There is no stored "{name}" to be based on. Leave out --based-on.')
    return based_on


def say_done(deed: str, ship: Ship, revision: Revision, documents: "Documents", as_json: bool) -> None:
    before = documents.history(ship.name, revision.name)[-2:-1]
    void = [
        f"The sign-off of revision {each.number} by {each.sign_off.by} is void." for each in before if each.sign_off
    ]
    answer(as_json, summary(ship, revision), deed_line(deed, ship, revision), *void)


def deed_line(deed: str, ship: Ship, revision: Revision) -> str:
    return f'{deed} "{revision.name}", revision {revision.number}: {verdict(ship, revision)}'


def _print_list(ship: Ship, revisions: Sequence[Revision]) -> None:
    print_table(["Name", *_HEADINGS], [[each.name, *_cells(ship, each)] for each in revisions], figures=[1])
    if any(each.fingerprint != ship.fingerprint for each in revisions):
        say("", "Other ship data: her data has changed since the save. Save it again to recompute it.")
    if older := [each.name for each in revisions if each.version != __version__]:
        say("", f"Another version of the program gave the verdict of: {'; '.join(older)}. Check before you rely on it.")


def _cells(ship: Ship, revision: Revision) -> list[str]:
    saved_at = f"{revision.saved_at:%Y-%m-%d %H:%M}"
    return [str(revision.number), saved_at, verdict(ship, revision), signature(ship, revision)]
