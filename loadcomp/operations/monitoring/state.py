"""The ship at one moment of a monitored operation, and her alarms."""

from dataclasses import dataclass
from datetime import UTC, datetime
from operator import attrgetter
from typing import Literal, get_args

from loadcomp.operations.monitoring.forecast import Margin
from loadcomp.operations.monitoring.gauge import Figure
from loadcomp.operations.monitoring.plan import Progress
from loadcomp.rules.assessment import Verdict
from loadcomp.rules.result import Result

# The most urgent first.
Kind = Literal[
    "limit",
    "limit-ahead",
    "lost",
    "impossible",
    "stale",
    "missing",
    "not-gauged",
    "draughts",
    "not-checked",
    "off-plan",
    "not-logged",
]
KINDS = get_args(Kind)
_ENDING_A_PASS = ("lost", "impossible", "stale", "missing", "not-gauged", "draughts", "not-checked")


@dataclass(frozen=True)
class Alarm:
    """It is the same alarm for as long as its kind and subject are."""

    kind: Kind
    subject: str
    text: str = ""
    margin: Margin | None = None  # in place of a text, if it is about a check

    @property
    def key(self) -> tuple[str, str]:
        return self.kind, self.subject


@dataclass(frozen=True)
class State:
    at_s: float
    result: Result  # of the figures in use, believed or not: its verdict is not the monitor's
    figures: tuple[Figure, ...]
    margins: tuple[Margin, ...]
    progress: Progress | None
    alarms: tuple[Alarm, ...]  # the most urgent first
    warnings: tuple[str, ...]

    @property
    def at(self) -> datetime:
        return datetime.fromtimestamp(self.at_s, UTC)

    @property
    def verdict(self) -> Verdict:
        doubted = any(alarm.kind in _ENDING_A_PASS for alarm in self.alarms)
        return "incomplete" if doubted and self.result.verdict == "pass" else self.result.verdict

    @property
    def first_limit(self) -> Margin | None:
        """The first that she reaches although every transfer stops as planned; failing that, if none does."""
        for name in ("as_planned_in_min", "limit_in_min"):
            if ahead := [each for each in self.margins if getattr(each, name) is not None]:
                return min(ahead, key=attrgetter(name))
        return None

    @property
    def manual(self) -> list[str]:
        return [each.channel for each in self.figures if each.source == "manual" and each.value is not None]
