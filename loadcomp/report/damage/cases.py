"""The report of a ship's own damage cases: the verdict, each criterion at its worst, and the cases."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from loadcomp.operations.damage.cases import CaseSet
from loadcomp.report import words
from loadcomp.report.figures import against, shown
from loadcomp.report.paper import Banner, Block, Cell, Document, Heading, Number, Paragraph, Table, to_sign
from loadcomp.rules import damage_criteria as criteria
from loadcomp.rules.assessment import Verdict
from loadcomp.rules.check import Check
from loadcomp.rules.damage_cases import CaseResult
from loadcomp.ship.model import Ship

_COLUMNS = (
    (criteria.OPENINGS, "Opening\nm", 2),
    (criteria.RANGE, "Range\n°", 1),
    (criteria.GZ_MAX, "GZ\nm", 2),
    (criteria.AREA, "Area\nm·rad", 3),
    (criteria.STAGES, "Stages\n%", 0),
)


def cases_report(found: CaseSet) -> Document:
    blocks = [*cases_blocks(found, draughts=True), *to_sign(["Chief officer", "Master"], _cases_banner(found))]
    standing = f"DAMAGE CASES ONLY  {words.VERDICTS[found.verdict]}"
    return Document(found.ship, "Damage cases", found.condition.name, blocks, found.calculated_at, standing=standing)


def cases_blocks(found: CaseSet, most: int | None = None, draughts: bool = False) -> Iterator[Block]:
    """`most` shortens the list of cases, but never leaves out one that fails."""
    failed = [i for i, case in enumerate(found.cases) if not case.passes]
    yield _cases_banner(found)
    yield Heading("Criteria", f"{found.standard.rule}, each in the case that comes off worst")
    yield checks_table(found.ship, found.checks)
    if listed := found.cases[: None if most is None else max(most, len(failed))]:
        some = f"the worst {len(listed)} of {len(found.cases)}" if len(listed) < len(found.cases) else "the worst first"
        yield Heading("Cases", f"{some}; heel to starboard is positive")
        headings = ["", "Case", "Flooded", *(["Aft\nm", "Fwd\nm"] if draughts else []), "Heel\n°"]
        rows = [_case_row(found.ship, case, draughts) for case in listed]
        yield Table([*headings, *(heading for _, heading, _ in _COLUMNS)], rows, alarms=failed, wide=[2])
    yield from notes(found.notes)


def _cases_banner(found: CaseSet) -> Banner:
    failed, count = sum(not case.passes for case in found.cases), len(found.cases)
    aside = f"{failed} of {count} damage cases fail" if failed else f"in all {count} damage cases; not judged intact"
    return banner(found.ship, found.verdict, aside if count else "no damage case was run", found.checks)


def banner(ship: Ship, verdict: Verdict, aside: str, checks: Sequence[Check], warnings: Sequence[str] = ()) -> Banner:
    """A ship that is lost fails every criterion, and that is said once."""
    lost = {check.where for check in checks if check.id == criteria.AFLOAT.id and check.status == "fail"}
    failed = [c for c in checks if c.status == "fail" and (c.id == criteria.AFLOAT.id or c.where not in lost)]
    lines = [f"! {warning}" for warning in warnings]
    lines += [f"✖ {words.check_in_words(ship, check)}" for check in failed]
    lines += dict.fromkeys(f"? {check.reason}" for check in checks if check.status == "not-checked")
    return Banner(verdict, words.VERDICTS[verdict], aside, lines)


def checks_table(ship: Ship, checks: Sequence[Check]) -> Table:
    rows = [
        [words.status(check), check.title.removeprefix("Damaged: "), *words.value_and_limit(ship, check), check.where]
        for check in checks
    ]
    for row in rows:
        row[1] = row[1][0].upper() + row[1][1:]
    failed = [i for i, check in enumerate(checks) if check.status == "fail"]
    return Table(["Result", "Criterion", "Value", "Limit", "Where"], rows, alarms=failed)


def notes(texts: Sequence[str]) -> Iterator[Block]:
    if texts:
        yield Heading("Notes", level=2)
        yield from map(Paragraph, texts)


def _case_row(ship: Ship, result: CaseResult, draughts: bool) -> list[Cell]:
    final, measures = result.survival.final, {measure.criterion.id: measure for measure in result.measures}
    rest, flooded = final.rest, " ".join(space.compartment.id for space in final.spaces)
    ends_m = (0.0, ship.particulars.lbp_m) if draughts else ()

    def figure(criterion: criteria.Criterion, decimals: int) -> Number:
        measure = measures.get(criterion.id)
        return against(measure.value, measure.limit, decimals, not measure.passes) if measure and rest else Number(None)

    return [
        "✔" if result.passes else "✖",
        result.case.name,
        flooded if rest else f"{flooded}: SHE {final.fate.upper()}",
        *(shown(ship, "draught_m", rest.draught_m(x_m) if rest else None) for x_m in ends_m),
        replace(figure(criteria.HEEL, 1), value=rest.heel_deg if rest else None),
        *(figure(criterion, decimals) for criterion, _, decimals in _COLUMNS),
    ]
