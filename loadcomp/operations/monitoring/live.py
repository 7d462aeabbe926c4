"""The latest readings of every source. Each is polled by a thread of its own, so a dead one holds up nothing."""

import math
import threading
import time

from loadcomp.files.gauges import Gauges
from loadcomp.operations.monitoring.frames import Frame, LostError, Reader, Reading
from loadcomp.operations.monitoring.nmea import NmeaReader
from loadcomp.operations.monitoring.watched_file import FileReader

TIMEOUT_S = 5.0
_FIRST_READINGS_S = 10.0
_LONGEST_REST_S = 1.0


class Sources:
    def __init__(self, gauges: Gauges) -> None:
        self._gauges, self._lock = gauges, threading.Lock()
        self.readers = {name: _reader(gauges, name) for name in gauges.sources}
        self._readings: dict[str, Reading] = {}
        self._lost: dict[str, str] = {}

    def poll(self, source: str, now_s: float) -> bool:
        """Whether it could be reached. One that was lost stays so until a reading comes."""
        try:
            readings = self.readers[source].poll(now_s)
        except Exception as loss:  # Whatever a device makes a library raise must not end its thread.
            self.readers[source].close()
            with self._lock:
                self._lost[source] = str(loss) if isinstance(loss, LostError) else f"it can't be read ({loss})."
            return False
        with self._lock:
            if readings:
                self._lost.pop(source, None)
            for name, reading in readings.items():
                self._readings[name] = reading._replace(value=self._scaled(name, reading.value))
        return True

    def frame(self, now_s: float) -> Frame:
        with self._lock:
            garbled = {name: reader.garbled for name, reader in self.readers.items() if reader.garbled}
            return Frame(now_s, dict(self._readings), dict(self._lost), garbled)

    def _scaled(self, name: str, value: float | str) -> float | str:
        if isinstance(value, str):
            return value
        channel = self._gauges.channels[name]
        figure = value * channel.scale + channel.offset
        return round(figure, 6) if math.isfinite(figure) else "what it sends is not a number."


def _reader(gauges: Gauges, name: str) -> Reader:
    source, channels = gauges.sources[name], gauges.of_source(name)
    if source.kind == "csv":
        return FileReader(source, channels)
    if source.kind == "nmea":
        return NmeaReader(source, channels, TIMEOUT_S, gauges.stale_after_s)
    from loadcomp.operations.monitoring.modbus import ModbusReader

    return ModbusReader(source, channels, TIMEOUT_S)


class LiveFeed:
    def __init__(self, gauges: Gauges) -> None:
        self.pause_s = gauges.update_s
        self._gauges, self._sources, self._closed = gauges, Sources(gauges), threading.Event()
        # The ship's clocks are put back at sea. That must not make an old reading young.
        self._epoch_s = time.time() - time.monotonic()
        self._patient_until_s = self._now_s() + min(_FIRST_READINGS_S, gauges.stale_after_s)
        for name in gauges.sources:
            threading.Thread(target=self._follow, args=(name,), name=f"gauges {name}", daemon=True).start()

    def next(self) -> Frame:
        """The first waits a little for every gauge to be heard."""
        while self._now_s() < self._patient_until_s and self._awaited() and not self._closed.wait(0.05):
            pass
        return self._sources.frame(self._now_s())

    def close(self) -> None:
        self._closed.set()

    def _now_s(self) -> float:
        return round(self._epoch_s + time.monotonic(), 2)

    def _awaited(self) -> bool:
        frame, channels = self._sources.frame(0.0), self._gauges.channels.items()
        return any(each.source not in ("", *frame.lost) and name not in frame.readings for name, each in channels)

    def _follow(self, name: str) -> None:
        streams = self._gauges.sources[name].kind == "nmea"  # Left unread, a stream's old figures would look new.
        try:
            while not self._closed.is_set():
                reached = self._sources.poll(name, self._now_s())
                self._closed.wait(0.01 if streams and reached else min(self.pause_s, _LONGEST_REST_S))
        finally:
            self._sources.readers[name].close()
