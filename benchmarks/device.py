"""Counts the core's instructions and memory on QEMU's Cortex-M4F, and checks them against the
budget. Writes build/bench-device.json."""

import argparse
import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import device_fft
import device_image
from device_image import Seconds
from device_report import REPORT
from steadybeat.errors import SteadybeatError
from steadybeat.files.writing import write_atomically
from steadybeat.recordings.reader import read
from steadybeat.signals.names import ACTIVITIES, ESTIMATORS
from steadybeat.signals.recording import Recording, Series, has_red_and_infrared
from steadybeat.signals.synthetic import workout

# The MAX30102's and the LSM9DS1's. The Rev2's accelerometer is slower, and so costs less.
PPG_RATE_HZ, ACC_RATE_HZ = 100, 119
# Until their windows have filled, the estimators do less than their usual work.
WARM_UP_S = 10
STAGES = {"rest": ("sit", "stand"), "walk": ("walk",), "run": ("run",)}

KIB = 1024
MOST_RUNNING, MOST_AT_REST, MOST_IN_A_STEP = 400_000, 100_000, 3_000_000
MOST_RAM_BYTES, MOST_FLASH_BYTES = 40 * KIB, 80 * KIB
MOST_FFT_RATIO = 1.3

Figures = dict[str, Any]


def infrared_and_red(ppg: Series) -> Series:
    """As the device has them. Red is dark, unless the recording has it."""
    lights = ppg.lights
    infrared = ppg.values[:, lights.index("ir") if "ir" in lights else 0]
    red = ppg.values[:, lights.index("red")] if has_red_and_infrared(ppg) else infrared * np.nan
    return Series(ppg.time_s, np.column_stack([infrared, red]), lights=("ir", "red"))


def at_sensor_rates(recording: Recording) -> Recording:
    def resampled(series: Series | None, rate_hz: int) -> Series | None:
        if series is None:
            return None
        time_s = np.arange(series.time_s[0], series.time_s[-1], 1 / rate_hz)
        columns = [np.interp(time_s, series.time_s, column) for column in series.values.T]
        return Series(time_s, np.column_stack(columns), lights=series.lights)

    return replace(
        recording,
        ppg=resampled(recording.ppg and infrared_and_red(recording.ppg), PPG_RATE_HZ),
        acc_g=resampled(recording.acc_g, ACC_RATE_HZ),
        gyro_dps=None,
        mag=None,
    )


def seconds_in(stage: str, recording: Recording, count: int) -> NDArray[np.bool_]:
    assert recording.activity
    middles_s = np.arange(count) + 0.5
    labels = recording.activity.values[np.searchsorted(recording.activity.time_s, middles_s) - 1, 0]
    wanted = [ACTIVITIES.index(activity) for activity in STAGES[stage]]
    return np.isin(labels, wanted) & (middles_s > WARM_UP_S)


def measure(image: Path, recording: Recording) -> Figures:
    def run(policy: str, method: str) -> Seconds:
        return device_image.run_pipeline(image, recording, policy, method)

    def by_stage(cost: NDArray[Any]) -> dict[str, int]:
        return {
            stage: round(cost[seconds_in(stage, recording, len(cost))].mean()) for stage in STAGES
        }

    def totals(seconds: Seconds) -> Figures:
        return {
            "instructions_per_second": by_stage(seconds["intake"] + seconds["step"]),
            "worst_step_instructions": int((seconds["intake"] + seconds["step"]).max()),
        }

    def without_sensing(seconds: Seconds) -> NDArray[Any]:
        return np.asarray(seconds["intake"] + seconds["step"] - seconds["sensing"])

    default, fft = run("default", "auto"), run("fft", "auto")
    fixed = {method: run("default", method) for method in ESTIMATORS}
    every_run = np.concatenate([default, fft, *fixed.values()])
    sensing = round(every_run["sensing"][every_run["sensing"] > 0].mean())
    # Between its updates the slow tracker runs no estimator.
    slow = fixed["tracker_slow"]
    coasting = np.diff(slow["tracker_updates"], prepend=0) == 0
    floor = {
        stage: round(without_sensing(slow)[chosen].mean())
        for stage in STAGES
        if (chosen := coasting & seconds_in(stage, recording, len(slow))).any()
    }
    size = device_image.footprint(image)
    return {
        **totals(default),
        "ram_bytes": size.ram_bytes,
        "stack_bytes": int(every_run["stack_bytes"].max()),
        "flash_bytes": size.flash_bytes,
        "fft_policy": totals(fft),
        "everything": by_stage(without_sensing(fixed["tracker"]) + sensing),
        "methods": {method: by_stage(without_sensing(fixed[method])) for method in fixed},
        "floor": floor,
        "intake": by_stage(default["intake"]),
        "sensing_step_instructions": sensing,
        "readings_equal_to_host": len(every_run),
    }


