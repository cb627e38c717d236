"""Looking ahead must cut the error, and must not cost the status any trust."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import signal

import dalia
import smoothing
from steadybeat import Series, SteadybeatError, replay
from steadybeat.models.tracker import load_tracker_model
from steadybeat.recordings.saved_readings import read_readings
from steadybeat.signals.scoring import score
from steadybeat.signals.synthetic import workout
from support import lights, pulses
from support.manual import numbers_in, stated_row
from support.needs import need_data
from support.signals import LEVEL, clock, hiss, resting, wave, worn

TIME_S = clock(150, 50)


def both(recording, **options):
    return replay(recording, **options), replay(recording, smooth=True, **options)


def lit(light, shake_g=0.0, seed=0):
    return worn(TIME_S, LEVEL + 200 * (light + hiss(TIME_S, 0.05, seed)), shake_g, seed)


def rumble(low_hz, high_hz, seed):
    band = signal.butter(2, (low_hz, high_hz), "bandpass", fs=50, output="sos")
    noise = signal.sosfilt(band, hiss(TIME_S, 1, seed))
    return noise / noise.std()


def during(start_s, end_s):
    return (start_s <= TIME_S) & (end_s > TIME_S)


@pytest.mark.parametrize("method", ["auto", "tracker", "tracker_slow"])
def test_a_workout_keeps_its_rows_and_loses_much_of_its_error(method):
    recording = workout()
    live, smoothed = both(recording, method=method)
    errors = [score(each, recording.reference_bpm).mae for each in (live, smoothed)]
    assert errors[1] < 0.8 * errors[0]
    assert set(smoothed.filter) == {"tracker_smooth"} and "tracker_smooth" not in live.filter
    for name in ("time_s", "activity", "rhythm", "rr_ms", "rmssd_ms", "spo2", "beat_time_s"):
        np.testing.assert_equal(getattr(smoothed, name), getattr(live, name))


def test_an_everyday_recording_gives_the_figures_of_the_manual():
    need_data(dalia.DALIA)
    pairs = [(dalia.load(), load_tracker_model())]
    scores = smoothing.scored(pairs, smooth=False), smoothing.scored(pairs, smooth=True)
    errors = numbers_in(" ".join(smoothing.errors(*scores)))
    statuses = numbers_in(" ".join(smoothing.statuses(*scores)))
    for table, found in (("BPM", errors), ("status", statuses)):
        assert found == pytest.approx(stated_row("docs/smoothing.md", table, "PPG-DaLiA"), 0.05)
    live_bpm, smoothed_bpm, _, live_ok_bpm, smoothed_ok_bpm, _ = errors
    assert smoothed_bpm < 0.75 * live_bpm and smoothed_ok_bpm < 0.8 * live_ok_bpm
    live_ok, live_wrong, ok, wrong = statuses
    assert ok >= live_ok and wrong <= live_wrong


@pytest.mark.parametrize("bpm_per_s", [0.6, -0.6])
def test_each_rate_is_for_the_same_window_as_a_live_one(bpm_per_s):
    readings = replay(lit(wave(TIME_S, 110 + bpm_per_s * (TIME_S - 75))), smooth=True)
    middle_s = 75 + (readings.bpm - 110) / bpm_per_s
    assert np.mean((readings.time_s - middle_s)[20:-20]) == pytest.approx(4, abs=0.5)


def test_a_rate_that_changes_unseen_is_bridged_but_is_not_ok():
    bpm = np.interp(TIME_S, [60, 85], [75, 105])
    hidden = during(60, 85)
    errors = np.zeros(2)
    for seed in range(4):
        light = np.where(hidden, 3 * rumble(0.5, 6, seed), wave(TIME_S, bpm))
        live, smoothed = both(lit(light, 0.15 * hidden * rumble(0.5, 4, seed + 5)))
        true_bpm = np.interp(live.time_s - 4, TIME_S, bpm)
        errors += [np.abs(each.bpm - true_bpm)[65:92].mean() for each in (live, smoothed)]
        doubted = live.status[68:85] == "uncertain"
        assert set(smoothed.status[68:85][doubted]) == {"uncertain"}
        assert np.abs(smoothed.bpm - true_bpm)[smoothed.status == "ok"].max() <= 10
    assert errors[1] < 0.6 * errors[0]


def test_status_confidence_and_doubt_agree():
    readings = replay(workout(), smooth=True)
    ok, uncertain = readings.status == "ok", readings.status == "uncertain"
    assert ok.any() and uncertain.any()
    assert readings.confidence[ok].min() >= 0.8 > readings.confidence[uncertain].max()
    assert set(readings.doubt[ok]) == {""} and "" not in readings.doubt[uncertain]


@pytest.mark.filterwarnings("ignore:.*no acceleration")
@pytest.mark.parametrize("shake_g", [None, 0, 0.15], ids=["no accelerometer", "still", "carried"])
@pytest.mark.parametrize("light", ["lamp", "noise", "drift"])
def test_an_unworn_sensor_is_never_ok(light, shake_g):
    seen = {
        "lamp": wave(TIME_S, 132, (1,)),
        "noise": hiss(TIME_S, 1, 9),
        "drift": 3 * rumble(0.02, 0.2, 7),
    }
    recording = lit(seen[light], (shake_g or 0) * rumble(0.5, 4, 1))
    live, smoothed = both(replace(recording, acc_g=None) if shake_g is None else recording)
    assert "ok" not in smoothed.status
    assert np.array_equal(smoothed.status == "no_contact", live.status == "no_contact")


@pytest.mark.parametrize("gap_s", [0.5, 1.5, 3, 30])
def test_a_gap_in_the_samples_is_not_filled(gap_s):
    recording = lit(wave(TIME_S, 72))
    kept = ~during(60, 60 + gap_s)
    live, smoothed = both(replace(recording, ppg=Series(TIME_S[kept], recording.ppg.values[kept])))
    unread = np.isnan(live.bpm)
    assert np.array_equal(np.isnan(smoothed.bpm), unread)
    assert np.array_equal(smoothed.status[unread], live.status[unread])
    ok = smoothed.status == "ok"
    assert ok.sum() >= (live.status == "ok").sum()
    assert smoothed.bpm[ok] == pytest.approx(72, abs=2)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("shake_g", [0, 0.15], ids=["still", "fidgeting"])
@pytest.mark.parametrize("light", ["lamp", "noise"])
def test_the_pulse_either_side_does_not_vouch_for_a_light_that_has_none(light, shake_g, seed):
    other = wave(TIME_S, 84, (1,)) if light == "lamp" else hiss(TIME_S, 1, seed + 9)
    motion_g = shake_g * rumble(0.5, 4, seed)
    recording = lit(np.where(during(50, 100), other, wave(TIME_S, 80)), motion_g, seed)
    status = replay(recording, smooth=True).status
    assert "ok" not in status[58:100]
    assert set(status[10:45]) == set(status[125:]) == {"ok"}


@pytest.mark.parametrize("away", ["flat", "dark", "missing"])
def test_nothing_is_carried_across_time_off_the_skin(away):
    def readings(later_bpm):
        recording = lit(wave(TIME_S, np.where(TIME_S < 70, 64, later_bpm)))
        ppg = recording.ppg.values.copy()
        off = during(60, 80)
        dark = 900 + hiss(TIME_S, 3)[off, None]
        ppg[off] = {"flat": LEVEL, "dark": dark, "missing": np.nan}[away]
        return both(replace(recording, ppg=Series(TIME_S, ppg)))

    (live, smoothed), (_, otherwise) = readings(130), readings(90)
    unread = np.isnan(live.bpm)
    assert unread[65:80].all() and np.array_equal(np.isnan(smoothed.bpm), unread)
    assert np.array_equal(smoothed.status[unread], live.status[unread])
    np.testing.assert_equal(smoothed.bpm[:80], otherwise.bpm[:80])
    assert smoothed.bpm[6:60] == pytest.approx(64, abs=2)
    assert smoothed.bpm[88:] == pytest.approx(130, abs=2)


@pytest.mark.parametrize("beats_s", [pulses.irregular_beats(105, 60), pulses.paired_beats(73, 60)])
def test_an_irregular_pulse_keeps_its_status_and_its_counted_rate(beats_s):
    time_s = pulses.clock(60)
    ppg = LEVEL - 200 * pulses.filled_pulse(time_s, beats_s)
    live, smoothed = both(pulses.recording(time_s, ppg, 0 * time_s))
    irregular = live.rhythm == "irregular"
    assert irregular.mean() > 0.5
    assert np.array_equal(smoothed.rhythm, live.rhythm)
    assert np.array_equal(smoothed.status[irregular], live.status[irregular])
    assert smoothed.bpm[irregular].mean() == pytest.approx(live.bpm[irregular].mean(), abs=2)


def test_the_backward_pass_reads_two_lights_too():
    scene = lights.wrist(onset_s=0)  # in motion from the start, so the live pass is slow to lock
    (live_bpm, live_good), (error_bpm, good) = map(scene.figures, both(scene.recording))
    assert error_bpm < 0.5 * live_bpm and good >= live_good


def test_only_an_ok_reading_has_beats_and_each_keeps_its_time():
    light = np.where(during(60, 90), wave(TIME_S, 72, (1,)), wave(TIME_S, 72))
    live, smoothed = both(lit(light, 0.03 * rumble(0.5, 4, 0)))
    kept = np.repeat(smoothed.status == "ok", [len(each) for each in live.rr_ms])
    assert not kept.all()
    assert np.array_equal(np.concatenate(smoothed.rr_ms), np.concatenate(live.rr_ms)[kept])
    assert np.array_equal(smoothed.beat_time_s, live.beat_time_s[kept])


@pytest.mark.filterwarnings("ignore:.*no acceleration")
@pytest.mark.parametrize("seconds", [0.5, 3, 4, 7, 8, 9.5, 13])
def test_a_short_recording_with_no_accelerometer_is_read_as_it_is_live(seconds):
    live, smoothed = both(replace(resting(seconds=seconds), acc_g=None))
    assert np.array_equal(smoothed.status, live.status)
    assert smoothed.bpm == pytest.approx(live.bpm, abs=2, nan_ok=True)


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"method": "run"}, "'run'"), ({"method": "ssa"}, "'ssa'"), ({"policy": "fft"}, "policy")],
)
def test_smoothing_without_the_tracker_is_refused(options, cause):
    with pytest.raises(SteadybeatError, match=f"{cause} does not use the tracker"):
        replay(resting(seconds=5), smooth=True, **options)


def test_saved_readings_still_say_that_they_looked_ahead(file):
    saved = read_readings(file(replay(resting(), smooth=True).to_csv()))
    assert set(saved.filter) == {"tracker_smooth"}
