"""Beside a channel with a pulse, one without does no harm, wherever it stands."""

import numpy as np
import pytest

from steadybeat import replay
from support.signals import LEVEL, clock, hiss, wave, worn

TIME_S = clock(60, 30)
PULSE = LEVEL + 200 * (wave(TIME_S, 65) + hiss(TIME_S, 0.05))
USELESS = {
    "dark": np.zeros(len(TIME_S)),
    "saturated": np.full(len(TIME_S), 262143.0),
    "missing": np.full(len(TIME_S), np.nan),
    "noise": LEVEL + hiss(TIME_S, 5000, 1),
    "sparse counts": (hiss(TIME_S, 1, 2) > 2).astype(float),
    "sawtooth": TIME_S % 3.7,
    "flicker": LEVEL + 900 * wave(TIME_S, 110, (1,)),
}


@pytest.mark.parametrize("method", ["auto", "peaks", "walk", "run"])
@pytest.mark.parametrize("place", range(3))
@pytest.mark.parametrize("name", USELESS)
def test_the_pulse_is_read_as_it_is_alone(name, place, method):
    channels = [USELESS[name]] * 2
    channels.insert(place, PULSE)
    beside, alone = (
        replay(worn(TIME_S, ppg), method=method) for ppg in (np.column_stack(channels), PULSE)
    )
    ok = beside.status == "ok"
    assert ok.sum() >= (alone.status == "ok").sum() - 2
    assert beside.bpm[10:] == pytest.approx(alone.bpm[10:], abs=1)
    assert beside.bpm[ok] == pytest.approx(65, abs=5)
    assert sum(map(len, beside.rr_ms)) >= sum(map(len, alone.rr_ms)) - 3


def test_a_channel_that_led_the_belief_astray_is_not_rewarded_for_it():
    time_s = clock(90)
    wander = 110 + 12 * np.sin(2 * np.pi * time_s / 20)
    misleading = wave(time_s, wander, (1, 0.1)) + hiss(time_s, 1.5, 1)
    late_pulse = np.where(time_s > 30, wave(time_s, 70), 0) + hiss(time_s, 0.05)
    readings = replay(worn(time_s, LEVEL + 200 * np.column_stack([misleading, late_pulse])))
    assert readings.bpm[25] > 95
    assert readings.bpm[45:] == pytest.approx(70, abs=2)
