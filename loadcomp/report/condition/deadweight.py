"""The deadweight table: everything aboard, by kind, with totals."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from loadcomp.report.figures import shown
from loadcomp.report.paper import Cell, Number, Table
from loadcomp.rules.result import Result
from loadcomp.ship.model import Ship

_GROUPS = {
    "Cargo": ("hold", "cargo"),
    "Ballast": ("ballast",),
    "Fuel": ("fuel",),
    "Lubricating oil": ("lube",),
    "Fresh water": ("fresh-water",),
    "Other spaces": ("void", "machinery", "other"),
}
_HEADINGS = [
    "Id",
    "Item",
    "Density\nt/m³",
    "Volume\nm³",
    "Fill\n%",
    "Mass\nt",
    "LCG\nm",
    "TCG\nm",
    "VCG\nm",
    "FSM\nt·m",
]


class _Mass(NamedTuple):
    mass_t: float | None
    lcg_m: float | None
    tcg_m: float | None
    vcg_m: float | None
    fsm_tm: float | None


def deadweight_table(result: Result) -> Table:
    ship, light = result.detail.ship, result.detail.ship.particulars.lightship
    rows: list[list[Cell]] = []
    strong, aboard = [], []
    for group, lines in _groups(result):
        if lines:
            masses = [mass for _, mass in lines]
            rows += [[*cells, *_cells(ship, mass)] for cells, mass in lines]
            strong.append(len(rows))
            rows.append(["", f"{group}, total", "", "", "", *_cells(ship, _total(masses))])
            aboard += masses
    totals = {
        "Deadweight": _total(aboard),
        "Lightship": _Mass(light.mass_t, light.lcg_m, light.tcg_m, light.vcg_m, 0.0),
        "Displacement": _Mass(result.displacement_t, result.lcg_m, result.tcg_m, result.vcg_m, result.fsm_tm),
    }
    rows += [["", name, "", "", "", *_cells(ship, mass)] for name, mass in totals.items()]
    return Table(_HEADINGS, rows, strong=[*strong, len(rows) - 3, len(rows) - 1])


def _groups(result: Result) -> Iterator[tuple[str, list[tuple[list[Cell], _Mass]]]]:
    """An empty tank is listed if it is given a free surface."""
    condition = result.detail.condition
    cargoes = {name.strip().casefold(): content.cargo for name, content in condition.compartments.items()}
    for group, kinds in _GROUPS.items():
        lines: list[tuple[list[Cell], _Mass]] = []
        for each in result.detail.stowed:
            space = each.compartment
            if space.kind in kinds and (each.mass_t or each.fsm_tm):
                name = ": ".join(filter(None, (space.name, cargoes.get(space.id.casefold()))))
                amounts = Number(each.density_t_m3, 3), Number(each.volume_m3, 1), Number(each.fill_percent, 1)
                mass = _Mass(each.mass_t, each.lcg_m, each.tcg_m, each.vcg_m, each.fsm_tm)
                lines.append(([space.id, name, *amounts], mass))
        yield group, lines
    weights = (*condition.weights, *result.detail.allowances)
    yield "Weights", [(["", w.name, "", "", ""], _Mass(w.mass_t, w.lcg_m, w.tcg_m, w.vcg_m, w.fsm_tm)) for w in weights]


def _total(masses: Sequence[_Mass]) -> _Mass:
    nan = float("nan")
    rows = [[nan if value is None else value for value in mass] for mass in masses]
    mass_t = sum(row[0] for row in rows)
    lcg_m, tcg_m, vcg_m = (
        sum(row[0] * row[i] for row in rows if row[0]) / mass_t if mass_t else None for i in (1, 2, 3)
    )
    return _Mass(mass_t, lcg_m, tcg_m, vcg_m, sum(row[4] for row in rows))


def _cells(ship: Ship, mass: _Mass) -> list[Cell]:
    centre = (shown(ship, name, getattr(mass, name), 3) for name in ("lcg_m", "tcg_m", "vcg_m"))
    return [Number(mass.mass_t, 1), *centre, Number(mass.fsm_tm, 1)]
