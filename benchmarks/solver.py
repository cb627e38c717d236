"""Runs `steadybeat policy solve` on the standard problems, and checks each against its target.

Usage: python benchmarks/solver.py [PROBLEM...]
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from pomdp_problems import classic_problem
from steadybeat.errors import SteadybeatError
from steadybeat.models.policy.paper import SYSTEMS
from steadybeat.research.datasets.archive import open_source

MOST_MIB = 1024
# The solver stops just after its limit, and Python has to start, so it is given less time.
SHARE_OF_TIME = 0.75
LEAST_SPARE_S = 1.0


@dataclass(frozen=True)
class Target:
    value: float
    seconds: float


TARGETS = {
    "paper-a": Target(3.1335, 0.1),
    "paper-b": Target(48.7635, 0.1),
    "tiger.95": Target(19.371 * 0.999, 2),
    "4x3.95": Target(1.889 * 0.999, 2),
    "hallway": Target(0.99, 20),
    "hallway2": Target(0.45, 20),
    "TagAvoid": Target(-6.3, 60),
}


def arguments(name: str, folder: Path) -> list[str]:
    if name in SYSTEMS:
        return [name]
    source = classic_problem(name)
    archive, path = open_source(source), folder / f"{name}.pomdp"
    path.write_bytes(archive.read(archive.find(source.marker)[0]))
    allowed_s = TARGETS[name].seconds
    return [str(path), "--seconds", str(min(SHARE_OF_TIME * allowed_s, allowed_s - LEAST_SPARE_S))]


def meets_target(name: str, folder: Path) -> bool:
    command = [sys.executable, "-m", "steadybeat", "policy", "solve", "--json"]
    command += arguments(name, folder)
    began_s = time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout
        figures = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    wall_s = time.monotonic() - began_s
    mib = usage.ru_maxrss >> (20 if sys.platform == "darwin" else 10)
    target = TARGETS[name]
    # A tenth of a second is less than Python takes to start, so it is a limit on solving alone.
    timed_s = figures["seconds"] if name in SYSTEMS else wall_s
    met = figures["value"] >= target.value and timed_s <= target.seconds and mib <= MOST_MIB
    cpu_s = usage.ru_utime + usage.ru_stime
    print(
        f"| {name} | {target.value:.5g} in {target.seconds:g} s | {figures['value']:.5g} "
        f"| {figures['upper_bound']:.5g} | {figures['vectors']} | {figures['seconds']:.2f} "
        f"| {wall_s:.1f} | {cpu_s:.1f} | {mib} | {'yes' if met else 'NO'} |",
        flush=True,
    )
    return bool(met)


def main() -> None:
    names = sys.argv[1:] or list(TARGETS)
    if not set(names) <= set(TARGETS):
        sys.exit(f"Name any of: {', '.join(TARGETS)}")
    print("| problem | target | value | bound | vectors | solving s | wall s | CPU s | MiB | met |")
    print("|---" * 10 + "|")
    try:
        with tempfile.TemporaryDirectory() as folder:
            results = [meets_target(name, Path(folder)) for name in names]
    except SteadybeatError as error:
        sys.exit(str(error))
    sys.exit(not all(results))


if __name__ == "__main__":
    main()
