import json
import math

import pytest
import tomli_w
from pytest import approx

from loadcomp import Condition, InputError
from loadcomp.files.draught_survey import Readings
from loadcomp.floating.observed import waterline_of
from loadcomp.operations import draught_survey as steps
from loadcomp.operations.draught_survey import cargo_t, survey
from loadcomp.operations.lookup import find_ship
from loadcomp.ship.particulars import DraughtMarks
from tests.box import LIGHTSHIP_T, RHO, B, L, tables
from tests.flooding.barge import barge
from tests.rules.test_gauging import ship_with_book, volume_m3


def keys(aft, mid, fwd, density=RHO, across=0.0, **more):
    sides = {"port": -across / 2, "starboard": across / 2}
    places = {"aft": aft, "mid": mid, "fwd": fwd}
    draughts = {f"{place}_{side}_m": d + off for place, d in places.items() for side, off in sides.items()}
    return {"water_density_t_m3": density, "draughts": draughts, **more}


def read(*draughts, **more):
    return Readings(**keys(*draughts, **more))


def test_the_textbook_answers(box):
    """Dibble's worked steps."""
    marks = DraughtMarks(aft_x_m=6.0, fwd_x_m=170 - 1.815)
    line = waterline_of(box.particulars.model_copy(update={"lbp_m": 170.0, "draught_marks": marks}), 7.88, None, 6.35)
    assert (line.fwd_m, line.aft_m) == approx((6.333, 7.937), abs=5e-4)
    assert steps.list_correction_t(6.0, 8.0, 32, 34) == 24
    assert steps.first_trim_correction_t(0.40, 5.0, 40, 150) == approx(53, abs=0.5)
    assert 15_250 + steps.density_correction_t(15_250, 1.015, 1.025) == approx(15_101.2, abs=0.05)


def test_a_trimmed_and_sagging_box_in_dock_water(box):
    found = survey(box, read(5.48, 5.08, 4.52, density=1.01))  # the marks are 2 m inside her ends
    assert found.waterline == approx((5.5, 5.08, 4.5))
    assert found.waterline.sag_m == approx(0.08)
    assert found.displacement_t == approx(1.01 * L * B * (5.0 + 0.75 * 0.08))
    assert found.by_trimmed_tables_t == approx(found.displacement_t)


def test_the_keel_comes_off_the_readings(make_box):
    ship = make_box(particulars={"conventions": {"keel_thickness_m": 0.02}})
    assert survey(ship, read(5.02, 5.02, 5.02)).displacement_t == approx(RHO * L * B * 5)


@pytest.mark.parametrize("trim_m", [-1.0, 2.0])
def test_the_trim_corrections_bring_the_level_table_to_the_trimmed_one(trim_m):
    """The trimmed sheets were cut from the hull itself, so they are an independent figure."""
    ship = find_ship("container-feeder")
    own, marks = ship.particulars, ship.particulars.draught_marks
    at = (8.0 + trim_m * (0.5 - x_m / own.lbp_m) for x_m in (marks.aft_x_m, marks.mid_x_m, marks.fwd_x_m))
    found = survey(ship, read(*at))
    assert abs(found.first_trim_correction_t) > 50
    assert found.second_trim_correction_t > 1
    assert found.displacement_t == approx(found.by_trimmed_tables_t, abs=found.second_trim_correction_t / 2)


def test_a_booklet_of_one_trim_has_no_cross_check(make_box):
    header, *rows = tables()["hydrostatics"]
    ship = make_box(hydrostatics=[header, *(row for row in rows if row[0] == 0)])
    found = survey(ship, read(5.48, 5.0, 4.52))
    assert (found.displacement_t, found.by_trimmed_tables_t) == (approx(RHO * L * B * 5), None)


def test_tanks_and_a_ballasted_hold_are_deducted_but_not_cargo(box):
    aboard = {
        "WB1P": {"mass_t": 100},
        "H3": {"mass_t": 500, "density_t_m3": RHO},
        "H1": {"mass_t": 900, "density_t_m3": 2},
    }
    condition = Condition(compartments=aboard)
    initial = survey(box, read(2, 2, 2, deductibles_t={"Stores": 20}), condition)
    assert initial.deductibles_t == {"Ballast": 600, "Stores": 20}
    assert initial.cargo_and_constant_t == approx(4100 - 620 - LIGHTSHIP_T)
    assert cargo_t(initial, survey(box, read(6, 6, 6, deductibles_t={"Stores": 20}))) == approx(8200 + 600)
    with pytest.raises(InputError, match="already deducted"):
        survey(box, read(2, 2, 2, deductibles_t={"ballast": 600}), condition)


