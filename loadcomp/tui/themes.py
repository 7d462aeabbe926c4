"""Day and night. Drawings name their inks, as in "bold fail on panel", and the theme gives the colours."""

from functools import lru_cache

from rich.style import Style
from rich.text import Text
from textual.theme import Theme

from loadcomp.tui.lines import printable

# The ink, by night and by day.
_INKS = {
    "ground": ("#0d141c", "#fbfcfd"),
    "panel": ("#17222f", "#e6ecf2"),
    "row": ("#1e3044", "#dbe9f8"),
    "picked": ("#25466b", "#b5d5f7"),
    "rule": ("#34475c", "#b4c1ce"),
    "text": ("#d5dee8", "#14202c"),
    "faint": ("#8496aa", "#566879"),
    "accent": ("#62b6f7", "#0b5cad"),
    "pass": ("#5ccb8e", "#12703f"),
    "near": ("#f2b744", "#875300"),
    "fail": ("#ff7168", "#c01820"),
    "white": ("#ffffff", "#ffffff"),
    "black": ("#10151b", "#10151b"),
    "pass-band": ("#14452f", "#cdeedb"),
    "near-band": ("#e0a62e", "#ffd166"),
    "fail-band": ("#bd1f26", "#c01820"),
    "sea": ("#123a5c", "#b9dcf5"),
    "waterline": ("#8fd3ff", "#0b5cad"),
    "hull": ("#46586c", "#a9b6c3"),
    "empty": ("#1f2c3b", "#e4eaf1"),
    "chosen": ("#2b4d73", "#fff3c4"),
    "hold": ("#a5672f", "#e0a468"),
    "ballast": ("#1f7f8c", "#6cc7cf"),
    "fuel": ("#8456a8", "#c5a3e0"),
    "fresh-water": ("#3a6fd0", "#92b6f5"),
    "weight": ("#77803a", "#bcc672"),
    "load": ("#2d72a8", "#7db4e3"),
    "load-soft": ("#1f4669", "#bcd8f0"),
    "reserve": ("#2a7d58", "#8fd4ae"),
}
PALETTES = {name: {ink: both[i] for ink, both in _INKS.items()} for i, name in enumerate(("night", "day"))}


def _theme(name: str) -> Theme:
    inks = PALETTES[name]
    return Theme(
        name,
        primary=inks["accent"],
        accent=inks["accent"],
        warning=inks["near"],
        error=inks["fail"],
        success=inks["pass"],
        foreground=inks["text"],
        background=inks["ground"],
        surface=inks["panel"],
        panel=inks["panel"],
        dark=name == "night",
        variables={
            "block-cursor-background": inks["picked"],
            "block-cursor-foreground": inks["text"],
            "scrollbar": inks["rule"],
            "scrollbar-background": inks["panel"],
        },
    )


THEMES = tuple(map(_theme, PALETTES))


def _colour_of(theme: str, ink: str) -> Style:
    inks = PALETTES[theme]
    return Style.parse(" ".join(inks.get(word, word) for word in ink.split()))


def inked(theme: str, text: str, ink: str = "") -> Text:
    """For Rich's tables and lists, which would read a plain string as markup."""
    return Text(printable(text), _colour_of(theme, ink))


@lru_cache(maxsize=2048)
def style_of(theme: str, ink: str) -> Style:
    """With text on the ground, unless the ink says otherwise. Its later words win."""
    return _colour_of(theme, f"text on ground {ink}")
