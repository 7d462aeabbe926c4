"""What can't be computed is said, and is never a pass."""

import json
import re
from math import nan

import numpy as np
import pytest
from pytest import approx

from loadcomp import Condition, InputError, Weight, check, gz_curve
from loadcomp.rules.finding import Finding, on_worse_side
from tests.box import hydrostatic_row, tables
from tests.conditions import afloat, by_id, weight

ONLY_HYDROSTATICS = [name.split("/")[0] for name in tables() if name != "hydrostatics"]


def statuses(result):
    return {each.status for each in result.checks}


@pytest.mark.parametrize("mass_t", [19_000, 8_750_000])
def test_beyond_the_tables_there_are_no_figures(box, mass_t):
    result = check(box, Condition(weights=[weight(mass_t)]))
    assert (result.draught_mid_m, result.gm_fluid_m, result.heel_deg, result.gz) == (None, None, None, ())
    assert result.verdict == "fail"
    assert "pass" not in statuses(result)
    assert re.search(r"covers [\d,]+ to 1[89],\d+ t", result.warnings[0])
    json.dumps(result.to_dict(), allow_nan=False)


@pytest.mark.parametrize(
    ("lcg_m", "verdict", "noted"),
    [(47, "pass", False), (46.2, "pass", True), (45.5, "incomplete", True), (54.5, "incomplete", True)],
)
def test_trim_beyond_the_tabulated_trims(box, lcg_m, verdict, noted):
    result = check(box, afloat(lcg_m=lcg_m))
    assert (result.verdict, result.extrapolated) == (verdict, verdict == "incomplete")
    assert any("beyond the tables" in note for note in result.notes) == noted
    assert result.trim_m == approx((50 - lcg_m) * 100 / (100**2 / 60 - 3.5), abs=0.02)
    if result.extrapolated:
        assert statuses(result) == {"not-checked"}
        assert str(gz_curve(box, afloat(lcg_m=lcg_m), 10)) == "nan"


@pytest.mark.parametrize(
    ("range_m", "lcg_m", "verdict"), [(None, 47.6, "pass"), (None, 47.4, "incomplete"), (2, 47.4, "pass")]
)
def test_a_single_trim_booklet_holds_for_1_5_percent_unless_she_says_otherwise(make_box, range_m, lcg_m, verdict):
    level = [tables()["hydrostatics"][0], *(hydrostatic_row(0, d) for d in (4, 5, 6, 7))]
    ship = make_box(hydrostatics=level, particulars={"single_trim_range_m": range_m})
    assert check(ship, afloat(lcg_m=lcg_m)).verdict == verdict


def test_the_least_ship_passes_on_her_load_line_and_says_what_is_off(make_box):
    ship = make_box(without=ONLY_HYDROSTATICS, particulars={"criteria": None})
    result = check(ship, afloat(tcg_m=0.1))
    assert (result.verdict, list(by_id(result))) == ("pass", ["load-line"])
    assert result.heel_deg == approx(1.809, abs=1e-3)  # tan φ = TCG / GM
    assert all(any(off in note for note in result.notes) for off in ("Strength", "general", "weather"))
    assert "says nothing of strength or stability" in result.warnings[-1]
    lolling = check(ship, afloat(kg_m=9.3))
    assert (lolling.verdict, lolling.heel_deg) == ("fail", None)


@pytest.mark.parametrize(
    ("lacks", "check_id"),
    [
        ("bonjean", "strength.shear"),
        ("lightship", "strength.bending"),
        ("cross_curves", "imo.area-0-30"),
        ("windage", "weather.area-ratio"),
    ],
)
def test_a_required_check_without_its_table_is_incomplete(make_box, lacks, check_id):
    result = check(make_box(without=[lacks]), afloat())
    assert (result.verdict, by_id(result)[check_id].status) == ("incomplete", "not-checked")
    assert f"{lacks}.csv" in by_id(result)[check_id].reason


@pytest.mark.parametrize(
    ("table", "check_id", "words"),
    [
        ({"flooding_angles": ["draught_m,angle_deg", (2, 50), (4, 45)]}, "imo.area-0-40", "table of flooding angles"),
        ({"deck_edge_angles": ["draught_m,angle_deg", (2, 50), (4, 45)]}, "weather.steady-heel", "deck edge angles"),
        (
            {"windage": [tables()["windage"][0], (2, 800, 6, 1, 100), (4, 600, 7, 2, 100)]},
            "weather.area-ratio",
            "windage table",
        ),
        (
            {"bonjean": ["x_m,draught_m,area_m2", *((x, d, 20 * d) for x in (0, 100) for d in (0, 4))]},
            "strength.shear",
            "Bonjean table",
        ),
        (
            {"limits": [*tables()["limits"], *(("flooded", x, "", "", -9e5, 9e5) for x in (10, 90))]},
            "flooded.shear",
            "no flooded limits",
        ),
    ],
)
def test_a_table_that_does_not_reach_her_is_named(make_box, table, check_id, words):
    result = check(make_box(**table), afloat())
    assert (result.verdict, words in by_id(result)[check_id].reason) == ("incomplete", True)


