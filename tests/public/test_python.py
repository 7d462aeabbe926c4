"""The Python API holds a script to the same rules as a file."""

import pytest

from loadcomp import Condition, Content, check
from tests.conditions import afloat, weight


@pytest.mark.parametrize(
    ("record", "update"),
    [
        (Condition(), {"weight": [weight(9000)]}),
        (Condition(), {"water_density_t_m3": 1.25}),
        (Condition(), {"zone": "arctic"}),
        (Content(mass_t=1), {"mass_t": -100}),
        (Content(mass_t=1), {"fill_percent": 50}),
        (weight(1), {"vcg_m": float("nan")}),
    ],
)
def test_a_changed_copy_is_held_to_the_rules_of_a_new_one(record, update):
    with pytest.raises(ValueError, match="validation error"):
        record.model_copy(update=update)


def test_a_changed_copy_keeps_the_rest(box):
    ballast = {"WB3P": {"mass_t": 100}, "WB3S": Content(mass_t=100)}
    before = afloat(4.0, zone="winter")
    after = before.model_copy(update={"Limits": "Harbour", "compartments": ballast})
    assert (after.limits, after.zone, after.weights) == ("harbour", "winter", before.weights)
    assert check(box, after).displacement_t == pytest.approx(4 * 2050 + 200)
