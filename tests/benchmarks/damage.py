"""The cost of a damage case, with its five intermediate stages, in intact GZ curves of the same hull."""

import numpy as np

from loadcomp.floating.equilibrium import free_trim
from loadcomp.floating.geometry import gravity_m, shifting_liquids
from loadcomp.loading.masses import masses_of
from loadcomp.operations.damage.cases import check_cases
from loadcomp.operations.lookup import find_condition, find_ship
from loadcomp.rules.gauging import loads_of
from tests.benchmarks.timing import best_s

CONDITIONS = ("tanker", "homogeneous-departure"), ("tanker", "part-cargo-arrival"), ("bulk-carrier", "ore-departure")


def costs_s(ship, condition):
    """Of her whole set of cases, and of one intact curve."""
    masses = masses_of(ship, loads_of(ship, [condition]))
    volume_m3, liquids = masses.displacement_t / masses.water_density_t_m3, shifting_liquids(ship, masses)[0]
    curve_s = best_s(lambda: free_trim(ship.geometry.body, volume_m3, gravity_m(masses), np.arange(61.0), liquids), 15)
    return best_s(lambda: check_cases(ship, condition), 3), curve_s


def main():
    print("Processor time. The intact curve is every degree from 0 to 60, free to trim, with its liquids shifting.")
    ratios = []
    for name, condition in CONDITIONS:
        ship = find_ship(name)
        count, (set_s, curve_s) = len(ship.damage.cases), costs_s(ship, find_condition(ship, condition))
        ratios.append(set_s / count / curve_s)
        print(f"{name}, {condition}: {count} cases in {set_s:.1f} s; a case costs {ratios[-1]:.1f} intact curves")
    print(f"On average, {np.mean(ratios):.1f}")


if __name__ == "__main__":
    main()
