"""The stretch of the pulse wave that the report shows."""

import re
from dataclasses import replace

import numpy as np
import pytest

from steadybeat import Readings, Recording, Series, replay
from steadybeat.review.report.page import report_page
from steadybeat.review.run import Run
from steadybeat.review.wave import Wave, wave_of

TIME_S = np.arange(6000) / 100
UPSTROKES_S = np.cumsum(0.9 + 0.03 * np.sin(1.4 * np.arange(70)))
_AFTER_S = TIME_S[:, None] - UPSTROKES_S
PULSE = ((1 + np.tanh(_AFTER_S / 0.05)) * np.exp(-np.maximum(_AFTER_S - 0.08, 0) / 0.25)).sum(1)


def replayed(values, start_s=0):
    recording = Recording(
        ppg=Series(start_s + TIME_S, values),
        acc_g=Series(start_s + TIME_S, np.tile([0.0, 0.0, 1.0], (len(TIME_S), 1))),
    )
    return Run(name="run", readings=replay(recording), recording=recording)


@pytest.mark.parametrize(("sign", "start_s"), [(1, 0), (-1, 5000)])
def test_the_pulse_points_up_and_each_mark_is_on_an_upstroke(sign, start_s):
    noise = np.random.default_rng(0).normal(0, 100, len(TIME_S))
    values = 1e5 + np.column_stack([noise, sign * 200 * PULSE + 20 * TIME_S])
    wave = wave_of(replayed(values, start_s))
    assert wave.channel == 1
    assert np.corrcoef(wave.pulse, np.interp(wave.time_s, TIME_S, PULSE))[0, 1] > 0.97
    shown_s = UPSTROKES_S[(wave.time_s[0] < UPSTROKES_S) & (wave.time_s[-1] > UPSTROKES_S)]
    np.testing.assert_allclose(wave.beats_s, shown_s, atol=0.03)
    np.testing.assert_allclose(wave.intervals_ms, 1000 * np.diff(shown_s), atol=5)


def test_an_interval_that_follows_no_other_has_both_its_beats_marked():
    wave = Wave(TIME_S, PULSE, 0, np.array([2.0, 3.0, 6.0]), np.array([900.0, 1000.0, 800.0]))
    assert wave.beats_s == pytest.approx([1.1, 2, 3, 5.2, 6])


def test_the_report_labels_the_intervals_and_has_no_wave_without_samples_or_beats():
    run = replayed(1e5 + 200 * PULSE)
    labels = re.findall(r'class="note".*?>(\d+)<', report_page(run))
    assert len(labels) >= 9 and labels == [f"{ms:.0f}" for ms in wave_of(run).intervals_ms]
    from_device = replace(run, readings=Readings.from_rows(run.readings))
    for without in (from_device, replace(run, recording=None)):
        assert without.rests and "The wave" not in report_page(without)
    assert wave_of(replace(from_device, replayed=run.readings))
