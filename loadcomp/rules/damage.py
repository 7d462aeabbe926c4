"""Damage stability as part of a condition's check: her own cases, where her rules ask for them."""

from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from loadcomp.errors import InputError
from loadcomp.rules.calculation import Calculation
from loadcomp.rules.damage_criteria import OPENINGS, TANKER_CRITERIA, Measure, Standard, criteria_of, standard_of
from loadcomp.rules.finding import Finding, Remark, Scope
from loadcomp.ship.model import Ship
from loadcomp.units import Bools

NOT_YET = "Damage stability is not yet computed."
NOT_IN_HARBOUR = "Damage stability is not computed in harbour. Check her against sea limits before she sails."
NO_OPENINGS = (
    "The ship lists no openings, so the deck edge stands for them at the final waterline, and nothing is taken "
    "to go under within the range of GZ."
)
# Loose weights beyond this share of the lightship are too much for stores, and may be cargo.
_STORES_SHARE = 0.1
_SAME_HULL = 0.02  # the tolerance on displacement

# For one condition: the governing measure of each criterion, or why there is none.
Outcome = Mapping[str, Measure] | str


def findings(calc: Calculation, progress: Callable[[int, int], None] | None = None) -> Iterator[Finding | Remark]:
    """It takes seconds for each condition at sea. One in harbour is left not checked, so is not cleared to sail.

    `progress` is told the cases done and the cases in all, and may raise to cancel.
    """
    skipped = calc.loads.setting("limits") == "harbour"
    yield from given(calc, lambda row: NOT_IN_HARBOUR if skipped[row] else _computed(calc, row, progress))
    if (left_out := skipped & required(calc)).any():
        yield Remark(NOT_IN_HARBOUR, left_out, scope="harbour")


def pending(calc: Calculation) -> Iterator[Finding | Remark]:
    """The same findings at once, none of them checked."""
    return given(calc, lambda row: NOT_YET)


def required(calc: Calculation) -> Bools:
    """The conditions whose check needs her damage cases."""
    if not calc.ship.criteria & TANKER_CRITERIA or _by_limit_curve(calc.ship):
        return np.zeros(len(calc), bool)
    return carries_cargo(calc)


def carries_cargo(calc: Calculation) -> Bools:
    """False only if she is plainly in ballast, which MARPOL I/28.1 and the IBC Code leave out."""
    for_cargo, loads = calc.ship.compartments.of_kind("cargo", "hold"), calc.loads
    loose = loads.items.mass_t.sum(axis=1) > _STORES_SHARE * calc.ship.particulars.lightship.mass_t
    return (loads.mass_t[:, for_cargo] > 0).any(axis=1) | loose | (not for_cargo.any())


def why_no_cases(ship: Ship) -> str:
    """Empty if her cases can be run."""
    if ship.geometry is None:
        return "Damage stability needs the hull's geometry, or a limiting curve, and the ship has neither."
    return "" if ship.damage.cases else "The ship has no damage_cases.csv. `loadcomp ship build` derives one."


def hull_findings(ship: Ship, scope: Scope = "always", applies: Bools | bool = True) -> Iterator[Finding]:
    """Flooding is worked on her geometry. If that is not the hull of her tables, no figure from it may pass."""
    from loadcomp.floating.hydrostatics import hydrostatics

    tables = ship.booklet.hydrostatics
    if ship.geometry is None or tables is None:
        return
    own = ship.particulars
    draught_m, level = np.array([own.summer_draught_m or 0.6 * own.depth_m]), np.zeros(1)
    tabled_t = tables.displacement_t(draught_m, level)[0]
    hull_t = hydrostatics(ship.geometry.body, draught_m, level, own.lbp_m, own.table_density_t_m3).displacement_t[0]
    if abs(hull_t - tabled_t) > _SAME_HULL * tabled_t:
        why_not = (
            f"At {draught_m[0]:.2f} m her geometry displaces {hull_t:,.0f} t and her tables {tabled_t:,.0f} t, so "
            "the flooded figures can't be trusted. Correct whichever is wrong."
        )
        title, rule, unknown = "Damaged: hull model", "IACS UR L5, 5", np.full(np.size(applies), np.nan)
        yield Finding(
            "damage.hull",
            title,
            unknown,
            "at most",
            100 * _SAME_HULL,
            "%",
            rule,
            why_not=why_not,
            scope=scope,
            applies=applies,
            from_hull=False,
        )


def as_findings(
    standard: Standard, outcomes: Sequence[Outcome], scope: Scope = "always", applies: Bools | bool = True
) -> Iterator[Finding]:
    for criterion in criteria_of(standard):
        unknown = Measure(criterion, np.nan, criterion.limit, 1.0, "")
        measures = [unknown if isinstance(each, str) else each.get(criterion.id, unknown) for each in outcomes]
        value, limit, scale = np.array([(each.value, each.limit, each.scale) for each in measures]).reshape(-1, 3).T
        yield Finding(
            criterion.id,
            criterion.title,
            value,
            criterion.sense,
            limit,
            criterion.unit,
            standard.rule,
            where=[measure.where for measure in measures].__getitem__,
            formula=criterion.formula,
            why_not=[each if isinstance(each, str) else "" for each in outcomes].__getitem__,
            scope=scope,
            applies=np.array([isinstance(each, str) or criterion.id in each for each in outcomes], bool) & applies,
            scale=scale,
            from_hull=False,
        )


def _by_limit_curve(ship: Ship) -> bool:
    return bool(why_no_cases(ship) and (ship.booklet.min_gm or ship.booklet.max_kg))


def given(calc: Calculation, outcome: Callable[[int], Outcome]) -> Iterator[Finding | Remark]:
    """The rule itself, given a way to get the outcome of her cases for a row that needs them."""
    ship, standard = calc.ship, standard_of(calc.ship)
    if standard is None:
        return
    if _by_limit_curve(ship):
        yield Remark("Damage stability is judged by her limiting curve, which must therefore cover it.", scope="sea")
    elif not ship.criteria & TANKER_CRITERIA:
        text = "Load Line regulation 27 need not be shown for a service condition. `loadcomp damage` runs her cases."
        yield Remark(text, scope="sea")
    else:
        due = required(calc)
        outcomes = [(why_no_cases(ship) or outcome(row)) if due[row] else "" for row in range(len(calc))]
        yield from as_findings(standard, outcomes, "sea", due)
        if due.any():
            yield from hull_findings(ship, "sea", due)
        yield Remark("She carries no cargo, so damage stability is not required.", ~due, scope="sea")
        if ship.geometry is not None and not ship.geometry.openings:
            yield Remark(f"{OPENINGS.title}. {NO_OPENINGS}", due, scope="sea")


def _computed(calc: Calculation, row: int, progress: Callable[[int, int], None] | None) -> Outcome:
    from loadcomp.rules.damage_cases import governing, run_cases

    standard = standard_of(calc.ship)
    assert standard is not None
    try:
        return governing(run_cases(calc.ship, calc.loads.take(np.array([row])), standard, progress))
    except InputError as refusal:
        return str(refusal)
