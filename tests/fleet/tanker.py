"""DEMO TANKER, a fictitious medium-range product tanker: double hull, six pairs of tanks and two slops."""

from itertools import pairwise

from tests.fleet.lines import Bulb, End, Lines
from tests.fleet.parts import (
    DIESEL_OIL,
    SIDES,
    Design,
    air_pipes,
    block,
    condition,
    drawings,
    filled,
    frame_positions,
    high_point,
    hopper,
    hull_steel,
    icing,
    item,
    lightship_totals,
    opening,
    sections,
    space,
    times,
    twin_openings,
    twin_shapes,
    twins,
    voyage,
)

LINES = Lines(
    breadth_m=32.2,
    bilge_radius_m=2.0,
    run=End(
        (
            (0.0, 8.0, 83.0, 1.9, 1.9),
            (2.0, 5.8, 76.0, 2.1, 1.5),
            (5.0, 5.2, 68.0, 2.2, 1.3),
            (7.5, 4.4, 60.0, 2.3, 1.1),
            (9.5, 0.0, 55.0, 2.5, 0.9),
            (11.5, -5.0, 49.0, 2.6, 0.72),
            (14.0, -9.0, 43.0, 2.5, 0.6),
            (19.1, -12.0, 33.0, 2.4, 0.5),
        )
    ),
    entrance=End(
        (
            (0.0, 168.0, 119.0, 1.9, 1.15),
            (2.0, 172.0, 127.0, 2.1, 0.95),
            (6.0, 173.5, 132.0, 2.2, 0.82),
            (13.3, 174.0, 135.0, 2.3, 0.74),
            (19.1, 177.5, 144.0, 2.6, 0.58),
        )
    ),
    bulb=Bulb(x_m=172.0, z_m=5.8, nose_m=6.5, tail_m=24.0, half_breadth_m=3.3, half_height_m=5.4),
    stations_m=(
        *(-4.5, -2, 0, 2, 4, 5.2, 7, 9, 12, 15, 18, 22, 26, 30, 35, 40, 46, 53, 61, 71, 83),
        *(119, 127, 134, 140, 145, 150, 154, 158, 162, 165, 168, 170, 172, 173.4, 174.5, 176, 177.4, 178.45),
    ),
    waterlines_m=(0, 0.15, 0.6, 1.2, 2, 3, 4.5, 6, 7, 8, 9, 10, 11, 12, 13.3, 15, 17, 19.1),
)

X = frame_positions(-8, (14, 0.6), (212, 0.79), (237, 0.6))
DECK_M, TANK_TOP_M, DOUBLE_SIDE_M, OUTSIDE_M = 19.1, 2.15, 2.0, 18.0
ENGINE_ROOM_FRAME, SLOP_FRAME = 44, 47
BULKHEADS = (53, 79, 106, 133, 160, 186, 212)
TANKS = dict(zip(range(6, 0, -1), pairwise(X[frame] for frame in BULKHEADS), strict=True))
SLOPS_M = X[SLOP_FRAME], X[BULKHEADS[0]]
PRODUCT_T_M3 = 0.85

HOPPER_TOP_M = 8.0
# The inner hull runs straight between knuckles: frame, half-breadth of the hopper's toe and of the side.
INNER_HULL = {
    "aft": ((47, 6.0, 11.85), (79, 11.3, 14.1)),
    "mid": ((79, 11.3, 14.1), (160, 11.3, 14.1)),
    "shoulder": ((160, 11.3, 14.1), (186, 9.3, 12.6)),
    "fore": ((186, 9.3, 12.6), (212, 2.3, 5.0)),
}


def shapes():
    rows = []
    for part, ends in INNER_HULL.items():
        slope = [p for f, toe_m, _ in ends for p in hopper(X[f], toe_m, TANK_TOP_M, HOPPER_TOP_M, OUTSIDE_M)]
        side = [(X[f], y_m, z_m) for f, _, side_m in ends for y_m in (side_m, OUTSIDE_M) for z_m in (0, 20)]
        rows += twin_shapes(f"{part}-hopper", slope) + twin_shapes(f"{part}-side", side)
    return rows


def cargo_tanks(id, name, x_m, part):
    inside = (0, 16.1 - DOUBLE_SIDE_M), (TANK_TOP_M, None), f"{part}-hopper* {part}-side*"
    return twins(id, name, "cargo", x_m, *inside, density_t_m3=PRODUCT_T_M3)


