"""loadcomp plan"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn

import typer

from loadcomp.cli.app import app
from loadcomp.cli.options import AsJson, ConditionName, Limits, ShipName, listed
from loadcomp.cli.output import console, print_json, print_report, refuse_to_replace, say
from loadcomp.cli.progress import progress
from loadcomp.errors import InputError
from loadcomp.loading.condition import Condition, Content
from loadcomp.operations.lookup import find_condition, find_ship
from loadcomp.ship.model import Ship

if TYPE_CHECKING:
    from rich.console import RenderableType

    from loadcomp.operations.planning import Aims, ConditionPlan, NoPlan, SequencePlan

plan = typer.Typer(help="Plan ballast, cargo, a loading sequence or a ballast exchange.", no_args_is_help=True)
app.add_typer(plan, name="plan")


def _figure(unit: str, help_text: str) -> Any:
    return typer.Option(metavar=unit, help=help_text)


Trim = Annotated[float | None, _figure("M", "The trim wanted, signed as in her booklet: usually + by the stern.")]
Draught = Annotated[float | None, _figure("M", "The draught wanted amidships.")]
MaxDraught = Annotated[float | None, _figure("M", "The most that she may draw at either end.")]
MaxHeel = Annotated[float, _figure("DEG", "The heel that will do.")]
MaxStress = Annotated[float, _figure("PERCENT", "Keep shear and bending within this much of their limits.")]
BallastRate = Annotated[float, _figure("T/H", "Of all the ballast pumps together.")]
Lock = Annotated[list[str] | None, typer.Option(metavar="ID,ID", help="Tanks to leave as they are.")]
Out = Annotated[Path | None, typer.Option(metavar="FILE", help="Write the plan to this TOML file.")]


@plan.command()
def ballast(
    ship_name: ShipName,
    name: ConditionName,
    trim: Trim = None,
    draught: Draught = None,
    max_draught: MaxDraught = None,
    max_heel: MaxHeel = 0.0,
    max_stress: MaxStress = 100.0,
    lock: Lock = None,
    use_holds: Annotated[bool, typer.Option("--use-holds", help="A ballast hold may be flooded.")] = False,
    limits: Limits = None,
    out: Out = None,
    as_json: AsJson = False,
) -> None:
    """Find the least water to move, so that she meets every limit and floats as wanted."""
    from loadcomp.operations.planning import NoPlan, plan_ballast
    from loadcomp.report.aids.plan import ballast_summary

    ship = find_ship(ship_name)
    condition = _condition(ship, name, limits, out, "ballasted")
    aims = _aims(ship, trim, draught, max_draught, max_heel, max_stress)
    with _progress() as show:
        found = plan_ballast(ship, condition, aims, locked=listed(lock), use_holds=use_holds, progress=show)
    if isinstance(found, NoPlan):
        _refuse(ship, found, as_json)
    _give_condition(found, ballast_summary(found), out, as_json)


@plan.command()
def cargo(
    ship_name: ShipName,
    name: ConditionName,
    tonnes: Annotated[float | None, _figure("T", "The cargo to add. Default: the most that she may take.")] = None,
    stowage_factor: Annotated[float | None, _figure("M3/T", "Default: that of the cargo aboard.")] = None,
    density: Annotated[float | None, _figure("T/M3", "In place of a stowage factor.")] = None,
    cargo_name: Annotated[str, typer.Option("--cargo", metavar="NAME", help="What the cargo is called.")] = "",
    grain: Annotated[bool, typer.Option("--grain", help="It is grain, trimmed in the holds that are filled.")] = False,
    holds: Annotated[list[str] | None, typer.Option(metavar="ID,ID", help="The only holds or tanks to use.")] = None,
    deballast: Annotated[bool, typer.Option("--deballast", help="Keep only the ballast that she needs.")] = False,
    trim: Trim = None,
    draught: Draught = None,
    max_draught: MaxDraught = None,
    max_heel: MaxHeel = 0.0,
    max_stress: MaxStress = 100.0,
    lock: Lock = None,
    limits: Limits = None,
    out: Out = None,
    as_json: AsJson = False,
) -> None:
    """Spread cargo over the holds, on top of what is aboard.

    For the trimming pours, give two --holds and the --trim wanted.
    """
    from loadcomp.files.reading.validation import validated
    from loadcomp.operations.planning import NoPlan, plan_cargo
    from loadcomp.report.aids.plan import cargo_summary

    ship, stuff = find_ship(ship_name), None
    condition = _condition(ship, name, limits, out, "loaded")
    if cargo_name:
        condition = condition._replace(name=f"{cargo_name}, as planned", description="")
    if stowage_factor is not None or density is not None:
        keys = {"stowage_factor_m3_t": stowage_factor, "density_t_m3": density, "cargo": cargo_name, "mass_t": 0.0}
        stuff = validated(Content, keys | {"grain": "filled-trimmed" if grain else None}, "The cargo")
    elif cargo_name or grain:
        raise InputError("A new cargo needs its --stowage-factor or its --density. Give one.")
    aims = _aims(ship, trim, draught, max_draught, max_heel, max_stress)
    with _progress() as show:
        found = plan_cargo(
            ship,
            condition,
            stuff,
            aims,
            mass_t=tonnes,
            holds=listed(holds),
            deballast=deballast,
            locked=listed(lock),
            progress=show,
        )
    if isinstance(found, NoPlan):
        _refuse(ship, found, as_json)
    _give_condition(found, cargo_summary(found), out, as_json)


@plan.command()
def sequence(
    ship_name: ShipName,
    arrival: Annotated[str, typer.Argument(metavar="ARRIVAL", help="The condition that she begins in.")],
    departure: Annotated[str, typer.Argument(metavar="DEPARTURE", help="The condition that she is to end in.")],
    cargo_rate: Annotated[float, _figure("T/H", "Of one loader or unloader.")],
    ballast_rate: BallastRate,
    loaders: Annotated[int, _figure("N", "How many work at once.")] = 1,
    pours: Annotated[int | None, _figure("N", "Default: the fewest that keep the stress low.")] = None,
    berth_depth: Annotated[float | None, _figure("M", "The depth of water at the berth.")] = None,
    air_draught: Annotated[float | None, _figure("M", "The most that the loader allows.")] = None,
    out: Out = None,
    as_json: AsJson = False,
) -> None:
    """Find pours and pumping that lead from an arrival to a departure: loading or discharge."""
    from loadcomp.files.reading.validation import validated
    from loadcomp.operations.planning import Gear, plan_sequence

    ship = find_ship(ship_name)
    start, end = (_condition(ship, name, None, out) for name in (arrival, departure))
    berth = {"berth_depth_m": berth_depth, "max_air_draught_m": air_draught}
    berth = validated(Condition, berth, "The berth").model_dump(include=set(berth), exclude_none=True)
    gear = Gear(cargo_rate, ballast_rate, loaders)
    with _progress() as show:
        found = plan_sequence(ship, start._replace(**berth), end, gear, pours=pours, progress=show)
    _give_sequence(ship, found, out, as_json)


@plan.command()
def exchange(
    ship_name: ShipName,
    name: ConditionName,
    ballast_rate: BallastRate,
    max_heel: Annotated[float, _figure("DEG", "The most that emptying tanks may heel her.")] = 1.0,
    lock: Lock = None,
    out: Out = None,
    as_json: AsJson = False,
) -> None:
    """Find a safe order for emptying and refilling the ballast tanks at sea, and those that need flow-through."""
    from loadcomp.operations.planning import plan_exchange

    ship = find_ship(ship_name)
    condition = _condition(ship, name, None, out)
    with _progress() as show:
        found = plan_exchange(ship, condition, ballast_rate, locked=listed(lock), max_heel_deg=max_heel, progress=show)
    _give_sequence(ship, found, out, as_json)


def _condition(ship: Ship, name: str, limits: str | None, out: Path | None, suffix: str = "") -> Condition:
    refuse_to_replace([name], out)
    condition = find_condition(ship, name)
    renamed = ", ".join(filter(None, (condition.name, suffix)))
    return condition._replace(limits=limits or condition.limits, name=renamed)


def _aims(
    ship: Ship, trim: float | None, draught: float | None, deepest: float | None, heel: float, stress: float
) -> "Aims":
    from loadcomp.operations.planning import Aims

    typed = ("trim_m", trim), ("draught_m", draught), ("draught_m", deepest)
    trim_m, draught_m, deepest_m = (None if each is None else ship.axes.to_standard(key, each) for key, each in typed)
    return Aims(trim_m, draught_m, deepest_m, heel, stress)


@contextmanager
def _progress() -> Iterator[Callable[[float], None]]:
    with progress("Planning") as show:
        yield lambda share: show(share, 1.0)


def _refuse(ship: Ship, refusal: "NoPlan", as_json: bool) -> NoReturn:
    from loadcomp.report.aids.plan import no_plan_report

    if as_json:
        print_json(refusal.to_dict())
    else:
        print_report(no_plan_report(ship, refusal))
    raise typer.Exit(1)


def _give_condition(found: "ConditionPlan", summary: str, out: Path | None, as_json: bool) -> None:
    from loadcomp.files.condition import condition_text
    from loadcomp.report.aids.plan import condition_plan_report

    _give(found.to_dict(), condition_plan_report(found, summary), condition_text(found.condition), out, as_json)


def _give_sequence(ship: Ship, found: "SequencePlan | NoPlan", out: Path | None, as_json: bool) -> None:
    from loadcomp.files.sequence import sequence_text
    from loadcomp.operations.planning import NoPlan
    from loadcomp.report.aids.plan import sequence_plan_report

    if isinstance(found, NoPlan):
        _refuse(ship, found, as_json)
    _give(found.to_dict(), sequence_plan_report(found, console().width), sequence_text(found.sequence), out, as_json)


def _give(data: dict[str, Any], report: "RenderableType", text: str, out: Path | None, as_json: bool) -> None:
    from loadcomp.files.saving import save_file

    if out:
        save_file(out, text.encode("utf-8"), ".toml")
    if as_json:
        print_json(data)
    else:
        print_report(report)
        say(f"Wrote {out}." if out else "Nothing was saved. Add --out FILE to keep the plan.")
