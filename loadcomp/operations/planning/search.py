"""The search for one loading: solve the linear model, work the answer out for real, and linearise again there."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from loadcomp.loading.loads import Loads
from loadcomp.loading.masses import NOMINALLY_FULL
from loadcomp.operations.planning.aims import Aims
from loadcomp.operations.planning.gauges import AIM, faults, stress_percent
from loadcomp.operations.planning.linear import Linear, linearise
from loadcomp.operations.planning.model import BEYOND_AIM, BEYOND_LIMIT, Model
from loadcomp.operations.planning.plans import Progress
from loadcomp.operations.planning.spaces import Space
from loadcomp.ship.model import Ship
from loadcomp.units import Floats

_NUDGE = 0.002  # of a space's capacity
_MOST_ROUNDS, _FREE_ROUNDS = 14, 3
_TRIFLES = 0.02, 0.005  # of a space's capacity


@dataclass(frozen=True, eq=False)
class Search:
    ship: Ship
    loads: Loads  # one row; the spaces' masses are replaced
    spaces: Sequence[Space]
    aims: Aims
    costs: Callable[[Model], None]  # adds what the planner wants least of
    stress_cost_t: float = 0.0  # for each per cent
    slack_cost: float = 0.001  # of the displacement, for each space that is made slack

    def run(self, guess_t: Floats, progress: Progress) -> Floats:
        """Masses that meet every limit and aim or, failing that, the nearest that were found."""
        mass_t, linear = self._start(guess_t)
        best_t, best_excess = guess_t, np.inf
        for count in range(_MOST_ROUNDS):
            progress(1 - 0.7**count)
            if (next_t := self._round(count, linear, mass_t)) is None:
                break
            next_t, linear = self._afloat(mass_t, next_t)
            moved_t, mass_t = np.abs(next_t - mass_t).sum(), next_t
            if (excess := self._excess(linear)) <= best_excess:
                best_t, best_excess = mass_t, excess
            settled = moved_t < (2e-3 if excess == 0 else 1e-5) * self._full_t.sum()
            if settled or (best_excess == 0 and count >= _FREE_ROUNDS):
                break
        return best_t

    def without_trifles(self, mass_t: Floats) -> Floats:
        """Nobody starts a pump for the last millimetre of trim. Such moves are left out, if she does without them."""
        had_t = np.array([space.had_t for space in self.spaces])
        slack = (mass_t > 0) & (mass_t < NOMINALLY_FULL * self._full_t)
        for share in _TRIFLES:
            tidy_t = np.where(slack & (np.abs(mass_t - had_t) < share * self._full_t), had_t, mass_t)
            if np.array_equal(tidy_t, mass_t) or self._excess(self._linearised(tidy_t)) == 0:
                return tidy_t
        return mass_t

    def _start(self, guess_t: Floats) -> tuple[Floats, Linear]:
        """Beyond her tables there is no slope to follow, so it then begins with the spaces empty, or half full."""
        for mass_t in (guess_t, 0 * guess_t, self._full_t / 2):
            if (linear := self._linearised(mass_t)).afloat:
                break
        return mass_t, linear

    def _round(self, count: int, linear: Linear, at_t: Floats) -> Floats | None:
        if not linear.afloat:
            return None
        # Steps that are ever shorter and dearer keep it from swinging between two answers.
        reach_t = self._full_t * 0.6 ** max(count - _FREE_ROUNDS, 0) + 1.0
        model = Model(linear, self.spaces, self._nudges_t(at_t), reach_t)
        model.programme.distance((model.mass_t, np.eye(len(at_t))), at_t, 0.01 * count**2)
        self.costs(model)
        return model.solve(self.aims, self.stress_cost_t, self.slack_cost)

    @cached_property
    def _full_t(self) -> Floats:
        return np.array([space.full_t for space in self.spaces])

    def _nudges_t(self, mass_t: Floats) -> Floats:
        return np.where(mass_t > self._full_t / 2, -_NUDGE, _NUDGE) * self._full_t

    def _linearised(self, mass_t: Floats) -> Linear:
        table_t = np.tile(self.loads.mass_t, (len(mass_t) + 1, 1))
        nudges_t = np.vstack([0 * mass_t, np.diag(self._nudges_t(mass_t))])
        table_t[:, [space.column for space in self.spaces]] = mass_t + nudges_t
        return linearise(self.ship, self.loads.with_masses(table_t), self.aims)

    def _afloat(self, from_t: Floats, to_t: Floats) -> tuple[Floats, Linear]:
        """A step that leaves her tables altogether is halved."""
        for _ in range(4):
            if (linear := self._linearised(to_t)).afloat:
                return to_t, linear
            to_t = (from_t + to_t) / 2
        return from_t, self._linearised(from_t)

    def _excess(self, linear: Linear) -> float:
        """0 only if the real calculation meets every limit and aim."""
        found = linear.assessment
        over = np.nan_to_num(found.used_percent[faults(found)[:, 0], 0], nan=200.0) - 100
        excess = BEYOND_LIMIT * np.clip(over, 0.01, 1000.0).sum()
        if missed := self.aims.missed(found.calc, float(stress_percent(found)[0])):
            off = np.maximum(linear.percent[np.char.startswith(linear.ids, AIM)] - 100, 0.0)
            excess += BEYOND_AIM * (len(missed) + off.sum())
        return float(excess)
