import numpy as np
import pytest

from steadybeat import _core

SIZES = [64, 128, 256, 512]


def packed_rfft(samples):
    spectrum = np.fft.rfft(samples.astype(float))
    packed = spectrum[:-1].copy().view(float)
    packed[1] = spectrum[-1].real
    return packed


@pytest.mark.parametrize("size", SIZES)
def test_every_impulse_has_numpys_transform(size):
    for impulse in np.eye(size, dtype=np.float32):
        assert np.abs(_core.real_fft(impulse) - packed_rfft(impulse)).max() < 5e-7


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
def test_noise_has_numpys_transform_and_comes_back(size, unit):
    samples = (unit * np.random.default_rng(size).normal(size=size)).astype(np.float32)
    packed = _core.real_fft(samples)
    assert np.abs(packed - packed_rfft(samples)).max() < 2e-5 * unit
    assert np.abs(_core.inverse_real_fft(packed) - samples).max() < 2e-6 * unit


@pytest.mark.parametrize("length", [128, 130, 200, 256])
def test_skipping_the_padding_changes_nothing(length):
    samples = np.random.default_rng(length).normal(size=length).astype(np.float32)
    padded = np.pad(samples, (0, 512 - length))
    assert np.array_equal(_core.padded_real_fft(samples), _core.real_fft(padded))


@pytest.mark.parametrize("size", [0, 32, 100, 1024])
def test_other_sizes_are_refused(size):
    with pytest.raises(ValueError, match="size"):
        _core.real_fft(np.zeros(size, np.float32))
