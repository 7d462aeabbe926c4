"""What is known of the gauges at one moment, before any of it is judged."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol


class Reading(NamedTuple):
    value: float | str  # scaled; or why what came is no figure
    at_s: float


@dataclass(frozen=True)
class Frame:
    """Times are seconds since 1970, on a clock that never goes back."""

    at_s: float
    readings: Mapping[str, Reading]  # the latest of each channel
    lost: Mapping[str, str] = field(default_factory=dict)  # why, by source
    garbled: Mapping[str, int] = field(default_factory=dict)  # messages thrown away so far, by source
    manual: Mapping[str, Reading] = field(default_factory=dict)


class Feed(Protocol):
    pause_s: float  # of real time, before the next frame

    def next(self) -> Frame | None:
        """None at the end."""

    def close(self) -> None: ...


class LostError(Exception):
    """A source can't be read. It is then closed, and the next poll tries afresh."""


class Reader(Protocol):
    garbled: int

    def poll(self, now_s: float) -> dict[str, Reading]:
        """What has come, by channel and not yet scaled. It may block for a few seconds. Raises LostError."""

    def close(self) -> None: ...
