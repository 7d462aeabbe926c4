"""A tank's page of the sounding book, as yards print it: a column for each trim and each heel."""

import re
from dataclasses import replace

import numpy as np

from loadcomp.errors import InputError
from loadcomp.files.reading.blocks import NUMBER, find_header
from loadcomp.files.reading.headings import UNITS, Headings, fold, is_note
from loadcomp.files.reading.numbers import read_number
from loadcomp.files.reading.sheet import Sheet
from loadcomp.files.reading.table import Table, read_sheets, sheet_table
from loadcomp.files.ship.folder import ShipFolder, refuse_repeats, refuse_where
from loadcomp.interpolation import linear
from loadcomp.ship.fittings import SoundingBook
from loadcomp.ship.soundings import SoundingTable

_READINGS = {"sounding": "sounding", "gaug": "sounding", "gauge": "sounding", "ullage": "ullage", "ull": "ullage"}
_CENTRES = {"lcg": "lcg_m", "tcg": "tcg_m", "vcg": "vcg_m", "imom": "inertia_m4", "inertia": "inertia_m4"}
_KNOWN = Headings((), (*_READINGS, "sounding_m", "ullage_m", *_CENTRES, *_CENTRES.values(), "fill", "fill_percent"))
# At half depth, volume changes one way with trim, give or take this share of the tank.
_WOBBLE = 0.02
_TRIM = re.compile(rf"tr(?:im)?\s*=?\s*({NUMBER})\s*m?", re.IGNORECASE)
_HEEL = re.compile(rf"(?:hc|heel)\s*=?\s*({NUMBER})\s*°?\s*([ps])[a-z]*", re.IGNORECASE)


def read_soundings(folder: ShipFolder, compartment_id: str) -> tuple[SoundingTable, Table] | None:
    """The table, and its columns on even keel under the names of a capacity table."""
    name = f"soundings/{compartment_id}"
    paths = folder.files.find(name)
    if not paths:
        return None
    book = folder.particulars.sounding_book
    if book is None:
        raise InputError(
            f"{paths[0]}: a yard's signs are often not the booklet's. In ship.toml under [sounding_book], set "
            'trim_positive ("stern" or "head"), y_positive ("starboard" or "port") and unit ("cm", "mm" or "m").'
        )
    sheet = read_sheets(paths[0], _KNOWN)[0]
    start = find_header(sheet, _KNOWN)
    if start is None:
        raise InputError(f"{sheet.source}: no header was found. One row must name the columns, as in: GAUG, ULL, tr=0.")
    # The columns for trims and heels get plain names, so that the usual reader can take the rest.
    header, trims_m, heels_deg = _renamed(sheet, start, book)
    rows = [header if row == sheet.rows[start] else row for row in sheet.rows]
    across = (*trims_m, *heels_deg)
    table = sheet_table(replace(sheet, rows=rows), Headings(across, ("sounding_m", "ullage_m", *_CENTRES.values())))
    table = folder.in_standard_axes(name, table, [trims_m, heels_deg])
    if book.y_positive != folder.axes.conventions.y_positive and "tcg_m" in table:
        table = table.with_numbers("tcg_m", -table.numbers("tcg_m", np.nan))
    return _tables(table, trims_m, heels_deg)


def has_corrections(sheet: Sheet) -> bool:
    """Whether it has a column for a trim or a heel, as a page of the book has."""
    return any(_TRIM.fullmatch(cell.strip()) or _HEEL.fullmatch(cell.strip()) for row in sheet.rows for cell in row)


def _renamed(sheet: Sheet, start: int, book: SoundingBook) -> tuple[list[str], dict[str, float], dict[str, float]]:
    """The header in our names, with the trim or the heel of each column that has one."""
    header, trims_m, heels_deg = [], {}, {}
    for i, text in enumerate(sheet.rows[start]):
        word, heading = fold(text), f"{text.strip()} (column {i + 1}, m³)"
        name = fold(heading)
        stem, _, unit = word.partition("_")
        if found := _TRIM.fullmatch(text.strip()) or _HEEL.fullmatch(text.strip()):
            size = read_number(found[1], "," if "," in found[1] else ".")
            if found.re is _TRIM:
                trims_m[name] = (size if book.trim_positive == "stern" else -size) + 0.0
            else:
                heels_deg[name] = abs(size) * (1 if found[2].lower() == "s" else -1)
        elif stem in _READINGS and (not unit or unit in UNITS["m"]):
            heading = f"{_READINGS[stem]}_{unit or book.unit}"
        else:
            heading = "note" if stem == "fill" or is_note(text) else _CENTRES.get(word, text)
        header.append(heading)
    for what, sizes in (("trim", trims_m), ("heel", heels_deg | {"upright": 0.0})):
        if len(set(sizes.values())) < len(sizes):
            raise sheet.error(start + 1, f"two columns are for the same {what}. Correct a heading.")
    if not trims_m:
        raise sheet.error(start + 1, "no column gives volumes. Head them as in: tr=0, tr=-0.5.")
    return header, trims_m, heels_deg


def _tables(table: Table, trims_m: dict[str, float], heels_deg: dict[str, float]) -> tuple[SoundingTable, Table]:
    if len(table) < 2 or ("sounding_m" not in table and "ullage_m" not in table):
        raise InputError(f"{table.source}: it needs a column of soundings or ullages, and two rows or more. Add them.")
    for lacking, other in (("sounding_m", "ullage_m"), ("ullage_m", "sounding_m")):
        if lacking not in table:
            table = table.with_numbers(lacking, table.numbers(other).max() - table.numbers(other))
    table = table.take(np.argsort(table.numbers("sounding_m")).tolist())
    sounding_m, ullage_m = table.numbers("sounding_m"), table.numbers("ullage_m")
    refuse_repeats(table, sounding_m.tolist(), "sounding")
    refuse_where(
        table, np.diff(ullage_m, prepend=np.inf) >= 0, "the ullage doesn't fall as the sounding rises. Correct it."
    )

    by_trim = sorted((trim_m, table.numbers(name)) for name, trim_m in trims_m.items())
    by_heel = sorted([(0.0, np.zeros(len(table))), *((deg, table.numbers(name)) for name, deg in heels_deg.items())])
    for trim_m, volume_m3 in by_trim:
        falls = np.diff(volume_m3, prepend=0.0) < 0
        refuse_where(
            table, falls, f"the volume at a trim of {abs(trim_m):g} m falls as the sounding rises. Correct it."
        )
    trims, volumes_m3, heels, corrections_m3 = map(np.array, (*zip(*by_trim, strict=True), *zip(*by_heel, strict=True)))
    full_m3 = max(float(np.sort(volumes_m3[:, -1])[len(trims) // 2]), 1e-9)  # the middle one, in case of a slip
    half_full = np.abs(volumes_m3.mean(axis=0) - full_m3 / 2).argmin()
    steps = np.diff(volumes_m3[:, half_full]) / full_m3
    if steps.max(initial=0) > _WOBBLE and steps.min(initial=0) < -_WOBBLE:
        raise table.error(
            int(half_full), "its volume both rises and falls with trim. Look for a lost sign in a heading."
        )
    even_keel = table.with_numbers("level_m", sounding_m).with_numbers(
        "volume_m3", linear(trims, volumes_m3, np.array(0.0))
    )
    return SoundingTable(sounding_m, ullage_m, trims, volumes_m3, heels, corrections_m3), even_keel
