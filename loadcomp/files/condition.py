"""Condition files."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomli_w

from loadcomp.errors import InputError
from loadcomp.files.condition_list import read_condition_list
from loadcomp.files.reading.text import parse_toml, read_toml
from loadcomp.files.reading.validation import validated
from loadcomp.files.reading.workbook import is_workbook
from loadcomp.loading.condition import Condition


def read_condition(path: Path) -> Condition:
    """From TOML, or from a list in a CSV file or a workbook. One without a name takes the file's."""
    if path.suffix.lower() in (".csv", ".tsv") or is_workbook(path):
        condition = condition_from(read_condition_list(path), str(path))
    elif keys := read_toml(path):
        condition = condition_from(keys, str(path))
    else:
        raise InputError(f"{path}: the file is empty. Save the condition again.")
    return condition if condition.name else condition._replace(name=path.stem)


def parse_condition(text: str, source: str) -> Condition:
    return condition_from(parse_toml(text, source), source)


def condition_from(data: Mapping[str, Any], source: str) -> Condition:
    """From a file's keys. Its positions are in the booklet's axes unless it says otherwise."""
    axes = {} if "axes" in map(str.lower, data) else {"axes": "booklet"}
    return validated(Condition, {**data, **axes}, source)._replace(source=source)


def condition_text(condition: Condition) -> str:
    """TOML that reads back as the same condition, with a line for each compartment."""
    data = condition.model_dump(exclude_defaults=True, exclude_none=True)
    head = {"format": condition.format, "name": condition.name, "limits": condition.limits}
    head["water_density_t_m3"] = condition.water_density_t_m3
    if condition.axes == "standard":
        head["axes"] = "standard"
    compartments, weights, expected = (data.pop(key, None) for key in ("compartments", "weights", "expected"))
    data.pop("axes", None)
    parts = [tomli_w.dumps(head | data)]
    if compartments:
        parts.append("[compartments]\n" + "".join(inline_table(name, keys) for name, keys in compartments.items()))
    parts.extend("[[weights]]\n" + tomli_w.dumps(weight) for weight in weights or ())
    if expected is not None:
        parts.append(tomli_w.dumps({"expected": expected}))
    return "\n".join(parts)


def inline_table(name: str, keys: Mapping[str, Any]) -> str:
    """One line of TOML: name = { key = value, ... }"""
    quoted_name = tomli_w.dumps({name: 0}).removesuffix(" = 0\n")
    pairs = ", ".join(tomli_w.dumps({key: value}).rstrip("\n") for key, value in keys.items())
    return f"{quoted_name} = {{ {pairs} }}\n"
