"""The strength part of a condition's report: the hull girder, flooded holds, and hold masses."""

import math
from collections.abc import Iterator

import numpy as np

from loadcomp.report.curves import load_chart, mass_chart
from loadcomp.report.figures import load_unit, percent, shown
from loadcomp.report.paper import Block, Cell, Heading, Number, Paragraph, Series, Table
from loadcomp.report.words import decimals_apart
from loadcomp.rules.detail import FloodedHold, GirderCurves, HoldMass
from loadcomp.rules.result import Result
from loadcomp.rules.strength import SCOPES
from loadcomp.ship.model import Ship

_FLOODED_LOADS = "shear_kn", "bending_knm"


def strength_blocks(result: Result) -> Iterator[Block]:
    ship, girder = result.detail.ship, result.detail.girder
    yield Heading("Strength", f"still water; {result.limits} limits in force")
    if girder is None:
        yield Paragraph("Shear and bending were not computed. The checks and notes below say why.")
    else:
        yield from _curves(ship, girder)
        yield readout_table(result)
    if result.limits == "sea" and result.detail.flooded_holds:
        yield from _flooded(ship, result.detail.flooded_holds)
    if result.detail.hold_masses:
        yield from _hold_masses(ship, result.detail.hold_masses, result.limits)


def _curves(ship: Ship, girder: GirderCurves) -> Iterator[Block]:
    x_m = girder.x_m
    shear = [Series("This condition", x_m, girder.shear_kn)]
    if girder.shear_corrected_kn is not None:
        shear = [
            Series("Corrected", x_m, girder.shear_corrected_kn),
            Series("Uncorrected", x_m, girder.shear_kn, "thin"),
        ]
    yield load_chart(ship, "shear_kn", shear)
    yield load_chart(ship, "bending_knm", [Series("This condition", x_m, girder.bending_knm)])
    if girder.torsion_knm is not None:
        yield load_chart(ship, "torsion_knm", [Series("This condition", x_m, girder.torsion_knm)])


def readout_table(result: Result, narrow: bool = False, only: str | None = None) -> Table:
    """Of all her loads, or only of one. A column that has no figure is left out."""
    ship, points = result.detail.ship, result.strength.readouts

    def loads(title: str, name: str) -> tuple[str, list[Number]]:
        return f"{title}\n{load_unit(ship, name)}", [shown(ship, name, getattr(point, name), 0) for point in points]

    def shares(name: str, limits: str = "") -> tuple[str, list[Number]]:
        heading = f"% of\n{limits or 'limit'}" if narrow else f"of {limits or 'its'}\nlimit, %"
        return heading, [percent(getattr(point, name), in_force=limits in ("", result.limits)) for point in points]

    by_load = {
        "shear": [
            loads("Shear", "shear_kn"),
            loads("Corrected", "shear_corrected_kn"),
            *(shares(f"shear_{limits}_percent", limits) for limits in SCOPES),
        ],
        "bending": [
            loads("Bending", "bending_knm"),
            *(shares(f"bending_{limits}_percent", limits) for limits in SCOPES),
        ],
        "torsion": [loads("Torsion", "torsion_knm"), shares("torsion_percent")],
    }
    columns = [("x\nm", [shown(ship, "x_m", point.x_m) for point in points])]
    columns += [column for name, own in by_load.items() if only in (None, name) for column in own]
    columns = [(heading, cells) for heading, cells in columns if any(cell.known is not None for cell in cells)]
    rows: list[list[Cell]] = [[p.frame or "", *(cells[i] for _, cells in columns)] for i, p in enumerate(points)]
    return Table(["Frame", *(heading for heading, _ in columns)], rows)


def _flooded(ship: Ship, holds: tuple[FloodedHold, ...]) -> Iterator[Block]:
    yield Heading("Strength with a hold flooded", "each in turn, against the flooded limits; shear is not corrected")
    rows = [
        [
            each.hold,
            Number(each.water_t, 0),
            shown(ship, "draught_m", each.draught_m),
            Number(each.trim_m),
            *(cell for load in _FLOODED_LOADS for cell in _worst(ship, each.girder, load)),
        ]
        for each in holds
    ]
    headings = ["Hold", "Flood water\nt", "Draught\nm", "Trim by the stern\nm"]
    yield Table([*headings, "Shear\n% of limit", "At", "Bending\n% of limit", "At"], rows)
    for load in _FLOODED_LOADS:
        curves = [Series("", h.girder.x_m, getattr(h.girder, load), "thin") for h in holds if h.girder is not None]
        if curves:
            yield load_chart(ship, load, [curves[0]._replace(name="Each hold flooded"), *curves[1:]], ("flooded",))


def _worst(ship: Ship, girder: GirderCurves | None, load: str) -> list[Cell]:
    band = getattr(ship.envelopes["flooded"], load)
    if girder is None or band is None:
        return [Number(None), ""]
    percents = band.percent(girder.x_m, getattr(girder, load))
    return [percent(float(percents.max())), ship.place(float(girder.x_m[percents.argmax()]))]


def _hold_masses(ship: Ship, points: tuple[HoldMass, ...], limits: str) -> Iterator[Block]:
    yield Heading("Hold masses", f"cargo and double bottom, against the draught there; {limits} limits in force")
    rows = [_hold_mass_row(ship, each) for each in points]
    yield Table(["Holds", "Draught\nm", "Least\nt", "Mass\nt", "Most\nt", ""], rows)
    for each in points:
        now = Series("Now", [np.nan if each.draught_m is None else each.draught_m], [each.mass_t])
        yield mass_chart(ship, each.sea, each.harbour, [now] if each.applies else [])


def _hold_mass_row(ship: Ship, point: HoldMass) -> list[Cell]:
    passed_t = _limit_passed_t(point)
    decimals = 0 if passed_t is None else decimals_apart(point.mass_t, passed_t, 0)
    return [
        point.name,
        shown(ship, "draught_m", point.draught_m),
        Number(point.least_t, decimals),
        Number(point.mass_t, decimals, alarm=passed_t is not None),
        Number(point.most_t, decimals),
        "" if point.applies else "Ballast: the curves do not apply",
    ]


def _limit_passed_t(point: HoldMass) -> float | None:
    if point.least_t is None or point.most_t is None or not point.applies:
        return None
    nearest_t = min(max(point.mass_t, point.least_t), point.most_t)
    return None if math.isclose(point.mass_t, nearest_t, abs_tol=1e-9) else nearest_t
