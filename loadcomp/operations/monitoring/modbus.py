"""Modbus TCP. The only requests made are "read holding registers" and "read input registers"."""

import logging
from collections.abc import Iterable, Mapping

from pymodbus.client import ModbusTcpClient
from pymodbus.exceptions import ModbusException

from loadcomp.files.gauges import Channel, Source, words_of
from loadcomp.operations.monitoring.frames import LostError, Reading

MOST_REGISTERS = 125  # in one answer (Modbus application protocol 1.1b3, 6.3)

# What goes wrong becomes an alarm. The library must not also print it over the screen.
logging.getLogger("pymodbus").addHandler(logging.NullHandler())


class ModbusReader:
    garbled = 0

    def __init__(self, source: Source, channels: Mapping[str, Channel], timeout_s: float) -> None:
        assert source.port and source.encoding
        self._source, self._words = source, words_of(source)
        self._type = ModbusTcpClient.DATATYPE[source.encoding.upper()]
        self._client = ModbusTcpClient(source.host, port=source.port, timeout=timeout_s, retries=0)
        self._names = {each.address: name for name, each in channels.items() if each.address is not None}
        self._beat: list[int] | None = None

    def poll(self, now_s: float) -> dict[str, Reading]:
        try:
            if not self._client.connect():  # type: ignore[no-untyped-call]
                raise LostError(f"no connection to {self._source.host}, port {self._source.port}.")
            if not self._beating():
                return {}
            values = {name: value for run in _runs(self._names, self._words) for name, value in self._values(run)}
        except (ModbusException, OSError, ValueError):
            raise LostError(f"no answer from {self._source.host}, port {self._source.port}.") from None
        return {name: Reading(value, now_s) for name, value in values.items()}

    def close(self) -> None:
        self._beat = None  # It may have frozen since it was last seen.
        self._client.close()  # type: ignore[no-untyped-call]

    def _beating(self) -> bool:
        """Whether the heartbeat has changed. The first sight of it proves nothing."""
        if self._source.heartbeat is None:
            return True
        beat = self._read(self._source.heartbeat, 1)
        if isinstance(beat, str):
            raise LostError(f"its heartbeat can't be read: {beat}")
        before, self._beat = self._beat, beat
        return before not in (None, beat)

    def _values(self, run: list[int]) -> Iterable[tuple[str, float | str]]:
        words = self._read(run[0], len(run) * self._words)
        for address in run:
            if isinstance(words, str):
                yield self._names[address], words
                continue
            own = words[address - run[0] :][: self._words]
            value = self._client.convert_from_registers(own, self._type, self._source.word_order)
            assert isinstance(value, int | float)
            yield self._names[address], float(value)

    def _read(self, address: int, count: int) -> list[int] | str:
        client = self._client
        read = client.read_input_registers if self._source.registers == "input" else client.read_holding_registers
        answer = read(address, count=count, device_id=self._source.unit)
        if answer.isError():
            return f"the device refuses registers {address} to {address + count - 1} (code {answer.exception_code})."
        words = list(answer.registers)
        return words if len(words) == count else "the device sent too few or too many registers."


def _runs(addresses: Iterable[int], words: int) -> list[list[int]]:
    """Neighbours are read together. A gap is never read, as a device may refuse it."""
    runs: list[list[int]] = []
    for address in sorted(addresses):
        if runs and address == runs[-1][-1] + words and (len(runs[-1]) + 1) * words <= MOST_REGISTERS:
            runs[-1].append(address)
        else:
            runs.append([address])
    return runs
