"""loadcomp oil"""

from typing import Annotated

import typer

from loadcomp.cli.app import app
from loadcomp.cli.options import AsJson
from loadcomp.cli.output import print_json
from loadcomp.files.reading.validation import validated
from loadcomp.loading.condition import Content
from loadcomp.loading.oil import Oil, density_in_air_t_m3, volume_correction_factor

_TABLES = {"crude": "54A", "product": "54B", "lube": "54D"}
_SHOWN = {
    "vcf": ("Volume correction factor", "{:.4f}"),
    "density_in_vacuum_t_m3": ("Density in vacuum", "{:.4f} t/m³"),
    "density_in_air_t_m3": ("Density in air", "{:.4f} t/m³"),
    "volume_15_m3": ("Volume at 15 °C", "{:,.3f} m³"),
    "mass_in_vacuum_t": ("Mass in vacuum", "{:,.3f} t"),
    "mass_in_air_t": ("Weight in air", "{:,.3f} t"),
}


@app.command()
def oil(
    kind: Annotated[
        Oil, typer.Argument(metavar="KIND", case_sensitive=False, help="crude, product (fuels too) or lube.")
    ],
    density: Annotated[float, typer.Option(metavar="T/M3", help="At 15 °C in vacuum, as on the certificate.")],
    temperature: Annotated[float, typer.Option(metavar="CELSIUS", help="Of the oil in the tank.")],
    volume: Annotated[float | None, typer.Option(metavar="M3", help="As gauged, at that temperature.")] = None,
    as_json: AsJson = False,
) -> None:
    """Correct oil for its temperature. It follows ASTM D1250-80, tables 54A, 54B and 54D."""
    given = {"oil": kind, "density_15_t_m3": density, "temperature_c": temperature, "volume_m3": volume or 0.0}
    validated(Content, given, "loadcomp oil")
    factor, in_air = (
        volume_correction_factor(kind, density, temperature),
        density_in_air_t_m3(kind, density, temperature),
    )
    amounts = [None if volume is None else volume * each for each in (factor, density * factor, in_air)]
    figures = dict(zip(_SHOWN, [factor, density * factor, in_air, *amounts], strict=True))
    if as_json:
        print_json({"table": _TABLES[kind], **figures})
        return
    print(f"ASTM D1250-80, table {_TABLES[kind]}: {density:.4f} t/m³ at 15 °C, now at {temperature:g} °C")
    for key, (label, form) in _SHOWN.items():
        if figures[key] is not None:
            print(f"{label:<26}{form.format(figures[key])}")
