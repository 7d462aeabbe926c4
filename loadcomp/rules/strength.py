"""Still-water shear and bending against the ship's envelopes."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from loadcomp.rules.calculation import Calculation
from loadcomp.rules.finding import Finding, Remark, Scope, Working
from loadcomp.ship.girder import LEAST_SHARE, Band
from loadcomp.ship.model import Ship
from loadcomp.strength.girder import MOST_SHIFT
from loadcomp.units import Floats

RULE = "Loading manual; IACS UR S1"
NO_LIMITS = "Strength is not checked: the ship has no limits.csv."
SCOPES: tuple[Scope, Scope] = ("sea", "harbour")
# A closing shift of more than this share of the length is worth a note.
_NOTABLE_SHIFT = 0.001


class Load(NamedTuple):
    title: str
    column: str
    unit: str
    method: str


LOADS = {
    "shear": Load("Shear force", "shear_kn", "kN", "g × (weight − buoyancy), summed from aft"),
    "bending": Load("Bending moment", "bending_knm", "kN·m", "the area under the shear curve, hogging positive"),
    "torsion": Load("Torsion", "torsion_knm", "kN·m", "g × mass × TCG summed from aft, less buoyancy's moment"),
}

SHEAR_AND_BENDING = "shear", "bending"


class Peak(NamedTuple):
    """The point along the hull that comes nearest to its limit."""

    percent: Floats
    x_m: Floats
    load: Floats
    limit: Floats


def peak_of(band: Band, x_m: Floats, load: Floats) -> Peak:
    limit = band.limit(x_m, load)
    percent = 100 * load / limit
    worst = percent.argmax(axis=1) + np.arange(0, percent.size, percent.shape[1])
    return Peak(percent.take(worst), x_m.take(worst), load.take(worst), limit.take(worst))


def band_for(ship: Ship, scope: str, load: str) -> Band | None:
    """A ship without harbour limits keeps her sea limits in harbour. The reverse would not be safe."""
    band = getattr(ship.envelopes.get(scope), load, None)
    return band or (band_for(ship, "sea", load) if scope == "harbour" else None)


def findings(calc: Calculation) -> Iterator[Finding | Remark]:
    ship, girder = calc.ship, calc.girder
    if not ship.envelopes:
        yield Remark(NO_LIMITS)
        return
    curves = {"torsion": calc.torsion}
    if girder is not None:
        shear_kn = girder.shear_kn if calc.corrected_shear_kn is None else calc.corrected_shear_kn
        curves |= {"shear": (girder.x_m, shear_kn), "bending": (girder.x_m, girder.bending_knm)}
    bands = {
        name: [band for each in ship.envelopes.values() if (band := getattr(each, load.column))]
        for name, load in LOADS.items()
    }
    for scope in SCOPES:
        yield from (_against(name, calc, scope, curves.get(name)) for name in LOADS if bands[name])
    yield from (
        Remark(f"{LOADS[name].title} is not checked: she has no limits for it.")
        for name in SHEAR_AND_BENDING
        if not bands[name]
    )
    if any(band.tapers_to_zero for each in bands.values() for band in each):
        yield Remark(
            f"Where a limit tapers to zero, it is taken to stop at {LEAST_SHARE:.0%} of its greatest value at most."
        )
    if "harbour" not in ship.envelopes:
        yield Remark("The ship has no harbour limits, so her sea limits are used.", scope="harbour")
    if girder is not None:
        yield Remark(
            lambda row: (
                f"The Bonjean curves and the hydrostatics differ by up to {girder.shift_m[row]:.2f} m of "
                "draught. The buoyancy was balanced so that shear and bending close."
            ),
            girder.shift_m > _NOTABLE_SHIFT * ship.particulars.lbp_m,
        )


def _against(name: str, calc: Calculation, scope: Scope, curve: tuple[Floats, Floats] | None) -> Finding:
    load = LOADS[name]
    band = band_for(calc.ship, scope, load.column)
    peak = peak_of(band, *curve) if band and curve else Peak(*[calc.unknown()] * 4)
    corrected = (
        " It is corrected at the bulkheads." if name == "shear" and calc.ship.particulars.shear_correction else ""
    )
    return Finding(
        f"strength.{name}",
        f"{load.title}, {scope}",
        peak.percent,
        "at most",
        100.0,
        "%",
        RULE,
        where=place_of(calc.ship, peak, name),
        formula=f"100 × load / limit, at the worst point of the hull. The load is {load.method}.{corrected}",
        workings=peak_workings(name, peak),
        why_not=f"limits.csv has no {scope} limits for {name}." if band is None else why_no_curves(calc),
        scope=scope,
    )


def peak_workings(name: str, peak: Peak) -> list[Working]:
    return [
        Working("Position, from the aft perpendicular", peak.x_m, "m"),
        Working(LOADS[name].title, peak.load, LOADS[name].unit),
        Working("Limit there", peak.limit, LOADS[name].unit),
    ]


def place_of(ship: Ship, peak: Peak, name: str) -> Callable[[int], str]:
    def place(row: int) -> str:
        sense = f" ({'hogging' if peak.load[row] > 0 else 'sagging'})" if name == "bending" else ""
        return f"at {ship.place(peak.x_m[row])}{sense}"

    return place


def why_no_curves(calc: Calculation) -> Callable[[int], str]:
    ship = calc.ship

    def why_not(row: int) -> str:
        if ship.lightship_strips is None:
            return "The ship has no lightship.csv."
        if calc.girder is None:
            return "The ship has no bonjean.csv, and no hull geometry."
        if loose := [w.name for w in calc.loads.condition(row).weights if w.mass_t and w.x_aft_m is None]:
            return f"Give x_aft_m and x_fwd_m for: {', '.join(loose)}."
        if calc.girder.shift_m[row] > MOST_SHIFT * ship.particulars.lbp_m:
            return (
                f"The Bonjean curves and the hydrostatics differ by {calc.girder.shift_m[row]:.2f} m of "
                "draught. Run `loadcomp ship audit`."
            )
        return "The waterline is beyond the Bonjean table."

    return why_not
