"""What the planners are asked for a condition: the aims, the locked spaces, and the cargo. It knows no screen."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar

from loadcomp.errors import InputError
from loadcomp.loading.condition import Condition, Content
from loadcomp.ship.model import Ship
from loadcomp.tui.dialogs.form import Field
from loadcomp.tui.sequence.edits import checked, number, usual_cargo
from loadcomp.tui.sequence.jobs import Progress

if TYPE_CHECKING:
    from loadcomp.operations.planning import Aims, ConditionPlan, NoPlan

_AIMS = {
    "trim_m": "Trim, m (+ by the stern)",
    "draught_m": "Draught amidships, m",
    "max_draught_m": "Deepest draught, m",
    "max_heel_deg": "Heel at most, °",
    "max_stress_percent": "Shear and bending at most, %",
}


class Task(ABC):
    heading: ClassVar[str]
    note: ClassVar[str]

    def __init__(self, ship: Ship, condition: Condition) -> None:
        self.ship, self.condition = ship, condition
        self.locked: frozenset[str] = frozenset()
        self.answers: Mapping[str, str] = {}

    def fields(self) -> list[Field]:
        """As they were last answered."""
        return [Field(key, label, self.answers.get(key, usual)) for key, (label, usual) in self._asked().items()]

    def take(self, answers: Mapping[str, str]) -> None:
        """Raises InputError, and then the earlier answers stand."""
        self._aims(answers).refuse_nonsense(self.ship)
        self._options(answers)
        self.answers = answers

    @abstractmethod
    def kinds(self) -> tuple[str, ...]:
        """Of the spaces that the plan may work."""

    @abstractmethod
    def plan(self, progress: Progress) -> "ConditionPlan | NoPlan": ...

    @abstractmethod
    def summary(self, plan: "ConditionPlan") -> str: ...

    @abstractmethod
    def _options(self, answers: Mapping[str, str]) -> dict[str, Any]:
        """The planner's arguments, beyond the aims."""

    def _asked(self) -> dict[str, tuple[str, str]]:
        return {key: (label, "") for key, label in _AIMS.items()}

    def _aims(self, answers: Mapping[str, str]) -> "Aims":
        from loadcomp.operations.planning import Aims

        given = {key: value for key in _AIMS if (value := number(answers.get(key, ""))) is not None}
        draughts = {key: self.ship.axes.to_standard("draught_m", given[key]) for key in given if "draught" in key}
        return Aims(**given | draughts)


class BallastTask(Task):
    heading = "Cure with ballast"
    note = "Every limit is met in any case. A blank is left free, but she is brought upright."

    def kinds(self) -> tuple[str, ...]:
        return ("ballast",)

    def plan(self, progress: Progress) -> "ConditionPlan | NoPlan":
        from loadcomp.operations.planning import plan_ballast

        aims, options = self._aims(self.answers), self._options(self.answers)
        return plan_ballast(self.ship, self.condition, aims, locked=self.locked, progress=progress, **options)

    def summary(self, plan: "ConditionPlan") -> str:
        from loadcomp.report.aids.plan import ballast_summary

        return ballast_summary(plan)

    def _asked(self) -> dict[str, tuple[str, str]]:
        floodable = (self.ship.holds.figure("ballast_hold") > 0).any()
        return super()._asked() | ({"use_holds": ("May a ballast hold be flooded?", "no")} if floodable else {})

    def _options(self, answers: Mapping[str, str]) -> dict[str, Any]:
        return {"use_holds": _yes(answers.get("use_holds", "no"))}


class CargoTask(Task):
    heading = "Plan cargo"
    note = "The cargo is added to what is aboard. A blank aim is left free, but she is brought upright."

    def kinds(self) -> tuple[str, ...]:
        return ("hold", "cargo", "ballast") if _yes(self.answers.get("deballast", "yes")) else ("hold", "cargo")

    def plan(self, progress: Progress) -> "ConditionPlan | NoPlan":
        from loadcomp.operations.planning import plan_cargo

        aims, options = self._aims(self.answers), self._options(self.answers)
        return plan_cargo(self.ship, self.condition, aims=aims, locked=self.locked, progress=progress, **options)

    def summary(self, plan: "ConditionPlan") -> str:
        from loadcomp.report.aids.plan import cargo_summary

        return cargo_summary(plan)

    def _asked(self) -> dict[str, tuple[str, str]]:
        blank = " (blank: as aboard)" if usual_cargo(self.ship, [self.condition]) else ""
        asked = {"mass_t": ("Tonnes (blank: the most)", "")}
        if "hold" in self.ship.compartments.kinds:
            asked |= {"stowage_factor_m3_t": (f"Stowage, m³/t{blank}", ""), "grain": ("Is it grain?", "no")}
        else:
            asked["density_t_m3"] = f"Density, t/m³{blank}", ""
        asked |= {"cargo": ("Cargo's name", ""), "deballast": ("May ballast be pumped?", "yes")}
        return asked | {key: (_AIMS[key], "") for key in ("trim_m", "max_draught_m")}

    def _options(self, answers: Mapping[str, str]) -> dict[str, Any]:
        densities = {key: number(answers.get(key, "")) for key in ("stowage_factor_m3_t", "density_t_m3")}
        grain, name, cargo = _yes(answers.get("grain", "no")), answers["cargo"].strip(), None
        if any(each is not None for each in densities.values()):
            keys = {"mass_t": 0.0, "cargo": name, "grain": "filled-trimmed" if grain else None}
            cargo = checked(Content, keys | densities, "The cargo")
        elif name or grain or not usual_cargo(self.ship, [self.condition]):
            raise InputError("A new cargo needs its stowage factor or density.")
        if (mass_t := number(answers["mass_t"])) is not None and mass_t <= 0:
            raise InputError("Give tonnes above 0, or none for the most that she takes.")
        return {"cargo": cargo, "mass_t": mass_t, "deballast": _yes(answers["deballast"])}


def _yes(text: str) -> bool:
    if (word := text.strip().casefold()) not in ("yes", "y", "no", "n"):
        raise InputError("Answer each question with yes or no.")
    return word.startswith("y")
