import pytest
from hypothesis import given
from hypothesis import strategies as st

from loadcomp import Condition
from loadcomp.errors import InputError
from loadcomp.files.sequence import parse_sequence, read_sequence, sequence_text
from loadcomp.files.sequence_export import write_sequence
from loadcomp.files.sequence_sheet import read_pours
from loadcomp.operations.lookup import find_ship
from loadcomp.operations.sequences.library import find_sequence
from tests.conditions import weight
from tests.sequences import ORE, sequence

PUBLISHED = """
format = 1
name = "Ore, two passes"
start = "arrival.toml"
limits = "harbour"
end_limits = "sea"

[[steps]]
name = "Pour 1"
[steps.changes]
H3   = { mass_t = 8000, rate_t_h = 2000, stowage_factor_m3_t = 0.4 }
WB3P = { mass_t = -1500, rate_t_h = 1000 }
"""
TERMINAL = """Loading plan for the barge
Start;ballast
Voyage No.;41
Number of loaders;2
Stowage factor (m³/t);0,4

Pour No.;Hold;Tonnes;Ballast operation;Ballast (t);Time required (h);Draft fwd;BM %;Comments
1A;No.2;1 200,5;PO WB2P/S;;2:00;2,1;40;Slowly
1B;4;600;GO WB4P, WB4S;300;1:30;;;
2;H3;800;in WB2P; out WB3P;1;;;
Total;;2 600,5
""".replace("in WB2P; out WB3P;1", '"in WB2P; out WB3P";;1')

EVERYTHING = sequence(
    start=Condition(name="[x]", axes="booklet", compartments={"WB1P": {"fill_percent": 100}}, weights=[weight(9)]),
    steps=[
        {
            "name": "=1+1",
            "note": "Ωre; #2",
            "changes": {"H3": {"mass_t": 1.234, "rate_t_h": 1e3, "liquid": False, **ORE}},
        },
        {"duration_h": 0.1, "changes": {"WB1P": {"to_fill_percent": 0}, "WB2P": {"to_fill_percent": 100}}},
        {"duration_h": 2},
        {"weights": {"Cargo": {"mass_t": -4, "rate_t_h": 2}}, "changes": {"WB2P": {"mass_t": -1, "rate_t_h": 2}}},
    ],
    operation="discharge",
    limits="harbour",
    loaders=2,
    water_density_t_m3=1.012,
    header={"port": "Tubarão", "voyage": 7},
)


def stated(plan):
    return plan.model_dump()


@pytest.fixture(scope="module")
def barge():
    return find_ship("box-barge")


@pytest.fixture
def read(tmp_path, barge):
    def read_text(text, name="plan.toml", **more):
        (tmp_path / "arrival.toml").write_text('name = "Arrival"', encoding="utf-8")
        (tmp_path / name).write_text(text, encoding="utf-8")
        return find_sequence(barge, str(tmp_path / name), **more)

    return read_text


def test_the_start_is_beside_the_file(read, tmp_path):
    plan = read(PUBLISHED)
    assert (plan.start.name, plan.limits, plan.end_limits) == ("Arrival", "harbour", "sea")
    assert plan.steps[0].changes["WB3P"].model_dump(exclude_defaults=True) == {"mass_t": -1500, "rate_t_h": 1000}
    assert read_sequence(tmp_path / "plan.toml") == plan


