"""The text report on partly filled ballast tanks."""

from rich.console import Group, RenderableType
from rich.text import Text

from loadcomp.loading.condition import Condition
from loadcomp.operations.slack import SlackTanks
from loadcomp.report import words
from loadcomp.report.terminal.parts import band, check_style, footing, subject, table, title
from loadcomp.ship.model import Ship


def slack_report(ship: Ship, condition: Condition, found: SlackTanks) -> RenderableType:
    counts = f"{found.combinations:,} combinations: {found.failed:,} fail, {found.not_checked:,} not checked"
    parts: list[RenderableType] = [
        band(found.verdict, words.VERDICTS[found.verdict], counts if found.tanks else "No ballast tank is slack"),
        subject(ship, condition.name),
        Text(f"Strength only, against the sea limits  ·  {words.PROGRAM}", "dim"),
        title("The worst of them"),
    ]
    for key, combination in found.worst.items():
        check = next(each for each in combination.checks if key in (each.id, each.status))
        parts.append(Text(f"{words.status(check)}  {words.check_in_words(ship, check)}", check_style(check)))
    if found.tanks:
        columns = [found.planned, *found.worst.values()]
        headings = [key.replace("strength.", "Worst ").replace("not-", "Not ") for key in found.worst]
        rows = [[tank, *(words.figure(each.fill_percent[tank], 1) for each in columns)] for tank in found.tanks]
        parts += [title("Fillings", "%"), table(["Tank", "Planned", *headings], rows)]
    if found.eased:
        parts.append(
            Text(f"\nIn {found.eased:,} of them the wing tanks went only as far as the ore carriers' trim limits.")
        )
    return Group(*parts, *footing())
