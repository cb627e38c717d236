from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from steadybeat.errors import SteadybeatError, SteadybeatWarning
from steadybeat.recordings.reader import read, read_with_summary
from steadybeat.recordings.table.options import FileOptions
from support.recording_files import assert_holds, signals

TIME_S, PPG, _ = signals()
MS = np.rint(TIME_S * 1000).astype(int)


@pytest.fixture
def stamped(file):
    def write(stamps, values=PPG, name="timestamp"):
        return file([f"{name},ppg", *(f"{t},{v}" for t, v in zip(stamps, values, strict=True))])

    return write


def test_jitter_and_gaps_are_kept_as_they_are(stamped):
    ms = MS + np.random.default_rng(1).integers(0, 9, len(MS)) + 3000 * (TIME_S > 5)
    assert_holds(read(stamped(ms)), (ms - ms[0]) / 1000, PPG)


@pytest.mark.parametrize("batch", [2, 5, 50])
def test_a_batch_with_one_stamp_is_spread_evenly(stamped, batch):
    kept = len(MS) - batch + 1  # nothing shows how long the last batch took
    assert_holds(read(stamped(np.repeat(MS[::batch], batch))), TIME_S[:kept], PPG[:kept])


def test_a_batch_is_not_spread_over_a_gap(stamped):
    gap_ms = 4000 * (TIME_S >= 5)
    recording = read(stamped(np.repeat(MS[::5], 5) + gap_ms))
    assert_holds(recording, (TIME_S + gap_ms / 1000)[:-4], PPG[:-4])


