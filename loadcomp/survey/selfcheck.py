"""The self-check: the program's files, its arithmetic, the ships' seals, and the store (ABS 3-3-A3/19)."""

import base64
import hashlib
from collections.abc import Iterator, Sequence
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from loadcomp import home
from loadcomp.errors import InputError
from loadcomp.operations.lookup import find_ship, known_ships
from loadcomp.rules.assessment import Verdict
from loadcomp.rules.check import Status
from loadcomp.store.location import require_store, store_exists
from loadcomp.survey.certify import certify
from loadcomp.survey.seal.files import is_bundled
from loadcomp.survey.seal.signature import SEAL_FILE
from loadcomp.survey.seal.trust import installed_folder, require_tests, seal_of, trusted_ship

_PACKAGE = Path(home.__file__).resolve().parent
_MOST_NAMED = 10


class Item(NamedTuple):
    id: str
    title: str
    status: Status
    finding: str


def self_check(ships: Sequence[str] = ()) -> list[Item]:
    """Of the installed and the bundled ships, and of any others that are named."""
    return [program_files(), known_answers(), *_seals(ships), _store()]


def verdict_of(items: Sequence[Item]) -> Verdict:
    statuses = {item.status for item in items}
    return "fail" if "fail" in statuses else "incomplete" if "not-checked" in statuses else "pass"


def program_files(package: Path = _PACKAGE) -> Item:
    """Against the hashes in the RECORD that the installer left beside the package."""
    installed = metadata.distributions(name=package.name, path=[str(package.parent)])
    lines = [line for each in installed for line in (each.read_text("RECORD") or "").splitlines()]
    entries = (line.rsplit(",", 2) for line in lines if line.count(",") >= 2)
    recorded = {name: digest for name, digest, _ in entries if digest and name.startswith(f"{package.name}/")}
    if not recorded:
        finding = (
            "There is no RECORD of these files to compare them with, as in an editable checkout. An installation "
            "from a wheel has one."
        )
        return Item("program", "Program files", "not-checked", finding)
    faults = list(_against_record(package, recorded))
    if not faults:
        return Item("program", "Program files", "pass", f"{len(recorded)} as installed.")
    more = [f"So it is with {len(faults) - _MOST_NAMED} more."] if len(faults) > _MOST_NAMED else []
    finding = " ".join([*faults[:_MOST_NAMED], *more, "Install the program again."])
    return Item("program", "Program files", "fail", finding)


def _against_record(package: Path, recorded: dict[str, str]) -> Iterator[str]:
    found = {path.relative_to(package.parent).as_posix(): path for path in package.rglob("*") if path.is_file()}
    for name in sorted(found.keys() | recorded.keys()):
        if "__pycache__" in name or name.rpartition("/")[2].startswith("."):
            continue
        if name not in found:
            yield f"{name} is missing."
        elif name not in recorded:
            yield f"{name} was added."
        elif not _has_hash(found[name], recorded[name]):
            yield f"{name} was altered."


def _has_hash(path: Path, recorded: str) -> bool:
    algorithm, _, expected = recorded.partition("=")
    try:
        digest = hashlib.new(algorithm, path.read_bytes()).digest()
    except (OSError, ValueError):
        return False
    return base64.urlsafe_b64encode(digest).decode().rstrip("=") == expected


def known_answers() -> Item:
    """The box barge, whose expected values are closed forms."""
    item = Item("calculation", "Known answers", "fail", "")
    try:
        certificate = certify(find_ship(home.bundled_folder("shipdata") / "box-barge"))
    except InputError as refusal:
        return item._replace(finding=str(refusal))
    counts = certificate.counts
    finding = f"{counts['pass']} of {counts.total()} values of the box barge agree with closed forms."
    if certificate.verdict != "pass":
        return item._replace(finding=f"{finding} Do not use the program. See `loadcomp certify box-barge`.")
    return item._replace(status="pass", finding=finding)


def _seals(named: Sequence[str]) -> Iterator[Item]:
    # An installed ship that has lost her ship.toml is no longer among the known ones.
    known = {path.parent.name: path.parent for path in sorted(installed_folder().glob(f"*/{SEAL_FILE}"))}
    known |= known_ships()
    yield from (_seal(*each) for each in known.items())
    for name in dict.fromkeys(named):
        if name not in known:
            yield _seal(name)
        elif Path(name, "ship.toml").is_file():  # a folder here, called the same as a known ship
            yield _seal(str(Path(name).absolute()))


def _seal(name: str, folder: Path | None = None) -> Item:
    item = Item(f"seal.{name}", f"Seal of {name}", "fail", "")
    try:
        ship = trusted_ship(folder) if folder else find_ship(name)
        if seal := seal_of(ship):
            require_tests(ship.folder, seal)
            return item._replace(status="pass", finding=f"Intact: {seal.in_words}.")
    except InputError as refusal:
        return item._replace(finding=str(refusal))
    if is_bundled(ship.folder):
        return item._replace(finding="A bundled ship has lost her seal. Install the program again.")
    return item._replace(status="not-checked", finding="She has no seal, so a change to her data can't be seen.")


def _store() -> Item:
    from loadcomp.store import Store

    item = Item("store", "Database and log", "pass", "There is no database yet.")
    try:
        require_store()
        if not store_exists():
            return item
        with Store() as store:
            faults = [*store.notices, *store.check()]
    except InputError as refusal:
        faults = [str(refusal)]
    return item._replace(
        status="fail" if faults else "pass", finding=" ".join(faults) or "Sound, and the log is whole."
    )
