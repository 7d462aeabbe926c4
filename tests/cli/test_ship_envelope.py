"""`ship envelope` on the box barge: L = 100 m, B = 20 m, Cb = 1, so C = 10.75 - 2^1.5 = 7.921573.

Amidships the rule waves give 301,019.8 kN·m hogging, 296,266.8 kN·m sagging and 5,656.0 kN of shear.
"""

import json

import pytest

import loadcomp
from tests.box import write_box

HEADER = "x_m,modulus_deck_m3,modulus_bottom_m3,shear_area_m2,steel_deck,steel_bottom,steel_side"
SECTIONS = [(x, 3.0, 3.5, 0.2, "A", "A", "A") for x in range(0, 101, 5)]


@pytest.fixture
def barge(tmp_path):
    def write(rows=SECTIONS, header=HEADER, **changes):
        return write_box(tmp_path / "barge", scantlings=[header, *rows], **changes)

    return write


@pytest.fixture
def derived(run):
    def figures(*arguments):
        outcome = run("ship", "envelope", *arguments, "--json")
        assert outcome.status == 0, outcome.err
        return json.loads(outcome.out)

    return figures


def amidships(figures, limits="sea"):
    return next(each for each in figures["sections"] if (each["limits"], each["x_m"]) == (limits, 50))


def changed(column, value):
    """The sections, with one cell changed on the file's row 12."""
    middle = list(SECTIONS[10])
    middle[HEADER.split(",").index(column)] = value
    return [*SECTIONS[:10], middle, *SECTIONS[11:]]


def test_derived_limits_stand_beside_the_approved(barge, derived):
    figures = derived(barge())
    assert (figures["rule_length_m"], figures["block_coefficient"]) == pytest.approx((100, 1))
    sea = amidships(figures)
    # 175 × 3.0 = 525 MN·m and 110 × 0.2 = 22 MN, less the waves, rounded towards zero.
    assert list(sea["derived"].values()) == [-16_340, 16_340, -228_700, 223_900, None]
    assert list(sea["approved"].values()) == [-12_000, 12_000, -200_000, 200_000, None]
    assert list(amidships(figures, "harbour")["derived"].values()) == [-20_000, 20_000, -393_900, 393_900, None]
    assert sea["frame"] == "50"
    # At 0.1 L from each end, 125 × 3.0 less the waves is just under her approved 300 MN·m in harbour.
    (note,) = figures["notes"]
    assert "at 2 of 42 points, first at Fr 10 (harbour)" in note


def test_only_a_bulk_carrier_gets_flooded_limits(barge, derived):
    assert {each["limits"] for each in derived(barge())["sections"]} == {"sea", "harbour"}
    flooded = amidships(derived(barge(particulars={"type": "Bulk carrier"})), "flooded")
    assert flooded["derived"]["hogging_knm"] == 284_100  # 525,000 - 0.8 × 301,019.8
    assert flooded["approved"]["hogging_knm"] is None


@pytest.mark.parametrize(
    ("grade", "k"),
    [("D", 1), ("235", 1), ("AH27S", 0.92), ("ah 32", 0.78), ("D36", 0.72), ("355", 0.72), ("EH40", 0.68)],
)
def test_steel_grades(barge, derived, grade, k):
    figures = derived(barge([(*row[:-1], grade) for row in SECTIONS]))
    assert amidships(figures, "harbour")["derived"]["shear_max_kn"] == pytest.approx(20_000 / k - 5, abs=5.01)


def test_the_rule_length_and_block_coefficient_can_be_given(barge, derived):
    shorter = derived(barge(), "--rule-length", 97)
    assert shorter["block_coefficient"] == pytest.approx(100 / 97)
    assert shorter["wave_coefficient"] == pytest.approx(10.75 - 2.03**1.5)
    finer = derived(barge(), "--block-coefficient", 0.8)
    assert amidships(finer)["derived"]["hogging_knm"] == 284_100


def test_an_approved_limit_above_the_derived_one_is_marked(barge, run):
    outcome = run("ship", "envelope", barge([(x, 2.6, *rest) for x, _, *rest in SECTIONS]))
    assert outcome.status == 0
    text = " ".join(outcome.out.split())
    assert "153,900 ! 200,000" in text  # 455,000 - 301,019.8
    assert "An approved limit is above the derived one" in text
    assert "96.5 % of the rule minimum" in text  # 7.921573 × 100² × 20 × 1.7 cm³ = 2.693 m³


def test_sparse_or_short_sections_are_remarked_on(barge, derived):
    notes = " ".join(derived(barge([SECTIONS[6], SECTIONS[14]]))["notes"])
    assert "reach only from Fr 30 to Fr 70" in notes and "40.0 % of the length apart" in notes