def test_whole_seconds_may_begin_in_the_middle_of_one(stamped):
    recording = read(stamped(1773532792 + (MS[20:] // 1000), PPG[20:]))
    assert_holds(recording, TIME_S[:631], PPG[20:651])


def test_only_the_first_row_of_a_batch_needs_a_stamp(stamped):
    stamps = ["" if i % 10 else t for i, t in enumerate(MS)]
    assert_holds(read(stamped(stamps)), TIME_S[:-9], PPG[:-9])


def test_samples_stamped_on_arrival_in_bursts_are_spread_evenly(stamped):
    ms = np.repeat(MS[::10], 10) + np.tile(np.arange(10), 70) * 0.05
    assert_holds(read(stamped(ms)), TIME_S[:-9], PPG[:-9])


def test_cutting_uneven_batches_moves_no_earlier_sample(stamped):
    arrivals = np.cumsum(np.random.default_rng(2).integers(30, 110, 400))
    ms = arrivals[np.searchsorted(arrivals, MS)]
    whole = read(stamped(ms)).ppg.time_s
    for rows in (150, 333, 502):
        part = read(stamped(ms[:rows], PPG[:rows])).ppg.time_s
        assert len(part) > rows - 7
        np.testing.assert_array_equal(part, whole[: len(part)])


def test_rows_written_twice_or_out_of_order_are_put_right(stamped):
    order = np.r_[0:100, 101, 100, 102:300, 299:700]
    assert_holds(read(stamped(MS[order], PPG[order])), TIME_S, PPG)
    assert_holds(read(stamped(np.repeat(MS, 2), np.repeat(PPG, 2))), TIME_S, PPG)


def test_the_newest_row_may_come_first(stamped):
    assert_holds(read(stamped(MS[::-1], PPG[::-1])), TIME_S, PPG)


def test_a_clock_that_restarts_is_joined_with_a_warning(stamped):
    with pytest.warns(SteadybeatWarning, match="restarts once"):
        recording = read(stamped(np.r_[MS[:400] + 900, MS[:300] + 850]))
    assert_holds(recording, TIME_S, PPG)


@pytest.mark.parametrize("row", [0, 200, 699])
def test_one_garbled_stamp_costs_only_its_row(stamped, row):
    ms = MS + 1773532792000
    ms[row] %= 10_000
    kept = np.delete(np.arange(len(ms)), row)
    assert_holds(read(stamped(ms)), TIME_S[kept] - TIME_S[kept[0]], PPG[kept])


def test_a_spreadsheet_date_in_days_is_understood(stamped):
    assert_holds(read(stamped(46095.5 + TIME_S / 86400)), TIME_S, PPG, slack_s=2e-6)


def test_a_step_of_one_could_be_a_count_or_milliseconds(stamped):
    path = stamped(range(len(PPG)))
    with pytest.raises(SteadybeatError, match=r"--time-unit.*--rate"):
        read(path)
    assert_holds(read(path, rate_hz=50), TIME_S, PPG)
    assert_holds(read(path, time_unit="ms"), TIME_S / 20, PPG)


def test_a_unit_that_cannot_be_right_is_refused(stamped):
    with pytest.raises(SteadybeatError, match="--time-unit"):
        read(stamped(MS, name="time_s"))
    assert_holds(read(stamped(MS, name="time_s"), time_unit="ms"), TIME_S, PPG)


def test_timestamps_overrule_a_rate_with_a_warning(stamped):
    with pytest.warns(SteadybeatWarning, match="--rate 100 contradicts"):
        assert_holds(read(stamped(MS), rate_hz=100), TIME_S, PPG)
    assert_holds(read(stamped(MS), rate_hz=51), TIME_S, PPG)
    assert_holds(read(stamped(MS), rate_hz=100, columns={"time": None}), TIME_S / 2, PPG)


def test_the_fraction_of_each_second_may_have_a_column_of_its_own(file):
    ms = MS + 3000 * (TIME_S > 5)
    rows = (f"{1773532792 + t // 1000},{t % 1000},{v}" for t, v in zip(ms, PPG, strict=True))
    assert_holds(read(file(["seconds,millis,ppg", *rows])), ms / 1000, PPG)


def test_a_fraction_alone_wraps_each_second(stamped):
    assert_holds(read(stamped(MS % 1000, name="ms")), TIME_S, PPG)


@pytest.mark.parametrize(
    "spell",
    [
        lambda at: f"{at:%H%M%S.%f}",
        lambda at: f"{at:%H%M%S%f}"[:-3],
        lambda at: f"{at:%y%m%d%H%M%S%f}"[:-3],
        lambda at: f"{at.hour}:{at.minute}:{at.second}.{at.microsecond // 1000}",
        lambda at: f"{at + timedelta(hours=at.hour - 12)}",
    ],
    ids=["packed digits", "packed ms", "packed date", "no leading zeros", "summer time"],
)
def test_a_clock_that_only_seems_to_jump_does_not(stamped, spell):
    moments = (datetime(2026, 3, 29, 12, 59, 55) + timedelta(seconds=t) for t in TIME_S)
    assert_holds(read(stamped(map(spell, moments))), TIME_S, PPG)


def test_a_restart_in_the_first_second_is_not_taken_for_disorder(stamped):
    with pytest.warns(SteadybeatWarning, match="restarts once"):
        assert_holds(read(stamped(np.r_[MS[:30], MS[:-30]])), TIME_S, PPG)


def test_the_ticks_of_a_crystal_are_not_taken_for_microseconds(stamped):
    path = stamped(np.rint(TIME_S * 32768))
    with pytest.raises(SteadybeatError, match="--rate"):
        read(path)
    assert_holds(read(path, rate_hz=50), TIME_S, PPG, slack_s=1e-3)


@pytest.mark.parametrize(
    "spell",
    [
        lambda at: f"{at:%m/%d/%Y %H:%M}",
        lambda at: f"{at:%H:%M}",
        lambda at: f"{at.timestamp() * 1000:.5E}",
        lambda at: float(np.float32(at.timestamp())),
    ],
    ids=["date and minute", "hour and minute", "six digits", "single precision"],
)
def test_times_that_lost_their_last_digits_need_a_rate(stamped, spell):
    time_s, ppg = np.arange(6 * len(PPG)) / 50, np.tile(PPG, 6)
    # Each of the spellings changes 20 s after this.
    start = datetime.fromtimestamp(1_773_525_000 - 20, UTC)
    path = stamped((spell(start + timedelta(seconds=t)) for t in time_s), ppg)
    with pytest.raises(SteadybeatError, match=r"too coarse.*--rate"):
        read(path)
    assert_holds(read(path, rate_hz=50), time_s, ppg)


@pytest.mark.parametrize("name", ["time (cs)", "time [10 ms]", "time (1/100 s)"])
def test_a_stated_unit_that_is_unusual_is_not_guessed_to_be_a_usual_one(stamped, name):
    path = stamped(MS // 10, name=name)
    with pytest.raises(SteadybeatError, match="--rate"):
        read(path)
    assert_holds(read(path, rate_hz=50), TIME_S, PPG)


def test_the_rest_of_a_last_batch_counts_as_skipped(stamped):
    path = stamped(np.repeat(MS[::10], 10))
    assert read_with_summary(path, FileOptions()).summary.endswith("; 9 rows skipped.")
