"""The flooded ship in profile, plan and section: to scale on paper, and in dots for a terminal."""

from collections.abc import Iterator

import numpy as np
from rich.text import Text

from loadcomp.flooding import views
from loadcomp.flooding.survival import Survival
from loadcomp.flooding.views import View
from loadcomp.report.paper import Block, Drawing, Heading, Label, Shape
from loadcomp.report.paper.blocks import Fill, Stroke
from loadcomp.report.terminal.plot import Line, columns_in, plot
from loadcomp.units import Floats

_PAGE_MM, _MARGIN_MM, _CAPTION_MM, _TALLEST_MM = 180.0, 4.0, 6.0, 42.0


def drawings(survival: Survival) -> Iterator[Block]:
    ship, places_m = survival.aboard.ship, views.section_places_m(survival)
    yield Heading("Views", "flooded spaces are grey; the broken line is the water")
    yield _row([("Profile, from starboard", views.profile(survival))])
    yield _row([("Plan, port side up", from_above(views.plan(survival)))])
    yield _row([(f"{ship.place(x_m)}, looking forward", views.section(survival, x_m)) for x_m in places_m])


def from_above(plan: View) -> View:
    """With the bow to the right, port is up."""

    def turned(outline: views.Outline) -> views.Outline:
        return [line * [1, -1] for line in outline]

    flooded = {each: turned(outline) for each, outline in plan.flooded.items()}
    return View(turned(plan.hull), turned(plan.others), flooded, turned(plan.waterline))


def in_dots(view: View, width: int, height: int, left: str, right: str) -> Text:
    """The hull, the flooded spaces hatched, and the waterline dotted."""
    lines = [Line(ring[:, 0], ring[:, 1], "dim") for ring in view.hull]
    step_m = np.ptp(np.concatenate(view.hull)[:, 0]) / columns_in(width)
    for outline in view.flooded.values():
        lines += [Line(line[:, 0], line[:, 1], "bold red") for line in [*outline, *_hatching(outline, step_m)]]
    lines += [Line(line[:, 0], line[:, 1], "bold cyan", 2) for line in view.waterline]
    return plot(lines, width, height, [left, right])


def _hatching(outline: views.Outline, step_m: float) -> Iterator[Floats]:
    """Upright strokes inside the rings."""
    start, end = np.concatenate([ring[:-1] for ring in outline]), np.concatenate([ring[1:] for ring in outline])
    for across_m in np.arange(start[:, 0].min() + step_m / 2, start[:, 0].max(), step_m):
        a, b = (points[(start[:, 0] < across_m) != (end[:, 0] < across_m)] for points in (start, end))
        up_m = np.sort(a[:, 1] + (b[:, 1] - a[:, 1]) * (across_m - a[:, 0]) / (b[:, 0] - a[:, 0]))
        yield from (np.column_stack([[across_m] * 2, pair]) for pair in up_m.reshape(-1, 2))


def _row(captioned: list[tuple[str, View]]) -> Drawing:
    """Side by side, at one scale."""
    points_m = np.concatenate([line for _, view in captioned for line in [*view.hull, *view.waterline]])
    low_m, size_m, room_mm = points_m.min(axis=0), np.ptp(points_m, axis=0), _PAGE_MM / len(captioned)
    scale = min((room_mm - 2 * _MARGIN_MM) / size_m[0], _TALLEST_MM / size_m[1])
    shapes, labels = [], []
    for i, (caption, view) in enumerate(captioned):
        middle_mm = room_mm * (i + 0.5)
        shift_mm = [middle_mm - scale * size_m[0] / 2, _CAPTION_MM] - scale * low_m
        flooded = [ring for outline in view.flooded.values() for ring in outline]
        layers: list[tuple[views.Outline, Stroke, Fill]] = [
            (view.others, "grid", "none"),
            (flooded, "thin", "grey"),
            (view.hull, "solid", "none"),
            (view.waterline, "dashed", "none"),
        ]
        for outline, stroke, fill in layers:
            shapes += [Shape((scale * line + shift_mm).tolist(), stroke, fill) for line in outline]
        labels.append(Label(middle_mm, 2.5, caption))
    return Drawing(_PAGE_MM, scale * size_m[1] + _CAPTION_MM + 1, shapes, labels)
