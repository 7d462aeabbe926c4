"""The damage reports, for a terminal."""

from collections.abc import Iterator
from datetime import datetime

from rich.console import Group, RenderableType
from rich.text import Text

from loadcomp.flooding import views
from loadcomp.operations.damage.cases import CaseSet
from loadcomp.operations.damage.flood import Flooded
from loadcomp.report import words
from loadcomp.report.damage.cases import cases_blocks, notes
from loadcomp.report.damage.flood import Move, details, proposal, summary
from loadcomp.report.damage.views import from_above, in_dots
from loadcomp.report.terminal.blocks import on_screen
from loadcomp.report.terminal.parts import stamp, subject, title
from loadcomp.ship.model import Ship

_CASES, _OPENINGS = 12, 6  # listed, unless all are asked for


def cases_text(found: CaseSet, everything: bool = False) -> RenderableType:
    blocks = cases_blocks(found, None if everything else _CASES)
    return Group(on_screen(blocks), *_foot(found.ship, found.condition.name, found.calculated_at))


def flood_text(flooded: Flooded, width: int, move: Move | None = None, everything: bool = False) -> RenderableType:
    result = flooded.result
    return Group(
        on_screen(summary(flooded)),
        *_pictures(flooded, width),
        on_screen(details(flooded, None if everything else _OPENINGS)),
        on_screen([*proposal(flooded, move), *notes(result.notes[len(result.warnings) :])]),
        *_foot(flooded.survival.aboard.ship, result.condition, result.calculated_at),
    )


def _pictures(flooded: Flooded, width: int) -> Iterator[RenderableType]:
    survival = flooded.survival
    x_m = views.section_places_m(survival, most=1)[0]
    yield title("Profile", "m; flooded spaces are hatched, and the water is dotted")
    yield in_dots(views.profile(survival), width, 6, "aft", "forward")
    yield title("Plan", "m, port side up")
    yield in_dots(from_above(views.plan(survival)), width, 6, "aft", "forward")
    yield title("Section", f"m, at {survival.aboard.ship.place(x_m)}, looking forward")
    yield in_dots(views.section(survival, x_m), min(width, 46), 9, "port", "starboard")


def _foot(ship: Ship, condition: str, at: datetime) -> list[Text]:
    return [subject(ship, condition), stamp("", at), Text(words.NOT_APPROVED, "dim")]
