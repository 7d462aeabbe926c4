"""The pieces that every ship is described with. Most give rows of the ship's files."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tests.fleet.lines import Lines

SIDES = (("P", "port", -1), ("S", "starboard", 1))
SEA_WATER, FUEL_OIL, DIESEL_OIL, LUBE_OIL, FRESH_WATER = 1.025, 0.98, 0.85, 0.9, 1.0
_USUAL_DENSITY = {"ballast": SEA_WATER, "fuel": FUEL_OIL, "lube": LUBE_OIL, "fresh-water": FRESH_WATER}
AIR_PIPE_HEIGHT_M = 0.76


@dataclass(frozen=True)
class Design:
    folder: str
    lines: Lines
    particulars: dict
    tables: dict
    """File name: rows."""
    conditions: dict
    """File name without its ending: contents."""


def frame_positions(first, *runs):
    """Frame number: x. Each run is (last frame, spacing), and frame 0 is the aft perpendicular."""
    x_m = {first: round(first * runs[0][1], 3)}
    for last, spacing_m in runs:
        for frame in range(max(x_m), last):
            x_m[frame + 1] = round(x_m[frame] + spacing_m, 3) + 0.0
    return x_m


def drawings(lines: Lines, frames_m, lightship, shapes, compartments, openings, profile, scantlings):
    """The `tables` of a design."""
    strips = ("name", "x_aft_m", "x_fwd_m", "mass_t")
    return {
        "offsets.csv": lines.offsets(),
        "frames.csv": [{"frame": frame, "x_m": x_m} for frame, x_m in frames_m.items()],
        "shapes.csv": shapes,
        "compartments.csv": compartments,
        "openings.csv": openings,
        "profile.csv": profile,
        "lightship.csv": [{key: each[key] for key in strips} for each in lightship],
        "scantlings.csv": scantlings,
    }


def space(id, name, kind, x_m, y_m=(None, None), z_m=(None, None), subtract="", density_t_m3=None):
    """A box, which the hull cuts, less the named shapes and compartments."""
    return {
        "id": id,
        "name": name,
        "kind": kind,
        **dict(zip(("x_aft_m", "x_fwd_m"), x_m, strict=True)),
        **dict(zip(("y_min_m", "y_max_m"), y_m, strict=True)),
        **dict(zip(("z_min_m", "z_max_m"), z_m, strict=True)),
        "subtract": subtract,
        "permeability": 0.85 if kind == "machinery" else 0.95,
        "density_t_m3": density_t_m3 or _USUAL_DENSITY.get(kind),
    }


def twins(id, name, kind, x_m, y_m, z_m=(None, None), subtract="", density_t_m3=None):
    """A space to starboard and its mirror image. In `subtract`, a * stands for P or S."""
    to_port_m = tuple(y and -y for y in reversed(y_m))
    return [
        space(id + letter, f"{name} {side}", kind, x_m, across_m, z_m, subtract.replace("*", letter), density_t_m3)
        for (letter, side, _), across_m in zip(SIDES, (to_port_m, y_m), strict=True)
    ]


def twin_shapes(name, points):
    """A convex shape to starboard and its mirror image. Points are (x, y, z); an x of None makes a prism."""
    return [
        {"shape": name + letter, "x_m": x_m, "y_m": round(sign * y_m, 3), "z_m": z_m}
        for letter, _, sign in SIDES
        for x_m, y_m, z_m in points
    ]


def hopper(x_m, toe_m, tank_top_m, top_m, outside_m):
    """A section of a hopper that rises at 45° from its toe, and reaches out past the shell."""
    return [
        (x_m, toe_m, tank_top_m),
        (x_m, toe_m + top_m - tank_top_m, top_m),
        (x_m, outside_m, top_m),
        (x_m, outside_m, tank_top_m),
    ]


def opening(name, x_m, y_m, z_m, kind, compartment):
    place = {"x_m": round(x_m, 2), "y_m": round(y_m, 2), "z_m": round(z_m, 2)}
    return {"name": name, **place, "kind": kind, "compartment": compartment}


def twin_openings(name, x_m, y_m, z_m, kind, compartment):
    return [opening(f"{name} {side}", x_m, sign * y_m, z_m, kind, compartment) for _, side, sign in SIDES]


def air_pipes(lines: Lines, compartments, inboard_m):
    """One for each ballast and fuel tank, at its forward end, `inboard_m` from the deck edge."""
    deck_m = lines.waterlines_m[-1]
    pipes = []
    for tank in compartments:
        if tank["kind"] in ("ballast", "fuel"):
            x_m = min(tank["x_fwd_m"] - 1, lines.entrance.rows[-1][1] - 6)
            side = {"P": -1, "S": 1}.get(tank["id"][-1], 0)
            y_m = side * (float(lines.half_breadths_m(x_m, deck_m)) - inboard_m)
            z_m = deck_m + AIR_PIPE_HEIGHT_M
            pipes.append(opening(f"Air pipe {tank['id']}", x_m, y_m, z_m, "weathertight", tank["id"]))
    return pipes


def block(part, x_aft_m, x_fwd_m, z_low_m, z_high_m):
    """A rectangle of the windage profile."""
    corners = ((x_aft_m, z_low_m), (x_fwd_m, z_low_m), (x_fwd_m, z_high_m), (x_aft_m, z_high_m))
    return [{"part": part, "x_m": round(x_m, 2), "z_m": round(z_m, 2)} for x_m, z_m in corners]


def item(name, mass_t, x_aft_m, x_fwd_m, vcg_m):
    """A mass spread evenly over a length."""
    lcg_m = round((x_aft_m + x_fwd_m) / 2, 3)
    extent = {"x_aft_m": round(x_aft_m, 3), "x_fwd_m": round(x_fwd_m, 3)}
    return {"name": name, "mass_t": mass_t, "lcg_m": lcg_m, "tcg_m": 0.0, "vcg_m": vcg_m, **extent}


def hull_steel(lines: Lines, mass_t, vcg_m, strips=24):
    """Steel in proportion to each section's girth, with plating that thins towards the ends."""
    edges_m = np.linspace(lines.stations_m[0], lines.stations_m[-1], strips + 1).round(1)
    z_m = np.linspace(0, lines.waterlines_m[-1], 101)
    y_m = lines.half_breadths_m((edges_m[1:, None] + edges_m[:-1, None]) / 2, z_m)
    shell_m = (np.hypot(np.diff(y_m), np.diff(z_m)) * (y_m[:, 1:] > 0)).sum(axis=1)
    thickness = np.interp((np.arange(strips) + 0.5) / strips, (0, 0.3, 0.7, 1), (0.7, 1, 1, 0.7))
    shares = (y_m[:, 0] + shell_m + y_m[:, -1]) * thickness * np.diff(edges_m)
    return [
        item("Hull steel", round(float(share) * mass_t, 1), *strip_m, vcg_m)
        for share, strip_m in zip(shares / shares.sum(), pairwise(edges_m.tolist()), strict=True)
    ]


