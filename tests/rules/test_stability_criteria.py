import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar

from loadcomp import Condition, Content, InputError, check, gz_curve
from loadcomp.stability.weather import roll_to_windward, steady_wind_lever_m
from tests import box as exact
from tests.conditions import afloat, by_id, weight

ANGLES = "draught_m,angle_deg"
ICING = {
    "deck_area_m2": 2000,
    "deck_lcg_m": 50,
    "deck_vcg_m": 10,
    "side_area_m2": 800,
    "side_lcg_m": 50,
    "side_vcg_m": 6,
}


def exact_curve(draught_m, kg_m, tcg_m=0.0):
    """Independent of the package: the heeled rectangle, sampled finely."""
    heels_deg = np.linspace(0, 90, 1801)
    gz_m = exact.gz_m(draught_m, kg_m, heels_deg)
    return lambda heel: np.sign(heel) * np.interp(abs(heel), heels_deg, gz_m) - tcg_m * np.cos(np.radians(heel))


def area_m_rad(curve, from_deg, to_deg):
    return np.radians(quad(curve, from_deg, to_deg, limit=200, epsabs=1e-5, epsrel=1e-5)[0])


@pytest.mark.parametrize("tcg_m", [0, 0.3, -0.3])
def test_general_criteria_on_the_worse_side(box, tcg_m):
    checks, gz_m = by_id(check(box, afloat(5, 7, tcg_m))), exact_curve(5, 7, abs(tcg_m))
    peak = minimize_scalar(lambda heel: -gz_m(heel), bounds=(20, 60))
    for check_id, ends in (("0-30", (0, 30)), ("0-40", (0, 40)), ("30-40", (30, 40))):
        assert checks[f"imo.area-{check_id}"].value == approx(area_m_rad(gz_m, *ends), abs=2e-4)
    assert checks["imo.gz-30-plus"].value == approx(-peak.fun, abs=1e-3)
    assert checks["imo.area-0-30"].where == {0: "", 0.3: "to starboard", -0.3: "to port"}[tcg_m]
    assert checks["imo.angle-of-max-gz"].value == approx(peak.x, abs=1)


def test_the_curve_ends_at_the_flooding_angle(make_box):
    angles, gz_m = [ANGLES, (1, 32.1), (9, 32.1)], exact_curve(5, 6)
    checks = by_id(check(make_box(flooding_angles=angles), afloat()))
    assert checks["imo.area-30-40"].value == approx(area_m_rad(gz_m, 30, 32.1), abs=2e-4)
    assert (checks["imo.gz-30-plus"].value, checks["imo.angle-of-max-gz"].value) == approx((gz_m(32.1), 32.1), abs=2e-3)
    beyond = by_id(check(make_box(flooding_angles=angles, particulars={"gz_past_flooding": True}), afloat()))
    assert beyond["imo.angle-of-max-gz"].value > 35
    assert beyond["imo.area-30-40"].value == checks["imo.area-30-40"].value


def test_flooding_before_30_degrees_fails(make_box):
    checks = by_id(check(make_box(flooding_angles=[ANGLES, (1, 22), (9, 22)]), afloat()))
    assert [checks[f"imo.{each}"].status for each in ("area-30-40", "gz-30-plus", "angle-of-max-gz")] == ["fail"] * 3


def test_no_flooding_angles_is_a_note(make_box):
    result = check(make_box(without=["flooding_angles"]), afloat())
    assert (result.verdict, result.flooding_angle_deg) == ("pass", None)
    assert any("run to 40°" in note for note in result.notes)


def test_cross_curves_that_end_early_leave_the_areas_unchecked(make_box):
    header, *rows = exact.tables()["cross_curves"]
    checks = by_id(check(make_box(cross_curves=[header, *(row for row in rows if row[2] <= 35)]), afloat()))
    assert (checks["imo.area-0-30"].status, checks["imo.area-0-40"].status) == ("pass", "not-checked")