def test_soundings_are_read_at_the_trim_of_the_survey(tmp_path):
    condition = Condition(compartments={"WB5S": {"sounding_m": 1.5}})
    found = survey(ship_with_book(tmp_path), read(5.48, 5.0, 4.52), condition)
    assert found.deductibles_t == {"Ballast": approx(RHO * volume_m3(1.5, 1.0, 0.0))}


def test_unlikely_readings_are_warned_of(box):
    def warnings(readings):
        return " ".join(survey(box, Readings(**readings | {"deductibles_t": {"Ballast": 1}})).warnings)

    assert warnings(keys(5, 5, 5)) == ""
    assert "hog of 1.00 m" in warnings(keys(5, 4, 5))
    assert "lists 1.1°" in warnings(keys(5, 5, 5, across=0.4))
    assert "less than her lightship" in warnings(keys(0.6, 0.6, 0.6))
    misread = keys(5, 5, 5)
    misread["draughts"]["aft_port_m"] = 5.3
    assert "two aft readings" in warnings(misread)


def test_the_command_gives_text_json_and_pdf(run, tmp_path):
    (tmp_path / "tanks.toml").write_text("[compartments]\nWB1P = { mass_t = 200 }", encoding="utf-8")
    for name, each in (("a", keys(2, 2, 2, condition="tanks.toml")), ("b", keys(6, 6, 6)), ("cm", keys(600, 600, 600))):
        (tmp_path / f"{name}.toml").write_text(tomli_w.dumps(each), encoding="utf-8")
    files = tmp_path / "a.toml", tmp_path / "b.toml"
    assert json.loads(run("draught-survey", "box-barge", *files, "--json").out)["cargo_loaded_t"] == approx(8400)
    status, out, _ = run("draught-survey", "box-barge", *reversed(files), "--pdf", tmp_path / "s.pdf")
    assert (status, "Cargo discharged: 8,400.0 t" in out, "Second trim correction" in out) == (0, True, True)
    assert (tmp_path / "s.pdf").read_bytes().startswith(b"%PDF")
    status, _, err = run("draught-survey", "box-barge", tmp_path / "cm.toml")
    assert (status, "cm.toml" in err, "in metres" in err) == (2, True, True)


def test_a_missing_condition_is_not_taken_from_the_working_folder(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tanks.toml").write_text("[compartments]\nWB1P = { mass_t = 200 }", encoding="utf-8")
    (tmp_path / "final").mkdir()
    (tmp_path / "final" / "s.toml").write_text(tomli_w.dumps(keys(2, 2, 2, condition="tanks.toml")), encoding="utf-8")
    status, _, err = run("draught-survey", "box-barge", "final/s.toml")
    assert (status, "no such file" in err) == (2, True)


def test_a_ship_with_no_tables_is_surveyed_on_her_hull(tmp_path):
    found = survey(barge(tmp_path, ["M,void,40,60,,,,,"]), read(5.5, 5.0, 4.5, density=1.0))
    assert (found.displacement_t, found.by_trimmed_tables_t) == approx((L * B * 5, L * B * 5))


@pytest.mark.parametrize(
    ("trim_m", "list_deg", "said"),
    [(1.9, 2.9, ""), (2.2, 0, "extended"), (-1.2, 0, "extended"), (0, -3.5, "extended"), (2.6, 0, "no sure volume")],
)
def test_soundings_beyond_the_columns_of_her_book_are_warned_of(tmp_path, trim_m, list_deg, said):
    """Her book runs from 1 m by the head to 2 m by the stern, and to 3° either way. 0.5 % of her length is 0.5 m."""
    readings = read(5 + 0.48 * trim_m, 5, 5 - 0.48 * trim_m, across=B * math.tan(math.radians(list_deg)))
    found = survey(ship_with_book(tmp_path), readings, Condition(compartments={"WB5S": {"sounding_m": 1.5}}))
    assert [said in each for each in found.warnings if "WB5S" in each] == [True] * bool(said)
