"""The top of the emergency mode: what becomes of her, and how she lies now and after a proposed move."""

from loadcomp.operations.damage.flood import Flooded
from loadcomp.report import words
from loadcomp.tui.blocks import AMBER, BANDS, ink_of
from loadcomp.tui.lines import Line, spread
from loadcomp.tui.modes.casualty import Situation
from loadcomp.tui.widgets.instruments import sided

_WIDTHS = {"Aft m": 7, "Fwd m": 7, "Trim m": 11, "Heel °": 11, "GM m": 7, "Range °": 9, "GZ m": 7, "Opening m": 10}
_STANDINGS = {
    "pass": "✔ SHE FLOATS, and meets the damage criteria",
    "fail": "✖ SHE FLOATS, but FAILS the damage criteria",
    "incomplete": "? SHE FLOATS, but is NOT FULLY CHECKED",
}


def head(situation: Situation, width: int) -> list[Line]:
    now, after = situation.now, situation.after
    title = [(" EMERGENCY: FLOODING ", f"bold {AMBER}"), (f" {now.result.ship}  ", "bold"), (now.result.condition, "")]

    def row(label: str, ink: str, cells: Line) -> Line:
        sizes = (size + 3 * (width >= 130) for size in _WIDTHS.values())
        return [(f" {label:<8}", ink), *((text.ljust(n), own) for (text, own), n in zip(cells, sizes, strict=True))]

    lines = [
        spread(title, [(" loading is not changed ", "")], width, "text on chosen"),
        *_verdict(now, width),
        row("", "", [(name, "faint") for name in _WIDTHS]),
        row("Now", "faint", _figures(now, "bold")),
    ]
    if after:
        sign = _STANDINGS[after.result.verdict][0]
        lines.append(row(f"Moved {sign}", ink_of(sign), _figures(after, "accent")))
    return lines


def _verdict(now: Flooded, width: int) -> list[Line]:
    """Never the words or the green of the intact verdict: to meet these criteria is not to be fit for sea."""
    result, fate, ship = now.result, now.survival.final.fate, now.survival.aboard.ship
    worst = words.worst_first(result)
    faults = [words.check_in_words(ship, check).removeprefix("Damaged: ") for check in worst if check.status != "pass"]
    causes = [*result.warnings, *(each[0].upper() + each[1:] for each in faults if fate == "floats")]
    ink = BANDS["fail"] if result.verdict == "fail" else AMBER
    if not now.spaces and result.verdict == "pass":
        said, ink = "NOTHING IS FLOODED YET", "on row"
        causes = ["Go to each space that is open to the sea, and press Space."]
    elif fate != "floats":
        said = f"✖ SHE {fate.upper()}"
    else:
        said = _STANDINGS[result.verdict]
        causes = causes or [f"Nearest its limit: {words.check_in_words(ship, worst[0]).removeprefix('Damaged: ')}"]
    flooded = f"  with {' '.join(space.id for space in now.spaces)} flooded" if now.spaces else ""
    more = [(f" +{len(causes) - 1} in Report ", "")] if len(causes) > 1 else []
    return [
        spread([(f" {said}", "bold"), (flooded, "")], [], width, ink),
        spread([(f" {''.join(causes[:1])}", "")], more, width, ink),
    ]


def _figures(flooded: Flooded, ink: str) -> Line:
    result, ship = flooded.result, flooded.survival.aboard.ship
    checks = {check.id: check for check in result.checks}

    def judged(name: str, text: str = "", decimals: int = 2) -> tuple[str, str]:
        check = checks.get(f"damage.{name}")
        text = text or words.figure(check.value if check else None, decimals)
        return (f"✖{text}", "bold fail") if check and check.status == "fail" else (text, ink)

    return [
        (words.shown(ship, "draught_m", result.draught_aft_m), ink),
        (words.shown(ship, "draught_m", result.draught_fwd_m), ink),
        (sided(result, "trim_m", 2, "even"), ink),
        judged("heel", sided(result, "heel_deg", 1, "upright")),
        judged("gm", words.figure(result.gm_fluid_m)),
        judged("range", decimals=1),
        judged("gz-max"),
        judged("openings"),
    ]
