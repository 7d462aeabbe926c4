import datetime

import numpy as np
import openpyxl
import pytest

from loadcomp.errors import InputError
from loadcomp.files.reading.sheet import MAX_ROWS
from loadcomp.files.reading.table import read_table

WEIGHTS = (("name", "mass_t", "lcg_m"), ("vcg_m", "fill_percent"))
CURVES = (("draught_m", "heel_deg", "kn_m"), ("trim_m",))
KN = [(0, 2, 10, 1.5), (0, 2, 20, 2.75), (0, 3.5, 10, 1.25), (0, 3.5, 20, 2.5)]


@pytest.fixture
def read(tmp_path):
    def read(text, columns=WEIGHTS, name="t.csv", **options):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return read_table(tmp_path / name, *columns, **options)

    return read


@pytest.fixture
def workbook(tmp_path):
    def save(sheets, formats=()):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
            for cell, number_format in formats:
                sheet[cell].number_format = number_format
        book.save(tmp_path / "t.xlsx")
        return tmp_path / "t.xlsx"

    return save


def points(table):
    return sorted(zip(*(table.numbers(name, 0) for name in ("trim_m", *CURVES[0])), strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "name,mass_t,lcg_m\nCrane,1250,1.025\nStores,12.5,-3\n",
        "name;mass_t;lcg_m\nCrane;1.250;1,025\nStores;12,5;−3\n",
        'name,mass_t,lcg_m\nCrane,"1,250",1.025\nStores,12.5,-3',
        'name,mass_t,lcg_m\nCrane,"1.250","1,025"\nStores,"12,5",-3',
        "sep=|\nname|mass_t|lcg_m\nCrane|1 250|1.025\nStores|12.5|-3\n",
        "NAME\tWeight (kg)\tL.C.G. [cm]\nCrane\t1250000\t102.5\nStores\t12500\t-300\n",
        "name,mass_t,lcg_m\nCrane,1250 t,1.025m\nStores,12.5,-3 m",
        "name   mass_t  lcg_m\n Crane   1250  1.025\n Stores  12.5  -3\n",
        "Weights, as weighed, 2024\n\nname;mass_t;lcg_m;\nCrane;1250;1,025;\n;;;\nStores;12,5;-3;\n",
        'lcg_m,name,mass_t,Remarks,#mine\n# the 6" pipe,"\n1.025, "Crane" ,1250,new\n#2,Old,3\n-3,Stores,12.5,,x\n',
        "Name,Mass,LCG\n,t,m\nCrane,1250,1.025\nName,Mass,LCG\n,t,m\nStores,12.5,-3\nTotal,1262.5,\n",
    ],
)
def test_every_way_of_saving_gives_the_same_table(read, text):
    table = read(text)
    assert table.texts("name") == ["Crane", "Stores"]
    assert table.numbers("mass_t").tolist() == [1250, 12.5]
    assert table.numbers("lcg_m").tolist() == [1.025, -3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no header was found"),
        ("name,mass_t\nA,1", "row 1: the header lacks lcg_m"),
        ("name,mas_t,lcg_m\nA,1,2", "'mas_t' is not known. Did you mean mass_t"),
        ("name,mass_t,lcg_m,vgc_m\nA,1,2,3", "Did you mean vcg_m"),
        ("name,mass,lcg_m\nA,1,2", "gives no unit"),
        ("name,mass_t,mass_kg,lcg_m\nA,1,2,3", "two columns give mass_t"),
        ("name,mass_t,lcg_m\nA,1,5,2", "row 2: there are 4 cells under 3 headings"),
        ("name,mass_t,lcg_m,\nA,1,5,2", "row 2: '2' stands under no heading"),
        ("name;mass_t;lcg_m\nA;1.500;2", "row 2: .* may mean 1500 or 1.5"),
        ('name,mass_t,lcg_m\nA,"1,500",2', "may mean 1500 or 1.5"),
        ("name;mass_t;lcg_m\nA;1,5;2.5\nB;1.500;2", "row 3: .* may mean"),
        ("name,mass_t,lcg_m\n\nA,,2", "row 3: mass_t is blank"),
        ("name,mass_t,lcg_m\nA,nan,2", "not a number"),
        ("name,mass_t,lcg_m\nA,500 kg,2", "not a number"),
        ("name,mass_t,lcg_m\nA,1_0,2", "not a number"),
        ("name,mass_t,lcg_m\nA,1e300,2", "beyond any"),
        ("mass_t,name,lcg_m\n#####,A,2", "not a number"),
        ("name,mass_t,lcg_m,#REF!\nA,1,2,3", "not known"),
        ("mass_t,name,lcg_m\n#REF!,A,2", "not a number"),
        ('name,mass_t,lcg_m\n"A,1,2\nB,1,2', "row 2: a quotation mark"),
        ("A,1,2\nname,mass_t,lcg_m\nB,1,2", "row 1: these figures stand above the header"),
        ("name,mass_t,lcg_m" + "\n" * (MAX_ROWS + 1), "rows at most"),
    ],
    ids=lambda value: value[:40],
)
def test_a_doubtful_table_is_refused_with_its_cause(read, text, message):
    with pytest.raises(InputError, match=f"t.csv.*{message}"):
        read(text).numbers("mass_t")


