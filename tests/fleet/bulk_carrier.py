"""DEMO BULKER, a fictitious Kamsarmax: seven holds, single side, hopper and topside tanks."""

from itertools import pairwise

from tests.fleet.lines import Bulb, End, Lines
from tests.fleet.parts import (
    DIESEL_OIL,
    SEA_WATER,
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
    loaded,
    sections,
    space,
    times,
    twin_openings,
    twin_shapes,
    twins,
    voyage,
)

LINES = Lines(
    breadth_m=32.26,
    bilge_radius_m=1.8,
    run=End(
        (
            (0.0, 8.0, 82.0, 2.1, 1.7),
            (2.0, 6.2, 72.0, 2.3, 1.35),
            (5.0, 5.6, 63.0, 2.4, 1.2),
            (8.0, 4.8, 53.0, 2.5, 1.0),
            (10.0, 0.0, 48.0, 2.6, 0.85),
            (12.0, -5.0, 43.0, 2.6, 0.7),
            (15.0, -8.5, 37.0, 2.5, 0.6),
            (20.05, -12.0, 30.0, 2.4, 0.5),
        )
    ),
    entrance=End(
        (
            (0.0, 217.0, 176.0, 2.0, 0.85),
            (2.0, 221.0, 183.0, 2.3, 0.65),
            (6.0, 222.0, 186.0, 2.4, 0.58),
            (14.45, 222.0, 187.0, 2.4, 0.55),
            (20.05, 224.0, 192.0, 2.5, 0.52),
        )
    ),
    bulb=Bulb(x_m=219.0, z_m=6.6, nose_m=6.0, tail_m=24.0, half_breadth_m=4.2, half_height_m=6.2),
    stations_m=(
        *(-4, -2, 0, 2, 4, 5.5, 7, 9, 12, 15, 18, 22, 26, 30, 35, 40, 46, 53, 61, 71, 82),
        *(176, 185, 192, 197, 201, 205, 208, 211, 214, 216, 218, 220, 221, 222, 223, 223.9, 224.6, 224.95),
    ),
    waterlines_m=(0, 0.15, 0.5, 1.1, 1.8, 3, 4.5, 6, 7.5, 8.5, 9.5, 10.5, 11.5, 12.5, 13.5, 15, 17.5, 20.05),
)

X = frame_positions(-7, (14, 0.6), (41, 0.8), (251, 0.86), (275, 0.6))
DECK_M, TANK_TOP_M, HOPPER_TOP_M, HOPPER_TOE_M = 20.05, 1.8, 6.0, 11.93
TOPSIDE_FOOT_M, HATCH_SIDE_M, DUCT_KEEL_M, OUTSIDE_M = 14.4, 7.8, 1.0, 18.0
BULKHEADS = range(41, 252, 30)
HOLDS = dict(zip(range(7, 0, -1), pairwise(X[frame] for frame in BULKHEADS), strict=True))
HATCHES = {number: (aft_m + 4.3, fwd_m - 4.3) for number, (aft_m, fwd_m) in HOLDS.items()}


def shapes():
    def hopper_at(x_m, toe_m):
        return hopper(x_m, toe_m, TANK_TOP_M, HOPPER_TOP_M, OUTSIDE_M)

    topside = [(HATCH_SIDE_M, 21.0), (HATCH_SIDE_M, 19.2), (16.13, TOPSIDE_FOOT_M), (OUTSIDE_M, 21.0)]
    return [
        *twin_shapes("hopper", hopper_at(None, HOPPER_TOE_M)),
        *twin_shapes("fore-hopper", hopper_at(HOLDS[1][0], HOPPER_TOE_M) + hopper_at(HOLDS[1][1], 4.5)),
        *twin_shapes("aft-hopper", hopper_at(HOLDS[7][0], 5.5) + hopper_at(HOLDS[7][1], HOPPER_TOE_M - 1)),
        *twin_shapes("topside", [(None, y_m, z_m) for y_m, z_m in topside]),
    ]


def cargo_block():
    holds, bottoms, topsides = [], [], []
    for number, x_m in sorted(HOLDS.items()):
        hold = f"H{number}"
        slope = {1: "fore-hopper", 7: "aft-hopper"}.get(number, "hopper")
        name = f"No.{number} hold" + (" (ballast hold)" if number == 4 else "")
        corners = f"{slope}P {slope}S topsideP topsideS"
        holds.append(space(hold, name, "hold", x_m, z_m=(TANK_TOP_M, None), subtract=corners))
        low = (DUCT_KEEL_M, None), (None, HOPPER_TOP_M), hold
        bottoms += twins(f"WB{number}", f"No.{number} double bottom", "ballast", x_m, *low)
        high = (HATCH_SIDE_M, None), (TOPSIDE_FOOT_M, None), hold
        if number < 7:
            topsides += twins(f"TS{number}", f"No.{number} topside", "ballast", x_m, *high)
        else:
            topsides += twins("FO1", "No.1 fuel oil", "fuel", x_m, *high)
    return holds + bottoms + topsides


