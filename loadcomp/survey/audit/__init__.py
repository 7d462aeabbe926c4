"""Finds mistakes in a ship's data by physics. It reads her tables as they stand, so she need not load."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from loadcomp.errors import InputError
from loadcomp.files.reading.text import read_toml
from loadcomp.files.ship.folder import ShipFolder
from loadcomp.files.ship.whole import read_ship
from loadcomp.survey.audit import girder, hull, hydrostatics, tanks
from loadcomp.survey.audit.fault import Fault, refusals

__all__ = ["Audit", "Fault", "audit"]


@dataclass(frozen=True)
class Audit:
    ship: str
    files: tuple[str, ...]  # that were read
    faults: tuple[Fault, ...]  # the errors first

    @property
    def errors(self) -> int:
        return sum(fault.severity == "error" for fault in self.faults)

    def to_dict(self) -> dict[str, Any]:
        return {
            "ship": self.ship,
            "verdict": "fail" if self.errors else "pass",
            "errors": self.errors,
            "warnings": len(self.faults) - self.errors,
            "findings": [fault._asdict() for fault in self.faults],
        }


def audit(path: Path) -> Audit:
    """Raises InputError only if there is no ship.toml that can be read."""
    name = str(read_toml(path / "ship.toml").get("name", path.name))
    try:
        folder = ShipFolder(path)
    except InputError as refusal:
        return Audit(name, ("ship.toml",), tuple(refusals(path, refusal)))
    # Wrong figures divide by zero and the like. What comes of that is NaN, and is not compared.
    with np.errstate(all="ignore"):
        faults = [fault for test in _tests(folder) for fault in _or_refusal(path, test)]
    try:
        for file, cause in read_ship(path).misnamed.items():
            faults += refusals(path, InputError(f"{path / file}: {cause}"))
    except InputError as refusal:
        faults += refusals(path, refusal)
    ordered = sorted(dict.fromkeys(faults), key=lambda fault: (fault.severity, fault.file, fault.test == "refused"))
    return Audit(folder.particulars.name, tuple(folder.digests), tuple(ordered))


def _tests(folder: ShipFolder) -> Iterator[Iterable[Fault]]:
    """The hydrostatics come first, so that the others are compared with them as mended."""
    try:
        upright = hydrostatics.read_hydrostatics(folder)
    except InputError as refusal:
        upright = None
        yield refusals(folder.path, refusal)
    if upright is not None:
        yield hydrostatics.faults(upright)
    yield from (hull.cross_curves(folder, upright), hull.bonjean(folder, upright), hull.windage(folder))
    yield from (hull.angles(folder, name) for name in ("flooding_angles", "deck_edge_angles"))
    yield from (hull.limit_curve(folder, "min_gm", "gm_m"), hull.limit_curve(folder, "max_kg", "kg_m"))
    yield from (test(folder) for test in (girder.particulars, girder.lightship, girder.frames, girder.limits))
    yield tanks.faults(folder)


def _or_refusal(path: Path, faults: Iterable[Fault]) -> Iterator[Fault]:
    """A table that can't be read stops its own tests only."""
    try:
        yield from faults
    except InputError as refusal:
        yield from refusals(path, refusal)