def test_a_name_that_begins_with_a_hash_is_not_a_comment(read):
    assert read("name,mass_t,lcg_m\n#1 crane,1,2\n#2,1,2\n# 3,1,2").texts("name") == ["#1 crane", "#2"]
    assert read("frame,x_m\n#56,1\n---,---", (("frame", "x_m"),)).texts("frame") == ["#56"]


def test_blanks_absent_columns_and_row_numbers(read):
    table = read("Title\nname,mass_t,lcg_m\n\nA,1,\nB,2,3")
    assert (len(table), list(table.rows), table.columns) == (2, [4, 5], WEIGHTS[0])
    assert table.numbers("lcg_m", 9).tolist() == [9, 3]
    assert "vcg_m" not in table
    assert np.isnan(table.numbers("vcg_m", np.nan)).all()
    assert table.with_numbers("vcg_m", np.array([1.0, 2.0])).numbers("vcg_m").tolist() == [1, 2]
    assert str(table.error(1, "Too low.")).endswith("t.csv, row 5: Too low.")


@pytest.mark.parametrize(
    "text",
    [
        "draught_m,1.0E+01,2.0E+01\n2,1.5,2.75\n3.5,1.25,2.5",
        "draught_m,10,20\n2,1.5,2.75\n3.5,1.25,2.5",
        "Draft (cm);10°;20°;30°\n200;1,5;2,75;-\n350;1,25;2,5;",
        "KN in cm\ndraught_m,KN 10,KN 20\n2,150,275\n3.5,125,250",
        "heel_deg;2;3,5\n10;1,5;1,25\n20;2,75;2,5",
        "Heel,Draught 200 cm,T=3.5\n10,1.5,1.25\n20,2.75,2.5",
        "KN (m), draught (mm)\nHeel,2000,3500\n10,1.5,1.25\n20,2.75,2.5",
        "draught_m,heel_deg,tr=0\n2,10,1.5\n2,20,2.75\n3.5,10,1.25\n3.5,20,2.5",
    ],
)
def test_angles_draughts_or_trims_across_the_columns(read, text):
    assert points(read(text, CURVES)) == KN


def test_displacements_across_are_not_taken_for_draughts(read):
    columns = (("heel_deg", "kn_m"), ("draught_m", "displacement_t"))
    assert read("heel,2500 t,3000 t\n10,1.5,1.4", columns).numbers("displacement_t").tolist() == [2500, 3000]
    with pytest.raises(InputError, match="too large for draught_m"):
        read("heel,2500,3000\n10,1.5,1.4", columns)


