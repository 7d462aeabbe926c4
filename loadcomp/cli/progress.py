"""A progress bar on standard error, if that is a terminal. It leaves no trace."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from loadcomp.cli.output import console

Item = TypeVar("Item")


@contextmanager
def progress(label: str) -> Iterator[Callable[[float, float], None]]:
    """Gives a function to call with the work done and the work in all. The bar shows from the first call."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield lambda done, total: None
        return
    from rich.progress import Progress

    with Progress(console=console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, visible=False)
        yield lambda done, total: bar.update(task, completed=done, total=total, visible=True)


def tracked(label: str, items: Iterable[Item], total: int) -> Iterator[Item]:
    with progress(label) as show:
        show(0, total)
        for done, item in enumerate(items, 1):
            yield item
            show(done, total)
