"""The `[expected]` table that makes a condition a test condition."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple, Self

from pydantic import BeforeValidator, create_model, model_validator

from loadcomp.errors import InputError
from loadcomp.files.condition import read_condition
from loadcomp.files.reading.validation import validated
from loadcomp.loading.condition import Condition
from loadcomp.schema import AnyCase, Number, Positive, Record
from loadcomp.survey.tolerances import FIGURES

LOADS = ("shear_kn", "shear_corrected_kn", "bending_knm", "torsion_knm")
# A booklet's names, for which the nearest spelling would be another quantity.
_MEANT = {
    "gm": "gm_fluid_m or gm_solid_m",
    "kg": "vcg_m or vcg_fluid_m",
    "km": "kmt_m",
    "kb": "vcb_m",
    "draught": "draught_aft_m, draught_mid_m or draught_fwd_m",
}


def _pairs(points: Any) -> Any:
    if not (isinstance(points, list | tuple) and all(isinstance(p, list | tuple) and len(p) == 2 for p in points)):
        raise ValueError("give pairs of a heel or an x and its value, as in [[10, 0.25], [20, 0.52]]")
    return points


def _by_id(checks: Any, *, family: str = "") -> Any:
    """TOML reads an id without quotes, such as imo.gm, as a table within a table."""
    if not isinstance(checks, dict):
        return checks
    flat: dict[str, Any] = {}
    for key, value in checks.items():
        flat |= _by_id(value, family=f"{family}{key}.") if isinstance(value, dict) else {family + key: value}
    return flat


Pairs = Annotated[tuple[tuple[Number, Number], ...], BeforeValidator(_pairs)]


class Explanation(Record):
    """A wider tolerance for one quantity, at one point of its curve or at all, with the reason for it."""

    quantity: Annotated[str, AnyCase]
    x_m: Number | None = None
    heel_deg: Number | None = None
    tolerance_percent: Positive | None = None
    tolerance: Positive | None = None  # in the quantity's unit
    reason: str

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if (self.tolerance_percent is None) == (self.tolerance is None):
            raise ValueError("give either tolerance_percent or tolerance")
        if not self.reason.strip():
            raise ValueError("the reason is empty. Say why the deviation is acceptable")
        return self

    def covers(self, stated: "Stated") -> bool:
        at = (self.x_m, stated.x_m), (self.heel_deg, stated.heel_deg)
        return self.quantity == stated.quantity.lower() and all(own in (None, other) for own, other in at)


class Stated(NamedTuple):
    """One expected value, as the file has it. The quantity is a key of the result, or a check's id."""

    quantity: str
    value: float
    x_m: float | None = None
    heel_deg: float | None = None
    is_check: bool = False


class _Values(Record):
    gz_m: Pairs = ()
    checks: Annotated[Mapping[str, Number], BeforeValidator(_by_id)] = {}
    explained: tuple[Explanation, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _names_are_ours(cls, table: Any) -> Any:
        for key in table if isinstance(table, dict) else ():
            if meant := _MEANT.get(key.lower().removesuffix("_m")):
                raise ValueError(f"{key} is not a known key. Give {meant}")
        return table

    @property
    def stated(self) -> list[Stated]:
        return [
            *(Stated(name, value) for name in FIGURES if (value := getattr(self, name)) is not None),
            *(Stated("gz_m", value, heel_deg=heel_deg) for heel_deg, value in self.gz_m),
            *(Stated(name, value, x_m=x_m) for name in LOADS for x_m, value in getattr(self, name, ())),
            *(Stated(check_id, value, is_check=True) for check_id, value in self.checks.items()),
        ]


if TYPE_CHECKING:
    Values = _Values
else:
    Values = create_model("Values", __base__=_Values, **dict.fromkeys(FIGURES, (Number | None, None)))


class Damaged(Values):
    """What `loadcomp damage --flood` should give."""

    flood: tuple[str, ...]

    @model_validator(mode="after")
    def _tests_something(self) -> Self:
        if not (self.flood and self.stated):
            raise ValueError("a damage needs the compartments to flood, and at least one value")
        if any(heel_deg not in range(61) for heel_deg, _ in self.gz_m):
            raise ValueError("give a damaged GZ at whole degrees to starboard, from 0 to 60")
        return self


class Expected(Values):
    source: str = ""
    shear_kn: Pairs = ()
    shear_corrected_kn: Pairs = ()
    bending_knm: Pairs = ()
    torsion_knm: Pairs = ()
    damage: tuple[Damaged, ...] = ()


def read_test_condition(path: Path) -> tuple[Condition, Expected]:
    """What would test nothing is refused: a misspelt key, no values, or an explanation of no value."""
    condition = read_condition(path)
    expected = validated(Expected, dict(condition.expected or {}), f"{path}, [expected]")
    if not (expected.stated or expected.damage):
        raise InputError(
            f"{path}: it has no values under [expected], so it tests nothing. Add them, or move the file out."
        )
    for values in (expected, *expected.damage):
        for explanation in values.explained:
            if not any(map(explanation.covers, values.stated)):
                raise InputError(
                    f"{path}, [expected]: the explanation of {explanation.quantity} fits no expected value. Correct "
                    "its quantity, x_m or heel_deg."
                )
    return condition, expected
