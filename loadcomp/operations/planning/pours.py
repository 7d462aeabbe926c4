"""From the shares of the jobs that are done after each step to a sequence, in figures that a terminal can work to."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from loadcomp.loading.masses import NOMINALLY_FULL
from loadcomp.loading.sequence import Change, LoadingSequence, Step, WeightChange
from loadcomp.operations.planning.jobs import Job, Work
from loadcomp.operations.planning.ordering import Gear
from loadcomp.operations.planning.spaces import content_of
from loadcomp.operations.sequences.transfers import DESCRIBING
from loadcomp.units import Floats

_LEAST_H = 0.1


def written(work: Work, gear: Gear, shares: Floats) -> LoadingSequence:
    start, end = work.start, work.end
    loaded_t = sum(sum(job.masses_t) for job in work.jobs if job.role == "cargo")
    return LoadingSequence(
        name=f"{start.name or 'Arrival'} to {end.name or 'departure'}",
        operation="discharge" if loaded_t < 0 else "loading",
        limits="harbour",
        end_limits=end.limits,
        end_water_density_t_m3=None if end.water_density_t_m3 == start.water_density_t_m3 else end.water_density_t_m3,
        loaders=gear.loaders,
        cargo_rate_t_h=float(gear.cargo_rate_t_h),
        ballast_rate_t_h=float(gear.ballast_rate_t_h),
        start=start,
        source="",
        steps=tuple(_steps(work, gear, _rounded(work, shares))),
    )


def poured(work: Work, shares: Floats) -> list[set[str]]:
    names = *work.ship.compartments.ids, *(weight.name for weight in work.start.weights)
    worked = (np.flatnonzero(step) for step in (np.diff(_rounded(work, shares), axis=0) > 0) & work.is_cargo)
    return [{names[column] for job in jobs for column in work.jobs[job].columns} for jobs in worked if len(jobs)]


def _rounded(work: Work, shares: Floats) -> Floats:
    """To about a hundredth of each job. The last pour of a hold takes what is left."""
    sides = np.array([len(job.columns) for job in work.jobs])
    unit = 10 ** np.floor(np.log10(work.mass_t / sides / 100)) * sides / work.mass_t
    return np.where(shares == 1, 1.0, np.floor(shares / unit) * unit)


def _steps(work: Work, gear: Gear, shares: Floats) -> Iterator[Step]:
    """The changes of a step are spread over its whole time, so that the pumps keep pace with the loader."""
    ids, pours = work.ship.compartments.ids, 0
    for before, after in pairwise(shares):
        changes, weights = {}, {}
        for index in np.flatnonzero(after > before):
            job = work.jobs[index]
            for column, whole_t in zip(job.columns, job.masses_t, strict=True):
                # Rounded towards nothing, so that no more goes in than fits, or comes out than is there.
                from_t, to_t = (
                    math.trunc(round(100 * whole_t * float(each[index]), 4)) / 100 for each in (before, after)
                )
                mass_t = round(to_t - from_t, 2)
                if column < len(ids):
                    changes[ids[column]] = _change(work, job, column, mass_t, after[index] == 1)
                else:
                    weights[work.start.weights[column - len(ids)].name] = WeightChange(mass_t=mass_t)
        cargo_h, ballast_h = gear.hours(work, after - before)
        pours += bool(cargo_h)
        name = f"Pour {pours}" if cargo_h else "Ballast" if ballast_h else "Stores"
        duration_h = max(math.ceil(round(100 * float(max(cargo_h, ballast_h)), 6)) / 100, _LEAST_H)
        yield Step(name=name, duration_h=duration_h, changes=changes, weights=weights)


def _change(work: Work, job: Job, column: int, mass_t: float, last: bool) -> Change:
    """A space that ends empty or full is told so, since a tonne short of either would leave a free surface."""
    (had_t, wanted_t), density_t_m3 = work.ends.mass_t[:, column], float(work.ends.density_t_m3[1, column])
    fill = min(float(wanted_t / density_t_m3 / work.ship.compartments.volume_m3[column]), 1.0)
    whole_t = job.masses_t[job.columns.index(column)]
    keys: dict[str, Any] = {"mass_t": mass_t}
    if last and math.isclose(-whole_t, had_t):
        keys = {"to_fill_percent": 0.0}
    elif last and fill >= NOMINALLY_FULL - 1e-8 and (job.role != "cargo" or math.isclose(whole_t, wanted_t)):
        keys = {"to_fill_percent": round(100 * fill, 6)}
    if whole_t > 0 and (content := content_of(work.ship, work.end, column)):
        keys |= content.model_dump(include={*DESCRIBING, "stowage_factor_m3_t"})
        keys["density_t_m3"] = None if content.stowage_factor_m3_t else density_t_m3
    return Change(**keys)
