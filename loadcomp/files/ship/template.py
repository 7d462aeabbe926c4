"""A ship with no figures in her yet, as a folder or as one workbook."""

import io
from pathlib import Path

from loadcomp.errors import InputError
from loadcomp.files.creating import new_file, new_folder
from loadcomp.files.reading.workbook import is_workbook
from loadcomp.files.ship.finding import NOT_FILLED_IN
from loadcomp.files.ship.template_contents import KEYS, SECTIONS_ALWAYS_OPEN, TABLES


def write_template(path: Path) -> None:
    """A workbook if the name ends in .xlsx, or else a folder."""
    if path.suffix.lower() == ".xlsx":
        new_file(path, _workbook())
    elif is_workbook(path):
        raise InputError(f"{path}: a workbook is written as .xlsx only. End its name so.")
    else:
        files = {"ship.toml": _toml()} | {f"{name}.csv": _csv(*rest) for name, *rest in TABLES}
        with new_folder(path, {name: text.encode() for name, text in files.items()}):
            pass


def _toml() -> str:
    lines = [
        "# These figures are examples. Where a key applies, put in her own, and remove its # and its section's.",
        "format = 1",
    ]
    for key, example, note in KEYS:
        if example:
            lines.append(f"# {f'{key} = {example}':<44}# {note}".rstrip("# "))
        else:
            lines += ["", f"{key if key in SECTIONS_ALWAYS_OPEN else '# ' + key:<46}# {note}"]
    return "\n".join(lines) + "\n"


def _csv(header: str, *notes: str) -> str:
    return "\n".join([*(f"# {note}" for note in notes), header.replace(" ", ","), NOT_FILLED_IN, ""])


def _workbook() -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font, PatternFill

    book = Workbook()
    sheet = book.active
    sheet.title = "ship"
    sheet.append(["# Fill in column B, then the other sheets. What is left empty is left out."])
    sheet.append(["key", "value", "example", "note"])
    for key, example, note in KEYS:
        sheet.append([key, None, example.strip("[]").replace('"', ""), note])
        if example:
            sheet.cell(sheet.max_row, 2).fill = PatternFill("solid", fgColor="FFF8DC")
        else:
            sheet.cell(sheet.max_row, 1).font = Font(bold=True)
    for column, width in zip("ABCD", (22, 28, 26, 80), strict=True):
        sheet.column_dimensions[column].width = width
    for cell in sheet[2]:
        cell.font = Font(bold=True)
    for name, header, *notes in TABLES:
        sheet = book.create_sheet(name.replace("/", " "))
        for note in notes:
            sheet.append([f"# {note}"])
        sheet.append([int(heading) if heading.isdigit() else heading for heading in header.split()])
        sheet.freeze_panes = f"A{len(notes) + 2}"
        for cell in sheet[len(notes) + 1]:
            cell.font = Font(bold=True)
            sheet.column_dimensions[cell.column_letter].width = max(len(str(cell.value)) + 3, 12)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
