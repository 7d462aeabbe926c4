"""NMEA 0183 XDR sentences from a TCP server. Nothing is ever sent to it."""

import re
import socket
from collections.abc import Iterator, Mapping
from functools import reduce
from operator import xor

from loadcomp.files.gauges import Channel, Source
from loadcomp.operations.monitoring.frames import LostError, Reading

_SENTENCE = re.compile(rb"[$!]([\x20-\x7e]*)\*([0-9A-Fa-f]{2})")
_FIGURE = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)")
# Transducer type and unit, by the unit of a channel. One name may also carry a temperature or a pressure.
_KINDS = {"m": {"DM"}, "m3": {"VM"}, "percent": {"VP", "EP"}, "deg": {"AD"}, "t": {"G"}}
_LONGEST_LINE = 1024
_WAIT_S = 1.0


class NmeaReader:
    """A connection that stays silent for `silent_s` is made afresh: a cable that is pulled closes nothing."""

    def __init__(self, source: Source, channels: Mapping[str, Channel], timeout_s: float, silent_s: float) -> None:
        self._source, self._channels, self._timeout_s, self._silent_s = source, channels, timeout_s, silent_s
        self._socket: socket.socket | None = None
        self._rest, self._heard_s = b"", 0.0
        self.garbled = 0

    def poll(self, now_s: float) -> dict[str, Reading]:
        *lines, rest = re.split(rb"[\r\n]", self._received(now_s))
        self._rest = rest[-_LONGEST_LINE:]
        readings: dict[str, Reading] = {}
        for line in filter(None, lines):
            fields = fields_of(line)
            if fields is None:
                self.garbled += 1
            elif fields[0][2:] == "XDR":
                readings |= {name: Reading(value, now_s) for name, value in self._measured(fields[1:])}
        return readings

    def close(self) -> None:
        if self._socket:
            self._socket.close()
        self._socket, self._rest = None, b""

    def _received(self, now_s: float) -> bytes:
        """What is left of the last line, and what has come since."""
        host, port = self._source.host, self._source.port
        try:
            if self._socket is None:
                self._socket, self._heard_s = socket.create_connection((host, port), self._timeout_s), now_s
                self._socket.settimeout(_WAIT_S)
            if data := self._socket.recv(1 << 16):
                self._heard_s = now_s
                return self._rest + data
            cause = f"{host}, port {port} closed the connection."
        except (OSError, ValueError) as error:
            if self._socket and isinstance(error, TimeoutError) and now_s - self._heard_s <= self._silent_s:
                return self._rest
            cause = f"{'nothing comes from' if self._socket else 'no connection to'} {host}, port {port}."
        raise LostError(cause)

    def _measured(self, fields: list[str]) -> Iterator[tuple[str, float | str]]:
        for kind, text, unit, sender in zip(*(fields[i::4] for i in range(4)), strict=False):
            for name, channel in self._channels.items():
                usual = _KINDS[(channel.reads or name).rpartition("_")[2]]
                meant = kind == channel.type if channel.type else kind + unit in usual
                if meant and sender.strip().casefold() == (channel.name or name).casefold():
                    yield name, float(text) if _FIGURE.fullmatch(text) else f"it sends {text!r} for a figure."


def fields_of(line: bytes) -> list[str] | None:
    """None unless the checksum is there, and right. A tag block before the sentence is passed over."""
    sentence = _SENTENCE.fullmatch(line.rpartition(b"\\")[2].strip())
    if sentence is None or reduce(xor, sentence[1], 0) != int(sentence[2], 16):
        return None
    return sentence[1].decode("ascii").split(",")
