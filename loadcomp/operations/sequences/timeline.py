"""What is aboard at any moment of a sequence."""

from dataclasses import replace

import numpy as np

from loadcomp.errors import InputError
from loadcomp.loading.condition import EMPTY, Condition, Weight
from loadcomp.loading.contents import holding
from loadcomp.loading.loads import Loads, loads_on_even_keel
from loadcomp.loading.masses import masses_of
from loadcomp.loading.sequence import DENSITY_KEYS, LoadingSequence, Step, WeightChange
from loadcomp.operations.sequences.transfers import ROUNDING_T, Transfer, changed, timed
from loadcomp.rules.check import known
from loadcomp.rules.gauging import loads_of
from loadcomp.ship.model import Ship
from loadcomp.units import Floats, Ints


class StepError(InputError):
    """A step can't be carried out, though those before it can."""

    def __init__(self, message: str, step: int) -> None:
        super().__init__(message)
        self.step = step


class Timeline:
    """Raises InputError, naming the step and the compartment, for a sequence that can't be carried out.

    The arrays are (step, column). The columns are the ship's compartments, then the start's weights.
    """

    def __init__(self, ship: Ship, sequence: LoadingSequence) -> None:
        self.ship, self.sequence = ship, sequence
        self.start = _by_mass(ship, sequence.first_condition())
        self.transfers: list[tuple[Transfer, ...]] = []
        self.ends: list[Condition] = []  # a compartment just emptied still says what it held
        for index in range(len(sequence.steps)):
            try:
                self._add_step(index)
            except InputError as refusal:
                raise StepError(str(refusal), index) from None
        self._stages = loads_of(ship, [self.start, *self.ends])

        stages, weights = self._stages, np.zeros((len(self) + 1, len(self.start.weights)))
        self.had_t = np.hstack([stages.mass_t, stages.items.mass_t[:, : weights.shape[1]]])[:-1]
        self.had_m3 = np.hstack([stages.mass_t / stages.density_t_m3, weights])[:-1]
        # A stow with a centre of its own is lowered as it is dug out. One that is built up is taken at its full height.
        self._lowered_m = np.fmax(masses_of(ship, stages).stow.vcg_m[:-1] - stages.vcg_m[1:], 0.0)
        self.moved_t, self.moved_m3, self.takes_h = np.zeros((3, *self.had_t.shape))
        for index, transfers in enumerate(self.transfers):
            for each in transfers:
                at = index, each.column
                self.moved_t[at], self.moved_m3[at], self.takes_h[at] = each.mass_t, each.volume_m3, each.duration_h
        stated_h = [step.duration_h or 0.0 for step in sequence.steps]
        self.duration_h: Floats = np.maximum(self.takes_h.max(axis=1, initial=0.0), stated_h)
        self.start_h: Floats = np.r_[0.0, np.cumsum(self.duration_h)[:-1]]
        self.total_h = float(self.start_h[-1] + self.duration_h[-1])

    def __len__(self) -> int:
        return len(self.ends)

    def _add_step(self, index: int) -> None:
        step, name = self.sequence.steps[index], self.sequence.step_name(index)
        source = f"{self.sequence.label}, step {repr(step.name) if step.name else index + 1}"
        before = self._cleared(self.ends[-1], index - 1) if self.ends else self.start
        before = before._replace(name=name, source=source, observed=None)
        transfers, after = _stepped(self.ship, before, step)
        try:
            self.transfers.append(timed(self.sequence, step, [each for each in transfers if abs(each.mass_t) > 1e-6]))
        except InputError as refusal:
            raise InputError(f"{source}: {refusal}") from None
        self.ends.append(after)

    def _cleared(self, end: Condition, step: int) -> Condition:
        """A cargo space that the step has emptied says nothing of the next cargo."""
        spaces = {each.name for each in self.transfers[step] if each.in_hold or each.role == "cargo"}
        kept = {
            name: content
            for name, content in end.compartments.items()
            if content.mass_t or name not in spaces or content.free_surface == "max"
        }
        return end._replace(compartments=kept)

    def done(self, steps: Ints, clock_h: Floats) -> Floats:
        """The share of each change that is made, by a clock for each row, or for each row and column."""
        takes_h = self.takes_h[steps]
        clock_h = clock_h[:, None] if clock_h.ndim == 1 else clock_h
        return np.clip(np.divide(clock_h, takes_h, out=np.ones_like(takes_h), where=takes_h > 0), 0.0, 1.0)

    def loads(self, steps: Ints, done: Floats) -> Loads:
        """A row for each of these steps, with that share of each of its changes made."""
        loads, count = self._stages.take(steps + 1), len(self.ship.compartments)
        mass_t = self.had_t[steps] + done * self.moved_t[steps]
        stowed_t = np.where(mass_t[:, :count] > 1e-9, mass_t[:, :count], 0.0)
        volume_m3 = (self.had_m3[steps] + done * self.moved_m3[steps])[:, :count]
        density = np.divide(stowed_t, volume_m3, out=loads.density_t_m3, where=stowed_t > 1e-3)
        vcg_m = loads.vcg_m + self._lowered_m[steps] * np.maximum(1 - done[:, :count], 0.0)
        return self._with_weights(replace(loads, mass_t=stowed_t, density_t_m3=density, vcg_m=vcg_m), mass_t[:, count:])

    def _with_weights(self, loads: Loads, mass_t: Floats) -> Loads:
        """Ice stays as it is. Timber brings water and criteria with it, so each row then needs its own condition."""
        if not any(weight.kind == "timber" for weight in self.start.weights):
            iced_t = loads.items.mass_t[:, len(self.start.weights) :]
            return replace(loads, items=loads.items._replace(mass_t=np.hstack([mass_t, iced_t])))
        own = loads_on_even_keel(self.ship, [_weighing(loads.condition(row), each) for row, each in enumerate(mass_t)])
        return replace(loads, items=own.items, conditions=own.conditions, origin=own.origin)

    def loads_at(self, steps: Ints, clock_h: Floats) -> Loads:
        """As planned, this long after the start of each of these steps."""
        return self.loads(steps, self.done(steps, clock_h))

    def step_at(self, time_h: float) -> int:
        """The moment between two steps is the end of the earlier."""
        return max(int(np.searchsorted(self.start_h, time_h)) - 1, 0)

    def condition_at(self, time_h: float) -> Condition:
        """The ship at a time from the start of the sequence, as a condition like any other."""
        step = self.step_at(time_h)
        loads = self.loads_at(np.array([step]), np.array([time_h - self.start_h[step]]))
        end = _weighing(self.ends[step], loads.items.mass_t[0])
        compartments = dict(end.compartments)
        for each in (each for each in self.transfers[step] if each.column < len(self.ship.compartments)):
            now = {"mass_t": float(loads.mass_t[0, each.column]), "vcg_m": known(loads.vcg_m[0, each.column])}
            density = float(loads.density_t_m3[0, each.column])
            if not np.isclose(density, self._stages.density_t_m3[step + 1, each.column], rtol=1e-9):
                now |= dict.fromkeys(DENSITY_KEYS) | {"density_t_m3": density}
            compartments[each.name] = compartments[each.name]._replace(**now)
        return end._replace(name=f"{self.sequence.name}, at {time_h:.2f} h", compartments=compartments)

    def final(self) -> Condition:
        """The last step's end, under the limits and in the water of the end."""
        sequence, last = self.sequence, self._cleared(self.ends[-1], -1)
        density = sequence.end_water_density_t_m3 or last.water_density_t_m3
        update = {"name": f"{sequence.name}, end", "limits": sequence.end_limits, "water_density_t_m3": density}
        if sequence.end_limits == "sea" and last.limits == "harbour":
            update |= dict.fromkeys(("berth_depth_m", "max_air_draught_m"))
        return last._replace(**update)


