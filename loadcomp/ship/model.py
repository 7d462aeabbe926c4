"""A ship, as loaded from her folder."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from loadcomp.ship.booklet import Booklet
from loadcomp.ship.compartments import Compartments
from loadcomp.ship.conventions import Axes
from loadcomp.ship.damage import DamageData
from loadcomp.ship.frames import Frames
from loadcomp.ship.girder import Envelope, Spans
from loadcomp.ship.holds import Holds, MassCurve
from loadcomp.ship.particulars import Particulars

if TYPE_CHECKING:
    from loadcomp.ship.geometry import ShipGeometry

# A position further than this from any frame is named by its x.
_NEAR_FRAME_M = 1.0


@dataclass(frozen=True, eq=False, repr=False)
class Ship:
    """Everything that is known of a ship before she is loaded. Only `name` is public."""

    particulars: Particulars
    booklet: Booklet
    compartments: Compartments
    frames: Frames
    lightship_strips: Spans | None
    envelopes: Mapping[str, Envelope]  # "sea", "harbour", "flooded"
    geometry: "ShipGeometry | None"
    folder: Path
    damage: DamageData
    mass_curves: tuple[MassCurve, ...] = ()
    digests: Mapping[str, str] = field(default_factory=dict)  # of the values read from each file
    sealed_by: str | None = None
    misnamed: Mapping[str, str] = field(default_factory=dict)  # files that nothing reads, and why they matter

    def __repr__(self) -> str:
        return f"<Ship {self.name!r}>"

    @property
    def name(self) -> str:
        return self.particulars.name

    @cached_property
    def axes(self) -> Axes:
        return Axes(self.particulars.conventions, self.particulars.lbp_m)

    @cached_property
    def holds(self) -> Holds:
        return Holds(self.compartments, self.particulars.holds)

    @cached_property
    def fingerprint(self) -> str:
        """Changes whenever a value in her data does."""
        listing = "".join(f"{name} {digest}\n" for name, digest in sorted(self.digests.items()))
        return hashlib.sha256(listing.encode()).hexdigest()

    @property
    def marking(self) -> str:
        """What the screen and every page must say of her data; empty for a real ship under seal."""
        marks = ("DEMONSTRATION", self.particulars.demonstration), ("UNAPPROVED DATA", self.sealed_by is None)
        return ", ".join(mark for mark, due in marks if due)

    @cached_property
    def criteria(self) -> frozenset[str]:
        if self.particulars.criteria is not None:
            return frozenset(self.particulars.criteria)
        return frozenset({"imo-general"} if self.booklet.cross_curves or self.geometry else ())

    def barred_bands(self, column: int) -> list[tuple[float, float]]:
        """The fillings, from 0 to 1, between which a compartment may not be at sea."""
        return [
            (min(limit.barred_percent) / 100, max(limit.barred_percent) / 100)
            for limit in self.particulars.limits.filling
            if limit.barred_percent and column in map(self.compartments.index, limit.compartments)
        ]

    def place(self, x_m: float) -> str:
        """A position along the ship, as her officers name it."""
        frame = self.frames.nearest(x_m, _NEAR_FRAME_M)
        return f"Fr {frame}" if frame is not None else f"x = {self.axes.to_booklet('x_m', x_m):.1f} m"
