"""A condition as a list in a CSV file or a workbook: a row for each compartment and each weight."""

import difflib
import re
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any, get_args

import numpy as np
from pydantic import BaseModel

from loadcomp.errors import InputError
from loadcomp.files.reading.blocks import find_header, is_comment
from loadcomp.files.reading.columns import cell_number
from loadcomp.files.reading.headings import Headings, fold, split_unit
from loadcomp.files.reading.numbers import is_number, quoted
from loadcomp.files.reading.sheet import Sheet
from loadcomp.files.reading.table import Table, read_sheets, sheet_table
from loadcomp.files.reading.validation import validated
from loadcomp.files.ship.particulars_sheet import YES_NO
from loadcomp.loading.condition import Condition, Content, Weight, Zone

# Passing over a row with one of these values, or with a figure and one of these words, would change the result.
_TELLING_VALUES = {fold(zone): "zone" for zone in get_args(Zone) if zone != "summer"}
_TELLING_WORDS = {
    "density": "water_density_t_m3",
    "berth_depth|depth_(at|of|alongside)|water_depth": "berth_depth_m",
    "ukc|under_?keel": "under_keel_clearance_m",
    "air_dra": "max_air_draught_m",
    "(^|_)ic(ed?|ing)(?![a-z]|_class)": "icing",
    "liquid_transfer|transfer_of_liquid": "liquid_transfer",
}


def _kinds(model: type[BaseModel]) -> dict[str, str]:
    """The JSON type of each key that one cell can hold."""
    fields = model.model_json_schema()["properties"]
    kinds = {name: field.get("anyOf", [field])[0].get("type") for name, field in fields.items()}
    return {name: kind for name, kind in kinds.items() if kind in ("number", "integer", "string", "boolean")}


def read_condition_list(path: Path) -> dict[str, Any]:
    """The keys and values that the same condition would have in TOML."""
    kinds = {"compartment": "string"} | _kinds(Weight) | _kinds(Content)
    headings = Headings((), tuple(kinds))
    sheet, *others = read_sheets(path, headings)
    if others:
        names = ", ".join(each.name for each in (sheet, *others))
        raise InputError(f"{path}: the sheets {names} each hold a list. Keep the whole condition on one sheet.")
    start = find_header(sheet, headings) or 0
    table = sheet_table(replace(sheet, rows=[()] * start + [*sheet.rows[start:]]), headings)
    if len(table) == 0:
        raise InputError(f"{sheet.source}: the list has no rows. Add the compartments and weights aboard.")
    return _settings(sheet, start) | _items(table, kinds)


def _items(table: Table, kinds: dict[str, str]) -> dict[str, Any]:
    columns = {name: _values(table, name, kinds[name]) for name in table.columns}
    compartments, weights, rows = {}, [], dict[str, int]()
    for index, row in enumerate(table.rows):
        item = {name: values[index] for name, values in columns.items() if values[index] is not None}
        place = f"{table.source}, row {row}"
        if compartment := item.pop("compartment", None):
            if rows.setdefault(compartment.casefold(), row) != row:
                raise table.error(index, f"{compartment} is in row {rows[compartment.casefold()]} too. Keep one.")
            item.pop("name", None)  # the ship knows it
            validated(Content, item, f"{place}, {compartment}")
            compartments[compartment] = item
        elif item:
            validated(Weight, item, f"{place}, a weight since it names no compartment")
            weights.append(item)
    return {"compartments": compartments, "weights": weights}


def _values(table: Table, name: str, kind: str) -> list[Any]:
    if kind in ("number", "integer"):
        return [_number(value, kind) for value in table.numbers(name, np.nan).tolist()]
    return [_word(text, kind) if text else None for text in table.texts(name)]


def _number(value: float, kind: str) -> float | None:
    if np.isnan(value):
        return None
    return int(value) if kind == "integer" and value.is_integer() else value


def _word(text: str, kind: str) -> Any:
    return YES_NO.get(text.casefold(), text) if kind == "boolean" else text


def _settings(sheet: Sheet, start: int) -> dict[str, Any]:
    """Rows above the header such as "limits, harbour". Any other is a title, unless it is nearly one."""
    kinds = _kinds(Condition)
    keys = Headings((), tuple(name for name in kinds if name != "source"))
    settings: dict[str, Any] = {}
    titles = []
    for number, row in enumerate(sheet.rows[:start], 1):
        cells = [cell for cell in row if cell.strip()]
        if not cells or is_comment(row):
            continue
        cells.sort(key=lambda cell: not keys.match(cell))  # sorting the columns may have swapped them
        key, *inline = re.split(r"\s*[=:]\s*", cells[0].strip(), maxsplit=1)
        values = [*filter(None, inline), *cells[1:]]
        heading = keys.match(key)
        if heading is None:
            titles.append((number, key, values))
            continue
        name, kind = heading.name, kinds[heading.name]
        if len(values) != 1 or name in settings:
            raise sheet.error(number, f"{name} needs one value, in the next cell, and only once. Correct it.")
        if kind not in ("number", "integer"):
            settings[name] = _word(values[0].strip(), kind)
            continue
        try:
            figure = cell_number(values[0], "", split_unit(name)[1] if heading.scale == 1 else "")
        except InputError as error:
            raise sheet.error(number, f"for {name}, {error}") from None
        settings[name] = _number(round(figure * heading.scale, 9), kind)
    for title in titles:
        _refuse_lost_row(sheet, *title, [name for name in keys.names if name not in settings])
    return settings


def _refuse_lost_row(sheet: Sheet, number: int, key: str, values: list[str], unset: list[str]) -> None:
    """A misspelt setting, or an item that sorting has put above the header, must not pass for a title."""
    if (meant := _setting_meant(fold(key), fold(" ".join(values)))) in unset:
        raise sheet.error(
            number,
            f"{quoted(key)} is not a setting. Did you mean {meant}, then its value? If it is a title, put # before it.",
        )
    if any(map(is_number, values)) and fold(key) not in ("date", "voyage", "voyage_no", "imo", "imo_no"):
        raise sheet.error(number, "this figure stands above the header. Move it, or put # before its row.")


def _setting_meant(key: str, value: str) -> str | None:
    if not value and re.fullmatch(r"zone_(winter|tropical).*|limits_harbour|icing_yes", key):  # both in one cell
        return key.partition("_")[0]
    has_figure = re.search(r"\d", key + value) or YES_NO.get(value)
    told = (name for words, name in _TELLING_WORDS.items() if has_figure and re.search(words, key))
    keys = [name for name in Condition.model_fields if name != "name"] if value or has_figure else []
    zone = None if key in ("ship", "vessel", "port") else _TELLING_VALUES.get(value)
    return zone or next(chain(told, difflib.get_close_matches(key, keys, 1, 0.8)), None)
