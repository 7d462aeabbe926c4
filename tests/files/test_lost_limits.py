"""A limit that was written down is checked, or nothing passes. It is never passed over."""

import pytest

import loadcomp
from loadcomp.errors import InputError
from loadcomp.home import bundled_folder
from loadcomp.survey.audit import audit
from tests.box import write_box
from tests.files.booklet import save

MAX_KG = "draught_m,kg_m\n1,2\n9,2\n"
ANGLES = "draught_m,angle_deg\n1,40\n9,10\n"


def load(folder, files, **changes):
    write_box(folder, **changes)
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return loadcomp.load_ship(folder)


def unread(ship):
    """Why a condition that is within every other limit doesn't pass, or nothing if it does."""
    result = loadcomp.check(ship, loadcomp.load_condition(bundled_folder("conditions") / "box-barge" / "loaded.toml"))
    reasons = [check.reason for check in result.checks if check.id == "tables.unread"]
    assert result.verdict == ("incomplete" if reasons else "pass")
    return "".join(reasons)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *((name, MAX_KG) for name in ("kg_max.csv", "max_gk.csv", "max_kg (1).csv", "max_kg.csv.txt", "KG limits.csv")),
        ("Curve.tsv", "Page 12\nDraft\tKG (cm)\tRemarks\n1\t200\n"),
        ("KG max.csv", "draught_m,tr=0,tr=1\n1,2,2\n"),
    ],
)
def test_a_table_under_a_wrong_name_is_known_by_its_columns(tmp_path, name, text):
    assert f"{name}: no check reads this, but it has the columns of max_kg.csv, which she lacks" in unread(
        load(tmp_path, {name: text})
    )


def test_the_audit_names_it(tmp_path):
    faults = audit(load(tmp_path, {"kg_max.csv": MAX_KG}).folder).faults
    assert [(each.severity, each.file) for each in faults] == [("error", "kg_max.csv")]


def test_a_workbook_with_a_like_name_is_known_too(tmp_path):
    save({"Sheet": [["draught_m", "kg_m"], [1, 2]]}, tmp_path / "Max KG approved.xlsx")
    assert "approved.xlsx: no check reads this, but it has the columns of max_kg.csv" in unread(load(tmp_path, {}))


def test_a_copy_of_a_table_that_she_has_is_not_one_that_she_lacks(tmp_path):
    lacking = ["flooding_angles"]
    assert not unread(load(tmp_path, {"deck_edge_angles - Copy.csv": ANGLES}, without=lacking))
    assert "columns of flooding_angles.csv," in unread(load(tmp_path, {"Downflooding.csv": ANGLES}, without=lacking))


def test_other_files_may_lie_in_her_folder(tmp_path):
    files = {
        "max kg.txt": "KG is in the booklet,\nand T is the draught.\n",
        "stores.csv": "name,mass_t,lcg_m,vcg_m,x_aft_m,x_fwd_m\nPaint,1,5,9,4,6\n",
        "empty.csv": "",
        "torn.csv": "\0\1",
        "min_gm old.xlsx": "no workbook",
    }
    lacking = ["lightship"]
    plain = load(tmp_path / "a", {}, without=lacking)
    littered = load(tmp_path / "b", files, without=lacking)
    assert (littered.fingerprint, littered.misnamed) == (plain.fingerprint, {})


def test_a_second_section_for_a_hold_does_not_displace_the_first(tmp_path):
    holds = {"H1": {"tank_top_t_m2": 1.0}, "h1": {"ballast_hold": True}}
    with pytest.raises(InputError, match="are the same hold"):
        load(tmp_path, {}, particulars={"holds": holds})


def test_a_pair_of_holds_is_two_holds(tmp_path):
    curve = "holds,limits,draught_m,min_t,max_t\n{0},Sea,1,0,2000\n{0},Harbor,1,0,2000\n"
    curves = load(tmp_path, {"hold_mass.csv": curve.format("H2+h1")}).mass_curves
    assert [(each.name, each.limits) for each in curves] == [("H1+H2", "harbour"), ("H1+H2", "sea")]
    with pytest.raises(InputError, match=r"row 2: H1\+h1 names one hold twice"):
        load(tmp_path, {"hold_mass.csv": curve.format("H1+h1")})


BRIDGE = {"eye_x_m": 90.0, "eye_z_m": 20.0, "bow_x_m": 10.0, "bow_z_m": 12.0}
MASSES = "holds,limits,draught_m,min_t,max_t\n"
LOADS = "limits,x_m,shear_min_kn,shear_max_kn,sagging_knm,hogging_knm\n"


