"""Many results for the terminal. They are plain rows, as laying out a table of thousands takes seconds."""

import os
from collections.abc import Iterator, Sequence

from rich.text import Text

from loadcomp.files.saving import printable
from loadcomp.report import words
from loadcomp.report.figures import percent
from loadcomp.report.office.summary import STANDINGS, VERDICTS, Line, cell, markings, tally, worst_first

_COLUMNS = {"shear_percent": "Shear %", "bending_percent": "Bend. %", "gm_fluid_m": "GM, m"}
_STYLES = {"pass": "green", "fail": "red", "incomplete": "yellow"}


def summary_rows(lines: Sequence[Line]) -> Iterator[Text]:
    """Under a row is why it doesn't pass, or its warnings if it does."""
    start = os.path.commonprefix([line.source for line in lines])  # noqa: RUF071 - cut back to a separator below
    folder = start[: start.rfind(os.sep) + 1]
    yield Text(f"{'Result':14}{'Used %':>8}{''.join(f'{each:>9}' for each in _COLUMNS.values())}  File", "bold")
    for line in worst_first(lines):
        style = _STYLES["fail" if line.standing == "refused" else VERDICTS[line.standing]]
        figures = f"{percent(line.used_percent)!s:>8}" + "".join(f"{cell(line, name)!s:>9}" for name in _COLUMNS)
        standing = f"{STANDINGS[line.standing]:14}", style if VERDICTS[line.standing] == "pass" else f"bold {style}"
        yield Text.assemble(standing, printable(f"{figures}  {line.source.removeprefix(folder)}"))
        if line.standing in ("fail", "incomplete"):
            yield Text(printable(f"  {line.cause}"), style)
        yield from (Text(printable(f"  {each}"), "yellow") for each in line.cautions)
    yield Text.assemble((f"\n{tally(lines)}.", "bold"), printable(f" They are in {folder}") if folder else "")
    notes = "Used: how much of its allowance the nearest check has taken.", *markings(lines), words.NOT_APPROVED
    yield Text(printable("\n".join(notes)), "dim")
