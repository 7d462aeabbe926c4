import json
import re
import shutil
from dataclasses import fields, replace

import pypdf
import pytest

import loadcomp
from loadcomp import InputError, Result
from loadcomp.rules.assessment import QUICK_RULES, RULES
from loadcomp.survey import certify as certifying
from loadcomp.survey import tolerances
from loadcomp.survey.certify import certify
from loadcomp.survey.change_and_restore import change_and_restore
from tests.box import write_box
from tests.survey.ships import PONTOON, edit, pontoon_in, seal

# 10,250 t evenly spread: 5 m on even keel, KG 6 m, GM 3.1667 m, and no shear or bending.
EVEN = """name = "Even"
[[weights]]
name = "Cargo"
mass_t = 8750
lcg_m = 50
vcg_m = 6.1714286
x_aft_m = 0
x_fwd_m = 100
"""


@pytest.fixture
def expecting(box, tmp_path):
    def certificate(expected, ship=box, condition=EVEN, reading="l5"):
        (tmp_path / "set").mkdir(exist_ok=True)
        (tmp_path / "set" / "even.toml").write_text(f"{condition}\n[expected]\n{expected}\n", encoding="utf-8")
        return certify(ship, tmp_path / "set", reading)

    return certificate


def conclusions(certificate):
    return [value.conclusion for each in certificate.conditions for value in each.values]


def test_sofia_certifies(sofia_folder, run):
    status, out, _ = run("certify", sofia_folder / "ship")
    assert status == 0 and "TESTS PASSED" in out and "Two independent programs" in " ".join(out.split())
    assert "Not covered: four conditions" in out


@pytest.mark.parametrize("by_m", [0.1, -0.1])
@pytest.mark.parametrize("key", ["gm_solid_m", "gm_fluid_m"])
def test_sofia_fails_when_an_expected_gm_is_moved_by_10_cm(sofia_folder, sofia, tmp_path, key, by_m):
    for path in (sofia_folder / "tests").iterdir():
        moved = re.sub(rf"(?<={key} = ).*", lambda gm: str(float(gm[0]) + by_m), path.read_text(encoding="utf-8"))
        (tmp_path / path.name).write_text(moved, encoding="utf-8")
    certificate = certify(sofia, tmp_path)
    assert certificate.verdict == "fail"
    assert [v.quantity for each in certificate.conditions for v in each.values if not v.passed] == [key] * 3


@pytest.mark.parametrize(
    ("expected", "within", "beyond"),
    [
        ("displacement_t = {}", 10455, 10465),  # 2 % of the expected value
        ("lcg_m = {}", 49.51, 49.49),  # 50 cm is more than 1 %
        ("lcg_m = {}", 50.504, 50.506),  # 1 % is more than 50 cm
        ("tcg_m = {}", 0.099, 0.101),  # 0.5 % of the breadth
        ("vcg_m = {}", 6.060, 6.062),
        ("gm_fluid_m = {}", 3.215, 3.219),
        ("draught_fwd_m = {}", 4.951, 4.949),
        ("heel_deg = {}", 0.99, 1.01),
        ("gz_m = [[10, {}]]", 0.615, 0.620),  # 0.5679 m
        ("gz_m = [[-22.5, {}]]", -1.50, -1.51),  # −1.4307 m
        ("shear_kn = [[30, {}]]", 599, 601),  # 5 % of 12,000 kN
        ("bending_knm = [[33.3, {}]]", -9990, -10010),
        ("checks = {{ 'strength.bending' = {} }}", 4.9, 5.1),
        ("checks.imo.gm = {}", 3.215, 3.219),
    ],
)
def test_each_tolerance_of_the_l5_table(expecting, expected, within, beyond):
    assert expecting(expected.format(within)).verdict == "pass"
    assert expecting(expected.format(beyond)).verdict == "fail"


