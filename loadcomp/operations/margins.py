"""How wrong a condition's figures may be before she meets a limit: KG, and each hold and tank in turn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from loadcomp.loading.condition import Condition
from loadcomp.loading.loads import Items, Loads
from loadcomp.loading.masses import NOMINALLY_FULL
from loadcomp.operations.many import BATCH
from loadcomp.rules.assessment import HARBOUR_RULES, QUICK_RULES, Assessment, Rule, Verdict
from loadcomp.rules.check import Check, checks_of
from loadcomp.rules.gauging import loads_of
from loadcomp.ship.model import Ship
from loadcomp.units import Floats, Ints

# Each change is tried at these shares of its range, and the first step that meets a limit is then halved.
_SHARES = np.r_[1e-4, 1 / 64, 1 / 32, np.arange(1, 17) / 16]
_PRECISION_T, _PRECISION_M = 0.05, 1e-4
_LIMIT_NAMES = {"tables.range": "The end of her tables"}

# From which changes are meant, and the size of each, to the loadings.
Vary = Callable[[Ints, Floats], Loads]


class Margin(NamedTuple):
    """How far a figure may change. With no limit named, it may go all the way: to empty, or to full."""

    amount: float
    limit_id: str | None = None
    limit: str | None = None


class CompartmentMargins(NamedTuple):
    id: str
    name: str
    mass_t: float
    density_t_m3: float
    less_t: Margin
    more_t: Margin

    @property
    def least_t(self) -> float:
        """The smaller margin that ends at a limit; inf if neither does."""
        return min((each.amount for each in (self.less_t, self.more_t) if each.limit), default=np.inf)


@dataclass(frozen=True)
class Margins:
    """A condition that fails, or that her tables don't reach, has none."""

    verdict: Verdict
    failed: tuple[Check, ...]
    not_covered: tuple[Check, ...]  # limits that were not checked, and may come sooner
    kg_rise_m: Margin | None
    compartments: tuple[CompartmentMargins, ...]  # the tightest first

    def to_dict(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "failed": [check.to_dict() for check in self.failed],
            "not_covered": [check.to_dict() for check in self.not_covered],
            "kg_rise_m": self.kg_rise_m and self.kg_rise_m._asdict(),
            "compartments": [
                each._asdict() | {"less_t": each.less_t._asdict(), "more_t": each.more_t._asdict()}
                for each in self.compartments
            ],
        }


def margins_of(ship: Ship, condition: Condition) -> Margins:
    """One change at a time, against the condition's own limits, sea or harbour. Raises InputError."""
    loads = loads_of(ship, [condition._replace(observed=None)])
    in_harbour = condition.limits == "harbour"
    rules = HARBOUR_RULES if in_harbour else QUICK_RULES
    base = Assessment(ship, loads, rules)
    checks = checks_of(base, 0, in_harbour)
    failed, unchecked = (tuple(c for c in checks if c.status == status) for status in ("fail", "not-checked"))
    verdict: Verdict = "fail" if failed else "incomplete" if unchecked else "pass"
    if failed or any(check.id == "tables.range" for check in unchecked):
        return Margins(verdict, failed, unchecked, None, ())
    search = _Search(ship, rules, {check.title for check in unchecked})
    return Margins(verdict, failed, unchecked, _kg_rise(search, base), _compartments(search, base))


