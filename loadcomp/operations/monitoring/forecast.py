"""What the next two hours bring if every hold and tank goes on at its present rate, by the full calculation."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from loadcomp.loading.loads import Loads
from loadcomp.operations.sequences.sampling import assess_moments
from loadcomp.rules.check import Check, checks_of, known
from loadcomp.rules.finding import Finding
from loadcomp.rules.result import Result
from loadcomp.ship.model import Ship
from loadcomp.units import Floats

HORIZON_MIN = 120
_MINUTES = np.r_[0:30, 30 : HORIZON_MIN + 1 : 5].astype(float)


@dataclass(frozen=True)
class Margin:
    check: Check
    trend_percent_h: float | None = None  # of the allowance; positive towards the limit
    limit_in_min: float | None = None  # at present rates
    as_planned_in_min: float | None = None  # the same, with each transfer stopped at its planned figure
    unknown_then: bool = False  # at that time it does not fail, but can no longer be computed


def margins(result: Result, loads: Loads, rate_t_h: Floats, age_s: Floats, stops_t: Floats) -> tuple[Margin, ...]:
    """Every check, with its future. The arrays are by compartment; `stops_t` is NaN for none."""
    ship = result.detail.ship
    full_t = np.maximum(ship.compartments.volume_m3 * loads.density_t_m3[0], loads.mass_t[0])
    mass_t = np.clip(loads.mass_t[0] + rate_t_h * (_MINUTES[:, None] / 60 + age_s / 3600), 0.0, full_t)
    running = _Future(ship, loads, mass_t)
    stopped_t = np.where(rate_t_h > 0, np.fmin(mass_t, stops_t), np.fmax(mass_t, stops_t))
    planned = running if np.array_equal(stopped_t, mass_t) else _Future(ship, loads, stopped_t)

    def margin(check: Check) -> Margin:
        trend = running.trend_percent_h(check)
        if check.status != "pass":
            return Margin(check, trend)
        (at_min, unknown), (planned_min, planned_unknown) = running.end(check), planned.end(check)
        return Margin(check, trend, at_min, planned_min, unknown if planned_min is None else planned_unknown)

    now = set(map(_key, result.checks))
    coming = {_key(check): check for each in (running, planned) for check in each.faults() if _key(check) not in now}
    return tuple(map(margin, (*result.checks, *coming.values())))


class _Future:
    def __init__(self, ship: Ship, loads: Loads, mass_t: Floats) -> None:
        unobserved = replace(loads, conditions=(loads.condition(0)._replace(observed=None),))
        self._judged = judged = assess_moments(ship, unobserved.with_masses(mass_t))
        self._ended = judged.in_force & (judged.failed | judged.not_checked)
        self._rows = {_key(judged.findings[i]): i for i in np.flatnonzero(judged.in_force.any(axis=1)).tolist()}

    def faults(self) -> Iterator[Check]:
        """Each check that will not pass, without its figures: some apply only once their limit is reached."""
        for moment in np.unique(self._ended.argmax(axis=1)[self._ended.any(axis=1)]).tolist():
            for check in checks_of(self._judged, moment, bool(self._judged.in_harbour[moment])):
                if check.status != "pass":
                    yield replace(check, status="pass", value=None, margin=None, used_percent=None, where="", reason="")

    def trend_percent_h(self, check: Check) -> float | None:
        judged, row = self._judged, self._rows.get(_key(check))
        if row is None or not judged.in_force[row, 0] or judged.not_checked[row, 0]:
            return None
        now, soon = judged.used_percent[row, :2].tolist()
        return known((soon - now) * 60 / float(_MINUTES[1]))

    def end(self, check: Check) -> tuple[float | None, bool]:
        """The minutes until it no longer passes, and whether that is because it can't be computed."""
        judged, row = self._judged, self._rows.get(_key(check))
        if row is None or not self._ended[row].any():
            return None, False
        first = int(self._ended[row].argmax())
        last = max(first - 1, 0)
        before, after = judged.margin[row, [last, first]].tolist()
        share = before / (before - after) if before > 0 > after and np.isfinite(before - after) else 0.0
        return float(_MINUTES[last] + share * (_MINUTES[first] - _MINUTES[last])), not judged.failed[row, first]


def _key(check: Check | Finding) -> tuple[str, str]:
    return check.id, check.title
