"""Cargo, ballast and fuel: holds and tanks, set one at a time, in pairs or in groups."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, ClassVar

from loadcomp.files.reading.numbers import parse_number
from loadcomp.report.words import figure
from loadcomp.rules.detail import Stowed
from loadcomp.ship.compartments import KINDS, Compartment
from loadcomp.ship.model import Ship
from loadcomp.tui import edits
from loadcomp.tui.dialogs.form import Field, Form
from loadcomp.tui.pictures.ship import Emphasis
from loadcomp.tui.session import Session
from loadcomp.tui.tabs import stowage
from loadcomp.tui.tabs.loading import LoadingSheet, down_from
from loadcomp.tui.widgets.status import Key
from loadcomp.tui.widgets.table import Cell, Column, Row

Changes = Mapping[str, Mapping[str, Any]]

_MOST_NAMED = 4


class CompartmentSheet(LoadingSheet):
    kinds: ClassVar[tuple[str, ...]]
    help_page = "loading"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._spaces = self._spaces_of(session.ship)
        self._columns = stowage.columns_for({each.kind for each in self._spaces})
        self._twins = [edits.twin_of(each, self._spaces) for each in self._spaces]
        self._in_pairs = False
        self._marked: set[int] = set()
        self.grid.column = self._columns.index(stowage.COLUMNS["mass_t"])

    @classmethod
    def _spaces_of(cls, ship: Ship) -> list[Compartment]:
        return [each for each in ship.compartments if each.kind in cls.kinds and each.capacity is not None]

    @classmethod
    def suits(cls, ship: Ship) -> bool:
        return bool(cls._spaces_of(ship))

    @property
    def _lines(self) -> list[Stowed]:
        return [line for line in self.session.result.detail.stowed if line.compartment.kind in self.kinds]

    def table(self) -> tuple[Sequence[Column], Sequence[Row], Row]:
        session, lines, rows = self.session, self._lines, []
        id_width = max(len(each.id) for each in self._spaces)
        for line in lines:
            cells = stowage.cells_of(
                session.ship, line, edits.content_of(session.condition, line.compartment), id_width
            )
            rows.append([cells.get(column.key, Cell()) for column in self._columns])
        return self._columns, rows, stowage.total_of(lines, self._columns)

    def together(self) -> Collection[int]:
        rows = self._marked or {self.grid.row}
        twins = (self._twins[row] for row in rows) if self._in_pairs else ()
        return sorted(rows | {self._spaces.index(twin) for twin in twins if twin})

    def emphasis(self) -> Emphasis:
        return Emphasis(self.kinds, [self._spaces[row].id for row in self.together()])

    def keys(self) -> Iterator[Key]:
        if self._marked and self.grid.entry is None:
            yield Key("Esc", f"unmark {len(self.together())}", self._unmark, ("escape",), lit=True)
        yield from self.entry_keys()
        if not self.letters_are_keys:
            return
        yield Key("F", "fill", self._fill)
        yield Key("E", "empty", self._empty, ("delete",))
        if any(self._twins):
            yield Key("P", "pairs: ON" if self._in_pairs else "pairs", self._toggle_pairs, lit=self._in_pairs)
        yield Key("G", "group", self._mark_group)
        yield Key("Space", "mark", self._mark_row)
        if stowage.COLUMNS["oil"] in self._columns:
            yield Key("O", "oil at 15 °C", self._ask_oil)

    def enter(self, row: int, key: str, texts: Sequence[str]) -> None:
        lines = self._lines
        typed = down_from(row, texts, len(lines)) if len(texts) > 1 else dict.fromkeys(self.together(), texts[0])
        changes = {self._spaces[i].id: stowage.change_of(lines[i], key, text) for i, text in typed.items()}
        self._apply(changes, f"{stowage.COLUMNS[key].title} {texts[0].strip() or 'taken out'}")

    def _fill(self) -> None:
        chosen = (self._spaces[row] for row in self.together())
        self._apply({each.id: {"fill_percent": edits.full_percent(self.session.ship, each)} for each in chosen})

    def _empty(self) -> None:
        self._apply(self._to_each({"mass_t": 0.0}))

    def _to_each(self, change: Mapping[str, Any]) -> Changes:
        return {self._spaces[row].id: change for row in self.together()}

    def _apply(self, changes: Changes, otherwise: str = "") -> None:
        session = self.session
        try:
            condition = edits.with_contents(session.ship, session.condition, changes)
        except edits.NeedsDensityError as unknown:
            self._ask_density(changes, unknown.spaces)
            return
        ids = list(changes)
        names = ", ".join(ids) if len(ids) <= _MOST_NAMED else f"{ids[0]} and {len(ids) - 1} more"

        def what() -> str:
            before_t, after_t = (
                sum(line.mass_t for line in result.detail.stowed if line.compartment.id in ids)
                for result in (before, session.result)
            )
            masses = f"{figure(before_t, 1)} → {figure(after_t, 1)} t"
            if otherwise and abs(after_t - before_t) < 0.05:
                return f"{names}: {otherwise}"
            heaped = any(condition.compartments[each].vcg_m for each in ids)
            return f"{names}: {masses}" + (". ! The VCG is still the one you gave." if heaped else "")

        before = session.result
        session.change(condition, what)
        self._unmark()

    def _ask_density(self, changes: Changes, unknown: Sequence[Compartment]) -> None:
        """The spaces whose cargo is known keep it."""
        in_holds, ids = unknown[0].kind == "hold", [each.id for each in unknown]
        key, label = ("stowage_factor_m3_t", "Stowage factor, m³/t") if in_holds else ("density_t_m3", "Density, t/m³")
        named = edits.content_of(self.session.condition, unknown[0]).cargo

        def take(answers: Mapping[str, str]) -> None:
            cargo = {key: parse_number(answers[key]), "cargo": answers["cargo"].strip()}
            self._apply({**changes, **{each: {**changes[each], **cargo} for each in ids}})

        fields = [Field(key, label), Field("cargo", "Name of the cargo", named)]
        self.app.push_screen(Form(f"What goes into {', '.join(ids)}?", fields, take))

    def _ask_oil(self) -> None:
        def take(answers: Mapping[str, str]) -> None:
            oil = {key: answers[key] if key == "oil" else parse_number(answers[key]) for key in edits.OIL}
            self._apply(self._to_each(oil), "oil by temperature")

        content = edits.content_of(self.session.condition, self._spaces[self.grid.row])
        labels = "Density at 15 °C, t/m³", "Temperature, °C", "crude, product or lube"
        known = content.density_15_t_m3, content.temperature_c, content.oil or "product"
        fields = [
            Field(*each) for each in zip(edits.OIL, labels, ("" if v is None else str(v) for v in known), strict=True)
        ]
        note = "The density is in vacuum, as on the certificate."
        self.app.push_screen(Form(f"Oil in {', '.join(self._to_each({}))}", fields, take, note=note))

    def _toggle_pairs(self) -> None:
        self._in_pairs = not self._in_pairs
        self.moved()

    def _mark_group(self) -> None:
        """Pressed again, it marks the whole table."""
        group = set(map(self._spaces.index, edits.group_of(self._spaces[self.grid.row], self._spaces)))
        self._marked = set(range(len(self._spaces))) if group <= self._marked else self._marked | group
        self.moved()

    def _mark_row(self) -> None:
        self._marked ^= {self.grid.row}
        self.grid.move(1)

    def _unmark(self) -> None:
        self._marked = set()
        self.moved()


class Cargo(CompartmentSheet):
    label, kinds = "Cargo", ("hold", "cargo")


class Ballast(CompartmentSheet):
    label, kinds = "Ballast", ("ballast",)


class Fuel(CompartmentSheet):
    """And every other tank."""

    label, kinds = "Fuel", tuple(kind for kind in KINDS if kind not in (*Cargo.kinds, *Ballast.kinds))
