"""loadcomp ship keygen, seal, install and accept"""

from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from loadcomp.cli.app import ship
from loadcomp.cli.options import AsJson, ShipName
from loadcomp.cli.output import answer
from loadcomp.cli.storage import ask_password, opened
from loadcomp.errors import InputError
from loadcomp.files.saving import printable
from loadcomp.files.ship.whole import read_ship
from loadcomp.operations.lookup import ship_folder
from loadcomp.ship.model import Ship
from loadcomp.store.location import local_file
from loadcomp.survey.seal import trust as seal_trust
from loadcomp.survey.seal.files import is_bundled, tests_folder, tests_in
from loadcomp.survey.seal.signature import Seal, key_id, public_key, write_seal

if TYPE_CHECKING:
    from loadcomp.store import Store

_PASSPHRASE = "The key's passphrase", "LOADCOMP_KEY_PASSPHRASE"


@ship.command()
def keygen(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="The private key to write.")],
    passphrase: Annotated[bool, typer.Option("--passphrase", help="Lock the key with a passphrase.")] = False,
    as_json: AsJson = False,
) -> None:
    """Make a private key for sealing ships."""
    from loadcomp.survey.seal.keys import new_key

    key = key_id(public_key(new_key(path, ask_password(*_PASSPHRASE, twice=True) if passphrase else None)))
    said = f"Wrote key {key} to {path}. Whoever has this file can seal in your name, so keep it off the ship."
    answer(as_json, {"file": str(path), "key": key}, said)


@ship.command("seal")
def seal_(
    ship_name: ShipName,
    key_file: Annotated[Path, typer.Option("--key", metavar="FILE", help="From `loadcomp ship keygen`.")],
    by: Annotated[str, typer.Option("--by", metavar="NAME", help="Who vouches for the data.")],
    as_json: AsJson = False,
) -> None:
    """Seal a ship's data and test conditions as they stand (supervisor)."""
    from loadcomp.survey.expected import read_test_condition
    from loadcomp.survey.seal.keys import read_key

    folder, by = ship_folder(ship_name), " ".join(printable(by).split())
    if not by:
        raise InputError("--by is empty. Give the name of whoever vouches for the data.")
    if is_bundled(folder):
        raise InputError(f"{ship_name} is part of the program. Copy her folder, {folder}, and seal the copy.")
    if key_file.resolve().is_relative_to(folder.resolve()):
        raise InputError(f"{key_file}: the key is in the ship's folder, and would travel with her. Move it out.")
    vessel, tests = read_ship(folder), tests_folder(folder)
    for path in tests_in(tests).values():
        read_test_condition(path)
    key = read_key(key_file, lambda: ask_password(*_PASSPHRASE))
    with _as_supervisor() as store:
        seal = write_seal(vessel, tests, key, by)
        facts = _logged(store, "ship-sealed", replace(vessel, sealed_by=by), seal)
    lines = [f"{vessel.name} is {seal.in_words}."]
    lines += [
        f"Data files: {len(seal.data)}. Test conditions: {len(seal.tests)}" + (f", in {tests}." if seal.tests else ".")
    ]
    if seal_trust.objection_to(vessel, seal):
        lines.append("! This computer knows her by another key, and refuses her until `loadcomp ship accept`.")
    answer(as_json, facts, *lines)


@ship.command()
def install(
    ship_name: ShipName,
    name: Annotated[str | None, typer.Option("--name", metavar="NAME", help="Default: from her own name.")] = None,
    replacing: Annotated[bool, typer.Option("--replace", help="In place of her earlier data or key.")] = False,
    as_json: AsJson = False,
) -> None:
    """Install a ship on this computer, and accept her seal (supervisor)."""
    from loadcomp.survey import install as installing

    folder = ship_folder(ship_name)
    with _as_supervisor() as store:
        vessel, seal, replaced = installing.install(folder, name, replacing=replacing)
        facts = _logged(store, "ship-replaced" if replaced else "ship-installed", vessel, seal)
    short = vessel.folder.name
    lines = [f"Installed {vessel.name} as {short}, {_standing(seal)}."]
    lines += [f"Her earlier data is kept in {replaced}."] if replaced else []
    lines += [f"Now run her test conditions: loadcomp certify {short}"]
    answer(as_json, facts | {"id": short, "replaced": replaced and str(replaced)}, *lines)


@ship.command()
def accept(ship_name: ShipName, as_json: AsJson = False) -> None:
    """Accept a ship under another key, or without a seal (supervisor)."""
    vessel, seal = seal_trust.intact_ship(ship_folder(ship_name))
    with _as_supervisor() as store:
        seal_trust.accept(vessel, seal)
        facts = _logged(store, "ship-accepted", vessel, seal)
    answer(as_json, facts, f"Accepted {vessel.name}, {_standing(seal)}.")


def _as_supervisor() -> AbstractContextManager["Store"]:
    """By this computer's own store: naming another in LOADCOMP_DB must not get round its password."""
    return opened(str(local_file()), "supervisor")


def _logged(store: "Store", event: str, vessel: Ship, seal: Seal | None) -> dict[str, Any]:
    facts = {"sealed_by": vessel.sealed_by, "key": seal and key_id(seal.key), "fingerprint": vessel.fingerprint}
    store.log.add(event, vessel.name, str(vessel.folder), **facts)
    return {"ship": vessel.name, "folder": str(vessel.folder), "marking": vessel.marking, **facts}


def _standing(seal: Seal | None) -> str:
    return printable(seal.in_words) if seal else "without a seal: she is marked UNAPPROVED DATA"
