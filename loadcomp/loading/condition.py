"""A loading condition, as its file states it."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from loadcomp.loading.oil import Oil
from loadcomp.schema import AnyCase, Fraction, NonNegative, Number, Percent, Positive, Record, WaterDensity
from loadcomp.ship.conventions import Axes
from loadcomp.units import SEA_WATER_T_M3

AMOUNTS = ("mass_t", "volume_m3", "fill_percent", "sounding_m", "ullage_m")
DENSITIES = ("density_t_m3", "stowage_factor_m3_t", "density_15_t_m3")
DECK_CARGO_KINDS = ("deck-cargo", "timber")

Limits = Literal["sea", "harbour"]
Zone = Literal["summer", "tropical", "winter", "winter-north-atlantic"]
Grain = Literal["filled-trimmed", "filled-untrimmed", "partly-filled"]
# From liquefied gas to solid metal. A figure in kg/m³ or ft³/t falls outside.
Density = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0.05, le=20)]


class Content(Record):
    """What one hold or tank holds: one amount, and how dense it is."""

    mass_t: NonNegative | None = None
    volume_m3: NonNegative | None = None
    fill_percent: NonNegative | None = None
    sounding_m: NonNegative | None = None
    ullage_m: NonNegative | None = None
    density_t_m3: Density | None = None
    stowage_factor_m3_t: Density | None = None
    # Oil may be given by its density at 15 °C in vacuum, its temperature and its kind.
    density_15_t_m3: Density | None = None
    temperature_c: Annotated[float, Field(strict=True, ge=-50, le=150)] | None = None
    oil: Annotated[Oil, AnyCase] | None = None
    cargo: str = ""
    free_surface: Annotated[Literal["actual", "max"], AnyCase] = "actual"
    grain: Annotated[Grain, AnyCase] | None = None
    # For a hold. Left out, contents given with the density of water are taken for water.
    liquid: bool | None = None
    # Of heaped or stacked cargo, in place of the table's level stow.
    vcg_m: Positive | None = None
    permeability: Fraction | None = None

    @model_validator(mode="after")
    def _one_amount_and_one_density(self) -> Self:
        given = [name for name in AMOUNTS if getattr(self, name) is not None]
        if len(given) != 1:
            found = " and ".join(given) or "no amount"
            raise ValueError(f"it has {found}. Give exactly one of {', '.join(AMOUNTS)}")
        given = [name for name in DENSITIES if getattr(self, name) is not None]
        if len(given) > 1:
            raise ValueError(f"it has both {' and '.join(given)}. Give one")
        if len({self.density_15_t_m3 is None, self.temperature_c is None, self.oil is None}) > 1:
            raise ValueError("density_15_t_m3, temperature_c and oil go together. Give all three")
        return self


EMPTY = Content(mass_t=0.0)


class Weight(Record):
    """Anything aboard that is not in a compartment's table: stores, containers, the constant."""

    name: str
    mass_t: Number
    lcg_m: Number
    tcg_m: Number = 0.0
    vcg_m: Number
    x_aft_m: Number | None = None
    x_fwd_m: Number | None = None
    fsm_tm: NonNegative = 0.0
    kind: Annotated[Literal["other", "constant", "unexplained", "deck-cargo", "timber"], AnyCase] = "other"
    # The underside and top of a stow on deck, above the baseline. With its ends they give its windage.
    z_bottom_m: Positive | None = None
    z_top_m: Positive | None = None
    # The ship's deck or hatch that it stands on, and the area that it covers.
    deck: str = ""
    footprint_m2: Positive | None = None

    @property
    def is_correction(self) -> bool:
        """A constant or an unexplained weight corrects the other figures, so it may be negative."""
        return self.kind in ("constant", "unexplained") or "constant" in self.name.casefold().split()

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        if self.mass_t < 0 and not self.is_correction:
            raise ValueError(f'mass_t is {self.mass_t:g}. Only a weight of kind = "constant" may be negative')
        if (self.x_aft_m is None) != (self.x_fwd_m is None):
            raise ValueError("it has only one end. Give both x_aft_m and x_fwd_m")
        if (self.z_bottom_m is None) != (self.z_top_m is None):
            raise ValueError("it has only one of z_bottom_m and z_top_m. Give both")
        if self.z_bottom_m is not None and self.z_top_m is not None:
            if self.x_aft_m is None:
                raise ValueError("a stow with a height needs a length. Give x_aft_m and x_fwd_m")
            if not self.z_bottom_m < self.vcg_m < self.z_top_m:
                raise ValueError("vcg_m must lie between z_bottom_m and z_top_m")
        return self


class Observed(Record):
    """As read on the ship: at her marks, or at her perpendiculars if she has none."""

    draught_aft_m: Positive
    draught_mid_m: Positive | None = None
    draught_fwd_m: Positive
    heel_deg: Annotated[float, Field(strict=True, ge=-45, le=45)] | None = None


class Condition(Record):
    """Immutable: `model_copy(update=...)` makes a changed one. A compartment that is not listed is empty."""

    format: Literal[1] = 1
    name: str = ""
    description: str = ""
    limits: Annotated[Limits, AnyCase] = "sea"
    water_density_t_m3: WaterDensity = SEA_WATER_T_M3
    zone: Annotated[Zone, AnyCase] = "summer"
    icing: bool = False
    absorbed_water_percent: Percent = 10.0  # by timber on deck
    # Every cargo and ballast tank carries its greatest free surface.
    liquid_transfer: bool = False
    berth_depth_m: Positive | None = None
    under_keel_clearance_m: NonNegative = 0.0
    max_air_draught_m: Positive | None = None
    air_draught_to: str = ""  # only the high points whose names begin like this
    # Whose axes the weights' positions are in. A file's are the booklet's unless it says otherwise.
    axes: Annotated[Literal["standard", "booklet"], AnyCase] = "standard"
    compartments: Mapping[str, Content] = {}
    weights: tuple[Weight, ...] = ()
    observed: Observed | None = None
    expected: Mapping[str, Any] | None = None
    # The file it came from, for messages.
    source: str = Field(default="", exclude=True, repr=False)

    @property
    def label(self) -> str:
        return self.source or self.name or "the condition"

    def in_axes(self, wanted: Literal["standard", "booklet"], axes: Axes) -> Self:
        """The same condition, with its weights' positions in the other axes."""
        if wanted == self.axes:
            return self
        convert = axes.to_standard if wanted == "standard" else axes.to_booklet

        def moved(weight: Weight) -> Weight:
            positions = {name: getattr(weight, name) for name in ("lcg_m", "tcg_m", "x_aft_m", "x_fwd_m")}
            # Rounded to a nanometre, so that the way there and back gives the figure that was typed.
            update = {name: round(convert(name, x), 9) for name, x in positions.items() if x is not None}
            return weight._replace(**update)

        weights = self.weights if axes.keeps_positions else tuple(map(moved, self.weights))
        return self._replace(axes=wanted, weights=weights)
