"""The report of a run of the test conditions, to be signed; and that of the self-check."""

from collections.abc import Iterator, Sequence

from loadcomp.report import words
from loadcomp.report.figures import shown
from loadcomp.report.paper import Banner, Block, Cell, Document, Facts, Heading, Number, Paragraph, Signatures, Table
from loadcomp.report.words import in_her_units
from loadcomp.ship.model import Ship
from loadcomp.store.records import Certification
from loadcomp.survey.certify import Certificate, Tested
from loadcomp.survey.comparison import Comparison, axis_of
from loadcomp.survey.selfcheck import Item, verdict_of
from loadcomp.survey.tolerances import READINGS

VERDICTS = {"pass": "✔ TESTS PASSED", "fail": "✖ TESTS FAILED", "incomplete": "? TESTS INCOMPLETE"}

_CONCLUSIONS = {"pass": "✔ pass", "explained": "✔ explained", "fail": "✖ FAIL", "not-computed": "✖ NO VALUE"}
_DECIMALS = {"t": 1, "t·m": 1, "t·m/cm": 1, "kN": 0, "kN·m": 0, "%": 1, "°": 2, "m·rad": 4}
_MOST_CAUSES = 8


def certificate_report(certificate: Certificate) -> Document:
    """For `save_pdf`. Its blocks go on a screen with `on_screen`."""
    ship = certificate.ship
    blocks: list[Block] = [banner(certificate), *_basis(certificate), *_coverage(certificate), *_restoring(certificate)]
    for tested in certificate.conditions:
        blocks += _condition(ship, tested)
    blocks += [Heading("Conclusion"), banner(certificate), Signatures(["Master", "Surveyor"])]
    subject = "Approval, installation and annual test"
    return Document(ship, "Test conditions", subject, blocks, certificate.at, standing=VERDICTS[certificate.verdict])


def banner(certificate: Certificate) -> Banner:
    counts, restored = certificate.counts, certificate.change_and_restore
    others = {"explained": "explained", "fail": "out of tolerance", "not-computed": "not computed"}
    tally = [f"{counts['pass']} of {counts.total()} values within tolerance"] if counts else []
    tally += [f"{counts[key]} {said}" for key, said in others.items() if counts[key]]
    causes = [
        f"✖ {each.result.condition}: {_title(certificate.ship, value)} "
        + ("could not be computed." if value.computed is None else "is out of tolerance.")
        for each in certificate.conditions
        for value in each.values
        if not value.passed
    ]
    if len(causes) > _MOST_CAUSES:
        causes[_MOST_CAUSES:] = [f"✖ And {len(causes) - _MOST_CAUSES} more."]
    if certificate.conditions and not (restored and restored.passed):
        causes.append("✖ The change-and-restore test " + ("failed." if restored else "could not be made."))
    lines = [*causes, *(f"! {warning}" for warning in certificate.warnings)]
    return Banner(certificate.verdict, VERDICTS[certificate.verdict], ", ".join(tally), lines)


def record_of_runs(ship: Ship, runs: Sequence[Certification]) -> Block:
    def result(run: Certification) -> str:
        verdict = VERDICTS[run.report.get("verdict", "pass" if run.passed else "fail")]
        return f"{verdict}, not under seal" if run.report.get("tests_sealed") is False else verdict

    def data(run: Certification) -> str:
        return "as today" if run.fingerprint == ship.fingerprint else "! other data"

    if not runs:
        return Paragraph(f"No test of {ship.name} is on record.")
    rows = [[words.timestamp(run.at), run.version, data(run), result(run)] for run in runs]
    return Table(["Tested", "Version", "Ship data", "Result"], rows)


def self_check_blocks(items: Sequence[Item]) -> list[Block]:
    verdict, statuses = verdict_of(items), {"pass": "✔ pass", "fail": "✖ FAIL", "not-checked": "? not checked"}
    blocks: list[Block] = [Banner(verdict, VERDICTS[verdict].replace("TESTS", "SELF-CHECK"), words.PROGRAM)]
    for item in items:
        blocks += [Heading(item.title, statuses[item.status], level=2), Paragraph(item.finding)]
    return blocks