def compartments():
    in_engine_room = [
        *twins("FO2", "No.2 fuel oil", "fuel", (X[26], X[41]), (9.0, None), (13.0, None)),
        *twins("DO", "Diesel oil", "fuel", (X[20], X[26]), (9.0, None), (15.5, None), density_t_m3=DIESEL_OIL),
        *twins("LO", "Lubricating oil", "lube", (X[16], X[20]), (9.0, 12.0), (15.5, None)),
    ]
    tanks = " ".join(tank["id"] for tank in in_engine_room)
    stern_m, flat_m = (X[-7], X[14]), 15.5
    return [
        *cargo_block(),
        *in_engine_room,
        *twins("FW", "Fresh water", "fresh-water", (X[0], X[14]), (6.5, None), (flat_m, None)),
        space("FPT", "Fore peak", "ballast", (X[251], X[275]), z_m=(None, 10.5)),
        space("APT", "Aft peak", "ballast", stern_m, z_m=(None, flat_m)),
        space("ER", "Engine room", "machinery", (X[14], X[41]), subtract=tanks),
        space("SG", "Steering gear room", "machinery", stern_m, z_m=(flat_m, None), subtract="FWP FWS"),
        space("DK", "Duct keel", "void", (X[41], X[251]), (-DUCT_KEEL_M, DUCT_KEEL_M), (None, TANK_TOP_M)),
        space("FV", "Fore void", "void", (X[251], X[275]), z_m=(10.5, None)),
    ]


def openings():
    rows = twin_openings("Engine room vent", 12.0, 8.0, 25.8, "unprotected", "ER")
    rows += twin_openings("Engine casing door", 14.0, 8.0, DECK_M + 0.6, "weathertight", "ER")
    for number, (_, fwd_m) in sorted(HATCHES.items()):
        rows += twin_openings(f"No.{number} hatch", fwd_m, HATCH_SIDE_M, 21.6, "weathertight", f"H{number}")
    return rows + air_pipes(LINES, compartments(), inboard_m=2.5)


def profile():
    rows = block("Engine casing", 8.4, 16.5, DECK_M, 28.4) + block("Funnel", 9.5, 15.5, 28.4, 39.0)
    rows += block("Deckhouse", 16.5, 29.2, DECK_M, 37.0) + block("Forecastle", 209.0, 224.0, DECK_M, 22.9)
    for number, x_m in sorted(HATCHES.items()):
        rows += block(f"No.{number} hatch", *x_m, DECK_M, 22.4)
    return rows


LIGHTSHIP = [
    *hull_steel(LINES, 9750, vcg_m=10.0),
    item("Rudder and steering gear", 120, -3.5, 3.5, 9.5),
    item("Propeller and shafting", 70, 3.5, 15.0, 3.9),
    item("Main engine", 340, 15.0, 25.0, 6.5),
    item("Engine room outfit", 620, X[14], X[41], 12.5),
    item("Deckhouse and funnel", 620, X[14], 29.2, 27.5),
    *(item(f"No.{n} hatch cover", 85, *x_m, 22.0) for n, x_m in sorted(HATCHES.items())),
    item("Piping, paint and deck outfit", 330, X[41], X[251], 13.0),
    item("Forecastle, anchors and cables", 260, 209.0, 221.0, 19.5),
]

READ_OUTS = (-6, 5, 14, 23, 32, 41, 51, 58, 65, 71, 83, 92, 101, 109, 120, 131, 141, 151, 161, 168, 174)
READ_OUTS += (183, 191, 201, 211, 221, 231, 241, 251, 261, 269)


def scantlings():
    taper = (-4, 0.03), (8.4, 0.16), (30, 0.5), (66, 1), (156, 1), (189, 0.62), (222, 0.04)
    return sections(
        X,
        READ_OUTS,
        steel=("DH36", "AH32", "AH36"),
        modulus_deck_m3=times(20.4, taper),
        modulus_bottom_m3=times(26.5, taper),
        shear_area_m2=((-4, 0.1), (30, 0.74), (56, 0.84), (185, 0.84), (211, 0.5), (222, 0.12)),
    )


CONSTANT = [
    {**item("Crew, stores and spares", 140.0, X[14], X[41], 19.0), "kind": "constant"},
    {**item("Sediment and unpumpable ballast", 110.0, X[41], X[251], 0.5), "kind": "constant"},
]
DEPARTURE = filled(95, "FO1*", "FO2*", "DO*", "LO*") | filled(100, "FW*")
ARRIVAL = filled(22, "FO2*") | filled(10, "DO*", "LO*", "FW*")
ORE = {"cargo": "Iron ore", "stowage_factor_m3_t": 0.333, "permeability": 0.3}
COAL = {"cargo": "Coal", "stowage_factor_m3_t": 1.188, "permeability": 0.3}
WHEAT = {"cargo": "Wheat", "stowage_factor_m3_t": 1.25, "permeability": 0.45, "grain": "filled-trimmed"}
WATER = {"cargo": "Ballast water", "density_t_m3": SEA_WATER, "liquid": True}