def test_kg_may_be_the_key_or_the_value(read):
    moments = read("displacement_t,6.5,7\n9000,5000,4000", (("displacement_t", "kg_m", "moment_tm"),))
    assert [moments.numbers(name).tolist() for name in ("kg_m", "moment_tm")] == [[6.5, 7], [5000, 4000]]
    limits = read("draught_m,0,1\n5,7.5,7.25", (("draught_m", "kg_m"), ("trim_m",)))
    assert [limits.numbers(name).tolist() for name in ("trim_m", "kg_m")] == [[0, 1], [7.5, 7.25]]


def test_a_unit_in_a_title_that_belongs_to_nothing_is_asked_about(read):
    with pytest.raises(InputError, match="what is in cm"):
        read("Levers in cm\ndraught_m,10\n2,150", CURVES)


@pytest.mark.parametrize("title", ["Moment in kNm", "Moments (kN m)", "Volumetric moments, m⁴"])
def test_moments_in_another_unit_are_not_taken_for_tonne_metres(read, title):
    with pytest.raises(InputError, match="can't be in that unit"):
        read(f"{title}\ndisplacement_t,6.5,7\n9000,5000,4000", (("displacement_t", "kg_m", "moment_tm"),))


@pytest.mark.parametrize(
    ("title", "by_stern", "trim_m"),
    [
        ("Trim = -0.5", 1, -0.5),
        ("TRIM 50 cm by the head", 1, -0.5),
        ("Trim by the stern: 1.250 m", 1, 1.25),
        ("Trim (m);0,5", -1, 0.5),
        ("trim 0.5 m aft", -1, -0.5),
        ("Trim -1 (positive by the stern)", 1, -1),
    ],
)
def test_a_page_a_trim(read, title, by_stern, trim_m):
    text = f"Even keel\ndraught_m;10\n2;1,5\n\n{title}\ndraught_m;10;20\n2;1,6;2,8\n"
    expected = sorted([(0, 2, 10, 1.5), (trim_m, 2, 10, 1.6), (trim_m, 2, 20, 2.8)])
    assert points(read(text, CURVES, by_stern=by_stern)) == expected


def test_a_name_and_a_title_that_give_different_trims_are_refused(read):
    with pytest.raises(InputError, match="one trim and its content another"):
        read("Trim 1\ndraught_m,10\n2,1.5", CURVES, name="kn trim 2.csv")


def test_a_sheet_a_trim_keeps_the_place_of_each_row(workbook):
    sheets = {f"trim {trim}": [["draught_m", 10], [2, 1.125 + trim]] for trim in (0, -1)}
    table = read_table(workbook({"Cover": [["Cross curves"]], **sheets}), *CURVES)
    assert points(table) == [(-1, 2, 10, 0.125), (0, 2, 10, 1.125)]
    assert "sheet trim -1, row 2" in str(table.error(1, ""))


def test_a_workbook_gives_what_its_cells_show(workbook):
    rows = [["name", "mass_t", "lcg_m", "fill_percent"], [201, 1.125, "2,5", 0.98], ["B", "1.125", 3, 50]]
    table = read_table(workbook({"S": rows}, [("D2", "0%")]), *WEIGHTS)
    assert table.texts("name") == ["201", "B"]
    assert table.numbers("mass_t").tolist() == [1.125, 1125]  # the typed one follows 2,5
    assert table.numbers("fill_percent").tolist() == [98, 50]


@pytest.mark.parametrize(
    ("cell", "cause"), [("=1+1", "not a number"), ("#DIV/0!", "not a number"), (datetime.date(2024, 5, 1), "date")]
)
def test_a_cell_with_no_number_in_it_is_never_a_blank(workbook, cell, cause):
    table = read_table(workbook({"S": [["name", "mass_t", "lcg_m"], ["A", cell, 1]]}), *WEIGHTS)
    with pytest.raises(InputError, match=f"sheet S, row 2: .*{cause}"):
        table.numbers("mass_t", 0)


def test_two_candidate_sheets_and_a_damaged_workbook_are_refused(workbook):
    path = workbook({name: [WEIGHTS[0], ["A", 1, 1]] for name in ("Old", "New")})
    with pytest.raises(InputError, match="Old, New"):
        read_table(path, *WEIGHTS)
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(InputError, match="damaged"):
        read_table(path, *WEIGHTS)
