"""Many results as one table, worst first: as a document, and as CSV."""

import csv
import io
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from loadcomp.errors import InputError
from loadcomp.files.saving import printable, save_file
from loadcomp.report import words
from loadcomp.report.figures import percent, shear_and_bending
from loadcomp.report.paper import Banner, Block, Cell, Document, Number, Paragraph, Table
from loadcomp.rules.assessment import Verdict
from loadcomp.rules.result import Result
from loadcomp.ship.model import Ship

Standing = Literal["refused", "fail", "incomplete", "harbour-only", "pass"]

# Worst first.
STANDINGS: dict[Standing, str] = {
    "fail": "✖ FAIL",
    "refused": "✖ refused",
    "incomplete": "? incomplete",
    "harbour-only": "✔ harbour only",
    "pass": "✔ pass",
}
VERDICTS: dict[Standing, Verdict] = {
    "fail": "fail",
    "refused": "incomplete",
    "incomplete": "incomplete",
    "harbour-only": "pass",
    "pass": "pass",
}
# A figure's heading and decimals, by its name in CSV. They are in the standard axes, as ships are mixed.
_COLUMNS = {
    "displacement_t": ("Displ.\nt", 1),
    "draught_aft_m": ("Aft\nm", 2),
    "draught_fwd_m": ("Fwd\nm", 2),
    "gm_fluid_m": ("GM\nm", 2),
    "shear_percent": ("Shear\n%", 1),
    "bending_percent": ("Bending\n%", 1),
}


@dataclass(frozen=True)
class Line:
    standing: Standing
    ship: Ship | None
    name: str
    source: str
    cause: str  # the check that governs, or why the file was refused
    used_percent: float | None = None  # of that check's allowance
    figures: Mapping[str, float | None] = field(default_factory=dict)  # any of _COLUMNS
    warnings: Sequence[str] = ()

    @property
    def cautions(self) -> list[str]:
        """What a reader of the verdict alone would miss. One that doesn't pass is looked into anyway."""
        return [f"! {each}" for each in self.warnings] if VERDICTS[self.standing] == "pass" else []


def standing_of(verdict: Verdict, may_sail: bool) -> Standing:
    return "harbour-only" if verdict == "pass" and not may_sail else verdict


def condition_line(result: Result, source: str) -> Line:
    ship, worst = result.detail.ship, next(iter(words.worst_first(result)), None)
    shear, bending = shear_and_bending(result.checks)
    figures = {name: getattr(result, name, None) for name in _COLUMNS}
    figures |= {"shear_percent": shear.value, "bending_percent": bending.value}
    cause, used = (words.check_in_words(ship, worst), worst.used_percent) if worst else ("", None)
    standing = standing_of(result.verdict, result.may_sail)
    return Line(standing, ship, result.condition, source, cause, used, figures, result.warnings)


def worst_first(lines: Sequence[Line]) -> list[Line]:
    ranks = {standing: rank for rank, standing in enumerate(STANDINGS)}

    def order(line: Line) -> tuple[int, float]:
        """With no figure, a pass is as far from its limit as can be, and anything else is as far beyond it."""
        without_figure = -math.inf if VERDICTS[line.standing] == "pass" else math.inf
        return ranks[line.standing], -(without_figure if line.used_percent is None else line.used_percent)

    return sorted(lines, key=order)


def tally(lines: Sequence[Line]) -> str:
    counts = Counter(line.standing for line in lines)
    parts = (f"{counts[each]:,} {each.replace('-', ' ')}" for each in STANDINGS if counts[each])
    warned = sum(line.standing == "pass" and bool(line.warnings) for line in lines)
    return f"{len(lines):,} in all: {', '.join(parts)}" + (f" ({warned:,} with warnings)" if warned else "")


def markings(lines: Sequence[Line]) -> list[str]:
    return sorted({f"{line.ship.name}: {line.ship.marking}" for line in lines if line.ship and line.ship.marking})


def cell(line: Line, name: str) -> Number:
    value = line.figures.get(name)
    return percent(value) if name.endswith("_percent") else Number(value, _COLUMNS[name][1])


def summary_document(lines: Sequence[Line], title: str, remarks: Sequence[str] = ()) -> Document:
    lines, ships = worst_first(lines), {line.ship for line in lines}
    names = [name for name in _COLUMNS if any(name in line.figures for line in lines)]

    def row(line: Line) -> list[Cell]:
        who = STANDINGS[line.standing], line.ship.name if line.ship else "", line.name
        return [*who, *(cell(line, name) for name in names), "\n".join([line.cause, *line.cautions]), line.source]

    headings = ["Result", "Ship", "Name", *(_COLUMNS[name][0] for name in names), "What governs", "File"]
    verdict = VERDICTS[lines[0].standing]
    blocks: list[Block] = [
        Banner(verdict, words.VERDICTS[verdict], tally(lines), [f"! {each}" for each in (*remarks, *markings(lines))]),
        Table(headings, list(map(row, lines)), alarms=[i for i, line in enumerate(lines) if line.standing == "fail"]),
        Paragraph("Draughts are moulded, at the perpendiculars. Percentages are of the limits in force.", "small"),
    ]
    ship = next(iter(ships)) if len(ships) == 1 else None
    marks = {mark for each in ships if each and not ship for mark in each.marking.split(", ") if mark}
    includes = f"  ·  Includes: {', '.join(sorted(marks))}" if marks else ""
    standing = f"Worst: {STANDINGS[lines[0].standing]}{includes}"
    return Document(ship, title, "summary, worst first", blocks, landscape=True, standing=standing)


def write_csv(lines: Sequence[Line], path: Path) -> None:
    """UTF-8 with the mark that Excel needs. It replaces only an earlier summary, never a ship's table."""
    names, text = list(_COLUMNS), io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["verdict", "ship", "marking", "name", "file", *names, "used_percent", "cause", "warnings"])
    for line in worst_first(lines):
        ship, marking = (line.ship.name, line.ship.marking) if line.ship else ("", "")
        figures = [Number(each).known for each in (*map(line.figures.get, names), line.used_percent)]
        texts = map(_never_a_formula, (ship, marking, line.name, line.source))
        numbers = ("" if each is None else f"{each:z.4f}" for each in figures)
        writer.writerow(
            [line.standing, *texts, *numbers, *map(_never_a_formula, (line.cause, " ".join(line.warnings)))]
        )
    if _holds_something_else(path):
        raise InputError(f"{path}: this exists, and is not an earlier summary. Give another name.")
    save_file(path, text.getvalue().encode("utf-8-sig"), ".csv")


def _holds_something_else(path: Path) -> bool:
    try:
        start = path.read_bytes()[:12] if path.is_file() else b""
    except OSError as error:
        raise InputError(f"{path}: it can't be opened ({error.strerror}). Choose another name or place.") from None
    return bool(start) and b"verdict" not in start


def _never_a_formula(text: str) -> str:
    return printable(f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text)
