"""The audit of a ship's data, as text."""

from collections.abc import Iterator
from itertools import groupby

from rich.console import Group, RenderableType
from rich.padding import Padding
from rich.text import Text

from loadcomp.report.terminal.parts import band
from loadcomp.report.words import counted
from loadcomp.survey.audit import Audit, Fault

_MOST_A_FILE = 20
_MARKS = {"error": ("✖ error", "bold red"), "warning": ("▲ warning", "yellow")}


def audit_report(found: Audit) -> RenderableType:
    warnings = len(found.faults) - found.errors
    counts = f"{counted(found.errors, 'error')} and {counted(warnings, 'warning')}"
    aside = f"{found.ship}: {counts} in {counted(len(found.files), 'file')}"
    closing = "Take each figure from the booklet: a suggestion is only a guide. The audit can't prove her data right."
    groups = (list(faults) for _, faults in groupby(found.faults, lambda fault: (fault.severity, fault.file)))
    return Group(
        band("fail", "✖ ERRORS FOUND", aside) if found.errors else band("pass", "✔ NO ERRORS", aside),
        *(part for faults in groups for part in _listed(faults)),
        Text(f"\n{closing}", "dim"),
    )


def _listed(faults: list[Fault]) -> Iterator[RenderableType]:
    for fault in faults[:_MOST_A_FILE]:
        place = fault.file if fault.row is None else f"{fault.file}, row {fault.row}"
        yield Text.assemble("\n", _MARKS[fault.severity], (f"  {place}", "bold"))
        cause = f"She won't load: {fault.cause}" if fault.test == "refused" else fault.cause
        suggestion = "" if fault.suggested is None else f"\nSuggested: {fault.column} = {fault.suggested:z.10g}"
        yield Padding(Text(cause + suggestion), (0, 0, 0, 2), expand=False)
    if len(faults) > _MOST_A_FILE:
        yield Text(f"\n… and {len(faults) - _MOST_A_FILE:,} more in {faults[0].file}; --json lists them all.")
