"""Shear and bending with any one hold flooded, against the flooded envelope. At sea only."""

from collections.abc import Iterator

import numpy as np

from loadcomp.rules.calculation import Calculation
from loadcomp.rules.finding import Finding, Remark, Words, Working, worst_among
from loadcomp.rules.strength import LOADS, SHEAR_AND_BENDING, Peak, peak_of, peak_workings, place_of, why_no_curves


def pending(calc: Calculation, why_not: Words = "Not yet computed.") -> Iterator[Finding]:
    """The same checks, not made: for callers that have no time for them and must not pass without."""
    if "flooded" in calc.ship.envelopes:
        for name in SHEAR_AND_BENDING:
            title = f"{LOADS[name].title}, hold flooded"
            yield Finding(
                f"flooded.{name}",
                title,
                calc.unknown(),
                "at most",
                100.0,
                "%",
                "IACS UR S17",
                why_not=why_not,
                scope="sea",
            )


def findings(calc: Calculation) -> Iterator[Finding | Remark]:
    ship, holds = calc.ship, calc.ship.holds
    if "flooded" not in ship.envelopes:
        text = "Strength with a hold flooded is not checked: she has no flooded limits."
        yield Remark(text, ship.particulars.is_bulk_carrier, scope="sea")
        return
    flooded = calc.flooded_holds
    if flooded is None:
        yield from pending(calc, why_no_curves(calc) if holds else "The ship has no holds with capacity tables.")
        return

    def why_not(row: int) -> str:
        if calc.girder is not None and not np.isnan(calc.girder.shear_kn[row, 0]):
            return "With a hold flooded she finds no waterline within her sections: she may sink."
        return why_no_curves(calc)(row)

    shape = len(calc), len(holds)
    for name, finding in zip(SHEAR_AND_BENDING, pending(calc, why_not), strict=True):
        load = LOADS[name].column
        band = getattr(ship.envelopes["flooded"], load)
        if band is None:
            finding.why_not = f"limits.csv has no flooded limits for {name}."
            yield finding
            continue
        peak = peak_of(band, flooded.girder.x_m, getattr(flooded.girder, load))
        finding.value = peak.percent.reshape(shape)
        finding.formula = "100 × load / flooded limit, with each hold in turn open to the sea. Shear is not corrected."
        finding.workings = [
            Working("Flood water", flooded.water_t.reshape(shape), "t"),
            Working("Flooded draught amidships", flooded.upright.draught_m.reshape(shape), "m"),
            Working("Flooded trim by the stern", flooded.upright.trim_m.reshape(shape), "m"),
            *peak_workings(name, Peak(*(column.reshape(shape) for column in peak))),
        ]
        yield worst_among(finding, [f"{hold} flooded" for hold in holds.ids], place_of(ship, peak, name))
