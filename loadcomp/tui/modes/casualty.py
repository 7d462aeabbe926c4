"""A casualty being worked on. It holds a condition that it never changes, and knows no widgets."""

from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from loadcomp.errors import InputError
from loadcomp.flooding import views
from loadcomp.flooding.casualty import Casualty
from loadcomp.loading.condition import Condition
from loadcomp.operations.damage.flood import Flooded, after_move, flood
from loadcomp.report.damage.flood import Move
from loadcomp.report.damage.views import from_above
from loadcomp.ship.model import Ship
from loadcomp.tui.edits import in_screen_words

_MOST_UNDOS = 30


@dataclass(frozen=True, eq=False)
class Situation:
    now: Flooded
    moves_t: Mapping[str, float]
    after: Flooded | None  # the proposed move

    @property
    def move(self) -> Move | None:
        return None if self.after is None else (self.moves_t, self.after)

    @cached_property
    def profile(self) -> views.View:
        return views.profile(self.now.survival)

    @cached_property
    def plan(self) -> views.View:
        return from_above(views.plan(self.now.survival))

    @cached_property
    def section(self) -> tuple[float, views.View]:
        """Through the largest flooded space."""
        x_m = views.section_places_m(self.now.survival, most=1)[0]
        return x_m, views.section(self.now.survival, x_m)


class Emergency:
    """A change that raises InputError changes nothing. `tell` hears of each one that is made."""

    def __init__(self, ship: Ship, condition: Condition, casualty: Casualty) -> None:
        self.ship, self.condition = ship, condition
        self.situation = Situation(flood(ship, condition, casualty), {}, None)
        self.tell: Callable[[str], None] = lambda what: None
        self._undo: deque[Situation] = deque(maxlen=_MOST_UNDOS)

    @property
    def casualty(self) -> Casualty:
        return self.situation.now.survival.casualty

    def change(self, what: str, **changes: Any) -> None:
        """A proposed move never stands in the way of what has happened to her: it is dropped."""
        now, moves_t = flood(self.ship, self.condition, replace(self.casualty, **changes)), self.situation.moves_t
        try:
            situation = Situation(now, moves_t, after_move(now, moves_t) if moves_t else None)
        except InputError:
            situation, what = Situation(now, {}, None), f"{what}. The proposed move is no longer possible."
        self._take(situation, what)

    def propose(self, moves_t: Mapping[str, float], what: str) -> None:
        now, moves_t = self.situation.now, {tank: tonnes for tank, tonnes in moves_t.items() if tonnes}
        try:
            after = after_move(now, moves_t) if moves_t else None
        except InputError as refusal:
            raise in_screen_words(refusal) from None
        self._take(Situation(now, moves_t, after), what)

    def undo(self) -> None:
        if self._undo:
            self.situation = self._undo.pop()
            self.tell("Undone.")
        else:
            self.tell("There is nothing to undo.")

    def _take(self, situation: Situation, what: str) -> None:
        self._undo.append(self.situation)
        self.situation = situation
        self.tell(what)
