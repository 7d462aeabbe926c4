import json
import shutil

import pytest

import loadcomp
from loadcomp.home import bundled_folder
from loadcomp.store import Store
from loadcomp.survey import install
from tests.survey.ships import edit, pontoon_in, seal

NAME = "pontón-ærø"


@pytest.fixture
def pontoon(tmp_path):
    return pontoon_in(tmp_path / "pontoon")


@pytest.fixture
def key(tmp_path, run):
    assert run("ship", "keygen", tmp_path / "key.pem").status == 0
    return tmp_path / "key.pem"


def events():
    with Store() as store:
        return [entry.event for entry in store.log.entries()]


def test_from_a_new_key_to_a_certified_ship_aboard(pontoon, key, run, tmp_path, monkeypatch):
    (pontoon / "tests").rename(tmp_path / "tests")  # beside her
    sealed = json.loads(run("ship", "seal", pontoon, "--key", key, "--by", "Design office", "--json").out)
    monkeypatch.setenv("LOADCOMP_HOME", str(tmp_path / "aboard"))
    assert sealed["key"] in run("ship", "install", pontoon).out
    for folder in (pontoon, tmp_path / "tests"):
        shutil.rmtree(folder)
    status, out, _ = run("certify", NAME, "--json")
    assert status == 0
    assert [json.loads(out)[each] for each in ("sealed_by", "tests_sealed", "marking")] == ["Design office", True, ""]
    assert events() == ["ship-installed", "tested"]


def test_only_a_supervisor_seals_installs_or_accepts(pontoon, key, run, home, tmp_path, monkeypatch):
    with Store() as store:
        store.passwords.set("officer", "officer's")
        store.passwords.set("supervisor", "supervisor's")
    before = (pontoon / "seal.json").read_bytes()
    commands = ("install", pontoon), ("accept", pontoon), ("seal", pontoon, "--key", key, "--by", "Me")
    with monkeypatch.context() as patch:
        patch.setenv("LOADCOMP_DB", str(tmp_path / "no-passwords.sqlite"))
        patch.setenv("LOADCOMP_PASSWORD", "officer's")
        assert [run("ship", *command).status for command in commands] == [2, 2, 2]
    assert (pontoon / "seal.json").read_bytes() == before
    assert not (home / "ships").exists() and not (home / "accepted-seals").exists()
    monkeypatch.setenv("LOADCOMP_PASSWORD", "supervisor's")
    assert [run("ship", *command).status for command in commands] == [0, 0, 0]
    assert events()[2:] == [*["password-refused"] * 3, "ship-installed", "ship-accepted", "ship-sealed"]


def test_replacing_is_deliberate_and_keeps_the_old_data(pontoon, run, home):
    assert run("ship", "install", pontoon).status == 0
    assert "installed already" in run("ship", "install", pontoon).err
    edit(pontoon / "ship.toml", "410.0", "415.0")
    assert "was altered" in run("ship", "install", pontoon, "--replace").err
    assert "under another" in run("ship", "install", seal(pontoon), "--name", "second").err
    assert loadcomp.load_ship(NAME).particulars.lightship.mass_t == 410
    assert run("ship", "install", pontoon, "--replace").status == 0
    assert loadcomp.load_ship(NAME).particulars.lightship.mass_t == 415
    assert "410.0" in next(home.glob("replaced-ships/*/ship.toml")).read_text(encoding="utf-8")


def test_the_old_data_comes_back_if_the_new_cannot_take_its_place(pontoon, run, home, monkeypatch):
    def move(source, target, move=install.move):
        if source.parent.name.startswith(".installing"):
            raise PermissionError(13, "Access is denied", str(target))
        move(source, target)

    run("ship", "install", pontoon)
    edit(pontoon / "ship.toml", "410.0", "415.0")
    monkeypatch.setattr(install, "move", move)
    assert run("ship", "install", seal(pontoon), "--replace").status == 2
    assert loadcomp.load_ship(NAME).particulars.lightship.mass_t == 410
    assert not list(home.glob(".installing*"))


def test_a_new_name_does_not_hide_that_an_installed_ship_lost_her_seal(pontoon, run, home):
    run("ship", "install", pontoon)
    (home / "ships" / NAME / "seal.json").unlink()
    edit(home / "ships" / NAME / "ship.toml", "Pontón", "Ponton")
    assert "was removed" in run("ship", "show", NAME).err
    assert run("ship", "accept", NAME).status == 0
    assert loadcomp.load_ship(NAME).marking == "UNAPPROVED DATA"


def test_sealing_with_another_key_does_not_accept_it(pontoon, key, run):
    loadcomp.load_ship(pontoon)
    assert "another key" in run("ship", "seal", pontoon, "--key", key, "--by", "Someone").out
    assert run("ship", "show", pontoon).status == 2
    assert run("ship", "accept", pontoon).status == 0
    assert loadcomp.load_ship(pontoon).sealed_by == "Someone"


def test_a_ship_without_a_seal_installs_as_unapproved(pontoon, run):
    (pontoon / "seal.json").unlink()
    assert "UNAPPROVED DATA" in run("ship", "install", pontoon, "--name", "Mine").out
    assert run("certify", "mine").status == 0


def test_a_sealed_ship_is_not_installed_without_her_test_conditions(pontoon, run):
    shutil.rmtree(pontoon / "tests")
    assert "half-full.toml: this file is missing" in run("ship", "install", pontoon).err


@pytest.mark.parametrize("name", ["", "..", "../out", "a/b", "Tanker"])
def test_a_name_that_will_not_do_is_refused(pontoon, run, home, name):
    assert run("ship", "install", pontoon, "--name", name).status == 2
    assert not (home / "ships").exists()


def test_a_key_is_never_overwritten_nor_left_with_the_ship(pontoon, key, run):
    before = key.read_bytes()
    assert run("ship", "keygen", key).status == 2 and key.read_bytes() == before
    assert "for a device" in run("ship", "keygen", key.with_name("aux.pem")).err
    assert "Move it out" in run("ship", "seal", pontoon, "--key", shutil.copy(key, pontoon), "--by", "Me").err
    assert "part of the program" in run("ship", "seal", "box-barge", "--key", key, "--by", "Me").err
    key.write_text("no key")
    assert "not an Ed25519 private key" in run("ship", "seal", pontoon, "--key", key, "--by", "Me").err


def test_a_key_may_have_a_passphrase(pontoon, run, tmp_path, monkeypatch):
    sealing = "ship", "seal", pontoon, "--key", tmp_path / "key.pem", "--by", "Me"
    monkeypatch.setenv("LOADCOMP_KEY_PASSPHRASE", "right")
    run("ship", "keygen", tmp_path / "key.pem", "--passphrase")
    assert run(*sealing).status == 0
    monkeypatch.setenv("LOADCOMP_KEY_PASSPHRASE", "wrong")
    assert "does not open the key" in run(*sealing).err


def test_ship_build_leaves_a_sealed_ship_alone(run, tmp_path):
    copy = shutil.copytree(bundled_folder("shipdata") / "container-feeder", tmp_path / "feeder")
    outcome = run("ship", "build", copy, "--force")
    assert (outcome.status, "is sealed" in outcome.err) == (2, True)
