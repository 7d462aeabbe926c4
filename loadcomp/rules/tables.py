"""Whether the ship's data reaches the condition at all."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from loadcomp.floating.choice import buoyancy_for
from loadcomp.interpolation import Sheets
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.finding import Finding, Remark, gap
from loadcomp.ship.model import Ship
from loadcomp.units import Bools, Floats

# As shares of the length
TOLERATED_BEYOND = 0.005
SINGLE_TRIM_RANGE = 0.015


class TrimRange(NamedTuple):
    trusted_from_m: float
    tabulated_from_m: float
    tabulated_to_m: float
    trusted_to_m: float

    def excludes(self, trim_m: Floats) -> Bools:
        return (trim_m < self.trusted_from_m) | (trim_m > self.trusted_to_m)


def range_of(ship: Ship, table: Sheets) -> TrimRange:
    least_m, most_m, lbp_m = table.trims_m[0], table.trims_m[-1], ship.particulars.lbp_m
    if least_m < most_m:
        return TrimRange(least_m - TOLERATED_BEYOND * lbp_m, least_m, most_m, most_m + TOLERATED_BEYOND * lbp_m)
    range_m = ship.particulars.single_trim_range_m or SINGLE_TRIM_RANGE * lbp_m
    return TrimRange(least_m - range_m, least_m - range_m, most_m + range_m, most_m + range_m)


@lru_cache(maxsize=32)
def trim_range_m(ship: Ship) -> TrimRange:
    """What is common to the tables that every condition of hers is judged by."""
    booklet = ship.booklet
    angles = booklet.flooding_angles, booklet.deck_edge_angles if "imo-weather" in ship.criteria else None
    tables = [
        *([booklet.hydrostatics.by_draught] if booklet.hydrostatics else []),
        *([booklet.cross_curves.kn_m] if booklet.cross_curves else []),
        *(table.angle_deg for table in angles if table and not table.for_any_trim),
        *(curve.limit_m for curve in (booklet.min_gm, booklet.max_kg) if curve and not curve.for_any_trim),
    ]
    ranges = (-np.inf, -np.inf, np.inf, np.inf), *(range_of(ship, table) for table in tables)
    trusted_from, tabulated_from, tabulated_to, trusted_to = zip(*ranges, strict=True)
    return TrimRange(max(trusted_from), max(tabulated_from), min(tabulated_to), min(trusted_to))


def extrapolated(calc: Calculation) -> Bools:
    """The trim is so far beyond the tables that nothing read from them can pass."""
    return trim_range_m(calc.ship).excludes(calc.upright.trim_m)


def trim_in_words(trim_m: float) -> str:
    if abs(trim_m) < 0.005:
        return "even keel"
    return f"{abs(trim_m):.2f} m by the {'stern' if trim_m > 0 else 'head'}"


def why_adrift(calc: Calculation, row: int) -> str:
    """Why this condition has no floating position."""
    if np.isnan(calc.masses.displacement_t[row]):
        return "The weights add up to less than nothing. Correct the negative constant."
    return buoyancy_for(calc.ship, "hydrostatics").out_of_reach(calc.masses, row)


def findings(calc: Calculation) -> Iterator[Finding | Remark]:
    trim_m = calc.upright.trim_m
    _, least_m, most_m, _ = trim_range_m(calc.ship)
    adrift, too_far = np.isnan(calc.upright.draught_m), extrapolated(calc)

    def beyond(row: int) -> str:
        return (
            f"The trim, {trim_in_words(trim_m[row])}, is beyond the tables, which hold from "
            f"{trim_in_words(least_m)} to {trim_in_words(most_m)}."
        )

    def why_not(row: int) -> str:
        if adrift[row]:
            return f"{why_adrift(calc, row)} Check the masses and their units."
        return f"{beyond(row)} All figures are extrapolated. Bring the trim within the tables."

    yield gap("tables.range", "Within the ship's data", "Ship's data", why_not, adrift | too_far)
    if misnamed := " ".join(f"{file}: {cause}" for file, cause in calc.ship.misnamed.items()):
        yield gap("tables.unread", "Her tables are all read", "Ship's data", misnamed, np.ones(len(calc), bool))
    yield Remark(why_not, adrift | too_far, warning=True)
    slightly = ((trim_m < least_m - 1e-3) | (trim_m > most_m + 1e-3)) & ~too_far
    yield Remark(lambda row: f"{beyond(row)} They were extended, by no more than 0.5 % of the length.", slightly)
