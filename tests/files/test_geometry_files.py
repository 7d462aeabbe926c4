import numpy as np
import pytest
from numpy.testing import assert_allclose

import loadcomp
from loadcomp import InputError
from loadcomp.flooding.spaces import within_hull
from loadcomp.geometry.booleans import box
from tests.geometry.barge import COMPARTMENTS, OFFSETS, OPENINGS, SHAPES, barge, laden, write_barge
from tests.geometry.hulls import BOX, ascii_stl, binary_stl

HEAD = COMPARTMENTS.splitlines()[0]
OWN_AXES = '[conventions]\norigin = "amidships"\nx_positive = "aft"\ny_positive = "port"'


def volumes(ship):
    return {each.id: each.volume_m3 for each in ship.compartments}


def test_compartments_are_boxes_cut_by_the_hull_less_what_is_subtracted(tmp_path):
    expected = {"C": 960, "H": 20 * (160 - 4.5), "WS": 20 * (20 + 4.5), "V": 0}
    assert volumes(barge(tmp_path)) == pytest.approx(expected)


def test_a_shape_with_lengths_is_the_hull_of_its_points(tmp_path):
    pyramid = "shape,x_m,y_m,z_m\n" + "".join(f"hopper,{x},{y},2\n" for x in (62, 68) for y in (-2, 2))
    assert volumes(barge(tmp_path, shapes_csv=pyramid + "hopper,65,0,5\n"))["H"] == pytest.approx(3200 - 24)


def test_a_compartment_mesh_may_rise_above_the_deck_where_it_has_no_buoyancy(tmp_path):
    ship = barge(
        tmp_path,
        compartments_csv="id,kind,x_aft_m,x_fwd_m,mesh\nT,cargo,10,20,trunk.stl\n",
        trunk_stl=ascii_stl(box((10, -2, 8), (20, 2, 13)).triangles_m),
        openings_csv=None,
    )
    assert volumes(ship) == pytest.approx({"T": 200})
    assert within_hull(ship.geometry, "T").volume_m3 == pytest.approx(80)


def test_an_inside_out_stl_hull_floats(tmp_path):
    ship = barge(tmp_path, hull="hull.stl", hull_stl=binary_stl(BOX.triangles_m[:, ::-1]))
    assert loadcomp.gz_curve(ship, laden(5), [10]).item() == pytest.approx(0.5679, abs=1e-4)


def test_a_table_of_offsets_may_have_any_name(tmp_path):
    folder = write_barge(tmp_path, hull="My hull-lines (2).csv")
    (folder / "offsets.csv").rename(folder / "My hull-lines (2).csv")
    assert loadcomp.load_ship(folder).geometry.hull.volume_m3 == pytest.approx(20_000)


