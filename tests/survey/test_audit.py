import json
import random
import shutil
from types import SimpleNamespace

import pytest

from loadcomp.operations.lookup import ship_folder
from loadcomp.survey.audit import audit
from tests.box import write_box
from tests.conftest import SHARED_SHIPS
from tests.survey.slips import HULL_TABLES, Slip, hull_of, made, read_rows, seeded_slips, write_rows


def part_of(folder, to, files):
    to.mkdir()
    for name in ("ship.toml", *files):
        shutil.copyfile(folder / name, to / name)
    return to


@pytest.fixture
def hull(tmp_path):
    """The hull's tables of a ship of ordinary form."""
    return hull_of(ship_folder("container-feeder"), tmp_path / "hull")


@pytest.fixture
def barge(tmp_path):
    return write_box(tmp_path / "barge", without=["cross_curves"])


def change(path, column, how, rows=None):
    header, *body = read_rows(path)
    at = header.index(column)
    for number, row in enumerate(body, 2):
        if rows is None or number in rows:
            row[at] = f"{how(float(row[at])):.10g}"
    write_rows(path, [header, *body])


def keep(path, wanted):
    header, *body = read_rows(path)
    write_rows(path, [header, *(row for row in body if wanted(dict(zip(header, row, strict=True))))])


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def found(folder, test):
    return [fault for fault in audit(folder).faults if fault.test == test]


@pytest.mark.parametrize("name", ["box-barge", "bulk-carrier", "container-feeder", "tanker"])
def test_a_bundled_ship_is_sound(run, name):
    status, out, _ = run("ship", "audit", name, "--json")
    assert (status, json.loads(out)["errors"]) == (0, 0)
    assert json.loads(out)["warnings"] <= 3


def test_sofia_has_two_warnings_and_one_is_a_real_slip(sofia_folder):
    faults = audit(sofia_folder / "ship").faults
    assert [fault.severity for fault in faults] == ["warning", "warning"]
    # The rows beside it read -2.317 and -2.367.
    assert (faults[0].file, faults[0].row, faults[0].suggested) == ("capacities/229.csv", 10, -2.341)


def test_ninety_of_a_hundred_slips_in_sofias_hull_tables_are_located(sofia_folder, tmp_path, monkeypatch):
    folder, located = hull_of(sofia_folder / "ship", tmp_path / "ship"), 0
    slips = seeded_slips(folder, seed=1, count=100)
    # For speed each table is audited alone, and she is not loaded too. The benchmark does it all together.
    monkeypatch.setattr("loadcomp.survey.audit.read_ship", lambda path: SimpleNamespace(misnamed={}))
    alone = {f"{name}.csv": part_of(folder, tmp_path / name, [f"{name}.csv"]) for name in HULL_TABLES}
    for slip in slips:
        with made(alone[slip.file], slip):
            places = {(fault.file, fault.row) for fault in audit(alone[slip.file]).faults}
        located += places == {(slip.file, slip.row)}
    assert located >= 90


@pytest.mark.parametrize(("step", "single_trim"), [(1, True), (3, True), (5, False), (8, True)])
def test_coarse_uneven_and_single_trim_tables_are_no_errors(sofia_folder, tmp_path, step, single_trim):
    folder, chance = hull_of(sofia_folder / "ship", tmp_path / "ship"), random.Random(step)
    for path in (folder / f"{name}.csv" for name in HULL_TABLES):
        header, *body = read_rows(path)
        draughts = sorted({row[header.index("draught_m")] for row in body}, key=float)
        kept = {draughts[0], draughts[-1], *draughts[::step], *chance.sample(draughts, 2)}
        keep(
            path, lambda row, kept=kept: row["draught_m"] in kept and (not single_trim or row.get("trim_m", "0") == "0")
        )
    assert audit(folder).errors == 0


def test_the_least_ship_is_sound_with_rows_in_any_order(hull):
    for name in HULL_TABLES[1:]:
        (hull / f"{name}.csv").unlink()
    toml = (hull / "ship.toml").read_text(encoding="utf-8")
    (hull / "ship.toml").write_text(toml[: toml.index("[geometry]")], encoding="utf-8")
    header, *body = read_rows(hull / "hydrostatics.csv")
    random.Random(1).shuffle(body)
    write_rows(hull / "hydrostatics.csv", [header, *body])
    assert audit(hull).faults == ()


