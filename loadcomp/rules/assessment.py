"""Every rule applied to a batch of conditions, and the verdicts."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from loadcomp.loading.loads import Loads
from loadcomp.rules import (
    damage,
    flooded,
    gauging,
    grain,
    holds,
    intact,
    load_line,
    own_limits,
    seamanship,
    seaworthiness,
    strength,
    tables,
    tanker,
    timber,
    unexplained,
    unlikely,
    weather,
)
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.finding import Finding, Remark
from loadcomp.ship.model import Ship
from loadcomp.units import Bools, Floats

Rule = Callable[[Calculation], Iterable[Finding | Remark]]
Verdict = Literal["pass", "fail", "incomplete"]

# In the order that reports show them.
RULES: tuple[Rule, ...] = (
    tables.findings,
    gauging.findings,
    strength.findings,
    holds.findings,
    flooded.findings,
    seamanship.findings,
    intact.findings,
    weather.findings,
    tanker.findings,
    timber.findings,
    grain.findings,
    damage.findings,
    load_line.findings,
    seaworthiness.findings,
    own_limits.findings,
    unlikely.findings,
    unexplained.findings,
)


def with_damage(instead: Rule, rules: Sequence[Rule] = RULES) -> tuple[Rule, ...]:
    """The rules, with damage stability done another way: put off, or watched for progress."""
    return tuple(instead if rule is damage.findings else rule for rule in rules)


# Damage stability takes seconds. With these it is reported as not yet computed, so nothing passes without it.
QUICK_RULES = with_damage(damage.pending)
# For the many moments of an operation in harbour: flooded holds are a matter for sea, so they wait too.
HARBOUR_RULES = tuple(flooded.pending if rule is flooded.findings else rule for rule in QUICK_RULES)
NEAR_PERCENT = 90.0
# A figure that is exactly at its limit passes, whichever way the last bit was rounded.
_ROUNDING = 1e-9


class Assessment:
    """The arrays are (finding, condition), in the order of `findings`.

    Both sea and harbour findings are there; `in_force` says which of them count for a condition.
    """

    def __init__(self, ship: Ship, loads: Loads, rules: Sequence[Rule] = RULES) -> None:
        self.calc = Calculation(ship, loads)
        found = [each for rule in rules for each in rule(self.calc)]
        self.findings = [each for each in found if isinstance(each, Finding)]
        self.remarks = [each for each in found if isinstance(each, Remark)]
        self.in_harbour: Bools = loads.setting("limits") == "harbour"
        self.extrapolated = tables.extrapolated(self.calc)

        self.value = self._stacked([each.value for each in self.findings])
        self.limit = self._stacked([each.limit for each in self.findings])
        at_least = self._flags([each.sense == "at least" for each in self.findings])
        self.margin: Floats = np.where(at_least, self.value - self.limit, self.limit - self.value)
        self.failed: Bools = self.margin < -_ROUNDING * np.maximum(np.abs(self.limit), 1.0)
        void = self._flags([each.from_hull for each in self.findings]) & self.extrapolated
        self.not_checked: Bools = (np.isnan(self.margin) | void) & ~self.failed

    def _stacked(self, rows: Sequence[Any], dtype: type = float) -> NDArray[Any]:
        table: NDArray[Any] = np.empty((len(rows), len(self.calc)), dtype)
        for i, row in enumerate(rows):
            table[i] = row
        return table

    @staticmethod
    def _flags(flags: Sequence[bool]) -> Bools:
        return np.array(flags, dtype=bool)[:, None]

    @cached_property
    def used_percent(self) -> Floats:
        """How much of its allowance each finding has used: over 100, it fails. Straight in the margin."""
        scale = np.abs(self._stacked([each.limit if each.scale is None else each.scale for each in self.findings]))
        return 100 * (1 - self.margin / np.maximum(scale, _ROUNDING))

    def applying(self, in_harbour: Bools | bool) -> Bools:
        """The findings that count if the conditions are judged in harbour, or at sea."""
        not_at_sea, not_in_harbour = (
            self._flags([f.scope == only for f in self.findings]) for only in ("harbour", "sea")
        )
        return self._applies & ~np.where(in_harbour, not_in_harbour, not_at_sea)

    @cached_property
    def _applies(self) -> Bools:
        return self._stacked([each.applies for each in self.findings], bool)

    @cached_property
    def in_force(self) -> Bools:
        return self.applying(self.in_harbour)

    def verdicts_of(self, counted: Bools) -> NDArray[np.str_]:
        failed, not_checked = ((each & counted).any(axis=0) for each in (self.failed, self.not_checked))
        return np.where(failed, "fail", np.where(not_checked, "incomplete", "pass"))

    @cached_property
    def verdicts(self) -> NDArray[np.str_]:
        return self.verdicts_of(self.in_force)

    @cached_property
    def may_sail(self) -> Bools:
        return self.verdicts_of(self.applying(False)) == "pass"
