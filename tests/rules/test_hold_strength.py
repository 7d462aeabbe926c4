"""Shear correction, hold mass curves, flooded holds, local loads and torsion, on the box."""

import numpy as np
import pytest
from pytest import approx

from loadcomp import Condition, Content, InputError, check
from loadcomp.ship.fittings import BulkNotation
from loadcomp.strength.hold_mass import derived_curves
from tests.box import G, tables
from tests.conditions import afloat, at_x, by_id, weight

HOLDS = [f"H{number}" for number in range(1, 6)]


def ore(**masses_t):
    return {hold: Content(mass_t=mass_t, density_t_m3=2.5) for hold, mass_t in masses_t.items()}


def every_hold(**data):
    return dict.fromkeys(HOLDS, data)


class TestShearCorrection:
    """3,000 t in holds 2 and 4: their net load is 1,800 t and the others' −1,200 t. Shear at x = 20 is −1,200 t."""

    CSR_ALPHA = 20 * 16 / (2 + (1.38 + 1.55 * 1.25) * 1.25)

    @pytest.mark.parametrize(
        ("method", "data", "corrected_t"),
        [
            ("factors", {"shear_factor_aft": 0.1, "shear_factor_fwd": 0.15}, -1200 + 0.15 * 1200),
            ("abs", {"flat_breadth_m": 16}, -1200 + (0.45 - 0.2 * 20 / 16) * 16 / 20 * 1200),
            ("csr", {"flat_length_m": 20, "flat_breadth_m": 16}, -1200 + CSR_ALPHA * 7500 / 2000),
        ],
    )
    def test_the_larger_of_a_bulkheads_two_values_is_judged(self, make_box, method, data, corrected_t):
        limits = [tables()["limits"][0], *(("sea", x, -11_000, 11_000, -9e5, 9e5) for x in (20, 50, 80))]
        own = {"shear_correction": method, "holds": every_hold(**data), "criteria": []}
        condition = Condition(compartments=ore(H2=3000, H4=3000))
        result = check(make_box(limits=limits, particulars=own), condition)
        assert (at_x(result, 20).shear_kn, at_x(result, 20).shear_corrected_kn) == approx((-1200 * G, corrected_t * G))
        assert by_id(result)["strength.shear"].value >= at_x(result, 20).shear_percent == approx(-corrected_t * G / 110)
        assert result.verdict == "pass"
        assert check(make_box(limits=limits, particulars={"criteria": []}), condition).verdict == "fail"

    def test_a_method_without_its_data_is_refused(self, make_box):
        with pytest.raises(InputError, match="flat_breadth_m"):
            make_box(particulars={"shear_correction": "abs"})