def test_the_roll_of_a_worked_example():
    one = [np.array([value]) for value in (285, 16.5, 0.858 * 285 * 45 * 16.5, 13.29, 18.592 - 13.29)]
    roll = roll_to_windward(one[0], 45, *one[1:], keel_area_m2=0, sharp_bilge=False)
    assert np.ravel(roll) == approx([20.33, 12.24, 0.9445, 1, 1, 0.6133, 0.06355], rel=1e-3)
    assert steady_wind_lever_m(504, 2380, 12.5, 182_829.1) == approx(0.008360, abs=1e-6)


@pytest.mark.parametrize(("height_m", "status"), [(10, "pass"), (32, "fail")])
def test_weather_criterion_with_deck_cargo(box, height_m, status):
    # Two stows side by side, so the wind sees them once.
    stow = weight(1e-6, 10, 90, vcg_m=11, z_bottom_m=10, z_top_m=10 + height_m)
    checks, gz_m = by_id(check(box, afloat(5, 8.6, also=[stow, stow]))), exact_curve(5, 8.6)
    # The arm runs from half the draught, the centre of the underwater profile.
    steady_m = 504 * (500 * 5 + 80 * height_m * (7.5 + height_m / 2)) / (9810 * 10_250)
    period_s = 2 * (0.373 + 0.023 * 4 - 0.043) * 20 / np.sqrt(55 / 6 - 8.6)
    roll_deg = 109 * 0.7 * 0.8 * np.sqrt((0.73 + 0.6 * 3.6 / 5) * 0.035)
    assert period_s > 20

    def above_gust_m(heel):
        return gz_m(heel) - 1.5 * steady_m

    steady_deg, gust_deg = brentq(lambda h: gz_m(h) - steady_m, 0, 32), brentq(above_gust_m, 0, 32)
    last_deg = min(brentq(above_gust_m, 32, 80), exact.immersion_deg(np.array(5.0), 6, 12), 50)
    ratio = area_m_rad(above_gust_m, gust_deg, last_deg) / -area_m_rad(above_gust_m, steady_deg - roll_deg, gust_deg)
    assert (checks["weather.steady-heel"].value, checks["weather.steady-heel"].status) == (
        approx(steady_deg, abs=0.02),
        status,
    )
    assert (checks["weather.area-ratio"].value, checks["weather.area-ratio"].status) == (
        approx(ratio, rel=0.01),
        status,
    )


def test_steady_heel_is_held_to_80_percent_of_the_deck_edge_and_the_formulas_range_is_noted(box):
    result = check(box, afloat(6.5, 4))
    assert by_id(result)["weather.steady-heel"].limit == approx(0.8 * np.degrees(np.arctan(0.35)), abs=1e-3)
    assert any("KG/d − 1 is -0.38" in note for note in result.notes)


def test_the_wide_ship_alternative(make_box):
    light = afloat(1.5, 9)
    peak = minimize_scalar(lambda heel: -exact_curve(1.5, 9)(heel), bounds=(5, 40))
    assert 15 < peak.x < 25
    for depth_m, criteria, verdict in (
        (8, ["imo-general"], "fail"),
        (10, ["imo-wide-ship"], "fail"),
        (8, ["imo-wide-ship"], "pass"),
    ):
        result = check(make_box(particulars={"depth_m": depth_m, "criteria": criteria}), light)
        assert result.verdict == verdict
    area = by_id(result)["imo.area-to-max-gz"]
    assert (area.value, area.limit) == approx(
        (area_m_rad(exact_curve(1.5, 9), 0, peak.x), 0.085 - peak.x / 1000), rel=0.02
    )


@pytest.mark.parametrize(("kg_m", "status"), [(6.9, "pass"), (7.3, "fail")])
def test_limiting_curves(make_box, kg_m, status):
    ship = make_box(min_gm=["draught_m,gm_m", (4, 3), (6, 1)], max_kg=["draught_m,kg_m", (4, 8), (6, 6)])
    checks = by_id(check(ship, afloat(5, kg_m)))
    assert [(checks[f"limit-curve.{each}"].limit, checks[f"limit-curve.{each}"].status) for each in ("gm", "kg")] == [
        (approx(2), status),
        (approx(7), status),
    ]
    assert by_id(check(ship, afloat(3, kg_m)))["limit-curve.kg"].status == "not-checked"


