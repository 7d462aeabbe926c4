"""From what an officer types to a changed sequence. What can't be so raises InputError."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from loadcomp.errors import InputError
from loadcomp.files.reading.numbers import parse_number, quoted
from loadcomp.files.reading.validation import Model, validated
from loadcomp.loading import contents
from loadcomp.loading.condition import Condition
from loadcomp.loading.sequence import DENSITY_KEYS, MOST_STEPS, Change, Header, LoadingSequence, Step, WeightChange
from loadcomp.ship.compartments import Compartment
from loadcomp.ship.model import Ship
from loadcomp.tui import edits

CARGO_SPACES = ("hold", "cargo")
_SCREEN_WORDS = {
    "rate_t_h": "a rate",
    "duration_h": "hours",
    "to_fill_percent": "filling",
    "cargo_rate_t_h": "the cargo rate (F4)",
    "ballast_rate_t_h": "the ballast rate (F4)",
}


def in_screen_words(refusal: str) -> str:
    refusal = re.sub(r"\w+", lambda word: _SCREEN_WORDS.get(word[0], word[0]), refusal)
    return str(edits.in_screen_words(InputError(refusal)))


def checked(model: type[Model], keys: Mapping[str, Any], name: str) -> Model:
    """A key that is None is left out."""
    try:
        return validated(model, {key: value for key, value in keys.items() if value is not None}, name)
    except InputError as refusal:
        raise InputError(in_screen_words(str(refusal))) from None


def number(text: str) -> float | None:
    return parse_number(text) if text.strip() else None


def whole(text: str) -> int | None:
    if (value := number(text)) is not None and not value.is_integer():
        raise InputError(f"{quoted(text)} is not a whole number.")
    return None if value is None else int(value)


def hours(text: str) -> float | None:
    """As 2.5 or 2:30."""
    clock = re.fullmatch(r"(\d{1,5}):([0-5]\d)", text.strip())
    return int(clock[1]) + int(clock[2]) / 60 if clock else number(text)


def amount(text: str) -> dict[str, float | None]:
    """Tonnes, negative for what comes out; or, as "50%", the filling to end at."""
    text = text.strip()
    if not text:
        raise InputError("Give the tonnes, with − for what comes out, or a filling such as 0% or 100%.")
    if text.endswith("%"):
        return {"mass_t": None, "to_fill_percent": parse_number(text[:-1])}
    return {"mass_t": parse_number(text), "to_fill_percent": None}


def spaces_named(ship: Ship, text: str) -> list[Compartment]:
    """Such as "H3 WB3P/S"."""
    found = []
    for word in re.split(r"[\s,;]+", text.strip()) if text.strip() else ():
        pair = re.fullmatch(r"(.+)P/S", word, re.IGNORECASE)
        for name in (f"{pair[1]}P", f"{pair[1]}S") if pair else (word,):
            if (index := ship.compartments.index(name)) is None:
                known = " ".join(ship.compartments.ids)
                raise InputError(f"{ship.name} has no hold or tank {quoted(name)}. She has: {known}")
            found.append(ship.compartments[index])
    return found


def usual_cargo(ship: Ship, conditions: Iterable[Condition]) -> dict[str, Any]:
    """The cargo of the first of these that has any, if she carries only the one."""
    for condition in conditions:
        if cargoes := edits.cargoes_in(ship, condition, *CARGO_SPACES):
            return cargoes[0] if len(cargoes) == 1 else {}
    return {}


def new_change(
    before: Condition, space: Compartment, keys: Mapping[str, Any], cargo: Mapping[str, Any] | None
) -> Change:
    """What goes into an empty cargo space is `cargo`, or ballast if that is None. Ballast comes from overside."""
    change, held_m3 = checked(Change, keys, space.id), _held_m3(before, space)
    goes_in = (change.mass_t or 0.0) > 0 or (change.to_fill_percent or 0.0) * space.volume_m3 / 100 > held_m3
    if not goes_in:
        return checked(Change, {key: keys.get(key) for key in ("mass_t", "to_fill_percent", "rate_t_h")}, space.id)
    if any(keys.get(key) for key in DENSITY_KEYS):
        return change
    stuff: Mapping[str, Any] = {}
    if space.kind == "ballast" or (space.kind == "hold" and cargo is None):
        stuff = {"density_t_m3": before.water_density_t_m3, "liquid": True if space.kind == "hold" else None}
    elif space.kind in CARGO_SPACES and not held_m3 and cargo:
        stuff = cargo if change.cargo in ("", cargo.get("cargo")) else {}
    return checked(Change, {**stuff, **change.model_dump(exclude_defaults=True)}, space.id)


def _held_m3(condition: Condition, space: Compartment) -> float:
    named = (each for name, each in condition.compartments.items() if name.strip().casefold() == space.id.casefold())
    mass_t, density = contents.mass_and_density(space, content) if (content := next(named, None)) else (0.0, 1.0)
    return mass_t / density if mass_t else 0.0


def amended(name: str, change: Change | WeightChange, keys: Mapping[str, Any]) -> Change | WeightChange:
    cleared = dict.fromkeys(DENSITY_KEYS) if keys.keys() & DENSITY_KEYS else {}
    if isinstance(change, WeightChange) and keys.get("to_fill_percent") is not None:
        raise InputError(f"{name} is a weight, and has no filling. Give tonnes.")
    return checked(type(change), change.model_dump() | cleared | dict(keys), name)


def with_changes(step: Step, changes: Mapping[str, Change | WeightChange]) -> Step:
    if not (changes or step.duration_h):
        raise InputError("A step needs something to move, or hours for a pause.")
    spaces = {name: each for name, each in changes.items() if isinstance(each, Change)}
    weights = {name: each for name, each in changes.items() if isinstance(each, WeightChange)}
    return step._replace(changes=spaces, weights=weights)


def with_steps(sequence: LoadingSequence, first: int, count: int, steps: Sequence[Step]) -> LoadingSequence:
    """With `steps` in place of `count` of its own."""
    every = (*sequence.steps[:first], *steps, *sequence.steps[first + count :])
    if len(every) > MOST_STEPS:
        raise InputError(f"A sequence has at most {MOST_STEPS} steps.")
    return sequence._replace(steps=every)


def with_settings(sequence: LoadingSequence, settings: Mapping[str, Any]) -> LoadingSequence:
    """Its own keys, and those of its header. None gives the default."""
    own = {key: value for key, value in settings.items() if key not in Header.model_fields}
    header = sequence.header.model_dump() | {key: value for key, value in settings.items() if key not in own}
    trial = checked(LoadingSequence, own | {"start": sequence.start, "steps": [Step(duration_h=1.0)]}, "Settings")
    update = {key: getattr(trial, key) for key in own} | {"header": checked(Header, header, "Settings")}
    return sequence._replace(**update)


def begun_from(start: Condition, settings: Mapping[str, Any]) -> LoadingSequence:
    """With no steps yet, which no file may be."""
    return with_settings(LoadingSequence.model_construct(start=start, steps=()), settings)