def test_a_lost_point_is_named_with_its_value_though_she_wont_load(run, barge):
    with made(barge, Slip("hydrostatics.csv", 40, "displacement_t", "9840", "98400")):
        status, out, _ = run("ship", "audit", barge, "--json")
        text = run("ship", "audit", barge).out
    cell, refused = json.loads(out)["findings"]
    assert status == 1
    assert (cell["file"], cell["row"], cell["column"], cell["suggested"]) == (
        "hydrostatics.csv",
        40,
        "displacement_t",
        9840,
    )
    assert (refused["test"], refused["severity"], refused["file"]) == ("refused", "error", "hydrostatics.csv")
    assert "hydrostatics.csv, row 40" in text
    assert "Suggested: displacement_t = 9840" in text


def test_a_slip_in_a_draught_is_told_from_one_in_the_figures(barge):
    with made(barge, Slip("hydrostatics.csv", 40, "draught_m", "4.8", "8.4")):
        assert [(fault.row, fault.column, fault.suggested) for fault in found(barge, "key")] == [(40, "draught_m", 4.8)]


def test_figures_are_given_in_the_booklets_own_axes(barge):
    for name in ("bonjean", "lightship", "frames", "limits", "compartments"):
        (barge / f"{name}.csv").unlink()
    for column in ("lcb_m", "lcf_m"):
        change(barge / "hydrostatics.csv", column, lambda x: round(50 - x, 3))
    toml = (barge / "ship.toml").read_text(encoding="utf-8").replace("lcg_m = 50.0", "lcg_m = 0.0")
    toml = toml[: toml.index("[draught_marks]")] + '[conventions]\norigin = "amidships"\nx_positive = "aft"\n'
    (barge / "ship.toml").write_text(toml, encoding="utf-8")
    assert audit(barge).faults == ()
    change(barge / "hydrostatics.csv", "lcb_m", lambda x: -x, rows=[40])
    (fault,) = audit(barge).faults
    assert (fault.row, fault.value, fault.suggested) == (40, 3.472, -3.472)  # trim × L / 12 T


@pytest.mark.parametrize("file", ["hydrostatics.csv", "cross_curves.csv"])
def test_a_repeated_sheet_names_both(hull, file):
    header, *body = read_rows(hull / file)
    first, second = sorted({row[0] for row in body if float(row[0]) >= 0}, key=float)[:2]
    others = [row for row in body if row[0] != second]
    write_rows(hull / file, [header, *others, *([second, *row[1:]] for row in body if row[0] == first)])
    (fault,) = found(hull, "repeated-sheet")
    assert (fault.severity, fault.file, fault.row) == ("error", file, len(others) + 2)
    assert f"trim {float(first):g} m (rows" in fault.cause
    assert f"trim {float(second):g} m (rows" in fault.cause


@pytest.mark.parametrize(
    ("file", "column", "how", "test", "words"),
    [
        ("hydrostatics.csv", "tpc_t_cm", lambda x: x * 100, "unit", "0.01"),
        ("hydrostatics.csv", "tpc_t_cm", lambda x: x * 0.8, "tpc", "rise in displacement"),
        ("hydrostatics.csv", "displacement_t", lambda x: x / 1.025, "tpc", "volumes"),
        ("hydrostatics.csv", "mct_tm_cm", lambda x: x / 10, "mct", "another unit"),
        ("hydrostatics.csv", "mct_tm_cm", lambda x: x * 0.6, "trim", "MCT"),
        ("hydrostatics.csv", "lcf_m", lambda x: x + 6, "lcb", "LCF"),
        ("hydrostatics.csv", "vcb_m", lambda x: x * 1.3, "vcb", "displacements"),
        ("hydrostatics.csv", "kmt_m", lambda x: x + 3, "kn-slope", "KM"),
        ("hydrostatics.csv", "kmt_m", lambda x: x / 0.3048, "km", "TPC"),
        ("cross_curves.csv", "kn_m", lambda x: -x, "unit", "sign"),
        ("cross_curves.csv", "kn_m", lambda x: x * 100, "unit", "0.01"),
        ("bonjean.csv", "area_m2", lambda x: x / 2, "bonjean", "one side"),
        ("bonjean.csv", "x_m", lambda x: x + 4, "bonjean", "LCB"),
    ],
)
def test_a_whole_column_that_is_wrong_is_one_error(hull, file, column, how, test, words, tmp_path):
    compared = "cross_curves.csv" if test == "kn-slope" else "hydrostatics.csv"
    folder = part_of(hull, tmp_path / "part", [file, compared])
    change(folder / file, column, how)
    (fault,) = found(folder, test)
    assert fault.severity == "error"
    assert words in fault.cause


def test_the_strip_that_spoils_the_lightship_is_named(barge):
    strips = [["x_aft_m", "x_fwd_m", "mass_t"], ["0", "30", "512.5"], ["30", "70", "475"], ["70", "100", "512.5"]]
    write_rows(barge / "lightship.csv", strips)
    assert audit(barge).faults == ()
    edit(barge / "lightship.csv", "70,100,512.5", "70,100,152.5")
    assert [(fault.severity, fault.row, fault.suggested) for fault in found(barge, "lightship")] == [
        ("error", 4, 512.5)
    ]


