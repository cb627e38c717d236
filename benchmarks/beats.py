"""The beat timer against the ECG in SPC's resting parts, and on logs from a real MAX30102."""

from collections.abc import Sequence

import numpy as np
from scipy.signal import detrend

import max30102_logs
from beat_scores import BeatScore, score_beats, time_beats
from spc_rest import load_spc_rests
from steadybeat import replay
from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatError
from steadybeat.signals.recording import Recording, Series
from tables import show


def variability_cell(errors_ms: Sequence[float]) -> str:
    given = np.array(errors_ms)[~np.isnan(errors_ms)]
    return f"{np.abs(given).mean():.1f} ({given.mean():+.1f})" if len(given) else "-"


def row(name: str, scores: Sequence[BeatScore]) -> list[str]:
    error_ms = np.abs(np.concatenate([score.interval_error_ms for score in scores]))
    error_bpm = np.abs(np.concatenate([score.mean_bpm_error for score in scores]))
    intervals = sum(np.isfinite(score.ecg_ms).sum() for score in scores)
    seconds = sum(np.count_nonzero(score.ecg_bpm) for score in scores)
    return [
        name,
        f"{len(error_ms)} of {intervals}",
        f"{error_ms.mean():.1f} / {np.percentile(error_ms, 95):.0f}",
        f"{sum(score.timed.rmssd_ms[-1] > 0 for score in scores)} of {len(scores)}",
        variability_cell([score.rmssd_error_ms for score in scores]),
        variability_cell([score.sdnn_error_ms for score in scores]),
        f"{len(error_bpm) / seconds:.0%}, {error_bpm.mean():.1f}",
    ]


def spc_table() -> list[list[str]]:
    rests = load_spc_rests()
    table = [
        [
            "part",
            "intervals given",
            "error, ms: mean / 95%",
            "parts with HRV",
            "RMSSD error (bias), ms",
            "SDNN error (bias), ms",
            "mean rate: given, error in BPM",
        ]
    ]
    replayed = [score_beats(r.recording, r.r_peaks_s, replay(r.recording)) for r in rests]
    table.append(row("replay", replayed))
    for group, parity in (("even", 0), ("odd", 1)):
        scores = [score_beats(r.recording, r.r_peaks_s) for r in rests if r.subject % 2 == parity]
        table.append(row(f"timer alone, {group} subjects", scores))
    return table


def spectrum_bpm(ppg: Floats) -> float:
    bpm = np.fft.rfftfreq(8192, 1 / (60 * max30102_logs.RATE_HZ))
    magnitude = np.abs(np.fft.rfft(detrend(ppg) * np.hanning(len(ppg)), 8192))
    return float(bpm[(magnitude * (bpm > 45)).argmax()])


def log_table() -> list[list[str]]:
    table = [["log", "time in intervals", "their rate", "the spectrum's rate", "RMSSD, ms"]]
    for name, counts in max30102_logs.load(max30102_logs.GOOD).items():
        infrared = counts[2 * max30102_logs.RATE_HZ :, max30102_logs.INFRARED]  # past the start-up
        recording = Recording(ppg=Series.at_rate(infrared, max30102_logs.RATE_HZ))
        bpm = spectrum_bpm(infrared)
        timed = time_beats(recording, bpm)
        covered = timed.intervals_ms.sum() / 1000 / recording.duration_s
        rates = (f"{60_000 / timed.intervals_ms.mean():.1f}", f"{bpm:.1f}")
        table.append([name, f"{covered:.0%}", *rates, f"{timed.rmssd_ms[-1]:.0f}"])
    return table


def main() -> None:
    for make_table in (spc_table, log_table):
        heading, *rows = make_table()
        show(heading, rows)


if __name__ == "__main__":
    try:
        main()
    except SteadybeatError as error:
        raise SystemExit(str(error)) from None
