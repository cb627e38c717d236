"""Finger PPG beside an ECG: CapnoBase, with a rater's R peaks, and MIMIC PERform AF, with none."""

import csv
import tempfile
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

import numpy as np

from r_peaks import find_r_peaks
from steadybeat.arrays import Floats
from steadybeat.research.datasets.archive import DatasetSource, open_source
from steadybeat.research.datasets.heart import reference_from_beats
from steadybeat.signals.recording import Recording, Series

CAPNOBASE = DatasetSource(
    "capnobase", "https://doi.org/10.5683/SP2/NLB8IT", r"\d{4}_8min_signal\.csv"
)
MIMIC_AF = DatasetSource(
    "mimic-perform-af",
    "https://ppg-beats.readthedocs.io/en/latest/datasets/mimic_perform_af/",
    r"mimic_perform_(non_)?af_\d{3}\.hea",
)
CAPNOBASE_RATE_HZ = 300
# The counter's thresholds were chosen on these. The others are only reported.
_TUNING_CASES = ("0009", "0038", "0122")
_TUNING_PATIENTS = (1, 5, 9, 13, 17)


@dataclass(frozen=True, eq=False)
class Finger:
    recording: Recording
    ecg: Floats
    r_peaks_s: Floats
    tuned_on: bool
    in_fibrillation: bool = False
    pulse_peaks_s: Floats | None = None  # a rater's


def load_capnobase(data: Path | None = None) -> list[Finger]:
    archive = open_source(CAPNOBASE, data)
    fingers = []
    for path in archive.find(CAPNOBASE.marker):
        case = PurePosixPath(path).name[:4]
        lines = archive.read(path).decode().splitlines()
        ppg, ecg = np.loadtxt(lines, delimiter=",", skiprows=1, usecols=(1, 2), unpack=True)
        labels = archive.read(path.replace("signal", "labels")).decode().splitlines()
        cells = next(csv.DictReader(labels))
        r_peaks_s, pulse_peaks_s = (
            (np.array(cells[name].split(), float) - 1) / CAPNOBASE_RATE_HZ
            for name in ("ecg_peak_x", "pleth_peak_x")
        )
        recording = _recording(case, ppg, CAPNOBASE_RATE_HZ, r_peaks_s)
        tuned_on = case in _TUNING_CASES
        fingers.append(Finger(recording, ecg, r_peaks_s, tuned_on, pulse_peaks_s=pulse_peaks_s))
    return fingers


def load_mimic(data: Path | None = None) -> list[Finger]:
    """The R peaks are model-labelled."""
    import wfdb

    archive = open_source(MIMIC_AF, data)
    fingers = []
    for path in archive.find(MIMIC_AF.marker):
        stem = PurePosixPath(path).stem
        with tempfile.TemporaryDirectory() as folder:  # the library reads only from a path
            for suffix in ("hea", "dat"):
                Path(folder, f"{stem}.{suffix}").write_bytes(archive.read(path[:-3] + suffix))
            signals, header = wfdb.rdsamp(str(Path(folder, stem)), channels=[0, 1])
        ppg, ecg = signals[:, 0], np.nan_to_num(signals[:, 1], nan=np.nanmedian(signals[:, 1]))
        r_peaks_s = find_r_peaks(ecg, header["fs"])
        recording = _recording(stem.removeprefix("mimic_perform_"), ppg, header["fs"], r_peaks_s)
        tuned_on = int(stem[-3:]) in _TUNING_PATIENTS
        fingers.append(Finger(recording, ecg, r_peaks_s, tuned_on, "non_af" not in stem))
    return fingers


def _recording(name: str, ppg: Floats, rate_hz: float, r_peaks_s: Floats) -> Recording:
    return Recording(
        ppg=Series.at_rate(ppg, rate_hz), reference_bpm=reference_from_beats(r_peaks_s), name=name
    )
