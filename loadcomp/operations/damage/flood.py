"""A casualty that the master describes, and all that he needs to judge it (IACS UR L5, Type 4)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from loadcomp.flooding.aboard import Aboard
from loadcomp.flooding.casualty import Casualty, Side
from loadcomp.flooding.curve import EVERY_DEGREE, REACH_DEG, STEP_DEG, UPRIGHT
from loadcomp.flooding.girder import FloodedGirder, flooded_girder
from loadcomp.flooding.survival import Survival, survive
from loadcomp.loading.condition import Condition
from loadcomp.operations.damage.cases import basis_notes, overlap_notes
from loadcomp.operations.damage.casualty import checked, with_moved
from loadcomp.rules import damage, damage_strength
from loadcomp.rules.assessment import Assessment
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.check import known
from loadcomp.rules.damage_criteria import MARPOL, judge, standard_of
from loadcomp.rules.finding import Finding, Remark
from loadcomp.rules.gauging import loads_of
from loadcomp.rules.result import GzPoint, Result, result_of
from loadcomp.ship.model import Ship


class FloodedSpace(NamedTuple):
    id: str
    name: str
    permeability: float
    cargo_permeability: float | None  # of a stow that has its own
    water_t: float | None
    outflow_t: float
    through: str  # the door or opening that the water came by; "" if it is breached


class Place(NamedTuple):
    """An opening, an open way to a dry space, or an escape route."""

    name: str
    kind: str
    height_m: float  # above the flooded waterline
    immersion_deg: float | None  # the least heel at which it is under water, positive to starboard; None within 60°
    flooded: bool = False  # an escape route that runs through a flooded space


@dataclass(frozen=True)
class Flooded:
    """`result` has the figures and checks of the flooded ship; only its `detail` is of the intact one."""

    result: Result
    survival: Survival  # which `flooding.views` draws
    spaces: tuple[FloodedSpace, ...]
    openings: tuple[Place, ...]  # the lowest first
    escape_routes: tuple[Place, ...]
    girder: FloodedGirder | None

    def to_dict(self) -> dict[str, Any]:
        return self.result.to_dict() | {
            "fate": self.survival.final.fate,
            "flooded": [space._asdict() for space in self.spaces],
            "openings": [place._asdict() for place in self.openings],
            "escape_routes": [place._asdict() for place in self.escape_routes],
        }


def flood(ship: Ship, condition: Condition, casualty: Casualty) -> Flooded:
    """Sinking and capsizing are results, and they fail. The condition is not changed. Raises InputError."""
    aboard = Aboard(ship, loads_of(ship, [condition]))
    survival = survive(aboard, checked(aboard, casualty), EVERY_DEGREE)
    girder, standard = flooded_girder(survival), standard_of(ship) or MARPOL

    def findings(calc: Calculation) -> Iterator[Finding | Remark]:
        yield from (Remark(text, warning=True) for text in _warnings(survival))
        yield from damage.as_findings(standard, [{each.criterion.id: each for each in judge(survival, standard)}])
        yield from damage.hull_findings(ship)
        if survival.final.rest is not None:
            yield from damage_strength.findings(ship, girder)
        yield from map(Remark, [*_notes(survival), *basis_notes(ship)])

    result = replace(
        result_of(Assessment(ship, aboard.loads, [findings]), 0),
        may_sail=False,
        extrapolated=False,
        strength=damage_strength.strength_of(ship, girder),
        **_figures(survival),
    )
    return Flooded(result, survival, tuple(_spaces(survival)), *_places(survival), girder)


def after_move(present: Flooded, changes_t: Mapping[str, float]) -> Flooded:
    """The same casualty, after so many tonnes are pumped into each tank; out of it, if negative.

    What the water has spread to stays flooded, and the wind stays on the side it was.
    """
    survival, flooded = present.survival, tuple(space.id for space in present.spaces)
    wind_from: Side = "port" if survival.final.wind_tm > 0 else "starboard"
    condition = with_moved(survival.aboard, changes_t, flooded)
    return flood(survival.aboard.ship, condition, replace(survival.casualty, breached=flooded, wind_from=wind_from))


def _figures(survival: Survival) -> dict[str, Any]:
    """Draughts are on the centreline as she lies. KM, GM and the centres of buoyancy are for her held upright."""
    own, final = survival.aboard.ship.particulars, survival.final
    left, rest, marks = final.remaining, final.rest, own.draught_marks
    places_m: dict[str, float | None] = {"aft": 0.0, "mid": own.lbp_m / 2, "fwd": own.lbp_m}
    places_m |= {f"{end}_mark": getattr(marks, f"{end}_x_m", None) for end in ("aft", "mid", "fwd")}
    draughts = {
        f"draught_{key}_m": rest.draught_m(x) if rest and x is not None else np.nan for key, x in places_m.items()
    }
    first = min(survival.sides, key=lambda side: side.flooding_deg, default=None)
    numbers = {
        **draughts,
        **{name: column[0] for name, column in survival.upright._asdict().items() if name != "draught_m"},
        **dict(zip(("lcg_m", "tcg_m", "vcg_m"), left.gravity_m, strict=True)),
        "displacement_t": left.mass_t,
        "deadweight_t": left.mass_t - own.lightship.mass_t,
        "vcg_fluid_m": left.gravity_m[2] + left.fsm_tm / left.mass_t,
        "fsm_tm": left.fsm_tm,
        "trim_m": draughts["draught_aft_m"] - draughts["draught_fwd_m"],
        "heel_deg": rest.heel_deg if rest else np.nan,
        "gm_solid_m": survival.gm_solid_m,
        "gm_fluid_m": survival.gm_fluid_m,
        "flooding_angle_deg": first.flooding_deg if first else np.nan,
    }
    levers_m = final.curve.gz_m[UPRIGHT :: round(1 / STEP_DEG)]
    gz = () if np.isnan(levers_m).all() else tuple(GzPoint(float(i), known(gz_m)) for i, gz_m in enumerate(levers_m))
    return {name: known(value) for name, value in numbers.items()} | {
        "lolling": rest is not None and survival.gm_fluid_m < 0,
        "flooding_opening": (first and first.flooding_opening) or None,
        "gz": gz,
    }


def _spaces(survival: Survival) -> Iterator[FloodedSpace]:
    final, through = survival.final, {way.leads_to: way.name for way, _ in survival.spread}
    outflow_t = survival.aboard.loads.mass_t[0] * final.remaining.emptied
    for space, water_t in zip(final.spaces, final.water_t, strict=True):
        each, of_cargo = space.compartment, space.cargo[1] if space.cargo else None
        lost_t = float(outflow_t[space.column])
        yield FloodedSpace(
            each.id, each.name, space.permeability, of_cargo, known(water_t), lost_t, through.get(each.id, "")
        )


def _places(survival: Survival) -> tuple[tuple[Place, ...], tuple[Place, ...]]:
    """The openings, then the escape routes."""
    curve, rest = survival.final.curve, survival.final.rest
    if rest is None:
        return (), ()
    flooded = {space.compartment.id for space in survival.final.spaces}

    def place(name: str, kind: str, point_m: tuple[float, float, float], cut_off: bool = False) -> Place:
        at_m = np.array([point_m])
        heels_deg = [side * curve.immersion_deg(at_m, rest.heel_deg, side)[0] for side in (1, -1)]
        nearest_deg = min(heels_deg, key=lambda heel_deg: round(abs(heel_deg - rest.heel_deg), 3))
        return Place(name, kind, float(rest.heights_m(at_m)[0]), known(nearest_deg), cut_off)

    openings = [place(point.name, point.kind, point.point_m) for point in survival.points.points]
    routes = [
        place(route.name, route.kind, route.point_m, not flooded.isdisjoint(route.compartments))
        for route in survival.aboard.ship.damage.escape_routes
    ]
    return tuple(sorted(openings, key=lambda each: each.height_m)), tuple(routes)


def _warnings(survival: Survival) -> Iterator[str]:
    final = survival.final
    if final.fate == "sinks":
        yield f"SHE SINKS: she is {-final.reserve_t:,.0f} t heavier than all the buoyancy left to her."
    elif final.fate == "capsizes":
        yield f"SHE CAPSIZES: she finds no balance within {REACH_DEG}° of heel."
    elif final.rest is None:
        yield f"SHE {final.fate.upper()}: no trim brings the buoyancy left to her under her weight."
    elif survival.gm_fluid_m < 0:
        yield "LOLL: her GM upright is negative. Weight moved to the high side can throw her over to that side."
    for way, height_m in survival.spread:
        yield f"The water spreads to {way.leads_to} through {way.name}, which lies {-height_m:.2f} m under it."
    yield from overlap_notes(final.spaces)
    flooded = {space.compartment.id for space in final.spaces}
    if unused := [each for each in survival.casualty.permeabilities if each not in flooded]:
        yield f"A permeability is given for {', '.join(unused)}, but the water does not reach there."


def _notes(survival: Survival) -> Iterator[str]:
    casualty, wind_tm = survival.casualty, survival.final.wind_tm
    yield (
        "By lost buoyancy: the displacement is her own weight, less the liquid run out of breached tanks and "
        "without the flood water. GM and GZ are on that basis. Draughts are on the centreline."
    )
    if wind_tm:
        side = "starboard" if wind_tm > 0 else "port"
        yield f"GZ is net of a wind of {casualty.wind_pa:g} Pa, which heels her to {side} with {abs(wind_tm):,.0f} t·m."
    if casualty.moment_tm:
        side = "starboard" if casualty.moment_tm > 0 else "port"
        yield f"GZ is net of a heeling moment of {abs(casualty.moment_tm):,.0f} t·m to {side}."
    if survival.aboard.ship.damage.doors:
        opened = f", except: {', '.join(casualty.open_doors)}" if casualty.open_doors else ""
        yield f"Watertight doors are taken as shut{opened}."
