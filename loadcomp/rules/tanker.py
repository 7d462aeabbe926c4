"""Tankers in port, and during the transfer of liquids (MARPOL I/27)."""

from collections.abc import Iterator

import numpy as np

from loadcomp.loading.loads import TRANSFERRED_KINDS
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.criteria import curve_at_least, curves_of, gm_at_least
from loadcomp.rules.finding import Finding, Remark, Working

LEAST_GM_M, LEAST_RANGE_DEG = 0.15, 20.0


def findings(calc: Calculation) -> Iterator[Finding | Remark]:
    if "tanker-in-port" not in calc.ship.criteria:
        return
    curves = curves_of(calc)
    rest_deg = calc.heel_deg[:, None] * [1, -1]
    from_deg = np.where(np.isinf(rest_deg), 0.0, rest_deg)
    end_deg = np.minimum(np.minimum(curves.falls_through(0.0, from_deg), curves.reach_deg), calc.flooding_deg)
    range_deg = np.where(np.isinf(rest_deg), 0.0, end_deg - from_deg)
    ends = Working("From the heel at rest", rest_deg, "°"), Working("To", end_deg, "°")
    for finding in (
        gm_at_least(calc, "tanker.gm", "GM in port", LEAST_GM_M, "MARPOL I/27.1.1"),
        curve_at_least(
            calc, "tanker.range", "Range of stability in port", range_deg, LEAST_RANGE_DEG, "°", "ABS 3-3-A1/3.1", *ends
        ),
    ):
        finding.scope = "harbour"
        yield finding
    yield _if_all_were_slack(calc)


def _if_all_were_slack(calc: Calculation) -> Remark:
    compartments, masses = calc.ship.compartments, calc.masses
    greatest_tm = compartments.max_inertia_m4 * calc.loads.density_t_m3
    more_tm = np.where(compartments.of_kind(*TRANSFERRED_KINDS), greatest_tm - masses.free_surface_tm, 0.0)
    gm_m = calc.gm_fluid_m - more_tm.sum(axis=1) / masses.displacement_t
    return Remark(
        lambda row: (
            f"With every cargo and ballast tank slack GM would be {gm_m[row]:.2f} m. Limit how many are worked at once."
        ),
        gm_m < LEAST_GM_M,
        warning=True,
    )
