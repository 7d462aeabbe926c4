"""A ship's loading manual: her data and limits, her loading conditions, and her sequences."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from loadcomp.operations.sequences import Verified
from loadcomp.operations.sequences.verification import clock
from loadcomp.report import words
from loadcomp.report.condition.document import banner, condition_blocks
from loadcomp.report.figures import shear_and_bending, shown
from loadcomp.report.paper import Banner, Block, Cell, Document, Heading, Number, Paragraph, Table
from loadcomp.report.profile import profile
from loadcomp.report.sequence import words as said
from loadcomp.report.ship import facts as ship_facts
from loadcomp.report.ship.limits import limit_blocks
from loadcomp.rules.result import Result
from loadcomp.ship.model import Ship

_PURPOSE = (
    "This manual gives the limits within which the ship is to be loaded, and loading conditions that keep to them. "
    "It is computed from her data, and is a draft until her class society has approved it. Loads are those in still "
    "water. A condition that is not here must be checked before it is loaded."
)
_FIGURES = ["Displ.\nt", "Aft\nm", "Fwd\nm", "GM\nm", "Shear\n%", "Bending\n%"]


def loading_manual(ship: Ship, results: Sequence[Result], sequences: Sequence[Verified]) -> Document:
    """Only what passes is given in full. The rest is listed as not to be used."""
    passing = [result for result in results if result.verdict == "pass"]
    blocks: list[Block] = [
        Paragraph(f"Loading manual of {ship.name}", "title"),
        profile(ship),
        Paragraph(_PURPOSE),
        Heading("The ship", new_page=True),
        *ship_facts.particulars(ship),
        *_within([*ship_facts.compartments(ship), *ship_facts.checks(ship)]),
        *limit_blocks(ship),
        Heading("Summary of conditions", new_page=True),
        _summary(ship, passing) if passing else Paragraph("No condition that passes was given."),
        *_not_to_be_used(results, sequences),
    ]
    for number, result in enumerate(passing, 1):
        blocks += [Heading(f"Condition {number}: {result.condition}", new_page=True), banner(result)]
        blocks += _within(list(condition_blocks(result)))
    for number, verified in enumerate((each for each in sequences if each.verdict == "pass"), 1):
        blocks += [Heading(f"Sequence {number}: {verified.timeline.sequence.name}", new_page=True)]
        blocks += _sequence(ship, verified)
    return Document(ship, "Loading manual", "", blocks, contents=True)


def _within(blocks: Sequence[Block]) -> list[Block]:
    return [replace(block, level=2) if isinstance(block, Heading) else block for block in blocks]


def _floating(ship: Ship, result: Result) -> list[Cell]:
    draughts = (shown(ship, "draught_m", each) for each in (result.draught_aft_m, result.draught_fwd_m))
    return [Number(result.displacement_t, 0), *draughts, Number(result.gm_fluid_m)]


def _summary(ship: Ship, results: Sequence[Result]) -> Table:
    rows = []
    for number, result in enumerate(results, 1):
        figures = *_floating(ship, result), *shear_and_bending(result.checks)
        rows.append([str(number), result.condition, *figures, words.standing(result.verdict, result.may_sail).lower()])
    return Table(["No.", "Condition", *_FIGURES, "Result"], rows)


def _not_to_be_used(results: Sequence[Result], sequences: Sequence[Verified]) -> Iterator[Block]:
    rows = [
        [each.condition, words.VERDICTS[each.verdict], words.headline(each)]
        for each in results
        if each.verdict != "pass"
    ]
    rows += [
        [each.timeline.sequence.name, words.VERDICTS[each.verdict], said.headline(each)]
        for each in sequences
        if each.verdict != "pass"
    ]
    if rows:
        yield Heading("Not to be used", "these do not pass, and are left out", level=2)
        yield Table(["Condition or sequence", "Result", "Cause"], rows)


def _sequence(ship: Ship, verified: Verified) -> Iterator[Block]:
    yield Banner("pass", words.VERDICTS["pass"], said.headline(verified), [f"! {each}" for each in verified.warnings])
    yield Paragraph(f"It starts from: {verified.start.condition}. {said.settings(verified)}.")
    yield Paragraph(f"Nearest to a limit is {said.moment_in_words(verified, verified.worst)}.")
    rows = []
    for step in verified.steps:
        changes = "\n".join(f"{t.name} {t.mass_t:+,.0f} t at {t.rate_t_h:,.0f} t/h" for t in step.transfers)
        peaks = said.peaks(step.peaks.values())
        rows.append([step.name, changes, clock(step.end_h), *_floating(ship, step.end), *peaks])
    yield Table(["Step", "Changes", "Ends\nh:min", *_FIGURES], rows)
    yield Paragraph("Shear and bending are the worst during the step. The other figures are at its end.", "small")
