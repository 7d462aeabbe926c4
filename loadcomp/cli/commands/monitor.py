"""loadcomp monitor"""

import json
import re
import sys
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from loadcomp.cli.app import app
from loadcomp.cli.options import ShipName
from loadcomp.cli.output import exit_unless
from loadcomp.cli.storage import opened
from loadcomp.cli.streams import at_a_terminal
from loadcomp.errors import InputError
from loadcomp.files.saving import printable
from loadcomp.operations.lookup import find_ship
from loadcomp.store import store_exists

if TYPE_CHECKING:
    from loadcomp.operations.monitoring.watch import Watch

SPEED = 120.0


def _option(name: str, metavar: str, text: str) -> object:
    return typer.Option(name, metavar=metavar, help=text)


@app.command()
def monitor(
    ship_name: ShipName,
    name: Annotated[
        str | None, typer.Argument(metavar="[CONDITION]", help="For what has no gauge. Default: the sequence's start.")
    ] = None,
    gauges: Annotated[
        Path | None, _option("--gauges", "FILE", "Follow the gauges that this channel file lists.")
    ] = None,
    sequence: Annotated[str | None, _option("--sequence", "SEQUENCE", "The plan to compare with.")] = None,
    manual: Annotated[list[str] | None, _option("--manual", "ID=FIGURE", "In place of a gauge. Repeatable.")] = None,
    log: Annotated[Path | None, _option("--log", "FILE", "A new file for the readings. Default: in your data.")] = None,
    replay: Annotated[Path | None, _option("--replay", "FILE", "Play a log of readings again.")] = None,
    simulate: Annotated[bool, typer.Option("--simulate", help="Play the sequence on simulated gauges.")] = False,
    start_at: Annotated[str | None, _option("--start-at", "TIME", "Begin the simulation here, as 17:30.")] = None,
    fail_pumps_at: Annotated[str | None, _option("--fail-pumps-at", "TIME", "Stop its ballast pumps here.")] = None,
    speed: Annotated[float | None, _option("--speed", "N", f"Of a simulation or replay. Default: {SPEED:g}.")] = None,
    span: Annotated[str | None, _option("--for", "TIME", "Stop after this: 90s, 20min, 2h, 1:30, or 0.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print a line of JSON for each update.")] = False,
) -> None:
    """Follow tank and draught gauges, and warn before a limit is reached. It only reads.

    With no terminal it prints a line for each update. The exit status is 0 only if every update passed.

    To see it work: loadcomp monitor bulk-carrier --sequence load-ore --simulate --start-at 17:30 --fail-pumps-at 17:30
    """
    from loadcomp.cli import watches

    given = {"CONDITION": name, "--sequence": sequence, "--manual": manual, "--log": log, "--speed": speed}
    _check_options(gauges, simulate, replay, given | {"--start-at": start_at, "--fail-pumps-at": fail_pumps_at})
    if speed is not None and not 0.01 <= speed <= 1e9:
        raise InputError(f"--speed {speed:g} is no speed. Give how many times faster than life it is to run, as 60.")
    for_s, from_s, fail_s = _seconds(span), _seconds(start_at), _seconds(fail_pumps_at)
    ship = find_ship(ship_name)
    with ExitStack() as stack:
        if replay:
            watch = watches.replayed(stack, ship, replay, speed or SPEED)
        elif gauges:
            watch = watches.live(stack, ship, gauges, name, sequence, log, manual or [])
        else:
            assert sequence is not None
            watch = watches.simulated(stack, ship, sequence, speed or SPEED, from_s or 0.0, fail_s, log, manual or [])
        if watch.recorder:
            stack.callback(print, f"The readings are in {watch.recorder.path}", file=sys.stderr)
        if at_a_terminal() and not as_json:
            _show(watch, for_s)
        else:
            _print(watch, for_s, as_json)
    exit_unless(bool(watch.all_passed))


def _check_options(gauges: Path | None, simulate: bool, replay: Path | None, given: dict[str, object]) -> None:
    modes = {
        "--gauges": (gauges, ("CONDITION", "--sequence", "--manual", "--log")),
        "--simulate": (simulate, ("--sequence", "--manual", "--log", "--speed", "--start-at", "--fail-pumps-at")),
        "--replay": (replay, ("--speed",)),
    }
    chosen = [mode for mode, (value, _) in modes.items() if value]
    if len(chosen) != 1:
        raise InputError("Say where the readings come from: give one of --gauges FILE, --simulate and --replay FILE.")
    if idle := [option for option, value in given.items() if value is not None and option not in modes[chosen[0]][1]]:
        raise InputError(f"{' and '.join(idle)} would do nothing with {chosen[0]}. Leave it out.")
    if simulate and not given["--sequence"]:
        raise InputError("--simulate plays a sequence. Name one with --sequence.")
    if gauges and not (given["CONDITION"] or given["--sequence"]):
        raise InputError("Gauges don't tell all that is aboard. Name a condition, or a sequence with --sequence.")


def _seconds(text: str | None) -> float | None:
    if text is None:
        return None
    if found := re.fullmatch(r"(\d{1,5}):([0-5]\d)", text):
        return 3600.0 * int(found[1]) + 60 * int(found[2])
    if found := re.fullmatch(r"(\d{1,7}(?:\.\d+)?) ?(s|min|h)|0", text.lower()):
        return float(found[1] or 0) * {"min": 60, "h": 3600}.get(found[2], 1)
    raise InputError(f"{text!r} is not a time. Write it as 90s, 20min or 2h, or as hours and minutes: 1:30.")


def _show(watch: "Watch", for_s: float | None) -> None:
    from loadcomp.tui.monitor.app import MonitorApp

    theme = None
    if store_exists():
        with opened() as store:
            theme = store.settings.get("screen.theme")
    screen = MonitorApp(watch, for_s, theme)
    try:
        screen.run()
    finally:
        screen.finish()
    if screen.fault:
        raise screen.fault


def _print(watch: "Watch", for_s: float | None, as_json: bool) -> None:
    from loadcomp.report import monitor as report

    job = watch.monitor.job
    if not as_json:
        print(printable(f"{report.heading(job)}\n{job.instructions}".strip()), file=sys.stderr)
    with suppress(KeyboardInterrupt):
        for state in watch.states(for_s):
            if as_json:
                print(json.dumps(report.to_dict(state) | {"simulated": job.simulated}, allow_nan=False), flush=True)
            else:
                print(printable("SIMULATED  " * job.simulated + report.line(state)), flush=True)
