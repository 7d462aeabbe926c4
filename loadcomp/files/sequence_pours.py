"""From the rows of a spreadsheet to the steps of a sequence, and back."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from loadcomp.errors import InputError
from loadcomp.files.reading.numbers import quoted
from loadcomp.files.reading.validation import validated
from loadcomp.loading.sequence import Change, LoadingSequence, Step, WeightChange
from loadcomp.ship.compartments import Compartments

# With the BLU Code form's abbreviations: pump or gravitate, in or out; full; empty.
_DIRECTIONS = dict.fromkeys(("in", "pi", "gi", "f", "fill"), 1) | dict.fromkeys(("out", "po", "go", "mt", "empty"), -1)
_TWO_LOADERS = re.compile(r"(\d+) ?[A-D]", re.IGNORECASE)
_HOLD_NUMBER = re.compile(r"(?:hold|hatch)? ?(?:no\.?|#)? ?(\d{1,2})(?: hold)?", re.IGNORECASE)
_OF_THE_STEP = {"step", "name", "note", "duration_h"}
_OF_THE_BALLAST = {"ballast", "ballast_t", "ballast_rate_t_h"}


class Row(NamedTuple):
    place: str
    cells: dict[str, Any]  # those that are filled, by our names

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")


def steps_of(
    rows: Sequence[Row], settings: Mapping[str, Any], compartments: Compartments, *, named: bool
) -> list[dict[str, Any]]:
    """A row with no step number, or with that of the row above, belongs to the same step."""
    rows = [row for row in rows if set(row.cells) - {"note"}]
    numbered = any("step" in row.cells for row in rows)
    groups: list[tuple[str, list[Row]]] = []
    for row in rows:
        label = _label(row, settings) if numbered else str(len(groups) + 1)
        if label and (not groups or label != groups[-1][0]):
            if any(label == earlier for earlier, _ in groups):
                raise row.error(f"step {quoted(label)} came earlier too. Keep its rows together, or renumber it.")
            if groups and label.isdecimal() and groups[-1][0].isdecimal() and float(label) < float(groups[-1][0]):
                raise row.error(
                    f"pour {label} comes after pour {groups[-1][0]}. Put the rows in the order of the work."
                )
            groups.append((label, []))
        elif not groups:
            raise row.error("the first pour has no number. Give it one.")
        groups[-1][1].append(row)
    groups = [
        (label, group) for label, group in groups if any(set(row.cells) - {"step", "name", "note"} for row in group)
    ]
    return [
        {"name": "" if named else f"Pour {label}" if label[0].isdigit() else label}
        | _step(group, settings, compartments)
        for label, group in groups
    ]


def _label(row: Row, settings: Mapping[str, Any]) -> str:
    label: str = row.cells.get("step", "")
    paired = _TWO_LOADERS.fullmatch(label)
    if paired and "loaders" not in settings:
        raise row.error(f"pour {label} may be one of two that run at once. Above the header, add a row: loaders, 2.")
    return paired[1] if paired and settings["loaders"] != 1 else label


def _step(rows: Sequence[Row], settings: Mapping[str, Any], compartments: Compartments) -> dict[str, Any]:
    step: dict[str, Any] = {"changes": {}, "weights": {}}
    for key in ("name", "note"):
        if texts := dict.fromkeys(row.cells[key] for row in rows if key in row.cells):
            step[key] = "; ".join(texts)
    if hours := [row.cells["duration_h"] for row in rows if "duration_h" in row.cells]:
        step["duration_h"] = max(hours)
    for row in rows:
        for table, name, keys in (*_pour(row, settings, compartments), *_ballast(row, compartments)):
            if name in step[table]:
                raise row.error(f"{name} is in this step twice. Keep one entry, or give the row its own number.")
            if 0 < row.cells.get("duration_h", 0) < step.get("duration_h", 0) and keys.get("mass_t"):
                keys.setdefault("rate_t_h", abs(keys["mass_t"]) / row.cells["duration_h"])
            validated(Change if table == "changes" else WeightChange, keys, f"{row.place}, {name}")
            step[table][name] = keys
    validated(Step, step, rows[0].place)
    return step


Entry = tuple[str, str, dict[str, Any]]  # "changes" or "weights", its name there, and its keys


def _pour(row: Row, settings: Mapping[str, Any], compartments: Compartments) -> Iterator[Entry]:
    keys = {key: value for key, value in row.cells.items() if key not in _OF_THE_STEP | _OF_THE_BALLAST}
    if "tonnes" in keys:
        if "mass_t" in keys:
            raise row.error("it has both tonnes and mass_t. Keep one.")
        tonnes = keys.pop("tonnes")
        keys["mass_t"] = -abs(tonnes) if str(settings.get("operation")).lower() == "discharge" else tonnes
    if "compartment" in keys:
        name = _compartment(row, keys.pop("compartment"), compartments)
        usual = settings.get("stowage_factor_m3_t")
        if usual is not None and name in _holds(compartments) and not {"density_t_m3", "liquid"} & set(keys):
            keys.setdefault("stowage_factor_m3_t", usual)
        yield "changes", name, keys
    elif "weight_name" in keys:
        yield "weights", keys.pop("weight_name"), keys
    elif keys:
        raise row.error(f"it gives {' and '.join(keys)}, but no hold or tank. Name one.")


def _holds(compartments: Compartments) -> list[str]:
    return [each.id for each in compartments if each.kind == "hold"]


def _compartment(row: Row, text: str, compartments: Compartments) -> str:
    """By its id, or a hold by its number."""
    if (index := compartments.index(text)) is not None:
        return compartments.ids[index]
    if number := _HOLD_NUMBER.fullmatch(text):
        found = [each for each in _holds(compartments) if list(map(int, re.findall(r"\d+", each))) == [int(number[1])]]
        if len(found) == 1:
            return found[0]
    raise row.error(f"the ship has no hold or tank {quoted(text)}. `loadcomp ship show` lists the ids.")


def _ballast(row: Row, compartments: Compartments) -> Iterator[Entry]:
    """The tanks share ballast_t and its rate, or go all the way."""
    tanks = _ways(row, compartments)
    total_t, rate_t_h = row.cells.get("ballast_t"), row.cells.get("ballast_rate_t_h")
    if not tanks and total_t:
        raise row.error("its ballast operation names no tank. Write it as in: out WB3P WB3S.")
    if total_t is not None and len({way for _, way in tanks}) > 1:
        raise row.error("one ballast_t can't serve tanks that go both in and out. Give each its own row.")
    for name, way in tanks:
        if not way and (total_t is None or total_t > 0):
            raise row.error(f"it doesn't say if {name} goes in or out. Put that first, as in: out {name}.")
        if way > 0 and (total_t or 0) < 0:
            raise row.error(f"{name} goes in, but ballast_t is negative. Correct one of them.")
        keys = {"to_fill_percent": 100.0 if way > 0 else 0.0}
        if total_t is not None:
            keys = {"mass_t": (way or -1) * abs(total_t) / len(tanks)}
        yield "changes", name, keys | ({} if rate_t_h is None else {"rate_t_h": rate_t_h / len(tanks)})


def _ways(row: Row, compartments: Compartments) -> list[tuple[str, int]]:
    """Of a text such as "out WB3P WB3S; in FPT": each tank, with 1 for in, -1 for out and 0 if it is not said."""
    tanks: list[tuple[str, int]] = []
    way, idle = 0, ""  # `idle` is a word that has changed the way, until a tank follows it
    for word in filter(None, re.split(r"[\s,;+&]+", row.cells.get("ballast", ""))):
        if word.lower() not in _DIRECTIONS or compartments.index(word) is not None:
            sides = [word[:-2], f"{word[:-3]}S"] if word.upper().endswith("P/S") else [word]
            tanks, idle = tanks + [(_tank(row, each, compartments), way) for each in sides], ""
        elif _DIRECTIONS[word.lower()] != way:
            if idle:
                break
            way, idle = _DIRECTIONS[word.lower()], word
    else:
        # In "WB3P WB3S out" the word only repeats what a negative ballast_t says.
        repeats = way < 0 and row.cells.get("ballast_t", 0) < 0 and {each for _, each in tanks} == {0}
        if not idle or repeats:
            return tanks
    raise row.error(f"under ballast, {quoted(idle)} has no tank after it. Write it as in: out WB3P WB3S; in FPT.")


def _tank(row: Row, word: str, compartments: Compartments) -> str:
    """Never by a bare number, which would be taken for a hold."""
    if (index := compartments.index(word)) is None:
        raise row.error(f"under ballast, {quoted(word)} is no tank of this ship. Write it as in: out WB3P WB3S.")
    return compartments.ids[index]


def rows_of(sequence: LoadingSequence) -> Iterator[dict[str, Any]]:
    """A row a pour, with the tanks that are simply emptied or filled. Any other change has a row of its own."""
    for number, step in enumerate(sequence.steps, 1):
        first = step.model_dump(include=_OF_THE_STEP, exclude_defaults=True)
        plain = {
            word: [name for name, change in step.changes.items() if change == whole and re.fullmatch(r"[\w.-]+", name)]
            for word, whole in (("out", Change(to_fill_percent=0.0)), ("in", Change(to_fill_percent=100.0)))
        }
        if ballast := "; ".join(" ".join([word, *names]) for word, names in plain.items() if names):
            first["ballast"] = ballast
        rows = [
            {key: name} | change.model_dump(exclude_defaults=True)
            for key, changes in (("compartment", step.changes), ("weight_name", step.weights))
            for name, change in changes.items()
            if key == "weight_name" or name not in plain["in"] + plain["out"]
        ] or [{}]
        yield from ({"step": number} | row for row in (rows[0] | first, *rows[1:]))
