"""A few things to type in. It stays open, saying why, until they are accepted."""

from collections.abc import Callable, Mapping, Sequence
from typing import ClassVar, NamedTuple

from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Horizontal
from textual.widgets import Input, Static

from loadcomp.errors import InputError
from loadcomp.tui.dialogs.dialog import Dialog
from loadcomp.tui.lines import printable


class Field(NamedTuple):
    key: str
    label: str
    text: str = ""
    secret: bool = False


class Form(Dialog[bool]):
    """`take` gets the answers by key, and may raise InputError. The result is whether it took them."""

    BINDINGS: ClassVar[list[BindingType]] = [
        ("escape", "dismiss(False)"),
        ("up", "app.focus_previous"),
        ("down", "app.focus_next"),
    ]

    def __init__(
        self, heading: str, fields: Sequence[Field], take: Callable[[Mapping[str, str]], object], *, note: str = ""
    ) -> None:
        onward = "next field, then done" if len(fields) > 1 else "done"
        super().__init__(heading, note, f"[b]Enter[/] {onward}   [b]Esc[/] cancel")
        self._fields, self._take = fields, take

    def body(self) -> ComposeResult:
        for field in self._fields:
            with Horizontal(classes="field"):
                label = Static(field.label, markup=False)
                label.styles.width = max(len(each.label) for each in self._fields) + 2
                yield label
                yield Input(printable(field.text), password=field.secret, compact=True)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        inputs = list(self.query(Input))
        if event.input is not inputs[-1]:
            self.focus_next()
            return
        try:
            self._take({field.key: each.value for field, each in zip(self._fields, inputs, strict=True)})
        except InputError as refusal:
            self.refuse(refusal)
            at_fault = next((each for each in inputs if repr(each.value.strip()) in str(refusal)), event.input)
            at_fault.focus().select_all()
        else:
            self.answer(True)
