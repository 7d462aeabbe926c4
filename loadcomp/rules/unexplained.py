"""Whether the ship agrees with the computer: her observed draughts and list against the condition's."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from loadcomp.floating.observed import floating_at, listing_moment_tm, waterline_of
from loadcomp.loading.masses import masses_of
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.finding import Remark
from loadcomp.ship.model import Ship
from loadcomp.units import Bools, Floats, Ints

# No rule sets these. Each is well above what draughts read to a centimetre or two can be wrong by.
LARGE_SHARE, LARGE_IMMERSION_CM = 0.005, 3.0  # a weight must exceed both
LARGE_TRIM_SHARE, LARGE_TRIM_M = 0.001, 0.15  # of the length; a trim must exceed both
LARGE_HEEL_DEG = 1.0


class Unexplained(NamedTuple):
    """Observed less calculated, by condition. NaN where nothing was observed, or her data doesn't reach it."""

    mass_t: Floats
    moment_tm: Floats  # about the aft perpendicular
    listing_tm: Floats  # to starboard, if the weight is at `vcg_m`
    trim_m: Floats
    heel_deg: Floats
    vcg_m: Floats  # draughts can't tell it, so it is the worst: on top if aboard, at the keel if missing


def unexplained(calc: Calculation) -> Unexplained:
    figures = np.full((len(Unexplained._fields), len(calc)), np.nan)
    if (rows := np.flatnonzero(_observed(calc))).size:
        figures[:, rows] = _of_observed(calc, rows)
    return Unexplained(*figures)


def _observed(calc: Calculation) -> Bools:
    return calc.loads.each(lambda condition: condition.observed is not None, bool)


def _of_observed(calc: Calculation, rows: Ints) -> Unexplained:
    ship, entered = calc.ship, masses_of(calc.ship, calc.loads.take(rows))
    seen = [each for row in rows if (each := calc.loads.condition(row).observed)]
    lines = [waterline_of(ship.particulars, s.draught_aft_m, s.draught_mid_m, s.draught_fwd_m) for s in seen]
    draught_m, trim_m = np.array([(line.quarter_mean_m, line.trim_m) for line in lines]).T
    heel_deg = np.array([each.heel_deg for each in seen], dtype=float)

    mass_t = floating_at(ship, entered, draught_m, trim_m)[0].displacement_t - entered.displacement_t
    heights_m = np.hstack([entered.stow.vcg_m, entered.loads.items.vcg_m])
    vcg_m = np.where(mass_t > 0, heights_m.max(axis=1, initial=ship.particulars.depth_m), 0.0)
    # Once more, with the weight's height and the moments that it thins out: KG has a part in the trim.
    share = entered.displacement_t / (entered.displacement_t + mass_t)
    aboard = replace(entered, vcg_m=entered.vcg_m * share + vcg_m * (1 - share), tcg_m=entered.tcg_m * share)
    aboard, upright = floating_at(ship, aboard, draught_m, trim_m)
    listing_tm = listing_moment_tm(ship, aboard, upright, np.nan_to_num(heel_deg))
    return Unexplained(
        aboard.displacement_t - entered.displacement_t,
        aboard.displacement_t * aboard.lcg_m - entered.displacement_t * entered.lcg_m,
        np.where(np.isnan(heel_deg), np.nan, listing_tm),
        trim_m - calc.upright.trim_m[rows],
        heel_deg - calc.heel_deg[rows],
        vcg_m,
    )


def large_t(calc: Calculation) -> Floats:
    """The weight that is too much to pass over."""
    return np.fmax(LARGE_SHARE * calc.masses.displacement_t, LARGE_IMMERSION_CM * calc.upright.tpc_t_cm)


def large_trim_m(ship: Ship) -> float:
    return max(LARGE_TRIM_M, LARGE_TRIM_SHARE * ship.particulars.lbp_m)


def weight_in_words(ship: Ship, mass_t: float, moment_tm: float) -> str:
    lcg_m = moment_tm / mass_t
    centred = 0 <= lcg_m <= ship.particulars.lbp_m
    where = f"centred at {ship.place(lcg_m)}" if centred else "and other weight is not where it is entered"
    return f"{abs(mass_t):,.0f} t {'more' if mass_t > 0 else 'less'} is aboard than is entered, {where}"


def findings(calc: Calculation) -> Iterator[Remark]:
    yield from _marked(calc)
    yield from disagreements(calc)


def disagreements(calc: Calculation) -> Iterator[Remark]:
    if not (observed := _observed(calc)).any():
        return
    found = unexplained(calc)
    heavy = np.abs(found.mass_t) > large_t(calc)

    def weight(row: int) -> str:
        return (
            f"By the observed draughts, {weight_in_words(calc.ship, found.mass_t[row], found.moment_tm[row])}. "
            "Sound the tanks and check the cargo figures before relying on this result."
        )

    def trim(row: int) -> str:
        return (
            f"She trims {abs(found.trim_m[row]):.2f} m more by the {'stern' if found.trim_m[row] > 0 else 'head'} "
            "than calculated, so weight is not where it is entered. Find it before relying on this result."
        )

    def heel(row: int) -> str:
        return (
            f"She lies {abs(found.heel_deg[row]):.1f}° more to {'starboard' if found.heel_deg[row] > 0 else 'port'} "
            "than calculated. Weight is off the centreline, or GM is less than calculated: find out which before "
            "correcting the list."
        )

    beyond = "The observed draughts are beyond the ship's data, so they were not compared. Check the readings."
    yield Remark(beyond, observed & np.isnan(found.mass_t), warning=True)
    yield Remark(weight, heavy, warning=True)
    yield Remark(trim, ~heavy & (np.abs(found.trim_m) > large_trim_m(calc.ship)), warning=True)
    yield Remark(heel, np.isfinite(found.heel_deg) & (np.abs(found.heel_deg) > LARGE_HEEL_DEG), warning=True)


def _marked(calc: Calculation) -> Iterator[Remark]:
    """Entering the weight makes the draughts agree. It explains nothing, so the warning stays."""
    marked = [[w for w in each.weights if w.kind == "unexplained"] for each in calc.loads.conditions]
    if not any(marked):
        return
    sums = [np.sum([(w.mass_t, abs(w.mass_t), w.mass_t * w.tcg_m) for w in each] or [(0, 0, 0)], 0) for each in marked]
    net_t, gross_t, listing_tm = np.array(sums)[calc.loads.origin].T
    one_degree_tm = calc.masses.displacement_t * np.abs(calc.gm_fluid_m) * np.tan(np.radians(LARGE_HEEL_DEG))
    large = (gross_t > large_t(calc)) | (np.abs(listing_tm) > one_degree_tm)

    def text(row: int) -> str:
        moved_t = (gross_t[row] - abs(net_t[row])) / 2
        moved = f", and {moved_t:,.0f} t is moved" if moved_t >= 0.5 else ""
        return (
            f"An unexplained weight of {net_t[row]:+z,.0f} t is entered{moved}. Its height and spread are assumed, "
            "so GM and bending are uncertain. Find its cause."
        )

    yield Remark(text, large, warning=True)
    yield Remark(text, ~large & (gross_t > 0))
