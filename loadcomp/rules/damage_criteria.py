"""The survival criteria: MARPOL I/28.3, IBC Code 2.9, and Load Line regulation 27(13) with SOLAS XII/4."""

import math
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Literal, NamedTuple

from loadcomp.ship.model import Ship

if TYPE_CHECKING:
    from loadcomp.flooding.residual import Residual
    from loadcomp.flooding.survival import Survival


class Standard(NamedTuple):
    rule: str
    heel_deg: float
    heel_with_dry_deck_deg: float
    asks_gm: bool = False


MARPOL = Standard("MARPOL I/28.3", 25.0, 30.0)
STANDARDS = {
    "damage-marpol": MARPOL,
    "damage-ibc": Standard("IBC Code 2.9", 25.0, 30.0),
    "damage-load-line": Standard("Load Line 27(13); SOLAS XII/4", 15.0, 17.0, asks_gm=True),
}
# These ask for every condition with cargo to be shown, where the Load Line asks for one.
TANKER_CRITERIA = {"damage-marpol", "damage-ibc"}


class Criterion(NamedTuple):
    id: str
    title: str
    sense: Literal["at least", "at most"]
    limit: float
    unit: str
    formula: str
    scale: float | None = None  # the margin that counts as the whole allowance, if not the limit


AFLOAT = Criterion(
    "damage.afloat", "Damaged: reserve buoyancy", "at least", 0.0, "t", "The buoyancy left to her, less her weight"
)
HEEL = Criterion(
    "damage.heel", "Damaged: heel", "at most", math.nan, "°", "Where the residual GZ curve first rises through zero"
)
OPENINGS = Criterion(
    "damage.openings",
    "Damaged: lowest opening",
    "at least",
    0.0,
    "m",
    "Height above the final waterline of the lowest opening, weathertight or not, that leads to a dry space",
    scale=2.0,
)
RANGE = Criterion(
    "damage.range",
    "Damaged: range of GZ",
    "at least",
    20.0,
    "°",
    "From her heel at rest until GZ vanishes or an unprotected opening goes under; followed to 60° of heel",
)
GZ_MAX = Criterion(
    "damage.gz-max", "Damaged: greatest GZ", "at least", 0.1, "m", "Within the range, and 20° of her heel at rest"
)
AREA = Criterion(
    "damage.area", "Damaged: area under GZ", "at least", 0.0175, "m·rad", "Over the range, to 20° from her heel at rest"
)
GM = Criterion(
    "damage.gm", "Damaged: GM", "at least", 0.0, "m", "KM of the buoyancy left to her, upright, − KG − FSM / Δ", 1.0
)
STAGES = Criterion(
    "damage.stages",
    "Damaged: intermediate stages",
    "at most",
    100.0,
    "%",
    "The greatest share of its allowance that heel, openings, range, GZ or area uses (MSC.1/Circ.1461, 9.1)",
)
_SIDES = {1: "to starboard", -1: "to port"}


class Measure(NamedTuple):
    """A criterion applied to one damage. An infinite value means that there is none, and it fails."""

    criterion: Criterion
    value: float
    limit: float
    scale: float
    where: str

    @property
    def used_percent(self) -> float:
        margin = self.value - self.limit if self.criterion.sense == "at least" else self.limit - self.value
        return 100 * (1 - margin / self.scale)

    @property
    def passes(self) -> bool:
        return self.used_percent <= 100 + 1e-7


def standard_of(ship: Ship) -> Standard | None:
    """A tanker's own rule comes before the Load Line's, which is for one design condition."""
    return next((standard for name, standard in STANDARDS.items() if name in ship.criteria), None)


def criteria_of(standard: Standard) -> list[Criterion]:
    heel = HEEL._replace(limit=standard.heel_deg)
    return [AFLOAT, heel, OPENINGS, RANGE, GZ_MAX, AREA, *([GM] if standard.asks_gm else []), STAGES]


def worst_of(measures: Iterable[Measure]) -> dict[str, Measure]:
    """For each criterion, the measure that uses most of its allowance. Rounding does not decide between equals."""
    worst: dict[str, Measure] = {}
    for each in measures:
        if each.used_percent > worst.setdefault(each.criterion.id, each).used_percent + 1e-6:
            worst[each.criterion.id] = each
    return worst


def judge(survival: "Survival", standard: Standard) -> list[Measure]:
    """In the order of `criteria_of`. One that has nothing to measure, such as openings, is left out."""
    final = survival.final
    if not survival.sides:
        lost = [_measure(criterion, math.nan, f"she {final.fate}") for criterion in criteria_of(standard)]
        if final.fate == "sinks":
            lost[0] = _measure(AFLOAT, min(final.reserve_t, -0.1), "she sinks", scale=final.remaining.mass_t)
        return lost
    found = [_measure(AFLOAT, final.reserve_t, scale=0.1 * final.remaining.mass_t)]
    found += [measure for side in survival.sides for measure in _of_side(side, standard)]
    found += [
        _measure(OPENINGS, height_m, f"{way.name} floods {way.leads_to}")
        for way, height_m in survival.spread
        if way.kind == "unprotected"
    ]
    if standard.asks_gm:
        found.append(_measure(GM, survival.gm_fluid_m))
    worst = worst_of([*found, *_of_stages(survival, standard)])
    return [worst[each.id] for each in criteria_of(standard) if each.id in worst]


def _measure(
    criterion: Criterion, value: float, where: str = "", limit: float | None = None, scale: float | None = None
) -> Measure:
    """A value of NaN is one that she has none of."""
    if math.isnan(value):
        value = -math.inf if criterion.sense == "at least" else math.inf
    limit = criterion.limit if limit is None else limit
    return Measure(criterion, value, limit, scale or criterion.scale or limit or 1.0, where)


def _of_side(side: "Residual", standard: Standard) -> Iterator[Measure]:
    towards, deck_is_dry = _SIDES[side.side], side.deck_height_m > 0
    list_ = "" if abs(side.heel_deg) < 0.05 else _SIDES[1 if side.heel_deg > 0 else -1]
    yield _measure(
        HEEL,
        abs(side.heel_deg),
        list_ if deck_is_dry else f"{list_}, deck edge under water".lstrip(", "),
        standard.heel_with_dry_deck_deg if deck_is_dry else standard.heel_deg,
    )
    if side.lowest_opening:
        yield _measure(OPENINGS, side.opening_height_m, side.lowest_opening)
    yield _measure(RANGE, side.range_deg, f"{towards}, ended by {side.ended_by}" if side.ended_by else towards)
    yield _measure(GZ_MAX, side.gz_max_m, towards)
    yield _measure(AREA, side.area_m_rad, towards)


def _of_stages(survival: "Survival", standard: Standard) -> Iterator[Measure]:
    for name, sides in survival.stages:
        if not sides:
            yield _measure(STAGES, math.nan, f"{name}: she is lost")
        for measure in (each for side in sides for each in _of_side(side, standard)):
            # A stage's curve is followed only until its range is shown to be enough.
            if measure.criterion is not RANGE or not measure.passes:
                what = measure.criterion.title.removeprefix("Damaged: ")
                yield _measure(STAGES, max(measure.used_percent, 0.0), f"{name}: {what}")
