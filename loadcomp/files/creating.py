"""Writing a new folder or file: whole or not at all, and never over one that exists."""

import shutil
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from loadcomp.errors import InputError
from loadcomp.files.saving import move, refuse_device_name


@contextmanager
def new_folder(folder: Path, files: Mapping[str, bytes]) -> Iterator[Path]:
    """Gives a draft of the folder to look at, which takes its place if the block raises nothing."""
    with _writing(folder):
        target = folder.resolve()
        if target.exists() and (not target.is_dir() or any(target.iterdir())):
            raise FileExistsError
        target.parent.mkdir(parents=True, exist_ok=True)
        # Not tempfile's: on Windows only its maker may open that folder, or what is moved out of it.
        draft = target.parent / f".loadcomp-{uuid.uuid4().hex[:8]}"
        draft.mkdir()
        try:
            for name, content in files.items():
                refuse_device_name(folder / name)
                (draft / name).parent.mkdir(parents=True, exist_ok=True)
                (draft / name).write_bytes(content)
            yield draft
            if not target.exists():
                move(draft, target)
                return
            for path in list(draft.iterdir()):  # an empty folder stays, as it may be the current one
                move(path, target / path.name)
        finally:
            shutil.rmtree(draft, ignore_errors=True)


def new_file(path: Path, content: bytes) -> None:
    with _writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("xb")
        try:
            with file:
                file.write(content)
        except OSError:
            path.unlink()
            raise


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    refuse_device_name(path)
    try:
        yield
    except FileExistsError:
        raise InputError(f"{path}: this exists already, and nothing is overwritten. Give a new name.") from None
    except OSError as error:
        raise InputError(f"{path}: it can't be written ({error.strerror}). Choose another place.") from None
