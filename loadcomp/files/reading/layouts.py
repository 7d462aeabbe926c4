"""From the layouts of a booklet to a row a value: angles, trims or draughts across, and a page a trim."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from loadcomp.errors import InputError
from loadcomp.files.reading.blocks import NUMBER, TRIM, Block, names_trim
from loadcomp.files.reading.columns import Cells, Table, cell_number, join, scaled
from loadcomp.files.reading.headings import UNITS, Heading, Headings, fold, is_note, split_unit
from loadcomp.files.reading.numbers import quoted
from loadcomp.files.reading.sheet import Exact, Sheet

# What may run across the columns, likeliest first, and the names that stand in for each other.
_ACROSS = ("kg_m", "heel_deg", "draught_m", "displacement_t", "x_m", "trim_m")
_DRAUGHTS = {"draught_m", "displacement_t"}
_POSITIONS = {"x_m", "frame"}
_LARGEST = {"heel_deg": 180, "draught_m": 45, "trim_m": 20}
_KEYS = {*_ACROSS, *_DRAUGHTS, *_POSITIONS}
# In a title, these are not the unit that figures are otherwise taken to be in.
_OTHER_UNITS = {"cm", "mm", "ft", "ft2", "ft4", "feet", "centimetres", "centimeters", "millimetres", "millimeters"}
_OTHER_UNITS |= {"m4", "knm", "mnm"}

_LABELLED = re.compile(rf"(?P<label>\D*?)(?P<number>{NUMBER})(?P<rest>\D*)")
_BY_STERN, _BY_HEAD = {"stern", "aft", "astern"}, {"head", "bow", "fwd", "forward", "fore", "ahead"}


def to_table(sheet: Sheet, block: Block, headings: Headings, decimal: str, by_stern: float) -> Table:
    """A block as a table. `by_stern` is the sign that a trim by the stern has in this file."""
    named: dict[str, Cells] = {}
    others = []
    for text, column in zip(block.header, block.columns(), strict=True):
        if heading := headings.match(text):
            if heading.name in named:
                raise sheet.error(block.header_row, f"two columns give {heading.name}. Remove one.")
            named[heading.name] = Cells(text, column, decimal, heading.scale)
        elif not text.strip():
            _refuse_strays(sheet, block, column)
        elif not is_note(text):
            others.append(Cells(text, column, decimal))
    table = Table(sheet.source, block.numbers, named)
    if "trim_m" in headings.names:
        table = _with_titled_trim(table, sheet, block, by_stern)
    return _unfold(table, others, sheet, block, headings, by_stern) if others else table


def _refuse_strays(sheet: Sheet, block: Block, column: Sequence[str]) -> None:
    for number, text in zip(block.numbers, column, strict=True):
        if text.strip():
            raise sheet.error(number, f"{quoted(text)} stands under no heading. Give its column one.")


def _with_titled_trim(table: Table, sheet: Sheet, block: Block, by_stern: float) -> Table:
    """Take the trim from the last title that gives one, or from the name of the sheet."""
    titles = [title for title in block.titles if names_trim(title)][-1:]
    stated = [sheet.name] if names_trim(sheet.name) else []
    if "trim_m" in table and not stated:
        return table
    try:
        trims = {_stated_trim(text, by_stern) for text in stated + titles}
    except InputError as error:
        raise InputError(f"{sheet.source}: {error}") from None
    if trims and "trim_m" in table:
        trims.update(table.numbers("trim_m").tolist())
    if len(trims) > 1:
        raise InputError(
            f"{sheet.source}: its name says one trim and its content another ({min(trims):g} and "
            f"{max(trims):g} m). Correct the one that is wrong."
        )
    return table.with_numbers("trim_m", np.full(len(table), trims.pop())) if trims else table


def _stated_trim(text: str, by_stern: float) -> float:
    found = TRIM.search(text)
    if not found:
        return 0.0  # "even keel"
    if re.match(r"[-–/]?\d", text[found.end() :]):
        raise InputError(f"{quoted(text)} gives no single trim. Write it as: trim 0.5 m by the stern.")
    words = fold(f"{found['label']} {found['rest']}").split("_")
    scale = next((UNITS["m"][word] for word in words if word in UNITS["m"]), 1.0)
    trim = cell_number(found["number"], "", "m" if scale == 1 else "")
    return _signed(round(trim * scale, 9), fold(text).split("_"), by_stern)


def _signed(trim_m: float, words: Sequence[str], by_stern: float) -> float:
    """Words such as "by the head" say more than a sign does, unless they only explain the signs."""
    stern, head = bool(_BY_STERN.intersection(words)), bool(_BY_HEAD.intersection(words))
    if stern == head or {"positive", "negative"}.intersection(words):
        return trim_m + 0.0
    return abs(trim_m) * (by_stern if stern else -by_stern) + 0.0


def _unfold(
    table: Table, across: list[Cells], sheet: Sheet, block: Block, headings: Headings, by_stern: float
) -> Table:
    """A table with one quantity under many angles, trims or draughts, as a row a value."""
    missing = [name for name in headings.required if name not in table]
    # KG is a key of the permissible grain moments, and the value of a limiting curve.
    values = [name for name in missing if name not in _KEYS] or [name for name in missing if name == "kg_m"]
    labels = [_LABELLED.fullmatch(cells.heading.strip()) for cells in across]
    for cells, label in zip(across, labels, strict=True):
        if not label or len(values) != 1:
            raise sheet.error(block.header_row, headings.why_unknown(cells.heading))
    titled = _titled_units(sheet, block, headings)
    parts = []
    for cells, label in zip(across, labels, strict=True):
        assert label
        try:
            key, position = _position(label, cells, table, headings, values[0], titled, by_stern)
        except InputError as error:
            raise sheet.error(block.header_row, str(error)) from None
        column = replace(cells, scale=titled.get(values[0], 1.0))
        figures = Table(table.source, table.rows, {values[0]: column}).numbers(values[0], np.nan)
        part = table.with_numbers(values[0], figures).with_numbers(
            key, np.full(len(table), position), label["label"].strip()
        )
        parts.append(part.take(np.flatnonzero(~np.isnan(figures)).tolist()))
    return join(parts, table.source)


def _position(
    label: re.Match[str],
    cells: Cells,
    table: Table,
    headings: Headings,
    value: str,
    titled: dict[str, float],
    by_stern: float,
) -> tuple[str, float]:
    """Which angle, trim or draught a heading such as "10°", "tr=-0.5" or "Draft 150 cm" stands for."""
    words = fold(f"{label['label']} {label['rest']}").split("_")
    sides = _BY_STERN | _BY_HEAD
    rest = [word for word in words if word not in {"", "by", "the", "at", split_unit(value)[0], *sides}]
    free = [name for name in headings.names if name in _KEYS - {value} and not _is_given(name, table)]
    if fold(label["rest"]) == "t" and not fold(label["label"]):  # "2500 t" is not "T 2.5"
        rest = ["displacement", "t"]
    if label["label"].strip() == "#":
        rest = ["frame"]
    key = _key(["trim" if word == "tr" else word for word in rest], free, headings, titled)
    if not key or key.name not in free or (sides.intersection(words) and key.name != "trim_m"):
        raise InputError(headings.why_unknown(cells.heading))
    number = Exact(label["number"]) if isinstance(cells.heading, Exact) else label["number"]
    unit = split_unit(key.name)[1] if key.scale == 1 else ""
    position = float(scaled(np.array(cell_number(number, cells.decimal, unit)), key.scale))
    if abs(position) > _LARGEST.get(key.name, np.inf):
        raise InputError(
            f"the heading {quoted(cells.heading)} is too large for {key.name}. Say what it is and give its "
            "unit, as in: draught 150 cm, or 2500 t."
        )
    return key.name, _signed(position, words, by_stern) if key.name == "trim_m" else position


def _key(words: list[str], free: list[str], headings: Headings, titled: dict[str, float]) -> Heading | None:
    text = "_".join(words)
    if named := headings.match(text):
        return named
    likeliest = [name for name in (*titled, *_ACROSS) if name in free and name in _ACROSS]
    if text and not headings.without_unit(text):  # a unit alone
        found = (headings.match(f"{split_unit(name)[0]}_{text}") for name in likeliest)
        return next(filter(None, found), None)
    name = headings.without_unit(text) or next(iter(likeliest), None)
    return Heading(name, titled.get(name, 1.0)) if name else None


def _is_given(name: str, table: Table) -> bool:
    group = next((group for group in (_DRAUGHTS, _POSITIONS) if name in group), {name})
    return any(member in table for member in group)


def _titled_units(sheet: Sheet, block: Block, headings: Headings) -> dict[str, float]:
    """Units that a title gives, as in "KN in cm". One that belongs to nothing is not passed over."""
    scales = {}
    for title in block.titles:
        words = [word for word in fold(TRIM.sub(" ", title)).split("_") if word != "in"]
        for before, word in zip(["", *words], words, strict=False):
            if heading := headings.match(f"{before}_{word}"):
                scales[heading.name] = heading.scale
            elif (unit := before + word if word == "m" and before in ("kn", "mn") else word) in _OTHER_UNITS:
                raise InputError(
                    f"{sheet.source}: the title {quoted(title)} does not say what is in {unit}, or the "
                    "table can't be in that unit. Name the quantity and its unit, as in: KN in cm."
                )
    return scales
