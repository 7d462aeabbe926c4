"""Draught survey files: six readings, the dock water, and what is to be deducted."""

from collections.abc import Mapping
from pathlib import Path
from typing import Literal

from pydantic import Field

from loadcomp.files.reading.text import read_toml
from loadcomp.files.reading.validation import validated
from loadcomp.schema import NonNegative, Positive, Record, WaterDensity


class Draughts(Record):
    """As read at the marks."""

    fwd_port_m: Positive
    fwd_starboard_m: Positive
    mid_port_m: Positive
    mid_starboard_m: Positive
    aft_port_m: Positive
    aft_starboard_m: Positive


class Readings(Record):
    format: Literal[1] = 1
    name: str = ""
    water_density_t_m3: WaterDensity  # in air, as a draught survey hydrometer reads it
    draughts: Draughts
    # A file beside this one, or a stored or bundled name. Its ballast, fuel and water are deducted.
    condition: str = ""
    deductibles_t: Mapping[str, NonNegative] = {}
    # The file it came from, for messages.
    source: str = Field("", exclude=True, repr=False)


def read_readings(path: Path) -> Readings:
    """One without a name takes the file's."""
    readings = validated(Readings, read_toml(path), str(path))
    return readings._replace(name=readings.name or path.stem, source=str(path))
