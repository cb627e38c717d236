import json

import numpy as np
import pytest

from steadybeat import SteadybeatError, replay
from steadybeat.models.tracker import SHIPPED_TRACKER, load_tracker_model
from steadybeat.signals.synthetic import workout
from support.released import RELEASE


def test_a_model_file_is_written_as_it_was_read():
    assert load_tracker_model().to_json() == SHIPPED_TRACKER.read_text()


def test_a_model_of_version_1_is_written_as_version_2_and_reads_the_same(tmp_path):
    old, new = RELEASE / "tracker.json", tmp_path / "tracker.json"
    new.write_text(load_tracker_model(old).to_json())
    before, after = (json.loads(path.read_text()) for path in (old, new))
    assert {name: after[name] for name in before} == before | {"version": 2}
    first, second = (replay(workout(), tracker_model=path).to_csv() for path in (old, new))
    assert first == second


@pytest.mark.parametrize(
    ("field", "value", "words"),
    [
        ("format", "other", "not a tracker model"),
        ("version", 3, "version 3"),
        ("version", "1", "damaged: 'version'"),
        ("version", None, "damaged: 'version'"),
        ("trained_on", 3, "trained_on"),
        ("jump", 0, "probability"),
        ("jump", float("nan"), "not a number"),
        ("jump", float("inf"), "beyond"),
        ("confidence", [1.0] * 12, "shape"),
        ("confidence", ["1"] * 13, "numbers"),
        ("step", [[1.0], [1.0, 2.0]], "shape"),
        ("output", np.full((2, 3, 16), 40_000).tolist(), "beyond"),
        ("output", np.full((2, 3, 16), 0.5).tolist(), "whole numbers"),
        ("context", None, "context"),
        ("long_input", None, "long_input"),
        ("calibration", [0.0], "shape"),
    ],
)
def test_a_damaged_model_is_refused_with_the_cause(tmp_path, field, value, words):
    path = tmp_path / "tracker.json"
    path.write_text(json.dumps(json.loads(SHIPPED_TRACKER.read_text()) | {field: value}))
    with pytest.raises(SteadybeatError, match=words):
        load_tracker_model(path)
