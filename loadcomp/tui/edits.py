"""From what an officer types to a changed condition. What can't be so raises InputError."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from loadcomp.errors import InputError
from loadcomp.files.reading.numbers import parse_number, quoted
from loadcomp.files.reading.validation import Model, validated
from loadcomp.loading import contents
from loadcomp.loading.condition import AMOUNTS, DENSITIES, EMPTY, Condition, Content, Weight
from loadcomp.ship.compartments import Compartment
from loadcomp.ship.model import Ship

OIL = ("density_15_t_m3", "temperature_c", "oil")
ALONG = ("lcg_m", "x_aft_m", "x_fwd_m")
_CARGO = {*DENSITIES, *OIL, "cargo", "permeability"}
# A centre, and the two bounds that go with it.
_EXTENTS = {"lcg_m": ("x_aft_m", "x_fwd_m"), "vcg_m": ("z_bottom_m", "z_top_m")}
_TWINS_WITHIN_M, _TWINS_WITHIN_SHARE = 1.0, 0.25


_SCREEN_WORDS = {
    "mass_t": "mass",
    "volume_m3": "volume",
    "fill_percent": "filling",
    "sounding_m": "sounding",
    "ullage_m": "ullage",
    "density_t_m3": "density",
    "water_density_t_m3": "water density",
    "density_15_t_m3": "density at 15 °C",
    "temperature_c": "temperature",
    "stowage_factor_m3_t": "stowage factor",
    "lcg_m": "LCG",
    "tcg_m": "TCG",
    "vcg_m": "VCG",
    "fsm_tm": "FSM",
    "x_aft_m": "aft end",
    "x_fwd_m": "forward end",
    "z_bottom_m": "base",
    "z_top_m": "top",
}


def in_screen_words(refusal: InputError) -> InputError:
    """A refusal names a file's keys, which the officer at the screen has never seen."""
    return InputError(re.sub(r"\w+", lambda word: _SCREEN_WORDS.get(word[0], word[0]), str(refusal)))


def checked(model: type[Model], keys: Mapping[str, Any], name: str) -> Model:
    try:
        return validated(model, keys, name)
    except InputError as refusal:
        raise in_screen_words(refusal) from None


class NeedsDensityError(InputError):
    """An amount was given for spaces whose cargo is not known yet."""

    def __init__(self, spaces: Sequence[Compartment]) -> None:
        super().__init__(f"{spaces[0].id}: its contents need a density or a stowage factor.")
        self.spaces = spaces


def content_of(condition: Condition, compartment: Compartment) -> Content:
    return condition.compartments.get(compartment.id) or EMPTY


def with_contents(ship: Ship, condition: Condition, changes: Mapping[str, Mapping[str, Any]]) -> Condition:
    """`changes` gives keys of a Content, by compartment. None takes a key out."""
    spaces = [each for each in ship.compartments if each.id in changes]
    changed = {each.id: _changed(ship, condition, each, changes[each.id]) for each in spaces}
    loaded = (each for each in spaces if _is_loaded(changed[each.id]))
    if unknown := [each for each in loaded if contents.density_t_m3(each, changed[each.id]) is None]:
        raise NeedsDensityError(unknown)
    return condition._replace(compartments={**condition.compartments, **changed})


def _changed(ship: Ship, condition: Condition, compartment: Compartment, change: Mapping[str, Any]) -> Content:
    keys = content_of(condition, compartment).model_dump(exclude_defaults=True)
    if not change.keys().isdisjoint(AMOUNTS):
        keys |= dict.fromkeys(AMOUNTS)
    if not change.keys().isdisjoint(DENSITIES):
        keys |= dict.fromkeys(DENSITIES if "density_15_t_m3" in change else (*DENSITIES, *OIL))
    keys = {key: value for key, value in (keys | dict(change)).items() if value is not None}
    content = checked(Content, keys, compartment.id)
    if not _is_loaded(content):
        return content._replace(vcg_m=None)  # It was that heap's, and must not pass to the next cargo.
    if any(getattr(content, key) for key in DENSITIES):
        return content
    # A space that holds something already keeps the density that it has been reckoned with.
    borrows = compartment.kind in ("hold", "cargo") and not _is_loaded(content_of(condition, compartment))
    aboard = cargoes_in(ship, condition, compartment.kind) if borrows else []
    cargo = aboard[0] if len(aboard) == 1 else None
    if cargo and not cargo.keys().isdisjoint(DENSITIES) and keys.get("cargo", cargo.get("cargo")) == cargo.get("cargo"):
        return checked(Content, cargo | keys, compartment.id)
    return content


def _is_loaded(content: Content) -> bool:
    return content.ullage_m is not None or any(getattr(content, key) for key in AMOUNTS)


