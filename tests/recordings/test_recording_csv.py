import numpy as np
import pytest

from steadybeat.recordings.reader import read, read_with_summary
from steadybeat.recordings.table.options import FileOptions
from steadybeat.recordings.writer import write
from steadybeat.signals.recording import Recording, Series
from support.recording_files import assert_holds, signals

TIME_S, PPG, ACC_G = signals()


def assert_same(series, expected):
    np.testing.assert_allclose(series.time_s, expected.time_s, atol=1e-6)
    np.testing.assert_allclose(series.values, expected.values, rtol=1e-6)


def test_everything_that_is_written_is_read_back(tmp_path):
    acc_s, _, acc_g = signals(rate_hz=59.5)
    recording = Recording(
        ppg=Series(TIME_S * 1.001, np.column_stack([PPG, -PPG])),
        acc_g=Series(acc_s + 0.003, acc_g),
        gyro_dps=Series(acc_s + 0.003, acc_g * 100),
        mag=Series(TIME_S[::5], ACC_G[::5] * 40),
        reference_bpm=np.array([70.0, np.nan, 91.5, 75.0]),
        activity=Series([0, 3.5, 9], [0, np.nan, 3]),
    )
    write(recording, tmp_path / "all.csv")
    again = read(tmp_path / "all.csv")
    for field in ("ppg", "acc_g", "gyro_dps", "mag", "activity"):
        assert_same(getattr(again, field), getattr(recording, field))
    np.testing.assert_array_equal(again.reference_bpm, recording.reference_bpm)


def test_sensors_may_be_appended_in_turns(file):
    lines = ["time_s,ppg,acc_x,acc_y,acc_z"]
    for rows in (range(300), range(300, len(TIME_S))):
        lines += [f"{TIME_S[n]},{PPG[n]},,," for n in rows]
        lines += ["{},,{},{},{}".format(TIME_S[n], *ACC_G[n]) for n in rows]
    assert_holds(read(file(lines)), TIME_S, PPG, ACC_G)


def test_a_reference_on_every_row_is_averaged_over_each_window(file):
    rows = (f"{t},{ppg},{60 + t},walking" for t, ppg in zip(TIME_S, PPG, strict=True))
    recording = read(file(["time_s,ppg,ref_bpm,activity", *rows]))
    np.testing.assert_allclose(recording.reference_bpm, [63.99, 65.99, 67.99, 69.99], atol=1e-4)
    assert recording.activity.values.tolist() == [[2]]


@pytest.mark.parametrize("cell", ["nan", "NaN", "", "inf", "#N/A"])
def test_a_signal_with_no_numbers_is_still_a_recording(file, cell):
    recording = read(file(["time_s,ppg,acc_x,acc_y,acc_z", *(f"{t},{cell},0,0,1" for t in TIME_S)]))
    assert_holds(recording, TIME_S, PPG * np.nan, ACC_G * 0 + [0, 0, 1])


@pytest.mark.parametrize("rows", [1, 2, 100])
def test_a_short_flat_signal_is_still_a_recording(file, rows):
    path = file(["time_s,ppg,acc_x,acc_y,acc_z", *(f"{t},0,0,0,0" for t in TIME_S[:rows])])
    assert_holds(read(path), TIME_S[:rows], np.zeros(rows), np.zeros((rows, 3)))


def test_an_empty_second_channel_does_not_blank_the_first(file):
    rows = (f"{t},{ppg}," for t, ppg in zip(TIME_S, PPG, strict=True))
    assert_holds(read(file(["time_s,ppg,ppg2", *rows])), TIME_S, PPG)


def test_a_last_number_that_lost_digits_is_dropped(file):
    text = "".join(f"{t},{ppg:.0f}\n" for t, ppg in zip(TIME_S, PPG, strict=True))
    assert_holds(read(file("time_s,ppg\n" + text[:-1])), TIME_S, PPG)
    assert_holds(read(file("time_s,ppg\n" + text[:-3])), TIME_S[:-1], PPG[:-1])


def test_one_line_says_what_was_understood(file):
    rows = [
        f"{t * 1000:.0f};{ppg:.0f};{';'.join(f'{a:.0f}' for a in xyz)}"
        for t, ppg, xyz in zip(TIME_S, PPG, ACC_G * 8192, strict=True)
    ]
    path = file(["Booting...", "millis;IR;ax;ay;az", *rows[:9], "ouch", *rows[9:]], "log.txt")
    assert read_with_summary(path, FileOptions()).summary == (
        "Read log.txt: PPG from IR at 50 Hz; acceleration from ax, ay, az in counts of 1/8192 g "
        "(from gravity) at 50 Hz; time from millis in ms; 14.0 s; 2 rows skipped."
    )


def test_what_record_saves_opens_even_after_a_kill(file):
    rows = [(0.0, "0.0,,,,,,sit"), (6.0, "6.0,,,,,,other"), (9.0, "9.0,,,,,,walk")]
    rows += [(t + 0.9, f"{t + 0.5},,,,,70,") for t in range(13)]
    rows += [(t // 0.5 / 2 + 0.5, f"{t},{ppg},,,,,") for t, ppg in zip(TIME_S, PPG, strict=True)]
    rows += [
        (t // 2 * 2, f"{t},,{x},{y},{z},,") for t, (x, y, z) in zip(TIME_S, ACC_G, strict=True)
    ]
    lines = [line for _, line in sorted(rows, key=lambda row: row[0])]
    header = "time_s,ppg,acc_x,acc_y,acc_z,ref_bpm,activity"
    recording = read(file("\n".join([header, *lines, "14.0,98"])))
    assert_holds(recording, TIME_S, PPG, ACC_G)
    assert recording.reference_bpm.tolist() == [70] * 4
    assert_same(recording.activity, Series([0, 6, 9], [0, np.nan, 2]))