def test_abs_reads_the_length_as_a_cap(expecting):
    expected = "gm_fluid_m = 3.21\nvcg_m = 6.055\ngz_m = [[10, 0.58]]\nlcg_m = 50.45"
    assert conclusions(expecting(expected)) == ["pass"] * 4
    assert conclusions(expecting(expected, reading="abs")) == ["pass", "fail", "fail", "fail"]


def test_areas_and_angles_have_their_own_lines():
    area = tolerances.of_check("imo.area-0-30", "m·rad")
    assert [area.allowed(base, "l5") for base in (0.01, 0.2)] == pytest.approx([0.0012, 0.01])
    assert tolerances.FIGURES["flooding_angle_deg"].tolerance.allowed(50, "abs") == 2


def test_every_figure_of_a_result_can_be_expected():
    assert set(tolerances.FIGURES) == {each.name for each in fields(Result) if each.type in (float, float | None)}


def test_a_load_is_held_to_the_limit_in_force(expecting):
    assert expecting("shear_kn = [[30, 790]]", condition='limits = "harbour"\n' + EVEN).verdict == "pass"


@pytest.mark.parametrize(
    "expected",
    [
        "gz_m = [[10, 0.568]]",
        "flooding_angle_deg = 50",
        "shear_kn = [[30, 0]]",
        "torsion_knm = [[30, 0]]",
        "checks = { 'imo.area-0-30' = 0.5 }",
        "checks = { 'grain.heel' = 0 }",
    ],
)
def test_a_value_that_cannot_be_computed_fails(expecting, make_box, expected):
    ship = make_box(without=("cross_curves", "flooding_angles", "bonjean"))
    quantity = expected.split("'")[1] if "'" in expected else expected.split()[0]
    explained = f"explained = [{{ quantity = '{quantity}', tolerance = 1e6, reason = 'No excuse' }}]"
    certificate = expecting(f"{expected}\n{explained}", ship)
    assert (certificate.verdict, conclusions(certificate)) == ("fail", ["not-computed"])


def test_a_point_off_the_hull_or_a_trim_off_the_tables_is_not_computed(expecting):
    assert conclusions(expecting("shear_kn = [[130, 0]]\ngz_m = [[500, 0]]")) == ["not-computed"] * 2
    trimmed = EVEN.replace("lcg_m = 50", "lcg_m = 45")
    assert conclusions(expecting("displacement_t = 10250\ndraught_mid_m = 5", condition=trimmed)) == [
        "pass",
        "not-computed",
    ]


def test_a_limit_exceeded_at_a_trim_off_the_tables_is_not_computed_either(expecting):
    crowded = EVEN.replace("lcg_m = 50", "lcg_m = 40").replace("x_aft_m = 0", "x_aft_m = 35").replace("= 100", "= 45")
    result = expecting("lcg_m = 41.46", condition=crowded).conditions[0].result
    bending = next(check for check in result.checks if check.id == "strength.bending")
    assert result.extrapolated and bending.status == "fail"
    same = expecting(f"checks.strength.bending = {bending.value}", condition=crowded)
    assert conclusions(same) == ["not-computed"]


def test_an_explanation_widens_one_point_only_and_only_so_far(expecting):
    explained = "explained = [{ quantity = 'shear_kn', x_m = 30, tolerance_percent = 7, reason = 'Coarse strips' }]"
    assert conclusions(expecting(f"shear_kn = [[30, 830], [40, 830]]\n{explained}")) == ["explained", "fail"]
    assert conclusions(expecting(f"shear_kn = [[30, 850]]\n{explained}")) == ["fail"]


