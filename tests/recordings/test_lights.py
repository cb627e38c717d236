"""Which light each PPG channel is."""

import numpy as np
import pytest
import scipy.io

from steadybeat.errors import SteadybeatError
from steadybeat.recordings.reader import read, read_with_summary
from steadybeat.recordings.table.options import FileOptions
from steadybeat.recordings.table.table import OPENING_ROWS
from steadybeat.recordings.writer import write
from steadybeat.signals.recording import Recording, Series
from support.recording_files import RATE_HZ, assert_holds, signals

TIME_S, IR, ACC_G = signals(seconds=140)
AFTER_OPENING = np.arange(len(IR)) > OPENING_ROWS + 2500
VALUES = {
    "time": TIME_S,
    "ir": IR,
    "red": IR - 20_000,
    "green": IR - 50_000,
    "dim": IR - 92_000,
    "late": np.where(AFTER_OPENING, IR - 20_000.5, np.nan),
    "lit_late": np.where(AFTER_OPENING, IR - 20_000, 0),
    "empty": IR * np.nan,
    "zero": IR * 0,
}


def table(header, contents):
    """`contents` has a key of VALUES for each column after the time."""
    rows = np.column_stack([VALUES[key] for key in ("time", *contents.split())])
    lines = [",".join(f"{value:.8g}".replace("nan", "") for value in row) for row in rows]
    return [f"time_s,{header}", *lines] if header else lines


def assert_channels(recording, contents, lights):
    assert_holds(recording, TIME_S, np.column_stack([VALUES[key] for key in contents.split()]))
    assert recording.ppg.lights == (tuple(lights.split(",")) if lights else ())


@pytest.mark.parametrize(
    ("header", "contents", "channels", "lights"),
    [
        ("ppg,ppg2", "ir red", "ir red", ""),
        ("red,ir", "red ir", "ir red", "ir,red"),
        ("", "red ir", "ir red", "ir,red"),
        ("redValue,Infrared [counts]", "red ir", "ir red", "ir,red"),
        ("R,IR,G", "red ir green", "green ir red", "green,ir,red"),
        ("PPG_Green,PPG_Red,PPG_IR", "dim red ir", "ir red dim", "ir,red,green"),
        ("green,ir,red", "dim ir late", "ir late dim", "ir,red,green"),
        ("red,ir,green", "red ir zero", "ir red", "ir,red"),
        ("red,ir", "late ir", "ir late", "ir,red"),
        ("ir,red", "ir late", "ir late", "ir,red"),
        ("red,ir", "lit_late ir", "ir lit_late", "ir,red"),
        ("red,ir", "red lit_late", "red lit_late", "red,ir"),
        ("ir,red", "ir empty", "ir", "ir"),
        ("ppg,red", "ir red", "ir red", ",red"),
        ("ppg,ir,red", "ir ir red", "ir red", "ir,red"),
        ("ppg,ir,red", "ir ir late", "ir late", "ir,red"),
        ("ppg,ppg2,ir,red", "ir red ir red", "ir red", "ir,red"),
        ("ppg,ppg2,ir,red", "ir lit_late ir late", "ir late", "ir,red"),
        ("ppg,ppg2,ir,red", "late lit_late late lit_late", "late lit_late", "ir,red"),
    ],
)
def test_lights_come_from_the_names(file, header, contents, channels, lights):
    assert_channels(read(file(table(header, contents))), channels, lights)


@pytest.mark.parametrize(
    ("header", "columns", "channels", "lights"),
    [
        ("ppg,ppg2,x", {"red": "ppg2", "ir": "ppg"}, "ir red", "ir,red"),
        ("ir,red,green", {"ppg": "red,ir"}, "red ir", "red,ir"),
        ("ir,red,green", {"ppg": 4}, "dim", "green"),
        ("R,G,B", {"ppg": "R,G,B"}, "ir red dim", ""),
        ("ir,red,green", {"ir": "red", "red": "ir"}, "red ir dim", "ir,red,green"),
        ("ir,red,green", {"red": None}, "ir dim", "ir,green"),
        ("ir,other,ppg", {"red": "other"}, "ir red", "ir,red"),
        ("a,b,c", {"ppg": "b,a", "ir": "a"}, "red ir", ",ir"),
        ("a,b,c", {"ppg": "c", "red": "b", "ir": "a"}, "dim ir red", ",ir,red"),
        ("ir,red,c", {"ppg": "ir,red", "ir": "red"}, "ir red", ",ir"),
        ("", {"ir": 2, "red": 3}, "ir red", "ir,red"),
    ],
)
def test_columns_can_be_given_their_lights(file, header, columns, channels, lights):
    assert_channels(read(file(table(header, "ir red dim")), columns=columns), channels, lights)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"ir": "a", "red": "a"}, "two roles"),
        ({"ir": "time_s", "time": 1}, "two roles"),
        ({"ir": "a,b"}, "too many columns"),
        ({"ppg": "a,b,c", "red": "d"}, "more than three PPG channels"),
        ({"red": "e"}, "no column 'e'"),
    ],
)
def test_impossible_lights_are_refused(file, columns, message):
    with pytest.raises(SteadybeatError, match=message):
        read(file(table("a,b,c,d", "ir red green dim")), columns=columns)


