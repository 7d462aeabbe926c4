"""Deriving a ship's limits from her scantlings, and setting them beside her approved ones."""

import csv
import io
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from loadcomp.errors import InputError
from loadcomp.files.creating import new_file
from loadcomp.files.saving import save_file
from loadcomp.files.ship.finding import is_untouched_template
from loadcomp.files.ship.folder import ShipFolder
from loadcomp.files.ship.scantlings import read_scantlings
from loadcomp.floating.choice import buoyancy_for
from loadcomp.ship.girder import Band, Envelope
from loadcomp.ship.model import Ship
from loadcomp.strength import permissible
from loadcomp.strength.permissible import RULE_LENGTHS_M, RuleShip, Scantlings
from loadcomp.units import SEA_WATER_T_M3

Loads = dict[str, float | None]  # by their columns in limits.csv; None where there is no limit

# Derived limits are rounded towards zero, to these steps.
_STEP_KN, _STEP_KNM = 10, 100
_AT_FRAME_M = 0.001
_WIDEST_GAP = 0.05  # of the length


class Section(NamedTuple):
    limits: str
    frame: str | None
    x_m: float
    derived: Loads
    approved: Loads

    def above_derived(self, name: str) -> bool:
        derived, approved = self.derived[name], self.approved[name]
        return derived is not None and approved is not None and abs(approved) > abs(derived) + 0.5


@dataclass(frozen=True)
class Derivation:
    ship: Ship
    rule_ship: RuleShip
    sections: tuple[Section, ...]
    notes: tuple[str, ...]


def derive(ship: Ship, rule_length_m: float | None = None, block_coefficient: float | None = None) -> Derivation:
    scantlings = read_scantlings(ShipFolder(ship.folder))
    rule_ship = _rule_ship(ship, rule_length_m, block_coefficient)
    envelopes = permissible.permissible_envelopes(rule_ship, scantlings)
    _refuse_weak_sections(ship, envelopes["sea"])
    if "bulk" not in ship.particulars.type and "flooded" not in ship.envelopes:
        del envelopes["flooded"]
    sections = tuple(
        Section(
            name,
            ship.frames.nearest(x_m, _AT_FRAME_M),
            x_m,
            _rounded(_loads(envelope, x_m)),
            _loads(ship.envelopes.get(name), x_m),
        )
        for name, envelope in envelopes.items()
        for x_m in envelope.x_m.tolist()
    )
    notes = *_above_derived(ship, sections), *_doubts(ship, rule_ship, scantlings)
    return Derivation(ship, rule_ship, sections, notes)


def write_limits(derivation: Derivation, path: Path) -> None:
    """In the format of limits.csv, and in her own axes. No file is replaced, but for a blank template."""
    sections, axes = derivation.sections, derivation.ship.axes
    by_frame = all(section.frame for section in sections)
    columns = [name for name, load in sections[0].derived.items() if load is not None]
    rows = [
        [each.limits, each.frame if by_frame else round(axes.to_booklet("x_m", each.x_m), 4)]
        + [each.derived[name] for name in columns]
        for each in sections
    ]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([["limits", "frame" if by_frame else "x_m", *columns], *rows])
    if is_untouched_template(path):
        save_file(path, text.getvalue().encode(), ".csv")
    else:
        new_file(path, text.getvalue().encode())


def _rule_ship(ship: Ship, length_m: float | None, block_coefficient: float | None) -> RuleShip:
    own, (least_m, most_m) = ship.particulars, RULE_LENGTHS_M
    length_m = own.lbp_m if length_m is None else length_m
    if not 0.9 * own.lbp_m <= length_m <= 1.1 * own.lbp_m:
        raise InputError(f"A rule length of {length_m:g} m does not fit her LBP of {own.lbp_m:g} m. Correct it.")
    if not least_m <= length_m <= most_m:
        raise InputError(
            f"{ship.name}: the rule wave loads are for ships of {least_m:g} to {most_m:g} m, and she is "
            f"{length_m:g} m. Take her limits from her loading manual."
        )
    if block_coefficient is None:
        block_coefficient = _summer_block_coefficient(ship, length_m)
    if not 0.3 <= block_coefficient <= 1.1:
        raise InputError(f"A block coefficient of {block_coefficient:g} is no ship's. Give one such as 0.82.")
    return RuleShip(length_m, own.breadth_m, block_coefficient, own.lbp_m)


