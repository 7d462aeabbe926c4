import numpy as np
import pytest

from loadcomp.operations.sequences import verify
from loadcomp.report.sequence.words import used_curves
from loadcomp.rules.tables import trim_range_m
from tests.box import LIGHTSHIP_T, RHO, B, L
from tests.sequences import ORE, sequence


def test_the_charts_end_where_her_tables_do(box):
    """Ore goes into an end hold, 40 m from amidships, and trims her by 12 × moment / (ρ B L²)."""
    pour = {"H1": {"mass_t": 500, "rate_t_h": 100, **ORE}}
    aboard = {name: {"mass_t": LIGHTSHIP_T, **ORE} for name in ("H2", "H3", "H4")}
    verified = verify(box, sequence(pour, pour, pour, aboard=aboard), with_margins=False)
    beyond_h = -trim_range_m(box).trusted_from_m * RHO * B * L**2 / (12 * 40) / 100
    curves = used_curves(verified)
    assert (verified.verdict, len(curves)) == ("incomplete", 3)
    for curve in curves.values():
        assert verified.times_h[~np.isnan(curve)].max() == pytest.approx(beyond_h, rel=0.02)
