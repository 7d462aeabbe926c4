"""The loading plan, with the content of the BLU Code's form and of the class societies' sequence summary."""

from collections.abc import Iterator, Sequence

import numpy as np

from loadcomp.operations.sequences import StepResult, Verified
from loadcomp.operations.sequences.verification import clock
from loadcomp.report import words
from loadcomp.report.figures import percent, shown
from loadcomp.report.office.summary import Line, standing_of
from loadcomp.report.paper import (
    Banner,
    Block,
    Cell,
    Chart,
    Document,
    Facts,
    Heading,
    Number,
    Paragraph,
    Series,
    Table,
    to_sign,
)
from loadcomp.report.paper.blocks import Stroke
from loadcomp.report.sequence import words as said
from loadcomp.rules.check import checks_of
from loadcomp.rules.gauging import loads_of
from loadcomp.rules.result import Result

_TITLES = {"discharge": "Unloading plan", "exchange": "Ballast exchange plan", "voyage": "Voyage plan"}
_STROKES: dict[str, Stroke] = {"Bending": "bold", "Shear": "solid", "Nearest other check": "dotted"}


def sequence_line(verified: Verified, source: str) -> Line:
    """For a summary of many. The draughts and GM are those of the end; shear and bending are the worst of all."""
    end, timeline = verified.end, verified.timeline
    shear, bending = said.peaks([*said.worst_moments(verified), *said.end_moments(verified)])
    figures = {name: getattr(end, name) for name in ("displacement_t", "draught_aft_m", "draught_fwd_m", "gm_fluid_m")}
    figures |= {"shear_percent": shear.value, "bending_percent": bending.value}
    standing = standing_of(verified.verdict, end.may_sail)
    cause, used = said.moment_in_words(verified, verified.worst), verified.worst.check.used_percent
    return Line(standing, timeline.ship, timeline.sequence.name, source, cause, used, figures, verified.warnings)


def loading_plan(verified: Verified) -> Document:
    """`paper.save_pdf` and `paper.save_xlsx` write it."""
    ship, sequence = verified.timeline.ship, verified.timeline.sequence
    lines = [*said.faults(verified), *(f"! {warning}" for warning in verified.warnings)]
    aside = said.headline(verified) if verified.verdict == "pass" else "do not work to this plan"
    banner = Banner(verified.verdict, words.VERDICTS[verified.verdict], aside, lines)
    roles = [
        "Chief officer",
        "Master",
        *(["Terminal representative"] if sequence.limits_on_the_way == "harbour" else []),
    ]
    blocks = [
        banner,
        *(block for part in (_particulars, _pours, _margins, _contents, _checks) for block in part(verified)),
        *to_sign(roles, banner, _terms(verified)),
    ]
    standing = words.standing(verified.verdict, verified.end.may_sail)
    title = _TITLES.get(sequence.operation or "", "Loading plan")
    return Document(ship, title, sequence.name, blocks, verified.calculated_at, landscape=True, standing=standing)


def _terms(verified: Verified) -> Facts:
    timeline, sequence, start = verified.timeline, verified.timeline.sequence, verified.timeline.start
    cargo = [each for step in verified.steps for each in step.transfers if each.role == "cargo"]
    grades = ", ".join(dict.fromkeys(each.cargo for each in cargo if each.cargo))
    facts: list[tuple[str, Cell, str]] = [
        (name.replace("_", " ").capitalize(), value, "") for name, value in sequence.header if value
    ]
    facts += [("Start", start.name, ""), *([("Cargo", grades, "")] if grades else [])]
    facts += [("Time required", clock(timeline.total_h), "h")]
    for role in ("cargo", "ballast"):
        steps = [own for step in verified.steps if (own := [each for each in step.transfers if each.role == role])]
        masses_t = np.array([each.mass_t for own in steps for each in own])
        for way, total_t in (("in", masses_t[masses_t > 0].sum()), ("out", -masses_t[masses_t < 0].sum())):
            facts += [(f"{role.capitalize()} {way}", Number(total_t, 0), "t")] if total_t else []
        if steps:
            fastest_t_h = max(sum(each.rate_t_h for each in own) for own in steps)
            facts.append((f"Greatest {role} rate", Number(fastest_t_h, 0), "t/h"))
            facts.append((f"Average {role} rate", Number(np.abs(masses_t).sum() / timeline.total_h, 0), "t/h"))
    stated = (
        ("Loaders", sequence.loaders, 0, ""),
        ("Capacity of a loader", sequence.cargo_rate_t_h, 0, "t/h"),
        ("Capacity of the ballast pumps", sequence.ballast_rate_t_h, 0, "t/h"),
        ("Water density", start.water_density_t_m3, 4, "t/m³"),
        ("Water density at the end", sequence.end_water_density_t_m3, 4, "t/m³"),
        ("Depth at the berth", start.berth_depth_m, 2, "m"),
        ("Under-keel clearance", start.under_keel_clearance_m or None, 2, "m"),
        ("Air draught allowed", start.max_air_draught_m, 2, "m"),
    )
    facts += [(label, Number(value, decimals), unit) for label, value, decimals, unit in stated if value is not None]
    return Facts(facts)