def _summer_block_coefficient(ship: Ship, length_m: float) -> float:
    own = ship.particulars
    if (draught_m := own.summer_draught_m) is not None:
        displacement_t = buoyancy_for(ship, "hydrostatics").displacement_t(np.array([draught_m]), np.zeros(1))
        if np.isfinite(displacement_t).all():
            return float(displacement_t[0]) / SEA_WATER_T_M3 / (length_m * own.breadth_m * draught_m)
    raise InputError(
        f"{ship.name}: her displacement at the summer draught is not known. Give summer_draught_m in "
        "ship.toml, or --block-coefficient."
    )


def _refuse_weak_sections(ship: Ship, sea: Envelope) -> None:
    for band, load, figure in ((sea.bending_knm, "bending", "moduli"), (sea.shear_kn, "shear", "shear area")):
        assert band is not None
        if (left := np.minimum(band.upper, -band.lower)).min() <= 0:
            raise InputError(
                f"{ship.folder / 'scantlings.csv'}: at {ship.place(band.x_m[left.argmin()])} the rule waves "
                f"alone overstress the hull in {load}. Check the {figure} there, or give closer sections."
            )


def _loads(envelope: Envelope | None, x_m: float) -> Loads:
    def at(band: Band | None) -> list[float | None]:
        return [None, None] if band is None else [side.item() for side in band.at(np.array([x_m]))]

    bands = (envelope.shear_kn, envelope.bending_knm, envelope.torsion_knm) if envelope else (None,) * 3
    shear, bending, torsion = map(at, bands)
    names = "shear_min_kn", "shear_max_kn", "sagging_knm", "hogging_knm", "torsion_knm"
    return dict(zip(names, [*shear, *bending, torsion[1]], strict=True))


def _rounded(loads: Loads) -> Loads:
    def towards_zero(load: float, step: int) -> int:
        return step * math.trunc(round(load / step, 6))

    return {
        name: None if load is None else towards_zero(load, _STEP_KN if name.endswith("kn") else _STEP_KNM)
        for name, load in loads.items()
    }


def _above_derived(ship: Ship, sections: Sequence[Section]) -> Iterator[str]:
    if above := [each for each in sections if any(map(each.above_derived, each.derived))]:
        yield (
            f"An approved limit is above the derived one at {len(above)} of {len(sections)} points, first at "
            f"{ship.place(above[0].x_m)} ({above[0].limits}). It governs; check that both are entered right."
        )


def _doubts(ship: Ship, rule_ship: RuleShip, scantlings: Scantlings) -> Iterator[str]:
    along = rule_ship.share_of_length(scantlings.x_m)
    midship_m3 = np.interp(0.5, along, permissible.mild_steel_modulus_m3(scantlings))
    if (share := midship_m3 / permissible.least_modulus_m3(rule_ship)) < 1:
        yield f"The midship section modulus is only {100 * share:.1f} % of the rule minimum. Check it."
    if along[0] > _WIDEST_GAP or along[-1] < 1 - _WIDEST_GAP:
        yield (
            f"The sections reach only from {ship.place(scantlings.x_m[0])} to "
            f"{ship.place(scantlings.x_m[-1])}. A check would carry the last limits on to the ends, where "
            "the hull is weaker. Add sections there."
        )
    if (gap := np.diff(along).max()) > _WIDEST_GAP + 1e-9:
        yield (
            f"Sections are up to {100 * gap:.1f} % of the length apart. Limits beside a wide gap may be "
            "lowered, so that the line across it is safe. Add sections to avoid that."
        )
