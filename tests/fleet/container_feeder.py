"""DEMO FEEDER, a fictitious gearless container ship of about 1,000 TEU: four holds inside wing tanks."""

from itertools import pairwise

from tests.fleet.lines import Bulb, End, Lines
from tests.fleet.parts import (
    DIESEL_OIL,
    Design,
    air_pipes,
    block,
    condition,
    drawings,
    filled,
    frame_positions,
    high_point,
    hull_steel,
    icing,
    item,
    lightship_totals,
    sections,
    space,
    times,
    twin_openings,
    twin_shapes,
    twins,
    voyage,
)

LINES = Lines(
    breadth_m=23.0,
    bilge_radius_m=2.6,
    run=End(
        (
            (0.0, 8.0, 62.0, 1.8, 2.2),
            (1.5, 5.2, 58.0, 2.0, 1.6),
            (3.5, 4.6, 52.0, 2.1, 1.35),
            (5.5, 4.0, 45.0, 2.3, 1.05),
            (6.8, 0.0, 39.0, 2.6, 0.8),
            (8.0, -5.0, 32.0, 2.8, 0.58),
            (9.5, -11.0, 24.0, 2.8, 0.45),
            (12.8, -17.0, 16.0, 2.8, 0.4),
        )
    ),
    entrance=End(
        (
            (0.0, 134.0, 67.0, 1.8, 1.9),
            (1.5, 138.0, 71.0, 2.0, 1.45),
            (4.5, 139.5, 76.0, 2.1, 1.25),
            (8.5, 140.0, 82.0, 2.2, 1.05),
            (12.8, 143.5, 97.0, 2.5, 0.75),
        )
    ),
    bulb=Bulb(x_m=139.5, z_m=4.2, nose_m=5.0, tail_m=26.0, half_breadth_m=1.9, half_height_m=3.5),
    stations_m=(
        *(-4.2, -2, 0, 2, 3.8, 5, 7, 10, 13, 16, 20, 24, 28, 33, 38, 44, 50, 56, 62),
        *(67, 74, 82, 89, 95, 101, 107, 112, 117, 122, 126, 130, 134, 137, 139.4, 140.5, 142, 143.4, 144.45),
    ),
    waterlines_m=(0, 0.2, 0.7, 1.5, 2.6, 3.5, 4.5, 5.5, 6.2, 6.8, 7.4, 8, 8.7, 9.5, 11, 12.8),
)

X = frame_positions(-7, (12, 0.6), (190, 0.7), (212, 0.6))
DECK_M, TANK_TOP_M, PASSAGE_M, HATCH_TOP_M = 12.8, 1.4, 10.0, 14.5
HOLD_SIDE_M, OUTSIDE_M = 9.1, 13.0
BULKHEADS = (44, 84, 124, 164, 184)
HOLDS = dict(zip(range(4, 0, -1), pairwise(X[frame] for frame in BULKHEADS), strict=True))
# Where the hull is fine, a slope stands for the hold's steps: its half-breadth at the tank top and at
# the deck, aft and forward.
STEPS = {1: ((3.9, 9.1), (0.9, 4.6)), 2: ((8.8, 12.5), (3.9, 9.1)), 4: ((4.3, 12.5), (8.8, 12.5))}


def shapes():
    rows = []
    for number, ends in STEPS.items():
        points = [
            (x_m, *corner)
            for x_m, (floor_m, top_m) in zip(HOLDS[number], ends, strict=True)
            for corner in ((floor_m, TANK_TOP_M), (top_m, DECK_M), (OUTSIDE_M, DECK_M), (OUTSIDE_M, TANK_TOP_M))
        ]
        rows += twin_shapes(f"steps{number}", points)
    return rows


def cargo_block():
    holds, bottoms, wings = [], [], []
    for number, x_m in sorted(HOLDS.items()):
        hold = f"H{number}"
        steps = f"steps{number}P steps{number}S" if number in STEPS else ""
        inside = (-HOLD_SIDE_M, HOLD_SIDE_M), (TANK_TOP_M, None), steps
        holds.append(space(hold, f"No.{number} hold", "hold", x_m, *inside))
        bottoms += twins(f"WB{number}", f"No.{number} double bottom", "ballast", x_m, (0, None), (None, TANK_TOP_M))
        wings += twins(f"WT{number}", f"No.{number} wing", "ballast", x_m, (0, None), (TANK_TOP_M, PASSAGE_M), hold)
    length_m, within = (HOLDS[4][0], HOLDS[1][1]), "H1 H2 H3 H4"
    return holds + bottoms + wings + twins("PW", "Passageway", "void", length_m, (0, None), (PASSAGE_M, None), within)


