"""Propeller, ballast draughts, the view from the bridge, and the room at a berth."""

from collections.abc import Iterator

import numpy as np

from loadcomp.rules.calculation import Calculation
from loadcomp.rules.finding import Finding, Working, worst_among
from loadcomp.units import Bools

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
    yield from _berth(calc)


def _ballast_states(calc: Calculation) -> tuple[Bools, Bools]:
    """Whether she is in ballast, and whether she has water in a hold."""
    loads, water = calc.loads, calc.water_in_holds
    cargo_t = (loads.mass_t * (calc.ship.compartments.of_kind("hold", "cargo") & ~water)).sum(axis=1)
    loose_t = loads.items.mass_t.sum(axis=1)
    return cargo_t + loose_t < BALLAST_CARGO_SHARE * calc.ship.particulars.lightship.mass_t, water.any(axis=1)


def _ballast_draughts(calc: Calculation, marpol: Bools, bulk: Bools, heavy: Bools) -> Iterator[Finding]:
    length_m, upright = calc.ship.particulars.lbp_m, calc.upright
    rule = MARPOL if "marpol-ballast" in calc.ship.criteria else BULK
    least_mid_m, least_fwd_m = 2.0 + 0.02 * length_m, min(0.03 * length_m, 8.0)
    for finding, applies, formula in (
        (
            Finding("ballast.draught", "Draught in ballast", upright.draught_m, "at least", least_mid_m, "m", MARPOL),
            marpol,
            "Moulded, amidships: 2.0 + 0.02 L",
        ),
        (
            Finding("ballast.trim", "Stern trim in ballast", upright.trim_m, "at most", 0.015 * length_m, "m", rule),
            marpol | bulk,
            "0.015 L",
        ),
        (
            Finding("ballast.head-trim", "Head trim in ballast", -upright.trim_m, "at most", 0.0, "m", BULK),
            bulk,
            "She must not trim by the head",
        ),
        (
            Finding(
                "ballast.forward",
                "Forward draught, heavy ballast",
                calc.draught_m(length_m),
                "at least",
                least_fwd_m,
                "m",
                BULK,
            ),
            heavy,
            "Moulded: the lesser of 0.03 L and 8 m",
        ),
    ):
        finding.scope, finding.applies, finding.formula, finding.scale = "sea", applies, formula, 1.0
        yield finding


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


def _berth(calc: Calculation) -> Iterator[Finding]:
    own, loads = calc.ship.particulars, calc.loads
    depth_m, most_air_m = loads.setting("berth_depth_m"), loads.setting("max_air_draught_m")
    if not np.isnan(depth_m).all():
        keel_m = np.maximum(calc.draught_m(0.0), calc.draught_m(own.lbp_m)) + own.conventions.keel_thickness_m
        bilge_m = own.breadth_m / 2 * np.sin(np.radians(np.minimum(np.abs(calc.heel_deg), 90.0)))
        clearance_m = loads.setting("under_keel_clearance_m")
        yield Finding(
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
    if not np.isnan(most_air_m).all():
        names = [point.name for point in own.high_points] or ["top"]
        x_m, z_m = np.array([(point.x_m, point.z_m) for point in own.high_points] or [(0.0, np.nan)]).T
        # A loader passes over the hatches only, and a bridge over everything.
        wanted = np.array(
            [[name.casefold().startswith(to.casefold()) for name in names] for to in loads.setting("air_draught_to")]
        )
        air = Finding(
            "berth.air-draught",
            "Air draught",
            z_m - calc.upright.draught_at(x_m, own.lbp_m),
            "at most",
            most_air_m[:, None],
            "m",
            "Berth",
        )
        air.value = np.where(wanted, air.value, np.nan)
        air.applies = (wanted | ~wanted.any(axis=1, keepdims=True)) & ~np.isnan(most_air_m[:, None])
        air.formula, air.scale = "The height of the point above the water", 1.0
        air.why_not = "The ship has no [[high_points]], or none whose name begins as air_draught_to does."
        yield worst_among(air, names)
