"""How well a set of test conditions covers what the rules ask of it (ISC App. 1 4.6; ABS 3-3-A3/11.5).

The rules name the extremes of the loading manual, which the program has not seen. The thresholds here only show
a set that plainly lacks them.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple, get_args

import numpy as np

from loadcomp.loading.condition import Grain
from loadcomp.rules.result import Result
from loadcomp.ship.model import Ship

FEWEST = 4
LIGHT_PERCENT, DEEP_PERCENT = 70, 95  # of the summer draught
SEVERE_PERCENT, TWISTED_PERCENT = 50, 5  # of the permissible load
SLACK_PERCENT = 5, 95
DEPARTURE_FUEL_PERCENT, ARRIVAL_FUEL_PERCENT = 75, 25


class Covered(NamedTuple):
    id: str
    title: str
    met: bool
    finding: str


def coverage(ship: Ship, results: Sequence[Result]) -> tuple[Covered, ...]:
    """What does not apply to this ship is left out."""
    count = Covered("count", "Four conditions or more", len(results) >= FEWEST, f"{len(results)} in the set")
    if not results:
        return (count,)
    parts = _draughts(ship, results), _loads(results), _voyage(results), _contents(results), _grain(ship, results)
    return count, *(item for part in parts for item in part)


def untested(results: Sequence[Result], quantities: Collection[str]) -> list[str]:
    """The main results that she has, of which none of these expected quantities is a value."""
    levers, girder = any(r.gz for r in results), any(r.detail.girder for r in results)
    main = (
        ("a draught", "draught_", True),
        ("GM", "gm", True),
        ("GZ", "gz", levers),
        ("shear", "shear", girder),
        ("bending", "bending", girder),
    )
    return [title for title, word, due in main if due and not any(word in each.lower() for each in quantities)]


def _draughts(ship: Ship, results: Sequence[Result]) -> Iterator[Covered]:
    summer_m = ship.particulars.summer_draught_m
    shares = [(100 * r.draught_mid_m / summer_m, r.condition) for r in results if r.draught_mid_m and summer_m]
    for key, pick, wanted in (
        ("least", min, f"{LIGHT_PERCENT} % or less"),
        ("greatest", max, f"{DEEP_PERCENT} % or more"),
    ):
        met, finding = False, "No draught to compare with her summer draught"
        if shares:
            percent, name = pick(shares)
            met = percent <= LIGHT_PERCENT if key == "least" else percent >= DEEP_PERCENT
            finding = f"{name}: {percent:.0f} % of the summer draught" + ("" if met else f", not {wanted}")
        yield Covered(f"{key}-displacement", f"{key.capitalize()} displacement", met, finding)


def _loads(results: Sequence[Result]) -> Iterator[Covered]:
    for load, least in (("shear", SEVERE_PERCENT), ("bending", SEVERE_PERCENT), ("torsion", TWISTED_PERCENT)):
        found = [(c.value or 0.0, r.condition) for r in results for c in r.checks if c.id == f"strength.{load}"]
        if found:
            percent, name = max(found)
            finding = f"{name}: {percent:.0f} % of the limit" + ("" if percent >= least else f", not {least} % or more")
            yield Covered(f"greatest-{load}", f"Greatest {load}", percent >= least, finding)


def _voyage(results: Sequence[Result]) -> Iterator[Covered]:
    """A condition says in its name which it is, or its bunkers show it."""
    for end, least, most in (("departure", DEPARTURE_FUEL_PERCENT, np.inf), ("arrival", 0, ARRIVAL_FUEL_PERCENT)):
        named = [r.condition for r in results if end in r.condition.lower()]
        names = named or [r.condition for r in results if least < _fuel_percent(r) < most]
        yield Covered(end, end.capitalize(), bool(names), names[0] if names else "No condition")


def _fuel_percent(result: Result) -> float:
    tanks = [each for each in result.detail.stowed if each.compartment.kind == "fuel"]
    return 100 * sum(t.volume_m3 for t in tanks) / sum(t.compartment.volume_m3 for t in tanks) if tanks else np.nan


def _contents(results: Sequence[Result]) -> Iterator[Covered]:
    spaces = [each.compartment for each in results[0].detail.stowed]
    loaded = {each.compartment.id for r in results for each in r.detail.stowed if each.mass_t > 0}
    to_load = [each.id for each in spaces if each.kind not in ("void", "machinery")]
    if to_load:
        empty = [name for name in to_load if name not in loaded]
        finding = f"Never loaded: {', '.join(empty)}" if empty else f"All {len(to_load)}"
        yield Covered("compartments", "Every compartment loaded", not empty, finding)

    # A ship that carries liquids in bulk must show a slack cargo tank.
    kinds = {each.kind for each in spaces} - {"hold", "void", "machinery"}
    kinds = {"cargo"} & kinds or kinds
    if kinds:
        slack = [
            f"{r.condition}: {each.compartment.id}"
            for r in results
            for each in r.detail.stowed
            if each.compartment.kind in kinds and SLACK_PERCENT[0] <= each.fill_percent < SLACK_PERCENT[1]
        ]
        title = "A slack cargo tank" if kinds == {"cargo"} else "A slack tank"
        yield Covered("slack-tanks", title, bool(slack), slack[0] if slack else "No condition")


def _grain(ship: Ship, results: Sequence[Result]) -> Iterator[Covered]:
    """Each way of filling a hold that she has the heeling moments for."""
    if any(each.capacity and np.isfinite(each.capacity.grain_moment_m4).any() for each in ship.compartments):
        shown = {content.grain for r in results for content in r.detail.condition.compartments.values()}
        untrimmed = any(hold.untrimmed_grain_moment_m4 is not None for hold in ship.particulars.holds.values())
        wanted = [state for state in get_args(Grain) if untrimmed or state != "filled-untrimmed"]
        lacking = [state for state in wanted if state not in shown]
        finding = f"No hold is {' or '.join(lacking)}" if lacking else f"Holds {', '.join(wanted)}"
        yield Covered("grain", "Grain", not lacking, finding)
