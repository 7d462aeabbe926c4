"""One rule's judgement of one condition: the record that every face shows."""

import math
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from loadcomp.rules.assessment import NEAR_PERCENT, Assessment
from loadcomp.rules.finding import Finding, say

Status = Literal["pass", "fail", "not-checked"]


def known(value: Any) -> float | None:
    """A plain figure, or None for what could not be computed."""
    return float(value) + 0.0 if math.isfinite(value) else None


@dataclass(frozen=True, slots=True)
class Check:
    id: str
    title: str
    value: float | None
    sense: Literal["at least", "at most"]
    limit: float | None
    unit: str
    margin: float | None  # in the unit; negative when it fails
    used_percent: float | None  # of the allowance; over 100 when it fails
    where: str
    status: Status
    reason: str  # why it is not checked
    rule: str
    _finding: Finding = field(repr=False, compare=False)
    _row: int = field(repr=False, compare=False)

    @property
    def near_limit(self) -> bool:
        return self.status == "pass" and not self._finding.routine and (self.used_percent or 0.0) >= NEAR_PERCENT

    @property
    def formula(self) -> str:
        return self._finding.formula

    @property
    def workings(self) -> list[tuple[str, float | None, str]]:
        """Inputs and intermediate values: label, value and unit, in the standard axes."""
        return [
            (label, known(value[self._row] if isinstance(value, np.ndarray) else value), unit)
            for label, value, unit in self._finding.workings
        ]

    def to_dict(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.__slots__ if not name.startswith("_")}


def severity(check: Check) -> tuple[int, float]:
    """What failed is worst, then what was not checked, then what is nearest to its limit; routine limits last."""
    if check.status == "pass":
        rank, without_value = 0 if check._finding.routine else 1, -1e9
    else:
        rank, without_value = 3 if check.status == "fail" else 2, 1e9
    return rank, without_value if check.used_percent is None else round(check.used_percent, 6)


def checks_of(assessment: Assessment, row: int, in_harbour: bool) -> tuple[Check, ...]:
    """The checks of one condition of a batch, judged in harbour or at sea."""
    arrays = assessment.value, assessment.limit, assessment.margin, assessment.used_percent
    flags = assessment.applying(in_harbour), assessment.failed, assessment.not_checked
    columns = (array[:, row].tolist() for array in (*arrays, *flags))
    return tuple(
        Check(
            finding.id,
            finding.title,
            known(value),
            finding.sense,
            known(limit),
            finding.unit,
            known(margin),
            known(used),
            "" if math.isnan(margin) else say(finding.where, row),
            "fail" if failed else "not-checked" if not_checked else "pass",
            _reason(assessment, finding, row, margin) if not_checked else "",
            finding.rule,
            finding,
            row,
        )
        for finding, value, limit, margin, used, applies, failed, not_checked in zip(
            assessment.findings, *columns, strict=True
        )
        if applies
    )


def _reason(assessment: Assessment, finding: Finding, row: int, margin: float) -> str:
    if not math.isnan(margin):
        return "The figure is extrapolated."
    if finding.from_hull and math.isnan(assessment.calc.upright.draught_m[row]):
        return "There is no floating position."
    return say(finding.why_not, row)
