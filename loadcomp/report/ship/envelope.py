"""Limits derived from scantlings, beside the approved ones."""

from collections.abc import Iterator
from itertools import groupby

from rich.console import RenderableType
from rich.text import Text

from loadcomp.operations.building.envelope import Derivation, Section
from loadcomp.report.figures import load_unit
from loadcomp.report.terminal.parts import subject, table, title
from loadcomp.report.words import NOT_APPROVED, shown
from loadcomp.ship.model import Ship

_TABLES = {
    "shear": {"shear_min_kn": "Negative", "shear_max_kn": "Positive"},
    "bending": {"sagging_knm": "Sagging", "hogging_knm": "Hogging"},
    "torsion": {"torsion_knm": "Either way"},
}


def envelope_report(derivation: Derivation) -> Iterator[RenderableType]:
    ship, rule = derivation.ship, derivation.rule_ship
    yield subject(ship, "limits from her scantlings")
    yield f"Rule length {rule.length_m:.2f} m, Cb {rule.cb:.3f}, wave coefficient {rule.wave_coefficient:.3f}"
    for limits, sections in groupby(derivation.sections, lambda section: section.limits):
        yield from _tables(ship, limits, list(sections))
    yield ""
    yield from (Text(f"! {note}", "yellow") for note in derivation.notes)
    yield "Checks use the approved limits in limits.csv, never the derived ones."
    yield Text(NOT_APPROVED, "dim")


def _tables(ship: Ship, limits: str, sections: list[Section]) -> Iterator[RenderableType]:
    def cells(section: Section, name: str) -> tuple[str, str]:
        derived, approved = (shown(ship, name, loads[name], 0) for loads in (section.derived, section.approved))
        return derived, f"! {approved}" if section.above_derived(name) else approved

    for load, columns in _TABLES.items():
        if any(sections[0].derived[name] is not None for name in columns):
            unit = load_unit(ship, next(iter(columns)))
            headings = [f"{side}\n{source}" for side in columns.values() for source in ("derived", "approved")]
            rows = [
                [each.frame or "", shown(ship, "x_m", each.x_m), *(c for name in columns for c in cells(each, name))]
                for each in sections
            ]
            yield title(f"{limits.capitalize()} limits of {load}", unit)
            yield table(["Frame", "x, m", *headings], rows)
