"""What only just fails must not look as if it met its limit, and what is not a pass must not read as one."""

from dataclasses import replace

import numpy as np
import pytest
from rich.console import Console

from loadcomp import Content, InputError, check
from loadcomp.files.condition import condition_text
from loadcomp.operations.damage.cases import check_cases
from loadcomp.operations.office.exchange import message_of, receive
from loadcomp.operations.sequences import verify
from loadcomp.operations.sequences.library import find_sequence
from loadcomp.report import words
from loadcomp.report.condition.document import condition_report
from loadcomp.report.condition.text import text_report
from loadcomp.report.damage.cases import cases_report
from loadcomp.report.figures import against, percent
from loadcomp.report.office import summary
from loadcomp.report.office.receipt import receipt_blocks
from loadcomp.report.paper import Banner, Table
from loadcomp.report.sequence.document import loading_plan
from loadcomp.report.terminal.parts import table
from loadcomp.report.terminal.plot import Line, plot
from tests.conditions import afloat, by_id, weight

# 1,000 t over the middle fifth of the box sags her by 10,000 t·m, against 200,000 kN·m at sea.
AT_THE_LIMIT_T = 1000 * 200_000 / 98_100


def sagged(percent_of_limit, **more):
    return afloat(4, also=[weight(AT_THE_LIMIT_T * percent_of_limit / 100, 40, 60)], **more)


def as_text(result):
    console = Console(width=80)
    with console.capture() as capture:
        console.print(text_report(result, 80))
    return capture.get()


def tables_of(document):
    return [block for block in document.blocks if isinstance(block, Table)]


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (percent(100.0), "100.0"),
        (percent(100.04), "✖ 100.04"),
        (percent(100.00002), "✖ 100.00002"),
        (percent(100.04, in_force=False), "100.04"),
        (against(-0.004, 0.0, 2, True), "✖ -0.004"),
        (against(np.inf, 25.0, 1, True), "✖ —"),
    ],
)
def test_a_figure_beyond_its_limit_gets_the_decimals_that_show_it(number, text):
    assert str(number) == text


@pytest.mark.parametrize("over", ["100.02", "100.00002"])
def test_text_and_paper_show_bending_that_is_just_over(box, over):
    result = check(box, sagged(float(over)))
    assert f"{over} % at Fr 50" in as_text(result) and f"✖ {over}" in as_text(result)
    cells = [str(cell) for each in tables_of(condition_report(result)) for row in each.rows for cell in row]
    assert f"✖ {over}" in cells and over in cells


def test_a_hold_that_is_just_too_heavy_does_not_print_as_its_limit(make_box):
    ship = make_box(
        hold_mass=["holds,limits,draught_m,min_t,max_t", ("H1", "sea", 1, 0, 500), ("H1", "sea", 8, 0, 500)]
    )
    result = check(ship, afloat(compartments={"H1": Content(mass_t=500.3, density_t_m3=2.0)}))
    (row,) = next(each for each in tables_of(condition_report(result)) if each.headings[0] == "Holds").rows
    assert [str(cell) for cell in row[3:5]] == ["✖ 500.3", "500.0"]


def test_a_limit_that_is_not_in_force_marks_no_failure(box):
    text = as_text(check(box, sagged(110, limits="harbour")))
    assert "110.0" in text and "✖" not in text


def test_a_narrow_window_loses_no_digit():
    console = Console(width=20)
    with console.capture() as capture:
        console.print(table(["Frame", "x", "Shear", "Bending"], [["131", "107.40", "-10,781", "-2,282,865"]]))
    assert sorted(filter(str.isdecimal, capture.get())) == sorted("131" + "10740" + "10781" + "2282865")


def test_a_wide_strength_table_keeps_each_figure_on_one_line(make_box):
    """With a torsion limit, and failures marked, the table needs more than 80 columns."""
    limits = ["limits,x_m,shear_min_kn,shear_max_kn,sagging_knm,hogging_knm,torsion_knm"]
    limits += [(scope, x_m, -900, 900, -9000, 9000, 9000) for scope in ("sea", "harbour") for x_m in (0, 40, 50, 100)]
    lines = as_text(check(make_box(limits=limits), afloat(4, also=[weight(2000, 40, 60)]))).splitlines()
    # Shear is 800 t at the weight's end, and the moment 20,000 t·m amidships: 872 % and 2,180 % of their limits.
    assert any("-7,848" in line and "✖ 872.0" in line for line in lines)
    assert any("-196,200" in line and "✖ 2,180.0" in line for line in lines)


