"""From a file's keys and values to a record, or to a message that says what is wrong with them."""

import difflib
import typing
from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from loadcomp.errors import InputError

Model = TypeVar("Model", bound=BaseModel)

_MOST_FAULTS = 8
_CAUSES = {
    "finite_number": "{key} = {input} is not a number. Give the figure.",
    "float_type": "{key} = {input!r} is not a number. Write it without quotes or a unit, as in 12.5.",
    "greater_than": "{key} = {input} is too small. It must be more than {gt:g}.",
    "greater_than_equal": "{key} = {input} is too small. It must be {ge:g} or more.",
    "less_than_equal": "{key} = {input} is too large. It must be {le:g} or less; check its unit.",
    "literal_error": "{key} = {input!r} is not known. Give {expected}.",
    "missing": "{key} is missing. It has no default, so give it.",
    "string_type": "{key} = {input!r} is not text. Put it in quotes.",
    "model_type": "{key} = {input!r} needs keys of its own, as in {{ mass_t = 100 }}.",
    "tuple_type": "{key} must be a list. If its entries are sections, head each with double brackets: [[{key}]].",
    "value_error": "{error}.",
}


def validated(model: type[Model], data: Mapping[str, Any], source: str) -> Model:
    """`source` names the file in messages."""
    version = data.get("format")
    if isinstance(version, int) and version > 1:
        raise InputError(f"{source}: format {version} is newer than this program reads. Upgrade loadcomp.")
    try:
        return model.model_validate(data)
    except ValidationError as refusal:
        # A misspelt key comes first, since it explains the missing one.
        faults = sorted(refusal.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        lines = [_in_words(model, data, source, fault) for fault in faults[:_MOST_FAULTS]]
        raise InputError("\n".join(lines)) from None


def _in_words(model: type[BaseModel], data: Mapping[str, Any], source: str, fault: Any) -> str:
    kind, path = fault["type"], fault["loc"]
    item, key = (path, "") if kind == "value_error" or not path else (path[:-1], path[-1])
    if isinstance(key, int):
        item, key = item[:-1], item[-1]
    if kind == "extra_forbidden":
        keys = _keys_at(model, item)
        alike = difflib.get_close_matches(key, keys, n=1)
        cause = f"{key} is not a known key. " + (f"Did you mean {alike[0]}?" if alike else f"Use {', '.join(keys)}.")
    elif kind == "greater_than_equal" and fault["ctx"]["ge"] == 0:
        cause = f"{key} = {fault['input']} is negative. It must be 0 or more."
    else:
        template = _CAUSES.get(kind, "{key}: {msg}.")
        cause = template.format(key=key, input=fault["input"], msg=fault["msg"], **fault.get("ctx", {}))
    return f"{', '.join([source, *_names(data, item)])}: {cause}"


def _names(data: Any, path: tuple[Any, ...]) -> list[str]:
    """The item as its author knows it: a compartment by its id, an entry of a list by its name or number."""
    names: list[str] = []
    for step in path:
        if isinstance(step, int):
            data = data[step] if isinstance(data, list | tuple) and step < len(data) else None
            name = data.get("name") if isinstance(data, Mapping) else None
            names.append(f"{names.pop().removesuffix('s')} {step + 1 if name is None else repr(name)}")
        else:
            data = data.get(step) if isinstance(data, Mapping) else None
            names.append(step)
    return names[1:] if len(names) > 1 and names[0] == "compartments" else names


def _keys_at(model: type[BaseModel], path: tuple[Any, ...]) -> list[str]:
    for step in path:
        if step in model.model_fields:
            model = _model_in(model.model_fields[step].annotation) or model
    return [name for name, field in model.model_fields.items() if not field.exclude]


def _model_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, typing.get_args(annotation))), None)
