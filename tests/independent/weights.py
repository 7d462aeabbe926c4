"""A condition's weights, from the tank tables, and the loads that they put on the hull."""

import csv
from typing import NamedTuple

import numpy as np

G = 9.81
_UNDERSTOOD = {"fill_percent", "mass_t", "volume_m3", "density_t_m3", "stowage_factor_m3_t", "liquid", "grain"}
_NO_BEARING = {"cargo", "permeability"}


class Mass(NamedTuple):
    mass_t: float
    lcg_m: float
    tcg_m: float
    vcg_m: float
    x_aft_m: float
    x_fwd_m: float
    fsm_tm: float = 0.0


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def column(table, name):
    return np.array([float(row[name]) for row in table])


def stowed(folder, space, content):
    if unknown := content.keys() - _UNDERSTOOD - _NO_BEARING:
        raise ValueError(f"{space['id']}: this calculation would ignore {', '.join(unknown)}")
    table = rows(folder / "capacities" / f"{space['id']}.csv")
    volumes_m3 = column(table, "volume_m3")
    factor = content.get("stowage_factor_m3_t")
    density = 1 / factor if factor else content.get("density_t_m3") or float(space["density_t_m3"])
    volume_m3 = content.get("volume_m3", 0) + content.get("mass_t", 0) / density
    fill = (volume_m3 / volumes_m3[-1]) + content.get("fill_percent", 0) / 100

    def read(name, at=fill):
        return float(np.interp(at * volumes_m3[-1], volumes_m3, column(table, name)))

    # 2008 IS Code, B 3.1.2-3: no free surface from 98 %, but a full cargo tank keeps that of 98 %.
    is_liquid = space["kind"] != "hold" or content.get("liquid", False)
    is_free = is_liquid and fill > 0 and (fill < 0.98 - 1e-9 or space["kind"] == "cargo")
    # Grain Code, B 1.3: the centre of a filled hold is that of the whole space.
    vcg_m = read("vcg_m", 1.0 if content.get("grain", "").startswith("filled") else fill)
    fsm_tm = density * read("inertia_m4", min(fill, 0.98)) if is_free else 0.0
    ends_m = float(space["x_aft_m"]), float(space["x_fwd_m"])
    return Mass(density * fill * volumes_m3[-1], read("lcg_m"), read("tcg_m"), vcg_m, *ends_m, fsm_tm)


def deadweight(folder, condition):
    spaces = {row["id"]: row for row in rows(folder / "compartments.csv")}
    contents = [stowed(folder, spaces[name], content) for name, content in condition["compartments"].items()]
    loose = [Mass(*(weight.get(name, 0.0) for name in Mass._fields)) for weight in condition.get("weights", ())]
    return contents + loose


def grain_moment_tm(folder, own, condition):
    """Grain Code, B 1.5: the tabulated moment of a partly filled hold is raised by 12 %."""
    if own.get("grain", {}).keys() & {"voids_credited", "factor_included"}:
        raise ValueError("this calculation has the Code's own factors, which her [grain] changes")
    moment_tm = 0.0
    for name, content in condition["compartments"].items():
        if state := content.get("grain"):
            table = rows(folder / "capacities" / f"{name}.csv")
            volumes_m3, moments_m4 = column(table, "volume_m3"), column(table, "grain_moment_m4")
            if state == "partly-filled":
                moment_m4 = 1.12 * np.interp(content["fill_percent"] / 100 * volumes_m3[-1], volumes_m3, moments_m4)
            else:
                moment_m4 = (
                    moments_m4[-1] if state == "filled-trimmed" else own["holds"][name]["untrimmed_grain_moment_m4"]
                )
            moment_tm += moment_m4 / content["stowage_factor_m3_t"]
    return moment_tm


def lightship_strips(folder):
    for row in rows(folder / "lightship.csv"):
        aft_m, fwd_m = float(row["x_aft_m"]), float(row["x_fwd_m"])
        yield Mass(float(row["mass_t"]), float(row.get("lcg_m") or (aft_m + fwd_m) / 2), 0.0, 0.0, aft_m, fwd_m)


def as_points(mass, count=400):
    """Positions and masses of a row of points: a trapezoid with the right centre, or a triangle if none has it."""
    aft_m, fwd_m = mass.x_aft_m, mass.x_fwd_m
    aft_m, fwd_m = max(aft_m, fwd_m - 3 * (fwd_m - mass.lcg_m)), min(fwd_m, aft_m + 3 * (mass.lcg_m - aft_m))
    along = (np.arange(count) + 0.5) / count - 0.5
    middle_m, length_m = (aft_m + fwd_m) / 2, fwd_m - aft_m
    return middle_m + along * length_m, mass.mass_t / count * (1 + 12 * along * (mass.lcg_m - middle_m) / length_m)


def aft_of(x_m, masses):
    """The force of everything aft of x, and its moment about x."""
    at_m, mass_t = np.hstack([as_points(mass) for mass in masses])
    aft = at_m < x_m
    return G * mass_t[aft].sum(), G * mass_t[aft] @ (x_m - at_m[aft])
