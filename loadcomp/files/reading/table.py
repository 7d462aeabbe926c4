"""Reading a table from a CSV file or a workbook, however it was saved and laid out."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

from loadcomp.errors import InputError
from loadcomp.files.reading.blocks import Block, find_blocks, find_header, names_trim
from loadcomp.files.reading.columns import Table, join
from loadcomp.files.reading.headings import SMALL_UNITS, Headings, fold, is_note, split_unit
from loadcomp.files.reading.layouts import to_table
from loadcomp.files.reading.numbers import decimal_marks, is_number
from loadcomp.files.reading.sheet import Exact, Sheet, parse_csv
from loadcomp.files.reading.text import read_text
from loadcomp.files.reading.workbook import is_workbook, read_workbook

__all__ = ["Table", "decimal_mark", "read_sheets", "read_table", "sheet_table"]

_LABELS = re.compile(r"id|name|opening|compartment|frame.*")

# From a separator to the decimal mark that goes with it, for a sheet that shows none itself; "" if none is known.
UsualMark = Callable[[str], str]


def _no_mark(separator: str) -> str:
    return ""


def read_table(
    path: Path | str,
    required: Sequence[str],
    optional: Sequence[str] = (),
    *,
    by_stern: float = 1.0,
    usual_mark: UsualMark = _no_mark,
) -> Table:
    """The table in a file, with a row a value and our names and units for its columns.

    `by_stern` is the sign to give a trim that the file describes in words as by the stern.
    """
    headings = Headings(tuple(required), tuple(optional))
    sheets = read_sheets(Path(path), headings)
    if len(sheets) > 1 and not all(names_trim(sheet.name) for sheet in sheets):
        raise InputError(
            f"{path}: the sheets {', '.join(sheet.name for sheet in sheets)} each hold such a table. Keep "
            "one, or name each after its trim, as in: trim 0.5."
        )
    return join([sheet_table(sheet, headings, by_stern, usual_mark) for sheet in sheets], str(path))


def read_sheets(path: Path, headings: Headings) -> list[Sheet]:
    """A CSV file as one sheet, or those sheets of a workbook that have some of these headings."""
    if not is_workbook(path):
        return [replace(parse_csv(read_text(path), str(path), headings.resembles), name=path.stem)]
    sheets = read_workbook(path)
    if not sheets:
        raise InputError(f"{path}: the workbook has no sheet of cells. Add the table to it.")
    # A sheet that is named after a trim is part of the table even if its header is spoilt.
    found = [sheet for sheet in sheets if names_trim(sheet.name) or find_header(sheet, headings) is not None]
    if len(found) == 1 and names_trim(path.stem) and not names_trim(found[0].name):
        return [replace(found[0], name=path.stem)]
    return found or sheets[:1]


def sheet_table(sheet: Sheet, headings: Headings, by_stern: float = 1.0, usual_mark: UsualMark = _no_mark) -> Table:
    blocks = find_blocks(sheet, headings)
    decimal = decimal_mark(sheet, blocks, usual_mark)
    tables = [to_table(sheet, block, headings, decimal, by_stern) for block in blocks]
    for block, table in zip(blocks, tables, strict=True):
        if missing := [name for name in headings.required if name not in table]:
            raise sheet.error(block.header_row, f"the header lacks {' and '.join(missing)}. Add what is missing.")
    return join(tables, sheet.source)


def decimal_mark(sheet: Sheet, blocks: Sequence[Block], usual_mark: UsualMark = _no_mark) -> str:
    """The mark that all the sheet's figures agree on; "" if they prove none, or both."""
    if sheet.plain:
        return "."
    figures = [
        (heading, text)
        for block in blocks
        for heading, column in zip(block.header, block.columns(), strict=True)
        if not is_note(heading) and not _LABELS.fullmatch(fold(heading))
        for text in chain([heading], column)
        if not isinstance(text, Exact)
    ]
    if marks := decimal_marks(text for _, text in figures):
        return marks.pop() if len(marks) == 1 else ""
    doubtful = [(heading, text) for heading, text in figures if ("," in text or "." in text) and is_number(text)]
    if sheet.commas and not any("," in text for _, text in doubtful):
        return "."
    # A length of 20.000 m shows a table that is printed to three decimals, whatever her others are like.
    if not doubtful or any(split_unit(fold(heading))[1] in SMALL_UNITS for heading, _ in doubtful):
        return ""
    return usual_mark(sheet.separator)
