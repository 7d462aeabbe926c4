"""A condition's printed report: the verdict and warnings, then the figures behind them."""

from collections.abc import Iterator

from loadcomp.report import words
from loadcomp.report.condition.deadweight import deadweight_table
from loadcomp.report.condition.strength import strength_blocks
from loadcomp.report.curves import gz_chart
from loadcomp.report.figures import draughts, free_surface_m, shear_and_bending, shown
from loadcomp.report.paper import Banner, Block, Cell, Document, Facts, Heading, Number, Paragraph, Table, to_sign
from loadcomp.report.profile import profile
from loadcomp.rules.assessment import NEAR_PERCENT
from loadcomp.rules.check import Check
from loadcomp.rules.result import Result
from loadcomp.ship.model import Ship
from loadcomp.store.records import SignOff


def condition_report(result: Result, sign_off: SignOff | None = None) -> Document:
    blocks = [
        banner(result),
        *_signed(result, sign_off),
        *condition_blocks(result),
        *to_sign(["Chief officer", "Master"], banner(result), _chief_figures(result)),
    ]
    ship, standing = result.detail.ship, words.standing(result.verdict, result.may_sail)
    return Document(ship, "Loading condition", result.condition, blocks, result.calculated_at, standing=standing)


def condition_blocks(result: Result) -> Iterator[Block]:
    for part in (_overview, _deadweight, _floating, strength_blocks, _stability, _checks):
        yield from part(result)


def banner(result: Result) -> Banner:
    """Every failure, each reason for not checking once, and the warnings."""
    ship, lines = result.detail.ship, []
    unchecked: dict[str, list[str]] = {}
    for check in words.worst_first(result):
        if check.status == "fail":
            lines.append(f"✖ {words.check_in_words(ship, check)}")
        elif check.status == "not-checked":
            unchecked.setdefault(check.reason, []).append(check.title)
    lines += [f"? {reason} Not checked: {'; '.join(titles)}." for reason, titles in unchecked.items()]
    lines += [f"! {warning}" for warning in result.warnings if warning not in unchecked]
    asides = {"fail": f"against {result.limits} limits", "incomplete": "not every required check could be made"}
    aside = asides.get(result.verdict) or words.headline(result)
    return Banner(result.verdict, words.VERDICTS[result.verdict], aside, lines)


def _signed(result: Result, sign_off: SignOff | None) -> Iterator[Block]:
    if sign_off and result.verdict == "pass" and result.limits == "sea":
        yield Paragraph(f"Signed off for departure by {sign_off.by}, {words.timestamp(sign_off.at)}.", "strong")


def _overview(result: Result) -> Iterator[Block]:
    yield Paragraph("\n".join(filter(None, (result.condition, result.detail.condition.description))), "strong")
    yield profile(result.detail.ship, result)
    yield _chief_figures(result)


def _chief_figures(result: Result) -> Facts:
    ship, condition = result.detail.ship, result.detail.condition
    shear, bending = shear_and_bending(result.checks)
    return Facts(
        [
            ("Draught aft", shown(ship, "draught_m", result.draught_aft_m), "m"),
            ("Draught forward", shown(ship, "draught_m", result.draught_fwd_m), "m"),
            _trim(result.trim_m),
            _heel(result),
            ("Displacement", Number(result.displacement_t, 1), "t"),
            ("GM, fluid", Number(result.gm_fluid_m), "m"),
            ("Worst shear", shear, "%"),
            ("Worst bending", bending, "%"),
            ("Limits", result.limits, ""),
            ("Water density", Number(result.water_density_t_m3, 4), "t/m³"),
            ("Load line zone", condition.zone.replace("-", " "), ""),
            ("Icing", "allowed for" if condition.icing else "none", ""),
        ]
    )


def _trim(trim_m: float | None, decimals: int = 2) -> tuple[str, Cell, str]:
    if trim_m is None or not round(trim_m, decimals):
        return "Trim", Number(trim_m, decimals), "m"
    return f"Trim by the {'stern' if trim_m > 0 else 'head'}", Number(abs(trim_m), decimals), "m"


