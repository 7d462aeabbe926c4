"""A table under a wrong name would switch its checks off, so a file that nothing reads is known by its columns."""

import difflib
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from loadcomp.errors import InputError
from loadcomp.files.reading.blocks import find_header
from loadcomp.files.reading.headings import Headings, is_note
from loadcomp.files.reading.sheet import Sheet
from loadcomp.files.reading.table import read_sheets
from loadcomp.files.reading.workbook import is_workbook
from loadcomp.files.ship.finding import table_name
from loadcomp.files.ship.folder import ShipFolder

_ALIKE = 0.75


def misnamed_tables(folder: ShipFolder) -> Iterator[tuple[str, str]]:
    """Each file, and what is wrong. Call it once all her tables have been asked for."""
    tables = {name: headings for name, headings in folder.asked.items() if "/" not in name}
    for path in folder.files.other_than([*tables, "scantlings"]):
        meant = _tables_meant(path, tables)
        # One that is named after a table that she has is a copy of it.
        if any(folder.files.find(name) and _is_named_like(path, name) for name in meant):
            continue
        if lacking := [f"{name}.csv" for name in meant if not folder.files.find(name)]:
            cause = f"no check reads this, but it has the columns of {' or '.join(lacking)}, which she lacks."
            yield path.name, f"{cause} Give it that name, or take it out."


def _tables_meant(path: Path, tables: Mapping[str, Headings]) -> list[str]:
    """A workbook is slow to open, so it is looked into only if its name is like a table's."""
    if not is_workbook(path) or any(_is_named_like(path, name) for name in tables):
        any_column = Headings((), tuple(column for headings in tables.values() for column in headings.names))
        with suppress(InputError):  # then it is no table
            sheet = read_sheets(path, any_column)[0]
            return [name for name, headings in tables.items() if _holds(sheet, headings, _is_named_like(path, name))]
    return []


def _is_named_like(path: Path, name: str) -> bool:
    own = table_name(path.stem)
    return set(name.split("_")) <= set(own.split("_")) or difflib.SequenceMatcher(None, own, name).ratio() >= _ALIKE


def _holds(sheet: Sheet, headings: Headings, named_like: bool) -> bool:
    """Its header is the table's. If its name is like the table's too, trims or angles may run across."""
    start = find_header(sheet, headings)
    if start is None or not any(map(any, sheet.rows[start + 1 :])):
        return False
    cells = [cell for cell in sheet.rows[start] if cell.strip() and not is_note(cell)]
    if named_like:
        return all(headings.resembles(cell) or re.search(r"\d", cell) for cell in cells)
    columns = {known.name if (known := headings.match(cell)) else headings.without_unit(cell) for cell in cells}
    return None not in columns and columns.issuperset(headings.required)
