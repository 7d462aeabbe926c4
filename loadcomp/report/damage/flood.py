"""The report of a casualty: the list of IACS UR L5, 4.2.8, and the effect of a proposed move."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from loadcomp.flooding.curve import HEELS_DEG, REACH_DEG
from loadcomp.operations.damage.flood import Flooded, Place
from loadcomp.report import words
from loadcomp.report.curves import load_chart
from loadcomp.report.damage.cases import banner, checks_table, notes
from loadcomp.report.damage.views import drawings
from loadcomp.report.figures import against, draughts
from loadcomp.report.paper import Block, Cell, Chart, Document, Facts, Heading, Number, Paragraph, Series, Table
from loadcomp.rules.damage_criteria import MARPOL, standard_of
from loadcomp.rules.damage_strength import scope_of

Move = tuple[Mapping[str, float], Flooded]  # the tonnes pumped into each tank, and the ship afterwards
_LISTED_DEG = (0, 5, 10, 15, 20, 25, 30, 40, 50, 60)


def flood_report(flooded: Flooded, move: Move | None = None) -> Document:
    result, ship = flooded.result, flooded.survival.aboard.ship
    blocks = [
        *summary(flooded),
        *drawings(flooded.survival),
        *details(flooded),
        *_charts(flooded),
        *proposal(flooded, move),
        *notes(result.notes[len(result.warnings) :]),
    ]
    standing = f"FLOODED SHIP  {words.VERDICTS[result.verdict]}"
    return Document(ship, "Emergency: flooding", result.condition, blocks, result.calculated_at, standing=standing)


def summary(flooded: Flooded) -> Iterator[Block]:
    """The verdict, and how she lies."""
    result, ship, fate = flooded.result, flooded.survival.aboard.ship, flooded.survival.final.fate
    aside = f"with {', '.join(space.id for space in flooded.spaces) or 'nothing'} flooded, she {fate}"
    yield banner(ship, result.verdict, aside, result.checks, result.warnings)
    if fate != "floats":
        return
    yield Heading("As she lies", "draughts on the centreline")
    yield Facts(_position(flooded), columns=2)
    if result.flooding_opening:
        yield Paragraph(f"The first unprotected opening to go under is: {result.flooding_opening}.")


def details(flooded: Flooded, most_openings: int | None = None) -> Iterator[Block]:
    """Spaces, criteria, levers, openings and escape routes. `most_openings` never hides one under water."""
    ship = flooded.survival.aboard.ship
    yield Heading("Flooded spaces")
    yield _spaces(flooded)
    yield Heading("Criteria", (standard_of(ship) or MARPOL).rule)
    yield checks_table(ship, flooded.result.checks)
    if flooded.result.gz:
        side, heel_deg, gz_m = residual_curve(flooded)
        yield Heading("Righting lever", f"heeling to {side}")
        levers = [Number(each) for each in np.interp(_LISTED_DEG, heel_deg, gz_m)]
        yield Table(["Heel", *(f"{heel}°" for heel in _LISTED_DEG)], [["GZ, m", *levers]])
    under = sum(place.height_m < 0 for place in flooded.openings)
    if listed := flooded.openings[: None if most_openings is None else max(most_openings, under)]:
        some = f"the lowest {len(listed)} of {len(flooded.openings)}"
        yield Heading("Flooding points", some if len(listed) < len(flooded.openings) else "the lowest first")
        yield _places("Opening", listed, [place.kind for place in listed])
    if routes := flooded.escape_routes:
        yield Heading("Escape routes")
        states = [
            "✖ under water" if r.height_m < 0 else "✖ in a flooded space" if r.flooded else "clear" for r in routes
        ]
        yield _places("Route", routes, states)


def proposal(present: Flooded, move: Move | None) -> Iterator[Block]:
    if move is None:
        return
    (changes_t, after), ship = move, present.survival.aboard.ship
    yield Heading("Proposed move", ", ".join(f"{tank} {tonnes:+,.0f} t" for tank, tonnes in changes_t.items()))
    columns = [_comparison(each) for each in (present, after)]
    labels = dict.fromkeys([*columns[0], *columns[1]])
    yield Table(["", "Now", "After"], [[key, *(each.get(key, words.UNKNOWN) for each in columns)] for key in labels])
    yield from map(Paragraph, banner(ship, after.result.verdict, "", after.result.checks, after.result.warnings).lines)
    yield Paragraph("Only the end of the move is shown. Try half of it too: tanks are slack on the way.", "small")


def residual_curve(flooded: Flooded) -> tuple[str, np.ndarray, np.ndarray]:
    """Her low side, with heels and levers towards it positive."""
    curve = flooded.survival.final.curve
    return "starboard" if curve.low_side > 0 else "port", HEELS_DEG, curve.towards(curve.low_side)


def _position(flooded: Flooded) -> list[tuple[str, Cell, str]]:
    result = flooded.result
    return [
        *draughts(result, 2),
        ("Trim", words.trim(result.trim_m), ""),
        ("Heel", _heel(flooded), ""),
        ("GM, fluid, upright", Number(result.gm_fluid_m), "m"),
        ("Her own weight", Number(result.displacement_t, 0), "t"),
        ("Flood water", Number(float(flooded.survival.final.water_t.sum()), 0), "t"),
        ("Flooding angle", f"{words.figure(result.flooding_angle_deg, 1)}°" if result.flooding_opening else "none", ""),
    ]


def _heel(flooded: Flooded) -> str:
    """A flooded ship that lolls usually has a side that she prefers."""
    result = flooded.result
    side = f" to {residual_curve(flooded)[0]}" if result.lolling else ""
    return words.heel(result) + side


def _comparison(flooded: Flooded) -> dict[str, str]:
    result, ship = flooded.result, flooded.survival.aboard.ship
    rows = {"Verdict": words.VERDICTS[result.verdict], "She": flooded.survival.final.fate}
    rows |= {label: f"{value} {unit}".strip() for label, value, unit in _position(flooded) if "mark" not in label}
    for check in result.checks:
        rows[check.title] = f"{words.status(check)[0]} {words.value_and_limit(ship, check)[0]}"
    return rows


def _spaces(flooded: Flooded) -> Table:
    rows: list[list[Cell]] = [
        [
            each.id,
            each.name + (f", through {each.through}" if each.through else ""),
            f"{each.permeability:.2f}"
            + ("" if each.cargo_permeability is None else f", cargo {each.cargo_permeability:.2f}"),
            Number(each.water_t, 0),
            Number(each.outflow_t, 0),
        ]
        for each in flooded.spaces
    ]
    return Table(["Space", "Name", "Permeability", "Sea water\nt", "Run out\nt"], rows)


def _places(what: str, places: Sequence[Place], states: Sequence[str]) -> Table:
    def immersion(heel_deg: float | None) -> str:
        return (
            f"over {REACH_DEG}°" if heel_deg is None else f"{abs(heel_deg):.1f}° {'port' if heel_deg < 0 else 'stbd'}"
        )

    rows: list[list[Cell]] = [
        [name, state, against(height_m, 0.0, 2, height_m < 0), "now" if height_m < 0 else immersion(heel_deg)]
        for (name, _, height_m, heel_deg, _), state in zip(places, states, strict=True)
    ]
    return Table([what, "", "Above water\nm", "Goes under at"], rows)


def _charts(flooded: Flooded) -> Iterator[Block]:
    ship, girder = flooded.survival.aboard.ship, flooded.girder
    if flooded.result.gz:
        side, heel_deg, gz_m = residual_curve(flooded)
        lines = [Series("GZ", heel_deg, gz_m)]
        for each in flooded.survival.sides[:1]:
            rest_deg = abs(each.heel_deg)
            lines.append(Series("At rest", [rest_deg], [0.0]))
            if each.flooding_opening:
                name = f"Flooding angle {each.flooding_deg:.1f}°, {each.flooding_opening}"
                lines.append(Series(name, [each.flooding_deg] * 2, [0, np.nanmax(gz_m)], "dash-dotted"))
        yield Heading("Residual stability", "to both sides")
        yield Chart(lines, f"Heel to {side}, degrees", "Righting lever GZ, m", height_mm=62)
    if girder is not None:
        yield Heading("Strength when flooded")
        for load in ("shear_kn", "bending_knm"):
            yield load_chart(ship, load, [Series("Flooded", girder.x_m, getattr(girder, load))], (scope_of(ship),))
