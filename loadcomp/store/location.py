"""Where a store is. Nothing here opens or creates one."""

import hashlib
import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from loadcomp.home import user_folder
from loadcomp.store.records import StoreError

FILE_NAME = "loadcomp.sqlite"
VARIABLE = "LOADCOMP_DB"
_SQLITE = "sqlite:///"
_SERVER_SCHEMES = ("postgresql", "postgres", "postgresql+psycopg")
URL_FORM = "postgresql://USER:PASSWORD@HOST:PORT/DATABASE"


@dataclass(frozen=True)
class Location:
    """A SQLite `file` or a server's `url`; a `label` safe to print; a `folder` for the files beside it."""

    label: str
    folder: Path
    file: Path | None = None
    url: str = field(default="", repr=False)

    @property
    def backups(self) -> Path:
        return self.folder / "backups"

    @property
    def log_head(self) -> Path:
        return self.folder / "log-head.json"

    def backup_files(self) -> list[Path]:
        """Newest first. They are numbered, as a ship's clock may be put back."""
        return sorted(self.backups.glob("[0-9]" * 6 + "-*.sqlite"), reverse=True)

    def has_traces(self) -> bool:
        """Whether a store was in use here, whatever has become of its file."""
        return self.log_head.exists() or bool(self.backup_files())


def local_file() -> Path:
    """This computer's own store."""
    return user_folder() / FILE_NAME


def locate(db: str | Path | None = None) -> Location:
    """The store that `db` names, or else LOADCOMP_DB, or else the one in the user's data folder."""
    where = str(db or os.environ.get(VARIABLE) or local_file())
    if where.startswith(_SQLITE) or not _looks_like_a_server(where):
        file = Path(os.path.expanduser(where.removeprefix(_SQLITE))).absolute()  # noqa: PTH111 - never raises
        folder = file.parent if file.name == FILE_NAME else file.parent / f"{file.name}-files"
        return Location(str(file), folder, file)
    scheme, _, rest = where.partition("://")
    if scheme not in _SERVER_SCHEMES:
        raise StoreError(f"The database address is not understood. Give a SQLite file, or {URL_FORM}.")
    label = "postgresql://" + _without_secrets(rest)
    folder = user_folder() / "servers" / hashlib.sha256(label.encode()).hexdigest()[:16]
    return Location(label, folder, url=f"postgresql+psycopg://{rest}")


def store_exists(db: str | Path | None = None) -> bool:
    """Whether there is anything to open. A lost file that left traces counts: opening recovers it."""
    location = locate(db)
    return location.file is None or location.file.exists() or location.has_traces()


def require_store() -> None:
    """A mistyped --db must not be made, or be found sound."""
    if os.environ.get(VARIABLE) and not store_exists():
        raise StoreError(f"{locate().label}: there is no store here. Check its name.")


def _looks_like_a_server(where: str) -> bool:
    """A mistyped address must not become a file with a password in its name."""
    return "://" in where or "password=" in where or (":" in where[2:] and "@" in where)


def _without_secrets(address: str) -> str:
    """Host, port and database alone: a password may stand before them or among the options after them."""
    without_option = re.sub(r"[?&]\w*password=.*", "", address)
    return without_option.rpartition("@")[2].partition("?")[0]
