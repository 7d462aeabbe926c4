import json
import shutil
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

import loadcomp
from loadcomp import InputError
from loadcomp.files.reading.table import read_table
from loadcomp.files.ship.template import write_template
from loadcomp.floating.choice import buoyancy_for
from loadcomp.geometry.levels import cut_at_volume
from loadcomp.geometry.solid import Solid, level_axes
from loadcomp.operations.building.booklet import build, notes
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.gauging import loads_of
from tests.box import write_box
from tests.geometry.barge import COMPARTMENTS, barge, laden, write_barge
from tests.geometry.hulls import BOX, binary_stl

OWN_AXES = """[conventions]
origin = "amidships"
x_positive = "aft"
y_positive = "port"
trim_positive = "head"
draughts = "extreme"
keel_thickness_m = 0.02"""
# In those axes: a raked stern, a pointed bow with flare, and a keel below the baseline.
SHAPED = [(52, 4, 7), (52, 10, 9), (35, 0, 9), (35, 10, 10), (-30, -0.3, 9), (-30, 10, 10), (-50, 0, 0), (-50, 10, 3)]


def run(*arguments):
    command = [sys.executable, "-c", "from loadcomp.cli import main; main()", "ship", "build", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


@pytest.fixture(scope="module")
def built_box(tmp_path_factory):
    folder = write_barge(tmp_path_factory.mktemp("box"))
    return folder, run(folder, "--json")


def test_the_command_lists_what_it_wrote(built_box):
    folder, done = built_box
    assert (done.returncode, done.stderr) == (0, "")
    rows = {each["file"]: each["rows"] for each in json.loads(done.stdout)["files"]}
    assert set(rows) == {
        *(f"{name}.csv" for name in ("hydrostatics", "cross_curves", "bonjean", "windage")),
        *(f"{name}_angles.csv" for name in ("flooding", "deck_edge")),
        *(f"capacities/{name}.csv" for name in ("C", "H", "WS")),
    }
    for file, count in rows.items():
        assert len((folder / file).read_text(encoding="utf-8").splitlines()) == count + 1


def test_the_box_tables_hold_its_closed_forms_over_the_whole_range(built_box):
    table = read_table(
        built_box[0] / "hydrostatics.csv",
        ["trim_m", "draught_m", "displacement_t", "lcb_m"],
        ["vcb_m", "lcf_m", "kmt_m", "tpc_t_cm", "mct_tm_cm"],
    )
    trim, draught = table.numbers("trim_m"), table.numbers("draught_m")
    assert (trim.min(), trim.max()) == (-2, 4)
    assert draught.min() < 1 < 7 * (1 + 1 / 48) * 1.025 < draught.max()
    wall_sided = draught > np.abs(trim) / 2
    assert_allclose(table.numbers("displacement_t")[wall_sided], 2050 * draught[wall_sided], atol=0.2)
    assert_allclose(table.numbers("lcb_m")[wall_sided], (50 - 100 * trim / (12 * draught))[wall_sided], atol=0.002)


def test_tables_are_never_replaced_unasked(built_box):
    folder = built_box[0]
    before = (folder / "bonjean.csv").stat().st_mtime_ns
    refused = run(folder)
    assert refused.returncode == 2
    assert "capacities/, flooding_angles.csv" in refused.stderr and "--force" in refused.stderr
    assert (folder / "bonjean.csv").stat().st_mtime_ns == before


def test_a_table_under_another_of_its_names_is_not_doubled(built_box, tmp_path):
    folder = shutil.copytree(built_box[0], tmp_path / "ship")
    (folder / "cross_curves.csv").rename(folder / "Cross curves.csv")
    with pytest.raises(InputError, match=r"Cross curves\.csv: the new cross_curves\.csv would hold the same"):
        build(loadcomp.load_ship(folder), folder, force=True)


def test_blank_tables_of_a_new_folder_give_way(tmp_path):
    write_template(tmp_path / "new")
    written = build(barge(tmp_path / "ship"), tmp_path / "new", track=lambda steps: steps[2:3])
    assert list(written) == ["bonjean.csv"]


def test_force_builds_from_the_geometry_and_not_from_the_old_tables(built_box, tmp_path):
    folder = shutil.copytree(built_box[0], tmp_path / "ship")
    (folder / "compartments.csv").write_text(COMPARTMENTS.replace("-6,6", "-3,3"), encoding="utf-8")
    build(loadcomp.load_ship(folder), folder, force=True)
    assert loadcomp.load_ship(folder).compartments[0].volume_m3 == pytest.approx(480)


def test_a_check_from_tables_makes_no_mesh(built_box):
    script = (
        "import sys, loadcomp\n"
        "ship = loadcomp.load_ship(sys.argv[1])\n"
        "slack = loadcomp.Condition(name='Slack', compartments={'C': loadcomp.Content(fill_percent=50)})\n"
        "assert loadcomp.check(ship, slack).to_dict()['flooding_angle_deg'] > 0\n"
        "assert 'hull' not in vars(ship.geometry) and 'manifold3d' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script, built_box[0]], check=True)


def test_tables_in_the_ships_own_axes_agree_with_her_geometry(tmp_path):
    """Within a fifth of the tolerances of IACS UR L5."""
    folder = write_barge(
        tmp_path,
        'criteria = ["imo-general", "imo-weather"]\n' + OWN_AXES,
        lcg_m=0,
        offsets_csv="x_m,z_m,half_breadth_m\n" + "".join(f"{x},{z},{y}\n" for x, z, y in SHAPED),
        compartments_csv="id,kind,x_aft_m,x_fwd_m,y_min_m,z_max_m\nF,ballast,-30,-45,0,6\n",
        lightship_csv="x_aft_m,x_fwd_m,mass_t\n50,-50,2050\n",
        openings_csv="name,x_m,y_m,z_m\nVent P,10,8,11\nVent S,10,-8,11\n",
        profile_csv=None,
    )
    from_geometry = loadcomp.load_ship(folder)
    build(from_geometry, folder)
    loadings = [(2.3, 47.0), (3.1, 48.5), (4.4, 43.5), (5.2, 45.0)]
    conditions = [laden(draught, lcg_m=lcg, F={"fill_percent": 100}) for draught, lcg in loadings]
    conditions = [each.model_copy(update={"axes": "standard"}) for each in conditions]
    exact, read = (
        Calculation(ship, loads_of(ship, conditions)) for ship in (from_geometry, loadcomp.load_ship(folder))
    )

    assert read.ship.booklet.hydrostatics is not None
    assert -2 < exact.upright.trim_m.min() < -0.5 < 0.5 < exact.upright.trim_m.max() < 4
    for x_m in (0.0, 100.0):
        assert_allclose(read.draught_m(x_m), exact.draught_m(x_m), atol=0.01)
    assert_allclose(read.gm_fluid_m, exact.gm_fluid_m, atol=0.01)
    assert_allclose(read.curves.gz_m, exact.curves.gz_m, atol=0.01)
    assert_allclose(read.flooding_deg, exact.flooding_deg, atol=0.4)
    assert_allclose(read.deck_edge_deg, exact.deck_edge_deg, atol=0.4)
    level = exact.upright._replace(trim_m=np.zeros(len(conditions)))  # a windage table is for even keel
    assert_allclose(*(buoyancy_for(calc.ship, "windage").profile(level) for calc in (read, exact)), rtol=0.004)
    sections = read.girder.sections.area_m2, exact.girder.sections.area_m2
    assert_allclose(*sections, atol=0.004 * sections[1].max())


@pytest.mark.parametrize("name", ["tanker", "container-feeder"])
def test_written_capacities_hold_between_their_rows(name, tmp_path):
    unsealed = shutil.ignore_patterns("seal.json")
    ship = loadcomp.load_ship(shutil.copytree(loadcomp.load_ship(name).folder, tmp_path / name, ignore=unsealed))
    build(ship, ship.folder, True, lambda steps: [step for step in steps if step.file.startswith("capacities/")])
    compartments = loadcomp.load_ship(ship.folder).compartments
    tanks = np.flatnonzero(compartments.volume_m3)
    spaces = Solid.of(*(ship.geometry.space(compartments.ids[i]) for i in tanks))
    assert_allclose(compartments.volume_m3[tanks], spaces.volume_m3, rtol=1e-4)

    fill = np.random.default_rng(0).uniform(0.02, 0.98, (40, len(compartments)))
    read = compartments.filled_to(fill)
    exact = cut_at_volume(spaces, level_axes(np.zeros(len(fill))), fill[:, tanks] * spaces.volume_m3)
    for column, centre_m, metres in zip(("lcg_m", "tcg_m", "vcg_m"), exact.centre_m, (0.1, 0.01, 0.01), strict=True):
        assert_allclose(getattr(read, column)[:, tanks], centre_m, atol=metres, err_msg=column)
    error = np.abs(read.inertia_m4[:, tanks] - exact.inertia_m4[1]) / compartments.max_inertia_m4[tanks]
    assert error.max() < 0.004


def test_hold_mass_curves_need_no_hull(tmp_path):
    notation = {"notation": "BC-B", "scantling_draught_m": 6.0, "heavy_ballast_draught_m": 4.0}
    holds = {f"H{number}": {"homogeneous_t": 2000.0, "height_m": 9.0} for number in range(1, 6)}
    folder = write_box(tmp_path, particulars={"bulk_carrier": notation, "holds": holds})
    assert list(build(loadcomp.load_ship(folder), folder)) == ["hold_mass.csv"]
    curves = loadcomp.load_ship(folder).mass_curves
    at_sea = next(curve for curve in curves if (curve.name, curve.limits) == ("H3", "sea"))
    # At the scantling draught it holds M_Full, 20 × 20 × 9 m at 1 t/m³. It may be empty at 83 % of that draught.
    least_t, most_t = at_sea.at(np.array([6.0]))
    assert most_t.item() == 3600
    assert 0 <= least_t.item() - 1.025 * 400 * 0.17 * 6 < 1  # rounded up to the tonne


def test_a_lopsided_hull_gets_no_tables_at_all(tmp_path):
    shifted = BOX.triangles_m + np.array([0, 0.3, 0])
    ship = barge(tmp_path / "ship", hull="hull.stl", hull_stl=binary_stl(shifted))
    with pytest.raises(InputError, match="not symmetric"):
        build(ship, tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_folder_that_cannot_be_written_is_named(tmp_path):
    (tmp_path / "taken").touch()
    with pytest.raises(InputError, match=r"taken.*cannot write"):
        build(barge(tmp_path / "ship", openings_csv=None), tmp_path / "taken")


def test_compartments_that_share_space_are_named(tmp_path):
    assert not any("share" in note for note in notes(barge(tmp_path)))
    forgotten = barge(tmp_path, compartments_csv=COMPARTMENTS.replace(",,,,H", ",,,,"))
    assert "H and WS share 1,510.0 m³" in notes(forgotten)[0]
