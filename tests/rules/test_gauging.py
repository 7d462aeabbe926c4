"""Soundings with trim and heel corrections."""

import shutil

import numpy as np
import pytest
from pytest import approx

from loadcomp import Content, InputError, check, check_many, load_ship
from tests.box import write_box
from tests.conditions import afloat, by_id
from tests.conftest import SHARED_SHIPS

BOOK = {"sounding_book": {"unit": "cm", "trim_positive": "head", "y_positive": "port"}}


def volume_m3(sounding_m, trim_m, heel_deg):
    """A tank of 20 × 10 m, with its pipe 10 m aft of its middle and 5 m to starboard of it."""
    return 200 * (sounding_m - 10 * trim_m / 100 - 5 * np.radians(heel_deg))


def ship_with_book(folder, particulars=BOOK):
    (folder / "soundings").mkdir()
    rows = [
        (
            cm,
            900 - cm,
            *(volume_m3(cm / 100, t, 0) for t in (0, 2, -1)),
            *(volume_m3(0, 0, h) for h in (-3, 3)),
            10,
            -5,
            cm / 200,
            1666.7,
        )
        for cm in (50, 400, 800)
    ]
    page = ["GAUG,ULL,tr=0,tr=-2,tr=1,HC3P,HC3S,L.C.G,T.C.G,V.C.G,IMOM", *rows]
    write_box(folder, without=["capacities"], particulars=particulars, **{"soundings/WB5S": page})
    return load_ship(folder)


@pytest.mark.parametrize("reading", [{"sounding_m": 1.5}, {"ullage_m": 7.5}])
def test_the_volume_is_that_of_the_trim_and_heel_that_it_causes(tmp_path, reading):
    ship, condition = ship_with_book(tmp_path), afloat(compartments={"WB5S": Content(**reading)})
    result = check(ship, condition)
    (tank,) = result.detail.stowed
    assert result.trim_m > 0.5
    assert result.heel_deg > 1
    assert tank.volume_m3 == approx(volume_m3(1.5, result.trim_m, result.heel_deg), abs=0.01)
    assert (tank.sounding_m, tank.ullage_m, tank.tcg_m, result.verdict) == (
        approx(1.5, abs=1e-4),
        approx(7.5, abs=1e-4),
        5,
        "pass",
    )
    assert check_many(ship, [afloat(), condition]).displacement_t[1] == approx(result.displacement_t)


def test_heel_far_beyond_the_book_is_incomplete(tmp_path):
    result = check(ship_with_book(tmp_path), afloat(tcg_m=0.2, compartments={"WB5S": Content(sounding_m=1.5)}))
    assert (result.verdict, "WB5S" in by_id(result)["tables.soundings"].reason) == ("incomplete", True)


def test_a_reading_beyond_the_book_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"0\.5 to 8 m"):
        check(ship_with_book(tmp_path), afloat(compartments={"WB5S": Content(sounding_m=8.1)}))


def test_the_books_conventions_are_asked_for_by_name(tmp_path):
    with pytest.raises(InputError, match=r"\[sounding_book\], set trim_positive"):
        ship_with_book(tmp_path, particulars={})


def test_ullage_is_from_the_last_row_even_if_the_tank_is_full_before_it(make_box):
    rows = [(level, volume, 50, 5, 0.5) for level, volume in ((1, 200), (1.5, 200))]
    ship = make_box(**{"capacities/WB3S": ["level_m,volume_m3,lcg_m,tcg_m,vcg_m", *rows]})
    loaded_t = [
        check(ship, afloat(compartments={"WB3S": Content(ullage_m=u)})).displacement_t - 10_250 for u in (0.2, 1)
    ]
    assert loaded_t == approx([205, 102.5])


@pytest.mark.skipif(not (SHARED_SHIPS / "soundings").is_dir(), reason="The yard's pages are not beside this checkout")
def test_a_yards_real_pages(tmp_path):
    """From Racot86/fho-sounding. At 50 cm, 1 m by the stern reads 30.73 m³, and 2° to port takes 4.60 off."""
    listed = ["id,kind,x_aft_m,x_fwd_m", ("ballast-3p", "ballast", 150, 165), ("sludge", "other", 48, 56)]
    shutil.copytree(SHARED_SHIPS / "soundings", tmp_path / "soundings")
    own = BOOK | {"lbp_m": 180, "loa_m": 180, "breadth_m": 40}  # room for the yard's tanks
    ballast, sludge = load_ship(write_box(tmp_path, particulars=own, compartments=listed)).compartments
    assert ballast.soundings.volume_at_m3(0.5, trim_m=1, heel_deg=-2) == approx(30.73 - 4.60)
    assert (ballast.volume_m3, ballast.capacity.tcg_m[-1], sludge.volume_m3) == approx((765.51, -18.42, 81.3))


def test_a_lost_sign_in_a_heading_is_refused(tmp_path):
    ship_with_book(tmp_path)
    page = tmp_path / "soundings" / "WB5S.csv"
    page.write_text("GAUG,tr=0,tr=0.5,tr=1\n0,0,0,0\n50,100,90,120\n100,200,200,200\n", encoding="utf-8")
    with pytest.raises(InputError, match=r"row 3: .* lost sign"):
        load_ship(tmp_path)
