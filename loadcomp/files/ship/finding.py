"""Which files of a folder hold a table, whatever their letter case, and with a file a trim."""

import difflib
import re
from collections.abc import Iterable
from pathlib import Path

from loadcomp.errors import InputError
from loadcomp.files.reading.blocks import names_trim
from loadcomp.files.reading.text import read_text
from loadcomp.files.reading.workbook import OTHER_WORKBOOK_SUFFIXES, WORKBOOK_SUFFIXES

# The last line of a template's table. Stored folders have it, so it must not change.
NOT_FILLED_IN = "# No figures yet. Type them in place of this line."

_TEMPLATE_BYTES = 2000
_SUFFIXES = (".csv", *WORKBOOK_SUFFIXES, *OTHER_WORKBOOK_SUFFIXES)
_TEXT_SUFFIXES = (".tsv", ".txt")  # never read
_ALIKE = 0.88


def table_name(stem: str) -> str:
    """The table that a file or sheet belongs to: "Cross curves trim 0.5" is a page of cross_curves."""
    stem = stem.casefold().removesuffix(".csv")  # Windows hides the suffix, so people type it again
    if names_trim(stem):
        stem = re.split(r"trim|even.keel", stem)[0] or stem
    return re.sub(r"[\W_]+", "_", stem).strip("_")


class TableFiles:
    """The same on every system, though only some tell WB1P.csv from wb1p.csv."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._listings: dict[str, dict[str, list[Path]]] = {}

    def find(self, name: str) -> list[Path]:
        """The files of a table such as "bonjean" or "capacities/WB1P"; none if the ship lacks it."""
        folder, _, stem = name.casefold().rpartition("/")
        stem, listing = stem if folder else table_name(stem), self._listing(folder)
        paths = listing.get(stem, [])
        if len(whole := [path for path in paths if not names_trim(path.stem)]) > 1:
            raise InputError(f"{whole[0]}: {whole[1].name} holds the same table. Keep one of them.")
        if not paths and not folder:
            for alike in difflib.get_close_matches(stem, listing, n=1, cutoff=_ALIKE):
                raise InputError(
                    f"{listing[alike][0]}: no table has this name. Did you mean {stem}? If not, move it out "
                    "of the ship's folder."
                )
        return paths

    def other_than(self, names: Iterable[str]) -> list[Path]:
        """The files beside ship.toml that might hold a table, and are none of these."""
        taken = {path for name in names for path in self.find(name)}
        tables = (path for paths in self._listing("").values() for path in paths if path not in taken)
        return [*tables, *_files(self._path, _TEXT_SUFFIXES)]

    def pages(self, folder: str) -> list[Path]:
        """The files in a folder such as "soundings" that might hold a table."""
        return [path for inner in self._inner(folder) for path in _files(inner, (*_SUFFIXES, *_TEXT_SUFFIXES))]

    def _inner(self, folder: str) -> list[Path]:
        return [path for path in _entries(self._path) if path.name.casefold() == folder and path.is_dir()]

    def _listing(self, folder: str) -> dict[str, list[Path]]:
        if folder not in self._listings:
            listing: dict[str, list[Path]] = {}
            if folder:
                for inner in self._inner(folder):
                    for path in _files(inner, _SUFFIXES):
                        listing.setdefault(path.stem.casefold().removesuffix(".csv"), []).append(path)
            else:
                for path in _files(self._path, _SUFFIXES):
                    if not is_untouched_template(path):
                        listing.setdefault(table_name(path.stem), []).append(path)
            self._listings[folder] = listing
        return self._listings[folder]


def is_untouched_template(path: Path) -> bool:
    """Comments, a header and the template's last line. It counts as absent, as a table that was emptied does not."""
    try:
        lines = read_text(path).strip().split("\n") if path.stat().st_size < _TEMPLATE_BYTES else [""]
    except (InputError, OSError):  # for its reader to tell
        return False
    return lines[-1] == NOT_FILLED_IN and sum(not line.startswith("# ") for line in lines) == 1


def _files(folder: Path, suffixes: tuple[str, ...]) -> list[Path]:
    """Without the lock files of spreadsheet programs, and the like."""
    found = (path for path in _entries(folder) if path.suffix.lower() in suffixes)
    return [path for path in found if not path.name.startswith(("~$", "."))]


def _entries(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir(), key=lambda path: path.name)
    except OSError as error:
        raise InputError(f"{folder}: the folder can't be read ({error.strerror}). Check its name.") from None