def _particulars(verified: Verified) -> Iterator[Block]:
    sequence = verified.timeline.sequence
    yield Paragraph("\n".join(filter(None, (sequence.name, sequence.description))), "strong")
    yield _terms(verified)
    times_h = verified.times_h
    curves = [Series(name, times_h, used, _STROKES[name]) for name, used in said.used_curves(verified).items()]
    ends_h = np.repeat([step.end_h for step in verified.steps], 3)
    marks = Series("End of a step", ends_h, np.resize([0.0, 4.0, np.nan], len(ends_h)), "thin")
    limit = Series("Limit", times_h[[0, -1]], [100.0, 100.0], "dashed")
    y_title = f"Allowance used, %, under {sequence.limits_on_the_way} limits"
    yield Chart([*curves, limit, marks], "Time from the start, h", y_title, height_mm=70)


def _floating(result: Result) -> list[Cell]:
    ship = result.detail.ship
    draughts_m = result.draught_fwd_m, result.draught_mid_m, result.draught_aft_m
    return [*(shown(ship, "draught_m", each) for each in draughts_m), shown(ship, "trim_m", result.trim_m)]


def _strength(result: Result, in_harbour: bool) -> list[Cell]:
    checks = checks_of(result.detail.assessment, result.detail.row, in_harbour)
    values = {check.id: check.value for check in checks if check.status != "not-checked"}
    return [percent(values.get(each), in_force=in_harbour or result.limits == "sea") for each in said.STRENGTH]


def _pours(verified: Verified) -> Iterator[Block]:
    ship, limits = verified.timeline.ship, verified.timeline.sequence.limits_on_the_way
    aloft = any(check.id == "berth.air-draught" for check in verified.start.checks)

    def row(name: str, work: Sequence[Cell], result: Result, peaks: Sequence[Cell]) -> list[Cell]:
        air_m = next((check.value for check in result.checks if check.id == "berth.air-draught"), None)
        figures = [*_floating(result), *[Number(air_m)] * aloft, *peaks, *_strength(result, in_harbour=False)]
        return [name, *work, *figures, "", "", ""]

    rows = [row("Start", [""] * 4, verified.start, _strength(verified.start, limits == "harbour"))]
    so_far_t = 0.0
    for step in verified.steps:
        so_far_t += sum(each.mass_t for each in step.transfers if each.role == "cargo")
        cargo, ballast = said.moved(step.transfers, "cargo"), said.moved(step.transfers, "ballast", "other")
        work: list[Cell] = [
            "\n".join(cargo),
            Number(so_far_t, 0),
            "\n".join(ballast),
            Number(step.end_h - step.start_h),
        ]
        rows.append(row(_name(step), work, step.end, said.peaks(step.peaks.values())))
    end = verified.end
    rows.append(row(f"{said.STEP_VERDICTS[end.verdict]} End, {end.limits} limits", [""] * 4, end, ["", ""]))
    headings = ["Step", "Cargo\nt", "So far\nt", "Ballast and others\nt", "Time\nh"]
    headings += ["Fwd\nm", "Mid\nm", "Aft\nm", "Trim\nm"]
    headings += [*["Air\nm"] * aloft, "Peak SF\n%", "Peak BM\n%", "Sea SF\n%", "Sea BM\n%"]
    headings += ["Read fwd\nm", "Read mid\nm", "Read aft\nm"]
    verdicts = [*(step.verdict for step in verified.steps), end.verdict]
    failed = [i for i, verdict in enumerate(verdicts, 1) if verdict == "fail"]
    yield Heading("Steps", "+ into the ship, − out of her", new_page=True)
    yield Table(headings, rows, strong=(0, len(rows) - 1), alarms=failed)
    yield Paragraph(
        f"Peak SF and BM are the worst at any moment of the step, against {limits} limits. Sea SF and BM, the draughts "
        f"({ship.particulars.conventions.draughts}, at the perpendiculars) and the trim (positive by the "
        f"{'stern' if ship.axes.shown('trim_m', 1.0) > 0 else 'head'}) are those at its end. "
        "Enter the draughts as they are read. If the pumps fall behind, stop the cargo. No change to this plan "
        "without the agreement of all who sign.",
        "small",
    )
    notes = zip(verified.steps, verified.timeline.sequence.steps, strict=True)
    yield from (Paragraph(f"{step.name}: {stated.note}") for step, stated in notes if stated.note)


