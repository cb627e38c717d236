import math
from dataclasses import replace

from steadybeat import Reading, Readings

FULL = Reading(7, 72.04, 0.9126, "ok", "sit", "tracker", (830.4, 840.0), rmssd_ms=21, sdnn_ms=34)


def test_each_value_stands_under_its_own_heading():
    full = replace(FULL, spo2=97.26, rhythm="regular")
    bare = Reading(8, math.nan, 0, "no_contact", "", "peaks")
    assert Readings.from_rows([full, bare]).to_csv().splitlines() == [
        "time_s,bpm,confidence,status,activity,filter,rr_ms,rmssd_ms,sdnn_ms,rhythm,spo2",
        "7,72.0,0.913,ok,sit,tracker,830 840,21.0,34.0,regular,97.3",
        "8,,0.000,no_contact,,peaks,,,,,",
    ]


def test_rows_become_arrays_and_back():
    readings = Readings.from_rows([FULL])
    assert (readings.rmssd_ms.tolist(), readings.sdnn_ms.tolist()) == ([21], [34])
    assert list(readings) == [FULL]
    assert [row.spo2 for row in Readings.from_rows([replace(FULL, spo2=96)])] == [96]


def test_rhythm_and_doubt_become_arrays_and_back_and_the_file_holds_only_rhythm():
    doubted = replace(FULL, status="uncertain", rhythm="irregular", doubt="irregular_pulse")
    readings = Readings.from_rows([FULL, doubted])
    assert readings.rhythm.tolist() == ["", "irregular"]
    assert readings.doubt.tolist() == ["", "irregular_pulse"]
    assert list(readings) == [FULL, doubted]
    assert doubted.to_csv_row() == replace(doubted, doubt="").to_csv_row()


def test_readings_made_of_the_released_columns_withhold_the_rest():
    columns = dict(vars(Readings.from_rows([FULL])))
    del columns["spo2"], columns["rhythm"], columns["doubt"]
    assert list(Readings(**columns)) == [FULL]
