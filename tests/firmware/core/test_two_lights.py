"""Red cancels the motion that it shares with infrared, and never makes things worse."""

from dataclasses import replace

import numpy as np
import pytest

from steadybeat import Series, replay
from support.lights import INFRARED, RED, finger, ratio_at, wrist
from support.signals import hiss, wave

SLOW_START = pytest.mark.xfail(
    strict=True, reason="a weak pulse far under the usual rate for its motion is found too slowly"
)


@pytest.mark.parametrize(
    ("onset_s", "after_s"), [pytest.param(0, 12, marks=SLOW_START), (0, 50), (30, 12)]
)
@pytest.mark.parametrize("seed", range(3))
def test_two_lights_read_a_wrist_that_infrared_cannot(seed, onset_s, after_s):
    moving = wrist(seed=seed, onset_s=onset_s)
    error_bpm, ok = moving.figures(after_s=after_s)
    assert error_bpm < 3 and ok > 0.7
    # With no pulse to go on, the usual rate for the motion is itself a fair guess.
    alone_bpm, alone_ok = moving.only(INFRARED).figures(after_s=after_s)
    assert alone_bpm > 3 and alone_ok < 0.5


@pytest.mark.parametrize(
    "options", [{"method": "peaks"}, {"method": "walk"}, {"method": "run"}, {"policy": "fft"}]
)
def test_the_papers_filters_gain_too(options):
    moving = wrist(pulse=0.001, stride=0.01)
    both, alone = (each.figures(**options)[0] for each in (moving, moving.only(INFRARED)))
    assert both < 0.7 * alone


def test_the_order_and_the_levels_of_the_lights_do_not_matter():
    moving = wrist()
    ppg = moving.recording.ppg
    turned = Series(ppg.time_s, ppg.values[:, ::-1] * (4, 0.125), lights=("red", "ir"))
    assert replay(replace(moving.recording, ppg=turned)).bpm == pytest.approx(
        replay(moving.recording).bpm, abs=0.01, nan_ok=True
    )


def test_a_reading_depends_on_no_later_sample():
    def spoil(time_s, counts):
        counts[time_s > 70] *= (1.3, 0.6)

    whole, spoilt = (replay(each.recording).to_csv() for each in (wrist(), wrist().changed(spoil)))
    assert whole.splitlines()[:71] == spoilt.splitlines()[:71] and whole != spoilt


WEARERS = {
    "finger at rest": finger(),
    "finger in light motion": finger(stride=0.003, slip=0.001),
    "finger in motion": finger(stride=0.02, slip=0.003),
    "finger at 80% at rest": finger(ratio=ratio_at(80)),
    "finger at 80% in motion": finger(ratio=ratio_at(80), stride=0.02, slip=0.003),
    "finger at 80% that starts in motion": finger(ratio=ratio_at(80), stride=0.02, onset_s=0),
    "wrist at 80% in steady motion": wrist(ratio=ratio_at(80), slip=0),
    "wrist at rest": wrist(stride=0, slip=0),
}


def assert_no_worse(scene, alone, **options):
    (error_bpm, ok), (alone_bpm, alone_ok) = scene.figures(**options), alone.figures(**options)
    assert error_bpm < 1.05 * alone_bpm + 0.3
    assert ok > alone_ok - 0.03


@pytest.mark.parametrize("name", WEARERS)
def test_red_does_no_harm_where_infrared_is_enough(name):
    alone = WEARERS[name].only(INFRARED)
    assert alone.figures()[1] > 0.8
    assert_no_worse(WEARERS[name], alone)


@pytest.mark.filterwarnings("ignore:.*no acceleration")
@pytest.mark.parametrize("name", WEARERS)
def test_nor_with_no_accelerometer(name):
    scene = replace(WEARERS[name], recording=replace(WEARERS[name].recording, acc_g=None))
    assert_no_worse(scene, scene.only(INFRARED))


def setting(channel, value, start_s=0, end_s=np.inf):
    def change(time_s, counts):
        during = (time_s >= start_s) & (time_s < end_s)
        counts[during, channel] = value(time_s, counts[:, channel])[during]

    return change


def stuck_at(level):
    return lambda time_s, _: np.full(len(time_s), level)


def faults_of(channel):
    return {
        "dead": setting(channel, stuck_at(0)),
        "dark noise": setting(channel, lambda time_s, _: np.abs(hiss(time_s, 3)).round()),
        "saturated": setting(channel, stuck_at(262143)),
        "clipped": setting(channel, lambda _, counts: np.minimum(counts, np.median(counts))),
        "noisy": setting(channel, lambda time_s, counts: counts.mean() + hiss(time_s, 2000)),
        "missing": setting(channel, stuck_at(np.nan)),
        "absent for a while": setting(channel, stuck_at(np.nan), 50, 75),
        "dark for a while": setting(channel, stuck_at(0), 50, 75),
        "with no level": setting(channel, lambda _, counts: counts - counts.mean()),
    }


