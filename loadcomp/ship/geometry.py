"""A ship's hull, spaces and openings. No mesh is made until a calculation asks for it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from loadcomp.errors import InputError
from loadcomp.geometry import booleans
from loadcomp.geometry.mesh import Mesh
from loadcomp.geometry.sections import Figures, sections
from loadcomp.geometry.solid import Solid
from loadcomp.ship.capacity import capacity_of
from loadcomp.ship.compartments import Capacity
from loadcomp.units import Floats

# Where the hull's own deck edge is sought, as fractions of the length: short of a stem that rakes aft.
_DECK_STATIONS = np.linspace(0.001, 0.95, 77)
_SMALLEST_SPACE_M3 = 1e-3


class Opening(NamedTuple):
    name: str
    point_m: tuple[float, float, float]
    weathertight: bool
    compartment: str  # where it leads; "" if that is not given


class SpacePlan(NamedTuple):
    """How a compartment is made: from its own mesh, or else as a box cut by the hull; less what is named."""

    source: str  # the file and row, for messages
    is_hold: bool
    low_m: Floats  # the box's corners; infinite where it has no bound
    high_m: Floats
    make_mesh: Callable[[], Mesh] | None = None
    less_shapes: tuple[str, ...] = ()
    less_compartments: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class ShipGeometry:
    """In the standard axes. Compartments are known by their ids as `compartments.csv` writes them."""

    lbp_m: float
    make_hull: Callable[[], Mesh]
    plans: Mapping[str, SpacePlan] = field(default_factory=dict)
    shapes: Mapping[str, Floats] = field(default_factory=dict)  # the points whose convex hull each is
    openings: tuple[Opening, ...] = ()
    stated_deck_edge_m: Floats | None = None
    superstructure: tuple[Floats, ...] = ()  # polygons of (x, z)
    _spaces: dict[str, Mesh] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def hull(self) -> Mesh:
        return self.make_hull()

    @cached_property
    def body(self) -> Solid:
        """The intact hull, ready to float."""
        return Solid.of(self.hull)

    def space(self, compartment_id: str) -> Mesh:
        if compartment_id not in self._spaces:
            self._spaces[compartment_id] = self._make_space(compartment_id)
        return self._spaces[compartment_id]

    def capacity(self, compartment_id: str) -> Capacity:
        return capacity_of(self.space(compartment_id), for_grain=self.plans[compartment_id].is_hold)

    @property
    def unprotected_openings(self) -> list[Opening]:
        return [opening for opening in self.openings if not opening.weathertight]

    @cached_property
    def deck_edge_m(self) -> Floats:
        """Points (n, 3) along both sides."""
        points = self._own_deck_edge_m() if self.stated_deck_edge_m is None else self.stated_deck_edge_m
        return np.concatenate([points, points * [1, -1, 1]])

    @cached_property
    def side_view(self) -> Figures:
        """Hull and superstructure as the wind sees them, with x in the place of the figure's y."""
        return Figures.of_rings(booleans.silhouette(self.hull, self.superstructure))

    def _make_space(self, compartment_id: str) -> Mesh:
        plan = self.plans[compartment_id]
        if plan.make_mesh is not None:
            space = plan.make_mesh()
        else:
            around = self.hull.low_m - 1, self.hull.high_m + 1
            bounds = booleans.box(np.clip(plan.low_m, *around), np.clip(plan.high_m, *around))
            space = booleans.intersection(self.hull, bounds) if bounds.volume_m3 > 0 else bounds
        if space.volume_m3 >= _SMALLEST_SPACE_M3 and (plan.less_shapes or plan.less_compartments):
            shapes = [booleans.convex_hull(self.shapes[name]) for name in plan.less_shapes]
            space = booleans.difference(space, [*shapes, *map(self.space, plan.less_compartments)])
        if space.volume_m3 < _SMALLEST_SPACE_M3:
            raise InputError(
                f"{plan.source}: {compartment_id} has no volume. It lies outside the hull, or all of it is "
                "subtracted. Correct its bounds."
            )
        return space

    def _own_deck_edge_m(self) -> Floats:
        """At each station, the corner that reaches furthest upward and outward."""
        x_m = self.lbp_m * _DECK_STATIONS
        cuts = sections(self.body.terms, x_m)
        outlines = np.split(cuts.start_m.T, np.cumsum(cuts.counts)[:-1])
        return np.array(
            [
                (x, *outline[(np.abs(outline[:, 0]) + outline[:, 1]).argmax()])
                for x, outline in zip(x_m, outlines, strict=True)
                if len(outline)
            ]
        )