def compartments():
    in_engine_room = [
        *twins("FO1", "No.1 fuel oil", "fuel", (X[37], X[44]), (0, 6.5), (4.0, None)),
        *twins("FO2", "No.2 fuel oil", "fuel", (X[30], X[44]), (6.5, 10.0), (8.0, None)),
        *twins("DO", "Diesel oil", "fuel", (X[22], X[30]), (7.0, 10.0), (9.0, None), density_t_m3=DIESEL_OIL),
        *twins("LO", "Lubricating oil", "lube", (X[17], X[20]), (7.0, 10.0), (9.0, None)),
    ]
    tanks = " ".join(tank["id"] for tank in in_engine_room)
    stern_m, flat_m = (X[-7], X[12]), 9.0
    return [
        *cargo_block(),
        *in_engine_room,
        *twins("FW", "Fresh water", "fresh-water", (X[3], X[12]), (7.5, None), (flat_m, None)),
        space("FPT", "Fore peak", "ballast", (X[190], X[212]), z_m=(None, PASSAGE_M)),
        space("APT", "Aft peak", "ballast", stern_m, (-6.0, 6.0), (None, flat_m)),
        space("ER", "Engine room", "machinery", (X[12], X[44]), subtract=tanks),
        space("SG", "Steering gear room", "machinery", stern_m, subtract="APT FWP FWS"),
        space("BT", "Bow thruster room", "machinery", (X[184], X[190])),
        space("FV", "Fore void", "void", (X[190], X[212]), z_m=(PASSAGE_M, None)),
    ]


def openings():
    rows = twin_openings("Engine room vent", 5.0, 5.0, 19.6, "unprotected", "ER")
    rows += twin_openings("Engine casing door", 8.0, 7.0, DECK_M + 0.6, "weathertight", "ER")
    for number, (aft_m, _) in sorted(HOLDS.items()):
        rows += twin_openings(f"No.{number} hatch", aft_m + 1, 8.9, 13.9, "weathertight", f"H{number}")
    return rows + air_pipes(LINES, compartments(), inboard_m=1.2)


def profile():
    return [
        *block("Funnel", -1.0, 3.0, DECK_M, 31.0),
        *block("Deckhouse", 3.0, 14.5, DECK_M, 33.5),
        *block("Hatches", HOLDS[4][0], HOLDS[1][1], DECK_M, HATCH_TOP_M),
        *block("Forecastle", HOLDS[1][1], 143.5, DECK_M, 16.0),
    ]


LIGHTSHIP = [
    *hull_steel(LINES, 3500, vcg_m=7.1),
    item("Rudder and steering gear", 55, -3.0, 3.0, 6.0),
    item("Propeller and shafting", 45, 2.5, 13.0, 2.9),
    item("Main engine", 230, 13.0, 23.0, 4.6),
    item("Engine room outfit", 400, X[12], X[44], 7.8),
    item("Deckhouse and funnel", 380, -1.0, 14.5, 21.0),
    item("Hatch covers and coamings", 470, HOLDS[4][0], HOLDS[1][1], 13.9),
    item("Cell guides, piping and deck outfit", 290, HOLDS[4][0], HOLDS[1][1], 8.5),
    item("Forecastle, thruster, anchors and cables", 150, 128.0, 140.0, 11.5),
]

READ_OUTS = (-6, 3, 12, 21, 30, 37, 44, 53, 62, 72, 78, 84, 94, 104, 114, 124, 132, 142, 149, 156, 164)
READ_OUTS += (172, 178, 184, 190, 197, 203)


def scantlings():
    taper = (-4, 0.04), (7, 0.22), (28, 0.8), (42, 1), (98, 1), (120, 0.55), (140, 0.04)
    return sections(
        X,
        READ_OUTS,
        steel=("DH36", "A", "A"),
        modulus_deck_m3=times(4.25, taper),
        modulus_bottom_m3=times(6.2, taper),
        shear_area_m2=((-4, 0.05), (7, 0.14), (28, 0.24), (114, 0.24), (140, 0.05)),
        torsion_knm=((X[-6], 12000), (X[44], 30000), (X[164], 30000), (X[203], 12000)),
    )


CONSTANT = [{**item("Crew, stores and lashing gear", 120.0, 3.0, HOLDS[4][0], 13.0), "kind": "constant"}]
DEPARTURE = filled(95, "FO1*", "FO2*", "DO*", "LO*") | filled(100, "FW*")
ARRIVAL = filled(28, "FO2*") | filled(10, "DO*", "LO*", "FW*")

