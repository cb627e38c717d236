"""The activity figures of docs/activity.md and models/activity.md.

Usage: python benchmarks/activity.py [held-out] [sensors] [folds] [cross] [paper]
"""

import csv
import io
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import cache

import numpy as np

from steadybeat import _core
from steadybeat.arrays import Floats, Ints
from steadybeat.models.activity import ActivityModel, load_activity_model
from steadybeat.recordings.formats.matlab import bami_recording, load_variables
from steadybeat.research.datasets.archive import DatasetSource, open_source
from steadybeat.research.datasets.bout import Bout
from steadybeat.research.datasets.galaxy import GALAXY
from steadybeat.research.datasets.heart import BAMI_UNCUT, load_heart_dataset
from steadybeat.research.training.activity.bouts import (
    FOLDS,
    Split,
    public_bouts,
    source_of,
    split_by_subject,
)
from steadybeat.research.training.activity.examples import turned_at_random
from steadybeat.research.training.activity.scores import confusion_of, describe, mean_recall
from steadybeat.research.training.activity.train import train_on
from steadybeat.signals.recording import Recording, Series

FITTRACK = DatasetSource(
    "nano33-fittrack",
    "https://github.com/ofirmstone/ml-movement-classifier",
    r"(idle|walking|running)\.csv",
)

# The treadmill's nominal protocol in seconds, well clear of each change of speed.
BAMI_PROTOCOL = (
    ("stand", 5, 45),
    ("walk", 85, 165),
    ("run", 215, 345),
    ("walk", 395, 465),
    ("run", 515, 645),
    ("walk", 695, 765),
)
GALAXY_SEATED = ("baseline", "screen-reading", "keyboard-typing", "mobile-typing")
GALAXY_LABELS = dict.fromkeys(GALAXY_SEATED, "sit") | {
    "standing": "stand",
    "walking": "walk",
    "jogging": "run",
    "running": "run",
}
GALAXY_MARGIN_US = 5e6


def bout(label: str, acc_g: Floats, rate_hz: float) -> Bout:
    return Bout("unseen", label, Recording(acc_g=Series.at_rate(acc_g, rate_hz)))


def bami() -> Iterator[Bout]:
    archive = open_source(BAMI_UNCUT)
    for name in archive.find(BAMI_UNCUT.marker):
        acc_g = bami_recording(load_variables(archive.read(name), name), name).acc_g
        assert acc_g
        for label, start_s, end_s in BAMI_PROTOCOL:
            yield bout(label, acc_g.values[50 * start_s : 50 * end_s], 50)


def galaxy() -> Iterator[Bout]:
    archive = open_source(GALAXY)
    for name in archive.find(r"P\d+/E4/ACC\.csv"):
        table = np.loadtxt(io.BytesIO(archive.read(name)), delimiter=",", skiprows=1)
        events = archive.read(name.replace("E4/ACC", "Event")).decode().splitlines()
        at_us = {
            (e["session"], e["status"]): 1e3 * int(e["timestamp"]) for e in csv.DictReader(events)
        }
        parts = {}
        for session in GALAXY_LABELS:
            start_us = at_us[session, "ENTER"] + GALAXY_MARGIN_US
            end_us = at_us[session, "EXIT"] - GALAXY_MARGIN_US
            parts[session] = table[(table[:, 3] > start_us) & (table[:, 3] < end_us), :3] / 64
        # The E4's y lies along the forearm, and points up or down it by the wrist.
        signs = [np.sign(parts["walking"][:, 1].mean()), 1, 1]
        for session, label in GALAXY_LABELS.items():
            yield bout(label, parts[session][:, [1, 0, 2]] * signs, 32)


def fittrack() -> Iterator[Bout]:
    archive = open_source(FITTRACK)
    for stem, label in (("idle", "stand"), ("walking", "walk"), ("running", "run")):
        lines = archive.read(archive.find(rf"{stem}\.csv")[0]).decode("utf-8-sig").split()
        yield bout(label, np.loadtxt(lines, delimiter=","), 50)


def wrist_exercise() -> Iterator[Bout]:
    for trial in load_heart_dataset("wrist-exercise"):
        if (label := trial.recording.name.partition("_")[2]) in ("walk", "run"):
            yield Bout(trial.subject, label, trial.recording)


@cache
def public() -> list[Bout]:
    return public_bouts(None, nine_axes=False)


def only(source: str, bouts: Sequence[Bout]) -> list[Bout]:
    return [bout for bout in bouts if source_of(bout) == source]


def confusions(model: ActivityModel, bouts: Sequence[Bout]) -> Ints:
    """As worn, and turned at random."""
    rng = np.random.default_rng(0)
    turned = confusion_of(model, bouts, lambda windows: turned_at_random(windows, rng))
    return np.array([confusion_of(model, bouts), turned])


def report(name: str, pair: Ints, has_posture: bool = True) -> None:
    worn, turned = pair
    four = f"{mean_recall(worn):.1%}" if has_posture else "-"
    still = [turned[:2, :2].sum(), turned[2, 2], turned[3, 3]]
    totals = [turned[:2].sum(), turned[2].sum(), turned[3].sum()]
    each = ", ".join(f"{n / t:.1%}" if t else "-" for n, t in zip(still, totals, strict=True))
    print(
        f"| {name} | {worn[:4].sum():,} | {four} | {mean_recall(worn, True):.1%} | "
        f"{mean_recall(turned, True):.1%} | {each} |",
        flush=True,
    )


def held_out() -> None:
    model = load_activity_model()
    bouts = [bout for bout in public() if bout.subject in model.held_out_subjects]
    for source in ("wisdm", "dsads"):
        report(f"{source}, held out", confusions(model, only(source, bouts)))


def sensors() -> None:
    model = load_activity_model()
    report("GalaxyPPG's E4", confusions(model, list(galaxy())))
    for name, load in (("Nano 33", fittrack), ("BAMI-I", bami), ("wrist-exercise", wrist_exercise)):
        report(name, confusions(model, list(load())), has_posture=False)


def folds() -> None:
    pairs = []
    for fold in range(FOLDS):
        split = split_by_subject(public(), fold)
        model = train_on(split, _core.FeatureSet.WRIST)
        pairs.append(confusions(model, only("wisdm", split.held_out)))
        report(f"wisdm, fold {fold}", pairs[-1])
    report("wisdm, all folds", np.sum(pairs, axis=0))


def cross() -> None:
    for taught, tested in (("wisdm", "dsads"), ("dsads", "wisdm")):
        model = train_on(Split(only(taught, public())), _core.FeatureSet.WRIST)
        report(f"{taught} to {tested}", confusions(model, only(tested, public())))


def paper() -> None:
    split = split_by_subject(only("dsads", public()))
    print(f"\nNine axes, on DSADS:\n{describe(train_on(split, _core.FeatureSet.PAPER).confusion)}")


PARTS: dict[str, Callable[[], None]] = {
    "held-out": held_out,
    "sensors": sensors,
    "folds": folds,
    "cross": cross,
    "paper": paper,
}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(PARTS):
        sys.exit(__doc__)
    print("| data | windows | four | three | three, turned | still, walk, run, turned |")
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
