"""A tonnage, or the most that she may carry, spread over the holds or cargo tanks."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from loadcomp.errors import InputError
from loadcomp.loading.condition import DENSITIES, EMPTY, Condition, Content
from loadcomp.loading.contents import density_t_m3, holding
from loadcomp.loading.loads import Loads
from loadcomp.operations.planning.aims import Aims
from loadcomp.operations.planning.model import Model
from loadcomp.operations.planning.plans import ConditionPlan, NoPlan, Progress, part, unwatched
from loadcomp.operations.planning.proving import filled, proved, quick_check
from loadcomp.operations.planning.search import Search
from loadcomp.operations.planning.spaces import Space, columns_of, content_of, of_kind, spaces_of, with_contents
from loadcomp.operations.sequences.transfers import SAME_DENSITY
from loadcomp.rules.gauging import loads_of
from loadcomp.rules.holds import EMPTY_T_M3
from loadcomp.rules.result import Result
from loadcomp.ship.model import Ship
from loadcomp.units import Floats

# Costs, in tonnes
_SHUT_OUT = 20.0  # for each tonne of cargo
_BALLAST_KEPT = 1.0  # for each tonne
_UNEVEN = 0.02  # for each tonne by which a hold differs from an even stow
_STRESS = 0.002  # of the lightship, for each per cent
_SLACK_GRAIN = 0.02  # of the displacement, for each hold
# Trim can put a few more tonnes under her marks. It is not bought for less than this much sinkage for each metre.
_TRIM_CM_M = 5.0
_NEAR_T = 0.5
_NONE_FOUND = "No stow was found that will do. This is the nearest that she comes."


def plan_cargo(
    ship: Ship,
    condition: Condition,
    cargo: Content | None = None,
    aims: Aims | None = None,
    *,
    mass_t: float | None = None,
    holds: Iterable[str] = (),
    deballast: bool = False,
    locked: Iterable[str] = (),
    progress: Progress = unwatched,
) -> ConditionPlan | NoPlan:
    """Adds `mass_t`, or as much as she may take, to what is aboard. `progress` may raise, to cancel.

    `cargo` says what it is, and its amount is not read; left out, it is more of what is aboard. With `deballast`
    she keeps only the water that she needs, and that of the `locked` tanks. Raises InputError.
    """
    aims, fixed, before = aims or Aims(), columns_of(ship, locked), quick_check(ship, condition)
    aims.refuse_nonsense(ship)
    if mass_t is not None and not 0 < mass_t < math.inf:
        raise InputError(f"{mass_t:g} t is no cargo. Give a tonnage above 0, or none for the most that she takes.")
    if deballast:
        condition = _holds_dried(ship, condition, fixed)
    ready, stows = _made_ready(ship, condition, cargo, columns_of(ship, holds), fixed)
    tanks = [column for column in of_kind(ship, "ballast") if deballast and column not in fixed]
    loads = loads_of(ship, [ready])
    least_t = _least_t(before, aims, mass_t)
    spaces = [_at_least(space, least_t.get(space.column, 0.0)) for space in spaces_of(ship, loads, stows)]
    spaces += spaces_of(ship, loads, tanks)

    planned_t = _stowed_t(ship, loads, spaces, len(stows), aims, mass_t, part(progress, 0.0, 0.7))
    cargo_t = planned_t[: len(stows)]
    used = {column: content_of(ship, ready, column) or EMPTY for column in np.compress(cargo_t > 0, stows).tolist()}
    planned = filled(ship, with_contents(ship, condition, used), spaces, planned_t)
    missed = _short(float(cargo_t.sum() - loads.mass_t[0, stows].sum()), mass_t)
    plan = proved(before, planned, stows + tanks, aims, _NONE_FOUND, part(progress, 0.7, 1.0), missed)

    notes = []
    if (cargo_t >= np.array([space.most_t for space in spaces[: len(stows)]]) - _NEAR_T).all():
        notes.append("Every space used is full, or holds all that it may bear.")
    if not deballast and (water_t := loads.mass_t[0, of_kind(ship, "ballast")].sum()):
        notes.append(f"Her tanks keep {water_t:,.1f} t of ballast. Allow deballasting to plan that too.")
    if isinstance(plan, NoPlan):
        return replace(plan, reason=" ".join((plan.reason, *notes)))
    added_t = plan.result.detail.calc.loads.mass_t[0, stows].sum() - loads.mass_t[0, stows].sum()
    return replace(plan, notes=(*notes, *plan.notes), cargo_t=float(added_t))


def _short(added_t: float, wanted_t: float | None) -> list[str]:
    if wanted_t is None:
        return ["Cargo: she takes no more"] if added_t < _NEAR_T else []
    return [f"Cargo: {added_t:,.1f} t; wanted {wanted_t:,.1f} t"] if added_t < wanted_t - _NEAR_T else []


def _holds_dried(ship: Ship, condition: Condition, locked: Sequence[int]) -> Condition:
    loads = loads_of(ship, [condition])
    wet = [column for column in of_kind(ship, "hold") if loads.liquid[0, column] and column not in locked]
    return with_contents(ship, condition, dict.fromkeys(wet, EMPTY))


def _made_ready(
    ship: Ship, condition: Condition, cargo: Content | None, named: Sequence[int], locked: Sequence[int]
) -> tuple[Condition, list[int]]:
    """The spaces that can take the cargo, and the condition with each empty one of them marked for it."""
    possible, loads = of_kind(ship, "hold", "cargo"), loads_of(ship, [condition])
    if not possible:
        raise InputError(f"{ship.name} has no holds or cargo tanks with capacity tables. Add them to compartments.csv.")
    aboard = {column: content_of(ship, condition, column) for column in possible if loads.mass_t[0, column]}
    cargo = cargo or _cargo_aboard([each for column, each in aboard.items() if each and column in (named or possible)])

    def why_not(column: int) -> str:
        space, held = ship.compartments[column], aboard.get(column)
        if column not in possible:
            return "it is no hold or cargo tank with a capacity table"
        if column in locked:
            return "it is locked"
        if held is None:
            return ""
        if space.kind == "hold" and loads.liquid[0, column]:
            return "it holds water"
        if held.vcg_m is not None:
            return "its cargo has a vcg_m of its own, which more cargo would raise"
        ratio = (density_t_m3(space, cargo) or 0.0) / loads.density_t_m3[0, column]
        return "it holds another cargo" if abs(ratio - 1) > SAME_DENSITY or (cargo.grain and not held.grain) else ""

    for column in named:
        if cause := why_not(column):
            raise InputError(f"{condition.label}, {ship.compartments.ids[column]}: {cause}. Choose other holds.")
    stows = list(named) or [column for column in possible if not why_not(column)]
    if not stows:
        raise InputError(f"{condition.label}: no hold or cargo tank is free for this cargo. Empty one first.")
    # Said outright, since a dry cargo as dense as water would be taken for ballast.
    dry = cargo._replace(liquid=False) if cargo.density_t_m3 and cargo.liquid is None else cargo
    marked = {c: holding(dry if ship.compartments.kinds[c] == "hold" else cargo, mass_t=0.0) for c in stows}
    return with_contents(ship, condition, {c: each for c, each in marked.items() if c not in aboard}), stows


def _cargo_aboard(contents: Sequence[Content]) -> Content:
    kinds = {tuple(getattr(each, key) for key in DENSITIES): each for each in contents if not each.liquid}
    if len(kinds) != 1:
        raise InputError("The cargo is not known from what is aboard. Give its stowage factor or its density.")
    return next(iter(kinds.values()))._replace(vcg_m=None)


def _least_t(before: Result, aims: Aims, mass_t: float | None) -> dict[int, float]:
    """What keeps a hold from counting as empty, where it may not be so at the draught that she may reach."""
    holds = before.detail.ship.holds
    reached_m = (before.draught_mid_m or 0.0) + (mass_t or math.inf) / (100 * (before.tpc_t_cm or 1.0))
    deep = holds.figure("empty_to_draught_m") < min(reached_m, aims.draught_m or aims.max_draught_m or math.inf)
    return dict(zip(holds.index[deep].tolist(), (EMPTY_T_M3 * holds.volume_m3[deep] + 1).tolist(), strict=True))


def _at_least(space: Space, least_t: float) -> Space:
    """Cargo that is aboard stays there."""
    fillings = [each._replace(least_t=max(each.least_t, space.had_t, least_t)) for each in space.fillings]
    as_it_is = space.fillings[-1]._replace(least_t=space.had_t, most_t=space.had_t)
    return space._replace(fillings=tuple(each for each in fillings if each.least_t <= each.most_t) or (as_it_is,))


def _stowed_t(
    ship: Ship,
    loads: Loads,
    spaces: Sequence[Space],
    count: int,
    aims: Aims,
    wanted_t: float | None,
    progress: Progress,
) -> Floats:
    """The first `count` spaces are for the cargo, and the rest are ballast tanks."""
    had_t, most_t = np.array([(space.had_t, space.most_t) for space in spaces[:count]]).T
    columns, light_t = [space.column for space in spaces[:count]], ship.particulars.lightship.mass_t
    level_stow = not (loads.liquid[0, columns].any() or loads.grain[0, columns].any())

    def costs(model: Model) -> None:
        programme, cargo_t, upright = model.programme, model.mass_t[:count], model.calc.upright
        # Counted from the last answer, so that the solver's tolerance is a share of the gain and not of the cargo.
        mark_t = model.at_t[:count].sum() if wanted_t is None else had_t.sum() + wanted_t
        short_t = programme.variables(1, least=-np.inf if wanted_t is None else 0.0, cost=_SHUT_OUT)
        programme.require((cargo_t, np.ones(count)), (short_t, 1), least=mark_t, most=mark_t)
        programme.distance((cargo_t, np.eye(count) - (most_t / most_t.sum())[:, None]), 0.0, _UNEVEN * level_stow)
        if len(spaces) > count:
            programme.distance((model.mass_t[count:], np.ones(len(spaces) - count)), 0.0, _BALLAST_KEPT)
        if aims.trim_m is None:
            worth = _SHUT_OUT if wanted_t is None else 1.0
            model.distance(upright.trim_m, 0.0, worth * _TRIM_CM_M * upright.tpc_t_cm[0])

    search = Search(ship, loads, spaces, aims, costs, _STRESS * light_t)
    if loads.grain[0, columns].any():
        search = replace(search, slack_cost=_SLACK_GRAIN)
    room_t = np.maximum(most_t - had_t, 0.0)
    guess_t = min(wanted_t or np.inf, room_t.sum(), _deadweight_left_t(ship, loads, spaces[count:]))
    first_t = np.r_[had_t + room_t * guess_t / max(room_t.sum(), 1.0), np.zeros(len(spaces) - count)]
    return _rounded_off(search.run(first_t, progress), spaces[:count], wanted_t)


def _deadweight_left_t(ship: Ship, loads: Loads, tanks: Sequence[Space]) -> float:
    """Roughly, for a first guess: that of a hull with a modest block coefficient."""
    own = ship.particulars
    laden_t = 0.65 * own.lbp_m * own.breadth_m * (own.summer_draught_m or 0.65 * own.depth_m)
    aboard_t = own.lightship.mass_t + loads.mass_t.sum() + loads.items.mass_t.sum()
    return max(float(laden_t - aboard_t + sum(tank.had_t for tank in tanks)), 0.0)


def _rounded_off(mass_t: Floats, stows: Sequence[Space], wanted_t: float | None) -> Floats:
    """What rounding has lost of the tonnage goes into a space that is neither empty nor full."""
    if wanted_t is None:
        return mass_t
    rest_t = wanted_t + sum(space.had_t for space in stows) - mass_t[: len(stows)].sum()
    for i, space in enumerate(stows):
        if abs(rest_t) < 1 and any(each.least_t + 1 < mass_t[i] < each.most_t - 1 for each in space.fillings):
            return np.asarray(mass_t + rest_t * (np.arange(len(mass_t)) == i))
    return mass_t
