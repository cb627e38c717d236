"""The error that the simulated chips, the drivers and the loop add to that of plain replay."""

from dataclasses import replace

import numpy as np

from steadybeat.device.protocol.payloads import Settings
from steadybeat.device.simulator import Simulator
from steadybeat.errors import SteadybeatError
from steadybeat.pipeline.replay import replay
from steadybeat.research.datasets.heart import HEART_DATASETS, Trial, load_heart_dataset
from steadybeat.signals.recording import Series
from steadybeat.signals.scoring import score

CLOCK_ERRORS = (0.0, 0.015, -0.015)  # the MAX30102's; the IMU's is the opposite


def simulated_mae(trial: Trial, policy: str, clock_error: float) -> float:
    simulator = Simulator(trial.recording, settings=Settings(policy=policy))
    simulator.inject("pulse_clock_error", clock_error)
    simulator.inject("imu_clock_error", -clock_error)
    return score(simulator.run(), trial.reference_bpm).mae


def replayed_mae(trial: Trial, policy: str, ppg_delay_s: float = 0.0) -> float:
    ppg = trial.recording.ppg
    assert ppg is not None
    recording = replace(trial.recording, ppg=Series(ppg.time_s + ppg_delay_s, ppg.values[:, 0]))
    return score(replay(recording, policy=policy), trial.reference_bpm).mae


def main() -> None:
    print("Mean absolute error through the simulator, less that of replay, in BPM.")
    print("The last column is replay's own largest change when the PPG comes 1 ms later.\n")
    print("| data set | policy | exact | 1.5% fast | 1.5% slow | worst recording | replay itself |")
    print("|---|---|---|---|---|---|---|")
    for name in HEART_DATASETS:
        trials = load_heart_dataset(name)
        for policy in ("default", "fft"):
            replayed = np.array([replayed_mae(each, policy) for each in trials])
            delayed = np.array([replayed_mae(each, policy, 0.001) for each in trials])
            simulated = np.array(
                [[simulated_mae(each, policy, error) for each in trials] for error in CLOCK_ERRORS]
            )
            cells = [f"{mean:+.2f}" for mean in (simulated - replayed).mean(axis=1)]
            cells += [f"{np.abs(other - replayed).max():.2f}" for other in (simulated, delayed)]
            print(f"| {name} | {policy} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    try:
        main()
    except SteadybeatError as error:
        raise SystemExit(str(error)) from None
