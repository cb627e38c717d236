import subprocess
import sys

import numpy as np
import pytest

import steadybeat
from steadybeat.research.datasets.heart import SPC_RUNNING
from support.csv_text import rows_of
from support.needs import need_data
from support.recording_files import Form, signals

HEADER = "time_s,ppg,acc_x,acc_y,acc_z\n"


def test_standard_output_holds_only_the_readings(cli, pulse):
    path = pulse()
    result = cli("replay", path, "-o", "-")
    assert result.status == 0
    assert result.out.startswith("time_s,bpm,confidence,status,activity,filter")
    assert result.out == steadybeat.replay(steadybeat.read(path)).to_csv()
    rows = rows_of(result.out)
    assert [row["time_s"] for row in rows] == [str(second) for second in range(1, 30)]
    assert float(rows[-1]["bpm"]) == pytest.approx(75, abs=2)
    assert result.err.startswith("Read pulse.csv: PPG from ppg at 50 Hz")
    assert cli("replay", path).out == result.out  # in a pipe


def test_with_an_output_file_the_summary_is_the_result(cli, pulse, tmp_path):
    result = cli("replay", pulse(), "-o", tmp_path / "out.csv", "--method", "peaks")
    assert "Filter      peaks 100%" in result.out
    assert "Mean error" in result.out
    assert {row["filter"] for row in rows_of((tmp_path / "out.csv").read_text())} == {"peaks"}


def test_smoothed_outputs_say_once_that_they_looked_ahead(cli, pulse, tmp_path):
    def notices(*arguments):
        result = cli("replay", *arguments)
        assert result.status == 0
        return (result.out + result.err).count("looked ahead")

    path, saved, tcx, report = pulse(), *(tmp_path / f"out.{end}" for end in ("csv", "tcx", "html"))
    assert notices(path, "--tcx", tcx) == 0 and "looked ahead" not in tcx.read_text()
    assert notices(path, "--smooth", "--to", 20, "-o", saved, "--report", report) == 1
    assert report.read_text("utf-8").count("looked ahead") == 1
    whole = steadybeat.replay(steadybeat.read(path), smooth=True).to_csv()
    assert rows_of(saved.read_text()) == rows_of(whole)[:20]
    assert notices(saved, "--tcx", tcx) == 1 and "looked ahead" in tcx.read_text()
    assert notices(saved, path, "--jobs", 1) == 1
    cli("replay", saved, "--smooth").refused("--smooth needs the samples")


def test_a_missing_accelerometer_is_mentioned_once(cli, tmp_path):
    (path := tmp_path / "ir.log").write_text("".join(f"{v:.0f}\n" for v in signals()[1]))
    assert cli("replay", path, "--rate", 50).err.count("no acceleration") == 1


@pytest.mark.parametrize(
    ("content", "flags", "words"),
    [
        (None, [], "does not exist"),
        ("", [], "is empty"),
        (HEADER, [], "no samples"),
        ("time_s,temperature\n0,20\n0.02,21\n", [], "--column ppg="),
        ("ppg\n5\n6\n7\n", [], "--rate"),
        (HEADER + "0,1,0,0,1\n", ["--method", "magic"], "no method 'magic'"),
        (HEADER + "0,1,0,0,1\n", ["--policy", "magic"], "magic"),
        (HEADER + "0,1,0,0,1\n", ["--tracker-model", "in.csv"], "in.csv"),
        (HEADER + "0,1,0,0,1\n", ["--report", "in.csv"], "also an input"),
        (HEADER + "0,1,0,0,1\n", ["--report", "out.csv"], "same name"),
        (HEADER + "0,1,0,0,1\n", ["--report", "nowhere/out.html"], "does not exist"),
        (HEADER + "0,1,0,0,1\n", ["--tcx", "out.tcx"], "no reading that is ok"),
        (HEADER + "0,1,0,0,1\n", ["--start", "noon"], "--start"),
    ],
)
def test_bad_input_gets_one_message_and_leaves_no_file(
    cli, tmp_path, monkeypatch, content, flags, words
):
    monkeypatch.chdir(tmp_path)
    if content is not None:
        (tmp_path / "in.csv").write_text(content)
    result = cli("replay", "in.csv", "-o", "out.csv", *flags)
    result.refused(words)
    assert result.out == ""
    assert {path.name for path in tmp_path.iterdir()} <= {"in.csv"}