def cargo_block():
    cargo, ballast = [], []
    for number, x_m in sorted(TANKS.items()):
        part = {1: "fore", 2: "shoulder", 6: "aft"}.get(number, "mid")
        cargo += cargo_tanks(f"CO{number}", f"No.{number} cargo", x_m, part)
        length_m, within = ((SLOPS_M[0], x_m[1]), "CO6* SLOP*") if number == 6 else (x_m, f"CO{number}*")
        ballast += twins(f"WB{number}", f"No.{number} ballast", "ballast", length_m, (0, None), subtract=within)
    return cargo + cargo_tanks("SLOP", "Slop", SLOPS_M, "aft") + ballast


def compartments():
    in_engine_room = [
        *twins("FO1", "No.1 fuel oil", "fuel", (X[34], X[44]), (6.5, 12.5), (10.5, None)),
        *twins("FO2", "No.2 fuel oil", "fuel", (X[26], X[34]), (6.5, 11.5), (12.0, None)),
        *twins("DO", "Diesel oil", "fuel", (X[20], X[26]), (6.5, 11.0), (14.5, None), density_t_m3=DIESEL_OIL),
        *twins("LO", "Lubricating oil", "lube", (X[16], X[19]), (6.5, 9.5), (14.5, None)),
    ]
    tanks = " ".join(tank["id"] for tank in in_engine_room)
    stern_m, flat_m = (X[-8], X[14]), 14.5
    return [
        *cargo_block(),
        *in_engine_room,
        *twins("FW", "Fresh water", "fresh-water", (X[2], X[14]), (6.5, None), (flat_m, None)),
        space("FPT", "Fore peak", "ballast", (X[212], X[237]), z_m=(None, 14.0)),
        space("APT", "Aft peak", "ballast", stern_m, z_m=(None, flat_m)),
        space("ER", "Engine room", "machinery", (X[14], X[ENGINE_ROOM_FRAME]), subtract=tanks),
        space("SG", "Steering gear room", "machinery", stern_m, z_m=(flat_m, None), subtract="FWP FWS"),
        space("CD", "Cofferdam", "void", (X[ENGINE_ROOM_FRAME], X[SLOP_FRAME])),
        space("FV", "Fore void", "void", (X[212], X[237]), z_m=(14.0, None)),
    ]


def openings():
    rows = twin_openings("Engine room vent", 12.0, 7.5, 25.2, "unprotected", "ER")
    rows += twin_openings("Engine casing door", 14.0, 7.5, DECK_M + 0.6, "weathertight", "ER")
    for number, x_m in sorted(TANKS.items()):
        for letter, _, sign in SIDES:
            tank = f"CO{number}{letter}"
            rows.append(opening(f"Tank hatch {tank}", x_m[0] + 2, sign * 4, DECK_M + 0.8, "weathertight", tank))
    return rows + air_pipes(LINES, compartments(), inboard_m=1.8)


def profile():
    return [
        *block("Engine casing", 8.4, 18.0, DECK_M, 27.6),
        *block("Funnel", 9.5, 16.0, 27.6, 38.5),
        *block("Deckhouse", 18.0, 32.0, DECK_M, 36.2),
        *block("Pipe rack and deck frames", 32.0, 163.0, DECK_M, 20.9),
        *block("Manifold crane", 89.0, 91.0, 20.9, 29.0),
        *block("Forecastle", 163.0, 177.5, DECK_M, 22.0),
    ]


LIGHTSHIP = [
    *hull_steel(LINES, 7750, vcg_m=10.1),
    item("Rudder and steering gear", 95, -3.5, 3.5, 9.0),
    item("Propeller and shafting", 55, 3.0, 15.0, 3.6),
    item("Main engine", 260, 15.0, 24.0, 6.0),
    item("Engine room outfit", 640, X[14], X[ENGINE_ROOM_FRAME], 12.0),
    item("Deckhouse and funnel", 600, X[14], 32.0, 26.5),
    item("Cargo piping, pumps and coatings", 780, X[SLOP_FRAME], X[212], 17.0),
    item("Manifold and crane", 70, 84.0, 96.0, 22.0),
    item("Forecastle, anchors and cables", 210, 163.0, 174.0, 18.5),
]

READ_OUTS = (-7, 5, 14, 24, 34, 44, 47, 53, 62, 70, 79, 86, 91, 98, 106, 115, 124, 133, 139, 146, 153, 160)
READ_OUTS += (169, 178, 186, 193, 202, 212, 220, 228)


