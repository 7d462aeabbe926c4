"""How a verified sequence is put into words. Every face uses these."""

from collections.abc import Iterable, Sequence

import numpy as np

from loadcomp.operations.sequences import Moment, StepResult, Verified
from loadcomp.operations.sequences.margins import POUR_ENDS, Margin
from loadcomp.operations.sequences.sampling import FAILED, NOT_CHECKED
from loadcomp.operations.sequences.transfers import Role, Transfer
from loadcomp.operations.sequences.verification import clock
from loadcomp.operations.sequences.verified import worst_of
from loadcomp.report import words
from loadcomp.report.figures import percent
from loadcomp.report.paper import Number
from loadcomp.rules.check import severity
from loadcomp.units import Floats

STRENGTH = {"strength.shear": "Shear", "strength.bending": "Bending"}
STEP_VERDICTS = {"pass": "✔", "fail": "✖", "incomplete": "?"}
MARGINS = (
    "Pumps may stop: how long the ballast pumps may stand, at the worst moment, while cargo runs on. Overrun: how "
    "much more a pour may run. Both are for that step alone, under the limits on the way."
)


def moment_in_words(verified: Verified, moment: Moment) -> str:
    """One line, such as: Pour 3, at 9:12 h. Bending moment, harbour: 104.2 % at Fr 142 (hogging); limit ≤ 100.0 %."""
    return f"{moment.step}, at {clock(moment.time_h)} h. {words.check_in_words(verified.timeline.ship, moment.check)}"


def headline(verified: Verified) -> str:
    if verified.verdict != "pass":
        return moment_in_words(verified, verified.worst)
    when = "but for the breaches that an exchange allows" if tolerated(verified) else "at every moment"
    return f"{when}, {'and she may sail' if verified.end.may_sail else 'but she may NOT sail at the end'}"


def tolerated(verified: Verified) -> set[str]:
    """The checks that fail on the way, as they may during a ballast exchange."""
    return {breach.id for breach in verified.breaches if breach.tolerated}


def end_moments(verified: Verified) -> list[Moment]:
    return [Moment(verified.timeline.total_h, "End", check) for check in verified.end.checks]


def worst_moments(verified: Verified) -> list[Moment]:
    """Of each check on the way, in the order of the checks."""
    ids = dict.fromkeys(check_id for step in verified.steps for check_id in step.peaks)
    return [worst_of(step.peaks[each] for step in verified.steps if each in step.peaks) for each in ids]


def faults(verified: Verified) -> list[str]:
    """What failed or was not checked, worst first, each with its symbol. A reason for not checking is given once."""
    at_end, excused = end_moments(verified), tolerated(verified)
    moments = [*worst_moments(verified), *at_end]
    off_the_tables = any(moment.check.id == "tables.range" for moment in moments)
    lines: dict[str, str] = {}
    for moment in sorted(moments, key=lambda each: severity(each.check), reverse=True):
        check = moment.check
        if check.status == "not-checked":
            reason = "tables.range" if off_the_tables else check.reason
            if check.id == "tables.range" or not off_the_tables:  # the rest follows from that
                lines.setdefault(reason, f"? {moment_in_words(verified, moment)}")
        elif check.status == "fail" and (check.id not in excused or moment in at_end):
            spans = [each for each in verified.breaches if each.id == check.id and moment not in at_end]
            during = ", ".join(f"{clock(each.from_h)} to {clock(each.to_h)}" for each in spans[:4])
            during = f". Exceeded from {during}{' and later' if spans[4:] else ''}." if spans else ""
            line = f"✖ {moment_in_words(verified, moment)}{during}"
            lines[line] = line
    return list(lines.values())


def settings(verified: Verified) -> str:
    sequence, density = verified.timeline.sequence, verified.start.water_density_t_m3
    limits = f"{sequence.limits_on_the_way.capitalize()} limits on the way, {sequence.end_limits} limits at the end"
    return f"{limits}; water {density:.3f} t/m³"


def moved(transfers: Sequence[Transfer], *roles: Role) -> list[str]:
    """Such as "H3 +8,000". A pair of tanks that move alike is one entry: "WB3P/S −1,500 each"."""
    amounts = {each.name: f"{each.mass_t:+,.0f}".replace("-", "−") for each in transfers if each.role in roles}
    pairs = {name[:-1] for name in amounts if name[-1:] == "P" and amounts.get(f"{name[:-1]}S") == amounts[name]}
    return [
        f"{name}/S {amount} each" if name[:-1] in pairs and name[-1] == "P" else f"{name} {amount}"
        for name, amount in amounts.items()
        if not (name[:-1] in pairs and name[-1] == "S")
    ]


def pump_stop(step: StepResult) -> str:
    """Rounded down, as a margin must be."""
    if step.pump_stop is None:
        return words.UNKNOWN
    if step.pump_stop.limited_by == POUR_ENDS:
        return "all pour"
    return f"{clock(np.floor(60 * step.pump_stop.amount + 1e-6) / 60)} h"


def overrun(step: StepResult) -> str:
    return words.UNKNOWN if step.overrun is None else f"{np.floor(step.overrun.amount + 1e-6):,.0f} t"


def limited_by(step: StepResult, margin: Margin | None) -> str:
    if margin is None or margin.limited_by == POUR_ENDS:
        return ""
    if peak := step.peaks.get(margin.limited_by):
        return peak.check.title
    reasons = {"full": f"{margin.compartment} full", "empty": f"{margin.compartment} empty"}
    return (reasons | {"tables.range": "End of the ship's data"}).get(margin.limited_by, margin.limited_by)


def peaks(moments: Iterable[Moment]) -> list[Number]:
    """The worst shear and bending. One is unknown if it was not checked at some moment, unless it fails at another."""
    by_severity = sorted((moment.check for moment in moments), key=severity)
    worst = {check.id: None if check.status == "not-checked" else check.value for check in by_severity}
    return [percent(worst.get(each)) for each in STRENGTH]


def used_curves(verified: Verified) -> dict[str, Floats]:
    """At `verified.times_h`: how much of its allowance shear has used, and bending, and the nearest other check.

    An extrapolated figure is left out unless it fails, as in the tables.
    """
    judged = verified.samples.judged
    void = (judged.status == NOT_CHECKED) & ~np.isnan(judged.used_percent)
    used = np.where(void, np.nan, np.clip(judged.used_percent, 0.0, 200.0))
    curves = {title: used[judged.ids.index(each)] for each, title in STRENGTH.items() if each in judged.ids}
    if others := [row for row, each in enumerate(judged.ids) if each not in STRENGTH]:
        unknown = void[others].any(axis=0) & (judged.status[others] != FAILED).all(axis=0)
        curves["Nearest other check"] = np.where(unknown, np.nan, np.fmax.reduce(used[others]))
    return {title: curve for title, curve in curves.items() if not np.isnan(curve).all()}
