"""The steady rests that the report finds in real recordings."""

import warnings
from collections.abc import Sequence

import numpy as np

import dalia
from finger_sets import load_capnobase, load_mimic
from steadybeat import Recording, replay
from steadybeat.errors import SteadybeatError
from steadybeat.research.datasets import galaxy
from steadybeat.research.datasets.heart import load_heart_dataset
from steadybeat.review.rests import steady_rests
from tables import show

HEADING = ("recordings", "rests", "time in a rest", "readings with RMSSD", "of those, in a rest")


def rests_row(name: str, recordings: Sequence[Recording]) -> list[str]:
    count, resting, given = 0, [], []
    for readings in map(replay, recordings):
        rests = steady_rests(readings)
        count += len(rests)
        ends_s = [time_s for rest in rests for time_s in (rest.from_s, rest.to_s)]
        resting.append(np.searchsorted(ends_s, readings.time_s) % 2 == 1)
        given.append(np.isfinite(readings.rmssd_ms))
    in_rest, has_rmssd = np.concatenate(resting), np.concatenate(given)
    shares = (in_rest.mean(), has_rmssd.mean(), in_rest[has_rmssd].mean())
    return [f"{name} ({len(recordings)})", str(count), *(f"{share:.1%}" for share in shares)]


def main() -> None:
    warnings.filterwarnings("ignore", ".*no acceleration")
    mimic = load_mimic()
    groups = {
        "CapnoBase, under anaesthesia": [each.recording for each in load_capnobase()],
        "MIMIC, regular": [each.recording for each in mimic if not each.in_fibrillation],
        "MIMIC, fibrillation": [each.recording for each in mimic if each.in_fibrillation],
        "GalaxyPPG, tasks and a treadmill": [visit.trial.recording for visit in galaxy.load()],
        "PPG-DaLiA, everyday life": [dalia.load().recording],
        "BAMI-I, a treadmill": [trial.recording for trial in load_heart_dataset("bami1")],
    }
    show(HEADING, (rests_row(name, group) for name, group in groups.items()))


if __name__ == "__main__":
    try:
        main()
    except SteadybeatError as error:
        raise SystemExit(str(error)) from None
