"""Planning a sequence or an exchange from the present condition."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

from loadcomp.errors import InputError
from loadcomp.files.condition import read_condition
from loadcomp.loading.condition import Condition
from loadcomp.operations import library
from loadcomp.operations.lookup import bundled_files
from loadcomp.report import words
from loadcomp.ship.model import Ship
from loadcomp.tui.dialogs.choose import Choice, Choose
from loadcomp.tui.dialogs.form import Field, Form
from loadcomp.tui.dialogs.page import Page
from loadcomp.tui.dialogs.wait import Wait
from loadcomp.tui.edits import with_setting
from loadcomp.tui.lines import printable
from loadcomp.tui.sequence import edits
from loadcomp.tui.sequence.bench import Bench
from loadcomp.tui.sequence.jobs import Progress, planned

if TYPE_CHECKING:
    from loadcomp.operations.planning import FlowThrough, NoPlan, SequencePlan
    from loadcomp.tui.sequence.tab import SequenceTab

Planner = Callable[[Progress], "SequencePlan | NoPlan"]

_RATES = {"cargo_rate_t_h": "Cargo rate of one loader, t/h", "ballast_rate_t_h": "Ballast rate, all pumps, t/h"}


def rate_fields(tab: "SequenceTab") -> list[Field]:
    """As they were last given for this ship."""
    settings, ship = tab.app.desk.store.settings, tab.session.ship
    return [Field(key, label, str(settings.get(f"screen.{key}.{ship.name}", ""))) for key, label in _RATES.items()]


def remember(tab: "SequenceTab", got: Mapping[str, str]) -> None:
    for key in _RATES.keys() & got.keys():
        tab.app.keeping(partial(tab.app.desk.store.settings.set, f"screen.{key}.{tab.session.ship.name}", got[key]))


async def cargo_work(tab: "SequenceTab") -> Bench | None:
    ship, arrival = tab.session.ship, tab.session.condition
    note = f"She begins in “{arrival.name}”. To end in a condition of your own, save it first."
    read = await tab.app.push_screen_wait(Choose("Which condition is she to end in?", list(_ends(tab)), note=note))
    if read is None:
        return None
    departure = read()

    def planner(got: Mapping[str, str]) -> Planner:
        cargo_t_h, ballast_t_h = (_rate(got, key) for key in _RATES)
        loaders, pours, start = edits.whole(got["loaders"]), edits.whole(got["pours"]), arrival
        for key in ("berth_depth_m", "max_air_draught_m"):
            start = with_setting(start, key, edits.number(got[key]))

        def plan(progress: Progress) -> "SequencePlan | NoPlan":
            from loadcomp.operations.planning import Gear, plan_sequence

            gear = Gear(cargo_t_h, ballast_t_h, 1 if loaders is None else loaders)
            return plan_sequence(ship, start, departure, gear, pours=pours, progress=progress)

        return plan

    fields = [
        *rate_fields(tab),
        Field("loaders", "Loaders", "1"),
        Field("pours", "Pours (blank: as few as will do)"),
        Field("berth_depth_m", "Berth depth, m (blank: deep)", str(arrival.berth_depth_m or "")),
        Field("max_air_draught_m", "Air draught, m (blank: any)", str(arrival.max_air_draught_m or "")),
    ]
    return await _planned(tab, "Plan a sequence", f"From “{arrival.name}” to “{departure.name}”.", fields, planner)


async def exchange(tab: "SequenceTab") -> Bench | None:
    ship, condition = tab.session.ship, tab.session.condition

    def planner(got: Mapping[str, str]) -> Planner:
        rate_t_h, heel_deg = _rate(got, "ballast_rate_t_h"), edits.number(got["heel"]) or 0.0
        locked = [each.id for each in edits.spaces_named(ship, got["locked"])]

        def plan(progress: Progress) -> "SequencePlan | NoPlan":
            from loadcomp.operations.planning import plan_exchange

            return plan_exchange(ship, condition, rate_t_h, locked=locked, max_heel_deg=heel_deg, progress=progress)

        return plan

    fields = [rate_fields(tab)[1], Field("heel", "Greatest heel, °", "1"), Field("locked", "Tanks to leave alone")]
    note = f"Each ballast tank of “{condition.name}” is emptied and refilled, under the sea limits."
    return await _planned(tab, "Plan a ballast exchange", note, fields, planner)


async def _planned(
    tab: "SequenceTab",
    heading: str,
    note: str,
    fields: Sequence[Field],
    planner: Callable[[Mapping[str, str]], Planner],
) -> Bench | None:
    from_form: list[Planner] = []

    def take(got: Mapping[str, str]) -> None:
        from_form.append(planner(got))
        remember(tab, got)

    app, ship = tab.app, tab.session.ship
    if not await app.push_screen_wait(Form(heading, fields, take, note=note)):
        return None
    if (found := await app.push_screen_wait(Wait("Planning", partial(planned, app, from_form[-1])))) is None:
        return None
    from loadcomp.operations.planning import NoPlan

    if isinstance(found, NoPlan):
        await app.push_screen_wait(Page("✖ No plan was found", "\n\n".join(map(printable, in_the_way(ship, found)))))
        return None
    if found.flow_through:
        lines = (printable(_flow_through(ship, each)) for each in found.flow_through)
        await app.push_screen_wait(Page("These tanks can't be emptied at sea", "\n\n".join(lines)))
    bench = Bench(ship, found.sequence, kept=False)
    bench.verified, bench.complete = found.verified, True
    return bench


def in_the_way(ship: Ship, refusal: "NoPlan") -> list[str]:
    """Its reason, then each limit. Checks that can't be made for one reason are one obstacle."""
    distinct = {check.reason or check.id: check for check in reversed(refusal.obstacles)}
    limits = (f"{words.status(check)[0]} {words.check_in_words(ship, check)}" for check in reversed(distinct.values()))
    return [refusal.reason, *limits, *(f"✖ {missed}" for missed in refusal.missed)]


def _flow_through(ship: Ship, tank: "FlowThrough") -> str:
    why = tank.obstacle
    why = why if isinstance(why, str) else f"If it were emptied: {words.check_in_words(ship, why)}"
    return f"! {tank.id} needs flow-through, {words.figure(tank.pumped_t, 0)} t. {why}."


def _rate(got: Mapping[str, str], key: str) -> float:
    if (rate_t_h := edits.number(got[key])) is None or rate_t_h <= 0:
        raise InputError(f"{_RATES[key]}: give a figure above 0.")
    return rate_t_h


def _ends(tab: "SequenceTab") -> Iterator[Choice[Callable[[], Condition]]]:
    ship, conditions = tab.session.ship, tab.app.desk.store.conditions
    for each in sorted(conditions.latest(ship.name), key=lambda each: each.saved_at, reverse=True):
        yield Choice(partial(library.condition_of, each), each.name, [("stored", "faint")])
    for path in bundled_files(ship).values():
        yield Choice(partial(read_condition, path), read_condition(path).name, [("example", "faint")])