def scantlings():
    taper = (-4, 0.03), (8.4, 0.17), (32, 0.62), (52, 1), (122, 1), (148, 0.6), (174, 0.04)
    return sections(
        X,
        READ_OUTS,
        steel=("AH32", "AH32", "A"),
        modulus_deck_m3=times(12.0, taper),
        modulus_bottom_m3=times(16.4, taper),
        shear_area_m2=((-4, 0.1), (32, 0.5), (52, 0.6), (144, 0.6), (165, 0.34), (174, 0.12)),
    )


CONSTANT = [
    {**item("Crew, stores and spares", 130.0, X[14], X[ENGINE_ROOM_FRAME], 18.0), "kind": "constant"},
    {**item("Sediment and oil in the lines", 70.0, X[SLOP_FRAME], X[212], 3.0), "kind": "constant"},
]
DEPARTURE = filled(95, "FO1*", "FO2*", "DO*", "LO*") | filled(100, "FW*")
ARRIVAL = filled(28, "FO2*") | filled(10, "DO*", "LO*", "FW*")


def conditions():
    every_tank = [*(f"CO{number}*" for number in sorted(TANKS)), "SLOP*"]
    ballast = filled(100, *(f"WB{number}*" for number in sorted(TANKS)))
    marine = {"cargo": "Marine diesel", "density_t_m3": 0.89}
    diesel = filled(98, *every_tank, **marine) | filled(84, "CO1*", **marine)
    gasoline = filled(98, *every_tank, cargo="Gasoline", density_t_m3=0.74)
    jet = filled(98, "CO1*", "CO3*", "CO5*", cargo="Jet fuel", density_t_m3=0.8)
    ends = filled(98, "CO1*", "CO2*", "CO5*", "CO6*", cargo="Palm oil", density_t_m3=0.92)
    castor = {"cargo": "Castor oil", "density_t_m3": 0.96}
    short_aft = filled(98, *every_tank[:5], **castor) | filled(52, "CO6*", **castor) | filled(100, "APT")
    # The aft peak takes the place of the fuel that was burnt.
    usual = DEPARTURE, ARRIVAL | filled(100, "APT"), CONSTANT
    return {
        **voyage("ballast", "Ballast", ballast, DEPARTURE | filled(70, "WB6*"), ARRIVAL, CONSTANT),
        **voyage("homogeneous", "Diesel in all tanks", diesel, *usual),
        **voyage("gasoline", "Gasoline in all tanks", gasoline, *usual),
        **voyage("part-cargo", "Jet fuel in Nos. 1, 3 and 5", jet, *usual),
        "fails-hogging": condition("Midship tanks empty (fails)", ends | DEPARTURE, CONSTANT),
        "fails-damage": condition("No. 6 loaded short, by the head (fails)", short_aft | DEPARTURE, CONSTANT),
    }


def filling_limits():
    """The forward pair is the worst for sloshing."""
    tanks = list(filled(0, *(f"CO{number}*" for number in sorted(TANKS)), "SLOP*"))
    return [
        {"compartments": tanks, "max_percent": 98, "max_density_t_m3": 1.025},
        {"compartments": ["CO1P", "CO1S"], "barred_percent": [30, 60]},
    ]


def design():
    particulars = {
        "format": 1,
        "name": "DEMO TANKER",
        "demonstration": True,
        "type": "tanker",
        "lbp_m": 174.0,
        "loa_m": 183.0,
        "breadth_m": LINES.breadth_m,
        "depth_m": DECK_M,
        "summer_draught_m": 13.3,
        "table_density_t_m3": 1.025,
        "bilge_keel_area_m2": 40.0,
        "criteria": ["imo-general", "imo-weather", "tanker-in-port", "marpol-ballast", "damage-marpol"],
        "lightship": lightship_totals(LIGHTSHIP),
        "draught_marks": {"aft_x_m": 9.2, "mid_x_m": 87.0, "fwd_x_m": 172.0},
        "geometry": {"hull": "offsets.csv"},
        "limits": {"min_draught_fwd_m": 5.0, "filling": filling_limits()},
        "icing": icing(LINES, profile(), light_draught_m=6.0),
        "propeller": {"x_m": 3.8, "shaft_z_m": 3.4, "diameter_m": 6.2},
        "bridge": {"eye_x_m": 31.0, "eye_z_m": 35.2, "bow_x_m": 177.5, "bow_z_m": 22.0},
        "high_points": [high_point("Mast", 25.0, 46.0), high_point("Manifold", 90.0, 21.2)],
    }
    tables = drawings(LINES, X, LIGHTSHIP, shapes(), compartments(), openings(), profile(), scantlings())
    return Design("tanker", LINES, particulars, tables, conditions())