class TestHoldMass:
    CURVES = (
        "holds,limits,draught_m,min_t,max_t",
        *(
            ("H3", "sea", 2, 0, 1000),
            ("H3", "sea", 6, 0, 3000),
            ("H3", "harbour", 2, 0, 2000),
            ("H3", "harbour", 6, 0, 3000),
        ),
        *(("H5+H4", "sea", 4, 0, 5000), ("H5+H4", "sea", 6, 800, 5000)),
    )

    @pytest.mark.parametrize(("limits", "most_t", "status"), [("sea", 2500, "fail"), ("harbour", 2750, "pass")])
    def test_the_double_bottom_counts(self, make_box, limits, most_t, status):
        stowed = ore(H3=2400) | {"WB3P": Content(fill_percent=100)}
        condition = Condition(limits=limits, compartments=stowed, weights=[weight(8750 - 2605)])
        found = by_id(check(make_box(hold_mass=self.CURVES), condition))["hold-mass.single-max"]
        assert (found.value, found.limit, found.status) == (approx(2605), approx(most_t), status)

    @pytest.mark.parametrize(("mass_t", "status"), [(0, "fail"), (1000, "pass")])
    def test_a_pair_is_read_at_the_draught_between_its_holds(self, make_box, mass_t, status):
        result = check(make_box(hold_mass=self.CURVES), afloat(4.5, lcg_m=49.5, compartments=ore(H4=mass_t)))
        found = by_id(result)["hold-mass.pair-min"]
        assert (found.limit, found.status) == (approx(400 * (result.draught_mid_m + 0.3 * result.trim_m - 4)), status)

    @pytest.mark.parametrize(
        ("water_t", "failed"), [(0, ["hold-mass.single-min"]), (100, ["hold-mass.single-min"]), (2000, [])]
    )
    def test_water_frees_a_ballast_hold_from_its_greatest_mass_alone(self, make_box, water_t, failed):
        curve = [self.CURVES[0], *(("H3", "sea", draught_m, 500, 1000) for draught_m in (2, 6))]
        ship = make_box(hold_mass=curve, particulars={"holds": {"H3": {"ballast_hold": True}}})
        result = check(ship, afloat(4, 4, compartments={"H3": Content(mass_t=water_t, density_t_m3=1.025)}))
        assert [each.id for each in result.checks if each.status == "fail"] == failed

    def test_a_liquid_cargo_in_a_ballast_hold_is_held_to_its_curve(self, make_box):
        ship = make_box(hold_mass=self.CURVES, particulars={"holds": {"H3": {"ballast_hold": True}}})
        molasses = {"H3": Content(mass_t=3100, density_t_m3=1.4, liquid=True)}
        assert by_id(check(ship, afloat(3, 4, compartments=molasses)))["hold-mass.single-max"].status == "fail"

    @pytest.mark.parametrize(
        ("notation", "no_mp", "holds", "limits", "draught_m", "least_t", "most_t"),
        [
            # By hand from PRS 4.9, with q = 1.025 × 400 = 410 t/m, Ts = 6, M_H = 2,000, M_Full = 3,600 t.
            ("bc-a", False, "H3", "sea", 6, 410 * 1.02, 5000),
            ("bc-a", False, "H3", "sea", 4, 0, 5200 - 820),
            ("bc-a", False, "H3", "harbour", 2, 0, 5200 - 1640 + 750),
            ("bc-a", False, "H2", "sea", 6, 0, 3600),
            ("bc-a", True, "H2", "sea", 5, 0, 3600 - 410),
            ("bc-a", True, "H3", "sea", 5, 1000 - 410, 5200 - 410),
            ("bc-b", False, "H3", "sea", 3, 0, 3600 - 410 * 1.02),
            ("bc-c", True, "H3", "harbour", 4.02, 0, 3600),
            ("bc-c", True, "H3", "harbour", 6, 1000 - 540, 3600),
            ("bc-b", False, "H1+H2", "sea", 5.5, 820, 7200),
            ("bc-b", True, "H1+H2", "sea", 5, 1640, 7200 - 820),
            ("bc-a", False, "H3+H4", "sea", 5, 410, 9400 - 820),
            ("bc-a", False, "H3+H4", "sea", 6, 1230, 9000),
            ("bc-a", True, "H3+H4", "sea", 3, 0, 9400 - 2460),
        ],
    )
    def test_curves_from_the_notation(self, make_box, notation, no_mp, holds, limits, draught_m, least_t, most_t):
        plain = {"homogeneous_t": 2000, "height_m": 9}
        data = every_hold(**plain) | {"H3": plain | {"heavy_t": 5000, "block_t": 4500}, "H4": plain | {"block_t": 4500}}
        design = BulkNotation(notation=notation, no_mp=no_mp, scantling_draught_m=6, heavy_ballast_draught_m=3)
        curves = derived_curves(make_box(particulars={"holds": data}).holds, design)
        curve = next(each for each in curves if (each.name, each.limits) == (holds, limits))
        assert curve.at(np.array(draught_m)) == approx((least_t, most_t), abs=0.5)


class TestFloodedHolds:
    def ship(self, make_box, sagging_knm=300_000):
        flooded = [("flooded", x, -90_000, 90_000, -sagging_knm, 900_000) for x in (10, 90)]
        return make_box(limits=[*tables()["limits"], *flooded])

    @pytest.mark.parametrize(("limit_knm", "status"), [(200_000, "pass"), (180_000, "fail")])
    def test_the_middle_hold(self, make_box, limit_knm, status):
        # 2,000 T = 10,000 + 0.95 × 400 (T − 1). Water w amidships sags her by 10 w.
        draught_m = 9620 / 1620
        water_t = 1.025 * 380 * (draught_m - 1)
        result = check(self.ship(make_box, limit_knm), afloat())
        assert result.detail.flooded_holds[2][:3] == ("H3", approx(water_t), approx(draught_m))
        found = by_id(result)["flooded.bending"]
        assert (found.value, found.status) == (approx(1000 * water_t * G / limit_knm), status)
        assert found.where.startswith("(H3 flooded, at Fr 50 (sagging)")
        assert "flooded.bending" not in by_id(check(self.ship(make_box, limit_knm), afloat(limits="harbour")))

    def test_an_end_hold_trims_her(self, make_box):
        # The waterline a + b x, from the two balances of a box that has lost 0.95 of x = 0 to 20 above z = 1.
        def moments(length_m):
            return np.array([[length_m, length_m**2 / 2], [length_m**2 / 2, length_m**3 / 3]])

        a, b = np.linalg.solve(moments(100) - 0.95 * moments(20), 4 * moments(100)[0] - 0.95 * moments(20)[0])
        flooded = check(self.ship(make_box), afloat(4)).detail.flooded_holds[0]
        assert (flooded.hold, flooded.draught_m, flooded.trim_m) == (
            "H5",
            approx(a + 50 * b, abs=1e-3),
            approx(-100 * b, abs=1e-3),
        )

    @pytest.mark.parametrize("permeability", [None, 0.5])
    def test_cargo_keeps_water_out(self, make_box, permeability):
        stowed = {"H3": Content(mass_t=2000, density_t_m3=2.5, permeability=permeability)}
        flooded = check(
            self.ship(make_box), Condition(compartments=stowed, weights=[weight(6750)])
        ).detail.flooded_holds[2]
        assert flooded.draught_m == approx((10_000 + 800 * (permeability or 0.3) - 3 * 380) / 1620)

    def test_a_ship_that_sinks_does_not_pass(self, make_box):
        assert by_id(check(self.ship(make_box, 9e6), afloat(9)))["flooded.shear"].status == "not-checked"


