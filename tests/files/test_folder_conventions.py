import pytest

from loadcomp.errors import InputError
from loadcomp.files.ship.folder import ShipFolder

SHIP = """
name = "Box"
lbp_m = 100
breadth_m = 20
depth_m = 10
lightship = { mass_t = 2000, lcg_m = 0, vcg_m = 5 }
[conventions]
"""
HYDROSTATICS = ("hydrostatics", ["draught_m", "displacement_t", "lcb_m"], ["trim_m"])
LEAST_GM = ("min_gm", ["draught_m", "gm_m"], ["trim_m"])
EXTREME = 'draughts = "extreme"\nkeel_thickness_m = 0.02'


@pytest.fixture
def folder(tmp_path):
    def write(files, conventions=""):
        for name, text in {"ship.toml": SHIP + conventions, **files}.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        return ShipFolder(tmp_path)

    return write


def hydrostatics(level_lcb_m, trimmed_lcb_m):
    rows = [f"{trim},{t},{2050 * t},{lcb}" for trim, lcb in enumerate((level_lcb_m, trimmed_lcb_m)) for t in (2, 4)]
    return {"hydrostatics.csv": "\n".join(["trim_m,draught_m,displacement_t,lcb_m", *rows])}


@pytest.mark.parametrize(
    ("lcb_m", "wrong", "asked", "right"),
    [
        ((0, -2), "", "origin = ", 'origin = "amidships"\nx_positive = "forward"'),
        ((0, 2), 'origin = "amidships"', "set x_positive", 'origin = "amidships"\nx_positive = "aft"'),
        ((50, 48), 'origin = "amidships"\nx_positive = "forward"', "origin = ", ""),
        ((-50, -48), "", "x_positive = ", 'x_positive = "aft"'),
        ((50, 48), 'trim_positive = "head"', "trim_positive = ", ""),
        ((50, 48), 'draughts = "extreme"', "give keel_thickness_m", EXTREME),
    ],
)
def test_a_convention_that_does_not_fit_is_asked_for_by_name(folder, lcb_m, wrong, asked, right):
    with pytest.raises(InputError, match=asked):
        folder(hydrostatics(*lcb_m), wrong).table(*HYDROSTATICS)
    assert folder({}, right).table(*HYDROSTATICS).numbers("lcb_m").tolist() == [50, 50, 48, 48]


def test_a_heading_says_whether_draughts_are_moulded(folder):
    with pytest.raises(InputError, match='draughts = "extreme"'):
        folder({"min_gm.csv": "Extreme draught (m),gm_m\n5.02,1"}).table(*LEAST_GM)
    assert folder({}, EXTREME).table(*LEAST_GM).numbers("draught_m") == pytest.approx([5])
    moulded = folder({"min_gm.csv": "Draft mld (m),gm_m\n5,1"}, EXTREME)
    assert moulded.table(*LEAST_GM).numbers("draught_m").tolist() == [5]


def test_a_keel_in_millimetres_is_named(folder):
    with pytest.raises(InputError, match=r"keel_thickness_m taken off, limits: max_draught_m = -11\.0"):
        folder({}, 'draughts = "extreme"\nkeel_thickness_m = 18\n[limits]\nmax_draught_m = 7')


@pytest.mark.parametrize(
    ("hydrostatics", "weights", "mass_t"),
    [
        ("draught_m;lcb_m\n1,5;50", "name;mass_t;lcg_m\nCrane;1.250;20", 1250),
        ("draught_m;lcb_m\n1.5;50", "name;mass_t;lcg_m\nCrane;1.250;20", 1.25),
        ("draught_m,lcb_m\n1.5,50", 'name,mass_t,lcg_m\nCrane,"1,250",20', 1250),
        ("draught_m,lcb_m\n1.5,50", "name;mass_t;lcg_m\nCrane;1,250;20", None),  # saved by another program
        ("draught_m;lcb_m\n1,5;50", "name;mass_t;lcg_m\nCrane;1.250;20.000", None),  # printed to three decimals
    ],
)
def test_whole_numbers_take_the_decimal_mark_of_the_hydrostatics(folder, hydrostatics, weights, mass_t):
    hers = folder({"Hydrostatics.csv": hydrostatics, "weights.csv": weights})
    if mass_t is None:
        with pytest.raises(InputError, match="may mean"):
            hers.table("weights", ["name", "mass_t", "lcg_m"])
    else:
        assert hers.table("weights", ["name", "mass_t", "lcg_m"]).numbers("mass_t").tolist() == [mass_t]


def test_a_file_a_trim(folder):
    pages = {"Min GM trim 0.5 by the stern.csv": "draught_m,gm_m\n5,2", "min_gm_trim_1.CSV": "draught_m,gm_m\n5,3"}
    table = folder(pages, 'trim_positive = "head"').table(*LEAST_GM)
    assert sorted(zip(table.numbers("trim_m"), table.numbers("gm_m"), strict=True)) == [(-1, 3), (0.5, 2)]
    with pytest.raises(InputError, match=r"min_gm\.csv: .*Give each its trim"):
        folder({"min_gm.csv": "draught_m,gm_m\n5,1"}).table(*LEAST_GM)


def test_letter_case_of_file_names_does_not_matter(folder):
    assert len(folder({"Capacities/wb1p.CSV": "level_m\n1"}).table("capacities/WB1P", ["level_m"])) == 1


@pytest.mark.parametrize(
    ("names", "message"),
    [(["mingm.csv"], "Did you mean min_gm"), (["min_gm.csv", "min_gm.xlsx"], "Keep one"), (["min_gm.xls"], "xlsx")],
)
def test_a_table_is_never_passed_over_for_its_name(folder, names, message):
    with pytest.raises(InputError, match=message):
        folder(dict.fromkeys(names, "draught_m,gm_m\n5,1")).table(*LEAST_GM)


def test_frames_may_run_across_the_columns(folder):
    files = {"frames.csv": "frame,x_m\n0,0\n20,12", "bonjean.csv": "draught_m,#0,Fr. 20\n1,5,8"}
    table = folder(files).table("bonjean", ["x_m", "draught_m", "area_m2"])
    assert [table.numbers(name).tolist() for name in ("x_m", "area_m2")] == [[0, 12], [5, 8]]


def test_frames_stand_for_positions(folder):
    files = {
        "frames.csv": "frame,x_m\n0,0\n1,0.5\nA,1\n2,1.5\n20,12",
        "spans.csv": "frame_aft,frame_fwd,x_fwd_m\nFr. 0,a,\n0.5,,3\n1.0,20,",
    }
    table = folder(files).table("spans", ["x_aft_m", "x_fwd_m"])
    assert (table.numbers("x_aft_m").tolist(), table.numbers("x_fwd_m").tolist()) == ([0, 0.25, 0.5], [1, 3, 12])
    for frame in ("1.5", "10"):  # A lies between 1 and 2, and the spacing may change before 20
        with pytest.raises(InputError, match=f"row 2: frame {frame} is not in frames"):
            folder({"points.csv": f"frame,z_m\n{frame},1"}).table("points", ["x_m", "z_m"])