@pytest.mark.parametrize("fault", faults_of(RED))
@pytest.mark.parametrize("name", ["finger at rest", "finger in motion"])
def test_a_faulty_red_does_no_harm(name, fault):
    assert_no_worse(WEARERS[name].changed(faults_of(RED)[fault]), WEARERS[name].only(INFRARED))


@pytest.mark.parametrize("fault", ["dead", "dark noise", "saturated", "noisy", "missing"])
@pytest.mark.parametrize("onset_s", [0, 30])
def test_red_takes_over_from_a_faulty_infrared(fault, onset_s):
    moving = finger(stride=0.01, onset_s=onset_s)
    assert_no_worse(moving.changed(faults_of(INFRARED)[fault]), moving.only(RED), after_s=20)


@pytest.mark.parametrize("fault", ["dead", "saturated", "missing"])
def test_a_stuck_red_changes_no_reading(fault):
    stuck = wrist().changed(faults_of(RED)[fault])
    assert replay(stuck.recording).to_csv() == replay(wrist().only(INFRARED).recording).to_csv()


@pytest.mark.parametrize("fault", ["absent for a while", "dark for a while"])
def test_the_gain_returns_with_red(fault):
    error_bpm, ok = wrist().changed(faults_of(RED)[fault]).figures(after_s=90)
    assert error_bpm < 3 and ok > 0.7


def test_a_red_that_is_only_noise_does_not_hide_that_the_skin_has_gone():
    def take_off(time_s, counts):
        counts[:, RED] = (40 + hiss(time_s, 3)).round()
        counts[time_s > 60, INFRARED] = 900 + hiss(time_s, 5, 1)[time_s > 60]

    readings = replay(WEARERS["finger in motion"].changed(take_off).recording)
    assert set(readings.status[50:60]) == {"ok"} and set(readings.status[62:]) == {"no_contact"}


def swap(_, counts):
    counts[:] = counts[:, ::-1].copy()


def test_swapped_lights_still_cancel_and_do_no_harm():
    error_bpm, ok = wrist().changed(swap).figures()
    assert error_bpm < 3 and ok > 0.7
    for name in ("finger at rest", "finger in motion"):
        assert_no_worse(WEARERS[name].changed(swap), WEARERS[name].only(INFRARED))


@pytest.mark.parametrize("channels", [[INFRARED], [RED], [INFRARED, RED]], ids=str)
@pytest.mark.parametrize("factor", [0.5, 0.98, 1.2, 2])
def test_a_change_of_current_costs_next_to_nothing(channels, factor):
    def change(time_s, counts):
        for at_s in (50, 70.95, 90.5):
            counts[np.ix_(time_s > at_s, channels)] *= factor if at_s != 70.95 else 1 / factor

    (error_bpm, ok), (steady_bpm, steady_ok) = wrist().changed(change).figures(), wrist().figures()
    assert error_bpm < steady_bpm + 0.5 and ok > steady_ok - 0.05
    changed = WEARERS["finger in motion"].changed(change)
    assert_no_worse(changed, changed.only(INFRARED))


def with_green(scene, swing):
    ppg = scene.recording.ppg
    green = 6500 * np.exp(-swing) + hiss(ppg.time_s, 3, 9)
    three = Series(ppg.time_s, np.column_stack([ppg.values, green]), lights=("ir", "red", "green"))
    return replace(scene, recording=replace(scene.recording, ppg=three))


def test_a_dim_green_is_read_where_only_it_has_a_pulse():
    pulseless = wrist(pulse=0, stride=0, slip=0)
    error_bpm, ok = with_green(pulseless, 0.003 * wave(pulseless.time_s, 72)).figures()
    assert error_bpm < 1 and ok == 1


def test_a_green_that_has_only_motion_does_no_harm():
    moving = wrist()
    swing = 0.004 * wave(moving.time_s, 150) * (moving.time_s > 30)
    assert_no_worse(with_green(moving, swing), moving)


@pytest.mark.parametrize("seed", range(8))
def test_any_counts_give_sound_readings(seed):
    rng = np.random.default_rng(seed)

    def wreck(time_s, counts):
        for _ in range(40):
            start = rng.integers(len(time_s))
            rows = slice(start, start + int(10 ** rng.uniform(0, 2.7)))
            odd = rng.choice([0, -1, np.nan, np.inf, 1e-40, 1e14, -1e14, 0.5, 2])
            with np.errstate(invalid="ignore", over="ignore"):
                counts[rows, rng.integers(2)] *= odd

    readings = replay(wrist(seed=seed).changed(wreck).recording)
    has_rate = np.isin(readings.status, ("ok", "uncertain"))
    assert ((readings.bpm >= 30) & (readings.bpm <= 220)).tolist() == has_rate.tolist()
    assert ((readings.confidence >= 0) & (readings.confidence <= 1)).all()
    assert not ((readings.spo2 < 69) | (readings.spo2 > 100)).any()
