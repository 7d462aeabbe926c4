"""A sequence as terminals send it: a spreadsheet with its settings on top, and then a row a pour."""

import difflib
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from loadcomp.errors import InputError
from loadcomp.files.reading.blocks import is_comment
from loadcomp.files.reading.columns import cell_number
from loadcomp.files.reading.headings import fold, is_unit, split_unit
from loadcomp.files.reading.numbers import decimal_marks, is_number, quoted
from loadcomp.files.reading.sheet import TITLE_ROWS, Exact, Sheet, parse_csv
from loadcomp.files.reading.text import read_text
from loadcomp.files.reading.workbook import is_workbook, read_workbook
from loadcomp.files.sequence_pours import Row, steps_of
from loadcomp.files.ship.particulars_sheet import YES_NO
from loadcomp.loading.sequence import Header
from loadcomp.ship.compartments import Compartments

# Our name, then what else it may be called, as `fold` leaves it.
_WORD_COLUMNS = {
    "step": "pour pour_no pour_number step_no no seq sequence",
    "name": "",
    "compartment": "hold hold_no hatch hatch_no tank id",
    "weight_name": "",
    "cargo": "grade cargo_grade",
    "grain": "",
    "liquid": "",
    "oil": "",
    "ballast": "ballast_operation ballast_operations ballast_tanks",
    "note": "notes remark remarks comment comments",
}
_FIGURE_COLUMNS = {
    "mass_t": "mass_mt",
    "tonnes": "mt quantity_t quantity_mt cargo_t cargo_mt cargo_tonnes weight_t weight_mt",
    "to_fill_percent": "",
    "rate_t_h": "rate_mt_h rate_tph loading_rate_t_h discharge_rate_t_h",
    "stowage_factor_m3_t": "sf_m3_t sf_m3_mt stowage_factor_m3_mt",
    "density_t_m3": "",
    "density_15_t_m3": "",
    "temperature_c": "",
    "vcg_m": "",
    "permeability": "",
    "ballast_t": "ballast_mt ballast_tonnes",
    "ballast_rate_t_h": "pump_rate_t_h",
    "duration_h": "hours time_h time_required time_required_h time_required_hours duration_hours",
}
_WORD_SETTINGS = dict.fromkeys(
    ("name", "description", "start", "operation", "limits", "end_limits", "air_draught_to"), ""
)
_WORD_SETTINGS |= dict.fromkeys(Header.model_fields, "") | {"voyage": "voyage_no"}
_FIGURE_SETTINGS = {
    "format": "",
    "water_density_t_m3": "dock_water_density_t_m3 dock_water_density water_density",
    "end_water_density_t_m3": "",
    "berth_depth_m": "",
    "under_keel_clearance_m": "",
    "max_air_draught_m": "max_air_draft_m",
    "loaders": "number_of_loaders no_of_loaders",
    "cargo_rate_t_h": "loading_rate_t_h discharge_rate_t_h",
    "ballast_rate_t_h": "ballast_pumping_rate_t_h",
    "stowage_factor_m3_t": "sf_m3_t",
}
_COLUMNS, _SETTINGS = (
    {spelling: name for name, others in names.items() for spelling in (name, *others.split())}
    for names in (_WORD_COLUMNS | _FIGURE_COLUMNS, _WORD_SETTINGS | _FIGURE_SETTINGS)
)
# The sender's own results, which are worked afresh.
_RESULT = re.compile(r"(.*_)?(draughts?|drafts?|trim|shear|bending|bm|observed|sf_percent)(_.*)?")
_TOTAL = re.compile(r"(grand_)?totals?|sum")
_CLOCK = re.compile(r"(?:(\d{1,3}) days?, )?(\d{1,4}):([0-5]\d)(?::([0-5]\d))?")


def is_sheet(path: Path) -> bool:
    return is_workbook(path) or path.suffix.lower() in (".csv", ".tsv", ".txt")


def read_pours(path: Path, compartments: Compartments) -> dict[str, Any]:
    """The keys and values that the same sequence would have in TOML."""
    sheets = read_workbook(path) if is_workbook(path) else [parse_csv(read_text(path), str(path), _column)]
    found = [(sheet, top) for sheet in sheets if (top := _header_at(sheet)) is not None]
    if len(found) != 1:
        raise InputError(
            f"{path}: {len(found)} lists of pours were found, and there must be one. Above the pours, one row "
            "names the columns, as in: pour, hold, tonnes, rate_t_h, ballast."
        )
    sheet, top = found[0]
    names = _names(sheet, top)
    decimal = _decimal_mark(sheet, top, names)
    settings = _settings(sheet, top, decimal)
    rows = list(_rows(sheet, top, names, decimal))
    loaded = min((row.cells["tonnes"] for row in rows if "tonnes" in row.cells), default=-1) >= 0
    discharging = any(fold(cell).startswith("discharge_rate") for row in sheet.rows[: top + 1] for cell in row)
    if loaded and discharging and "operation" not in settings:
        raise InputError(
            f"{path}: it has a discharge rate, but its tonnes would be loaded. "
            "Above the header, add a row with operation, and then discharge or loading."
        )
    steps = steps_of(rows, settings, compartments, named="name" in names)
    settings.pop("stowage_factor_m3_t", None)
    header = {key: settings.pop(key) for key in Header.model_fields if key in settings}
    return settings | {"header": header, "steps": steps}


