"""The hull as a beam: her own weight along it, and the loads it may carry."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from loadcomp.units import Floats

# No hull is free of load at a perpendicular. A limit that tapers to zero stops at this share of its greatest.
LEAST_SHARE = 0.1


class Spans(NamedTuple):
    """Masses, each lying between two positions."""

    mass_t: Floats
    lcg_m: Floats
    x_aft_m: Floats
    x_fwd_m: Floats


@dataclass(frozen=True, eq=False)
class Band:
    """The permissible range of one load: straight lines between its points, level beyond the last ones."""

    x_m: Floats
    lower: Floats  # negative
    upper: Floats

    def at(self, x_m: Floats) -> tuple[Floats, Floats]:
        lower, upper = np.interp(x_m, self.x_m, self.lower), np.interp(x_m, self.x_m, self.upper)
        return np.minimum(lower, -self._least), np.maximum(upper, self._least)

    def limit(self, x_m: Floats, load: Floats) -> Floats:
        """The limit on the load's own side."""
        return np.where(load < 0, *self.at(x_m))

    @cached_property
    def tapers_to_zero(self) -> bool:
        return not (self.lower.all() and self.upper.all())

    @cached_property
    def _least(self) -> float:
        """Never above a limit that she does state."""
        sizes = np.abs([self.lower, self.upper])
        return min(LEAST_SHARE * sizes.max(), sizes[sizes > 0].min())

    def percent(self, x_m: Floats, load: Floats) -> Floats:
        return 100 * load / self.limit(x_m, load)


@dataclass(frozen=True, eq=False)
class Envelope:
    """One set of limits: sea, harbour or flooded. A load that it doesn't limit is None."""

    x_m: Floats  # the read-out points
    shear_kn: Band | None
    bending_knm: Band | None
    torsion_knm: Band | None = None
