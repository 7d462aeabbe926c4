"""The strength of holds and decks: mass curves, tank tops, empty holds, decks and hatches."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from loadcomp.flooding.holds import CARGO_PERMEABILITY, allowable_load_t
from loadcomp.loading.condition import DECK_CARGO_KINDS, Condition
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.finding import Finding, Remark, Scope, Working, worst_among
from loadcomp.rules.strength import SCOPES
from loadcomp.ship.fittings import Deck
from loadcomp.ship.holds import MassCurve
from loadcomp.ship.model import Ship
from loadcomp.units import Bools, Floats

MANUAL = "Loading manual"
# A hold with less than this for each m³ of its capacity counts as empty.
EMPTY_T_M3 = 0.1
# The load of a flooded hold is limited for cargoes from this density (SOLAS XII/5).
DENSE_CARGO_T_M3 = 1.0


class OnCurves(NamedTuple):
    """(condition, curve)"""

    curves: list[MassCurve]
    mass_t: Floats  # cargo and double bottom
    draught_m: Floats  # at the middle of the hold or pair
    least_t: Floats
    most_t: Floats
    applies: Bools


def curves_for(ship: Ship, scope: str) -> list[MassCurve]:
    """Holds without a harbour curve keep their sea curve in harbour."""
    found = {curve.holds: curve for limits in ("sea", scope) for curve in ship.mass_curves if curve.limits == limits}
    return list(found.values())


def _ballasted(calc: Calculation) -> Bools:
    """(condition, hold). A ballast hold is designed for its water, apart from its limits for cargo."""
    return calc.water_in_holds[:, calc.ship.holds.index] & (calc.ship.holds.figure("ballast_hold") > 0)


def on_curves(calc: Calculation, scope: str) -> OnCurves:
    holds, curves = calc.ship.holds, curves_for(calc.ship, scope)
    member = np.array([[name in curve.holds for curve in curves] for name in holds.ids])
    aft_m = np.where(member, holds.x_aft_m[:, None], np.inf).min(axis=0)
    fwd_m = np.where(member, holds.x_fwd_m[:, None], -np.inf).max(axis=0)
    draught_m = calc.upright.draught_at((aft_m + fwd_m) / 2, calc.ship.particulars.lbp_m)
    limits_t = [curve.at(column) for curve, column in zip(curves, draught_m.T, strict=True)]
    least_t, most_t = np.transpose(limits_t, (1, 2, 0))
    mass_t = calc.loads.mass_t @ holds.bearing @ member
    # Too little water leaves the sea lifting her bottom, as too little cargo does.
    exempt = (_ballasted(calc) @ member) & (member.sum(axis=0) == 1) & (mass_t >= least_t)
    return OnCurves(curves, mass_t, draught_m, least_t, most_t, ~exempt)


def findings(calc: Calculation) -> Iterator[Finding | Remark]:
    if calc.ship.mass_curves:
        for scope in SCOPES:
            yield from _mass_curves(calc, scope)
    elif calc.ship.particulars.is_bulk_carrier:
        yield Remark("The mass in each hold is not checked: the ship has no hold_mass.csv.")
    if calc.ship.particulars.holds:
        yield from _local(calc)
    if calc.ship.particulars.decks:
        yield from _decks(calc)


def _mass_curves(calc: Calculation, scope: Scope) -> Iterator[Finding]:
    on = on_curves(calc, scope)
    names = [curve.name for curve in on.curves]
    greatest_t = np.array([curve.min_max_t.max() for curve in on.curves])
    sizes = np.array([len(curve.holds) for curve in on.curves])
    for size, kind, title in ((1, "single", "Hold mass"), (2, "pair", "Two-hold mass")):
        for end, limit_t, binds in (("max", on.most_t, True), ("min", on.least_t, ~(on.least_t <= 0))):
            finding = Finding(
                f"hold-mass.{kind}-{end}",
                f"{title}, {'most' if end == 'max' else 'least'}, {scope}",
                on.mass_t,
                "at most" if end == "max" else "at least",
                limit_t,
                "t",
                f"{MANUAL}; IACS UR S1A",
                formula="Cargo and double-bottom contents, against the curve at the draught in way of the hold",
                workings=[Working("Moulded draught there", on.draught_m, "m")],
                scope=scope,
                applies=on.applies & binds & (sizes == size),
                scale=greatest_t,
            )
            yield worst_among(finding, names)


def _local(calc: Calculation) -> Iterator[Finding]:
    holds, loads = calc.ship.holds, calc.loads
    mass_t, density_t_m3 = loads.mass_t[:, holds.index], loads.density_t_m3[:, holds.index]
    cargo = (mass_t > 0) & ~_ballasted(calc)
    height_m = calc.masses.stow.level_m[:, holds.index] - holds.empty_level_m
    most_t_m2, empty_to_m = holds.figure("tank_top_t_m2"), holds.figure("empty_to_draught_m")
    permeability = np.nan_to_num(loads.permeability[:, holds.index], nan=CARGO_PERMEABILITY)
    flooded_t = holds.figure("flooded_max_t")
    flooded_t = np.where(np.isnan(flooded_t), allowable_load_t(calc.ship, density_t_m3, permeability), flooded_t)
    checks = (
        Finding(
            "local.tank-top",
            "Load on tank top",
            height_m * density_t_m3,
            "at most",
            most_t_m2,
            "t/m²",
            MANUAL,
            formula="The height of the levelled cargo × its density",
            workings=[Working("Height", height_m, "m"), Working("Density", density_t_m3, "t/m³")],
            applies=cargo & ~np.isnan(most_t_m2),
            from_hull=False,
        ),
        Finding(
            "local.empty-hold",
            "Draught with a hold empty",
            np.broadcast_to(calc.upright.draught_m[:, None], mass_t.shape),
            "at most",
            empty_to_m,
            "m",
            MANUAL,
            formula=f"A hold with less than {EMPTY_T_M3:g} t for each m³ of its capacity counts as empty",
            scope="sea",
            applies=(mass_t < EMPTY_T_M3 * holds.volume_m3) & ~np.isnan(empty_to_m),
            scale=1.0,
        ),
        Finding(
            "flooded.hold-load",
            "Cargo, if the hold floods",
            mass_t,
            "at most",
            flooded_t,
            "t",
            f"{MANUAL}; IACS UR S18",
            formula="The approved mass, or W = ρc V / 1.1 up to the level that the double bottom bears when flooded",
            workings=[Working("Cargo density, ρc", density_t_m3, "t/m³"), Working("Permeability", permeability)],
            scope="sea",
            applies=cargo & (density_t_m3 >= DENSE_CARGO_T_M3) & ~np.isnan(flooded_t),
            from_hull=False,
        ),
    )
    return (worst_among(finding, holds.ids) for finding in checks)


def _decks(calc: Calculation) -> Iterator[Finding]:
    decks = calc.ship.particulars.decks
    loaded = calc.loads.each(lambda condition: [_on_deck(condition, deck) for deck in decks])
    mass_t, pressure_t_m2 = loaded.reshape(-1, len(decks), 2).transpose(2, 0, 1)
    for check_id, title, value, key, unit in (
        ("local.deck-load", "Load on deck or hatch", pressure_t_m2, "max_t_m2", "t/m²"),
        ("local.deck-mass", "Mass on deck or hatch", mass_t, "max_mass_t", "t"),
    ):
        limit = np.array([getattr(deck, key) for deck in decks], dtype=float)
        finding = Finding(check_id, title, value, "at most", limit, unit, MANUAL, from_hull=False)
        finding.applies = (mass_t != 0) & ~np.isnan(limit)
        finding.why_not = "Give each stow on deck its deck and its footprint_m2."
        yield worst_among(finding, [deck.name for deck in decks])


def _on_deck(condition: Condition, deck: Deck) -> tuple[float, float]:
    """The mass on it and the greatest load per m². Deck cargo that names no deck might be on any."""
    stows = [weight for weight in condition.weights if weight.mass_t > 0]
    if any(weight.kind in DECK_CARGO_KINDS and not weight.deck for weight in stows):
        return np.nan, np.nan
    here = [weight for weight in stows if weight.deck.casefold() == deck.name.casefold()]
    loads_t_m2 = [weight.mass_t / (weight.footprint_m2 or np.nan) for weight in here]
    return sum(weight.mass_t for weight in here), np.max(loads_t_m2, initial=0.0)
