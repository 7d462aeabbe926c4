"""Weights: stores, containers, deck cargo and the constant."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, get_args

from loadcomp.files.reading.numbers import parse_number
from loadcomp.loading.condition import Weight
from loadcomp.report.words import conventions, figure, shown
from loadcomp.tui import edits
from loadcomp.tui.dialogs.form import Field, Form
from loadcomp.tui.pictures.ship import Emphasis
from loadcomp.tui.tabs.loading import LoadingSheet, down_from
from loadcomp.tui.widgets.status import Key
from loadcomp.tui.widgets.table import Cell, Column, Row

_COLUMNS = (
    Column("name", "Weight", 20, left=True),
    Column("mass_t", "Mass t", 8),
    Column("lcg_m", "LCG m", 6),
    Column("tcg_m", "TCG m", 6),
    Column("vcg_m", "VCG m", 6),
    Column("x_aft_m", "Aft end"),
    Column("x_fwd_m", "Fwd end"),
    Column("kind", "Kind", left=True),
    Column("fsm_tm", "FSM t·m"),
    Column("z_bottom_m", "Base m"),
    Column("z_top_m", "Top m"),
    Column("deck", "On deck", left=True),
    Column("footprint_m2", "Area m²"),
)
_ASKED = {
    "name": "Name",
    "mass_t": "Mass, t",
    "x_aft_m": "Aft end, m or #frame",
    "x_fwd_m": "Forward end, m or #frame",
    "vcg_m": "VCG, m above the baseline",
    "tcg_m": "TCG, m (blank: 0)",
    "lcg_m": "LCG, m (blank: midway)",
}
_KINDS = get_args(Weight.model_fields["kind"].annotation)
_NO_DECK = "none"


class Weights(LoadingSheet):
    label, help_page = "Weights", "weights"
    when_empty = "No weights yet. N adds stores, containers, deck cargo or the constant."

    @property
    def _weights(self) -> list[Weight]:
        return list(self.session.condition.weights)

    def table(self) -> tuple[Sequence[Column], Sequence[Row], Row]:
        """Ice and absorbed water follow the condition's own weights, and can't be edited."""
        allowances = self.session.result.detail.allowances
        rows = [[self._cell(weight, column.key) for column in _COLUMNS] for weight in self._weights]
        rows += [[Cell(self._cell(each, column.key).text, "faint") for column in _COLUMNS] for each in allowances]
        mass_t = sum(weight.mass_t for weight in (*self._weights, *allowances))
        return _COLUMNS, rows, [Cell("Total"), Cell(figure(mass_t, 1)), *[Cell()] * (len(_COLUMNS) - 2)]

    def _cell(self, weight: Weight, key: str) -> Cell:
        ship, value = self.session.ship, getattr(weight, key)
        if key == "name":
            return Cell(value, "", "text")
        if key == "kind":
            return Cell(value, "", _KINDS)
        if key == "deck":
            decks = dict.fromkeys((_NO_DECK, *(deck.name for deck in ship.particulars.decks), value or _NO_DECK))
            return Cell(value or _NO_DECK, "" if value else "faint", tuple(decks))
        return Cell("" if value is None else shown(ship, key, value, 2 if key.endswith("_m") else 1), "", "number")

    def emphasis(self) -> Emphasis:
        return Emphasis(weights=[self.grid.row])

    def keys(self) -> Iterator[Key]:
        yield from self.entry_keys()
        if self.grid.entry is not None:
            return
        yield Key("N" if self.letters_are_keys else "Ins", "new weight", self._ask, ("insert",))
        if self.grid.row < len(self._weights):
            yield Key("Del", "remove it", self._remove, ("delete",))
            if self.letters_are_keys:
                yield Key("C", "copy it", self._copy)

    def enter(self, row: int, key: str, texts: Sequence[str]) -> None:
        weights = self._weights
        title = next(column.title for column in _COLUMNS if column.key == key)
        what = f"{weights[row].name}: {title} {self._cell(weights[row], key).text or 'none'} → {texts[0] or 'none'}"
        for i, text in down_from(row, texts, len(weights)).items():
            weights[i] = edits.changed_weight(weights[i], key, self._value(key, text, weights[i].mass_t))
        self._set(weights, what)

    def _value(self, key: str, text: str, mass_t: float = 0.0) -> Any:
        text = text.strip()
        if key == "deck":
            return None if text == _NO_DECK else text
        if key in ("name", "kind") or not text:
            return text or None
        if key == "mass_t":
            return round(mass_t + parse_number(text[1:]), 6) if text.startswith("+") else parse_number(text)
        return edits.position_m(self.session.ship, key, text)

    def _ask(self) -> None:
        def take(answers: Mapping[str, str]) -> None:
            keys = {key: self._value(key, text) for key, text in answers.items()}
            if keys["lcg_m"] is None and None not in (keys["x_aft_m"], keys["x_fwd_m"]):
                keys["lcg_m"] = (keys["x_aft_m"] + keys["x_fwd_m"]) / 2
            self._insert(edits.weight_from(keys), len(self._weights))

        fields = [Field(key, label) for key, label in _ASKED.items()]
        self.app.push_screen(Form("New weight", fields, take, note=f"{conventions(self.session.ship)}."))

    def _copy(self) -> None:
        self._insert(self._weights[self.grid.row], self.grid.row + 1)

    def _insert(self, weight: Weight, row: int) -> None:
        weights = self._weights
        self._set([*weights[:row], weight, *weights[row:]], f"Added {weight.name}, {figure(weight.mass_t, 1)} t")
        self.grid.move(row - self.grid.row)

    def _remove(self) -> None:
        weights = self._weights
        gone = weights.pop(self.grid.row)
        self._set(weights, f"Removed {gone.name}, {figure(gone.mass_t, 1)} t")

    def _set(self, weights: Sequence[Weight], what: str) -> None:
        self.session.change(edits.with_weights(self.session.condition, weights), what)