def test_a_line_in_dots_is_broken_where_unknown():
    row = plot([Line(np.arange(5.0), np.array([1, 1, np.nan, 1, 1]))], 51, 2, ["", ""]).plain.splitlines()[0]
    assert row[11:21].strip() and row[-10:].strip()
    assert not row[23:39].strip()


def test_a_pass_with_no_figure_does_not_govern(box):
    result = check(box, afloat())
    boundless = replace(by_id(result)["strength.shear"], value=None, used_percent=None)
    assert words.worst_first(replace(result, checks=(boundless, *result.checks)))[-1] is boundless


def test_every_page_of_a_summary_has_its_worst(box):
    lines = [summary.condition_line(check(box, each), "file") for each in (afloat(), sagged(110))]
    assert "FAIL" in summary.summary_document(lines, "Conditions").standing


def test_a_summary_with_an_impossible_name_is_refused(tmp_path):
    with pytest.raises(InputError, match="Choose another name"):
        summary.write_csv([], tmp_path / f"{'x' * 300}.csv")


EXCHANGE = """operation = "exchange"
start = "start.toml"
end_water_density_t_m3 = {density}
[[steps]]
changes.WB1P = {{ mass_t = -200, rate_t_h = 100 }}
[[steps]]
changes.WB1P = {{ mass_t = 200, rate_t_h = 100 }}
"""


def exchange(make_box, tmp_path, density):
    """The forward draught is within 1 cm of its least at the start, and denser water lifts her by 5 cm."""
    start = afloat(5, compartments={"WB1P": Content(mass_t=200.0)})
    least_m = check(make_box(), start).draught_fwd_m - 0.01
    ship = make_box(particulars={"limits": {"min_draught_fwd_m": least_m}})
    (tmp_path / "start.toml").write_text(condition_text(start), encoding="utf-8")
    (tmp_path / "exchange.toml").write_text(EXCHANGE.format(density=density), encoding="utf-8")
    return ship, find_sequence(ship, str(tmp_path / "exchange.toml"))


def exchange_plan(make_box, tmp_path, density):
    return loading_plan(verify(*exchange(make_box, tmp_path, density), with_margins=False))


def receipt_banner(ship, sent):
    return next(receipt_blocks(receive(message_of(ship, sent), ship, "mail")))


def test_the_office_sees_the_breach_that_an_exchange_allows(make_box, tmp_path):
    banner = receipt_banner(*exchange(make_box, tmp_path, 1.025))
    assert banner.verdict == "pass" and "every moment" not in banner.aside
    assert any("Forward draught is beyond its limit" in line for line in banner.lines)


def test_the_office_sees_that_a_pass_rests_on_no_strength_limits(make_box):
    banner = receipt_banner(make_box(without=["limits"]), afloat())
    assert banner.verdict == "pass" and any("strength" in line.lower() for line in banner.lines)


def test_an_exchange_with_a_breach_is_not_within_limits_at_every_moment(make_box, tmp_path):
    banner = exchange_plan(make_box, tmp_path, 1.025).blocks[0]
    assert isinstance(banner, Banner) and banner.verdict == "pass" and "every moment" not in banner.aside


def test_a_breach_at_the_end_of_an_exchange_is_not_shown_as_tolerated(make_box, tmp_path):
    on_the_way, at_the_end = tables_of(exchange_plan(make_box, tmp_path, 1.035))[-2:]
    results = [row[0] for each in (on_the_way, at_the_end) for row in each.rows if row[1] == "Forward draught"]
    assert results == ["! tolerated", "✖ FAIL"]


def test_damage_cases_do_not_read_as_a_pass_of_the_whole_ship(box):
    assert "DAMAGE CASES ONLY" in cases_report(check_cases(box, sagged(110))).standing
