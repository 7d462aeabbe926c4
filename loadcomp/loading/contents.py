"""From what an officer measured in a compartment to its mass. What can't be so is refused."""

import re

import numpy as np

from loadcomp.errors import InputError
from loadcomp.loading.condition import AMOUNTS, EMPTY, Content
from loadcomp.loading.oil import density_in_air_t_m3
from loadcomp.ship.compartments import Compartment
from loadcomp.units import SEA_WATER_T_M3

_USUAL_DENSITY_T_M3 = {"ballast": SEA_WATER_T_M3, "fresh-water": 1.0}
WATER_T_M3 = 0.99, 1.04
_WATER = re.compile("water|ballast", re.IGNORECASE)
# Booklets round the mass of a full tank, so it may come out over by half of 0.1 t or by 0.15 %.
_ROUNDING_T, _ROUNDING_SHARE = 0.05, 0.0015


def holding(content: Content | None, **amount: float) -> Content:
    """The same stuff, in another amount."""
    return (content or EMPTY)._replace(**dict.fromkeys(AMOUNTS) | amount)


def usual_density_t_m3(compartment: Compartment) -> float | None:
    return compartment.density_t_m3 or _USUAL_DENSITY_T_M3.get(compartment.kind)


def density_t_m3(compartment: Compartment, content: Content) -> float | None:
    if content.stowage_factor_m3_t is not None:
        return 1 / content.stowage_factor_m3_t
    if content.oil and content.density_15_t_m3 and content.temperature_c is not None:
        return density_in_air_t_m3(content.oil, content.density_15_t_m3, content.temperature_c)
    return content.density_t_m3 or usual_density_t_m3(compartment)


def is_liquid(compartment: Compartment, content: Content) -> bool:
    """Forgetting to say that a hold holds oil or water must not hide its free surface."""
    if compartment.kind != "hold":
        return True
    if content.liquid is not None:
        return content.liquid
    if content.oil:
        return True
    if content.grain or not WATER_T_M3[0] <= (density_t_m3(compartment, content) or 0.0) <= WATER_T_M3[1]:
        return False
    if content.cargo:
        return bool(_WATER.search(content.cargo))
    has_inertia = compartment.capacity is not None and not np.isnan(compartment.capacity.inertia_m4[-1])
    return has_inertia and content.stowage_factor_m3_t is None


def mass_and_density(compartment: Compartment, content: Content) -> tuple[float, float]:
    """In t and t/m³. The message of a refusal lacks only the file and the compartment."""
    density = density_t_m3(compartment, content)
    if compartment.kind != "hold" and (content.grain or content.vcg_m or content.liquid is False):
        raise InputError("grain, vcg_m and liquid are for holds, and this is a tank. Take the key out.")
    if (
        not (content.mass_t or content.volume_m3 or content.fill_percent or content.sounding_m)
        and content.ullage_m is None
    ):
        return 0.0, density or _density_when_empty(content)
    if compartment.capacity is None:
        raise InputError("the ship has no capacity table for it. Enter its contents under [[weights]].")
    if density is None:
        raise InputError("its volume and centre need a density. Give density_t_m3 or stowage_factor_m3_t.")
    mass_t = content.mass_t if content.mass_t is not None else density * _volume_m3(compartment, content)
    most_t = compartment.volume_m3 * density
    if mass_t > most_t + max(_ROUNDING_T, _ROUNDING_SHARE * most_t) + 1e-9:
        raise InputError(
            f"{mass_t:,.1f} t is {100 * mass_t / most_t:,.1f} % of its {compartment.volume_m3:,.1f} m³ "
            f"at {density:.4g} t/m³. The most it takes is {most_t:,.1f} t."
        )
    return mass_t, density


def _density_when_empty(content: Content) -> float:
    if content.free_surface == "max":
        raise InputError("its greatest free surface needs a density. Give density_t_m3.")
    return 1.0


def _volume_m3(compartment: Compartment, content: Content) -> float:
    if content.volume_m3 is not None:
        return content.volume_m3
    if content.fill_percent is not None:
        if content.fill_percent > 100:
            raise InputError(f"{content.fill_percent:g} % is more than it holds. Give 0 to 100 %.")
        return compartment.volume_m3 * content.fill_percent / 100
    reading_m = sounding_m(compartment, content)
    if compartment.soundings is not None:
        return min(compartment.soundings.volume_at_m3(reading_m), compartment.volume_m3)
    assert compartment.capacity is not None
    return float(np.interp(reading_m, compartment.capacity.level_m, compartment.capacity.volume_m3))


def sounding_m(compartment: Compartment, content: Content) -> float:
    """The sounding that was given, or that goes with the ullage; NaN if the amount was not read off a tape."""
    if content.sounding_m is None and content.ullage_m is None:
        return np.nan
    if compartment.soundings is not None:
        soundings_m, ullages_m = compartment.soundings.sounding_m, compartment.soundings.ullage_m
    else:
        assert compartment.capacity is not None
        datum_m = compartment.ullage_at_m(0.0)
        soundings_m = np.array(
            [min(compartment.capacity.level_m[0], 0.0), max(compartment.capacity.level_m[-1], datum_m)]
        )
        ullages_m = datum_m - soundings_m
    if content.sounding_m is not None:
        return _within("a sounding", content.sounding_m, soundings_m[0], soundings_m[-1])
    assert content.ullage_m is not None
    ullage_m = _within("an ullage", content.ullage_m, ullages_m[-1], ullages_m[0])
    return float(np.interp(ullage_m, ullages_m[::-1], soundings_m[::-1]))


def _within(what: str, reading_m: float, least_m: float, most_m: float) -> float:
    if not least_m - 1e-9 <= reading_m <= most_m + 1e-9:
        raise InputError(f"{what} of {reading_m:g} m is beyond its table, {least_m:g} to {most_m:g} m.")
    return reading_m
