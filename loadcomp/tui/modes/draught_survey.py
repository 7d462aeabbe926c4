"""The draught survey form. Its readings are kept for the ship, as the final survey may be days after the first."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from loadcomp.errors import InputError
from loadcomp.files.draught_survey import Readings
from loadcomp.operations import library
from loadcomp.operations.draught_survey import Survey, survey
from loadcomp.report.aids.draught_survey import survey_blocks, survey_document
from loadcomp.report.paper.blocks import Block, Document, Paragraph
from loadcomp.report.words import figure
from loadcomp.store import Store
from loadcomp.tui import edits
from loadcomp.tui.dialogs.choose import Choice, Choose
from loadcomp.tui.modes.mode import ReadSheet, with_typed
from loadcomp.tui.session import Session
from loadcomp.tui.widgets.status import Key
from loadcomp.tui.widgets.table import Cell, Column, Row

if TYPE_CHECKING:
    from loadcomp.tui.app import Loadcomp

_Form = dict[str, Any]
_Forms = dict[str, _Form]

_SURVEYS = "Initial", "Final"
_DRAUGHTS = {
    f"{end}_{side}_m": f"{end.capitalize()} {short}"
    for end in ("fwd", "mid", "aft")
    for side, short in (("port", "port"), ("starboard", "stbd"))
}
# The label and the decimals.
_FIGURES = {key: (label, 3) for key, label in _DRAUGHTS.items()} | {
    "water": ("Dock t/m³", 4),
    "more": ("Also less t", 1),
}
_TANKS = "screen", "stored"
_TANKS_ROW = len(_FIGURES)
_MORE = "other weights"
_SAME_TANKS = "Both surveys deduct the same tanks, so any ballast moved counts as cargo. Choose under “Tanks as”."


class SurveyTab(ReadSheet):
    """A form's "tanks" and "revision" name the stored condition whose tanks are deducted; else it is the screen's.

    The revision is kept because the officer goes on loading, and saving, under the same name.
    """

    label, help_page = "Draught survey", "draughts"

    app: "Loadcomp"

    def __init__(self, session: Session, store: Store) -> None:
        super().__init__(session)
        self._store, self._setting = store, f"screen.survey.{session.ship.name}"
        kept = store.settings.get(self._setting)
        self._forms: _Forms = {name: dict(kept.get(name, {})) if isinstance(kept, dict) else {} for name in _SURVEYS}
        self._earlier: list[_Forms] = []

    def table(self) -> tuple[Sequence[Column], Sequence[Row], None]:
        forms = self._forms.values()
        rows = [
            [Cell(label), *(Cell(figure(form[key], decimals) if key in form else "", "", "number") for form in forms)]
            for key, (label, decimals) in _FIGURES.items()
        ]
        rows.append([Cell("Tanks as"), *(Cell(_TANKS["tanks" in form], "", _TANKS) for form in forms)])
        return [Column("", "Draughts m", 11, left=True), *(Column(name, name, 7) for name in _SURVEYS)], rows, None

    def keys(self) -> Iterator[Key]:
        if self.grid.row == _TANKS_ROW:
            yield Key("Enter", "the condition whose tanks are deducted")
        else:
            yield from self.entry_keys()
        if self.grid.entry is None:
            if self.grid.row != _TANKS_ROW:
                yield Key("Del", "clear", lambda: self.enter(self.grid.row, self._which, [""]), ("delete",))
            yield Key("^N", "new survey", self._begin_again, ("ctrl+n",))
            yield Key("^Z", "undo", self._undo, ("ctrl+z",))

    @property
    def _which(self) -> str:
        return _SURVEYS[self.grid.column - 1]

    def enter(self, row: int, key: str, texts: Sequence[str]) -> None:
        if row == _TANKS_ROW:
            self._choose_tanks(key)
            return
        form = with_typed(self._forms[key], list(_FIGURES)[row:], texts)
        _readings(dict.fromkeys([*_DRAUGHTS, "water"], 1.0) | form, key)
        self._change(self._forms | {key: form})

    def _choose_tanks(self, name: str) -> None:
        def take(chosen: _Form | None) -> None:
            if chosen is not None:
                figures = {key: value for key, value in self._forms[name].items() if key in _FIGURES}
                self._change(self._forms | {name: figures | chosen})

        choices = [Choice[_Form]({}, "The condition on the screen")] + [
            Choice({"tanks": each.name, "revision": each.number}, each.name, [(f"revision {each.number}", "faint")])
            for each in self._store.conditions.latest(self.session.ship.name)
        ]
        self.app.push_screen(Choose(f"{name} survey: deduct the ballast, fuel and water of", choices), take)

    def _begin_again(self) -> None:
        def take(sure: bool | None) -> None:
            if sure:
                self._change({name: {} for name in _SURVEYS})

        choices = [Choice(False, "Keep the readings"), Choice(True, "Clear both surveys")]
        note = "To print the present one first, press Esc and then F5."
        self.app.push_screen(Choose("Start a new survey?", choices, note=note), take)

    def _undo(self) -> None:
        if self._earlier:
            self._keep(self._earlier.pop())
        else:
            self.app.front.status.say("There is nothing to undo in the survey.")

    def _change(self, forms: _Forms) -> None:
        self._earlier.append(self._forms)
        self._keep(forms)

    def _keep(self, forms: _Forms) -> None:
        self._forms = forms
        self.app.keeping(partial(self._store.settings.set, self._setting, forms))
        self.show()

    def _surveys(self) -> list[Survey]:
        """Raises InputError, saying what is wanted, unless there is a whole one."""
        whole = [form for form in self._forms.values() if form.keys() >= {*_DRAUGHTS, "water"}]
        if not whole:
            raise InputError("Type six draughts as read at the marks, and the density of the dock water.")
        found = list(map(self._survey, whole))
        if len(found) == 2 and (_source(whole[0]) == _source(whole[1]) or _tanks_t(found[0]) == _tanks_t(found[1])):
            found[1] = replace(found[1], warnings=(_SAME_TANKS, *found[1].warnings))
        return found

    def _survey(self, form: _Form) -> Survey:
        ship, condition, which = self.session.ship, self.session.condition, ""
        if "tanks" in form:
            revision = self._store.conditions.get(ship.name, *_source(form))
            condition, which = library.condition_of(revision), f", revision {revision.number}"
        return survey(ship, _readings(form, f"tanks as in “{condition.name}”{which}"), condition)

    def blocks(self) -> list[Block]:
        try:
            return survey_blocks(self.session.ship, self._surveys())
        except InputError as refusal:
            return [Paragraph(f"? {refusal}")]

    def document(self) -> Document:
        return survey_document(self.session.ship, self._surveys())


def _source(form: _Form) -> tuple[str, int | None]:
    return form.get("tanks", ""), form.get("revision")


def _tanks_t(found: Survey) -> dict[str, float]:
    return {name: mass_t for name, mass_t in found.deductibles_t.items() if name != _MORE}


def _readings(form: _Form, name: str) -> Readings:
    keys = {
        "name": name,
        "water_density_t_m3": form["water"],
        "draughts": {key: form[key] for key in _DRAUGHTS},
        "deductibles_t": {_MORE: form["more"]} if "more" in form else {},
    }
    return edits.checked(Readings, keys, name)
