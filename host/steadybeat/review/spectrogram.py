"""The PPG's spectrum over time, for the eye alone: no reading depends on it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from steadybeat.arrays import Floats
from steadybeat.signals.recording import REFERENCE_WINDOW_S, Recording, Series

LOWEST_BPM, HIGHEST_BPM = 30, 220
SHADES = ("#0d1017", "#16305e", "#1d5f9e", "#3aa3c9")  # dim, so that lines on them stand out
_RATE_HZ = 25
_LARGEST_GAP_S = 1.0
_CLEAREST_FIRST = ("green", "ir")


@dataclass(frozen=True)
class Grain:
    columns_per_s: int
    most_columns: int
    most_windows: int  # in a column
    fft_size: int
    shades: int


OVERVIEW = Grain(columns_per_s=2, most_columns=720, most_windows=6, fft_size=2048, shades=32)
# Every window of a day, in few enough rows and shades to keep the page small.
FOR_ZOOMING = Grain(columns_per_s=1, most_columns=10_800, most_windows=1, fft_size=512, shades=16)


def shown_channel(ppg: Series) -> int:
    """The light in which a pulse is clearest, or the first channel if the lights are unknown."""
    return next((ppg.lights.index(light) for light in _CLEAREST_FIRST if light in ppg.lights), 0)


def spectrogram(
    recording: Recording, to_s: int, from_s: int = 0, grain: Grain = OVERVIEW
) -> Floats:
    """Columns share the time from `from_s` to `to_s`, and each is scaled to a maximum of 1.

    Like a reading, a column is made of the 8 s before its time. The lowest rate is in row 0.
    """
    assert recording.ppg is not None
    duration_s = to_s - from_s
    columns = int(np.clip(grain.columns_per_s * duration_s, 1, grain.most_columns))
    windows = int(np.clip(duration_s / columns / 4, 1, grain.most_windows))
    step_s = duration_s / (columns * windows)
    ends_s = recording.start_s + from_s + (np.arange(columns * windows) + 0.5) * step_s
    # The slope, since drift and breathing would otherwise drown the pulse.
    slopes = np.diff([_window(recording.ppg, end_s) for end_s in ends_s])
    slopes -= slopes.mean(1, keepdims=True)
    bpm = 60 * np.fft.rfftfreq(grain.fft_size, 1 / _RATE_HZ)
    shown = (bpm >= LOWEST_BPM) & (bpm <= HIGHEST_BPM)
    spectra = np.abs(np.fft.rfft(slopes * np.hanning(slopes.shape[1]), grain.fft_size)[:, shown])
    spectra /= np.sqrt(bpm[shown])  # halfway back, or harmonics would outshine the pulse
    levels = _to_unit_maximum(spectra).reshape(columns, windows, -1).mean(1)
    return _to_unit_maximum(levels).T


def picture(levels: Floats, grain: Grain = OVERVIEW) -> NDArray[np.uint8]:
    """Rows of red, green and blue from the top, in few enough shades to pack well."""
    stops = np.array([list(bytes.fromhex(shade[1:])) for shade in SHADES])
    places = np.linspace(0, len(stops) - 1, grain.shades)
    palette = np.column_stack([np.interp(places, range(len(stops)), part) for part in stops.T])
    shades = np.rint(levels[::-1] ** 1.5 * (grain.shades - 1)).astype(np.intp)
    return np.asarray(palette[shades], np.uint8)


def _to_unit_maximum(rows: Floats) -> Floats:
    scaled: Floats = rows / np.maximum(rows.max(1, keepdims=True), np.finfo(float).tiny)
    return scaled


def _window(ppg: Series, end_s: float) -> Floats:
    """The shown channel's mean in each step of the window, or zeros if much of it is missing."""
    edges_s = end_s + np.arange(-REFERENCE_WINDOW_S * _RATE_HZ, 1) / _RATE_HZ
    first, last = np.searchsorted(ppg.time_s, edges_s[[0, -1]])
    time_s = ppg.time_s[first:last]
    values = ppg.values[first:last, shown_channel(ppg)].astype(np.float64)
    time_s, values = time_s[np.isfinite(values)], values[np.isfinite(values)]
    if np.diff(time_s, prepend=edges_s[0], append=end_s).max() > _LARGEST_GAP_S:
        return np.zeros(len(edges_s) - 1)
    values -= values[0]
    areas = np.cumsum(np.diff(time_s, prepend=time_s[0]) * values)
    edges_s = np.clip(edges_s, time_s[0], time_s[-1])
    widths_s = np.diff(edges_s)
    whole = widths_s > 0.5 / _RATE_HZ
    means = np.diff(np.interp(edges_s, time_s, areas))[whole] / widths_s[whole]
    return np.interp(np.arange(len(whole)), np.flatnonzero(whole), means)
