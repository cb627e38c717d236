"""Exports of synthetic files that say when they were made, such as synced workouts."""

import math
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from xml.etree import ElementTree

import pytest

from steadybeat import Reading, Readings
from steadybeat.recordings.folders import find_recordings
from steadybeat.review.outputs import KINDS
from steadybeat.signals.origin import with_origin
from steadybeat.signals.readings import CSV_HEADER
from support.exports import ORIGIN, TCX
from support.fit_files import decoded

pytestmark = pytest.mark.usefixtures("in_tmp_path")
STORED = replace(ORIGIN, workout="3-1207")


def workout(name="workout.csv", origin=STORED):
    """With only what a device stores, and ten seconds missing."""
    seconds = [*range(1, 21), *range(31, 41)]
    rows = (Reading(second, 100 + second, math.nan, "ok", "walk", "") for second in seconds)
    Path(name).write_text(with_origin(Readings.from_rows(rows).to_csv(), origin))
    return name


def session(name):
    return decoded(Path(name).read_bytes())["session"][0]


def test_readings_from_a_device_that_was_already_on_start_with_the_first(cli):
    rows = (Reading(second, 70, 0.9, "ok", "sit", "tracker") for second in range(7201, 7261))
    Path("late.csv").write_text(with_origin(Readings.from_rows(rows).to_csv(), ORIGIN))
    said = cli("replay", "late.csv", "--report", "a.html").out
    for text in (said, Path("a.html").read_text()):
        assert "2026-05-17 11:30:00 UTC+02:00" in text and "of the recording" not in text
    assert "of the recording" in cli("replay", "late.csv", "--to", 7230, "--report", "a.html").out


def test_the_devices_settings_do_not_pass_for_those_of_a_replay(cli, pulse):
    path, origin = pulse(), replace(ORIGIN, settings="policy default / method auto / LEDs swapped")
    path.write_text(with_origin(path.read_text(), origin))
    assert f",{origin.settings}," in cli("replay", path).out
    both = f",replayed with policy default / method peaks / recorded with {origin.settings},"
    assert both in cli("replay", path, "--method", "peaks").out


def test_a_synced_workout_gives_every_export(cli):
    flags = ["-o", "a.csv", "--report", "a.html", "--tcx", "a.tcx", "--fit", "a.fit"]
    result = cli("replay", workout(), *flags, "--beats", "b.csv")
    assert (result.status, result.err.count("Warning")) == (0, 1)
    assert "not its beats" in result.err
    assert Path("a.csv").read_text() == Path("workout.csv").read_text()
    totals = session("a.fit")
    assert (totals["start_time"], totals["total_elapsed_time"]) == (ORIGIN.start, 40)
    activity = ElementTree.parse("a.tcx").find("Activities/Activity", TCX)
    assert [child.tag.partition("}")[2] for child in activity] == ["Id", "Lap", "Notes", "Creator"]
    assert activity.findtext("Id", namespaces=TCX) == "2026-05-17T07:30:00Z"
    assert ORIGIN.settings in activity.findtext("Notes", namespaces=TCX)
    name, _, _, *version = "".join(activity.find("Creator", TCX).itertext()).strip().split("\n")
    assert (name, "".join(version).split()) == (ORIGIN.device, ["1", "12", "3"])


def test_a_recordings_origin_goes_on_into_its_readings(cli, pulse):
    path = pulse()
    plain = cli("replay", path, "--start", "2026-01-01T00:00").out
    assert plain.startswith(f"{CSV_HEADER}\n")
    path.write_text(with_origin(path.read_text(), ORIGIN))
    assert cli("replay", path).out == with_origin(plain, ORIGIN)


@pytest.mark.parametrize("flag", ["--tcx", "--fit"])
def test_an_undated_file_is_never_dated_by_a_guess(cli, flag):
    name = workout(origin=replace(STORED, start=None))
    cli("replay", name, flag, "a", "-o", "b.csv").refused("undated", "--start")
    assert [path.name for path in Path().iterdir()] == [name]


@pytest.mark.parametrize("start", [None, ORIGIN.start])
def test_start_overrules_and_is_saved(cli, start):
    later = ORIGIN.start + timedelta(days=2)
    cli("replay", workout(origin=replace(STORED, start=start)), "--start", later, "-o", "a.csv")
    assert cli("replay", "a.csv", "--fit", "a.fit").status == 0
    assert session("a.fit")["start_time"] == later


def test_a_part_of_a_file_with_no_origin_is_dated_from_the_end_of_the_whole(cli):
    name = workout(origin=None)
    assert "last changed" in cli("replay", name, "--to", 10, "--fit", "a.fit").err
    early_s = Path(name).stat().st_mtime - session("a.fit")["start_time"].timestamp()
    assert early_s == pytest.approx(40.5, abs=0.5)


def test_a_saved_part_claims_only_its_own_time(cli):
    cli("replay", workout(), "--from", "T09:30:12", "--to", 35, "-o", "a.csv", "--fit", "a.fit")
    cli("replay", "a.csv", "--fit", "b.fit", "--tcx", "b.tcx")
    assert Path("a.fit").read_bytes() == Path("b.fit").read_bytes()
    totals = session("b.fit")
    assert totals["start_time"] == ORIGIN.start + timedelta(seconds=12)
    assert (totals["total_elapsed_time"], totals["max_heart_rate"]) == (23, 135)
    assert '<Lap StartTime="2026-05-17T07:30:12Z">' in Path("b.tcx").read_text()


def test_a_folder_of_workouts_gives_a_folder_of_exports(cli):
    workout("a.csv")
    workout("b.csv", replace(STORED, start=None))
    result = cli("replay", ".", "--fit", "out", "--beats", "out", "--from", 5, "--jobs", 1)
    result.refused("1 of 2 files failed")
    assert "b is undated" in result.err
    assert {path.name for path in Path("out").iterdir()} == {"a.beats.csv", "a.fit", "b.beats.csv"}
    assert session("out/a.fit")["start_time"] == ORIGIN.start + timedelta(seconds=5)


@pytest.mark.filterwarnings("error")
def test_no_kind_of_output_is_taken_for_a_recording(cli):
    for kind in KINDS.values():
        Path(f"a{kind.ending}").touch()
    name = workout()
    assert cli("replay", name, "--beats", "hrv.csv").status == 0
    assert [source.path.name for source in find_recordings([Path()])] == [name]