class TestGrain:
    """A hold's moment with a 25° shift that reaches neither deck nor floor is l b³ tan 25° / 12."""

    MOMENT_M4 = 20 * 20**3 * np.tan(np.radians(25)) / 12

    def ship(self, make_box, **particulars):
        rows = [(h, 400 * h, 50, 0, 1 + h / 2, moment) for h, moment in ((1, 900), (4.5, self.MOMENT_M4), (9, 1000))]
        table = ["level_m,volume_m3,lcg_m,tcg_m,vcg_m,grain_moment_m4", *rows]
        return make_box(particulars=particulars, **{"capacities/H3": table})

    def loaded(self, ship, percent=50, state="partly-filled", vcg_m=5.0):
        grain = Content(fill_percent=percent, stowage_factor_m3_t=1.25, grain=state)
        rest = weight(8750 - 28.8 * percent, vcg_m=vcg_m)
        return check(ship, Condition(compartments={"H3": grain}, weights=[rest]))

    @pytest.mark.parametrize(("vcg_m", "status"), [(5, "pass"), (9, "fail")])
    def test_heel_and_residual_area(self, make_box, vcg_m, status):
        result = self.loaded(self.ship(make_box), vcg_m=vcg_m)
        checks, gz_m, lambda_0 = by_id(result), exact_curve(5, result.vcg_m), 1.12 * self.MOMENT_M4 / 1.25 / 10_250

        def residual_m(heel):
            return gz_m(heel) - lambda_0 * (1 - heel / 200)

        heel_deg, peak = brentq(residual_m, 0, 30), minimize_scalar(lambda h: -residual_m(h), bounds=(20, 60))
        assert checks["grain.heel"].value == approx(heel_deg, abs=0.01)
        assert checks["grain.residual-area"].value == approx(
            area_m_rad(residual_m, heel_deg, min(peak.x, 40)), rel=0.01
        )
        assert (checks["grain.heel"].status, checks["grain.moment"].status) == (status, status)
        assert checks["grain.moment"].limit == approx(10_250 * gz_m(12) / 0.94, rel=1e-3)

    def test_the_permissible_moment_where_the_area_governs(self, make_box):
        angles = {"flooding_angles": [ANGLES, (1, 17), (9, 17)]}
        ship = make_box(
            **angles,
            **{"capacities/H3": ["level_m,volume_m3,lcg_m,tcg_m,vcg_m,grain_moment_m4", (9, 3600, 50, 0, 5.5, 100)]},
        )
        result = self.loaded(ship, 100, "filled-trimmed")
        gz_m = exact_curve(5, result.vcg_m)

        def spare_m_rad(lambda_0):
            residual_m = lambda heel: gz_m(heel) - lambda_0 * (1 - heel / 200)  # noqa: E731
            return area_m_rad(residual_m, brentq(residual_m, 0, 17), 17) - 0.075

        assert by_id(result)["grain.moment"].limit == approx(10_250 * brentq(spare_m_rad, 0.01, 0.9), rel=2e-3)

    @pytest.mark.parametrize(
        ("particulars", "percent", "state", "moment_m4", "vcg_m"),
        [
            ({"grain": {"factor_included": True}}, 50, "partly-filled", MOMENT_M4, 3.25),
            ({}, 99, "filled-trimmed", 1000, 5.5),
            ({"grain": {"voids_credited": True}}, 99, "filled-trimmed", 1060, 5.455),
            (
                {"holds": {"H3": {"untrimmed_volume_m3": 3400, "untrimmed_grain_moment_m4": 2500}}},
                94,
                "filled-untrimmed",
                2500,
                5.5,
            ),
            ({}, 50, "filled-trimmed", 1.12 * MOMENT_M4, 3.25),
        ],
    )
    def test_factors_and_centres(self, make_box, particulars, percent, state, moment_m4, vcg_m):
        result = self.loaded(self.ship(make_box, **particulars), percent, state)
        assert by_id(result)["grain.moment"].value == approx(moment_m4 / 1.25)
        assert result.detail.stowed[2].vcg_m == approx(vcg_m)

    def test_a_state_that_the_ship_has_no_moment_for_is_not_checked(self, make_box):
        result = self.loaded(self.ship(make_box), 100, "filled-untrimmed")
        assert (by_id(result)["grain.heel"].status, "H3" in by_id(result)["grain.heel"].reason) == ("not-checked", True)

    def test_a_hold_at_exactly_98_percent_is_filled(self, make_box):
        ship = self.ship(make_box)
        for stowage_m3_t in np.arange(120, 140) / 100:
            grain = {"H3": Content(fill_percent=98, stowage_factor_m3_t=float(stowage_m3_t), grain="filled-trimmed")}
            assert by_id(check(ship, afloat(3, compartments=grain)))["grain.moment"].value == approx(
                1000 / stowage_m3_t
            )

    def test_where_no_moment_is_allowed_the_share_used_stays_a_plain_figure(self, make_box):
        moment = by_id(self.loaded(self.ship(make_box), vcg_m=11))["grain.moment"]
        assert (moment.limit, moment.used_percent, moment.status) == (0, approx(200), "fail")

    @pytest.mark.parametrize(("lcg_m", "status"), [(50, "pass"), (46.5, "not-checked")])
    def test_deck_edge_angles_hold_near_their_own_trim_only(self, make_box, lcg_m, status):
        ship = make_box(
            particulars={"criteria": ["imo-general"]},
            deck_edge_angles=[f"trim_m,{ANGLES}", (0, 1, 30), (0, 9, 30)],
            **{"capacities/H3": ["level_m,volume_m3,lcg_m,tcg_m,vcg_m,grain_moment_m4", (9, 3600, 50, 0, 5.5, 100)]},
        )
        grain = {"H3": Content(fill_percent=100, stowage_factor_m3_t=3.6, grain="filled-trimmed")}
        result = check(ship, afloat(4.5, lcg_m=lcg_m, compartments=grain))
        assert (by_id(result)["grain.heel"].status, result.extrapolated) == (status, False)

    @pytest.mark.parametrize(("cargo", "warns"), [("Wheat", True), ("Rapeseed", True), ("Iron ore", False)])
    def test_grain_without_a_state_is_a_warning(self, box, cargo, warns):
        stowed = {"H3": Content(mass_t=500, stowage_factor_m3_t=1.3, cargo=cargo)}
        assert any("sounds like grain" in each for each in check(box, afloat(compartments=stowed)).warnings) == warns

    def test_her_table_of_permissible_moments_governs(self, make_box):
        table = [
            "displacement_t,kg_m,moment_tm",
            *((d, kg, d / 10 - 100 * kg) for d in (9000, 11_000) for kg in (4, 6)),
        ]
        capacity = ["level_m,volume_m3,lcg_m,tcg_m,vcg_m,grain_moment_m4", (9, 3600, 50, 0, 5.5, 1000)]
        result = self.loaded(make_box(max_grain_moment=table, **{"capacities/H3": capacity}), 100, "filled-trimmed")
        moment = by_id(result)["grain.moment"]
        assert (moment.limit, moment.status) == (approx(1025 - 100 * result.vcg_m), "fail")


