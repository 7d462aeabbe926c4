"""A ship's results, sent ashore and computed again there."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from loadcomp.errors import InputError
from loadcomp.files.condition import condition_text, parse_condition
from loadcomp.files.message import Message
from loadcomp.files.sequence import parse_sequence, sequence_text
from loadcomp.files.ship.folder import ShipFolder
from loadcomp.loading.condition import Condition
from loadcomp.loading.sequence import LoadingSequence
from loadcomp.operations.lookup import find_ship
from loadcomp.operations.office.inbox import Kind, ships_in
from loadcomp.operations.sequences import Verified, verify
from loadcomp.rules.assessment import Verdict
from loadcomp.rules.result import Result, check
from loadcomp.ship.model import Ship
from loadcomp.version import __version__

_DIGEST_LENGTH = 12
_DECIMALS = 4
# Two computers may differ by rounding, and by no more. Loads are in kN, and close at the ends on nothing.
_SHARE, _LEAST, _LEAST_KN = 1e-5, 5e-4, 1.0
_FLOATING = "displacement_t", "draught_aft_m", "draught_fwd_m", "heel_deg", "gm_fluid_m"
_ABSENT = "absent"


class Difference(NamedTuple):
    name: str
    sent: Any
    computed: Any


@dataclass(frozen=True)
class Receipt:
    message: Message
    ship: Ship
    differing_files: Mapping[str, str]  # "differs", "only aboard" or "only here"
    result: Result | Verified | None
    refusal: str  # why there is no result
    differences: tuple[Difference, ...]

    @property
    def data_matches(self) -> bool:
        return self.message.fingerprint == self.ship.fingerprint and not self.differing_files

    @property
    def results_match(self) -> bool:
        return self.result is not None and not self.differences

    @property
    def verdict(self) -> Verdict:
        """A pass here confirms nothing unless it is the pass that the ship had."""
        own: Verdict = self.result.verdict if self.result else "incomplete"
        return "incomplete" if own == "pass" and not (self.data_matches and self.results_match) else own

    def to_dict(self) -> dict[str, Any]:
        return {
            **self.message.model_dump(mode="json", include={"kind", "ship", "name", "sent_at", "version"}),
            "verdict": self.verdict,
            "data_matches": self.data_matches,
            "differing_files": dict(self.differing_files),
            "results_match": self.results_match,
            "differences": [each._asdict() for each in self.differences],
            "refused": self.refusal or None,
            "result": self.result and self.result.to_dict(),
        }


def message_of(ship: Ship, plan: Condition | LoadingSequence) -> Message:
    """The results are those of the text that is sent, read back as the office will read it."""
    kind: Kind = "condition" if isinstance(plan, Condition) else "sequence"
    text = condition_text(plan) if isinstance(plan, Condition) else sequence_text(plan)
    return Message(
        loadcomp_message=1,
        kind=kind,
        ship=ship.name,
        name=plan.name,
        sent_at=datetime.now(UTC).replace(microsecond=0),
        version=__version__,
        fingerprint=ship.fingerprint,
        digests=_digests(ship),
        text=text,
        results=_results(_computed(ship, kind, text, plan.label)),
    )


def sender_of(message: Message, ships_folder: Path | None = None) -> Ship:
    """The office's copy of the ship of that name: of several, the one with the same data."""
    folders = []
    for folder in ships_in(ships_folder).values():
        with suppress(InputError):
            if ShipFolder(folder).particulars.name.casefold() == message.ship.casefold():
                folders.append(folder)
    if not folders:
        raise InputError(f"There is no ship named {message.ship!r} here. Give her folder with --ship.")
    copies = [find_ship(folder) for folder in folders]
    return next((ship for ship in copies if ship.fingerprint == message.fingerprint), copies[0])


def receive(message: Message, ship: Ship, source: str) -> Receipt:
    ours, hers = _digests(ship), message.digests
    files = {
        name: "only here" if name not in hers else "only aboard" if name not in ours else "differs"
        for name in sorted({*ours, *hers})
        if ours.get(name) != hers.get(name)
    }
    try:
        result = _computed(ship, message.kind, message.text, source)
    except InputError as refusal:
        if not files:
            raise
        return Receipt(message, ship, files, None, str(refusal), ())
    sent, computed = dict(_flat(message.results)), dict(_flat(_results(result)))
    pairs = (Difference(name, sent.get(name, _ABSENT), computed.get(name, _ABSENT)) for name in computed | sent)
    return Receipt(message, ship, files, result, "", tuple(pair for pair in pairs if not _agree(pair)))


def _digests(ship: Ship) -> dict[str, str]:
    return {name: digest[:_DIGEST_LENGTH] for name, digest in ship.digests.items()}


def _computed(ship: Ship, kind: Kind, text: str, source: str) -> Result | Verified:
    if kind == "condition":
        return check(ship, parse_condition(text, source))
    return verify(ship, parse_sequence(text, source), with_margins=False)


def _results(result: Result | Verified) -> dict[str, Any]:
    return _rounded(_of_condition(result) if isinstance(result, Result) else _of_sequence(result))


def _of_condition(result: Result) -> dict[str, Any]:
    points = result.strength.readouts
    return {
        **{name: getattr(result, name) for name in ("verdict", *_FLOATING, "lcg_m", "tcg_m", "vcg_m")},
        "checks": {
            each.id: {"value": each.value, "limit": each.limit, "status": each.status} for each in result.checks
        },
        "gz_m": {f"{heel_deg:g}": gz_m for heel_deg, gz_m in result.gz[::10]},
        **{load: {f"{p.x_m:.2f}": getattr(p, load) for p in points} for load in ("shear_kn", "bending_knm")},
    }


def _of_sequence(verified: Verified) -> dict[str, Any]:
    steps = {
        f"step {number}": {
            "verdict": step.verdict,
            "end_h": step.end_h,
            **{name: getattr(step.end, name) for name in _FLOATING},
            "used_percent": {name: moment.check.used_percent for name, moment in step.peaks.items()},
        }
        for number, step in enumerate(verified.steps, 1)
    }
    return {"verdict": verified.verdict, **steps, "end": _of_condition(verified.end)}


def _rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _rounded(each) for key, each in value.items()}
    return round(value, _DECIMALS) if isinstance(value, float) else value


def _flat(results: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in results.items():
        if isinstance(value, dict):
            yield from _flat(value, f"{prefix}{key}/")
        elif isinstance(value, list) or (isinstance(value, float) and not math.isfinite(value)):
            yield prefix + key, str(value)  # no figure, so it agrees with none
        else:
            yield prefix + key, value


def _agree(pair: Difference) -> bool:
    if isinstance(pair.sent, int | float) and isinstance(pair.computed, float) and abs(pair.sent) < 1e15:
        least = _LEAST_KN if "_kn" in pair.name else _LEAST
        return math.isclose(pair.sent, pair.computed, rel_tol=_SHARE, abs_tol=least)
    return bool(pair.sent == pair.computed)
