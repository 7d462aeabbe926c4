"""What the office makes of a ship's message."""

from collections.abc import Iterator

from loadcomp.operations.office.exchange import Receipt
from loadcomp.report import words
from loadcomp.report.paper import Banner, Block, Heading, Paragraph, Table
from loadcomp.report.sequence import words as said
from loadcomp.rules.result import Result

_MOST_SHOWN = 15


def receipt_blocks(receipt: Receipt) -> Iterator[Block]:
    message, files, differences = receipt.message, receipt.differing_files, receipt.differences
    data = "✔ Her data matches the office's." if receipt.data_matches else "✖ Her data is NOT the same as the office's."
    results = "✔ Her results match." if receipt.results_match else f"✖ Her results do NOT match. {receipt.refusal}"
    confirmed = receipt.data_matches and receipt.results_match
    text = words.VERDICTS[receipt.verdict] if confirmed or receipt.verdict == "fail" else "? NOT CONFIRMED"
    warnings = [f"! {each}" for each in receipt.result.warnings] if receipt.result else []
    yield Banner(receipt.verdict, text, _cause(receipt), [data, results.strip(), *warnings])
    yield Heading(f"{message.ship}  ·  {message.name}", receipt.ship.marking)
    yield Paragraph(f"A {message.kind}, sent {words.timestamp(message.sent_at)} by loadcomp {message.version}.")
    yield Paragraph(f"Computed here by {words.PROGRAM}, from {receipt.ship.folder}.")
    if files:
        yield Heading("Data that differs")
        yield Table(["File", ""], list(files.items()))
    if differences:
        yield Heading("Results that differ", f"{len(differences)} in all; --json lists each")
        yield Table(["Figure", "Aboard", "Here"], [[str(cell) for cell in each] for each in differences[:_MOST_SHOWN]])
    yield Paragraph(f"\n{words.NOT_APPROVED}", "small")


def _cause(receipt: Receipt) -> str:
    """Of the verdict that was computed here."""
    result = receipt.result
    if result is None or result.verdict != receipt.verdict:
        return ""
    return words.headline(result) if isinstance(result, Result) else said.headline(result)