class TestTanker:
    def ship(self, make_box, **tables):
        return make_box(particulars={"criteria": ["imo-general", "tanker-in-port"]}, **tables)

    @pytest.mark.parametrize(("kg_m", "verdict"), [(7.6, "pass"), (8.12, "fail")])
    def test_in_port_gm_and_range_stand_in_for_the_general_criteria(self, make_box, kg_m, verdict):
        ship = self.ship(make_box, without=["flooding_angles"])
        result = check(ship, afloat(8, kg_m, limits="harbour"))
        checks = by_id(result)
        assert checks["tanker.range"].value == approx(brentq(exact_curve(8, kg_m), 13, 60), abs=0.05)
        assert (checks["tanker.gm"].status, checks["tanker.range"].status) == (verdict, verdict)
        assert "imo.area-0-30" not in checks
        assert by_id(check(ship, afloat(8, kg_m)))["imo.angle-of-max-gz"].status == "fail"

    def test_a_ship_on_the_brink_of_capsizing_has_no_range(self, make_box):
        """With this TCG the curve only just rises above zero: the lever is TCG cos φ, so the brink is GZ / cos φ."""
        ship, heels_deg = self.ship(make_box, without=["flooding_angles"]), np.arange(10, 40, 0.25)
        brink_m = (gz_curve(ship, afloat(8, 7), heels_deg) / np.cos(np.radians(heels_deg))).max()
        found = by_id(check(ship, afloat(8, 7, brink_m - 1e-5, limits="harbour")))["tanker.range"]
        assert (found.value, found.status) == (approx(0, abs=0.5), "fail")

    def test_during_a_transfer_every_tank_carries_its_greatest_free_surface(self, make_box):
        ship, all_slack_m = self.ship(make_box), 10 * 1.025 * 20 * 10**3 / 12 / 10_250
        resting, working = (check(ship, afloat(5, 7.4, limits="harbour", liquid_transfer=on)) for on in (False, True))
        assert resting.gm_fluid_m - working.gm_fluid_m == approx(all_slack_m)
        assert (resting.verdict, working.verdict) == ("pass", "fail")
        assert "GM would be 0.10 m" in resting.warnings[0]


