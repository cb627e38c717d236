"""--beats, on synthetic pulses."""

from dataclasses import replace

import numpy as np
import pytest

from steadybeat import Reading, Readings
from steadybeat.review.beats_file import beats_csv
from support.runs import made_up_run

pytestmark = pytest.mark.usefixtures("in_tmp_path")


def beats_in(lines):
    assert lines[0] == "time_s,rr_ms"
    return np.loadtxt(lines[1:], delimiter=",", unpack=True)


def test_each_beat_lies_its_interval_after_the_last(cli, pulse, tmp_path):
    exact = cli("replay", pulse(still=True), "--beats", "a.csv", "-o", "readings.csv")
    chained = cli("replay", "readings.csv", "--beats", "b.csv")
    assert ["approximate" in result.err for result in (exact, chained)] == [False, True]
    (time_s, rr_ms), (chained_s, saved_ms) = (
        beats_in((tmp_path / name).read_text().splitlines()) for name in ("a.csv", "b.csv")
    )
    assert len(time_s) > 20
    np.testing.assert_allclose(rr_ms, 800, atol=20)
    np.testing.assert_allclose(np.diff(time_s) * 1000, rr_ms[1:], atol=2)  # found apart
    np.testing.assert_allclose(saved_ms, rr_ms, atol=0.55)
    np.testing.assert_allclose(chained_s, time_s, atol=1)


def test_chaining_does_not_close_a_gap():
    seconds = {10: (1000,), 11: (500, 520), 12: (), 40: (900,), 41: (950,)}
    rows = (Reading(second, 60, 1, "ok", "sit", "", new) for second, new in seconds.items())
    run = replace(made_up_run(), readings=Readings.from_rows(rows))
    time_s, _ = beats_in(beats_csv(run).splitlines())
    np.testing.assert_allclose(time_s, [10, 10.5, 11, 40, 41], atol=1.5)
    np.testing.assert_allclose(np.diff(time_s)[[0, 1, 3]], [0.5, 0.52, 0.95])


def test_with_no_beats_it_says_why_and_the_other_outputs_are_written(cli, file, tmp_path):
    path = file(Readings.from_rows([Reading(1, 150, 1, "ok", "run", "tracker")]).to_csv())
    assert "only at rest" in cli("replay", path, "--beats", "a.csv", "-o", "b.csv").err
    assert (tmp_path / "a.csv").read_text() == "time_s,rr_ms\n"
    assert (tmp_path / "b.csv").read_text() == path.read_text()
