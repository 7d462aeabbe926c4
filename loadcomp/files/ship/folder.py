"""A ship's folder: finds each file, brings its figures into the standard axes, and notes what was read."""

import hashlib
import json
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from loadcomp.errors import InputError
from loadcomp.files.reading.blocks import find_blocks
from loadcomp.files.reading.columns import join
from loadcomp.files.reading.headings import Headings, split_unit
from loadcomp.files.reading.table import Table, decimal_mark, read_sheets, read_table
from loadcomp.files.reading.text import as_floats, read_bytes, read_toml
from loadcomp.files.reading.validation import validated
from loadcomp.files.ship.finding import TableFiles
from loadcomp.files.ship.frames import FRAME_COLUMNS, placed_by_frame
from loadcomp.files.ship.undeclared import check_hydrostatics, says_moulded
from loadcomp.ship.conventions import Axes
from loadcomp.ship.frames import Frames
from loadcomp.ship.particulars import Particulars
from loadcomp.units import Bools, Floats

_HYDROSTATICS = Headings(("draught_m", "displacement_t", "lcb_m", "lcf_m", "kmt_m"), ("trim_m",))


class ShipFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        # Of the values in each file that was read, so that line endings and encodings don't count.
        self.digests: dict[str, str] = {}
        self.asked: dict[str, Headings] = {}  # every table that was looked for, found or not
        if not (path / "ship.toml").is_file():
            raise InputError(f"{path}: there is no ship.toml here. Give a ship's folder.")
        data = read_toml(path / "ship.toml")
        self._note("ship.toml", json.dumps(as_floats(data), sort_keys=True, default=str).encode())
        as_written = validated(Particulars, data, str(path / "ship.toml"))
        self.axes = Axes(as_written.conventions, as_written.lbp_m)
        standard = self._standard(as_written.model_dump(exclude_unset=True))
        self.particulars = validated(Particulars, standard, f"{path / 'ship.toml'}, with keel_thickness_m taken off")
        self.files = TableFiles(path)
        self._require_direction()

    def _standard(self, value: Any, name: str = "") -> Any:
        if isinstance(value, dict):
            return {key: self._standard(each, key) for key, each in value.items()}
        if isinstance(value, tuple):
            return [self._standard(each, name) for each in value]
        return self.axes.to_standard(name, value) if isinstance(value, float) else value

    def _note(self, name: str, values: bytes) -> None:
        self.digests[name] = hashlib.sha256(values).hexdigest()

    def table(self, name: str, required: Sequence[str], optional: Sequence[str] = ()) -> Table | None:
        """The table in `name`.csv, or in a file a trim, or None if she has none. Frames will do for x."""
        by_frame = [each for each in required if each in FRAME_COLUMNS and name != "frames"]
        required = [each for each in required if each not in by_frame]
        optional = [*optional, *by_frame, *(FRAME_COLUMNS[each] for each in by_frame)]
        self.asked[name] = Headings(tuple(required), tuple(optional))
        paths, by_stern = self.files.find(name), self.axes.to_standard("trim_m", 1.0)
        if not paths:
            return None
        # A tank's figures are often printed to three decimals, whatever her hydrostatics are like.
        mark = (lambda _: "") if "/" in name else self._usual_mark
        pages = [read_table(path, required, optional, by_stern=by_stern, usual_mark=mark) for path in paths]
        for page in pages:
            if len(page) == 0:
                raise InputError(f"{page.source}: the table has no rows. Fill it in, or remove the file.")
            if len(pages) > 1 and "trim_m" not in page:
                raise InputError(f"{page.source}: other files hold this table too. Give each its trim, or keep one.")
        table = self.in_standard_axes(name, join(pages, str(self.path / name)))
        for column in by_frame:
            if np.isnan(table.numbers(column, blank=np.nan)).any():
                table = placed_by_frame(table, column, self.frames)
        if name == "hydrostatics":
            check_hydrostatics(table, self.axes.conventions, self.particulars.lbp_m)
        return table

    def _usual_mark(self, separator: str) -> str:
        """That of her hydrostatics, which are sure to have decimals, if they were saved with the same separator."""
        for path in self.files.find("hydrostatics")[:1]:
            sheet = read_sheets(path, _HYDROSTATICS)[0]
            if separator and sheet.separator == separator:
                return decimal_mark(sheet, find_blocks(sheet, _HYDROSTATICS))
        return ""

    def in_standard_axes(self, name: str, table: Table, in_header: Any = None) -> Table:
        """It also notes the table's values, with any that stood `in_header`."""
        # A booklet of extreme draughts may have one table, such as the Bonjean, headed as moulded.
        exempt = ["draught_m"] if says_moulded(table, self.axes.conventions) else []
        values = [b"moulded"] if exempt else []
        values += [json.dumps(in_header).encode()] if in_header else []
        for column in sorted(table.columns):
            if split_unit(column)[1] or column == "permeability":
                figures = table.numbers(column, blank=np.nan)
                values.append(column.encode() + (figures + 0.0).astype("<f8").tobytes())
                standard = figures if column in exempt else self.axes.to_standard(column, figures)
                table = table.with_numbers(column, standard)
            else:
                values.append(json.dumps([column, *table.texts(column)]).encode())
        self._note(f"{name}.csv", b"".join(values))
        return table

    def binary(self, name: str) -> bytes:
        """A file that is not a table, such as a mesh."""
        data = read_bytes(self.path / name)
        self._note(name, b" ".join(data.split()) if data.isascii() else data)
        return data

    @cached_property
    def frames(self) -> Frames:
        table = self.table("frames", ["frame", "x_m"])
        if table is None:
            return Frames((), np.empty(0))
        labels, x_m = table.texts("frame"), table.numbers("x_m")
        refuse_repeats(table, [label.casefold() for label in labels], "frame")
        order = np.argsort(x_m)
        return Frames(tuple(labels[i] for i in order), x_m[order])

    def _require_direction(self) -> None:
        """From amidships booklets count either way. Only what has an aft and a forward end shows which."""
        conventions = self.axes.conventions
        if conventions.origin != "amidships" or "x_positive" in conventions.model_fields_set:
            return
        if not (self.files.find("compartments") or self.files.find("lightship")):
            raise InputError(
                f"{self.path / 'ship.toml'}: the origin is amidships, and nothing shows which way x runs. Under "
                '[conventions], set x_positive to "forward" or "aft".'
            )


