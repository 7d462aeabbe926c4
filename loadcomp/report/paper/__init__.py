"""Printed documents: one list of blocks, written as a PDF or as a workbook.

    document = Document(ship, "Loading plan", "Ore, two passes", [
        Banner("pass", "✔ WITHIN LIMITS", "at every step"),
        Heading("Steps"),
        Facts([("Cargo", Number(76700, 1), "t"), ("Port", "Tubarão", "")]),
        Table(["Step", "Mass\\nt"], [["Pour 1", Number(8000, 0)]]),
        Chart([Series("Bending", hours, percent)], "Time, h", "% of limit"),
        *to_sign(["Chief officer", "Terminal"], Paragraph("76,700 t in 14 pours")),
    ])
    save_pdf(document, path)
    save_xlsx(document, path)

Every page gets the ship, her marking, the title and subject, the time, the program, "page n of m" and the notice
that it is not class-approved. Text is never read as markup or as a formula, so users' words need no escaping.
Give figures as `Number`: they are set to the right on paper, and are numbers in a workbook. In a workbook each
top-level `Heading` starts a sheet, and drawings are left out. A file is written whole or not at all, and a path that
can't be written raises InputError.
"""

from loadcomp.report.paper.blocks import (
    Banner,
    Block,
    Cell,
    Chart,
    Document,
    Drawing,
    Facts,
    Heading,
    Label,
    Number,
    Paragraph,
    Series,
    Shape,
    Signatures,
    Table,
    to_sign,
)
from loadcomp.report.paper.typesetting import save_pdf
from loadcomp.report.paper.workbook import save_xlsx

__all__ = [
    "Banner",
    "Block",
    "Cell",
    "Chart",
    "Document",
    "Drawing",
    "Facts",
    "Heading",
    "Label",
    "Number",
    "Paragraph",
    "Series",
    "Shape",
    "Signatures",
    "Table",
    "save_pdf",
    "save_xlsx",
    "to_sign",
]
