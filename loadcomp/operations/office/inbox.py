"""Finding the files to check, and the ship of each."""

import glob
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from loadcomp.errors import InputError
from loadcomp.files.reading.text import parse_toml, read_text
from loadcomp.operations.library import stored_condition
from loadcomp.operations.lookup import bundled_files, find_ship, known_ships
from loadcomp.ship.model import Ship

Kind = Literal["condition", "sequence"]

# Notepad saves "x.toml" as "x.toml.txt", and `send` writes JSON.
_LOOKS_CHECKABLE = (".toml", ".toml.txt", ".json", ".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
_SEQUENCE_KEYS, _CONDITION_KEYS = {"start", "steps"}, {"compartments", "weights"}


class Job(NamedTuple):
    """A file or a stored name. One that has no ship has a refusal."""

    ship: Ship | None
    source: str
    refusal: str = ""


def is_many(name: str) -> bool:
    """Whether a name stands for a set of files: a folder, or a wildcard, which Windows leaves to the program."""
    return os.path.isdir(name) or (not os.path.isfile(name) and bool(_matches(name)))  # noqa: PTH112, PTH113


def is_sequence(ship: Ship, name: str) -> bool:
    """Whether a file or a name is a sequence's. A name that a condition has too is the condition's."""
    if os.path.isfile(name):  # noqa: PTH113
        return _kind_of(Path(name)) == "sequence"
    from loadcomp.operations.sequences.library import stored_sequence

    key = name.lower().removesuffix(".toml")
    if stored_condition(ship, name) is not None or key in bundled_files(ship):
        return False
    return key in bundled_files(ship, "sequences") or stored_sequence(ship, name) is not None


def passed_over(names: Sequence[str], jobs: Sequence[Job]) -> list[Path]:
    """Files in these folders that might be taken for checked, such as spreadsheets and TOML of the other kind."""
    tops = [path for name in names if is_many(name) for path in _matches(name) or [Path(name)]]
    files = {each for top in tops for each in (top, *top.rglob("*")) if each.name.lower().endswith(_LOOKS_CHECKABLE)}
    return sorted(files - {Path(job.source) for job in jobs})


def jobs_for(ship: Ship, names: Sequence[str], kind: Kind = "condition") -> list[Job]:
    jobs = []
    for name in names:
        if not is_many(name):
            jobs.append(Job(ship, name))
            continue
        found = dict.fromkeys(job for path in _matches(name) or [Path(name)] for job in _jobs_in(path, ship, kind))
        jobs += found or [Job(ship, name, f"{name}: there are no {kind} files here. They end in .toml.")]
    return jobs


def fleet_jobs(folder: Path, ships_folder: Path | None = None, kind: Kind = "condition") -> list[Job]:
    """A folder with a subfolder for each ship, named as her own folder is. Or one such subfolder."""
    ships = ships_in(ships_folder)
    if (name := folder.resolve().name.casefold()) in ships:
        jobs = _of_ship(folder, name, ships, kind)
    else:
        inside = filter(_is_searched, sorted(folder.iterdir()))
        jobs = [job for path in inside for job in _of_ship(path, path.name.casefold(), ships, kind)]
    if not jobs:
        raise InputError(f"{folder}: there are no {kind} files here. Put each ship's in a folder named after her.")
    return jobs


def ships_in(folder: Path | None) -> dict[str, Path]:
    """The ships in an office's own folder, then those that can be named anywhere. The names are case-folded."""
    own = [path.parent for path in sorted(folder.glob("*/ship.toml"))] if folder else []
    if folder and not own:
        raise InputError(f"{folder}: there are no ships here. Give a folder that holds a folder for each ship.")
    ships: dict[str, Path] = {}
    for path in (*own, *known_ships().values()):
        ships.setdefault(path.name.casefold(), path)
    return ships


def ship_among(name: str, ships_folder: Path | None) -> Ship:
    """The office's own copy comes first."""
    return find_ship(ships_in(ships_folder).get(name.casefold(), name) if ships_folder else name)


def _matches(pattern: str) -> list[Path]:
    """Only * and ? are wild: brackets are common in names."""
    if not {"*", "?"} & set(pattern):
        return []
    return sorted(map(Path, glob.glob(pattern.replace("[", "[[]"), recursive=True)))  # noqa: PTH207


def _jobs_in(path: Path, ship: Ship | None, kind: Kind) -> list[Job]:
    """A file, or the TOML files at any depth of a folder. A folder that can't be read is refused, not passed over."""
    if not path.is_dir():
        return [Job(ship, str(path))] if _is_a(kind, path) else []
    try:
        inside = [each for each in sorted(path.iterdir()) if _is_searched(each)]
    except OSError as error:
        return [Job(ship, str(path), f"{path}: the folder can't be read ({error.strerror}). Check your rights to it.")]
    return [job for each in inside for job in _jobs_in(each, ship, kind)]


def _is_searched(path: Path) -> bool:
    """Not what is hidden, nor a link that leads back up."""
    if path.name.startswith("."):
        return False
    if path.is_dir():  # Windows's junctions lead up too, and is_symlink doesn't see them
        return not path.parent.resolve().is_relative_to(path.resolve())
    return path.suffix.lower() == ".toml"


def _is_a(kind: Kind, path: Path) -> bool:
    """Conditions and sequences share folders. A file that can't be told counts, so that its refusal is seen."""
    return path.name.lower() != "ship.toml" and _kind_of(path) in (kind, None)


def _kind_of(path: Path) -> Kind | None:
    if path.suffix.lower() != ".toml":
        return None
    try:
        text = read_text(path)
        if text.strip() and not any(key in text.lower() for key in _SEQUENCE_KEYS):
            return "condition"  # as most are, which need not then be parsed twice
        keys = {key.strip().lower() for key in parse_toml(text, str(path))}
    except InputError:
        return None
    if keys & _SEQUENCE_KEYS:
        return None if keys & _CONDITION_KEYS else "sequence"
    return "condition" if keys else None


def _of_ship(top: Path, name: str, ships: Mapping[str, Path], kind: Kind) -> list[Job]:
    """The files under `top` are hers, but for one that lies in a folder named after another ship as well."""

    def refused(job: Job, cause: str) -> Job:
        return Job(None, job.source, f"{job.source}: {cause}")

    def hers(job: Job, ship: Ship) -> Job:
        others = {part.casefold() for part in Path(job.source).relative_to(top).parts} & (ships.keys() - {name})
        if others:
            return refused(job, f"it is filed under both {min(others)} and {name}. Move it to its own ship's folder.")
        return job._replace(ship=ship)

    jobs = _jobs_in(top, None, kind)
    cause = "its ship is not known. Put it in a folder named as her own, and give --ships if she is not installed."
    if jobs and name in ships:
        try:
            ship = find_ship(ships[name])
            return [hers(job, ship) for job in jobs]
        except InputError as refusal:
            cause = f"her ship's data is refused. {refusal}"
    return [refused(job, cause) for job in jobs]
