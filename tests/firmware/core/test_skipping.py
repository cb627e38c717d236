"""Synthetic rope skipping, in which the pulse crosses a rhythm that is ten times its size.

The plain recipe below was measured on real skipping. What the core adds to it, for fingers and
faults, must not cost that accuracy.
"""

import numpy as np
from scipy import signal

from steadybeat import Recording, Series, replay
from steadybeat.research.training.tracker import pulses, synthesis
from steadybeat.research.training.tracker.sources import RATE_HZ
from steadybeat.research.training.tracker.synthesis import unit
from support.lights import LEVELS

TIME_S = np.arange(130 * RATE_HZ + 1) / RATE_HZ
ONSET_S = 30


def lagging(values, seconds):
    share = 1 / (seconds * RATE_HZ)
    return signal.lfilter([share], [1, share - 1], values)


def skipping(seed):
    """The counts of both lights, the acceleration, how far it has set in, and the rate."""
    rng = np.random.default_rng(seed)

    def wander(period_s):
        return synthesis.wander(rng, len(TIME_S), period_s)

    on = (TIME_S > ONSET_S) * 1.0
    for trip_s in rng.uniform(50, 120, 2):
        on[(trip_s < TIME_S) & (trip_s + rng.uniform(1, 4) > TIME_S)] = 0
    on = lagging(on, 0.25)
    jumps = rng.uniform(105, 145) * (1 + 0.02 * wander(6))
    phase = 2 * np.pi * np.cumsum(jumps) / (60 * RATE_HZ) + 0.15 * wander(1)

    def rhythm(jitter):
        return sum(
            size
            * np.exp(jitter * wander(1.5))
            * np.sin(order * phase + rng.uniform(0, 2 * np.pi) + jitter * wander(2))
            for order, size in enumerate((1, 0.45, 0.2), 1)
        )

    def artefact(size):
        return on * size * unit(unit(rhythm(0.3)) + 0.35 * synthesis.noise(rng, len(TIME_S)))

    acc_g = np.column_stack([on * size * rhythm(0.08) for size in (1.6, 0.9, 0.6)])
    acc_g += rng.normal((0, 0, 1), 0.004, acc_g.shape)
    rest_bpm = rng.uniform(70, 95)
    bpm = rest_bpm + (rng.uniform(135, 175) - rest_bpm) * lagging(on, 20) + 1.5 * wander(10)
    pulse = pulses.pulse(rng, bpm) * rng.uniform(0.00016, 0.00031)
    shared = artefact(rng.uniform(0.0019, 0.0048))
    factor = rng.uniform(0.84, 1.34) * np.exp(0.12 * wander(10))
    swings = pulse + shared + artefact(0.0004), rng.uniform(0.34, 0.6) * pulse + shared / factor
    return rng.normal(LEVELS * np.exp(-np.column_stack(swings)), 4), acc_g, on, bpm


def by_the_recipe(counts, on):
    band = signal.butter(2, (0.7, 4), "bandpass", fs=RATE_HZ, output="sos")
    infrared, red = signal.sosfilt(band, np.log(counts / counts[0]), axis=0).T
    factor = lagging(infrared * red, 3) / (lagging(red * red, 3) + 0.0003**2)
    return infrared - np.minimum(10 * on, 1) * factor * red


def test_the_core_reads_it_as_well_as_the_recipe():
    errors = []
    for seed in range(80):
        counts, acc_g, on, bpm = skipping(seed)
        ends = np.arange(ONSET_S + 1, 131) * RATE_HZ
        truth = np.array([bpm[end - 8 * RATE_HZ : end].mean() for end in ends])
        ppgs = (
            Series(TIME_S, counts[:, 0]),
            Series(TIME_S, by_the_recipe(counts, on)),
            Series(TIME_S, counts, lights=("ir", "red")),
        )
        rates = [replay(Recording(ppg=ppg, acc_g=Series(TIME_S, acc_g))).bpm for ppg in ppgs]
        errors.append(np.abs(np.nan_to_num(rates, nan=80)[:, ONSET_S:] - truth).mean(axis=1))
    infrared, recipe, core = np.mean(errors, axis=0)
    assert infrared > 12
    assert core < recipe + 0.1