def test_every_tank_is_audited_though_the_first_is_refused(barge):
    change(barge / "capacities/H1.csv", "volume_m3", lambda x: x / 10, rows=[7])
    change(barge / "capacities/H2.csv", "lcg_m", lambda x: 7, rows=[5])
    edit(barge / "capacities/H3.csv", "1200", "12OO")
    faults = {(fault.file, fault.row, fault.suggested) for fault in audit(barge).faults if fault.severity == "error"}
    assert faults >= {("capacities/H1.csv", 7, 2000), ("capacities/H2.csv", 5, 70), ("capacities/H3.csv", 5, None)}


def test_a_table_filed_under_another_tank_lies_outside_its_bounds(barge):
    shutil.copyfile(barge / "capacities/H1.csv", barge / "capacities/H2.csv")
    assert [(fault.severity, fault.file, fault.column) for fault in audit(barge).faults] == [
        ("error", "capacities/H2.csv", "lcg_m")
    ]


def test_port_against_starboard(barge):
    shutil.copyfile(barge / "capacities/WB1S.csv", barge / "capacities/WB1P.csv")
    change(barge / "capacities/WB2S.csv", "volume_m3", lambda x: x * 0.8)
    assert [(fault.severity, fault.test, fault.file, fault.suggested) for fault in audit(barge).faults] == [
        ("error", "side", "capacities/WB1P.csv", -5),
        ("warning", "twins", "capacities/WB2S.csv", 200),
    ]


def test_every_tank_on_the_wrong_side_is_one_convention(barge):
    for path in barge.glob("capacities/WB*.csv"):
        change(path, "tcg_m", lambda y: -y)
    (fault,) = audit(barge).faults
    assert "y_positive" in fault.cause


def test_a_yards_sounding_page_is_sound_until_a_cell_slips(tmp_path):
    if not (SHARED_SHIPS / "soundings").is_dir():
        pytest.skip("the yard's sounding book is under another licence, and is not beside this checkout")
    book = {"unit": "cm", "trim_positive": "head", "y_positive": "port"}
    own = {"lbp_m": 280.0, "loa_m": None, "breadth_m": 45.0, "depth_m": 25.0, "sounding_book": book}
    listed = ["id,kind,x_aft_m,x_fwd_m", ("WB3P", "ballast", 140, 180)]
    folder = write_box(tmp_path, without=["capacities"], particulars=own, compartments=listed)
    (folder / "soundings").mkdir()
    page = shutil.copyfile(SHARED_SHIPS / "soundings" / "ballast-3p.csv", folder / "soundings" / "WB3P.csv")

    def in_the_book():
        return [(fault.row, fault.suggested) for fault in audit(folder).faults if fault.file.startswith("soundings")]

    assert in_the_book() == []
    with made(page.parent, Slip(page.name, 8, "V.C.G", "5.07", "50.7")):
        assert in_the_book() == [(8, 5.07)]
    # The last volume of a column may be any size without falling.
    last = read_rows(page)[-1][4]
    with made(page.parent, Slip(page.name, len(read_rows(page)), "tr=-1", last, last.replace(".", ""))):
        assert in_the_book() == [(len(read_rows(page)), float(last))]


def test_frames_limits_and_particulars(barge):
    change(barge / "frames.csv", "x_m", lambda x: 54, rows=[47])
    change(barge / "limits.csv", "hogging_knm", lambda x: x * 10, rows=[6])
    edit(barge / "ship.toml", "summer_draught_m = 6.5", "summer_draught_m = 65.0")
    faults = {(fault.file, fault.row, fault.suggested) for fault in audit(barge).faults}
    assert faults >= {("frames.csv", 47, 45), ("limits.csv", 6, 200_000), ("ship.toml", None, None)}


@pytest.mark.parametrize(("row", "factor", "right"), [(2, 10, 200_000), (5, 0.1, 300_000)])
def test_a_lost_point_at_the_end_of_the_limits_is_shown_by_the_other_limits(barge, row, factor, right):
    header = ["limits", "x_m", "shear_min_kn", "shear_max_kn", "sagging_knm", "hogging_knm"]
    sizes = ("sea", "200000"), ("harbour", "300000")
    rows = [[name, x_m, "-9000", "9000", "-200000", knm] for name, knm in sizes for x_m in ("20", "50", "80")]
    write_rows(barge / "limits.csv", [header, *rows])
    change(barge / "limits.csv", "hogging_knm", lambda x: x * factor, rows=[row])
    assert [(fault.severity, fault.row, fault.suggested) for fault in audit(barge).faults] == [("error", row, right)]


