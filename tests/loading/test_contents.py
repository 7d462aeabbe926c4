import pytest
from pytest import approx

from loadcomp import Condition, Content, InputError, check, load_condition
from tests.conditions import afloat, by_id, weight

CAPACITY = "level_m,volume_m3,lcg_m,tcg_m,vcg_m,inertia_m4"
INERTIA_M4 = 20 * 10**3 / 12


def with_tank(ship, tank="WB3S", **content):
    return check(ship, afloat(compartments={tank: Content(**content)}))


def line(result, tank="WB3S"):
    return next(each for each in result.detail.stowed if each.compartment.id == tank)


@pytest.mark.parametrize(
    "amount", [{"mass_t": 61.5}, {"volume_m3": 60}, {"fill_percent": 30}, {"sounding_m": 0.3}, {"ullage_m": 0.7}]
)
def test_every_way_to_give_an_amount(box, amount):
    assert line(with_tank(box, **amount))[1:] == approx(
        (61.5, 1.025, 60, 30, 0.3, 0.7, 50, 5, 0.15, 1.025 * INERTIA_M4), abs=1e-4
    )


@pytest.mark.parametrize(
    ("percent", "free_surface", "counts"),
    [
        (0, "actual", False),
        (0.1, "actual", True),
        (97.9, "actual", True),
        (98, "actual", False),
        (0, "max", True),
        (100, "max", True),
    ],
)
def test_free_surface_and_the_98_percent_rule(box, percent, free_surface, counts):
    result = with_tank(box, fill_percent=percent, free_surface=free_surface)
    assert result.gm_solid_m - result.gm_fluid_m == approx(counts * 1.025 * INERTIA_M4 / result.displacement_t)


def test_a_nominally_full_cargo_tank_keeps_its_free_surface(make_box):
    ship = make_box(compartments=["id,kind,x_aft_m,x_fwd_m", ("WB3S", "cargo", 40, 60)])
    assert with_tank(ship, fill_percent=99, density_t_m3=0.8).fsm_tm == approx(0.8 * INERTIA_M4)


def test_the_zeros_that_booklets_print_for_empty_and_full_hide_no_free_surface(make_box):
    rows = (0, 0, 0, 0, 0, 0), (0.1, 0, 0, 0, 0, 0), (0.6, 100, 50, 5, 0.35, 900), (1.1, 200, 50, 5, 0.6, 0)
    ship = make_box(**{"capacities/WB3S": [CAPACITY, *rows]})
    for percent in (5, 97):
        stowed = line(with_tank(ship, fill_percent=percent))
        assert (stowed.fsm_tm, stowed.lcg_m, stowed.vcg_m) == approx((900 * 1.025, 50, 0.1 + percent / 200))


def test_a_slack_tank_with_no_inertia_in_its_table_is_no_pass(make_box):
    ship = make_box(**{"capacities/WB3S": [CAPACITY.removesuffix(",inertia_m4"), (1, 200, 50, 5, 0.5)]})
    result = with_tank(ship, fill_percent=50)
    assert (result.verdict, result.gm_fluid_m) == ("incomplete", None)
    assert "WB3S" in by_id(result)["imo.gm"].reason
    assert with_tank(ship, fill_percent=100).verdict == "pass"


def test_water_in_a_hold_has_a_free_surface_and_ore_has_none(box):
    assert with_tank(box, "H3", mass_t=500, density_t_m3=1.025).fsm_tm == approx(1.025 * 20 * 20**3 / 12)
    assert with_tank(box, "H3", mass_t=500, density_t_m3=1.025, liquid=False).fsm_tm == 0
    assert with_tank(box, "H3", mass_t=500, density_t_m3=3).fsm_tm == 0


@pytest.mark.parametrize(
    ("content", "density_t_m3"),
    [
        ({}, 1.025),
        ({"cargo": "Sea water", "stowage_factor_m3_t": 1.0}, 1.0),
        ({"oil": "crude", "density_15_t_m3": 0.85, "temperature_c": 15}, 0.8489),
    ],
)
def test_a_liquid_in_a_hold_has_a_free_surface_however_its_density_is_given(make_box, content, density_t_m3):
    ship = make_box(compartments=["id,kind,x_aft_m,x_fwd_m,density_t_m3", ("H3", "hold", 40, 60, 1.025)])
    assert with_tank(ship, "H3", mass_t=500, **content).fsm_tm == approx(density_t_m3 * 20 * 20**3 / 12)


def test_water_in_a_hold_with_no_inertia_in_its_table_is_no_pass(make_box):
    ship = make_box(**{"capacities/H3": [CAPACITY.removesuffix(",inertia_m4"), (9, 3600, 50, 0, 5.5)]})
    assert with_tank(ship, "H3", mass_t=500, density_t_m3=1.025, cargo="Ballast").verdict == "incomplete"


