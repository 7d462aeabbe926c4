"""A ship's limits, as her loading manual gives them."""

from collections.abc import Iterator

from loadcomp.operations import inventory
from loadcomp.report.curves import LOADS, load_chart, mass_chart
from loadcomp.report.figures import load_unit, shown
from loadcomp.report.paper import Block, Cell, Facts, Heading, Number, Paragraph, Table
from loadcomp.report.ship.facts import data_table
from loadcomp.rules.holds import curves_for
from loadcomp.ship.model import Ship

_SIDES = {
    "shear_kn": ("Shear −", "Shear +"),
    "bending_knm": ("Sagging", "Hogging"),
    "torsion_knm": ("Torsion −", "Torsion +"),
}
_OWN_LIMITS = {
    "max_trim_by_stern_m": "Greatest trim by the stern",
    "max_trim_by_head_m": "Greatest trim by the head",
    "max_heel_deg": "Greatest heel",
    "max_draught_m": "Greatest draught",
    "min_draught_fwd_m": "Least draught forward, at sea",
    "min_draught_aft_m": "Least draught aft, at sea",
    "max_timber_height_m": "Greatest height of timber on deck",
}
_STABILITY_LIMITS = {"min_gm": "Least GM", "max_kg": "Greatest KG", "max_grain_moment": "Greatest grain heeling moment"}


def limit_blocks(ship: Ship) -> Iterator[Block]:
    yield Heading("Permissible still-water loads", new_page=True)
    yield from (
        _envelopes(ship) if ship.envelopes else [Paragraph("Her data has none: strength is NOT checked.", "strong")]
    )
    if ship.mass_curves:
        yield from _mass_curves(ship)
    yield from _stability(ship)
    yield Heading("Local and other limits")
    yield from [*_own_limits(ship), *_holds(ship), *_decks(ship)] or [Paragraph("Her data has none.")]


def _envelopes(ship: Ship) -> Iterator[Block]:
    for load in LOADS:
        if any(getattr(envelope, load) for envelope in ship.envelopes.values()):
            yield load_chart(ship, load, [], tuple(ship.envelopes))
    for scope, envelope in ship.envelopes.items():
        x_m = envelope.x_m.tolist()
        headings = ["Frame", "x\nm"]
        columns: list[list[Cell]] = [
            [ship.frames.nearest(x, 0.01) or "" for x in x_m],
            [shown(ship, "x_m", x) for x in x_m],
        ]
        for load, sides in _SIDES.items():
            if band := getattr(envelope, load):
                headings += [f"{side}\n{load_unit(ship, load)}" for side in sides]
                columns += [[shown(ship, load, value, 0) for value in side] for side in band.at(envelope.x_m)]
        yield Heading(f"{scope.capitalize()} limits", "straight lines between the points", level=2)
        yield Table(headings, list(zip(*columns, strict=True)))


def _mass_curves(ship: Ship) -> Iterator[Block]:
    yield Heading("Hold mass curves", "cargo and double bottom, against the draught there", new_page=True)
    for sea, harbour in zip(curves_for(ship, "sea"), curves_for(ship, "harbour"), strict=True):
        yield mass_chart(ship, sea, harbour, [])
    rows: list[list[Cell]] = [
        [curve.name, curve.limits, shown(ship, "draught_m", draught_m), Number(least_t, 0), Number(most_t, 0)]
        for curve in ship.mass_curves
        for draught_m, (least_t, most_t) in zip(curve.draught_m.tolist(), curve.min_max_t.tolist(), strict=True)
    ]
    yield Table(["Holds", "Limits", "Draught\nm", "Least\nt", "Most\nt"], rows)


def _stability(ship: Ship) -> Iterator[Block]:
    if names := [name for name in _STABILITY_LIMITS if getattr(ship.booklet, name)]:
        yield Heading("Stability limits", "from her booklet")
    for name in names:
        yield Heading(_STABILITY_LIMITS[name], level=2)
        yield data_table(ship, inventory.table_rows(ship, name)[1])


def _holds(ship: Ship) -> Iterator[Block]:
    rows: list[list[Cell]] = [
        [
            name,
            "yes" if hold.ballast_hold else "",
            Number(hold.tank_top_t_m2, 1),
            shown(ship, "draught_m", hold.empty_to_draught_m),
            Number(hold.flooded_max_t, 0),
        ]
        for name, hold in ship.particulars.holds.items()
    ]
    if rows:
        limits = ["Load on tank top\nt/m²", "Empty at sea up to\ndraught, m", "Approved cargo if flooded\nt"]
        yield Table(["Hold", "Ballast hold", *limits], rows)
        yield Paragraph("A dash means that her data sets no such limit.", "small")
    if any(hold.bottom_capacity_kn_m2 and not hold.flooded_max_t for hold in ship.particulars.holds.values()):
        yield Paragraph(
            "Without an approved figure, the cargo allowed if flooded is computed for each condition.", "small"
        )


def _decks(ship: Ship) -> Iterator[Block]:
    decks = ship.particulars.decks
    rows: list[list[Cell]] = [[each.name, Number(each.max_t_m2), Number(each.max_mass_t, 0)] for each in decks]
    if rows:
        yield Table(["Deck or hatch", "Greatest load\nt/m²", "Greatest mass\nt"], rows)


def _own_limits(ship: Ship) -> Iterator[Block]:
    limits = ship.particulars.limits
    facts = [
        (label, shown(ship, name, value), "°" if name.endswith("_deg") else "m")
        for name, label in _OWN_LIMITS.items()
        if (value := getattr(limits, name)) is not None
    ]
    if facts:
        yield Facts(facts, columns=2)
    rows: list[list[Cell]] = [
        [
            ", ".join(each.compartments),
            Number(each.max_percent, 1),
            "{:g} to {:g}".format(*each.barred_percent) if each.barred_percent else "",
            Number(each.max_density_t_m3, 3),
        ]
        for each in limits.filling
    ]
    if rows:
        yield Table(["Compartments", "Greatest filling\n%", "Barred at sea\n%", "Greatest density\nt/m³"], rows)
