import re

import pytest

from steadybeat.models.filters import load_filter_parameters
from steadybeat.pipeline.samples import to_samples
from steadybeat.recordings.reader import read
from steadybeat.research.training.filters.estimates import estimate
from steadybeat.research.training.filters.tuning import tune_filters
from steadybeat.signals.scoring import mean_absolute_error
from support.pulses import clock, noise, sine

TABLE_1 = load_filter_parameters()


def write_walk(path, seconds=40, gain=1, reference="95"):
    """A pulse of 95 BPM under a step rate of 141 that is too strong for Table 1."""
    time_s = clock(seconds, 25)
    ppg = gain * (sine(time_s, 95) + 3 * sine(time_s, 141) + noise(time_s, 0.05))
    acc_g = 1 + 0.3 * sine(time_s, 141)
    heading = "time_s,ppg,acc_x,acc_y,acc_z" + (",ref_bpm" if reference else "")
    end = f",{reference}" if reference else ""
    rows = [f"{t:.2f},{p:.4f},{a:.4f},0,0{end}" for t, p, a in zip(time_s, ppg, acc_g, strict=True)]
    path.write_text("\n".join([heading, *rows]) + "\n")
    return path


@pytest.fixture
def walk(tmp_path):
    return write_walk(tmp_path / "walk.csv")


def test_the_written_file_gives_the_printed_error(cli, walk, tmp_path):
    outcome = cli("tune", walk, "-o", tmp_path / "mine.toml")
    assert outcome.status == 0
    assert "in-sample" in outcome.out
    assert "Tuning run" in outcome.err
    tuned, signal = load_filter_parameters(tmp_path / "mine.toml"), read(walk)
    figures = {
        n: (float(a), float(b)) for n, a, b in re.findall(r"(\w+) +(\S+) -> +(\S+)", outcome.out)
    }
    assert list(figures) == ["peaks", "walk", "run"]
    for name, (before, after) in figures.items():
        rates = estimate(to_samples(signal), tuned, name)
        mae = mean_absolute_error(rates.time_s, rates.bpm, signal.reference_bpm)
        assert mae == pytest.approx(after, abs=0.006)
        assert after <= before
    assert figures["walk"][0] > 20
    assert figures["walk"][1] < 2


@pytest.mark.parametrize("flags", [(), ("-o", "-")])
def test_standard_output_is_a_parameter_file_with_one_method_changed(cli, walk, tmp_path, flags):
    (tmp_path / "mine.toml").write_text(cli("tune", walk, "--method", "walk", *flags).out)
    tuned = load_filter_parameters(tmp_path / "mine.toml")
    assert tuned.walk != TABLE_1.walk
    assert (tuned.walk.r_mid, tuned.run, tuned.peaks_prominence) == (1, TABLE_1.run, 1)


def test_tuning_again_changes_nothing(walk):
    tuned = tune_filters(read(walk), TABLE_1).parameters
    again = tune_filters(read(walk), tuned)
    assert again.parameters == tuned != TABLE_1
    assert again.mae_after == again.mae_before


@pytest.mark.parametrize(
    ("damage", "flags", "words"),
    [
        ({"reference": ""}, (), "ref_bpm"),
        ({"seconds": 12}, (), "too little"),
        ({"gain": 0}, (), "flat"),
        ({}, ("--method", "tracker"), "peaks, walk, run"),
        ({}, ("--parameters", "table-3"), "table-1 or table-2"),
    ],
)
def test_what_cannot_be_tuned_is_refused_and_nothing_is_lost(cli, tmp_path, damage, flags, words):
    output = tmp_path / "mine.toml"
    output.write_text("earlier work")
    cli("tune", write_walk(tmp_path / "walk.csv", **damage), "-o", output, *flags).refused(words)
    assert output.read_text() == "earlier work"


def test_the_recording_is_not_overwritten(cli, walk):
    cli("tune", walk, "-o", walk).refused("also an input")
