"""A seal: an Ed25519 signature over the digests of a ship's data and test conditions."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from loadcomp.errors import InputError
from loadcomp.files.reading.text import read_text
from loadcomp.files.saving import save_file
from loadcomp.ship.model import Ship
from loadcomp.survey.seal.files import data_in, tests_in, text_digest, values_digest

if TYPE_CHECKING:
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

SEAL_FILE = "seal.json"
FORMAT = 1

# By file name: "TEXT-DIGEST VALUES-DIGEST"
Listing = Mapping[str, str]


@dataclass(frozen=True)
class Seal:
    ship: str
    demonstration: bool
    sealed_by: str
    sealed_at: str
    key: str  # the public one, in hexadecimal
    fingerprint: str  # of the values as the sealing version read them
    data: Listing
    tests: Listing

    @property
    def in_words(self) -> str:
        return f"sealed by {self.sealed_by} on {self.sealed_at[:10]} with key {key_id(self.key)}"


class Differences(NamedTuple):
    altered: list[str]
    missing: list[str]
    added: list[str]
    respelt: list[str]  # the same values, written another way

    @property
    def faults(self) -> list[tuple[str, str]]:
        """Each file that breaks the seal, and how."""
        kinds = (self.altered, "was altered"), (self.missing, "is missing"), (self.added, "was added")
        return [(name, how) for names, how in kinds for name in names]


def key_id(key: str) -> str:
    """Short enough to compare by eye, or to write on a certificate."""
    return hashlib.sha256(bytes.fromhex(key)).digest()[:10].hex("-", 2)


def public_key(key: "Ed25519PrivateKey") -> str:
    return key.public_key().public_bytes_raw().hex()


def write_seal(ship: Ship, tests: Path | None, key: "Ed25519PrivateKey", sealed_by: str) -> Seal:
    """Seal her folder as it stands, with the test conditions in `tests`."""
    seal = Seal(
        ship=ship.name,
        demonstration=ship.particulars.demonstration,
        sealed_by=sealed_by,
        sealed_at=datetime.now(UTC).isoformat(timespec="seconds"),
        key=public_key(key),
        fingerprint=ship.fingerprint,
        data=_listing(data_in(ship.folder, also=ship.digests)),
        tests=_listing(tests_in(tests)),
    )
    content = {"format": FORMAT, **asdict(seal)}
    content["signature"] = key.sign(_signed(content)).hex()
    save_file(ship.folder / SEAL_FILE, (json.dumps(content, indent=1) + "\n").encode(), ".json")
    return seal


def read_seal(folder: Path) -> Seal | None:
    """Her seal, if she has one. One whose signature does not hold is refused."""
    path = folder / SEAL_FILE
    if not path.exists():
        return None
    from cryptography.exceptions import InvalidSignature
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

    text = read_text(path)
    try:
        content = dict(json.loads(text))
        newer = content["format"] > FORMAT
        if not newer:
            signature = bytes.fromhex(content.pop("signature"))
            Ed25519PublicKey.from_public_bytes(bytes.fromhex(content["key"])).verify(signature, _signed(content))
            return Seal(**{name: value for name, value in content.items() if name != "format"})
    except (InvalidSignature, KeyError, RecursionError, TypeError, ValueError):
        raise InputError(
            f"{path}: the seal is damaged or was altered, so the ship is refused. Put back the sealed copy."
        ) from None
    raise InputError(f"{path}: the seal's format {content['format']} is newer than this program. Upgrade loadcomp.")


def differences(sealed: Listing, found: Mapping[str, Path]) -> Differences:
    """A name may change its letter case, as it can on the way through another file system."""
    result, unseen = Differences([], [], [], []), {name.casefold(): name for name in sealed}
    for name, path in found.items():
        if (sealed_name := unseen.pop(name.casefold(), None)) is None:
            result.added.append(name)
            continue
        text, _, values = sealed[sealed_name].partition(" ")
        if text_digest(path) != text:
            (result.respelt if values_digest(path) == values else result.altered).append(name)
    result.missing.extend(unseen.values())
    return result


def _listing(files: Mapping[str, Path]) -> Listing:
    return {name: f"{text_digest(path)} {values_digest(path)}" for name, path in files.items()}


def _signed(content: Mapping[str, Any]) -> bytes:
    return b"loadcomp seal\n" + json.dumps(content, sort_keys=True, separators=(",", ":")).encode()
