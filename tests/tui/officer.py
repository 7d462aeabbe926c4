"""Someone at the screen: presses keys, and reads what is drawn."""

import asyncio
from contextlib import asynccontextmanager
from functools import wraps

from pypdf import PdfReader
from textual import events

from loadcomp.store import Store
from loadcomp.tui.app import Loadcomp
from loadcomp.tui.desk import Desk
from loadcomp.tui.keyboard import at_rest
from loadcomp.tui.session import Session


def text_of(pdf):
    return " ".join(page.extract_text() for page in PdfReader(pdf).pages)


def in_a_loop(test):
    @wraps(test)
    def run(*arguments, **fixtures):
        asyncio.run(test(*arguments, **fixtures))

    return run


class Officer:
    def __init__(self, app, pilot):
        self.app, self.pilot, self.bells = app, pilot, 0
        app.bell = self._hear

    def _hear(self):
        self.bells += 1

    async def press(self, *keys):
        """All at once, as a fast typist or a slow terminal would send them."""
        for key in keys:
            self.app.post_message(events.Key(key, " " if key == "space" else key if len(key) == 1 else None))
        await self.settle()

    async def type(self, text, then="enter"):
        await self.press(*text, *then.split())

    async def command(self, title):
        await self.press("ctrl+p")
        await self.type(title)

    async def go_to(self, label):
        while self.app.main.tab.label != label:
            await self.press("tab")

    async def settle(self):
        """Until every key has been read and has had its effect, or the screen has closed."""
        calm = 0
        while calm < 2 and self.app.is_running and not self.app._exit:
            await at_rest(self.app)
            await self.pilot.pause(0)
            calm = 0 if self.app.unread else calm + 1

    async def waits_for(self, text, within_s=60):
        """For work in the background."""
        async with asyncio.timeout(within_s):
            while text not in self.sees:
                await asyncio.sleep(0.02)
        await self.settle()

    @property
    def sees(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    @property
    def result(self):
        return self.app.session.result

    def mass_t(self, name):
        return next(line.mass_t for line in self.result.detail.stowed if line.compartment.id == name)


@asynccontextmanager
async def at_the_screen(ship=None, condition=None, size=(80, 24)):
    """With no ship, it starts as the bare command does. Leaving the block is a crash: nothing is asked or saved."""
    with Store() as store:
        desk = Desk(store)
        ship = ship or desk.last_ship()
        app = Loadcomp(desk, Session(ship, condition) if condition else ship and desk.open(ship))
        async with app.run_test(size=size) as pilot:
            officer = Officer(app, pilot)
            await officer.settle()
            yield officer
