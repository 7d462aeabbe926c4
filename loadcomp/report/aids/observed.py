"""Observed draughts and list beside the calculated ones."""

from loadcomp.operations.observed import Comparison, Reading
from loadcomp.report import words
from loadcomp.report.figures import percent
from loadcomp.report.paper.blocks import Banner, Block, Cell, Heading, Number, Paragraph, Table
from loadcomp.ship.model import Ship


def comparison_blocks(ship: Ship, found: Comparison) -> list[Block]:
    headline = "✔ THE SHIP AGREES" if found.agrees else "▲ THE SHIP DOES NOT AGREE"
    at = "at the marks" if ship.particulars.draught_marks else "at the perpendiculars"
    readings = [
        _beside("Draught aft, m", found.draught_aft_m, 2),
        _beside("Draught amidships, m", found.draught_mid_m, 2),
        _beside("Draught forward, m", found.draught_fwd_m, 2),
        _beside("Heel to starboard, °", found.heel_deg, 1),
    ]
    effects: list[list[Cell]] = [
        ["GM, m", Number(found.gm_m, 2), Number(found.worst_gm_m, 2)],
        ["Bending, % of limit", percent(found.bending_percent), percent(found.worst_bending_percent)],
        ["Shear, % of limit", percent(found.shear_percent), percent(found.worst_shear_percent)],
    ]
    height = f"{found.vcg_m:.1f} m above the baseline" if found.mass_t > 0 else "missing from the very bottom"
    return [
        Banner("pass" if found.agrees else "incomplete", headline, "", [f"▲ {each}" for each in found.warnings]),
        Heading("Readings", at),
        Table(["", "Observed", "Calculated", "Difference"], readings),
        Paragraph(_deflection(found.sag_m)),
        Heading("Unexplained weight"),
        Paragraph(_weight_in_words(ship, found)),
        Heading("What it would do"),
        Table(["", "As entered", "At worst"], effects),
        *(Paragraph(f"✖ At worst: {words.check_in_words(ship, check)}", "strong") for check in found.would_fail),
        Paragraph(f"At worst the weight is {height}, and either in one place or shared between the ends.", "small"),
    ]


def _weight_in_words(ship: Ship, found: Comparison) -> str:
    if not found.weights:
        return "None."
    amount = f"{abs(found.mass_t):,.0f} t {'more' if found.mass_t > 0 else 'less'} is aboard than is entered"
    if found.lcg_m is not None:
        side = f", {_sided(found.tcg_m, 'm', 1)}" if found.tcg_m and abs(found.tcg_m) >= 0.05 else ""
        return f"{amount}, centred at {ship.place(found.lcg_m)}{side}."
    trimming = f"{abs(found.trimming_tm):,.0f} t·m by the {'head' if found.trimming_tm > 0 else 'stern'}"
    listing = f" and {_sided(found.listing_tm, 't·m', 0)}" if found.listing_tm else ""
    return f"{amount}. No one weight would give the moment, {trimming}{listing}, so something is also misplaced."


def hog_or_sag(sag_m: float) -> str:
    return "no hog or sag" if abs(sag_m) < 0.0005 else f"{'sag' if sag_m > 0 else 'hog'} {abs(sag_m):.3f} m"


def _deflection(sag_m: float | None) -> str:
    if sag_m is None:
        return "With no draught amidships, a hog or a sag counts as weight. Read it for a closer figure."
    return f"Allowed for: {hog_or_sag(sag_m)}."


def _sided(value: float, unit: str, decimals: int) -> str:
    return f"{abs(value):,.{decimals}f} {unit} to {'starboard' if value > 0 else 'port'}"


def _beside(label: str, reading: Reading, decimals: int) -> list[Cell]:
    observed, calculated = reading
    difference = None if observed is None or calculated is None else observed - calculated
    return [label, *(Number(each, decimals) for each in (observed, calculated, difference))]