def _column(heading: str) -> str | None:
    return None if heading.lstrip().startswith("#") else _COLUMNS.get(fold(heading))


def _header_at(sheet: Sheet) -> int | None:
    """The row that names the most columns. A setting such as "name, ballast" may look like a short one."""
    rows = {i: set(map(_column, row)) - {None} for i, row in enumerate(sheet.rows[:TITLE_ROWS]) if not is_comment(row)}
    found = [i for i, names in rows.items() if len(names) > 1 and names & {"compartment", "ballast", "weight_name"}]
    return max(found, key=lambda index: len(rows[index]), default=None)


def _names(sheet: Sheet, top: int) -> list[str | None]:
    """Of each column: ours, "" if it is passed over, or None if it has no heading."""
    names: list[str | None] = []
    for heading in sheet.rows[top]:
        name = _column(heading)
        if name and name in names:
            raise sheet.error(top + 1, f"two columns give {name}. Keep one.")
        if not name and heading.strip() and not (heading.lstrip().startswith("#") or _RESULT.fullmatch(fold(heading))):
            alike = difflib.get_close_matches(fold(heading), _COLUMNS, n=1)
            advice = f"Did you mean {_COLUMNS[alike[0]]}? " if alike else ""
            raise sheet.error(
                top + 1, f"the column {quoted(heading)} is not known. {advice}To have it passed over, put # before it."
            )
        names.append(name or ("" if heading.strip() else None))
    return names


def _decimal_mark(sheet: Sheet, top: int, names: Sequence[str | None]) -> str:
    """The mark that all the figures agree on; "" if they prove none, or both."""
    if sheet.plain:
        return "."
    texts = [
        cell for row in sheet.rows[top:] for name, cell in zip(names, row, strict=False) if name in _FIGURE_COLUMNS
    ]
    texts = [text for text in texts if not isinstance(text, Exact)]
    if marks := decimal_marks(texts):
        return marks.pop() if len(marks) == 1 else ""
    return "." if sheet.commas and not any("," in text for text in texts) else ""


def _rows(sheet: Sheet, top: int, names: Sequence[str | None], decimal: str) -> Iterator[Row]:
    for number, row in enumerate(sheet.rows[top + 1 :], top + 2):
        filled = [cell for cell in row if cell.strip()]
        if not filled or is_comment(row) or _TOTAL.fullmatch(fold(filled[0])) or list(row) == list(sheet.rows[top]):
            continue
        if number == top + 2 and all(is_unit(cell) or fold(cell) in ("t_h", "h") for cell in filled):
            raise sheet.error(number, "the units stand in a row of their own. Put each in its heading, as in mass_t.")
        cells: dict[str, Any] = {}
        for name, cell in zip([*names, *[None] * len(row)], row, strict=False):
            if name is None and cell.strip():
                raise sheet.error(number, f"{quoted(cell)} stands under no heading. Move it, or name its column.")
            if name and (value := _value(sheet, number, name, cell, decimal)) is not None:
                cells[name] = value
        yield Row(f"{sheet.source}, row {number}", cells)


def _value(sheet: Sheet, number: int, name: str, cell: str, decimal: str) -> Any:
    text = cell.strip()
    if text in ("", "-", "–", "—"):
        return None
    if name == "liquid":
        return YES_NO.get(text.casefold(), text)
    if name not in _FIGURE_COLUMNS and name not in _FIGURE_SETTINGS:
        return re.sub(r"^'(?=[=+\-@#'])", "", text)  # the mark that kept it from being a formula
    if name == "duration_h" and (clock := _CLOCK.fullmatch(text)):
        days, hours, minutes, seconds = (int(part or 0) for part in clock.groups())
        return 24 * days + hours + minutes / 60 + seconds / 3600
    try:
        value = cell_number(cell, decimal, "t" if name == "tonnes" else split_unit(name)[1])
    except InputError as refusal:
        raise sheet.error(number, f"for {name}, {refusal}") from None
    return int(value) if name in ("loaders", "format") and value.is_integer() else value


def _settings(sheet: Sheet, top: int, decimal: str) -> dict[str, Any]:
    """Rows such as "limits, harbour". Any other is a title, unless it is nearly a setting or holds a figure."""
    settings: dict[str, Any] = {}
    for number, row in enumerate(sheet.rows[:top], 1):
        cells = [cell for cell in row if cell.strip()]
        if not cells or is_comment(row):
            continue
        key, *inline = re.split(r"\s*[=:]\s*", cells[0].strip(), maxsplit=1)
        values, name = [*filter(None, inline), *cells[1:]], _SETTINGS.get(fold(key))
        if name is None:
            alike = difflib.get_close_matches(fold(key), _SETTINGS, 1, 0.75)
            figures = is_number(key) or any(re.match(r"[-+]?\d", value) for value in values)
            if (alike and (values or re.search(r"\d", key))) or (figures and "imo" not in fold(key)):
                advice = f"Did you mean {_SETTINGS[alike[0]]}? " if alike else ""
                raise sheet.error(number, f"{quoted(key)} is not a setting. {advice}To pass it over, put # before it.")
        elif len(values) > 1 or name in settings:
            raise sheet.error(number, f"{name} needs one value, in the next cell, and only once. Correct it.")
        elif values and (value := _value(sheet, number, name, values[0], decimal)) is not None:
            settings[name] = value
    return settings
