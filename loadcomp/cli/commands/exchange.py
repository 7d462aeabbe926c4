"""loadcomp send, loadcomp receive"""

from pathlib import Path
from typing import Annotated

import typer

from loadcomp.cli.app import app
from loadcomp.cli.options import AsJson, ShipName, Ships
from loadcomp.cli.output import exit_unless, print_blocks, print_json, say, say_written
from loadcomp.operations.lookup import find_condition, find_ship
from loadcomp.operations.office.inbox import is_sequence, ship_among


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
    from loadcomp.operations.office.exchange import message_of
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
    from loadcomp.operations.office import exchange
    from loadcomp.report.office.receipt import receipt_blocks

    message = read_message(file)
    ship = ship_among(ship_name, ships) if ship_name else exchange.sender_of(message, ships)
    receipt = exchange.receive(message, ship, str(file))
    if as_json:
        print_json(receipt.to_dict())
    else:
        print_blocks(receipt_blocks(receipt))
    if out:
        new_file(out, message.text.encode())
        say_written(as_json, out)
    exit_unless(receipt.verdict == "pass")
