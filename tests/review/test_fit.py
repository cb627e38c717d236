"""FIT files of synthetic runs, read by Garmin's decoder."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
from fit_tool import FitFile, validate_fit_file

from steadybeat import Reading, Readings, SteadybeatError
from steadybeat.review.fit import fit
from steadybeat.signals.origin import Origin
from support.exports import ORIGIN
from support.fit_files import decoded
from support.runs import made_up_run

START = ORIGIN.start
FIT_EPOCH = datetime(1989, 12, 31)


def test_it_has_the_messages_of_an_activity_and_no_doubted_rate():
    data = fit(made_up_run(), START)
    messages = decoded(data)
    assert " ".join(messages) == "file_id device_info event record lap session activity"
    assert not validate_fit_file(FitFile.from_bytes(data)).has_errors
    (file_id,), (activity,) = messages["file_id"], messages["activity"]
    assert (file_id["type"], file_id["manufacturer"]) == ("activity", "development")
    end = START + timedelta(seconds=40)
    timer = [(event["event_type"], event["timestamp"]) for event in messages["event"]]
    assert timer == [("start", START), ("stop_all", end)]
    records = messages["record"]
    assert [(record["timestamp"] - START).seconds for record in records] == list(range(1, 41))
    rates = [record.get("heart_rate") for record in records]
    assert rates == [None] * 4 + [80] * 16 + [None] * 8 + [160] * 12
    for (totals,) in (messages["lap"], messages["session"]):
        assert (totals["start_time"], totals["timestamp"]) == (START, end)
        assert (totals["total_elapsed_time"], totals["total_timer_time"]) == (40, 40)
        assert [totals[f"{of}_heart_rate"] for of in ("min", "avg", "max")] == [80, 114, 160]
        assert totals["sport"] == "running"
    local = FIT_EPOCH + timedelta(seconds=activity["local_timestamp"])
    assert (local, activity["num_sessions"]) == (datetime(2026, 5, 17, 9, 30, 40), 1)


def test_it_names_the_device_its_firmware_and_its_settings():
    (device,) = decoded(fit(replace(made_up_run(), origin=ORIGIN), START))["device_info"]
    assert (device["product_name"], device["software_version"]) == (ORIGIN.device, 1.12)
    assert f"Firmware 1.12.3. Settings: {ORIGIN.settings}." in device["descriptor"]


def test_texts_of_any_length_and_alphabet_leave_it_whole():
    text = "é\0心\x1b" * 200
    origin = Origin(start=START, device=text, firmware="9" * 400, settings=text)
    run = replace(made_up_run(), origin=origin, synthetic=True, looked_ahead=True)
    (device,) = decoded(fit(run, START))["device_info"]
    assert device["product_name"].startswith("é 心 é")
    assert device["descriptor"].startswith("Synthetic data. Smoothed")


def test_only_the_same_workout_has_the_same_identity():
    def identity(start=START, seconds=40, origin=ORIGIN):
        (file_id,) = decoded(fit(replace(made_up_run(seconds), origin=origin), start))["file_id"]
        return file_id["serial_number"], file_id["time_created"]

    others = [
        identity(start=START + timedelta(seconds=1)),
        identity(origin=replace(ORIGIN, device="Steadybeat 51A2 (nano33ble)")),
        identity(origin=None),
        identity(origin=None, seconds=30),
    ]
    assert len({identity(), *others}) == 5
    assert identity() == identity(start=START.astimezone(UTC))


def test_the_highest_rate_is_not_taken_for_none():
    readings = Readings.from_rows([Reading(1, 255, 1, "ok", "sit", "")])
    messages = decoded(fit(replace(made_up_run(), readings=readings), START))
    assert messages["record"][0]["heart_rate"] == 254
    assert messages["session"][0]["sport"] == "generic"


@pytest.mark.parametrize("year", [1, 1970, 1995, 2200, 9999])
def test_a_start_that_fit_cannot_hold_is_refused(year):
    with pytest.raises(SteadybeatError, match="--start"):
        fit(made_up_run(), START.replace(year=year))


@pytest.mark.parametrize("flag", ["--fit", "-o"])
def test_the_command_writes_it(cli, pulse, tmp_path, flag):
    assert cli("replay", pulse(), flag, tmp_path / "a.FIT", "--start", START).status == 0
    (session,) = decoded((tmp_path / "a.FIT").read_bytes())["session"]
    assert session["start_time"] == START
    assert session["avg_heart_rate"] == pytest.approx(75, abs=2)
