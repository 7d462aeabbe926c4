import csv
import random
import tomllib
from itertools import takewhile
from pathlib import Path

import openpyxl
import pytest
import tomli_w
from pydantic import BaseModel

import loadcomp
from loadcomp.errors import InputError
from loadcomp.files.reading.sheet import Exact, Sheet
from loadcomp.files.ship.finding import NOT_FILLED_IN
from loadcomp.files.ship.importing import import_ship
from loadcomp.files.ship.particulars_sheet import read_particulars
from loadcomp.files.ship.template import write_template
from loadcomp.operations import inventory
from loadcomp.report.ship.facts import data_table
from tests.files.booklet import booklet_sheets, save
from tests.geometry import hulls

SOFIA = Path(__file__).parents[3] / "shared" / "ships" / "sofia"
needs_sofia = pytest.mark.skipif(not SOFIA.is_dir(), reason="Sofia's data is not beside the project")

# A box of 100 × 20 × 10 m.
KEYS = {"name": "Box", "lbp_m": 100, "breadth_m": 20, "depth_m": 10, "mass_t": 2000, "lcg_m": 50, "vcg_m": 5}
SHIP = [*list(KEYS.items())[:4], ["[lightship]"], *list(KEYS.items())[4:]]
HYDROSTATICS = [
    ["draught_m", "displacement_t", "lcb_m", "vcb_m", "lcf_m", "kmt_m", "tpc_t_cm", "mct_tm_cm"],
    *([t, 2050 * t, 50, t / 2, 50, t / 2 + 400 / 12 / t, 20.5, 170.8] for t in (1, 4, 8)),
]
BOX = {"ship": SHIP, "hydrostatics": HYDROSTATICS}


def imported(tmp_path, sheets):
    return import_ship(save(sheets, tmp_path / "box.xlsx"), tmp_path / "box")


def flattened(value, path=""):
    if isinstance(value, dict | list):
        items = value.items() if isinstance(value, dict) else enumerate(value)
        return {name: leaf for key, item in items for name, leaf in flattened(item, f"{path}/{key}").items()}
    return {path: value}


@needs_sofia
def test_sofia_as_another_yard_would_print_her_gives_the_same_results(tmp_path):
    report = imported(tmp_path, booklet_sheets(SOFIA / "ship"))
    assert report.unread_sheets == ("Cover",)
    assert_same_as_sofia(tmp_path / "box")


def assert_same_as_sofia(folder):
    ours, theirs = loadcomp.load_ship(SOFIA / "ship"), loadcomp.load_ship(folder)
    for path in sorted((SOFIA / "tests").glob("*.toml")):
        condition = loadcomp.load_condition(path).model_copy(update={"axes": "standard"})
        expected, found = (flattened(loadcomp.check(ship, condition).to_dict()) for ship in (ours, theirs))
        figures = {key: value for key, value in expected.items() if isinstance(value, float)}
        assert len(figures) > 150
        assert {key: found[key] for key in figures} == pytest.approx(figures, rel=1e-6, abs=1e-5)
        statuses = [key for key in expected if key.endswith(("status", "verdict"))]
        assert [found[key] for key in statuses] == [expected[key] for key in statuses]


@needs_sofia
def test_sofia_shuffled_and_saved_on_the_continent_gives_the_same_results(tmp_path):
    folder, chance = tmp_path, random.Random(1)
    (folder / "capacities").mkdir()
    (folder / "ship.toml").write_bytes((SOFIA / "ship" / "ship.toml").read_bytes())
    for path in sorted((SOFIA / "ship").rglob("*.csv")):
        header, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
        chance.shuffle(rows)
        lines = ["Sofia, as built", "", *(";".join(row[::-1]).replace(".", ",") for row in [header, *rows])]
        (folder / path.relative_to(SOFIA / "ship")).write_text(
            "\r\n".join(lines).upper(), encoding="utf-16", newline=""
        )
    assert_same_as_sofia(folder)