@dataclass(frozen=True)
class _Search:
    ship: Ship
    rules: Sequence[Rule]
    never_checked: set[str]

    def first_limits(self, vary: Vary, trials: Floats, precision: float) -> list[Margin]:
        """`trials` is (change, step): rising amounts, the last being the whole range."""
        within, beyond, limits = np.zeros(len(trials)), np.full(len(trials), np.inf), {}

        def narrow(changes: Ints, amounts: Floats) -> None:
            for change, amount, limit in zip(changes, amounts, self._limits_met(vary(changes, amounts)), strict=True):
                if amount >= beyond[change]:
                    continue
                if limit:
                    beyond[change], limits[change] = amount, limit
                else:
                    within[change] = amount

        # A few steps at a time, so that a change that has met a limit is tried no further.
        for steps in np.array_split(trials, 1 + trials.size // BATCH, axis=1):
            if (untried := np.isinf(beyond)[:, None] & (steps > within[:, None])).any():
                narrow(np.nonzero(untried)[0], steps[untried])
        while (wide := np.flatnonzero(np.isfinite(beyond) & (beyond - within > precision))).size:
            narrow(wide, (within[wide] + beyond[wide]) / 2)
        return [Margin(amount, *limits.get(change, ())) for change, amount in enumerate(within.tolist())]

    def _limits_met(self, loads: Loads) -> list[tuple[str, str] | None]:
        """For each loading, the id and title of a limit that it fails or can't be checked against."""
        judged = Assessment(self.ship, loads, self.rules)
        checked = np.array([each.title not in self.never_checked for each in judged.findings])[:, None]
        rank = judged.in_force * np.where(judged.failed, 2, judged.not_checked & checked)
        names = [(each.id, _LIMIT_NAMES.get(each.id, each.title)) for each in judged.findings]
        return [names[i] if bad else None for i, bad in zip(rank.argmax(axis=0), rank.max(axis=0), strict=True)]


def _kg_rise(search: _Search, base: Assessment) -> Margin:
    loads, masses, own = base.calc.loads, base.calc.masses, search.ship.particulars

    def raised(_: Ints, rise_m: Floats) -> Loads:
        """A tonne taken from the keel and put high above it raises G, and changes nothing else."""
        rows = loads.with_masses(loads.mass_t.repeat(len(rise_m), axis=0))
        height_m = np.outer(rise_m * masses.displacement_t, [0, 1])
        pair: list[Any] = [[-1, 1], own.lbp_m / 2, 0, height_m, 0, 0, own.lbp_m, np.nan, np.nan]
        columns = zip(rows.items, pair, strict=True)
        return replace(rows, items=Items(*(np.c_[old, np.broadcast_to(new, height_m.shape)] for old, new in columns)))

    gm_m = float(base.calc.gm_fluid_m[0])
    if np.isnan(gm_m):
        return Margin(0.0, "gm", "GM is not known")
    rise = search.first_limits(raised, gm_m * _SHARES[None], _PRECISION_M)[0]
    return rise if rise.limit else Margin(rise.amount, "gm", "No GM left")


def _compartments(search: _Search, base: Assessment) -> tuple[CompartmentMargins, ...]:
    spaces, loads = search.ship.compartments, base.calc.loads
    used = np.flatnonzero((spaces.volume_m3 > 0) & ~spaces.of_kind("void", "machinery"))
    if not used.size:
        return ()
    mass_t, density_t_m3 = loads.mass_t[0], _likely_densities(search.ship, loads)
    full_t = spaces.volume_m3 * density_t_m3
    # A full tank can take no more, but a full hold's cargo can be heavier than declared.
    room_t = np.where(loads.liquid[0], np.maximum(full_t - mass_t, 0.0), base.calc.masses.displacement_t[0])
    column, way = np.tile(used, 2), np.repeat([-1.0, 1.0], len(used))
    range_t = np.r_[mass_t[used], room_t[used]]

    def changed(change: Ints, amount_t: Floats) -> Loads:
        rows, at = loads.with_masses(loads.mass_t.repeat(len(change), axis=0)), column[change]
        each, new_t = np.arange(len(at)), np.maximum(mass_t[at] + way[change] * amount_t, 0.0)
        rows.mass_t[each, at] = new_t
        denser = ~loads.liquid[0, at] & (new_t > full_t[at])
        rows.density_t_m3[each, at] = np.where(denser, new_t / spaces.volume_m3[at], density_t_m3[at])
        return rows

    telling_t = way[:, None] * (_telling_fills(search.ship) * full_t[column, None] - mass_t[column, None])
    trials_t = np.sort(np.c_[np.outer(range_t, _SHARES), np.clip(telling_t, 0.0, range_t[:, None])])
    margins = search.first_limits(changed, trials_t, _PRECISION_T)
    listed = (
        CompartmentMargins(
            spaces[i].id, spaces[i].name, float(mass_t[i]), float(density_t_m3[i]), margins[n], margins[n + len(used)]
        )
        for n, i in enumerate(used.tolist())
    )
    return tuple(sorted(listed, key=lambda each: each.least_t))


def _telling_fills(ship: Ship) -> Floats:
    """Where a limit may be met between two steps: on going slack, and inside a barred band."""
    bands = {limit.barred_percent for limit in ship.particulars.limits.filling if limit.barred_percent}
    return np.array([NOMINALLY_FULL - 1e-6, *(sum(band) / 200 for band in bands)])


def _likely_densities(ship: Ship, loads: Loads) -> Floats:
    """An empty space with no density of its own takes that of the densest like it aboard."""
    spaces, mass_t, density_t_m3 = ship.compartments, loads.mass_t[0], loads.density_t_m3[0].copy()
    for i in np.flatnonzero((mass_t == 0) & (density_t_m3 == 1.0)):
        alike = (spaces.kinds == spaces.kinds[i]) & (mass_t > 0) & (loads.liquid[0] == loads.liquid[0, i])
        if alike.any():
            density_t_m3[i] = density_t_m3[alike].max()
    return density_t_m3
