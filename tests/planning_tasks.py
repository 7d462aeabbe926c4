"""Seeded planning tasks on the bundled ships, each built from a witness that passes and that the planner never sees."""

from collections.abc import Callable
from functools import cache, partial
from itertools import cycle, islice
from typing import NamedTuple

import numpy as np

import loadcomp
from loadcomp.files.condition import condition_text, parse_condition
from loadcomp.files.sequence import parse_sequence, sequence_text
from loadcomp.loading.condition import Content
from loadcomp.loading.contents import holding
from loadcomp.loading.sequence import Change, LoadingSequence, Step
from loadcomp.operations.lookup import bundled_files, find_condition, find_ship
from loadcomp.operations.planning import Aims, Gear, NoPlan, plan_ballast, plan_cargo, plan_exchange, plan_sequence
from loadcomp.operations.planning.proving import faults_of, quick_check
from loadcomp.operations.planning.spaces import abreast, content_of, of_kind, with_contents
from loadcomp.operations.sequences import verify
from loadcomp.rules.gauging import loads_of

DRAWS = 50
ship_named = cache(find_ship)


class Task(NamedTuple):
    name: str
    plan: Callable
    faults: Callable  # of a plan: what an independent look finds wrong with it

    def outcome(self):
        found = self.plan()
        if isinstance(found, NoPlan):
            return "unsolved", [*(check.id for check in found.obstacles), *found.missed]
        faults = [name for name, wrong in self.faults(found).items() if wrong]
        return "wrong" if faults else "solved", faults


def masses_t(ship, condition):
    return loads_of(ship, [condition]).mass_t[0]


def example(rng, ship, laden):
    """A bundled condition that passes, with or without cargo in her holds or tanks; with None, either."""
    conditions = [find_condition(ship, name) for name in bundled_files(ship) if "fails" not in name]
    kept = [each for each in conditions if laden is None or bool(cargo_spaces(ship, each)) == laden]
    return kept[rng.integers(len(kept))]


def cargo_spaces(ship, condition):
    loads = loads_of(ship, [condition])
    dry = [column for column in of_kind(ship, "hold") if not loads.liquid[0, column]]
    return [column for column in dry + of_kind(ship, "cargo") if loads.mass_t[0, column]]


def reballasted(rng, ship, condition, count, in_pairs=True):
    tanks = of_kind(ship, "ballast")
    groups, contents = abreast(ship, tanks) if in_pairs else [(tank,) for tank in tanks], {}
    for index in rng.choice(len(groups), count, replace=False):
        percent = float(rng.choice([0, 100, rng.integers(5, 95)]))
        contents |= dict.fromkeys(groups[index], Content(fill_percent=percent))
    return with_contents(ship, condition, contents)


def restowed(rng, ship, condition, least=0.7, most=1.0):
    had_t, contents, overall = masses_t(ship, condition), {}, rng.uniform(least, most)
    for group in abreast(ship, cargo_spaces(ship, condition)):
        share = min(overall * rng.uniform(0.85, 1.15), 1.0)
        contents |= {c: holding(content_of(ship, condition, c), mass_t=float(int(share * had_t[c]))) for c in group}
    return with_contents(ship, condition, contents)


def witness(ship, draw, *, damage=True):
    """Damage stability takes seconds, so it is left to the last."""
    for _ in range(500):
        condition = draw()
        result = quick_check(ship, condition)
        if faults_of(result, quick=True) or abs(result.heel_deg) >= 0.05:
            continue
        if not damage or result.verdict == "pass" or loadcomp.check(ship, condition).verdict == "pass":
            return condition, result
    raise AssertionError(f"No passing condition of {ship.name} was drawn")


def condition_faults(ship, aims, plan):
    result = loadcomp.check(ship, parse_condition(condition_text(plan.condition), "plan"))
    return {
        "verdict": result.verdict != "pass",
        "heel": abs(result.heel_deg) > 0.08,
        "trim": aims.trim_m is not None and abs(result.trim_m - aims.trim_m) > 0.005,
        "draught": aims.draught_m is not None and abs(result.draught_mid_m - aims.draught_m) > 0.005,
        "deepest": max(result.draught_aft_m, result.draught_fwd_m) > (aims.max_draught_m or np.inf),
    }


def ballast_task(rng, ship):
    good, result = witness(ship, lambda: reballasted(rng, ship, example(rng, ship, None), 2))
    start = reballasted(rng, ship, good, int(rng.integers(4, 9)), in_pairs=False)
    aims = Aims(result.trim_m, result.draught_mid_m if rng.random() < 0.5 else None)
    had_t, tanks = masses_t(ship, start), of_kind(ship, "ballast")
    locked = [c for c in tanks if had_t[c] == masses_t(ship, good)[c] and rng.random() < 0.25][: len(tanks) - 1]
    kept = [c for c in range(len(had_t)) if c in locked or ship.compartments.kinds[c] not in ("ballast", "hold")]

    def faults(plan):
        return condition_faults(ship, aims, plan) | {"locked": (masses_t(ship, plan.condition) != had_t)[kept].any()}

    return partial(plan_ballast, ship, start, aims, locked=[ship.compartments.ids[c] for c in locked]), faults


