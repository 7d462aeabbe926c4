"""The log of readings: a line of JSON for the job, then one for each frame. It holds all that a replay needs."""

import json
import os
from collections.abc import Generator
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, ValidationError

from loadcomp.errors import InputError
from loadcomp.files.condition import condition_text, parse_condition
from loadcomp.files.gauges import gauges_from
from loadcomp.files.reading.validation import validated
from loadcomp.files.saving import file_name
from loadcomp.files.sequence import parse_sequence, sequence_text
from loadcomp.home import user_folder
from loadcomp.operations.monitoring.frames import Frame, Reading
from loadcomp.operations.monitoring.monitor import Job
from loadcomp.schema import Record
from loadcomp.ship.model import Ship
from loadcomp.version import __version__

_LONGEST_LINE = 4_000_000
_LONGEST_PAUSE_S = 2.0

Time = Annotated[float, Field(ge=0, le=1e10)]
Logged = tuple[Annotated[float, Field(allow_inf_nan=False)] | str, Annotated[float, Field(allow_inf_nan=False)]]


class _Head(Record):
    format: Literal[1]
    version: str
    ship: str
    fingerprint: str
    simulated: bool
    gauges: dict[str, Any]
    condition: str
    sequence: str | None
    instructions: str


class _Line(Record):
    """A reading is its figure and its age in seconds."""

    at_s: Time
    readings: dict[str, Logged]
    lost: dict[str, str]
    garbled: dict[str, int]
    manual: dict[str, Logged]


def new_log_path(job: Job) -> Path:
    words = f"{job.ship.name[:40]} {'simulated' * job.simulated} {datetime.now(UTC):%Y-%m-%d %H%M%S} {os.getpid()}"
    return user_folder() / "readings" / file_name(words, ".jsonl")


class Recorder:
    """A frame is on the disk when `add` returns. An older log is never written over."""

    def __init__(self, path: Path, job: Job) -> None:
        self.path, self._torn = path, False
        head = _Head(
            format=1,
            version=__version__,
            ship=job.ship.name,
            fingerprint=job.ship.fingerprint,
            simulated=job.simulated,
            gauges=job.gauges.model_dump(exclude_unset=True),
            condition=condition_text(job.condition),
            sequence=sequence_text(job.sequence) if job.sequence else None,
            instructions=job.instructions,
        )
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._write("xb", head.model_dump())
        except OSError as error:
            raise InputError(f"{path}: the log can't be begun ({error.strerror}). Give another with --log.") from None

    def add(self, frame: Frame) -> None:
        """Raises OSError."""
        aged = {
            key: {name: (value, round(frame.at_s - at_s, 2)) for name, (value, at_s) in readings.items()}
            for key, readings in (("readings", frame.readings), ("manual", frame.manual))
        }
        self._write("r+b", vars(frame) | aged)

    def _write(self, mode: str, record: dict[str, Any]) -> None:
        line = "\n" * self._torn + json.dumps(record, separators=(",", ":")) + "\n"
        self._torn = True
        with self.path.open(mode) as file:
            file.seek(0, os.SEEK_END)
            file.write(line.encode("ascii"))
            file.flush()
            os.fsync(file.fileno())
        self._torn = False


class Replay:
    """A line that a power cut or a full disk has spoilt is passed over, and counted in `spoilt`."""

    def __init__(self, path: Path, ship: Ship, speed: float) -> None:
        self.pause_s, self.spoilt, self._speed = 0.0, 0, speed
        self._lines = _lines(path)
        self.job, self.other_ship_data = _job(next(self._lines, ""), str(path), ship)
        self._coming = self._frame(0.0)
        if self._coming is None:
            raise InputError(f"{path}: this log holds no readings. Choose another.")

    def next(self) -> Frame | None:
        if (frame := self._coming) is not None:
            self._coming = self._frame(frame.at_s)
            self.pause_s = min(((self._coming or frame).at_s - frame.at_s) / self._speed, _LONGEST_PAUSE_S)
        return frame

    def close(self) -> None:
        self._lines.close()

    def _frame(self, after_s: float) -> Frame | None:
        for text in filter(str.strip, self._lines):
            try:
                line = _Line.model_validate_json(text)
            except ValidationError:
                line = None
            if line is None or line.at_s < after_s:
                self.spoilt += 1
                continue
            readings, manual = (
                {name: Reading(value, round(line.at_s - age_s, 2)) for name, (value, age_s) in each.items()}
                for each in (line.readings, line.manual)
            )
            return Frame(line.at_s, readings, line.lost, line.garbled, manual)
        return None


def _lines(path: Path) -> Generator[str, None, None]:
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        while line := file.readline(_LONGEST_LINE):
            yield line


def _job(first_line: str, source: str, ship: Ship) -> tuple[Job, bool]:
    try:
        data = json.loads(first_line)
    except (ValueError, RecursionError):
        data = None
    if not (isinstance(data, dict) and "gauges" in data):
        raise InputError(f"{source}: this is not a log of readings as the monitor wrote it. Give its .jsonl file.")
    head = validated(_Head, data, source)
    if head.ship != ship.name:
        raise InputError(f"{source}: these are the readings of {head.ship}, not of {ship.name}. Name that ship.")
    sequence = parse_sequence(head.sequence, source) if head.sequence else None
    gauges, condition = gauges_from(head.gauges, source, ship), parse_condition(head.condition, source)
    job = Job(ship, gauges, condition, sequence, head.instructions, head.simulated)
    return job, head.fingerprint != ship.fingerprint
