import pytest

import loadcomp
from loadcomp.errors import InputError
from tests.files.booklet import save

TOML = """
name = "Voyage 12"
limits = "harbour"
water_density_t_m3 = 1.005
icing = true
[compartments]
H1 = { mass_t = 1840.5, stowage_factor_m3_t = 0.4, cargo = "Ore" }
201 = { fill_percent = 98, density_t_m3 = 1.025, free_surface = "max" }
[[weights]]
name = "Stores"
mass_t = 12
lcg_m = -3.5
vcg_m = 9
"""
ROWS = [
    ["Loading condition", "for the chief officer"],
    ["Name", "Voyage 12"],
    ["Limits: Harbour"],
    ["Water density (kg/m³)", 1005],
    ["icing", "yes"],
    [],
    [
        "Name",
        "Tank",
        "Mass (t)",
        "Fill %",
        "density_t_m3",
        "stowage_factor_m3_t",
        "cargo",
        "Free surface",
        "LCG (m)",
        "VCG (m)",
    ],
    ["No.1 hold", "H1", 1840.5, None, None, 0.4, "Ore"],
    [None, 201, None, 98, 1.025, None, None, "MAX"],
    ["Stores", None, 12, None, None, None, None, None, -3.5, 9],
    ["Total", None, 1852.5],
]


def load(tmp_path, text, name="c.csv"):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return loadcomp.load_condition(tmp_path / name)


def test_a_list_is_the_same_condition_as_its_toml(tmp_path):
    expected = load(tmp_path, TOML, "c.toml").model_dump()
    text = "\n".join(";".join("" if cell is None else str(cell).replace(".", ",") for cell in row) for row in ROWS)
    assert load(tmp_path, text).model_dump() == expected
    assert loadcomp.load_condition(save({"Sheet": ROWS}, tmp_path / "c.xlsx")).model_dump() == expected


def test_a_setting_is_found_wherever_its_columns_went(tmp_path):
    assert load(tmp_path, "harbour,limits\nmass_t,id\n100,WB1").limits == "harbour"


def test_titles_are_passed_over(tmp_path):
    titles = (
        "Voyage 12 to Iceland\nTransfer of cargo at berth 3\n"
        "Winter departure\nRice,Voyage 12\nIce class,1A\nDeadweight,18400 t\nApproved,yes\nSeason,Winter\nzone,winter\n"
    )
    assert load(tmp_path, titles + "id,mass_t\nWB1,1").zone == "winter"


def test_a_ship_may_be_named_like_a_zone(tmp_path):
    assert load(tmp_path, "Ship,Winter\nid,mass_t\nWB1,1").zone == "summer"


def test_an_empty_file_is_not_a_light_ship(tmp_path):
    with pytest.raises(InputError, match="empty"):
        load(tmp_path, "\n", "c.toml")


def test_two_columns_are_enough(tmp_path):
    condition = load(tmp_path, "id,mass_t\nWB1,100\n")
    assert (condition.name, condition.limits, condition.compartments["WB1"].mass_t) == ("c", "sea", 100)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,mass_t\nWB1,1\nwb1,2", "row 3: wb1 is in row 2 too"),
        ("id,mass_t\nWB1,", "row 2, WB1: .*no amount"),
        ("id,mass_t\nWB1,-5", "row 2, WB1: .*negative"),
        ("id,mass_t\n,5", "row 2, a weight since it names no compartment: name is missing"),
        ("name,mass_t,lcg_m\nCrane,5,1", "vcg_m is missing"),
        ("id,mass_t", "no rows"),
        ("limit,harbour\nid,mass_t\nWB1,1", "row 1: .*Did you mean limits"),
        ("Dock water density,1.000\nid,mass_t\nWB1,1", "Did you mean water_density_t_m3"),
        ("water_density_t_m3,1,005\nid,mass_t\nWB1,1", "needs one value"),
        ("zoen,winter\nid,mass_t\nWB1,1", "row 1: .*Did you mean zone"),
        ("Season: Winter North Atlantic\nid,mass_t\nWB1,1", "Did you mean zone"),
        ("Zone winter\nid,mass_t\nWB1,1", "Did you mean zone"),
        ("Ice,yes\nid,mass_t\nWB1,1", "Did you mean icing"),
        ("Depth at berth,12 m\nid,mass_t\nWB1,1", "Did you mean berth_depth_m"),
        ("UKC 0.5 m\nid,mass_t\nWB1,1", "Did you mean under_keel_clearance_m"),
        ("Air draught: 45 m\nid,mass_t\nWB1,1", "Did you mean max_air_draught_m"),
        ("H1,500\nid,mass_t\nWB1,1", "row 1: this figure stands above the header"),
        ("id,mass_t\nWB1,1\nlimits,harbour", "row 3: .*not a number"),
    ],
)
def test_a_doubtful_list_is_refused_at_its_row(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, text)
