"""The screen shows nothing that the calculation doesn't bear out."""

import numpy as np

from loadcomp import check
from loadcomp.operations import library
from loadcomp.store import Store
from loadcomp.tui.pictures.canvas import Canvas
from loadcomp.tui.session import Session
from tests.conditions import afloat


def test_a_line_is_not_drawn_across_what_is_unknown():
    canvas = Canvas(41, 1)
    canvas.trace(np.arange(0.0, 41, 10), np.array([0.5, 0.5, np.nan, 0.5, 0.5]), "")
    text = "".join(words for words, _ in canvas.lines()[0])
    assert [bool(text[column].strip()) for column in (5, 15, 25, 35)] == [True, False, False, True]


def test_a_sign_off_is_not_shown_beside_a_failure(box):
    """As if an earlier version had passed what this one fails."""
    overloaded = afloat(7.0)
    with Store() as store:
        saved = library.save_condition(store, box, overloaded, based_on=None, checker=lambda *_: check(box, afloat()))
        signed = store.conditions.sign_off(box.name, saved.name, 1, by="Mate", fingerprint=box.fingerprint)
    assert Session(box, afloat(), signed).signed_off
    assert not Session(box, overloaded, signed).signed_off
