"""Finding a sequence from what a user types, and storing one."""

import os
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from loadcomp.errors import InputError
from loadcomp.files.reading.text import read_toml
from loadcomp.files.sequence import parse_sequence, read_sequence, sequence_from, sequence_text
from loadcomp.files.sequence_sheet import is_sheet, read_pours
from loadcomp.loading.sequence import LoadingSequence
from loadcomp.operations.library import latest_revision, stored_revision
from loadcomp.operations.lookup import bundled_files, find_condition
from loadcomp.operations.sequences.verification import verify
from loadcomp.operations.sequences.verified import Verified
from loadcomp.ship.model import Ship
from loadcomp.store import Outcome, Revision

if TYPE_CHECKING:
    from loadcomp.store import Store


def find_sequence(ship: Ship, name: str, start: str | None = None, store: "Store | None" = None) -> LoadingSequence:
    """A file comes first, then a stored sequence, then a bundled one. `start` names a condition to replace its own."""
    replaced = {} if start is None else {"start": find_condition(ship, start)}
    if not os.path.isfile(name):  # noqa: PTH113 - never raises, whatever the name
        return _named(ship, name, store)._replace(**replaced)
    path = Path(name)
    data = read_pours(path, ship.compartments) if is_sheet(path) else read_toml(path)
    data = {key: value for key, value in data.items() if key.strip().lower() not in replaced} | replaced
    sequence = sequence_from(data, name, path.parent, partial(find_condition, ship))
    return sequence if sequence.name else sequence._replace(name=path.stem)


def _named(ship: Ship, name: str, store: "Store | None") -> LoadingSequence:
    if (stored := stored_sequence(ship, name, store)) is not None:
        return stored
    examples = bundled_files(ship, "sequences")
    if path := examples.get(name.lower().removesuffix(".toml")):
        return read_sequence(path)
    bundled = f" Her bundled ones are: {', '.join(examples)}." if examples else ""
    raise InputError(
        f"{name}: there is no such file, and {ship.name} has no stored sequence of that name. "
        f"`loadcomp sequence list` shows the stored ones.{bundled}"
    )


def save_sequence(
    store: "Store", ship: Ship, sequence: LoadingSequence, *, based_on: int | None, note: str = ""
) -> Revision:
    """Verify a sequence and store it with its start, under its own name, whatever the verdict.

    `based_on` is the revision that was edited, or None for a new name. Raises ConflictError if it is stale.
    """
    verified = verify(ship, parse_sequence(sequence_text(sequence), sequence.label))
    return save_verified(store, verified, sequence.name, based_on=based_on, note=note)


def save_verified(store: "Store", verified: Verified, name: str, *, based_on: int | None, note: str = "") -> Revision:
    """Store the very sequence that was verified, under this name."""
    ship, sequence = verified.timeline.ship, verified.timeline.sequence._replace(name=name)
    result = verified.to_dict() | {"sequence": name}
    outcome = Outcome(ship.fingerprint, verified.verdict, result, seagoing=sequence.end_limits == "sea")
    return store.sequences.save(ship.name, name, sequence_text(sequence), outcome, based_on=based_on, note=note)


def sequence_of(revision: Revision) -> LoadingSequence:
    """The sequence that a revision holds, under the name that it has today."""
    source = f'stored sequence "{revision.name}"'
    return parse_sequence(revision.body, source)._replace(name=revision.name)


def stored_sequence(ship: Ship, name: str, store: "Store | None" = None) -> LoadingSequence | None:
    """From a store that is open already, or else from the user's, if there is one."""
    if store is None:
        revision = stored_revision(ship, name, lambda opened: opened.sequences)
    else:
        revision = latest_revision(store.sequences, ship, name)
    return None if revision is None else sequence_of(revision)
