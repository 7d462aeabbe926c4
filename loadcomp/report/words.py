"""How a result is put into words and figures, in the ship's own conventions. Every face uses these."""

import math
from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from loadcomp.rules.assessment import Verdict
from loadcomp.rules.check import Check, severity
from loadcomp.rules.result import Result
from loadcomp.rules.tables import trim_in_words
from loadcomp.ship.model import Ship
from loadcomp.version import __version__

PROGRAM = f"loadcomp {__version__}"
NOT_APPROVED = "Not class-approved: it does not replace the approved loading manual and stability booklet."
UNKNOWN = "—"
VERDICTS = {"pass": "✔ WITHIN LIMITS", "fail": "✖ LIMIT EXCEEDED", "incomplete": "? INCOMPLETE"}

_DECIMALS = {
    "%": 1,
    "°": 1,
    "t": 1,
    "t·m": 0,
    "kN": 0,
    "kN·m": 0,
    "m²": 1,
    "m³": 1,
    "m⁴": 0,
    "Pa": 0,
    "s": 2,
    "t/m²": 2,
    "m·rad": 4,
}
_MOST_DECIMALS = 10  # a check fails only beyond the ninth


class Judged(NamedTuple):
    """A check's figures as they are printed."""

    value: float | None
    limit: float | None
    unit: str
    decimals: int


def figure(value: float | None, decimals: int = 2) -> str:
    """With thousands marks, and never a negative zero."""
    return UNKNOWN if value is None or not math.isfinite(value) else f"{value:z,.{decimals}f}"


def decimals_apart(value: float | None, limit: float | None, least: int) -> int:
    """Enough for a value that fails not to look equal to its limit."""
    return next((n for n in range(least, _MOST_DECIMALS + 1) if figure(value, n) != figure(limit, n)), least)


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"


def shown(ship: Ship, name: str, value: float | None, decimals: int = 2) -> str:
    """A figure by its name, such as `lcg_m` or `shear_kn`, in her booklet's axes and units."""
    return figure(None if value is None else ship.axes.shown(name, value), decimals)


def in_her_units(ship: Ship, value: float | None, unit: str, name: str = "") -> tuple[float | None, str]:
    """A load goes by its unit, and a position or a draught by its name."""
    load_unit = {"kN": ship.axes.force_unit, "kN·m": ship.axes.moment_unit}.get(unit)
    return None if value is None else ship.axes.shown("_kn" if load_unit else name, value), load_unit or unit


def quantity(ship: Ship, value: float | None, unit: str, more_decimals: int = 0) -> str:
    """A figure with its unit. Loads are in her booklet's units."""
    return _with_unit(*in_her_units(ship, value, unit), _DECIMALS.get(unit, 3) + more_decimals)


def _with_unit(value: float | None, unit: str, decimals: int) -> str:
    text = figure(value, decimals)
    return text if text == UNKNOWN else text + (unit if unit in ("°", "") else f" {unit}")


def judged(ship: Ship, check: Check) -> Judged:
    name = "draught_m" if check.id.startswith(("draught.", "local.empty-hold")) else ""
    (value, unit), (limit, _) = (in_her_units(ship, each, check.unit, name) for each in (check.value, check.limit))
    decimals = _DECIMALS.get(check.unit, 3)
    return Judged(value, limit, unit, decimals_apart(value, limit, decimals) if check.status == "fail" else decimals)


def sense(check: Check) -> str:
    return "≥" if check.sense == "at least" else "≤"


def value_and_limit(ship: Ship, check: Check) -> tuple[str, str]:
    value, limit, unit, decimals = judged(ship, check)
    bound = UNKNOWN if limit is None else f"{sense(check)} {_with_unit(limit, unit, decimals)}"
    return _with_unit(value, unit, decimals), bound


def status(check: Check) -> str:
    """A symbol and a word, so that colour is never needed."""
    if check.status == "pass":
        return "▲ near" if check.near_limit else "✔ pass"
    return "✖ FAIL" if check.status == "fail" else "? not checked"


def check_in_words(ship: Ship, check: Check) -> str:
    """One line, such as: Bending moment, sea: 104.2 % at Fr 142 (hogging); limit ≤ 100.0 %."""
    if check.status == "not-checked":
        return f"{check.title}: {check.reason}"
    value, limit = value_and_limit(ship, check)
    joint = ", " if check.where[:1].isdigit() else " "
    found = joint.join(filter(None, ["" if check.value is None else value, check.where])) or "none"
    return f"{check.title}: {found}; limit {limit}"


def worst_first(result: Result) -> list[Check]:
    """What failed, then what was not checked, then the rest by how near they are to their limits."""
    return sorted(result.checks, key=severity, reverse=True)


def each_reason_once(checks: Iterable[Check]) -> list[Check]:
    """Of checks that could not be made for one reason, only the first."""
    firsts: dict[str, Check] = {}
    for check in checks:
        firsts.setdefault(check.reason or check.title, check)
    return list(firsts.values())


def standing(verdict: Verdict, may_sail: bool) -> str:
    """The verdict where it stands alone, as at the top of a page."""
    return VERDICTS[verdict] + (" in harbour only" if verdict == "pass" and not may_sail else "")


def headline(result: Result) -> str:
    """What follows the verdict: its chief cause, or whether she may sail."""
    if result.verdict != "pass":
        return check_in_words(result.detail.ship, worst_first(result)[0])
    if result.limits == "harbour":
        return "in harbour, and she may sail" if result.may_sail else "in harbour only: she may NOT sail like this"
    return "at sea"


def trim(trim_m: float | None) -> str:
    return UNKNOWN if trim_m is None else trim_in_words(trim_m)


def heel(result: Result) -> str:
    if result.heel_deg is None:
        return "LOLL, angle unknown" if result.lolling else UNKNOWN
    size, side = abs(result.heel_deg), "port" if result.heel_deg < 0 else "starboard"
    if result.lolling:
        return f"LOLL {size:.1f}°"
    return "upright" if size < 0.05 else f"{size:.1f}° to {side}"


def setting(result: Result) -> str:
    return f"{result.limits.capitalize()} limits, water {result.water_density_t_m3:.3f} t/m³"


def fingerprint(ship: Ship) -> str:
    return f"Ship data fingerprint {ship.fingerprint[:16]}"


def timestamp(moment: datetime) -> str:
    return f"{moment:%Y-%m-%d %H:%M} UTC"


def origin(ship: Ship) -> str:
    return "amidships" if ship.particulars.conventions.origin == "amidships" else "the aft perpendicular"


def conventions(ship: Ship) -> str:
    """The axes that her figures are given in."""
    own = ship.particulars.conventions
    along = f"x {own.x_positive} from {origin(ship)}"
    return f"{along}, y to {own.y_positive}, z up from the baseline; {own.draughts} draughts"
