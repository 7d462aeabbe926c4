"""The slow part of a check: the ship's damage cases, run once and then used for every result of that loading."""

from collections.abc import Iterator
from dataclasses import dataclass

from loadcomp.errors import InputError
from loadcomp.loading.condition import Condition
from loadcomp.rules import damage
from loadcomp.rules.assessment import with_damage
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.damage_cases import CaseResult, governing, run_cases
from loadcomp.rules.damage_criteria import MARPOL, standard_of
from loadcomp.rules.finding import Finding, Remark
from loadcomp.rules.gauging import loads_of
from loadcomp.rules.result import Result, assess, result_of
from loadcomp.ship.model import Ship
from loadcomp.tui.background import Progress


@dataclass(frozen=True)
class DamageRun:
    condition: Condition
    cases: tuple[CaseResult, ...]  # the worst first
    why_not: str = ""

    def is_for(self, condition: Condition) -> bool:
        same = {name: getattr(condition, name) for name in ("name", "description", "limits")}
        return self.condition._replace(**same) == condition

    def findings(self, calc: Calculation) -> Iterator[Finding | Remark]:
        return damage.given(calc, lambda row: self.why_not or governing(self.cases))


def run_damage(ship: Ship, condition: Condition, progress: Progress | None = None) -> DamageRun:
    try:
        cases = run_cases(ship, loads_of(ship, [condition]), standard_of(ship) or MARPOL, progress)
    except InputError as refusal:
        return DamageRun(condition, (), str(refusal))
    return DamageRun(condition, tuple(cases))


def needs_damage(result: Result) -> bool:
    return bool(damage.required(result.detail.calc)[0]) and not damage.why_no_cases(result.detail.ship)


def quick_check(ship: Ship, condition: Condition, run: DamageRun | None = None) -> Result:
    """Damage stability is left not checked, unless `run` has it. The caller answers for `run` being this loading's."""
    return result_of(assess(ship, [condition], with_damage(run.findings if run else damage.pending)), 0)
