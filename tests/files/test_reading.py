import pytest

from steadybeat.errors import SteadybeatError
from steadybeat.files.reading import read_json, read_text, read_toml

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_any_editor_may_have_saved_the_file(file, encoding, line_end):
    toml = f'# Größe{line_end}name = "café"{line_end}'.encode(encoding)
    assert read_toml(file(toml)) == {"name": "café"}
    assert read_json(file(f'{{{line_end}"name": "café"}}'.encode(encoding))) == {"name": "café"}


@pytest.mark.parametrize(
    ("reader", "content", "words"),
    [
        (read_toml, "a = 1\nb = 0,5\n", "line 2.*decimals with a point: b = 0,5"),
        (read_toml, "a = \u201cx\u201d\n", "line 1.*straight quotes"),
        (read_toml, "a = [1,\n", "line 1.*not valid TOML"),
        (read_json, '{\n"a": 1\n"b": 2}', "line 3.*not valid JSON"),
        (read_json, '{"a": 1, "a": 2}', "'a' twice"),
        (read_json, "[" * 100_000, "nests too deeply"),
        (read_text, " \n", "is empty"),
        (read_text, bytes(range(200)), "not a text file"),
    ],
    ids=range(8),
)
def test_a_fault_is_named_with_its_line(file, reader, content, words):
    with pytest.raises(SteadybeatError, match=words):
        reader(file(content))


def test_a_missing_or_huge_file_is_refused(file, tmp_path):
    with pytest.raises(SteadybeatError, match="does not exist"):
        read_text(tmp_path / "none.toml")
    with pytest.raises(SteadybeatError, match="limit of 1 MiB"):
        read_text(file("x" * (2 << 20)), max_bytes=1 << 20)
