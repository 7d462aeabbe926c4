"""What the records of every TOML file have in common."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

# Beyond any ship, and far enough from overflow that no product of two figures is infinite.
_LARGEST = 1e9

Number = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-_LARGEST, le=_LARGEST)]
NonNegative = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=_LARGEST)]
Positive = Annotated[float, Field(strict=True, allow_inf_nan=False, gt=0, le=_LARGEST)]
Fraction = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=1)]
Percent = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=100)]
WaterDensity = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0.98, le=1.05)]

# For a choice of words: Annotated[Literal["sea", "harbour"], AnyCase].
AnyCase = BeforeValidator(lambda word: word.strip().lower() if isinstance(word, str) else word)


class Record(BaseModel):
    """Immutable, with keys in any letter case. An unknown key is refused, never ignored."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """A changed copy, held to the rules of a new one. Pydantic's own would take any key and any figure."""
        own = super().model_copy(deep=deep)
        changes = {key.strip().lower(): value for key, value in (update or {}).items()}
        return self.model_validate({name: getattr(own, name) for name in own.model_fields_set} | changes)

    def _replace(self, **changes: Any) -> Self:
        """The same without validation, for figures that the program has worked out itself."""
        return super().model_copy(update=changes)

    @model_validator(mode="before")
    @classmethod
    def _fold_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        folded = {str(key).strip().lower(): value for key, value in data.items()}
        if len(folded) < len(data):
            raise ValueError("a key is given twice, in different letter case. Keep one")
        return folded
