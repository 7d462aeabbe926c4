"""With no terminal, the screen's command prints the report."""

import json
from functools import partialmethod

from loadcomp.store import Store, store_exists
from loadcomp.tui.app import Loadcomp
from loadcomp.tui.desk import Desk
from loadcomp.tui.session import Session
from tests.tui.cargoes import AMIDSHIPS


def test_with_no_arguments_it_reports_on_the_bulk_carrier_and_stores_nothing(run):
    status, out, _ = run()
    assert status == 0 and "DEMO BULKER" in out and "WITHIN LIMITS" in out
    assert not store_exists()


def test_it_has_the_exit_status_of_check(run):
    assert run("box-barge", "loaded").status == 0
    failed = run("box-barge", "fails-ore-amidships", "--json")
    assert failed.status == 1 and json.loads(failed.out)["verdict"] == "fail"
    refused = run("no-such-ship")
    assert refused.status == 2 and "no such ship" in refused.err


def test_it_reports_on_where_the_user_left_off(run, box):
    with Store() as store:
        Desk(store).save(Session(box, AMIDSHIPS), "Left here")
    status, out, _ = run()
    assert status == 1 and "Left here" in out


def test_it_says_so_when_it_cannot_open_what_was_left(run, box, tmp_path):
    with Store() as store:
        Desk(store).remember(Session(box, AMIDSHIPS, source=str(tmp_path / "gone.toml")))
    assert "Her last condition was NOT opened" in run().err
    with Store() as store:
        store.settings.set("screen.ship", str(tmp_path / "sold"))
    assert "The last ship was NOT opened" in run().err


def test_a_fault_of_its_own_ends_the_screen_with_a_message_and_no_traceback(run, monkeypatch):
    def broken(*_):
        raise ZeroDivisionError

    monkeypatch.setattr("loadcomp.cli.commands.screen.at_a_terminal", lambda: True)
    monkeypatch.setattr("loadcomp.tui.widgets.instruments.instruments", broken)
    monkeypatch.setattr(Loadcomp, "run", partialmethod(Loadcomp.run, headless=True))
    status, out, err = run("box-barge")
    assert status == 3 and "a fault of its own" in err and "Traceback" not in out + err
