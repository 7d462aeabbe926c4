"""The limits that the ship's own manuals set."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from loadcomp.rules.calculation import Calculation
from loadcomp.rules.criteria import why_no_stability
from loadcomp.rules.finding import Finding, Working, worst_among
from loadcomp.units import Floats

RULE = "Ship's own limit"


def findings(calc: Calculation) -> Iterator[Finding]:
    yield from _attitude(calc)
    yield from _filling(calc)


def _attitude(calc: Calculation) -> Iterator[Finding]:
    own, trim_m = calc.ship.particulars, calc.upright.trim_m
    limits = own.limits
    for way, value_m, most_m in (
        ("stern", trim_m, limits.max_trim_by_stern_m),
        ("head", -trim_m, limits.max_trim_by_head_m),
    ):
        if most_m is not None:
            yield Finding(
                f"trim.{way}", f"Trim by the {way}", value_m, "at most", most_m, "m", RULE, scale=max(most_m, 1.0)
            )
    if limits.max_heel_deg is not None:
        why_not = partial(why_no_stability, calc)
        yield Finding("heel", "Heel", np.abs(calc.heel_deg), "at most", limits.max_heel_deg, "°", RULE, why_not=why_not)
    aft_m, fwd_m = calc.draught_m(0.0), calc.draught_m(own.lbp_m)
    if limits.max_draught_m is not None:
        deepest_m = calc.deepest_draught_m
        yield Finding(
            "draught.max", "Deepest draught", deepest_m, "at most", limits.max_draught_m, "m", RULE, scale=1.0
        )
    # These guard against slamming and a racing propeller, which a berth doesn't threaten.
    for end, name, draught_m, least_m in (
        ("forward", "Forward", fwd_m, limits.min_draught_fwd_m),
        ("aft", "Aft", aft_m, limits.min_draught_aft_m),
    ):
        if least_m is not None:
            yield Finding(
                f"draught.{end}", f"{name} draught", draught_m, "at least", least_m, "m", RULE, scope="sea", scale=1.0
            )


def _filling(calc: Calculation) -> Iterator[Finding]:
    listed = [(name, limit) for limit in calc.ship.particulars.limits.filling for name in limit.compartments]
    if not listed:
        return
    names = [name for name, _ in listed]
    columns = np.array([calc.ship.compartments.index(name) for name in names])
    percent, density_t_m3 = 100 * calc.masses.fill[:, columns], calc.loads.density_t_m3[:, columns]
    most_percent, most_t_m3 = np.array([(each.max_percent, each.max_density_t_m3) for _, each in listed], dtype=float).T
    low, high = np.sort([each.barred_percent or (np.nan, np.nan) for _, each in listed]).T

    def at_most(check_id: str, title: str, value: Floats, limit: Floats, unit: str, scale: float) -> Finding:
        finding = Finding(check_id, title, value, "at most", limit, unit, RULE, from_hull=False, routine=True)
        finding.applies, finding.scale = (percent > 0) & ~np.isnan(limit), scale
        return finding

    yield worst_among(at_most("filling.most", "Filling", percent, most_percent, "%", 10.0), names)
    yield worst_among(at_most("filling.density", "Density of contents", density_t_m3, most_t_m3, "t/m³", 0.1), names)
    barred = at_most(
        "filling.barred", "Into barred filling band", np.minimum(percent - low, high - percent), 0 * low, "%", 10.0
    )
    barred.scope, barred.applies = "sea", barred.applies & calc.loads.liquid[:, columns]
    barred.formula = "How far the filling lies inside the band that is barred for sloshing; negative outside it"
    barred.workings = [Working("Filling", percent, "%"), Working("Barred from", low, "%"), Working("To", high, "%")]
    yield worst_among(barred, names)
