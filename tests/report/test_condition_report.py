from datetime import UTC, datetime

import pytest

from loadcomp import Condition, Content, check
from loadcomp.operations.lookup import find_condition, find_ship
from loadcomp.report.condition.document import condition_report
from loadcomp.report.paper import Chart, Table, save_pdf, save_xlsx
from loadcomp.store.records import SignOff
from tests.box import LIGHTSHIP_T, RHO, B, L
from tests.conditions import afloat, weight
from tests.report.reading import pages_of, row_named, rows_of

SAGGING = Condition(name="Sagging", weights=[weight(6000.0, 45.0, 55.0)])


def printed(ship, condition, tmp_path, **more):
    save_pdf(condition_report(check(ship, condition), **more), tmp_path / "out.pdf")
    return pages_of(tmp_path / "out.pdf")


def blocks_of(result, kind):
    return [block for block in condition_report(result).blocks if isinstance(block, kind)]


def test_the_verdict_comes_first_and_signatures_last(box, tmp_path):
    result = check(box, afloat())
    text = " ".join(printed(box, afloat(), tmp_path))
    parts = ["WITHIN LIMITS at sea", "Deadweight", "Floating position", "Strength", "Stability", "Checks", "Master"]
    places = [text.index(part) for part in parts]
    assert places == sorted(places)
    assert all(each.title in text for each in result.checks)
    assert "EXCEEDED" not in text


def test_a_failure_is_on_every_page(box, tmp_path):
    pages = printed(box, SAGGING, tmp_path)
    assert all("LIMIT EXCEEDED" in page and "WITHIN" not in page for page in pages)
    assert pages[0].index("Bending moment, sea") < pages[0].index("Deadweight")


@pytest.mark.parametrize(
    ("without", "condition", "cause"),
    [(["bonjean"], afloat(), "no bonjean.csv"), ([], Condition(weights=[weight(90000.0)]), "not computed")],
)
def test_what_was_not_computed_is_said(make_box, tmp_path, without, condition, cause):
    pages = printed(make_box(without=without), condition, tmp_path)
    assert cause in " ".join(pages)
    assert not any("WITHIN" in page or "nan" in page for page in pages)


def test_a_sign_off_is_printed_only_on_a_pass(box, tmp_path):
    signed = SignOff("Мастер Ñ", datetime(2026, 3, 2, 14, 5, tzinfo=UTC))
    assert "by Мастер Ñ, 2026-03-02 14:05 UTC" in printed(box, afloat(), tmp_path, sign_off=signed)[0]
    assert "Signed off" not in printed(box, SAGGING, tmp_path, sign_off=signed)[0]


def test_the_workbook_has_the_closed_form_figures(box, tmp_path):
    save_xlsx(condition_report(check(box, afloat(draught_m=5.0, kg_m=6.0))), path := tmp_path / "out.xlsx")
    displacement_t, gm_m = RHO * L * B * 5, 2.5 + B**2 / 60 - 6
    masses = rows_of(path, "Deadweight")
    assert row_named(masses, "Displacement")[1:] == pytest.approx([displacement_t, L / 2, 0, 6, 0])
    assert masses[-3][:2] == ["Deadweight", pytest.approx(displacement_t - LIGHTSHIP_T)]
    assert row_named(rows_of(path, "Floating position"), "Draught aft")[1] == pytest.approx(5)
    assert row_named(rows_of(path, "Checks"), "GM, fluid")[2:5] == [pytest.approx(gm_m, abs=1e-3), "≥", 0.15]


def test_the_lines_of_the_deadweight_table_add_up_with_ice(make_box):
    areas = {"deck_area_m2": 2000.0, "side_area_m2": 500.0, "deck_vcg_m": 10.0, "side_vcg_m": 8.0}
    ship = make_box(particulars={"icing": areas | {"deck_lcg_m": 50.0, "side_lcg_m": 50.0}})
    filled = {each.id: Content(fill_percent=10.0, density_t_m3=1.0) for each in ship.compartments if each.capacity}
    table = blocks_of(check(ship, afloat(3.0, icing=True, compartments=filled)), Table)[0]
    *lines, deadweight, lightship, displacement = table.rows
    lines = [row for i, row in enumerate(lines) if i not in table.strong]
    assert row_named(lines, "Ice on decks")[5].value == pytest.approx(60)
    assert sum(row[5].value for row in lines) == pytest.approx(deadweight[5].value)
    for column in (6, 8):
        moment_tm = sum(row[5].value * row[column].value for row in (deadweight, lightship))
        assert moment_tm == pytest.approx(displacement[5].value * displacement[column].value)


def test_her_own_units_are_used(box, make_box):
    in_tonnes = make_box(particulars={"conventions": {"forces": "t"}})
    charts = [blocks_of(check(ship, SAGGING), Chart)[1] for ship in (box, in_tonnes)]
    assert "t·m" in charts[1].y_title
    for ours, hers in zip(*(chart.series for chart in charts), strict=True):
        assert hers.y * 9.81 == pytest.approx(ours.y, nan_ok=True)


def test_a_hold_outside_its_curve_is_marked_and_plotted(box, make_box):
    hold = next(each.id for each in box.compartments if each.kind == "hold")
    curve = ["holds,limits,draught_m,min_t,max_t", (hold, "sea", 1, 0, 500), (hold, "sea", 8, 0, 500)]
    result = check(make_box(hold_mass=curve), afloat(compartments={hold: Content(mass_t=600.0, density_t_m3=2.0)}))
    (row,) = next(table for table in blocks_of(result, Table) if table.headings[0] == "Holds").rows
    assert [str(cell) for cell in row[2:5]] == ["0", "✖ 600", "500"]
    assert list(next(chart for chart in blocks_of(result, Chart) if chart.abreast > 1).series[0].y) == [600]


def test_the_flooded_table_agrees_with_the_check():
    ship = find_ship("bulk-carrier")
    result = check(ship, find_condition(ship, "ore-departure"))
    rows = next(table for table in blocks_of(result, Table) if table.headings[0] == "Hold").rows
    values = {each.id: each.value for each in result.checks}
    assert len(rows) == 7
    assert max(row[4].value for row in rows) == pytest.approx(values["flooded.shear"], abs=0.05)
    assert max(row[6].value for row in rows) == pytest.approx(values["flooded.bending"], abs=0.05)


def test_the_page_that_is_signed_says_what_for(tmp_path):
    ship = find_ship("bulk-carrier")
    last = printed(ship, find_condition(ship, "ore-departure"), tmp_path)[-1]
    assert all(part in last for part in ("WITHIN LIMITS at sea", "Displacement", "Worst bending", "Master"))
