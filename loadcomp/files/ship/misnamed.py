"""A table under a wrong name would switch its checks off, so a file that nothing reads is known by its columns."""

import difflib
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from loadcomp.errors import InputError
from loadcomp.files.reading.blocks import find_header, is_comment
from loadcomp.files.reading.headings import Headings, is_note
from loadcomp.files.reading.sheet import Sheet
from loadcomp.files.reading.table import read_sheets
from loadcomp.files.reading.workbook import is_workbook
from loadcomp.files.ship.finding import table_name
from loadcomp.files.ship.folder import ShipFolder
from loadcomp.files.ship.soundings import has_corrections
from loadcomp.ship.compartments import Capacity, Compartments

_ALIKE = 0.75
_DRY = ("void", "machinery")
# A row that is left out of one of these is a limit that is never checked. The others show their own gaps.
_OF_LIMITS = {"limits", "hold_mass", "max_kg", "min_gm", "max_grain_moment", "flooding_angles", "deck_edge_angles"}
_OF_LIMITS |= {"openings", "damage_cases", "connections"}
# How people and file managers name a backup: by one of these words, or by no more than "(2)" or a date.
_BACKUP_WORDS = {"copy", "old", "bak", "backup", "orig", "original", "previous", "superseded"}
_BACKUP_WORDS |= {"copie", "copia", "cópia", "kopi", "kopia", "kopie", "копия", "副本", "コピー", "복사본"}
_NUMBERED = re.compile(r"\(\d+\)|[\d.-]*(19|20)\d\d[\d. _-]*$")


def misnamed_tables(folder: ShipFolder, compartments: Compartments) -> Iterator[tuple[str, str]]:
    """Each file, and what is wrong. Call it once all her tables have been asked for."""
    yield from _stray_tables(folder)
    yield from _stray_pages(folder, "soundings", compartments)
    if any(not folder.files.find(f"capacities/{each.id}") for each in compartments if each.kind not in _DRY):
        yield from _stray_pages(folder, "capacities", compartments)


def _stray_tables(folder: ShipFolder) -> Iterator[tuple[str, str]]:
    tables = {name: headings for name, headings in folder.asked.items() if "/" not in name}
    for path in folder.files.other_than(tables):
        meant = _tables_meant(path, tables)
        hers = [name for name in meant if folder.files.find(name)]
        namesakes = [name for name in hers if _is_named_like(path, name)]
        if not namesakes and (lacking := [f"{name}.csv" for name in meant if name not in hers]):
            cause = f"no check reads this, but it has the columns of {' or '.join(lacking)}, which she lacks."
            yield path.name, f"{cause} Give it that name, or take it out."
        elif limits := [name for name in namesakes or hers if name in _OF_LIMITS]:
            own = [each for name in limits for each in folder.files.find(name)]
            if not _is_copy(path, own, tables[limits[0]]):
                cause = f"no check reads this, but it has rows that {' or '.join(each.name for each in own)} lacks."
                yield path.name, f"{cause} Move them there, or take it out."


def _stray_pages(folder: ShipFolder, book: str, compartments: Compartments) -> Iterator[tuple[str, str]]:
    """A tank whose page is lost is read without its corrections."""
    read = {path: each.id for each in compartments for path in folder.files.find(f"{book}/{each.id}")}
    columns = Headings(Capacity._fields[:5], Capacity._fields[5:])
    for path in folder.files.pages(book):
        if path in read or not any(has_corrections(s) or _holds(s, columns, False) for s in _sheets(path, columns)):
            continue
        own = [page for page, name in read.items() if _words(name) <= _words(path.stem)]
        if not (own and _is_copy(path, own, columns)):
            cause = "no check reads this, since its name is no compartment's id with .csv after it."
            yield f"{path.parent.name}/{path.name}", f"{cause} Rename it, or take it out."


def _is_copy(path: Path, own: Sequence[Path], headings: Headings) -> bool:
    """It is named as a backup, or has no row that these files lack."""
    if _BACKUP_WORDS & set(re.findall(r"[^\W\d_]+", path.stem.casefold())):
        return True
    if _NUMBERED.search(path.stem) and any(_words(_NUMBERED.sub("", path.stem)) == _words(each.stem) for each in own):
        return True
    return _rows(path, headings) <= {row for each in own for row in _rows(each, headings)}


def _rows(path: Path, headings: Headings) -> set[tuple[float | str, ...]]:
    """The rows below the header, however their numbers are written."""
    return {
        cells
        for sheet in _sheets(path, headings)
        for row in sheet.rows[(find_header(sheet, headings) or 0) + 1 :]
        if not is_comment(row) and (cells := tuple(_value(cell) for cell in row if cell.strip()))
    }


def _value(cell: str) -> float | str:
    with suppress(ValueError):
        return round(float(cell.replace(",", ".")), 9)
    return cell.strip().casefold()


def _sheets(path: Path, headings: Headings) -> list[Sheet]:
    with suppress(InputError):  # then it is no table
        return read_sheets(path, headings)
    return []


def _words(name: str) -> set[str]:
    return set(table_name(name).split("_"))


def _tables_meant(path: Path, tables: Mapping[str, Headings]) -> list[str]:
    """A workbook is slow to open, so it is looked into only if its name is like a table's."""
    if not is_workbook(path) or any(_is_named_like(path, name) for name in tables):
        any_column = Headings((), tuple(column for headings in tables.values() for column in headings.names))
        for sheet in _sheets(path, any_column)[:1]:
            return [name for name, headings in tables.items() if _holds(sheet, headings, _is_named_like(path, name))]
    return []


def _is_named_like(path: Path, name: str) -> bool:
    alike = difflib.SequenceMatcher(None, table_name(path.stem), name).ratio() >= _ALIKE
    return alike or _words(name) <= _words(path.stem)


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
