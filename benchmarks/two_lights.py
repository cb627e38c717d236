"""The tables in docs/two-lights.md and docs/oxygen.md, and that of the red LED's current."""

import warnings
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

import max30102_logs
import oxygen_logs
from accuracy import models_with
from steadybeat.device.simulator import Simulator
from steadybeat.errors import SteadybeatError, SteadybeatWarning
from steadybeat.models.bundle import Models, load_models
from steadybeat.models.policy.core_form import DevicePolicy
from steadybeat.models.tracker import TrackerModel
from steadybeat.pipeline.replay import replay
from steadybeat.research.datasets import galaxy
from steadybeat.research.evaluation import evaluate, summarise
from steadybeat.research.training.tracker.splits import splits_by_subject
from steadybeat.signals.scoring import Score, score
from tables import show
from two_light_scenes import FINGER, LOW_OXYGEN_FINGER, WRIST, Scene, scene_of
from unseen import all_trials, unseen

Scenes = Sequence[tuple[Scene, TrackerModel]]

LIGHTS = {"infrared": ("ir",), "both": ("ir", "red"), "with green": ("ir", "red", "green")}


def replayed(scenes: Scenes, lights: tuple[str, ...], method: str = "auto") -> list[Score]:
    shipped = load_models()
    return [
        evaluate([scene.with_lights(*lights)], method, replace(shipped, tracker=tracker), 3)[0]
        for scene, tracker in scenes
    ]


def cells(scenes: Scenes, scores: list[Score]) -> list[str]:
    """The error, the share ok and the share of that wrong, in motion; then the error at rest."""

    def part(moving: bool) -> list[Score]:
        return [
            Score(**{name: column[scene.moving == moving] for name, column in vars(each).items()})
            for (scene, _), each in zip(scenes, scores, strict=True)
        ]

    motion, rest = summarise(part(True)), summarise(part(False))
    wrong = motion.wrong_share_of_ok or 0
    return [f"{motion.mae:.1f}", f"{motion.ok_share:.0%}", f"{wrong:.1%}", f"{rest.mae:.1f}"]


def with_red(models: Models, red: bool) -> Models:
    """The same policy, with red always lit or never."""
    meanings = models.policy.meanings
    assert meanings is not None
    actions = tuple(replace(action, red=red) for action in meanings.actions)
    return replace(
        models, policy=DevicePolicy(models.policy.policy, replace(meanings, actions=actions))
    )


def on_device(scenes: Scenes, models: Models) -> list[str]:
    """The error, and the mean current of both LEDs and of red."""
    scores, totals = [], np.zeros(3)
    for scene, tracker in scenes:
        trial = scene.with_lights("ir", "red")
        device = Simulator(trial.recording, models=replace(models, tracker=tracker))
        scores.append(score(device.run(), trial.reference_bpm))
        totals += [device.probe(n) for n in ("pulse_led_charge_mc", "red_led_charge_mc", "time_s")]
    both_ma, red_ma = totals[:2] / totals[2]
    return [f"{summarise(scores).mae:.2f}", f"{both_ma:.3f}", f"{red_ma:.3f}"]


def show_lights(wearers: dict[str, Scenes]) -> None:
    heading = ["error in motion, BPM", "ok", "wrong among ok", "error at rest"]
    rows = [(name, lights) for name in wearers for lights in ("infrared", "both")]
    rows.insert(2, ("wrist", "with green"))
    show(
        ["synthetic", *heading],
        (
            [f"{name}, {lights}", *cells(wearers[name], replayed(wearers[name], LIGHTS[lights]))]
            for name, lights in rows
        ),
    )
    wrists, methods = wearers["wrist"], ("peaks", "walk", "run")
    show(
        ["synthetic wrist, error in motion, BPM", *methods],
        (
            [lights, *(cells(wrists, replayed(wrists, LIGHTS[lights], m))[0] for m in methods)]
            for lights in ("infrared", "both")
        ),
    )


def show_policies(exercise: Scenes) -> None:
    default = models_with("default")
    everyday = [(scene_of(visit.trial), default.tracker) for visit in galaxy.load()]
    rivals = {
        "default policy": default,
        "motion threshold": models_with("threshold"),
        "always lit": with_red(default, True),
        "never lit": with_red(default, False),
    }
    for name, scenes in (("exercise", exercise), ("everyday", everyday)):
        show(
            [f"synthetic wrist, {name}", "error, BPM", "both LEDs, mA", "red, mA"],
            ([rival, *on_device(scenes, models)] for rival, models in rivals.items()),
        )


def show_real_recordings() -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SteadybeatWarning)  # they have no acceleration
        logs = max30102_logs.recordings()
        both = [replay(log) for log in logs]
        alone = [replay(log.with_ppg_channels(1)) for log in logs]
    ok_s = [sum(int((each.status == "ok").sum()) for each in runs) for runs in (alone, both)]
    show(
        ["makers' logs", "seconds", "ok with infrared", "ok with both"],
        [[f"all {len(logs)}", *(f"{count:,}" for count in (sum(map(len, both)), *ok_s))]],
    )
    given, error, bias = oxygen_logs.against_oximeter()
    show(
        ["recording", "seconds with an estimate", "mean absolute error, points", "bias, points"],
        [["EmotiBit", f"{given:.1f}%", f"{error:.1f}", f"{bias:+.1f}"]],
    )


def main() -> None:
    # The constants were chosen on the first fold.
    pairs = unseen(splits_by_subject(all_trials())[1:])
    kinds = {"wrist": WRIST, "finger": FINGER, "finger at 80%": LOW_OXYGEN_FINGER}
    wearers: dict[str, Scenes] = {
        name: [(scene_of(trial, wearer), tracker) for trial, tracker in pairs]
        for name, wearer in kinds.items()
    }
    print(f"{len(pairs)} recordings lie under the synthetic scenes.\n")
    show_lights(wearers)
    show_policies(wearers["wrist"])
    show_real_recordings()


if __name__ == "__main__":
    try:
        main()
    except SteadybeatError as error:
        raise SystemExit(str(error)) from None
