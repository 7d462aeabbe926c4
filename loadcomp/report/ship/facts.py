"""A ship's own data as blocks, for the terminal and for her loading manual."""

from collections.abc import Iterator
from typing import Any

from loadcomp.operations import inventory
from loadcomp.report import words
from loadcomp.report.figures import shown
from loadcomp.report.paper import Block, Cell, Facts, Heading, Number, Paragraph, Table
from loadcomp.ship.model import Ship

_WHEN = {"always": "always", "sea": "at sea", "harbour": "in harbour"}
_SOURCES = {"table": "✔ table", "geometry": "✔ geometry", "lacking": "– lacking"}


def particulars(ship: Ship) -> Iterator[Block]:
    own, light = ship.particulars, ship.particulars.lightship
    facts: list[tuple[str, Cell, str]] = [
        ("Type", own.type.replace("-", " "), ""),
        ("IMO number", own.imo, ""),
        ("Length overall", Number(own.loa_m), "m"),
        ("Length between perpendiculars", Number(own.lbp_m), "m"),
        ("Breadth", Number(own.breadth_m), "m"),
        ("Depth", Number(own.depth_m), "m"),
        ("Summer draught", shown(ship, "draught_m", own.summer_draught_m, 3), "m"),
        ("Lightship", Number(light.mass_t, 1), "t"),
        *(
            (f"Lightship {n[:3].upper()}", shown(ship, n, getattr(light, n), 3), "m")
            for n in ("lcg_m", "tcg_m", "vcg_m")
        ),
        ("Water of the tables", Number(own.table_density_t_m3, 3), "t/m³"),
    ]
    yield Facts([fact for fact in facts if str(fact[1]) not in ("", words.UNKNOWN)], columns=2)
    yield Paragraph(f"Axes: {words.conventions(ship)}.", "small")
    yield Paragraph(words.fingerprint(ship), "small")


def compartments(ship: Ship) -> Iterator[Block]:
    rows: list[list[Cell]] = [
        [
            each.id,
            each.name,
            each.kind,
            shown(ship, "x_m", each.x_aft_m),
            shown(ship, "x_m", each.x_fwd_m),
            Number(each.volume_m3 if each.capacity else None, 1),
        ]
        for each in ship.compartments
    ]
    if rows:
        yield Heading("Compartments")
        yield Table(["Id", "Name", "Kind", "Aft end\nm", "Fore end\nm", "Volume\nm³"], rows)


def tables(ship: Ship) -> Iterator[Block]:
    sources = inventory.table_sources(ship)
    yield Heading("Tables", "--table NAME prints one; a compartment's id gives its capacities")
    yield Table(["Name", "She has", "For"], [[n, _SOURCES[s], inventory.TABLES.get(n, "")] for n, s in sources.items()])
    if pages := [name for name in inventory.table_names(ship) if name.startswith("soundings/")]:
        yield Paragraph(f"Sounding tables: {', '.join(pages)}")
    if sections := inventory.sections(ship):
        yield Paragraph(f"Sections of ship.toml: {', '.join(f'ship.{name}' for name in sections)}")


def checks(ship: Ship) -> Iterator[Block]:
    held, remarks = inventory.held_to(ship)
    yield Heading("Checks", "some apply only to certain cargoes or fillings")
    yield Table(["Check", "When", "Rule"], [[each.title, _WHEN[each.when], each.rule] for each in held])
    yield from (
        Paragraph(f"? {each.title} can't be checked. {each.lacking}", "strong") for each in held if each.lacking
    )
    yield from (Paragraph(f"! {remark}") for remark in remarks)
    yield Paragraph(
        f"Criteria that her data does not call for: {', '.join(inventory.criteria_not_applied(ship))}.", "small"
    )


def data_table(ship: Ship, rows: inventory.Rows) -> Table:
    """In her booklet's axes and units, with as many decimals as each column needs."""
    names = list(rows[0]) if rows else []
    columns = [_column(ship, name, [row[name] for row in rows]) for name in names]
    if ship.axes.force_unit == "t":
        names = [name.replace("_knm", "_tm").replace("_kn", "_t") for name in names]
    return Table(names, list(zip(*columns, strict=True)))


def _column(ship: Ship, name: str, values: list[Any]) -> list[Cell]:
    if any(isinstance(value, str) for value in values):
        return [value or "" for value in values]
    figures = [None if value is None else ship.axes.shown(name, value) for value in values]
    decimals = next((n for n in range(4) if all(abs(f - round(f, n)) < 1e-7 for f in figures if f is not None)), 4)
    return [Number(figure, decimals) for figure in figures]
