"""Installing a ship: a verified copy in the user's folder, to be named without a path."""

import re
import shutil
import uuid
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from loadcomp.errors import InputError
from loadcomp.files.saving import file_name, move, refuse_device_name
from loadcomp.home import bundled_folder, user_folder
from loadcomp.ship.model import Ship
from loadcomp.survey.seal.files import TESTS, data_in, tests_folder, tests_in
from loadcomp.survey.seal.signature import SEAL_FILE, Seal
from loadcomp.survey.seal.trust import accept, installed_folder, intact_ship, objection_to, require_tests


class Installed(NamedTuple):
    ship: Ship
    seal: Seal | None
    replaced: Path | None  # where the earlier data is kept


def install(source: Path, name: str | None = None, *, replacing: bool = False) -> Installed:
    """Copy her data, test conditions and seal, and accept the seal. The caller asks for the password."""
    ship, seal = intact_ship(source)
    target = _place(str(file_name(ship.name, "")) if name is None else name)
    ship = replace(ship, folder=target)
    if not replacing:
        if objection := objection_to(ship, seal):
            raise InputError(f"{source}: {objection} If the change is meant, add --replace.")
        if target.exists():
            raise InputError(f"{target.name} is installed already. To put this data in its place, add --replace.")

    tests = tests_in(require_tests(source, seal) if seal else tests_folder(source))
    files = data_in(source, also=[*seal.data, SEAL_FILE] if seal else ship.digests)
    files |= {f"{TESTS}/{each}": path for each, path in tests.items()}
    target.parent.mkdir(parents=True, exist_ok=True)
    # Not tempfile's folder: on Windows only its maker may open what is moved out of it.
    scratch = user_folder() / f".installing-{uuid.uuid4().hex[:8]}"
    try:
        draft = scratch / target.name
        for each, path in files.items():
            (draft / each).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, draft / each)
        if intact_ship(draft)[0].fingerprint != ship.fingerprint:
            raise InputError(f"{source}: the copy differs from the original, and nothing was installed. Try again.")
        replaced = _swap(draft, target)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
    accept(ship, seal)
    return Installed(ship, seal, replaced)


def _place(name: str) -> Path:
    if not re.fullmatch(r"\w[\w-]{0,79}", name):
        raise InputError(f"{name!r} can't name a ship's folder. Give --name with letters, digits and hyphens.")
    if (bundled_folder("shipdata") / name.lower()).exists():
        raise InputError(f"{name} is the name of a bundled ship. Give another with --name.")
    refuse_device_name(Path(name))
    return installed_folder() / name.lower()


def _swap(draft: Path, target: Path) -> Path | None:
    """Earlier data is kept aside, and comes back if the new can't take its place."""
    kept = None
    if target.exists():
        kept = user_folder() / "replaced-ships" / f"{target.name}-{datetime.now(UTC):%Y%m%d-%H%M%S-%f}"
        kept.parent.mkdir(exist_ok=True)
        move(target, kept)
    try:
        move(draft, target)
    except OSError:
        if kept:
            move(kept, target)
        raise
    return kept
