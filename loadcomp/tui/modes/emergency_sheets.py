"""The emergency mode's tables: what is flooded, what else acts on her, and what might be pumped."""

import math
from collections.abc import Iterator, Sequence

from textual.app import ComposeResult
from textual.containers import Vertical

from loadcomp.errors import InputError
from loadcomp.files.reading.numbers import parse_number
from loadcomp.flooding.casualty import SOLAS_WIND_PA
from loadcomp.report.words import figure
from loadcomp.rules.detail import Stowed
from loadcomp.ship.compartments import Compartment
from loadcomp.tui import edits
from loadcomp.tui.modes.emergency_pictures import Pictures
from loadcomp.tui.modes.emergency_tabs import EmergencyTab
from loadcomp.tui.tabs.tab import Sheet
from loadcomp.tui.widgets.drawing import Pane
from loadcomp.tui.widgets.status import Key
from loadcomp.tui.widgets.table import Cell, Column, Row

_DRY_OR_NOT = ("dry", "FLOODED")
_SHUT_OR_NOT = ("shut", "OPEN")
_WINDS = {"her high side": None, "port": "port", "starboard": "starboard"}
_FORCES = "wind_pa", "wind_from", "moment_tm"  # the rows above the doors


class EmergencySheet(EmergencyTab, Sheet):
    def compose(self) -> ComposeResult:
        pictures = Pictures(self.emergency, lambda: self.spaces()[self.grid.row] if self.spaces() else None)
        with Vertical(classes="main"):
            yield Pane(pictures.profile, classes="profile follows")
            yield Pane(pictures.plan, classes="plan follows")
            yield self.grid
        with Vertical(classes="side"):
            yield Pane(pictures.section)
            yield Pane(pictures.gz)

    def spaces(self) -> Sequence[Compartment]:
        """One for each row, if its rows are spaces."""
        return ()


def _only(texts: Sequence[str]) -> str:
    if len(texts) > 1:
        raise InputError("Several lines were pasted. Give one figure at a time here.")
    return texts[0].strip()


class Spaces(EmergencySheet):
    label = "Flood"
    _sought = ""

    def spaces(self) -> Sequence[Compartment]:
        ship = self.session.ship
        return [each for each in ship.compartments if ship.geometry and each.id in ship.geometry.plans]

    def table(self) -> tuple[Sequence[Column], Sequence[Row], None]:
        casualty, reached = self.emergency.casualty, {each.id: each for each in self.emergency.situation.now.spaces}
        columns = (
            Column("id", "Space", left=True),
            Column("flooded", "State", 7, left=True),
            Column("permeability", "Permeab."),
            Column("water", "Sea water t"),
            Column("outflow", "Run out t"),
            Column("name", "Name", most=26, left=True),
        )

        def row(space: Compartment) -> Row:
            wet, given = reached.get(space.id), casualty.permeabilities.get(space.id)
            ink, permeability = "bold fail" if wet else "", wet.permeability if wet else given
            return [
                Cell(space.id, ink),
                Cell(_DRY_OR_NOT[bool(wet)], ink or "faint", _DRY_OR_NOT),
                Cell(
                    "" if permeability is None else figure(permeability), "faint" if given is None else "bold", "number"
                ),
                Cell(figure(wet.water_t, 0) if wet else ""),
                Cell(figure(wet.outflow_t, 0) if wet else ""),
                Cell(f"by {wet.through}" if wet and wet.through else space.name, "faint"),
            ]

        return columns, [row(each) for each in self.spaces()], None

    def keys(self) -> Iterator[Key]:
        if self.grid.entry is not None:
            yield from self.entry_keys()
        elif self.grid.rows:
            yield Key("Space", "flood it, or not", self._toggle)
            yield Key("A-Z", "find")
            if self.grid.cell.takes == "number":
                yield Key("0-9", "permeability")
                yield Key("Del", "the usual", lambda: self.enter(self.grid.row, "permeability", [""]), ("delete",))
            else:
                yield Key("Del", "all dry", lambda: self.emergency.change("All dry", breached=()), ("delete",))

    def take_key(self, key: str, character: str | None) -> bool:
        """Typing the start of an id goes to its row."""
        sought, self._sought = self._sought, ""
        typed, grid = (character or "").strip().upper(), self.grid
        if key in ("space", "enter") and sought and grid.refusal:  # It was meant for a space that was not found.
            return True
        if key == "escape" and sought and grid.refusal:
            return grid.finish()
        if not typed or grid.entry is not None or (grid.cell.takes == "number" and not (sought or typed.isalpha())):
            return super().take_key(key, character)
        self._sought = sought = sought + typed
        ids = [each.id.upper() for each in self.spaces()]
        found = [i for i, each in enumerate(ids) if each.startswith(sought)]
        grid.refusal = "" if found else f"She has no space {sought}. Esc, and try again."
        grid.move((ids.index(sought) if sought in ids else found[0]) - grid.row if found else 0, -grid.column)
        return True

    def _toggle(self) -> None:
        self.enter(self.grid.row, "flooded", [""])

    def enter(self, row: int, key: str, texts: Sequence[str]) -> None:
        name, casualty = self.spaces()[row].id, self.emergency.casualty
        if key == "permeability":
            text, given = _only(texts), {k: v for k, v in casualty.permeabilities.items() if k != name}
            if text:
                given[name] = parse_number(text[:-1]) / 100 if text.endswith("%") else parse_number(text)
            self.emergency.change(f"{name}: permeability {text or 'as usual'}", permeabilities=given)
        elif name in casualty.breached:
            self.emergency.change(f"{name} is sound", breached=tuple(k for k in casualty.breached if k != name))
        else:
            self.emergency.change(f"{name} is open to the sea", breached=(*casualty.breached, name))


