"""A ship's stored conditions: from a condition to a checked revision, and back."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from loadcomp.files.condition import condition_text, parse_condition
from loadcomp.loading.condition import Condition
from loadcomp.rules.result import Result, check
from loadcomp.ship.model import Ship
from loadcomp.store import Outcome, Revision, StoreError, store_exists
from loadcomp.store.records import ALTERED, NotFoundError, SignOff, is_name

if TYPE_CHECKING:
    from loadcomp.store import Store
    from loadcomp.store.documents import Documents


def save_condition(
    store: "Store",
    ship: Ship,
    condition: Condition,
    *,
    based_on: int | None,
    note: str = "",
    checker: Callable[[Ship, Condition], Result] = check,
) -> Revision:
    """Check a condition and store it under its own name, whatever the verdict.

    `based_on` is the revision that was edited, or None for a new name. Raises ConflictError if it is stale.
    """
    body = condition_text(condition)
    # What is checked is what will be read back, so a condition that could not be reopened is never stored.
    result = checker(ship, parse_condition(body, condition.label))
    outcome = Outcome(ship.fingerprint, result.verdict, result.to_dict(), seagoing=result.limits == "sea")
    return store.conditions.save(ship.name, condition.name, body, outcome, based_on=based_on, note=note)


def condition_of(revision: Revision) -> Condition:
    """The condition that a revision holds, under the name that it has today."""
    source = f'stored condition "{revision.name}"'
    return parse_condition(revision.body, source)._replace(name=revision.name)


def stored_condition(ship: Ship, name: str) -> Condition | None:
    revision = stored_revision(ship, name, lambda store: store.conditions)
    return None if revision is None else condition_of(revision)


def stored_revision(ship: Ship, name: str, kind: Callable[["Store"], "Documents"]) -> Revision | None:
    """The latest revision of a stored condition or sequence, or None. Where there is no store, none is created."""
    if not (is_name(name) and store_exists()):
        return None
    from loadcomp.store import Store

    with Store() as store:
        if store.notices:  # The revision that the user means may be the one that was lost.
            raise StoreError(f"{' '.join(store.notices)} Run the command again to go on with what is there.")
        return latest_revision(kind(store), ship, name)


def latest_revision(documents: "Documents", ship: Ship, name: str) -> Revision | None:
    try:
        return documents.get(ship.name, name) if is_name(name) else None
    except NotFoundError:
        return None


def sign_off(store: "Store", ship: Ship, revision: Revision, by: str) -> Revision:
    """Sign off a stored pass. It is checked again first, as another version may have computed it."""
    if standing(ship, revision) == "pass":
        verdict = check(ship, condition_of(revision)).verdict
        if verdict != "pass":
            raise StoreError(
                f'"{revision.name}" can\'t be signed off: it passed when saved, but its verdict is now '
                f'"{verdict}". Check it and save it again.'
            )
    return store.conditions.sign_off(ship.name, revision.name, revision.number, by=by, fingerprint=ship.fingerprint)


def sign_off_of(result: Result, name: str) -> SignOff | None:
    """The sign-off of the stored condition that gave a result, if it stands for exactly what was checked."""
    # What an earlier version passed, and an officer signed, may not pass today.
    if result.verdict != "pass" or os.path.isfile(name):  # noqa: PTH113 - never raises, whatever the name
        return None
    ship = result.detail.ship
    revision = stored_revision(ship, name, lambda store: store.conditions)
    if revision is None or not revision.is_signed_off(ship.fingerprint):
        return None
    stored = condition_of(revision).in_axes("standard", ship.axes)
    return revision.sign_off if stored == result.detail.condition else None


def standing(ship: Ship, revision: Revision) -> str:
    """The stored verdict if it still speaks for the ship; otherwise "other ship data" or "altered"."""
    if revision.verdict != ALTERED and revision.fingerprint != ship.fingerprint:
        return "other ship data"
    return revision.verdict


def summary(ship: Ship, revision: Revision) -> dict[str, Any]:
    """A revision as JSON, without its body and result. It serves for sequences too."""
    signed = revision.sign_off
    return {
        "ship": revision.ship,
        "name": revision.name,
        "revision": revision.number,
        "saved_at": revision.saved_at.isoformat(),
        "version": revision.version,
        "fingerprint": revision.fingerprint,
        "other_ship_data": revision.fingerprint != ship.fingerprint,
        "verdict": revision.verdict,
        "seagoing": revision.seagoing,
        "note": revision.note,
        "deleted": revision.deleted,
        "signed_off": revision.is_signed_off(ship.fingerprint),
        "sign_off": signed and {"by": signed.by, "at": signed.at.isoformat()},
    }
