"""Text and TOML files, in whatever encoding an editor saved them."""

import codecs
import re
import stat
import tomllib
from contextlib import suppress
from pathlib import Path
from typing import Any

from loadcomp.errors import InputError
from loadcomp.files.reading.toml_repair import explain, mend

MAX_FILE_BYTES = 20_000_000
MAX_TOML_CHARACTERS = 2_000_000

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = (*(f"cp{page}" for page in range(1250, 1258)), "cp850", "cp866", "cp932", "cp949", "cp950", "gbk")
_NOT_WESTERN = re.compile(r"[^\x00-\x7f\xa0À-ÿŠšŽžŒœ°º²³·±½¼€£–—‘’“”„«»…]|[À-ÿ]{3}|[a-z]³[a-z]")
# The parser's time grows with the square of the parts in a dotted key.
_ENDLESS_KEY = re.compile(r"""(?:\. *["']?[\w-]+["']? *){100}""")


def read_bytes(path: Path | str) -> bytes:
    """The content of a file of at most MAX_FILE_BYTES."""
    path = Path(path)
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{path}: this is a folder or a device. Give the name of a file.")
        if status.st_size > MAX_FILE_BYTES:
            raise InputError(
                f"{path}: {status.st_size / 1e6:,.1f} MB is more than the {MAX_FILE_BYTES / 1e6:g} MB that a "
                "file may have. Check that this is the right file."
            )
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check its name and folder.") from None
    except OSError as error:
        raise InputError(
            f"{path}: the file can't be read ({error.strerror}). Close it in other programs, and check "
            "that you may read it."
        ) from None


def read_text(path: Path | str) -> str:
    """The text of a file, with its lines ended by a line feed."""
    return decode(read_bytes(path), str(path))


def decode(data: bytes, source: str) -> str:
    """Text from bytes. Only the letters of names depend on a guessed code page; figures never do."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = "\0" if encoding else _legacy(data)
    if "\0" in text:
        raise InputError(f"{source}: this is not a text file, or it is damaged. Save it again as UTF-8 text.")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _unmarked(data: bytes) -> str | None:
    """UTF-16 with no mark shows itself by a zero in every other byte."""
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if abs(even - odd) * 4 <= len(data[:2000]):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _legacy(data: bytes) -> str:
    """A short Western text gives a detector too little to go on, so it is recognised first."""
    mostly_utf8 = data.decode("utf-8", errors="replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", mostly_utf8)) > 3 * mostly_utf8.count("\ufffd"):
        return mostly_utf8
    western = data.decode("cp1252", errors="replace")
    if not _NOT_WESTERN.search(western):
        return western
    from charset_normalizer import from_bytes

    guess = from_bytes(data, cp_isolation=list(_CODE_PAGES)).best()
    return str(guess) if guess else western


def read_toml(path: Path | str) -> dict[str, Any]:
    """The keys and values of a TOML file."""
    return parse_toml(read_text(path), str(path))


def parse_toml(text: str, source: str) -> dict[str, Any]:
    """The keys and values of a TOML text. `source` names it in messages."""
    if len(text) > MAX_TOML_CHARACTERS:
        raise InputError(
            f"{source}: a TOML file may have {MAX_TOML_CHARACTERS:,} characters at most. Check that this is "
            "the right file."
        )
    if _ENDLESS_KEY.search(text):
        raise InputError(f"{source}: a key is too deeply nested. Check that this is the right file.")
    with suppress(ValueError, RecursionError):
        return tomllib.loads(text)
    try:
        return tomllib.loads(mend(text))
    except tomllib.TOMLDecodeError as error:
        raise InputError(explain(text, source, str(error))) from None
    except (ValueError, RecursionError):
        raise InputError(f"{source}: a value is too long or too deeply nested. Correct it.") from None


def as_floats(value: Any) -> Any:
    """So that 5 and 5.0 are the same value. Fingerprints and seals are made from this, so it must not change."""
    if isinstance(value, dict):
        return {key: as_floats(each) for key, each in value.items()}
    if isinstance(value, list):
        return [as_floats(each) for each in value]
    return float(value) if type(value) is int and abs(value) < 2**53 else value