def lightship_totals(items):
    mass_t = sum(each["mass_t"] for each in items)
    centre = {
        key: round(sum(each["mass_t"] * each[key] for each in items) / mass_t, 3) for key in ("lcg_m", "tcg_m", "vcg_m")
    }
    return {"mass_t": round(mass_t, 1), **centre}


def sections(x_m, read_outs, steel, **tapers):
    """Scantlings at these frames. Each column is straight between its knuckles of (x, figure)."""

    def figures(frame):
        return {
            column: round(float(np.interp(x_m[frame], *zip(*knuckles, strict=True))), 3)
            for column, knuckles in tapers.items()
        }

    grades = dict(zip(("steel_deck", "steel_bottom", "steel_side"), steel, strict=True))
    return [{"frame": frame, **figures(frame), **grades} for frame in read_outs]


def times(midship, taper):
    return [(x_m, midship * share) for x_m, share in taper]


def icing(lines: Lines, profile, light_draught_m):
    """The deck's area, and that of the side above the lightest waterline with the blocks of the profile on it."""
    x_m, deck_m = np.linspace(lines.stations_m[0], lines.stations_m[-1], 201), lines.waterlines_m[-1]
    breadth_m = 2 * lines.half_breadths_m(x_m, deck_m)
    corners = np.array([(row["x_m"], row["z_m"]) for row in profile]).reshape(-1, 4, 2)
    low = np.vstack([corners[:, 0], (x_m[0], light_draught_m)])
    high = np.vstack([corners[:, 2], (x_m[-1], deck_m)])
    areas_m2 = (high - low).prod(axis=1)
    side_lcg_m, side_vcg_m = np.average((low + high) / 2, axis=0, weights=areas_m2)
    figures = {
        "deck_area_m2": np.trapezoid(breadth_m, x_m),
        "deck_lcg_m": np.average(x_m, weights=breadth_m),
        "deck_vcg_m": deck_m,
        "side_area_m2": areas_m2.sum(),
        "side_lcg_m": side_lcg_m,
        "side_vcg_m": side_vcg_m,
    }
    return {key: round(float(figure), 1) for key, figure in figures.items()}


def high_point(name, x_m, z_m):
    return {"name": name, "x_m": round(x_m, 2), "z_m": z_m}


def filled(percent, *ids, **more):
    """These compartments, equally full. A * in an id stands for both P and S."""
    return {each: {"fill_percent": percent, **more} for each in _both_sides(ids)}


def loaded(masses_t, **more):
    """Compartments by mass. A * in an id stands for both P and S, each with that mass."""
    return {each: {"mass_t": mass_t, **more} for id, mass_t in masses_t.items() for each in _both_sides([id])}


def _both_sides(ids):
    return list(dict.fromkeys(id.replace("*", letter) for id in ids for letter, _, _ in SIDES))


def condition(name, compartments, weights):
    head = {"format": 1, "name": name, "limits": "sea", "water_density_t_m3": SEA_WATER}
    return {**head, "compartments": compartments, "weights": weights}


def voyage(file, name, cargo, on_departure, on_arrival, weights):
    return {
        f"{file}-departure": condition(f"{name}, departure", cargo | on_departure, weights),
        f"{file}-arrival": condition(f"{name}, arrival", cargo | on_arrival, weights),
    }
