import math
import zipfile
from datetime import UTC, datetime
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from loadcomp import InputError, __version__
from loadcomp.report.paper import (
    Banner,
    Chart,
    Document,
    Drawing,
    Facts,
    Heading,
    Label,
    Number,
    Paragraph,
    Series,
    Signatures,
    Table,
    save_pdf,
    save_xlsx,
    to_sign,
)
from loadcomp.report.paper.charts import LEFT_MM, RIGHT_MM, drawing_of, round_ticks
from tests.report.reading import pages_of, rows_of

WRITERS = [(save_pdf, "out.pdf"), (save_xlsx, "out.xlsx")]
AWKWARD = ["#panic()", "[bold]", "=1+1", '$x$ *y* _z_ \\ "q" <a> @b', "Трюм № 2", "São Tomé, Gdańsk, Ærø", "#N/A"]


def everywhere(text):
    return [
        Banner("fail", text, text, [text]),
        Heading(text, text),
        Paragraph(text),
        Facts([(text, text, "")], columns=1),
        Table([text, "n"], [[text, Number(1.0)]]),
        Drawing(100, 10, [], [Label(50, 5, text)]),
        Signatures([text]),
    ]


def test_every_page_has_its_frame(box, tmp_path):
    rows = [[f"row {i}", Number(i)] for i in range(130)]
    at = datetime(2026, 3, 2, 14, 5, tzinfo=UTC)
    save_pdf(Document(box, "Plan", "Voyage 12", [Table(["Name", "Mass\nt"], rows)], at), tmp_path / "out.pdf")
    pages = pages_of(tmp_path / "out.pdf")
    assert len(pages) > 1
    for number, page in enumerate(pages, 1):
        for part in (box.name, "UNAPPROVED DATA", "Plan: Voyage 12", "2026-03-02 14:05 UTC", "Not class-approved"):
            assert part in page
        assert f"loadcomp {__version__}" in page and f"page {number} of {len(pages)}" in page and "Name" in page
    assert "row 129" in pages[-1]


@pytest.mark.parametrize("text", AWKWARD)
def test_text_stays_text(box, tmp_path, text):
    document = Document(box, "Title", text, everywhere(text))
    save_pdf(document, tmp_path / "out.pdf")
    assert pages_of(tmp_path / "out.pdf")[0].count(text) == 13

    chart = Chart([Series(text, [0, 1], [0, 1])], text, text)
    save_xlsx(Document(box, "Title", text, [*everywhere(text), chart]), tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    cells = [cell for sheet in book for row in sheet for cell in row if cell.value is not None]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert sum(cell.value == text for cell in cells) == 9
    with zipfile.ZipFile(tmp_path / "out.xlsx") as parts:
        assert not any(b"<f>" in parts.read(name) for name in parts.namelist() if "worksheets/" in name)


@pytest.mark.parametrize(("save", "name"), WRITERS)
def test_odd_blocks_are_written(box, tmp_path, save, name):
    blocks = [
        *everywhere("bell\x07 \udc80 " + "W" * 200),
        *everywhere(""),
        Table(["Empty"], []),
        Facts([]),
        Chart([], "x", "y"),
        Chart([Series("Unknown", [0, 1], [math.nan] * 2), Series("None", [], [])], "x", "y", abreast=2),
    ]
    save(Document(None, "Title", "", blocks), tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith((b"%PDF", b"PK"))


def test_numbers_are_numbers_in_a_workbook(box, tmp_path):
    table = Table(["a", "b", "c"], [[Number(1234.56789, 1), Number(math.nan), Number(104.2, 1, alarm=True)]])
    save_xlsx(Document(box, "Title", "", [Heading("A/B"), table, Heading("a:b")]), tmp_path / "out.xlsx")
    assert rows_of(tmp_path / "out.xlsx", "A B")[-1] == [1234.56789, 104.2]
    assert openpyxl.load_workbook(tmp_path / "out.xlsx").sheetnames == ["A B", "a b 2"]


@pytest.mark.parametrize(("save", "name"), WRITERS)
def test_a_file_that_is_open_elsewhere_is_kept(box, tmp_path, monkeypatch, save, name):
    def as_on_windows(*_):
        raise PermissionError(13, "Access is denied")

    (tmp_path / name).write_bytes(b"older")
    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(InputError, match="open in another program"):
        save(Document(box, "Title", "", [Paragraph("x")]), tmp_path / name)
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [(name, b"older")]


@pytest.mark.parametrize("save", [save_pdf, save_xlsx])
@pytest.mark.parametrize(
    ("name", "cause"),
    [("", "is a folder"), ("no/out", "no folder"), ("ore.toml", "is not a"), ("x" * 300, "can't be written")],
)
def test_a_bad_path_spoils_nothing(box, tmp_path, save, name, cause):
    (tmp_path / "ore.toml").write_bytes(b"mine")
    with pytest.raises(InputError, match=cause):
        save(Document(box, "Title", "", [Paragraph("x")]), tmp_path / name)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"mine"]


@given(st.floats(-1e7, 1e7), st.floats(1e-2, 1e7), st.integers(2, 12))
def test_ticks_cover_the_range_and_say_their_value(low, span, most):
    ticks = round_ticks(low, low + span, most)
    assert ticks[0][0] <= low + 1e-5 * span and ticks[-1][0] >= low + span - 1e-5 * span and len(ticks) <= most + 2
    assert [float(text.replace(",", "")) for _, text in ticks] == pytest.approx([value for value, _ in ticks])


def test_a_line_is_drawn_against_its_scales_and_broken_where_unknown():
    drawing = drawing_of(Chart([Series("", [0, 5, 6, 8, 10], [0, 40, math.nan, 80, 100])], "x", "y"), 120)
    first, second = (shape.points_mm for shape in drawing.shapes if shape.stroke == "bold")
    tick = next(label for label in drawing.labels if label.text == "40" and label.align == "right")
    assert first[1] == pytest.approx(((LEFT_MM + 120 - RIGHT_MM) / 2, tick.y_mm))
    assert len(first) == len(second) == 2


def test_signatures_share_a_page_with_the_conclusion_however_the_pages_fall(box, tmp_path):
    pages_seen = set()
    for count in range(38, 60, 3):
        table = Table(["Name"], [[f"row {i}"] for i in range(count)])
        ending = to_sign(["Master"], Banner("fail", "Too deep"), Facts([("Draught", Number(7.25), "m")]))
        save_pdf(Document(box, "Plan", "", [table, *ending]), tmp_path / "out.pdf")
        pages = pages_of(tmp_path / "out.pdf")
        assert all(part in pages[-1] for part in ("Conclusion", "Too deep", "7.25", "Master"))
        pages_seen.add(len(pages))
    assert pages_seen == {1, 2}


@pytest.mark.parametrize(("rows", "lines"), [(10, 8), (1, 80)])
def test_a_table_of_few_tall_rows_goes_on_to_the_next_page(box, tmp_path, rows, lines):
    cells = [["\n".join(f"tank{row}.{line}" for line in range(lines))] for row in range(rows)]
    save_pdf(Document(box, "Plan", "", [Table(["Work"], cells)], landscape=True), tmp_path / "out.pdf")
    pages = pages_of(tmp_path / "out.pdf")
    assert sum(page.count("tank") for page in pages) == rows * lines
    assert max(page.count("tank") for page in pages) <= 166 / 3  # mm between the margins, and of a line