def test_the_workbook_template_imports_once_it_is_filled_in(tmp_path):
    write_template(tmp_path / "box.xlsx")
    with pytest.raises(InputError, match="sheet ship: name is missing"):
        import_ship(tmp_path / "box.xlsx", tmp_path / "box")
    book = openpyxl.load_workbook(tmp_path / "box.xlsx")
    for key, value, *_ in takewhile(lambda row: row[0].value != "[limits]", book["ship"].iter_rows()):
        value.value = (KEYS | {"trim_positive": "stern"}).get(key.value)
    for row in HYDROSTATICS[1:]:
        book["hydrostatics"].append([0, *row])
    book.save(tmp_path / "box.xlsx")
    report = import_ship(tmp_path / "box.xlsx", tmp_path / "box")
    assert (report.files, report.unread_sheets) == (("hydrostatics.csv", "ship.toml"), ())
    assert "limits" in report.empty_sheets
    assert loadcomp.load_ship(tmp_path / "box").particulars.lightship.mass_t == 2000


def new_folder_with_hydrostatics(folder):
    write_template(folder)
    own = {key: KEYS[key] for key in list(KEYS)[:4]} | {"lightship": dict(SHIP[5:])}
    (folder / "ship.toml").write_text(tomli_w.dumps(own), encoding="utf-8")
    with pytest.raises(InputError, match="Fill one in"):
        loadcomp.load_ship(folder)
    type_in(folder / "hydrostatics.csv", "\n".join(",".join(map(str, [0, *row])) for row in HYDROSTATICS[1:]))
    return folder


def type_in(path, rows):
    path.write_text(path.read_text(encoding="utf-8").replace(NOT_FILLED_IN, rows), encoding="utf-8", newline="\r\n")


def test_the_folder_template_loads_with_its_other_tables_untouched(tmp_path):
    ship = loadcomp.load_ship(new_folder_with_hydrostatics(tmp_path / "new"))
    assert set(ship.digests) == {"ship.toml", "hydrostatics.csv"}
    assert "scantlings" not in inventory.table_names(ship)
    assert any("no limits.csv" in note for note in loadcomp.check(ship, loadcomp.Condition(name="Light")).notes)


def test_a_table_of_the_template_counts_once_it_is_touched(tmp_path):
    folder = new_folder_with_hydrostatics(tmp_path / "new")
    type_in(folder / "max_kg.csv", f"1,9\n8,7\n{NOT_FILLED_IN}")
    assert loadcomp.load_ship(folder).booklet.max_kg is not None
    type_in(folder / "limits.csv", "")
    with pytest.raises(InputError, match=r"limits\.csv: the table has no rows"):
        loadcomp.load_ship(folder)


