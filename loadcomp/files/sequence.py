"""Sequence files."""

import os
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import tomli_w

from loadcomp.errors import InputError
from loadcomp.files.condition import condition_from, condition_text, inline_table, read_condition
from loadcomp.files.reading.text import parse_toml, read_toml
from loadcomp.files.reading.validation import validated
from loadcomp.loading.condition import Condition
from loadcomp.loading.sequence import LoadingSequence

# Finds a stored or bundled condition by its name, or raises InputError.
FindCondition = Callable[[str], Condition]


def read_sequence(path: Path) -> LoadingSequence:
    """A sequence without a name takes the file's."""
    sequence = sequence_from(read_toml(path), str(path), path.parent)
    return sequence if sequence.name else sequence._replace(name=path.stem)


def parse_sequence(text: str, source: str) -> LoadingSequence:
    """Of a text that holds its own start."""
    return sequence_from(parse_toml(text, source), source)


def sequence_from(
    data: Mapping[str, Any], source: str, folder: Path | None = None, find: FindCondition | None = None
) -> LoadingSequence:
    """From a file's keys. A start that is named is looked for in `folder`, and then by `find`."""
    if "compartments" in map(str.lower, data):
        raise InputError(f"{source}: this is a condition, not a sequence. Check it with `loadcomp check`.")
    if "start" not in (key.strip().lower() for key in data) and "steps" in data:
        raise InputError(f"{source}: it has no start. Name the condition that it starts from, or give --start.")
    keys = {key: _start(v, source, folder, find) if key.strip().lower() == "start" else v for key, v in data.items()}
    return validated(LoadingSequence, keys, source)._replace(source=source)


def _start(stated: Any, source: str, folder: Path | None, find: FindCondition | None) -> Condition:
    if isinstance(stated, Condition):
        return stated
    if isinstance(stated, Mapping):
        return condition_from(stated, f"{source}, start")
    if not isinstance(stated, str) or not stated.strip():
        raise InputError(f"{source}: start = {stated!r} is no condition. Give its file or name, in quotes.")
    path = (folder or Path()) / stated.replace("\\", "/")
    try:
        if folder is not None and os.path.isfile(path):  # noqa: PTH113 - never raises, whatever the name
            return read_condition(path)
        # A file that is missing must not be taken for another condition of the same name.
        if find is None or stated.lower().endswith(".toml") or os.path.isfile(stated):  # noqa: PTH113
            raise InputError(f"{path}: there is no such file. Its path is counted from the sequence's own folder.")
        return find(stated)
    except InputError as refusal:
        raise InputError(f"{source}, start: {refusal}") from None


def sequence_text(sequence: LoadingSequence, start: str | None = None) -> str:
    """TOML that reads back as the same sequence. It holds its start, unless `start` names a file for that."""
    data = sequence.model_dump(exclude_defaults=True, exclude_none=True, exclude={"start"})
    steps = data.pop("steps")
    head = {"format": sequence.format, "name": sequence.name, **({"start": start} if start else {})}
    head |= {"limits": sequence.limits_on_the_way, "end_limits": sequence.end_limits}
    parts = [tomli_w.dumps(head | data), *map(_step_text, steps)]
    if not start:
        own = condition_text(sequence.start._replace(expected=None))
        parts.append("[start]\n" + re.sub(r"^(\[+)", r"\1start.", own, flags=re.MULTILINE))
    return "\n".join(parts)


def _step_text(step: dict[str, Any]) -> str:
    tables = {key: step.pop(key) for key in ("changes", "weights") if key in step}
    lines = (f"[steps.{key}]\n" + "".join(map(inline_table, table, table.values())) for key, table in tables.items())
    return "[[steps]]\n" + tomli_w.dumps(step) + "".join(lines)