def test_the_start_may_be_a_name_or_be_replaced(read):
    assert read(PUBLISHED.replace("arrival.toml", "ballast")).start.name == "In ballast"
    assert read(PUBLISHED.replace("arrival.toml", "lost.toml"), start="loaded").start.name == "Loaded with coal"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("arrival.toml", "ballast.toml", "plan.toml, start: .*ballast.toml: there is no such file"),
        ('"arrival.toml"', "3", "start = 3 is no condition"),
        ('start = "arrival.toml"', "", "it has no start"),
        ("rate_t_h = 1000", "rate_th = 1000", "step 'Pour 1', changes, WB3P: rate_th .* Did you mean rate_t_h"),
        ("rate_t_h = 1000", "rate_t_h = 0", "WB3P: rate_t_h = 0 is too small"),
        ("mass_t = -1500", "mass_t = nan", "not a number"),
        ("mass_t = -1500,", "", "exactly one of mass_t and to_fill_percent"),
        ("mass_t = 8000", "mass_t = 8000, density_t_m3 = 2", "H3: it has both"),
        ("[[steps]]", "[[steps]]\n[[steps]]", "step 1: it changes nothing"),
        ("format = 1", "format = 2", "newer"),
        ("[[steps]]", "[compartments]\n[[steps]]", "this is a condition"),
    ],
)
def test_a_faulty_file_is_refused(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(PUBLISHED.replace(old, new))


@pytest.mark.parametrize("suffix", [".toml", ".csv", ".xlsx"])
def test_what_is_written_reads_back_the_same(barge, tmp_path, suffix):
    path = tmp_path / f"out{suffix}"
    write_sequence(EVERYTHING, path)
    assert stated(find_sequence(barge, str(path))) == stated(EVERYTHING)
    with pytest.raises(InputError, match="exists already"):
        write_sequence(EVERYTHING, path)


@given(st.text(st.characters(codec="utf-8") | st.sampled_from('\n["]')))
def test_any_name_survives_in_a_self_contained_file(name):
    plan = EVERYTHING.model_copy(update={"name": name, "start": EVERYTHING.start.model_copy(update={"name": name})})
    assert stated(parse_sequence(sequence_text(plan), "text")) == stated(plan)


def test_a_terminals_sheet(read):
    plan = read(TERMINAL, "plan.csv")
    assert (plan.name, plan.start.name, plan.loaders, plan.header.voyage) == ("plan", "In ballast", 2, "41")
    empty = {"to_fill_percent": 0}
    assert [step.model_dump(exclude_defaults=True) for step in plan.steps] == [
        {
            "name": "Pour 1",
            "note": "Slowly",
            "duration_h": 2,
            "changes": {"H2": {"mass_t": 1200.5, **ORE}, "WB2P": empty, "WB2S": empty}
            | {"H4": {"mass_t": 600, "rate_t_h": 400, **ORE}}
            | {tank: {"mass_t": -150, "rate_t_h": 100} for tank in ("WB4P", "WB4S")},
        },
        {
            "name": "Pour 2",
            "duration_h": 1,
            "changes": {"H3": {"mass_t": 800, **ORE}, "WB2P": {"to_fill_percent": 100}, "WB3P": empty},
        },
    ]


def test_a_ballast_operation_may_say_its_way_twice(read):
    assert read(TERMINAL.replace("PO WB2P/S", "GO PO WB2P/S MT"), "plan.csv") == read(TERMINAL, "plan.csv")


def test_the_tonnes_of_a_discharge_come_out(read):
    plan = read("operation,Discharge\nhold,tonnes,rate_t_h\n1,500,100\n1,200,100", "plan.csv", start="loaded")
    assert [step.changes["H1"].mass_t for step in plan.steps] == [-500, -200]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Number of loaders;2", "", "row 8: pour 1A may be one of two"),
        ("Number of loaders", "Number of loders", "row 4: .* Did you mean loaders"),
        ("Voyage No.;41", "Draught available: 4,1 m", "row 3: 'Draught available' is not a setting"),
        ("Voyage No.;41", "Berth depth 4 m", "row 3: .* Did you mean berth_depth_m"),
        ("Voyage No.;41", ";4,1", "row 3: '4,1' is not a setting"),
        ("Comments", "Tonns", "row 7: the column 'Tonns' is not known. Did you mean tonnes"),
        ("Comments", "Tonnes", "two columns give tonnes"),
        (";Comments", ";", "row 8: 'Slowly' stands under no heading"),
        ("No.2", "No.9", "row 8: the ship has no hold or tank 'No.9'"),
        ("No.2", "", "row 8: it gives mass_t, but no hold"),
        ("1B;4", "1B;2", "row 9: H2 is in this step twice"),
        (";600;", ";six;", "row 9: for tonnes, 'six' is not a number"),
        (";600;", ";;", "row 9, H4: give exactly one"),
        ("GO WB4P", "WB4P", "row 9: it doesn't say if WB4P goes in or out"),
        ("PO WB2P/S", "PO 2", "'2' is no tank"),
        ("PO WB2P/S", "PO", "'PO' has no tank after it"),
        ("GO WB4P, WB4S", "in WB4P, WB4S out", "row 9: .* 'out' has no tank after it"),
        ("GO WB4P", "out in WB4P", "row 9: .* 'out' has no tank after it"),
        ("1A;No.2", "3;No.2", "row 9: pour 1 comes after pour 3"),
        ("Voyage No.;41", "Discharge rate (t/h);900", "discharge rate, but its tonnes would be loaded"),
        ('";;1', '";50;1', "both in and out"),
        ("Total;;2 600,5", "1;H1;5", "step '1' came earlier too"),
        ("Hold;Tonnes;Ballast operation", "a;b;c", "0 lists of pours"),
    ],
)
def test_a_doubtful_sheet_is_refused(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(TERMINAL.replace(old, new), "plan.csv")


def test_out_may_follow_the_tanks_if_the_tonnes_say_so_too(tmp_path, box):
    path, sheet = tmp_path / "plan.csv", "Pour,Hold,Tonnes,Ballast operation,ballast_t\n1,H3,100,WB3P WB3S {},{}\n"
    path.write_text(sheet.format("out", -100), encoding="utf-8")
    changes = read_pours(path, box.compartments)["steps"][0]["changes"]
    assert changes["WB3P"] == changes["WB3S"] == {"mass_t": -50}
    for words, ballast_t in (("out", 100), ("in", -100), ("out in WB1P", -100)):
        path.write_text(sheet.format(words, ballast_t), encoding="utf-8")
        with pytest.raises(InputError, match="has no tank after it"):
            read_pours(path, box.compartments)
