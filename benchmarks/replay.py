"""The time and memory that `steadybeat replay` takes on long synthetic recordings at 100 Hz."""

import argparse
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

MOST_SECONDS, MOST_MIB = 60, 1024  # for a day
FORMS = {
    "clean": "the recording CSV",
    "messy": "dates, semicolons, decimal commas, m/s², gzip",
    "smooth": "the recording CSV, with `--smooth`",
}


def write_recording(path: Path, hours: float, form: str) -> None:
    import gzip

    import numpy as np
    import polars as pl

    from steadybeat.signals.synthetic import RATE_HZ, workout

    recording = workout()
    assert recording.ppg and recording.acc_g
    ppg, acc_g = recording.ppg.values[:-1, 0].astype(int), recording.acc_g.values[:-1]
    rows = round(hours * 3600 * RATE_HZ) + 1
    with path.open("wb") if form != "messy" else gzip.open(path, "wb", compresslevel=1) as file:
        for first in range(0, rows, len(ppg)):
            time_ms = (first + np.arange(len(ppg))) * (1000 // RATE_HZ)
            if form != "messy":
                axes = dict(zip(("acc_x", "acc_y", "acc_z"), acc_g.T, strict=True))
                table = pl.DataFrame({"time_s": time_ms / 1000, "ppg": ppg, **axes})
            else:
                axes = dict(zip(("aX", "aY", "aZ"), 9.80665 * acc_g.T, strict=True))
                dates = np.datetime64("2026-05-17T09:30", "ms") + time_ms
                table = pl.DataFrame({"Time": dates, "IR": ppg, **axes})
            text = table.head(rows - first).write_csv(
                include_header=first == 0,
                float_precision=4,
                separator="," if form != "messy" else ";",
                decimal_comma=form == "messy",
            )
            file.write(text.encode())


def measure(folder: Path, hours: float, form: str) -> tuple[float, float, float]:
    """Seconds on the clock, seconds of CPU, and peak MiB, from start-up to the written files."""
    recording, readings = folder / "recording.csv", folder / "readings.csv"
    # In another process, because a child's peak memory starts from its parent's.
    writer = multiprocessing.Process(target=write_recording, args=(recording, hours, form))
    writer.start()
    writer.join()
    command = [sys.executable, "-m", "steadybeat", "replay", str(recording), "-o", str(readings)]
    command += ["--report", str(folder / "report.html")]
    if form == "smooth":
        command.append("--smooth")
    started_s = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    elapsed_s = time.perf_counter() - started_s
    if status or len(readings.read_text().splitlines()) != round(hours * 3600) + 1:
        sys.exit(f"This did not give a reading for every second: {' '.join(command)}")
    peak_mib = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
    return elapsed_s, usage.ru_utime + usage.ru_stime, peak_mib


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hours", type=float, nargs="+", default=[1, 6, 24])
    parser.add_argument("--forms", choices=FORMS, nargs="+", default=list(FORMS))
    arguments = parser.parse_args()
    print("| form | hours | clock, s | CPU, s | peak MiB |\n|---|---|---|---|---|")
    over = False
    with tempfile.TemporaryDirectory() as folder:
        for form in arguments.forms:
            for hours in arguments.hours:
                elapsed_s, cpu_s, mib = measure(Path(folder), hours, form)
                print(f"| {FORMS[form]} | {hours:g} | {elapsed_s:.1f} | {cpu_s:.1f} | {mib:.0f} |")
                over |= hours <= 24 and (min(elapsed_s, cpu_s) > MOST_SECONDS or mib > MOST_MIB)
    if over:
        sys.exit(f"A day must take less than {MOST_SECONDS} s and {MOST_MIB} MiB.")


if __name__ == "__main__":
    main()
