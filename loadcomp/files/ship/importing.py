"""From a workbook to a ship's folder: a CSV file for each sheet, row for row, and ship.toml."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

import tomli_w

from loadcomp.errors import InputError
from loadcomp.files.creating import new_folder
from loadcomp.files.reading.blocks import is_comment, names_trim
from loadcomp.files.reading.headings import fold
from loadcomp.files.reading.numbers import decimal_marks, is_number, read_number
from loadcomp.files.reading.sheet import Exact, Sheet
from loadcomp.files.reading.text import read_bytes
from loadcomp.files.reading.workbook import read_workbook
from loadcomp.files.ship.finding import table_name
from loadcomp.files.ship.particulars_sheet import read_particulars
from loadcomp.files.ship.whole import read_ship
from loadcomp.ship.model import Ship

_LISTS_OF_IDS = ("compartments", "subtract")  # in these columns 201 202 is not one number


@dataclass(frozen=True)
class Imported:
    name: str
    files: tuple[str, ...]
    empty_sheets: tuple[str, ...]  # left out
    unread_sheets: tuple[str, ...]  # written, though no table has that name


def import_ship(workbook: Path, folder: Path) -> Imported:
    """Write a new folder, but only if the ship in it loads. No sheet or key needs to be known here."""
    sheets = read_workbook(workbook)
    particulars = _ship_sheet(sheets, workbook)
    tables = [sheet for sheet in sheets if sheet is not particulars and _has_figures(sheet)]
    named = _file_names(tables)
    marks = _typed_marks(tables)
    files = {name: _csv(sheet, _typed_marks([sheet]) or marks) for name, sheet in named.items()}
    files["ship.toml"] = tomli_w.dumps(read_particulars(particulars)).encode()
    files |= {name: read_bytes(workbook.parent / name) for name in _meshes(sheets)}
    with new_folder(folder, files) as draft:
        try:
            ship = read_ship(draft)
            for file, cause in ship.misnamed.items():
                raise InputError(f"{draft / file}: {cause}")
        except InputError as error:
            raise InputError(_in_workbook(str(error), draft, workbook, named | {"ship.toml": particulars})) from None
        _require_trim_sign(ship, tables, particulars)
    read = {name.casefold() for name in ship.digests} | {"scantlings.csv"}  # which is read when asked for
    return Imported(
        ship.particulars.name,
        tuple(sorted(files)),
        tuple(sheet.name for sheet in sheets if sheet is not particulars and not _has_figures(sheet)),
        tuple(sheet.name for name, sheet in named.items() if _table_file(name) not in read),
    )


def _ship_sheet(sheets: Sequence[Sheet], workbook: Path) -> Sheet:
    found = [sheet for sheet in sheets if fold(sheet.name) in ("ship", "shiptoml", "particulars")]
    if len(found) != 1:
        raise InputError(
            f"{workbook}: exactly one sheet must be called ship, and hold her particulars. Start from the "
            "template: loadcomp ship new NAME.xlsx"
        )
    return found[0]


def _has_figures(sheet: Sheet) -> bool:
    """Whether it has more than the template's comments and header."""
    return sum(1 for row in sheet.rows if "".join(row).strip() and not is_comment(row)) > 1


def _file_names(sheets: Sequence[Sheet]) -> dict[str, Sheet]:
    """A sheet's name can't hold a slash, so "capacities WB1P" or "WB1P" stands for capacities/WB1P.csv."""
    ids = {text.casefold(): text for sheet in sheets if fold(sheet.name) == "compartments" for text in _ids(sheet)}
    named: dict[str, Sheet] = {}
    for sheet in sheets:
        title = re.sub(r'[\\/:*?"<>|\x00-\x1f]', "_", sheet.name).strip()
        first, _, rest = title.partition(" ")
        if title.casefold() in ids:
            name = f"capacities/{ids[title.casefold()]}"
        elif rest.strip().casefold() in ids and fold(first):
            name = f"{fold(first)}/{ids[rest.strip().casefold()]}"
        else:
            name = title.lower() if names_trim(title) else table_name(title) or "sheet"
        if (other := named.setdefault(f"{name}.csv", sheet)) is not sheet:
            raise InputError(f"{sheet.source}: the sheet {other.name} holds the same table. Keep one of them.")
    return named