def ore(*masses_t):
    """Tonnes in each hold, from forward."""
    return loaded({f"H{number}": mass_t for number, mass_t in enumerate(masses_t, 1) if mass_t}, **ORE)


def conditions():
    holds = [f"H{number}" for number in sorted(HOLDS)]
    ballast = filled(100, *(f"WB{n}*" for n in range(1, 8)), *(f"TS{n}*" for n in range(1, 7)))
    fore_peak = filled(100, "FPT")
    heavy = ballast | fore_peak | filled(100, "H4", **WATER)
    alternate = ore(17700, 0, 20400, 0, 20400, 0, 18200)
    spread = ore(11400, 10860, 10860, 10860, 10860, 10860, 11000)
    amidships = ore(8100, 11200, 12900, 13000, 12900, 11200, 7400)
    # The aft peak takes the place of the fuel that was burnt.
    arrival = ARRIVAL | filled(100, "APT")
    usual = DEPARTURE, arrival, CONSTANT
    return {
        **voyage("ballast", "Normal ballast", ballast, DEPARTURE | fore_peak, arrival, CONSTANT),
        **voyage("heavy-ballast", "Heavy ballast", heavy, *usual),
        **voyage("homogeneous", "Coal in all holds", filled(100, *holds, **COAL), *usual),
        **voyage("ore", "Ore in alternate holds", alternate, *usual),
        **voyage("ore-all-holds", "Ore in all holds", spread, *usual),
        **voyage("grain", "Wheat in all holds", filled(100, *holds, **WHEAT), *usual),
        "fails-sagging": condition("Too much ore amidships (fails)", amidships | DEPARTURE, CONSTANT),
    }


def hold_data():
    """BC-A: the odd holds are strengthened for ore, and the even ones may be empty."""
    homogeneous_t, heavy_t = {1: 10150, 7: 10450}, {1: 19000, 3: 22000, 5: 22000, 7: 19500}
    flat_breadth_m = {1: 16.4, 7: 16.4}
    holds = {}
    for number in sorted(HOLDS):
        hold = {"homogeneous_t": homogeneous_t.get(number, 11250), "height_m": round(DECK_M - TANK_TOP_M, 2)}
        if number in heavy_t:
            hold |= {"heavy_t": heavy_t[number], "tank_top_t_m2": 32.0, "bottom_capacity_kn_m2": 240.0}
            hold |= {"empty_to_draught_m": 12.0}
        else:
            hold |= {"tank_top_t_m2": 22.0, "bottom_capacity_kn_m2": 150.0}
        hold |= {"flat_length_m": 25.8, "flat_breadth_m": flat_breadth_m.get(number, 2 * HOPPER_TOE_M)}
        holds[f"H{number}"] = hold | ({"ballast_hold": True} if number == 4 else {})
    return holds


def design():
    particulars = {
        "format": 1,
        "name": "DEMO BULKER",
        "demonstration": True,
        "type": "bulk-carrier",
        "lbp_m": 222.0,
        "loa_m": 229.0,
        "breadth_m": LINES.breadth_m,
        "depth_m": DECK_M,
        "summer_draught_m": 14.45,
        "table_density_t_m3": 1.025,
        "bilge_keel_area_m2": 54.0,
        "criteria": ["imo-general", "imo-weather", "bulk-ballast", "damage-load-line"],
        "shear_correction": "csr",
        "lightship": lightship_totals(LIGHTSHIP),
        "draught_marks": {"aft_x_m": 9.6, "mid_x_m": 111.0, "fwd_x_m": 219.6},
        "geometry": {"hull": "offsets.csv"},
        "limits": {"min_draught_fwd_m": 4.2, "filling": [{"compartments": ["H4"], "barred_percent": [2, 98]}]},
        "bulk_carrier": {"notation": "bc-a", "scantling_draught_m": 14.45, "heavy_ballast_draught_m": 8.8},
        "holds": hold_data(),
        "decks": [{"name": f"No.{number} hatch", "max_t_m2": 2.1} for number in sorted(HOLDS)],
        "icing": icing(LINES, profile(), light_draught_m=5.0),
        "propeller": {"x_m": 4.2, "shaft_z_m": 3.6, "diameter_m": 6.8},
        "bridge": {"eye_x_m": 28.5, "eye_z_m": 36.0, "bow_x_m": 224.0, "bow_z_m": 22.9},
        "high_points": [
            high_point("Mast", 22.0, 47.0),
            *(high_point(f"Hatch {number}", sum(x_m) / 2, 22.4) for number, x_m in sorted(HATCHES.items())),
        ],
    }
    tables = drawings(LINES, X, LIGHTSHIP, shapes(), compartments(), openings(), profile(), scantlings())
    return Design("bulk-carrier", LINES, particulars, tables, conditions())
