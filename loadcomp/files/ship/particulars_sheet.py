"""The `ship` sheet of a workbook: ship.toml as a column of keys and a column of values."""

import math
import re
from typing import Any

from loadcomp.errors import InputError
from loadcomp.files.reading.blocks import is_comment
from loadcomp.files.reading.columns import cell_number
from loadcomp.files.reading.headings import fold, split_unit
from loadcomp.files.reading.numbers import is_number, quoted
from loadcomp.files.reading.sheet import Exact, Sheet
from loadcomp.files.reading.text import parse_toml
from loadcomp.ship.particulars import Particulars

Document = dict[str, Any]

YES_NO = {"true": True, "yes": True, "false": False, "no": False}
_TWO_COLUMNS = "a key must stand alone in column A. Put its value in column B."


def read_particulars(sheet: Sheet) -> Document:
    """What ship.toml would hold. A key with no value is left out; further columns are notes."""
    schema = Particulars.model_json_schema()
    document: Document = {}
    section, path = document, list[str]()
    for number, row in enumerate(sheet.rows, 1):
        key, value, *_ = (*row, "", "")
        key = key.strip()
        try:
            if key.startswith("["):
                if value.strip() or not key.endswith("]"):
                    raise InputError("a [section] needs a row to itself. Put its keys in the rows below.")
                path = _path(key)
                section = _open(document, path, repeated=key.startswith("[["))
            elif re.fullmatch(r"[\w.]+\s*=.+|[\w.]*_\w+[\s:]+[-+]?\d.*", key):
                raise InputError(_TWO_COLUMNS)
            elif value.strip() and not is_comment(row) and (fold(key), fold(value)) != ("key", "value"):
                if key[:1].isdigit():
                    raise InputError(_TWO_COLUMNS)
                *inner, name = _path(key)
                owner = _open(section, inner, repeated=False)
                if name in owner:
                    raise InputError(f"{name} is given twice. Keep one.")
                owner[name] = _value(name, value, _field([*path, *inner, name], schema), schema)
        except InputError as error:
            raise sheet.error(number, str(error)) from None
    return _pruned(document)


def _path(key: str) -> list[str]:
    path = [fold(part) for part in key.split(".")]
    if path[0] == "holds" and len(path) > 1:  # an id is no key, and keeps its spelling
        path[1] = key.split(".")[1].strip(' "]')
    if not all(path):
        raise InputError(_TWO_COLUMNS)
    return path


def _open(document: Document, path: list[str], *, repeated: bool) -> Document:
    for depth, name in enumerate(path, 1):
        adding = repeated and depth == len(path)
        inner = document.setdefault(name, [] if adding else {})
        if isinstance(inner, list) and adding:
            inner.append({})
        elif adding:
            inner = None
        document = inner[-1] if isinstance(inner, list) and inner else inner
        if not isinstance(document, dict):
            raise InputError(f"{name} is given twice, in different ways. Keep one.")
    return document


def _field(path: list[str], schema: Document) -> Document:
    """What the model says of a key, or nothing: a spreadsheet can't tell the id 201 from the number."""
    field = schema
    for name in path:
        field = _resolved(field.get("items", field), schema)
        any_key = field.get("additionalProperties") or {}
        field = _resolved(field.get("properties", {}).get(name, any_key), schema)
    return field


def _resolved(field: Document, schema: Document) -> Document:
    choices = [choice for choice in field.get("anyOf", [field]) if choice.get("type") != "null"]
    field = choices[0] if len(choices) == 1 else {}
    return schema["$defs"][field["$ref"].rpartition("/")[2]] if "$ref" in field else field


def _value(name: str, cell: str, field: Document, schema: Document) -> Any:
    text, kind = cell.strip(), field.get("type")
    if kind == "string":
        return text
    if text.startswith(("[", "{")):
        return parse_toml(f"value = {text}", name)["value"]
    if kind == "array":
        item = _resolved(field.get("items") or field.get("prefixItems", [{}])[0], schema)
        separator = r";|,\s" if item.get("type") == "number" else r"[;,]"
        return [_value(name, part, item, schema) for part in re.split(separator, text) if part.strip()]
    if text.casefold() in YES_NO:
        return YES_NO[text.casefold()]
    if kind in ("number", "integer") or isinstance(cell, Exact) or is_number(text):
        number = cell_number(cell, "", split_unit(name)[1])
        if math.isnan(number):
            raise InputError(f"{quoted(text)} is not a number. Leave the cell empty if {name} does not apply.")
        return int(number) if number.is_integer() and abs(number) < 1e15 else number
    return text


def _pruned(value: Any) -> Any:
    """Without the sections of the template that were left empty."""
    if isinstance(value, list):
        return [kept for item in value if (kept := _pruned(item)) != {}]
    if not isinstance(value, dict):
        return value
    kept = {key: _pruned(item) for key, item in value.items()}
    return {key: item for key, item in kept.items() if item or item not in ({}, []) or value[key] == []}