class TestTimberAndIce:
    def timber(self, kg_m, top_m=14, **more):
        stow = weight(500, 20, 80, name="Logs", kind="timber", vcg_m=12, z_bottom_m=10, z_top_m=top_m)
        return afloat(5, kg_m, also=[stow], **more)

    def test_timber_soaks_up_a_tenth_and_has_its_own_criteria(self, make_box):
        ship = make_box(particulars={"criteria": ["imo-general", "imo-weather", "imo-timber"]})
        result = check(ship, self.timber(6))
        checks, gz_m = by_id(result), exact_curve(10_800 / 2050, (10_250 * 6 + 550 * 12) / 10_800)
        assert (result.displacement_t, result.verdict, "imo.gm" in checks) == (approx(10_800), "pass", False)
        assert checks["timber.area-0-40"].value == approx(area_m_rad(gz_m, 0, 40), abs=1e-3)
        assert by_id(check(ship, self.timber(8.75)))["timber.gm"].status == "fail"

    @pytest.mark.parametrize(("top_m", "status"), [(16.6, "pass"), (16.7, "fail")])
    def test_in_winter_timber_stands_a_third_of_the_breadth_high(self, box, top_m, status):
        assert by_id(check(box, self.timber(6, top_m, zone="winter")))["timber.height"].status == status

    def test_ice(self, make_box):
        ship = make_box(particulars={"icing": ICING})
        result = check(ship, afloat(5, 6, icing=True))
        assert result.displacement_t == approx(10_250 + 60 + 12.6)
        assert result.vcg_m * result.displacement_t == approx(61_500 + 600 + 1.1 * 72)
        assert [by_id(check(ship, afloat(5, 9, icing=ice)))["imo.gm"].status for ice in (False, True)] == [
            "pass",
            "fail",
        ]

    def test_ice_forms_on_a_stow_too(self, make_box):
        """60 m long and 4 m high: 15 kg/m² for its two sides at 12 m, and 30 kg/m² on its 900 m² top at 14 m."""
        stow = weight(500, 20, 80, vcg_m=12, z_bottom_m=10, z_top_m=14, footprint_m2=900)
        ice = check(make_box(particulars={"icing": ICING}), afloat(also=[stow], icing=True)).detail.allowances[-1]
        assert (ice.mass_t, ice.mass_t * ice.vcg_m) == approx((3.6 + 27, 3.6 * 12 + 27 * 14))

    def test_ice_without_her_areas_is_refused(self, box):
        with pytest.raises(InputError, match=r"\[icing\]"):
            check(box, afloat(icing=True))

    @pytest.mark.parametrize(
        ("zone", "mark_m"),
        [("summer", 7.2), ("winter", 7.0), ("tropical", 7.35), ("winter-north-atlantic", 6.5 * 47 / 48 - 0.05)],
    )
    def test_timber_marks(self, make_box, zone, mark_m):
        ship = make_box(particulars={"summer_timber_draught_m": 7.2})
        assert by_id(check(ship, self.timber(6, zone=zone)))["load-line"].limit == approx(2050 * mark_m)
