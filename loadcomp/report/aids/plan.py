"""A plan as text: what to do, and how she will float."""

from collections import Counter

from rich.console import Group, RenderableType
from rich.text import Text

from loadcomp.operations.planning import ConditionPlan, NoPlan, SequencePlan
from loadcomp.operations.sequences.verification import clock
from loadcomp.report import words
from loadcomp.report.sequence.text import sequence_report
from loadcomp.report.terminal.parts import band, bullet, check_bullet, footing, stamp, subject, table, title
from loadcomp.report.words import counted, figure, shown
from loadcomp.rules.result import Result
from loadcomp.ship.model import Ship

_FOUND = "✔ PLAN FOUND"


def no_plan_report(ship: Ship, refusal: NoPlan) -> RenderableType:
    parts: list[RenderableType] = [band("fail", "✖ NO PLAN"), Text(refusal.reason)]
    parts += [bullet("✖", missed, "bold red") for missed in refusal.missed]
    if refusal.obstacles:
        parts.append(title("In the way"))
    return Group(*parts, *(check_bullet(ship, check) for check in words.each_reason_once(refusal.obstacles)))


def ballast_summary(plan: ConditionPlan) -> str:
    if not plan.moves:
        return "No water need be moved."
    taken_t = sum(max(move.mass_t, 0.0) for move in plan.moves)
    ways = (("take in", taken_t), ("pump out", plan.moved_t - taken_t))
    return " and ".join(f"{way} {figure(mass_t, 1)} t" for way, mass_t in ways if mass_t > 0.01).capitalize() + "."


def cargo_summary(plan: ConditionPlan) -> str:
    water_t = sum(move.mass_t for move in plan.moves) - plan.cargo_t
    pumping = f" and {'take in' if water_t > 0 else 'pump out'} {figure(abs(water_t), 1)} t of ballast"
    return f"Load {figure(plan.cargo_t, 1)} t{pumping if abs(water_t) > 0.05 else ''}."


def condition_plan_report(plan: ConditionPlan, summary: str) -> RenderableType:
    result, ship = plan.result, plan.result.detail.ship
    parts: list[RenderableType] = [
        band("pass", _FOUND, summary),
        bullet("✔", f"Within limits {words.headline(result)}.", "green"),
    ]
    parts += [bullet("▲", words.check_in_words(ship, check), "yellow") for check in plan.limited_by]
    parts += [bullet("!", warning, "yellow") for warning in result.warnings]
    parts += [subject(ship, result.condition), stamp(words.setting(result), result.calculated_at)]
    if plan.moves:
        rows = [
            [
                move.id,
                move.name,
                f"{move.mass_t:+,.1f}",
                *(figure(each, 1) for each in (move.from_t, move.to_t, move.to_percent)),
                "slack" if move.id in plan.slack_tanks else "",
            ]
            for move in plan.moves
        ]
        parts += [Text(), table(["Space", "", "Change, t", "From, t", "To, t", "Fill, %", ""], rows, left=(0, 1, 6))]
    columns = _state(plan.before), _state(result)
    rows = [[name, columns[0].get(name, words.UNKNOWN), value] for name, value in columns[1].items()]
    parts += [Text(), table(["", "Before", "After"], rows)]
    return Group(*parts, *footing(plan.notes))


def sequence_plan_report(plan: SequencePlan, width: int) -> RenderableType:
    """What was planned, and then the report of its verification."""
    ship, takes = plan.verified.timeline.ship, f"in {clock(plan.verified.timeline.total_h)} h"
    if plan.sequence.operation == "exchange":
        emptied = {each.name for step in plan.verified.steps for each in step.transfers}
        summary = (
            f"{counted(len(emptied), 'tank')} emptied and refilled, {len(plan.flow_through)} by flow-through, {takes}."
        )
    else:
        summary = f"{counted(len(plan.pours), 'pour')} and {counted(plan.loader_moves, 'loader move')}, {takes}."
    parts: list[RenderableType] = [band("pass", _FOUND, summary)]
    for each in plan.flow_through:
        why = each.obstacle
        why = why if isinstance(why, str) else f"If it were emptied: {words.check_in_words(ship, why)}"
        slack = " It is slack, so pump in and out at once; it can't overflow." if each.fill_percent < 98 else ""
        parts.append(
            bullet("!", f"{each.id} needs flow-through, {figure(each.pumped_t, 0)} t. {why}.{slack}", "yellow")
        )
    if plan.pours and plan.sequence.start.berth_depth_m is None:
        parts.append(bullet("!", f"No berth depth was given. {_deepest(plan)}", "yellow"))
    return Group(*parts, Text(), sequence_report(plan.verified, width))


def _deepest(plan: SequencePlan) -> str:
    stages = [("on arrival", plan.verified.start), *((f"after {step.name}", step.end) for step in plan.verified.steps)]
    draught_m, when = max((max(each.draught_aft_m or 0.0, each.draught_fwd_m or 0.0), when) for when, each in stages)
    return f"She draws {shown(plan.verified.timeline.ship, 'draught_m', draught_m)} m {when}."


def _state(result: Result) -> dict[str, str]:
    ship = result.detail.ship
    draughts = {"aft": result.draught_aft_m, "amidships": result.draught_mid_m, "forward": result.draught_fwd_m}
    state = {"Displacement": f"{figure(result.displacement_t, 1)} t"}
    state |= {f"Draught {place}": f"{shown(ship, 'draught_m', value)} m" for place, value in draughts.items()}
    state |= {"Trim": words.trim(result.trim_m), "Heel": words.heel(result)}
    state["GM, fluid"] = f"{figure(result.gm_fluid_m)} m"
    for check in result.checks:
        if check.id.startswith("strength.") or check.id in ("flooded.shear", "flooded.bending"):
            state[check.title] = words.value_and_limit(ship, check)[0]
    counts = Counter(check.status for check in result.checks)
    unchecked = f", {counts['not-checked']} not checked" if counts["not-checked"] else ""
    return state | {"Limits exceeded": f"{counts['fail']}{unchecked}"}
