"""A ship, from her folder."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from loadcomp.errors import InputError
from loadcomp.files.ship.booklet import read_booklet
from loadcomp.files.ship.compartments import read_compartment_list, read_compartments
from loadcomp.files.ship.damage import read_damage
from loadcomp.files.ship.folder import ShipFolder
from loadcomp.files.ship.girder import read_envelopes, read_lightship
from loadcomp.files.ship.holds import read_mass_curves
from loadcomp.files.ship.misnamed import misnamed_tables
from loadcomp.ship.compartments import Compartments
from loadcomp.ship.model import Ship

_SHEAR_CORRECTION_KEYS = {
    "factors": ("shear_factor_aft", "shear_factor_fwd"),
    "csr": ("flat_length_m", "flat_breadth_m"),
    "abs": ("flat_breadth_m",),
}


def read_ship(path: Path) -> Ship:
    folder = ShipFolder(path)
    own, booklet = folder.particulars, read_booklet(folder)
    if booklet.hydrostatics is None and own.geometry is None:
        raise InputError(f"{path}: the ship has neither hydrostatics.csv nor a [geometry] hull. Fill one in.")
    listed = read_compartment_list(folder)
    compartments = list(read_compartments(folder, listed)) if listed else []

    geometry = None
    if own.geometry is not None:
        from loadcomp.files.ship.geometry import read_geometry

        # The files are read now, so that the fingerprint covers them. They are meshed when first needed.
        geometry = read_geometry(folder, listed)
        compartments = [
            replace(each, capacity=geometry.capacity(each.id))
            if each.capacity is None and each.kind not in ("void", "machinery")
            else each
            for each in compartments
        ]

    spaces = Compartments(compartments)
    ship = Ship(
        particulars=own,
        booklet=booklet,
        compartments=spaces,
        frames=folder.frames,
        lightship_strips=read_lightship(folder),
        envelopes=read_envelopes(folder),
        geometry=geometry,
        folder=path,
        damage=read_damage(folder, spaces),
        mass_curves=read_mass_curves(folder, spaces),
        digests=folder.digests,
    )
    ship = replace(ship, misnamed=dict(misnamed_tables(folder, spaces)))
    if fault := next(_faults_in_particulars(ship), None):
        raise InputError(f"{path / 'ship.toml'}: {fault}")
    return ship


def _faults_in_particulars(ship: Ship) -> Iterator[str]:
    """Where her sections disagree with her tables, or with each other."""
    own, holds = ship.particulars, ship.holds
    named = [
        *(name for limit in own.limits.filling for name in limit.compartments),
        *(name for hold in own.holds.values() for name in hold.double_bottom or ()),
        *own.ore_wing_tanks,
    ]
    for name in named:
        if ship.compartments.index(name) is None:
            yield f"{name} is not in compartments.csv. Correct its id."
    sections: dict[int | None, str] = {}
    for name in own.holds:
        if (index := ship.compartments.index(name)) not in holds.index:
            yield f"[holds.{name}] is not a hold with a capacity table. Correct its id."
        if sections.setdefault(index, name) != name:
            yield f"[holds.{sections[index]}] and [holds.{name}] are the same hold. Put its keys under one."
    if own.shear_correction:
        needed = _SHEAR_CORRECTION_KEYS[own.shear_correction]
        if not any(all(getattr(hold, key) is not None for key in needed) for hold in holds.data):
            yield f"her shear_correction needs {' and '.join(needed)} under [holds]. Add them."
        if (holds.x_aft_m[1:] < holds.x_fwd_m[:-1]).any():
            yield "a shear_correction needs holds that lie one ahead of the other, and hers overlap. Take it out."
    if own.bridge and own.bridge.bow_x_m <= own.bridge.eye_x_m:
        yield "in [bridge], bow_x_m is not forward of eye_x_m. Correct them."
