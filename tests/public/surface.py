"""What other programs may rely on: commands, flags, JSON keys and the Python API, read off the running program.

`python -m tests.public.surface` adds what is new to `released.txt`. It never takes anything out.
"""

import inspect
import io
import json
import os
import shlex
import shutil
import tempfile
from collections import defaultdict
from contextlib import chdir, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from unittest.mock import patch

import typer

import loadcomp
from loadcomp.cli import main
from loadcomp.cli.app import app
from loadcomp.cli.arguments import command_names
from loadcomp.home import bundled_folder
from tests.box import write_box
from tests.geometry.barge import write_barge
from tests.test_walkthroughs import fill_in

RELEASED = Path(__file__).with_name("released.txt")

# In an order in which each finds what it needs. Every command is here, and again for each other shape of its JSON.
RUNS = """
screen box-barge loaded
check box-barge loaded
check box-barge inbox | of a folder
condition save box-barge loaded --name A
condition import box-barge inbox/loaded.toml
condition sign-off box-barge A --by Mate
condition list box-barge
condition show box-barge A
condition history box-barge A
condition copy box-barge A B
condition rename box-barge B C
condition export box-barge C c.toml
condition delete box-barge C
condition restore box-barge C
sequence check box-barge fails-mid-pour
sequence save box-barge fails-mid-pour --name A
sequence export box-barge A a.toml
sequence list box-barge
sequence history box-barge A
sequence rename box-barge A B
sequence delete box-barge B
sequence restore box-barge B
plan ballast box-barge ballast --trim 0.5
plan ballast box-barge ballast --draught 9 | with no plan
plan cargo box-barge ballast --tonnes 3000 --stowage-factor 1 --out part.toml
plan sequence box-barge ballast part.toml --cargo-rate 1000 --ballast-rate 500
plan exchange box-barge ballast --ballast-rate 500
monitor box-barge --sequence fails-mid-pour --simulate --speed 3600 --for 20min
margins box-barge loaded
observed box-barge loaded --aft 6 --mid 6 --fwd 6
draught-survey box-barge before.toml after.toml
oil crude --density 0.85 --temperature 30 --volume 100
damage bulk-carrier ore-departure
damage bulk-carrier ore-departure --flood H1 --move WB3P=100 | with --flood
slack-ballast box-barge ballast --tanks WB1P
send box-barge loaded --out mail.json
receive mail.json
ship list
ship show box-barge
ship show box-barge --table hydrostatics | with --table
ship new blank.xlsx
ship import aurora.xlsx aurora
ship build hull
ship envelope bulk-carrier
ship audit mistyped
ship keygen office.key
ship seal aurora --key office.key --by Office
ship install aurora
ship accept aurora
certify box-barge
certify box-barge --history | with --history
self-check
manual box-barge loaded
log show
log verify
database backup copy.sqlite
database restore copy.sqlite
database check
password set officer
password remove officer
"""

# Their keys are the user's own: compartments' ids, and the like.
_BY_NAME = {"compartments", "fill_percent", "deductibles_t", "detail"}


def present():
    """For each place, the names in it."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        secrets = dict.fromkeys(["LOADCOMP_PASSWORD", "LOADCOMP_NEW_PASSWORD"], "a long password")
        with patch.dict(os.environ, secrets, LOADCOMP_HOME=str(Path(folder, "home"))):
            _write_inputs()
            return dict(_json_keys()) | dict(_commands(typer.main.get_command(app))) | dict(_python())


def released():
    lines = RELEASED.read_text(encoding="utf-8").splitlines() if RELEASED.exists() else []
    return {place: names.split() for place, _, names in (line.rpartition(":") for line in lines)}


def _write_inputs():
    Path("inbox").mkdir()
    shutil.copy(bundled_folder("conditions") / "box-barge" / "loaded.toml", "inbox")
    Path("inbox/torn.toml").write_text("name = ", encoding="utf-8")
    marks = [f"{end}_{side}_m" for end in ("fwd", "mid", "aft") for side in ("port", "starboard")]
    for name, draught_m in (("before", 3), ("after", 6)):
        readings = "".join(f"{mark} = {draught_m}\n" for mark in marks)
        text = f'water_density_t_m3 = 1.02\ncondition = "ballast"\n[draughts]\n{readings}'
        Path(f"{name}.toml").write_text(text, encoding="utf-8")
    _printed("ship", "new", "aurora.xlsx")
    fill_in("aurora.xlsx")
    table = write_box(Path("mistyped")) / "hydrostatics.csv"
    table.write_text(table.read_text(encoding="utf-8").replace(",2255,", ",2525,", 1), encoding="utf-8")
    write_barge(Path("hull"))


def _printed(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err), suppress(SystemExit):
        main(arguments)
    assert out.getvalue(), f"{arguments}: {err.getvalue()}"
    return out.getvalue()


def _json_keys():
    for line in RUNS.strip().splitlines():
        typed, _, variant = line.partition(" | ")
        words = shlex.split(typed)
        text = _printed(*words, "--json")
        command = max((name for name in command_names() if typed.startswith(name)), key=len)
        keys = defaultdict(dict)
        for value in map(json.loads, text.splitlines() if command == "monitor" else [text]):
            _gather(value, "", keys)
        for path, names in keys.items():
            yield " ".join(filter(None, ["JSON of", command, variant, path])), list(names)


def _gather(value, path, keys):
    if isinstance(value, list):
        for each in value:
            _gather(each, f"{path}[]", keys)
    elif isinstance(value, dict) and path.rpartition(".")[2] not in _BY_NAME:
        for key, each in value.items():
            keys[path][key] = None
            _gather(each, f"{path}.{key}", keys)


def _commands(group, above="loadcomp"):
    """An argument is known by its position."""
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from _commands(command, f"{above} {name}")
            continue
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        words = [f"{i}{'...' * (each.nargs == -1)}" for i, each in enumerate(arguments, 1)]
        words += [f"{i}-optional" for i, each in enumerate(arguments, 1) if not each.required]
        words += [flag for each in command.params if each.param_type_name == "option" for flag in each.opts]
        yield f"{above} {name}", words


def _python():
    yield "Python loadcomp", loadcomp.__all__
    for name in loadcomp.__all__:
        if inspect.isfunction(thing := getattr(loadcomp, name)):
            yield f"Python {name}()", [f"{i}={each}" for i, each in enumerate(inspect.signature(thing).parameters, 1)]
    for model in (loadcomp.Condition, loadcomp.Content, loadcomp.Weight):
        yield f"Python {model.__name__}", list(model.model_fields)
    ship = loadcomp.load_ship("box-barge")
    condition = loadcomp.load_condition(bundled_folder("conditions") / "box-barge" / "loaded.toml")
    result = loadcomp.check(ship, condition)
    yield "Python Ship", [name for name in ["name"] if hasattr(ship, name)]
    for each in (result, result.checks[0]):
        yield f"Python {type(each).__name__}", [name for name in each.to_dict() if hasattr(each, name)]
    yield "Python check_many() columns", list(loadcomp.check_many(ship, [condition]).columns)


if __name__ == "__main__":
    places = released()
    for place, names in present().items():
        places[place] = list(dict.fromkeys([*places.get(place, []), *names]))
    text = "".join(f"{place}: {' '.join(names)}\n" for place, names in sorted(places.items()))
    RELEASED.write_text(text, encoding="utf-8", newline="\n")
