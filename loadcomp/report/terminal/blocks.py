"""Blocks in a terminal. Charts, drawings and signatures are left out."""

from collections.abc import Iterable, Iterator

from rich.console import RenderableType
from rich.table import Table as Grid
from rich.text import Text

from loadcomp.report.paper.blocks import Banner, Block, Facts, Heading, Paragraph, Table
from loadcomp.report.terminal.parts import Printout, band, table_of, title


def on_screen(blocks: Iterable[Block]) -> RenderableType:
    return Printout(*(part for block in blocks for part in _parts(block)))


def _parts(block: Block) -> Iterator[RenderableType]:
    match block:
        case Banner():
            yield band(block.verdict, block.text, block.aside)
            yield from (Text(f" {line}") for line in block.lines)
        case Heading():
            yield title(block.text, block.aside)
        case Paragraph():
            yield Text(block.text, {"strong": "bold", "small": "dim"}.get(block.style, ""))
        case Facts():
            grid = Grid.grid(padding=(0, 2))
            for label, value, unit in block.items:
                grid.add_row(Text(label, "dim"), Text(f"{value} {unit}"))
            yield grid
        case Table():
            yield table_of(block)
