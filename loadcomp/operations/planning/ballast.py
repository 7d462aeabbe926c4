"""The least water moved that brings a condition within every limit, and to the trim and draught wanted."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from loadcomp.errors import InputError
from loadcomp.loading.condition import EMPTY, Condition, Content
from loadcomp.loading.contents import holding
from loadcomp.operations.planning.aims import NEAR_DEG, Aims
from loadcomp.operations.planning.model import Model
from loadcomp.operations.planning.plans import ConditionPlan, NoPlan, Progress, part, unwatched
from loadcomp.operations.planning.proving import filled, proved, quick_check
from loadcomp.operations.planning.search import Search
from loadcomp.operations.planning.spaces import ballast_tanks, columns_of, content_of, spaces_of, with_contents
from loadcomp.rules.gauging import loads_of
from loadcomp.ship.model import Ship

_NONE_FOUND = "No ballast was found that will do. This is the nearest that the tanks can bring her."


def plan_ballast(
    ship: Ship,
    condition: Condition,
    aims: Aims | None = None,
    *,
    locked: Iterable[str] = (),
    use_holds: bool = False,
    progress: Progress = unwatched,
) -> ConditionPlan | NoPlan:
    """With no aims, it cures what fails and leaves her upright. `progress` may raise, to cancel.

    `use_holds` allows an empty ballast hold to be flooded, if the tanks alone won't do. Raises InputError.
    """
    aims, fixed = aims or Aims(), columns_of(ship, locked)
    aims.refuse_nonsense(ship)
    tanks, before = ballast_tanks(ship, fixed), quick_check(ship, condition)
    if not tanks:
        raise InputError("Every ballast tank is locked. Leave at least one free.")
    plan = proved(before, condition, tanks, aims, _NONE_FOUND, part(progress, 0.0, 0.1))
    if isinstance(plan, ConditionPlan):
        return plan
    if abs(before.heel_deg or 0.0) < NEAR_DEG:  # A list too small to see is not worth a slack tank.
        aims = replace(aims, max_heel_deg=max(aims.max_heel_deg, min(abs(before.heel_deg or 0.0), NEAR_DEG / 2)))
    starts, refusals = list(_with_holds(ship, condition, fixed, use_holds)), []
    for index, start in enumerate(starts):
        share = part(progress, 0.1 + 0.9 * index / len(starts), 0.1 + 0.9 * (index + 1) / len(starts))
        planned = _least_water(ship, start, tanks, aims, part(share, 0.0, 0.7))
        plan = proved(before, planned, tanks, aims, _NONE_FOUND, part(share, 0.7, 1.0))
        if isinstance(plan, ConditionPlan):
            return plan
        refusals.append(plan)
    return refusals[0]


def _least_water(ship: Ship, condition: Condition, tanks: Sequence[int], aims: Aims, progress: Progress) -> Condition:
    loads = loads_of(ship, [condition])
    spaces, had_t = spaces_of(ship, loads, tanks), loads.mass_t[0, tanks]

    def water_moved(model: Model) -> None:
        model.programme.distance((model.mass_t, np.eye(len(tanks))), had_t, 1.0)

    search = Search(ship, loads, spaces, aims, water_moved)
    return filled(ship, condition, spaces, search.without_trifles(search.run(had_t, progress)))


def _with_holds(ship: Ship, condition: Condition, locked: Sequence[int], use_holds: bool) -> Iterator[Condition]:
    """As she is; then with each ballast hold pressed up or emptied. A hold is never left slack by a plan."""
    yield condition
    loads = loads_of(ship, [condition])
    for column in ship.holds.index[ship.holds.figure("ballast_hold") > 0].tolist():
        content, had_t = content_of(ship, condition, column), loads.mass_t[0, column]
        if column in locked or (had_t and not loads.liquid[0, column]) or not (had_t or use_holds):
            continue
        fill = had_t / loads.density_t_m3[0, column] / ship.compartments.volume_m3[column]
        water = Content(mass_t=0.0, density_t_m3=condition.water_density_t_m3, liquid=True, cargo="Ballast water")
        for percent in sorted((0.0, 100.0), key=lambda percent: abs(percent - 100 * fill)):
            if abs(percent - 100 * fill) > 0.01:
                stuff = holding(content if had_t else water, fill_percent=percent)
                yield with_contents(ship, condition, {column: stuff if percent else EMPTY})
