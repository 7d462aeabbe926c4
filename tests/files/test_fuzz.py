"""Whatever a file holds, a reader gives a result or an InputError. FUZZ_EXAMPLES makes the run longer."""

import csv
import io
import os
from contextlib import suppress

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from loadcomp.errors import InputError
from loadcomp.files.reading.headings import Headings
from loadcomp.files.reading.numbers import parse_number
from loadcomp.files.reading.sheet import Sheet, parse_csv
from loadcomp.files.reading.table import sheet_table
from loadcomp.files.reading.text import decode, parse_toml
from loadcomp.files.ship.particulars_sheet import read_particulars

seeded = settings(derandomize=True, deadline=None, max_examples=int(os.environ.get("FUZZ_EXAMPLES", "100")))

CURVES = Headings(("draught_m", "heel_deg", "kn_m"), ("trim_m", "name"))
WEIGHTS = Headings(("name", "mass_t", "lcg_m"), ())
CELLS = st.sampled_from(
    [
        *CURVES.names,
        *("", " ", "0", "10", "1.5", "1,5", "1.234", "-", "−2", "1e999", "nan", "10°", "#", "# x", '"', "m", "cm"),
        *("Trim 1", "trim", "tr=-1", "even keel", "KN in cm", "Draft (cm)", "Total", "note", "1.2.3", "5 aft"),
    ]
) | st.text(max_size=4)
HEADERS = st.sampled_from([[], list(CURVES.required), ["draught_m", "10", "20"], ["heel", "2", "T=3"]])
ROWS = st.lists(st.lists(CELLS, max_size=4), max_size=5)


def table_of(text, headings):
    return sheet_table(parse_csv(decode(text.encode(), "t.csv"), "t.csv", headings.resembles), headings)


@seeded
@given(ROWS, HEADERS, ROWS, st.sampled_from(",;\t "))
def test_any_grid(above, header, below, separator):
    with suppress(InputError):
        table = table_of("\n".join(map(separator.join, [*above, header, *below])), CURVES)
        for name in CURVES.required:
            values = table.numbers(name)
            assert len(values) == len(table) == len(table.texts("name"))
            assert np.isfinite(values).all()


@seeded
@given(st.sampled_from([b"", b"\xff\xfe", b"\xef\xbb\xbf", b"draught_m,10\n"]), st.binary(max_size=40))
def test_any_bytes(start, rest):
    with suppress(InputError):
        text = decode(start + rest, "t")
        assert "\r" not in text
        table_of(text, CURVES)


@seeded
@given(st.text("0123456789.,' -−+eE_²\u00a0", max_size=12))
def test_any_typed_number(text):
    with suppress(InputError):
        assert np.isfinite(parse_number(text))


@seeded
@given(st.lists(st.sampled_from([*"a=[]{},.#\n \"'“”‘’−\\1\u00a0", "a = ", '"""', "True"]), max_size=14))
def test_any_toml(pieces):
    with suppress(InputError):
        assert isinstance(parse_toml("".join(pieces), "t"), dict)


KEYS = ["name", "lbp_m", "criteria", "a", "a.b", "[a]", "[[a]]", "[a.b]", "[[a.b]]", "[[limits.filling]]", "[", ""]


@seeded
@given(st.lists(st.tuples(st.sampled_from(KEYS), CELLS | st.sampled_from(["[]", "[1]", "{b=1}"])), max_size=6))
def test_any_ship_sheet(rows):
    with suppress(InputError):
        assert isinstance(read_particulars(Sheet("ship", rows)), dict)


@seeded
@given(
    st.lists(
        st.tuples(st.from_regex(r'[A-R][a-z ,;"é]{0,6}x', fullmatch=True), *[st.integers(-(10**8), 10**8)] * 2),
        min_size=1,
        max_size=5,
    ),
    st.sampled_from(",;\t|"),
    st.sampled_from([".", ".,", ". ", ",", ",.", ", "]),
    st.sampled_from([0, 1, 3]),
    st.permutations(range(3)),
)
def test_a_table_is_read_rightly_or_called_ambiguous(rows, separator, marks, places, order):
    """Never a different figure, whatever the separator, the notation and the order of the columns."""
    rows = [(name, mass / 10**places, x % 300 / 10**places) for name, mass, x in rows]
    notation = {ord("."): marks[0], ord(","): marks[1:]}
    written = [(name, *(f"{v:,.{places}f}".translate(notation) for v in values)) for name, *values in rows]
    file = io.StringIO()
    writer = csv.writer(file, delimiter=separator, lineterminator="\n")
    writer.writerows([row[i] for i in order] for row in [WEIGHTS.required, *written])
    if separator == "," and marks == ",." and places == 0:
        return  # 1.234 between commas, and no decimal comma anywhere: that is a decimal point
    try:
        table = table_of(file.getvalue(), WEIGHTS)
        assert list(zip(table.texts("name"), table.numbers("mass_t"), table.numbers("lcg_m"), strict=True)) == rows
    except InputError as error:
        assert "may mean" in str(error)