def test_geometry_is_read_in_the_ships_own_axes(tmp_path):
    geometry = barge(
        tmp_path,
        OWN_AXES.replace('"aft"', '"forward"'),
        "hull.stl",
        lcg_m=0,
        hull_stl=binary_stl(BOX.triangles_m - [50, 0, 0]),
        compartments_csv=f"{HEAD}\nP,ballast,10,30,4,,,3,\n",
        openings_csv="name,x_m,y_m,z_m\nVent,-20,8,11\n",
    ).geometry
    assert geometry.hull.volume_m3 == pytest.approx(20_000)
    assert_allclose([geometry.space("P").low_m, geometry.space("P").high_m], [[60, -10, 0], [80, -4, 3]])
    assert geometry.openings[0].point_m == (30, -8, 11)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"hull": "hull.stl", "hull_stl": binary_stl(BOX.triangles_m[1:])}, r"hull\.stl: .*hole at x = 0\.000"),
        ({"hull": "hull.stl", "hull_stl": binary_stl(BOX.triangles_m * 1000)}, r"100,000\.00 m.*in metres"),
        ({"hull": "hull.stl", "hull_stl": binary_stl(BOX.triangles_m - [50, 0, 0])}, r"x = -50\.00"),
        ({"hull": "hull.stl", "hull_stl": binary_stl(box((0, 0, 0), (100, 10, 10)).triangles_m)}, "y = 0"),
        ({"hull": "hull.stl"}, r"ship\.toml: the hull, hull\.stl, is not"),
        ({"hull": "../ship/offsets.csv"}, "in the ship's folder"),
        ({"hull": "./offsets.csv"}, "no offsets were found"),
        ({"offsets_csv": OFFSETS + "100,5,-1\n"}, r"offsets\.csv, row 6: half_breadth_m is negative"),
        ({"shapes_csv": None}, r"compartments\.csv, row 3: subtract names hopper"),
        ({"shapes_csv": SHAPES.replace("11,6", "12,2")}, "enclose no volume"),
        ({"shapes_csv": SHAPES + "c,0,0\nc,1,0\nc,0,1\n"}, "also a compartment's id"),
        ({"compartments_csv": COMPARTMENTS.replace("hopper", "WS")}, "circle, (H less WS|WS less H)"),
        ({"compartments_csv": COMPARTMENTS.replace("-6,6", "6,-6")}, "row 2: a _min_m is not below"),
        ({"compartments_csv": COMPARTMENTS.replace("-6,6", "15,16")}, "row 2: C has no volume"),
        ({"compartments_csv": "id,kind,x_aft_m,x_fwd_m,mesh\nT,fuel,1,2,t.stl\n"}, "t.stl, is not in"),
        ({"openings_csv": OPENINGS.replace("weathertight", "watertight")}, "row 4: kind is watertight"),
        ({"openings_csv": OPENINGS.replace(",H\n", ",H9\n")}, "leads to H9"),
        ({"openings_csv": OPENINGS.replace(",11,", ",11000,")}, "row 2: z_m is off the ship"),
        ({"profile_csv": "part,x_m,z_m\na,0,10\na,9,10\na,0,15\na,9,15\n"}, "a is not a polygon"),
    ],
)
def test_faulty_geometry_is_refused_with_its_place(tmp_path, files, message):
    with pytest.raises(InputError, match=message):
        barge(tmp_path / "ship", **files)


def test_capacity_of_a_wedge_between_its_rows(tmp_path):
    # What is left of the hold's lower starboard corner: a right triangle with sides of 3 m, point up.
    ship = barge(tmp_path, compartments_csv=f"{HEAD}\nH,hold,60,80,,,2,,hopper\nWS,fuel,60,80,0,,2,,H\n")
    fill = np.linspace(0.01, 0.99, 50)
    stow = ship.compartments.filled_to(np.column_stack([fill, fill]))
    dry = np.sqrt(1 - fill)
    assert_allclose(stow.level_m[:, 1], 3 * (1 - dry), atol=0.003)
    assert_allclose(stow.vcg_m[:, 1], 5 - 2 * (1 - dry**3) / fill, atol=0.005)
    assert_allclose(stow.inertia_m4[:, 1], 20 * (3 * dry) ** 3 / 12, rtol=0.004, atol=0.05)


def test_grain_moments_of_a_rectangular_hold(tmp_path):
    table = barge(tmp_path, compartments_csv=f"{HEAD}\nH,hold,60,80,-5,5,,,\n", openings_csv=None)
    table = table.compartments[0].capacity
    assert np.interp(5, table.level_m, table.grain_moment_m4) == pytest.approx(20 * 10**3 / 12 * np.tan(np.radians(25)))
    # The void of 10 × 0.6 m becomes a triangle in the upper corner.
    void_breadth = np.sqrt(2 * 6 / np.tan(np.radians(15)))
    assert table.grain_moment_m4[-1] == pytest.approx(20 * 6 * (5 - void_breadth / 3))
    assert table.grain_moment_m4[table.level_m > 5].min() == table.grain_moment_m4[-1]
