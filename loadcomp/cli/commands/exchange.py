"""loadcomp send, loadcomp receive"""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from loadcomp.cli.app import app
from loadcomp.cli.options import AsJson, ShipName, Ships
from loadcomp.cli.output import exit_unless, print_blocks, print_json, say, say_written
from loadcomp.operations.lookup import find_condition, find_ship
from loadcomp.operations.office import is_sequence, ship_among

if TYPE_CHECKING:
    from loadcomp.operations.exchange import Receipt
    from loadcomp.report.paper import Block

_MOST_SHOWN = 15


@app.command()
def send(
    ship_name: ShipName,
    name: Annotated[str, typer.Argument(metavar="CONDITION|SEQUENCE", help="A file, or a stored or bundled name.")],
    sequence: Annotated[
        bool, typer.Option("--sequence", help="Take the sequence, if a condition has its name too.")
    ] = False,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Default: named after the ship and it.")] = None,
    as_json: AsJson = False,
) -> None:
    """Write a condition or sequence, with its results, as one file to mail."""
    from loadcomp.files.message import SUFFIX, write_message
    from loadcomp.files.saving import file_name
    from loadcomp.operations.exchange import message_of
    from loadcomp.operations.sequences.library import find_sequence

    ship = find_ship(ship_name)
    find = find_sequence if sequence or is_sequence(ship, name) else find_condition
    message = message_of(ship, find(ship, name))
    path = out or file_name(f"{ship.name} {message.name}", SUFFIX)
    write_message(message, path)
    verdict = message.results["verdict"]
    if as_json:
        print_json({"file": str(path), "kind": message.kind, "verdict": verdict, "fingerprint": ship.fingerprint})
    else:
        say(f"Wrote {path}, {path.stat().st_size / 1000:.0f} kB: {message.name}. Its verdict is: {verdict}.")
        say("Mail it to the office, which reads it with `loadcomp receive`.")
    exit_unless(verdict == "pass")


@app.command()
def receive(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="From `loadcomp send`.")],
    ship_name: Annotated[str | None, typer.Option("--ship", metavar="SHIP", help="Default: found by her name.")] = None,
    ships: Ships = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Keep what was sent as a new TOML file.")] = None,
    as_json: AsJson = False,
) -> None:
    """Compute again what a ship sent, and compare her data and results."""
    from loadcomp.files.creating import new_file
    from loadcomp.files.message import read_message
    from loadcomp.operations import exchange

    message = read_message(file)
    ship = ship_among(ship_name, ships) if ship_name else exchange.sender_of(message, ships)
    receipt = exchange.receive(message, ship, str(file))
    if as_json:
        print_json(receipt.to_dict())
    else:
        print_blocks(_report(receipt))
    if out:
        new_file(out, message.text.encode())
        say_written(as_json, out)
    exit_unless(receipt.verdict == "pass")


def _report(receipt: "Receipt") -> "Iterator[Block]":
    from loadcomp.report import words
    from loadcomp.report.paper import Banner, Heading, Paragraph, Table

    message, files, differences = receipt.message, receipt.differing_files, receipt.differences
    data = "✔ Her data matches the office's." if receipt.data_matches else "✖ Her data is NOT the same as the office's."
    results = "✔ Her results match." if receipt.results_match else f"✖ Her results do NOT match. {receipt.refusal}"
    confirmed = receipt.data_matches and receipt.results_match
    text = words.VERDICTS[receipt.verdict] if confirmed or receipt.verdict == "fail" else "? NOT CONFIRMED"
    yield Banner(receipt.verdict, text, _cause(receipt), [data, results.strip()])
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


def _cause(receipt: "Receipt") -> str:
    """Of the verdict that was computed here."""
    from loadcomp.report import words
    from loadcomp.rules.result import Result

    result = receipt.result
    if result is None or result.verdict != receipt.verdict:
        return ""
    if isinstance(result, Result):
        return words.headline(result)
    if result.verdict == "pass":
        return "at every moment"
    return f"{result.worst.step}: {words.check_in_words(receipt.ship, result.worst.check)}"
