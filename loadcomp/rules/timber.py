"""Timber deck cargo (2008 IS Code, A 3.3). The timber's own buoyancy is not counted."""

from collections.abc import Iterator

import numpy as np

from loadcomp.rules.calculation import Calculation
from loadcomp.rules.criteria import CODE, area_at_least, curve_at_least, curves_of, end_of_curve_deg, gm_at_least
from loadcomp.rules.finding import Finding, Remark

ABSORBED_PERCENT = 10.0
STIFF_GM_OVER_BREADTH = 0.03


def findings(calc: Calculation) -> Iterator[Finding | Remark]:
    own, aboard = calc.ship.particulars, calc.timber_aboard
    if not aboard.any():
        return
    if "imo-timber" in calc.ship.criteria:
        greatest_m = curves_of(calc).highest(0.0, end_of_curve_deg(calc))[1]
        for finding in (
            area_at_least(calc, "timber.area-0-40", "Area under GZ to 40°, timber", 0, 40, 0.08, f"{CODE} A 3.3.2.1"),
            curve_at_least(calc, "timber.gz", "Greatest GZ, timber", greatest_m, 0.25, "m", f"{CODE} A 3.3.2.2"),
            gm_at_least(calc, "timber.gm", "GM, timber", 0.10, f"{CODE} A 3.3.2.3"),
        ):
            finding.applies = aboard
            yield finding

    top_m = calc.loads.each(
        lambda each: np.max([w.z_top_m or np.nan for w in each.weights if w.kind == "timber"], initial=0.0)
    )
    winter = np.char.startswith(calc.loads.setting("zone"), "winter")
    most_m = np.minimum(own.limits.max_timber_height_m or np.inf, np.where(winter, own.breadth_m / 3, np.inf))
    yield Finding(
        "timber.height",
        "Height of timber",
        top_m - own.depth_m,
        "at most",
        np.where(np.isinf(most_m), np.nan, most_m),
        "m",
        "Load Line Convention reg. 44",
        formula="Above the deck: at most the ship's own limit, and in a winter zone a third of her breadth",
        why_not="Give each stow of timber its z_bottom_m and z_top_m.",
        applies=aboard & np.isfinite(most_m),
        from_hull=False,
    )
    stiff = calc.gm_fluid_m > STIFF_GM_OVER_BREADTH * own.breadth_m
    yield Remark("GM is above 3 % of the breadth, which strains the lashings of timber.", aboard & stiff)
    dry = calc.loads.setting("absorbed_water_percent") < ABSORBED_PERCENT
    yield Remark(
        "Less than 10 % is allowed for water in the timber. Check arrival with it.", aboard & dry, warning=True
    )
