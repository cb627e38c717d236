"""A day of the synthetic workout through the simulator, with both chips' clocks 1.5% off.

Fails if a reading or a sample is lost, or if the error or the timing differs between hours.
Then it syncs, and fails unless the stored workout holds every rate that was sent.
"""

import asyncio
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from steadybeat.device.link.simulated import SimulatedLink
from steadybeat.device.protocol import ble, usb
from steadybeat.device.protocol.payloads import Diagnostics, Samples
from steadybeat.device.simulator import Simulator
from steadybeat.device.workouts.folder import WorkoutFolder
from steadybeat.device.workouts.sync import sync_workouts
from steadybeat.progress import silent
from steadybeat.signals.readings import Reading, Readings
from steadybeat.signals.recording import Recording
from steadybeat.signals.scoring import score
from steadybeat.signals.synthetic import workout

HOURS = 24
LAPS_IN_AN_HOUR = 11  # of 340 s, so a little over
LARGEST_ERROR_DRIFT_BPM = 0.1
LARGEST_TIME_ERROR_MS = 3.0


@dataclass(frozen=True)
class Lap:
    mae: float
    time_error_ms: float
    lost_readings: int


class Soak:
    def __init__(self, recording: Recording) -> None:
        self.recording = recording
        self.simulator = Simulator(recording, loop=True)
        self.decoder = usb.Decoder()
        self.sent: list[Reading] = []
        self.simulator.inject("pulse_clock_error", 0.015)
        self.simulator.inject("imu_clock_error", -0.015)
        self.simulator.serial.open()
        self.listen(0.5)
        self.simulator.radio.connect()
        self.simulator.radio.subscribe(ble.HEART_RATE)

    def listen(self, seconds: float, request: bytes = b"") -> list[usb.Message | None]:
        self.simulator.serial.write(request)
        self.simulator.advance(seconds)
        messages = [frame.message for frame in self.decoder.feed(self.simulator.serial.read())]
        self.sent += [message for message in messages if isinstance(message, Reading)]
        return messages

    def lap(self) -> Lap:
        """Takes raw samples for a few seconds of the run."""
        start_s, lap_s = int(self.simulator.time_s), round(self.recording.duration_s)
        messages = self.listen(200)
        messages += self.listen(4, usb.set_raw(usb.Raw.ON))
        messages += self.listen(lap_s - 204, usb.set_raw(usb.Raw.OFF))
        rows = [replace(m, time_s=m.time_s - start_s) for m in messages if isinstance(m, Reading)]
        missing = set(range(1, lap_s + 1)) ^ {row.time_s for row in rows}
        assert self.recording.reference_bpm is not None
        return Lap(
            score(Readings.from_rows(rows), self.recording.reference_bpm).mae,
            self.time_error_ms([m for m in messages if isinstance(m, Samples)], start_s),
            len(missing) + abs(lap_s - len(self.simulator.radio.notifications())),
        )

    def time_error_ms(self, packets: list[Samples], start_s: float) -> float:
        """The shift at which the samples best fit the recording, for the worse of the sensors."""
        shifts_ms = np.arange(-20, 20.1, 0.25)
        errors = []
        for sensor in ("ppg", "acc_g"):
            truth = getattr(self.recording, sensor)
            time_s = np.concatenate([p.time_s for p in packets if p.sensor == sensor]) - start_s
            values = np.concatenate([p.values[:, 0] for p in packets if p.sensor == sensor])
            shifted = np.interp(
                time_s + shifts_ms[:, None] / 1000, truth.time_s, truth.values[:, 0]
            )
            errors.append(shifts_ms[np.corrcoef(values, shifted)[0, 1:].argmax()])
        return float(np.abs(errors).max())

    def stores_what_it_sent(self) -> bool:
        link = SimulatedLink(self.simulator, speed=0)
        with tempfile.TemporaryDirectory() as folder, link.session() as session:
            copying = sync_workouts(
                session, WorkoutFolder(Path(folder)), erase=True, progress=silent
            )
            (copy,) = asyncio.run(copying).copies
        stored = Readings.from_rows(copy.workout.rows[: len(self.sent)])
        return np.array_equal(stored.bpm, Readings.from_rows(self.sent).bpm, equal_nan=True)


def main() -> None:
    soak = Soak(workout())
    soak.lap()  # the only one that starts cold
    hours = []
    print("hour  error in BPM  worst sample time error in ms  lost readings")
    for number in range(1, HOURS + 1):
        laps = [soak.lap() for _ in range(LAPS_IN_AN_HOUR)]
        hour = Lap(
            float(np.mean([lap.mae for lap in laps])),
            max(lap.time_error_ms for lap in laps),
            sum(lap.lost_readings for lap in laps),
        )
        hours.append(hour)
        print(f"{number:4}  {hour.mae:12.3f}  {hour.time_error_ms:29.2f}  {hour.lost_readings:13}")

    (health,) = (m for m in soak.listen(0.2, usb.get_diagnostics()) if isinstance(m, Diagnostics))
    failures = {
        "the error drifted": np.ptp([hour.mae for hour in hours]) > LARGEST_ERROR_DRIFT_BPM,
        "sample times drifted": any(hour.time_error_ms > LARGEST_TIME_ERROR_MS for hour in hours),
        "readings were lost": any(hour.lost_readings for hour in hours),
        "samples were lost": health.pulse.lost_samples + health.motion.lost_samples > 0,
        "the uptime is wrong": health.uptime_s != int(soak.simulator.time_s),
        "the stored workout differs": not soak.stores_what_it_sent(),
    }
    if any(failures.values()):
        raise SystemExit(f"Failed: {', '.join(name for name, it in failures.items() if it)}.")
    print(f"No drift and no loss in {health.uptime_s / 3600:.1f} simulated hours.")


if __name__ == "__main__":
    main()