@pytest.mark.parametrize(
    ("header", "contents", "columns", "said", "unused"),
    [
        ("Red,IR,G", "red ir zero", {}, "IR, Red", "G"),
        ("R,IR", "red ir", {}, "IR, R (red)", ""),
        ("", "red ir", {}, "column 3 (infrared), column 2 (red)", ""),
        ("ppg,ppg2", "ir red", {"ir": 2, "red": 3}, "ppg (infrared), ppg2 (red)", ""),
        ("ppg,ppg2,ir,red", "ir red ir red", {}, "ir, red", ""),
    ],
)
def test_the_summary_names_the_lights(file, header, contents, columns, said, unused):
    path = file(table(header, contents))
    summary = read_with_summary(path, FileOptions(columns=columns)).summary
    assert f"PPG from {said} at 50 Hz" in summary
    assert summary.partition("not used: ")[2].partition(";")[0] == unused


def test_a_late_light_keeps_its_decimal_commas(file):
    lines = [line.replace(",", ";").replace(".", ",") for line in table("ir,red", "ir late")]
    assert_channels(read(file(lines)), "ir late", "ir,red")


def test_a_copy_may_have_a_damaged_cell(file):
    lines = table("ppg,ir,red", "ir ir red")
    lines[9] = lines[9].replace(",", ",1", 1)
    assert_channels(read(file(lines)), "ir red", "ir,red")


@pytest.mark.parametrize("red_delay_s", [0, 0.001])
def test_lights_on_alternate_rows_are_put_side_by_side(file, red_delay_s):
    lines = ["time_s,red,ir"]
    for time_s, red, ir in zip(TIME_S, VALUES["red"], IR, strict=True):
        lines += [f"{time_s},,{ir}", f"{time_s + red_delay_s},{red},"]
    assert_channels(read(file(lines)), "ir red", "ir,red")


def test_lights_that_are_sampled_in_turns_keep_their_own_times(file):
    rows = (f"{t},{IR[n]}," if n % 2 else f"{t},,{IR[n]}" for n, t in enumerate(TIME_S))
    recording = read(file(["time_s,red,ir", *rows]))
    is_red = np.arange(len(IR))[:, None] % 2 == [0, 1]
    assert_holds(recording, TIME_S, np.where(is_red, IR[:, None], np.nan))


def test_lights_outlast_a_second_file_that_starts_earlier(file):
    acc = file(["x,y,z", *(",".join(map(str, xyz)) for xyz in ACC_G)], "acc.csv")
    ppg = read(file(table("red,ir", "red ir")), acc=acc, acc_offset_s=-1).ppg
    assert (ppg.time_s[0], ppg.lights) == (1, ("ir", "red"))


def test_a_binary_format_names_its_lights_too(tmp_path):
    scipy.io.savemat(path := tmp_path / "a.mat", {"red": VALUES["red"], "ir": IR, "fs": RATE_HZ})
    assert_channels(read(path), "ir red", "ir,red")


@pytest.mark.parametrize(
    ("contents", "lights", "header"),
    [
        ("ir red", "ir,red", "ppg,ir,red"),
        ("red ir", "red,ir", "ppg,red,ir"),
        ("dim ir red", "green,ir,red", "ppg,ppg2,ppg3,green,ir,red"),
        ("ir late green", "ir,red,green", "ppg,ppg2,ppg3,ir,red,green"),
        ("green dim", "green,green", "ppg,green,green2"),
        ("ir green", "ir,", "ppg,ppg2,ir"),
    ],
)
def test_lights_are_written_and_read_back(tmp_path, contents, lights, header):
    values = np.column_stack([VALUES[key] for key in contents.split()])
    ppg = Series(TIME_S, values, lights=tuple(lights.split(",")))
    write(Recording(ppg=ppg), path := tmp_path / "lights.csv")
    assert path.read_text().startswith(f"time_s,{header}\n")
    assert_channels(read(path), contents, lights)


def test_the_lights_come_after_every_other_column(tmp_path):
    ppg = Series(TIME_S, np.column_stack([IR, VALUES["late"]]), lights=("ir", "red"))
    recording = Recording(ppg=ppg, acc_g=Series(TIME_S + 0.003, ACC_G), activity=Series([0], [0]))
    write(recording, path := tmp_path / "all.csv")
    assert path.read_text().startswith("time_s,ppg,acc_x,acc_y,acc_z,activity,ir,red\n")
    np.testing.assert_array_equal(read(path).ppg.values, ppg.values)
