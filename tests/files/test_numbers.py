import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loadcomp.errors import InputError
from loadcomp.files.reading.numbers import decimal_marks, parse_number, read_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("12.5", 12.5),
        (" 12,5 ", 12.5),
        ("1.025", 1.025),
        ("0,975", 0.975),
        ("1234,567", 1234.567),
        ("1,0250", 1.025),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        ("1.234.567", 1234567),
        ("12,34,567.5", 1234567.5),
        ("18 400", 18400),
        ("18\u202f400,5", 18400.5),
        ("18’400.5", 18400.5),
        ("−0.75", -0.75),
        ("–3", -3),
        ("+.5", 0.5),
        ("1,5E+3", 1500),
        ("１２．５", 12.5),
    ],
)
def test_a_typed_number_is_read(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "text", ["", "nan", "inf", "1e999", "1_000", "12 5", "1,23,4", "1.2.3", "1,234 567", "10²", "1½", "12 t", "--1"]
)
def test_what_is_not_a_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


def test_a_lone_comma_before_three_digits_is_refused_with_both_readings():
    with pytest.raises(InputError, match=r"may mean 1234 or 1\.234\. Write 1234 .* 1\.2340"):
        parse_number("1,234")


def test_a_date_is_named_as_one():
    with pytest.raises(InputError, match="date"):
        parse_number("01-May")


def test_only_unmistakable_numbers_prove_a_decimal_mark():
    assert decimal_marks(["1.234", "1,234", "12", "Hold 1.5"]) == set()
    assert decimal_marks(["1.234", "0,234"]) == {","}
    assert decimal_marks(["1,234,567"]) == {"."}


@settings(derandomize=True, deadline=None)
@given(st.integers(-(10**10), 10**10), st.integers(0, 5), st.sampled_from([".", ".,", ". ", ".'", ",", ",.", ", "]))
def test_a_number_survives_every_notation(digits, places, marks):
    text = f"{digits / 10**places:,.{places}f}"
    written = text.translate({ord("."): marks[0], ord(","): marks[1:]})
    assert read_number(written, marks[0]) == float(text.replace(",", ""))
