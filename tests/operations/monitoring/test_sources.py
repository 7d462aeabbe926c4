"""Each protocol, against a server or a file of the test's own."""

import os
import socket
import struct
import time
from contextlib import closing

import pytest

from loadcomp.operations.monitoring.frames import Reading
from loadcomp.operations.monitoring.live import LiveFeed, Sources
from loadcomp.operations.monitoring.nmea import fields_of
from loadcomp.operations.monitoring.server import LOOPBACK, Server
from tests.monitoring import eventually, gauges_of

LEVELS = {"WB3P": {"reads": "sounding_m"}, "WB3S": {"reads": "sounding_m"}}


def values(sources):
    return {name: reading.value for name, reading in sources.frame(0).readings.items()}


@pytest.fixture
def server():
    with closing(Server(10)) as server:
        yield server


@pytest.fixture
def opened(box):
    made = []

    def open_sources(source, channels, **settings):
        made.append(Sources(gauges_of(box, source, channels, **settings)))
        return made[-1]

    yield open_sources
    for sources in made:
        sources.readers["deck"].close()


def modbus(port, **keys):
    return {"kind": "modbus", "host": LOOPBACK, "port": port, "encoding": "uint16", **keys}


@pytest.mark.parametrize(
    ("keys", "registers", "sent"),
    [
        ({"encoding": "uint16"}, [0xFFFE], 65534),
        ({"encoding": "int16", "registers": "input"}, [0xFFFE], -2),
        ({"encoding": "uint32"}, [1, 2], 65538),
        ({"encoding": "int32", "word_order": "little"}, [0xFFFE, 0xFFFF], -2),
        ({"encoding": "float32"}, [0x3FC0, 0], 1.5),
        ({"encoding": "float32", "word_order": "little"}, [0, 0x3FC0], 1.5),
    ],
)
def test_modbus_encodings_with_scale_and_offset(opened, server, keys, registers, sent):
    server.registers = [0, 0, 0, *registers]
    channel = {"reads": "sounding_m", "address": 3, "scale": 0.001, "offset": 0.1}
    sources = opened(modbus(server.port, **keys), {"WB3P": channel})
    sources.poll("deck", 0)
    assert values(sources) == {"WB3P": pytest.approx(sent / 1000 + 0.1)}


def test_a_register_that_is_refused_or_is_no_number_spoils_only_its_own_channel(opened, server):
    server.registers = [0x3FC0, 0, 0x7FC0, 0]
    at = {"WB1P": 0, "WB2P": 2, "WB3P": 500}
    channels = {name: {"reads": "sounding_m", "address": address} for name, address in at.items()}
    sources = opened(modbus(server.port, encoding="float32"), channels)
    sources.poll("deck", 0)
    assert values(sources) == {
        "WB1P": 1.5,
        "WB2P": "what it sends is not a number.",
        "WB3P": "the device refuses registers 500 to 501 (code 2).",
    }


def test_a_device_that_answers_without_a_heartbeat_gives_nothing_new(opened, server):
    sources = opened(modbus(server.port, heartbeat=0), {"WB3P": {"reads": "fill_percent", "address": 1}})
    for now_s, beat in enumerate([7, 8, 8, 8]):
        server.registers = [beat, 40]
        sources.poll("deck", now_s)
    assert sources.frame(3).readings == {"WB3P": Reading(40, 1)}


def test_a_heartbeat_from_before_a_loss_proves_nothing(opened, server):
    sources = opened(modbus(server.port, heartbeat=0), {"WB3P": {"reads": "fill_percent", "address": 1}})
    for now_s, (beat, cut) in enumerate([(7, False), (8, False), (9, True), (9, False), (9, False)]):
        server.registers, server.cut = [beat, 40], cut
        sources.poll("deck", now_s)
    assert (sources.frame(4).readings, list(sources.frame(4).lost)) == ({"WB3P": Reading(40, 1)}, ["deck"])


def test_a_reader_that_fails_unexpectedly_is_lost_and_tried_again(opened, server, monkeypatch):
    sources = opened(modbus(server.port), {"WB3P": {"reads": "fill_percent", "address": 1}})
    with monkeypatch.context() as patched:
        patched.setattr(sources.readers["deck"], "poll", lambda now_s: struct.unpack(">H", b""))
        assert not sources.poll("deck", 0)
    assert "requires a buffer" in sources.frame(0).lost["deck"]
    assert sources.poll("deck", 1) and not sources.frame(1).lost


@pytest.fixture
def listener():
    with socket.create_server((LOOPBACK, 0)) as listener:
        listener.settimeout(60)
        yield listener


def test_all_that_is_sent_to_a_modbus_device_is_a_request_to_read(box, listener):
    """Answered by hand, from the protocol's own layout."""
    channels = {name: keys | {"address": 10 + i} for i, (name, keys) in enumerate(LEVELS.items())}
    gauges = gauges_of(box, modbus(listener.getsockname()[1], unit=9), channels, update_s=0.1)
    with closing(LiveFeed(gauges)) as feed, listener.accept()[0] as line:
        for _ in range(3):
            request = line.recv(100)
            assert request[2:] == struct.pack(">HHBBHH", 0, 6, 9, 3, 10, 2)
            line.sendall(request[:4] + struct.pack(">HBBBHH", 7, 9, 3, 4, 1, 0))
        assert {name: each.value for name, each in feed.next().readings.items()} == {"WB3P": 1, "WB3S": 0}


