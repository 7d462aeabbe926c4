"""Work that takes seconds, done without holding up the keys."""

import asyncio
import threading
from collections.abc import Callable, Coroutine
from concurrent.futures import Future
from contextlib import suppress
from typing import TypeVar

from textual.dom import DOMNode
from textual.worker import Worker

Made = TypeVar("Made")
Progress = Callable[[int, int], None]  # told how many are done, and how many there are

GLANCE_S = 0.05  # between looks at work that another has begun


class _UnwantedError(Exception):
    pass


def begin(owner: DOMNode, work: Callable[[], Coroutine[None, None, None]]) -> Worker[None]:
    """In place of any earlier run of the same work. It is cancelled when its owner leaves the screen."""
    return owner.run_worker(work, group=work.__name__, exclusive=True)


async def in_background(work: Callable[[Progress], Made], tell: Progress = lambda done, total: None) -> Made:
    """If whoever awaits this is cancelled, the work stops when it next reports, and `tell` hears no more."""
    loop, unwanted, outcome = asyncio.get_running_loop(), threading.Event(), Future[Made]()

    def told(done: int, total: int) -> None:
        if not unwanted.is_set():
            tell(done, total)

    def progress(done: int, total: int) -> None:
        if unwanted.is_set():
            raise _UnwantedError
        with suppress(RuntimeError):  # The screen has just closed.
            loop.call_soon_threadsafe(told, done, total)

    def run() -> None:
        if outcome.set_running_or_notify_cancel():
            try:
                outcome.set_result(work(progress))
            except Exception as fault:
                outcome.set_exception(fault)

    threading.Thread(target=run, daemon=True).start()  # Not a pool's thread, which quitting would wait for.
    try:
        return await asyncio.wrap_future(outcome)
    finally:
        unwanted.set()