@pytest.mark.parametrize("x_m", [50, 50.25])
def test_the_written_file_serves_as_limits_csv(barge, run, x_m):
    rows = [(*row, 9000) for row in changed("x_m", x_m)[::-1]]
    folder = barge(rows, HEADER + ",torsion_knm", without=["limits"])
    assert run("ship", "envelope", folder, "--out", folder / "limits.csv").status == 0
    sea = loadcomp.load_ship(folder).envelopes["sea"]
    assert x_m in sea.x_m
    assert (sea.bending_knm.at(x_m), sea.torsion_knm.at(x_m)) == ((-228_700, 223_900), (-9000, 9000))


def test_the_written_file_is_in_her_own_axes(run, tmp_path):
    own = {
        "conventions": {"origin": "amidships", "x_positive": "aft"},
        "lightship": {"mass_t": 1500.0, "lcg_m": 0.0, "vcg_m": 5.0},
        "draught_marks": None,
    }
    header = "trim_m,draught_m,displacement_t,lcb_m,vcb_m,lcf_m,kmt_m,tpc_t_cm,mct_tm_cm"
    hydrostatics = [(0, d, 2050 * d, 0, d / 2, 0, d / 2 + 400 / 12 / d, 20.5, 170.8) for d in range(1, 10)]
    without = ["limits", "frames", "lightship", "bonjean", "compartments", "capacities"]
    sections = [(50 - x, *rest) for x, *rest in SECTIONS]
    folder = write_box(tmp_path, without, own, hydrostatics=[header, *hydrostatics], scantlings=[HEADER, *sections])
    assert run("ship", "envelope", folder, "--out", folder / "limits.csv").status == 0
    # 20 m from aft: 150 N/mm², and half the wave. At 80 m it would be 4/7 of the wave.
    assert loadcomp.load_ship(folder).envelopes["sea"].bending_knm.at(20.0)[1] == 299_400


def test_the_blank_limits_of_a_new_folder_give_way(barge, run, tmp_path):
    run("ship", "new", tmp_path / "new")
    folder = barge(without=["limits"])
    (tmp_path / "new" / "limits.csv").rename(folder / "limits.csv")
    assert run("ship", "envelope", folder, "--out", folder / "limits.csv").status == 0
    assert loadcomp.load_ship(folder).envelopes["sea"].bending_knm.at(50) == (-228_700, 223_900)


def test_approved_limits_are_never_overwritten(barge, run):
    limits = barge() / "limits.csv"
    before = limits.read_bytes()
    outcome = run("ship", "envelope", limits.parent, "--out", limits)
    assert outcome.status == 2 and "nothing is overwritten" in outcome.err
    assert limits.read_bytes() == before


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (changed("steel_deck", "AH99"), "row 12: steel_deck is 'AH99'"),
        (changed("steel_side", ""), "row 12: steel_side"),
        (changed("modulus_deck_m3", 3e6), "row 12: modulus_deck_m3 is over"),
        (changed("shear_area_m2", 2000), "Give it in m²"),
        (changed("modulus_bottom_m3", -1), "row 12: modulus_bottom_m3 must be above zero"),
        (changed("modulus_bottom_m3", ""), "row 12"),
        (changed("x_m", 45), "same position as row 11"),
        (changed("x_m", 500), "off the ship"),
        (changed("modulus_deck_m3", 1.0), "at Fr 50 the rule waves alone overstress the hull in bending"),
        (changed("shear_area_m2", 0.02), "overstress the hull in shear"),
        (SECTIONS[:1], "only one section"),
    ],
)
def test_bad_scantlings_are_refused(barge, run, rows, message):
    outcome = run("ship", "envelope", barge(rows))
    assert outcome.status == 2 and "scantlings.csv" in outcome.err and message in outcome.err


@pytest.mark.parametrize(
    ("particulars", "options", "message"),
    [
        ({}, ["--rule-length", "nan"], "does not fit her LBP"),
        ({}, ["--block-coefficient", 82], "is no ship's"),
        ({"summer_draught_m": None}, [], "--block-coefficient"),
        ({"lbp_m": 95.0}, ["--rule-length", 89], "for ships of 90 to 500 m"),
    ],
)
def test_what_the_rule_does_not_cover_is_refused(barge, run, particulars, options, message):
    outcome = run("ship", "envelope", barge(particulars=particulars), *options)
    assert outcome.status == 2 and message in outcome.err


def test_a_ship_without_scantlings_is_told_what_to_add(run, tmp_path):
    outcome = run("ship", "envelope", write_box(tmp_path))
    assert outcome.status == 2 and "there is no scantlings.csv" in outcome.err
