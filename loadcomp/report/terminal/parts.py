"""The parts of a text report: the verdict's band, titles, bullets and tables."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from rich import box
from rich.console import Console, ConsoleOptions, Group, RenderableType, RenderResult
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from loadcomp.files.saving import printable
from loadcomp.report import paper, words
from loadcomp.rules.check import Check
from loadcomp.ship.model import Ship

_VERDICT_STYLES = {"pass": "bold black on green", "fail": "bold white on red", "incomplete": "bold black on yellow"}


class Printout(Group):
    """A report for a terminal, which no control character in a name can clear or overwrite."""

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        for segment in console.render(Group(*self.renderables), options):
            yield segment._replace(text=printable(segment.text))


def table(headings: Sequence[str], rows: Sequence[Sequence[str | Text]], left: Sequence[int] = (0,)) -> Table:
    """Nothing in a cell is read as markup, or cut short in a narrow window. Columns not in `left` hold figures."""
    made = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1), collapse_padding=True)
    for i, heading in enumerate(headings):
        made.add_column(Text(heading), justify="left" if i in left else "right", overflow="fold")
    for row in rows:
        made.add_row(*(Text(cell) if isinstance(cell, str) else cell for cell in row))
    return made


def table_of(block: paper.Table) -> Table:
    rows = [[inked(cell) for cell in row] for row in block.rows]
    return table(block.headings, rows, left=[i for i, figures in enumerate(block.figures) if not figures])


def width_of(block: paper.Table) -> int:
    """The characters that it needs for nothing to be folded. Two part each column from the next."""
    columns = zip(block.headings, *block.rows, strict=True)
    return sum(2 + max(len(line) for cell in column for line in str(cell).split("\n")) for column in columns) - 2


def inked(cell: paper.Cell) -> Text:
    return Text(str(cell), "bold red" if isinstance(cell, paper.Number) and cell.alarm else "")


def band(verdict: str, text: str, aside: str = "") -> Text:
    return Text.assemble((f" {text} ", _VERDICT_STYLES[verdict]), (aside and f"  {aside}", "bold"))


def title(text: str, aside: str = "") -> Text:
    return Text.assemble((f"\n{text}", "bold"), (aside and f"  {aside}", "dim"))


def subject(ship: Ship, name: str) -> Text:
    return Text.assemble((f"\n{ship.name}  ·  {name}", "bold"), (f"  {ship.marking}", "yellow"))


def stamp(setting: str, at: datetime) -> Text:
    return Text("  ·  ".join(filter(None, (setting, words.timestamp(at), words.PROGRAM))), "dim")


def bullet(symbol: str, text: str, style: str = "") -> RenderableType:
    grid = Table.grid(padding=(0, 1))
    grid.add_row(Text(symbol, style), Text(text, style, overflow="fold"))
    return Padding(grid, (0, 0, 0, 1), expand=False)


def check_bullet(ship: Ship, check: Check) -> RenderableType:
    return bullet(words.status(check)[0], words.check_in_words(ship, check), check_style(check))


def check_style(check: Check) -> str:
    if check.status == "pass":
        return "yellow" if check.near_limit else "green"
    return "bold red" if check.status == "fail" else "bold yellow"


def footing(notes: Sequence[str] = ()) -> Iterator[RenderableType]:
    if notes:
        yield title("Notes")
        yield from (bullet("·", note) for note in notes)
    yield Text(f"\n{words.NOT_APPROVED}", "dim")
