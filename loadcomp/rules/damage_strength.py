"""Shear and bending after a casualty, against her flooded limits, or her sea limits if she has none."""

from collections.abc import Iterator

import numpy as np

from loadcomp.flooding.girder import FloodedGirder
from loadcomp.rules.finding import Finding, Remark
from loadcomp.rules.readouts import Strength, readout_x_m, tabulated
from loadcomp.rules.strength import LOADS, NO_LIMITS, SHEAR_AND_BENDING, Peak, band_for, peak_of, place_of
from loadcomp.ship.model import Ship


def scope_of(ship: Ship) -> str:
    return "flooded" if "flooded" in ship.envelopes else "sea"


def findings(ship: Ship, girder: FloodedGirder | None) -> Iterator[Finding | Remark]:
    scope = scope_of(ship)
    if not ship.envelopes:
        yield Remark(NO_LIMITS)
        return
    for name in SHEAR_AND_BENDING:
        title, load = LOADS[name].title, LOADS[name].column
        band, peak = band_for(ship, scope, load), Peak(*np.full((4, 1), np.nan))
        if band is not None and girder is not None:
            peak = peak_of(band, girder.x_m[None], getattr(girder, load)[None])
        yield Finding(
            f"strength.{name}",
            f"{title}, flooded",
            peak.percent,
            "at most",
            100.0,
            "%",
            f"Loading manual, {scope} limits",
            where=place_of(ship, peak, name),
            formula="100 × load / limit, at the worst point of the hull, with the flooded spaces carrying nothing",
            why_not=f"limits.csv has no {scope} limits for {name}."
            if band is None
            else "It needs lightship.csv, and x_aft_m and x_fwd_m for every weight.",
            from_hull=False,
        )
    yield Remark(
        f"Shear and bending are held to her {scope} limits, which are for an unbroken hull: the strength lost with "
        "the damaged plating is not known. Shear is not corrected at bulkheads."
    )


def strength_of(ship: Ship, girder: FloodedGirder | None) -> Strength:
    """At her usual read-out points. What is not worked for a flooded ship is None."""
    if girder is None:
        return Strength(())
    x_m = readout_x_m(ship)
    loads = {name: np.interp(x_m, girder.x_m, getattr(girder, name)) for name in ("shear_kn", "bending_knm")}
    return tabulated(ship, x_m, loads, scope_of(ship), ["sea"])
