"""The figures that are always in view, each with what the last edit did to it."""

from collections.abc import Sequence
from typing import NamedTuple

from loadcomp.report import words
from loadcomp.rules.check import Check
from loadcomp.rules.result import Result
from loadcomp.tui.lines import Line, check_ink, check_of, gauge, length, spread
from loadcomp.tui.session import Session
from loadcomp.tui.widgets.drawing import Drawing

# Each lamp answers for the checks whose ids begin so. "Other" answers for the rest.
LAMPS = {
    "Stability": ("imo.", "weather.", "stability.", "limit-curve.", "grain.", "timber.", "tanker"),
    "Load line": ("load-line",),
    "Holds": ("hold-mass.", "local."),
    "Flooded": ("flooded.",),
    "Damage": ("damage.",),
    "Torsion": ("strength.torsion",),
}
_GAUGES = {"strength.shear": ("SF", "Shear  "), "strength.bending": ("BM", "Bending")}
_SIDES = {"trim_m": ("aft", "fwd"), "heel_deg": ("stbd", "port")}
_WIDE = 130


class Tile(NamedTuple):
    label: str
    value: str
    change: str
    width: int


class Instruments(Drawing):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session

    def draw(self, width: int, height: int) -> list[Line]:
        return instruments(self._session.result, self._session.previous, width)


def instruments(result: Result, previous: Result | None, width: int) -> list[Line]:
    wide = width >= _WIDE
    tiles = _tiles(result, previous, wide)
    room = width - sum(tile.width for tile in tiles) - 2
    right = [_gauge(result, previous, id_, names[wide], room) for id_, names in _GAUGES.items()]
    right.append(_lamps(result, room))
    inks = "faint", "bold near" if result.extrapolated else "bold", "accent"
    columns = ([text.ljust(tile.width) for text in (tile.label, tile.value, tile.change)] for tile in tiles)
    left = [(f" {''.join(texts)}", ink) for texts, ink in zip(zip(*columns, strict=True), inks, strict=True)]
    if check_of(result, "tables.range") and result.draught_mid_m is None:
        left[-1] = " ? Beyond her tables. Is a figure mistyped?".ljust(len(left[0][0])), "bold near"
    return [spread([figures, *gauges], [], width) for figures, gauges in zip(left, right, strict=True)]


def _tiles(result: Result, previous: Result | None, wide: bool) -> list[Tile]:
    ship = result.detail.ship

    def tile(label: str, name: str, decimals: int, width: int, text: str = "") -> Tile:
        now, before = getattr(result, name), getattr(previous, name, None)
        change = "" if None in (now, before) else _change(now - before, decimals)
        if change and name in _SIDES:
            change = f"{change[1:]} {_SIDES[name][now < before]}"
        return Tile(label, text or words.shown(ship, name, now, decimals), change, width + 2 * wide)

    tiles = [
        tile("Aft m", "draught_aft_m", 2, 7),
        tile("Mid m", "draught_mid_m", 2, 7),
        tile("Fwd m", "draught_fwd_m", 2, 7),
        tile("Trim m", "trim_m", 2, 10, sided(result, "trim_m", 2, "even")),
        tile("Heel °", "heel_deg", 1, 10, "LOLL" if result.lolling else sided(result, "heel_deg", 1, "upright")),
        tile("GM m", "gm_fluid_m", 2, 7),
    ]
    masses = [tile("Displ. t", "displacement_t", 0, 9), tile("Deadweight t", "deadweight_t", 0, 13)]
    return tiles + masses if wide else tiles


def sided(result: Result, name: str, decimals: int, level: str) -> str:
    value = getattr(result, name)
    if value is None:
        return words.UNKNOWN
    return f"{abs(value):.{decimals}f} {_SIDES[name][value < 0]}" if round(value, decimals) else level


def _change(by: float, decimals: int) -> str:
    return f"{by:+,.{decimals}f}" if round(by, decimals) else ""


def _gauge(result: Result, previous: Result | None, check_id: str, name: str, width: int) -> Line:
    check, before = check_of(result, check_id), check_of(previous, check_id)
    if check is None or check.value is None or check.status == "not-checked":
        return [(f"{name} ", "faint"), ("? not checked", "near")]
    ink = check_ink(check)
    change = _change(check.value - before.value, 1) if before and before.value is not None else ""
    figures = [
        (f" {words.status(check)[0]}{_percent(check.value, check):6.1f} %", f"bold {ink}"),
        (f" {change:<6}", "accent"),
    ]
    if width >= 60:
        figures.append((f"{check.where:<23.23}", "faint"))
    return [(f"{name} ", "faint"), *gauge(check.value, ink, width - len(name) - length(figures) - 1), *figures]


def _percent(value: float, check: Check) -> float:
    """One that is just over never reads 100.0."""
    return max(value, 100.1) if check.status == "fail" else value


def _lamps(result: Result, width: int) -> Line:
    """Where they don't all fit, those that pass are left out first."""
    worst: dict[str, Check] = {}
    for check in words.worst_first(result):
        if check.id not in _GAUGES:
            worst.setdefault(next((name for name, ids in LAMPS.items() if check.id.startswith(ids)), "Other"), check)
    names = [name for name in (*LAMPS, "Other") if name in worst]

    def line(shown: Sequence[str]) -> Line:
        return [(f"{words.status(worst[name])[0]} {name}  ", check_ink(worst[name])) for name in shown]

    while length(line(names)) > width + 2 and names:
        plain = [name for name in names if check_ink(worst[name]) == "pass"]
        names.remove(plain[-1] if plain else max(names, key=list(worst).index))
    return line(names)
