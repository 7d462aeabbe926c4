"""A condition's margins, in an officer's terms."""

import math

from loadcomp.loading.condition import Condition
from loadcomp.operations.margins import Margin, Margins
from loadcomp.report import words
from loadcomp.report.paper.blocks import Banner, Block, Cell, Heading, Number, Paragraph, Table
from loadcomp.ship.model import Ship


def margins_blocks(ship: Ship, condition: Condition, found: Margins) -> list[Block]:
    lines = [
        f"{words.status(check)}  {words.check_in_words(ship, check)}" for check in found.failed + found.not_covered
    ]
    where = "in harbour" if condition.limits == "harbour" else "at sea"
    blocks: list[Block] = [
        Banner(found.verdict, words.VERDICTS[found.verdict], kg_in_words(found), lines),
        Paragraph(f"\n{ship.name}  ·  {condition.name}  ·  {where}  {ship.marking}".rstrip(), "strong"),
    ]
    if found.kg_rise_m is None:
        return blocks
    if found.not_covered:
        blocks.append(Paragraph("The margins leave out what is not checked above. Those limits may come sooner."))
    if found.compartments:
        blocks += [Heading("How far each may be out", "one at a time, the tightest first"), compartments_table(found)]
    return [*blocks, Paragraph("\nErrors in several places add up, so the margins can't all be used.", "small")]


def kg_in_words(found: Margins) -> str:
    if found.kg_rise_m is None:
        return "She has no margin to give"
    return f"KG may rise {_down(found.kg_rise_m, 2):.2f} m. Then: {found.kg_rise_m.limit}"


def compartments_table(found: Margins) -> Table:
    rows: list[list[Cell]] = [
        [each.id, Number(each.mass_t, 0), *_cells(each.less_t, "empty"), *_cells(each.more_t, "full")]
        for each in found.compartments
    ]
    return Table(["Space", "Entered\nt", "Less\nt", "Then", "More\nt", "Then"], rows)


def _cells(margin: Margin, end: str) -> tuple[Number, str]:
    return (Number(_down(margin, 0), 0), margin.limit) if margin.limit else (Number(margin.amount, 0), f"({end})")


def _down(margin: Margin, decimals: int) -> float:
    """A margin is never rounded up."""
    return float(math.floor(margin.amount * 10**decimals) / 10**decimals)
