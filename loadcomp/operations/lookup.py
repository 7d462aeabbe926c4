"""Finding a ship or a condition from what a user types: a path, a stored name or a bundled name."""

import os
from pathlib import Path

from loadcomp.errors import InputError
from loadcomp.files.condition import read_condition
from loadcomp.home import bundled_folder
from loadcomp.loading.condition import Condition
from loadcomp.ship.model import Ship
from loadcomp.survey.seal.files import is_bundled
from loadcomp.survey.seal.trust import installed_folder, trusted_ship


def known_ships() -> dict[str, Path]:
    """The ships that can be named without a path: those installed here, then the bundled ones."""
    ships: dict[str, Path] = {}
    for root in (installed_folder(), bundled_folder("shipdata")):
        for found in sorted(root.glob("*/ship.toml")):
            ships.setdefault(found.parent.name.casefold(), found.parent)
    return {folder.name: folder for folder in ships.values()}


def ship_folder(name: str | Path) -> Path:
    path = Path(name)
    if path.name.lower() == "ship.toml":
        path = path.parent
    if os.path.isfile(path / "ship.toml"):  # noqa: PTH113 - never raises, whatever the name
        return path
    ships = known_ships()
    if found := next((folder for key, folder in ships.items() if key.lower() == str(name).lower()), None):
        return found
    raise InputError(f"{name}: there is no such ship. Give a folder with a ship.toml, or one of: {', '.join(ships)}.")


def find_ship(name: str | Path) -> Ship:
    """Her seal is verified. Whatever loads a ship for use comes through here."""
    return trusted_ship(ship_folder(name))


def bundled_files(ship: Ship, kind: str = "conditions") -> dict[str, Path]:
    """A bundled ship's example `conditions`, her `sequences` or her `certification` conditions, by name."""
    if not is_bundled(ship.folder):
        return {}
    name = ship.folder.resolve().name
    folder = bundled_folder("conditions") / name / kind if kind == "sequences" else bundled_folder(kind) / name
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def find_condition(ship: Ship, name: str) -> Condition:
    """A file comes first, then a stored condition, then a bundled one."""
    if os.path.isfile(name):  # noqa: PTH113
        return read_condition(Path(name))
    from loadcomp.operations.library import stored_condition

    if (stored := stored_condition(ship, name)) is not None:
        return stored
    examples = bundled_files(ship)
    if path := (bundled_files(ship, "certification") | examples).get(name.lower().removesuffix(".toml")):
        return read_condition(path)
    bundled = f" Her bundled ones are: {', '.join(examples)}." if examples else ""
    raise InputError(
        f"{name}: there is no such file, and {ship.name} has no stored condition of that name. "
        f"`loadcomp condition list` shows the stored ones.{bundled}"
    )
