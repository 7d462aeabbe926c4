"""What `ship.toml` holds. Once loaded, every figure is in the standard axes."""

from collections.abc import Mapping
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from loadcomp.schema import AnyCase, NonNegative, Number, Positive, Record, WaterDensity
from loadcomp.ship import fittings
from loadcomp.ship.conventions import Conventions
from loadcomp.units import SEA_WATER_T_M3

Criterion = Annotated[
    Literal[
        "imo-general",
        "imo-weather",
        "imo-wide-ship",
        "imo-timber",
        "grain",
        "tanker-in-port",
        "marpol-ballast",
        "bulk-ballast",
        "damage-marpol",
        "damage-ibc",
        "damage-load-line",
    ],
    AnyCase,
]


class Lightship(Record):
    mass_t: Positive
    lcg_m: Number
    tcg_m: Number = 0.0
    vcg_m: Positive


class DraughtMarks(Record):
    aft_x_m: Number
    mid_x_m: Number | None = None
    fwd_x_m: Number


class Geometry(Record):
    hull: str


class Particulars(Record):
    format: Literal[1] = 1
    name: Annotated[str, Field(min_length=1)]
    imo: Annotated[str, BeforeValidator(str)] = ""
    type: Annotated[str, AnyCase] = ""
    demonstration: bool = False
    lbp_m: Positive
    loa_m: Positive | None = None
    breadth_m: Positive
    depth_m: Positive
    summer_draught_m: Positive | None = None
    summer_timber_draught_m: Positive | None = None
    table_density_t_m3: WaterDensity = SEA_WATER_T_M3
    # How far from its one trim a booklet holds; by default 1.5 % of the length.
    single_trim_range_m: Positive | None = None
    bilge_keel_area_m2: NonNegative = 0.0
    sharp_bilge: bool = False
    wind_pressure_pa: Positive = 504.0
    # Left out, the general criteria apply to any ship that has a GZ curve.
    criteria: tuple[Criterion, ...] | None = None
    gz_past_flooding: bool = False
    shear_correction: Annotated[Literal["factors", "csr", "abs"], AnyCase] | None = None
    # An ore carrier's large wing tanks, one or two pairs, that need not be tried quite full or empty.
    ore_wing_tanks: Annotated[tuple[str, ...], Field(max_length=4)] = ()
    lightship: Lightship
    draught_marks: DraughtMarks | None = None
    geometry: Geometry | None = None
    conventions: Conventions = Conventions()
    limits: fittings.OwnLimits = fittings.OwnLimits()
    holds: Mapping[str, fittings.Hold] = {}
    bulk_carrier: fittings.BulkNotation | None = None
    decks: tuple[fittings.Deck, ...] = ()
    grain: fittings.GrainTables = fittings.GrainTables()
    sounding_book: fittings.SoundingBook | None = None
    icing: fittings.Icing | None = None
    propeller: fittings.Propeller | None = None
    bridge: fittings.Bridge | None = None
    high_points: tuple[fittings.HighPoint, ...] = ()

    @property
    def is_bulk_carrier(self) -> bool:
        return bool(self.bulk_carrier) or "bulk" in self.type or "bulk-ballast" in (self.criteria or ())