def test_every_key_and_header_of_the_folder_template_is_one_that_a_ship_may_have(tmp_path):
    write_template(folder := tmp_path / "new")
    _, rest = (folder / "ship.toml").read_text(encoding="utf-8").split("\n", 1)
    (folder / "ship.toml").write_text(rest.replace("\n# ", "\n"), encoding="utf-8")
    for page in folder.glob("*/ID.csv"):
        page.rename(page.with_stem("H1"))
    rows = {
        "hydrostatics": "0,1,2050,50,0.5,50,33.8,20.5,170.8\n0,8,16400,50,4,50,8.2,20.5,170.8",
        "cross_curves": "0,1,1,2,3,4,5,6\n0,8,1,2,3,4,5,6",
        "flooding_angles": "1,60,Vent\n8,30,Vent",
        "deck_edge_angles": "1,50\n8,11",
        "windage": "1,900,5.5,0.5,100\n8,200,9,4,100",
        "min_gm": "1,1\n8,1",
        "max_kg": "1,9\n8,7",
        "frames": "0,0\n100,100",
        "compartments": "H1,Hold,hold,40,60\nWB1P,,void,40,50\nWB1S,,void,50,60",
        "capacities/H1": "1,400,50,0,0.5,13333",
        "soundings/H1": "0,100,0,0,0,0,0\n100,0,400,400,400,0,0",
        "hold_mass": "H1,sea,1,0,500\nH1,sea,8,0,900",
        "max_grain_moment": "2050,5,900\n2050,6,800\n16400,5,900\n16400,6,800",
        "scantlings": "0,5,5,0.3,A,A,A\n100,5,5,0.3,A,A,A",
        "offsets": "0,0,10\n0,10,10\n100,0,10\n100,10,10",
        "shapes": "wing,5,0\nwing,10,0\nwing,10,5",
        "openings": "Vent,50,6,12,unprotected,H1",
        "deck_edge": "0,10,10\n100,10,10",
        "profile": "House,5,10\nHouse,15,10\nHouse,15,20",
        "damage_cases": "Side,WB1P WB1S,",
        "connections": "Door,door,WB1P WB1S,50,0,1",
        "lightship": "Hull,0,100,3000,47",
        "bonjean": "0,10,200\n100,10,200",
        "limits": "sea,0,-1,1,-1,1\nsea,100,-1,1,-1,1",
    }
    for name, text in rows.items():
        with (folder / f"{name}.csv").open("a", encoding="utf-8") as file:
            file.write(text)
    written = {path.relative_to(folder).as_posix() for path in folder.rglob("*.*")}
    ship = loadcomp.load_ship(folder)
    assert {*ship.digests, "scantlings.csv"} == written
    assert {f"{name}.csv" for name in inventory.TABLES} <= written
    assert set(unset_keys(ship.particulars)) == {"demonstration"}
    for name in (*inventory.table_names(ship), *(f"ship.{each}" for each in inventory.sections(ship))):
        found, rows = inventory.table_rows(ship, name)
        assert found == name and data_table(ship, rows).rows


def unset_keys(record):
    """At any depth."""
    for name, value in record:
        if name not in record.model_fields_set:
            yield name
        for each in value.values() if isinstance(value, dict) else value if isinstance(value, tuple) else [value]:
            if isinstance(each, BaseModel):
                yield from unset_keys(each)


def test_the_workbook_takes_each_example_as_the_folder_does(tmp_path):
    write_template(tmp_path / "new")
    write_template(tmp_path / "new.xlsx")
    text = (tmp_path / "new" / "ship.toml").read_text(encoding="utf-8").split("\n", 1)[1].replace("\n# ", "\n")
    sheet = openpyxl.load_workbook(tmp_path / "new.xlsx")["ship"]
    rows = [[key, example or ""] for key, _, example, _ in sheet.iter_rows(min_row=3, values_only=True)]
    assert {"format": 1} | read_particulars(Sheet("new.xlsx", rows)) == tomllib.loads(text)


def test_a_name_that_windows_keeps_for_a_device_is_refused(tmp_path):
    compartments = [["id", "kind", "x_aft_m", "x_fwd_m"], ["Aux", "ballast", 0, 10]]
    with pytest.raises(InputError, match=r"Aux\.csv: Windows keeps"):
        imported(tmp_path, BOX | {"compartments": compartments, "Aux": [["level_m"], [1]]})
    assert [path.name for path in tmp_path.iterdir()] == ["box.xlsx"]


def test_a_fault_is_placed_in_the_workbook_and_nothing_is_written(tmp_path):
    spoilt = [["Title"], [], *HYDROSTATICS, [9, "2o", 50, 4, 50, 8, 20.5, 170.8]]
    with pytest.raises(InputError, match=r"box\.xlsx, sheet Hydrostatics, row 7: .*'2o'"):
        imported(tmp_path, {"ship": SHIP, "Hydrostatics": spoilt})
    assert [path.name for path in tmp_path.iterdir()] == ["box.xlsx"]


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / "box").mkdir()
    imported(tmp_path, BOX)
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    for write in (
        lambda: import_ship(tmp_path / "box.xlsx", tmp_path / "box"),
        lambda: write_template(tmp_path / "box"),
        lambda: write_template(tmp_path / "box.xlsx"),
    ):
        with pytest.raises(InputError, match="exists already"):
            write()
    assert {path: path.read_bytes() for path in tmp_path.rglob("*.*")} == before


