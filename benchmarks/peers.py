"""Steadybeat and its peers on the same recordings: the tables in docs/peers.md."""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import peers_methods
from peers_methods import METHODS, result_path
from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatError
from steadybeat.research.datasets.heart import HEART_DATASETS, Trial, load_heart_dataset
from steadybeat.signals.recording import Recording, Series
from steadybeat.signals.scoring import mean_absolute_error, reference_times_s
from steadybeat.signals.synthetic import RATE_HZ, workout
from tables import show

OURS = "steadybeat"
ENVIRONMENTS = Path("build/peers")
REQUIREMENTS = {
    "heartpy": ["heartpy==1.2.7", "setuptools<80"],
    "neurokit2": ["neurokit2==0.3.0"],
    "beliefppg": ["beliefppg==0.3.1"],
}
# Idle threads spin, which would count against a peer.
ONE_THREAD = dict.fromkeys(
    ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "TF_NUM_INTRAOP_THREADS", "TF_NUM_INTEROP_THREADS"],
    "1",
)
SETTLED_S = 20  # BeliefPPG's first rate
MOST_HOUR_S, MOST_HELP_S = 0.5, 0.3


@dataclass(frozen=True)
class Result:
    time_s: Floats
    bpm: Floats
    cpu_s: float


def package_of(method: str) -> str:
    return method.split("-")[0]


def python_with(package: str) -> Path:
    """The interpreter of the package's own environment, which is made on first use."""
    if package == OURS:
        return Path(sys.executable)
    folder, wanted = ENVIRONMENTS / package, REQUIREMENTS[package]
    python, installed = folder / "bin/python", folder / "installed.txt"
    if not installed.exists() or installed.read_text().split() != wanted:
        print(f"Installing {package} in {folder} ...", file=sys.stderr)
        run_quietly([sys.executable, "-m", "venv", "--clear", folder])
        run_quietly([python, "-m", "pip", "install", "--no-compile", *wanted])
        installed.write_text("\n".join(wanted))
    return python


def run_quietly(command: Sequence[str | Path]) -> None:
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | ONE_THREAD)
    if done.returncode:
        start = " ".join(map(str, command[:4]))
        raise SteadybeatError(f"{done.stderr[-2000:]}\nThis failed: {start} ...")


def synthetic_hour() -> Recording:
    """The synthetic workout in one light, over and over."""
    recording = workout().with_ppg_channels(1)
    assert recording.ppg and recording.acc_g
    ppg, acc_g = (
        Series.at_rate(values[np.arange(3600 * RATE_HZ + 1) % (len(values) - 1)], RATE_HZ)
        for values in (recording.ppg.values, recording.acc_g.values)
    )
    return Recording(ppg=ppg, acc_g=acc_g)


def store(recording: Recording, path: Path) -> Path:
    """The first PPG channel and the acceleration. The peers take no missing samples."""
    assert recording.ppg and recording.acc_g
    columns = np.column_stack([recording.ppg.values[:, 0], recording.acc_g.values])
    for column in columns.T:
        known = np.isfinite(column)
        column[~known] = np.interp(np.flatnonzero(~known), np.flatnonzero(known), column[known])
    rate_hz = round((len(columns) - 1) / recording.duration_s)
    np.savez(path, ppg=columns[:, 0], acc_g=columns[:, 1:], rate_hz=rate_hz)
    return path


def run_method(method: str, paths: Sequence[Path]) -> list[Result]:
    python = python_with(package_of(method))
    print(f"Running {method} ...", file=sys.stderr)
    run_quietly([python, "-I", peers_methods.__file__, method, *paths])
    results = []
    for path in paths:
        with np.load(result_path(path, method)) as stored:
            results.append(Result(stored["time_s"], stored["bpm"], float(stored["cpu_s"])))
    return results


def errors(trials: Sequence[Trial], results: Sequence[Result], from_s: int) -> list[str]:
    """For each data set, the mean of its recordings' errors."""
    by_set: dict[str, list[float]] = {}
    for trial, result in zip(trials, results, strict=True):
        counted = reference_times_s(len(trial.reference_bpm)) >= from_s
        reference_bpm = np.where(counted, trial.reference_bpm, np.nan)
        error_bpm = mean_absolute_error(result.time_s, result.bpm, reference_bpm)
        by_set.setdefault(trial.dataset, []).append(error_bpm)
    return [f"{np.mean(each):.2f}" for each in by_set.values()]


def help_cpu_s() -> float:
    """The best of five starts. -I lets Python keep bytecode, as an installed copy has it."""
    totals_s = []
    for _ in range(6):
        run_quietly([sys.executable, "-I", "-m", "steadybeat", "--help"])
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        totals_s.append(usage.ru_utime + usage.ru_stime)
    return float(np.diff(totals_s).min())


def show_times(
    trials: Sequence[Trial], on_trials: dict[str, list[Result]], hour_s: dict[str, float]
) -> None:
    hours = sum(trial.recording.duration_s for trial in trials) / 3600
    totals_s = {method: sum(each.cpu_s for each in on_trials[method]) for method in on_trials}
    columns = {f"{len(trials)} recordings, {hours:.1f} h": totals_s} if trials else {}
    columns[f"an hour at {RATE_HZ} Hz"] = hour_s
    show(
        ["CPU, s (times Steadybeat's)", *columns],
        (
            [method, *(f"{s[method]:.3g} ({s[method] / s[OURS]:,.1f})" for s in columns.values())]
            for method in hour_s
        ),
    )


def missed_targets(hour_s: dict[str, float], help_s: float) -> list[str]:
    missed = [
        f"{method} is faster than Steadybeat on the hour."
        for method, cpu_s in hour_s.items()
        if cpu_s < hour_s[OURS]
    ]
    if hour_s[OURS] > MOST_HOUR_S:
        missed.append(f"An hour must take less than {MOST_HOUR_S} s.")
    if help_s > MOST_HELP_S:
        missed.append(f"--help must take less than {MOST_HELP_S} s.")
    return missed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peers", nargs="*", choices=REQUIREMENTS, default=list(REQUIREMENTS))
    parser.add_argument("--datasets", nargs="*", choices=HEART_DATASETS, default=HEART_DATASETS)
    arguments = parser.parse_args()
    datasets = [name for name in HEART_DATASETS if name in arguments.datasets]
    trials = [trial for name in datasets for trial in load_heart_dataset(name)]
    recordings = [*(trial.recording for trial in trials), synthetic_hour()]

    on_trials, hour_s = {}, {}
    with tempfile.TemporaryDirectory() as folder:
        paths = [store(each, Path(folder, f"{i}.npz")) for i, each in enumerate(recordings)]
        for method in METHODS:
            if package_of(method) in (OURS, *arguments.peers):
                *on_trials[method], hour = run_method(method, paths)
                hour_s[method] = hour.cpu_s

    if trials:
        for title, from_s in (("error, BPM", 0), (f"error from second {SETTLED_S}", SETTLED_S)):
            rows = ([method, *errors(trials, each, from_s)] for method, each in on_trials.items())
            show([title, *datasets], rows)
        print("Steadybeat's errors are in-sample, and BeliefPPG's may be: see docs/peers.md.\n")
    show_times(trials, on_trials, hour_s)
    help_s = help_cpu_s()
    print(f"steadybeat --help: {help_s:.2f} s of CPU")
    if missed := missed_targets(hour_s, help_s):
        sys.exit("\n".join(missed))


if __name__ == "__main__":
    try:
        main()
    except SteadybeatError as error:
        raise SystemExit(str(error)) from None
