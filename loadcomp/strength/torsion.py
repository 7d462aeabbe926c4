"""Still-water torsion."""

import numpy as np

from loadcomp.floating.source import Sections
from loadcomp.ship.girder import Spans
from loadcomp.strength import beam
from loadcomp.strength.girder import integration_weights, load_steps
from loadcomp.strength.stations import Stations
from loadcomp.units import GRAVITY_M_S2, Floats


def torsion_knm(
    stations: Stations, deadweight: Spans, tcg_m: Floats, lightship_tcg_m: float, sections: Sections
) -> tuple[Floats, Floats]:
    """Positions, and the moment to starboard of everything aft of each.

    If G is off the centreline she lists until buoyancy balances it. Each section gives its share of that
    moment as the cube of its waterline breadth, so the curve closes at the bow.
    """
    moments = deadweight._replace(mass_t=deadweight.mass_t * tcg_m)
    lightship_t = beam.Trapezoids(stations.x_m[:-1], stations.x_m[1:], *stations.lightship_t_m).mass_t.sum()
    total_tm = moments.mass_t.sum(axis=1) + lightship_tcg_m * lightship_t
    stiffness = sections.breadth_m**3
    whole = stiffness @ integration_weights(stations.x_m[stations.hull])[:, 0]
    righting_tm_m = stiffness * (total_tm / np.where(whole > 0, whole, np.nan))[:, None]
    steps = load_steps(stations, moments, lightship_tcg_m, righting_tm_m)
    return steps.x_m, GRAVITY_M_S2 * beam.integrate(steps)[0]
