"""Loading a ship under her seal, and the keys that this computer has accepted.

An accepted key is a small file in the user's folder, not a row in the store, so that loading opens no database.
"""

import hashlib
import json
import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from loadcomp.errors import InputError
from loadcomp.files.saving import save_file
from loadcomp.files.ship.folder import ShipFolder
from loadcomp.files.ship.whole import read_ship
from loadcomp.home import bundled_folder, user_folder
from loadcomp.ship.model import Ship
from loadcomp.survey.seal.files import TESTS, data_in, is_bundled, tests_folder, tests_in
from loadcomp.survey.seal.signature import SEAL_FILE, Seal, differences, key_id, read_seal

_MOST_NAMED = 8


def installed_folder() -> Path:
    return user_folder() / "ships"


def trusted_ship(folder: Path) -> Ship:
    """The ship, if she is as she was sealed and as this computer knows her. Her first seal is accepted."""
    ship, seal = intact_ship(folder)
    if is_bundled(folder):  # She came with the program, and each release seals her with a new key.
        return ship
    if objection := objection_to(ship, seal):
        raise InputError(
            f"{folder / SEAL_FILE}: {objection} Put back the sealed copy. If the change is meant, a supervisor "
            "accepts it with `loadcomp ship accept`. A copy to experiment on needs another name in its ship.toml."
        )
    if seal:
        with suppress(OSError, InputError):  # A read-only home remembers nothing, and the seal itself still holds.
            for note in (note for note in _notes(ship) if not note.exists()):
                _write(note, seal)
    return ship


def intact_ship(folder: Path) -> tuple[Ship, Seal | None]:
    """The ship and the seal that she matches, whoever made it."""
    seal = read_seal(folder)
    if seal is None:
        return read_ship(folder), None
    found = differences(seal.data, data_in(folder, also=seal.data))
    if "ship.toml" in found.altered and _is_renamed_demonstration(folder, seal):
        return read_ship(folder), None
    _refuse(seal, folder, found.faults)
    _intact_tests(folder, seal)
    ship = read_ship(folder)
    if ship.fingerprint != seal.fingerprint:  # 1.500 and 1,5 may be one figure or two: only the reader can tell
        _refuse(seal, folder, [(name, "was altered") for name in found.respelt if name != "ship.toml"])
    return replace(ship, sealed_by=seal.sealed_by), seal


def seal_of(ship: Ship) -> Seal | None:
    """The seal over her data as it was loaded. Other data may have been installed while a screen stayed open."""
    if ship.sealed_by is None:
        return None
    seal = read_seal(ship.folder)
    # A seal made by another version may have another fingerprint for the same data.
    if seal and (seal.fingerprint == ship.fingerprint or intact_ship(ship.folder)[0].fingerprint == ship.fingerprint):
        return seal
    raise InputError(f"{ship.folder}: her data or her seal has changed since she was opened. Start loadcomp again.")


def require_tests(folder: Path, seal: Seal) -> Path | None:
    """The folder of her test conditions, which are as sealed; None only if she was sealed without any."""
    tests = _intact_tests(folder, seal)
    if tests is None:
        _refuse(seal, folder / TESTS, [(name, "is missing") for name in seal.tests])
    return tests


def objection_to(ship: Ship, seal: Seal | None) -> str | None:
    """Why this is not the seal that was accepted for her, if it is not."""
    for note in filter(os.path.exists, _notes(ship)):  # which never raises, whatever the state of the home
        try:
            accepted = json.loads(note.read_bytes())
            key, before = accepted["key"], f"{accepted['sealed_by']}'s key {key_id(accepted['key'])}"
        except (OSError, KeyError, TypeError, ValueError):
            return f"the note of the key accepted for {ship.name}, {note}, can't be read."
        if seal is None:
            return f"the seal of {ship.name} was removed. This computer accepted her under {before}."
        if seal.key != key and not _came_with_the_program(seal):
            return f"{ship.name} is {seal.in_words}, but this computer accepted her under another: {before}."
    return None


def accept(ship: Ship, seal: Seal | None) -> None:
    """From now on, know her by this seal's key, or as having no seal. The caller asks for the password."""
    for note in _notes(ship):
        if seal:
            _write(note, seal)
        else:
            note.unlink(missing_ok=True)


def _intact_tests(folder: Path, seal: Seal) -> Path | None:
    """None if she travels without her test conditions. Those beside her may be another ship's."""
    tests = tests_folder(folder)
    found = tests_in(tests)
    if tests is None or not (is_bundled(folder) or tests == folder / TESTS or found.keys() & seal.tests):
        return None
    _refuse(seal, tests, differences(seal.tests, found).faults)
    return tests


def _notes(ship: Ship) -> list[Path]:
    """She is known by her name. An installed ship is known by her place too, so that a new name hides nothing."""
    place = ship.folder.resolve()
    known_as = [f"name {' '.join(ship.name.split())}"]
    known_as += [f"installed {place.name}"] if place.parent == installed_folder().resolve() else []
    names = (hashlib.sha256(each.casefold().encode()).hexdigest()[:32] for each in known_as)
    return [user_folder() / "accepted-seals" / f"{name}.json" for name in names]


def _write(note: Path, seal: Seal) -> None:
    note.parent.mkdir(parents=True, exist_ok=True)
    save_file(note, json.dumps({"ship": seal.ship, "sealed_by": seal.sealed_by, "key": seal.key}).encode(), ".json")


def _is_renamed_demonstration(folder: Path, seal: Seal) -> bool:
    """People start their own ship from a copy of one of ours."""
    return seal.demonstration and not is_bundled(folder) and ShipFolder(folder).particulars.name != seal.ship


def _came_with_the_program(seal: Seal) -> bool:
    bundled = (read_seal(path.parent) for path in bundled_folder("shipdata").glob(f"*/{SEAL_FILE}"))
    return any(each and (each.ship, each.key) == (seal.ship, seal.key) for each in bundled)


def _refuse(seal: Seal, folder: Path, faults: Iterable[tuple[str, str]]) -> None:
    lines = [f"{folder / name}: this file {how}." for name, how in faults]
    if not lines:
        return
    if len(lines) > _MOST_NAMED:
        lines[_MOST_NAMED:] = [f"So it is with {len(lines) - _MOST_NAMED} more."]
    remedy = "Put back the sealed copy and move out what was added, or have her sealed again."
    if seal.demonstration:
        remedy += " To experiment, give a copy of her another name in its ship.toml."
    lines.append(f"{seal.ship} is refused: she is no longer as she was {seal.in_words}. {remedy}")
    raise InputError("\n".join(lines))