class Circumstances(EmergencySheet):
    label = "Doors and wind"

    def table(self) -> tuple[Sequence[Column], Sequence[Row], None]:
        casualty = self.emergency.casualty
        wind_from = next(word for word, side in _WINDS.items() if side == casualty.wind_from)
        settings = [
            (
                "Wind pressure, Pa",
                Cell(figure(casualty.wind_pa, 0), "", "number"),
                f"{SOLAS_WIND_PA:g} is about force 6",
            ),
            ("Wind from", Cell(wind_from, "", tuple(_WINDS)), ""),
            ("Heeling moment, t·m", Cell(figure(casualty.moment_tm, 0), "", "number"), "+ to starboard, − to port"),
        ]
        for door in self.session.ship.damage.doors:
            is_open = door.name in casualty.open_doors
            cell = Cell(_SHUT_OR_NOT[is_open], "bold fail" if is_open else "", _SHUT_OR_NOT)
            settings.append((door.name, cell, f"between {' and '.join(door.compartments)}"))
        columns = (
            Column("name", "", 28, left=True),
            Column("value", "", 13, left=True),
            Column("", "", 0, 30, left=True),
        )
        return columns, [[Cell(label), cell, Cell(aside, "faint")] for label, cell, aside in settings], None

    def keys(self) -> Iterator[Key]:
        yield from self.entry_keys()

    def enter(self, row: int, key: str, texts: Sequence[str]) -> None:
        text, emergency = _only(texts), self.emergency
        label = self.grid.rows[row][0].text
        what = f"{label}: {text or 0}"
        if row >= len(_FORCES):
            emergency.change(what, open_doors=tuple(sorted(set(emergency.casualty.open_doors) ^ {label})))
        elif _FORCES[row] == "wind_from":
            emergency.change(what, wind_from=_WINDS[text])
        else:
            emergency.change(what, **{_FORCES[row]: parse_number(text) if text else 0.0})


class Move(EmergencySheet):
    label = "Move ballast"

    def _tanks(self) -> list[Stowed]:
        """Ballast first, and holds only if they have water in them."""
        detail, ids = self.session.result.detail, self.session.ship.compartments.ids
        liquid = detail.calc.loads.liquid[0]
        tanks = (
            line
            for line in detail.stowed
            if liquid[ids.index(line.compartment.id)] and (line.mass_t > 0 or line.compartment.kind != "hold")
        )
        return sorted(tanks, key=lambda line: line.compartment.kind != "ballast")

    def spaces(self) -> Sequence[Compartment]:
        return [line.compartment for line in self._tanks()]

    def table(self) -> tuple[Sequence[Column], Sequence[Row], Row]:
        situation = self.emergency.situation
        flooded, moves_t = {space.id for space in situation.now.spaces}, situation.moves_t
        titles = "Pump in t", "Has t", "Room t"
        columns = [
            Column("id", "Tank", left=True),
            *(Column(title, title, 8) for title in titles),
            Column("name", "Name", most=32, left=True),
        ]
        rows = [
            [
                Cell(name := line.compartment.id),
                Cell(f"{moves_t[name]:+,.0f}" if name in moves_t else "", "bold accent", "number"),
                Cell("flooded", "fail") if name in flooded else Cell(figure(line.mass_t, 0)),
                Cell("" if name in flooded else figure(self._room_t(line), 0), "faint"),
                Cell(line.compartment.name, "faint"),
            ]
            for line in self._tanks()
        ]
        return columns, rows, [Cell("Net"), Cell(f"{sum(moves_t.values()):+z,.0f}"), Cell(), Cell(), Cell()]

    def _room_t(self, line: Stowed) -> float:
        full_m3 = line.compartment.volume_m3 * edits.full_percent(self.session.ship, line.compartment) / 100
        return max(math.floor(full_m3 * line.density_t_m3 - line.mass_t), 0)

    def keys(self) -> Iterator[Key]:
        if self.grid.entry is not None:
            yield from self.entry_keys()
        elif self.grid.rows:
            yield Key("500", "in")
            yield Key("-500", "out")
            yield Key("↑↓", "tank")
            yield Key("Del", "no move", lambda: self.emergency.propose({}, "No move is proposed"), ("delete",))

    def enter(self, row: int, key: str, texts: Sequence[str]) -> None:
        name, text = self.spaces()[row].id, _only(texts)
        tonnes = parse_number(text) if text else 0.0
        self.emergency.propose({**self.emergency.situation.moves_t, name: tonnes}, f"If {name} took {tonnes:+,.0f} t")
