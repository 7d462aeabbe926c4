"""A document as PDF. The blocks reach page.typ as JSON, so nothing in them is ever read as markup."""

import json
import re
from collections.abc import Iterator
from importlib.resources import files
from itertools import groupby
from pathlib import Path
from typing import Any

from loadcomp.files.saving import printable, save_file
from loadcomp.report.paper.blocks import Block, Chart, Document, Drawing, Facts, Number, Table
from loadcomp.report.paper.charts import drawing_of

# Beyond Latin, Greek, Cyrillic and the symbols, which the embedded fonts have.
_NEEDS_SYSTEM_FONTS = re.compile("[^\x00-\u052f\u1e00-\u27bf]")
_LONG_WORD = re.compile(r"[^\s\u200b]{24}(?=[^\s\u200b]{4})")


def save_pdf(document: Document, path: Path) -> None:
    import typst

    page = {"landscape": document.landscape, "contents": document.contents, "blocks": list(_blocks(document))}
    data = json.dumps(_plain(page | document.frame), ensure_ascii=False, allow_nan=False)
    fonts = typst.Fonts(include_system_fonts=bool(_NEEDS_SYSTEM_FONTS.search(data)))
    template = files(__package__).joinpath("page.typ").read_bytes()
    save_file(path, typst.compile(template, font_paths=fonts, sys_inputs={"document": data}), ".pdf")


def _blocks(document: Document) -> Iterator[dict[str, Any]]:
    for abreast, run in groupby(document.blocks, lambda block: block.abreast if isinstance(block, Chart) else 1):
        blocks = [_block(block, document.width_mm / abreast) for block in run]
        rows = (blocks[start : start + abreast] for start in range(0, len(blocks), abreast))
        yield from (row[0] if abreast == 1 else {"kind": "Abreast", "drawings": row} for row in rows)


def _block(block: Block, width_mm: float) -> dict[str, Any]:
    if isinstance(block, Chart):
        block = drawing_of(block, width_mm)
    data = {"kind": type(block).__name__, **vars(block)}
    if isinstance(block, Table):
        data["figures"] = block.figures
    elif isinstance(block, Facts):
        data["figures"] = any(isinstance(value, Number) for _, value, _ in block.items)
    elif isinstance(block, Drawing):
        data["shapes"] = [shape for shape in block.shapes if len(shape.points_mm) > 1]
    return data


def _plain(value: Any) -> Any:
    if isinstance(value, Number):
        return str(value).replace("-", "−").replace(" ", "\xa0")
    if isinstance(value, str):
        # A very long word may break, so that it can't run over the figures beside it.
        return _LONG_WORD.sub("\\g<0>\u200b", printable(value))
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple | set | frozenset | range):
        return [_plain(each) for each in value]
    return value if isinstance(value, int) else round(float(value), 2)
