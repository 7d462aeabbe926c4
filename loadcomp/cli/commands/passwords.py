"""loadcomp password"""

from typing import Annotated

import typer

from loadcomp.cli.app import app
from loadcomp.cli.options import AsJson
from loadcomp.cli.output import answer
from loadcomp.cli.storage import ask_password, opened
from loadcomp.store import Role

group = typer.Typer(help="Set and remove the officer's and the supervisor's passwords.", no_args_is_help=True)
app.add_typer(group, name="password")

Whose = Annotated[Role, typer.Argument(metavar="ROLE", case_sensitive=False, help="officer or supervisor.")]


@group.command("set")
def set_(role: Whose, as_json: AsJson = False) -> None:
    """Set or change a password.

    A script gives the present one in LOADCOMP_PASSWORD, and the new one in LOADCOMP_NEW_PASSWORD.
    """
    with opened(role="supervisor") as store:
        store.passwords.set(role, ask_password(f"The {role}'s new password", "LOADCOMP_NEW_PASSWORD", twice=True))
        roles = store.passwords.roles()
    lines = [f"The {role}'s password is set. Keep it safe: it can't be read back."]
    if "officer" not in roles:
        lines.append("Anyone may save and sign off until the officer has one too.")
    answer(as_json, {"passwords": roles}, *lines)


@group.command()
def remove(role: Whose, as_json: AsJson = False) -> None:
    """Remove a password."""
    with opened(role="supervisor") as store:
        store.passwords.remove(role)
        answer(as_json, {"passwords": store.passwords.roles()}, f"The {role}'s password is removed.")
