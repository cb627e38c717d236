"""The rhythm in a readings CSV that is read back."""

import pytest

from steadybeat import Reading, Readings, SteadybeatError
from steadybeat.recordings.saved_readings import read_readings
from support.released import RELEASE

RHYTHMS = ["", "regular", "irregular", "regular"]
SAVED = Readings.from_rows(
    Reading(second, 70, 0.9, "ok", "sit", "peaks", rhythm=rhythm)
    for second, rhythm in enumerate(RHYTHMS, 1)
).to_csv()


@pytest.mark.parametrize("text", [SAVED, SAVED.replace("irregular", " Irregular")])
def test_the_rhythm_is_read_back(tmp_path, text):
    (tmp_path / "readings.csv").write_text(text)
    assert read_readings(tmp_path / "readings.csv").rhythm.tolist() == RHYTHMS


def test_a_released_file_has_no_rhythm_and_no_doubt():
    readings = read_readings(RELEASE / "readings.csv")
    assert set(readings.rhythm) == set(readings.doubt) == {""}


def test_a_rhythm_that_we_never_write_is_refused_by_its_line(tmp_path):
    (tmp_path / "readings.csv").write_text(SAVED.replace("irregular", "fast"))
    with pytest.raises(SteadybeatError, match=r"line 4, .*fast"):
        read_readings(tmp_path / "readings.csv")
