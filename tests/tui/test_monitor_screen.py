import asyncio
import queue
import time
from contextlib import asynccontextmanager, closing
from dataclasses import replace

from loadcomp.operations.monitoring.monitor import Monitor
from loadcomp.operations.monitoring.simulator import Simulator
from loadcomp.operations.monitoring.state import KINDS
from loadcomp.operations.monitoring.watch import Watch
from loadcomp.tui.monitor import app as screen
from tests.monitoring import POUR
from tests.tui.officer import Officer, in_a_loop

ORDERS = "[bold]Stop[/] the loader first."


class Stepped(Simulator):
    """It gives a frame only when the test allows one. Meanwhile it blocks, as a dead device would."""

    def __init__(self, *arguments, **more):
        super().__init__(*arguments, **more)
        self.allowed = queue.Queue()

    def next(self):
        return super().next() if self.allowed.get() else None


class Watchkeeper(Officer):
    async def waits_for(self, text):
        end_s = time.monotonic() + 60
        while text not in self.sees:
            assert time.monotonic() < end_s and self.app.fault is None, self.sees
            await asyncio.sleep(0.02)
            self.app.look()


@asynccontextmanager
async def on_watch(ship, size=(80, 24), **more):
    with closing(Stepped(ship, POUR, 1e9, **more)) as simulator:
        app = screen.MonitorApp(Watch(Monitor(replace(simulator.job, instructions=ORDERS)), simulator))
        try:
            async with app.run_test(size=size) as pilot:
                yield Watchkeeper(app, pilot), simulator.allowed.put
        finally:
            simulator.allowed.put(False)
            app.finish()
        assert app.fault is None


@in_a_loop
async def test_the_pump_key_brings_a_warning_and_a_bell_until_it_is_acknowledged(box):
    async with on_watch(box, from_h=0.2) as (officer, allow):
        await officer.waits_for("WAITING FOR THE GAUGES")
        await officer.press("p")
        allow(True)
        await officer.waits_for("✔ WITHIN LIMITS")
        assert "SIMULATED" in officer.sees and "Start pumps" in officer.sees
        assert officer.bells == 0
        allow(True)
        await officer.waits_for("Ahead  Bending moment, harbour 100 % in 30 min")
        for _ in range(2):
            allow(True)
        await officer.waits_for("▲ LIMIT AHEAD")
        assert officer.bells >= 1
        await officer.waits_for("Acknowledge")
        await officer.press("a")
        assert "▲ LIMIT AHEAD" in officer.sees and "Acknowledge" not in officer.sees


@in_a_loop
async def test_a_cut_cable_and_a_figure_by_hand(box):
    async with on_watch(box) as (officer, allow):
        allow(True)
        await officer.waits_for("✔ WITHIN LIMITS")
        await officer.press("c", "2", "f1")
        allow(True)
        await officer.waits_for("? INCOMPLETE")  # above the help
        await officer.press("escape")
        assert "simulator   30 s ✖ lost" in officer.sees
        await officer.press("c", "m", "enter")
        await officer.type("99999")
        assert "outside its range" in officer.sees
        await officer.type("2310")
        allow(True)
        await officer.waits_for("MANUAL ×1")
        assert "manual       0 s ✎ MANUAL" in officer.sees


@in_a_loop
async def test_every_view_draws_and_figures_that_stop_coming_are_not_left_green(box, monkeypatch):
    async with on_watch(box, size=(150, 44)) as (officer, allow):
        allow(True)
        await officer.waits_for("✔ WITHIN LIMITS")
        assert ORDERS in officer.sees
        for heading in ("Off plan", "Limit in", "There is no alarm", "transfer instructions", "Pour 1 (1 of 1)"):
            await officer.press("right", "down")
            assert heading in officer.sees
        monkeypatch.setattr(officer.app, "_renewed_s", time.monotonic() - 100)
        await officer.waits_for("? NOT UPDATING")
        assert officer.bells == 1 and "No forecast: the figures are not being renewed" in officer.sees


def test_the_help_and_the_manual_explain_every_alarm(request):
    for page in ("loadcomp/tui/monitor/help.md", "docs/monitor.md"):
        text = (request.config.rootpath / page).read_text(encoding="utf-8")
        assert [kind for kind in KINDS if f"**{kind.replace('-', ' ').upper()}**" not in text] == []


@in_a_loop
async def test_a_window_dragged_small_does_not_end_the_watch(box):
    async with on_watch(box) as (officer, allow):
        allow(True)
        await officer.waits_for("✔ WITHIN LIMITS")
        for size in ((30, 12), (5, 10)):
            await officer.pilot.resize_terminal(*size)
            for view in "12345":
                await officer.press(view)
                assert officer.sees
        await officer.pilot.resize_terminal(80, 24)
        await officer.waits_for("✔ WITHIN LIMITS")