def print_costs(figures: Figures) -> None:
    rows = {
        "default policy": figures["instructions_per_second"],
        "fft policy": figures["fft_policy"]["instructions_per_second"],
        "tracker and activity network every second": figures["everything"],
        **{f"{method}, no activity network": cost for method, cost in figures["methods"].items()},
        "no estimator": figures["floor"],
        "taking in samples alone": figures["intake"],
    }
    print(f"| instructions per second | {' | '.join(STAGES)} |\n|---|---:|---:|---:|")
    for name, cost in rows.items():
        cells = [f"{cost[stage]:,}" if stage in cost else "" for stage in STAGES]
        print(f"| {name} | {' | '.join(cells)} |")
    print(f"\nOne run of the activity network: {figures['sensing_step_instructions']:,}")
    print(f"Worst step of the fft policy: {figures['fft_policy']['worst_step_instructions']:,}")
    print(f"All {figures['readings_equal_to_host']:,} readings equal the host's, bit for bit.\n")


def check_budget(figures: Figures) -> bool:
    per_second = figures["instructions_per_second"]
    rows = [
        ("instructions per second, running", per_second["run"], MOST_RUNNING),
        ("instructions per second, at rest", per_second["rest"], MOST_AT_REST),
        ("worst step, instructions", figures["worst_step_instructions"], MOST_IN_A_STEP),
        ("RAM with stack, bytes", figures["ram_bytes"] + figures["stack_bytes"], MOST_RAM_BYTES),
        ("flash, bytes", figures["flash_bytes"], MOST_FLASH_BYTES),
    ]
    if fft := figures.get("fft_instructions"):
        name = f"{device_fft.POINTS}-point FFT, instructions (CMSIS-DSP: {fft['cmsis_dsp']:,})"
        rows.append((name, fft["core"], int(MOST_FFT_RATIO * fft["cmsis_dsp"])))
    print("| | measured | budget | used |\n|---|---:|---:|---:|")
    for name, value, most in rows:
        verdict = "" if value <= most else " OVER"
        print(f"| {name} | {value:,} | {most:,} | {value / most:.0%}{verdict} |")
    return all(value <= most for _, value, most in rows)


def benchmark(image: Path, recording: Recording) -> bool:
    figures = measure(image, recording)
    if cmsis := device_fft.cmsis_source():
        figures["fft_instructions"] = device_fft.fft_instructions(cmsis)
    write_atomically(REPORT, json.dumps(figures, indent=2) + "\n")
    print("The core on an emulated Cortex-M4F, fed the synthetic workout.\n")
    print_costs(figures)
    within_budget = check_budget(figures)
    if not cmsis:
        print("\nThe FFT was not compared with CMSIS-DSP's, which pip could not download.")
    return within_budget


def print_mean_costs(image: Path, recording: Recording) -> None:
    """Of a whole recording, whose noise and motion decide what the policy asks for."""
    if not recording.ppg or recording.duration_s < WARM_UP_S + 2:
        raise SteadybeatError(f"{recording.name} needs a PPG, and {WARM_UP_S + 2} s or more of it.")
    print("| policy | method | instructions per second |\n|---|---|---:|")
    for policy, method in (("default", "auto"), ("fft", "auto"), ("default", "tracker")):
        seconds = device_image.run_pipeline(image, recording, policy, method)[WARM_UP_S:]
        print(f"| {policy} | {method} | {(seconds['intake'] + seconds['step']).mean():,.0f} |")


def print_profile(image: Path, recording: Recording, policy: str, method: str) -> None:
    counts = device_image.profile(image, recording, policy, method)
    for function, count in counts.most_common(30):
        print(f"{count / counts.total():6.1%}  {function}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recording", nargs="?", type=Path, help="only print its mean cost")
    parser.add_argument("--profile", action="store_true", help="show where the instructions go")
    parser.add_argument(
        "--policy", choices=("default", "fft"), default="default", help="to profile"
    )
    parser.add_argument(
        "--method", choices=("auto", *ESTIMATORS), default="auto", help="to profile"
    )
    options = parser.parse_args()
    try:
        if missing := device_image.missing_packages():
            raise SteadybeatError(
                f"System packages are missing. On Debian: sudo apt install {' '.join(missing)}"
            )
        recording = at_sensor_rates(read(options.recording) if options.recording else workout())
        image = device_image.build("pipeline")
        if options.profile:
            print_profile(image, recording, options.policy, options.method)
        elif options.recording:
            print_mean_costs(image, recording)
        elif not benchmark(image, recording):
            sys.exit(1)
    except SteadybeatError as error:
        print(error, file=sys.stderr)
        sys.exit(2)


if __name__ == "__main__":
    main()
