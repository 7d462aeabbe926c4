"""What `check` and `sequence check` share: finding the files, and giving one report or a summary of many."""

import json
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar

from loadcomp.cli.output import console, exit_unless, print_json, print_report, refuse_to_replace, say_written, warn
from loadcomp.cli.progress import tracked
from loadcomp.errors import InputError
from loadcomp.operations.lookup import ship_folder
from loadcomp.operations.office.inbox import Job, Kind, fleet_jobs, is_many, jobs_for, passed_over, ship_among
from loadcomp.operations.office.outcomes import Outcome

if TYPE_CHECKING:
    from rich.console import RenderableType

    from loadcomp.report.office.summary import Line
    from loadcomp.report.paper import Document


class HasJson(Protocol):
    def to_dict(self) -> dict[str, Any]: ...


Judged = TypeVar("Judged", bound=HasJson)


class Request(NamedTuple):
    """What was asked for: `SHIP NAME...`, or one FOLDER with a subfolder for each ship."""

    kind: Kind
    jobs: list[Job]
    searched: bool  # a folder or a wildcard, so a list however few were found
    remarks: list[str]

    @property
    def single(self) -> bool:
        return len(self.jobs) == 1 and not self.searched


class Outputs(NamedTuple):
    as_json: bool = False
    csv: Path | None = None
    xlsx: Path | None = None
    pdf: Path | None = None

    @property
    def has_files(self) -> bool:
        return bool(self.csv or self.xlsx or self.pdf)


def request(kind: Kind, first: str, names: Sequence[str] | None, ships: Path | None, to: Outputs) -> Request:
    if names:
        jobs = jobs_for(ship_among(first, ships), names, kind)
    elif Path(first).is_dir() and not (Path(first) / "ship.toml").exists():
        jobs = fleet_jobs(Path(first), ships, kind)
    else:
        ship_folder(first)
        raise InputError(
            f"{first}: give a {kind} after the ship: a file, a folder, or a name from `loadcomp {kind} list`."
        )
    refuse_to_replace((job.source for job in jobs), to.csv, to.xlsx, to.pdf)
    remarks = []
    if others := passed_over(names or [first], jobs):
        which = f"{len(others):,} files, such as {others[0]}" if len(others) > 1 else others[0]
        remarks.append(f"Not checked, as only TOML {kind}s are: {which}.")
    warn(*remarks)
    return Request(kind, jobs, any(map(is_many, names or [first])), remarks)


def print_one(outcome: Outcome[Judged], report: Callable[[Judged, int], "RenderableType"], to: Outputs) -> Judged:
    """`report` is given the result, and the terminal's width."""
    if (result := outcome.result) is None:
        raise InputError(outcome.refusal)
    if to.as_json:
        print_json(result.to_dict())
    else:
        print_report(report(result, console().width))
    return result


def write(to: Outputs, document: Callable[[], "Document"], lines: Sequence["Line"], remark: str = "") -> None:
    """The files that were asked for: the document as PDF and as a workbook, and the lines as CSV."""
    from loadcomp.report.office.summary import write_csv
    from loadcomp.report.paper import save_pdf, save_xlsx

    if to.csv:
        write_csv(lines, to.csv)
    if wanted := [(save, path) for save, path in ((save_pdf, to.pdf), (save_xlsx, to.xlsx)) if path]:
        made = document()
        for save, path in wanted:
            save(made, path)
    say_written(to.as_json, to.pdf, to.xlsx, to.csv, remark=remark if wanted else "")


def summarise(
    asked: Request, outcomes: Iterable[Outcome[Judged]], line_of: Callable[[Judged, str], "Line"], to: Outputs
) -> None:
    """Print and write the summary. Exit status 2 if any file was refused, else 1 unless all passed."""
    from loadcomp.report.office import summary
    from loadcomp.report.office.text import summary_rows

    lines, objects = [], []
    for outcome in tracked("Checking", outcomes, len(asked.jobs)):
        job, result = outcome.job, outcome.result
        refused = summary.Line("refused", job.ship, Path(job.source).name, job.source, outcome.refusal)
        lines.append(refused if result is None else line_of(result, job.source))
        if to.as_json:
            objects.append(json.dumps(_object(asked, outcome), allow_nan=False))
    if to.as_json:
        print("[\n" + ",\n".join(objects) + "\n]")
    else:
        screen = console()
        for row in summary_rows(lines):
            screen.print(row, soft_wrap=True)
    write(to, lambda: summary.summary_document(lines, f"Loading {asked.kind}s", asked.remarks), lines)
    if refusals := [line.cause for line in lines if line.standing == "refused"]:
        raise InputError("\n".join([*refusals, f"{len(refusals):,} of {len(lines):,} refused, and so not checked."]))
    exit_unless(all(summary.VERDICTS[line.standing] == "pass" for line in lines))


def _object(asked: Request, outcome: Outcome[Judged]) -> dict[str, Any]:
    ship, source = outcome.job.ship, outcome.job.source
    if outcome.result is None:
        return {"file": source, "ship": ship and ship.name, "verdict": "incomplete", "refused": outcome.refusal}
    return ({"file": source} if asked.searched else {}) | outcome.result.to_dict()