def _heel(result: Result) -> tuple[str, Cell, str]:
    if result.lolling or result.heel_deg is None or not round(result.heel_deg, 1):
        return "Heel", words.heel(result), ""
    return f"Heel to {'port' if result.heel_deg < 0 else 'starboard'}", Number(abs(result.heel_deg), 1), "°"


def _deadweight(result: Result) -> Iterator[Block]:
    yield Heading("Deadweight", words.conventions(result.detail.ship))
    yield deadweight_table(result)


def _floating(result: Result) -> Iterator[Block]:
    ship, centres = result.detail.ship, ("lcg_m", "tcg_m", "lcb_m", "vcb_m", "lcf_m")
    yield Heading("Floating position", "EXTRAPOLATED: no figure can be relied on" if result.extrapolated else "")
    yield Facts(
        [
            *draughts(result, 3),
            _trim(result.trim_m, 3),
            _heel(result),
            *((name[:3].upper(), shown(ship, name, getattr(result, name), 3), "m") for name in centres),
            ("TPC", Number(result.tpc_t_cm), "t/cm"),
            ("MCT", Number(result.mct_tm_cm, 1), "t·m/cm"),
        ]
    )


def _stability(result: Result) -> Iterator[Block]:
    fluid_m, curve = result.gm_fluid_m, result.detail.worse_side
    yield Heading("Stability")
    yield Facts(
        [
            ("KM", Number(result.kmt_m, 3), "m"),
            ("KG, solid", Number(result.vcg_m, 3), "m"),
            ("GM, solid", Number(result.gm_solid_m, 3), "m"),
            ("Free surface moment", Number(result.fsm_tm, 1), "t·m"),
            ("Free surface correction", Number(free_surface_m(result), 3), "m"),
            ("KG, fluid", Number(result.vcg_fluid_m, 3), "m"),
            ("GM, fluid", Number(fluid_m, 3), "m"),
            ("Flooding angle", Number(result.flooding_angle_deg, 1), "°"),
        ]
    )
    if result.flooding_opening:
        yield Paragraph(f"The first opening to go under is: {result.flooding_opening}.")
    if curve is None:
        yield Paragraph("The GZ curve was not computed. The checks and notes below say why.")
        return
    yield gz_chart(curve, fluid_m, result.flooding_opening)
    levers_m = dict(zip(curve.heel_deg.round(6).tolist(), curve.gz_m.tolist(), strict=True))
    heels_deg = [heel for heel in (0, 5, 10, 15, 20, 25, 30, 35, 40, 50, 60, 70, 80) if heel in levers_m]
    headings = [f"Heel to {curve.side}", *(f"{heel}°" for heel in heels_deg)]
    yield Table(headings, [["GZ, m", *(Number(levers_m[heel], 3) for heel in heels_deg)]])


def _checks(result: Result) -> Iterator[Block]:
    rows = [_check_row(result.detail.ship, check) for check in result.checks]
    failed = [i for i, check in enumerate(result.checks) if check.status == "fail"]
    yield Heading("Checks", f"▲ marks a pass that has used {NEAR_PERCENT:g} % of its allowance or more")
    yield Table(["Result", "Check", "Value", "", "Limit", "Unit", "Rule"], rows, alarms=failed)
    if notes := result.notes[len(result.warnings) :]:
        yield Heading("Notes", level=2)
        yield from map(Paragraph, notes)
    yield Paragraph(words.fingerprint(result.detail.ship), "small")


def _check_row(ship: Ship, check: Check) -> list[Cell]:
    value, limit, unit, decimals = words.judged(ship, check)
    joint = ": " if check.where[:1].isdigit() else " "
    title = f"{check.title}. {check.reason}" if check.reason else joint.join(filter(None, (check.title, check.where)))
    figures: list[Cell] = [Number(value, decimals), words.sense(check), Number(limit, decimals)]
    return [words.status(check), title, *figures, unit, check.rule]
