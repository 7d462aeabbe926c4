"""One damage, followed from the breach until the water stops spreading."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from loadcomp.floating.hydrostatics import hydrostatics
from loadcomp.flooding.aboard import Aboard
from loadcomp.flooding.casualty import Casualty
from loadcomp.flooding.final import Final, final_stage
from loadcomp.flooding.points import FloodingPoints, Point, flooding_points
from loadcomp.flooding.residual import Residual, residuals
from loadcomp.flooding.spaces import flooded_body, spaces_of
from loadcomp.flooding.stages import STAGES, intermediate_stages
from loadcomp.ship.booklet import HydrostaticRow
from loadcomp.units import Floats

# Enough for a set of cases: no criterion reads the curve closely beyond 40°.
FEW_HEELS_DEG = np.r_[-60, -50, np.arange(-40, 41.0, 5), 50, 60]


class Spread(NamedTuple):
    """Progressive flooding of one more space."""

    through: Point
    height_m: float  # of that point when the water reached it: negative


class Stage(NamedTuple):
    name: str
    sides: tuple[Residual, ...]  # empty if she is lost in this stage


@dataclass(frozen=True, eq=False)
class Survival:
    aboard: Aboard
    casualty: Casualty
    final: Final
    points: FloodingPoints
    sides: tuple[Residual, ...]  # in the final stage, her low side first; empty if she is lost
    stages: tuple[Stage, ...]
    spread: tuple[Spread, ...]

    @cached_property
    def upright(self) -> HydrostaticRow:
        """Of what is left of her buoyancy, held upright; NaN if she can't float so."""
        plane, lbp_m = self.final.curve.at(0.0), self.aboard.geometry.lbp_m
        if np.isnan(plane.level_m):
            return HydrostaticRow(*np.full((len(HydrostaticRow._fields), 1), np.nan))
        body = flooded_body(self.aboard.geometry, self.final.spaces)
        draught_m, trim_m = np.array([[plane.draught_m(lbp_m / 2)], [lbp_m * np.tan(plane.trim_rad)]])
        return hydrostatics(body, draught_m, trim_m, lbp_m, self.aboard.water_t_m3)

    @property
    def gm_solid_m(self) -> float:
        return float(self.upright.kmt_m[0] - self.final.remaining.gravity_m[2])

    @property
    def gm_fluid_m(self) -> float:
        return float(self.gm_solid_m - self.final.remaining.fsm_tm / self.final.remaining.mass_t)


def survive(aboard: Aboard, casualty: Casualty, heels_deg: Floats = FEW_HEELS_DEG) -> Survival:
    """Whatever lies beyond an open way that is under water floods too, the deepest first."""
    flooded, spread, earlier = list(casualty.breached), [], []
    while True:
        spaces = spaces_of(aboard, flooded, casualty.permeabilities)
        final = final_stage(aboard, spaces, casualty, heels_deg)
        points = flooding_points(aboard.ship, flooded, casualty.open_doors)
        if (further := _next_spread(final, points)) is None:
            break
        flooded.append(further.through.leads_to)
        spread.append(further)
        earlier.append((f"before {further.through.leads_to} fills", final.curve))

    stages = []
    if final.rest is not None:
        stages = [Stage(name, residuals(curve, points)) for name, curve in earlier]
        for number, sides in enumerate(intermediate_stages(aboard, final, casualty.moment_tm, points), 1):
            stages.append(Stage(f"stage {number} of {STAGES + 1}", sides))
    return Survival(aboard, casualty, final, points, residuals(final.curve, points), tuple(stages), tuple(spread))


def _next_spread(final: Final, points: FloodingPoints) -> Spread | None:
    if final.rest is None:
        return None
    ways = map(Spread, points.open, final.rest.heights_m(points.open_m).tolist())
    under = [way for way in ways if way.height_m < 0 and way.through.leads_to]
    return min(under, key=lambda way: way.height_m, default=None)
