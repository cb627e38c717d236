"""Builds the images in firmware/boards/qemu, and runs them on QEMU's Cortex-M4F."""

import os
import shutil
import subprocess
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from steadybeat.errors import SteadybeatError
from steadybeat.models.bundle import load_models
from steadybeat.models.policy.policy_file import SHIPPED_POLICIES
from steadybeat.pipeline.replay import run_core
from steadybeat.signals.names import CORE_METHODS
from steadybeat.signals.recording import Recording

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build" / "qemu"

_QEMU = (
    "qemu-system-arm -M mps2-an386 -display none -monitor none -serial none -nic none "
    "-semihosting-config enable=on,target=native -icount shift=0,align=off,sleep=off"
)
_LONGEST_RUN_S = 900

# The structures of pipeline_bench.cpp.
_SAMPLE = np.dtype([("time_us", "<i8"), ("values", "<f4", 3), ("is_ppg", "<u4")])
_COUNTS = ("intake", "step", "sensing", "tracker_updates", "stack_bytes")
_SECOND = np.dtype(
    [
        ("numbers", "<f4", 9),
        ("oxygen", "<f4", 2),
        ("codes", "<u4", 5),
        *((name, "<u4") for name in _COUNTS),
    ]
)
Seconds = NDArray[Any]  # of _SECOND


def missing_packages() -> list[str]:
    """Debian's names for what the benchmark needs and this machine lacks."""
    tools = {"arm-none-eabi-g++": "gcc-arm-none-eabi", "qemu-system-arm": "qemu-system-arm"}
    libraries = {
        "libc_nano.a": "libnewlib-arm-none-eabi",
        "libstdc++_nano.a": "libstdc++-arm-none-eabi-newlib",
    }
    missing = [package for tool, package in tools.items() if not shutil.which(tool)]
    for library, package in libraries.items():
        question = ["arm-none-eabi-g++", f"-print-file-name={library}"]
        # The compiler repeats the bare name of a file that it cannot find.
        if "gcc-arm-none-eabi" in missing or _output(question).strip() == library:
            missing.append(package)
    return missing


def build(name: str, folder: Path = BUILD, cmsis: Path | None = None) -> Path:
    source = ROOT / "firmware" / "boards" / "qemu"
    # Relative, because make cannot take a space in the checkout's path.
    command = ["make", "-s", "-j2", "-C", str(source), f"OUT={os.path.relpath(folder, source)}"]
    if cmsis:
        command.append(f"CMSIS={os.path.relpath(cmsis, source)}")
    if subprocess.run([*command, name], check=False).returncode:
        raise SteadybeatError(f"The {name} image did not build. The compiler's message is above.")
    return folder / f"{name}.elf"


def emulate(image: Path, given: bytes) -> dict[str, bytes]:
    """The files that the image leaves, by name, when its file "input" holds `given`."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "input").write_bytes(given)
        command = [*_QEMU.split(), "-kernel", str(image)]
        done = subprocess.run(
            command, cwd=folder, capture_output=True, text=True, timeout=_LONGEST_RUN_S, check=False
        )
        if done.returncode:
            raise SteadybeatError(f"{image.name} failed on QEMU. {done.stderr}".strip())
        return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


@dataclass(frozen=True)
class Footprint:
    flash_bytes: int
    ram_bytes: int  # without the stack


def footprint(image: Path) -> Footprint:
    rows = [line.split() for line in _output(["arm-none-eabi-size", "-A", str(image)]).splitlines()]
    size = Counter({row[0]: int(row[1]) for row in rows if row and row[0].startswith(".")})
    return Footprint(
        flash_bytes=size[".text"] + size[".ARM.exidx"] + size[".data"],
        ram_bytes=size[".data"] + size[".bss"],
    )


def run_pipeline(image: Path, recording: Recording, policy: str, method: str) -> Seconds:
    """Each second's reading and cost. Refuses readings that differ from the host's in any bit."""
    files = emulate(image, _job(recording, policy, method, profiled=False))
    seconds = np.frombuffer(files["output"], _SECOND)
    host = run_core(recording, method, load_models(policy=policy))
    differs = (seconds["numbers"] != host.numbers()).any(axis=1)
    differs |= (seconds["oxygen"] != host.oxygen()).any(axis=1)
    differs |= (seconds["codes"] != host.codes()).any(axis=1)
    if differs.any():
        raise SteadybeatError(
            f"With policy {policy} and method {method}, the Cortex-M4F's readings differ from the "
            f"host's, first at {differs.argmax() + 1} s. If a model has changed, run "
            "`steadybeat export`."
        )
    return seconds


def profile(image: Path, recording: Recording, policy: str, method: str) -> Counter[str]:
    """How often the program was found in each function, inlined ones counted by themselves."""
    files = emulate(image, _job(recording, policy, method, profiled=True))
    hits = np.frombuffer(files["profile"], "<u4")
    places = np.flatnonzero(hits)
    addresses = "\n".join(f"{2 * place:#x}" for place in places)
    lines = _output(["arm-none-eabi-addr2line", "-fCse", str(image)], addresses).splitlines()
    counts: Counter[str] = Counter()
    for place, function, line in zip(places, lines[::2], lines[1::2], strict=True):
        name = function.replace("(anonymous namespace)::", "").replace("steadybeat::", "")
        counts[f"{name.partition('(')[0]} ({line.partition(':')[0]})"] += int(hits[place])
    return counts


def _job(recording: Recording, policy: str, method: str, *, profiled: bool) -> bytes:
    sensors = []
    for series in filter(None, (recording.ppg, recording.acc_g)):
        samples = np.zeros(len(series), _SAMPLE)
        samples["time_us"] = np.rint((series.time_s - recording.start_s) * 1e6)
        samples["values"][:, : series.values.shape[1]] = series.values
        samples["is_ppg"] = series is recording.ppg
        sensors.append(samples)
    samples = np.concatenate(sensors)
    samples = samples[np.argsort(samples["time_us"], kind="stable")]

    seconds = round(recording.duration_s * 1e6) // 1_000_000
    ends = np.searchsorted(samples["time_us"], np.arange(1, seconds + 1) * 1_000_000, "right")
    header = [SHIPPED_POLICIES.index(policy), CORE_METHODS.index(method), seconds, profiled]
    parts = [np.array(header, "<u4").tobytes()]
    for batch in np.split(samples, ends)[:-1]:
        parts += [len(batch).to_bytes(4, "little"), batch.tobytes()]
    return b"".join(parts)


def _output(command: list[str], given: str = "") -> str:
    return subprocess.run(command, input=given, capture_output=True, text=True, check=True).stdout
