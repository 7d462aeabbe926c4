"""The arguments and options that several commands take."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Literal

import typer

ShipName = Annotated[str, typer.Argument(metavar="SHIP", help="A ship's folder, or a name from `loadcomp ship list`.")]
ShipOrFleet = Annotated[
    str, typer.Argument(metavar="SHIP", help="A ship. Or, alone, a folder with a subfolder for each ship.")
]
ConditionName = Annotated[str, typer.Argument(metavar="CONDITION", help="A file, or a stored or bundled name.")]
Ships = Annotated[Path | None, typer.Option("--ships", metavar="FOLDER", help="A folder with each ship's data in it.")]
Limits = Annotated[
    Literal["sea", "harbour"] | None, typer.Option(case_sensitive=False, help="In place of the condition's own.")
]

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Pdf = Annotated[Path | None, typer.Option("--pdf", metavar="FILE", help="Write it as PDF too.")]
Xlsx = Annotated[Path | None, typer.Option("--xlsx", metavar="FILE", help="Write it as a workbook too.")]
Csv = Annotated[Path | None, typer.Option("--csv", metavar="FILE", help="Write the summary as CSV.")]


def listed(given: Iterable[str] | None) -> list[str]:
    """The items of an option that may be repeated, or take several between commas."""
    return [item.strip() for each in given or () for item in each.split(",") if item.strip()]