def test_limits_that_she_lacks_are_noted_and_leave_her_passing(box, make_box):
    def lacking(ship):
        result = check(ship, afloat())
        assert (result.verdict, result.warnings) == ("pass", ())
        return [each for each in ("min_gm.csv", "hold_mass.csv", "flooded limits") if each in " ".join(result.notes)]

    assert lacking(box) == ["min_gm.csv"]
    bulk_carrier = make_box(particulars={"type": "Bulk carrier"}, max_kg=["draught_m,kg_m", (4, 8), (6, 8)])
    assert lacking(bulk_carrier) == ["hold_mass.csv", "flooded limits"]


@pytest.mark.parametrize(
    ("sides", "judged"), [([0.1, nan], 0.1), ([nan, 0.1], 0.1), ([0.2, nan], nan), ([nan, 0.3], nan)]
)
def test_a_side_that_fails_counts_before_one_that_is_unknown(sides, judged):
    finding = Finding("gz", "GZ", np.array([sides]), "at least", 0.2, "m", "")
    assert on_worse_side(finding).value == approx([judged], nan_ok=True)


def test_no_summer_draught_is_incomplete(make_box):
    assert check(make_box(particulars={"summer_draught_m": None}), afloat()).verdict == "incomplete"


def test_a_weight_without_ends_leaves_strength_unchecked(box):
    result = check(box, afloat(also=[Weight(name="Crane", mass_t=50, lcg_m=30, vcg_m=12)]))
    assert (result.verdict, by_id(result)["imo.gm"].status) == ("incomplete", "pass")
    assert "Crane" in by_id(result)["strength.bending"].reason


def test_bonjean_curves_of_another_hull_are_not_balanced_away(make_box):
    narrow = ["x_m,draught_m,area_m2", *((x, d, 15 * d) for x in (0, 100) for d in (0, 10))]
    assert "differ by" in by_id(check(make_box(bonjean=narrow), afloat()))["strength.shear"].reason


def test_between_the_sea_and_harbour_limits_she_may_not_sail(box):
    load = {"draught_m": 4, "also": [weight(2500, 40, 60)]}
    at_sea, in_harbour = check(box, afloat(**load)), check(box, afloat(**load, limits="harbour"))
    assert (at_sea.verdict, in_harbour.verdict, in_harbour.may_sail) == ("fail", "pass", False)
    assert "may not sail" in in_harbour.warnings[0]


def test_harbour_limits_never_stand_in_for_sea_limits(make_box):
    ship = make_box(limits=[row for row in tables()["limits"] if row[0] != "sea"])
    assert (check(ship, afloat()).verdict, check(ship, afloat(limits="harbour")).verdict) == ("incomplete", "pass")


def test_a_capsizing_ship_fails_in_words(box):
    result = check(box, afloat(6, 9.5, tcg_m=1))
    assert (result.verdict, result.heel_deg, by_id(result)["stability.equilibrium"].where) == (
        "fail",
        None,
        "she capsizes",
    )


def test_a_lost_decimal_point_in_a_tank_table_is_refused_at_load(make_box):
    rows = [(level, volume, 50, 5, level / 2) for level, volume in enumerate((0.008, 17, 31, 0.05))]
    with pytest.raises(InputError, match=r"rows 4 and 5: the volume of WB3S falls from 31 to 0.05"):
        make_box(**{"capacities/WB3S": ["level_m,volume_m3,lcg_m,tcg_m,vcg_m", *rows]})


def test_the_stated_lightship_governs_its_strips(make_box):
    strips = ["x_aft_m,x_fwd_m,mass_t", (0, 50, 760), (50, 100, 730)]
    result = check(make_box(lightship=strips), afloat())
    assert [point.bending_knm for point in result.strength.readouts] == approx([0] * 9, abs=1e-3)
    with pytest.raises(InputError, match=r"add up to 150\.0 t"):
        make_box(lightship=["x_aft_m,x_fwd_m,mass_t", (0, 100, 150)])


@pytest.mark.parametrize("past_flooding", [False, True])
@pytest.mark.parametrize("reach_deg", [0, 20])
def test_without_a_curve_to_30_degrees_no_criterion_passes_or_breaks(make_box, past_flooding, reach_deg):
    header, *rows = tables()["cross_curves"]
    criteria = ["imo-general", "imo-weather", "imo-wide-ship", "imo-timber", "tanker-in-port"]
    ship = make_box(
        without=[] if reach_deg else ["cross_curves"],
        particulars={"gz_past_flooding": past_flooding, "criteria": criteria, "depth_m": 8},
        cross_curves=[header, *(row for row in rows if row[2] <= reach_deg)],
    )
    result = check(ship, afloat())
    assert (result.verdict, by_id(result)["imo.gz-30-plus"].status) == ("incomplete", "not-checked")
    assert check(ship, afloat(also=[weight(100, kind="timber")])).verdict == "incomplete"
