"""What a rule finds for a batch of conditions: a figure against its limit, or a remark."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any, Literal, NamedTuple

import numpy as np

from loadcomp.stability.curve import SIDES
from loadcomp.units import Bools, Floats

Scope = Literal["always", "sea", "harbour"]
# Words for one condition of the batch. They are made only if someone reads them.
Words = str | Callable[[int], str]
Figures = Floats | float

# The worse side is named only if the sides differ by more than this share.
_ALIKE = 0.02


def say(words: Words, row: int) -> str:
    return words if isinstance(words, str) else words(row)


def named(ids: Sequence[str], chosen: Bools) -> str:
    return ", ".join(compress(ids, chosen))


class Working(NamedTuple):
    """An input or an intermediate value, for a surveyor with a calculator."""

    label: str
    value: Figures
    unit: str = ""


@dataclass(slots=True)
class Finding:
    """A value or limit of NaN makes it not checked. An infinite value means there is none, and it fails."""

    id: str
    title: str
    value: Floats
    sense: Literal["at least", "at most"]
    limit: Figures
    unit: str
    rule: str
    where: Words = ""
    formula: str = ""
    workings: Sequence[Working] = ()
    why_not: Words = ""  # the reason for a NaN
    scope: Scope = "always"
    applies: Bools | bool = True
    # The margin that counts as 100 % of the allowance. By default it is the limit itself.
    scale: Figures | None = None
    # False if it holds whatever the hull's tables say, so that extrapolating them doesn't void it.
    from_hull: bool = True
    # She is loaded right up to it as a matter of course, as a tank is to 98 %. Only exceeding it is news.
    routine: bool = False


@dataclass(slots=True)
class Remark:
    text: Words
    when: Bools | bool = True
    warning: bool = False
    scope: Scope = "always"


def gap(check_id: str, title: str, rule: str, why_not: Words, applies: Bools) -> Finding:
    """Where her data falls short. It has no figure: it only keeps the conditions that it applies to from passing."""
    return Finding(
        check_id,
        title,
        np.full(len(applies), np.nan),
        "at most",
        np.nan,
        "",
        rule,
        why_not=why_not,
        applies=applies,
        from_hull=False,
    )


def on_worse_side(finding: Finding) -> Finding:
    """From figures by (condition, side) to those of the worse side: one that fails, then one that is unknown."""
    both = finding.value
    excess = np.where(np.isinf(both), 0.0, finding.limit) - both
    shortfall = excess if finding.sense == "at least" else -excess
    starboard, port = np.where(np.isnan(shortfall), 1e-8, shortfall).T
    # Rounding must not decide between equal sides.
    side = (port > starboard + 1e-9).astype(np.intp)
    rows = np.arange(len(side))

    def where(row: int) -> str:
        alike = math.isclose(*both[row], rel_tol=_ALIKE, abs_tol=1e-4)
        return "" if alike else f"to {SIDES[side[row]]}"

    def chosen(figures: Any) -> Any:
        return figures[rows, side] if getattr(figures, "ndim", 0) == 2 else figures

    finding.value, finding.limit, finding.where = chosen(both), chosen(finding.limit), where
    finding.workings = [Working(label, chosen(value), unit) for label, value, unit in finding.workings]
    return finding


def worst_among(finding: Finding, names: Sequence[str], place: Callable[[int], str] | None = None) -> Finding:
    """From figures by (condition, member), such as holds, to those of the member that has used most of its scale.

    One that fails comes before one that is unknown. `place` takes a row of the flattened figures.
    """
    shape = finding.value.shape
    margin = (finding.value - finding.limit) * (1 if finding.sense == "at least" else -1)
    spare = margin / np.maximum(np.abs(finding.limit if finding.scale is None else finding.scale), 1e-9)
    spare = np.where(finding.applies, np.where(np.isnan(spare), -1e-9, spare), np.inf)
    member = spare.argmin(axis=1)
    rows = np.arange(len(member))

    def chosen(figures: Any) -> Any:
        return np.broadcast_to(figures, shape)[rows, member] if isinstance(figures, np.ndarray) else figures

    def where(row: int) -> str:
        others = [names[i] for i in np.flatnonzero(spare[row] < -1e-9).tolist() if i != member[row]]
        there = f", {place(row * shape[1] + member[row])}" if place else ""
        return f"({names[member[row]]}{there}{'; also ' if others else ''}{', '.join(others)})"

    return replace(
        finding,
        value=chosen(finding.value),
        limit=chosen(finding.limit),
        scale=chosen(finding.scale),
        applies=chosen(finding.applies),
        where=where,
        workings=[Working(label, chosen(value), unit) for label, value, unit in finding.workings],
    )