def _weighing(condition: Condition, mass_t: Floats) -> Condition:
    pairs = zip(condition.weights, mass_t.tolist(), strict=False)
    return condition._replace(weights=tuple(each._replace(mass_t=t) for each, t in pairs))


def _by_mass(ship: Ship, condition: Condition) -> Condition:
    """The same condition with the ship's own ids, and a mass for each amount."""
    mass_t, compartments = loads_of(ship, [condition]).mass_t[0], {}
    for name, content in condition.compartments.items():
        index = ship.compartments.index(name)
        assert index is not None
        compartments[ship.compartments.ids[index]] = holding(content, mass_t=float(mass_t[index]))
    return condition._replace(compartments=compartments)


def _stepped(ship: Ship, before: Condition, step: Step) -> tuple[list[Transfer], Condition]:
    # An id that the ship lacks, or one given twice, is refused as in any condition.
    loads_of(ship, [Condition(compartments=dict.fromkeys(step.changes, EMPTY), source=before.source)])
    compartments, weights, transfers = dict(before.compartments), list(before.weights), []
    name = ""
    try:
        for name, change in step.changes.items():
            column = ship.compartments.index(name)
            assert column is not None
            compartment = ship.compartments[column]
            held = compartments.get(compartment.id, EMPTY)
            transfer, compartments[compartment.id] = changed(compartment, column, held, change)
            transfers.append(transfer)
        for name, weight_change in step.weights.items():
            transfers.append(_change_weight(weights, name, weight_change, len(ship.compartments)))
    except InputError as refusal:
        raise InputError(f"{before.source}, {name}: {refusal}") from None
    return transfers, before._replace(compartments=compartments, weights=tuple(weights))


def _change_weight(weights: list[Weight], name: str, change: WeightChange, first_column: int) -> Transfer:
    found = [index for index, weight in enumerate(weights) if weight.name == name]
    if len(found) != 1:
        raise InputError(
            f"the start has {len(found)} weights of that name. List it there once, with mass_t = 0 if it comes later."
        )
    weight = weights[found[0]]
    if change.mass_t < 0 and -change.mass_t > weight.mass_t + ROUNDING_T:
        raise InputError(f"{-change.mass_t:,.1f} t can't go, as there is {weight.mass_t:,.1f} t. Take that at most.")
    mass_t = max(change.mass_t, -max(weight.mass_t, 0.0))
    weights[found[0]] = weight._replace(mass_t=weight.mass_t + mass_t)
    duration_h = abs(mass_t) / change.rate_t_h if change.rate_t_h else 0.0
    is_cargo = weight.kind in ("deck-cargo", "timber")
    return Transfer(name, first_column + found[0], "cargo" if is_cargo else "other", mass_t, 0.0, duration_h)
