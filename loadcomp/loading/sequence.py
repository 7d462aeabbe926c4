"""A loading sequence, as its file states it."""

import datetime
from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, ValidationError, model_validator

from loadcomp.loading.condition import Condition, Content, Density, Grain, Limits
from loadcomp.loading.oil import Oil
from loadcomp.schema import AnyCase, Fraction, NonNegative, Number, Percent, Positive, Record, WaterDensity

MOST_STEPS = 500
DENSITY_KEYS = {"density_t_m3", "stowage_factor_m3_t", "density_15_t_m3", "temperature_c", "oil"}

Operation = Literal["loading", "discharge", "exchange", "voyage"]
Rate = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0.001, le=1e6)]
Hours = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0.001, le=1e4)]
# TOML reads an unquoted voyage number or date as such.
Label = Annotated[str, BeforeValidator(lambda word: str(word) if isinstance(word, int | datetime.date) else word)]


class Change(Record):
    """What goes into one hold or tank or, if negative, out of it. The other keys are those of a condition."""

    mass_t: Number | None = None
    to_fill_percent: Percent | None = None
    rate_t_h: Rate | None = None
    density_t_m3: Density | None = None
    stowage_factor_m3_t: Density | None = None
    density_15_t_m3: Density | None = None
    temperature_c: Number | None = None
    oil: Annotated[Oil, AnyCase] | None = None
    cargo: str = ""
    grain: Annotated[Grain, AnyCase] | None = None
    liquid: bool | None = None
    vcg_m: Positive | None = None  # of all the hold's cargo, once the change is made
    permeability: Fraction | None = None

    @model_validator(mode="after")
    def _one_amount_and_one_density(self) -> Self:
        if (self.mass_t is None) == (self.to_fill_percent is None):
            raise ValueError("give exactly one of mass_t and to_fill_percent")
        try:
            Content(mass_t=0.0, **self.model_dump(include=DENSITY_KEYS))
        except ValidationError as refusal:
            fault = refusal.errors()[0]
            raise ValueError(fault.get("ctx", {}).get("error") or f"{fault['loc'][0]}: {fault['msg']}") from None
        return self


class WeightChange(Record):
    """What is added to or taken from one of the start's weights. Its centre and ends stay where they are."""

    mass_t: Number
    rate_t_h: Rate | None = None


class Step(Record):
    """Its changes start together, and each runs at its own rate. The next step starts when all are done."""

    name: Label = ""
    note: str = ""
    # The least that the step takes. Changes without a rate are spread over it.
    duration_h: Hours | None = None
    changes: Mapping[str, Change] = {}
    weights: Mapping[str, WeightChange] = {}

    @model_validator(mode="after")
    def _does_something(self) -> Self:
        if not (self.changes or self.weights or self.duration_h):
            raise ValueError("it changes nothing. Give [steps.changes], or duration_h for a pause")
        return self


class Header(Record):
    """What the loading plan prints, and no calculation uses."""

    voyage: Label = ""
    date: Label = ""
    port: Label = ""
    berth: Label = ""
    from_port: Label = ""
    to_port: Label = ""
    last_cargo: Label = ""


class LoadingSequence(Record):
    """Immutable and self-contained: it holds its start condition, wherever its file found that."""

    format: Literal[1] = 1
    name: str = ""
    description: str = ""
    operation: Annotated[Operation, AnyCase] | None = None
    limits: Annotated[Limits, AnyCase] | None = None
    end_limits: Annotated[Limits, AnyCase] = "sea"
    # In place of the start condition's own
    water_density_t_m3: WaterDensity | None = None
    berth_depth_m: Positive | None = None
    under_keel_clearance_m: NonNegative | None = None
    max_air_draught_m: Positive | None = None
    air_draught_to: str | None = None
    end_water_density_t_m3: WaterDensity | None = None
    # The most that the gear can do, and the rates of changes that state none
    loaders: Annotated[int, Field(strict=True, ge=1, le=100)] | None = None
    cargo_rate_t_h: Rate | None = None  # of one loader
    ballast_rate_t_h: Rate | None = None  # of all pumps together
    header: Header = Header()
    start: Condition
    steps: tuple[Step, ...]
    # The file it came from, for messages.
    source: str = Field("", exclude=True, repr=False)

    @model_validator(mode="after")
    def _has_steps(self) -> Self:
        if not 1 <= len(self.steps) <= MOST_STEPS:
            raise ValueError(f"it has {len(self.steps)} steps. Give 1 to {MOST_STEPS} [[steps]]")
        return self

    @property
    def label(self) -> str:
        return self.source or self.name or "the sequence"

    @property
    def limits_on_the_way(self) -> Limits:
        return self.limits or ("sea" if self.operation in ("exchange", "voyage") else "harbour")

    def step_name(self, index: int) -> str:
        return self.steps[index].name or f"Step {index + 1}"

    def first_condition(self) -> Condition:
        """The start, in the sequence's water and under its limits."""
        names = "water_density_t_m3", "berth_depth_m", "under_keel_clearance_m", "max_air_draught_m", "air_draught_to"
        own = {name: value for name in names if (value := getattr(self, name)) is not None}
        return self.start._replace(**{**own, "limits": self.limits_on_the_way, "expected": None})