@pytest.mark.parametrize(
    ("expected", "message"),
    [
        ("gm_fuid_m = 3.1", "Did you mean gm_fluid_m"),
        ("gm_m = 3.1", "gm_fluid_m or gm_solid_m"),
        ("KG_m = 6", "vcg_m or vcg_fluid_m"),
        ("source = 'Booklet'", "tests nothing"),
        ("gm_fluid_m = '3.1'", "not a number"),
        ("gm_fluid_m = nan", "not a number"),
        ("gm_fluid_m = true", "not a number"),
        ("gz_m = [10, 0.5]", "give pairs"),
        ("gz_m = [[10, 'a']]", "not a number"),
        ("checks = 5", "checks"),
        ("checks = { 'imo.gm' = 'pass' }", "not a number"),
        ("trim_m = 0\nexplained = [{ quantity = 'trim', tolerance = 1, reason = 'x' }]", "fits no expected value"),
        ("trim_m = 0\nexplained = [{ quantity = 'trim_m', tolerance = 1, reason = ' ' }]", "reason is empty"),
        ("trim_m = 0\nexplained = [{ quantity = 'trim_m', reason = 'x' }]", "give either"),
        ("trim_m = 0\nexplained = [{ quantity = 'trim_m', tolerence = 1, reason = 'x' }]", "Did you mean tolerance"),
    ],
)
def test_what_would_test_nothing_is_refused(expecting, expected, message):
    with pytest.raises(InputError, match=rf"even\.toml.*{message}"):
        expecting(expected)


def test_expected_values_are_in_the_booklets_axes(tmp_path, expecting):
    folder = pontoon_in(tmp_path / "pontoon")
    (folder / "seal.json").unlink()
    conventions = '[conventions]\ny_positive = "port"\ntrim_positive = "head"\n[lightship]'
    edit(folder / "ship.toml", "[lightship]", conventions)
    # 410 t at 1 m forward of B, over an MCT of 13.667 t·m/cm, is 0.30 m by the head.
    condition = "[[weights]]\nname = 'Crane'\nmass_t = 410\nlcg_m = 21\ntcg_m = 0.5\nvcg_m = 1"
    ship = loadcomp.load_ship(folder)
    assert conclusions(expecting("tcg_m = 0.25\ntrim_m = 0.3", ship, condition)) == ["pass", "pass"]
    assert conclusions(expecting("tcg_m = -0.25\ntrim_m = -0.3", ship, condition)) == ["fail", "fail"]


def test_no_test_conditions_is_not_a_pass(tmp_path, run):
    folder = write_box(tmp_path / "box")
    status, out, _ = run("certify", folder)
    assert status == 1 and "no test conditions" in out
    assert run("certify", folder, tmp_path).status == 1
    assert run("certify", folder, tmp_path / "nowhere").status == 2


def test_gaps_in_the_set_are_warnings(expecting):
    certificate = expecting("displacement_t = 10250")
    assert certificate.verdict == "pass" and not any(each.met for each in certificate.coverage)
    assert any("Never loaded: H1, H2" in warning for warning in certificate.warnings)


def test_a_set_that_compares_no_stability_or_no_strength_says_so(expecting, make_box):
    def lacking(expected, **options):
        return [each for each in expecting(expected, **options).warnings if each.startswith("Not tested")]

    assert "a draught, GM, GZ, shear or bending." in lacking("lightship_t = 1500")[0]
    stability = "draught_mid_m = 5\ngm_fluid_m = 3.167\ngz_m = [[10, 0.568]]\n"
    assert "expects bending." in lacking(f"{stability}shear_kn = [[30, 0]]")[0]
    assert not lacking(f"{stability}shear_kn = [[30, 0]]\nchecks.strength.bending = 0")
    assert not lacking("draught_mid_m = 5\ngm_solid_m = 3.167", ship=make_box(without=("cross_curves", "bonjean")))


def test_change_and_restore_moves_the_displacement_by_a_tenth_or_more(expecting):
    emptied, loaded = certify(loadcomp.load_ship(PONTOON)), expecting("displacement_t = 10250")
    for test, share in ((emptied.change_and_restore, 0.88), (loaded.change_and_restore, 1.12)):
        assert test.passed and test.restored == test.before
        assert test.changed.draught_mid_m == pytest.approx(share * test.before.draught_mid_m)