class TestLocalLoads:
    @pytest.mark.parametrize(("mass_t", "status"), [(2000, "pass"), (2100, "fail")])
    def test_tank_top(self, make_box, mass_t, status):
        found = by_id(
            check(
                make_box(particulars={"holds": every_hold(tank_top_t_m2=5)}),
                afloat(3, compartments=ore(H2=900, H3=mass_t)),
            )
        )
        assert (found["local.tank-top"].value, found["local.tank-top"].status) == (approx(mass_t / 400), status)

    @pytest.mark.parametrize(("draught_m", "status"), [(4, "pass"), (5, "fail")])
    def test_a_hold_that_may_not_be_empty(self, make_box, draught_m, status):
        ship = make_box(particulars={"holds": {"H2": {"empty_to_draught_m": 4.5}}})
        assert by_id(check(ship, afloat(draught_m)))["local.empty-hold"].status == status

    @pytest.mark.parametrize(("mass_t", "status"), [(2500, "pass"), (2600, "fail")])
    def test_the_allowable_load_of_a_flooded_hold(self, make_box, mass_t, status):
        # d_f = 9 m and h_f = E = 8 m, so X1 = Z / (1 − 0.7 × 1.025 / 2.5), which is less than X2.
        ship = make_box(particulars={"holds": {"H3": {"bottom_capacity_kn_m2": 50}}})
        found = by_id(check(ship, afloat(3, compartments=ore(H3=mass_t))))["flooded.hold-load"]
        assert (found.limit, found.status) == (approx(400 * 50 / 0.713 / G / 1.1), status)

    @pytest.mark.parametrize(
        ("stow", "load", "mass"),
        [
            ({"deck": "hatch 3", "footprint_m2": 100}, "pass", "fail"),
            ({"deck": "Hatch 3", "footprint_m2": 50}, "fail", "fail"),
            ({"deck": "Hatch 3"}, "not-checked", "fail"),
            ({"deck": "Hatch 2", "footprint_m2": 100}, "pass", "pass"),
            ({"kind": "deck-cargo"}, "not-checked", "not-checked"),
        ],
    )
    def test_decks_and_hatches(self, make_box, stow, load, mass):
        decks = [
            {"name": f"Hatch {number}", "max_t_m2": 2, "max_mass_t": most_t} for number, most_t in ((2, 300), (3, 100))
        ]
        checks = by_id(check(make_box(particulars={"decks": decks}), afloat(also=[weight(150, 45, 55, **stow)])))
        assert (checks["local.deck-load"].status, checks["local.deck-mass"].status) == (load, mass)


class TestTorsion:
    def ship(self, make_box):
        header, *rows = tables()["limits"]
        return make_box(limits=[header + ",torsion_knm", *((*row, 10_000) for row in rows)])

    @pytest.mark.parametrize(("mass_t", "status"), [(200, "pass"), (210, "fail")])
    def test_opposite_weights_twist_the_length_between_them(self, make_box, mass_t, status):
        result = check(
            self.ship(make_box), afloat(also=[weight(mass_t, 10, 20, tcg_m=5), weight(mass_t, 80, 90, tcg_m=-5)])
        )
        found = by_id(result)["strength.torsion"]
        assert (at_x(result, 50).torsion_knm, found.value, found.status) == (
            approx(5 * mass_t * G),
            approx(mass_t * G / 20),
            status,
        )

    def test_buoyancy_balances_a_list_and_the_curve_closes(self, make_box):
        result = check(self.ship(make_box), afloat(also=[weight(100, 40, 60, tcg_m=5)]))
        assert (at_x(result, 40).torsion_knm, result.detail.girder.torsion_knm[-1]) == approx((-200 * G, 0), abs=1e-6)
