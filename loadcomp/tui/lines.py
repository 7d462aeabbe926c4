"""Lines of inked text. Nothing in them is read as markup, so users' text stays text."""

from rich.cells import cell_len, set_cell_size

from loadcomp.report import words
from loadcomp.rules.assessment import NEAR_PERCENT
from loadcomp.rules.check import Check
from loadcomp.rules.result import Result
from loadcomp.ship.model import Ship

Span = tuple[str, str]  # text and ink
Line = list[Span]

_CONTROLS = dict.fromkeys([*range(32), *range(127, 160), 0x2028, 0x2029], " ")
_GAUGE_END_PERCENT = 110


def printable(text: str) -> str:
    return text.translate(_CONTROLS)


def fit(text: str, width: int, *, left: bool = True) -> str:
    """Padded to a width, or cut with an ellipsis."""
    text = printable(text)
    spare = width - cell_len(text)
    if spare < 0:
        return set_cell_size(text, width - 1) + "…" if width > 0 else ""
    return text + " " * spare if left else " " * spare + text


def length(line: Line) -> int:
    return sum(cell_len(printable(text)) for text, _ in line)


def spread(left: Line, right: Line, width: int, ink: str = "") -> Line:
    """One line of exactly this width, on a common ink. Where both sides don't fit, the left gives way."""
    room, line = width - length(right), []
    for text, own in left:
        size = min(length([(text, own)]), max(room, 0))
        line.append((fit(text, size), own))
        room -= size
    return [(text, f"{ink} {own}") for text, own in (*line, (" " * room, ""), *right)]


def check_of(result: Result | None, check_id: str) -> Check | None:
    return next((check for check in result.checks if check.id == check_id), None) if result else None


def check_ink(check: Check) -> str:
    if check.status == "pass":
        return "near" if check.near_limit else "pass"
    return "bold fail" if check.status == "fail" else "bold near"


def judged(ship: Ship, check: Check | None) -> Span:
    """Its value and its sign, such as: 103.0 % ✖"""
    return (
        (f"{words.value_and_limit(ship, check)[0]} {words.status(check)[0]}", check_ink(check)) if check else ("", "")
    )


def used(check: Check) -> str:
    """The share of its allowance. Nothing is said of a check that has the whole of it to spare."""
    percent = 0.0 if check.status == "not-checked" else check.used_percent or 0.0
    if check.status == "fail" and round(percent) == 100:
        return ">100 %"
    return "" if percent < 0.5 else f"{percent:.0f} %" if percent < 999 else ">999 %"


def progress_bar(done: int, total: int, width: int) -> str:
    filled = width * done // max(total, 1)
    return f"{'━' * filled}{'┈' * (width - filled)} {done} of {total}"


def gauge(percent: float | None, ink: str, width: int) -> Line:
    """A bar with a post at the limit. Its track is amber from where a check counts as near."""
    post = min(round(width * 100 / _GAUGE_END_PERCENT), width - 2)
    amber = min(round(post * NEAR_PERCENT / 100), post - 1)
    percent = max(percent or 0.0, 0.0)
    filled = min(round(post * percent / 100), post)
    over = width - post - 1 if percent > 100 else 0
    return [
        ("━" * filled, ink),
        ("─" * (amber - filled), "rule"),
        ("─" * (post - max(amber, filled)), "near"),
        ("┃", "faint"),
        (("━" * over).ljust(width - post - 1), ink),
    ]
