"""What a script may rely on: commands, flags, their values, columns, JSON keys and statuses."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from steadybeat.device.live import web
from steadybeat.files.shipped import ROOT
from support.commands import usages
from support.csv_text import assert_keeps_columns
from support.needs import need_tool
from support.released import RELEASE

READINGS = "time_s,bpm,confidence,status,activity,filter,rr_ms,rmssd_ms,sdnn_ms"
SIMULATED = "--simulate recording.csv --speed 0"
METHODS = ("auto", "peaks", "walk", "run", "tracker", "tracker_slow")
POLICIES = ("default", "fft", "paper-a", "paper-b")

pytestmark = pytest.mark.usefixtures("in_release")


def test_the_list_of_commands_and_flags_only_grows():
    then, now = set((RELEASE / "commands.txt").read_text().splitlines()), set(usages())
    assert sorted(line for line in then - now if " needs " not in line) == []
    demands = (line for line in now - then if " needs " in line)
    assert [line for line in demands if line.partition(" needs ")[0] in then] == []


@pytest.mark.parametrize(
    ("command", "header"),
    [
        ("replay recording.csv", READINGS),
        (f"monitor {SIMULATED}", READINGS),
        ("classify recording.csv", "time_s,activity"),
        ("lab lstm recording.csv", "time_s,activity"),
        ("lab noisy recording.csv", "start_s,end_s,noisy,score"),
        (
            "replay recording.csv recording-red.csv -o - --jobs 1",
            "file,duration_s,ok_share,mean_bpm,min_bpm,max_bpm,mae,failure",
        ),
    ],
)
def test_a_printed_table_keeps_its_columns(cli, command, header):
    assert_keeps_columns(cli(*command.split()).out, header)


@pytest.mark.parametrize(
    ("flag", "name"),
    [
        ("--force", "recording.csv"),
        ("--red", "recording-red.csv"),
        ("--nine-axes", "recording-nine-axes.csv"),
    ],
)
def test_a_new_recording_keeps_its_columns(cli, tmp_path, flag, name):
    new = tmp_path / "new.csv"
    assert cli("record", *SIMULATED.split(), "--seconds", 2, flag, "-o", new).status == 0
    assert_keeps_columns(new.read_text(), (RELEASE / name).read_text().partition("\n")[0])


@pytest.mark.parametrize(
    ("command", "keys"),
    [
        (
            "policy solve paper-b",
            "value upper_bound first_action vectors beliefs seconds timed_out states actions "
            "observations discount horizon",
        ),
        ("policy simulate --stages 2", "A B periodic off even uneven"),
        (
            "evaluate recording.csv",
            "dataset method channels mae ok_share wrong_share_of_ok in_sample recordings",
        ),
        ("config --simulate demo", "policy method placement swap_red_infrared"),
    ],
)
def test_json_keeps_its_keys(cli, command, keys):
    assert set(json.loads(cli(*command.split(), "--json").out)) >= set(keys.split())


@pytest.mark.parametrize(
    ("command", "values"),
    [
        ("replay recording-red.csv --method", (*METHODS, "ssa", "carma")),
        ("replay recording-red.csv --policy", POLICIES),
        ("replay recording-red.csv --parameters", ("table-1", "table-2")),
        ("replay recording-red.csv --report", ("a.html", "a.png", "a.svg", "a.pdf")),
        ("policy convert -o a.pomdp", POLICIES),
        ("policy solve paper-b -o", ("a.json", "a.alpha")),
        ("config --simulate recording.csv --method", METHODS),
        ("config --simulate recording.csv --policy", POLICIES),
        ("config --simulate recording.csv --placement", ("wrist", "finger")),
        (
            f"record {SIMULATED} --seconds 1 --force -o a.csv --activity",
            ("sit", "stand", "walk", "run"),
        ),
    ],
)
def test_a_flag_takes_each_value_that_it_took(cli, command, values):
    assert [value for value in values if cli(*command.split(), value).status != 0] == []


def test_a_problem_in_costs_has_its_cost(cli):
    Path("toll.pomdp").write_text(
        "discount: 0.5 values: cost states: 1 actions: 1 observations: 1 "
        "T: * identity O: * uniform R: * : * : * : * 1"
    )
    figures = json.loads(cli("policy", "solve", "toll.pomdp", "--json").out)
    assert figures["cost"] == pytest.approx(2)


def test_many_files_keep_the_names_of_their_outputs(cli):
    outputs = "-o out --report out --tcx out --jobs 1"
    assert cli("replay", "recording.csv", "recording-red.csv", *outputs.split()).status == 0
    names = {"recording.readings.csv", "recording.html", "recording.tcx", "summary.csv"}
    assert {path.name for path in Path("out").iterdir()} >= names


@pytest.mark.parametrize("name", ["spc-running", "spc-arm", "spc2015", "bami1", "wrist-exercise"])
def test_a_data_set_keeps_its_name_and_is_sought_where_it_was(cli, monkeypatch, name):
    monkeypatch.setenv("STEADYBEAT_DATA", "my-sets")
    archive = "spc2015" if name.startswith("spc") else name
    cli("evaluate", name).refused(f"{archive}.zip", "my-sets")
    cli("evaluate", name, "--data", "other-sets").refused(f"{archive}.zip", "other-sets")


def test_the_live_page_keeps_its_port():
    assert web.USUAL_PORT == 8642


@pytest.fixture
def one_absent_board(plugged_in, tmp_path):
    """A board whose port does not exist."""
    return plugged_in(tmp_path / "port").device


def test_scan_keeps_its_keys(cli, one_absent_board):
    found = json.loads(cli("scan", "--seconds", 0.1, "--json").out)
    assert (found["usb"][0]["port"], found["usb"][0]["name"]) == (one_absent_board, "Nano 33 BLE")
    assert isinstance(found["bluetooth"], list)


def test_the_exit_statuses_keep_their_meanings(cli, one_absent_board):
    assert cli("doctor").status == 1
    assert cli("export", "--check", "-o", "no-headers").status == 1
    assert cli("replay", "absent.csv").status == 2


def test_the_manuals_make_targets_remain():
    targets = (
        "demo test lint format check-wheel default-policy filter-confidence profile-device bench "
        "bench-accuracy bench-activity bench-beats bench-device bench-replay bench-simulator "
        "bench-solver soak-device soak-monitor"
    )
    command = [need_tool("make", "make"), "--dry-run", "-C", ROOT]
    for target in targets.split():
        plan = subprocess.check_output([*command, target], env=os.environ | {"LC_ALL": "C"})
        assert b"Nothing to be done" not in plan, target
