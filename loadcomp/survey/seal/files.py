"""Which files a seal covers, and their digests.

Seals store these digests, so what they make of a file must never change. They depend on no table reader.
"""

import codecs
import csv
import hashlib
import json
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path, PureWindowsPath

from loadcomp.errors import InputError
from loadcomp.files.reading.text import as_floats, read_bytes, read_text, read_toml
from loadcomp.files.reading.workbook import read_workbook
from loadcomp.home import bundled_folder

TESTS = "tests"

_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".numbers")
_DATA = (".csv", ".tsv", ".txt", ".stl", *_WORKBOOKS)
_NOT_DATA = (TESTS, "conditions", "sequences")
_LITTER = (".", "~$")  # what file managers and spreadsheet programs leave behind
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?", re.ASCII)


def is_bundled(folder: Path) -> bool:
    return folder.resolve().parent == bundled_folder("shipdata")


def tests_folder(folder: Path) -> Path | None:
    """Where a ship's test conditions are: with the program, or in `tests` inside or beside her folder."""
    whole = folder.resolve()
    places = [bundled_folder("certification") / whole.name] if is_bundled(whole) else []
    return next((place for place in (*places, folder / TESTS, whole.parent / TESTS) if place.is_dir()), None)


def tests_in(folder: Path | None) -> dict[str, Path]:
    paths = sorted(folder.iterdir()) if folder else []
    return {path.name: path for path in paths if path.suffix.lower() == ".toml" and not path.name.startswith(_LITTER)}


def data_in(folder: Path, also: Iterable[str] = ()) -> dict[str, Path]:
    """ship.toml and every table, text and mesh, read by this version or not; and those of `also` that are there."""
    files = {path.relative_to(folder).as_posix(): path for path in _data_files(folder)}
    known = {name.casefold() for name in files}
    named = (name for name in ("ship.toml", *also) if name.casefold() not in known and _stays_inside(name))
    return dict(sorted((files | {name: folder / name for name in named if (folder / name).is_file()}).items()))


def _stays_inside(name: str) -> bool:
    """A seal comes from elsewhere, and installing copies the files that it names."""
    path = PureWindowsPath(name)
    return not path.anchor and ".." not in path.parts


def _data_files(folder: Path) -> Iterator[Path]:
    for parent, inner, names in os.walk(folder, followlinks=True):
        left_out = _NOT_DATA if Path(parent) == folder else ()
        inner[:] = [name for name in inner if name.lower() not in left_out and not name.startswith(".")]
        yield from (
            Path(parent, name) for name in names if name.lower().endswith(_DATA) and not name.startswith(_LITTER)
        )


def text_digest(path: Path) -> str:
    """Of a file's text, whatever its line endings and its form of Unicode. Of a binary file's bytes."""
    data = read_bytes(path)
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "utf-8-sig")
    if path.suffix.lower() not in (".csv", ".tsv", ".txt", ".toml") and (b"\0" in data or not data.isascii()):
        return _sha256(data)
    try:
        text = data.decode(encoding, errors="surrogateescape")
    except UnicodeError:
        return _sha256(data)
    return _sha256(text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\n").encode(errors="surrogatepass"))


def values_digest(path: Path) -> str:
    """Of a file's values, however they are spelt and separated. One that has none gives that of its text."""
    suffix = path.suffix.lower()
    try:
        if suffix == ".toml":
            values = as_floats(read_toml(path))
        elif suffix in _WORKBOOKS:
            values = [[sheet.name, _cells(sheet.rows)] for sheet in read_workbook(path)]
        elif suffix in (".csv", ".tsv"):
            values = _cells(_rows(read_text(path)))
        elif suffix == ".txt":
            values = read_text(path).split()
        else:
            return text_digest(path)
    except (InputError, csv.Error):
        return text_digest(path)
    return _sha256(json.dumps(values, sort_keys=True, default=str).encode())


def _rows(text: str) -> Iterable[list[str]]:
    lines = re.sub(r'\A"?sep=.*', "", text).split("\n")
    separator = max("\t;,", key=lambda mark: sum(mark in line for line in lines))
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _cells(rows: Iterable[Iterable[str]]) -> list[list[str]]:
    """Without empty rows, or empty cells at the end of a row."""
    spelt = ([_spelt(cell.strip()) for cell in row] for row in rows)
    return [row[: max(i for i, cell in enumerate(row) if cell) + 1] for row in spelt if any(row)]


def _spelt(cell: str) -> str:
    return repr(float(cell.replace(",", ".")) + 0.0) if _NUMBER.fullmatch(cell) else cell


def _sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
