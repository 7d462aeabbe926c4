"""loadcomp sequence"""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from loadcomp.cli.app import sequence as group
from loadcomp.cli.batch import Outputs, print_one, request, summarise, write
from loadcomp.cli.options import AsJson, Csv, Pdf, ShipName, ShipOrFleet, Ships, Xlsx
from loadcomp.cli.output import answer, exit_unless
from loadcomp.cli.revisions import BasedOn, SavedAs, add_commands, base_of_save, say_done
from loadcomp.cli.storage import opened
from loadcomp.operations.lookup import find_ship
from loadcomp.operations.office.outcomes import outcomes

Source = Annotated[str, typer.Argument(metavar="SEQUENCE", help="A file or spreadsheet, or a stored or bundled name.")]
Start = Annotated[str | None, typer.Option(metavar="CONDITION", help="In place of the sequence's own start.")]


@group.command()
def check(
    ship_name: ShipOrFleet,
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="SEQUENCE...", help="Files, spreadsheets, folders, or stored or bundled names."),
    ] = None,
    start: Start = None,
    pdf: Pdf = None,
    xlsx: Xlsx = None,
    csv: Csv = None,
    ships: Ships = None,
    as_json: AsJson = False,
) -> None:
    """Check sequences at every moment.

    One sequence gives its steps and margins, and with --pdf or --xlsx its loading plan. Several give a summary.
    """
    from loadcomp.operations.sequences import verify
    from loadcomp.operations.sequences.library import find_sequence
    from loadcomp.report.sequence.document import loading_plan, sequence_line
    from loadcomp.report.sequence.text import sequence_report

    to = Outputs(as_json, csv, xlsx, pdf)
    asked = request("sequence", ship_name, names, ships, to)
    judge = partial(verify, with_margins=asked.single or as_json)
    done = outcomes(asked.jobs, partial(find_sequence, start=start), lambda ship, one: [judge(ship, *one)], batch=1)
    if not asked.single:
        summarise(asked, done, sequence_line, to)
        return
    outcome = next(done)
    verified = print_one(outcome, sequence_report, to)
    write(to, lambda: loading_plan(verified), [sequence_line(verified, outcome.job.source)])
    exit_unless(verified.verdict == "pass")


@group.command()
def save(
    ship_name: ShipName,
    source: Source,
    name: SavedAs = None,
    start: Start = None,
    based_on: BasedOn = None,
    as_json: AsJson = False,
) -> None:
    """Check a sequence, and store it with its start as a new revision."""
    from loadcomp.operations.sequences.library import find_sequence, save_sequence

    ship = find_ship(ship_name)
    with opened(role="officer") as store:
        sequence = find_sequence(ship, source, start, store)
        if name is not None:
            sequence = sequence._replace(name=name)
        based_on = base_of_save(store.sequences, ship, sequence.name, based_on)
        say_done("Saved", ship, save_sequence(store, ship, sequence, based_on=based_on), store.sequences, as_json)


@group.command()
def export(
    ship_name: ShipName,
    source: Source,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Ending in .toml, .xlsx or .csv.")],
    start: Start = None,
    force: Annotated[bool, typer.Option("--force", help="Replace what exists.")] = False,
    as_json: AsJson = False,
) -> None:
    """Write a sequence as one self-contained file, or as a spreadsheet with a row a pour."""
    from loadcomp.files.sequence_export import write_sequence
    from loadcomp.operations.sequences.library import find_sequence

    written = write_sequence(find_sequence(find_ship(ship_name), source, start), file, replace=force)
    answer(as_json, {"files": list(map(str, written))}, f"Wrote {' and '.join(map(str, written))}.")


add_commands(group, "sequence")
