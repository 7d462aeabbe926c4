"""What --help prints: the commands by task, each with its first sentence whole."""

import inspect
import re
from typing import Any

from typer.core import TyperCommand, TyperGroup

TASKS = {
    "Loading a ship": ("screen", "check", "condition", "sequence", "plan", "monitor"),
    "Looking closer": ("margins", "damage", "slack-ballast", "observed", "draught-survey", "oil"),
    "Ship and office": ("send", "receive"),
    "Ships' data and surveys": ("ship", "certify", "manual", "self-check"),
    "The store": ("log", "database", "password"),
}
_SHIP_TASKS = {
    "Looking at a ship": ("list", "show"),
    "Bringing in a new ship": ("new", "import", "build", "envelope", "audit"),
    "Protecting her data": ("keygen", "seal", "install", "accept"),
}
_NO_STORE = ("oil", "ship")
DB_HELP = "The store: a SQLite file or a PostgreSQL URL. Default: LOADCOMP_DB, or else your own."


class Group(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        tasks = TASKS if ctx.parent is None else _SHIP_TASKS if ctx.info_name == "ship" else {}
        placed = {name for names in tasks.values() for name in names}
        others = tuple(name for name in self.commands if name not in placed)
        width = max(map(len, self.commands))
        for task, names in (tasks | {"Commands": others}).items():
            if names:
                with formatter.section(task):
                    formatter.write_dl([(name.ljust(width), summary_of(self.commands[name])) for name in names])


class Command(TyperCommand):
    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return [*(_usage(each) for each in self.params if each.param_type_name == "argument"), "[OPTIONS]"]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        rows: dict[str, list[tuple[str, str]]] = {"argument": [], "option": []}
        for each in self.params:
            if record := each.get_help_record(ctx):
                is_argument = each.param_type_name == "argument"
                rows[each.param_type_name].append(
                    (_usage(each), getattr(each, "help", None) or "") if is_argument else record
                )
        if ctx.command_path.split()[1] not in _NO_STORE:
            rows["option"].append(("--db URL", DB_HELP))
        for kind, listed in rows.items():
            if listed:
                with formatter.section(f"{kind.capitalize()}s"):
                    formatter.write_dl(listed)


def summary_of(command: Any) -> str:
    first_paragraph = " ".join(inspect.cleandoc(command.help or "").split("\n\n")[0].split())
    return re.split(r"(?<=\.) (?=[A-Z])", first_paragraph)[0]


def _usage(argument: Any) -> str:
    name = str(argument.metavar or argument.name.upper()).strip("[].") + ("..." if argument.nargs == -1 else "")
    return name if argument.required else f"[{name}]"
