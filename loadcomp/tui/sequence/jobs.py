"""Verifying and planning tell the share that is done, and the screen counts in whole numbers."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import TypeVar

from textual.app import App

from loadcomp.tui import background

Made = TypeVar("Made")
Progress = Callable[[float], None]


def in_percent(work: Callable[[Progress], Made], tell: background.Progress) -> Awaitable[Made]:
    """In the background. It stops if whoever awaits it is cancelled."""
    return background.in_background(lambda told: work(lambda share: told(round(100 * share), 100)), tell)


def planned(app: App[None], plan: Callable[[Progress], Made], tell: background.Progress) -> Awaitable[Made]:
    """On Windows the solver may print over the screen, so that is painted anew when it ends, even if given up."""
    loop = asyncio.get_running_loop()

    def repaint() -> None:
        if app.is_running:
            app.refresh()

    def work(told: Progress) -> Made:
        try:
            return plan(told)
        finally:
            with suppress(RuntimeError):  # The screen has just closed.
                loop.call_soon_threadsafe(repaint)

    return in_percent(work, tell)
