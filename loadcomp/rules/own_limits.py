"""The limits that the ship's own manuals set, and figures that are allowed but unlikely."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from loadcomp.rules.calculation import Calculation
from loadcomp.rules.finding import Finding, Remark, Working, worst_among
from loadcomp.rules.intact import why_no_stability
from loadcomp.units import Floats

RULE = "Ship's own limit"
# A constant above this share of the lightship is more than sludge, paint and spares.
LARGE_CONSTANT = 0.1
_LIKELY_DENSITY_T_M3 = {"ballast": (0.99, 1.05), "fresh-water": (0.99, 1.01), "fuel": (0.4, 1.02), "lube": (0.8, 1.0)}


def findings(calc: Calculation) -> Iterator[Finding | Remark]:
    yield from _attitude(calc)
    yield from _filling(calc)
    yield from _unlikely_densities(calc)
    yield from _unlikely_constants(calc)
    yield from _taken_for_water(calc)
    yield from _under_the_floor(calc)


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
        deepest_m = np.maximum(aft_m, fwd_m)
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


def _unlikely_densities(calc: Calculation) -> Iterator[Remark]:
    compartments, density_t_m3 = calc.ship.compartments, calc.loads.density_t_m3
    if not compartments:
        return
    least, most = np.array([_LIKELY_DENSITY_T_M3.get(each.kind, (0.0, np.inf)) for each in compartments]).T
    unlikely = (calc.loads.mass_t > 0) & ((density_t_m3 < least) | (density_t_m3 > most))

    def text(row: int) -> str:
        tanks = (
            f"{compartments.ids[i]} ({compartments.kinds[i]}, {density_t_m3[row, i]:g} t/m³)"
            for i in np.flatnonzero(unlikely[row])
        )
        return f"Unusual density in {', '.join(tanks)}. Check it."

    yield Remark(text, unlikely.any(axis=1), warning=True)


def _taken_for_water(calc: Calculation) -> Iterator[Remark]:
    compartments, loads, wet = calc.ship.compartments, calc.loads, calc.water_in_holds

    def guessed(row: int) -> list[str]:
        listed = loads.condition(row).compartments.items()
        return [
            name
            for name, each in listed
            if each.liquid is None and not (each.cargo or each.oil) and wet[row, compartments.index(name)]
        ]

    if wet.any():
        yield Remark(
            lambda row: (
                f"By its density, what is in {', '.join(guessed(row))} is taken for water. Say liquid = true or false."
            ),
            np.array([bool(wet[row].any() and guessed(row)) for row in range(len(loads))]),
            warning=True,
        )


def _unlikely_constants(calc: Calculation) -> Iterator[Remark]:
    loads, light_t = calc.loads, calc.ship.particulars.lightship.mass_t
    each_t = [sum(w.mass_t for w in c.weights if w.is_correction and w.kind != "unexplained") for c in loads.conditions]
    constant_t = np.array(each_t)[loads.origin]

    def text(row: int) -> str:
        fault = "negative" if constant_t[row] < 0 else f"{100 * constant_t[row] / light_t:.0f} % of the lightship"
        return f"The constant, {constant_t[row]:,.1f} t, is {fault}. It may hide a wrong cargo or ballast figure."

    yield Remark(text, (constant_t < 0) | (constant_t > LARGE_CONSTANT * light_t), warning=True)


def _under_the_floor(calc: Calculation) -> Iterator[Remark]:
    holds, loads = calc.ship.holds, calc.loads
    low = (loads.vcg_m[:, holds.index] < holds.floor_z_m) & (loads.mass_t[:, holds.index] > 0)
    yield Remark(
        lambda row: (
            f"The VCG given for {', '.join(np.array(holds.ids)[low[row]])} is below the floor. "
            "Give it from the baseline."
        ),
        low.any(axis=1),
        warning=True,
    )
