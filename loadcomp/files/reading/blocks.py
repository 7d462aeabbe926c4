"""Finding the table in a sheet: the titles above it, its header, and its rows of data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import itemgetter

from loadcomp.errors import InputError
from loadcomp.files.reading.headings import Headings, fold, is_struck_out, is_unit, split_unit
from loadcomp.files.reading.numbers import is_number
from loadcomp.files.reading.sheet import MAX_CELLS, TITLE_ROWS, Sheet

Row = Sequence[str]

NUMBER = r"[-+−–]? ?(?:\d+(?:[.,]\d+)*|[.,]\d+)(?:[eE][-+]\d+)?"
# "Trim = -0.5", "trim by the stern 50 cm", "Trim (m): 1,0"
TRIM = re.compile(
    rf"(?<![a-z])trim(?P<label>(?:[\W_]|[cm]?m|ft|of|by|the|stern|head|bow|aft|fwd|forward){{0,20}}?)"
    rf"(?P<number>{NUMBER})(?P<rest>[^\d,;]*)",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"((sub|grand)[ -]?)?totals?:?|sum:?", re.IGNORECASE)


@dataclass
class Block:
    """Rows under one header. A booklet's page may hold several, each under the title of its trim."""

    titles: list[str]
    header_row: int
    header: list[str]
    numbers: list[int] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)

    def columns(self) -> list[list[str]]:
        # zip(*rows) would hold an iterator for every row at once, which is slow on a long table.
        return [list(map(itemgetter(index), self.rows)) for index in range(len(self.header))]


def find_header(sheet: Sheet, headings: Headings) -> int | None:
    """The index of the row with the most headings. Angles or draughts beside one count nearly as much."""
    scores: dict[int, float] = {}
    seen = set()
    for index, row in enumerate(sheet.rows[:TITLE_ROWS]):
        if is_comment(row) or len(_filled(row)) < min(2, len(headings.names)):
            continue
        known = tuple(filter(headings.resembles, row))
        if known and known not in seen:  # the same headings again begin the next page
            seen.add(known)
            across = sum(bool(re.search(r"\d", cell)) for cell in row if cell not in known)
            scores[index] = len(known) + 0.9 * min(across, 2)
            if scores[index] > max(2.5, len(headings.required) - 0.5) or len(known) == len(headings.names):
                break
    return max(scores, key=scores.__getitem__, default=None)


def find_blocks(sheet: Sheet, headings: Headings) -> list[Block]:
    start = find_header(sheet, headings)
    if start is None:
        raise InputError(
            f"{sheet.source}: no header was found. Above the figures, one row must name the columns: "
            f"{', '.join(headings.required or headings.names)}."
        )
    rows, width = sheet.rows, len(sheet.rows[start])
    if width * len(rows) > MAX_CELLS:
        raise InputError(f"{sheet.source}: a table may have {MAX_CELLS:,} cells at most. Leave some out.")
    blocks = [Block(_titles(sheet, start), start + 1, list(rows[start]))]
    # A full row that begins with a digit or a minus and a digit is data. Only the others need looking at.
    odd = [
        index
        for index, row in enumerate(rows)
        if (len(row) != width or not ("0" <= row[0] < ":" or "-0" <= row[0] < "-:")) and index > start
    ]
    for before, index in zip([start, *odd], [*odd, len(rows)], strict=True):
        if len(blocks[-1].header) == width:
            blocks[-1].numbers.extend(range(before + 2, index + 1))
            blocks[-1].rows.extend(rows[before + 1 : index])
        else:
            for between in range(before + 1, index):
                _take_row(sheet, between + 1, blocks, headings)
        if index < len(rows):
            _take_row(sheet, index + 1, blocks, headings)
    return [block for block in blocks if block.rows] or blocks[:1]


def _take_row(sheet: Sheet, number: int, blocks: list[Block], headings: Headings) -> None:
    block, row = blocks[-1], sheet.rows[number - 1]
    filled = _filled(row)
    if not any(map(fold, filled)) or is_comment(row) or _TOTAL.fullmatch(filled[0]):
        return
    if re.match(r"#-?\d", row[0]) and (first := headings.match(block.header[0])) and split_unit(first.name)[1]:
        return  # a figure has no # before it, unless its row is struck out
    if _repeats_header(filled, block.header, headings):
        blocks.append(Block(block.titles, number, list(row)))
    elif "trim_m" in headings.names and _is_trim_title(filled):
        blocks.append(Block([*blocks[0].titles, " ".join(filled)], block.header_row, block.header))
    elif not block.rows and _is_units(filled):
        units = _fit(sheet, number, row, len(block.header))
        block.header = [_with_unit(*pair, headings) for pair in zip(block.header, units, strict=True)]
    else:
        block.numbers.append(number)
        block.rows.append(_fit(sheet, number, row, len(block.header)))


def is_comment(row: Row) -> bool:
    if not row or not is_struck_out(row[0]):
        return False
    too_wide = set(row[0].strip()) == {"#"} and "###" in row[0]  # how a spreadsheet shows a figure that doesn't fit
    return not (too_wide and any(map(is_number, row)))


def names_trim(text: str) -> bool:
    return bool(TRIM.search(text)) or "even_keel" in fold(text)


def _filled(row: Row) -> list[str]:
    return [text for cell in row if (text := cell.strip())]


def _is_trim_title(filled: Row) -> bool:
    return not is_number(filled[0]) and len(filled) <= 4 and names_trim(" ".join(filled))


def _repeats_header(filled: Row, header: Row, headings: Headings) -> bool:
    first = _filled(header)[0]
    return fold(filled[0]) == fold(first) and any(map(headings.resembles, filled)) and not is_number(first)


def _is_units(filled: Row) -> bool:
    return any(map(is_unit, filled)) and all(is_unit(text) or not fold(text) for text in filled)


def _with_unit(heading: str, unit: str, headings: Headings) -> str:
    known = headings.match(heading)
    if not fold(unit) or (known and fold(heading).endswith("_" + fold(unit))):
        return heading
    return f"{heading} {unit.strip()}"


def _fit(sheet: Sheet, number: int, row: Row, width: int) -> list[str]:
    if _filled(row[width:]):
        raise sheet.error(
            number,
            f"there are {len(row)} cells under {width} headings. If a number or a name holds the "
            "separator, as 1,5 or 1,250.0 does between commas, put it in quotation marks.",
        )
    return [*row[:width], *[""] * (width - len(row))]


def _titles(sheet: Sheet, start: int) -> list[str]:
    titles = []
    for number, row in enumerate(sheet.rows[:start], 1):
        filled = _filled(row)
        if not filled or is_comment(row):
            continue
        if sum(map(is_number, filled)) >= max(2, len(_filled(sheet.rows[start])) / 2):
            raise sheet.error(number, f"these figures stand above the header (row {start + 1}). Move them.")
        titles.append(" ".join(filled))
    return titles
