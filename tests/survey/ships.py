"""A small sealed ship, and ways to seal and to change copies of ships."""

import shutil
from pathlib import Path

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from loadcomp.files.ship.whole import read_ship
from loadcomp.survey.seal import files as seal_files
from loadcomp.survey.seal.signature import write_seal

PONTOON = Path(__file__).parent / "sealed-1"


def pontoon_in(folder):
    return Path(shutil.copytree(PONTOON, folder))


def seal(folder, key=None, by="Test office"):
    write_seal(read_ship(folder), seal_files.tests_folder(folder), key or Ed25519PrivateKey.generate(), by)
    return folder


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")
