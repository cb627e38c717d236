"""What a watch gets from the simulated device in everyday wear, with and without `hold_rate`."""

from dataclasses import replace

import numpy as np

import dalia
from steadybeat.device.protocol import ble
from steadybeat.device.protocol.payloads import Settings
from steadybeat.device.simulator import Simulator
from steadybeat.errors import SteadybeatError
from steadybeat.research.datasets import galaxy
from steadybeat.research.datasets.heart import Trial
from steadybeat.research.evaluation import summarise
from steadybeat.signals.readings import Readings
from steadybeat.signals.recording import Recording
from steadybeat.signals.scoring import score
from tables import show


def sent_to_watch(recording: Recording, hold_rate: bool) -> Readings:
    """The standard measurements, as readings that are ok wherever a rate was sent."""
    device = Simulator(recording, settings=Settings(hold_rate=hold_rate))
    device.advance(0.5)
    device.radio.connect()
    device.radio.subscribe(ble.HEART_RATE)
    readings = device.run()
    bpm = np.array([ble.decode_heart_rate(sent).bpm for _, sent in device.radio.notifications()])
    return replace(
        readings, bpm=np.where(bpm > 0, bpm, np.nan), status=np.where(bpm > 0, "ok", "no_contact")
    )


def figures(trials: list[Trial], hold_rate: bool) -> tuple[float, float, float]:
    """Losses an hour, the share of windows with a rate, and the share of those that are wrong."""
    runs = [sent_to_watch(trial.recording, hold_rate) for trial in trials]
    losses = sum(int(np.sum((run.status[:-1] == "ok") & (run.status[1:] != "ok"))) for run in runs)
    summary = summarise([score(r, t.reference_bpm) for r, t in zip(runs, trials, strict=True)])
    return 3600 * losses / sum(map(len, runs)), summary.ok_share, summary.wrong_share_of_ok or 0


def main() -> None:
    sets = {"GalaxyPPG": [visit.trial for visit in galaxy.load()], "PPG-DaLiA": [dalia.load()]}
    rows = []
    for name, trials in sets.items():
        for word, hold_rate in (("held", True), ("strict", False)):
            losses, sent, wrong = figures(trials, hold_rate)
            rows.append([f"{name}, {word}", f"{losses:.1f}", f"{sent:.1%}", f"{wrong:.1%}"])
    show(["to a watch", "losses an hour", "time with a rate", "of those, over 10 BPM off"], rows)


if __name__ == "__main__":
    try:
        main()
    except SteadybeatError as error:
        raise SystemExit(str(error)) from None