def _name(step: StepResult) -> str:
    return f"{said.STEP_VERDICTS[step.verdict]} {step.name}"


def _margins(verified: Verified) -> Iterator[Block]:
    rows: list[list[Cell]] = [
        [
            _name(step),
            clock(step.worst.time_h),
            words.check_in_words(verified.timeline.ship, step.worst.check),
            said.pump_stop(step),
            said.limited_by(step, step.pump_stop),
            said.overrun(step),
            said.limited_by(step, step.overrun),
        ]
        for step in verified.steps
    ]
    headings = ["Step", "At, h", "Nearest to its limit", "Pumps may stop", "Limited by", "Overrun", "Limited by"]
    yield Heading("Worst moments and margins")
    yield Table(headings, rows, alarms=[i for i, step in enumerate(verified.steps) if step.verdict == "fail"])
    yield Paragraph(said.MARGINS, "small")


def _contents(verified: Verified) -> Iterator[Block]:
    timeline, ship = verified.timeline, verified.timeline.ship
    loads = loads_of(ship, [timeline.start, *timeline.ends])
    fullest = loads.mass_t.argmax(axis=0)
    spaces = [i for i, each in enumerate(ship.compartments) if each.kind in ("hold", "cargo")]
    tanks = [i for i in np.flatnonzero(loads.mass_t.any(axis=0)).tolist() if i not in spaces]

    def row(i: int) -> list[Cell]:
        own, (start_t, end_t) = ship.compartments[i], loads.mass_t[[0, -1], i]
        listed = loads.conditions[fullest[i]].compartments.items()
        grade = next((content.cargo for name, content in listed if ship.compartments.index(name) == i), "")
        density = loads.density_t_m3[fullest[i], i] if loads.mass_t[:, i].any() else np.nan
        full = 100 * end_t / loads.density_t_m3[-1, i] / own.volume_m3 if own.volume_m3 else None
        figures = Number(own.volume_m3, 0), Number(density, 3), Number(1 / density, 3)
        masses = (Number(each, 0) for each in (start_t, end_t - start_t, end_t))
        return [own.id, own.name, grade, *figures, *masses, Number(full, 1)]

    headings = ["Id", "Name", "Grade", "Volume\nm³", "Density\nt/m³", "Stowage\nm³/t"]
    headings += ["At the start\nt", "Change\nt", "At the end\nt", "Full at the end\n%"]
    yield Heading("Contents", "at the start and at the end")
    for label, indices in (("Cargo spaces", spaces), ("Ballast, bunkers and others", tanks)):
        if indices:
            start_t, end_t = loads.mass_t[[0, -1]][:, indices].sum(axis=1)
            total: list[Cell] = ["", label, *[""] * 4, *(Number(t, 0) for t in (start_t, end_t - start_t, end_t)), ""]
            yield Table(headings, [*map(row, indices), total], strong=[len(indices)])


def _checks(verified: Verified) -> Iterator[Block]:
    ship = verified.timeline.ship
    yield Heading("Checks")
    for label, moments, tolerated in (
        ("The worst of each on the way", said.worst_moments(verified), said.tolerated(verified)),
        ("At the end", said.end_moments(verified), set[str]()),
    ):
        rows: list[list[Cell]] = [
            [
                "! tolerated" if check.id in tolerated and check.status == "fail" else words.status(check),
                check.title,
                *words.value_and_limit(ship, check),
                check.reason or check.where,
                step,
                clock(time_h),
                check.rule,
            ]
            for time_h, step, check in moments
        ]
        failed = [i for i, row in enumerate(rows) if str(row[0]).startswith("✖")]
        yield Heading(label, level=2)
        yield Table(["Result", "Check", "Value", "Limit", "Where", "Step", "At, h", "Rule"], rows, alarms=failed)
    yield from map(Paragraph, verified.notes[len(verified.warnings) :])
    yield Paragraph(f"{len(verified.times_h):,} moments checked. {words.fingerprint(ship)}", "small")
