"""One channel through time: whether its reading can be believed, and how fast it changes."""

from collections import deque
from dataclasses import dataclass
from typing import Literal

import numpy as np

from loadcomp.errors import InputError
from loadcomp.files.gauges import Gauges
from loadcomp.loading import contents
from loadcomp.loading.condition import Content
from loadcomp.loading.sequence import DENSITY_KEYS
from loadcomp.operations.monitoring.frames import Frame, Reading
from loadcomp.ship.model import Ship
from loadcomp.units import Floats

Standing = Literal["good", "manual", "lost", "stale", "missing", "impossible"]

# A gauge may read this share of its range beyond empty or full, or jump by it, and still be believed.
NOISE_SHARE = 0.005
_UNITS = {"m": "m", "m3": "m³", "percent": "%", "t": "t", "deg": "°"}
_LEAST_FOR_SCATTER = 6
# Readings give a rate once they span this share of its time. Before that a ripple would pass for a pump.
_FIRST_SHARE = 0.15


@dataclass(frozen=True)
class Figure:
    """A channel as it is shown. While it is in doubt, its last good value and rate are still used."""

    channel: str
    source: str
    status: Standing
    reason: str
    reads: str
    value: float | None
    age_s: float | None
    mass_t: float | None = None
    rate_t_h: float | None = None  # None until there are readings enough
    planned_t: float | None = None
    calculated: float | None = None  # of a draught or the heel

    @property
    def believed(self) -> bool:
        return self.status in ("good", "manual")

    @property
    def unit(self) -> str:
        return _UNITS[self.reads.rpartition("_")[2]]


