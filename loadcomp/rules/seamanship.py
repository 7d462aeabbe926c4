"""No ship passes lolling, capsized or awash, whichever criteria she has."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from loadcomp.rules.calculation import Calculation
from loadcomp.rules.criteria import gm_at_least, why_no_stability
from loadcomp.rules.finding import Finding, Remark
from loadcomp.stability.heel import SMALL_ANGLE_DEG

RULE = "Seamanship"
_NOTABLE_LIST_DEG = 1.0


def findings(calc: Calculation) -> Iterator[Finding | Remark]:
    yield from _equilibrium(calc)
    yield from _deck_awash(calc)


def _equilibrium(calc: Calculation) -> Iterator[Finding | Remark]:
    gm_m, heel_deg = calc.gm_fluid_m, calc.heel_deg
    stands = gm_at_least(calc, "stability.upright", "Positive GM", 0.0, RULE)
    stands.applies, stands.scale = ~(gm_m >= 0) & ~np.isnan(calc.upright.kmt_m), 1.0
    yield stands
    reach_deg = calc.curves.reach_deg if calc.curves else SMALL_ANGLE_DEG
    limit_deg = np.fmin(np.where(heel_deg < 0, *calc.flooding_deg.T[::-1]), reach_deg)
    # With an opening under water even when upright, there is no heel at which she is safe.
    size_deg = np.where(limit_deg > 0, np.abs(heel_deg), np.inf)
    yield Finding(
        "stability.equilibrium",
        "Heel at rest",
        size_deg,
        "at most",
        limit_deg,
        "°",
        RULE,
        where=lambda row: "she capsizes" if np.isinf(heel_deg[row]) else "an opening is under water",
        formula="The first heel at which GZ rises through zero, against the flooding angle",
        why_not=partial(why_no_stability, calc),
        applies=~(size_deg <= limit_deg) & ~np.isnan(gm_m),
    )

    def loll(row: int) -> str:
        angle = f" to {abs(heel_deg[row]):.1f}°" if np.isfinite(heel_deg[row]) else ""
        return (
            f"LOLL: GM is negative, so she falls{angle} and can flop to the other side. Do not correct it as "
            "a list: lower G, one tank at a time, the low side first."
        )

    yield Remark(loll, gm_m < 0, warning=True)
    yield Remark(
        lambda row: f"She lists {abs(heel_deg[row]):.1f}° to {'port' if heel_deg[row] < 0 else 'starboard'}.",
        (gm_m >= 0) & np.isfinite(heel_deg) & (np.abs(heel_deg) >= _NOTABLE_LIST_DEG),
        warning=True,
    )


def _deck_awash(calc: Calculation) -> Iterator[Finding | Remark]:
    own, heel_deg = calc.ship.particulars, calc.heel_deg
    low_side_deg = np.where(heel_deg < 0, *calc.deck_edge_deg.T[::-1])
    # Her depth is that amidships. With sheer the ends may still be dry, so that alone is only a warning.
    awash = (calc.deepest_draught_m > own.depth_m) | (np.isfinite(heel_deg) & (np.abs(heel_deg) >= low_side_deg))
    yield Remark("The water reaches her deck, or its height amidships.", awash, warning=True)
    upright_deg = calc.deck_edge_deg.min(axis=1)
    yield Finding(
        "stability.deck", "Heel that wets the deck", upright_deg, "at least", 0.1, "°", RULE, applies=upright_deg < 0.1
    )
