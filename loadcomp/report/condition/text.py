"""The text report: the verdict first, then draughts, strength, stability and every check."""

from collections.abc import Iterator

import numpy as np
from rich.console import Group, RenderableType
from rich.padding import Padding
from rich.table import Column, Table
from rich.text import Text

from loadcomp.report import words
from loadcomp.report.condition.strength import readout_table
from loadcomp.report.figures import free_surface_m
from loadcomp.report.terminal.parts import (
    band,
    bullet,
    check_bullet,
    check_style,
    footing,
    stamp,
    subject,
    table,
    table_of,
    title,
    width_of,
)
from loadcomp.report.terminal.plot import Line, plot
from loadcomp.report.words import figure, shown
from loadcomp.rules.result import Result
from loadcomp.rules.strength import LOADS, band_for


def text_report(result: Result, width: int) -> RenderableType:
    parts = (_heading(result), _floating(result), _strength(result, width), _stability(result, width), _checks(result))
    return Group(*(each for part in parts for each in part), *footing(result.notes[len(result.warnings) :]))


def _heading(result: Result) -> Iterator[RenderableType]:
    ship = result.detail.ship
    faults = [check for check in words.worst_first(result) if check.status != "pass"]
    reasons = {check.reason for check in faults}
    if any(check.id == "tables.range" for check in faults):  # whatever else is not checked follows from that
        faults = [check for check in faults if check.status == "fail" or check.id == "tables.range"]
    yield band(result.verdict, words.VERDICTS[result.verdict], "" if faults else words.headline(result))
    yield from (check_bullet(ship, check) for check in words.each_reason_once(faults))
    yield from (bullet("!", warning, "yellow") for warning in result.warnings if warning not in reasons)
    yield subject(ship, result.condition)
    yield stamp(words.setting(result), result.calculated_at)


def _floating(result: Result) -> Iterator[RenderableType]:
    ship = result.detail.ship
    yield title("Floating position", "EXTRAPOLATED" if result.extrapolated else "")
    rows = [("Perpendiculars", result.draught_aft_m, result.draught_mid_m, result.draught_fwd_m)]
    if ship.particulars.draught_marks:
        rows.append(("Marks", result.draught_aft_mark_m, result.draught_mid_mark_m, result.draught_fwd_mark_m))
    cells = [[name, *(shown(ship, "draught_m", each, 3) for each in draughts)] for name, *draughts in rows]
    yield table(["Draught, m", "Aft", "Mid", "Fwd"], cells)
    lcg, tcg, vcg = (f"{shown(ship, name, getattr(result, name), 3)} m" for name in ("lcg_m", "tcg_m", "vcg_m"))
    masses_t = result.displacement_t, result.deadweight_t, result.lightship_t
    displacement, deadweight, lightship = (f"{figure(each, 1)} t" for each in masses_t)
    facts = Table.grid(*(Column(overflow="fold") for _ in range(6)), padding=(0, 2))
    facts.add_row("Trim", words.trim(result.trim_m), "Displacement", displacement, "LCG", lcg)
    facts.add_row("Heel", words.heel(result), "Deadweight", deadweight, "TCG", tcg)
    facts.add_row("GM", f"{figure(result.gm_fluid_m, 3)} m fluid", "Lightship", lightship, "VCG", vcg)
    yield Padding(facts, (1, 0, 0, 0), expand=False)


def _strength(result: Result, width: int) -> Iterator[RenderableType]:
    ship, curves = result.detail.ship, result.detail.girder
    if curves is None:
        return
    corrected = curves.shear_corrected_kn is not None
    shear_kn = curves.shear_kn if curves.shear_corrected_kn is None else curves.shear_corrected_kn
    for name, load, label, unit in (
        ("shear_kn", shear_kn, "Shear force", ship.axes.force_unit + ", corrected" * corrected),
        ("bending_knm", curves.bending_knm, "Bending moment", f"{ship.axes.moment_unit}, hogging up"),
        ("torsion_knm", curves.torsion_knm, "Torsion", ship.axes.moment_unit),
    ):
        if load is None:
            continue
        lines = []
        for scope, every in (("harbour", 4), ("sea", 2)):
            if limit := band_for(ship, scope, name):
                lines += [Line(curves.x_m, ship.axes.shown(name, side), "dim", every) for side in limit.at(curves.x_m)]
        legend = "   ⠒⠒ load   ⠂⠂ sea limit   ⠂ ⠂ harbour limit" if lines else ""
        lines.append(Line(curves.x_m, ship.axes.shown(name, load), "bold cyan"))
        yield title(label, unit + legend)
        yield plot(lines, width, 9, [ship.place(x_m) for x_m in np.linspace(curves.x_m[0], curves.x_m[-1], 5)])
    yield from _readouts(result, width)


def _readouts(result: Result, width: int) -> Iterator[RenderableType]:
    """A figure folded over two lines is misread, so in a narrow window each load has a table of its own."""
    tables = [readout_table(result, narrow=True)]
    if width_of(tables[0]) > width:
        apart = (readout_table(result, narrow=True, only=load) for load in LOADS)
        tables = [each for each in apart if each.headings[2:]]  # more than the frame and x
    for each in tables:
        yield Text()
        yield table_of(each)


def _stability(result: Result, width: int) -> Iterator[RenderableType]:
    curve = result.detail.worse_side
    if curve is None:
        return
    heeled = curve.heel_deg >= 0
    heel_deg, gz_m = curve.heel_deg[heeled], curve.gz_m[heeled]
    lines, legend = [Line(heel_deg, 0 * heel_deg, "dim", 2)], f"m, heeling to {curve.side}"
    if curve.flooding_deg is not None:
        opening = f" ({result.flooding_opening})" if result.flooding_opening else ""
        legend += f"   ⡂ flooding angle {curve.flooding_deg:.1f}°{opening}"
        if curve.flooding_deg <= heel_deg[-1]:
            lines.append(Line(np.full(2, curve.flooding_deg), np.array([0.0, np.fmax.reduce(gz_m)]), "yellow", 2))
    yield title("Righting lever GZ", legend)
    labels = [f"{heel:.0f}°" for heel in np.linspace(0, heel_deg[-1], 7)]
    yield plot([*lines, Line(heel_deg, gz_m, "bold cyan")], width, 8, labels, decimals=2)
    sums = result.kmt_m, result.vcg_m, result.gm_solid_m, free_surface_m(result), result.gm_fluid_m
    yield Text(
        "\nKM {} − KG {} = GM solid {}; less {} for free surface = {} m".format(*(figure(each, 3) for each in sums))
    )


def _checks(result: Result) -> Iterator[RenderableType]:
    ship = result.detail.ship
    rows: list[list[str | Text]] = [
        [
            Text(words.status(check), check_style(check)),
            Text.assemble(check.title, (f"\n{check.where}" if check.where else "", "dim")),
            *words.value_and_limit(ship, check),
            Text(check.rule, "dim"),
        ]
        for check in result.checks
    ]
    yield title("Checks")
    yield table(["Result", "Check", "Value", "Limit", "Rule"], rows, left=(0, 1, 4))