class Gauge:
    def __init__(self, ship: Ship, gauges: Gauges, name: str) -> None:
        self.name, self.channel, self.column = name, gauges.channels[name], ship.compartments.index(name)
        self.reads = self.channel.reads or name
        self._ship, self._gauges = ship, gauges
        self.content: Content | None = None  # by the last figure that was believed
        self.rate_t_h: float | None = None
        self._value: float | None = None
        self._at_s, self._by_hand = 0.0, False
        self._astray: tuple[float, float] | None = None  # its latest mass and time, since it jumped
        self._history: deque[tuple[float, float]] = deque()

    def read(self, frame: Frame, stowed: Content) -> Figure:
        """`stowed` says what the compartment holds, apart from how much."""
        status, reason = self._judged(frame, stowed)
        source = "manual" if self.name in frame.manual or not self.channel.source else self.channel.source
        age_s = None if self._value is None else round(max(frame.at_s - self._at_s, 0.0), 2)
        return Figure(self.name, source, status, reason, self.reads, self._value, age_s)

    def possible(self, value: float, stowed: Content) -> float:
        """The figure, within its range. Raises InputError if it can't be so."""
        least, most = self._range(stowed)
        noise = NOISE_SHARE * (most - least)
        if not least - noise <= value <= most + noise:
            raise InputError(f"{value:g} is outside its range, {least:g} to {most:g}.")
        value = min(max(value, least), most)
        if self.column is not None:
            self._mass_t(stowed, value)
        return value

    def note(self, mass_t: float) -> None:
        """The mass that the last reading gave, at her trim and heel."""
        history = self._history
        if history and history[-1][0] >= self._at_s:
            history.pop()
        history.append((self._at_s, mass_t))
        while len(history) > 2 and history[0][0] < self._at_s - 60 * self._gauges.rate_over_min:
            history.popleft()
        if self._at_s - history[0][0] < _FIRST_SHARE * 60 * self._gauges.rate_over_min:
            self.rate_t_h = None
        else:
            self.rate_t_h = _rate_t_h(np.array(history)) if any(t != mass_t for _, t in history) else 0.0

    def _judged(self, frame: Frame, stowed: Content) -> tuple[Standing, str]:
        by_hand, source = self.name in frame.manual, self.channel.source
        reading = (frame.manual if by_hand else frame.readings).get(self.name)
        if not by_hand and source in frame.lost:
            return "lost", frame.lost[source]
        garbled = f" {count:,} garbled sentences were thrown away." if (count := frame.garbled.get(source)) else ""
        if reading is None:
            return "missing", f"nothing has come from {source}.{garbled}" if source else "enter its figure by hand."
        try:
            self._believe(reading, by_hand, stowed)
        except InputError as refusal:
            return "impossible", str(refusal)
        age_s = frame.at_s - reading.at_s
        if not by_hand:
            fresh = age_s <= self._gauges.stale_after_s
            return ("good", "") if fresh else ("stale", f"nothing new from {source} for {age_s:,.0f} s.{garbled}")
        if age_s > 60 * self._gauges.manual_for_min:
            return "stale", f"it was entered by hand {age_s / 60:,.0f} min ago. Enter it again."
        return "manual", ""

    def _believe(self, reading: Reading, by_hand: bool, stowed: Content) -> None:
        if isinstance(reading.value, str):
            raise InputError(reading.value)
        value = self.possible(reading.value, stowed)
        if by_hand != self._by_hand:
            self._history.clear()  # The step between tape and gauge is no flow.
        elif not by_hand:
            self._refuse_jump(value, reading.at_s, stowed)
        self._value, self._at_s, self._by_hand, self._astray = value, reading.at_s, by_hand, None
        self.content = None if self.column is None else self._content(stowed, value)

    def _refuse_jump(self, value: float, at_s: float, stowed: Content) -> None:
        """Waiting does not make a jump true: the gauge must come back, or jump again to a possible figure."""
        if self._value is None or (most_t_h := self.channel.most_rate_t_h) is None:
            return
        now_t, good_t, *ends_t = (self._mass_t(stowed, x) for x in (value, self._value, *self._range(stowed)))

        def follows(from_t: float, from_s: float) -> bool:
            return abs(now_t - from_t) <= most_t_h * (at_s - from_s) / 3600 + NOISE_SHARE * max(ends_t)

        still_astray = self._astray is not None and follows(*self._astray) and not follows(good_t, at_s)
        if still_astray or not follows(good_t, self._at_s):
            self._astray = now_t, at_s
            raise InputError(f"it has jumped by {now_t - good_t:+,.0f} t, which no pump could do.")

    def _content(self, stowed: Content, value: float) -> Content:
        content = contents.holding(stowed, **{self.reads: value})
        if self.channel.density_t_m3:
            return content._replace(**dict.fromkeys(DENSITY_KEYS) | {"density_t_m3": self.channel.density_t_m3})
        return content

    def _mass_t(self, stowed: Content, value: float) -> float:
        assert self.column is not None
        return contents.mass_and_density(self._ship.compartments[self.column], self._content(stowed, value))[0]

    def _range(self, stowed: Content) -> tuple[float, float]:
        if self.column is None:
            return (-45.0, 45.0) if self.name == "heel_deg" else (0.1, 1.2 * self._ship.particulars.depth_m)
        space = self._ship.compartments[self.column]
        assert space.capacity is not None
        levels_m = space.capacity.level_m
        if space.soundings is not None:
            ends_m = float(space.soundings.sounding_m[0]), float(space.soundings.sounding_m[-1])
        else:
            ends_m = min(float(levels_m[0]), 0.0), max(float(levels_m[-1]), space.ullage_at_m(0.0))
        density_t_m3 = contents.density_t_m3(space, self._content(stowed, 0.0)) or 1.0
        return {
            "sounding_m": ends_m,
            "ullage_m": (space.ullage_at_m(ends_m[1]), space.ullage_at_m(ends_m[0])),
            "volume_m3": (0.0, space.volume_m3),
            "fill_percent": (0.0, 100.0),
            "mass_t": (0.0, space.volume_m3 * density_t_m3),
        }[self.reads]


def _rate_t_h(history: Floats) -> float:
    """The slope of the straight line that best fits the rows of time and mass."""
    time_s, mass_t = (history - history.mean(axis=0)).T
    rate_t_s = time_s @ mass_t / (time_s @ time_s)
    if len(history) >= _LEAST_FOR_SCATTER:
        error_t_s = np.std(mass_t - rate_t_s * time_s, ddof=2) / np.sqrt(time_s @ time_s)
        if abs(rate_t_s) < 2 * error_t_s:  # The surface is moving, but the tank is not filling.
            return 0.0
    return round(3600 * float(rate_t_s), 3) + 0.0