def cargo_task(rng, ship):
    good, result = witness(ship, lambda: restowed(rng, ship, example(rng, ship, True)))
    stows = cargo_spaces(ship, good)
    start = with_contents(ship, good, dict.fromkeys(stows, Content(mass_t=0.0)))
    wanted_t, most = float(masses_t(ship, good)[stows].sum()), rng.random() < 0.3
    deepest_m = max(result.draught_aft_m, result.draught_fwd_m) + 0.01
    aims = Aims(result.trim_m, max_draught_m=deepest_m)

    def faults(plan):
        added_t = masses_t(ship, plan.condition).sum() - masses_t(ship, start).sum()
        wrong = added_t < 0.999 * wanted_t if most else abs(added_t - wanted_t) > 0.5
        return condition_faults(ship, aims, plan) | {"tonnage": wrong}

    cargo = content_of(ship, good, stows[0])
    return partial(plan_cargo, ship, start, cargo, aims, mass_t=None if most else wanted_t), faults


def sequence_faults(ship, end, plan):
    verified = verify(ship, parse_sequence(sequence_text(plan.sequence), "plan"), with_margins=False)
    volumes_m3 = [each.detail.calc.masses.stow.volume_m3[-1] for each in (verified.end, quick_check(ship, end))]
    return {"verdict": verified.verdict != "pass", "end": np.abs(np.subtract(*volumes_m3)).max() > 1.0}


def all_at_once(ship, start, end):
    """The witness of a sequence: every hold and tank worked together, which no terminal could do."""
    changes, had_t, wanted_t = {}, masses_t(ship, start), masses_t(ship, end)
    for column in np.flatnonzero(had_t != wanted_t):
        more_t, keys = float(wanted_t[column] - had_t[column]), {}
        if more_t > 0:
            keys = content_of(ship, end, column).model_dump(include=set(Change.model_fields) - {"mass_t"})
        changes[ship.compartments.ids[column]] = Change(mass_t=more_t, **keys)
    return LoadingSequence(start=start, steps=[Step(duration_h=10.0, changes=changes)])


def sequence_task(rng, ship):
    def part_laden():
        return reballasted(rng, ship, restowed(rng, ship, example(rng, ship, True), 0.3, 0.45), 3)

    def in_ballast():
        return reballasted(rng, ship, example(rng, ship, False), 1)

    for _ in range(DRAWS):
        # The barge in ballast has too little stability for a slack tank.
        light, _ = witness(ship, part_laden if ship.particulars.type == "barge" else in_ballast)
        # Damage stability counts at the end alone, where the sequence below is verified against it.
        laden, _ = witness(ship, lambda: restowed(rng, ship, example(rng, ship, True)), damage=False)
        if loads_of(ship, [light]).liquid[0, of_kind(ship, "hold")].any():
            continue  # A ballast hold can't be emptied and loaded at once.
        start, end = (light, laden) if rng.random() < 0.6 else (laden, light)
        if verify(ship, all_at_once(ship, start, end), with_margins=False).verdict == "pass":
            break
    else:
        raise AssertionError(f"No witness for {ship.name} was drawn")
    rate_t_h = round(ship.particulars.lightship.mass_t * rng.uniform(0.15, 0.4), -1)
    gear = Gear(rate_t_h, round(rate_t_h * rng.uniform(0.3, 0.8), -1), int(rng.choice([1, 1, 2])))
    return partial(plan_sequence, ship, start, end, gear), partial(sequence_faults, ship, end)


def exchange_task(rng, ship):
    """The witness empties and refills one pair of tanks. The plan must not do less."""
    for _ in range(DRAWS):
        start, _ = witness(ship, lambda: reballasted(rng, ship, example(rng, ship, False), 2))
        had_t = masses_t(ship, start)
        groups = abreast(ship, [column for column in of_kind(ship, "ballast") if had_t[column]])
        tanks = {ship.compartments.ids[c]: float(had_t[c]) for c in groups[rng.integers(len(groups))]} if groups else {}
        ways = ({name: Change(mass_t=way * mass_t) for name, mass_t in tanks.items()} for way in (-1, 1))
        steps = [Step(duration_h=1.0, changes=changes) for changes in ways]
        if tanks and verify(ship, LoadingSequence(operation="exchange", start=start, steps=steps)).verdict == "pass":
            break
    else:
        raise AssertionError(f"No witness for {ship.name} was drawn")

    def faults(plan):
        emptied = {name for step in plan.sequence.steps for name in step.changes}
        wet = {ship.compartments.ids[column] for column in of_kind(ship, "ballast") if had_t[column]}
        forgotten = wet - emptied - {each.id for each in plan.flow_through}
        return sequence_faults(ship, start, plan) | {"forgotten": forgotten, "too few": len(emptied) < len(tanks)}

    return partial(plan_exchange, ship, start, 1000.0), faults


KINDS = [
    *((ballast_task, name) for name in ("box-barge", "bulk-carrier", "tanker", "container-feeder")),
    *((cargo_task, name) for name in ("box-barge", "bulk-carrier", "tanker")),
    *((sequence_task, name) for name in ("box-barge", "bulk-carrier", "tanker")),
    *((exchange_task, name) for name in ("bulk-carrier", "tanker", "container-feeder")),
]


def task(seed):
    make, name = next(islice(cycle(KINDS), seed, None))
    return Task(f"{make.__name__.removesuffix('_task')} {name}", *make(np.random.default_rng(seed), ship_named(name)))
