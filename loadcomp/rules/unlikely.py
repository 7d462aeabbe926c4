"""Figures that are allowed, but are more likely a slip."""

from collections.abc import Iterator

import numpy as np

from loadcomp.loading.condition import Content
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.finding import Remark, named

# A constant above this share of the lightship is more than sludge, paint and spares.
LARGE_CONSTANT = 0.1
_LEVEL_WITHIN_M = 0.1  # for rounded tables and stowage factors
_LIKELY_DENSITY_T_M3 = {"ballast": (0.99, 1.05), "fresh-water": (0.99, 1.01), "fuel": (0.4, 1.02), "lube": (0.8, 1.0)}


def findings(calc: Calculation) -> Iterator[Remark]:
    for remark in (_densities, _constant, _taken_for_water, _below_a_level_stow):
        yield remark(calc)


def _densities(calc: Calculation) -> Remark:
    compartments, density_t_m3 = calc.ship.compartments, calc.loads.density_t_m3
    likely = [_LIKELY_DENSITY_T_M3.get(each.kind, (0.0, np.inf)) for each in compartments]
    least, most = np.reshape(likely, (-1, 2)).T
    unlikely = (calc.loads.mass_t > 0) & ((density_t_m3 < least) | (density_t_m3 > most))

    def text(row: int) -> str:
        tanks = (
            f"{compartments.ids[i]} ({compartments.kinds[i]}, {density_t_m3[row, i]:g} t/m³)"
            for i in np.flatnonzero(unlikely[row])
        )
        return f"Unusual density in {', '.join(tanks)}. Check it."

    return Remark(text, unlikely.any(axis=1), warning=True)


def _constant(calc: Calculation) -> Remark:
    light_t = calc.ship.particulars.lightship.mass_t
    constant_t = calc.loads.each(
        lambda each: sum(w.mass_t for w in each.weights if w.is_correction and w.kind != "unexplained")
    )

    def text(row: int) -> str:
        fault = "negative" if constant_t[row] < 0 else f"{100 * constant_t[row] / light_t:.0f} % of the lightship"
        return f"The constant, {constant_t[row]:,.1f} t, is {fault}. It may hide a wrong cargo or ballast figure."

    return Remark(text, (constant_t < 0) | (constant_t > LARGE_CONSTANT * light_t), warning=True)


def _taken_for_water(calc: Calculation) -> Remark:
    compartments, wet = calc.ship.compartments, calc.water_in_holds

    def guessed(row: int) -> str:
        return ", ".join(
            name
            for name, each in calc.loads.condition(row).compartments.items()
            if _may_be_dry(each) and wet[row, compartments.index(name)]
        )

    return Remark(
        lambda row: f"By its density, what is in {guessed(row)} is taken for water. Say liquid = true or false.",
        np.array([bool(count and guessed(row)) for row, count in enumerate(wet.sum(axis=1))], dtype=bool),
        warning=True,
    )


def _may_be_dry(content: Content) -> bool:
    """A stowage factor is a dry cargo's figure, though its name may speak of water."""
    return content.liquid is None and not content.oil and (not content.cargo or content.stowage_factor_m3_t is not None)


def _below_a_level_stow(calc: Calculation) -> Remark:
    """No stow has a lower centre than a level one. Such a figure is often measured from the tank top."""
    holds, loads = calc.ship.holds, calc.loads
    low = np.zeros((len(calc), len(holds.index)), bool)
    if not np.isnan(loads.vcg_m).all():
        level_m = calc.ship.compartments.filled_to(calc.masses.fill).vcg_m
        low = ((loads.vcg_m < level_m - _LEVEL_WITHIN_M) & (loads.mass_t > 0))[:, holds.index]
    return Remark(
        lambda row: (
            f"The VCG given for {named(holds.ids, low[row])} is below that of a level stow. Give it from the baseline, "
            "and check the stowage factor."
        ),
        low.sum(axis=1) > 0,
        warning=True,
    )
