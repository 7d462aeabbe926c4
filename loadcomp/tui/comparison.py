"""Two conditions of one ship, side by side: their figures, and whatever is loaded differently."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from rich import box
from rich.table import Table

from loadcomp.report import words
from loadcomp.rules.result import Result
from loadcomp.tui.blocks import ink_of
from loadcomp.tui.lines import check_of, judged
from loadcomp.tui.themes import inked

_FIGURES = (
    ("Displacement, t", "displacement_t", 1),
    ("Draught aft, m", "draught_aft_m", 2),
    ("Draught forward, m", "draught_fwd_m", 2),
    ("Trim, m", "trim_m", 2),
    ("Heel, ° to starboard", "heel_deg", 1),
    ("KG, fluid, m", "vcg_fluid_m", 3),
    ("GM, fluid, m", "gm_fluid_m", 3),
    ("Water density, t/m³", "water_density_t_m3", 3),
)


def comparison(other: Result, other_name: str, present: Result, theme: str) -> Table:
    ship, both, text = present.detail.ship, (other, present), partial(inked, theme)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, expand=True)
    table.add_column()
    for title in (other_name, "On the screen", "Change"):
        table.add_column(text(title, "bold"), justify="right")
    table.add_row("Verdict", *(text(said := words.VERDICTS[each.verdict], ink_of(said)) for each in both))
    table.add_row("Limits", *(each.limits for each in both))

    def add(label: str, before: float | None, after: float | None, decimals: int) -> None:
        change = 0.0 if before is None or after is None else round(after - before, decimals)
        figures = (words.figure(each, decimals) for each in (before, after))
        table.add_row(text(label), *figures, text(f"{change:+,.{decimals}f}" if change else "", "accent"))

    for label, name, decimals in _FIGURES:
        before, after = (None if (v := getattr(each, name)) is None else ship.axes.shown(name, v) for each in both)
        add(label, before, after, decimals)
    table.add_row()
    for name, before_t, after_t in _differing_masses(other, present):
        add(f"{name}, t", before_t, after_t, 1)
    table.add_row()
    for check in {check.id: check for each in both for check in each.checks}.values():
        cells = (text(*judged(ship, check_of(each, check.id))) for each in both)
        table.add_row(text(check.title.removesuffix(f", {present.limits}")), *cells)
    return table


def _differing_masses(*both: Result) -> Iterator[tuple[str, float, float]]:
    masses_t: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
    for i, result in enumerate(both):
        for line in result.detail.stowed:
            masses_t[line.compartment.id][i] += line.mass_t
        for weight in (*result.detail.condition.weights, *result.detail.allowances):
            masses_t[weight.name][i] += weight.mass_t
    return ((name, before, after) for name, (before, after) in masses_t.items() if round(after - before, 1))
