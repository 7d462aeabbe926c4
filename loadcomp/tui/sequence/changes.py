"""The changes of one step, edited in place."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any, get_args

from loadcomp.errors import InputError
from loadcomp.loading.condition import Grain
from loadcomp.loading.sequence import Change, WeightChange
from loadcomp.operations.sequences.transfers import Transfer
from loadcomp.operations.sequences.verification import clock
from loadcomp.report.words import figure
from loadcomp.ship.compartments import Compartment
from loadcomp.tui.edits import full_percent
from loadcomp.tui.sequence import edits, forms
from loadcomp.tui.sequence.page import TablePage
from loadcomp.tui.widgets.status import Key
from loadcomp.tui.widgets.table import Cell, Column, Row

_COLUMNS = (
    Column("mass_t", "In +, out − t", 9),
    Column("to_fill_percent", "To %", 5),
    Column("rate_t_h", "Rate t/h"),
    Column("takes", "Takes"),
    Column("density_t_m3", "t/m³", 5),
    Column("stowage_factor_m3_t", "m³/t", 5),
    Column("cargo", "Cargo", 6, 16, left=True),
    Column("grain", "Grain", left=True),
)
_NO_GRAIN = "no"


class Changes(TablePage):
    when_empty = "This step is a pause. N adds a hold or tank to it."

    @property
    def _changes(self) -> dict[str, Change | WeightChange]:
        step = self.bench.sequence.steps[self.bench.step]
        return {**step.changes, **step.weights}

    def space(self, row: int) -> Compartment | None:
        spaces, names = self.bench.ship.compartments, list(self.bench.sequence.steps[self.bench.step].changes)
        index = spaces.index(names[row]) if row < len(names) else None
        return None if index is None else spaces[index]

    def table(self) -> tuple[Sequence[Column], Sequence[Row]]:
        first = Column("name", self.bench.sequence.step_name(self.bench.step), 6, 18, left=True)
        return [first, *_COLUMNS], [self._row(i, *each) for i, each in enumerate(self._changes.items())]

    def _row(self, row: int, name: str, change: Change | WeightChange) -> Row:
        """What was given is bold; what follows from it is not."""
        space, transfer = self.space(row), self._transfer(name)
        follows = self._following(space, transfer) if transfer else {}

        def cell(key: str, decimals: int) -> Cell:
            if key not in type(change).model_fields:
                return Cell()
            given = getattr(change, key)
            value = follows.get(key) if given is None else given
            return Cell(
                "" if value is None else figure(value, decimals), "faint" if given is None else "bold", "number"
            )

        cargo = grain = Cell()
        if isinstance(change, Change) and space and space.kind in edits.CARGO_SPACES:
            cargo = Cell(change.cargo or (transfer.cargo if transfer else ""), "" if change.cargo else "faint", "text")
            if space.kind == "hold":
                grain = self._grain(space, change)
        return [
            Cell(name, "", "text" if space else None),
            *(cell("mass_t", 1), cell("to_fill_percent", 1), cell("rate_t_h", 0)),
            Cell(clock(transfer.duration_h) if transfer else "", "faint"),
            *(cell("density_t_m3", 3), cell("stowage_factor_m3_t", 3), cargo, grain),
        ]

    def _grain(self, space: Compartment, change: Change) -> Cell:
        """As it is checked at the end of the step. What is grain as the step begins stays grain."""
        held, left = (self.bench.before(self.bench.step + i).compartments.get(space.id) for i in (0, 1))
        choices = get_args(Grain) if held and held.mass_t and held.grain else (_NO_GRAIN, *get_args(Grain))
        return Cell(change.grain or (left and left.grain) or _NO_GRAIN, "", choices)

    def _transfer(self, name: str) -> Transfer | None:
        return next((each for each in self.bench.transfers if each.name.casefold() == name.strip().casefold()), None)

    def _following(self, space: Compartment | None, transfer: Transfer) -> dict[str, float]:
        follows = {"mass_t": transfer.mass_t, "rate_t_h": transfer.rate_t_h}
        if space and self.bench.timeline:
            after_m3 = self.bench.timeline.had_m3[self.bench.step, transfer.column] + transfer.volume_m3
            density = transfer.mass_t / transfer.volume_m3
            follows |= {"to_fill_percent": 100 * after_m3 / space.volume_m3, "density_t_m3": density}
            if transfer.in_hold:
                follows["stowage_factor_m3_t"] = 1 / density
        return follows

    def keys(self) -> Iterator[Key]:
        tab, letters = self.tab, self.tab.letters_are_keys
        yield from tab.entry_keys()
        if tab.grid.entry is not None:
            return
        yield Key("Esc", "all steps", tab.back, ("escape",))
        yield Key("N" if letters else "Ins", "add", partial(forms.new_change, tab), ("insert",))
        if self._changes:
            yield Key("Del", "remove", self._remove, ("delete",))
        if letters and (space := self.space(tab.grid.row)):
            full = f"{full_percent(self.bench.ship, space)}%"
            yield Key("F", "fill", partial(self.enter, tab.grid.row, "mass_t", [full]))
            yield Key("E", "empty", partial(self.enter, tab.grid.row, "mass_t", ["0%"]))
        if letters:
            yield Key("R", "name, hours", partial(forms.describe_step, tab))

    def enter(self, row: int, key: str, texts: Sequence[str]) -> None:
        changes = list(self._changes.items())
        if row + len(texts) > len(changes):
            raise InputError(f"{len(texts)} figures were pasted, but from here there are {len(changes) - row} rows.")
        grid = self.tab.grid
        was = next(cell.text for column, cell in zip(grid.columns, grid.rows[row], strict=True) if column.key == key)
        what = f"{changes[row][0]}: {was or 'none'} → {texts[0] or 'none'}"
        for i, text in enumerate(texts, start=row):
            name, change = changes[i]
            if key == "name":
                changes[i] = self._other_space(text, [each for each, _ in changes if each != name]), change
            else:
                changes[i] = name, edits.amended(name, change, _keys(key, text))
        self._set(dict(changes), what, strict=True)

    def _other_space(self, text: str, taken: Sequence[str]) -> str:
        spaces = edits.spaces_named(self.bench.ship, text)
        if len(spaces) != 1 or spaces[0].id.casefold() in map(str.casefold, taken):
            raise InputError("Give one hold or tank, which is not in this step already.")
        return spaces[0].id

    def _remove(self) -> None:
        changes = self._changes
        name = list(changes)[self.tab.grid.row]
        del changes[name]
        if not (changes or self.bench.sequence.steps[self.bench.step].duration_h):
            raise InputError("That is all that the step does. To remove the step, press Esc and then Delete.")
        self._set(changes, f"Removed {name}")

    def _set(self, changes: Mapping[str, Change | WeightChange], what: str, *, strict: bool = False) -> None:
        sequence, at = self.bench.sequence, self.bench.step
        step = edits.with_changes(sequence.steps[at], changes)
        self.tab.change(edits.with_steps(sequence, at, 1, [step]), f"{sequence.step_name(at)}, {what}", strict=strict)


def _keys(key: str, text: str) -> Mapping[str, Any]:
    if key in ("mass_t", "to_fill_percent"):
        return edits.amount(text if key == "mass_t" or not text.strip() else f"{text.strip().removesuffix('%')}%")
    if key in ("cargo", "grain"):
        return {key: None if (key, text) == ("grain", _NO_GRAIN) else text.strip()}
    return {key: edits.number(text)}