def cargoes_in(ship: Ship, condition: Condition, *kinds: str) -> list[dict[str, Any]]:
    """The different cargoes in the holds or the cargo tanks. If there is just one, more of it is what is meant."""
    cargoes = []
    for each in ship.compartments:
        content = content_of(condition, each)
        ballast = each.kind == "hold" and contents.is_liquid(each, content)
        if each.kind in kinds and not ballast and _is_loaded(content):
            # Grain is taken to be slack, which is the worst case, until the officer says otherwise.
            grain = {"grain": "partly-filled"} if content.grain else {}
            cargoes.append(content.model_dump(include=_CARGO, exclude_defaults=True) | grain)
    return [each for i, each in enumerate(cargoes) if each not in cargoes[:i]]


def amount(key: str, text: str, present: float) -> dict[str, float]:
    """Under any amount, "50%" is a filling. "+200" adds to what is there, and "+-200" takes from it."""
    text = text.strip()
    if text.endswith("%") and not text.startswith("+"):
        return {"fill_percent": parse_number(text[:-1])}
    if text.startswith("+"):
        return {key: round(present + parse_number(text[1:]), 6)}
    return {key: parse_number(text)}


def full_percent(ship: Ship, compartment: Compartment) -> float:
    """As full as the ship's own limits let it be."""
    limits = ship.particulars.limits.filling
    own = (each for each in limits if compartment.id.casefold() in map(str.casefold, each.compartments))
    return min((each.max_percent for each in own if each.max_percent is not None), default=100.0)


def twin_of(compartment: Compartment, others: Sequence[Compartment]) -> Compartment | None:
    """The tank that mirrors it on the other side, found by position, as ids follow no rule."""

    def centre_m(each: Compartment, side: float) -> tuple[float, float, float]:
        assert each.capacity is not None
        return each.capacity.lcg_m[-1], side * each.capacity.tcg_m[-1], each.capacity.vcg_m[-1]

    def apart_m(each: Compartment) -> float:
        return max(abs(a - b) for a, b in zip(centre_m(each, -1), centre_m(compartment, 1), strict=True))

    alike = [
        each
        for each in others
        if each.kind == compartment.kind
        and centre_m(each, -1)[1] * centre_m(compartment, 1)[1] > 0
        and abs(each.volume_m3 / compartment.volume_m3 - 1) < _TWINS_WITHIN_SHARE
        and apart_m(each) < _TWINS_WITHIN_M
    ]
    return min(alike, key=apart_m, default=None)


def group_of(compartment: Compartment, others: Sequence[Compartment]) -> list[Compartment]:
    """Those of its kind that are named as it is up to the number: every double bottom, or every topside tank."""

    def family(each: Compartment) -> tuple[str, str]:
        numbered = re.match(r"(\D+)\d", each.id) or re.match(r"(\D+)\d", each.name)
        return each.kind, numbered[1] if numbered else ""

    return [each for each in others if family(each) == family(compartment)]


def position_m(ship: Ship, key: str, text: str) -> float:
    """Typed in the booklet's axes, or along the ship as a frame: "#120"."""
    if key in ALONG and (frame := re.fullmatch(r"(?:#|fr\.?)\s*(.+)", text.strip(), re.IGNORECASE)):
        if (x_m := ship.frames.x_of(frame[1])) is None:
            raise InputError(f"{ship.name} has no frame {quoted(frame[1])}. Give another, or the position in metres.")
        return x_m
    return round(ship.axes.to_standard(key, parse_number(text)), 9)


def changed_weight(weight: Weight, key: str, value: Any) -> Weight:
    """Its bounds move with its centre. The first bound to be given is mirrored about the centre."""
    keys = weight.model_dump() | {key: value}
    for centre, bounds in _EXTENTS.items():
        given = getattr(weight, bounds[0]) is not None
        if key == centre and given and value is not None:
            keys |= {each: round(keys[each] + value - getattr(weight, centre), 9) for each in bounds}
        elif key in bounds and value is None:
            keys |= dict.fromkeys(bounds)
        elif key in bounds and not given:
            keys |= dict.fromkeys(bounds, round(2 * keys[centre] - value, 9)) | {key: value}
    return weight_from(keys)


def weight_from(keys: Mapping[str, Any]) -> Weight:
    given = {key: value for key, value in keys.items() if value is not None}
    return checked(Weight, given, given.get("name") or "The weight")


def with_weights(condition: Condition, weights: Sequence[Weight]) -> Condition:
    return condition._replace(weights=tuple(weights))


def with_setting(condition: Condition, key: str, value: Any) -> Condition:
    """None gives the default."""
    settings = checked(Condition, {} if value is None else {key: value}, "Voyage")
    return condition._replace(**{key: getattr(settings, key)})
