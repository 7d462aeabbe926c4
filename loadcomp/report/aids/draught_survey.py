"""The draught survey form: one survey, or two side by side with the cargo between them."""

from collections.abc import Callable, Sequence

from loadcomp.operations.draught_survey import Survey, cargo_t
from loadcomp.report import words
from loadcomp.report.aids.observed import hog_or_sag
from loadcomp.report.paper.blocks import Block, Cell, Document, Heading, Number, Paragraph, Table, to_sign
from loadcomp.ship.model import Ship

_PLACES = ("Aft", "Amidships", "Forward")
# A label, its decimals, and its figure in a survey. A label that starts with "=" is a result.
Line = tuple[str, int, Callable[[Survey], float | None]]


def survey_document(ship: Ship, surveys: Sequence[Survey]) -> Document:
    conclusion = to_sign(["Chief officer", "Surveyor"], Paragraph(_headline(surveys), "strong"))
    blocks = [*survey_blocks(ship, surveys), *conclusion]
    return Document(ship, "Draught survey", " to ".join(each.readings.name for each in surveys), blocks)


def survey_blocks(ship: Ship, surveys: Sequence[Survey]) -> list[Block]:
    names = ["Initial", "Final"] if len(surveys) == 2 else ["Survey"]
    blocks: list[Block] = [Paragraph(_headline(surveys), "strong")]
    for name, each in zip(names, surveys, strict=True):
        state = f"{words.trim(each.waterline.trim_m)}, {hog_or_sag(each.waterline.sag_m)}"
        blocks.append(Paragraph(f"{name}: {each.readings.name}; {state}"))
        blocks += [Paragraph(f"▲ {warning}", "strong") for warning in each.warnings]
    sheet = f"from the table for {words.trim(surveys[0].table_trim_m)}"
    for title, aside, lines in (
        ("Draughts", "m", _draughts(ship)),
        ("Displacement", sheet, _displacement(ship)),
        ("Deductibles", "t", _deductibles(surveys)),
    ):
        rows: list[list[Cell]] = [
            [label.removeprefix("="), *(Number(figure(each), decimals) for each in surveys)]
            for label, decimals, figure in lines
        ]
        strong = [i for i, line in enumerate(lines) if line[0].startswith("=")]
        blocks += [Heading(title, aside), Table(["", *names], rows, strong, wide=[0])]
    return blocks


def _headline(surveys: Sequence[Survey]) -> str:
    if len(surveys) == 2:
        moved_t = cargo_t(*surveys)
        return f"Cargo {'loaded' if moved_t >= 0 else 'discharged'}: {abs(moved_t):,.1f} t"
    return (
        f"Displacement {surveys[0].displacement_t:,.1f} t; cargo and constant {surveys[0].cargo_and_constant_t:,.1f} t"
    )


def _draughts(ship: Ship) -> list[Line]:
    def at(i: int, key: str) -> list[Line]:
        return [
            (f"{_PLACES[i]}, port", 3, lambda s: getattr(s.readings.draughts, f"{key}_port_m")),
            (f"{_PLACES[i]}, starboard", 3, lambda s: getattr(s.readings.draughts, f"{key}_starboard_m")),
            ("Mean", 3, lambda s: s.means_m[i]),
            (
                f"Correction to {'amidships' if key == 'mid' else 'the perpendicular'}",
                3,
                lambda s: s.mark_corrections_m[i],
            ),
            *keel,
            (f"={_PLACES[i]}, moulded", 3, lambda s: s.waterline[i]),
        ]

    keel: list[Line] = [("Keel", 3, lambda s: -s.keel_thickness_m)] if ship.axes.conventions.keel_thickness_m else []
    return [
        *at(2, "fwd"),
        *at(1, "mid"),
        *at(0, "aft"),
        ("Trim by the stern", 3, lambda s: s.waterline.trim_m),
        ("Sag (+) or hog (−)", 3, lambda s: s.waterline.sag_m),
        ("=Quarter mean, (F + 6 M + A) / 8", 4, lambda s: s.waterline.quarter_mean_m),
    ]


def _displacement(ship: Ship) -> list[Line]:
    return [
        ("TPC, t/cm", 2, lambda s: s.tpc_t_cm),
        ("LCF aft of amidships, m", 3, lambda s: ship.particulars.lbp_m / 2 - s.lcf_m),
        ("Change of MCT over 1 m of draught, t·m/cm", 2, lambda s: s.mct_change_tm_cm),
        ("Density of the table, t/m³", 4, lambda s: s.table_density_t_m3),
        ("Density of the dock water, t/m³", 4, lambda s: s.readings.water_density_t_m3),
        ("Displacement at the quarter mean, t", 1, lambda s: s.table_displacement_t),
        ("First trim correction, 100 × TPC × trim × LCF / LBP", 1, lambda s: s.first_trim_correction_t),
        ("Second trim correction, 50 × trim² × ΔMCT / LBP", 1, lambda s: s.second_trim_correction_t),
        ("List correction, 6 × Δdraught × ΔTPC", 1, lambda s: s.list_correction_t),
        ("Density correction", 1, lambda s: s.density_correction_t),
        ("=Displacement, t", 1, lambda s: s.displacement_t),
        ("As a check, by her hydrostatics at this trim", 1, lambda s: s.by_trimmed_tables_t),
    ]


def _deductibles(surveys: Sequence[Survey]) -> list[Line]:
    def deducted(name: str) -> Line:
        return f"Less {name}", 1, lambda s: s.deductibles_t.get(name, 0.0)

    return [
        *map(deducted, dict.fromkeys(name for each in surveys for name in each.deductibles_t)),
        ("=Net displacement", 1, lambda s: s.net_displacement_t),
        ("Less lightship", 1, lambda s: s.lightship_t),
        ("=Cargo and constant", 1, lambda s: s.cargo_and_constant_t),
    ]
