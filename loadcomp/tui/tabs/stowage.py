"""The table of holds and tanks: its columns, and what each cell shows and takes."""

from collections.abc import Sequence
from typing import Any, get_args

from loadcomp.files.reading.numbers import parse_number
from loadcomp.loading import contents
from loadcomp.loading.condition import AMOUNTS, Content, Grain
from loadcomp.loading.oil import Oil
from loadcomp.report.words import figure, shown
from loadcomp.rules.detail import Stowed
from loadcomp.ship.model import Ship
from loadcomp.tui import edits
from loadcomp.tui.widgets.table import Cell, Column, Row

COLUMNS = {
    column.key: column
    for column in (
        Column("name", "Space", 20, left=True),
        Column("cargo", "Cargo", 8, 16, left=True),
        Column("mass_t", "Mass t", 8),
        Column("fill_percent", "Fill %"),
        Column("volume_m3", "Vol. m³"),
        Column("sounding_m", "Sound. m"),
        Column("ullage_m", "Ullage m"),
        Column("stowage_factor_m3_t", "SF m³/t"),
        Column("density_t_m3", "t/m³", 6),
        Column("grain", "Grain", left=True),
        Column("liquid", "Liquid", left=True),
        Column("permeability", "Perm."),
        Column("density_15_t_m3", "at 15 °C"),
        Column("temperature_c", "Temp. °C"),
        Column("oil", "Oil", left=True),
        Column("fsm_tm", "FSM t·m"),
        Column("free_surface", "Surface", left=True),
        Column("lcg_m", "LCG m"),
        Column("tcg_m", "TCG m"),
        Column("vcg_m", "VCG m"),
    )
}
_CENTRES = ("lcg_m", "tcg_m", "vcg_m")
_LIQUID = ("mass_t", "fill_percent", "volume_m3", "sounding_m", "ullage_m", "density_t_m3")
_CARGO_TANK = ("mass_t", "fill_percent", "ullage_m", "density_t_m3", "volume_m3", "sounding_m")
_SURFACE = ("fsm_tm", "free_surface", *_CENTRES)
_HOLD = (
    *_LIQUID[:3],
    "stowage_factor_m3_t",
    "ullage_m",
    "grain",
    "density_t_m3",
    "sounding_m",
    "liquid",
    "permeability",
)
_NO, _YES = "no", "yes"
_CHOICES = {"grain": (_NO, *get_args(Grain)), "liquid": (_NO, _YES), "free_surface": ("actual", "max")}


def columns_for(kinds: set[str]) -> list[Column]:
    cargo = ("cargo",) if kinds & {"hold", "cargo"} else ()
    oil = edits.OIL if kinds & {"cargo", "fuel", "lube"} else ()
    amounts = _HOLD if "hold" in kinds else _CARGO_TANK if cargo else _LIQUID
    return [COLUMNS[key] for key in ("name", *cargo, *amounts, *oil, *_SURFACE)]


def cells_of(ship: Ship, line: Stowed, content: Content, id_width: int) -> dict[str, Cell]:
    """The figure that was stated is bright. Those that follow from it are faint."""
    each, loaded = line.compartment, line.mass_t > 0
    density, is_hold = contents.density_t_m3(each, content), each.kind == "hold"

    def number(key: str, value: float | None, decimals: int) -> Cell:
        stated = getattr(content, key) is not None and (loaded or key not in AMOUNTS)
        ink = "bold" if stated and key in AMOUNTS else "" if stated or (loaded and key in AMOUNTS) else "faint"
        return Cell("" if value is None else figure(value, decimals), ink, "number")

    def choice(key: str, word: str) -> Cell:
        return Cell(word, "faint" if word == _CHOICES[key][0] else "", _CHOICES[key])

    cells = {
        "name": Cell(f"{each.id:<{id_width}}  {each.name}", "" if loaded else "faint"),
        "cargo": Cell(content.cargo, "" if loaded else "faint", "text"),
        **{key: number(key, getattr(line, key), 2 if key.endswith("_m") else 1) for key in AMOUNTS},
        "density_t_m3": number("density_t_m3", density, 4),
        "stowage_factor_m3_t": number("stowage_factor_m3_t", density and 1 / density, 3),
        "fsm_tm": Cell(figure(line.fsm_tm, 0), "" if line.fsm_tm else "faint"),
        "free_surface": choice("free_surface", content.free_surface),
        **{key: Cell(shown(ship, key, getattr(line, key)) if loaded else "", "faint") for key in _CENTRES},
    }
    if is_hold:
        cells["grain"] = choice("grain", content.grain or _NO)
        cells["liquid"] = choice("liquid", _YES if contents.is_liquid(each, content) else _NO)
        cells["permeability"] = number("permeability", content.permeability, 2)
    if is_hold and loaded:
        cells["vcg_m"] = number("vcg_m", line.vcg_m, 2)
    if content.oil:
        cells["density_15_t_m3"] = number("density_15_t_m3", content.density_15_t_m3, 4)
        cells["temperature_c"] = number("temperature_c", content.temperature_c, 1)
        cells["oil"] = Cell(content.oil, "", get_args(Oil))
    return cells


def total_of(lines: Sequence[Stowed], columns: Sequence[Column]) -> Row:
    volume_m3, moments = sum(line.volume_m3 for line in lines), [line.fsm_tm for line in lines]
    texts = {
        "name": "Total",
        "mass_t": figure(sum(line.mass_t for line in lines), 1),
        "volume_m3": figure(volume_m3, 1),
        "fill_percent": figure(100 * volume_m3 / sum(line.compartment.volume_m3 for line in lines), 1),
        "fsm_tm": figure(None if None in moments else sum(filter(None, moments)), 0),
    }
    return [Cell(texts.get(column.key, "")) for column in columns]


def change_of(line: Stowed, key: str, text: str) -> dict[str, Any]:
    """What typing this in a column means. Nothing typed takes an optional figure out."""
    if key in AMOUNTS:
        return edits.amount(key, text, getattr(line, key))
    if key == "liquid":
        return {key: text == _YES}
    if key in ("cargo", "oil", *_CHOICES):
        return {key: None if key == "grain" and text == _NO else text.strip()}
    return {key: parse_number(text) if text.strip() else None}