@pytest.mark.parametrize("fault", ["stale", "drifting"])
def test_change_and_restore_catches_a_faulty_program(fault):
    sound = certify(loadcomp.load_ship(PONTOON))
    first = sound.conditions[0].result
    faulty = {"stale": lambda _: first, "drifting": lambda each: replace(loadcomp.check(sound.ship, each), trim_m=1e-9)}
    assert replace(sound, change_and_restore=change_and_restore([first], faulty[fault])).verdict == "fail"


def test_damage_cases_are_run_when_a_value_of_them_is_expected(expecting, monkeypatch):
    used, assess = [], certifying.assess
    monkeypatch.setattr(certifying, "assess", lambda *given: used.append(given[2]) or assess(*given))
    expecting("trim_m = 0")
    assert set(used) == {QUICK_RULES}
    used.clear()
    expecting("checks = { 'damage.heel' = 3 }")
    assert set(used) == {RULES}


def test_other_test_conditions_than_the_sealed_are_said_to_be_so(tmp_path, run):
    other = shutil.copytree(PONTOON / "tests", tmp_path / "other")
    assert json.loads(run("certify", PONTOON, other, "--json").out)["tests_sealed"]
    edit(other / "half-full.toml", "1.583", "1.584")
    assert "not the test conditions that were sealed" in run("certify", PONTOON, other).out


def test_sealed_test_conditions_that_are_gone_are_named(tmp_path, run):
    shutil.rmtree(pontoon_in(tmp_path / "pontoon") / "tests")
    status, _, err = run("certify", tmp_path / "pontoon")
    assert status == 2 and "half-full.toml: this file is missing" in err


def test_what_changed_since_she_was_loaded_is_not_certified_under_her_seal(tmp_path):
    folder = pontoon_in(tmp_path / "pontoon")
    ship = loadcomp.load_ship(folder)  # as on a screen that stays open
    edit(folder / "tests" / "half-full.toml", "1.583", "1.584")
    with pytest.raises(InputError, match=r"half-full\.toml: this file was altered"):
        certify(ship)
    edit(folder / "ship.toml", "410.0", "411.0")
    seal(folder)
    with pytest.raises(InputError, match="changed since she was opened"):
        certify(ship)


def test_each_run_is_kept(tmp_path, run):
    assert "No test" in run("certify", PONTOON, "--history").out
    other = shutil.copytree(PONTOON / "tests", tmp_path / "other")
    edit(other / "half-full.toml", "1.583", "1.683")
    assert [run("certify", PONTOON, *more).status for more in ([], [other])] == [0, 1]
    first, second = json.loads(run("certify", PONTOON, "--history", "--json").out)
    assert (first["verdict"], second["verdict"]) == ("pass", "fail")
    assert second["conditions"][0]["values"][-1]["deviation"] == pytest.approx(-0.1, abs=0.001)
    assert "TESTS FAILED" in run("certify", PONTOON, "--history").out
    assert run("log", "verify").status == 0


def test_a_run_that_cannot_be_kept_says_so(tmp_path, run, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("LOADCOMP_HOME", str(tmp_path / "file" / "home"))
    status, out, err = run("certify", PONTOON, "--json")
    assert (status, json.loads(out)["recorded"]) == (0, False) and "not recorded" in err


def test_the_report_to_sign(tmp_path, run):
    folder = pontoon_in(tmp_path / "pontoon")
    (folder / "seal.json").unlink()
    edit(
        folder / "tests" / "half-full.toml", '"closed forms"', '"#panic() [bold]"\nheel_deg = 3\nflooding_angle_deg = 4'
    )
    assert run("certify", folder, "--pdf", tmp_path / "report.pdf").status == 1
    pages = [page.extract_text() for page in pypdf.PdfReader(tmp_path / "report.pdf").pages]
    assert all("UNAPPROVED DATA" in page and "TESTS FAILED" in page for page in pages)
    assert all(words in "".join(pages) for words in ("#panic() [bold]", "Surveyor", "NO VALUE", "Change and restore"))
