"""Propeller, ballast draughts, the view from the bridge, and the room at a berth."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from loadcomp.rules.calculation import Calculation
from loadcomp.rules.finding import Finding, Working, worst_among
from loadcomp.units import Bools, Floats

# With less cargo than this share of her lightship, such as slops, she is in ballast.
BALLAST_CARGO_SHARE = 0.1
MARPOL, BULK = "MARPOL I/18.2", "RS Part II 3.3.5.2"


def findings(calc: Calculation) -> Iterator[Finding]:
    criteria = calc.ship.criteria
    in_ballast, hold_ballasted = _ballast_states(calc)
    marpol, bulk = in_ballast & ("marpol-ballast" in criteria), in_ballast & ("bulk-ballast" in criteria)
    if criteria & {"marpol-ballast", "bulk-ballast"}:
        yield from _ballast_draughts(calc, marpol, bulk, bulk & hold_ballasted)
    if calc.ship.particulars.propeller or (marpol | bulk).any():
        yield _propeller(calc, marpol | bulk, bulk & hold_ballasted)
    if calc.ship.particulars.bridge:
        yield _visibility(calc)
    if not np.isnan(depth_m := calc.loads.setting("berth_depth_m")).all():
        yield _depth_of_water(calc, depth_m)
    if not np.isnan(most_m := calc.loads.setting("max_air_draught_m")).all():
        yield _air_draught(calc, most_m[:, None])


def _ballast_states(calc: Calculation) -> tuple[Bools, Bools]:
    """Whether she is in ballast, and whether she has water in a hold."""
    loads, water = calc.loads, calc.water_in_holds
    cargo_t = (loads.mass_t * (calc.ship.compartments.of_kind("hold", "cargo") & ~water)).sum(axis=1)
    loose_t = loads.items.mass_t.sum(axis=1)
    return cargo_t + loose_t < BALLAST_CARGO_SHARE * calc.ship.particulars.lightship.mass_t, water.sum(axis=1) > 0


def _ballast_draughts(calc: Calculation, marpol: Bools, bulk: Bools, heavy: Bools) -> Iterator[Finding]:
    length_m, mid_m, trim_m = calc.ship.particulars.lbp_m, calc.upright.draught_m, calc.upright.trim_m
    rule, at_sea = MARPOL if "marpol-ballast" in calc.ship.criteria else BULK, partial(Finding, scope="sea", scale=1.0)

    finding = at_sea("ballast.draught", "Draught in ballast", mid_m, "at least", 2.0 + 0.02 * length_m, "m", MARPOL)
    yield replace(finding, applies=marpol, formula="Moulded, amidships: 2.0 + 0.02 L")

    finding = at_sea("ballast.trim", "Stern trim in ballast", trim_m, "at most", 0.015 * length_m, "m", rule)
    yield replace(finding, applies=marpol | bulk, formula="0.015 L")

    finding = at_sea("ballast.head-trim", "Head trim in ballast", -trim_m, "at most", 0.0, "m", BULK)
    yield replace(finding, applies=bulk, formula="She must not trim by the head")

    fwd_m, least_m = calc.draught_m(length_m), min(0.03 * length_m, 8.0)
    finding = at_sea("ballast.forward", "Forward draught, heavy ballast", fwd_m, "at least", least_m, "m", BULK)
    yield replace(finding, applies=heavy, formula="Moulded: the lesser of 0.03 L and 8 m")


def _propeller(calc: Calculation, in_ballast: Bools, heavy_ballast: Bools) -> Finding:
    propeller = calc.ship.particulars.propeller
    depth_m = calc.draught_m(propeller.x_m) - propeller.shaft_z_m if propeller else calc.unknown()
    least_percent = np.where(heavy_ballast, 60.0, np.where(in_ballast, 50.0, 0.0))
    return Finding(
        "propeller-immersion",
        "Propeller immersion, I/D",
        100 * depth_m / (propeller.diameter_m if propeller else np.nan),
        "at least",
        np.maximum(least_percent, propeller.min_immersion_percent if propeller else 0.0),
        "%",
        "Ship's own limit; ballast rules",
        formula="100 × the shaft's depth / the diameter. At 50 % the tips are just under water.",
        workings=[Working("Depth of the shaft, I", depth_m, "m")],
        why_not="The ship has no [propeller].",
        scope="sea",
        applies=in_ballast | (propeller is not None),
        scale=20.0,
    )


def _visibility(calc: Calculation) -> Finding:
    """The line of sight over the bow, or over a stow on deck, meets the sea this far ahead of the bow."""
    own, items = calc.ship.particulars, calc.loads.items
    bridge = own.bridge
    assert bridge is not None
    ahead = (items.x_fwd_m > bridge.eye_x_m) & (items.z_top_m > 0) & (items.mass_t > 0)
    x_m = np.column_stack([np.full(len(calc), bridge.bow_x_m), np.where(ahead, items.x_fwd_m, bridge.bow_x_m)])
    z_m = np.column_stack([np.full(len(calc), bridge.bow_z_m), np.where(ahead, items.z_top_m, bridge.bow_z_m)])
    eye_height_m = bridge.eye_z_m - calc.draught_m(bridge.eye_x_m)
    # Trim by the stern lifts the line of sight.
    dip = ((bridge.eye_z_m - z_m) / (x_m - bridge.eye_x_m)).min(axis=1) - calc.upright.trim_m / own.lbp_m
    reach_m = np.where(dip <= 0, np.inf, eye_height_m / np.maximum(dip, 1e-12))
    return Finding(
        "visibility",
        "Sea hidden ahead",
        reach_m - (bridge.bow_x_m - bridge.eye_x_m),
        "at most",
        min(2 * (own.loa_m or own.lbp_m), 500.0),
        "m",
        "SOLAS V/22.1.1",
        where=lambda row: "the horizon is hidden" if dip[row] <= 0 else "",
        formula="Height of eye / dip of the line of sight, less the distance to the bow; at most 2 LOA or 500 m",
        workings=[Working("Height of eye", eye_height_m, "m"), Working("Dip", np.degrees(np.arctan(dip)), "°")],
        scope="sea",
    )


def _depth_of_water(calc: Calculation, depth_m: Floats) -> Finding:
    own, clearance_m = calc.ship.particulars, calc.loads.setting("under_keel_clearance_m")
    keel_m = calc.deepest_draught_m + own.conventions.keel_thickness_m
    bilge_m = own.breadth_m / 2 * np.sin(np.radians(np.minimum(np.abs(calc.heel_deg), 90.0)))
    return Finding(
        "berth.depth",
        "Depth needed",
        keel_m + bilge_m + clearance_m,
        "at most",
        depth_m,
        "m",
        "Berth",
        formula="The deepest extreme draught + B/2 × sin(heel) + the clearance",
        workings=[
            Working("Deepest draught", keel_m, "m"),
            Working("For heel", bilge_m, "m"),
            Working("Clearance", clearance_m, "m"),
        ],
        why_not="Her heel is not known.",
        applies=~np.isnan(depth_m),
        scale=1.0,
    )


def _air_draught(calc: Calculation, most_m: Floats) -> Finding:
    own = calc.ship.particulars
    names = [point.name for point in own.high_points] or ["top"]
    x_m, z_m = np.array([(point.x_m, point.z_m) for point in own.high_points] or [(0.0, np.nan)]).T
    # A loader passes over the hatches only, and a bridge over everything.
    wanted = calc.loads.each(
        lambda each: [name.casefold().startswith(each.air_draught_to.casefold()) for name in names]
    )
    finding = Finding(
        "berth.air-draught",
        "Air draught",
        np.where(wanted, z_m - calc.upright.draught_at(x_m, own.lbp_m), np.nan),
        "at most",
        most_m,
        "m",
        "Berth",
        formula="The height of the point above the water",
        why_not="The ship has no [[high_points]], or none whose name begins as air_draught_to does.",
        applies=(wanted | ~wanted.any(axis=1, keepdims=True)) & ~np.isnan(most_m),
        scale=1.0,
    )
    return worst_among(finding, names)
