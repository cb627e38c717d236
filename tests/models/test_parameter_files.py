import re
import subprocess
from contextlib import suppress
from dataclasses import astuple

import pytest
from hypothesis import given
from hypothesis import strategies as st

from steadybeat.device.image.filters import render
from steadybeat.errors import SteadybeatError
from steadybeat.files.shipped import FIRMWARE
from steadybeat.models.filters import CUES, FilterParameters, MotionFilter, load_filter_parameters
from support.needs import need_tool

GOOD = load_filter_parameters().to_toml()
prominences = st.floats(0.01, 10)
columns = st.builds(MotionFilter, *[st.floats(1, 1000)] * 5, prominences)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("parameters") / "mine.toml"


def test_the_presets_are_the_papers_tables():
    one, two = load_filter_parameters(), load_filter_parameters("table-2")
    assert (astuple(one.walk), astuple(one.run)) == ((5, 1, 5, 2, 2, 0.9), (5, 1.2, 5, 1.5, 1, 0.2))
    assert (astuple(two.walk), astuple(two.run)) == ((5, 1, 5, 5, 5, 0.5), (5, 1.2, 5, 1.5, 1, 0.7))


@given(st.builds(FilterParameters, prominences, columns, columns))
def test_what_is_written_is_read_back(path, parameters):
    path.write_text(parameters.to_toml())
    assert load_filter_parameters(path) == parameters


def test_a_file_from_notepad_with_whole_numbers_is_read(path):
    path.write_bytes(GOOD.replace(".0\n", "\n").replace("\n", "\r\n").encode("utf-16"))
    assert load_filter_parameters(path) == load_filter_parameters()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("version = 2", "version = 3", "Upgrade"),
        ("version = 2", "version = true", "version = 2"),
        ("version = 2", "", "version = 2"),
        ("a = -45.06", "a = 45.06", "lower at the second"),
        ("c = 94.845", "c = 0.94845", "in per cent"),
        ("c = 94.845", "c = inf", "c in [oxygen]"),
        ("c = 94.845", "", "lacks c"),
        ("r_mid = 1.2", "r_mid = 0", "r_mid in [run] is 0"),
        ("r_mid = 1.2", "r_mid = nan", "from 1 to 1000"),
        ("r_mid = 1.2", 'r_mid = "1.2"', "without quotes"),
        ("r_mid = 1.2", "r_mid = 1,2", "with a point"),
        ("r_mid = 1.2", "r_mdi = 1.2", "'r_mdi'"),
        ("r_mid = 1.2", "", "lacks r_mid"),
        ("prominence = 0.9", "prominence = -1", "prominence in [walk]"),
        ("[peaks]\nprominence = 1.0", "peaks = 1", "not a section"),
    ],
)
def test_a_damaged_file_is_refused_by_name(path, old, new, words):
    path.write_text(GOOD.replace(old, new))
    with pytest.raises(SteadybeatError, match=re.escape(words)) as refusal:
        load_filter_parameters(path)
    assert path.name in str(refusal.value)


@given(st.integers(0, len(GOOD)), st.integers(0, 40), st.text('[]=.\n"1e-{}', max_size=3))
def test_any_edit_is_usable_or_refused(path, start, cut, inserted):
    path.write_text(GOOD[:start] + inserted + GOOD[start + cut :])
    with suppress(SteadybeatError):
        assert load_filter_parameters(path).to_core()


def test_the_cues_are_in_the_cores_order():
    names = re.findall(
        r"^  kCue(\w+),", (FIRMWARE / "core/heart/filters/filter_parameters.h").read_text(), re.M
    )
    assert [name.lower() for name in names] == [cue.replace("_", "") for cue in CUES]


def test_the_header_puts_each_value_in_its_field(tmp_path):
    wrist = FilterParameters(0.5, MotionFilter(1, 2, 3, 4, 5, 6), MotionFilter(12, 11, 10, 9, 8, 7))
    finger = load_filter_parameters("table-2")
    expected = {
        "kFilterParameters.peaks_prominence": 0.5,
        "kFingerFilterParameters.run.prominence": 0.7,
        "kFilterParameters.confidence.bias": wrist.confidence.bias,
        "kFilterParameters.confidence.weights[kCueCount - 1]": wrist.confidence.weights[-1],
    }
    for section in ("walk", "run"):
        values = wrist.sections()[section]
        expected |= {f"kFilterParameters.{section}.{key}": value for key, value in values.items()}
    checks = [f'static_assert(generated::{k} == {float(v)}F, "");' for k, v in expected.items()]
    source = tmp_path / "check.cpp"
    source.write_text("\n".join([render(wrist, finger), "using namespace steadybeat;", *checks]))
    compiler = need_tool("c++", "g++")
    subprocess.run([compiler, "-std=c++14", "-fsyntax-only", f"-I{FIRMWARE}", source], check=True)