@pytest.mark.parametrize(("vcg_m", "warns"), [(0.5, True), (1.15, True), (1.3, False), (1.5, False)])
def test_cargo_centred_below_a_level_stow_is_a_warning(box, vcg_m, warns):
    """250 m³ on 400 m² of tank top at 1 m has its centre at 1.3125 m."""
    result = with_tank(box, "H3", mass_t=500, density_t_m3=2, vcg_m=vcg_m)
    assert any("H3 is below that of a level stow" in each for each in result.warnings) == warns


def test_the_top_of_a_stow_in_centimetres_is_refused(box):
    with pytest.raises(InputError, match="z_top_m = 1400 is off the ship"):
        check(box, afloat(also=[weight(50, vcg_m=12, z_bottom_m=10, z_top_m=1400)]))


def test_a_rounded_mass_is_a_full_tank(box):
    assert line(with_tank(box, mass_t=205.3))[1:5] == approx((205.3, 1.025, 200, 100))


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("WB3P = { fill_percent = 150 }", ["WB3P", "150 %", "0 to 100"]),
        ("WB3P = { mass_t = 206 }", ["WB3P", "100.5 %", "The most it takes is 205.0 t"]),
        ("WB3P = { mass_t = -5 }", ["WB3P", "mass_t", "negative"]),
        ("WB3P = { mass_t = nan }", ["WB3P", "mass_t", "not a number"]),
        ("WB3P = { mass_t = true }", ["WB3P", "mass_t", "not a number"]),
        ("WB3P = { sounding_m = 1.2 }", ["WB3P", "0 to 1 m"]),
        ("WB3P = { ullage_m = 1.2 }", ["WB3P", "0 to 1 m"]),
        ("WB3P = { mass_t = 5, volume_m3 = 5 }", ["WB3P", "exactly one"]),
        ("WB3P = { mass_t = 5, density_t_m3 = 1025 }", ["WB3P", "density_t_m3", "unit"]),
        ("WB3P = { mas_t = 5 }", ["WB3P", "mas_t", "Did you mean mass_t?"]),
        ("WB3P = { mass_t = 5 }\nwb3p = { mass_t = 5 }", ["wb3p", "twice"]),
        ("WB9P = { mass_t = 5 }", ["WB9P", "no such compartment"]),
        ("H1 = { mass_t = 5 }", ["H1", "stowage_factor_m3_t"]),
        ('[[weights]]\nname = "Cars"\nmass_t = 5\nlcg_m = 50', ["Cars", "vcg_m is missing"]),
        ('[[weights]]\nname = "Cars"\nmass_t = -5\nlcg_m = 50\nvcg_m = 5', ["Cars", "negative"]),
        ('[[weights]]\nname = "Cars"\nmass_t = 5\nlcg_m = 500\nvcg_m = 5', ["Cars", "off the ship"]),
        (
            '[[weights]]\nname = "Cars"\nmass_t = 5\nlcg_m = 50\nvcg_m = 5\nx_aft_m = 0\nx_fwd_m = 9',
            ["Cars", "between"],
        ),
    ],
)
def test_what_cannot_be_so_is_refused(box, tmp_path, entry, words):
    path = tmp_path / "plan.toml"
    path.write_text(f"[compartments]\n{entry}\n", encoding="utf-8")
    with pytest.raises(InputError) as refusal:
        check(box, load_condition(path))
    assert [word for word in ["plan.toml", *words] if word not in str(refusal.value)] == []


@pytest.mark.parametrize(("mass_t", "warns"), [(-20, True), (100, False), (400, True)])
def test_an_unlikely_constant_is_a_warning(box, mass_t, warns):
    result = check(box, afloat(also=[weight(mass_t, name="Constant")]))
    assert (result.verdict, any("constant" in each for each in result.warnings)) == ("pass", warns)


def test_positions_in_a_file_are_in_the_booklets_axes_and_in_python_in_ours(make_box, box, tmp_path):
    own = {"conventions": {"y_positive": "port"}}
    ship = make_box(without=["compartments", "capacities"], particulars=own)
    path = tmp_path / "crane.toml"
    path.write_text('[[weights]]\nname = "Crane"\nmass_t = 1500\nlcg_m = 50\ntcg_m = 1\nvcg_m = 5', encoding="utf-8")
    assert check(ship, load_condition(path)).tcg_m == approx(-0.5)
    assert check(box, load_condition(path)).tcg_m == approx(0.5)
    assert check(ship, Condition(weights=[weight(1500, tcg_m=1)])).tcg_m == approx(0.5)


def test_oil_by_temperature_is_weighed_in_air(box):
    """Measurement Canada's table 54B gives 0.9766 for 800 kg/m³ at 40 °C."""
    result = with_tank(box, volume_m3=100, density_15_t_m3=0.8, temperature_c=40, oil="product")
    assert line(result).mass_t == approx(100 * 0.9766 * 0.7989, abs=0.01)