def test_a_list_of_numbered_tanks_is_not_one_number(tmp_path):
    compartments = [["id", "kind", "x_aft_m", "x_fwd_m"], [201, "void", 0, 10], [202, "void", 10, 20]]
    imported(
        tmp_path, BOX | {"compartments": compartments, "damage_cases": [["name", "Compartments"], ["A", "201 202"]]}
    )
    assert loadcomp.load_ship(tmp_path / "box").damage.cases[0].compartments == ("201", "202")


def test_a_hull_beside_the_workbook_goes_into_the_folder(tmp_path):
    (tmp_path / "hull.stl").write_bytes(hulls.binary_stl(hulls.BOX.triangles_m))
    imported(tmp_path, {"ship": [*SHIP, ["[geometry]"], ["hull", "hull.stl"]]})
    assert loadcomp.load_ship(tmp_path / "box").geometry.hull.volume_m3 == pytest.approx(20_000)


def test_a_sheet_that_nothing_reads_is_carried_and_named(tmp_path):
    compartments = [["id", "kind", "x_aft_m", "x_fwd_m"], ["Wb 1", "ballast", 0, 10]]
    report = imported(tmp_path, BOX | {"compartments": compartments, "Pipes WB 1": [["a"], ["1,5", "007"]]})
    assert report.unread_sheets == ("Pipes WB 1",)
    assert (tmp_path / "box" / "pipes" / "Wb 1.csv").read_text(encoding="utf-8") == "a\n1.5,007\n"


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"Cross curve": [["draught_m", 10], [1, 1]]}, "sheet Cross curve: .*Did you mean cross_curves"),
        ({"min_gm": [["trim_m", "draught_m", "gm_m"], [1, 1, 1], [1, 8, 1]]}, "set trim_positive"),
        ({"lightship": [["x_aft_m", "x_fwd_m", "mass_t"], [0, 100, "2.000"]]}, "row 2: '2.000' may mean"),
        ({"ship": [*SHIP, ["[geometry]"], ["hull", "../hull.stl"]]}, "beside the workbook"),
        ({"ship": [*SHIP, ["vcg_m", 6]]}, "row 9: vcg_m is given twice"),
        ({"ship": [*SHIP, ["[limits]"], ["max_heel_deg = 2"]]}, "row 10: a key must stand alone"),
        ({"ship": [*SHIP, ["[limits]"], ["max_heel_deg 2"]]}, "row 10: a key must stand alone"),
        ({"ship": [*SHIP, ["[limits] max_heel_deg", 2]]}, "row 9: .*needs a row to itself"),
        ({"Limiting KG": [["draught_m", "kg_m"], [1, 2]]}, "sheet Limiting KG: .*columns of max_kg"),
    ],
)
def test_what_is_doubtful_is_asked(tmp_path, sheets, message):
    with pytest.raises(InputError, match=message):
        imported(tmp_path, BOX | sheets)


def test_the_ship_sheet_carries_any_key_as_toml_would_hold_it():
    rows = [
        ("Name", Exact("7")),
        ("criteria", "grain"),
        ("gz_past_flooding", "Yes"),
        ("future.depth_m", "1,5"),
        ("future.list", '["a", 2]'),
        ("[draught_marks]", ""),
        ("aft_x_m", ""),
        ("[[limits.filling]]",),
        ("compartments", Exact("201")),
        ("barred_percent", "10,5; 80"),
        ("[[limits.filling]]",),
        ("compartments", "A,B"),
    ]
    assert read_particulars(Sheet("ship", rows)) == tomllib.loads(
        """
        name = "7"
        criteria = ["grain"]
        gz_past_flooding = true
        future = { depth_m = 1.5, list = ["a", 2] }
        limits.filling = [{ compartments = ["201"], barred_percent = [10.5, 80] },
                          { compartments = ["A", "B"] }]
        """
    )