def refuse_repeats(table: Table, keys: Sequence[Any], what: str) -> None:
    first: dict[Any, int] = {}
    for i, key in enumerate(keys):
        if first.setdefault(key, i) != i:
            raise table.error(i, f"it has the same {what} as row {table.rows[first[key]]}. Keep one of them.")


def refuse_where(table: Table, faulty: Bools | np.bool, cause: str) -> None:
    """Refuse the first row that is marked."""
    if faulty.any():
        raise table.error(int(faulty.argmax()), cause)


def refuse_off_the_ship(table: Table, own: Particulars, *columns: str) -> None:
    """The bounds are wide: they catch a wrong unit or a wrong origin."""
    bounds_m = {
        "x": (-own.lbp_m / 4, 1.25 * own.lbp_m),
        "y": (-own.breadth_m, own.breadth_m),
        "z": (-own.depth_m, own.depth_m + own.lbp_m),
    }
    for name in columns:
        (least_m, most_m), at_m = bounds_m[name[0]], table.numbers(name)
        cause = f"{name} is off the ship. Give it in metres, or declare her origin in [conventions]."
        refuse_where(table, (at_m < least_m) | (at_m > most_m), cause)


def points_m(table: Table, own: Particulars, columns: Sequence[str] = ("x_m", "y_m", "z_m")) -> Floats:
    """(row, axis). A point far from the ship would never go under, and so would pass for safe."""
    refuse_off_the_ship(table, own, *columns)
    return np.column_stack([table.numbers(name) for name in columns])
