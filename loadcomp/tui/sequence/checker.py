"""Keeping a bench verified, in the background."""

import asyncio
from collections.abc import Callable
from functools import partial

from textual.dom import DOMNode
from textual.worker import Worker

from loadcomp.errors import InputError
from loadcomp.loading.sequence import LoadingSequence
from loadcomp.operations.sequences import Verified, verify
from loadcomp.rules import damage
from loadcomp.rules.assessment import QUICK_RULES
from loadcomp.tui.background import GLANCE_S, Progress
from loadcomp.tui.sequence.bench import Bench
from loadcomp.tui.sequence.jobs import in_percent


class Checker:
    """`advanced` is called as `percent` grows, and `found` when the bench has a new result, or never will."""

    def __init__(self, owner: DOMNode, advanced: Callable[[], object], found: Callable[[], object]) -> None:
        self._owner, self._advanced, self._found = owner, advanced, found
        self._worker: Worker[None] | None = None
        self._sequence: LoadingSequence | None = None
        self.percent: int | None = None  # while it runs
        self.refusal = ""

    def follow(self, bench: Bench) -> None:
        """Start again if the steps are not those last taken up."""
        if bench.sequence is not self._sequence:
            self.start(bench)

    def start(self, bench: Bench) -> None:
        self.stop()
        self._sequence, self.refusal = bench.sequence, ""
        if bench.timeline and not (bench.fault or bench.complete):
            self.percent = 0
            self._worker = self._owner.run_worker(partial(self._check, bench, bench.sequence))

    def stop(self) -> None:
        if self._worker:
            self._worker.cancel()
        self._worker = self.percent = None

    async def finished(self, bench: Bench, tell: Progress) -> Verified:
        """With every check made. It waits for the check that is running, and only failing that makes another."""
        while self._sequence is bench.sequence and self.percent is not None:
            tell(self.percent, 100)
            await asyncio.sleep(GLANCE_S)
        if bench.verified and bench.complete:
            return bench.verified
        check = partial(verify, bench.ship, bench.sequence)
        verified = await in_percent(lambda told: check(progress=told), tell)
        bench.take_verified(verified, complete=True)
        self._found()
        return verified

    async def _check(self, bench: Bench, sequence: LoadingSequence) -> None:
        """Damage stability takes seconds, so everything else is shown first."""
        check = partial(verify, bench.ship, sequence)
        try:
            verified = await in_percent(lambda told: check(rules=QUICK_RULES, progress=told), self._tell)
            if damage.required(verified.end.detail.calc).any():  # The start and the steps' ends are in its batch.
                bench.take_verified(verified, complete=False)
                self.percent = 0
                self._found()
                verified = await in_percent(lambda told: check(progress=told), self._tell)
            bench.take_verified(verified, complete=True)
        except InputError as refusal:
            self.refusal = str(refusal)
        self._worker = self.percent = None
        self._found()

    def _tell(self, percent: int, _: int) -> None:
        self.percent = max(percent, self.percent or 0)
        self._advanced()