def _ids(sheet: Sheet) -> list[str]:
    for start, row in enumerate(sheet.rows):
        if "id" in (headings := [fold(cell) for cell in row]) and not is_comment(row):
            column = headings.index("id")
            return [below[column].strip() for below in sheet.rows[start + 1 :] if len(below) > column]
    return []


def _table_file(name: str) -> str:
    return name.casefold() if "/" in name else f"{table_name(name)}.csv"


def _typed_marks(sheets: Sequence[Sheet]) -> set[str]:
    cells = (cell for sheet in sheets for row in sheet.rows if not is_comment(row) for cell in row)
    return decimal_marks(cell for cell in cells if not isinstance(cell, Exact))


def _csv(sheet: Sheet, marks: set[str]) -> bytes:
    """Numbers that were typed as text are settled here: in the file they look like the stored ones."""
    decimal = next(iter(marks)) if len(marks) == 1 else ""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    lists_of_ids: set[int] = set()
    for number, row in enumerate(sheet.rows, 1):
        try:
            kept = range(len(row)) if is_comment(row) else lists_of_ids
            cells = [cell if i in kept else _plain(cell, decimal) for i, cell in enumerate(row)]
        except InputError as error:
            raise sheet.error(number, str(error)) from None
        if sum(map(bool, cells)) > 1:  # not a title
            lists_of_ids.update(i for i, cell in enumerate(cells) if cell.lower() in _LISTS_OF_IDS)
        while cells and not cells[-1]:
            cells.pop()
        writer.writerow(cells)
    # With the mark, a spreadsheet program opens the file as UTF-8.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def _plain(cell: str, decimal: str) -> str:
    if isinstance(cell, Exact) or not is_number(cell):
        return cell.strip()
    value = read_number(cell, decimal)
    as_typed = re.fullmatch(r"[-+]?\d*\.?\d+([eE]\d+)?", cell.strip(), re.ASCII) and float(cell) == value
    return cell.strip() if as_typed else f"{value:.15g}"  # as typed, since 3.10 or 007 may be an id


def _meshes(sheets: Sequence[Sheet]) -> Iterator[str]:
    """The mesh files that the workbook names, which lie beside it."""
    for sheet in sheets:
        for number, row in enumerate(sheet.rows, 1):
            for name in (cell.strip() for cell in row if not is_comment(row)):
                if name.lower().endswith(".stl"):
                    if re.search(r"^/|[:\\]", name) or ".." in PurePosixPath(name).parts:
                        raise sheet.error(number, f"put {name} beside the workbook, and give its name alone.")
                    yield name


def _in_workbook(message: str, draft: Path, workbook: Path, named: dict[str, Sheet]) -> str:
    """A message about the files, pointed at the sheets that they came from. The rows are the same."""
    for name, sheet in named.items():
        message = message.replace(str(draft / name), sheet.source)
    return message.replace(str(draft), str(workbook))


def _all_on_even_keel(sheet: Sheet) -> bool:
    """It has a plain column of trims, and every one is zero."""
    header, *rows = [row for row in sheet.rows if any(row) and not is_comment(row)] or [()]
    columns = [i for i, heading in enumerate(header) if heading.strip().lower() == "trim_m"]
    return bool(columns) and all(re.fullmatch(r"0([.,]0*)?", "".join(row[columns[0] :][:1]).strip()) for row in rows)


def _require_trim_sign(ship: Ship, tables: Sequence[Sheet], particulars: Sheet) -> None:
    """Hydrostatics at several trims show which way trim is counted. Nothing else does."""
    if "trim_positive" in ship.particulars.conventions.model_fields_set:
        return
    hydrostatics = ship.booklet.hydrostatics
    if hydrostatics is not None and len(hydrostatics.by_draught.trims_m) > 1:
        return
    for sheet in filter(lambda sheet: not _all_on_even_keel(sheet), tables):
        texts = [sheet.name, *(cell for row in sheet.rows if not is_comment(row) for cell in row)]
        if any(re.search(r"(?i)(?<![a-z])(trim|tr ?=)", text) for text in texts):
            raise InputError(
                f"{particulars.source}: the sheet {sheet.name} has trims, and nothing shows their sign. "
                "Under [conventions], set trim_positive to stern or head."
            )