BAY_LENGTH_M, TIER_M = 12.2, 2.62
# Each forty-foot bay: its aft end, TEU in each tier of the hold from below, and TEU in a tier on deck.
BAYS = {
    "02": (114.5, (2, 2, 4, 6), 10),
    "06": (100.5, (6, 8, 10, 10), 16),
    "10": (86.5, (10, 12, 14, 14), 18),
    "14": (72.5, (14, 14, 14, 14), 18),
    "18": (58.5, (14, 14, 14, 14), 18),
    "22": (44.5, (10, 14, 14, 14), 18),
    "26": (30.5, (6, 10, 12, 14), 18),
    "30": (16.5, (), 18),
}


def stacks(hold_t, deck_t, deck_tiers):
    """Full holds, and these tiers on deck from forward. The masses are for one TEU."""
    weights = []
    for (bay, (aft_m, below, across)), tiers in zip(BAYS.items(), deck_tiers, strict=True):
        x_m = aft_m, aft_m + BAY_LENGTH_M
        if teu := sum(below):
            vcg_m = TANK_TOP_M + TIER_M * sum((tier + 0.45) * n for tier, n in enumerate(below)) / teu
            weights.append(item(f"Bay {bay} hold, {teu} TEU", teu * hold_t, *x_m, round(vcg_m, 2)))
        if teu := tiers * across:
            vcg_m, top_m = HATCH_TOP_M + TIER_M * (tiers / 2 - 0.05), HATCH_TOP_M + TIER_M * tiers
            stow = {"kind": "deck-cargo", "deck": f"Bay {bay}", "z_bottom_m": HATCH_TOP_M, "z_top_m": round(top_m, 2)}
            weights.append(item(f"Bay {bay} deck, {teu} TEU", teu * deck_t, *x_m, round(vcg_m, 2)) | stow)
    return weights


def conditions():
    def carrying(file, name, containers, ballast, on_departure, on_arrival):
        departure, arrival = DEPARTURE | filled(100, *on_departure), ARRIVAL | filled(100, *on_arrival)
        return voyage(file, name, filled(100, *ballast), departure, arrival, containers + CONSTANT)

    bottoms = [f"WB{number}*" for number in sorted(HOLDS)]
    homogeneous = stacks(14, 14, (2, 3, 3, 3, 3, 3, 2, 1))
    heavy = stacks(24, 15, (2, 2, 2, 2, 2, 2, 2, 1))
    light = stacks(15.5, 6.5, (2, 3, 4, 4, 5, 5, 5, 5))
    too_little = ARRIVAL | filled(100, "WB1*", "WB3*", "WB4*")
    ballast = filled(100, "FPT", *bottoms, "WT1*", "WT2*", "WT3*")
    aft_wings = DEPARTURE | filled(60, "WT4*"), ARRIVAL | filled(100, "WT4*")
    return {
        **voyage("ballast", "Ballast", ballast, *aft_wings, CONSTANT),
        **carrying("homogeneous", "Containers of 14 t", homogeneous, [*bottoms, "WT1*"], ["FPT"], ["WT4*"]),
        **carrying("heavy-containers", "Heavy containers", heavy, ["WT1*"], ["FPT"], ["WB4*"]),
        **carrying("light-containers", "Light containers", light, [*bottoms, "WT1*", "WT2*"], ["FPT"], []),
        "fails-stability": condition("Short of ballast (fails)", too_little, homogeneous + CONSTANT),
    }


def design():
    particulars = {
        "format": 1,
        "name": "DEMO FEEDER",
        "demonstration": True,
        "type": "container",
        "lbp_m": 140.0,
        "loa_m": 148.7,
        "breadth_m": LINES.breadth_m,
        "depth_m": DECK_M,
        "summer_draught_m": 8.5,
        "table_density_t_m3": 1.025,
        "bilge_keel_area_m2": 30.0,
        "criteria": ["imo-general", "imo-weather"],
        "lightship": lightship_totals(LIGHTSHIP),
        "draught_marks": {"aft_x_m": 7.9, "mid_x_m": 70.0, "fwd_x_m": 138.4},
        "geometry": {"hull": "offsets.csv"},
        "limits": {"min_draught_fwd_m": 3.8, "max_heel_deg": 5.0},
        # Stacks of 90 t, nine abreast where the deck is full width.
        "decks": [{"name": f"Bay {bay}", "max_mass_t": 45.0 * across} for bay, (_, _, across) in BAYS.items()],
        "icing": icing(LINES, profile(), light_draught_m=4.5),
        "propeller": {"x_m": 3.2, "shaft_z_m": 2.9, "diameter_m": 5.2},
        "bridge": {"eye_x_m": 14.0, "eye_z_m": 32.5, "bow_x_m": 143.5, "bow_z_m": 16.0},
        "high_points": [high_point("Mast", 9.0, 42.0)],
    }
    tables = drawings(LINES, X, LIGHTSHIP, shapes(), compartments(), openings(), profile(), scantlings())
    return Design("container-feeder", LINES, particulars, tables, conditions())