@pytest.mark.parametrize(
    ("files", "particulars", "message"),
    [
        ({}, {"limits": {"filling": [{"compartments": ["WB9P"], "max_percent": 90}]}}, "WB9P is not in compartments"),
        ({}, {"holds": {"WB1P": {"tank_top_t_m2": 10}}}, "WB1P. is not a hold"),
        ({}, {"bridge": BRIDGE}, "bow_x_m is not forward"),
        ({"hold_mass.csv": MASSES + "H9,sea,1,0,900"}, {}, "row 2: H9 is not a hold"),
        ({"hold_mass.csv": MASSES + "H1,see,1,0,900"}, {}, "row 2: limits must be one of sea, harbour"),
        ({"hold_mass.csv": MASSES + "H1,harbour,1,0,900"}, {}, "none for sea"),
        ({"limits.csv": LOADS + "sea,50,0,0,,"}, {}, "none but zeros and blanks"),
        ({"compartments.csv": "id,kind,x_aft_m,x_fwd_m\nH1,hold,80,100000"}, {}, "row 2: x_fwd_m is off the ship"),
    ],
)
def test_a_limit_or_a_space_that_fits_nothing_is_refused(tmp_path, files, particulars, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, files, particulars=particulars)


FLOODED = LOADS + "flooded,0,-1,1,-1,1\nflooded,100,-1,1,-1,1\n"
PAGE = "GAUG,tr=0,tr=1\n0,0,0\n100,200,190\n"
CAPACITY = "level_m,volume_m3,lcg_m,tcg_m,vcg_m\n0,0,10,5,0\n1,200,10,5,0.5\n"


@pytest.mark.parametrize("name", ["limits flooded.csv", "Flooded.csv", "limits 2.csv", "limits flooded 2019.csv"])
def test_a_second_file_of_limits_is_not_passed_over(tmp_path, name):
    ship = load(tmp_path / "a", {name: FLOODED})
    assert f"{name}: no check reads this, but it has rows that limits.csv lacks" in unread(ship)
    assert ship.fingerprint == load(tmp_path / "b", {}).fingerprint


def test_nor_is_a_second_limiting_curve(tmp_path):
    files = {"max_kg.csv": "draught_m,kg_m\n1,9\n9,9\n", "max_kg damaged.csv": MAX_KG}
    assert "rows that max_kg.csv lacks" in unread(load(tmp_path, files))


@pytest.mark.parametrize(
    "name", ["limits - Copy.csv", "Copy of limits.csv", "limits_old.csv", "limits (2).csv", "limits 2019-05-04.csv"]
)
def test_a_backup_may_differ(tmp_path, name):
    assert not unread(load(tmp_path, {name: FLOODED}))


def test_a_true_copy_may_have_any_name(tmp_path):
    files = {"limits - Αντίγραφο.csv": "limits.csv", "capacities/H1 - Αντίγραφο.csv": "capacities/H1.csv"}
    copies = {name: (write_box(tmp_path) / own).read_text(encoding="utf-8") for name, own in files.items()}
    assert not unread(load(tmp_path, copies))


@pytest.mark.parametrize("name", ["WB5 S.csv", "WB5S.csv.txt", "WB5S - Copy.csv"])
def test_a_page_of_soundings_that_fits_no_compartment_is_not_passed_over(tmp_path, name):
    (tmp_path / "soundings").mkdir()
    ship = load(tmp_path, {f"soundings/{name}": PAGE, "soundings/index.csv": "tank,page\nWB5S,12\n"})
    assert list(ship.misnamed) == [f"soundings/{name}"]
    assert "its name is no compartment's id" in unread(ship)
    assert [each.file for each in audit(tmp_path).faults] == [f"soundings/{name}"]


def test_a_stray_capacity_table_matters_if_a_compartment_lacks_its_own(tmp_path):
    assert not load(tmp_path, {"capacities/WB5 S.csv": CAPACITY, "capacities/H1 old.csv": CAPACITY}).misnamed
    (tmp_path / "capacities" / "WB5S.csv").unlink()
    assert list(loadcomp.load_ship(tmp_path).misnamed) == ["capacities/WB5 S.csv"]


@pytest.mark.parametrize("names", [["scantling.csv"], ["scantlings.csv", "scantlings.xlsx"]])
def test_scantlings_are_no_concern_of_a_check(tmp_path, names):
    assert not unread(load(tmp_path, dict.fromkeys(names, "x_m,z_deck_m3\n0,1\n")))
