"""The load line, by zone and by the density of the water (Load Line Convention, art. 12 and reg. 40)."""

from collections.abc import Iterator

import numpy as np

from loadcomp.floating.choice import buoyancy_for
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.finding import Finding, Remark, Working
from loadcomp.ship.particulars import Particulars
from loadcomp.units import Floats

_TIMBER_STOW = (
    "She is deeper than her ordinary mark. The timber mark holds only if the deck is stowed with timber as Load Line "
    "regulation 44 asks, which is not checked."
)


def zone_draught_m(own: Particulars, zone: str, timber: bool) -> float:
    """The moulded draught at a zone's mark, in sea water. Timber marks are those of reg. 45."""
    if own.summer_draught_m is None:
        return np.nan
    if zone == "winter-north-atlantic":
        return own.summer_draught_m * (1 - 1 / 48) - (0.05 if own.lbp_m <= 100 else 0.0)
    if timber and own.summer_timber_draught_m:
        return own.summer_timber_draught_m * {"summer": 1, "tropical": 1 + 1 / 48, "winter": 1 - 1 / 36}[zone]
    return own.summer_draught_m * {"summer": 1, "tropical": 1 + 1 / 48, "winter": 1 - 1 / 48}[zone]


def findings(calc: Calculation) -> Iterator[Finding | Remark]:
    """She may displace what she would at her mark in sea water. That is what the fresh water allowance is for."""
    own, masses, upright = calc.ship.particulars, calc.masses, calc.upright
    zones = calc.loads.setting("zone")
    mark_m = np.array([zone_draught_m(own, *each) for each in zip(zones.tolist(), calc.timber_aboard, strict=True)])
    adrift = np.isnan(upright.draught_m)
    trim_m = np.where(adrift, 0.0, upright.trim_m)
    most_t = _displacement_at_mark_t(calc, mark_m, trim_m)
    over_t = masses.displacement_t - most_t
    over_m = over_t / (100 * upright.tpc_t_cm)

    def where(row: int) -> str:
        over = over_t[row] > 0
        depth = "" if adrift[row] else f" ({100 * abs(over_m[row]):.1f} cm)"
        return f"{abs(over_t[row]):,.0f} t{depth} {'over' if over else 'under'} the {zones[row].replace('-', ' ')} mark"

    yield Finding(
        "load-line",
        "Load line",
        np.where(adrift & ~(over_t > 0), np.nan, masses.displacement_t),
        "at most",
        most_t,
        "t",
        "Load Line Convention art. 12, reg. 40",
        where=where,
        formula="Displacement against that at the zone's mark, in sea water, at the present trim",
        workings=[
            Working("Moulded draught at the mark", mark_m, "m"),
            Working("Water density", masses.water_density_t_m3, "t/m³"),
            Working("Moulded draught allowed in this water", upright.draught_m - over_m, "m"),
            Working("Moulded draught amidships", upright.draught_m, "m"),
        ],
        why_not="The ship has no summer_draught_m.",
        # A metre of draught, so that the last 10 cm are shown as near the limit.
        scale=np.where(adrift, most_t, 100 * upright.tpc_t_cm),
    )
    if own.summer_timber_draught_m and calc.timber_aboard.any():
        ordinary_m = np.array([zone_draught_m(own, zone, timber=False) for zone in zones.tolist()])
        deeper = masses.displacement_t > _displacement_at_mark_t(calc, ordinary_m, trim_m)
        yield Remark(_TIMBER_STOW, calc.timber_aboard & deeper, warning=True)


def _displacement_at_mark_t(calc: Calculation, mark_m: Floats, trim_m: Floats) -> Floats:
    if calc.ship.particulars.summer_draught_m is None:
        return calc.unknown()
    return buoyancy_for(calc.ship, "hydrostatics").displacement_t(mark_m, trim_m)
