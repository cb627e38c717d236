"""Counted beats against the ECG: their rate, rhythm, intervals and variability."""

import warnings
from collections.abc import Sequence

import numpy as np

import max30102_logs
from beat_scores import (
    count_as_replayed,
    interval_errors_ms,
    normal_intervals_ms,
    variability_errors_ms,
)
from finger_sets import Finger, load_capnobase, load_mimic
from steadybeat import replay
from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatError
from steadybeat.research.datasets import galaxy
from steadybeat.research.datasets.heart import load_heart_dataset
from steadybeat.signals.recording import Recording
from steadybeat.signals.scoring import score
from tables import show

RHYTHM_HEADING = (
    "recordings",
    "error, BPM",
    "`ok`",
    "of those, over 10 BPM off",
    "`no_contact`",
    "`regular`",
    "`irregular`",
    "RMSSD given",
)
TIMING_HEADING = (
    "recordings",
    "intervals given",
    "error, ms: mean / 95th percentile",
    "RMSSD error (bias), ms",
    "SDNN error (bias), ms",
)


def rhythm_row(name: str, recordings: Sequence[Recording]) -> list[str]:
    """Shares are of all seconds, and the error is the mean of the recordings' own."""
    runs = [replay(recording) for recording in recordings]
    scores = [
        score(readings, recording.reference_bpm)
        for readings, recording in zip(runs, recordings, strict=True)
        if recording.reference_bpm is not None
    ]
    status = np.concatenate([readings.status for readings in runs])
    rhythm = np.concatenate([readings.rhythm for readings in runs])
    rmssd_ms = np.concatenate([readings.rmssd_ms for readings in runs])
    shares = (status == "no_contact", rhythm == "regular", rhythm == "irregular", rmssd_ms > 0)
    error = wrong = ""
    if scores:
        error = f"{np.mean([each.mae for each in scores]):.2f}"
        wrong = f"{np.concatenate([each.wrong[each.ok] for each in scores]).mean():.1%}"
    ok = f"{np.mean(status == 'ok'):.1%}"
    return [f"{name} ({len(runs)})", error, ok, wrong, *(f"{each.mean():.1%}" for each in shares)]


def variability_cells(errors_ms: Sequence[Floats]) -> list[str]:
    columns = np.concatenate(errors_ms).T
    return [f"{np.abs(column).mean():.1f} ({column.mean():+.1f})" for column in columns]


def timing_row(name: str, fingers: Sequence[Finger]) -> list[str]:
    errors_ms, variability_ms = [], []
    for finger in fingers:
        readings, r_peaks_s = replay(finger.recording), finger.r_peaks_s
        count = count_as_replayed(finger.recording, readings)
        errors_ms.append(interval_errors_ms(count, r_peaks_s))
        ecg_ms = 1000 * np.diff(r_peaks_s)
        variability_ms.append(variability_errors_ms(readings, r_peaks_s[1:], ecg_ms))
    error_ms = np.abs(np.concatenate(errors_ms))
    return [
        f"{name} ({len(fingers)})",
        f"{len(error_ms) / sum(len(finger.r_peaks_s) - 1 for finger in fingers):.0%}",
        f"{error_ms.mean():.1f} / {np.percentile(error_ms, 95):.0f}",
        *variability_cells(variability_ms),
    ]


def strap_row(visit: galaxy.Visit) -> list[str]:
    """The strap's clock is too loose to pair single intervals."""
    readings, strap = replay(visit.trial.recording), visit.intervals_ms
    given = sum(map(len, readings.rr_ms)) / len(strap.values)
    errors_ms = variability_errors_ms(readings, strap.time_s, strap.values.ravel())
    name = f"GalaxyPPG {visit.trial.recording.name}"
    return [name, f"{given:.0%}", "", *variability_cells([errors_ms])]


def rated_pulse_bias_ms(finger: Finger) -> float:
    """What the pulse itself adds to RMSSD: that of a rater's pulse peaks less that of the ECG."""
    assert finger.pulse_peaks_s is not None
    pulse_ms, ecg_ms = (
        np.sqrt(np.nanmean(np.diff(normal_intervals_ms(1000 * np.diff(peaks_s))) ** 2))
        for peaks_s in (finger.pulse_peaks_s, finger.r_peaks_s)
    )
    return float(pulse_ms - ecg_ms)


def by_split(name: str, fingers: Sequence[Finger]) -> dict[str, list[Finger]]:
    return {
        f"{name}, {part}": [finger for finger in fingers if finger.tuned_on == tuned_on]
        for part, tuned_on in (("tuning", True), ("held out", False))
    }


def main() -> None:
    warnings.filterwarnings("ignore", ".*no acceleration")
    mimic, capnobase, visits = load_mimic(), load_capnobase(), galaxy.load()
    regular = by_split("MIMIC, regular", [each for each in mimic if not each.in_fibrillation])
    regular |= by_split("CapnoBase", capnobase)
    fingers = by_split("MIMIC, fibrillation", [each for each in mimic if each.in_fibrillation])
    groups = {
        name: [finger.recording for finger in group] for name, group in (fingers | regular).items()
    }
    groups["GalaxyPPG, held out"] = [visit.trial.recording for visit in visits]
    groups["BAMI-I, tuning"] = [trial.recording for trial in load_heart_dataset("bami1")]
    groups["MAX30102 logs, tuning"] = max30102_logs.recordings()
    show(RHYTHM_HEADING, (rhythm_row(name, group) for name, group in groups.items()))
    timed = [timing_row(name, group) for name, group in regular.items()]
    show(TIMING_HEADING, [*timed, *map(strap_row, visits)])
    bias_ms = np.mean([rated_pulse_bias_ms(finger) for finger in capnobase])
    print(f"RMSSD from CapnoBase's rated pulse peaks, less the ECG's: {bias_ms:+.1f} ms")


if __name__ == "__main__":
    try:
        main()
    except SteadybeatError as error:
        raise SystemExit(str(error)) from None
