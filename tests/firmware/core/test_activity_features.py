import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal, stats
from scipy.spatial.transform import Rotation

from steadybeat import _core
from steadybeat.research.training.activity.examples import windows_of
from support.motion import workout

WRIST, PAPER = _core.FeatureSet.WRIST, _core.FeatureSet.PAPER
QUIET = 1e-4


def features(windows, kind=WRIST):
    return _core.activity_features(np.ascontiguousarray(windows, np.float32), kind)


def wandering(seed, axes=3):
    rng = np.random.default_rng(seed)
    steps = rng.normal(size=(8, axes, 50)) * np.geomspace(0.002, 0.5, 8)[:, None, None]
    return (signal.lfilter([1], [1, -0.7], steps) + rng.normal(size=(8, axes, 1))).astype("f4")


def wrist_oracle(window):
    def level(variance):
        return np.log2(variance + QUIET)

    def share(part, whole):
        return np.sqrt(part / (whole + QUIET))

    def bands(rows, edges, variance):
        ramp = np.sin(np.pi / 2 * (np.arange(6) + 0.5) / 6) ** 2
        spectrum = np.fft.rfft(rows * np.r_[ramp, np.ones(38), ramp[::-1]], 64)
        power = (np.abs(spectrum) ** 2).sum(axis=0) * 2 / (64 * 50)
        return share(np.add.reduceat(power[:16], edges), variance)

    mean = window.mean(axis=1)
    down = mean / np.sqrt(mean @ mean + QUIET)
    magnitude = np.linalg.norm(window, axis=0)
    step, swing = magnitude - magnitude.mean(), window - mean[:, None]
    step_var, swing_var = step.var(), swing.var(axis=1).sum()
    return np.r_[
        down[0],
        abs(down[1]),
        down[2],
        magnitude.mean(),
        level(step_var),
        level(min(step[start : start + 16].var() for start in (0, 17, 34))),
        share(np.array([step.min(), step.max()]) ** 2, step_var),
        magnitude.min(),
        max(np.mean(step[lag:] * step[:-lag]) for lag in range(7, 23)) / (step_var + QUIET),
        bands(step[None], [1, 3, 4, 5, 6, 7, 9, 12], step_var),
        level(swing_var),
        share((down @ swing).var(), swing_var),
        share((swing[:, :25].mean(axis=1) ** 2).sum(), swing_var),
        level((np.diff(swing[:, ::2]) ** 2).sum() / 25),
        bands(swing, [1, 2, 3, 4, 6, 9], swing_var),
    ]


def paper_oracle(window):
    scaled = 2 * (window - window[:, :1])
    scaled[6:] /= np.sqrt((window[6:] ** 2).sum(axis=0).mean())
    rows = signal.sosfilt(signal.butter(4, 5, fs=25, output="sos"), scaled)
    frames = np.fft.rfft(rows[:, 2:].reshape(9, 3, 16))
    power = (np.abs(frames[..., 1:4]) ** 2).mean(axis=1) / 16
    second, third, fourth = stats.moment(rows, [2, 3, 4], axis=1)
    variance = second + 1e-8
    shape = [np.log2(variance) / 2, third / variance**1.5, fourth / variance**2 - 3]
    return np.column_stack([*shape, np.log2(power + 1e-8)]).ravel()


@pytest.mark.parametrize(
    ("kind", "axes", "oracle"), [(WRIST, 3, wrist_oracle), (PAPER, 9, paper_oracle)]
)
def test_features_equal_their_numpy_twin(kind, axes, oracle):
    windows = wandering(1, axes)
    expected = [oracle(window.astype(float)) for window in windows]
    np.testing.assert_allclose(features(windows, kind), expected, atol=0.01)


@given(st.integers(0, 2**32 - 1))
def test_turning_the_sensor_changes_only_the_direction_of_gravity(seed):
    windows = wandering(seed)
    turned = Rotation.from_quat(np.random.default_rng(seed).normal(size=4)).as_matrix() @ windows
    np.testing.assert_allclose(features(turned)[:, 3:], features(windows)[:, 3:], atol=0.005)


def test_the_other_wrist_gives_the_same_features():
    windows = windows_of(workout(), WRIST)
    np.testing.assert_array_equal(features(windows * [[1], [-1], [1]]), features(windows))


def test_the_unit_of_the_magnetometer_does_not_matter():
    windows = wandering(2, 9)
    in_microtesla = windows * np.repeat([1, 1, 100], 3)[:, None]
    np.testing.assert_allclose(features(in_microtesla, PAPER), features(windows, PAPER), atol=0.01)


@pytest.mark.parametrize(("kind", "axes"), [(WRIST, 3), (PAPER, 9)])
@pytest.mark.parametrize("value", [0.0, 0.577])
def test_a_constant_signal_has_finite_features(kind, axes, value):
    assert np.isfinite(features(np.full((1, axes, 50), value), kind)).all()


def test_windows_of_the_wrong_shape_are_refused():
    with pytest.raises(ValueError, match="do not fit"):
        features(wandering(0), PAPER)
