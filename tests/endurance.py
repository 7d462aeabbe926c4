"""python -m tests.endurance [MINUTES]: scripted use of the screen, watching memory and response time.

Response is given as a multiple of a fixed sum done in the same moment, so other work on the machine cancels out.
Objects grow for the first few tours: Textual keeps the drawn lines of up to 1,024 closed widgets, in the cache of
`StylesCache.get_inner_outer`.
"""

import asyncio
import gc
import os
import random
import statistics
import sys
import tempfile
import time
from pathlib import Path

import loadcomp
from loadcomp.operations.lookup import find_condition
from tests.tui.officer import at_the_screen

ROUNDS_TO_A_TOUR = 5


async def a_round(officer, chance):
    """Edits a hold until a limit is exceeded, looks round, and undoes it. Returns each edit's processor time."""
    times_s = []
    await officer.go_to("Cargo")
    for mass_t in (chance.randrange(15_000, 17_700), chance.randrange(24_000, 30_000)):
        await officer.press("home")
        start_s = time.process_time()
        await officer.type(str(mass_t))
        times_s.append(time.process_time() - start_s)
    assert officer.result.verdict == "fail"
    await officer.press("f4", "f4", "f10", "enter", "escape", "f1", "escape", "ctrl+z", "ctrl+z", "ctrl+z", "f2")
    if len(officer.app.screen_stack) > 2:
        await officer.type("Endurance")
    assert not officer.app.session.unsaved and officer.result.verdict == "pass"  # or the tour has no margins to see
    return times_s


async def a_tour(officer):
    """Visits every other screen, with the work that it does in the background, and opens the condition afresh."""
    await officer.press("f7", "down", "space", *["tab"] * 3)
    assert " flooded" in officer.sees.splitlines()[1]
    await officer.press("tab", "tab", "ctrl+z", "escape", "ctrl+d")
    await officer.waits_for("Damage cases, the worst first", within_s=600)
    await officer.press("enter", "escape", "f8", "tab", "tab")
    await officer.waits_for("KG may rise")
    await officer.press("escape", "f9", "f9")
    await officer.waits_for("TESTS PASSED", within_s=600)
    await officer.press("tab", "tab")
    await officer.waits_for("Known answers")
    await officer.press("escape")
    await officer.command("sequence: open")
    await officer.type("fails")
    await officer.waits_for("SEQUENCE: LIMIT EXCEEDED")
    await officer.press("w", "right", "f10", "escape", "tab", "f6")
    await officer.waits_for("PLAN")
    await officer.press("escape", "f3", *"Endurance", "enter")
    assert officer.app.screen is officer.app.main and officer.app.session.revision.name == "Endurance"


def live_objects():
    gc.collect()
    return len(gc.get_objects())


def _fixed_sum_s():
    start_s = time.process_time()
    sorted(str(i * i) for i in range(30_000))
    return time.process_time() - start_s


def _memory_mb():
    return int(Path("/proc/self/statm").read_text(encoding="ascii").split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20


async def endure(minutes):
    ship, chance, rounds = loadcomp.load_ship("bulk-carrier"), random.Random(1), 0
    async with at_the_screen(ship, find_condition(ship, "ore-departure"), size=(160, 50)) as officer:
        start_s = time.monotonic()
        for part in range(1, 13):
            responses = []
            while not responses or time.monotonic() < start_s + part * 5 * minutes:
                responses += [each_s / _fixed_sum_s() for each_s in await a_round(officer, chance)]
                if rounds % ROUNDS_TO_A_TOUR == 0:
                    await a_tour(officer)
                rounds += 1
                await asyncio.sleep(4)
            print(
                f"{(time.monotonic() - start_s) / 60:4.0f} min, {rounds:4} rounds: {_memory_mb():.1f} MB, "
                f"{live_objects():,} objects, response {statistics.median(responses):.1f}",
                flush=True,
            )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["LOADCOMP_HOME"] = home
        asyncio.run(endure(float(sys.argv[1]) if sys.argv[1:] else 60))
