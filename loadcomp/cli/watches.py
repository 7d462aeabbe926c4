"""Setting up the monitor on gauges, on the simulator or on a log. What must be closed goes on the caller's stack."""

from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from loadcomp.cli.output import warn
from loadcomp.cli.storage import opened
from loadcomp.errors import InputError
from loadcomp.files.gauges import channel_name, read_gauges, read_instructions
from loadcomp.files.reading.numbers import parse_number
from loadcomp.operations.lookup import find_condition
from loadcomp.operations.monitoring.live import LiveFeed
from loadcomp.operations.monitoring.monitor import Job, Monitor
from loadcomp.operations.monitoring.recording import Recorder, Replay, new_log_path
from loadcomp.operations.monitoring.simulator import Simulator
from loadcomp.operations.monitoring.state import State
from loadcomp.operations.monitoring.watch import Change, Watch
from loadcomp.operations.sequences.library import find_sequence
from loadcomp.report.monitor import alarm_in_words, label
from loadcomp.ship.model import Ship

if TYPE_CHECKING:
    from loadcomp.store import Store


def live(
    stack: ExitStack, ship: Ship, path: Path, name: str | None, plan: str | None, log: Path | None, manual: list[str]
) -> Watch:
    gauges, sequence = read_gauges(path, ship), find_sequence(ship, plan) if plan else None
    condition = find_condition(ship, name) if name else None
    if sequence:
        condition = sequence._replace(start=condition or sequence.start).first_condition()
    assert condition is not None
    judge = Monitor(Job(ship, gauges, condition, sequence, read_instructions(ship, gauges)))
    note = partial(_note, stack.enter_context(opened()), judge.job.name)
    return _begun(Watch(judge, stack.enter_context(closing(LiveFeed(gauges))), note), log, manual)


def simulated(
    stack: ExitStack,
    ship: Ship,
    plan: str,
    speed: float,
    from_s: float,
    fail_s: float | None,
    log: Path | None,
    manual: list[str],
) -> Watch:
    """Its alarms are not real, so they stay out of the ship's log."""
    simulator = Simulator(ship, find_sequence(ship, plan), speed, from_s / 3600, fail_s and fail_s / 3600)
    stack.callback(simulator.close)
    return _begun(Watch(Monitor(simulator.job), simulator), log, manual)


def replayed(stack: ExitStack, ship: Ship, path: Path, speed: float) -> Watch:
    replay = stack.enter_context(closing(Replay(path, ship, speed)))

    @stack.callback
    def tell() -> None:
        if replay.other_ship_data:
            warn("Her data has changed since these readings were logged. The results are those of today's data.")
        if replay.spoilt:
            warn(f"Spoilt lines of the log were passed over: {replay.spoilt}.")

    return Watch(Monitor(replay.job), replay)


def _begun(watch: Watch, log: Path | None, manual: list[str]) -> Watch:
    """The log is begun last, so that a refusal leaves none behind."""
    job = watch.monitor.job
    for entry in manual:
        channel, _, text = entry.partition("=")
        try:
            watch.enter(channel_name(job.ship, channel), parse_number(text))
        except InputError as refusal:
            raise InputError(f"--manual {entry}: {refusal}") from None
    watch.recorder = Recorder(log or new_log_path(job), job)
    return watch


def _note(store: "Store", subject: str, state: State, change: Change) -> None:
    ship = state.result.detail.ship
    if change.manual:
        store.log.add("manual-reading", ship.name, subject, figures=dict(change.manual))
    for event, alarms in (("alarm", change.raised), ("alarm-cleared", change.cleared)):
        if alarms:
            message = "; ".join(f"{label(each)}: {alarm_in_words(ship, each)}" for each in alarms)
            store.log.add(event, ship.name, subject, message=message)
