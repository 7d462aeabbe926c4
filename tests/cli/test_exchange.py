import json

import pytest

from loadcomp import Condition, load_condition
from loadcomp.files.condition import condition_text
from tests.box import write_box
from tests.conditions import afloat, weight

POUR = """start = "c.toml"
[[steps]]
[steps.weights]
Cargo = { mass_t = 500, rate_t_h = 250 }
"""


@pytest.fixture
def send(run, tmp_path):
    def sent(ship_folder, condition=None, sequence=None):
        source = tmp_path / "c.toml"
        source.write_text(condition_text(condition or afloat(name="Порт")), encoding="utf-8")
        if sequence:
            (source := tmp_path / "s.toml").write_text(sequence, encoding="utf-8")
        assert run("send", ship_folder, source, "--out", tmp_path / "sent.json").status < 2
        source.unlink()
        return tmp_path / "sent.json"

    return sent


def edit(path, change):
    message = json.loads(path.read_text(encoding="ascii"))
    change(message)
    path.write_text(json.dumps(message), encoding="ascii")


def receive(run, *arguments):
    status, out, _ = run("receive", *arguments, "--json")
    return status, json.loads(out)


def test_the_office_confirms_a_condition(run, send, tmp_path):
    write_box(tmp_path / "ships" / "older", particulars={"name": "OURS", "summer_draught_m": 6.0})
    write_box(tmp_path / "ships" / "ours", particulars={"name": "OURS"})
    file = send(write_box(tmp_path / "aboard", particulars={"name": "OURS"}))
    status, out, _ = run("receive", file, "--ships", tmp_path / "ships", "--out", tmp_path / "kept.toml")
    assert status == 0 and "data matches" in out and "results match" in out
    assert load_condition(tmp_path / "kept.toml").weights == afloat().weights
    assert file.stat().st_size < 10_000
    assert "no ship named 'OURS'" in run("receive", file).err


def test_a_sequence_carries_its_start(run, box, send, tmp_path):
    file = send(box.folder, sequence=POUR)
    (tmp_path / "c.toml").unlink()
    status, receipt = receive(run, file, "--ship", box.folder)
    assert (status, receipt["kind"], receipt["result"]["duration_h"]) == (0, "sequence", 2)
    edit(file, lambda message: message.update(text=message["text"].replace("mass_t = 500", "mass_t = 510")))
    status, receipt = receive(run, file, "--ship", box.folder)
    assert status == 1 and "step 1/displacement_t" in [each["name"] for each in receipt["differences"]]


def test_differing_files_are_named(run, box, send, tmp_path):
    gm = ["draught_m,gm_m", (1, 0.2), (9, 0.2)]
    file = send(write_box(tmp_path / "aboard", without=["frames"], particulars={"imo": "1"}, min_gm=gm))
    status, receipt = receive(run, file, "--ship", box.folder)
    assert (status, receipt["verdict"], receipt["data_matches"]) == (1, "incomplete", False)
    assert receipt["differing_files"] == {
        "frames.csv": "only here",
        "min_gm.csv": "only aboard",
        "ship.toml": "differs",
    }
    out = run("receive", file, "--ship", box.folder).out
    assert "NOT CONFIRMED" in out and "min_gm.csv" in out and "WITHIN" not in out


@pytest.mark.parametrize(("error_m", "status"), [(0.0002, 0), (0.002, 1)])
def test_a_result_may_differ_by_rounding_alone(run, box, send, error_m, status):
    file = send(box.folder)
    edit(file, lambda message: message["results"].update(gm_fluid_m=message["results"]["gm_fluid_m"] + error_m))
    outcome, receipt = receive(run, file, "--ship", box.folder)
    assert outcome == status and [each["name"] for each in receipt["differences"]] == ["gm_fluid_m"] * status


def test_a_claim_is_never_taken_on_trust(run, box, send):
    file = send(box.folder, Condition(name="Sagging", weights=[weight(6000.0, 45.0, 55.0)]))
    edit(file, lambda message: message["results"].update(verdict="pass"))
    status, receipt = receive(run, file, "--ship", box.folder)
    assert (status, receipt["verdict"], receipt["results_match"]) == (1, "fail", False)
    edit(file := send(box.folder), lambda message: message.update(results={}))
    assert receive(run, file, "--ship", box.folder)[0] == 1


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: text[: len(text) // 2], "damaged"),
        (lambda _: "[]", "not a file from"),
        (lambda text: text.replace('"loadcomp_message":1', '"loadcomp_message":2'), "later version"),
        (lambda text: text.replace("vcg_m = ", "vcg_m = x"), "sent.json"),
    ],
)
def test_a_damaged_file_is_refused(run, box, send, spoil, cause):
    file = send(box.folder)
    file.write_text(spoil(file.read_text(encoding="ascii")), encoding="ascii")
    status, out, err = run("receive", file, "--ship", box.folder)
    assert (status, out) == (2, "") and cause in err


def test_a_time_is_shown_in_utc_and_a_nan_matches_nothing(run, box, send):
    file = send(box.folder)
    edit(file, lambda message: message.update(sent_at="2026-03-02T19:35:00+05:30"))
    assert "2026-03-02 14:05 UTC" in run("receive", file, "--ship", box.folder).out
    edit(file, lambda message: message["results"].update(vcg_m=float("nan")))
    status, receipt = receive(run, file, "--ship", box.folder)
    assert (status, receipt["differences"]) == (1, [{"name": "vcg_m", "sent": "nan", "computed": 6.0}])


def test_a_condition_that_the_offices_data_refuses_is_not_confirmed(run, send, box, tmp_path):
    file = send(box.folder, afloat(compartments={"WB3P": {"mass_t": 10}}))
    status, receipt = receive(run, file, "--ship", write_box(tmp_path / "bare", without=["compartments", "capacities"]))
    assert (status, receipt["verdict"], receipt["results_match"], receipt["result"]) == (1, "incomplete", False, None)
    assert "WB3P" in receipt["refused"]
