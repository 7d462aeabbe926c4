"""The private key that makes seals. It stays with whoever approves the data, and never goes aboard."""

import os
from collections.abc import Callable
from pathlib import Path

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from loadcomp.errors import InputError
from loadcomp.files.reading.text import read_text
from loadcomp.files.saving import refuse_device_name


def new_key(path: Path, passphrase: str | None = None) -> Ed25519PrivateKey:
    """Written as PKCS #8, for its owner alone to read, and never over another file."""
    refuse_device_name(path)
    key = Ed25519PrivateKey.generate()
    lock = serialization.BestAvailableEncryption(passphrase.encode()) if passphrase else serialization.NoEncryption()
    try:
        with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
            file.write(key.private_bytes(serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, lock))
    except FileExistsError:
        raise InputError(f"{path}: this exists already, and nothing is overwritten. Give a new name.") from None
    return key


def read_key(path: Path, ask_passphrase: Callable[[], str]) -> Ed25519PrivateKey:
    text = read_text(path)
    passphrase = ask_passphrase().encode() if "ENCRYPTED" in text else None
    try:
        key = serialization.load_pem_private_key(text.encode(), passphrase)
    except (TypeError, UnsupportedAlgorithm, ValueError):
        if passphrase is not None:
            raise InputError(f"{path}: that passphrase does not open the key. Nothing was changed.") from None
        key = None
    if not isinstance(key, Ed25519PrivateKey):
        raise InputError(f"{path}: this is not an Ed25519 private key. `loadcomp ship keygen` makes one.")
    return key