def test_a_live_feed_reconnects_by_itself(box, server):
    gauges = gauges_of(box, modbus(server.port), {"WB3P": {"reads": "fill_percent", "address": 0}}, update_s=0.1)
    with closing(LiveFeed(gauges)) as feed:
        eventually(lambda: feed.next().readings)
        server.cut = True
        assert "no answer" in eventually(lambda: feed.next().lost)["deck"]
        server.registers, server.cut = [55], False
        eventually(lambda: not feed.next().lost and feed.next().readings["WB3P"].value == 55)


def sentence(body):
    checksum = 0
    for character in body:
        checksum ^= ord(character)
    return f"${body}*{checksum:02X}\r\n".encode()


def test_nmea_checksums():
    published = b"$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47"  # the usual example
    assert fields_of(published)[:2] == ["GPGGA", "123519"]
    assert fields_of(b"\\s:r3669961,c:1120959341*78\\" + published) == fields_of(published)
    assert fields_of(published[:-3]) is None
    for i in range(len(published)):
        assert fields_of(published[:i] + bytes([published[i] ^ 1]) + published[i + 1 :]) is None


def nmea(opened, listener, channels):
    sources = opened({"kind": "nmea", "host": LOOPBACK, "port": listener.getsockname()[1]}, channels)
    sources.poll("deck", 0)
    return sources, listener.accept()[0]


def test_nmea_over_tcp(opened, listener):
    channels = LEVELS | {"WB1P": {"reads": "volume_m3", "name": "Tank 1"}, "WB2P": {"reads": "sounding_m"}}
    sources, line = nmea(opened, listener, channels)
    both = sentence("IIXDR,D,0.25,M,WB3P,C,18.5,C,WB3P,V,120.5,M,TANK 1")
    with line:
        line.sendall(b"\xff\x00noise\r\n" + both[:14])
        eventually(lambda: sources.poll("deck", 1) and sources.frame(1).garbled)
        assert values(sources) == {}
        spoilt = sentence("IIXDR,D,0.75,M,WB3S").replace(b"0.75", b"0.15")
        line.sendall(both[14:] + spoilt + sentence("GPZDA,120000,01,01,2030,,") + sentence("IIXDR,D,,M,WB2P"))
        eventually(lambda: sources.poll("deck", 2) and "WB2P" in values(sources))
        assert values(sources) == {"WB3P": 0.25, "WB1P": 120.5, "WB2P": "it sends '' for a figure."}
        assert sources.frame(2).garbled == {"deck": 2}
        sources.readers["deck"].close()
        assert line.recv(1) == b""  # Nothing was ever sent.


def test_an_nmea_line_that_falls_silent_or_closes_is_made_afresh(opened, listener):
    sources, silent = nmea(opened, listener, LEVELS)
    with silent:
        assert not sources.poll("deck", 31)
    assert "nothing comes" in sources.frame(31).lost["deck"]
    sources.poll("deck", 32)
    with listener.accept()[0] as line:
        line.sendall(sentence("IIXDR,D,0.5,M,WB3P"))
        eventually(lambda: sources.poll("deck", 33) and not sources.frame(33).lost)
    eventually(lambda: not sources.poll("deck", 34))
    assert "closed the connection" in sources.frame(34).lost["deck"]


def rewrite(path, content, age_s=0.0):
    path.write_bytes(content)
    os.utime(path, (time.time() - age_s,) * 2)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_csv_file_cut_anywhere_never_gives_a_wrong_figure(opened, tmp_path, encoding):
    path, whole = tmp_path / "levels.csv", "name,value\r\nWB3P,0.125\r\nWB3S,0.875\r\n".encode(encoding)
    sources = opened({"kind": "csv", "path": str(path)}, LEVELS)
    seen = set()
    for size in range(len(whole) + 1):
        rewrite(path, whole[:size])
        sources.poll("deck", size)
        seen |= values(sources).items()
    assert seen == {("WB3P", 0.125), ("WB3S", 0.875)}
    assert sources.frame(0).lost == {}


def test_a_csv_figure_is_as_old_as_the_last_file_that_held_it_whole(opened, tmp_path):
    path = tmp_path / "levels.csv"
    sources = opened({"kind": "csv", "path": str(path)}, LEVELS)
    rewrite(path, b"name,value\nWB3P,0.1\nWB3S,0.2\n", age_s=3600)
    for now_s in (10_000, 10_500):
        sources.poll("deck", now_s)
        assert sources.frame(now_s).readings["WB3P"].at_s == pytest.approx(6400, abs=60)
    rewrite(path, b"name,value\nWB3P,0.3\nWB3S,0.", age_s=1800)  # by a computer whose clock is slow
    sources.poll("deck", 10_501)
    readings = sources.frame(10_501).readings
    assert (readings["WB3P"], readings["WB3S"]) == ((0.3, 10_500), (0.2, pytest.approx(6400, abs=60)))

    path.unlink()
    assert [sources.poll("deck", 10_502) for _ in range(3)] == [True, True, False]
