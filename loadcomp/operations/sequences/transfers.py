"""What each change of a step moves, and how long it takes. What can't be done is refused."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from loadcomp.errors import InputError
from loadcomp.loading import contents
from loadcomp.loading.condition import Content
from loadcomp.loading.sequence import DENSITY_KEYS, Change, LoadingSequence, Step
from loadcomp.ship.compartments import Compartment

Role = Literal["cargo", "ballast", "other"]

# A plan in whole tonnes may ask for this much more or less than a tank has left.
ROUNDING_T = 0.5
# Cargoes whose densities differ by no more than this share are taken for the same.
SAME_DENSITY = 0.02
_OVER_CAPACITY = 1.001
DESCRIBING = {"cargo", "grain", "liquid", "vcg_m", "permeability"}


@dataclass(frozen=True)
class Transfer:
    """Masses and volumes are negative out of the ship."""

    name: str  # a compartment's id, or a weight's name
    column: int  # the ship's compartments, then the start's weights
    role: Role
    mass_t: float
    volume_m3: float
    duration_h: float  # 0 until `timed` has found the rate
    cargo: str = ""
    in_hold: bool = False

    @property
    def rate_t_h(self) -> float:
        return abs(self.mass_t) / self.duration_h


def changed(compartment: Compartment, column: int, held: Content, change: Change) -> tuple[Transfer, Content]:
    """The transfer, and the contents after it. Contents are given by their mass."""
    had_t = held.mass_t or 0.0
    if change.mass_t is not None and -change.mass_t > had_t + ROUNDING_T:
        raise InputError(
            f"{-change.mass_t:,.1f} t can't come out, as it holds {had_t:,.1f} t by then. Take that at most."
        )
    described = change.model_dump(include=DESCRIBING, exclude_defaults=True)
    stated = change.model_dump(include=DENSITY_KEYS)
    moved = held._replace(**described | (stated if any(stated.values()) else {}))
    # Asked of a trace, for the refusals of a missing table or density.
    density = contents.mass_and_density(compartment, moved._replace(mass_t=1e-9))[1]
    had_density = contents.mass_and_density(compartment, held)[1] if had_t else density
    had_m3 = had_t / had_density

    mass_t = change.mass_t
    if mass_t is None:
        assert change.to_fill_percent is not None
        wanted_m3 = compartment.volume_m3 * change.to_fill_percent / 100 - had_m3
        mass_t = wanted_m3 * (density if wanted_m3 > 0 else had_density)
    if mass_t < 0:
        mass_t = _taken_t(had_t, mass_t, density / had_density)
        density = had_density
        if held.grain and not change.grain:
            moved = moved._replace(grain="partly-filled")
    elif had_t:
        _refuse_mixture(compartment, held, moved, change)

    after = moved._replace(mass_t=had_t + mass_t)
    if density != had_density or mass_t < 0:
        mean = (had_t + mass_t) / (had_m3 + mass_t / density) if mass_t > 0 else had_density
        own = held if mass_t < 0 else Content(mass_t=0.0, density_t_m3=mean)
        after = after._replace(**own.model_dump(include=DENSITY_KEYS))
    liquid, in_hold = contents.is_liquid(compartment, held if had_t else moved), compartment.kind == "hold"
    if liquid != contents.is_liquid(compartment, after):
        after = after._replace(liquid=liquid)
    contents.mass_and_density(compartment, after)

    role: Role = "cargo" if compartment.kind == "cargo" or not liquid else "other"
    if compartment.kind == "ballast" or (in_hold and liquid):
        role = "ballast"
    duration_h = abs(mass_t) / change.rate_t_h if change.rate_t_h else 0.0
    return Transfer(compartment.id, column, role, mass_t, mass_t / density, duration_h, after.cargo, in_hold), after


def _taken_t(had_t: float, mass_t: float, density_ratio: float) -> float:
    if abs(density_ratio - 1) > SAME_DENSITY:
        raise InputError("the density given is not that of what it holds. Leave it out for what comes out.")
    # What a rounded figure leaves behind stays, and keeps its free surface. Only the arithmetic's dust goes.
    return -had_t if had_t + mass_t < 1e-6 else mass_t


def _refuse_mixture(compartment: Compartment, held: Content, moved: Content, change: Change) -> None:
    if contents.is_liquid(compartment, held) != contents.is_liquid(compartment, moved):
        raise InputError("it would hold both water and dry cargo. Empty it in an earlier step.")
    if held.vcg_m is not None and change.vcg_m is None:
        raise InputError("its cargo has a vcg_m of its own, which more cargo will raise. Give the new vcg_m.")


def timed(sequence: LoadingSequence, step: Step, transfers: Sequence[Transfer]) -> tuple[Transfer, ...]:
    """A change without a rate takes the step's duration or, failing that, what the gear can do."""
    transfers = [replace(each, duration_h=each.duration_h or step.duration_h or 0.0) for each in transfers]
    holds = [each for each in transfers if each.role == "cargo" and each.in_hold]
    if sequence.loaders and len(holds) > sequence.loaders:
        raise InputError(
            f"{len(holds)} holds are worked at once, but loaders = {sequence.loaders}. Split the step, or correct it."
        )
    tanks = [each for each in transfers if each.role == "cargo" and not each.in_hold]
    ballast = [each for each in transfers if each.role == "ballast"]
    lines_t_h = sequence.cargo_rate_t_h and sequence.cargo_rate_t_h * (sequence.loaders or 1)
    groups = [
        *(([hold], sequence.cargo_rate_t_h, "cargo_rate_t_h") for hold in holds),
        (tanks, lines_t_h, "cargo_rate_t_h"),
        (ballast, sequence.ballast_rate_t_h, "ballast_rate_t_h"),
    ]
    shared_h = {each.column: hours for group in groups for hours in [_shared_h(*group)] for each in group[0]}
    transfers = [replace(each, duration_h=each.duration_h or shared_h.get(each.column, 0.0)) for each in transfers]
    if unrated := [each.name for each in transfers if not each.duration_h]:
        raise InputError(f"there is no rate for {', '.join(unrated)}. Give rate_t_h, or the step's duration_h.")
    return tuple(transfers)


def _shared_h(group: Sequence[Transfer], capacity_t_h: float | None, key: str) -> float:
    """The time in which those without a rate finish together, on the capacity that the others leave."""
    if capacity_t_h is None:
        return 0.0
    taken_t_h = sum(each.rate_t_h for each in group if each.duration_h)
    if taken_t_h > _OVER_CAPACITY * capacity_t_h:
        raise InputError(
            f"{', '.join(each.name for each in group)} would need {taken_t_h:,.0f} t/h, and {key} allows "
            f"{capacity_t_h:,.0f} t/h. Lower the rate, or allow more time."
        )
    rest_t = sum(abs(each.mass_t) for each in group if not each.duration_h)
    return rest_t / (capacity_t_h - taken_t_h) if taken_t_h * _OVER_CAPACITY < capacity_t_h else 0.0