def test_a_lost_point_in_a_torsion_limit_or_a_limit_curve_is_an_error(barge):
    header = ["limits", "x_m", "shear_min_kn", "shear_max_kn", "sagging_knm", "hogging_knm", "torsion_knm"]
    rows = [["sea", str(x_m), "-9000", "9000", "-200000", "200000", "15000"] for x_m in range(10, 100, 20)]
    write_rows(barge / "limits.csv", [header, *rows])
    write_rows(barge / "max_kg.csv", [["draught_m", "kg_m"], *([str(t), f"{9 - t / 4}"] for t in range(2, 8))])
    assert audit(barge).faults == ()
    change(barge / "limits.csv", "torsion_knm", lambda x: x * 10, rows=[4])
    change(barge / "max_kg.csv", "kg_m", lambda x: x * 10, rows=[4])
    assert [(fault.severity, fault.file, fault.row, fault.suggested) for fault in audit(barge).faults] == [
        ("error", "limits.csv", 4, 15_000),
        ("error", "max_kg.csv", 4, 8),
    ]


def test_a_lost_point_in_a_free_surface_is_an_error(barge):
    change(barge / "capacities/H1.csv", "inertia_m4", lambda x: x / 10, rows=[5])
    assert [(fault.severity, fault.row, fault.column) for fault in audit(barge).faults] == [("error", 5, "inertia_m4")]


def test_trims_too_close_to_change_kn_as_printed_are_no_error(barge):
    """On a box 0.25 m of trim raises KB by trim² / 24 T, which is under a millimetre."""
    hydrostatics = [["trim_m", "draught_m", "displacement_t", "lcb_m", "lcf_m", "kmt_m", "mct_tm_cm"]]
    curves = [["trim_m", "draught_m", "heel_deg", "kn_m"]]
    for trim, t in ((trim, t) for trim in (0, 0.25) for t in (4, 5, 6, 7)):
        km = t / 2 + trim**2 / 24 / t + 400 / 12 / t
        hydrostatics.append(f"{trim} {t} {2050 * t} {50 - trim * 100 / 12 / t:.2f} 50 {km:.3f} 170.83".split())
        curves.append(f"{trim} {t} 5 {0.08716 * km:.2f}".split())
    write_rows(barge / "hydrostatics.csv", hydrostatics)
    write_rows(barge / "cross_curves.csv", curves)
    assert [fault.severity for fault in found(barge, "repeated-sheet")] == ["warning"]


def test_limits_in_tonnes_are_noticed(barge):
    for column in ("shear_min_kn", "shear_max_kn", "sagging_knm", "hogging_knm"):
        change(barge / "limits.csv", column, lambda x: round(x / 9.81))
    assert [(fault.severity, fault.test) for fault in audit(barge).faults] == [("warning", "unit")]


def test_only_an_unreadable_ship_toml_is_refused(run, barge, tmp_path):
    edit(barge / "ship.toml", "breadth_m = 20.0", "breadth_m = -20.0")
    status, out, _ = run("ship", "audit", barge)
    assert (status, "breadth_m" in out) == (1, True)
    (barge / "ship.toml").write_text("name = = [", encoding="utf-8")
    assert run("ship", "audit", barge).status == 2
    assert run("ship", "audit", tmp_path / "nowhere").status == 2


def test_spoilt_tables_never_stop_the_audit(tmp_path):
    chance, clean = random.Random(1), write_box(tmp_path / "clean", without=["capacities"])
    keep(clean / "cross_curves.csv", lambda row: row["heel_deg"] in ("5", "30", "60"))
    keep(clean / "hydrostatics.csv", lambda row: abs(float(row["trim_m"])) <= 1)
    names = sorted(path.name for path in clean.glob("*.csv"))
    for number in range(40):
        name = names[number % len(names)]
        path = part_of(clean, tmp_path / str(number), ["hydrostatics.csv", "frames.csv", name]) / name
        header, *body = read_rows(path)
        body, column = chance.sample(body, min(len(body), chance.choice([1, 2, 5, 999]))), chance.randrange(len(header))
        for row in chance.sample(body, chance.choice([1, len(body)])):
            row[column] = chance.choice(["", "0", "-1", "1e12", "x"])
        write_rows(path, [header, *body])
        found = audit(path.parent)
        assert all(fault.cause and (path.parent / fault.file).exists() for fault in found.faults)
        assert json.loads(json.dumps(found.to_dict(), allow_nan=False))["errors"] == found.errors