@pytest.mark.parametrize(
    ("seconds", "value"), [(20, "0"), (20, "50000"), (20, "nan"), (20, ""), (2, None), (0.5, None)]
)
def test_a_signal_with_no_pulse_to_find_gets_no_rate(cli, tmp_path, seconds, value):
    time_s, ppg, _ = signals(seconds + 0.02)
    cells = ppg if value is None else [value] * len(ppg)
    path, report = tmp_path / "in.csv", tmp_path / "out.html"
    path.write_text(
        HEADER + "".join(f"{t},{v},0,0,1\n" for t, v in zip(time_s, cells, strict=True))
    )
    result = cli("replay", path, "-o", "-", "--report", report)
    rows = rows_of(result.out)
    assert (result.status, len(rows)) == (0, int(seconds))
    assert all(row["bpm"] == "" and row["status"] not in ("ok", "uncertain") for row in rows)
    assert "nan" not in report.read_text().partition("</style>")[2].partition("base64")[0]


MESSY = Form(clock="timestamp", ppg_name="IR", acc_name="Ac{upper}", delimiter=";")


@pytest.mark.parametrize("batch", [1, 7])
def test_cutting_a_file_at_any_byte_changes_no_earlier_reading(cli, tmp_path, batch):
    """The units of time and acceleration must be guessed, and the stamps jitter."""
    time_s, ppg, acc_g = signals(24)
    chance = np.random.default_rng(3)
    time_s = (time_s + chance.uniform(0, 0.008, len(time_s)))[np.arange(len(ppg)) // batch * batch]
    data, path = MESSY.bytes(time_s, ppg, acc_g), tmp_path / "in.csv"

    def readings(size):
        path.write_bytes(data[:size])
        return cli("replay", path, "-o", "-").out

    whole = readings(len(data))
    for size in chance.integers(len(data) // 12, len(data), 5):
        part = readings(size)
        assert whole.startswith(part)
        assert len(rows_of(part)) >= 24 * size / len(data) - 2


def test_a_messy_file_gives_the_readings_of_its_clean_form(cli, tmp_path):
    messy = Form("Zeit", "PLETH", "{upper} [mg]", (4, 1, 0, 3, 2), ";", True, encoding="utf-16")
    outputs = []
    for form in (Form(), messy):
        (tmp_path / "in.csv").write_bytes(form.bytes(*signals(20)))
        outputs.append(cli("replay", tmp_path / "in.csv", "-o", "-").out)
    assert outputs[0] == outputs[1]
    assert float(rows_of(outputs[0])[-1]["bpm"]) == pytest.approx(75, abs=2)


def test_a_treadmill_recording_is_scored_and_called_in_sample(cli, tmp_path):
    archive = need_data(SPC_RUNNING)
    for name in archive.find(r"DATA_01_TYPE01.*\.mat"):
        (tmp_path / name.rpartition("/")[2]).write_bytes(archive.read(name))
    result = cli("replay", tmp_path / "DATA_01_TYPE01.mat", "-o", tmp_path / "out.csv")
    assert "303 readings" in result.out
    assert "Mean error" in result.out
    assert "in-sample" in result.out


def test_the_demo_says_that_it_is_synthetic_and_needs_no_tensorflow(tmp_path):
    program = (
        "import sys; sys.modules['tensorflow'] = None\n"
        "from steadybeat.cli.main import main; main(['demo', '-o', 'out.csv'])"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert "Synthetic" in done.stdout
    assert "Synthetic data." in (tmp_path / "steadybeat-demo.html").read_text()
    rows = rows_of((tmp_path / "out.csv").read_text())
    assert {"sit", "walk", "run"} <= {row["activity"] for row in rows}
    assert float(rows[235]["bpm"]) == pytest.approx(157, abs=5)
