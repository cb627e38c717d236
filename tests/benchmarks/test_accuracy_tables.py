"""From trials and their trackers to the cells of docs/accuracy.md, and on to the README."""

from dataclasses import replace

import numpy as np
import pytest

import accuracy
from steadybeat import Series, replay
from steadybeat.models.tracker import load_tracker_model
from steadybeat.research.datasets.heart import HEART_DATASETS, Trial
from steadybeat.signals.scoring import score
from steadybeat.signals.synthetic import workout
from support.manual import stated_in, stated_row
from support.scores import scored


def test_a_cell_holds_the_error_or_the_share_ok_and_then_the_share_wrong():
    one_set = [[scored((1, "ok"), (20, "ok"), (2, "ok"), (3, "ok"), (40, "uncertain"))]]
    assert (accuracy.errors(one_set), accuracy.statuses(one_set)) == (["13.20"], ["80.0% / 25.0%"])
    assert accuracy.statuses([[scored((1, "ok"))]]) == ["100.0% / 0.0%"]


def test_a_trial_is_scored_in_its_own_column_with_its_own_tracker_on_one_channel(tmp_path):
    shipped, recording = load_tracker_model(), workout().with_ppg_channels(1)
    other = replace(shipped, arrays={**shipped.arrays, "output": shipped.arrays["output"] // 8})
    (tmp_path / "other.json").write_text(other.to_json())
    channels = np.column_stack([recording.ppg.values, workout(seed=1).ppg.values[:, 0]])
    trial = Trial("bami1", "a", replace(recording, ppg=Series(recording.ppg.time_s, channels)))

    by_set = dict(zip(HEART_DATASETS, accuracy.scored([(trial, other)]), strict=True))
    (found,) = by_set.pop("bami1")
    assert not any(by_set.values())
    errors = [
        score(replay(recording, tracker_model=path), recording.reference_bpm).mae
        for path in (tmp_path / "other.json", None)
    ]
    assert found.mae == errors[0] != errors[1]


def test_the_readme_repeats_the_figures_for_unseen_people_and_sets():
    rows = {
        "spc-running": "treadmill running (SPC)",
        "bami1": "treadmill walking and running (BAMI-I)",
        "spc-arm": "arm exercises and boxing (SPC)",
        "wrist-exercise": "walking, running and cycling, with a weak pulse",
    }
    order = [HEART_DATASETS.index(name) for name in rows]
    page = "docs/accuracy.md"
    errors = np.array(stated_row(page, "error, BPM | spc", "unseen data set"))[order]
    shares = np.reshape(stated_row(page, "ok / wrong among ok | spc", "unseen data set"), (-1, 2))
    expected = np.column_stack([errors, shares[order]]).tolist()
    labels = list(rows.values())
    for name, sensor in (("GalaxyPPG", "watch"), ("PPG-DaLiA", "wristband")):
        labels.append(f"everyday life, with a {sensor} ({name})")
        expected.append(stated_row(page, "everyday life", name)[:3])
    readme = np.array([stated_row("README.md", "recordings", label) for label in labels])
    assert (np.abs(readme - expected) <= [0.051, 0.51, 0.051]).all()
    new_people = np.array(stated_row(page, "error, BPM | spc", "unseen subjects"))[order]
    assert stated_in("README.md", "errors are #, #, # and # BPM") == pytest.approx(
        new_people, abs=0.051
    )
