"""Stored revisions in words: the commands and the screen say the same of them."""

from loadcomp.operations.library import standing
from loadcomp.report import words
from loadcomp.ship.model import Ship
from loadcomp.store import Revision

_STANDINGS = {"pass": "✔ pass", "fail": "✖ FAIL", "altered": "✖ ALTERED"}


def verdict(ship: Ship, revision: Revision) -> str:
    """A symbol and a word. A pass in harbour never reads as a plain pass."""
    word = standing(ship, revision)
    return _STANDINGS.get(word, f"? {word}") + (" in harbour" if word == "pass" and not revision.seagoing else "")


def signature(ship: Ship, revision: Revision) -> str:
    if revision.sign_off is None:
        return ""
    if revision.is_signed_off(ship.fingerprint):
        return f"{revision.sign_off.by}, {words.timestamp(revision.sign_off.at)}"
    return f"VOID (was {revision.sign_off.by})"


def saved_result(ship: Ship, revision: Revision) -> list[str]:
    """Of a condition, as it was computed when it was saved."""
    result = revision.result
    lines = [
        f"{verdict(ship, revision)}  {ship.name}  ·  {revision.name}, revision {revision.number}",
        f"Saved {words.timestamp(revision.saved_at)} by loadcomp {revision.version}, "
        f"with ship data {revision.fingerprint[:12]}",
    ]
    if revision.fingerprint != ship.fingerprint:
        lines.append(
            f'! Its verdict, "{revision.verdict}", and the figures below were computed with other ship data. '
            f"Hers is now {ship.fingerprint[:12]}. Check it again."
        )
    if revision.sign_off:
        lines.append(f"Signed off: {signature(ship, revision)}")
    draughts = (words.shown(ship, "draught_m", result[f"draught_{at}_m"]) for at in ("aft", "mid", "fwd"))
    lines.append(
        f"Displacement {words.figure(result['displacement_t'], 1)} t, draughts {' / '.join(draughts)} m, "
        f"GM {words.figure(result['gm_fluid_m'])} m"
    )
    for status, label in (("fail", "Failed"), ("not-checked", "Not checked")):
        if ids := [check["id"] for check in result["checks"] if check["status"] == status]:
            lines.append(f"{label}: {', '.join(ids)}")
    return lines
