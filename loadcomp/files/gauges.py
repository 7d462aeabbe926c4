"""The channel file, which says where each gauge is read, and the CSV file that a gauging system rewrites."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from loadcomp.errors import InputError
from loadcomp.files.reading.numbers import decimal_marks, read_number
from loadcomp.files.reading.sheet import parse_csv
from loadcomp.files.reading.text import read_text, read_toml
from loadcomp.files.reading.validation import validated
from loadcomp.loading.condition import Density
from loadcomp.schema import AnyCase, Number, Positive, Record
from loadcomp.ship.model import Ship

DRAUGHTS = ("draught_aft_m", "draught_mid_m", "draught_fwd_m")
AFLOAT = (*DRAUGHTS, "heel_deg")
INSTRUCTIONS = "transfer-instructions.txt"

Amount = Literal["sounding_m", "ullage_m", "volume_m3", "fill_percent", "mass_t"]
Encoding = Literal["uint16", "int16", "uint32", "int32", "float32"]
Address = Annotated[int, Field(strict=True, ge=0, le=65535)]
Name = Annotated[str, BeforeValidator(lambda word: str(word).strip() if isinstance(word, int | str) else word)]

# By the kind of source: the keys that it needs, and those that it may have.
_KEYS = {
    "modbus": (("host", "port", "encoding"), ("unit", "registers", "word_order", "heartbeat")),
    "nmea": (("host", "port"), ()),
    "csv": (("path",), ()),
}


class Source(Record):
    kind: Annotated[Literal["modbus", "nmea", "csv"], AnyCase]
    host: Name = ""
    port: Annotated[int, Field(strict=True, ge=1, le=65535)] | None = None
    path: Name = ""
    unit: Annotated[int, Field(strict=True, ge=0, le=255)] = 1
    registers: Annotated[Literal["holding", "input"], AnyCase] = "holding"
    encoding: Annotated[Encoding, AnyCase] | None = None
    word_order: Annotated[Literal["big", "little"], AnyCase] = "big"
    # A register that the device keeps changing. Without one, a device that has frozen but still answers looks alive.
    heartbeat: Address | None = None

    @model_validator(mode="after")
    def _has_its_own_keys(self) -> Self:
        needed, optional = _KEYS[self.kind]
        if lacking := [key for key in needed if not getattr(self, key)]:
            raise ValueError(f"a {self.kind} source needs {' and '.join(lacking)}. There is no default, so give it")
        if foreign := sorted(self.model_fields_set - {"kind", *needed, *optional}):
            raise ValueError(f"a {self.kind} source has no {' or '.join(foreign)}. Take it out")
        return self


class Channel(Record):
    """One gauge. Its figure is `scale` × what is sent + `offset`. With no source it is entered by hand."""

    source: Name = ""
    reads: Annotated[Amount, AnyCase] | None = None
    address: Address | None = None  # of a Modbus register, counted from 0
    name: Name = ""  # of an NMEA transducer or a CSV row; by default the channel's own
    type: Annotated[str, Field(pattern="^[A-Z]$")] | None = None  # of an NMEA transducer
    scale: Number = 1.0
    offset: Number = 0.0
    density_t_m3: Density | None = None
    most_rate_t_h: Positive | None = None


class Gauges(Record):
    """A channel is named after its compartment, or is one of AFLOAT."""

    format: Literal[1] = 1
    instructions: str = ""
    update_s: Annotated[float, Field(strict=True, ge=0.1, le=60)] = 5.0
    stale_after_s: Annotated[float, Field(strict=True, ge=1, le=3600)] = 30.0
    manual_for_min: Annotated[float, Field(strict=True, ge=1, le=1440)] = 60.0
    rate_over_min: Annotated[float, Field(strict=True, ge=0.1, le=60)] = 3.0
    warn_min: Annotated[float, Field(strict=True, ge=1, le=90)] = 30.0
    off_plan_t: Positive | None = None
    sources: Mapping[str, Source] = {}
    channels: Mapping[str, Channel]

    def of_source(self, name: str) -> dict[str, Channel]:
        return {key: each for key, each in self.channels.items() if each.source == name}


def read_gauges(path: Path, ship: Ship) -> Gauges:
    """Its paths are counted from its own folder."""
    gauges = gauges_from(read_toml(path), str(path), ship)

    def found(name: str) -> str:
        return name and str(path.parent / name.replace("\\", "/"))

    sources = {
        name: each._replace(path=found(each.path)) if each.path else each for name, each in gauges.sources.items()
    }
    return gauges._replace(sources=sources, instructions=found(gauges.instructions))


def gauges_from(data: Mapping[str, Any], source: str, ship: Ship) -> Gauges:
    """From a file's keys. Its channels get the ship's own ids."""
    gauges, channels = validated(Gauges, data, source), dict[str, Channel]()
    for stated, channel in gauges.channels.items():
        try:
            name = channel_name(ship, stated)
            if name in channels:
                raise InputError("it is listed twice. Keep one entry.")
            _check_channel(ship, name, channel, gauges.sources)
        except InputError as refusal:
            raise InputError(f"{source}, {stated}: {refusal}") from None
        channels[name] = channel
    gauges = gauges._replace(channels=channels)
    if cause := _fault(gauges):
        raise InputError(f"{source}: {cause}")
    return gauges


def channel_name(ship: Ship, stated: str) -> str:
    if stated.strip().lower() in AFLOAT:
        return stated.strip().lower()
    index = ship.compartments.index(stated)
    if index is None:
        raise InputError(f"{ship.name} has no such compartment. Give one of her ids, or {', '.join(AFLOAT)}.")
    return ship.compartments.ids[index]


def _check_channel(ship: Ship, name: str, channel: Channel, sources: Mapping[str, Source]) -> None:
    if (index := ship.compartments.index(name)) is None:
        if channel.reads or channel.density_t_m3 or channel.most_rate_t_h:
            raise InputError("reads, density_t_m3 and most_rate_t_h are for compartments. Take the key out.")
    elif ship.compartments[index].capacity is None:
        raise InputError("the ship has no capacity table for it, so it can't be gauged. Take it out.")
    elif channel.reads is None:
        raise InputError('say what its figure is, as in reads = "sounding_m".')
    if channel.scale == 0:
        raise InputError("with scale = 0 its figure would never change. Correct it.")
    if channel.source and channel.source not in sources:
        raise InputError(f"there is no [sources.{channel.source}]. The sources are: {', '.join(sources) or 'none'}.")
    by_modbus = bool(channel.source) and sources[channel.source].kind == "modbus"
    if by_modbus != (channel.address is not None):
        raise InputError("a channel has an address if its source is Modbus, and only then. Check source and address.")


def _fault(gauges: Gauges) -> str | None:
    named = gauges.channels.keys()
    if not named - set(AFLOAT):
        return "no hold or tank is gauged. List at least one under [channels]."
    if named & set(AFLOAT) and not named >= {"draught_aft_m", "draught_fwd_m"}:
        return "draughts and heel are compared only with both draught_aft_m and draught_fwd_m. Add what is missing."
    if gauges.stale_after_s < 2 * gauges.update_s:
        return "stale_after_s must be at least twice update_s. Raise it."
    for name, source in gauges.sources.items():
        if not gauges.of_source(name):
            return f"no channel has source = {name!r}. Add one, or take the source out."
        taken: dict[object, str] = {}
        for key, channel in gauges.of_source(name).items():
            for place in _places(source, key, channel):
                if taken.setdefault(place, key) != key:
                    return f"{taken[place]} and {key} would read the same gauge of {name}. Correct one."
    return None


def _places(source: Source, key: str, channel: Channel) -> list[object]:
    if channel.address is None:
        return [((channel.name or key).casefold(), channel.type)]
    return [*range(channel.address, channel.address + words_of(source))]


def words_of(source: Source) -> int:
    """How many registers a figure takes."""
    return 1 if source.encoding in ("uint16", "int16") else 2


def read_instructions(ship: Ship, gauges: Gauges) -> str:
    """The text that the channel file names, or else the one in her folder, or none."""
    if gauges.instructions:
        return read_text(gauges.instructions).strip()
    return read_text(ship.folder / INSTRUCTIONS).strip() if (ship.folder / INSTRUCTIONS).is_file() else ""


def read_gauge_rows(path: Path) -> dict[str, float | str]:
    """Each row's figure, or why it has none, by its name in lower case.

    A last line that is not ended is left out: its writer may be in the middle of a figure.
    """
    whole = read_text(path).rpartition("\n")[0]
    sheet = parse_csv(whole, str(path), lambda cell: _heading(cell) in ("name", "value"))
    headed = [[*map(_heading, row)] for row in sheet.rows]
    top = next((i for i, row in enumerate(headed) if {"name", "value"} <= set(row)), None)
    if top is None:
        if len(sheet.rows) > 1:
            raise InputError(f"{path}: no row has the headings name and value. Add them.")
        return {}
    named, valued = headed[top].index("name"), headed[top].index("value")
    rows = [row for row in sheet.rows[top + 1 :] if len(row) > named]
    # A decimal comma that is not quoted makes one cell too many, and a figure too small.
    width = max(i for i, heading in enumerate(headed[top]) if heading) + 1
    cells = [(row[named], row[valued] if len(row) > valued else "", any(map(str.strip, row[width:]))) for row in rows]
    marks = decimal_marks(text for _, text, _ in cells)
    decimal = "." if sheet.plain else marks.pop() if len(marks) == 1 else ""
    found: dict[str, float | str] = {}
    for name, text, too_long in cells:
        key = name.strip().casefold()
        if key in found or too_long:
            found[key] = "its row has more cells than the heading." if too_long else "the file has two rows for it."
            continue
        try:
            found[key] = read_number(text, decimal)
        except InputError as refusal:
            found[key] = str(refusal)
    return found


def _heading(cell: str) -> str:
    return re.sub(r"\W", "", cell).lower()
