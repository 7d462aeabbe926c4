"""A ship's own damage cases, run for one condition (IACS UR L5, Type 3)."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any, cast

from loadcomp.flooding.spaces import Space
from loadcomp.loading.condition import Condition
from loadcomp.rules import damage
from loadcomp.rules.assessment import Assessment, Verdict
from loadcomp.rules.check import Check, checks_of, known
from loadcomp.rules.damage_cases import CaseResult, Progress, governing, run_cases
from loadcomp.rules.damage_criteria import MARPOL, Standard, standard_of
from loadcomp.rules.gauging import loads_of
from loadcomp.ship.model import Ship


@dataclass(frozen=True)
class CaseSet:
    ship: Ship
    condition: Condition
    standard: Standard
    verdict: Verdict  # of damage stability alone
    checks: tuple[Check, ...]  # each criterion, in the case that comes off worst
    cases: tuple[CaseResult, ...]  # the worst first
    notes: tuple[str, ...]
    calculated_at: datetime = field(default_factory=lambda: datetime.now(UTC))

    def to_dict(self) -> dict[str, Any]:
        return {
            "ship": self.ship.name,
            "condition": self.condition.name,
            "verdict": self.verdict,
            "checks": [check.to_dict() for check in self.checks],
            "cases": [_case_to_dict(self.ship, case) for case in self.cases],
            "notes": list(self.notes),
        }


def check_cases(ship: Ship, condition: Condition, progress: Progress | None = None) -> CaseSet:
    """Whether or not her rules ask it for this loading. `progress` may raise, to cancel. Raises InputError."""
    loads, standard = loads_of(ship, [condition]), standard_of(ship) or MARPOL
    why_not = damage.why_no_cases(ship)
    cases = [] if why_not else run_cases(ship, loads, standard, progress)
    findings = [*damage.as_findings(standard, [why_not or governing(cases)]), *damage.hull_findings(ship)]
    assessment = Assessment(ship, loads, [lambda calc: iter(findings)])
    verdict, checks = cast(Verdict, str(assessment.verdicts[0])), checks_of(assessment, 0, in_harbour=False)
    notes = ["This verdict is of damage stability alone. `loadcomp check` judges the intact ship.", *basis_notes(ship)]
    notes += overlap_notes(space for case in cases for space in case.survival.final.spaces)
    return CaseSet(ship, condition, standard, verdict, checks, tuple(cases), tuple(notes))


def basis_notes(ship: Ship) -> list[str]:
    """What a damage calculation must assume for this ship."""
    notes = [
        (standard_of(ship) is None, "The ship declares no damage criteria, so she is judged by MARPOL I/28."),
        (ship.geometry is not None and not ship.geometry.openings, damage.NO_OPENINGS),
    ]
    return [note for due, note in notes if due]


def overlap_notes(spaces: Iterable[Space]) -> list[str]:
    pairs = dict.fromkeys((space.compartment.id, other) for space in spaces for other in space.shares_with)
    return [
        f"{one} and {other} overlap in compartments.csv. The room that they share floods once, as part of {other}."
        for one, other in pairs
    ]


def _case_to_dict(ship: Ship, result: CaseResult) -> dict[str, Any]:
    final, lbp_m = result.survival.final, ship.particulars.lbp_m
    aft_m, fwd_m = (final.rest.draught_m(x_m) if final.rest else float("nan") for x_m in (0.0, lbp_m))
    return {
        "name": result.case.name,
        "description": result.case.description,
        "flooded": [space.compartment.id for space in final.spaces],
        "verdict": "pass" if result.passes else "fail",
        "fate": final.fate,
        "draught_aft_m": known(aft_m),
        "draught_mid_m": known((aft_m + fwd_m) / 2),
        "draught_fwd_m": known(fwd_m),
        "trim_m": known(aft_m - fwd_m),
        "heel_deg": final.rest.heel_deg if final.rest else None,
        "checks": [
            {
                "id": measure.criterion.id,
                "value": known(measure.value),
                "limit": known(measure.limit),
                "unit": measure.criterion.unit,
                "where": measure.where,
                "status": "pass" if measure.passes else "fail",
            }
            for measure in result.measures
        ],
    }