def _basis(certificate: Certificate) -> Iterator[Block]:
    ship, seal = certificate.ship, certificate.seal
    yield Heading(ship.name, ship.marking)
    facts = [
        ("Tested", f"{words.timestamp(certificate.at)} with {words.PROGRAM}"),
        ("Ship data", f"fingerprint {ship.fingerprint[:16]}"),
        ("Seal", f"intact: {seal.in_words}" if seal else "none"),
        (
            "Test conditions",
            f"{len(certificate.conditions)}, {'under' if certificate.tests_sealed else 'not under'} seal",
        ),
        ("Stability", f"tolerances of {READINGS[certificate.tolerances]}"),
        ("Strength", "5 % of the permissible value (IACS Rec. 48)"),
    ]
    yield Facts([(label, text, "") for label, text in facts], columns=1)
    yield Paragraph(f"{words.conventions(ship)}. A deviation is computed less expected.", "small")


def _coverage(certificate: Certificate) -> Iterator[Block]:
    yield Heading("What the set covers", "ISC App. 1 4.6; ABS 3-3-A3/11.5")
    rows = [[each.title, "✔ yes" if each.met else "! gap", each.finding] for each in certificate.coverage]
    yield Table(["Asked for", "Covered", "By"], rows, wide=[2])


def _restoring(certificate: Certificate) -> Iterator[Block]:
    ship, test = certificate.ship, certificate.change_and_restore
    if test is None:
        return
    yield Heading("Change and restore", "ABS 3-3-A3/15, 17")
    stages = {"Before": test.before, f"Changed by {test.change_t:+,.0f} t": test.changed, "Restored": test.restored}
    rows: list[list[Cell]] = [
        [label, *(shown(ship, name, value, 1 if name.endswith("_t") else 3) for name, value in vars(stage).items())]
        for label, stage in stages.items()
    ]
    yield Table([test.condition, "Displacement\nt", "Draught\nm", "Trim\nm", "GM\nm"], rows)
    logical = "✔ Displacement and draught followed the change." if test.logical else "✖ The change is not logical."
    identical = "✔ Every figure came back." if test.identical else "✖ The restored result differs."
    yield Paragraph(f"{logical} {identical}", "plain" if test.passed else "strong")


def _condition(ship: Ship, tested: Tested) -> Iterator[Block]:
    yield Heading(tested.result.condition, "✔ pass" if tested.passed else "✖ FAIL")
    yield Paragraph(f"{tested.file}. Expected values: {tested.source or 'source not given'}", "small")
    yield Table(
        ["Quantity", "Expected", "Computed", "Deviation", "Tolerance", "Conclusion"],
        [_row(ship, value) for value in tested.values],
        alarms=[i for i, value in enumerate(tested.values) if not value.passed],
    )
    for value in tested.values:
        if value.computed is None:
            yield Paragraph(f"{_title(ship, value)}: {value.reason}")
        elif value.reason:
            wider = words.quantity(ship, value.explained_tolerance, value.unit)
            yield Paragraph(f"{_title(ship, value)} is explained, up to {wider}: {value.reason}")


def _row(ship: Ship, value: Comparison) -> list[Cell]:
    """In her booklet's axes and units."""
    axis, decimals = axis_of(value.quantity, value.unit), _DECIMALS.get(value.unit, 3)
    (expected, unit), (computed, _) = (
        in_her_units(ship, e, value.unit, axis) for e in (value.expected, value.computed)
    )
    tolerance = in_her_units(ship, value.tolerance, value.unit)[0]
    deviation = None if computed is None or expected is None else computed - expected
    if deviation is not None and value.conclusion != "pass":
        decimals = words.decimals_apart(abs(deviation), tolerance, decimals)
    figures = (Number(each, decimals) for each in (expected, computed, deviation, tolerance))
    return [_title(ship, value) + (f", {unit}" if unit else ""), *figures, _CONCLUSIONS[value.conclusion]]


def _title(ship: Ship, value: Comparison) -> str:
    if value.x_m is not None:
        frame = ship.frames.nearest(value.x_m, 0.01)
        return f"{value.title} at " + (f"Fr {frame}" if frame else f"x = {words.shown(ship, 'x_m', value.x_m)}")
    return value.title if value.heel_deg is None else f"{value.title} at {value.heel_deg:g}°"
