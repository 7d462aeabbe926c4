"""One condition being worked on: its result, and the way back through its edits. It knows no widgets."""

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from loadcomp.errors import InputError
from loadcomp.flooding.casualty import Casualty
from loadcomp.loading.condition import Condition
from loadcomp.rules.result import Result
from loadcomp.ship.model import Ship
from loadcomp.store import Revision
from loadcomp.tui.damage_run import DamageRun, needs_damage, quick_check, run_damage
from loadcomp.tui.edits import in_screen_words

MOST_UNDOS = 500


class Step(NamedTuple):
    condition: Condition
    what: str


class Session:
    """`condition` is in the standard axes, under the ship's own ids, and `result` is always its result.

    `revision` is the stored one that the work began from. `source` is the file or example, if it is not stored.

    Damage stability takes seconds, and `result` waits for it. The screen clears `waits`: then, while `working`,
    `result` has it as not checked, until a run for the present figures is given to `take_damage`.
    """

    def __init__(self, ship: Ship, condition: Condition, revision: Revision | None = None, source: str = "") -> None:
        quick_check(ship, condition)  # A refusal names the condition's file.
        self.ship, self.revision, self.source = ship, revision, source
        self.condition = self._tidied(condition)
        self.waits, self.read_only = True, False
        self.progress = 0, 0  # of the damage cases
        self.casualty = Casualty(())  # as the emergency mode was left
        self._run: DamageRun | None = None
        self._result = self.checked(self.condition)
        self.previous: Result | None = None
        self.last_change = ""
        self.watchers: list[Callable[[], None]] = []
        self._kept: Condition | None = self.condition
        self._undo: deque[Step] = deque(maxlen=MOST_UNDOS)
        self._redo: deque[Step] = deque()

    @property
    def result(self) -> Result:
        if self.waits and self.working:
            self.take_damage(run_damage(self.ship, self.condition))
        return self._result

    @property
    def damage(self) -> DamageRun | None:
        """Her damage cases, if they have been run for the present figures."""
        return self._run_for(self.condition)

    @property
    def working(self) -> bool:
        return self.damage is None and needs_damage(self._result)

    def take_damage(self, run: DamageRun) -> None:
        """A run for other figures is dropped."""
        if run.is_for(self.condition):
            self._run = run
            self._result = self.checked(self.condition)

    def checked(self, condition: Condition) -> Result:
        """At once: with damage stability only if it has been run for this loading."""
        return quick_check(self.ship, condition, self._run_for(condition))

    def _run_for(self, condition: Condition) -> DamageRun | None:
        return self._run if self._run and self._run.is_for(condition) else None

    @property
    def unsaved(self) -> bool:
        return self.condition != self._kept

    @property
    def signed_off(self) -> bool:
        """Another version may have passed what this one fails."""
        stands = not self.unsaved and self.revision is not None and self.revision.is_signed_off(self.ship.fingerprint)
        return stands and (self.result.verdict == "pass" or (self.working and self.result.verdict != "fail"))

    def change(self, condition: Condition, what: str | Callable[[], str]) -> None:
        """Take an edited condition, as one step of undo. Raises InputError, and then nothing has changed.

        `what` says what was done. A function is called once the new result is there.
        """
        before = self.condition
        if (condition := self._tidied(condition)) != before:
            if self.read_only:
                raise InputError("A test condition is read-only. F2 saves a copy that can be edited.")
            self._take(condition)
            what = what if isinstance(what, str) else what()
            self._undo.append(Step(before, what))
            self._redo.clear()
            self._tell(what)

    def undo(self) -> bool:
        return self._step(self._undo, self._redo, "Undone")

    def redo(self) -> bool:
        return self._step(self._redo, self._undo, "Redone")

    def stored_as(self, revision: Revision, what: str) -> None:
        self.revision, self.read_only = revision, False
        self._kept = self.condition = self.condition._replace(name=revision.name)
        self._result = self.checked(self.condition)
        self._tell(what)

    def mark_unsaved(self) -> None:
        """For work that is kept nowhere, such as a recovered draft."""
        self._kept = None

    def _step(self, source: deque[Step], target: deque[Step], word: str) -> bool:
        if not source:
            return False
        condition, what = source.pop()
        target.append(Step(self.condition, what))
        self._take(condition)
        self._tell(f"{word}: {what}")
        return True

    def _take(self, condition: Condition) -> None:
        condition = condition._replace(name=self.condition.name)
        try:
            result = self.checked(condition)
        except InputError as refusal:
            raise in_screen_words(InputError(str(refusal).removeprefix(f"{condition.label}, "))) from None
        self.previous, self._result, self.condition = self._result, result, condition

    def _tell(self, what: str) -> None:
        self.last_change = what
        for watcher in self.watchers:
            watcher()

    def _tidied(self, condition: Condition) -> Condition:
        ids = {each.casefold(): each for each in self.ship.compartments.ids}
        contents = {ids.get(key.strip().casefold(), key): each for key, each in condition.compartments.items()}
        update = {"compartments": contents, "source": "", "expected": None}
        return condition.in_axes("standard", self.ship.axes)._replace(**update)
