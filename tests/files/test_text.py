import pytest

from loadcomp.errors import InputError
from loadcomp.files.reading.text import MAX_FILE_BYTES, parse_toml, read_text, read_toml

RUSSIAN = 'name = "Отход с полными запасами, балласт в форпике"\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, line_end):
    path = tmp_path / "a.toml"
    path.write_bytes(f'name = "Départ 5°"{line_end}mass_t = 1.5{line_end}'.encode(encoding))
    assert read_toml(path) == {"name": "Départ 5°", "mass_t": 1.5}


def test_a_cyrillic_code_page(tmp_path):
    (tmp_path / "a").write_bytes(RUSSIAN.encode("cp1251"))
    assert read_text(tmp_path / "a") == RUSSIAN


def test_one_bad_byte_does_not_spoil_the_rest_of_utf8(tmp_path):
    (tmp_path / "a").write_bytes(RUSSIAN.encode() + b"# \xe9")
    assert read_text(tmp_path / "a").startswith(RUSSIAN)


def test_what_cannot_be_read_is_named(tmp_path):
    (tmp_path / "binary").write_bytes(bytes(range(256)))
    with (tmp_path / "large").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    for name, cause in [("none", "no such file"), ("", "folder"), ("binary", "not a text"), ("large", "20 MB")]:
        with pytest.raises(InputError, match=cause):
            read_text(tmp_path / name)


def test_a_word_processors_marks_are_mended_outside_texts_only():
    text = "a\u00a0= “Ship's ore”\nb = −.5\nc = True\nd = \"– True .5 “x”\" # it's\ne = ‘sea’\nf = { g = 2. }\n"
    assert parse_toml(text, "x") == {
        "a": "Ship's ore",
        "b": -0.5,
        "c": True,
        "d": "– True .5 “x”",
        "e": "sea",
        "f": {"g": 2.0},
    }


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("mass_t = 227,2", "decimal point"),
        ("H1 = { mass_t = 1,500, density_t_m3 = 1.0 }", "thousands"),
        ("mass_t = 18 400", "thousands"),
        ("mass_t = 12 t", "without its unit"),
        ("limits = sea", "quotation marks"),
        ("format = 2", "twice"),
        ('start = "C:\\ships\\a.toml"', "write /"),
        ("mass_t =", "a value"),
    ],
)
def test_a_malformed_line_is_shown_with_its_remedy(line, remedy):
    with pytest.raises(InputError, match=f"ore.toml, line 2: .*{remedy}"):
        parse_toml(f"format = 1\n{line}\n", "ore.toml")


@pytest.mark.parametrize("value", ["[" * 5000, "9" * 5000])
def test_an_absurd_value_is_refused(value):
    with pytest.raises(InputError):
        parse_toml(f"a = {value}", "x")


@pytest.mark.parametrize("text", ["a." * 200_000 + "a = 1", 'a = "' + '\\"' * 200_000], ids=["key", "quotes"])
def test_a_line_that_would_take_minutes_to_parse_is_refused(text):
    with pytest.raises(InputError, match=r"^long\.toml"):
        parse_toml(text, "long.toml")
